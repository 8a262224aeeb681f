//! Finding a pattern within k edits.
//!
//! Cut the pattern into k + 1 pieces: k edits cannot touch them all, so every match holds one piece
//! unchanged. An exact engine finds the pieces, and only the text around them is checked, by
//! [`Myers`]' bit-vectors. Where a match must be placed exactly, [`Sellers`]' table does that.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::boundary::splits_character;
use super::engine::{self, Engine, Scan};
use super::myers::Myers;
use super::textbook::Sellers;
use super::{Boundary, LineEnding, Query, Span, TooLarge};
use crate::algorithms::simd::Level;
use crate::text::symbol::{self, Symbol};

/// How many more positions a window covers, where pieces are dense.
const DENSE_STRIDE: usize = if cfg!(test) { 4 } else { 256 };

pub struct Approximate {
    patterns: Vec<Pattern>,
    pieces: Box<dyn Engine>,
    /// The places that each distinct piece has in the patterns.
    places: FxHashMap<Vec<u8>, Vec<Place>>,
    max_edits: usize,
    boundary: Boundary,
    ending: LineEnding,
}

struct Pattern {
    symbols: Vec<Symbol>,
    myers: Myers,
}

struct Place {
    pattern: usize,
    symbols_before: usize,
}

impl Approximate {
    pub fn new(patterns: &[Vec<u8>], query: &Query, level: Level) -> Result<Self, TooLarge> {
        // No line is long enough for more to matter, and sums of this cannot overflow.
        let max_edits = query.max_edits.min(usize::MAX / 64);
        let mut places: FxHashMap<Vec<u8>, Vec<Place>> = FxHashMap::default();
        for (pattern, bytes) in patterns.iter().enumerate() {
            for (symbols_before, piece) in cut(bytes, max_edits + 1) {
                places.entry(piece.to_vec()).or_default().push(Place { pattern, symbols_before });
            }
        }
        let pieces = places.keys().map(Vec::as_slice).collect();
        let pieces = engine::build(pieces, query.algorithm, level)?;
        let prepare = |bytes: &Vec<u8>| {
            let symbols: Vec<Symbol> = symbol::all(bytes).collect();
            Pattern { myers: Myers::new(&symbols), symbols }
        };
        let patterns = patterns.iter().map(prepare).collect();
        let Query { boundary, ending, .. } = *query;
        Ok(Self { patterns, pieces, places, max_edits, boundary, ending })
    }

    /// Whether `text[window]`, which lies within one line, holds a match of `pattern`.
    fn occurs(&self, pattern: &Pattern, text: &[u8], window: Span) -> bool {
        match self.boundary {
            Boundary::Anything => pattern.myers.first_end(&text[window], self.max_edits).is_some(),
            Boundary::Line
                if !self.boundary.allows_start(text, window.start, self.ending)
                    || !self.boundary.allows_end(text, window.end, self.ending) =>
            {
                false
            }
            Boundary::Line | Boundary::Word => self.locate(pattern, text, window).is_some(),
        }
    }

    /// The first match of `pattern` in `text[window]`. It is extended for as long as that can lead
    /// to a closer one, so an exact occurrence is reported whole.
    fn locate(&self, pattern: &Pattern, text: &[u8], window: Span) -> Option<Span> {
        let first_end =
            window.start + pattern.myers.first_end(&text[window.clone()], self.max_edits)?;
        let longest = pattern.symbols.len() + self.max_edits;
        let mut position = self.window(text, first_end, longest, 0).start.max(window.start);
        let mut table = Sellers::new(&pattern.symbols);
        let mut best: Option<(usize, Span)> = None;
        let mut patience = 2 * self.max_edits;
        loop {
            if self.boundary.allows_start(text, position, self.ending) {
                table.allow_start(position);
            }
            let fit = table.fit();
            let improves = best.as_ref().is_none_or(|(edits, span)| {
                (fit.edits < *edits && fit.start <= span.end)
                    || (fit.edits == *edits && fit.start <= span.start)
            });
            if fit.edits <= self.max_edits
                && improves
                && self.boundary.allows_end(text, position, self.ending)
            {
                best = Some((fit.edits, fit.start..position));
            }
            match symbol::first(&text[position..window.end]) {
                Some((symbol, len)) if patience > 0 => {
                    table.advance(&symbol);
                    position += len;
                    patience -= usize::from(best.is_some());
                }
                _ => return best.map(|(_, span)| span),
            }
        }
    }

    /// The matches in one line, which do not overlap: leftmost first, then longest.
    pub fn for_each_in_line(&self, line: &[u8], mut visit: impl FnMut(Span)) {
        let end = self.ending.content(line).len();
        let first = |pattern| Some((self.locate(pattern, line, 0..end)?, pattern));
        let mut next: Vec<_> = self.with_a_piece_in(line).filter_map(first).collect();
        let order = |span: &Span| (span.start, std::cmp::Reverse(span.end));
        while let Some(span) = next.iter().map(|(span, _)| span.clone()).min_by_key(order) {
            let step = symbol::first(&line[span.end..]).map_or(1, |(_, len)| len);
            let from = if span.is_empty() { span.end + step } else { span.end };
            visit(span);
            next.retain_mut(|(span, pattern)| {
                let relocated = || self.locate(pattern, line, from..end);
                from < end && (span.start >= from || relocated().map(|new| *span = new).is_some())
            });
        }
    }

    fn with_a_piece_in(&self, line: &[u8]) -> impl Iterator<Item = &Pattern> {
        let (mut scan, mut numbers) = (self.pieces.scan(line), BTreeSet::new());
        while numbers.len() < self.patterns.len()
            && let Some(piece) = scan.next_from(0)
        {
            numbers.extend(
                self.places.get(&line[piece]).into_iter().flatten().map(|place| place.pattern),
            );
        }
        numbers.into_iter().map(|number| &self.patterns[number])
    }

    /// At least `before` and `after` symbols around `position`, or as many as its line has.
    fn window(&self, text: &[u8], position: usize, before: usize, after: usize) -> Span {
        let around = |bytes_per_symbol: usize| {
            let start = position.saturating_sub(before * bytes_per_symbol);
            let end = text.len().min(position + after * bytes_per_symbol);
            // Half of a CRLF would pass for text.
            let end = end + usize::from(text.get(end) == Some(&b'\n'));
            let start = start + self.ending.line_start(&text[start..], position - start);
            let line = &text[start..self.ending.line_end(&text[..end], position)];
            start..start + self.ending.content(line).len()
        };
        let narrow = around(1);
        if text[narrow.clone()].is_ascii() {
            return narrow;
        }
        let mut wide = around(char::MAX_LEN_UTF8);
        while splits_character(text, wide.start) {
            wide.start -= 1;
        }
        while splits_character(text, wide.end) {
            wide.end += 1;
        }
        wide
    }
}

/// Cuts `pattern` into `count` even pieces, each with the number of symbols before it. A pattern too
/// short for that can match with nothing left of it, so its one piece is empty.
fn cut(pattern: &[u8], count: usize) -> Vec<(usize, &[u8])> {
    let mut offsets: Vec<usize> = symbol::with_offsets(pattern).map(|(offset, _)| offset).collect();
    let len = offsets.len();
    if len < count {
        return vec![(0, &[])];
    }
    offsets.push(pattern.len());
    let edge = |piece: usize| piece * len / count;
    (0..count).map(|n| (edge(n), &pattern[offsets[edge(n)]..offsets[edge(n + 1)]])).collect()
}

/// A scan yields the pieces that have a match nearby in their line, not the matches themselves.
impl Engine for Approximate {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        let checked = vec![Checked::default(); self.patterns.len()];
        Box::new(ApproximateScan { engine: self, text, pieces: self.pieces.scan(text), checked })
    }
}

struct ApproximateScan<'a> {
    engine: &'a Approximate,
    text: &'a [u8],
    pieces: Box<dyn Scan + 'a>,
    checked: Vec<Checked>,
}

/// How far the text has been checked for one pattern.
#[derive(Clone, Default)]
struct Checked {
    window_end: usize,
    /// The pieces before this position are known to be part of no match.
    cleared_to: usize,
}

impl ApproximateScan<'_> {
    fn has_match_near(&mut self, position: usize, place: &Place) -> bool {
        let Self { engine, text, .. } = *self;
        let (pattern, checked) =
            (&engine.patterns[place.pattern], &mut self.checked[place.pattern]);
        if position < checked.cleared_to {
            return false;
        }
        let longest = pattern.symbols.len() + engine.max_edits;
        let before = place.symbols_before + engine.max_edits;
        // Where pieces are dense, one window is made to cover many. That keeps the number of times
        // that a byte is checked constant.
        let covered = if position < checked.window_end { longest + DENSE_STRIDE } else { 0 };
        let window = match covered {
            0 => engine.window(text, position, before, longest - place.symbols_before),
            _ => engine.window(text, position, longest, covered + longest),
        };
        let occurs = engine.occurs(pattern, text, window.clone());
        if !occurs {
            *checked =
                Checked { window_end: window.end, cleared_to: window.end.min(position + covered) };
        }
        occurs
    }
}

impl Scan for ApproximateScan<'_> {
    fn next_from(&mut self, mut from: usize) -> Option<Span> {
        loop {
            if let [only] = &self.checked[..] {
                from = from.max(only.cleared_to);
            }
            let piece = self.pieces.next_from(from)?;
            let places = self.engine.places.get(&self.text[piece.clone()]);
            if places.into_iter().flatten().any(|place| self.has_match_near(piece.start, place)) {
                return Some(piece);
            }
        }
    }
}
