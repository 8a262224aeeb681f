//! Edit distance: the least cost of the edits that turn one sequence, A, into another, B.
//!
//! R. Wagner and M. Fischer, "The string-to-string correction problem", J. ACM 21(1), 1974.
//!
//! The [`textbook`] fills a table with a cell for each pair of prefixes, in O(n·m) time and memory.
//! [`Meter`] gets the same answers in linear memory, and in time that follows the distance d:
//!
//! | Engine | Serves | Time |
//! |---|---|---|
//! | `pattern`, `rows` | short inputs | O(n), with no setting up |
//! | `diagonal` | few edits, however long the inputs | about O(n + d²) |
//! | `band` | all the rest | O(n·d), at up to 512 cells an operation (`myers`) |
//!
//! The diagonal search goes first, and gives up once the band would have been quicker.
//!
//! [`jaro`] and [`tfidf`] are other measures, for names and records. [`nearest`] searches a list by any.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

mod anchors;
mod band;
mod counts;
mod diagonal;
mod edit;
mod effort;
#[cfg(test)]
mod example;
pub mod jaro;
mod model;
pub mod myers;
pub mod nearest;
mod pattern;
mod rows;
mod similarity;
#[cfg(test)]
mod tests;
pub mod textbook;
pub mod tfidf;

pub use counts::EditCounts;
use diagonal::Outcome;
pub use edit::{Cell, Edit, Kind, Stretch, stretches};
pub use model::{Costs, Metric, Model};
use myers::with_metric;
use pattern::Pattern;
pub use similarity::{Floor, similarity};

use super::sequence::{Letter, without_common_ends};
use super::simd::{Scalar, SimdLevel};

/// The most letters in a sequence.
pub const MAX_LEN: usize = i32::MAX as usize;

/// A table of up to this many cells is filled sooner than another engine is set up.
const SMALL_TABLE: usize = 256;

/// Measures distances under one model. Under Hamming's metric, unequal lengths have none.
#[derive(Clone, Copy)]
pub struct Meter<'a> {
    pub model: Model,
    /// A greater distance counts as none, and the work stops once that is certain.
    pub limit: u64,
    pub level: SimdLevel,
    /// Hears how many rows are done, of how many. Each wider attempt starts over.
    pub report: &'a (dyn Fn(usize, usize) + Sync),
    /// How many threads one distance may use, and what runs a job on up to that many at once.
    pub threads: usize,
    pub together: fn(usize, &(dyn Fn() + Sync)),
}

impl Meter<'_> {
    pub fn new(model: Model, level: SimdLevel) -> Self {
        Self {
            model,
            limit: u64::MAX,
            level,
            report: &|_, _| (),
            threads: 1,
            together: |_, job| job(),
        }
    }

    pub fn distance<L: Letter>(&self, a: &[L], b: &[L]) -> Option<u64> {
        self.admit(a, b)?;
        let (_, a, b) = without_common_ends(a, b);
        let distance = match self.model.metric {
            Metric::Hamming => self.hamming(a, b)?,
            _ => self.if_short(a, b).or_else(|| match self.try_diagonals(a, b, 1) {
                Outcome::Found(distance) => Some(distance),
                Outcome::OverLimit => None,
                Outcome::GaveUp(attempt) => band::distance(self, a, b, attempt),
            })?,
        };
        (distance <= self.limit).then_some(distance)
    }

    /// The distance, or if that is over the limit some amount that is too. `None` for longer inputs.
    fn if_short<L: Letter>(&self, a: &[L], b: &[L]) -> Option<u64> {
        let model = self.model;
        let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if shorter.is_empty() {
            return Some(model.least(a.len(), b.len()));
        }
        if model.is_uniform()
            && let Some(pattern) = Pattern::new(shorter).filter(Pattern::is_exact)
        {
            let most = model.most_edits(self.limit, a.len(), b.len());
            let [edits] = with_metric!(model.metric, METRIC => pattern.distances::<METRIC, 1, L>(Scalar, [longer], most));
            return Some(model.at_least(edits, a.len(), b.len()));
        }
        let by_textbook = || {
            (a.len() * b.len() <= SMALL_TABLE).then(|| textbook::Table::new(a, b, model).distance())
        };
        rows::distance(a, b, model).or_else(|| by_textbook()?)
    }

    /// A cheapest script, in order of position.
    pub fn script<L: Letter>(&self, a: &[L], b: &[L]) -> Option<Vec<Edit>> {
        self.admit(a, b)?;
        if self.model.metric == Metric::Hamming {
            self.hamming(a, b)?;
            let places = (0..a.len()).filter(|&place| a[place] != b[place]);
            let cells = places.map(|place| Cell { row: place, column: place });
            return Some(cells.map(|cell| Edit::between(cell, cell.plus(1, 1))).collect());
        }
        if (a.len() + 1) * (b.len() + 1) <= SMALL_TABLE {
            let script = textbook::Table::new(a, b, self.model).script()?;
            return (self.model.total(&script) <= self.limit).then_some(script);
        }
        let (common, a, b) = without_common_ends(a, b);
        let script = match self.try_diagonals(a, b, diagonal::SEARCHES_PER_SCRIPT) {
            Outcome::Found(distance) => diagonal::script(a, b, self.model, distance),
            Outcome::OverLimit => return None,
            Outcome::GaveUp(attempt) => band::script(self, a, b, attempt)?,
        };
        Some(script.into_iter().map(|edit| edit.after(common)).collect())
    }

    /// `None` if the lengths alone rule out a distance.
    fn admit<L>(&self, a: &[L], b: &[L]) -> Option<()> {
        let fits = self.model.metric != Metric::Hamming || a.len() == b.len();
        (fits && self.model.least(a.len(), b.len()) <= self.limit).then_some(())
    }

    fn hamming<L: Letter>(&self, a: &[L], b: &[L]) -> Option<u64> {
        const CHUNK_LEN: usize = 1 << 12;
        a.chunks(CHUNK_LEN).zip(b.chunks(CHUNK_LEN)).try_fold(0, |distance, (a, b)| {
            let differences: u16 = a.iter().zip(b).map(|(x, y)| u16::from(x != y)).sum();
            let distance = distance + u64::from(differences) * self.model.costs.substitute;
            (distance <= self.limit).then_some(distance)
        })
    }

    /// Runs the diagonal search for as long as `searches` of them take less than a sweep of the band.
    fn try_diagonals<L: Letter>(&self, a: &[L], b: &[L], searches: u64) -> Outcome {
        let budget = |excess| band::steps(self.model, Cell::end_of(a, b), excess) / searches;
        diagonal::distance(a, b, self.model, self.limit, budget)
    }
}
