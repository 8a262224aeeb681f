//! The EBNF of the W3C's specifications: `[7] list ::= item (',' item)* [a-z]+ #x20?`.

use super::cursor::{Cursor, is_blank, is_name_character};
use super::error::Fault;
use super::expression::{self, Dialect, Token};
use super::syntax::{Expr, Name, Source, Times};
use crate::text::symbol::Symbol;

const DIALECT: Dialect = Dialect {
    example: "name ::= 'text'",
    allows_empty_alternatives: true,
    redefinition_hint: None,
};

pub fn read(mut cursor: Cursor<'_>) -> Result<Source<'_>, Fault> {
    let (mut tokens, mut is_numbered) = (Vec::new(), false);
    while let Some(next) = cursor.skip_whitespace() {
        let at = cursor.at;
        is_numbered |= tokens.is_empty() && next == '[';
        if !skip_remark(&mut cursor, is_numbered)? {
            tokens.push((token(&mut cursor, next)?, at));
        }
    }
    expression::parse(tokens, DIALECT)
}

/// Skips what is only for the reader: a comment, a rule's number, or a note of a constraint.
fn skip_remark(cursor: &mut Cursor, is_numbered: bool) -> Result<bool, Fault> {
    if cursor.sees("//") || cursor.sees("@terminals") {
        cursor.rest_of_line();
        return Ok(true);
    }
    if sees_note(*cursor) || sees_rule_number(*cursor, is_numbered) {
        return cursor.skip_comment("[", "]");
    }
    cursor.skip_comment("/*", "*/")
}

/// `[ wfc: … ]`, `[VC: …]` and the like.
fn sees_note(mut cursor: Cursor) -> bool {
    cursor.eat("[") && {
        cursor.take_while(is_blank);
        let kind = cursor.take_while(|it| it.is_ascii_alphabetic()).to_ascii_lowercase();
        matches!(&kind[..], b"wfc" | b"vc" | b"nsc") && cursor.eat(":")
    }
}

/// `[4a]` before a rule. It is also a valid class, so on a line of its own it is a number only if
/// the first rule has one.
fn sees_rule_number(mut cursor: Cursor, is_numbered: bool) -> bool {
    let start = cursor;
    let is_number = cursor.eat("[")
        && cursor.take_while(|it| it.is_ascii_alphanumeric()).iter().any(u8::is_ascii_digit)
        && cursor.eat("]")
        && start.starts_line();
    is_number && {
        cursor.take_while(if is_numbered { char::is_whitespace } else { is_blank });
        name(&mut cursor);
        cursor.skip_whitespace();
        cursor.sees("::=")
    }
}

fn token<'a>(cursor: &mut Cursor<'a>, next: char) -> Result<Token<'a>, Fault> {
    let atom = match next {
        '"' | '\'' => Expr::Text(cursor.quoted()?.into()),
        '[' => {
            Expr::Set(cursor.class(|cursor, opening| member(cursor, opening, char::MAX.into()))?)
        }
        _ if cursor.sees_code() => Expr::of_symbols(&[cursor.code(char::MAX.into())?]),
        _ if cursor.eat("::=") => return Ok(Token::Defines),
        _ if is_name_character(next) => Expr::Name(name(cursor)),
        _ => {
            return cursor
                .bracketed()
                .map_or_else(|| sign(cursor, next), |it| Ok(Token::Atom(Expr::Name(it))));
        }
    };
    Ok(Token::Atom(atom))
}

fn sign<'a>(cursor: &mut Cursor, next: char) -> Result<Token<'a>, Fault> {
    let sign = match next {
        '|' => Token::Bar,
        '-' => Token::Minus,
        '(' => Token::Open(next),
        ')' => Token::Close(next),
        '=' | ',' | ';' | '{' => {
            return Err(cursor.unexpected("; EBNF is read as the W3C writes it, not as ISO does"));
        }
        _ => Token::Postfix(Times::of_sign(next).ok_or_else(|| cursor.unexpected(" in EBNF"))?),
    };
    cursor.next_symbol();
    Ok(sign)
}

/// A hyphen or a dot is part of a name only between two of its characters.
fn name<'a>(cursor: &mut Cursor<'a>) -> Name<'a> {
    let at = cursor.at;
    loop {
        cursor.take_while(is_name_character);
        let mut ahead = *cursor;
        if !(ahead.eat("-") || ahead.eat(".")) || !ahead.peek().is_some_and(is_name_character) {
            return Name { text: cursor.since(at), at };
        }
        *cursor = ahead;
    }
}

/// A member of the class at `opening`: a character, or its number up to `last`. Nothing is escaped.
pub fn member(cursor: &mut Cursor, opening: usize, last: Symbol) -> Result<Symbol, Fault> {
    if cursor.sees_code() { cursor.code(last) } else { cursor.next_on_line(opening, "[") }
}
