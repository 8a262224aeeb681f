//! The files that an index of words or suffixes was made from.

use super::header::Header;
use super::numbers::{push_varint, take_varint};
use crate::algorithms::trie::stored::DamageError;
use crate::text::detect::Decoding;
use crate::text::encoding::{Encoding, Form};
use crate::text::volatile::Volatile;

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
pub struct IndexedFile {
    /// As it was given.
    pub name: Vec<u8>,
    pub origin: Origin,
    pub form: Form,
    /// The length of its text, once decoded, and where that has its first NUL.
    pub text_len: u64,
    pub first_nul: Option<u64>,
}

/// How the sources were chosen and read, so that it can be done again.
#[derive(Clone)]
pub struct Recipe {
    /// The files and folders, as they were given.
    pub paths: Vec<Vec<u8>>,
    pub decoding: Decoding,
    pub obeys_gitignore: bool,
    pub unpacks: bool,
}

const OBEYS_GITIGNORE: u64 = 1;
const UNPACKS: u64 = 2;

pub struct FileTable {
    /// The working folder and the index's folder when it was written, both without symbolic links.
    pub working_folder: Vec<u8>,
    pub index_folder: Vec<u8>,
    /// Version 1 has none.
    pub recipe: Option<Recipe>,
    pub list: Vec<IndexedFile>,
}

impl FileTable {
    /// Each source with the position of its text. One byte lies between a text and the next.
    pub fn placed(&self) -> impl Iterator<Item = (u64, &IndexedFile)> {
        self.list.iter().scan(0, |next, source| {
            Some((std::mem::replace(next, *next + source.text_len + 1), source))
        })
    }

    /// Reads the section `bytes` of an index with this `header`.
    pub(super) fn parse(mut bytes: &Volatile, header: &Header) -> Result<Self, DamageError> {
        let (working_folder, index_folder) = (take_string(&mut bytes)?, take_string(&mut bytes)?);
        let recipe =
            header.has_recipe.then(|| Recipe::take(&mut bytes, header.is_raw)).transpose()?;
        let (mut list, mut text_len) = (Vec::new(), header.text_len);
        while !bytes.is_empty() {
            let source = IndexedFile::take(&mut bytes)?;
            text_len = text_len
                .checked_sub(source.text_len.saturating_add(1))
                .ok_or(DamageError::Counts)?;
            list.push(source);
        }
        if text_len == 0 {
            Ok(Self { working_folder, index_folder, recipe, list })
        } else {
            Err(DamageError::Counts)
        }
    }
}

impl Recipe {
    pub(super) fn push(&self, out: &mut Vec<u8>) {
        let flags =
            u64::from(self.obeys_gitignore) * OBEYS_GITIGNORE + u64::from(self.unpacks) * UNPACKS;
        push_varint(flags, out);
        push_encoding(if let Decoding::Named(it) = self.decoding { Some(it) } else { None }, out);
        push_varint(self.paths.len() as u64, out);
        self.paths.iter().for_each(|path| push_string(path, out));
    }

    fn take(bytes: &mut &Volatile, is_raw: bool) -> Result<Self, DamageError> {
        let flags = take_varint(bytes)?;
        if flags & !(OBEYS_GITIGNORE | UNPACKS) != 0 {
            return Err(DamageError::Field);
        }
        let decoding = take_encoding(bytes)?.map_or(Decoding::Detect, Decoding::Named);
        Ok(Self {
            paths: (0..take_varint(bytes)?)
                .map(|_| take_string(bytes))
                .collect::<Result<_, _>>()?,
            decoding: if is_raw { Decoding::Raw } else { decoding },
            obeys_gitignore: flags & OBEYS_GITIGNORE != 0,
            unpacks: flags & UNPACKS != 0,
        })
    }
}

impl IndexedFile {
    pub(super) fn push(&self, out: &mut Vec<u8>) {
        push_string(&self.name, out);
        push_encoding(self.form.encoding, out);
        let origin: &[u64] = match self.origin {
            Origin::File(Stamp { len, seconds, nanoseconds }) => {
                &[0, len, seconds as u64, nanoseconds]
            }
            Origin::Copy { start, len } => &[1, start, len],
            Origin::Text => &[2],
        };
        let text = [
            self.form.mark_len as u64,
            self.text_len,
            self.first_nul.map_or(0, |position| position + 1),
        ];
        text.iter().chain(origin).for_each(|&number| push_varint(number, out));
    }

    fn take(bytes: &mut &Volatile) -> Result<Self, DamageError> {
        let name = take_string(bytes)?;
        let encoding = take_encoding(bytes)?;
        let mut number = || take_varint(bytes);
        let (mark_len @ ..=4, text_len, first_nul) =
            (number()?, number()?, number()?.checked_sub(1))
        else {
            return Err(DamageError::Field);
        };
        let origin = match number()? {
            0 => Origin::File(Stamp {
                len: number()?,
                seconds: number()? as i64,
                nanoseconds: number()?,
            }),
            1 => Origin::Copy { start: number()?, len: number()? },
            2 if encoding.is_none() => Origin::Text,
            _ => return Err(DamageError::Field),
        };
        Ok(Self {
            name,
            origin,
            form: Form { mark_len: mark_len as usize, encoding },
            text_len,
            first_nul,
        })
    }
}

fn push_encoding(encoding: Option<Encoding>, out: &mut Vec<u8>) {
    push_string(encoding.map_or("", Encoding::name).as_bytes(), out);
}

fn take_encoding(bytes: &mut &Volatile) -> Result<Option<Encoding>, DamageError> {
    let label = String::from_utf8(take_string(bytes)?).map_err(|_| DamageError::Field)?;
    (!label.is_empty())
        .then(|| Encoding::for_label(&label).map_err(|_| DamageError::Field))
        .transpose()
}

pub(super) fn push_string(string: &[u8], out: &mut Vec<u8>) {
    push_varint(string.len() as u64, out);
    out.extend_from_slice(string);
}

fn take_string(bytes: &mut &Volatile) -> Result<Vec<u8>, DamageError> {
    let len = take_varint(bytes)? as usize;
    let string = bytes.get(..len).ok_or(DamageError::Reference)?;
    *bytes = &bytes[len..];
    Ok(string.to_vec())
}
