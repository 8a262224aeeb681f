//! The outline of a pattern in Perl's syntax: a regular expression that matches wherever it does.
//!
//! An outline only picks the lines that PCRE2 is to judge. So it may leave out any condition, and where
//! a pattern has something that is not known here, the outline is one that matches every line.

use super::cursor::{Cursor, Reading};
use super::error::MAX_DEPTH;
use crate::algorithms::search::regex::{Assertion, Expression, Set};
use crate::text::charset::{Charset, symbol_of};
use crate::text::symbol::Symbol;

const KELVIN_SIGN: Symbol = 0x212A;

pub fn outline(pattern: &[u8], reading: Reading) -> Expression {
    let mut cursor = Cursor::new(pattern, reading);
    choice(&mut cursor, 0).filter(|_| cursor.rest().is_empty()).unwrap_or_else(Expression::anything)
}

/// Whether `pattern` names a carriage return by an escape.
pub fn escapes_cr(pattern: &[u8]) -> bool {
    has_escape(pattern, &["r", "x0d", "x{d}", "x{0d}", "x{000d}", "015", "cm"])
}

/// Whether `pattern` may name a character beyond ASCII by an escape.
pub fn escapes_beyond_ascii(pattern: &[u8]) -> bool {
    has_escape(pattern, &["p", "x{", "x8", "x9", "xa", "xb", "xc", "xd", "xe", "xf"])
}

/// Whether one of `spellings` follows a backslash. Past its first letter, case does not matter.
fn has_escape(pattern: &[u8], spellings: &[&str]) -> bool {
    let mut cursor = pattern;
    while let Some(backslash) = memchr::memchr(b'\\', cursor) {
        let escaped = &cursor[backslash + 1..];
        let is_next = |spelling: &[u8]| {
            let next = escaped.get(..spelling.len());
            next.is_some_and(|next| next[0] == spelling[0] && next.eq_ignore_ascii_case(spelling))
        };
        if spellings.iter().map(|spelling| spelling.as_bytes()).any(is_next) {
            return true;
        }
        cursor = escaped.get(1..).unwrap_or_default();
    }
    false
}

fn choice(cursor: &mut Cursor, depth: usize) -> Option<Expression> {
    let mut branches = Vec::new();
    while branches.is_empty() || cursor.eat("|") {
        let mut items = Vec::new();
        while !matches!(cursor.rest(), [] | [b'|' | b')', ..]) {
            let atom = atom(cursor, depth)?;
            items.push(with_repetition(atom, cursor)?);
        }
        branches.push(Expression::sequence(items));
    }
    Some(Expression::choice(branches))
}

fn with_repetition(atom: Expression, cursor: &mut Cursor) -> Option<Expression> {
    let (min, max) = if cursor.eat("*") {
        (0, None)
    } else if cursor.eat("+") {
        (1, None)
    } else if cursor.eat("?") {
        (0, Some(1))
    } else if cursor.eat("{") {
        let min = cursor.number()?;
        let max = if cursor.eat(",") { cursor.number() } else { Some(min) };
        (cursor.eat("}") && max.is_none_or(|max| min <= max)).then_some((min, max))?
    } else {
        return Some(atom);
    };
    // Lazy and possessive repetitions match nothing that a plain one does not.
    let _ = cursor.eat("?") || cursor.eat("+");
    Some(atom.repeated(min, max))
}

fn atom(cursor: &mut Cursor, depth: usize) -> Option<Expression> {
    let set = match cursor.rest() {
        [b'*' | b'+' | b'?' | b'{', ..] => return None,
        [b'\\', digit, rest @ ..]
            if (b'1'..=b'9').contains(digit) && !rest.first().is_some_and(u8::is_ascii_digit) =>
        {
            cursor.offset += 2;
            return Some(Expression::anything());
        }
        // These look at the ends of the whole text.
        [b'\\', b'A' | b'Z' | b'z', ..] if cursor.reading.spans_lines => return None,
        [b'\\', b'b' | b'B' | b'A' | b'Z' | b'z' | b'K', ..] => {
            cursor.offset += 2;
            return Some(left_out(cursor.reading));
        }
        _ if cursor.eat("^") => return Some(Expression::Assertion(Assertion::LineStart)),
        _ if cursor.eat("$") => return Some(Expression::Assertion(Assertion::LineEnd)),
        _ if cursor.eat("(") => return group(cursor, depth),
        _ if cursor.eat(".") => match cursor.may_be_dot_all {
            true => Set::default().negated(),
            false => cursor.reading.unmatched_by_dot().negated(),
        },
        _ if cursor.eat("[") => bracket(cursor)?,
        _ => match member(cursor)? {
            Member::Symbol(symbol) => in_any_case(Set::of(symbol), cursor.reading),
            Member::Class(class) => class,
            Member::Unknown => Set::default().negated(),
        },
    };
    Some(Expression::Set(set))
}

/// Reads what follows a `(`.
fn group(cursor: &mut Cursor, depth: usize) -> Option<Expression> {
    let looks_around = ["?=", "?!", "?<=", "?<!"].iter().any(|opening| cursor.eat(opening));
    if !looks_around && cursor.eat("?") {
        if cursor.eat("<") || cursor.eat("P<") {
            cursor.eat_through(b">")?;
        } else if !(cursor.eat(">") || cursor.eat("|")) {
            // Case is then ignored to the end of the pattern, which can only match more.
            let flags = cursor.eat_while(|flag| b"is-".contains(flag));
            cursor.reading.ignore_case |= flags.contains(&b'i');
            cursor.may_be_dot_all |= flags.contains(&b's');
            if !cursor.eat(":") {
                return cursor.eat(")").then_some(Expression::EMPTY);
            }
        }
    }
    // With its repetition, a group is two levels.
    let body = (depth < MAX_DEPTH / 2).then(|| choice(cursor, depth + 1))??;
    // A look into another line may reach anywhere that the outline does not.
    let is_known = !(looks_around && cursor.reading.spans_lines && body.may_hold_newline());
    (cursor.eat(")") && is_known)
        .then(|| if looks_around { left_out(cursor.reading) } else { body })
}

fn left_out(reading: Reading) -> Expression {
    if reading.spans_lines { Expression::unknown_condition() } else { Expression::EMPTY }
}

/// Reads what follows a `[`.
fn bracket(cursor: &mut Cursor) -> Option<Set> {
    let is_negated = cursor.eat("^");
    let (start, mut listed, mut is_known) = (cursor.offset, Set::default(), true);
    while cursor.offset == start || !cursor.eat("]") {
        if cursor.sees("[:") {
            return None;
        }
        match member(cursor)? {
            Member::Symbol(first) if !cursor.sees("-]") && cursor.eat("-") => match member(cursor)?
            {
                Member::Symbol(last) if first <= last => listed.add(first..=last),
                _ => return None,
            },
            Member::Symbol(only) => listed.add(only..=only),
            Member::Class(class) if !class.is_negated() => listed.add_all(&class),
            _ => is_known = false,
        }
    }
    Some(match (is_known, is_negated) {
        (false, _) => Set::default().negated(),
        (true, true) => listed.negated(),
        (true, false) => in_any_case(listed, cursor.reading),
    })
}

/// What matches one symbol, inside brackets or out.
enum Member {
    Symbol(Symbol),
    Class(Set),
    Unknown,
}

fn member(cursor: &mut Cursor) -> Option<Member> {
    if !cursor.eat("\\") {
        return cursor.symbol().map(Member::Symbol);
    }
    let escaped = cursor.symbol()?;
    let letter = char::from_u32(escaped)?;
    let ranges: &[&[u8; 2]] = match letter.to_ascii_lowercase() {
        'd' => &[b"09"],
        's' => &[b"\t\r", b"  "],
        'w' => &[b"09", b"AZ", b"__", b"az"],
        'h' | 'v' => return Some(Member::Unknown),
        'p' if cursor.eat("{") => return cursor.eat_through(b"}").map(|_| Member::Unknown),
        _ => {
            return Some(Member::Symbol(match letter {
                't' => 0x09,
                'n' => 0x0A,
                'r' => 0x0D,
                'x' => hexadecimal(cursor)?,
                _ => (!letter.is_ascii_alphanumeric()).then_some(escaped)?,
            }));
        }
    };
    let class = Set::of_ascii(ranges);
    Some(Member::Class(if letter.is_ascii_uppercase() { class.negated() } else { class }))
}

/// Reads what follows `\x`.
fn hexadecimal(cursor: &mut Cursor) -> Option<Symbol> {
    let digits = if cursor.eat("{") {
        cursor.eat_through(b"}")?
    } else {
        let digits = cursor.rest().get(..2)?;
        cursor.offset += digits.len();
        digits
    };
    let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
    let number = u32::from_str_radix(digits, 16).ok()?;
    match cursor.reading.charset {
        Charset::Utf8 => char::from_u32(number).map(Symbol::from),
        Charset::Bytes => u8::try_from(number).ok().map(symbol_of),
    }
}

/// PCRE2 goes by Unicode's case folding, which joins a few letters that grep keeps apart.
fn in_any_case(mut set: Set, reading: Reading) -> Set {
    if !reading.ignore_case {
        return set;
    }
    if set.ranges().any(|range| *range.end() > 0x7F) {
        return Set::default().negated();
    }
    set.add_other_cases(reading.charset);
    if reading.charset == Charset::Utf8 && set.contains(b'k'.into()) {
        set.add(KELVIN_SIGN..=KELVIN_SIGN);
    }
    set
}
