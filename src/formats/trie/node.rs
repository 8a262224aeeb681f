//! One node of the trie as bytes: a head, the labels, a link for each edge, and perhaps counts.
//!
//! The links of a node have one width, so any edge is reached without reading the others.

use crate::algorithms::trie::graph::MAX_RUN;
use crate::algorithms::trie::stored::{self, Address, DamageError, Edges};
use crate::algorithms::trie::{first_marked, marks};
use crate::text::volatile::Volatile;

/// In the head: the path to the node spells a key.
const IS_KEY: u8 = 0x80;
/// In the head: edge 0 has no link, and leads to the node that is stored next.
const FALLS_THROUGH: u8 = 0x40;
/// Two bits of the head choose the length of each link.
const LINK_WIDTHS: [usize; 4] = [1, 2, 3, 5];

/// The head's low four bits give the shape. Below this, it is the length of a run; 0 is a leaf.
const LONG_RUN: u8 = 7;
/// From here up to the next, a branch with two edges, three, and so on.
const BRANCH: u8 = 8;
/// In this shape, `LONG_RUN` and the next, a byte after the head is the number of labels less one.
const WIDE_BRANCH: u8 = 14;
/// A further byte is the length of each count.
const COUNTED_BRANCH: u8 = 15;
const MAX_COUNT_WIDTH: usize = 4;

/// Bytes after the last node, so that labels and links are read a whole vector or word at a time.
pub const PADDING: usize = 32;
/// The most that reading one node can touch.
pub const REACH: usize = 3 + MAX_RUN * (1 + 5 + MAX_COUNT_WIDTH) + MAX_COUNT_WIDTH + PADDING;

/// How an edge names the node that it leads to.
#[derive(Clone, Copy)]
pub enum Link {
    /// That node starts so many bytes after the end of this one.
    Ahead(u64),
    /// Its address is in this slot of the table of much-shared nodes.
    Shared(u64),
}

impl Link {
    pub fn code(self) -> u64 {
        match self {
            Self::Ahead(distance) => distance << 1,
            Self::Shared(slot) => slot << 1 | 1,
        }
    }
}

/// A node to be written.
#[derive(Default)]
pub struct Draft {
    pub is_key: bool,
    pub labels: Vec<u8>,
    pub links: Vec<Link>,
    /// None, or [`stored::Node::keys_before`] for each edge and then [`stored::Node::key_count`].
    pub counts: Vec<u32>,
}

impl Draft {
    pub fn write(&self, out: &mut Vec<u8>) {
        let falls_through = matches!(self.links.first(), Some(Link::Ahead(0)));
        let codes = self.links[usize::from(falls_through)..].iter().map(|link| link.code());
        let needed = byte_width(codes.clone().max().unwrap_or(0));
        let width_choice = LINK_WIDTHS.partition_point(|&width| width < needed);
        let label_count = self.labels.len();
        let shape = match self.links.len() {
            0 | 1 => label_count.min(LONG_RUN.into()) as u8,
            _ if !self.counts.is_empty() => COUNTED_BRANCH,
            _ => (usize::from(BRANCH) + label_count - 2).min(WIDE_BRANCH.into()) as u8,
        };
        let flags = u8::from(self.is_key) * IS_KEY + u8::from(falls_through) * FALLS_THROUGH;
        out.push(flags | (width_choice as u8) << 4 | shape);
        if shape == LONG_RUN || shape >= WIDE_BRANCH {
            out.push((label_count - 1) as u8);
        }
        let count_width = self.counts.last().map(|&total| byte_width(total.into()));
        out.extend(count_width.map(|width| width as u8));
        out.extend_from_slice(&self.labels);
        codes.for_each(|code| {
            out.extend_from_slice(&code.to_le_bytes()[..LINK_WIDTHS[width_choice]])
        });
        for count in &self.counts {
            out.extend_from_slice(&count.to_le_bytes()[..count_width.unwrap_or(0)]);
        }
    }
}

fn byte_width(number: u64) -> usize {
    number.max(1).ilog2() as usize / 8 + 1
}

/// A node read in place.
pub struct Node<'f> {
    /// From the first label on, to at least [`PADDING`] past the node's end.
    bytes: &'f Volatile,
    head: u8,
    /// Zero if there are no counts.
    count_width: u8,
    label_count: u16,
    edge_count: u16,
    counts_start: u16,
    /// The address just after the node.
    pub end: Address,
}

impl<'f> Node<'f> {
    /// Reads the node at `address`, where the section goes on with `bytes`.
    #[inline(always)]
    pub fn parse(bytes: &'f Volatile, address: Address) -> Result<Self, DamageError> {
        let [head, extra, count_width] = bytes.first_chunk().ok_or(DamageError::Reference)?;
        let shape = head & 15;
        let short_count = if shape < BRANCH { shape } else { shape - (BRANCH - 2) };
        let (head_len, label_count, count_width) = match shape {
            COUNTED_BRANCH if !(1..=MAX_COUNT_WIDTH).contains(&count_width.into()) => {
                return Err(DamageError::Field);
            }
            COUNTED_BRANCH => (3, usize::from(extra) + 1, count_width),
            LONG_RUN | WIDE_BRANCH => (2, usize::from(extra) + 1, 0),
            _ => (1, usize::from(short_count), 0),
        };
        let edge_count = if shape < BRANCH { label_count.min(1) } else { label_count };
        let link_count = edge_count.saturating_sub(usize::from(head & FALLS_THROUGH != 0));
        let counts_start = label_count + link_count * link_width(head);
        let len = head_len + counts_start + (edge_count + 1) * usize::from(count_width);
        if len + PADDING > bytes.len() {
            return Err(DamageError::Reference);
        }
        Ok(Self {
            bytes: &bytes[head_len..],
            head,
            count_width,
            label_count: label_count as u16,
            edge_count: edge_count as u16,
            counts_start: counts_start as u16,
            end: address + len,
        })
    }

    #[inline(always)]
    pub fn link(&self, edge: usize) -> Link {
        let width = link_width(self.head);
        let (place, falls_through) =
            edge.overflowing_sub(usize::from(self.head & FALLS_THROUGH != 0));
        // An edge without a link reads none of its bytes, which spares a hard-to-predict jump.
        let (place, len) = std::hint::select_unpredictable(falls_through, (0, 0), (place, width));
        let code = self.number(usize::from(self.label_count) + place * width, len);
        if code & 1 == 0 { Link::Ahead(code >> 1) } else { Link::Shared(code >> 1) }
    }

    #[inline(always)]
    fn word(&self, offset: usize) -> u64 {
        u64::from_le_bytes(self.bytes[offset..].first_chunk().expect("a node is padded"))
    }

    #[inline(always)]
    fn number(&self, offset: usize, width: usize) -> u64 {
        self.word(offset) & ((1 << (8 * width)) - 1)
    }

    #[inline]
    fn count(&self, index: usize) -> Option<u64> {
        let width = usize::from(self.count_width);
        (width > 0).then(|| self.number(usize::from(self.counts_start) + index * width, width))
    }
}

#[inline(always)]
fn link_width(head: u8) -> usize {
    LINK_WIDTHS[usize::from(head >> 4 & 3)]
}

impl stored::Node for Node<'_> {
    #[inline(always)]
    fn is_key(&self) -> bool {
        self.head & IS_KEY != 0
    }

    #[inline]
    fn edges(&self) -> Edges {
        let first_bytes = &self.bytes[..self.edge_count.into()];
        let place_of_first = match self.head & FALLS_THROUGH {
            0 => 0,
            _ => {
                let mut bytes = first_bytes.bytes();
                bytes.next().map_or(0, |first| bytes.filter(|&byte| byte < first).count())
            }
        };
        Edges::new(first_bytes.len(), place_of_first)
    }

    #[inline(always)]
    fn label(&self, edge: usize) -> &Volatile {
        // A run's one edge has all the labels, and each edge of a branch has one.
        &self.bytes[edge..][..usize::from(self.label_count - self.edge_count) + 1]
    }

    #[inline(always)]
    fn edge_for(&self, byte: u8) -> Option<usize> {
        let edge_count = usize::from(self.edge_count);
        let edge = match edge_count {
            ..=8 => first_marked(marks(self.word(0), byte)),
            _ => self.bytes[..edge_count.max(PADDING)].find(byte)?,
        };
        (edge < edge_count).then_some(edge)
    }

    #[inline]
    fn key_count(&self) -> Option<u64> {
        self.count(self.edge_count.into())
    }

    #[inline]
    fn keys_before(&self, edge: usize) -> Option<u64> {
        self.count(edge)
    }
}

#[cfg(test)]
mod tests {
    use super::stored::Node as _;
    use super::*;

    #[test]
    fn links_and_counts_of_every_width_come_back() {
        for bits in 0..39 {
            let links = vec![Link::Ahead(0), Link::Shared(1 << bits), Link::Ahead(3)];
            let total = 1 << bits.min(31);
            let draft = Draft {
                is_key: true,
                labels: b"max".to_vec(),
                links,
                counts: vec![2, 1, 3, total],
            };
            let mut bytes = Vec::new();
            draft.write(&mut bytes);
            let len = bytes.len();
            bytes.resize(len + PADDING, 0xFF);

            let node = Node::parse(Volatile::new(&bytes), 100).unwrap();
            assert_eq!((node.end, node.key_count()), (100 + len, Some(total.into())));
            assert_eq!(node.edges().collect::<Vec<_>>(), [1, 0, 2]);
            for edge in 0..3 {
                assert_eq!(node.link(edge).code(), draft.links[edge].code());
                assert_eq!(node.keys_before(edge), Some(draft.counts[edge].into()));
            }
        }
    }
}
