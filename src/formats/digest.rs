//! What `compress --index` notes of each block, so that a search can do without decoding it.
//! docs/huf-format.md specifies it.
//!
//! The lines at a block's two ends may go on in its neighbours. Their parts are kept whole, and the
//! filter stands for the lines between. So a block that is skipped still gives those ends, and no line
//! that crosses blocks needs any care.

use crate::algorithms::search::grams::{self, Need};

/// How much content a block with a digest holds, as a power of two. Shorter blocks would compress
/// worse, and each match would cost more in longer ones.
pub const BLOCK_LOG: u8 = 20;

const MAGIC: &[u8; 4] = b"sIdx";
const HEADER_LEN: usize = 21;

/// A block with a longer end is never skipped.
const MAX_END_LEN: usize = 4096;

/// The longest digest of any block.
pub const MAX_LEN: usize = HEADER_LEN + 2 * MAX_END_LEN + (1 << 20);

const IS_SKIPPABLE: u8 = 1;
const HAS_NUL: u8 = 2;
const HAS_STRAY_BYTE: u8 = 4;
const HAS_ODD_CASE: u8 = 8;

#[derive(Debug, thiserror::Error)]
#[error(
    "the index of its blocks is damaged; its content may still be whole, as decompress can tell"
)]
pub struct DamageError;

/// What a search asks of a block.
pub struct Probe {
    pub need: Need,
    /// Whether the search must see each NUL, and each byte that is not UTF-8.
    pub minds_nul: bool,
    pub minds_stray_bytes: bool,
    pub ignores_case: bool,
    /// How many lines around a match it shows.
    pub context: u64,
}

pub struct Digest<'a> {
    pub content_len: u32,
    /// How many whole lines lie between the ends.
    pub inner_lines: u32,
    flags: u8,
    /// Through the first newline, and after the last.
    pub head: &'a [u8],
    pub tail: &'a [u8],
    filter: &'a [u8],
}

/// Appends the digest of `content`.
pub fn write(content: &[u8], out: &mut Vec<u8>) {
    let ends = memchr::memchr(b'\n', content).zip(memchr::memrchr(b'\n', content));
    let ends = ends.map(|(first, last)| (&content[..=first], &content[last + 1..]));
    let ends = ends.filter(|(head, tail)| head.len().max(tail.len()) <= MAX_END_LEN);
    let (head, tail) = ends.unwrap_or_default();
    let inner = &content[head.len()..content.len() - tail.len()];
    let flags = [
        (IS_SKIPPABLE, ends.is_some()),
        (HAS_NUL, content.contains(&0)),
        (HAS_STRAY_BYTE, simdutf8::basic::from_utf8(inner).is_err()),
        (HAS_ODD_CASE, grams::has_odd_case(content)),
    ];
    let start = out.len();
    out.extend(MAGIC.iter().chain(&[0; 4]));
    out.extend((content.len() as u32).to_le_bytes());
    out.extend((memchr::memchr_iter(b'\n', inner).count() as u32).to_le_bytes());
    out.push(flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag).sum());
    out.extend([head, tail].iter().flat_map(|end| (end.len() as u16).to_le_bytes()));
    out.extend([head, tail].concat());
    out.extend(ends.map(|_| grams::filter_of(content)).unwrap_or_default());
    let checksum = crc32fast::hash(&out[start + 8..]);
    out[start + 4..start + 8].copy_from_slice(&checksum.to_le_bytes());
}

/// Whether `bytes` start as a digest does.
pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

impl<'a> Digest<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, DamageError> {
        let (header, mut rest) = bytes.split_first_chunk::<HEADER_LEN>().ok_or(DamageError)?;
        let number = |index: usize| u32::from_le_bytes(header.as_chunks().0[index]);
        let mut end =
            |at: usize| rest.split_off(..u16::from_le_bytes([header[at], header[at + 1]]).into());
        let (head, tail) = end(17).zip(end(19)).ok_or(DamageError)?;
        let is_sound = is_one(bytes)
            && number(1) == crc32fast::hash(&bytes[8..])
            && (rest.is_empty() || rest.len().is_power_of_two())
            && head.len() + tail.len() <= number(2) as usize;
        let digest = Self {
            content_len: number(2),
            inner_lines: number(3),
            flags: header[16],
            head,
            tail,
            filter: rest,
        };
        if is_sound { Ok(digest) } else { Err(DamageError) }
    }

    /// Whether the lines between its ends can be of no interest to `probe`.
    pub fn rules_out(&self, probe: &Probe) -> bool {
        let has = |flag| self.flags & flag != 0;
        has(IS_SKIPPABLE)
            && !(probe.minds_nul && has(HAS_NUL))
            && !(probe.minds_stray_bytes && has(HAS_STRAY_BYTE))
            && !(probe.ignores_case && has(HAS_ODD_CASE))
            && !probe.need.may_be_met_by(self.filter)
    }
}
