//! An index of equally long entries, which finds the few that can be within k edits of a query.
//!
//! Each entry is cut into more pieces than k edits can spoil. So one piece is whole in the query, and
//! close to its own place (the method of Pass-Join).

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::algorithms::editdist::Meter;
use crate::text::fingerprint::fingerprint;

/// With more pieces, there are too many places to look for them.
const MAX_PIECES: u64 = 32;

/// A look-up takes as long as sifting this many sketches, and so does a find this many.
const SKETCHES_PER_LOOK_UP: usize = 128;
const SKETCHES_PER_FIND: usize = 32;

pub struct Pieces {
    len: usize,
    edits: usize,
    /// For each piece, the entries by its fingerprint.
    by_piece: Vec<FxHashMap<u64, Chain>>,
    /// For each piece of each entry, the entry before it in its chain.
    earlier: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Chain {
    last: u32,
    len: u32,
}

impl Pieces {
    /// For entries of `len` letters, if they are long enough for the meter's limit.
    pub fn new(len: usize, meter: &Meter) -> Option<Self> {
        let edits = (meter.limit / meter.model.cheapest()).min(MAX_PIECES);
        // A swap can spoil the pieces on both sides of a cut.
        let count = edits * if meter.model.metric.has_swaps() { 2 } else { 1 } + 1;
        (count <= MAX_PIECES.min(len as u64)).then(|| Self {
            len,
            edits: edits as usize,
            by_piece: vec![FxHashMap::default(); count as usize],
            earlier: Vec::new(),
        })
    }

    fn span(&self, piece: usize) -> Range<usize> {
        let cut = |piece| piece * self.len / self.by_piece.len();
        cut(piece)..cut(piece + 1)
    }

    fn entries(&self) -> usize {
        self.earlier.len() / self.by_piece.len()
    }

    pub fn push(&mut self, letters: &[u32]) {
        let entry = self.entries() as u32;
        for piece in 0..self.by_piece.len() {
            let key = fingerprint(&letters[self.span(piece)]);
            let chain = self.by_piece[piece].entry(key).or_default();
            self.earlier.push(chain.last);
            *chain = Chain { last: entry, len: chain.len + 1 };
        }
    }

    /// The entries that share a piece with `query`, some more than once, unless sifting all is quicker.
    pub fn candidates(&self, query: &[u32]) -> Option<impl Iterator<Item = usize>> {
        // It takes edits to shift a piece, and more to end at the query's length after it.
        let growth = query.len() as isize - self.len as isize;
        let spare = self.edits.saturating_sub(growth.unsigned_abs()) as isize / 2;
        let shifts = growth.min(0) - spare..growth.max(0) + spare + 1;
        let count = self.by_piece.len();
        let mut budget = self.entries().checked_sub(count * shifts.len() * SKETCHES_PER_LOOK_UP)?;

        let mut chains = Vec::new();
        for (piece, entries) in self.by_piece.iter().enumerate() {
            let span = self.span(piece);
            let starts = shifts.clone().filter_map(|shift| span.start.checked_add_signed(shift));
            for letters in starts.filter_map(|start| query.get(start..start + span.len())) {
                let chain = entries.get(&fingerprint(letters)).copied().unwrap_or_default();
                budget = budget.checked_sub(chain.len as usize * SKETCHES_PER_FIND)?;
                chains.push((piece, chain));
            }
        }
        Some(chains.into_iter().flat_map(move |(piece, Chain { last, len })| {
            let earlier = move |&entry: &usize| Some(self.earlier[entry * count + piece] as usize);
            std::iter::successors(Some(last as usize), earlier).take(len as usize)
        }))
    }
}
