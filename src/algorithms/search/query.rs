//! What a search asks for, besides its patterns.

use crate::text::charset::Charset;
use crate::text::symbol;
use crate::text::volatile::AnyBytes;

/// What counts as a match, and how to look for it.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub algorithm: Algorithm,
    pub charset: Charset,
    pub ignore_case: bool,
    pub boundary: Boundary,
    pub ending: LineEnding,
    pub max_edits: usize,
    /// Whether a text is searched whole, so that a match may hold the ends of its lines.
    pub spans_lines: bool,
}

impl Query {
    /// What a match in `line` may hold.
    #[inline]
    pub(super) fn subject<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        if self.spans_lines { line } else { self.ending.content(line) }
    }

    /// Whether the boundary lets a match start at `position`.
    #[inline]
    pub(super) fn allows_start(&self, text: &[u8], position: usize) -> bool {
        let before = &text[..position];
        match self.boundary {
            Boundary::Anything => true,
            Boundary::Word => !self.charset.ends_in_word(before),
            Boundary::Line => before.last().is_none_or(|&last| last == self.ending.terminator()),
        }
    }

    #[inline]
    pub(super) fn allows_end(&self, text: &[u8], position: usize) -> bool {
        match self.boundary {
            Boundary::Anything => true,
            Boundary::Word => !self.charset.starts_in_word(&text[position..]),
            Boundary::Line => self.ending.ends_line_at(text, position),
        }
    }
}

/// How exact occurrences are found. The choice changes the time taken, never the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Auto,
    Kmp,
    BoyerMoore,
    Naive,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnding {
    /// LF, or CRLF as one ending.
    Newline,
    /// LF alone: a CR before it belongs to the line.
    #[default]
    LineFeed,
    Nul,
}

impl LineEnding {
    /// The last byte of every line ending.
    #[inline]
    pub fn terminator(self) -> u8 {
        if self == Self::Nul { 0 } else { b'\n' }
    }

    /// The start of the line that holds `position`.
    #[inline]
    pub fn line_start(self, text: &[u8], position: usize) -> usize {
        memchr::memrchr(self.terminator(), &text[..position]).map_or(0, |found| found + 1)
    }

    /// The end of the line that holds `position`, after its ending if it has one.
    #[inline]
    pub fn line_end(self, text: &[u8], position: usize) -> usize {
        let found = memchr::memchr(self.terminator(), &text[position..]);
        found.map_or(text.len(), |found| position + found + 1)
    }

    /// How many lines `text` has. The last needs no ending.
    #[inline]
    pub fn count_lines(self, text: &(impl AnyBytes + ?Sized)) -> u64 {
        let text = text.volatile();
        let unended = text.bytes().next_back().is_some_and(|last| last != self.terminator());
        text.count(self.terminator()) as u64 + u64::from(unended)
    }

    #[inline]
    pub fn without_terminator(self, line: &[u8]) -> &[u8] {
        line.strip_suffix(&[self.terminator()]).unwrap_or(line)
    }

    /// `line` without its ending.
    #[inline]
    pub fn content(self, line: &[u8]) -> &[u8] {
        match line {
            [content @ .., b'\r', b'\n'] if self == Self::Newline => content,
            _ => self.without_terminator(line),
        }
    }

    #[inline]
    pub(super) fn ends_line_at(self, text: &[u8], position: usize) -> bool {
        match text[position..] {
            [] => true,
            [b'\r', b'\n', ..] => self == Self::Newline,
            [next, ..] => next == self.terminator(),
        }
    }
}

/// What must lie on both sides of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Anything,
    /// No letter, digit or underscore.
    Word,
    /// The ends of a line.
    Line,
}

/// Whether `position` falls between two bytes of one character.
pub(super) fn splits_character(text: &[u8], position: usize) -> bool {
    let reaches_past =
        |start: usize| symbol::first(&text[start..]).is_some_and(|(_, len)| start + len > position);
    (position.saturating_sub(3)..position).any(reaches_past)
}
