//! Approximate matching by partitioning into exact search (Wu and Manber, "Fast text searching allowing
//! errors", CACM 35(10), 1992). O(n⌈m/64⌉) at worst, and that of the exact search where pieces are rare.
//!
//! Cut the pattern into k + 1 pieces: k edits cannot touch them all, so every match holds one piece
//! unchanged. An exact engine finds the pieces, and only the text around them is checked, by
//! [`Myers`]' bit-vectors. Where a match must be placed exactly, [`Sellers`]' table does that.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::engine::{Engine, Scan};
use super::matcher::SizeError;
use super::myers::Myers;
use super::query::Query;
use super::query::{Boundary, splits_character};
use super::textbook::Sellers;
use super::{Span, exact};
use crate::algorithms::simd::SimdLevel;
use crate::text::symbol::{self, Symbol};

/// How many more positions a window covers, where pieces are dense. More would read less text twice,
/// but more of it in vain.
const DENSE_STRIDE: usize = if cfg!(test) { 4 } else { 256 };

pub struct Approximate {
    patterns: Vec<Pattern>,
    pieces: Box<dyn Engine>,
    /// The places that each distinct piece has in the patterns.
    places: FxHashMap<Vec<u8>, Vec<Place>>,
    query: Query,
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
    pub fn new(patterns: &[Vec<u8>], query: &Query, level: SimdLevel) -> Result<Self, SizeError> {
        // No line is long enough for more to matter, and sums of this cannot overflow.
        let max_edits = query.max_edits.min(usize::MAX / 64);
        let mut places: FxHashMap<Vec<u8>, Vec<Place>> = FxHashMap::default();
        for (pattern, bytes) in patterns.iter().enumerate() {
            for (symbols_before, piece) in cut(bytes, max_edits + 1) {
                places.entry(piece.to_vec()).or_default().push(Place { pattern, symbols_before });
            }
        }
        let pieces = places.keys().map(Vec::as_slice).collect();
        let pieces = exact::engine(pieces, query.algorithm, level)?;
        let prepare = |bytes: &Vec<u8>| {
            let symbols: Vec<Symbol> = symbol::all(bytes).collect();
            Pattern { myers: Myers::new(&symbols), symbols }
        };
        let patterns = patterns.iter().map(prepare).collect();
        Ok(Self { patterns, pieces, places, query: Query { max_edits, ..*query } })
    }

    /// Whether `text[window]`, which lies within one line, holds a match of `pattern`.
    fn occurs(&self, pattern: &Pattern, text: &[u8], window: Span) -> bool {
        match self.query.boundary {
            Boundary::Anything => {
                pattern.myers.first_end(&text[window], self.query.max_edits).is_some()
            }
            Boundary::Line
                if !self.query.allows_start(text, window.start)
                    || !self.query.allows_end(text, window.end) =>
            {
                false
            }
            Boundary::Line | Boundary::Word => {
                self.locate(pattern, self.query.max_edits, text, window).is_some()
            }
        }
    }

    /// The first match of `pattern` in `text[window]` within `max_edits`. It is extended for as long
    /// as that can lead to a closer one.
    fn locate(
        &self,
        pattern: &Pattern,
        max_edits: usize,
        text: &[u8],
        window: Span,
    ) -> Option<Span> {
        let first_end = window.start + pattern.myers.first_end(&text[window.clone()], max_edits)?;
        let longest = pattern.symbols.len() + max_edits;
        let mut position = self.window(text, first_end, longest, 0).start.max(window.start);
        let mut table = Sellers::new(&pattern.symbols);
        let mut best: Option<(usize, Span)> = None;
        let mut patience = 2 * self.query.max_edits;
        loop {
            if self.query.allows_start(text, position) {
                table.allow_start(position);
            }
            let fit = table.fit();
            let improves = best.as_ref().is_none_or(|(edits, span)| {
                (fit.edits < *edits && fit.start <= span.end)
                    || (fit.edits == *edits && fit.start <= span.start)
            });
            if fit.edits <= max_edits && improves && self.query.allows_end(text, position) {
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

    /// The matches in one line, in order and without overlaps. Closer ones are placed first, so that
    /// a loose match beside an exact occurrence takes no part of it.
    pub fn matches_in_line(&self, line: &[u8]) -> Vec<Span> {
        let patterns: Vec<&Pattern> = self.with_a_piece_in(line).collect();
        let longest = patterns.iter().map(|pattern| pattern.symbols.len()).max().unwrap_or(0);
        let (end, mut found) = (self.query.ending.content(line).len(), Vec::<Span>::new());
        for edits in (0..self.query.max_edits.min(longest)).chain([self.query.max_edits]) {
            let mut start = 0;
            for closer in std::mem::take(&mut found) {
                self.place_within(edits, &patterns, line, start..closer.start, &mut found);
                start = closer.end;
                found.push(closer);
            }
            self.place_within(edits, &patterns, line, start..end, &mut found);
        }
        found
    }

    /// Appends the matches in `line[gap]` that are not empty: leftmost first, then longest.
    fn place_within(
        &self,
        edits: usize,
        patterns: &[&Pattern],
        line: &[u8],
        gap: Span,
        found: &mut Vec<Span>,
    ) {
        let first = |&pattern| Some((self.locate(pattern, edits, line, gap.clone())?, pattern));
        let mut next: Vec<_> = patterns.iter().filter_map(first).collect();
        let order = |span: &Span| (span.start, std::cmp::Reverse(span.end));
        while let Some(span) = next.iter().map(|(span, _)| span.clone()).min_by_key(order) {
            let step = symbol::first(&line[span.end..]).map_or(1, |(_, len)| len);
            let from = if span.is_empty() { span.end + step } else { span.end };
            found.extend((!span.is_empty()).then_some(span));
            next.retain_mut(|(span, pattern)| {
                let relocated = || self.locate(pattern, edits, line, from..gap.end);
                from < gap.end
                    && (span.start >= from || relocated().map(|new| *span = new).is_some())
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
            let start = start + self.query.ending.line_start(&text[start..], position - start);
            let line = &text[start..self.query.ending.line_end(&text[..end], position)];
            start..start + self.query.ending.content(line).len()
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
        let longest = pattern.symbols.len() + engine.query.max_edits;
        let before = place.symbols_before + engine.query.max_edits;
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
