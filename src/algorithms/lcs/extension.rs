//! How many letters any two suffixes share, in bounded time and a fraction of a byte for each letter.
//!
//! Two suffixes share the least LCP value between their ranks. Ranks are kept for one suffix in 32,
//! chosen so that from any two positions, some equal number of letters leads to two chosen ones (a
//! difference cover). Those few letters are simply compared.

use crate::algorithms::sequence::{Letter, common_prefix};

/// Chosen are the first `ROOT` positions of each period, and every `ROOT`th.
const ROOT: usize = 64;
const PERIOD: usize = ROOT * ROOT;

pub struct Extensions {
    /// For each chosen suffix, its rank among those.
    ranks: Vec<u32>,
    /// A binary tree of minima, with the children of node `i` at `2i` and `2i + 1`. Its leaves are
    /// what each chosen suffix shares with the one before it.
    tree: Vec<u32>,
}

/// The place of a chosen `position` in [`Extensions::ranks`].
fn slot(position: usize) -> Option<usize> {
    let (first, offset) = (position / PERIOD * 2 * ROOT, position % PERIOD);
    match offset {
        ..ROOT => Some(first + offset),
        _ => offset.is_multiple_of(ROOT).then_some(first + ROOT + offset / ROOT),
    }
}

impl Extensions {
    /// From the start and the LCP value of each of `len` suffixes, in sorted order.
    pub fn new(len: usize, suffixes: impl Iterator<Item = (usize, usize)>) -> Self {
        let slots = len.div_ceil(PERIOD) * 2 * ROOT;
        let (mut ranks, mut tree) = (vec![0; slots], vec![0; 2 * slots]);
        let (mut rank, mut least) = (0, 0);
        for (start, shared) in suffixes {
            least = least.min(shared);
            if let Some(slot) = slot(start) {
                (ranks[slot], tree[slots + rank]) = (rank as u32, least as u32);
                (rank, least) = (rank + 1, usize::MAX);
            }
        }
        for node in (1..slots).rev() {
            tree[node] = tree[2 * node].min(tree[2 * node + 1]);
        }
        Self { ranks, tree }
    }

    /// What the suffixes of `text` at `first` and at a later `second` share.
    pub fn shared<L: Letter>(&self, text: &[L], first: usize, second: usize) -> usize {
        let offset = first.wrapping_sub(second) % ROOT;
        let lead = offset.wrapping_sub(first) % PERIOD;
        let compared = common_prefix(&text[first..], &text[second..text.len().min(second + lead)]);
        if compared < lead || second + lead == text.len() {
            return compared;
        }
        let leaf = |position| {
            self.ranks.len()
                + self.ranks[slot(position + lead).expect("the lead ends on chosen positions")]
                    as usize
        };
        let (x, y) = (leaf(first), leaf(second));
        let (mut from, mut to, mut least) = (x.min(y) + 1, x.max(y) + 1, u32::MAX);
        while from < to {
            least = least.min(self.tree[from]).min(self.tree[to - 1]);
            (from, to) = (from.div_ceil(2), to / 2);
        }
        lead + least as usize
    }
}
