//! The Boyer-Moore algorithm ("A fast string searching algorithm", CACM 20(10), 1977).
//!
//! It compares from the pattern's end, so one mismatch can rule out m alignments. The bad-character
//! rule (the paper's delta1) gives the usual n/m steps. The good-suffix rule (delta2) keeps the worst
//! case O(n + m) while the pattern is absent, and Galil's rule (CACM 22(9), 1979) while it is present.

use super::Span;
use super::engine::{Engine, Scan};

/// Each step of the skip loop waits for the one before it. So that the processor has other work
/// meanwhile, the loop runs over this many neighbouring stretches of the text at once.
const CURSORS: usize = 6;
const CURSOR_LEN: usize = 2048;

pub struct BoyerMoore {
    pattern: Vec<u8>,
    /// For each byte, how far its last occurrence is from the pattern's end, not counting the end.
    bad_character: [usize; 256],
    /// For a mismatch at each position, the least shift that agrees with what was compared.
    good_suffix: Vec<usize>,
}

impl BoyerMoore {
    pub fn new(pattern: &[u8]) -> Self {
        let mut bad_character = [pattern.len(); 256];
        for (position, &byte) in pattern[..pattern.len() - 1].iter().enumerate() {
            bad_character[usize::from(byte)] = pattern.len() - 1 - position;
        }
        Self { pattern: pattern.to_vec(), bad_character, good_suffix: good_suffix_table(pattern) }
    }

    /// The skip loop. `ends[i]` is the byte under the pattern's end at alignment `i`. Appends to
    /// `stops`, last first, the alignments that the loop lands on where that byte is right.
    fn skip(&self, ends: &[u8], stops: &mut Vec<usize>) {
        let last_byte = self.pattern[self.pattern.len() - 1];
        let cursor_len = ends.len().div_ceil(CURSORS);
        let limits: [usize; CURSORS] =
            std::array::from_fn(|n| ends.len().min((n + 1) * cursor_len));
        let mut cursors: [usize; CURSORS] = std::array::from_fn(|n| n * cursor_len);
        let mut found = [[0u16; CURSOR_LEN]; CURSORS];
        let mut counts = [0; CURSORS];
        let mut step = |cursor: usize, at: &mut usize| {
            let byte = ends[*at];
            found[cursor][counts[cursor] % CURSOR_LEN] = *at as u16;
            counts[cursor] += usize::from(byte == last_byte);
            *at += self.bad_character[usize::from(byte)];
        };
        while (0..CURSORS).all(|cursor| cursors[cursor] < limits[cursor]) {
            (0..CURSORS).for_each(|cursor| step(cursor, &mut cursors[cursor]));
        }
        for cursor in 0..CURSORS {
            while cursors[cursor] < limits[cursor] {
                step(cursor, &mut cursors[cursor]);
            }
        }
        for (found, count) in found.iter().zip(counts).rev() {
            stops.extend(found[..count].iter().rev().map(|&at| usize::from(at)));
        }
    }
}

/// For each `i`, the length of the longest common suffix of `pattern[..=i]` and `pattern`. This is
/// the Z algorithm, mirrored: lengths inside the latest match are copied from the pattern's end.
fn suffix_lengths(pattern: &[u8]) -> Vec<usize> {
    let m = pattern.len();
    let mut lengths = vec![m; m];
    let mut latest = m..m;
    for i in (0..m - 1).rev() {
        let mut len = 0;
        if latest.contains(&i) {
            len = lengths[m - (latest.end - i)].min(i + 1 - latest.start);
        }
        while len <= i && pattern[i - len] == pattern[m - 1 - len] {
            len += 1;
        }
        lengths[i] = len;
        if i + 1 - len < latest.start {
            latest = i + 1 - len..i + 1;
        }
    }
    lengths
}

fn good_suffix_table(pattern: &[u8]) -> Vec<usize> {
    let m = pattern.len();
    let lengths = suffix_lengths(pattern);
    // At worst, slide until a prefix of the pattern meets the end of the part that matched.
    let mut shifts = vec![m; m];
    for matched in 1..m {
        let is_border = lengths[matched - 1] == matched;
        shifts[m - 1 - matched] = if is_border { m - matched } else { shifts[m - matched] };
    }
    // Better: the part that matched occurs again, after a different byte.
    for i in 0..m - 1 {
        shifts[m - 1 - lengths[i]] = m - 1 - i;
    }
    shifts
}

impl Engine for BoyerMoore {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        let (skipped, stops) = (0..0, Vec::new());
        Box::new(BoyerMooreScan { engine: self, text, start: 0, known: 0, skipped, stops })
    }
}

struct BoyerMooreScan<'a> {
    engine: &'a BoyerMoore,
    text: &'a [u8],
    /// The next alignment to try, and how many of its first bytes are known to match.
    start: usize,
    known: usize,
    /// The alignments that the skip loop last covered, and its unvisited stops among them.
    skipped: Span,
    stops: Vec<usize>,
}

impl BoyerMooreScan<'_> {
    /// The first alignment from `start` on at which the skip loop stops.
    fn next_stop(&mut self, start: usize) -> Option<usize> {
        let ends = self.text.get(self.engine.pattern.len() - 1..)?;
        loop {
            while let Some(stop) = self.stops.pop() {
                if self.skipped.start + stop >= start {
                    return Some(self.skipped.start + stop);
                }
            }
            let first = start.max(self.skipped.end);
            if first >= ends.len() {
                return None;
            }
            self.skipped = first..ends.len().min(first + CURSORS * CURSOR_LEN);
            self.engine.skip(&ends[self.skipped.clone()], &mut self.stops);
        }
    }
}

impl Scan for BoyerMooreScan<'_> {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        let BoyerMoore { pattern, good_suffix, .. } = self.engine;
        if from > self.start {
            (self.start, self.known) = (from, 0);
        }
        loop {
            let start = if self.known > 0 { self.start } else { self.next_stop(self.start)? };
            let window = self.text.get(start..start + pattern.len())?;
            match (self.known..pattern.len()).rev().find(|&j| pattern[j] != window[j]) {
                Some(j) => (self.start, self.known) = (start + good_suffix[j], 0),
                None => {
                    // Galil's rule: one period on, all but the last period is known to match.
                    let period = good_suffix[0];
                    (self.start, self.known) = (start + period, pattern.len() - period);
                    return Some(start..start + pattern.len());
                }
            }
        }
    }
}
