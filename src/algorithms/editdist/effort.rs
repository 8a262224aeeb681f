//! Telling in moments that a distance would take hours.

use super::anchors::{self, Found, PIECE_LEN};
use super::{Cell, Meter, Metric, band};
use crate::algorithms::sequence::{Letter, without_common_ends};

/// The most steps of the diagonal search that inputs may be seen to need. A step takes some 10 ns.
const MAX_STEPS: u64 = 50_000_000_000;

#[derive(Debug, thiserror::Error)]
#[error("too long and too far apart: length times edits is over the limit of {limit:e}")]
pub struct WorkLimitError {
    limit: u64,
}

impl Meter<'_> {
    /// Fails if the inputs are plainly both long and far apart.
    pub fn check_effort<L: Letter>(&self, a: &[L], b: &[L]) -> Result<(), WorkLimitError> {
        let is_bearable = |a: &[L], b: &[L], edits: u64| {
            let by_diagonals = edits * (edits + a.len().abs_diff(b.len()) as u64);
            let by_band =
                || band::steps(self.model, Cell::end_of(a, b), edits * self.model.detour() / 2);
            by_diagonals <= MAX_STEPS || by_band() <= MAX_STEPS
        };
        if self.model.metric == Metric::Hamming || is_bearable(a, b, a.len().min(b.len()) as u64) {
            return Ok(());
        }
        let (_, a, b) = without_common_ends(a, b);
        let edits = if a.len() <= b.len() { likely_edits(a, b) } else { likely_edits(b, a) };
        let limit = MAX_STEPS * band::cells_per_step(self.model);
        if is_bearable(a, b, edits) { Ok(()) } else { Err(WorkLimitError { limit }) }
    }
}

fn likely_edits<L: Letter>(shorter: &[L], longer: &[L]) -> u64 {
    let samples = anchors::sample(shorter, longer);
    let scattered = share_of_edits(&samples) * shorter.len() as f64;
    (scattered as u64).max(unrelated_len(&samples, Cell::end_of(shorter, longer)) as u64 / 2)
}

/// The share of edits that, if they fell at random, would spoil as many pieces as are lost.
fn share_of_edits(samples: &[(usize, Found)]) -> f64 {
    let lost = samples.iter().filter(|&&(_, found)| found == Found::Nowhere).count();
    // A piece survives if each of its letters does.
    let piece_survives = 1.0 - lost as f64 / samples.len().max(1) as f64;
    1.0 - (0..PIECE_LEN.ilog2()).fold(piece_survives, |chance, _| chance.sqrt())
}

/// Texts of one language share many pieces, but not in order. So a long stretch without an anchor is
/// unrelated, and half of it at least is edits, unless it is too repetitive to have anchors.
fn unrelated_len(samples: &[(usize, Found)], end: Cell) -> usize {
    const LEAST_SAMPLES: usize = 32;
    let before = |cell: &Cell| samples.partition_point(|&(row, _)| row < cell.row);
    let chain = anchors::chain_of(samples, end);
    let gaps = chain.array_windows().filter(|[from, to]| {
        let between = &samples[before(from)..before(to)];
        let repeated = between.iter().filter(|&&(_, found)| found == Found::Often).count();
        between.len() >= LEAST_SAMPLES && 4 * repeated < 3 * between.len()
    });
    gaps.map(|[from, to]| to.row - from.row).sum()
}
