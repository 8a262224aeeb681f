//! The form of a member with less than a block of content: 16 bytes, and the payload.
//!
//! The full form takes 52, which is a quarter of what a short note compresses to.

use super::MAX_BLOCK_LOG;
use super::kind::Kind;
use super::member::{BlockHeader, HEADER_LEN, MAGIC, MIN_BLOCK_LOG};

pub const LEN: usize = 16;
const VERSION: u8 = 3;
const CHECKED_LEN: usize = LEN - 4;

/// Whether a member that starts so has this form. Its kind stands where the block's size would.
pub fn is_announced_by(header: &[u8]) -> bool {
    header.len() == HEADER_LEN
        && header[..4] == MAGIC
        && header[4] == VERSION
        && header[5] < MIN_BLOCK_LOG
}

fn checked_part(block: &BlockHeader) -> Vec<u8> {
    let [content_len, payload_len] = [block.content_len, block.payload_len].map(u32::to_le_bytes);
    [&MAGIC[..], &[VERSION, block.kind], &content_len[..3], &payload_len[..3]].concat()
}

/// One checksum stands for all three parts.
pub fn checksum(block: &BlockHeader, payload_crc: u32, content_crc: u32) -> u32 {
    crc32fast::hash(
        &[checked_part(block), [payload_crc, content_crc].map(u32::to_le_bytes).concat()].concat(),
    )
}

pub fn header(block: &BlockHeader) -> Vec<u8> {
    let checksum = checksum(block, block.payload_crc, block.content_crc);
    [&checked_part(block)[..], &checksum.to_le_bytes()].concat()
}

/// The block, without its checksums, and the one that stands for them. `None` if it breaks a rule.
pub fn parse(bytes: &[u8; LEN]) -> Option<(BlockHeader, u32)> {
    let len_at = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], 0]);
    let block = BlockHeader {
        kind: bytes[5],
        content_len: len_at(6),
        payload_len: len_at(9),
        ..BlockHeader::default()
    };
    let is_sound = block.payload_len <= block.content_len
        && block.content_len <= 1 << MAX_BLOCK_LOG
        && (block.content_len > 0 || block.kind == Kind::Stored as u8)
        && block.kind != Kind::Indexed as u8;
    is_sound.then_some((block, u32::from_le_bytes(*bytes[CHECKED_LEN..].first_chunk()?)))
}
