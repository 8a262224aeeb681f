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

/// How many edits, if they fell at random, would leave as many pieces of `shorter` in `longer` as
/// there are. Edits that cluster spoil fewer pieces, so for real inputs this tends to be too low.
fn likely_edits<L: Letter>(shorter: &[L], longer: &[L]) -> u64 {
    let samples = anchors::sample(shorter, longer);
    let lost = samples.iter().filter(|&&(_, found)| found == Found::Nowhere).count();
    // A piece survives if each of its letters does.
    let piece_survives = 1.0 - lost as f64 / samples.len().max(1) as f64;
    let letter_survives = (0..PIECE_LEN.ilog2()).fold(piece_survives, |chance, _| chance.sqrt());
    ((1.0 - letter_survives) * shorter.len() as f64) as u64
}
