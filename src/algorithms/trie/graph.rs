//! A trie in memory whose nodes may have several parents.

use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::FxHasher;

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

/// Where a node's parts lie in the graph's arrays.
struct Slot {
    labels_start: u32,
    children_start: u32,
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

    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        let slot = &self.slots[id as usize];
        let label_count = usize::from(slot.label_count);
        let child_count = if slot.is_run { 1 } else { label_count };
        Node {
            is_key: slot.is_key,
            labels: &self.labels[slot.labels_start as usize..][..label_count],
            children: &self.children[slot.children_start as usize..][..child_count],
        }
    }

    /// How many keys end at or below a node.
    #[inline]
    pub fn key_count(&self, id: NodeId) -> u32 {
        self.slots[id as usize].key_count
    }

    pub(super) fn push(&mut self, node: Node) -> NodeId {
        let below: u32 = node.children.iter().map(|&child| self.key_count(child)).sum();
        self.slots.push(Slot {
            labels_start: self.labels.len() as u32,
            children_start: self.children.len() as u32,
            key_count: below + u32::from(node.is_key),
            label_count: node.labels.len() as u16,
            is_run: node.children.len() == 1,
            is_key: node.is_key,
        });
        self.labels.extend_from_slice(node.labels);
        self.children.extend_from_slice(node.children);
        self.node_count() - 1
    }

    /// Takes the last `len` bytes off the label of `run`, which then leads to `child`.
    pub(super) fn shorten(&mut self, run: NodeId, len: usize, child: NodeId) {
        let slot = &mut self.slots[run as usize];
        slot.label_count -= len as u16;
        self.children[slot.children_start as usize] = child;
    }

    /// Adds a run that spells the part `bytes` of the label of `run`, and leads to `child`.
    pub(super) fn push_part(&mut self, run: NodeId, bytes: Range<usize>, child: NodeId) -> NodeId {
        self.slots.push(Slot {
            labels_start: self.slots[run as usize].labels_start + bytes.start as u32,
            children_start: self.children.len() as u32,
            key_count: self.key_count(child),
            label_count: bytes.len() as u16,
            is_run: true,
            is_key: false,
        });
        self.children.push(child);
        self.node_count() - 1
    }
}
