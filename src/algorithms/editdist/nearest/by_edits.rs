//! One query's way through the classes of a list, by edit distance or its similarity.

use std::array::from_fn;
use std::ops::Range;

use super::best::{Best, Neighbour};
use super::by_length::{BUCKET_EDITS, LengthClass, LengthClasses};
use super::sketch;
use crate::algorithms::editdist::myers::with_metric;
use crate::algorithms::editdist::pattern::Pattern;
use crate::algorithms::editdist::{Floor, Meter, Metric, similarity};
use crate::algorithms::simd::prefetch;
use crate::algorithms::simd::{Vector, with_vector};

/// Entries are sifted this many at a time, and the bound on their sketches is renewed in between.
const BLOCK_LEN: usize = 512;

pub struct Search<'a> {
    /// Its limit falls as entries are found; or, if they are ranked by similarity, the floor rises.
    meter: Meter<'a>,
    floor: Option<Floor>,
    query: &'a [u32],
    sketch: u64,
    pattern: Option<Pattern>,
    best: Best,
    /// The places on the current class that passed the sketch, and wait to be measured.
    waiting: Vec<usize>,
    /// The lengths of the classes whose buckets were looked into, and the entries that those gave.
    looked_into: Vec<usize>,
    looked_up: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(
        meter: Meter<'a>,
        floor: Option<Floor>,
        query: &'a [u32],
        count: Option<usize>,
    ) -> Self {
        let pattern =
            (meter.model.metric != Metric::Hamming).then(|| Pattern::new(query)).flatten();
        let (sketch, best) = (sketch::of(query), Best::new(count));
        let (waiting, looked_into, looked_up) = Default::default();
        Self { meter, floor, query, sketch, pattern, best, waiting, looked_into, looked_up }
    }

    /// Each of `rounds` tries the entries that might be within so many substitutions, but for those
    /// that the round before it tried.
    pub fn run(mut self, classes: &LengthClasses, rounds: &[u64]) -> Vec<Neighbour> {
        let (model, len) = (self.meter.model, self.query.len());
        if !self.best.takes_any() {
            let (gap, mut ranges) = (|other| len.abs_diff(other) as u64, Vec::new());
            classes.visit_around(len, gap, |class| self.look_into(class, &mut ranges));
            self.looked_up.extend(self.best.entries());
            self.looked_up.sort_unstable();
        }
        let mut done = None;
        for radius in rounds.iter().map(|edits| edits.saturating_mul(model.costs.substitute)) {
            if done.is_none_or(|done| done < self.meter.limit) {
                let least = |other| model.least(len, other);
                classes.visit_around(len, least, |class| self.visit(class, done, radius));
                done = Some(radius);
            }
        }
        self.best.into_sorted()
    }

    /// Tries the entries within [`BUCKET_EDITS`], if `class` has buckets. False if its length is too
    /// far off for that.
    fn look_into(&mut self, class: &LengthClass, ranges: &mut Vec<Range<usize>>) -> bool {
        let surplus = class.len.abs_diff(self.query.len()) as u64;
        let (edits, bound) =
            (self.most_edits(class).min(BUCKET_EDITS), self.bound(u64::MAX, class));
        if surplus > edits || bound == 0 {
            return false;
        }
        let Some(buckets) = class.buckets(self.meter.model.metric) else { return true };
        ranges.clear();
        buckets.for_each_range(self.query, edits as usize, |range| ranges.push(range));
        if ranges.iter().map(Range::len).sum::<usize>() > class.entries.len() {
            return true;
        }
        let differences = 0..bound.min(2 * edits - surplus + 1);
        let (own, waiting) = (self.sketch, &mut self.waiting);
        self.meter.level.vectorize(
            #[inline(always)]
            || {
                for range in ranges.drain(..) {
                    let (sketches, places) =
                        (&buckets.sketches[range.clone()], &buckets.places[range]);
                    let wait = |passed: usize| waiting.push(places[passed] as usize);
                    sketch::for_each_passing(sketches, own, differences.clone(), wait);
                }
            },
        );
        self.waiting.sort_unstable();
        self.waiting.dedup();
        self.try_entries(class, class.entries.len(), 0, u64::MAX);
        self.looked_into.push(class.len);
        true
    }

    /// False if the length of `class` rules it out, and so those that are further off.
    fn visit(&mut self, class: &LengthClass, done: Option<u64>, radius: u64) -> bool {
        let bound = self.bound(radius, class);
        // If the limit has fallen below `done`, this is the bound too, and nothing passes.
        let fewest = done.map_or(0, |done| self.bound(done, class));
        let is_spent =
            || self.looked_into.contains(&class.len) && self.most_edits(class) <= BUCKET_EDITS;
        if fewest >= bound || is_spent() {
            return bound > 0;
        }
        let chains = class.chains.as_ref().filter(|_| self.best.takes_any());
        let mut sifted = 0;
        if let Some(places) = chains.and_then(|chains| chains.candidates(self.query)) {
            let own = self.sketch;
            let passes =
                |&place: &usize| u64::from((class.sketches[place] ^ own).count_ones()) < bound;
            self.waiting.extend(places.filter(passes));
            sifted = class.entries.len();
        }
        self.try_entries(class, sifted, fewest, radius);
        true
    }

    /// Tries the entries that wait, and those from the place `sifted` on that pass the sketch.
    fn try_entries(&mut self, class: &LengthClass, sifted: usize, fewest: u64, radius: u64) {
        with_metric!(self.meter.model.metric, METRIC => with_vector!(self.meter.level, vector => vector.vectorize(
            #[inline(always)]
            || self.scan::<METRIC, _>(vector, class, sifted, fewest, radius)
        )));
    }

    /// How many edits an entry of `class` can need and still be among the best.
    #[inline(always)]
    fn most_edits(&self, class: &LengthClass) -> u64 {
        self.meter.model.most_edits(self.limit(class.len), self.query.len(), class.len)
    }

    /// The greatest distance at which an entry of `len` letters can still be among the best.
    #[inline(always)]
    fn limit(&self, len: usize) -> u64 {
        let greatest = self.meter.model.greatest(self.query.len(), len);
        self.floor.map_or(u64::MAX, |floor| floor.limit(greatest)).min(self.meter.limit)
    }

    /// The sketch of an entry that is within `radius` and still wanted differs in fewer bits than this.
    #[inline(always)]
    fn bound(&self, radius: u64, class: &LengthClass) -> u64 {
        let (model, surplus) = (self.meter.model, class.len.abs_diff(self.query.len()) as u64);
        let is_open = !self.best.is_settled() && (surplus == 0 || model.metric != Metric::Hamming);
        let limit = radius.min(self.limit(class.len));
        match limit.checked_sub(model.least(self.query.len(), class.len)) {
            Some(excess) if is_open => surplus + 2 * (excess / model.costs.substitute).min(64) + 1,
            _ => 0,
        }
    }

    #[inline(always)]
    fn scan<const METRIC: u8, const N: usize>(
        &mut self,
        vector: impl Vector<Lanes = [u64; N]>,
        class: &LengthClass,
        mut sifted: usize,
        fewest: u64,
        radius: u64,
    ) {
        loop {
            let end = class.sketches.len().min(sifted + BLOCK_LEN);
            let differences = fewest..self.bound(radius, class);
            let is_last = end == class.sketches.len() || differences.is_empty();
            sketch::for_each_passing(
                &class.sketches[sifted..end],
                self.sketch,
                differences,
                |passed| {
                    prefetch(&class.letters, (sifted + passed) * class.len);
                    self.waiting.push(sifted + passed);
                },
            );
            while self.waiting.len() >= if is_last { 1 } else { N } {
                self.measure::<METRIC, N>(vector, class);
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
        vector: impl Vector<Lanes = [u64; N]>,
        class: &LengthClass,
    ) {
        let (model, own_len) = (self.meter.model, self.query.len());
        let (count, first) = (self.waiting.len().min(N), self.waiting.len().saturating_sub(N));
        let places: [usize; N] = from_fn(|lane| self.waiting[first + lane.min(count - 1)]);
        self.waiting.truncate(first);
        let texts = from_fn(|lane| class.get(places[lane]));
        let most = self.most_edits(class);
        let edits = match &self.pattern {
            Some(pattern) => pattern.distances::<METRIC, N, u32>(vector, texts, most),
            None => [class.len.abs_diff(own_len) as u64; N],
        };
        for lane in (0..count).filter(|&lane| edits[lane] <= most) {
            let distance = model.at_least(edits[lane], own_len, class.len);
            self.consider(distance, class.entries[places[lane]], texts[lane]);
        }
    }

    /// Ranks an entry whose distance is `least` or more.
    fn consider(&mut self, least: u64, entry: usize, letters: &[u32]) {
        let (model, limit) = (self.meter.model, self.limit(letters.len()));
        let greatest = model.greatest(self.query.len(), letters.len());
        let at = |distance| match self.floor {
            Some(_) => Neighbour::by_similarity(entry, similarity(distance, greatest), distance),
            None => Neighbour::by_distance(entry, distance),
        };
        let is_wanted = least <= limit && self.best.wants(at(least.min(greatest)));
        if !is_wanted || self.looked_up.binary_search(&entry).is_ok() {
            return;
        }
        let is_exact = model.is_uniform() && self.pattern.as_ref().is_some_and(Pattern::is_exact);
        let measured = || Meter { limit, ..self.meter }.distance(self.query, letters);
        let Some(distance) = is_exact.then_some(least).or_else(measured) else { return };
        match (self.best.push(at(distance)), &mut self.floor) {
            (Some(worst), Some(floor)) => *floor = Floor(worst.similarity()),
            (Some(worst), None) => self.meter.limit = worst.distance,
            (None, _) => {}
        }
    }
}
