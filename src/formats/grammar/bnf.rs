//! BNF: `<expr> ::= <expr> "+" <term> | <term>`.
//!
//! As in the ALGOL 60 report, terminals may also stand bare. Only a grammar that quotes them can
//! use brackets and `? * +` as the operators that most later authors added.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_blank, is_name_character};
use super::error::Diagnostic;
use super::expression::{self, Dialect, Token, Tokens};
use super::misreading::Literals;
use super::syntax::{Expr, Name, Syntax, Times};
use super::{arrow, ebnf};

const DIALECT: Dialect =
    Dialect { example: "<name> ::= \"text\"", allows_empty_alternatives: true };

pub fn read(mut cursor: Cursor<'_>) -> Result<Syntax<'_>, Diagnostic> {
    let (has_quotes, heads) = (has_quotes(cursor)?, bare_heads(cursor));
    let (mut tokens, mut bare, mut literals) = (Vec::new(), Vec::new(), Literals::default());
    let mut misreading = None;
    while let Some(next) = cursor.skip_whitespace() {
        let at = cursor.at;
        if skip_comment(&mut cursor, has_quotes)? {
            continue;
        }
        misreading = misreading.or_else(|| foreign_brackets(cursor, has_quotes));
        if let Some(name) = name(&mut cursor) {
            tokens.push((Token::Atom(Expr::Name(name)), at));
            continue;
        }
        let token = match next {
            _ if cursor.eat("::=") => Token::Defines,
            '|' if cursor.eat("|") => Token::Bar,
            _ if has_quotes && !is_name_character(next) => quoted_token(&mut cursor, next, &heads)?,
            _ => {
                let mut hyphenated = cursor;
                let word = hyphenated.take_while(is_in_word);
                if has_quotes || heads.contains(word) {
                    cursor = hyphenated;
                } else if cursor.take_while(is_name_character).is_empty() {
                    cursor.next_symbol();
                }
                bare.push(tokens.len());
                Token::Atom(Expr::Name(Name { text: cursor.since(at), at }))
            }
        };
        literals.note(&token, at, &cursor);
        tokens.push((token, at));
    }
    let warnings = Vec::from_iter(resolve_bare(&mut tokens, &bare, has_quotes));
    let source = expression::parse(tokens, DIALECT)?;
    Ok(Syntax {
        warnings,
        misreading: misreading.or_else(|| literals.misreading(&source)),
        ..source
    })
}

/// A sign of misreading, if brackets start here that are plainly EBNF's or GBNF's.
fn foreign_brackets(cursor: Cursor, has_quotes: bool) -> Option<Diagnostic> {
    let is_range = |first: &u8, last: &u8| {
        first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() && first < last
    };
    let message = match cursor.rest() {
        [b'[', first, b'-', last, ..] if !has_quotes && is_range(first, last) => {
            "where no terminal has quotes, brackets are terminals; for a class, use --notation ebnf"
        }
        [b'{', b'0'..=b'9', ..] if has_quotes => {
            "braces repeat what they hold; for a bound, use --notation gbnf"
        }
        _ => return None,
    };
    Some(Diagnostic::new(cursor.at, message))
}

fn is_in_word(character: char) -> bool {
    is_name_character(character) || character == '-'
}

/// The names that stand before a `::=` without angle brackets.
fn bare_heads<'a>(mut cursor: Cursor<'a>) -> FxHashSet<&'a [u8]> {
    let mut heads = FxHashSet::default();
    while let Some(next) = cursor.skip_whitespace() {
        if !is_name_character(next) {
            cursor.next_symbol();
            continue;
        }
        let word = cursor.take_while(is_in_word);
        heads.extend((cursor.skip_whitespace().is_some() && cursor.sees("::=")).then_some(word));
    }
    heads
}

/// Whether some terminal is in quotes. A quote between bars is a bare terminal, and opens nothing.
fn has_quotes(mut cursor: Cursor) -> Result<bool, Diagnostic> {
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
fn skip_comment(cursor: &mut Cursor, has_quotes: bool) -> Result<bool, Diagnostic> {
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

fn quoted_token<'a>(
    cursor: &mut Cursor<'a>,
    next: char,
    heads: &FxHashSet<&[u8]>,
) -> Result<Token<'a>, Diagnostic> {
    let last = char::MAX.into();
    let sign = match next {
        '"' | '\'' => return Ok(Token::Atom(Expr::Text(cursor.quoted()?.into()))),
        '#' => return Ok(Token::Atom(Expr::of_code(cursor.code(last)?))),
        '[' if sees_class(*cursor, heads) => {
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

/// `[0-9]`, `[^a]`, `[eE]` or `[+-]`, as against the optional `[<sign>]`, `["-"]` or `[sign]`.
fn sees_class(mut cursor: Cursor, heads: &FxHashSet<&[u8]>) -> bool {
    cursor.eat("[");
    if heads.contains({ cursor }.take_while(is_in_word)) {
        return false;
    }
    let mut ahead = cursor;
    let has_range = ahead.take_while(is_name_character).len() == 1 && ahead.eat("-");
    if has_range || cursor.sees("^") || cursor.sees_code() {
        return true;
    }
    let is_in_option = |it: char| it.is_whitespace() || "]<\"'([{|".contains(it);
    let members = cursor.take_while(|it| !is_in_option(it));
    // Several letters are a word, unless they are in order or come in both cases.
    let is_word = members.iter().all(|&it| it.is_ascii_alphanumeric() || b"_-".contains(&it))
        && members.iter().filter(|it| it.is_ascii_alphabetic()).count() > 2
        && !members.is_sorted()
        && !members.iter().all(|it| members.contains(&(it ^ 0x20)))
        && !["a-z", "A-Z", "a-f", "A-F", "0-9"].iter().any(|range| members.contains_str(range));
    cursor.sees("]") && !members.is_empty() && !is_word
}

/// A bare word with no rule is a sign for the empty string, or a terminal. But where terminals are
/// quoted, it is more likely a mistake: an undefined name if names are bare, and else worth a warning.
fn resolve_bare(tokens: &mut Tokens, bare: &[usize], has_quotes: bool) -> Option<Diagnostic> {
    let heads = bare.iter().filter_map(|&at| expression::head_name(&tokens[at..]));
    let heads: FxHashSet<_> = heads.map(|name| name.text).collect();
    let is_long = |word: &[u8]| word.chars().nth(1).is_some();
    let (has_short_names, mut warning) = (!heads.iter().all(|head| is_long(head)), None);
    for &at in bare {
        let ends =
            |at: usize| matches!(tokens.get(at), None | Some((Token::Bar | Token::Defines, _)));
        let is_last = ends(at + 1) || expression::head_name(&tokens[at + 1..]).is_some();
        let is_alone = at > 0 && ends(at - 1) && is_last;
        let Token::Atom(atom) = &mut tokens[at].0 else { continue };
        let Expr::Name(name @ Name { text, .. }) = *atom else { continue };
        let is_like_name =
            has_quotes && !text[0].is_ascii_digit() && (has_short_names || is_long(text));
        match heads.contains(text) {
            true => {}
            false if is_alone && arrow::means_empty(text) => *atom = Expr::EMPTY,
            false if is_like_name && !heads.is_empty() => {}
            false => {
                *atom = Expr::Text(text.into());
                let message =
                    || format!("{name} has neither quotes nor < >, and is read as a terminal");
                warning =
                    warning.or_else(|| is_like_name.then(|| Diagnostic::new(name.at, message())));
            }
        }
    }
    warning
}
