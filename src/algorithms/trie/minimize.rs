//! Builds the compressed trie of sorted keys with equal subtrees shared, in one pass.
//!
//! Once a key has parted from the key before it, nothing more can be added below the parting on the
//! older key's side. Those nodes are finished from the bottom up, and each is replaced by an equal
//! older node if there is one (Daciuk, Mihov, Watson and Watson). Since children are settled first,
//! two subtrees are equal exactly when their top nodes are.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::shared_prefix;

/// The longest label. A longer chain becomes several runs.
pub const MAX_RUN: usize = 256;

pub type NodeId = u32;

/// The node at the end of every path, which is therefore the first to be finished.
const LEAF: NodeId = 0;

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
    fn equals(self, other: Node) -> bool {
        self.is_key == other.is_key
            && self.labels.iter().eq(other.labels)
            && self.children.iter().eq(other.children)
    }

    #[inline]
    fn hash(self) -> u64 {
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

/// Distinct nodes, each numbered after its children. The last is the root.
#[derive(Default)]
pub struct Graph {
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

    fn push(&mut self, node: Node) -> NodeId {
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
}

/// A graph that finds its nodes again by their contents.
#[derive(Default)]
struct Register {
    graph: Graph,
    by_hash: HashTable<NodeId>,
}

impl Register {
    /// The number of the node equal to `node`, which is added if it is new.
    fn intern(&mut self, node: Node) -> NodeId {
        // Many nodes are made right after their youngest child, and are found there without a hash.
        let after_children = node.children.iter().max().map_or(LEAF, |youngest| youngest + 1);
        if after_children == self.graph.node_count() {
            return self.graph.push(node);
        }
        if self.graph.node(after_children).equals(node) {
            return after_children;
        }
        let hash = node.hash();
        if let Some(&id) = self.by_hash.find(hash, |&id| self.graph.node(id).equals(node)) {
            return id;
        }
        let id = self.graph.push(node);
        self.by_hash.insert_unique(hash, id, |&id| self.graph.node(id).hash());
        id
    }

    /// A node from which `label` leads to `child`. Cut from the end, long labels share their ends.
    #[inline]
    fn chain(&mut self, is_key: bool, label: &[u8], child: NodeId) -> NodeId {
        let mut left = label.len();
        label.rchunks(MAX_RUN).fold(child, |child, labels| {
            left -= labels.len();
            self.intern(Node { is_key: is_key && left == 0, labels, children: &[child] })
        })
    }
}

/// A node on the path of the latest key, which may yet gain edges.
struct Open {
    depth: usize,
    is_key: bool,
    /// Where its finished edges start in the builder's stacks.
    first_edge: usize,
}

/// Takes keys in byte order, each once, and at most [`super::sort::MAX_TEXT`] bytes of them.
#[derive(Default)]
pub struct Builder {
    register: Register,
    latest: Vec<u8>,
    path: Vec<Open>,
    labels: Vec<u8>,
    children: Vec<NodeId>,
}

impl Builder {
    pub fn push(&mut self, key: &[u8]) {
        debug_assert!(self.path.is_empty() || key > &self.latest[..]);
        let shared = shared_prefix(&self.latest, key);
        if shared < self.latest.len() {
            let (node, depth) = self.finish_from(shared + 1);
            if self.path.last().is_none_or(|open| open.depth < shared) {
                self.open(shared, false);
            }
            self.add_edge(shared, depth, node);
        }
        self.open(key.len(), true);
        self.latest.truncate(shared);
        self.latest.extend_from_slice(&key[shared..]);
    }

    pub fn finish(mut self) -> Graph {
        if self.path.is_empty() {
            self.open(0, false);
        }
        let (node, depth) = self.finish_from(0);
        self.register.chain(false, &self.latest[..depth], node);
        self.register.graph
    }

    fn open(&mut self, depth: usize, is_key: bool) {
        self.path.push(Open { depth, is_key, first_edge: self.labels.len() });
    }

    /// Finishes the open nodes at `least_depth` and below. Returns the topmost, and its depth.
    fn finish_from(&mut self, least_depth: usize) -> (NodeId, usize) {
        let end = self.path.pop().expect("the latest key's end is open");
        if self.register.graph.node_count() == LEAF {
            self.register.intern(Node { is_key: end.is_key, labels: &[], children: &[] });
        }
        let mut node = LEAF;
        let mut depth = end.depth;
        while let Some(parent) = self.path.pop_if(|open| open.depth >= least_depth) {
            let Open { is_key, first_edge, .. } = parent;
            if first_edge == self.labels.len() {
                node = self.register.chain(is_key, &self.latest[parent.depth..depth], node);
            } else {
                self.add_edge(parent.depth, depth, node);
                let (labels, children) = (&self.labels[first_edge..], &self.children[first_edge..]);
                node = self.register.intern(Node { is_key, labels, children });
                self.labels.truncate(first_edge);
                self.children.truncate(first_edge);
            }
            depth = parent.depth;
        }
        (node, depth)
    }

    /// Gives the open branch at depth `from` an edge along the latest key to `node`, at depth `to`.
    #[inline]
    fn add_edge(&mut self, from: usize, to: usize, node: NodeId) {
        self.labels.push(self.latest[from]);
        self.children.push(self.register.chain(false, &self.latest[from + 1..to], node));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    fn graph_of<'k>(keys: impl IntoIterator<Item = &'k [u8]>) -> Graph {
        let mut builder = Builder::default();
        keys.into_iter().for_each(|key| builder.push(key));
        builder.finish()
    }

    #[test]
    fn equal_endings_are_stored_once() {
        let graph = graph_of(["talk", "talks", "walk", "walks"].map(str::as_bytes));
        let labels: Vec<_> = (0..graph.node_count()).map(|id| graph.node(id).labels).collect();
        assert_eq!(labels, ["", "s", "alk", "tw"].map(str::as_bytes));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn no_two_nodes_are_equal(keys in btree_set(vec(0u8..3, 0..7), 0..60)) {
            let graph = graph_of(keys.iter().map(Vec::as_slice));
            let nodes: HashSet<_> = (0..graph.node_count()).map(|id| graph.node(id)).map(|node| (node.is_key, node.labels, node.children)).collect();
            prop_assert_eq!(nodes.len(), graph.node_count() as usize);
            prop_assert_eq!(graph.key_count(graph.node_count() - 1) as usize, keys.len());
        }
    }
}
