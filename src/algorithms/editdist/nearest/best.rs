//! The nearest entries so far.

use std::collections::BinaryHeap;

/// Nearer is less, and of equally near entries the earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Neighbour {
    /// The distance, or the bits of the similarity turned over.
    pub remoteness: u64,
    /// Its place in the list.
    pub entry: usize,
    /// Zero under Jaro's measures, which have none.
    pub distance: u64,
}

impl Neighbour {
    pub fn by_distance(entry: usize, distance: u64) -> Self {
        Self { remoteness: distance, entry, distance }
    }

    pub fn by_similarity(entry: usize, similarity: f64, distance: u64) -> Self {
        // The bits of numbers that are not negative sort as the numbers do.
        Self { remoteness: !similarity.to_bits(), entry, distance }
    }

    /// What was given to [`Neighbour::by_similarity`].
    pub fn similarity(self) -> f64 {
        f64::from_bits(!self.remoteness)
    }
}

pub struct Best {
    /// How many are wanted, or `None` if any one will do.
    count: Option<usize>,
    found: BinaryHeap<Neighbour>,
}

impl Best {
    pub fn new(count: Option<usize>) -> Self {
        Self { count, found: BinaryHeap::new() }
    }

    #[inline]
    pub fn takes_any(&self) -> bool {
        self.count.is_none()
    }

    /// Whether there is no need to look further.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.takes_any() && !self.found.is_empty()
    }

    #[inline]
    pub fn wants(&self, neighbour: Neighbour) -> bool {
        !self.is_settled() && self.worst().is_none_or(|worst| neighbour < worst)
    }

    /// Takes in `neighbour`, and returns the entry that another must now beat, if there is one.
    pub fn push(&mut self, neighbour: Neighbour) -> Option<Neighbour> {
        self.found.push(neighbour);
        if self.found.len() > self.count.unwrap_or(1) {
            self.found.pop();
        }
        self.worst()
    }

    #[inline]
    fn worst(&self) -> Option<Neighbour> {
        self.found.peek().copied().filter(|_| self.found.len() == self.count.unwrap_or(1))
    }

    pub fn entries(&self) -> impl Iterator<Item = usize> {
        self.found.iter().map(|neighbour| neighbour.entry)
    }

    pub fn into_sorted(self) -> Vec<Neighbour> {
        self.found.into_sorted_vec()
    }
}
