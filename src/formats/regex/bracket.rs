//! POSIX's bracket expressions, such as `[^][:alpha:]0-9-]`. A backslash is an ordinary character.
//!
//! Ranges go by code point, and each character is alone in its equivalence class, as in `C.UTF-8`.

use super::cursor::Cursor;
use super::error::{Error, ErrorKind};
use crate::algorithms::search::regex::Set;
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
                    Element::Symbol(last) if first <= last => listed.add(first..=last),
                    _ => return Err(ErrorKind::Range.at(at)),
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

fn starts_range(cursor: &Cursor) -> bool {
    cursor.sees("-") && !cursor.sees("-]")
}

fn element(cursor: &mut Cursor, opening: usize) -> Result<Element, Error> {
    let (at, unclosed) = (cursor.offset, ErrorKind::OpenBracket.at(opening));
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
