//! The framing of one member: its header, its blocks' headers, and its trailer.
//!
//! Only this module lays out those bytes. Readers check them by laying them out again.

use super::error::{DamageKind, Error};
use super::kind::Kind;
use super::{MAX_BLOCK_LOG, VERSION};
use crate::formats::digest;

/// How every `.huf` file starts.
pub const MAGIC: [u8; 4] = *b"\x89HUF";
pub const HEADER_LEN: usize = 6;
pub const MIN_BLOCK_LOG: u8 = 10;

/// An indexed block starts with the length of its digest, and the kind of what follows that.
pub const INDEXED_HEADER_LEN: usize = 5;

/// Stands where the next block's kind would.
pub const TRAILER_MARK: u8 = 0;
pub const SEEK_POINT_LEN: usize = 12;
/// The fields at the very end: two lengths, the chain and the trailer's own checksum.
pub const FOOTER_LEN: usize = 24;
const MIN_SEEK_STRIDE: u64 = 16;
/// Past this many, every other seek point is dropped, so the table never grows with the input.
const MAX_SEEK_POINTS: u64 = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockHeader {
    pub kind: u8,
    pub content_len: u32,
    pub payload_len: u32,
    pub content_crc: u32,
    pub payload_crc: u32,
}

impl BlockHeader {
    pub const LEN: usize = 21;

    pub fn parse(bytes: &[u8; Self::LEN]) -> Self {
        let field = |n: usize| u32::from_le_bytes(bytes[1..].as_chunks().0[n]);
        let [content_len, payload_len, content_crc, payload_crc] = [0, 1, 2, 3].map(field);
        Self { kind: bytes[0], content_len, payload_len, content_crc, payload_crc }
    }
}

/// All that is needed to start reading at a block.
#[derive(Clone, Copy)]
struct SeekPoint {
    stored_len: u64,
    chain: u32,
}

/// A member, as far as it has been written or read.
pub struct Member {
    version: u8,
    block_log: u8,
    content_len: u64,
    stored_len: u64,
    /// The checksum of all headers so far. It ties each block to its place.
    chain: u32,
    /// The state before every `seek_stride`-th block but the first.
    seek_points: Vec<SeekPoint>,
    seek_stride: u64,
}

impl Member {
    /// An empty member whose blocks hold `1 << block_log` bytes.
    pub fn new(version: u8, block_log: u8) -> Self {
        let mut member = Self {
            version,
            block_log,
            content_len: 0,
            stored_len: HEADER_LEN as u64,
            chain: 0,
            seek_points: Vec::new(),
            seek_stride: MIN_SEEK_STRIDE,
        };
        member.chain = crc32fast::hash(&member.header());
        member
    }

    /// The member that starts with `header`, which is short if the file is. `offset` is its place.
    pub(super) fn open(header: &[u8], offset: u64) -> Result<Self, Error> {
        if header.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
            return Err(match offset {
                0 => Error::NotHuf,
                _ => Error::Rubbish(offset),
            });
        }
        match *header {
            [_, _, _, _, version @ 1..=VERSION, log] => match log {
                0..MIN_BLOCK_LOG => Err(DamageKind::Header.at(offset)),
                MIN_BLOCK_LOG..=MAX_BLOCK_LOG => Ok(Self::new(version, log)),
                _ => Err(Error::BlockLimit(log)),
            },
            [_, _, _, _, version, _] => Err(Error::Version(version)),
            _ => Err(Error::Truncated),
        }
    }

    pub fn header(&self) -> [u8; HEADER_LEN] {
        let [a, b, c, d] = MAGIC;
        [a, b, c, d, self.version, self.block_log]
    }

    /// The content of every block but the last, which may hold less.
    pub fn block_len(&self) -> usize {
        1 << self.block_log
    }

    pub fn content_len(&self) -> u64 {
        self.content_len
    }

    /// The bytes so far, without the trailer.
    pub fn stored_len(&self) -> u64 {
        self.stored_len
    }

    /// Whether a block of this kind and these lengths may come next.
    pub(super) fn admits(&self, block: &BlockHeader) -> bool {
        let is_indexed = block.kind == Kind::Indexed as u8;
        let extra = if is_indexed { (INDEXED_HEADER_LEN + digest::MAX_LEN) as u32 } else { 0 };
        Kind::from_number(block.kind).is_none_or(|kind| kind.version() <= self.version)
            && self.content_len.is_multiple_of(self.block_len() as u64)
            && block.content_len > 0
            && (1..=block.content_len.saturating_add(extra)).contains(&block.payload_len)
            && block.content_len as usize <= self.block_len()
    }

    /// Adds a block, and returns the bytes of its header.
    pub(super) fn append(&mut self, block: &BlockHeader) -> [u8; BlockHeader::LEN] {
        self.note_seek_point();
        let mut bytes = [block.kind; BlockHeader::LEN];
        let fields = [block.content_len, block.payload_len, block.content_crc, block.payload_crc];
        bytes[1..17].copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        self.chain = continue_crc(self.chain, &bytes[..17]);
        bytes[17..].copy_from_slice(&self.chain.to_le_bytes());
        self.content_len += u64::from(block.content_len);
        self.stored_len += BlockHeader::LEN as u64 + u64::from(block.payload_len);
        bytes
    }

    fn note_seek_point(&mut self) {
        let number = self.content_len >> self.block_log;
        if number / self.seek_stride > MAX_SEEK_POINTS {
            self.seek_points = self.seek_points.iter().copied().skip(1).step_by(2).collect();
            self.seek_stride *= 2;
        }
        if number / self.seek_stride > self.seek_points.len() as u64 {
            self.seek_points.push(SeekPoint { stored_len: self.stored_len, chain: self.chain });
        }
    }

    /// The bytes that end the member here.
    pub fn trailer(&self) -> Vec<u8> {
        let mut bytes = vec![TRAILER_MARK];
        for point in &self.seek_points {
            bytes.extend(point.stored_len.to_le_bytes());
            bytes.extend(point.chain.to_le_bytes());
        }
        let whole_len = self.stored_len + (bytes.len() + FOOTER_LEN) as u64;
        bytes.extend(self.content_len.to_le_bytes());
        bytes.extend(whole_len.to_le_bytes());
        bytes.extend(self.chain.to_le_bytes());
        bytes.extend(continue_crc(crc32fast::hash(&self.header()), &bytes).to_le_bytes());
        bytes
    }

    /// The length of the trailer, were the member to hold `content_len` bytes.
    pub(super) fn trailer_len(&self, content_len: u64) -> usize {
        1 + self.seek_shape(content_len).1 * SEEK_POINT_LEN + FOOTER_LEN
    }

    /// The stride and number of the seek points for `content_len` bytes.
    fn seek_shape(&self, content_len: u64) -> (u64, usize) {
        let last_block = content_len.saturating_sub(1) >> self.block_log;
        let stride = (last_block / (MAX_SEEK_POINTS + 1) + 1).next_power_of_two();
        let stride = stride.max(MIN_SEEK_STRIDE);
        (stride, (last_block / stride) as usize)
    }

    /// The whole member that this empty one becomes by `trailer`, if that is sound. The trailer has
    /// the length that [`Member::trailer_len`] gives for its footer.
    pub(super) fn completed_by(self, trailer: &[u8]) -> Option<Self> {
        let (table, footer) = trailer.get(1..)?.split_last_chunk()?;
        let Footer { content_len, whole_len, chain } = Footer::parse(footer);
        let stored_len = whole_len.checked_sub(trailer.len() as u64)?;
        let seek_points = table.as_chunks::<SEEK_POINT_LEN>().0.iter().map(|point| SeekPoint {
            stored_len: u64::from_le_bytes(field(point, 0)),
            chain: u32::from_le_bytes(field(point, 8)),
        });
        let seek_points: Vec<_> = seek_points.collect();
        let in_bounds = seek_points.iter().all(|point| point.stored_len < stored_len);
        let seek_stride = self.seek_shape(content_len).0;
        let whole = Self { content_len, stored_len, chain, seek_points, seek_stride, ..self };
        (in_bounds && whole.trailer() == trailer).then_some(whole)
    }

    /// This whole member as it was at its last seek point at or before byte `position` of its content.
    pub(super) fn rewound_to(mut self, position: u64) -> Self {
        self.seek_points.truncate(((position >> self.block_log) / self.seek_stride) as usize);
        match self.seek_points.last() {
            Some(&SeekPoint { stored_len, chain }) => {
                let number = self.seek_points.len() as u64 * self.seek_stride;
                Self { content_len: number << self.block_log, stored_len, chain, ..self }
            }
            None => Self::new(self.version, self.block_log),
        }
    }
}

pub struct Footer {
    pub content_len: u64,
    /// The member's length from its header to its end.
    pub whole_len: u64,
    chain: u32,
}

impl Footer {
    pub fn parse(bytes: &[u8; FOOTER_LEN]) -> Self {
        Self {
            content_len: u64::from_le_bytes(field(bytes, 0)),
            whole_len: u64::from_le_bytes(field(bytes, 8)),
            chain: u32::from_le_bytes(field(bytes, 16)),
        }
    }
}

fn field<const LEN: usize>(bytes: &[u8], start: usize) -> [u8; LEN] {
    std::array::from_fn(|n| bytes[start + n])
}

fn continue_crc(crc: u32, bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(crc);
    hasher.update(bytes);
    hasher.finalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: BlockHeader = BlockHeader {
        kind: 2,
        content_len: 1 << 23,
        payload_len: 1,
        content_crc: 0,
        payload_crc: 0,
    };

    fn grown(mut member: Member, blocks: u64) -> Member {
        while member.content_len < blocks << 23 {
            member.append(&FULL);
        }
        member
    }

    #[test]
    fn the_seek_table_stays_small_and_leads_to_the_same_end() {
        for blocks in [0, 1, 16, 17, 65_552, 65_553, 65_569, 131_104, 131_105, 200_000] {
            let trailer = grown(Member::new(1, 23), blocks).trailer();
            assert_eq!(trailer.len(), Member::new(1, 23).trailer_len(blocks << 23), "{blocks}");
            assert!(trailer.len() < 50_000);
            for block in [0, blocks / 2, blocks.saturating_sub(1)] {
                let start =
                    Member::new(1, 23).completed_by(&trailer).unwrap().rewound_to(block << 23);
                assert!((block << 23) - start.content_len < 64 << 23);
                assert!(grown(start, blocks).trailer() == trailer, "{block} of {blocks}");
            }
        }
    }
}
