//! Walks a file from block to block, checking all but the payloads.

use std::ops::Range;

use super::compact;
use super::error::DamageKind;
use super::kind::Kind;
use super::member::{BlockHeader, HEADER_LEN, INDEXED_HEADER_LEN, TRAILER_MARK};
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
    /// The one checksum of a compact member, whose block has none of its own.
    pub(super) compact_checksum: Option<u32>,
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
        self.payload_offset() - self.offset + u64::from(self.header.payload_len)
    }

    pub fn payload_len(&self) -> usize {
        self.header.payload_len as usize
    }

    pub fn payload_offset(&self) -> u64 {
        self.offset
            + if self.compact_checksum.is_some() { compact::LEN } else { BlockHeader::LEN } as u64
    }

    /// Where its digest lies in the file, if it has one.
    pub fn digest<E: From<Error>>(
        &self,
        fetch: &mut impl Fetch<E>,
    ) -> Result<Option<Range<u64>>, E> {
        if self.header.kind != Kind::Indexed as u8 {
            return Ok(None);
        }
        let (mut len, start) = ([0; 4], self.payload_offset() + INDEXED_HEADER_LEN as u64);
        fetch_all(fetch, &mut len, self.payload_offset())?;
        Ok(Some(start..start + u64::from(u32::from_le_bytes(len))))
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

/// Where a scan stands.
pub(super) enum Place {
    Inside(Member),
    /// Before the block of a compact member, whose header has been read.
    Compact(BlockHeader, u32),
    /// Before a member, or else at the end of the file.
    Between,
}

pub struct Scanner {
    pub(super) place: Place,
    /// The bytes of the members before this one, and of their content.
    pub(super) stored_before: u64,
    pub(super) content_before: u64,
}

impl Scanner {
    /// Reads the file's header.
    pub fn open<E: From<Error>>(fetch: &mut impl Fetch<E>) -> Result<Self, E> {
        let place = open_member(fetch, 0)?.ok_or(Error::Empty)?;
        Ok(Self { place, stored_before: 0, content_before: 0 })
    }

    fn member(&self) -> Option<&Member> {
        if let Place::Inside(member) = &self.place { Some(member) } else { None }
    }

    /// The size of the current member's blocks.
    pub fn block_len(&self) -> usize {
        self.member().map_or(0, Member::block_len)
    }

    /// How far the scan has come in the file.
    pub fn stored_len(&self) -> u64 {
        self.stored_before + self.member().map_or(0, Member::stored_len)
    }

    /// How far the scan has come in the content.
    pub fn content_len(&self) -> u64 {
        self.content_before.saturating_add(self.member().map_or(0, Member::content_len))
    }

    /// The next block, or `None` where the file properly ends.
    pub fn next<E: From<Error>>(&mut self, fetch: &mut impl Fetch<E>) -> Result<Option<Block>, E> {
        loop {
            let (offset, content_start) = (self.stored_len(), self.content_len());
            let member = match &mut self.place {
                Place::Inside(member) => member,
                &mut Place::Compact(header, checksum) => {
                    let block =
                        Block { header, compact_checksum: Some(checksum), offset, content_start };
                    self.end_member(
                        offset + block.stored_len(),
                        content_start.saturating_add(header.content_len.into()),
                    );
                    return Ok(Some(block));
                }
                Place::Between => {
                    let Some(place) = open_member(fetch, offset)? else { return Ok(None) };
                    self.place = place;
                    continue;
                }
            };
            // Even a trailer is longer than this.
            let mut start = [0; BlockHeader::LEN];
            fetch_all(fetch, &mut start, offset)?;
            if start[0] != TRAILER_MARK {
                let header = BlockHeader::parse(&start);
                let fits = content_start.checked_add(header.content_len.into()).is_some();
                if !(fits && member.admits(&header) && member.append(&header) == start) {
                    return Err(DamageKind::Header.at(offset).into());
                }
                return Ok(Some(Block { header, compact_checksum: None, offset, content_start }));
            }

            let expected = member.trailer();
            let mut rest = vec![0; expected.len() - start.len()];
            fetch_all(fetch, &mut rest, offset + start.len() as u64)?;
            if [&start[..], &rest].concat() != expected {
                return Err(DamageKind::Trailer.at(offset).into());
            }
            self.end_member(offset + expected.len() as u64, content_start);
        }
    }

    fn end_member(&mut self, stored_before: u64, content_before: u64) {
        *self = Self { place: Place::Between, stored_before, content_before };
    }
}

/// The start of the member at `offset`, or `None` if the file ends there.
pub(super) fn open_member<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    offset: u64,
) -> Result<Option<Place>, E> {
    let mut header = [0; compact::LEN];
    match fetch(&mut header[..HEADER_LEN], offset)? {
        0 => Ok(None),
        len if compact::is_announced_by(&header[..len]) => {
            fetch_all(fetch, &mut header[len..], offset + len as u64)?;
            let (block, checksum) = compact::parse(&header).ok_or(DamageKind::Header.at(offset))?;
            Ok(Some(Place::Compact(block, checksum)))
        }
        len => Ok(Some(Place::Inside(Member::open(&header[..len], offset)?))),
    }
}
