//! The engine for many patterns that must each be a whole line: every line is looked up in a set.

use rustc_hash::FxHashSet;

use super::Span;
use super::engine::{Engine, Scan};
use super::query::LineEnding;

pub struct WholeLines {
    patterns: FxHashSet<Vec<u8>>,
    ending: LineEnding,
}

impl WholeLines {
    pub fn new(patterns: Vec<Vec<u8>>, ending: LineEnding) -> Self {
        Self { patterns: patterns.into_iter().collect(), ending }
    }
}

impl Engine for WholeLines {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        Box::new(WholeLinesScan { engine: self, text, line_start: 0 })
    }
}

struct WholeLinesScan<'a> {
    engine: &'a WholeLines,
    text: &'a [u8],
    line_start: usize,
}

impl Scan for WholeLinesScan<'_> {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        let WholeLines { patterns, ending } = self.engine;
        while self.line_start < self.text.len() {
            let start = self.line_start;
            self.line_start = ending.line_end(self.text, start);
            let line = &self.text[start..self.line_start];
            let is_pattern = |content: &[u8]| start >= from && patterns.contains(content);
            // A pattern may spell out the CR of a CRLF.
            let (with_cr, content) = (ending.without_terminator(line), ending.content(line));
            if is_pattern(with_cr) {
                return Some(start..start + with_cr.len());
            }
            if content.len() < with_cr.len() && is_pattern(content) {
                return Some(start..start + content.len());
            }
        }
        None
    }
}
