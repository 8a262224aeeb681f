//! One block of a source's text.

use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Arc;

use super::cut::BLOCK_LEN;
use crate::io::read::buffer::{Buffer, Pages};
use crate::io::read::mapping::Mapping;
use crate::text::volatile::Volatile;

/// The longest line that is read into memory. It stops endless input.
const MAX_LINE_LEN: u64 = 4 << 30;

/// Its buffer is used again for later blocks, of any source.
#[derive(Default)]
pub struct Block {
    pub(super) buffer: Buffer,
    /// The text is this part of a mapped file, and not in the buffer.
    pub(super) mapped: Option<(Arc<Mapping>, Range<usize>)>,
    /// The part of the text that no other block answers for: all of it, if cut into lines.
    pub own: Range<usize>,
    pub is_first: bool,
    /// Known only of a stored file.
    pub is_last: bool,
    /// The bytes and the lines right after it that an index has ruled out.
    pub skipped: (u64, u64),
    /// The part of a stored file that the block stands for.
    pub(super) stretch: Range<u64>,
}

impl Block {
    #[inline]
    pub fn text(&self) -> &Volatile {
        match &self.mapped {
            Some((mapping, part)) => &mapping.bytes()[part.clone()],
            None => Volatile::new(&self.buffer),
        }
    }

    /// The text in memory of our own, where nobody else can change it. A mapped one is copied.
    pub fn stable(&mut self) -> io::Result<&mut [u8]> {
        if let Some((mapping, part)) = self.mapped.take() {
            self.buffer.clear_for(part.start as u64);
            mapping.bytes()[part.clone()].copy_to(self.buffer.grow(part.len(), Pages::Lazy)?);
        }
        Ok(&mut self.buffer)
    }

    /// The text, if it is in memory of our own already.
    pub fn if_stable(&self) -> Option<&[u8]> {
        self.mapped.is_none().then_some(&self.buffer)
    }

    /// Keeps only `part` of a block of lines.
    pub fn narrow(&mut self, part: Range<usize>) {
        self.own = 0..part.len();
        match &mut self.mapped {
            Some((_, whole)) => *whole = whole.start + part.start..whole.start + part.end,
            None => self.buffer.narrow(part),
        }
    }

    /// Lets go of a mapped file, which would otherwise stay open until the next block is loaded.
    pub fn release(&mut self) {
        self.mapped = None;
    }

    /// Empties it, for a block of about `len` bytes at `offset` in a file.
    pub(super) fn clear_for(&mut self, offset: u64, len: usize) {
        // The room that one long line took is not kept for good.
        if self.buffer.capacity() > 16 * len.max(BLOCK_LEN) {
            self.buffer = Buffer::default();
        }
        self.buffer.clear_for(offset);
        (self.mapped, self.skipped, self.is_last) = (None, (0, 0), false);
    }

    /// Lets `read` add up to `len` bytes to the text, and returns how many it did.
    pub(super) fn append(
        &mut self,
        len: usize,
        pages: Pages,
        read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let old_len = self.buffer.len();
        let outcome = read(self.buffer.grow(len, pages)?);
        self.buffer.narrow(0..old_len + outcome.as_ref().unwrap_or(&0));
        outcome
    }

    /// Runs `work` with `buffer` in place of the block's own.
    pub(super) fn with_buffer<R>(
        &mut self,
        buffer: &mut Buffer,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        std::mem::swap(&mut self.buffer, buffer);
        let outcome = work(self);
        std::mem::swap(&mut self.buffer, buffer);
        outcome
    }

    /// Runs `grow`, which adds to a line that has yet to end, and says so if that is too much.
    pub(super) fn lengthen_line(
        &mut self,
        grow: impl FnOnce(&mut Self) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let too_long =
            |bound: &str| io::Error::other(format!("a line is {bound}; --offsets needs no lines"));
        if self.buffer.len() as u64 > MAX_LINE_LEN {
            return Err(too_long(&format!("longer than the limit of {MAX_LINE_LEN} bytes")));
        }
        let is_long = self.buffer.len() > BLOCK_LEN;
        grow(self).map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory if is_long => too_long("too long for the memory available"),
            _ => error,
        })
    }
}
