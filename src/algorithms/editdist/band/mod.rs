//! Filling only the part of the table near its diagonal (Ukkonen's band).
//!
//! E. Ukkonen, "Algorithms for approximate string matching", Information and Control 64, 1985.
//!
//! A script of d edits never strays more than d cells from the diagonal. So guess a limit on the
//! distance, fill only the cells that a path within the limit could cross, and raise the limit until a
//! path gets through. That takes O(n·d) time. Only one row is kept, the [`Front`], which a [`Kernel`]
//! for the model moves down a strip of rows at a time.
//!
//! A cell does not hold a cost but a *gain*: what the best script saves against deleting and inserting
//! every letter. Cells outside the band can then simply gain nothing. A match gains a *detour*, the
//! cost of a deletion and an insertion, and no edit gains more for each row. So a cell is of no use if
//! even matching all the way from there would fall short of the gain that the limit calls for.

mod bits;
mod codes;
mod damerau;
mod pipeline;
mod trace;
mod weighted;
mod widen;

use std::ops::Range;

pub use widen::Attempt;

use super::edit::{Cell, Edit};
use super::myers::with_metric;
use super::{Meter, Metric, Model, anchors};
use crate::algorithms::sequence::Letter;

/// What the slanted ends of each strip add to the width of a band, in columns: the height of
/// a strip, and the tiles by which its lanes lag. A narrower band costs about as much as this.
const MARGIN: u64 = 1536;

/// Moves a front down the table.
trait Kernel {
    /// How gains grow over [`Self::SPAN`] columns of a row, and what swaps need to know of the rows
    /// above. The default gains nothing.
    type Edge: Clone + Default;
    const SPAN: usize;
    /// The most rows for [`Self::descend`], and for [`Self::record`].
    const STRIP: usize;
    const LEAF: usize;

    /// The gain over the first `columns` columns of `edge`.
    fn gain(&self, edge: &Self::Edge, columns: usize) -> u64;

    /// Recomputes the edges of `front` for `rows` rows further down.
    fn descend(&mut self, front: &mut Front<Self::Edge>, rows: usize);

    /// Moves `front` down on several threads, as far as that pays, if this kernel can.
    fn pipeline(_: &Band<Self>, _front: &mut Front<Self::Edge>, _goal: Goal)
    where
        Self: Sized,
    {
    }

    /// The gain of each cell in the row of `front` and in `rows` rows below it, which is asked for by
    /// its place from the front's first cell.
    fn record(&mut self, mut front: Front<Self::Edge>, rows: usize) -> impl Fn(Cell) -> u64
    where
        Self: Sized,
    {
        let mut gains = vec![front.gains(self)];
        for _ in 0..rows {
            self.descend(&mut front, 1);
            front.row += 1;
            gains.push(front.gains(self));
        }
        move |cell| gains[cell.row][cell.column]
    }
}

/// The part of a row that lies in the band.
#[derive(Clone, Default)]
struct Front<Edge> {
    row: usize,
    /// The first column, and its gain.
    start: usize,
    base: u64,
    edges: Vec<Edge>,
}

/// A cell, and the gain with which a path must reach it.
#[derive(Clone, Copy)]
struct Goal {
    cell: Cell,
    gain: u64,
}

impl<Edge: Clone + Default> Front<Edge> {
    fn rows(&self, count: usize) -> Range<usize> {
        self.row..self.row + count
    }

    fn columns<K: Kernel<Edge = Edge>>(&self) -> Range<usize> {
        self.start..self.start + self.edges.len() * K::SPAN
    }

    /// The gain at `column`, or at the nearer end if the front has no such column.
    fn gain_at<K: Kernel<Edge = Edge>>(&self, kernel: &K, column: usize) -> u64 {
        let columns = column.saturating_sub(self.start);
        let (whole, rest) = self.edges.split_at((columns / K::SPAN).min(self.edges.len()));
        let partial = rest.first().map_or(0, |edge| kernel.gain(edge, columns % K::SPAN));
        self.base + whole.iter().map(|edge| kernel.gain(edge, K::SPAN)).sum::<u64>() + partial
    }

    /// Cuts or extends the front so that it just reaches `column`.
    fn end_at<K: Kernel<Edge = Edge>>(&mut self, column: usize) {
        self.edges.resize(column.saturating_sub(self.start).div_ceil(K::SPAN), Edge::default());
    }

    /// Drops edges from the start for as long as the column at their end, with its gain, `is_useless`.
    fn trim<K: Kernel<Edge = Edge>>(
        &mut self,
        kernel: &K,
        is_useless: impl Fn(usize, u64) -> bool,
    ) {
        let mut dropped = 0;
        while let Some(edge) = self.edges.get(dropped)
            && let (column, gain) = (self.start + K::SPAN, self.base + kernel.gain(edge, K::SPAN))
            && is_useless(column, gain)
        {
            (self.start, self.base, dropped) = (column, gain, dropped + 1);
        }
        self.edges.drain(..dropped);
    }

    /// The gain at each column.
    fn gains<K: Kernel<Edge = Edge>>(&self, kernel: &K) -> Vec<u64> {
        let mut gains = Vec::with_capacity(self.columns::<K>().len() + 1);
        gains.push(self.base);
        for edge in &self.edges {
            let before = gains[gains.len() - 1];
            gains.extend((1..=K::SPAN).map(|columns| before + kernel.gain(edge, columns)));
        }
        gains
    }
}

/// A kernel for two inputs, and what it takes to steer it.
struct Band<'a, K> {
    kernel: K,
    meter: &'a Meter<'a>,
    rows: usize,
    /// Finds cells that a cheap path is likely to pass.
    guide: &'a (dyn Fn() -> Vec<Cell> + Sync),
}

/// The fronts that a sweep kept on its way, and the gain at its goal.
struct Sweep<Edge> {
    checkpoints: Vec<Front<Edge>>,
    gain: u64,
}

impl<K: Kernel> Band<'_, K> {
    /// Gives `front` just the columns through which its next `rows` rows can lead to `goal`. False if
    /// there are none.
    fn fit(&self, front: &mut Front<K::Edge>, rows: usize, goal: Goal) -> bool {
        let model = self.meter.model;
        let detour = model.detour();
        // A swap gains all at once, so the cells that it passes over seem up to two matches short.
        let needed =
            goal.gain.saturating_sub(if model.metric.has_swaps() { 2 * detour } else { 0 });
        let rows_left = goal.cell.row - front.row;

        // No cell of the row is more promising than the one on the goal's diagonal.
        let best = goal.cell.column.saturating_sub(rows_left).max(front.start);
        let to_come = rows_left.min(goal.cell.column.saturating_sub(best)) as u64 * detour;
        if front.gain_at(&self.kernel, best) + to_come < needed {
            return false;
        }

        let lacking = needed.saturating_sub(front.gain_at(&self.kernel, goal.cell.column));
        let end = (goal.cell.column + rows).saturating_sub(lacking.div_ceil(detour) as usize);
        front.end_at::<K>(end.min(goal.cell.column));

        let least_useful = needed.saturating_sub(rows_left as u64 * detour);
        front.trim(&self.kernel, |_, gain| gain < least_useful);
        true
    }

    /// Moves `front` down to `goal`, keeping a copy every `spacing` rows. If no path gets there with
    /// the gain, fails with the row at which that became certain.
    fn sweep(
        &mut self,
        mut front: Front<K::Edge>,
        goal: Goal,
        spacing: Option<usize>,
    ) -> Result<Sweep<K::Edge>, usize> {
        let (top, mut checkpoints) = (front.row, Vec::new());
        let strip = spacing.map_or(K::STRIP, |spacing| spacing.min(K::STRIP));
        while front.row < goal.cell.row {
            let rows = strip.min(goal.cell.row - front.row);
            if !self.fit(&mut front, rows, goal) {
                return Err(front.row);
            }
            if spacing.is_some_and(|spacing| (front.row - top).is_multiple_of(spacing)) {
                checkpoints.push(front.clone());
            }
            self.kernel.descend(&mut front, rows);
            front.row += rows;
            (self.meter.report)(front.row, self.rows);
            if spacing.is_none() {
                K::pipeline(self, &mut front, goal);
            }
        }
        let gain = front.gain_at(&self.kernel, goal.cell.column);
        if gain >= goal.gain { Ok(Sweep { checkpoints, gain }) } else { Err(front.row) }
    }
}

/// About how many cells are filled in the time of one step of the diagonal search. It is the same at
/// every vector level, so that the choice of engine, and with it the choice among equal scripts, is too.
pub fn cells_per_step(model: Model) -> u64 {
    // Measured with each kernel. Too high, and the band takes inputs that the search would finish
    // sooner; too low, and the search runs on past that point.
    match model.metric {
        _ if model.is_uniform() => 2000,
        Metric::Damerau => 4,
        _ => 200,
    }
}

/// About how many such steps one sweep takes.
pub fn steps(model: Model, end: Cell, excess: u64) -> u64 {
    let width = end.row.abs_diff(end.column) as u64 + 2 * excess / model.detour();
    end.row as u64 * (width + MARGIN).min(end.column as u64) / cells_per_step(model)
}

/// Evaluates `$body` with `$band` bound to the fastest [`Band`] for the meter's model.
macro_rules! with_band {
    ($meter:ident, $a:ident, $b:ident, $band:ident => $body:expr) => {{
        macro_rules! with {
            ($kernel:expr) => {{
                let guide = &|| anchors::chain($a, $b);
                let mut $band = Band { kernel: $kernel, meter: $meter, rows: $a.len(), guide };
                $body
            }};
        }
        let Meter { model, level, .. } = *$meter;
        match model.metric {
            metric if model.is_uniform() => {
                with_metric!(metric, METRIC => with!(bits::Bits::<L, METRIC>::new($a, $b, model, level)))
            }
            Metric::Damerau => with!(damerau::Damerau::new($a, $b, model)),
            _ if 2 * model.detour() <= u16::MAX.into() => {
                with!(weighted::Weighted::<L, u16>::new($a, $b, model, level))
            }
            _ => with!(weighted::Weighted::<L, u32>::new($a, $b, model, level)),
        }
    }};
}

/// The distance, if it is within the meter's limit, which the lengths alone must not rule out.
pub fn distance<L: Letter>(meter: &Meter, a: &[L], b: &[L], failed: Attempt) -> Option<u64> {
    let gain = with_band!(meter, a, b, band => band.widen(Cell::end_of(a, b), failed, None)?.gain);
    Some(meter.model.indels(a.len(), b.len()) - gain)
}

/// Like [`distance`], for a cheapest script.
pub fn script<L: Letter>(meter: &Meter, a: &[L], b: &[L], failed: Attempt) -> Option<Vec<Edit>> {
    with_band!(meter, a, b, band => band.script(a, b, failed))
}
