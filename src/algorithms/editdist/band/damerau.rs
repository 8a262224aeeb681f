//! The kernel for unrestricted swaps at any costs.
//!
//! A swap joins two matches: one in its first row and last column, and one in its last row and first
//! column. The textbook looks back from the second, which takes a row of the table for each letter.
//! This looks ahead from the first, and leaves each swap with the column in which it will end. Few
//! are needed: if the rectangle that a swap spans holds a third match, another script is no dearer.

use super::{Front, Kernel};
use crate::algorithms::editdist::Model;
use crate::algorithms::sequence::Letter;

const NEVER: u32 = u32::MAX;

/// A column. Its rows count from 1, as those of the table do.
#[derive(Clone, Default)]
pub struct Edge {
    gain: u32,
    /// The next row that has the column's letter, or 0 if that is not yet known.
    next_match: u32,
    /// The swaps that are to end here, each with its row and gain. The next comes last.
    swaps: Vec<(u32, u64)>,
}

pub struct Damerau<'a, L> {
    a: &'a [L],
    b: &'a [L],
    model: Model,
    /// Every row, in order of letter and then of position.
    rows_by_letter: Vec<u32>,
}

impl<'a, L: Letter> Damerau<'a, L> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model) -> Self {
        let mut rows_by_letter: Vec<u32> = (1..=a.len() as u32).collect();
        rows_by_letter.sort_by_key(|&row| a[row as usize - 1]);
        Self { a, b, model, rows_by_letter }
    }

    /// The first row after `row` that has `letter`.
    fn next_row_with(&self, letter: L, row: u32) -> u32 {
        let letter_of = |row: u32| self.a[row as usize - 1];
        let place = self
            .rows_by_letter
            .partition_point(|&other| (letter_of(other), other) <= (letter, row));
        self.rows_by_letter
            .get(place)
            .copied()
            .filter(|&next| letter_of(next) == letter)
            .unwrap_or(NEVER)
    }

    /// Computes the gains of `row` from those `above` it.
    fn fill_row(&self, row: u32, edges: &mut [Edge], above: &[u64], gains: &mut [u64]) {
        let (detour, costs) = (self.model.detour(), self.model.costs);
        let next_match = self.next_row_with(self.a[row as usize - 1], row);
        let (mut after_last_match, mut gain) = (0, gains[0]);
        for column in 0..edges.len() {
            let (earlier, [edge, ..]) = edges.split_at_mut(column) else { unreachable!() };
            gain = gain.max(above[column + 1].max(above[column] + detour - costs.substitute));
            if let Some((_, swap)) = edge.swaps.pop_if(|(end, _)| *end == row) {
                gain = gain.max(swap);
            }
            if edge.next_match == row {
                gain = gain.max(above[column] + detour);
                edge.next_match = next_match;
                let mut soonest = next_match;
                for start in (after_last_match..column).rev() {
                    if earlier[start].next_match < soonest {
                        soonest = earlier[start].next_match;
                        edge.swaps.push((soonest, above[start] + 2 * detour - costs.swap));
                    }
                }
                after_last_match = column + 1;
            }
            gains[column + 1] = gain;
        }
    }
}

impl<L: Letter> Kernel for Damerau<'_, L> {
    type Edge = Edge;
    const SPAN: usize = 1;
    const STRIP: usize = 32;
    const LEAF: usize = 8;

    #[inline]
    fn gain(&self, edge: &Edge, columns: usize) -> u64 {
        u64::from(edge.gain) * columns as u64
    }

    fn descend(&mut self, front: &mut Front<Edge>, rows: usize) {
        let columns = front.edges.iter_mut().zip(&self.b[front.start..]);
        for (edge, &letter) in columns.filter(|(edge, _)| edge.next_match == 0) {
            edge.next_match = self.next_row_with(letter, front.row as u32);
        }
        let mut gains = front.gains(self);
        let mut above = gains.clone();
        for row in front.rows(rows) {
            std::mem::swap(&mut above, &mut gains);
            self.fill_row(row as u32 + 1, &mut front.edges, &above, &mut gains);
        }
        for (edge, [before, after]) in front.edges.iter_mut().zip(gains.array_windows()) {
            edge.gain = (after - before) as u32;
        }
    }
}
