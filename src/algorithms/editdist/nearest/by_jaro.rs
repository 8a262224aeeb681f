//! One query's way through the classes of a list, by Jaro's similarity or Winkler's.
//!
//! A similarity needs so many matches, and two sketches tell how many letters can have none. Entries
//! that start as the query does go first. Only they can earn Winkler's boost, so the rest face a
//! stricter bound, and the best is likely among them, which makes it stricter still.

use super::best::{Best, Neighbour};
use super::by_length::{LengthClass, LengthClasses};
use super::sketch;
use crate::algorithms::editdist::Floor;
use crate::algorithms::editdist::jaro::{Jaro, MAX_PREFIX, Matcher};
use crate::algorithms::simd::{SimdLevel, prefetch};

/// Entries are sifted this many at a time, and the bound on their sketches is renewed in between.
const BLOCK_LEN: usize = 512;

pub struct Search<'a> {
    measure: Jaro,
    /// It rises as entries are found.
    floor: Floor,
    level: SimdLevel,
    query: &'a [u32],
    sketch: u64,
    matcher: Matcher<'a, u32>,
    best: Best,
    /// The places on the current class that passed the sketch.
    waiting: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(
        measure: Jaro,
        floor: Floor,
        level: SimdLevel,
        query: &'a [u32],
        count: Option<usize>,
    ) -> Self {
        let (sketch, matcher, best) = (sketch::of(query), Matcher::new(query), Best::new(count));
        Self { measure, floor, level, query, sketch, matcher, best, waiting: Vec::new() }
    }

    pub fn run(mut self, classes: &LengthClasses) -> Vec<Neighbour> {
        let (len, level) = (self.query.len(), self.level);
        for starts_alike in [true, false] {
            let gap = |other| len.abs_diff(other) as u64;
            classes.visit_around(len, gap, |class| {
                level.vectorize(
                    #[inline(always)]
                    || self.visit(class, starts_alike),
                )
            });
        }
        self.best.into_sorted()
    }

    /// Tries the entries that start as the query does, or else the others. False if the length of
    /// `class` rules it out, and so those that are further off.
    #[inline(always)]
    fn visit(&mut self, class: &LengthClass, starts_alike: bool) -> bool {
        let initial = self.query.first();
        let (places, sketches) = match initial.and_then(|initial| class.by_initial.get(initial)) {
            _ if !starts_alike => (None, &class.sketches[..]),
            Some(group) => (Some(&group.places), &group.sketches[..]),
            None => (None, &[][..]),
        };
        let lens = [self.query.len(), class.len];
        let prefix = if starts_alike { MAX_PREFIX } else { 0 };
        for first in (0..sketches.len().max(1)).step_by(BLOCK_LEN) {
            let least = self.measure.least_matches(self.floor.0, lens, prefix);
            if least > lens[0].min(lens[1]) || self.best.is_settled() {
                return false;
            }
            let unmatched = (lens[0] + lens[1] - 2 * least) as u64;
            let block = &sketches[first..sketches.len().min(first + BLOCK_LEN)];
            sketch::for_each_passing(block, self.sketch, 0..unmatched + 1, |passed| {
                let place = places.map_or(first + passed, |places| places[first + passed] as usize);
                prefetch(&class.letters, place * class.len);
                self.waiting.push(place);
            });
            while let Some(place) = self.waiting.pop() {
                let letters = class.get(place);
                if starts_alike || initial.is_none() || letters.first() != initial {
                    self.consider(class.entries[place], letters, least);
                }
            }
        }
        true
    }

    #[inline(always)]
    fn consider(&mut self, entry: usize, letters: &[u32], least_matches: usize) {
        let Some(counts) = self.matcher.counts(letters, least_matches) else { return };
        let similarity = self.measure.of(counts);
        let neighbour = Neighbour::by_similarity(entry, similarity, 0);
        if self.floor.admits(similarity)
            && self.best.wants(neighbour)
            && let Some(worst) = self.best.push(neighbour)
        {
            self.floor = Floor(worst.similarity());
        }
    }
}
