//! POSIX's bracket expressions, such as `[^][:alpha:]0-9-]`. A backslash is an ordinary character,
//! but for `\n` where matches may span lines.
//!
//! Ranges go by code point, and each character is alone in its equivalence class, as in `C.UTF-8`.

use super::cursor::{Cursor, Reading};
use super::error::{Error, ErrorKind};
use crate::algorithms::search::regex::Set;
use crate::text::charset::Charset;
use crate::text::symbol::Symbol;

enum Element {
    /// It can be the end of a range.
    Symbol(Symbol),
    Class(Set),
}

/// Reads what follows the `[` at `opening`.
pub fn read(cursor: &mut Cursor, opening: usize) -> Result<Set, Error> {
    let is_negated = cursor.eat("^");
    let (start, mut listed) = (cursor.offset, Set::default());
    while cursor.offset == start || !cursor.sees("]") {
        let at = cursor.offset;
        let is_misplaced_hyphen = at > start && starts_range(cursor);
        match element(cursor, opening)? {
            _ if is_misplaced_hyphen => return Err(ErrorKind::Range.at(at)),
            Element::Class(class) => listed.add_all(&class),
            Element::Symbol(first) if starts_range(cursor) => {
                cursor.eat("-");
                match element(cursor, opening)? {
                    Element::Symbol(last) => {
                        listed.add_all(
                            &range(first, last, cursor.reading).ok_or(ErrorKind::Range.at(at))?,
                        );
                    }
                    Element::Class(_) => return Err(ErrorKind::Range.at(at)),
                }
            }
            Element::Symbol(only) => listed.add(only..=only),
        }
    }
    if is_bare_class(cursor.since(start)) {
        return Err(ErrorKind::BareClass.at(opening));
    }
    cursor.eat("]");
    Ok(cursor.reading.set(listed, is_negated))
}

/// Where case is ignored, grep takes the ends of a range, and in UTF-8 what is tested, in capitals.
fn range(first: Symbol, last: Symbol, reading: Reading) -> Option<Set> {
    let is_ascii_caseless = reading.ignore_case && first.max(last) < 0x80;
    let capital = |symbol: Symbol| Symbol::from((symbol as u8).to_ascii_uppercase());
    let (low, high) =
        if is_ascii_caseless { (capital(first), capital(last)) } else { (first, last) };
    let mut set = (low <= high).then(Set::default)?;
    if is_ascii_caseless && reading.charset == Charset::Utf8 {
        (low..=high).filter(|&symbol| capital(symbol) == symbol).for_each(|it| set.add(it..=it));
    } else if first <= last {
        set.add(first..=last);
    }
    Some(set)
}

fn starts_range(cursor: &Cursor) -> bool {
    cursor.sees("-") && !cursor.sees("-]")
}

fn element(cursor: &mut Cursor, opening: usize) -> Result<Element, Error> {
    let (at, unclosed) = (cursor.offset, ErrorKind::OpenBracket.at(opening));
    if cursor.reading.spans_lines && cursor.eat(r"\n") {
        return Ok(Element::Symbol(b'\n'.into()));
    }
    let &[b'[', delimiter @ (b':' | b'.' | b'='), ..] = cursor.rest() else {
        return cursor.symbol().map(Element::Symbol).ok_or(unclosed);
    };
    cursor.offset += 2;
    let name = cursor.eat_through(&[delimiter, b']']).ok_or(unclosed)?;
    if delimiter == b':' {
        let is_any_letter = cursor.reading.ignore_case && matches!(name, b"upper" | b"lower");
        let class = Set::named(if is_any_letter { b"alpha" } else { name });
        return class.map(Element::Class).ok_or(ErrorKind::ClassName.at(at));
    }
    match cursor.reading.charset.first(name).filter(|&(_, len)| len == name.len()) {
        Some((symbol, _)) if delimiter == b'.' => Ok(Element::Symbol(symbol)),
        Some((symbol, _)) => Ok(Element::Class(Set::of(symbol))),
        None => Err(ErrorKind::Collation.at(at)),
    }
}

/// Whether `content` is like `:space:`, whose writer forgot the outer brackets.
fn is_bare_class(content: &[u8]) -> bool {
    let [b':', name @ .., b':'] = content else { return false };
    name.iter().any(|&byte| byte != b':') && !name.iter().any(|byte| b"-]".contains(byte))
}
