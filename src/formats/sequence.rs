//! FASTA and FASTQ: named sequences of bases or amino acids.

use bstr::ByteSlice;

const EXTENSIONS: [&str; 6] = ["fa", "fasta", "fna", "faa", "fq", "fastq"];
const PACKED_EXTENSIONS: [&str; 7] = ["lz4", "gz", "bgz", "zst", "xz", "bz2", "huf"];

/// How many lines may stand above the first header.
const MAX_REMARK_LINES: u64 = 1000;

/// A cause, and its line.
#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub line: u64,
    pub cause: ErrorKind,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ErrorKind {
    #[error("'{}' cannot be part of a sequence; use --raw to compare the file as text", .0.escape_ascii())]
    Foreign(u8),
    #[error("a FASTQ record must start with '@'")]
    NoName,
    #[error(
        "this FASTQ record does not have one quality for each letter; the file may be cut short"
    )]
    Qualities,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    /// The first word of its header.
    pub name: Vec<u8>,
    /// Where its letters start.
    pub start: usize,
}

/// What stands between the letters of two records. No sequence holds it.
pub const GAP: u8 = b'\n';

/// Where the letters of one file came from.
#[derive(Debug, Default)]
pub struct Records {
    list: Vec<Record>,
    /// For each line of the file, how many letters come before it.
    line_starts: Vec<u32>,
}

impl Records {
    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The record in which the letter at `position` lies.
    pub fn at(&self, position: usize) -> &Record {
        &self.list[self.list.partition_point(|record| record.start <= position) - 1]
    }

    /// The line of the file, from 1, on which that letter stands.
    pub fn line_at(&self, position: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= position)
    }
}

/// Whether a file of this name holds sequences, packed or not.
pub fn is_named_so(name: &[u8]) -> bool {
    let is_among = |part: &[u8], extensions: &[&str]| {
        extensions.iter().any(|extension| part.eq_ignore_ascii_case(extension.as_bytes()))
    };
    let mut extensions = name.rsplit(|&byte| byte == b'.').take(name.find_iter(".").count());
    let extension = extensions.find(|part| !is_among(part, &PACKED_EXTENSIONS));
    extension.is_some_and(|extension| is_among(extension, &EXTENSIONS))
}

/// Whether `text` starts with a header, or is nothing but lines of letters.
pub fn may_be_so(text: &[u8]) -> bool {
    has_header(text) || text.iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'\n')
}

/// Whether `text` starts with the header of a record, or has a remark above one of FASTA.
fn has_header(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start().first(), Some(b'>' | b'@' | b';'))
        || text.lines().take(MAX_REMARK_LINES as usize).any(|line| line.starts_with(b">"))
}

/// Whether `text` starts with a header and a line that can hardly be prose.
pub fn is_plainly_so(text: &[u8]) -> bool {
    const LEAST_LETTERS: usize = 20;
    let is_letters = |line: &[u8]| line.iter().all(u8::is_ascii_alphabetic);
    let are_bases = |line: &[u8]| line.iter().all(|letter| b"ACGTUNacgtun".contains(letter));
    has_header(text)
        && text.lines().skip_while(|line| !matches!(line, [b'>' | b'@', ..])).nth(1).is_some_and(
            |line| match line.len() {
                ..4 => false,
                4..LEAST_LETTERS => are_bases(line),
                _ => is_letters(line),
            },
        )
}

/// What the next line is.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Header,
    Letters,
    /// So many of them are still due.
    Qualities(usize),
}

/// The letters of `text` in capitals, with a [`GAP`] between two records, and those records. Letters
/// without a header are one record. The text is under 4 GiB, and its lines end in LF or CRLF.
pub fn parse(text: &[u8]) -> Result<(Vec<u8>, Records), Error> {
    let mut parser = Parser::new(true);
    parser.all.letters.reserve(text.len());
    (1..).zip(text.lines()).try_for_each(|(number, line)| parser.push(number, line))?;
    parser.finish().map(|all| (all.letters, all.records))
}

/// Whole records.
#[derive(Default)]
pub struct Batch {
    pub letters: Vec<u8>,
    pub records: Records,
}

/// Takes a file line by line.
pub struct Parser {
    all: Batch,
    part: Part,
    /// Known from the first header on.
    is_fastq: Option<bool>,
    header_line: u64,
    /// Why the lines before any header are no sequence. Above one, they are only a remark.
    remark: Option<Error>,
    notes_lines: bool,
}

impl Parser {
    /// One whose records do not know their lines.
    pub fn for_batches() -> Self {
        Self::new(false)
    }

    fn new(notes_lines: bool) -> Self {
        let (all, part) = (Batch::default(), Part::Header);
        Self { all, part, is_fastq: None, header_line: 0, remark: None, notes_lines }
    }

    pub fn push(&mut self, number: u64, line: &[u8]) -> Result<(), Error> {
        let (line, fail) = (line.trim_ascii(), |line, cause| Err(Error { line, cause }));
        if let (None, [sign @ (b'>' | b'@'), ..]) = (self.is_fastq, line) {
            // Whatever stands above the first header is a remark, though it be all letters.
            let line_starts = vec![0; self.all.records.line_starts.len()];
            self.all.records = Records { list: Vec::new(), line_starts };
            self.all.letters.clear();
            (self.is_fastq, self.part, self.remark) = (Some(*sign == b'@'), Part::Header, None);
        }
        self.all
            .records
            .line_starts
            .extend(self.notes_lines.then_some(self.all.letters.len() as u32));
        self.part = match (self.part, line, self.is_fastq == Some(true)) {
            // A header would swallow the whole of a file whose lines end in CR.
            (_, [b'>' | b'@', ..], _) if line.contains(&b'\r') => {
                return fail(number, ErrorKind::Foreign(b'\r'));
            }
            (_, [], _) | (_, [b';', ..], false) => self.part,
            (_, [b'>', header @ ..], false) | (Part::Header, [b'@', header @ ..], true) => {
                self.header_line = number;
                self.begin(header)
            }
            (Part::Header, _, true) => return fail(number, ErrorKind::NoName),
            (Part::Letters, [b'+', ..], true) => Part::due(self.last_len()),
            (Part::Qualities(due), ..) => match due.checked_sub(line.len()) {
                Some(due) => Part::due(due),
                None => return fail(self.header_line, ErrorKind::Qualities),
            },
            _ => {
                if self.part == Part::Header {
                    self.begin(b"");
                }
                match self.extend(line).map_err(|cause| Error { line: number, cause }) {
                    Err(error) if self.is_fastq.is_some() => return Err(error),
                    outcome => self.remark = self.remark.take().or(outcome.err()),
                }
                self.remark.take_if(|_| number > MAX_REMARK_LINES).map_or(Ok(Part::Letters), Err)?
            }
        };
        Ok(())
    }

    /// Moves all records but the last to `batch`, if they have at least `len` letters.
    pub fn take_whole(&mut self, len: usize, batch: &mut Batch) -> bool {
        let Some(last) = self.all.records.list.pop_if(|last| last.start >= len) else {
            return false;
        };
        std::mem::swap(&mut self.all, batch);
        self.all.letters.clear();
        self.all.letters.extend(batch.letters.drain(last.start..));
        self.all.records.list = vec![Record { start: 0, ..last }];
        true
    }

    /// The records that are left.
    pub fn finish(self) -> Result<Batch, Error> {
        if self.is_fastq == Some(true) && self.part != Part::Header {
            return Err(Error { line: self.header_line, cause: ErrorKind::Qualities });
        }
        self.remark.map_or(Ok(self.all), Err)
    }

    fn begin(&mut self, header: &[u8]) -> Part {
        let Batch { letters, records } = &mut self.all;
        letters.extend((records.count() > 0).then_some(GAP));
        let name = header.trim_ascii().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        records.list.push(Record { name: name.to_vec(), start: letters.len() });
        Part::Letters
    }

    fn last_len(&self) -> usize {
        self.all.letters.len() - self.all.records.list.last().map_or(0, |record| record.start)
    }

    fn extend(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        if line.iter().fold(true, |are_letters, byte| are_letters & byte.is_ascii_alphabetic()) {
            self.all.letters.extend(line.iter().map(u8::to_ascii_uppercase));
            return Ok(());
        }
        for &byte in line.iter().filter(|byte| !byte.is_ascii_whitespace()) {
            // A stop, and the gaps of an alignment.
            if !(byte.is_ascii_alphabetic() || b"*-.?~".contains(&byte)) {
                return Err(ErrorKind::Foreign(byte));
            }
            self.all.letters.push(byte.to_ascii_uppercase());
        }
        Ok(())
    }
}

impl Part {
    fn due(qualities: usize) -> Self {
        if qualities == 0 { Self::Header } else { Self::Qualities(qualities) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_formats_give_their_letters_in_capitals() {
        for text in [
            "; old\n>one first\nAC gt\n\nN*\n> two\n>three\r\nTT\r\n",
            "@one first\nACgt\nN*\n+one\n@III\n+I\n@two\n\n+\n\n@three\nTT\n+\n>;",
        ] {
            let (letters, all) = parse(text.as_bytes()).unwrap();
            assert_eq!(letters, b"ACGTN*\n\nTT");
            assert_eq!(all.at(5), &Record { name: b"one".to_vec(), start: 0 });
            assert_eq!(all.at(8), &Record { name: b"three".to_vec(), start: 8 });
            assert_eq!(text.lines().nth(all.line_at(8) - 1), Some("TT"));
        }
        assert_eq!(parse(b"ac\ngt\n").unwrap().0, b"ACGT");
    }

    #[test]
    fn a_broken_file_is_named_by_its_line() {
        let error = |text: &[u8]| parse(text).map(drop).map_err(|it| (it.line, it.cause));
        assert_eq!(error(b">a\nAC\n1 GT"), Err((3, ErrorKind::Foreign(b'1'))));
        assert_eq!(error(b"@a\nAC\n+\nII\n@b\nAC\n+\nI"), Err((5, ErrorKind::Qualities)));
        assert_eq!(error(b"@a\nAC\n+\nIII"), Err((1, ErrorKind::Qualities)));
        assert_eq!(error(b"@a\nAC\n+\nII\nAC"), Err((5, ErrorKind::NoName)));
    }

    #[test]
    fn names_are_known_by_their_extension() {
        assert!(
            ["a.fa", "d/a.b.FASTQ.gz", "a.fna.huf"].iter().all(|it| is_named_so(it.as_bytes()))
        );
        assert!(!["fa", "fa.gz", "a.fa.txt", "a.fa/b"].iter().any(|it| is_named_so(it.as_bytes())));
    }
}
