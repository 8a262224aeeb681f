//! `--one-to-one`: a greedy matching, in which the best pairs are settled first.
//!
//! Each distinct left key waits in a heap under the score of its best free partner. Scores only get
//! worse as partners are taken, so a key that reaches the top with its score still true is the best
//! pair of all. A key asks for more candidates only when it has lost those that it had.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::dictionary::{Dictionary, Scratch};
use super::index::{Folded, Key};
use super::settings::Settings;
use crate::algorithms::editdist::nearest::{Neighbour, Sums};
use crate::formats::table::{Layout, Rows};
use crate::io::{Progress, threads};

/// The nearest right keys of one left key.
struct Candidates {
    key: Key,
    /// How many were asked for. Fewer found means that there are no more.
    asked: usize,
    found: Vec<Neighbour>,
    /// So many of them have no free row left.
    lost: usize,
}

/// The partner of each left row that gets one, by the row's line.
pub fn assign(
    (rows, layout): (&Rows, &Layout),
    right: &Dictionary,
    settings: &Settings,
    threads: usize,
) -> FxHashMap<u64, Neighbour> {
    let left = Folded::of(rows, layout);
    let progress = Progress::steps("matching", Some(left.firsts.len() as u64));
    let mut all = threads::map(left.firsts.len(), threads, |scratch: &mut Scratch, number| {
        progress.advance(1);
        right.coder.read(rows.get(left.firsts[number]), layout, &mut scratch.query);
        // Only the best entry can lead by a margin, so with one there is no second choice.
        let asked = if settings.margin.is_some() { usize::MAX } else { 1 };
        Candidates { found: right.partners(scratch), key: scratch.query.clone(), asked, lost: 0 }
    });
    // For the first row of each right key, the first that is free; and how many keys each group has lost.
    let mut free: Vec<Option<usize>> = (0..right.rows.len()).map(Some).collect();
    let (mut spent, mut sums) = (FxHashMap::<Vec<u8>, usize>::default(), Sums::default());
    let waiting = |(number, it): (usize, &Candidates)| {
        Some(Reverse((it.found.first()?.remoteness, left.firsts[number], number)))
    };
    let mut heap: BinaryHeap<_> = all.iter().enumerate().filter_map(waiting).collect();
    let mut partners = FxHashMap::default();
    while let Some(Reverse((remoteness, place, number))) = heap.pop() {
        let candidates = &mut all[number];
        let group = &candidates.key.group;
        if spent.get(group) == Some(&right.index.group_of(&candidates.key).len()) {
            continue;
        }
        let Some((first, partner)) = candidates.best(right, &free, &mut sums) else { continue };
        if partner.remoteness > remoteness {
            heap.push(Reverse((partner.remoteness, place, number)));
            continue;
        }
        partners.insert(rows.get(place).line, partner);
        free[first] = right.folded.after(partner.entry);
        *spent.entry(candidates.key.group.clone()).or_default() +=
            usize::from(free[first].is_none());
        heap.extend(left.after(place).map(|next| Reverse((remoteness, next, number))));
    }
    partners
}

impl Candidates {
    /// The nearest free row, after the first row with its key.
    fn best(
        &mut self,
        right: &Dictionary,
        free: &[Option<usize>],
        sums: &mut Sums,
    ) -> Option<(usize, Neighbour)> {
        loop {
            self.lost +=
                self.found[self.lost..].iter().take_while(|it| free[it.entry].is_none()).count();
            let mut best: Option<(usize, Neighbour)> = None;
            for &key in &self.found[self.lost..] {
                let row = free[key.entry].map(|entry| (key.entry, Neighbour { entry, ..key }));
                best = best.into_iter().chain(row).min_by_key(|&(_, row)| row);
                // No row of a later key comes before that key's first.
                if best.is_some_and(|(_, row)| row <= key) {
                    return best;
                }
            }
            if self.found.len() < self.asked {
                return best;
            }
            self.asked = self.asked.saturating_mul(4);
            self.found = right.index.nearest(&self.key, self.asked, sums);
        }
    }
}
