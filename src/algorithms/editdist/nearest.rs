//! The entries of a list that are nearest to a query.
//!
//! Three ever dearer tests each give a least distance, and an entry goes on to the next only while
//! that could still put it among the best: its length, a 64-bit sketch of its letters, and the
//! bit-parallel distance, an entry in each vector lane. For uniform costs the last is the answer.

use std::collections::{BTreeMap, BinaryHeap};

use super::myers::{Pattern, with_metric};
use super::words::{Vectors, with_vectors};
use super::{Meter, Metric};

/// Sketches are tested this many at a time, and the bound on them is renewed in between.
const BLOCK_LEN: usize = 64;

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

#[derive(Default)]
pub struct List {
    by_len: BTreeMap<usize, Shelf>,
    len: usize,
}

/// The entries of one length.
#[derive(Default)]
struct Shelf {
    entries: Vec<usize>,
    sketches: Vec<u64>,
    letters: Vec<u32>,
}

impl List {
    pub fn push(&mut self, letters: &[u32]) {
        let shelf = self.by_len.entry(letters.len()).or_default();
        shelf.entries.push(self.len);
        shelf.sketches.push(sketch(letters));
        shelf.letters.extend_from_slice(letters);
        self.len += 1;
    }

    /// The `count` nearest entries within the meter's limit, nearest first. The query is A.
    pub fn nearest(&self, meter: &Meter, query: &[u32], count: usize) -> Vec<Neighbour> {
        let mut search = Search::new(meter, query, count, false);
        let mut done = None;
        for radius in ROUNDS.map(|edits| edits.saturating_mul(meter.model.costs.substitute)) {
            search.round(self, done, radius);
            if search.meter.limit <= radius {
                break;
            }
            done = Some(radius);
        }
        search.best.into_sorted_vec()
    }

    /// Whether any entry is within the meter's limit.
    pub fn has_near(&self, meter: &Meter, query: &[u32]) -> bool {
        let mut search = Search::new(meter, query, 1, true);
        search.round(self, None, meter.limit);
        search.is_over()
    }
}

/// Flips a bit for the first `a`, another for the second `a`, and so on for every letter. So two
/// sketches differ in no more bits than there are letters that one sequence has and the other lacks.
fn sketch(letters: &[u32]) -> u64 {
    let mut seen = [0u8; 256];
    letters.iter().fold(0, |sketch, &letter| {
        // Letters that share a counter count as one letter, which only weakens the bound.
        let class = letter as u8;
        let before = &mut seen[usize::from(class)];
        let bit = class.wrapping_add(before.wrapping_mul(29));
        *before = before.wrapping_add(1);
        sketch ^ (1 << (bit % 64))
    })
}

struct Search<'a> {
    /// Its limit falls as entries are found.
    meter: Meter<'a>,
    query: &'a [u32],
    sketch: u64,
    pattern: Option<Pattern>,
    count: usize,
    wants_any: bool,
    best: BinaryHeap<Neighbour>,
}

impl<'a> Search<'a> {
    fn new(meter: &Meter<'a>, query: &'a [u32], count: usize, wants_any: bool) -> Self {
        let pattern =
            (meter.model.metric != Metric::Hamming).then(|| Pattern::new(query)).flatten();
        let (sketch, best) = (sketch(query), BinaryHeap::new());
        Self { meter: *meter, query, sketch, pattern, count, wants_any, best }
    }

    fn is_over(&self) -> bool {
        self.wants_any && !self.best.is_empty()
    }

    /// Tries the entries that might be within `radius`, but for those that might be within `done`.
    fn round(&mut self, list: &List, done: Option<u64>, radius: u64) {
        let (model, own_len) = (self.meter.model, self.query.len());
        let mut shorter = list.by_len.range(..own_len).rev().peekable();
        let mut longer = list.by_len.range(own_len..).peekable();
        loop {
            let least = |shelf: &(&usize, _)| model.least(own_len, *shelf.0);
            let side =
                shorter.peek().map_or(u64::MAX, least) < longer.peek().map_or(u64::MAX, least);
            let Some((&len, shelf)) = (if side { shorter.next() } else { longer.next() }) else {
                return;
            };
            if self.is_over() || self.differences_within(radius.min(self.meter.limit), len) == 0 {
                return;
            }
            let fewest = done.map_or(0, |done| self.differences_within(done, len));
            with_metric!(model.metric, METRIC => with_vectors!(self.meter.level, vectors => vectors.run(
                #[inline(always)]
                || self.scan::<METRIC, _>(vectors, shelf, len, fewest, radius)
            )));
        }
    }

    /// A bound, not included, on the bits in which the sketch of an entry within `radius` can differ.
    #[inline(always)]
    fn differences_within(&self, radius: u64, len: usize) -> u32 {
        let (model, surplus) = (self.meter.model, len.abs_diff(self.query.len()) as u64);
        match radius.checked_sub(model.least(self.query.len(), len)) {
            Some(excess) if surplus == 0 || model.metric != Metric::Hamming => {
                (surplus + 2 * (excess / model.costs.substitute).min(64)).min(64) as u32 + 1
            }
            _ => 0,
        }
    }

    #[inline(always)]
    fn scan<const METRIC: u8, const N: usize>(
        &mut self,
        vectors: impl Vectors<N>,
        shelf: &Shelf,
        len: usize,
        fewest: u32,
        radius: u64,
    ) {
        let (mut batch, mut waiting) = ([0; N], 0);
        let mut bound = self.differences_within(radius.min(self.meter.limit), len);
        for (block, sketches) in shelf.sketches.chunks(BLOCK_LEN).enumerate() {
            if bound <= fewest || self.is_over() {
                break;
            }
            let mut passed = within(sketches, self.sketch, fewest, bound);
            while passed != 0 {
                batch[waiting] = block * BLOCK_LEN + passed.trailing_zeros() as usize;
                (passed, waiting) = (passed & (passed - 1), waiting + 1);
                if waiting == N {
                    self.measure::<METRIC, N>(
                        vectors,
                        shelf,
                        len,
                        &batch,
                        std::mem::take(&mut waiting),
                    );
                    bound = self.differences_within(radius.min(self.meter.limit), len);
                }
            }
        }
        if waiting > 0 {
            self.measure::<METRIC, N>(vectors, shelf, len, &batch, waiting);
        }
    }

    /// Measures the entries at the first `count` of `places` on `shelf`.
    #[inline(always)]
    fn measure<const METRIC: u8, const N: usize>(
        &mut self,
        vectors: impl Vectors<N>,
        shelf: &Shelf,
        len: usize,
        places: &[usize; N],
        count: usize,
    ) {
        let model = self.meter.model;
        let texts = places.map(|place| &shelf.letters[place * len..][..len]);
        let edits = match &self.pattern {
            Some(pattern) => pattern.distances::<METRIC, N, u32>(vectors, texts),
            None => [len.abs_diff(self.query.len()) as u64; N],
        };
        for lane in 0..count {
            let least = model.at_least(edits[lane], self.query.len(), len);
            if least <= self.meter.limit {
                self.consider(
                    Neighbour { distance: least, entry: shelf.entries[places[lane]] },
                    texts[lane],
                );
            }
        }
    }

    /// Ranks an entry that is at least as far as `neighbour` says.
    fn consider(&mut self, mut neighbour: Neighbour, letters: &[u32]) {
        if self.best.len() == self.count && self.best.peek().is_some_and(|worst| *worst < neighbour)
        {
            return;
        }
        if self.pattern.is_none() || !self.meter.model.is_uniform() {
            let Some(distance) = self.meter.distance(self.query, letters) else { return };
            neighbour.distance = distance;
        }
        self.best.push(neighbour);
        if self.best.len() > self.count {
            self.best.pop();
        }
        if let Some(worst) = self.best.peek().filter(|_| self.best.len() == self.count) {
            self.meter.limit = worst.distance;
        }
    }
}

/// A bit for each of up to 64 `sketches` that differs from `own` in `fewest..bound` bits.
#[inline(always)]
fn within(sketches: &[u64], own: u64, fewest: u32, bound: u32) -> u64 {
    let passes = |sketch: &u64| {
        u64::from((sketch ^ own).count_ones()).wrapping_sub(fewest.into())
            < u64::from(bound - fewest)
    };
    sketches
        .iter()
        .enumerate()
        .fold(0, |passed, (place, sketch)| passed | u64::from(passes(sketch)) << place)
}
