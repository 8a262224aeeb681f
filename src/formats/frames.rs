//! The tables by which parts of a zstd or an xz file are found, and decoded apart.
//!
//! They are the seek table of zstd's seekable format, and the index of *The .xz File Format*. Each
//! stands at the end of what it describes, so concatenated files are read from the last to the first.

use std::ops::Range;

use super::huf::Fetch;

/// Each frame that a decoder is to pass over starts with one of 16 numbers, and then its length.
pub const SKIPPABLE_HEADER_LEN: usize = 8;
const SEEK_TABLE_FRAME: u32 = 0x184D_2A5E;
const DIGEST_FRAME: u32 = 0x184D_2A5B;
const SEEKABLE_MAGIC: u32 = 0x8F92_EAB1;
const SEEK_FOOTER_LEN: usize = 9;

const XZ_EDGE_LEN: usize = 12;

/// A table is held in memory. This is enough for terabytes.
const MAX_TABLE_LEN: u64 = 64 << 20;

#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub offset: u64,
    /// For xz, without the padding that follows.
    pub stored_len: u64,
    pub content_start: u64,
    pub content_len: u64,
    /// The flags of the xz stream that it is a block of.
    xz_flags: [u8; 2],
}

/// The seek table for frames of these stored and content lengths.
pub fn seek_table(lens: &[[u32; 2]]) -> Vec<u8> {
    let len = (8 * lens.len() + SEEK_FOOTER_LEN) as u32;
    let numbers = [&[SEEK_TABLE_FRAME, len], lens.as_flattened(), &[lens.len() as u32]].concat();
    let bytes = numbers.into_iter().flat_map(u32::to_le_bytes);
    bytes.chain([0]).chain(SEEKABLE_MAGIC.to_le_bytes()).collect()
}

/// What stands before a digest of `len` bytes in a zstd file.
pub fn digest_header(len: usize) -> Vec<u8> {
    [DIGEST_FRAME, len as u32].map(u32::to_le_bytes).concat()
}

/// All frames of a zstd file of `len` bytes, if sound seek tables cover it.
pub fn of_zstd<E>(fetch: &mut impl Fetch<E>, len: u64) -> Option<Vec<Frame>> {
    from_the_end(len, |end, frames| {
        let footer = read(fetch, end.checked_sub(SEEK_FOOTER_LEN as u64)?..end)?;
        let entry_len = if footer[4] >> 7 == 1 { 12 } else { 8 };
        let table_len = u64::from(number(&footer)) * entry_len + SEEK_FOOTER_LEN as u64;
        (number(&footer[5..]) == SEEKABLE_MAGIC && footer[4] << 1 == 0).then_some(())?;
        let mut start = end.checked_sub(table_len + SKIPPABLE_HEADER_LEN as u64)?;
        let table = read(fetch, start..end - SEEK_FOOTER_LEN as u64)?;
        ([number(&table), number(&table[4..])] == [SEEK_TABLE_FRAME, table_len as u32])
            .then_some(())?;
        for entry in table[SKIPPABLE_HEADER_LEN..].chunks(entry_len as usize).rev() {
            let [stored_len, content_len] = [entry, &entry[4..]].map(|it| u64::from(number(it)));
            start = start.checked_sub(stored_len)?;
            frames.push(Frame { offset: start, stored_len, content_len, ..Frame::default() });
        }
        Some(start)
    })
}

/// All blocks of an xz file of `len` bytes, if its indexes are sound.
pub fn of_xz<E>(fetch: &mut impl Fetch<E>, len: u64) -> Option<Vec<Frame>> {
    from_the_end(len, |end, frames| {
        let footer_start = end.checked_sub(XZ_EDGE_LEN as u64)?;
        let footer = read(fetch, footer_start..end)?;
        let (index_len, xz_flags) =
            (4 * (u64::from(number(&footer[4..])) + 1), [footer[8], footer[9]]);
        (footer == xz_footer(index_len as usize, xz_flags)).then_some(())?;
        let mut start = footer_start.checked_sub(index_len)?;
        let index = read(fetch, start..footer_start)?;
        let mut rest = &index[1..];
        let record = |rest: &mut &[u8]| Some([take_varint(rest)?, take_varint(rest)?]);
        let records =
            (0..take_varint(&mut rest)?).map(|_| record(&mut rest)).collect::<Option<Vec<_>>>()?;
        (index == xz_index(&records)).then_some(())?;
        for &[stored_len, content_len] in records.iter().rev() {
            start = start.checked_sub(stored_len.next_multiple_of(4))?;
            frames.push(Frame {
                offset: start,
                stored_len,
                content_len,
                xz_flags,
                content_start: 0,
            });
        }
        let header_start = start.checked_sub(XZ_EDGE_LEN as u64)?;
        (read(fetch, header_start..start)? == xz_header(xz_flags)).then_some(header_start)
    })
}

impl Frame {
    /// What must stand before and after a block of xz, with its padding, to make a file of it.
    pub fn xz_surroundings(&self) -> (Vec<u8>, Vec<u8>) {
        let index = xz_index(&[[self.stored_len, self.content_len]]);
        (xz_header(self.xz_flags), [&index[..], &xz_footer(index.len(), self.xz_flags)].concat())
    }
}

/// `take` adds the frames that end at a position, last first, and says where they start.
fn from_the_end(
    len: u64,
    mut take: impl FnMut(u64, &mut Vec<Frame>) -> Option<u64>,
) -> Option<Vec<Frame>> {
    let (mut frames, mut end, mut content_start) = (Vec::new(), len, 0u64);
    while end > 0 {
        end = take(end, &mut frames)?;
    }
    frames.reverse();
    for frame in &mut frames {
        frame.content_start = content_start;
        content_start = content_start.checked_add(frame.content_len)?;
    }
    Some(frames)
}

fn read<E>(fetch: &mut impl Fetch<E>, range: Range<u64>) -> Option<Vec<u8>> {
    let mut bytes =
        vec![0; Some(range.end - range.start).filter(|&len| len <= MAX_TABLE_LEN)? as usize];
    (fetch(&mut bytes, range.start).ok()? == bytes.len()).then_some(bytes)
}

fn number(bytes: &[u8]) -> u32 {
    bytes.first_chunk().copied().map_or(0, u32::from_le_bytes)
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    crc32fast::hash(bytes).to_le_bytes()
}

fn xz_header(flags: [u8; 2]) -> Vec<u8> {
    [&b"\xFD7zXZ\0"[..], &flags, &checksum(&flags)].concat()
}

fn xz_footer(index_len: usize, flags: [u8; 2]) -> Vec<u8> {
    let fields = [&((index_len / 4 - 1) as u32).to_le_bytes()[..], &flags].concat();
    [&checksum(&fields)[..], &fields, b"YZ"].concat()
}

fn xz_index(records: &[[u64; 2]]) -> Vec<u8> {
    let mut index = vec![0];
    for mut number in
        [records.len() as u64].into_iter().chain(records.as_flattened().iter().copied())
    {
        while number >= 0x80 {
            index.push(number as u8 | 0x80);
            number >>= 7;
        }
        index.push(number as u8);
    }
    index.resize(index.len().next_multiple_of(4), 0);
    index.extend(checksum(&index));
    index
}

fn take_varint(bytes: &mut &[u8]) -> Option<u64> {
    let digits = bytes.split_off(..=bytes.iter().take(9).position(|&byte| byte < 0x80)?)?;
    Some(digits.iter().rev().fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7F)))
}
