//! BGZF, the gzip of genomics: small members that state their sizes, and so can be decoded side by
//! side. Section 4.1 of the SAM specification defines it.

use std::io;

use crate::io::read::stream::Stream;

/// gzip's signature and method, and the flag for extra fields.
const START: &[u8] = b"\x1F\x8B\x08\x04";
/// Six bytes of extra fields, which are the field `BC`. The member's length, less one, follows.
const EXTRA: &[u8] = b"\x06\0BC\x02\0";
const HEADER_LEN: usize = 18;
const TRAILER_LEN: usize = 8;
const MAX_CONTENT_LEN: usize = 1 << 16;

/// The whole member that lies ahead, and the length of its content. `None` if it is any other gzip,
/// or is cut short.
pub fn peek_member(stream: &mut Stream) -> io::Result<Option<(&[u8], usize)>> {
    if stream.peek(START.len())? != START {
        return Ok(None);
    }
    let extra = stream.peek(HEADER_LEN)?.get(10..).and_then(|extra| extra.strip_prefix(EXTRA));
    let Some(&[low, high]) = extra else { return Ok(None) };
    let len = usize::from(u16::from_le_bytes([low, high])) + 1;
    let member = stream.peek(len)?;
    let content_len = member.last_chunk().map(|&bytes| u32::from_le_bytes(bytes) as usize);
    let is_whole = member.len() == len && len >= HEADER_LEN + TRAILER_LEN;
    Ok(content_len.filter(|&len| is_whole && len <= MAX_CONTENT_LEN).map(|len| (member, len)))
}
