//! An input, cut into blocks that can be searched apart from one another.
//!
//! A stored file is cut by position, and each thread reads its own blocks: copying them out of the
//! page cache costs more than searching them. A stream is read by one thread at a time.

mod stored;
mod stream;

use std::ops::Range;

use anyhow::{Result, anyhow, bail};
pub use stored::{Access, Stored};
pub use stream::Stream;

use crate::algorithms::search::{Boundary, LineEnding, Query, Span};
use crate::io::Mapping;
pub use crate::text::binary::HEAD_LEN;

/// Small enough to stay in a core's cache between being read and being searched.
pub const BLOCK_LEN: usize = 256 * 1024;

/// The longest line that is read into memory. It stops endless input.
const MAX_LINE_LEN: u64 = 4 << 30;

/// The kernel copies up to twice as fast into a buffer that is aligned as its source is.
const CACHE_LINE: usize = 64;

/// What a block holds of the bytes before it: enough to judge a word's edge, and to stay aligned.
const LEAD: usize = CACHE_LINE;

/// What is read past a block's end, in the hope that its last line ends there.
const SLACK: usize = 1024;

/// Where one block may end and the next begin.
#[derive(Clone, Copy)]
pub enum Cut {
    /// After either of these bytes.
    Lines([u8; 2]),
    /// Anywhere. A block also holds the `overlap` bytes that follow it, for its last occurrences.
    Bytes { overlap: usize, spans_lines: bool },
}

impl Cut {
    /// In a binary file grep ends lines at NULs too, which keeps those of a disk image short.
    pub fn for_lines(ending: LineEnding, nul_ends_lines: bool) -> Self {
        Self::Lines([ending.terminator(), if nul_ends_lines { 0 } else { ending.terminator() }])
    }

    pub fn for_occurrences(patterns: &[Vec<u8>], query: &Query) -> Self {
        let longest = patterns.iter().map(Vec::len).max().unwrap_or(1);
        // A letter's other case can take twice the bytes, and a neighbour is a whole character.
        let stretch = if query.ignore_case { 2 } else { 1 };
        let neighbour = if query.boundary == Boundary::Anything { 0 } else { char::MAX_LEN_UTF8 };
        let spans_lines = patterns.iter().any(|pattern| pattern.contains(&b'\n'));
        Self::Bytes { overlap: longest * stretch + neighbour - 1, spans_lines }
    }

    fn block_len(self) -> usize {
        match self {
            Self::Lines(_) => BLOCK_LEN,
            Self::Bytes { overlap, .. } => BLOCK_LEN.max(4 * overlap),
        }
    }
}

/// A piece of an input. Its buffer is used again for later ones.
#[derive(Default)]
pub struct Block<'a> {
    buffer: Vec<u8>,
    /// The bytes are here instead of in the buffer.
    mapping: Option<&'a Mapping>,
    /// Where the block's text lies in those bytes.
    text: Span,
    /// The part of the text that no other block answers for: all of it, if cut into lines.
    pub own: Span,
    pub is_first: bool,
    /// The part of a stored file that the block stands for.
    stretch: Range<u64>,
}

impl<'a> Block<'a> {
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.mapping.map_or(&self.buffer[..], |mapping| mapping)[self.text.clone()]
    }

    /// The text, in memory of our own. A mapped file could change while it is being printed.
    pub fn text_mut(&mut self) -> Result<&mut [u8]> {
        if let Some(mapping) = self.mapping.take() {
            let mapped = self.text.clone();
            self.clear_buffer();
            self.append(mapped.len(), |room| {
                room.copy_from_slice(&mapping[mapped.clone()]);
                Ok(room.len())
            })?;
        }
        Ok(&mut self.buffer[self.text.clone()])
    }

    /// Keeps only `part` of a block of lines.
    pub fn narrow(&mut self, part: Span) {
        self.own = 0..part.len();
        self.text = self.text.start + part.start..self.text.start + part.end;
    }

    /// A block for another input, with this one's buffer.
    pub fn recycle<'b>(self) -> Block<'b> {
        Block { buffer: self.buffer, ..Block::default() }
    }

    /// The room that one long line took is not kept for good.
    fn shed_excess(&mut self) {
        if self.buffer.len() > 16 * BLOCK_LEN {
            self.buffer = Vec::new();
        }
    }

    fn clear_buffer(&mut self) {
        self.shed_excess();
        if self.buffer.is_empty() {
            self.buffer = vec![0; CACHE_LINE + LEAD + BLOCK_LEN + SLACK];
        }
        let start = self.buffer.as_ptr().align_offset(CACHE_LINE);
        (self.mapping, self.text) = (None, start..start);
    }

    /// Lets `read` add up to `len` bytes to the text, and returns how many it did.
    fn append(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize>,
    ) -> Result<usize> {
        let room = self.text.end..self.text.end + len;
        if let Some(missing) = room.end.checked_sub(self.buffer.len()) {
            self.buffer.try_reserve(missing).map_err(|_| anyhow!(LineTooLong::ForMemory))?;
            self.buffer.resize(room.end, 0);
        }
        let added = read(&mut self.buffer[room])?;
        self.text.end += added;
        Ok(added)
    }

    fn check_line_len(&self) -> Result<()> {
        if self.text.len() as u64 > MAX_LINE_LEN {
            bail!(LineTooLong::ForLimit);
        }
        Ok(())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum LineTooLong {
    #[error("a line is too long for the memory available; --offsets needs no lines")]
    ForMemory,
    #[error("a line is longer than the limit of {MAX_LINE_LEN} bytes; --offsets needs no lines")]
    ForLimit,
}
