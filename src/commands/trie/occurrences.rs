//! From offsets in a source's text to the lines that `find` prints.

use std::iter::Peekable;
use std::ops::Range;

use memchr::memchr_iter;

use crate::algorithms::search::Group;
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::words;
use crate::formats::trie::{Index, LINE_STRIDE};
use crate::text::volatile::Volatile;

/// A line with its ending, and the parts of it that occurrences cover.
pub struct Line<'a> {
    pub number: u64,
    pub text: &'a [u8],
    pub found: &'a [Group],
}

/// Each line of a text that some occurrence touches, once.
pub struct FoundLines<'a, Spans: Iterator> {
    index: &'a Index<'a>,
    /// Where the text lies in the whole text of the index.
    position: u64,
    text: &'a Volatile,
    spans: Peekable<Spans>,
    /// The part of the occurrences so far that lies past the last line given.
    overhang: Option<Range<usize>>,
    /// A copy of the last line given, and the occurrences within it.
    line: Vec<u8>,
    found: Vec<Group>,
    /// An offset, and how many newlines lie before it.
    counted: (usize, u64),
}

impl<'a, Spans: Iterator<Item = Range<usize>>> FoundLines<'a, Spans> {
    /// `spans` are the occurrences, in the order of their starts.
    pub fn new(index: &'a Index, position: u64, text: &'a Volatile, spans: Spans) -> Self {
        Self {
            index,
            position,
            text,
            spans: spans.peekable(),
            overhang: None,
            line: Vec::new(),
            found: Vec::new(),
            counted: (0, 0),
        }
    }

    /// The next line, and the offset of its end.
    pub fn next_line(&mut self) -> Result<Option<(Line<'_>, usize)>, DamageError> {
        let Some(first) = self.overhang.take().or_else(|| self.spans.next()) else {
            return Ok(None);
        };
        let text = self.text;
        let number = self.newlines_before(first.start)? + 1;
        let start = text[..first.start].rfind(b'\n').map_or(0, |newline| newline + 1);
        let end = text[first.start..].find(b'\n').map_or(text.len(), |len| first.start + len);
        self.counted = (end, number - 1);

        self.found.clear();
        let (mut next, mut reach) = (Some(first), 0);
        while let Some(span) = next {
            // Occurrences may overlap, or run on past the line.
            let own = span.start.max(reach)..span.end.min(end);
            self.found.extend((!own.is_empty()).then(|| Some(own.start - start..own.end - start)));
            reach = reach.max(span.end);
            next = self.spans.next_if(|span| span.start <= end);
        }
        self.overhang = (reach > end + 1).then_some(end + 1..reach);
        self.line.clear();
        text[start..end].append_to(&mut self.line);
        self.line.push(b'\n');
        Ok(Some((Line { number, text: &self.line, found: &self.found }, end)))
    }

    /// Counts from the last line, or from a place that the index has counted to, whichever is nearer.
    fn newlines_before(&self, offset: usize) -> Result<u64, DamageError> {
        let landmark = (self.position + offset as u64) / LINE_STRIDE * LINE_STRIDE;
        let (from, newlines) = match landmark.saturating_sub(self.position) as usize {
            from if from > self.counted.0 => (from, self.index.newlines_before(landmark)?),
            _ => self.counted,
        };
        Ok(newlines + self.text[from..offset].count(b'\n') as u64)
    }
}

/// The length of the word at the start of `text`.
pub fn word_len(text: &Volatile) -> usize {
    let mut reach = 32;
    loop {
        let len = text[..reach.min(text.len())].with_copy(words::leading_word_len);
        // A character that the copy cuts short would seem to end the word.
        if len + char::MAX_LEN_UTF8 <= reach || reach >= text.len() {
            return len;
        }
        reach *= 2;
    }
}

/// Measures an occurrence of `pattern` at the start of a text, where a newline may have found CR LF.
pub fn substring_len(pattern: &[u8]) -> impl Fn(&Volatile) -> usize {
    let newlines: Vec<usize> = memchr_iter(b'\n', pattern).collect();
    move |text| {
        let add_cr =
            |crs, newline: &usize| crs + usize::from(text.byte(newline + crs) == Some(b'\r'));
        text.len().min(pattern.len() + newlines.iter().fold(0, add_cr))
    }
}
