//! Which edits are allowed, and what each costs.

use super::{Edit, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Insert, delete and substitute.
    Levenshtein,
    /// Insert and delete.
    Indel,
    /// Levenshtein's edits, and the swap of two neighbours that no other edit touches.
    Osa,
    /// Levenshtein's edits, and the swap of two letters that are neighbours at that moment.
    Damerau,
    /// Substitute.
    Hamming,
}

impl Metric {
    pub fn has_swaps(self) -> bool {
        matches!(self, Self::Osa | Self::Damerau)
    }
}

/// Whole numbers from 1 to [`Costs::MAX`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    pub insert: u64,
    pub delete: u64,
    pub substitute: u64,
    pub swap: u64,
}

impl Costs {
    pub const UNIT: Self = Self { insert: 1, delete: 1, substitute: 1, swap: 1 };

    /// Four costs add up within 32 bits, and those of the longest script within 63.
    pub const MAX: u64 = 1_000_000_000;
}

/// Under such costs a letter may be worth swapping many times, and the problem is NP-hard.
#[derive(Debug, thiserror::Error)]
#[error("two swaps must cost at least as much as an insertion and a deletion")]
pub struct SwapCostError;

/// A metric and its costs, less the edits that are too dear ever to be needed.
#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub(super) metric: Metric,
    pub(super) costs: Costs,
}

impl Model {
    pub const LEVENSHTEIN: Self = Self { metric: Metric::Levenshtein, costs: Costs::UNIT };
    pub const OSA: Self = Self { metric: Metric::Osa, costs: Costs::UNIT };

    /// The model under which the cheapest script keeps a longest common subsequence.
    pub const INDEL: Self =
        Self { metric: Metric::Indel, costs: Costs { substitute: 2, ..Costs::UNIT } };

    pub fn new(mut metric: Metric, mut costs: Costs) -> Result<Self, SwapCostError> {
        let detour = costs.insert + costs.delete;
        if metric == Metric::Damerau && 2 * costs.swap < detour {
            return Err(SwapCostError);
        }
        if metric.has_swaps() && costs.swap >= detour.min(2 * costs.substitute) {
            metric = Metric::Levenshtein;
        }
        if metric == Metric::Indel || (metric != Metric::Hamming && costs.substitute >= detour) {
            costs.substitute = detour;
            metric = if metric.has_swaps() { metric } else { Metric::Indel };
        }
        Ok(Self { metric, costs })
    }

    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The cost of a deletion and an insertion: of leaving a diagonal of the table and coming back.
    pub(super) fn detour(&self) -> u64 {
        self.costs.insert + self.costs.delete
    }

    /// Whether a substitution is cheaper than the detour around it.
    pub fn substitutes(&self) -> bool {
        self.metric == Metric::Hamming || self.costs.substitute < self.detour()
    }

    /// Whether the costs are, in effect, those that the bit-parallel forms assume.
    pub(super) fn is_uniform(&self) -> bool {
        let is_half_a_detour = |cost| 2 * cost == self.detour();
        match self.metric {
            Metric::Indel => true,
            Metric::Hamming => false,
            Metric::Levenshtein => is_half_a_detour(self.costs.substitute),
            Metric::Osa | Metric::Damerau => {
                is_half_a_detour(self.costs.substitute) && is_half_a_detour(self.costs.swap)
            }
        }
    }

    /// The cost of deleting so many letters and inserting so many.
    pub(super) fn indels(&self, deleted: usize, inserted: usize) -> u64 {
        deleted as u64 * self.costs.delete + inserted as u64 * self.costs.insert
    }

    /// The least distance that two lengths allow. What a distance has above it is its *excess*.
    pub(super) fn least(&self, len_a: usize, len_b: usize) -> u64 {
        self.indels(len_a.saturating_sub(len_b), len_b.saturating_sub(len_a))
    }

    /// The greatest distance that two lengths allow.
    pub fn greatest(&self, len_a: usize, len_b: usize) -> u64 {
        self.least(len_a, len_b) + len_a.min(len_b) as u64 * self.costs.substitute
    }

    /// The cost of the cheapest edit.
    pub(super) fn cheapest(&self) -> u64 {
        self.costs.insert.min(self.costs.delete).min(self.cheapest_on_diagonal())
    }

    fn cheapest_on_diagonal(&self) -> u64 {
        let Costs { substitute, swap, .. } = self.costs;
        if self.metric.has_swaps() { substitute.min(swap) } else { substitute }
    }

    /// The least excess that two edits can bring.
    fn two_edits(&self) -> u64 {
        self.detour().min(2 * self.cheapest_on_diagonal())
    }

    /// The least distance between inputs that are `edits` apart at unit costs. If the model
    /// [`is_uniform`](Self::is_uniform), it is their distance.
    #[inline]
    pub(super) fn at_least(&self, edits: u64, len_a: usize, len_b: usize) -> u64 {
        self.least(len_a, len_b) + (edits - len_a.abs_diff(len_b) as u64) * self.two_edits() / 2
    }

    /// The most edits at unit costs between inputs that are within `limit`.
    #[inline]
    pub(super) fn most_edits(&self, limit: u64, len_a: usize, len_b: usize) -> u64 {
        let excess = limit.saturating_sub(self.least(len_a, len_b)).min(u64::MAX / 4);
        len_a.abs_diff(len_b) as u64 + 2 * excess / self.two_edits()
    }

    /// The cost of an edit that replaces `len_a` letters by `len_b`.
    pub(super) fn cost_of(&self, len_a: usize, len_b: usize) -> u64 {
        match (len_a, len_b) {
            (0, _) | (_, 0) => self.indels(len_a, len_b),
            (1, 1) => self.costs.substitute,
            _ => self.costs.swap + self.indels(len_a - 2, len_b - 2),
        }
    }

    /// The cost of one edit. For a swap, that leaves out the edits between its letters.
    pub fn cost_of_kind(&self, kind: Kind) -> u64 {
        match kind {
            Kind::Insert => self.costs.insert,
            Kind::Delete => self.costs.delete,
            Kind::Substitute => self.costs.substitute,
            Kind::Swap => self.costs.swap,
        }
    }

    pub fn total(&self, script: &[Edit]) -> u64 {
        script.iter().map(|edit| self.cost_of(edit.in_a().len(), edit.in_b().len())).sum()
    }
}
