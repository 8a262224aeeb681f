//! An index read in place, and the views of it that the queries take.

use super::header::{HEADER_LEN, Header, OpenError, Section};
use super::node::{self, Link, Node};
use super::numbers::{self, Packed};
use super::pages::{Pages, Span};
use super::records::Records;
use super::sources::FileTable;
use crate::algorithms::trie::stored::{Address, DamageError, Trie};
use crate::algorithms::trie::suffixes::Suffixes;
use crate::algorithms::trie::top::Results;
use crate::algorithms::trie::weight::Weight;
use crate::text::volatile::Volatile;

/// How many bytes of text lie between the positions whose line numbers are stored.
pub const LINE_STRIDE: u64 = 4096;

pub struct Index<'f> {
    pub header: Header,
    pages: Pages<'f>,
}

impl<'f> Index<'f> {
    /// Checks the header and the length of `file`, and nothing else yet.
    pub fn open(file: &'f Volatile) -> Result<Self, OpenError> {
        let header = Header::parse(file)?;
        let body_end = HEADER_LEN + header.body_len() as usize;
        let (body, table) = (&file[HEADER_LEN..body_end], &file[body_end..]);
        Ok(Self { header, pages: Pages::new(body, table) })
    }

    /// Checks every page, and tells `on_checked` of each further length done.
    pub fn check(&self, on_checked: impl Fn(usize)) -> Result<(), DamageError> {
        self.pages.check_all(on_checked)
    }

    fn span(&self, section: Section) -> Span<'_> {
        self.pages.span(self.header.range(section))
    }

    /// The keys and values of an index of keys or words.
    pub fn trie(&self) -> StoredTrie<'_> {
        let nodes = self.span(Section::Nodes);
        let values = Records::new(self.span(Section::Values), self.span(Section::ValueStarts));
        StoredTrie {
            header: &self.header,
            nodes,
            shared: Packed::new(self.span(Section::SharedNodes), nodes.len() as u64),
            values: (self.header.value_count > 0).then_some(values),
            winners: Packed::new(self.span(Section::Winners), self.header.key_count),
        }
    }

    /// Where the word of `rank` occurs, in rising order.
    pub fn positions(&self, rank: u64) -> Result<Vec<u32>, DamageError> {
        let records =
            Records::new(self.span(Section::Positions), self.span(Section::PositionStarts));
        let mut gaps = records.get(rank)?.ok_or(DamageError::Field)?;
        let (mut positions, mut position) = (Vec::new(), 0u64);
        while !gaps.is_empty() {
            position = position.saturating_add(numbers::take_varint(&mut gaps)?);
            positions.push(position as u32);
        }
        if position < self.header.text_len { Ok(positions) } else { Err(DamageError::Reference) }
    }

    pub fn suffixes(&self) -> impl Suffixes {
        let count = self.header.text_len;
        let starts = Packed::new(self.span(Section::Suffixes), count);
        StoredSuffixes { count, starts, text: self.span(Section::Text) }
    }

    pub fn sources(&self) -> Result<FileTable, DamageError> {
        let span = self.span(Section::FileTable);
        FileTable::parse(span.get(0, span.len())?, &self.header)
    }

    /// How many newlines its source has before `position`, a multiple of [`LINE_STRIDE`].
    pub fn newlines_before(&self, position: u64) -> Result<u64, DamageError> {
        Packed::new(self.span(Section::Lines), self.header.text_len).get(position / LINE_STRIDE)
    }

    /// Part of the text of an index of suffixes.
    pub fn text(&self, start: u64, len: u64) -> Result<&Volatile, DamageError> {
        self.span(Section::Text).get(start as usize, len as usize)
    }

    /// The bytes of a source that could not be read again.
    pub fn copy(&self, start: u64, len: u64) -> Result<&Volatile, DamageError> {
        self.span(Section::Copies).get(start as usize, len as usize)
    }

    /// The bytes that each part of the index takes, by name.
    pub fn sizes(&self) -> [(&'static str, u64); 6] {
        use Section::*;
        let size = |sections: &[Section]| {
            sections.iter().map(|&section| self.span(section).len() as u64).sum()
        };
        [
            ("trie_bytes", size(&[Nodes, SharedNodes])),
            ("value_bytes", size(&[Values, ValueStarts, Winners])),
            ("position_bytes", size(&[Positions, PositionStarts])),
            ("source_table_bytes", size(&[FileTable, Lines, Copies])),
            ("text_bytes", size(&[Text])),
            ("suffix_bytes", size(&[Suffixes])),
        ]
    }
}

pub struct StoredTrie<'f> {
    header: &'f Header,
    nodes: Span<'f>,
    shared: Packed<'f>,
    values: Option<Records<'f>>,
    winners: Packed<'f>,
}

impl<'f> StoredTrie<'f> {
    pub fn has_values(&self) -> bool {
        self.values.is_some()
    }

    /// The value of the key that `rank` keys sort before.
    #[inline]
    pub fn value(&self, rank: u64) -> Result<Option<&'f Volatile>, DamageError> {
        self.values.as_ref().map_or(Ok(None), |values| values.get(rank))
    }
}

impl<'f> Trie for StoredTrie<'f> {
    type Node = Node<'f>;

    #[inline(always)]
    fn node(&self, address: Address) -> Result<Node<'f>, DamageError> {
        Node::parse(self.nodes.up_to(address, node::REACH)?, address)
    }

    #[inline(always)]
    fn child(&self, node: &Node, edge: usize) -> Result<Address, DamageError> {
        let address = match node.link(edge) {
            Link::Ahead(distance) => node.end + distance as usize,
            Link::Shared(slot) => self.shared.get(slot)? as usize,
        };
        // Edges that only lead forwards cannot lead in a circle.
        if address >= node.end { Ok(address) } else { Err(DamageError::Reference) }
    }

    #[inline(always)]
    fn prefetch(&self, address: Address) {
        self.nodes.prefetch(address);
    }

    fn key_count(&self) -> u64 {
        self.header.key_count
    }

    fn key_bytes(&self) -> u64 {
        self.header.key_bytes
    }
}

impl Results for StoredTrie<'_> {
    fn contender_count(&self) -> u64 {
        self.header.key_count
    }

    fn weight(&self, rank: u64) -> Result<Option<Weight>, DamageError> {
        Ok(self.value(rank)?.and_then(|value| value.with_copy(Weight::of)))
    }

    fn winner(&self, index: u64) -> Result<u64, DamageError> {
        self.winners.get(index)
    }
}

struct StoredSuffixes<'f> {
    count: u64,
    starts: Packed<'f>,
    text: Span<'f>,
}

impl Suffixes for StoredSuffixes<'_> {
    fn count(&self) -> u64 {
        self.count
    }

    #[inline]
    fn start(&self, rank: u64) -> Result<u64, DamageError> {
        self.starts.get(rank)
    }

    fn text(&self, start: u64, len: usize) -> Result<&Volatile, DamageError> {
        self.text.up_to(start as usize, len)
    }
}
