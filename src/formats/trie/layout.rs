//! Lays a graph out as bytes, with links as short as they can be.
//!
//! Nodes are written from the end of the section towards its start, children first, so the
//! distance to each child is known. Most children are then next door or close by. The ones that
//! are not are common endings, which have many parents; a table gives those short numbers.

use std::cmp::Reverse;

use super::node::{Draft, Link, PADDING};
use super::numbers;
use crate::algorithms::trie::graph::{Graph, NodeId};

/// With fewer edges leading to it, a node does not earn its slot in the table.
const MIN_PARENTS: u32 = 3;

/// The section of nodes, and the table of shared ones. A branch with at least `counted_from` keys
/// stores counts.
pub fn lay_out(graph: &Graph, counted_from: u32) -> (Vec<u8>, Vec<u8>) {
    let (shared, slots) = shared_nodes(graph);
    let from_end = vec![0; graph.node_count() as usize];
    let mut layout = Layout { graph, counted_from, slots, reversed: vec![0; PADDING], from_end };
    let mut draft = Draft::default();
    for id in 0..=graph.root {
        layout.write(id, &mut draft);
    }
    let Layout { mut reversed, from_end, .. } = layout;
    reversed.reverse();
    let len = reversed.len() as u64;
    let addresses: Vec<u64> = shared.iter().map(|&id| len - from_end[id as usize]).collect();
    (reversed, numbers::pack(&addresses, len))
}

/// The nodes that get a slot, those with the most parents first, and each node's slot.
fn shared_nodes(graph: &Graph) -> (Vec<NodeId>, Vec<u32>) {
    let ids = 0..graph.node_count();
    let mut parents = vec![0u32; ids.len()];
    for &child in ids.clone().flat_map(|id| graph.node(id).children) {
        parents[child as usize] += 1;
    }
    let mut shared: Vec<NodeId> = ids.filter(|&id| parents[id as usize] >= MIN_PARENTS).collect();
    shared.sort_by_key(|&id| Reverse(parents[id as usize]));
    let mut slots = parents;
    slots.fill(NO_SLOT);
    (0..).zip(&shared).for_each(|(slot, &id)| slots[id as usize] = slot);
    (shared, slots)
}

const NO_SLOT: u32 = u32::MAX;

struct Layout<'g> {
    graph: &'g Graph,
    counted_from: u32,
    slots: Vec<u32>,
    /// The section so far, last byte first.
    reversed: Vec<u8>,
    /// How far each node's start is from the end of the section, or zero until it is written.
    from_end: Vec<u64>,
}

impl Layout<'_> {
    fn write(&mut self, id: NodeId, draft: &mut Draft) {
        if self.from_end[id as usize] > 0 {
            return;
        }
        // Only a shared ending is numbered after its parent.
        if let &[child] = self.graph.node(id).children {
            self.write(child, draft);
        }
        self.draft(id, draft);
        let start = self.reversed.len();
        draft.write(&mut self.reversed);
        self.reversed[start..].reverse();
        self.from_end[id as usize] = self.reversed.len() as u64;
    }

    fn draft(&self, id: NodeId, draft: &mut Draft) {
        let node = self.graph.node(id);
        draft.is_key = node.is_key;
        node.labels.clone_into(&mut draft.labels);
        draft.links.clear();
        draft.links.extend(node.children.iter().map(|&child| self.link_to(child)));
        draft.counts.clear();
        if node.children.len() > 1 && self.graph.key_count(id) >= self.counted_from {
            let mut total = u32::from(node.is_key);
            draft.counts.push(total);
            draft.counts.extend(node.children.iter().map(|&child| {
                total += self.graph.key_count(child);
                total
            }));
        }
        // Only edge 0 can do without a link, so an edge to the next node moves to the front.
        if let Some(edge) = draft.links.iter().position(|link| matches!(link, Link::Ahead(0))) {
            draft.labels[..=edge].rotate_right(1);
            draft.links[..=edge].rotate_right(1);
            if let Some(counts) = draft.counts.get_mut(..=edge) {
                counts.rotate_right(1);
            }
        }
    }

    fn link_to(&self, child: NodeId) -> Link {
        let distance = self.reversed.len() as u64 - self.from_end[child as usize];
        match self.slots[child as usize] {
            slot if slot != NO_SLOT && u64::from(slot) < distance => Link::Shared(slot.into()),
            _ => Link::Ahead(distance),
        }
    }
}
