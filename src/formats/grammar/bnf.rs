//! BNF: `<expr> ::= <expr> "+" <term> | <term>`.
//!
//! As in the ALGOL 60 report, terminals may also stand bare. Only a grammar that quotes them can
//! use brackets and `? * +` as the operators that most later authors added.

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_blank, is_name_character};
use super::error::Fault;
use super::expression::{self, Dialect, Token, Tokens};
use super::syntax::{Expr, Name, Source, Times};
use super::{arrow, ebnf};

const DIALECT: Dialect = Dialect {
    example: "<name> ::= \"text\"",
    allows_empty_alternatives: true,
    redefinition_hint: None,
};

pub fn read(mut cursor: Cursor<'_>) -> Result<Source<'_>, Fault> {
    let has_quotes = has_quotes(cursor)?;
    let (mut tokens, mut bare) = (Vec::new(), Vec::new());
    while let Some(next) = cursor.skip_whitespace() {
        let at = cursor.at;
        if skip_comment(&mut cursor, has_quotes)? {
            continue;
        }
        let token = match next {
            _ if cursor.eat("::=") => Token::Defines,
            '|' if cursor.eat("|") => Token::Bar,
            '<' if let Some(name) = name(&mut cursor) => Token::Atom(Expr::Name(name)),
            _ if has_quotes && !is_name_character(next) => quoted_token(&mut cursor, next)?,
            _ => {
                if cursor.take_while(is_name_character).is_empty() {
                    cursor.next_symbol();
                }
                bare.push(tokens.len());
                Token::Atom(Expr::Name(Name { text: cursor.since(at), at }))
            }
        };
        tokens.push((token, at));
    }
    resolve_bare(&mut tokens, &bare);
    expression::parse(tokens, DIALECT)
}

/// Whether some terminal is in quotes. A quote between bars is a bare terminal, and opens nothing.
fn has_quotes(mut cursor: Cursor) -> Result<bool, Fault> {
    while let Some(next) = cursor.skip_whitespace() {
        if skip_comment(&mut cursor, false)? || name(&mut cursor).is_some() {
            continue;
        }
        let is_opening =
            matches!(next, '"' | '\'') && !cursor.previous().is_some_and(is_name_character);
        if is_opening && { cursor }.quoted().is_ok_and(|text| !text.starts_with(b" |")) {
            return Ok(true);
        }
        cursor.next_symbol();
    }
    Ok(false)
}

/// Where terminals are bare, `;` and `#` may be some, so they start a comment only on a new line.
fn skip_comment(cursor: &mut Cursor, has_quotes: bool) -> Result<bool, Fault> {
    let has_sign = [";", "#", "//", "/*", "(*"].iter().any(|sign| cursor.sees(sign));
    if !has_sign || !(has_quotes || cursor.starts_line()) || has_quotes && cursor.sees_code() {
        return Ok(false);
    }
    if !cursor.skip_comment("/*", "*/")? && !cursor.skip_comment("(*", "*)")? {
        cursor.rest_of_line();
    }
    Ok(true)
}

/// `<a name>`, but not the bare terminals in `< | >` or `<= <b>`.
fn name<'a>(cursor: &mut Cursor<'a>) -> Option<Name<'a>> {
    let mut ahead = *cursor;
    let name = ahead.bracketed()?;
    let inner = Cursor::new(name.text, false);
    let is_name = inner.peek().is_some_and(|first| !is_blank(first))
        && !name.text.contains(&b'|')
        && String::from_utf8_lossy(name.text).contains(is_name_character);
    is_name.then(|| *cursor = ahead).map(|()| name)
}

fn quoted_token<'a>(cursor: &mut Cursor<'a>, next: char) -> Result<Token<'a>, Fault> {
    let last = char::MAX.into();
    let sign = match next {
        '"' | '\'' => return Ok(Token::Atom(Expr::Text(cursor.quoted()?.into()))),
        '#' => return Ok(Token::Atom(Expr::of_symbols(&[cursor.code(last)?]))),
        '[' if sees_class(*cursor) => {
            let set = cursor.class(|cursor, opening| ebnf::member(cursor, opening, last))?;
            return Ok(Token::Atom(Expr::Set(set)));
        }
        '(' | '[' | '{' => Token::Open(next),
        ')' | ']' | '}' => Token::Close(next),
        _ => Token::Postfix(
            Times::of_sign(next)
                .ok_or_else(|| cursor.unexpected("; quote it if it is a terminal"))?,
        ),
    };
    cursor.next_symbol();
    Ok(sign)
}

/// `[0-9]` or `[^a]`, as against the optional `[<sign>]`.
fn sees_class(mut cursor: Cursor) -> bool {
    cursor.eat("[");
    cursor.sees("^") || cursor.sees_code() || {
        let first = cursor.take_while(is_name_character);
        first.len() == 1 && cursor.eat("-")
    }
}

/// A bare word is a name if it has a rule, and otherwise a terminal or a sign for the empty string.
fn resolve_bare(tokens: &mut Tokens, bare: &[usize]) {
    let heads = bare.iter().filter_map(|&at| expression::head_name(&tokens[at..]));
    let heads: FxHashSet<_> = heads.map(|name| name.text).collect();
    for &at in bare {
        let ends =
            |at: usize| matches!(tokens.get(at), None | Some((Token::Bar | Token::Defines, _)));
        let is_last = ends(at + 1) || expression::head_name(&tokens[at + 1..]).is_some();
        let is_alone = at > 0 && ends(at - 1) && is_last;
        if let Token::Atom(atom) = &mut tokens[at].0
            && let Expr::Name(Name { text, .. }) = *atom
            && !heads.contains(text)
        {
            *atom = if is_alone && arrow::means_empty(text) {
                Expr::EMPTY
            } else {
                Expr::Text(text.into())
            };
        }
    }
}
