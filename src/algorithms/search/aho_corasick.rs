//! The Aho-Corasick automaton ("Efficient string matching: an aid to bibliographic search", CACM
//! 18(6), 1975): KMP's failure links, over a trie of many patterns. O(n + m), and a step for each match.
//!
//! Run forwards, the automaton knows which patterns *end* at each position. A scan must list them
//! by where they start, so this one holds the patterns reversed and reads each window backwards.

use aho_corasick::Anchored;
use aho_corasick::automaton::{Automaton as _, StateID};
use aho_corasick::nfa::contiguous::NFA;

use super::Span;
use super::engine::{Engine, Scan};
use super::matcher::SizeError;

/// Each window reads one pattern's length twice. A longer one wastes more when the scan stops early.
const MIN_WINDOW: usize = 4096;

pub struct AhoCorasick {
    reversed: NFA,
}

impl AhoCorasick {
    pub fn new(patterns: &[&[u8]]) -> Result<Self, SizeError> {
        let reverse = |pattern: &&[u8]| pattern.iter().rev().copied().collect::<Vec<u8>>();
        Ok(Self { reversed: NFA::builder().prefilter(false).build(patterns.iter().map(reverse))? })
    }
}

impl Engine for AhoCorasick {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        Box::new(AhoCorasickScan { reversed: &self.reversed, text, read: 0, found: Vec::new() })
    }
}

struct AhoCorasickScan<'a> {
    reversed: &'a NFA,
    text: &'a [u8],
    /// Where the next window starts.
    read: usize,
    /// The positions in the last window where patterns start, leftmost last.
    found: Vec<Found>,
}

struct Found {
    start: usize,
    /// Lists the patterns that start here, longest first.
    state: StateID,
    reported: usize,
}

impl AhoCorasickScan<'_> {
    fn read_window(&mut self, first: usize) {
        let longest = self.reversed.max_pattern_len();
        self.read = first + longest.max(MIN_WINDOW);
        let mut state = self.reversed.start_state(Anchored::No).expect("an NFA has every start");
        for start in (first..self.text.len().min(self.read + longest)).rev() {
            state = self.reversed.next_state(Anchored::No, state, self.text[start]);
            if self.reversed.is_match(state) && start < self.read {
                self.found.push(Found { start, state, reported: 0 });
            }
        }
    }
}

impl Scan for AhoCorasickScan<'_> {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        loop {
            while let Some(found) = self.found.last_mut() {
                if found.start >= from && found.reported < self.reversed.match_len(found.state) {
                    let pattern = self.reversed.match_pattern(found.state, found.reported);
                    found.reported += 1;
                    return Some(found.start..found.start + self.reversed.pattern_len(pattern));
                }
                self.found.pop();
            }
            let first = self.read.max(from);
            if first >= self.text.len() {
                return None;
            }
            self.read_window(first);
        }
    }
}
