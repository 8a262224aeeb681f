//! Walks a file from block to block, checking all but the payloads.

use super::error::DamageKind;
use super::member::{BlockHeader, HEADER_LEN, TRAILER_MARK};
use super::{Error, Member};

/// Fills a buffer from an offset in the file, and returns the bytes read: fewer only at the end.
/// A stream may ignore the offset, if its caller reads each payload before the next block.
pub trait Fetch<E>: FnMut(&mut [u8], u64) -> Result<usize, E> {}

impl<E, F: FnMut(&mut [u8], u64) -> Result<usize, E>> Fetch<E> for F {}

/// Fills all of `buffer`.
pub(super) fn fetch_all<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    buffer: &mut [u8],
    offset: u64,
) -> Result<(), E> {
    if fetch(buffer, offset)? < buffer.len() {
        return Err(Error::Truncated.into());
    }
    Ok(())
}

/// A block with a sound header.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub(super) header: BlockHeader,
    /// Where the header lies in the file.
    pub(super) offset: u64,
    /// Where the content lies in all that the file holds.
    pub content_start: u64,
}

impl Block {
    pub fn content_len(&self) -> usize {
        self.header.content_len as usize
    }

    /// The bytes that the block takes in the file.
    pub fn stored_len(&self) -> u64 {
        BlockHeader::LEN as u64 + u64::from(self.header.payload_len)
    }

    pub fn payload_len(&self) -> usize {
        self.header.payload_len as usize
    }

    pub fn payload_offset(&self) -> u64 {
        self.offset + BlockHeader::LEN as u64
    }

    /// Fills `payload`, which has this block's [length](Self::payload_len).
    pub fn fetch_payload<E: From<Error>>(
        &self,
        fetch: &mut impl Fetch<E>,
        payload: &mut [u8],
    ) -> Result<(), E> {
        fetch_all(fetch, payload, self.payload_offset())
    }
}

pub struct Scanner {
    /// `None` at the end of the file.
    pub(super) member: Option<Member>,
    /// The bytes of the members before this one, and of their content.
    pub(super) stored_before: u64,
    pub(super) content_before: u64,
}

impl Scanner {
    /// Reads the file's header.
    pub fn open<E: From<Error>>(fetch: &mut impl Fetch<E>) -> Result<Self, E> {
        let member = open_member(fetch, 0)?.ok_or(Error::Empty)?;
        Ok(Self { member: Some(member), stored_before: 0, content_before: 0 })
    }

    /// The size of the current member's blocks.
    pub fn block_len(&self) -> usize {
        self.member.as_ref().map_or(0, Member::block_len)
    }

    /// How far the scan has come in the file.
    pub fn stored_len(&self) -> u64 {
        self.stored_before + self.member.as_ref().map_or(0, Member::stored_len)
    }

    /// How far the scan has come in the content.
    pub fn content_len(&self) -> u64 {
        self.content_before.saturating_add(self.member.as_ref().map_or(0, Member::content_len))
    }

    /// The next block, or `None` where the file properly ends.
    pub fn next<E: From<Error>>(&mut self, fetch: &mut impl Fetch<E>) -> Result<Option<Block>, E> {
        loop {
            let (offset, content_start) = (self.stored_len(), self.content_len());
            let Some(member) = &mut self.member else { return Ok(None) };
            // Even a trailer is longer than this.
            let mut start = [0; BlockHeader::LEN];
            fetch_all(fetch, &mut start, offset)?;
            if start[0] != TRAILER_MARK {
                let header = BlockHeader::parse(&start);
                let fits = content_start.checked_add(header.content_len.into()).is_some();
                if !(fits && member.admits(&header) && member.append(&header) == start) {
                    return Err(DamageKind::Header.at(offset).into());
                }
                return Ok(Some(Block { header, offset, content_start }));
            }

            let expected = member.trailer();
            let mut rest = vec![0; expected.len() - start.len()];
            fetch_all(fetch, &mut rest, offset + start.len() as u64)?;
            if [&start[..], &rest].concat() != expected {
                return Err(DamageKind::Trailer.at(offset).into());
            }
            self.stored_before = offset + expected.len() as u64;
            self.content_before = content_start;
            self.member = open_member(fetch, self.stored_before)?;
        }
    }
}

/// The member at `offset`, or `None` if the file ends there.
pub(super) fn open_member<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    offset: u64,
) -> Result<Option<Member>, E> {
    let mut header = [0; HEADER_LEN];
    match fetch(&mut header, offset)? {
        0 => Ok(None),
        len => Ok(Some(Member::open(&header[..len], offset)?)),
    }
}
