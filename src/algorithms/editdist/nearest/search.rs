//! One query's way through the shelves of a list.

use std::array::from_fn;
use std::collections::BinaryHeap;

use super::{Neighbour, Shelf, sketch};
use crate::algorithms::editdist::myers::with_metric;
use crate::algorithms::editdist::pattern::Pattern;
use crate::algorithms::editdist::words::{Vectors, with_vectors};
use crate::algorithms::editdist::{Meter, Metric};
use crate::algorithms::simd::prefetch;

/// Entries are sifted this many at a time, and the bound on their sketches is renewed in between.
const BLOCK_LEN: usize = 512;

pub struct Search<'a> {
    /// Its limit falls as entries are found.
    meter: Meter<'a>,
    query: &'a [u32],
    sketch: u64,
    pattern: Option<Pattern>,
    /// How many of the nearest entries are wanted, or `None` if any one will do.
    count: Option<usize>,
    best: BinaryHeap<Neighbour>,
    /// The places on the current shelf that passed the sketch, and wait to be measured.
    waiting: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(meter: Meter<'a>, query: &'a [u32], count: Option<usize>) -> Self {
        let pattern =
            (meter.model.metric != Metric::Hamming).then(|| Pattern::new(query)).flatten();
        let (best, waiting) = Default::default();
        Self { meter, query, sketch: sketch::of(query), pattern, count, best, waiting }
    }

    /// The greatest distance that can still be among the best.
    pub fn limit(&self) -> u64 {
        self.meter.limit
    }

    pub fn finish(self) -> Vec<Neighbour> {
        self.best.into_sorted_vec()
    }

    /// Tries the entries that might be within `radius`, but for those that might be within `done`.
    pub fn round<'s>(
        &mut self,
        shelves: impl Iterator<Item = &'s Shelf>,
        done: Option<u64>,
        radius: u64,
    ) {
        for shelf in shelves {
            if self.bound(radius, shelf) == 0 {
                return;
            }
            // If the limit has fallen below `done`, this is the bound too, and nothing passes.
            let fewest = done.map_or(0, |done| self.bound(done, shelf));
            with_metric!(self.meter.model.metric, METRIC => with_vectors!(self.meter.level, vectors => vectors.run(
                #[inline(always)]
                || self.scan::<METRIC, _>(vectors, shelf, fewest, radius)
            )));
        }
    }

    /// The sketch of an entry that is within `radius` and still wanted differs in fewer bits than this.
    #[inline(always)]
    fn bound(&self, radius: u64, shelf: &Shelf) -> u64 {
        let (model, surplus) = (self.meter.model, shelf.len.abs_diff(self.query.len()) as u64);
        let is_over = self.count.is_none() && !self.best.is_empty();
        match radius.min(self.limit()).checked_sub(model.least(self.query.len(), shelf.len)) {
            Some(excess) if !is_over && (surplus == 0 || model.metric != Metric::Hamming) => {
                surplus + 2 * (excess / model.costs.substitute).min(64) + 1
            }
            _ => 0,
        }
    }

    #[inline(always)]
    fn scan<const METRIC: u8, const N: usize>(
        &mut self,
        vectors: impl Vectors<N>,
        shelf: &Shelf,
        fewest: u64,
        radius: u64,
    ) {
        let indexed = shelf.pieces.as_ref().filter(|_| self.count.is_none());
        let mut sifted = 0;
        if let Some(places) = indexed.and_then(|pieces| pieces.candidates(self.query)) {
            let (own, bound) = (self.sketch, self.bound(radius, shelf));
            self.waiting.extend(
                places.filter(|&place| {
                    sketch::sift(&shelf.sketches[place..=place], own, 0..bound) != 0
                }),
            );
            sifted = shelf.sketches.len();
        }
        loop {
            let end = shelf.sketches.len().min(sifted + BLOCK_LEN);
            let differences = fewest..self.bound(radius, shelf);
            let is_last = end == shelf.sketches.len() || differences.is_empty();
            for (first, sketches) in
                (sifted..).step_by(64).zip(shelf.sketches[sifted..end].chunks(64))
            {
                let mut passed = sketch::sift(sketches, self.sketch, differences.clone());
                while passed != 0 {
                    let place = first + passed.trailing_zeros() as usize;
                    prefetch(&shelf.letters, place * shelf.len);
                    self.waiting.push(place);
                    passed &= passed - 1;
                }
            }
            while self.waiting.len() >= if is_last { 1 } else { N } {
                self.measure::<METRIC, N>(vectors, shelf);
            }
            if is_last {
                return;
            }
            sifted = end;
        }
    }

    /// Measures up to `N` of the waiting entries.
    #[inline(always)]
    fn measure<const METRIC: u8, const N: usize>(
        &mut self,
        vectors: impl Vectors<N>,
        shelf: &Shelf,
    ) {
        let (model, own_len) = (self.meter.model, self.query.len());
        let (count, first) = (self.waiting.len().min(N), self.waiting.len().saturating_sub(N));
        let places: [usize; N] = from_fn(|lane| self.waiting[first + lane.min(count - 1)]);
        self.waiting.truncate(first);
        let texts = from_fn(|lane| &shelf.letters[places[lane] * shelf.len..][..shelf.len]);
        let most = model.most_edits(self.limit(), own_len, shelf.len);
        let edits = match &self.pattern {
            Some(pattern) => pattern.distances::<METRIC, N, u32>(vectors, texts, most),
            None => [shelf.len.abs_diff(own_len) as u64; N],
        };
        for lane in (0..count).filter(|&lane| edits[lane] <= most) {
            let distance = model.at_least(edits[lane], own_len, shelf.len);
            self.consider(Neighbour { distance, entry: shelf.entries[places[lane]] }, texts[lane]);
        }
    }

    /// Ranks an entry that is at least as far as `neighbour` says.
    fn consider(&mut self, mut neighbour: Neighbour, letters: &[u32]) {
        let count = self.count.unwrap_or(1);
        let worst = self.best.peek().filter(|_| self.best.len() == count);
        if neighbour.distance > self.limit()
            || worst.is_some_and(|worst| self.count.is_none() || *worst < neighbour)
        {
            return;
        }
        if !(self.meter.model.is_uniform() && self.pattern.as_ref().is_some_and(Pattern::is_exact))
        {
            let Some(distance) = self.meter.distance(self.query, letters) else { return };
            neighbour.distance = distance;
        }
        self.best.push(neighbour);
        if self.best.len() > count {
            self.best.pop();
        }
        if let Some(worst) = self.best.peek().filter(|_| self.best.len() == count) {
            self.meter.limit = worst.distance;
        }
    }
}
