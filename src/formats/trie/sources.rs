//! The files that an index of words or suffixes was made from.

use encoding_rs::Encoding;

use super::numbers::{push_varint, take_varint};
use crate::algorithms::trie::stored::Damage;

/// The size and modification time of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub len: u64,
    pub seconds: i64,
    pub nanoseconds: u64,
}

/// Where the bytes of a source are found again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// In the file of its name, if that still has this stamp.
    File(Stamp),
    /// A pipe cannot be read twice, so the index has its bytes among its copies.
    Copy { start: u64, len: u64 },
    /// A pipe whose bytes, but for a byte-order mark, are its part of the text of a suffix index.
    Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source<'f> {
    /// As it was given.
    pub name: &'f [u8],
    pub origin: Origin,
    /// The length of its byte-order mark, and its encoding unless that is UTF-8.
    pub mark_len: u64,
    pub encoding: Option<&'static Encoding>,
    /// The length of its text, once decoded, and where that has its first NUL.
    pub text_len: u64,
    pub first_nul: Option<u64>,
}

pub struct Sources<'f> {
    /// The working folder and the index's folder when it was written, both without symbolic links.
    pub working_folder: &'f [u8],
    pub index_folder: &'f [u8],
    pub list: Vec<Source<'f>>,
}

impl<'f> Sources<'f> {
    /// Each source with the position of its text. One byte lies between a text and the next.
    pub fn placed(&self) -> impl Iterator<Item = (u64, &Source<'f>)> {
        self.list.iter().scan(0, |next, source| {
            Some((std::mem::replace(next, *next + source.text_len + 1), source))
        })
    }

    /// Reads the section `bytes` of an index with `text_len` bytes of text.
    pub(super) fn parse(mut bytes: &'f [u8], mut text_len: u64) -> Result<Self, Damage> {
        let (working_folder, index_folder) = (take_string(&mut bytes)?, take_string(&mut bytes)?);
        let mut list = Vec::new();
        while !bytes.is_empty() {
            let source = Source::take(&mut bytes)?;
            text_len =
                text_len.checked_sub(source.text_len.saturating_add(1)).ok_or(Damage::Counts)?;
            list.push(source);
        }
        if text_len == 0 {
            Ok(Self { working_folder, index_folder, list })
        } else {
            Err(Damage::Counts)
        }
    }
}

impl<'f> Source<'f> {
    pub(super) fn push(&self, out: &mut Vec<u8>) {
        push_string(self.name, out);
        push_string(self.encoding.map_or("", Encoding::name).as_bytes(), out);
        let origin: &[u64] = match self.origin {
            Origin::File(Stamp { len, seconds, nanoseconds }) => {
                &[0, len, seconds as u64, nanoseconds]
            }
            Origin::Copy { start, len } => &[1, start, len],
            Origin::Text => &[2],
        };
        let text =
            [self.mark_len, self.text_len, self.first_nul.map_or(0, |position| position + 1)];
        text.iter().chain(origin).for_each(|&number| push_varint(number, out));
    }

    fn take(bytes: &mut &'f [u8]) -> Result<Self, Damage> {
        let name = take_string(bytes)?;
        let encoding = match take_string(bytes)? {
            [] => None,
            label => Some(Encoding::for_label_no_replacement(label).ok_or(Damage::Field)?),
        };
        let mut number = || take_varint(bytes);
        let (mark_len @ ..=3, text_len, first_nul) =
            (number()?, number()?, number()?.checked_sub(1))
        else {
            return Err(Damage::Field);
        };
        let origin = match number()? {
            0 => Origin::File(Stamp {
                len: number()?,
                seconds: number()? as i64,
                nanoseconds: number()?,
            }),
            1 => Origin::Copy { start: number()?, len: number()? },
            2 if encoding.is_none() => Origin::Text,
            _ => return Err(Damage::Field),
        };
        Ok(Self { name, origin, mark_len, encoding, text_len, first_nul })
    }
}

pub(super) fn push_string(string: &[u8], out: &mut Vec<u8>) {
    push_varint(string.len() as u64, out);
    out.extend_from_slice(string);
}

fn take_string<'f>(bytes: &mut &'f [u8]) -> Result<&'f [u8], Damage> {
    let len = take_varint(bytes)? as usize;
    bytes.split_off(..len).ok_or(Damage::Reference)
}
