//! Swaps in the diagonal search. Few points allow one, so each is scheduled by itself.

use super::wave::{Point, Predecessors, Trail, Wave};
use super::{SKIPS_PER_STEP, Search};
use crate::algorithms::editdist::{Metric, Model};
use crate::algorithms::sequence::Letter;

impl<L: Letter, T: Trail> Search<'_, L, T> {
    /// Schedules the swaps that can follow `wave`, which came from `predecessors`.
    pub(super) fn schedule_swaps(&mut self, wave: &Wave<T>, predecessors: &Predecessors<T>) {
        let Model { metric, costs } = self.model;
        for (side, points) in wave.iter().enumerate() {
            let own = points.iter().filter(|point| side == 0 || point.offset > 0);
            own.for_each(|point| self.schedule_swap(side, point, metric));
            if costs.swap >= costs.substitute {
                continue;
            }
            // Here is the one exception to "later is no further": a point that lost its diagonal
            // may still win, by a cheap swap over the mismatch that stopped the winner.
            let inward = points.iter().filter(|point| point.offset > 0);
            let inward = inward.map(|&point| Point { offset: point.offset - 1, ..point });
            for loser in predecessors.candidates(side).chain(inward) {
                let loser = self.slide(side, loser);
                match loser.left - self.sides[side][loser.offset as usize].settled {
                    0 => {}
                    1 => self.schedule_swap(side, &loser, metric),
                    _ if 2 * costs.swap >= costs.substitute => {}
                    _ => self.schedule_swap(side, &loser, Metric::Osa),
                }
                self.steps += 1;
            }
        }
    }

    /// Schedules the swap that starts at `point`, if `metric` has one worth making.
    #[inline(always)]
    fn schedule_swap(&mut self, side: usize, point: &Point<T>, metric: Metric) {
        let cell = self.cell(side, point);
        let (a, b) = (&self.a[cell.row..], &self.b[cell.column..]);
        let lens = match metric {
            Metric::Damerau => self.spread_swap(a, b),
            _ => (point.left >= 2 && a[0] == b[1] && a[1] == b[0]).then_some((2, 2)),
        };
        if let Some((rows, columns)) = lens {
            let cost = self.least + self.excess - self.least_from(cell);
            let cost = cost + self.model.cost_of(rows, columns);
            self.schedule(cell.plus(rows, columns), cost, point.trail);
            self.steps += 2;
        }
    }

    /// How many letters of each input the Damerau swap of their first letters spans.
    fn spread_swap(&mut self, a: &[L], b: &[L]) -> Option<(usize, usize)> {
        let Model { costs, .. } = self.model;
        // With more letters than this between the two in both inputs, substitutions are no dearer.
        let saving = 2 * costs.substitute - costs.swap - 1;
        let most = saving.checked_div(self.model.detour() - costs.substitute).unwrap_or(u64::MAX);
        let mut gap = |own: &[L], other: &[L], most: u64| {
            // If the first letter comes again first, the same swap is to be had from there.
            let mut later = own[1..].iter().take((most as usize).saturating_add(1));
            let before = later.len();
            let gap = later.position(|&letter| letter == other[0] || letter == own[0]);
            self.steps += ((before - later.len()) / SKIPS_PER_STEP) as u64;
            gap.filter(|gap| own[1 + gap] == other[0])
        };
        let (deleted, inserted) = match gap(a, b, most) {
            Some(deleted) => (deleted, gap(b, a, u64::MAX)?),
            None => gap(b, a, most).and_then(|inserted| Some((gap(a, b, u64::MAX)?, inserted)))?,
        };
        Some((deleted + 2, inserted + 2))
    }
}
