//! How many edits of each kind a cheapest script has, as a report of word errors lists them.
//!
//! Two substitutions cost as much as a deletion and an insertion, so equally cheap scripts can differ
//! in their counts. The choice here is that of RapidFuzz, and so of jiwer.

use std::ops::AddAssign;

use rustc_hash::FxHashMap;

use super::myers::{Carries, Column, LEVENSHTEIN, WORD};
use super::pattern::Pattern;
use super::{Kind, Meter, Metric};
use crate::algorithms::sequence::{Letter, without_common_ends};
use crate::algorithms::simd::Word;

/// Every cell of the table is visited, so past this many the speed of a script matters more.
const MAX_CELLS: usize = 1 << 32;

/// RapidFuzz halves a table whose band has this many cells, and that decides among equal scripts.
const MAX_KEPT_CELLS: usize = 4 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EditCounts([u64; 4]);

impl EditCounts {
    pub fn of(self, kind: Kind) -> u64 {
        self.0[kind as usize]
    }

    fn add(&mut self, kind: Kind, count: usize) {
        self.0[kind as usize] += count as u64;
    }
}

impl AddAssign for EditCounts {
    fn add_assign(&mut self, other: Self) {
        self.0 = std::array::from_fn(|kind| self.0[kind] + other.0[kind]);
    }
}

impl Meter<'_> {
    /// The distance, and the edits that make it up.
    pub fn count_edits<L: Letter>(&self, a: &[L], b: &[L]) -> Option<(u64, EditCounts)> {
        let (model, (_, a, b)) = (self.model, without_common_ends(a, b));
        let is_plain = model.metric == Metric::Levenshtein && model.is_uniform();
        let counts = match is_plain && a.len() * b.len() <= MAX_CELLS {
            true => count_as_rapidfuzz(a, b, usize::MAX),
            false => {
                let mut counts = EditCounts::default();
                for edit in self.script(a, b)? {
                    counts.add(edit.kind(), 1);
                    if edit.kind() == Kind::Swap {
                        counts.add(Kind::Delete, edit.in_a().len() - 2);
                        counts.add(Kind::Insert, edit.in_b().len() - 2);
                    }
                }
                counts
            }
        };
        let kinds = [Kind::Insert, Kind::Delete, Kind::Substitute, Kind::Swap];
        let distance = kinds.iter().map(|&kind| counts.of(kind) * model.cost_of_kind(kind)).sum();
        (distance <= self.limit).then_some((distance, counts))
    }
}

/// `most` is no less than the distance.
fn count_as_rapidfuzz<L: Letter>(a: &[L], b: &[L], most: usize) -> EditCounts {
    let (_, a, b) = without_common_ends(a, b);
    let band = a.len().min(most.saturating_mul(2).saturating_add(1));
    if band * b.len() < MAX_KEPT_CELLS || a.len() <= WORD || b.len() < 10 {
        let slopes = Pattern::new(a).filter(Pattern::is_exact).map(|pattern| pattern.slopes(b));
        return walk_back(&slopes.unwrap_or_else(|| slopes_from(0, a, b)), a, b);
    }
    // Hirschberg's step: the first row at which a cheapest path crosses the middle column.
    let (left, right) = b.split_at(b.len() / 2);
    let reversed = |letters: &[L]| Vec::from_iter(letters.iter().rev().copied());
    let (to, from) = (last_column(a, left), last_column(&reversed(a), &reversed(right)));
    let row = (1..=a.len()).min_by_key(|&row| to[row] + from[a.len() - row]).unwrap_or(0);
    let mut counts = count_as_rapidfuzz(&a[..row], left, to[row]);
    counts += count_as_rapidfuzz(&a[row..], right, from[a.len() - row]);
    counts
}

/// The distance from each prefix of `a` to `b`.
fn last_column<L: Letter>(a: &[L], b: &[L]) -> Vec<usize> {
    let (slopes, mut costs) = (slopes_from(b.len() - 1, a, b), vec![b.len()]);
    for row in 0..a.len() {
        let [rises, falls] = slopes[row / WORD].map(|word| (word >> (row % WORD) & 1) as usize);
        costs.push(costs[row] + rises - falls);
    }
    costs
}

/// As [`Pattern::slopes`], for any length and letters, and only from the column `first` on.
fn slopes_from<L: Letter>(first: usize, a: &[L], b: &[L]) -> Vec<[u64; 2]> {
    let words = a.len().div_ceil(WORD);
    let mut slopes = vec![[0; 2]; words * (b.len() - first)];
    let mut carries = vec![Carries::top(Word::of(0)); b.len()];
    for (word, rows) in a.chunks(WORD).enumerate() {
        let mut matches = FxHashMap::<usize, u64>::default();
        for (row, letter) in rows.iter().enumerate() {
            *matches.entry(letter.index()).or_default() |= 1 << row;
        }
        let mut column = Column::first(Word::of(0));
        for (place, (letter, carry)) in b.iter().zip(&mut carries).enumerate() {
            let matches = matches.get(&letter.index()).copied().unwrap_or(0);
            *carry = column.step::<LEVENSHTEIN>(Word::of(matches), *carry);
            if let Some(kept) = place.checked_sub(first) {
                slopes[kept * words + word] = column.slopes().map(|rows| rows.0);
            }
        }
    }
    slopes
}

/// Walks from the last cell to the first. It deletes if it can, and inserts only if that beats the
/// diagonal outright.
fn walk_back<L: Eq>(slopes: &[[u64; 2]], a: &[L], b: &[L]) -> EditCounts {
    let slope = |row: usize, column: usize| {
        let words = slopes[(column - 1) * a.len().div_ceil(WORD) + (row - 1) / WORD];
        words.map(|word| word >> ((row - 1) % WORD) & 1 == 1)
    };
    let (mut row, mut column, mut counts) = (a.len(), b.len(), EditCounts::default());
    while row > 0 && column > 0 {
        if let [true, _] = slope(row, column) {
            counts.add(Kind::Delete, 1);
            row -= 1;
        } else if column > 1 && matches!(slope(row, column - 1), [_, true]) {
            counts.add(Kind::Insert, 1);
            column -= 1;
        } else {
            (row, column) = (row - 1, column - 1);
            counts.add(Kind::Substitute, usize::from(a[row] != b[column]));
        }
    }
    counts.add(Kind::Delete, row);
    counts.add(Kind::Insert, column);
    counts
}
