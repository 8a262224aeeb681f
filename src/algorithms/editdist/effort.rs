//! Telling in moments that a distance would take hours.

use super::{Cell, Meter, Metric, band};
use crate::algorithms::sequence::{Letter, fingerprint, without_common_ends};

/// The most steps that inputs may be seen to need. A step takes a few nanoseconds.
const MAX_STEPS: u64 = 20_000_000_000;

/// The length of the pieces that are looked for, and how many of them are.
const PIECE_LEN: usize = 16;
const SAMPLES: usize = 4096;

#[derive(Debug, thiserror::Error)]
#[error(
    "the inputs are about {edits} edits apart or more, which at their length is past the limit on work"
)]
pub struct TooMuchWork {
    edits: u64,
}

impl Meter<'_> {
    /// Fails if the inputs are plainly both long and far apart.
    pub fn check_effort<L: Letter>(&self, a: &[L], b: &[L]) -> Result<(), TooMuchWork> {
        let steps = |a: &[L], b: &[L], edits: u64| {
            let by_diagonals = edits * (edits + a.len().abs_diff(b.len()) as u64);
            by_diagonals.min(band::steps(
                self.model,
                Cell::end_of(a, b),
                edits * self.model.detour() / 2,
            ))
        };
        let most_edits = a.len().min(b.len()) / PIECE_LEN;
        if self.model.metric == Metric::Hamming || steps(a, b, most_edits as u64) <= MAX_STEPS {
            return Ok(());
        }
        let (_, a, b) = without_common_ends(a, b);
        let edits = if a.len() <= b.len() { lost_pieces(a, b) } else { lost_pieces(b, a) };
        match steps(a, b, edits) {
            ..=MAX_STEPS => Ok(()),
            _ => Err(TooMuchWork { edits: edits.max(a.len().abs_diff(b.len()) as u64) }),
        }
    }
}

/// About how many of the pieces that `shorter` cuts into are nowhere near their place in `longer`.
/// Each of those holds an edit.
fn lost_pieces<L: Letter>(shorter: &[L], longer: &[L]) -> u64 {
    const FILTER_BITS: u32 = 18;
    let pieces = shorter.as_chunks::<PIECE_LEN>().0;
    let stride = pieces.len().div_ceil(SAMPLES).max(1);
    let mut lost: rustc_hash::FxHashSet<&[L; PIECE_LEN]> = pieces.iter().step_by(stride).collect();
    let slot = |piece: &[L; PIECE_LEN]| (fingerprint(piece) >> (64 - FILTER_BITS)) as usize;
    let mut may_be_sampled = vec![false; 1 << FILTER_BITS];
    lost.iter().for_each(|piece| may_be_sampled[slot(piece)] = true);
    for piece in longer.array_windows().filter(|piece| may_be_sampled[slot(piece)]) {
        lost.remove(piece);
    }
    (lost.len() * stride) as u64
}
