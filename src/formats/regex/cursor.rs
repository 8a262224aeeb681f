//! A position in a pattern, and the options by which its sets are made.

use crate::algorithms::search::regex::{Kind, Set};
use crate::text::charset::Charset;
use crate::text::symbol::Symbol;

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub charset: Charset,
    pub ignore_case: bool,
    /// Whether `.` and `[^…]` match a byte that is not UTF-8. In grep they do not.
    pub strays_are_symbols: bool,
    /// Whether `\n` is a newline, which `.` does not match.
    pub spans_lines: bool,
}

impl Reading {
    /// What `.` does not match.
    pub(super) fn unmatched_by_dot(self) -> Set {
        if self.spans_lines { Set::of(b'\n'.into()) } else { Set::default() }
    }

    /// The set of the `listed` symbols, or of all others.
    pub(super) fn set(self, mut listed: Set, is_negated: bool) -> Set {
        if self.ignore_case {
            listed.add_other_cases(self.charset);
        }
        match is_negated {
            false => listed,
            true if self.strays_are_symbols || self.charset == Charset::Bytes => listed.negated(),
            true => listed.with_kinds(&[Kind::Stray]).negated(),
        }
    }
}

pub struct Cursor<'a> {
    pattern: &'a [u8],
    pub offset: usize,
    pub reading: Reading,
    /// Whether Perl's `(?s)` has been seen.
    pub may_be_dot_all: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(pattern: &'a [u8], reading: Reading) -> Self {
        Self { pattern, offset: 0, reading, may_be_dot_all: false }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.pattern[self.offset..]
    }

    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.pattern[start..self.offset]
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    /// Moves past `text` if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(text);
        self.offset += if is_next { text.len() } else { 0 };
        is_next
    }

    pub fn eat_while(&mut self, test: impl Fn(&u8) -> bool) -> &'a [u8] {
        let start = self.offset;
        self.offset += self.rest().iter().take_while(|byte| test(byte)).count();
        self.since(start)
    }

    /// Moves past the next `end`, and returns what stood before it.
    pub fn eat_through(&mut self, end: &[u8]) -> Option<&'a [u8]> {
        let before = &self.rest()[..memchr::memmem::find(self.rest(), end)?];
        self.offset += before.len() + end.len();
        Some(before)
    }

    pub fn symbol(&mut self) -> Option<Symbol> {
        let (symbol, len) = self.reading.charset.first(self.rest())?;
        self.offset += len;
        Some(symbol)
    }

    /// A decimal number. One that is too large becomes the largest.
    pub fn number(&mut self) -> Option<u32> {
        let digits = self.eat_while(u8::is_ascii_digit).iter().map(|digit| u32::from(digit - b'0'));
        digits.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit))
    }
}
