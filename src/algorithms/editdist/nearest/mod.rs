//! The entries of a list that are nearest to a query.
//!
//! Three ever dearer tests each give a least distance, and an entry goes on to the next only while
//! that could still put it among the best: its length, a `sketch` of its letters, and the bit-parallel
//! distance, an entry in each vector lane. For uniform costs the last is the answer. Where the limit is
//! small and known from the start, an index of `pieces` spares most entries even the first.

mod pieces;
mod search;
mod sketch;

use std::collections::BTreeMap;

use pieces::Pieces;
use search::Search;

use super::Meter;

/// The list is searched within so many substitutions, then so many, and then without bound. A good
/// find in an early round rules out most entries in the later ones.
const ROUNDS: [u64; 3] = [2, 4, u64::MAX];

/// Nearer is less, and of equally near entries the earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Neighbour {
    pub distance: u64,
    /// Its place in the list.
    pub entry: usize,
}

/// Sequences to search among. In each comparison, the query is A.
pub struct List<'a> {
    meter: Meter<'a>,
    by_len: BTreeMap<usize, Shelf>,
    len: usize,
    has_pieces: bool,
}

/// The entries of one length.
#[derive(Default)]
struct Shelf {
    len: usize,
    entries: Vec<usize>,
    sketches: Vec<u64>,
    letters: Vec<u32>,
    pieces: Option<Pieces>,
}

impl<'a> List<'a> {
    pub fn new(meter: Meter<'a>) -> Self {
        Self { meter, by_len: BTreeMap::new(), len: 0, has_pieces: false }
    }

    /// A list that takes longer to fill, for many calls of [`List::has_near`].
    pub fn indexed(meter: Meter<'a>) -> Self {
        Self { has_pieces: true, ..Self::new(meter) }
    }

    pub fn push(&mut self, letters: &[u32]) {
        let len = letters.len();
        let shelf = self.by_len.entry(len).or_insert_with(|| {
            let pieces = self.has_pieces.then(|| Pieces::new(len, &self.meter)).flatten();
            Shelf { len, pieces, ..Shelf::default() }
        });
        shelf.entries.push(self.len);
        shelf.sketches.push(sketch::of(letters));
        shelf.letters.extend_from_slice(letters);
        shelf.pieces.iter_mut().for_each(|pieces| pieces.push(letters));
        self.len += 1;
    }

    /// The `count` nearest entries within the meter's limit, nearest first.
    pub fn nearest(&self, query: &[u32], count: usize) -> Vec<Neighbour> {
        let mut search = Search::new(self.meter, query, Some(count));
        let mut done = None;
        for radius in ROUNDS.map(|edits| edits.saturating_mul(self.meter.model.costs.substitute)) {
            if done.is_none_or(|done| done < search.limit()) {
                search.round(self.shelves_around(query.len()), done, radius);
                done = Some(radius);
            }
        }
        search.finish()
    }

    /// Whether any entry is within the meter's limit.
    pub fn has_near(&self, query: &[u32]) -> bool {
        let mut search = Search::new(self.meter, query, None);
        search.round(self.shelves_around(query.len()), None, self.meter.limit);
        !search.finish().is_empty()
    }

    /// The shelves, in order of the least distance from a query of `len` letters.
    fn shelves_around(&self, len: usize) -> impl Iterator<Item = &Shelf> {
        let mut shorter = self.by_len.range(..len).rev().peekable();
        let mut longer = self.by_len.range(len..).peekable();
        let least = move |next: Option<&(&usize, _)>| {
            next.map_or(u64::MAX, |next| self.meter.model.least(len, *next.0))
        };
        std::iter::from_fn(move || {
            let next = if least(shorter.peek()) < least(longer.peek()) {
                shorter.next()
            } else {
                longer.next()
            };
            next.map(|(_, shelf)| shelf)
        })
    }
}
