//! ANTLR's strings and sets of characters: `'a\n'`, `'a'..'z'` and `[a-z\p{L}]`.

use crate::formats::grammar::cursor::{Cursor, past_unicode};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::Expr;
use crate::formats::grammar::unicode;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

const BACKSLASH: Symbol = b'\\' as Symbol;

/// Takes a string in quotes.
pub fn string(cursor: &mut Cursor) -> Result<Vec<Symbol>, Diagnostic> {
    let (opening, is_closing) = (cursor.at, cursor.open_quote());
    let mut symbols = Vec::new();
    loop {
        let symbol = match cursor.next_on_line(opening, "quote")? {
            BACKSLASH => escape(cursor)?,
            symbol if !is_closing(symbol) => symbol,
            _ if symbols.is_empty() => {
                return Err(Diagnostic::new(opening, "a string cannot be empty"));
            }
            _ => return Ok(symbols),
        };
        // ANTLR holds a string as UTF-16, so two surrogates are one character.
        match (symbols.last_mut(), symbol) {
            (Some(high @ 0xD800..0xDC00), 0xDC00..0xE000) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (symbol - 0xDC00);
            }
            _ => symbols.push(symbol),
        }
    }
}

/// What a string matches.
pub fn spelled<'a>(symbols: &[Symbol], is_caseless: bool) -> Expr<'a> {
    let sets = symbols.iter().map(|&it| range(it, it, is_caseless));
    if sets.clone().all(|set| set.single().is_some()) {
        return Expr::of_symbols(symbols);
    }
    Expr::Sequence(sets.map(Expr::Set).collect())
}

/// Takes a set in brackets.
pub fn set(cursor: &mut Cursor, is_caseless: bool) -> Result<SymbolSet, Diagnostic> {
    let (opening, mut ranges) = (cursor.at, Vec::new());
    let member = |cursor: &mut Cursor| match cursor.next_on_line(opening, "[")? {
        BACKSLASH => escape(cursor),
        symbol => Ok(symbol),
    };
    cursor.eat("[");
    while !cursor.eat("]") {
        let at = cursor.at;
        let members = if cursor.eat(r"\p{") {
            unicode::take_property(cursor, at)?
        } else if cursor.eat(r"\P{") {
            unicode::take_property(cursor, at)?.complement()
        } else {
            let first = member(cursor)?;
            let last = if !cursor.sees("-]") && cursor.eat("-") { member(cursor)? } else { first };
            checked_range(first, last, is_caseless, at)?
        };
        ranges.extend(members.ranges());
    }
    Ok(SymbolSet::new(ranges))
}

pub fn checked_range(
    first: Symbol,
    last: Symbol,
    is_caseless: bool,
    at: usize,
) -> Result<SymbolSet, Diagnostic> {
    if last < first {
        return Err(Diagnostic::new(at, "this range ends before it starts"));
    }
    Ok(range(first, last, is_caseless))
}

/// As in ANTLR, a range has another case only if its ends have one case, and as much between them
/// in the other.
fn range(first: Symbol, last: Symbol, is_caseless: bool) -> SymbolSet {
    if !is_caseless {
        return SymbolSet::new([(first, last)]);
    }
    let lower = (in_case(first, char::to_lowercase), in_case(last, char::to_lowercase));
    let upper = (in_case(first, char::to_uppercase), in_case(last, char::to_uppercase));
    let is_mixed = (lower.0 == first) != (lower.1 == last);
    let len = |(first, last): (Symbol, Symbol)| last.checked_sub(first);
    match is_mixed || len(lower).is_none() || len(lower) != len(upper) {
        true => SymbolSet::new([(first, last)]),
        false => SymbolSet::new([lower, upper]),
    }
}

fn in_case<I: ExactSizeIterator<Item = char>>(symbol: Symbol, convert: fn(char) -> I) -> Symbol {
    let converted = char::from_u32(symbol).map(convert).filter(|it| it.len() == 1);
    converted.and_then(|mut it| it.next()).map_or(symbol, Symbol::from)
}

/// Takes what follows a backslash.
fn escape(cursor: &mut Cursor) -> Result<Symbol, Diagnostic> {
    let at = cursor.at - 1;
    Ok(match cursor.next_character() {
        Some('b') => 0x08,
        Some('t') => 0x09,
        Some('n') => 0x0A,
        Some('f') => 0x0C,
        Some('r') => 0x0D,
        Some('u') if cursor.eat("{") => {
            let code = cursor.number(16)?.filter(|_| cursor.eat("}"));
            let code =
                code.ok_or_else(|| Diagnostic::new(at, "this escape needs hex digits and a }"))?;
            Symbol::try_from(code)
                .ok()
                .filter(|&it| it <= char::MAX.into())
                .ok_or_else(|| past_unicode(at))?
        }
        Some('u') => cursor
            .hex_digits(4)
            .ok_or_else(|| Diagnostic::new(at, "this escape needs 4 hex digits"))?,
        Some(same) if same.is_ascii_punctuation() => same.into(),
        _ => {
            return Err(Diagnostic::new(
                at,
                r"unknown escape; ANTLR has \n \r \t \b \f \uXXXX \u{X} \p{…}",
            ));
        }
    })
}
