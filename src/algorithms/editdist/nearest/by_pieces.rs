//! The entries that are nearest by [`tfidf`], exactly, without scoring them all (MaxScore).
//!
//! Each piece has a list of the entries that hold it. The query's lists are walked rarest first, adding
//! up what each entry shares. Once the pieces that are left could not lift a new entry among the best,
//! the walk stops, and only entries that they could still lift are scored in full.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::best::{Best, Neighbour};
use crate::algorithms::editdist::{Floor, tfidf};

/// Bounds are raised by this much, so that rounding never drops a tie.
const SAFETY: f64 = 1.0 + 1e-9;

/// Marks the sum of an entry that has been scored.
const SCORED: u64 = 1 << 63;

pub struct PieceList {
    masses: Arc<[u32]>,
    floor: Floor,
    holders: FxHashMap<u32, Vec<u32>>,
    /// The entries' pieces end to end, where each starts and the last ends, and their masses.
    pieces: Vec<u32>,
    bounds: Vec<usize>,
    totals: Vec<u64>,
}

/// What each entry has been seen to share, and which have been seen. All zeros between searches.
#[derive(Default)]
pub struct Sums {
    shared: Vec<u64>,
    seen: Vec<u32>,
}

impl PieceList {
    pub fn new(masses: Arc<[u32]>, floor: Floor) -> Self {
        let (holders, pieces, totals) = Default::default();
        Self { masses, floor, holders, pieces, bounds: vec![0], totals }
    }

    /// `pieces` are in order.
    pub fn push(&mut self, pieces: &[u32]) {
        let entry = self.totals.len() as u32;
        pieces.iter().for_each(|&piece| self.holders.entry(piece).or_default().push(entry));
        self.totals.push(pieces.iter().map(|&piece| self.mass(piece)).sum());
        self.pieces.extend_from_slice(pieces);
        self.bounds.push(self.pieces.len());
    }

    /// The `count` nearest entries of those that are near enough, nearest first.
    pub fn nearest(&self, query: &[u32], count: usize, sums: &mut Sums) -> Vec<Neighbour> {
        let total: u64 = query.iter().map(|&piece| self.mass(piece)).sum();
        let list = |&piece| Some((&self.holders.get(&piece)?[..], self.mass(piece)));
        let mut lists: Vec<(&[u32], u64)> = query.iter().filter_map(list).collect();
        lists.sort_unstable_by_key(|(holders, _)| holders.len());
        let mut left: u64 = lists.iter().map(|(_, mass)| mass).sum();
        let (mut best, mut least) = (Best::new(Some(count)), self.floor);
        let mut score = |entry: usize, least: &mut Floor| {
            let similarity =
                tfidf::similarity(self.shared(query, entry), [total, self.totals[entry]]);
            let found = Neighbour::by_similarity(entry, similarity, 0);
            if least.admits(similarity)
                && let Some(worst) = best.push(found)
            {
                *least = Floor(worst.similarity().max(least.0));
            }
        };
        let Sums { shared, seen } = sums;
        shared.resize(shared.len().max(self.totals.len()), 0);
        for (holders, mass) in lists {
            if !least.admits(SAFETY * tfidf::similarity(left, [total, left])) {
                break;
            }
            left -= mass;
            let mut leader = (0, 0);
            for &entry in holders {
                let sum = &mut shared[entry as usize];
                seen.extend((*sum == 0).then_some(entry));
                *sum += mass;
                leader = if *sum < SCORED && *sum > leader.0 { (*sum, entry) } else { leader };
            }
            // A good find early on ends the walk sooner.
            if leader.0 > 0 {
                shared[leader.1 as usize] |= SCORED;
                score(leader.1 as usize, &mut least);
            }
        }
        for entry in seen.drain(..).map(|entry| entry as usize) {
            let (sum, own) = (std::mem::take(&mut shared[entry]), self.totals[entry]);
            let most = tfidf::similarity((sum + left).min(own), [total, own]);
            if sum < SCORED && least.admits(SAFETY * most) {
                score(entry, &mut least);
            }
        }
        best.into_sorted()
    }

    fn mass(&self, piece: u32) -> u64 {
        self.masses[piece as usize].into()
    }

    fn shared(&self, mut query: &[u32], entry: usize) -> u64 {
        let (mut own, mut sum) = (&self.pieces[self.bounds[entry]..self.bounds[entry + 1]], 0);
        while let ([a, ..], [b, ..]) = (query, own) {
            sum += if a == b { self.mass(*a) } else { 0 };
            let order = a.cmp(b);
            query = &query[usize::from(order != Ordering::Greater)..];
            own = &own[usize::from(order != Ordering::Less)..];
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_nearest_are_those_of_scoring_every_entry(
            masses in vec(prop_oneof![1..3u32, 1..9000u32], 12),
            texts in vec(btree_set(0..12u32, 0..8), 2..40),
            (count, tenths) in (1..5usize, 0..=10u8),
        ) {
            let floor = Floor(f64::from(tenths) / 10.0);
            let (mut list, mut sums) = (PieceList::new(masses.clone().into(), floor), Sums::default());
            texts[2..].iter().for_each(|text| list.push(&Vec::from_iter(text.clone())));
            let sum = |pieces: &mut dyn Iterator<Item = &u32>| pieces.map(|&it| u64::from(masses[it as usize])).sum();
            for query in &texts[..2] {
                let scored = texts[2..].iter().enumerate().map(|(entry, text)| {
                    let totals = [query, text].map(|it| sum(&mut it.iter()));
                    (entry, tfidf::similarity(sum(&mut query.intersection(text)), totals))
                });
                let near = scored.filter(|&(_, score)| score > 0.0 && floor.admits(score));
                let mut expected = Vec::from_iter(near.map(|(entry, score)| Neighbour::by_similarity(entry, score, 0)));
                expected.sort();
                expected.truncate(count);
                prop_assert_eq!(list.nearest(&Vec::from_iter(query.clone()), count, &mut sums), expected);
            }
        }
    }
}
