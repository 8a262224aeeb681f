//! The entries of a list, by length.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::pieces::{Buckets, Chains, Cuts};
use super::sketch;
use crate::algorithms::editdist::Metric;

/// [`Buckets`] find the entries within so many edits, where most true matches are. With more, their
/// pieces would be too short to rule much out.
pub const BUCKET_EDITS: u64 = 2;
/// A smaller class is sifted as quickly as it is looked into.
const MIN_BUCKETED: usize = 256;
/// Making buckets takes about as long as sifting a class so many times, so the first queries do that.
const SIFTS_PER_BUCKETING: usize = 64;

#[derive(Default)]
pub struct LengthClasses(BTreeMap<usize, LengthClass>);

/// The entries of one length. Each has a *place* here, and its number in the list.
#[derive(Default)]
pub struct LengthClass {
    pub len: usize,
    pub entries: Vec<usize>,
    pub sketches: Vec<u64>,
    pub letters: Vec<u32>,
    pub chains: Option<Chains>,
    buckets: OnceLock<Buckets>,
    sifts: AtomicUsize,
    pub by_initial: FxHashMap<u32, Group>,
}

/// Some of a class's entries.
#[derive(Default)]
pub struct Group {
    pub places: Vec<u32>,
    pub sketches: Vec<u64>,
}

impl LengthClasses {
    pub fn of_len(&mut self, len: usize, new: impl FnOnce() -> LengthClass) -> &mut LengthClass {
        self.0.entry(len).or_insert_with(new)
    }

    /// Visits the classes outwards from `len`, next the length with the lesser `gap`. It goes on in each
    /// direction for as long as `visit` says so.
    #[inline]
    pub fn visit_around(
        &self,
        len: usize,
        gap: impl Fn(usize) -> u64,
        mut visit: impl FnMut(&LengthClass) -> bool,
    ) {
        let mut shorter = self.0.range(..len).rev().map(|(_, class)| class);
        let mut longer = self.0.range(len..).map(|(_, class)| class);
        let (mut below, mut above) = (shorter.next(), longer.next());
        loop {
            match (below, above) {
                (Some(class), other) if other.is_none_or(|it| gap(class.len) < gap(it.len)) => {
                    below = if visit(class) { shorter.next() } else { None };
                }
                (_, Some(class)) => above = if visit(class) { longer.next() } else { None },
                (_, None) => return,
            }
        }
    }
}

impl LengthClass {
    pub fn new(len: usize, chains: Option<Chains>) -> Self {
        Self { len, chains, ..Self::default() }
    }

    /// Its buckets, once they have been asked for often enough to pay.
    pub fn buckets(&self, metric: Metric) -> Option<&Buckets> {
        self.buckets.get().or_else(|| {
            let cuts = Cuts::new(self.len, BUCKET_EDITS, metric)?;
            let is_worthwhile = (MIN_BUCKETED..1 << 30).contains(&self.entries.len())
                && self.sifts.fetch_add(1, Ordering::Relaxed) >= SIFTS_PER_BUCKETING;
            let new = || Buckets::new(cuts, &self.letters, &self.sketches);
            is_worthwhile.then(|| self.buckets.get_or_init(new))
        })
    }

    #[inline(always)]
    pub fn get(&self, place: usize) -> &[u32] {
        &self.letters[place * self.len..][..self.len]
    }

    pub fn push(&mut self, entry: usize, letters: &[u32]) {
        self.entries.push(entry);
        self.sketches.push(sketch::of(letters));
        self.letters.extend_from_slice(letters);
        self.chains.iter_mut().for_each(|chains| chains.push(letters));
        self.buckets.take();
    }

    pub fn file_last_by_initial(&mut self) {
        let place = self.entries.len() - 1;
        if let Some(&initial) = self.get(place).first() {
            let group = self.by_initial.entry(initial).or_default();
            group.places.push(place as u32);
            group.sketches.push(self.sketches[place]);
        }
    }
}
