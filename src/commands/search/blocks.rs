//! An input, cut into blocks that can be searched apart from one another.
//!
//! A stored file is cut by position, and each thread reads its own blocks: copying them out of the
//! page cache costs more than searching them. A stream is read by one thread at a time.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};

use crate::algorithms::search::{Boundary, LineEnding, Query, Span};
use crate::io::descriptor::{self, Direction};
use crate::io::{Input, Mapping};

/// Small enough to stay in a core's cache between being read and being searched.
pub const BLOCK_LEN: usize = 256 * 1024;

/// A NUL this early makes all of a file binary. The first block holds this much, if it can.
pub const HEAD_LEN: usize = 96 * 1024;

/// How long a live pipe is given to fill that head, once it has sent a line.
const HEAD_PATIENCE: Duration = Duration::from_millis(20);

/// The longest line that is read into memory. It stops endless input.
const MAX_LINE_LEN: u64 = 4 << 30;

/// What is read on each side of a stored block: enough before it to judge a word's edge and to keep
/// the copy aligned, and after it to finish a usual line.
const LEAD: usize = 64;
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

    /// The last position at which `text` can be cut without seeing more. The first `seen` bytes are
    /// known to hold no line's end.
    fn last_in(self, text: &[u8], seen: usize) -> usize {
        let after_last = |[a, b]: [u8; 2]| {
            memchr::memrchr2(a, b, &text[seen..]).map_or(0, |found| seen + found + 1)
        };
        match self {
            Self::Lines(ends) => after_last(ends),
            Self::Bytes { overlap, spans_lines } => {
                let whole_lines = if spans_lines { 0 } else { after_last([b'\n'; 2]) };
                whole_lines.max(text.len().saturating_sub(overlap))
            }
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
    /// The part of a stored file that is still to be loaded.
    planned: Option<Range<u64>>,
}

impl<'a> Block<'a> {
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.mapping.map_or(&self.buffer[..], |mapping| mapping)[self.text.clone()]
    }

    /// The text, in memory of our own. A mapped file could change while it is being printed.
    pub fn text_mut(&mut self) -> Result<&mut [u8]> {
        if let Some(mapping) = self.mapping.take() {
            let mapped = std::mem::replace(&mut self.text, 0..0);
            self.append(mapped.len(), |room| {
                room.copy_from_slice(&mapping[mapped.clone()]);
                Ok(room.len())
            })?;
            mapping.release(mapped);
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

    fn reset(&mut self, is_first: bool) {
        // The room that one long line took is not kept for good.
        if self.buffer.len() > 16 * BLOCK_LEN {
            self.buffer = Vec::new();
        }
        (self.mapping, self.text, self.own, self.is_first) = (None, 0..0, 0..0, is_first);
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

/// A regular file whose blocks can be loaded in any order.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub input: &'a Input,
    pub mapping: Option<&'a Mapping>,
    pub len: u64,
    pub cut: Cut,
}

impl<'a> Stored<'a> {
    /// Assigns the next stretch of the file to `block`, moving `position` past it.
    pub fn plan(&self, position: &mut u64, block: &mut Block) -> bool {
        let start = *position;
        *position = self.len.min(start + self.cut.block_len() as u64);
        block.planned = Some(start..*position);
        start < self.len
    }

    /// Loads what was planned: the lines that start there, or its bytes and their neighbours.
    pub fn load(&self, block: &mut Block<'a>) -> Result<()> {
        let Some(planned) = block.planned.take() else { return Ok(()) };
        block.reset(planned.start == 0);
        let origin = planned.start.saturating_sub(LEAD as u64);
        if self.mapping.is_some() {
            (block.mapping, block.text) = (self.mapping, origin as usize..origin as usize);
        }
        let own = (planned.start - origin) as usize..(planned.end - origin) as usize;
        match self.cut {
            Cut::Lines(ends) => self.load_lines(block, origin, own, ends),
            Cut::Bytes { overlap, .. } => {
                self.extend(block, origin, own.end + overlap)?;
                block.own = own;
                Ok(())
            }
        }
    }

    fn load_lines(&self, block: &mut Block, origin: u64, own: Span, [a, b]: [u8; 2]) -> Result<()> {
        let next_start = |text: &[u8], from: usize| {
            memchr::memchr2(a, b, text.get(from - 1..)?).map(|found| from + found)
        };
        self.extend(block, origin, own.end + SLACK)?;
        let start = if block.is_first { Some(0) } else { next_start(block.text(), own.start) };
        let Some(start) = start.filter(|&start| start < own.end) else {
            block.narrow(0..0);
            return Ok(());
        };
        let mut searched = own.end;
        let end = loop {
            if let Some(end) = next_start(block.text(), searched) {
                break end;
            }
            searched = block.text.len() + 1;
            if self.extend(block, origin, BLOCK_LEN)? == 0 {
                break block.text.len();
            }
            if self.mapping.is_none() {
                block.check_line_len()?;
            }
        };
        block.narrow(start..end);
        Ok(())
    }

    /// Adds up to `len` bytes to a block that starts at `origin`, and returns how many.
    fn extend(&self, block: &mut Block, origin: u64, len: usize) -> Result<usize> {
        let position = origin + block.text.len() as u64;
        let len = (self.len - position).min(len as u64) as usize;
        if self.mapping.is_some() {
            block.text.end += len;
            return Ok(len);
        }
        let added = block.append(len, |room| self.input.fill_at(room, position))?;
        // The files of /sys are shorter than they claim, without having shrunk.
        if added < len {
            self.input.verify()?;
        }
        Ok(added)
    }

    /// Ends the search of a block. What was found in it can be trusted only if this succeeds.
    pub fn finish(&self, block: &Block) -> Result<()> {
        if let Some(mapping) = block.mapping {
            mapping.release(block.text.clone());
        }
        self.mapping.map_or(Ok(()), Mapping::verify)
    }
}

/// A pipe, or a file that has to be decoded from its start.
pub struct Stream<'a> {
    reader: Box<dyn Read + Send + 'a>,
    name: String,
    /// The pipe or device behind the reader, to ask whether it has more.
    live: Option<File>,
    cut: Cut,
    /// What was read past the last block, after `lead` bytes of that block.
    carried: Vec<u8>,
    lead: usize,
    started: bool,
    ended: bool,
}

impl<'a> Stream<'a> {
    pub fn new(
        reader: Box<dyn Read + Send + 'a>,
        name: String,
        live: Option<File>,
        cut: Cut,
    ) -> Self {
        Self { reader, name, live, cut, carried: Vec::new(), lead: 0, started: false, ended: false }
    }

    /// Reads the next block: what a live pipe has sent, or else a full one. False at the end.
    pub fn fill(&mut self, block: &mut Block) -> Result<bool> {
        block.reset(!std::mem::replace(&mut self.started, true));
        block.append(self.carried.len(), |room| Ok((&self.carried[..]).read(room)?))?;
        let (mut end, mut deadline) = (0, None);
        while !self.ended && (end <= self.lead || self.wants_more(block, &mut deadline)) {
            block.check_line_len()?;
            let seen = block.text.len();
            let len = self.cut.block_len().saturating_sub(seen).max(BLOCK_LEN / 4);
            self.ended = block.append(len, |room| self.read(room))? == 0;
            end = end.max(self.cut.last_in(block.text(), seen));
        }
        if self.ended {
            end = block.text.len();
        }
        block.own = self.lead..end;
        self.lead = if let Cut::Bytes { .. } = self.cut { end.min(LEAD) } else { 0 };
        self.carried.clear();
        self.carried.extend_from_slice(&block.text()[end - self.lead..]);
        if let Cut::Lines(_) = self.cut {
            block.narrow(0..end);
        }
        Ok(!block.own.is_empty())
    }

    /// Whether to go on reading into a block that could be searched as it is.
    fn wants_more(&self, block: &Block, deadline: &mut Option<Instant>) -> bool {
        let Some(live) = &self.live else {
            return block.text.len() < self.cut.block_len();
        };
        block.is_first && block.text.len() < HEAD_LEN && {
            let deadline = deadline.get_or_insert_with(|| Instant::now() + HEAD_PATIENCE);
            let left = deadline.saturating_duration_since(Instant::now());
            descriptor::wait_until_ready(live, Direction::Read, left.as_millis() as i32)
        }
    }

    fn read(&mut self, room: &mut [u8]) -> Result<usize> {
        loop {
            match self.reader.read(room) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.with_context(|| self.name.clone()),
            }
        }
    }
}
