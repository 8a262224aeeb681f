//! What the queries need of a trie that is read in place, one node at a time.

use crate::text::volatile::Volatile;

/// How stored data contradicts itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DamageError {
    #[error("the index is damaged: a checksum does not match")]
    Checksum,
    #[error("the index is damaged: a reference leads outside its section")]
    Reference,
    #[error("the index is damaged: a field holds an impossible value")]
    Field,
    #[error("the index is damaged: its counts do not match its contents")]
    Counts,
}

/// Where a node is stored.
pub type Address = usize;

/// The address of the node for the empty prefix.
pub const ROOT: Address = 0;

/// A trie whose equal subtrees may be shared. Following edges never leads in a circle.
pub trait Trie {
    type Node: Node;

    fn node(&self, address: Address) -> Result<Self::Node, DamageError>;

    /// Where an edge of `node` leads.
    fn child(&self, node: &Self::Node, edge: usize) -> Result<Address, DamageError>;

    /// Starts to bring a node into the cache.
    fn prefetch(&self, address: Address);

    /// How many keys there are.
    fn key_count(&self) -> u64;

    /// The total length of the keys.
    fn key_bytes(&self) -> u64;
}

/// A node and its edges. Edges are numbered as they are stored, which need not be in byte order.
pub trait Node {
    /// Whether the path to this node spells a key.
    fn is_key(&self) -> bool;

    /// Every edge, in the byte order of the labels.
    fn edges(&self) -> Edges;

    /// The bytes that an edge spells: one at least.
    fn label(&self, edge: usize) -> &Volatile;

    /// The edge whose label starts with `byte`.
    fn edge_for(&self, byte: u8) -> Option<usize>;

    /// How many keys end at or below this node, if it stores counts.
    fn key_count(&self) -> Option<u64>;

    /// How many of those sort before the keys that take `edge`, if it stores counts.
    fn keys_before(&self, edge: usize) -> Option<u64>;
}

/// The numbers of a node's edges in byte order, when all but edge 0 are stored in that order.
#[derive(Clone)]
pub struct Edges {
    places: std::ops::Range<usize>,
    place_of_first: usize,
}

impl Edges {
    pub fn new(count: usize, place_of_first: usize) -> Self {
        Self { places: 0..count, place_of_first }
    }
}

impl Iterator for Edges {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let place = self.places.next()?;
        let shifted = place + usize::from(place < self.place_of_first);
        Some(if place == self.place_of_first { 0 } else { shifted })
    }
}

/// Work that a sound trie never exceeds. A few damaged nodes could spell keys without number.
pub(super) struct Budget(pub u64);

impl Budget {
    #[inline]
    pub fn spend(&mut self, amount: usize) -> Result<(), DamageError> {
        self.0 = self.0.checked_sub(amount as u64).ok_or(DamageError::Counts)?;
        Ok(())
    }
}
