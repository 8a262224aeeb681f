//! Jaro's matching, as it is defined.

use super::{Counts, Jaro, window, winkler_prefix};

/// Which letters of two sequences match.
pub struct Matching {
    /// For each letter of A, the place of its match in B.
    pub partners: Vec<Option<usize>>,
    pub counts: Counts,
}

impl Matching {
    /// Each letter of A in turn takes the first equal letter of B that is near enough and not taken.
    pub fn new<L: Eq>(a: &[L], b: &[L]) -> Self {
        let window = window(a.len(), b.len());
        let mut is_taken = vec![false; b.len()];
        let mut partners = Vec::new();
        for (i, letter) in a.iter().enumerate() {
            let mut near = i.saturating_sub(window)..b.len().min(i + window + 1);
            let partner = near.find(|&j| !is_taken[j] && b[j] == *letter);
            partner.inspect(|&j| is_taken[j] = true);
            partners.push(partner);
        }
        let matched_a = (0..a.len()).filter(|&i| partners[i].is_some());
        let matched_b = (0..b.len()).filter(|&j| is_taken[j]);
        let counts = Counts {
            lens: [a.len(), b.len()],
            matches: matched_a.clone().count(),
            out_of_order: matched_a.zip(matched_b).filter(|&(i, j)| a[i] != b[j]).count(),
            prefix: winkler_prefix(a, b),
        };
        Self { partners, counts }
    }

    pub fn similarity(&self, measure: Jaro) -> f64 {
        measure.of(self.counts)
    }
}
