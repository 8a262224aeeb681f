//! Lists: text with an item on each line, read in batches as it arrives.
//!
//! A line ends in LF or CRLF, or in CR if the list has no LF. The last needs no ending.

use std::ffi::OsString;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Context, Result, bail};
use memchr::{memchr, memchr_iter, memrchr};

use super::decode;
use super::input;
use super::stream::Stream;
use crate::io::progress::Progress;
use crate::text::detect::Decoding;
use crate::text::endings::{self, CR_SAMPLE_LEN, CrToLf};

/// The longest line of a list, in bytes. It stops endless input such as `/dev/zero`.
pub const MAX_LINE_LEN: usize = 1 << 30;

const READ_LEN: usize = 128 * 1024;

/// Consecutive whole lines.
#[derive(Default)]
pub struct Lines {
    /// Each line and then `terminator`.
    bytes: Vec<u8>,
    terminator: u8,
    drops_cr: bool,
    first_number: u64,
}

impl Lines {
    /// One "line" for each argument, exactly as given. The first is number `first_number`.
    pub fn of_arguments(arguments: &[OsString], first_number: u64) -> Self {
        // No argument can hold a NUL.
        let bytes =
            arguments.iter().flat_map(|argument| argument.as_bytes().iter().copied().chain([0]));
        Self { bytes: bytes.collect(), terminator: 0, drops_cr: false, first_number }
    }

    /// Each line without its ending, empty ones too.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.as_stored()
            .map(|line| line.strip_suffix(b"\r").filter(|_| self.drops_cr).unwrap_or(line))
    }

    /// Each line with the CR of a CRLF, so that it can be printed with the ending that it had.
    #[inline]
    pub fn as_stored(&self) -> impl Iterator<Item = &[u8]> + Clone {
        let mut start = 0;
        memchr_iter(self.terminator, &self.bytes)
            .map(move |end| &self.bytes[std::mem::replace(&mut start, end + 1)..end])
    }

    /// Each line with its 1-based number in the list.
    pub fn numbered(&self) -> impl Iterator<Item = (u64, &[u8])> + Clone {
        (self.first_number..).zip(self.iter())
    }

    /// Likewise, but as stored.
    pub(super) fn numbered_as_stored(&self) -> impl Iterator<Item = (u64, &[u8])> {
        (self.first_number..).zip(self.as_stored())
    }

    /// The lines of a key or pair list, where an empty one is no item. An empty argument is one.
    pub fn items(&self) -> impl Iterator<Item = (u64, &[u8])> + Clone {
        self.numbered().filter(|(_, line)| !line.is_empty() || self.terminator == 0)
    }

    pub(super) fn has_tab(&self) -> bool {
        memchr::memchr(b'\t', &self.bytes).is_some()
    }

    /// The size of the lines with their endings.
    pub fn byte_len(&self) -> usize {
        self.bytes.len()
    }
}

enum Endings {
    Undecided,
    LineFeed,
    CarriageReturn(CrToLf),
}

/// Reads a list in batches, and warns once if it is not UTF-8.
pub struct LineReader {
    text: Stream,
    name: String,
    decoding: Decoding,
    /// For a stored file: how long its lines are together, if that is known.
    stored: Option<Option<u64>>,
    endings: Endings,
    /// Text that has been read, of which `taken` bytes are in earlier batches.
    buffer: Vec<u8>,
    taken: usize,
    ended: bool,
    next_number: u64,
    checks_utf8: bool,
}

impl LineReader {
    pub(super) fn new(stream: Stream, name: String, decoding: Decoding) -> Self {
        let stored = (!stream.is_live()).then(|| stream.extent().map(|extent| extent.len()));
        Self {
            text: decode::text_of(stream, decoding, name.clone()).0,
            name,
            decoding,
            stored,
            endings: if decoding == Decoding::Raw { Endings::LineFeed } else { Endings::Undecided },
            buffer: Vec::new(),
            taken: 0,
            ended: false,
            next_number: 1,
            checks_utf8: true,
        }
    }

    /// Loads the next lines: about `wanted_len` bytes of them, fewer if a live pipe has no more yet,
    /// but always one. False at the end of the list.
    pub fn fill(&mut self, batch: &mut Lines, wanted_len: usize) -> Result<bool> {
        batch.bytes.clear();
        self.append(batch, wanted_len)
    }

    /// All the lines that are left.
    pub fn read_all(&mut self) -> Result<Lines> {
        let mut lines = Lines::default();
        while self.append(&mut lines, usize::MAX)? {}
        Ok(lines)
    }

    /// Loads the next `count` lines, or as many as are left.
    pub fn fill_to(&mut self, batch: &mut Lines, count: u64) -> Result<()> {
        batch.bytes.clear();
        let end = self.next_number + count;
        while self.next_number < end && self.append(batch, 0)? {}
        Ok(())
    }

    /// How many lines have been loaded.
    pub fn count(&self) -> u64 {
        self.next_number - 1
    }

    pub(super) fn is_raw(&self) -> bool {
        self.decoding == Decoding::Raw
    }

    /// A bar for the bytes of the lines. A pipe or a person may be slow, which is no work of ours to show.
    pub fn progress(&self) -> Progress {
        self.stored.map_or_else(Progress::hidden, |len| Progress::bytes(self.name(), len))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// For lists in which a byte that is not UTF-8 cannot change the answer.
    pub fn without_encoding_warning(self) -> Self {
        Self { checks_utf8: false, ..self }
    }

    fn append(&mut self, lines: &mut Lines, wanted_len: usize) -> Result<bool> {
        let Some(first_len) = self.buffer_one_line()? else { return Ok(false) };
        let unread = &self.buffer[self.taken..];
        let wanted = &unread[..wanted_len.clamp(first_len, unread.len())];
        let whole = &wanted[..memrchr(b'\n', wanted).map_or(first_len, |end| end + 1)];
        if self.checks_utf8 && decode::check_utf8(whole, &self.name, self.decoding) {
            self.checks_utf8 = false;
        }
        if lines.bytes.is_empty() {
            lines.first_number = self.next_number;
        }
        lines.bytes.extend_from_slice(whole);
        lines.terminator = b'\n';
        lines.drops_cr = self.decoding != Decoding::Raw;
        self.next_number += memchr_iter(b'\n', whole).count() as u64;
        self.taken += whole.len();
        Ok(true)
    }

    /// Reads until the buffer has a whole line, and returns its length with its LF.
    fn buffer_one_line(&mut self) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            let unread = &self.buffer[self.taken..];
            let end = memchr(b'\n', &unread[searched..]).map(|end| searched + end + 1);
            searched = unread.len();
            if matches!(self.endings, Endings::Undecided)
                && (end.is_some() || self.ended || searched >= CR_SAMPLE_LEN)
            {
                self.endings = match endings::has_only_crs(unread) {
                    true => Endings::CarriageReturn(CrToLf::default()),
                    false => Endings::LineFeed,
                };
                self.convert_endings(self.taken);
                searched = 0;
            } else if end.is_some() {
                return Ok(end);
            } else if searched > MAX_LINE_LEN {
                bail!(
                    "{}:{}: longer than the limit of {MAX_LINE_LEN} bytes a line",
                    self.name(),
                    self.next_number
                );
            } else if !self.ended {
                self.read()?;
            } else if searched > 0 {
                self.buffer.push(b'\n');
            } else {
                return Ok(None);
            }
        }
    }

    fn read(&mut self) -> Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        let old_len = self.buffer.len();
        let count = input::append(&mut self.buffer, READ_LEN, |room| self.text.read(room));
        self.ended = count.with_context(|| self.name().to_owned())? == 0;
        self.convert_endings(old_len);
        Ok(())
    }

    /// In a list with CR endings, turns each one from `start` on into LF.
    fn convert_endings(&mut self, start: usize) {
        if let Endings::CarriageReturn(converter) = &mut self.endings {
            converter.convert(&mut self.buffer, start);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::testing::seeded;

    fn read(
        bytes: &[u8],
        decoding: Decoding,
        step: usize,
        wanted_len: usize,
    ) -> Vec<(u64, Vec<u8>)> {
        let mut reader = LineReader::new(Stream::trickling(bytes, step), "f".into(), decoding);
        let (mut all, mut batch) = (Vec::new(), Lines::default());
        while reader.append(&mut batch, wanted_len).unwrap() {
            all.extend(batch.numbered().map(|(number, line)| (number, line.to_vec())));
            batch.bytes.clear();
        }
        all
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn any_ending_and_batch_size_gives_the_same_lines(
            lines in vec(vec(select(&b"ab \t"[..]), 0..6), 1..8),
            ending in select(&["\n", "\r\n", "\r"][..]),
            ends_last: bool,
            step in 1usize..20,
            wanted_len in 0usize..30,
        ) {
            let mut text = lines.join(ending.as_bytes());
            if ends_last || lines.last().unwrap().is_empty() {
                text.extend(ending.bytes());
            }
            let expected: Vec<_> = (1..).zip(lines).collect();
            prop_assert_eq!(read(&text, Decoding::Detect, step, wanted_len), expected);
        }
    }

    #[test]
    fn a_long_list_with_cr_endings_streams() {
        let lines = read(&b"word\r".repeat(CR_SAMPLE_LEN / 3), Decoding::Detect, 70_000, 4096);
        assert_eq!(lines.len(), CR_SAMPLE_LEN / 3);
        assert!(lines.iter().all(|(_, line)| line == b"word"));
    }

    #[test]
    fn raw_lines_keep_their_cr_and_mark() {
        let lines = read(b"\xEF\xBB\xBFa\r\nb\rc", Decoding::Raw, 2, 1);
        assert_eq!(lines, [(1, b"\xEF\xBB\xBFa\r".to_vec()), (2, b"b\rc".to_vec())]);
    }
}
