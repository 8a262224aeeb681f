//! Builds the compressed trie of sorted keys with equal subtrees shared, in one pass.
//!
//! Once a key has parted from the key before it, nothing more can be added below the parting on the
//! older key's side. Those nodes are finished from the bottom up, and each is replaced by an equal
//! older node if there is one (Daciuk, Mihov, Watson and Watson). Since children are settled first,
//! two subtrees are equal exactly when their top nodes are.

use hashbrown::HashTable;

use super::graph::{Graph, MAX_RUN, Node, NodeId};
use crate::algorithms::sequence::common_prefix;

/// The node at the end of every path, which is therefore the first to be finished.
const LEAF: NodeId = 0;

/// Spares the first doublings of the table, and still costs a small index next to nothing.
const FIRST_CAPACITY: usize = 1 << 12;

/// The first number that `node` could have.
#[inline]
fn after_children(node: Node) -> NodeId {
    node.children.iter().max().map_or(LEAF, |youngest| youngest + 1)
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
        let first_possible = after_children(node);
        if first_possible == self.graph.node_count() {
            return self.graph.push(node);
        }
        if self.graph.node(first_possible).equals(node) {
            return first_possible;
        }
        let hash = node.hash();
        if let Some(&id) = self.by_hash.find(hash, |&id| self.graph.node(id).equals(node)) {
            return id;
        }
        if self.by_hash.len() == self.by_hash.capacity() {
            self.grow();
        }
        let id = self.graph.push(node);
        self.by_hash.insert_unique(hash, id, |&id| self.graph.node(id).hash());
        id
    }

    /// Makes a larger table. Left to itself, it would visit the nodes at random, and keep both.
    #[cold]
    fn grow(&mut self) {
        let capacity = 2 * std::mem::take(&mut self.by_hash).capacity();
        self.by_hash = HashTable::with_capacity(capacity.max(FIRST_CAPACITY));
        let graph = &self.graph;
        for id in (0..graph.node_count()).filter(|&id| after_children(graph.node(id)) != id) {
            self.by_hash.insert_unique(graph.node(id).hash(), id, |&id| graph.node(id).hash());
        }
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
        let shared = common_prefix(&self.latest, key);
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

    /// The graph, in which each node is numbered after its children.
    pub fn finish(mut self) -> Graph {
        if self.path.is_empty() {
            self.open(0, false);
        }
        let (node, depth) = self.finish_from(0);
        self.register.graph.root = self.register.chain(false, &self.latest[..depth], node);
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

    #[test]
    fn nodes_are_found_again_after_the_table_has_grown() {
        let keys_after =
            |first: char| (0..3 * FIRST_CAPACITY).map(move |n| format!("{first}{n:05}-{}", n * n));
        let node_count =
            |keys: Vec<String>| graph_of(keys.iter().map(String::as_bytes)).node_count();
        let once = node_count(keys_after('a').collect());
        // The run at the root becomes a branch, which leads to the same nodes twice.
        assert_eq!(node_count(keys_after('a').chain(keys_after('b')).collect()), once);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn no_two_nodes_are_equal(keys in btree_set(vec(0u8..3, 0..7), 0..60)) {
            let graph = graph_of(keys.iter().map(Vec::as_slice));
            let nodes: HashSet<_> = (0..graph.node_count()).map(|id| graph.node(id)).map(|node| (node.is_key, node.labels, node.children)).collect();
            prop_assert_eq!(nodes.len(), graph.node_count() as usize);
            prop_assert_eq!(graph.key_count(graph.root) as usize, keys.len());
        }
    }
}
