//! Shares the common endings of long labels.
//!
//! `a/index.html` and `bcd/index.html` are not equal subtrees, so each label is stored whole. Runs
//! that lead to one node are sorted by their labels read backwards, which brings common endings
//! together, and an ending becomes a run of its own wherever that saves bytes.

use super::graph::{Graph, Node, NodeId};

/// About how many bytes it costs a run to lead to a shared ending.
const LINK_COST: usize = 3;
/// The shortest ending that can be worth that.
const MIN_ENDING: usize = LINK_COST + 1;

/// A run, behind as much of its sort order as fits here.
#[derive(Clone, Copy)]
struct Run {
    child: NodeId,
    last_bytes: u32,
    id: NodeId,
}

/// An ending that has its own node, or the empty one and the node to which the runs lead.
#[derive(Clone, Copy)]
struct Ending {
    len: usize,
    node: NodeId,
}

/// Afterwards, a run may be numbered before its child.
pub fn share(graph: &mut Graph) {
    let as_run = |id| {
        let node = graph.node(id);
        let &[child] = node.children else { return None };
        Some(Run {
            child,
            last_bytes: u32::from_le_bytes(*node.labels.last_chunk::<MIN_ENDING>()?),
            id,
        })
    };
    let mut runs: Vec<Run> = (0..graph.node_count()).filter_map(as_run).collect();
    let order = |run: &Run| (run.child, run.last_bytes);
    runs.sort_unstable_by_key(order);
    let mut groups =
        runs.chunk_by_mut(|a, b| order(a) == order(b)).filter(|alike| alike.len() > 1).peekable();
    while let Some(alike) = groups.next() {
        groups
            .peek()
            .into_iter()
            .for_each(|next| next.iter().for_each(|run| graph.prefetch(run.id)));
        let key = |run: &Run| (graph.node(run.id).is_key, run.id);
        alike.sort_unstable_by(|a, b| {
            backwards(graph, a).cmp(backwards(graph, b)).then_with(|| key(a).cmp(&key(b)))
        });
        share_among(graph, alike, Ending { len: 0, node: alike[0].child });
    }
}

/// Shares the endings of sorted `runs`, all of which are longer than `ending` and end in it.
fn share_among(graph: &mut Graph, runs: &[Run], mut ending: Ending) {
    let (first, last) = (&runs[0], &runs[runs.len() - 1]);
    let common =
        backwards(graph, first).zip(backwards(graph, last)).take_while(|(a, b)| a == b).count();
    let (whole, longer) =
        runs.split_at(runs.iter().take_while(|run| label_len(graph, run) == common).count());
    whole.iter().for_each(|run| graph.shorten(run.id, ending.len, ending.node));

    // A run that is all ending can serve as its node, unless it starts at a key.
    let ready = whole.iter().find(|run| !graph.node(run.id).is_key);
    let copies_saved = (longer.len() + usize::from(ready.is_some())).saturating_sub(1);
    if copies_saved * (common - ending.len) > longer.len() * LINK_COST {
        let node = ready.map(|run| run.id).unwrap_or_else(|| {
            let labels = graph.node(last.id).labels;
            let labels = labels[labels.len() - common..labels.len() - ending.len].to_vec();
            graph.push(Node { is_key: false, labels: &labels, children: &[ending.node] })
        });
        ending = Ending { len: common, node };
    }

    let mut rest = longer;
    while let Some(first) = rest.first() {
        let next_byte = |run: &Run| backwards(graph, run).nth(common);
        let (alike, others) =
            rest.split_at(rest.partition_point(|run| next_byte(run) == next_byte(first)));
        share_among(graph, alike, ending);
        rest = others;
    }
}

fn backwards<'g>(graph: &'g Graph, run: &Run) -> impl Iterator<Item = u8> + use<'g> {
    graph.node(run.id).labels.iter().rev().copied()
}

fn label_len(graph: &Graph, run: &Run) -> usize {
    graph.node(run.id).labels.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::trie::minimize::Builder;

    #[test]
    fn a_long_ending_is_stored_once() {
        let mut builder = Builder::default();
        for key in ["about/index.html", "blog/index.html", "contact/index.html", "docs.html"] {
            builder.push(key.as_bytes());
        }
        let mut graph = builder.finish();
        share(&mut graph);
        let labels: Vec<_> = (0..graph.node_count()).map(|id| graph.node(id).labels).collect();
        let expected = ["", "bout", "log", "ontact", "ocs", "abcd", ".html", "/index"];
        assert_eq!(labels, expected.map(str::as_bytes));
    }
}
