//! Making the sections of an index, and writing them out.

use super::header::{Header, Kind, SECTION_COUNT, Section};
use super::pages::Checksums;
use super::read::LINE_STRIDE;
use super::records::RecordWriter;
use super::sources::{self, IndexedFile, Origin, Recipe};
use super::{layout, numbers};
use crate::algorithms::trie::endings;
use crate::algorithms::trie::minimize::Builder;
use crate::algorithms::trie::top::Tournament;
use crate::algorithms::trie::weight::Weight;
use crate::text::detect::Decoding;

/// Without values, counts serve only to count completions, and this many keys are quickly walked.
const COUNTED_WITHOUT_VALUES: u32 = 1024;
/// With values, every look-up needs a rank, so every branch has counts.
const COUNTED_WITH_VALUES: u32 = 0;

/// An index that is ready to be written.
#[derive(Default)]
pub struct Contents {
    header: Header,
    sections: [Vec<u8>; SECTION_COUNT],
    /// Packed only as it is written, since it is most of the memory in use.
    suffix_array: Vec<u32>,
}

impl Contents {
    fn set(&mut self, section: Section, bytes: Vec<u8>) {
        self.header.section_lens[section as usize] = bytes.len() as u64;
        self.sections[section as usize] = bytes;
    }

    fn set_records(&mut self, sections: [Section; 2], records: RecordWriter) {
        let (bytes, starts) = records.finish();
        self.set(sections[0], bytes);
        self.set(sections[1], starts);
    }

    /// Gives `emit` the file, piece by piece.
    pub fn write<E>(&self, mut emit: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        emit(&self.header.to_bytes())?;
        let mut checksums = Checksums::default();
        let mut emit_body = |piece: &[u8]| {
            checksums.update(piece);
            emit(piece)
        };
        for (section, bytes) in self.sections.iter().enumerate() {
            if section == Section::Suffixes as usize {
                numbers::pack_in_pieces(&self.suffix_array, self.header.text_len, &mut emit_body)?;
            }
            emit_body(bytes)?;
        }
        emit(&checksums.into_table())
    }
}

/// Takes keys in byte order, each once, with their values.
#[derive(Default)]
pub struct Dictionary {
    header: Header,
    trie: Builder,
    values: RecordWriter,
    value_bytes: u64,
    tournament: Tournament,
    positions: RecordWriter,
    gaps: Vec<u8>,
}

impl Dictionary {
    /// With `folds_case`, its queries are to ignore case.
    pub fn new(folds_case: bool) -> Self {
        Self { header: Header { folds_case, ..Header::default() }, ..Self::default() }
    }

    pub fn push(&mut self, key: &[u8], value: Option<&[u8]>) {
        let weight = value.and_then(Weight::of);
        self.header.key_count += 1;
        self.header.key_bytes += key.len() as u64;
        self.header.value_count += u64::from(value.is_some());
        self.header.number_count += u64::from(weight.is_some());
        self.value_bytes += value.map_or(0, <[u8]>::len) as u64;
        self.trie.push(key);
        self.values.push(value);
        self.tournament.push(weight);
    }

    /// Adds a word with its rising `positions`. Its value is how many those are.
    pub fn push_word(&mut self, word: &[u8], positions: impl ExactSizeIterator<Item = u64>) {
        self.push(word, Some(itoa::Buffer::new().format(positions.len()).as_bytes()));
        self.gaps.clear();
        let mut previous = 0;
        for position in positions {
            numbers::push_varint(
                position - std::mem::replace(&mut previous, position),
                &mut self.gaps,
            );
        }
        self.positions.push(Some(&self.gaps));
    }

    /// The length of the entries so far as a list, with their tabs and newlines.
    pub fn listed_len(&self) -> u64 {
        self.header.key_bytes + self.header.key_count + self.header.value_count + self.value_bytes
    }

    /// An index of keys.
    pub fn finish(self) -> Contents {
        let Header { key_count, value_count, number_count, .. } = self.header;
        let mut contents = Contents { header: self.header, ..Contents::default() };
        if value_count > 0 {
            contents.set_records([Section::Values, Section::ValueStarts], self.values);
        }
        if number_count > 0 {
            contents.set(Section::Winners, numbers::pack(&self.tournament.winners(), key_count));
        }
        contents.set_records([Section::Positions, Section::PositionStarts], self.positions);
        let counted_from =
            if value_count > 0 { COUNTED_WITH_VALUES } else { COUNTED_WITHOUT_VALUES };
        let mut graph = self.trie.finish();
        endings::share(&mut graph);
        let (nodes, shared) = layout::lay_out(&graph, counted_from);
        contents.set(Section::Nodes, nodes);
        contents.set(Section::SharedNodes, shared);
        contents
    }
}

/// Takes the sources of an index of words or suffixes.
pub struct Corpus {
    is_raw: bool,
    /// Some source was compressed, and stands for its content.
    pub unpacks: bool,
    text_len: u64,
    sources: Vec<u8>,
    /// For each [`LINE_STRIDE`]th position, how many newlines its source has before it.
    newlines: Vec<u64>,
    copies: Vec<u8>,
}

impl Corpus {
    pub fn new(working_folder: &[u8], index_folder: &[u8], recipe: &Recipe) -> Self {
        let mut sources = Vec::new();
        sources::push_string(working_folder, &mut sources);
        sources::push_string(index_folder, &mut sources);
        recipe.push(&mut sources);
        Self {
            is_raw: recipe.decoding == Decoding::Raw,
            unpacks: false,
            text_len: 0,
            sources,
            newlines: Vec::new(),
            copies: Vec::new(),
        }
    }

    /// The position at which the next source's text starts.
    pub fn text_len(&self) -> u64 {
        self.text_len
    }

    /// Keeps the bytes of a source that cannot be read again.
    pub fn keep_copy(&mut self, bytes: &[u8]) -> Origin {
        let start = self.copies.len() as u64;
        self.copies.extend_from_slice(bytes);
        Origin::Copy { start, len: bytes.len() as u64 }
    }

    pub fn push(&mut self, source: &IndexedFile, text: &[u8]) {
        source.push(&mut self.sources);
        let first = self.newlines.len() as u64 * LINE_STRIDE - self.text_len;
        let (mut counted, mut newlines) = (0, 0);
        for offset in (first as usize..=text.len()).step_by(LINE_STRIDE as usize) {
            newlines += memchr::memchr_iter(b'\n', &text[counted..offset]).count() as u64;
            self.newlines.push(newlines);
            counted = offset;
        }
        self.text_len += text.len() as u64 + 1;
    }

    /// An index of the sources' `words`.
    pub fn finish_words(self, words: Dictionary) -> Contents {
        self.finish(Kind::Words, words.finish())
    }

    /// An index of the suffixes of `text`, which is each source's text and then a NUL.
    pub fn finish_suffixes(self, text: Vec<u8>, suffix_array: Vec<u32>) -> Contents {
        let packed_len = numbers::packed_len(suffix_array.len(), self.text_len);
        let mut contents = Contents { suffix_array, ..Contents::default() };
        contents.header.section_lens[Section::Suffixes as usize] = packed_len;
        contents.set(Section::Text, text);
        self.finish(Kind::Suffixes, contents)
    }

    fn finish(self, kind: Kind, mut contents: Contents) -> Contents {
        contents.header = Header {
            kind,
            table_version: super::header::VERSION,
            is_raw: self.is_raw,
            unpacks: self.unpacks,
            text_len: self.text_len,
            ..contents.header
        };
        contents.set(Section::FileTable, self.sources);
        contents.set(Section::Lines, numbers::pack(&self.newlines, self.text_len));
        contents.set(Section::Copies, self.copies);
        contents
    }
}
