//! The kernel for any costs, with or without swaps of neighbours.
//!
//! The cells of an anti-diagonal do not depend on each other, so one plain loop over them becomes
//! vector code. It keeps only the differences between neighbouring gains, which stay small enough for
//! narrow lanes however long the inputs are (Suzuki and Kasahara).

use std::ops::Sub;

use super::codes::Codes;
use super::{Front, Kernel};
use crate::algorithms::editdist::Model;
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::Level;

/// A type that holds two detours.
pub trait Lane: Copy + Default + Ord + Sub<Output = Self> + Into<u64> + TryFrom<u64> {}

impl Lane for u16 {}
impl Lane for u32 {}

#[derive(Clone, Default)]
pub struct Edge<G> {
    gain: G,
    swap: G,
}

/// What each way along a diagonal gains.
#[derive(Clone, Copy)]
struct Gains<G> {
    keep: G,
    substitute: G,
    swap: G,
}

pub struct Weighted<'a, L, G> {
    codes: Codes<'a, L>,
    gains: Gains<G>,
    has_swaps: bool,
    level: Level,
    /// The fields of [`Rows`] and [`Columns`].
    rows: [Vec<G>; 3],
    columns: [Vec<G>; 2],
}

/// What each row hands on to its next cell. The last row comes first, as an anti-diagonal meets them.
struct Rows<'a, G> {
    codes: &'a [u16],
    /// The gain of its latest cell over the one above that.
    gains: &'a mut [G],
    /// What a swap that began with that cell would add on its second.
    swaps: &'a mut [G],
    /// The most that a swap may add to the next cell: nothing unless the latest was a match.
    caps: &'a mut [G],
}

/// What each column hands down to its next cell.
struct Columns<'a, G> {
    codes: &'a [u16],
    /// The gain of its latest cell over the one to the left of that.
    gains: &'a mut [G],
    /// The swap that its row handed to that cell, if the cell was a match.
    swaps: &'a mut [G],
}

impl<'a, L: Letter, G: Lane> Weighted<'a, L, G> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model, level: Level) -> Self {
        let lane = |gain: u64| G::try_from(gain).ok().expect("a lane holds two detours");
        let (detour, has_swaps) = (model.detour(), model.metric.has_swaps());
        let gains = Gains {
            keep: lane(detour),
            substitute: lane(detour - model.costs.substitute),
            swap: lane(if has_swaps { 2 * detour - model.costs.swap } else { 0 }),
        };
        let (rows, columns) = Default::default();
        Self { codes: Codes::new(a, b), gains, has_swaps, level, rows, columns }
    }
}

impl<L: Letter, G: Lane> Kernel for Weighted<'_, L, G> {
    type Edge = Edge<G>;
    const SPAN: usize = 1;
    const STRIP: usize = 512;
    const LEAF: usize = 32;

    #[inline]
    fn gain(&self, edge: &Edge<G>, columns: usize) -> u64 {
        edge.gain.into() * columns as u64
    }

    fn descend(&mut self, front: &mut Front<Edge<G>>, height: usize) {
        self.codes.assign(front.rows(height), front.columns::<Self>(), 0);
        self.codes.rows.reverse();
        for field in self.rows.iter_mut().chain(&mut self.columns) {
            field.clear();
        }
        self.rows.iter_mut().for_each(|field| field.resize(height, G::default()));
        self.columns[0].extend(front.edges.iter().map(|edge| edge.gain));
        self.columns[1].extend(front.edges.iter().map(|edge| edge.swap));

        let [gains, swaps, caps] = &mut self.rows;
        let rows = Rows { codes: &self.codes.rows, gains, swaps, caps };
        let [gains, swaps] = &mut self.columns;
        let columns = Columns { codes: &self.codes.columns, gains, swaps };
        match self.has_swaps {
            true => fill::<G, true>(self.level, self.gains, rows, columns),
            false => fill::<G, false>(self.level, self.gains, rows, columns),
        }
        for (edge, (&gain, &swap)) in front.edges.iter_mut().zip(gains.iter().zip(&*swaps)) {
            *edge = Edge { gain, swap };
        }
    }
}

fn fill<G: Lane, const HAS_SWAPS: bool>(
    level: Level,
    gains: Gains<G>,
    rows: Rows<G>,
    columns: Columns<G>,
) {
    let (height, width) = (rows.codes.len(), columns.codes.len());
    level.vectorize(
        #[inline(always)]
        move || {
            for end in 1..height + width {
                let (row, column) = (height.saturating_sub(end), end.saturating_sub(height));
                let len = (height - row).min(width - column);
                let (row_codes, codes) =
                    (&rows.codes[row..][..len], &columns.codes[column..][..len]);
                let (downs, acrosses) =
                    (&mut rows.gains[row..][..len], &mut columns.gains[column..][..len]);
                let (begun, caps) = (&mut rows.swaps[row..][..len], &mut rows.caps[row..][..len]);
                let swaps = &mut columns.swaps[column..][..len];
                for cell in 0..len {
                    let (is_match, down, across) =
                        (row_codes[cell] == codes[cell], downs[cell], acrosses[cell]);
                    let if_match = |gain| if is_match { gain } else { G::default() };
                    // The gain of this cell over the one before it on its diagonal.
                    let mut gain = if_match(gains.keep).max(gains.substitute).max(down).max(across);
                    if HAS_SWAPS {
                        gain = gain.max(swaps[cell].min(caps[cell]));
                        swaps[cell] = if_match(begun[cell]);
                        (begun[cell], caps[cell]) = (gains.swap - gain, if_match(gains.swap));
                    }
                    (downs[cell], acrosses[cell]) = (gain - across, gain - down);
                }
            }
        },
    );
}
