//! A cheapest path through the band, in linear memory.
//!
//! The sweep keeps a few of its fronts. Going back from the end, the rows after each are swept again,
//! keeping a few more, and so on until there are so few rows that all their cells can be kept. These
//! sweeps aim at a known cell with a known gain, so their bands are narrow and cost little.

use super::{Attempt, Band, Front, Goal, Kernel};
use crate::algorithms::editdist::edit::{Cell, Edit, Walk};

/// How much memory the fronts of one sweep may take, unless that is less than the fewest need.
const CHECKPOINT_BYTES: usize = 8 << 20;
const FEWEST_CHECKPOINTS: usize = 4;

impl<K: Kernel> Band<'_, K> {
    pub(super) fn script<L: Eq>(&mut self, a: &[L], b: &[L], failed: Attempt) -> Option<Vec<Edit>> {
        let model = self.meter.model;
        let sweep =
            self.widen(Cell::end_of(a, b), failed, Some(Self::spacing(a.len(), b.len())))?;
        let mut walk = Walk::new(a, b, model, model.indels(a.len(), b.len()) - sweep.gain);
        self.climb(&mut walk, sweep.checkpoints);
        Some(walk.finish())
    }

    /// The rows from one checkpoint to the next: whole strips, or within a strip whole leaves.
    fn spacing(rows: usize, columns: usize) -> usize {
        let front_bytes = (columns / K::SPAN + 1) * size_of::<K::Edge>();
        let checkpoints = (CHECKPOINT_BYTES / front_bytes).max(FEWEST_CHECKPOINTS);
        match rows.div_ceil(checkpoints) {
            spacing if rows > K::STRIP => spacing.next_multiple_of(K::STRIP),
            spacing => spacing.next_power_of_two().max(K::LEAF),
        }
    }

    /// Takes `walk` up to the first of `checkpoints`.
    fn climb<L: Eq>(&mut self, walk: &mut Walk<L>, checkpoints: Vec<Front<K::Edge>>) {
        let model = self.meter.model;
        for mut front in checkpoints.into_iter().rev() {
            let Cell { row, column } = walk.cell;
            let goal = Goal { cell: walk.cell, gain: model.indels(row, column) - walk.cost };
            let rows = row.saturating_sub(front.row);
            if rows == 0 {
                continue;
            }
            assert!(self.fit(&mut front, rows, goal), "the path crosses every row");
            let (top, columns) = (front.row, front.columns::<K>());
            if rows > K::LEAF {
                let sweep = self.sweep(front, goal, Some(Self::spacing(rows, columns.len())));
                self.climb(walk, sweep.expect("the path reaches its own cells").checkpoints);
                continue;
            }
            let gain_at = self.kernel.record(front, rows);
            walk.climb_to(top, |Cell { row, column }| {
                (columns.start..=columns.end).contains(&column).then(|| {
                    let place = Cell { row: row - top, column: column - columns.start };
                    model.indels(row, column) - gain_at(place)
                })
            });
        }
    }
}
