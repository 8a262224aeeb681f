//! GBNF, llama.cpp's notation: `root ::= [0-9]{1,3} ("." [0-9]+)?`.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, is_name_character, past_unicode};
use super::error::Diagnostic;
use super::expression::{self, Dialect, Token};
use super::syntax::{Expr, Syntax, Times};
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

const DIALECT: Dialect = Dialect { example: "root ::= \"text\"", allows_empty_alternatives: true };

pub fn read(mut cursor: Cursor<'_>) -> Result<Syntax<'_>, Diagnostic> {
    let (mut tokens, mut warnings) = (Vec::new(), Vec::new());
    while let Some(next) = cursor.skip_whitespace() {
        let at = cursor.at;
        match next {
            '#' => _ = cursor.rest_of_line(),
            _ => tokens.push((token(&mut cursor, next, &mut warnings)?, at)),
        }
    }
    let mut source = Syntax { warnings, ..expression::parse(tokens, DIALECT)? };
    keep_last_rules(&mut source);
    let root = source.definitions.iter().map(|it| it.name).find(|name| name.text == b"root");
    source.start = root.or(source.start);
    Ok(source)
}

/// As in llama.cpp, a second rule for a name replaces the first.
fn keep_last_rules(source: &mut Syntax) {
    let mut lasts = FxHashMap::default();
    for name in source.definitions.iter().map(|definition| definition.name) {
        if lasts.insert(name.text, name.at).is_some_and(|earlier| earlier != name.at) {
            let message = format!("{name} is defined again, and only this rule counts");
            source.warnings.push(Diagnostic::new(name.at, message));
        }
    }
    source.start = source.definitions.first().map(|definition| definition.name);
    source.definitions.retain(|it| lasts[it.name.text] == it.name.at);
}

fn token<'a>(
    cursor: &mut Cursor<'a>,
    next: char,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Token<'a>, Diagnostic> {
    let is_in_name = |character| is_name_character(character) || character == '-';
    let sign = match next {
        '"' => return string(cursor).map(Token::Atom),
        '[' if cursor.sees("[]") || cursor.sees("[^]") => {
            warnings.push(Diagnostic::new(
                cursor.at,
                "as in llama.cpp, a class with no members is the empty string",
            ));
            _ = cursor.eat("[]") || cursor.eat("[^]");
            return Ok(Token::Atom(Expr::EMPTY));
        }
        '[' => {
            let member = |cursor: &mut Cursor, opening| {
                let symbol = cursor.next_within(opening, "[")?;
                unescaped(cursor, symbol)
            };
            let tolerate = |diagnostic| {
                warnings.push(diagnostic);
                Ok(())
            };
            return Ok(Token::Atom(Expr::Set(cursor.class_with(member, tolerate)?)));
        }
        '{' => return bounds(cursor).map(Token::Postfix),
        '<' | '!' => return Err(cursor.unexpected("; a model's tokens cannot be matched in text")),
        _ if cursor.eat("::=") => return Ok(Token::Defines),
        _ if is_in_name(next) => return Ok(Token::Atom(Expr::Name(cursor.name_while(is_in_name)))),
        '.' => Token::Atom(Expr::Set(SymbolSet::default().complement())),
        '|' => Token::Bar,
        '(' => Token::Open(next),
        ')' => Token::Close(next),
        _ => Token::Postfix(Times::of_sign(next).ok_or_else(|| cursor.unexpected(" in GBNF"))?),
    };
    cursor.next_symbol();
    Ok(sign)
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic> {
    let (opening, is_closing) = (cursor.at, cursor.open_quote());
    let mut symbols = Vec::new();
    loop {
        match cursor.next_within(opening, "quote")? {
            symbol if is_closing(symbol) => return Ok(Expr::of_symbols(&symbols)),
            symbol => symbols.push(unescaped(cursor, symbol)?),
        }
    }
}

/// `taken`, or if that is a backslash, the character that the escape stands for.
fn unescaped(cursor: &mut Cursor, taken: Symbol) -> Result<Symbol, Diagnostic> {
    if taken != Symbol::from(b'\\') {
        return Ok(taken);
    }
    let at = cursor.at - 1;
    let digits = match cursor.next_character() {
        Some('n') => return Ok(b'\n'.into()),
        Some('r') => return Ok(b'\r'.into()),
        Some('t') => return Ok(b'\t'.into()),
        Some(same @ ('\\' | '"' | '[' | ']' | '-')) => return Ok(same.into()),
        Some('x') => 2,
        Some('u') => 4,
        Some('U') => 8,
        _ => {
            return Err(Diagnostic::new(
                at,
                r#"unknown escape; GBNF has \n \r \t \\ \" \[ \] \- \x \u \U"#,
            ));
        }
    };
    let code = cursor.hex_digits(digits);
    let code =
        code.ok_or_else(|| Diagnostic::new(at, format!("this escape needs {digits} hex digits")))?;
    if code > char::MAX.into() { Err(past_unicode(at)) } else { Ok(code) }
}

/// `{m}`, `{m,}`, `{m,n}` or `{,n}`.
fn bounds(cursor: &mut Cursor) -> Result<Times, Diagnostic> {
    let number = |cursor: &mut Cursor| {
        cursor.skip_whitespace();
        let number = cursor.number(10);
        cursor.skip_whitespace();
        number
    };
    let at = cursor.at;
    cursor.eat("{");
    let min = number(cursor)?;
    let max = if cursor.eat(",") { number(cursor)? } else { min };
    if min.or(max).is_none() || !cursor.eat("}") {
        return Err(Diagnostic::new(at, "expected a repetition: {m}, {m,} or {m,n}"));
    }
    Times::new(min.unwrap_or(0), max, at)
}
