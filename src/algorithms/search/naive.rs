//! The naive search: the pattern is compared at every position. O(nm) at worst.

use super::Span;
use super::engine::{Engine, Scan};

pub struct Naive {
    pattern: Vec<u8>,
}

impl Naive {
    pub fn new(pattern: &[u8]) -> Self {
        Self { pattern: pattern.to_vec() }
    }
}

impl Engine for Naive {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        Box::new(NaiveScan { pattern: &self.pattern, text, start: 0 })
    }
}

struct NaiveScan<'a> {
    pattern: &'a [u8],
    text: &'a [u8],
    start: usize,
}

impl Scan for NaiveScan<'_> {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        let (pattern, from) = (self.pattern, self.start.max(from));
        let mut windows = self.text.get(from..)?.windows(pattern.len());
        let start =
            from + windows.position(|window| window[0] == pattern[0] && window == pattern)?;
        self.start = start + 1;
        Some(start..start + pattern.len())
    }
}
