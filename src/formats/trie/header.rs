//! The header: what kind of index this is, its totals, and the length of each section.

use std::ops::Range;

use super::pages;
use crate::algorithms::trie::sort::MAX_TEXT;
use crate::algorithms::trie::stored::DamageError;
use crate::text::volatile::Volatile;

/// As in PNG, the bytes around the name do not survive a transfer as text.
const MAGIC: &[u8; 8] = b"\x89TRI\r\n\x1A\n";
/// The newest version. An index that needs nothing of it is written as an earlier one.
pub(super) const VERSION: u32 = 3;

const TOTALS_START: usize = 16;
const TOTAL_COUNT: usize = 5;
pub(super) const SECTION_COUNT: usize = Section::Copies as usize + 1;
const CHECKSUM_START: usize = TOTALS_START + 8 * (TOTAL_COUNT + SECTION_COUNT);
pub(super) const HEADER_LEN: usize = CHECKSUM_START + 4;

/// No section is this long, so sums of lengths cannot overflow and any offset fits a packed number.
const SECTION_LIMIT: u64 = 1 << 48;

const FOLDS_CASE: u8 = 1;
const IS_RAW: u8 = 2;
const UNPACKS: u8 = 4;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum OpenError {
    #[error("not a trie index; `strtool trie index` writes one")]
    Foreign,
    #[error(
        "the index has format version {0}, and this strtool reads up to {VERSION}; use a newer one"
    )]
    Version(u32),
    #[error("the index is truncated")]
    Truncated,
    #[error("the index is damaged: other bytes follow its end")]
    Overlong,
    #[error(transparent)]
    Damaged(#[from] DamageError),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Keys = 0,
    Words = 1,
    Suffixes = 2,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Keys => "keys",
            Self::Words => "words",
            Self::Suffixes => "suffixes",
        }
    }
}

/// The sections, in the order of the file. Those that a kind does not use are empty.
#[derive(Clone, Copy)]
pub(super) enum Section {
    Nodes,
    SharedNodes,
    Values,
    ValueStarts,
    Winners,
    Positions,
    PositionStarts,
    FileTable,
    Lines,
    Text,
    Suffixes,
    Copies,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub kind: Kind,
    /// Queries ignore case. Words are stored folded, but keys as they were spelled.
    pub folds_case: bool,
    /// The version whose table of files it has, or 0 if it has none.
    pub(super) table_version: u32,
    /// The sources were read as bytes, so a CR is no part of a line ending.
    pub is_raw: bool,
    /// A source that is compressed stands for its content.
    pub unpacks: bool,
    pub key_count: u64,
    /// The total length of the keys.
    pub key_bytes: u64,
    /// How many keys have a value, and how many of those values are numbers.
    pub value_count: u64,
    pub number_count: u64,
    /// The length of the sources' texts, with one byte after each.
    pub text_len: u64,
    pub(super) section_lens: [u64; SECTION_COUNT],
}

impl Header {
    /// How many bytes [`Header::recognize`] wants to see.
    pub const SIGNATURE_LEN: usize = MAGIC.len() + 4;

    pub fn version(&self) -> u32 {
        self.table_version.max(if self.keeps_spelling() { 2 } else { 1 })
    }

    /// Whether a query must find keys in whatever case they are stored.
    pub fn keeps_spelling(&self) -> bool {
        self.folds_case && self.kind == Kind::Keys
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let flags = u8::from(self.folds_case) * FOLDS_CASE
            + u8::from(self.is_raw) * IS_RAW
            + u8::from(self.unpacks) * UNPACKS;
        let mut bytes =
            [&MAGIC[..], &self.version().to_le_bytes(), &[self.kind as u8, flags, 0, 0]].concat();
        let totals =
            [self.key_count, self.key_bytes, self.value_count, self.number_count, self.text_len];
        bytes.extend(
            totals.iter().chain(&self.section_lens).flat_map(|number| number.to_le_bytes()),
        );
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Fails unless a file that starts with `head` may be an index of a known version.
    pub fn recognize(head: &[u8]) -> Result<(), OpenError> {
        let Some(rest) = head.strip_prefix(MAGIC) else {
            let is_cut_magic = !head.is_empty() && MAGIC.starts_with(head);
            return Err(if is_cut_magic { OpenError::Truncated } else { OpenError::Foreign });
        };
        match u32::from_le_bytes(*rest.first_chunk().ok_or(OpenError::Truncated)?) {
            1..=VERSION => Ok(()),
            other => Err(OpenError::Version(other)),
        }
    }

    /// Reads the header of the whole file `file`, and checks that file's length.
    pub(super) fn parse(file: &Volatile) -> Result<Self, OpenError> {
        file[..file.len().min(Self::SIGNATURE_LEN)].with_copy(Self::recognize)?;
        let bytes: [u8; HEADER_LEN] = file.first_chunk().ok_or(OpenError::Truncated)?;
        let (fields, checksum) = bytes.split_at(CHECKSUM_START);
        if crc32fast::hash(fields).to_le_bytes() != checksum {
            return Err(DamageError::Checksum.into());
        }
        let header = Self::from_fields(fields).ok_or(DamageError::Field)?;
        let body_len = header.body_len();
        match (file.len() as u64).cmp(&(HEADER_LEN as u64 + body_len + pages::table_len(body_len)))
        {
            std::cmp::Ordering::Less => Err(OpenError::Truncated),
            std::cmp::Ordering::Equal => Ok(header),
            std::cmp::Ordering::Greater => Err(OpenError::Overlong),
        }
    }

    fn from_fields(fields: &[u8]) -> Option<Self> {
        let &[version, _, _, _, kind, flags, 0, 0] = &fields[MAGIC.len()..TOTALS_START] else {
            return None;
        };
        let numbers = fields[TOTALS_START..].as_chunks().0;
        let number = |index: usize| u64::from_le_bytes(numbers[index]);
        let totals: [u64; TOTAL_COUNT] = std::array::from_fn(number);
        let section_lens = std::array::from_fn(|index| number(TOTAL_COUNT + index));
        let is_in_range = flags & !(FOLDS_CASE | IS_RAW | UNPACKS) == 0
            && totals.iter().all(|&total| total <= MAX_TEXT as u64)
            && section_lens.iter().all(|&len| len < SECTION_LIMIT);
        let [key_count, key_bytes, value_count, number_count, text_len] = totals;
        is_in_range.then_some(Self {
            kind: *[Kind::Keys, Kind::Words, Kind::Suffixes].get(usize::from(kind))?,
            folds_case: flags & FOLDS_CASE != 0,
            table_version: if kind == Kind::Keys as u8 { 0 } else { version.into() },
            is_raw: flags & IS_RAW != 0,
            unpacks: flags & UNPACKS != 0,
            key_count,
            key_bytes,
            value_count,
            number_count,
            text_len,
            section_lens,
        })
    }

    /// The length of all sections together.
    pub(super) fn body_len(&self) -> u64 {
        self.section_lens.iter().sum()
    }

    /// Where a section lies in the body.
    pub(super) fn range(&self, section: Section) -> Range<usize> {
        let start: u64 = self.section_lens[..section as usize].iter().sum();
        start as usize..(start + self.section_lens[section as usize]) as usize
    }
}
