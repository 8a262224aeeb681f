//! A trie in memory whose nodes may have several parents.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::algorithms::simd::prefetch;

/// The longest label. A longer chain becomes several runs.
pub const MAX_RUN: usize = 256;

pub type NodeId = u32;

/// A *leaf* has no children. A *run* has one, and all of `labels` leads to it. A *branch* has
/// several, and a byte of `labels` for each, in order.
#[derive(Clone, Copy)]
pub struct Node<'g> {
    pub is_key: bool,
    pub labels: &'g [u8],
    pub children: &'g [NodeId],
}

impl Node<'_> {
    /// Nodes are a few bytes long, too few for a call to `memcmp` to pay.
    #[inline]
    pub(super) fn equals(self, other: Node) -> bool {
        self.is_key == other.is_key
            && self.labels.iter().eq(other.labels)
            && self.children.iter().eq(other.children)
    }

    #[inline]
    pub(super) fn hash(self) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write_u8(self.is_key.into());
        hasher.write(self.labels);
        self.children.iter().for_each(|&child| hasher.write_u32(child));
        hasher.finish()
    }
}

/// How many labels fit in a slot.
const INLINE: usize = 4;

/// A node, or where its parts lie in the graph's arrays. Comparing with a node that is not in the
/// cache costs a wait for each place that is read, so what fits is kept here.
struct Slot {
    /// The labels, or if there are more than [`INLINE`], where they start.
    labels: [u8; INLINE],
    /// The child of a run, or where the children of a branch start.
    children: u32,
    key_count: u32,
    label_count: u16,
    is_run: bool,
    is_key: bool,
}

#[derive(Default)]
pub struct Graph {
    pub root: NodeId,
    slots: Vec<Slot>,
    labels: Vec<u8>,
    children: Vec<NodeId>,
}

impl Graph {
    pub fn node_count(&self) -> NodeId {
        self.slots.len() as NodeId
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        let slot = &self.slots[id as usize];
        let count = usize::from(slot.label_count);
        let labels = slot
            .labels
            .get(..count)
            .unwrap_or_else(|| &self.labels[u32::from_ne_bytes(slot.labels) as usize..][..count]);
        let children = match slot.is_run {
            true => std::slice::from_ref(&slot.children),
            false => &self.children[slot.children as usize..][..count],
        };
        Node { is_key: slot.is_key, labels, children }
    }

    /// How many keys end at or below a node.
    #[inline]
    pub fn key_count(&self, id: NodeId) -> u32 {
        self.slots[id as usize].key_count
    }

    pub(super) fn push(&mut self, node: Node) -> NodeId {
        let below: u32 = node.children.iter().map(|&child| self.key_count(child)).sum();
        let mut slot = Slot {
            labels: (self.labels.len() as u32).to_ne_bytes(),
            children: self.children.len() as u32,
            key_count: below + u32::from(node.is_key),
            label_count: node.labels.len() as u16,
            is_run: node.children.len() == 1,
            is_key: node.is_key,
        };
        match node.labels.len() {
            ..=INLINE => slot.labels = inline(node.labels),
            _ => self.labels.extend_from_slice(node.labels),
        }
        match node.children {
            &[child] => slot.children = child,
            children => self.children.extend_from_slice(children),
        }
        self.slots.push(slot);
        self.node_count() - 1
    }

    /// Takes the last `len` bytes off the label of `run`, which then leads to `child`.
    pub(super) fn shorten(&mut self, run: NodeId, len: usize, child: NodeId) {
        let labels = self.node(run).labels;
        let kept = &labels[..labels.len() - len];
        let (label_count, short) =
            (kept.len() as u16, (kept.len() <= INLINE).then(|| inline(kept)));
        let slot = &mut self.slots[run as usize];
        *slot =
            Slot { labels: short.unwrap_or(slot.labels), children: child, label_count, ..*slot };
    }

    /// Starts to bring a node's slot into the cache.
    #[inline]
    pub(super) fn prefetch(&self, id: NodeId) {
        prefetch(&self.slots, id as usize);
    }
}

#[inline]
fn inline(labels: &[u8]) -> [u8; INLINE] {
    std::array::from_fn(|index| labels.get(index).copied().unwrap_or(0))
}
