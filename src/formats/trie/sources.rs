//! The files that an index of words or suffixes was made from.

use super::header::Header;
use super::numbers::{push_varint, take_varint};
use crate::algorithms::trie::stored::DamageError;
use crate::formats::choice::Choice;
use crate::text::detect::Decoding;
use crate::text::encoding::{Encoding, Form};
use crate::text::volatile::Volatile;

/// The size and modification time of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub len: u64,
    pub seconds: i64,
    pub nanoseconds: u64,
    /// From version 3 on.
    pub seal: Option<Seal>,
}

/// What shows a change that kept a file's size and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seal {
    /// The file's number and its time of last change, mixed. No program can set those back.
    pub identity: u64,
    /// Of its bytes, once unpacked. A copy, which has another identity, is judged by this.
    pub checksum: u32,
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
    pub choice: Choice,
    pub unpacks: bool,
}

const OBEYS_GITIGNORE: u64 = 1;
const UNPACKS: u64 = 2;
const IS_PROJECT: u64 = 4;
const TAKES_HIDDEN: u64 = 8;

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
            (header.table_version > 1).then(|| Recipe::take(&mut bytes, header)).transpose()?;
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
        let choice = &self.choice;
        let flags = u64::from(choice.obeys_gitignore) * OBEYS_GITIGNORE
            + u64::from(self.unpacks) * UNPACKS
            + u64::from(choice.is_project) * IS_PROJECT
            + u64::from(choice.takes_hidden) * TAKES_HIDDEN;
        push_varint(flags, out);
        push_encoding(if let Decoding::Named(it) = self.decoding { Some(it) } else { None }, out);
        push_list(&self.paths, out);
        [&choice.globs, &choice.types, &choice.excluded_types]
            .iter()
            .for_each(|it| push_list(it, out));
        for limit in [choice.max_depth, choice.max_file_len] {
            push_varint(limit.map_or(0, |most| most.wrapping_add(1)), out);
        }
    }

    fn take(bytes: &mut &Volatile, header: &Header) -> Result<Self, DamageError> {
        let flags = take_varint(bytes)?;
        if flags & !(OBEYS_GITIGNORE | UNPACKS | IS_PROJECT | TAKES_HIDDEN) != 0 {
            return Err(DamageError::Field);
        }
        let decoding = take_encoding(bytes)?.map_or(Decoding::Detect, Decoding::Named);
        let (paths, has) = (take_list(bytes)?, |flag| flags & flag != 0);
        let mut choice = Choice { obeys_gitignore: has(OBEYS_GITIGNORE), ..Choice::default() };
        if header.table_version > 2 {
            (choice.is_project, choice.takes_hidden) = (has(IS_PROJECT), has(TAKES_HIDDEN));
            for list in [&mut choice.globs, &mut choice.types, &mut choice.excluded_types] {
                let texts = take_list(bytes)?.into_iter().map(String::from_utf8);
                *list = texts.collect::<Result<_, _>>().map_err(|_| DamageError::Field)?;
            }
            for limit in [&mut choice.max_depth, &mut choice.max_file_len] {
                *limit = take_varint(bytes)?.checked_sub(1);
            }
        }
        let decoding = if header.is_raw { Decoding::Raw } else { decoding };
        Ok(Self { paths, decoding, choice, unpacks: has(UNPACKS) })
    }
}

fn push_list(strings: &[impl AsRef<[u8]>], out: &mut Vec<u8>) {
    push_varint(strings.len() as u64, out);
    strings.iter().for_each(|string| push_string(string.as_ref(), out));
}

fn take_list(bytes: &mut &Volatile) -> Result<Vec<Vec<u8>>, DamageError> {
    (0..take_varint(bytes)?).map(|_| take_string(bytes)).collect()
}

impl IndexedFile {
    pub(super) fn push(&self, out: &mut Vec<u8>) {
        push_string(&self.name, out);
        push_encoding(self.form.encoding, out);
        let origin: &[u64] = match self.origin {
            Origin::File(Stamp { len, seconds, nanoseconds, seal: None }) => {
                &[0, len, seconds as u64, nanoseconds]
            }
            Origin::File(Stamp { len, seconds, nanoseconds, seal: Some(seal) }) => {
                &[3, len, seconds as u64, nanoseconds, seal.identity, seal.checksum.into()]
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
            kind @ (0 | 3) => Origin::File(Stamp {
                len: number()?,
                seconds: number()? as i64,
                nanoseconds: number()?,
                seal: match kind {
                    3 => Some(Seal { identity: number()?, checksum: number()? as u32 }),
                    _ => None,
                },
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
