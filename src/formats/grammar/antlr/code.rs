//! What a grammar holds for people and for the target language: comments, actions and arguments.

use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::Name;

/// Skips whitespace and comments, and returns the character after them.
pub fn skip_blanks(cursor: &mut Cursor) -> Result<Option<char>, Diagnostic> {
    loop {
        let next = cursor.skip_whitespace();
        if cursor.sees("//") {
            cursor.rest_of_line();
        } else if !cursor.skip_comment("/*", "*/")? {
            return Ok(next);
        }
    }
}

/// Takes `sign` if it is next but for blanks.
pub fn eat(cursor: &mut Cursor, sign: &str) -> Result<bool, Diagnostic> {
    skip_blanks(cursor).map(|_| cursor.eat(sign))
}

pub fn expect(cursor: &mut Cursor, sign: &str) -> Result<(), Diagnostic> {
    if eat(cursor, sign)? { Ok(()) } else { Err(cursor.unexpected(&format!("; expected {sign}"))) }
}

pub fn name<'a>(cursor: &mut Cursor<'a>) -> Result<Name<'a>, Diagnostic> {
    skip_blanks(cursor)?;
    let name = cursor.name_while(is_name_character);
    if name.text.is_empty() { Err(cursor.unexpected("; expected a name")) } else { Ok(name) }
}

/// Takes `word` if it is next, and `sign` comes after it. Most of ANTLR's words may also name rules.
pub fn keyword(
    cursor: &mut Cursor,
    word: &str,
    sign: impl Fn(char) -> bool,
) -> Result<bool, Diagnostic> {
    let mut ahead = *cursor;
    let is_next = eat(&mut ahead, word)?
        && !ahead.peek().is_some_and(is_name_character)
        && skip_blanks(&mut ahead)?.is_some_and(sign);
    if is_next {
        *cursor = ahead;
    }
    Ok(is_next)
}

/// Takes code in brackets, which nest outside its strings and comments.
pub fn block<'a>(
    cursor: &mut Cursor<'a>,
    opening: char,
    closing: char,
) -> Result<&'a [u8], Diagnostic> {
    expect(cursor, opening.encode_utf8(&mut [0; 4]))?;
    let (start, mut depth) = (cursor.at, 1);
    while depth > 0 {
        if cursor.sees("//") && opening == '{' {
            cursor.rest_of_line();
        }
        cursor.skip_comment("/*", "*/")?;
        match cursor.next_character() {
            None => {
                return Err(Diagnostic::new(start - 1, format!("this {opening} is never closed")));
            }
            Some('\\') => _ = cursor.next_symbol(),
            Some(quote @ ('"' | '\'')) => skip_string(cursor, quote),
            Some(other) => depth += i32::from(other == opening) - i32::from(other == closing),
        }
    }
    Ok(cursor.since(start))
}

/// A quote that is not closed on its line is an apostrophe, or marks a lifetime.
fn skip_string(cursor: &mut Cursor, quote: char) {
    let mut ahead = *cursor;
    while let Some(next) = ahead.next_character().filter(|&it| it != '\n') {
        if next == quote {
            *cursor = ahead;
            return;
        }
        if next == '\\' {
            ahead.next_symbol();
        }
    }
}

/// Skips `@header {…}` or `@lexer::members {…}`, if one is next.
pub fn skip_named_action(cursor: &mut Cursor) -> Result<bool, Diagnostic> {
    if !eat(cursor, "@")? {
        return Ok(false);
    }
    name(cursor)?;
    if eat(cursor, "::")? {
        name(cursor)?;
    }
    block(cursor, '{', '}').map(|_| true)
}

/// Takes `options { name = value; … }`, if that is next, and returns each name with its value.
pub fn options<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Vec<[Name<'a>; 2]>>, Diagnostic> {
    if !keyword(cursor, "options", |it| it == '{')? {
        return Ok(None);
    }
    cursor.eat("{");
    let mut options = Vec::new();
    while !eat(cursor, "}")? {
        let option = name(cursor)?;
        expect(cursor, "=")?;
        let value = match skip_blanks(cursor)? {
            Some('\'') => Name { at: cursor.at, text: cursor.quoted()? },
            Some('{') => Name { at: cursor.at, text: block(cursor, '{', '}')? },
            _ => cursor.name_while(|it| is_name_character(it) || it == '.'),
        };
        expect(cursor, ";")?;
        options.push([option, value]);
    }
    Ok(Some(options))
}
