//! Choosing the width of the band, when the distance that it should follow is not yet known.
//!
//! Doubling the width until a path gets through takes O(n·d) time in all. But a band that is too wide
//! wastes time, and so does one that fails just short of the end. So once the edits seem to come
//! at a steady rate, or half the way is done, the width follows a forecast. And a quick pass down the
//! middle of the table prices one good path, which the band need never be wider than.

use super::{Band, Front, Goal, Kernel, MARGIN, Sweep};
use crate::algorithms::editdist::edit::Cell;

/// Forecasts within this factor of each other agree.
const TOLERANCE: f64 = 1.25;

/// The pass down the middle looks this many columns to either side.
const MIDDLE_REACH: usize = 256;

/// A search that ran out of `excess` after `progress`, a share of the way.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub excess: u64,
    pub progress: f64,
}

impl Attempt {
    /// The excess of the whole way, if edits go on at the same rate.
    fn forecast(self) -> f64 {
        self.excess as f64 / self.progress.max(f64::EPSILON)
    }
}

impl<K: Kernel> Band<'_, K> {
    /// Sweeps ever wider bands until one holds a path to `end` within the meter's limit.
    pub(super) fn widen(
        &mut self,
        end: Cell,
        mut failed: Attempt,
        spacing: Option<usize>,
    ) -> Option<Sweep<K::Edge>> {
        let model = self.meter.model;
        let least = model.least(end.row, end.column);
        let best_gain = model.indels(end.row, end.column) - least;
        // The excess that would make a band as wide as every band is anyway.
        let fixed = (end.row.abs_diff(end.column) as u64 + MARGIN) / 2 * model.detour();
        let mut most = self.meter.limit.min(model.greatest(end.row, end.column)) - least;
        let (mut is_steady, mut has_priced) = (false, false);
        loop {
            if is_steady && !std::mem::replace(&mut has_priced, true) {
                most = most.min(best_gain - self.gain_down_the_middle(end));
            }
            let excess = match is_steady || failed.progress > 0.5 {
                true => {
                    (TOLERANCE * (failed.forecast() + fixed as f64) - fixed as f64).ceil() as u64
                }
                false => failed.excess.saturating_mul(2).saturating_add(fixed),
            };
            let excess = excess.min(most);
            let row = match self.sweep(
                Front::default(),
                Goal { cell: end, gain: best_gain - excess },
                spacing,
            ) {
                Ok(sweep) => return Some(sweep),
                Err(_) if excess == most => return None,
                Err(row) => row,
            };
            let attempt = Attempt { excess, progress: row as f64 / end.row as f64 };
            is_steady =
                (1.0 / TOLERANCE..TOLERANCE).contains(&(attempt.forecast() / failed.forecast()));
            failed = attempt;
        }
    }

    /// The gain of the best path that keeps near the straight line to `end`.
    fn gain_down_the_middle(&mut self, end: Cell) -> u64 {
        let middle = |row: usize| (row as u64 * end.column as u64 / end.row as u64) as usize;
        let mut front = Front::default();
        while front.row < end.row {
            let (rows, start) = (K::STRIP.min(end.row - front.row), middle(front.row));
            front.end_at::<K>((middle(front.row + rows) + MIDDLE_REACH).min(end.column));
            front.trim(&self.kernel, |column, _| column + MIDDLE_REACH < start);
            self.kernel.descend(&mut front, rows);
            front.row += rows;
        }
        front.gain_at(&self.kernel, end.column)
    }
}
