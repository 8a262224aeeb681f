//! What is selected as a whole, and where in a block those units lie.

use crate::algorithms::search::regex::Crossings;
use crate::algorithms::search::{LineEnding, Matcher};

pub enum Unit {
    Line,
    /// No lines at all, but each occurrence in the bytes.
    Occurrence,
    /// From a line that this matches to just before the next.
    Record(Box<dyn Matcher>),
    /// The lines that matches touch, as far as they overlap.
    Match(Box<Crossings>),
}

/// Divides one text into what `-v` and context go by.
#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub ending: LineEnding,
    /// Where each record starts, the first at 0. Without these, each line is one.
    pub starts: Option<&'a [usize]>,
}

impl Records<'_> {
    /// The start of the record that holds `position`.
    #[inline]
    pub fn start(self, text: &[u8], position: usize) -> usize {
        match self.starts {
            None => self.ending.line_start(text, position),
            Some(starts) => starts[starts.partition_point(|&start| start <= position) - 1],
        }
    }

    #[inline]
    pub fn end(self, text: &[u8], position: usize) -> usize {
        let Some(starts) = self.starts else { return self.ending.line_end(text, position) };
        let next = starts.get(starts.partition_point(|&start| start <= position));
        next.map_or(text.len(), |&next| next.min(text.len()))
    }

    /// How many records start in `text[start..end]`.
    #[inline]
    pub fn count(self, text: &[u8], start: usize, end: usize) -> u64 {
        let Some(starts) = self.starts else { return self.ending.count_lines(&text[start..end]) };
        let before = |position| starts.partition_point(|&start| start < position) as u64;
        before(end) - before(start)
    }
}
