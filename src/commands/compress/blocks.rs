//! What compressing and decompressing block by block share.

use std::ops::{Deref, Range};

use memmap2::{MmapMut, MmapOptions};

use super::settings::Settings;
use crate::formats::huf::{Error, Strength};
use crate::io::parallel::Width;
use crate::io::{Input, Progress};

/// More threads than this would only wait for memory, and each takes a MiB of it.
const MAX_FAST_THREADS: usize = 32;
const CACHE_LINE: usize = 64;

/// The terms on which one file is worked on.
#[derive(Clone, Copy)]
pub struct Work<'a> {
    pub settings: &'a Settings,
    pub threads: usize,
    /// Counts the bytes read from all sources.
    pub progress: &'a Progress,
}

impl Work<'_> {
    /// How widely to spread blocks of `block_len` bytes.
    pub fn width(self, block_len: usize) -> Width {
        let is_fast = block_len <= 1 << Strength::FAST.block_log();
        Width::of(if is_fast { self.threads.min(MAX_FAST_THREADS) } else { self.threads })
    }
}

/// Errors of reading and writing name their files already; those of the format do not.
pub fn named(error: anyhow::Error, input: &Input) -> anyhow::Error {
    if error.is::<Error>() { error.context(input.name()) } else { error }
}

/// Bytes that lie in their cache lines as they do in their file. The kernel then copies them
/// faster than into a `Vec`, and no vector load or store straddles two lines.
#[derive(Default)]
pub struct Buffer {
    memory: Option<MmapMut>,
    used: Range<usize>,
}

impl Buffer {
    /// Makes this `len` bytes of any value, for those at `offset` in a file. All will be written, so
    /// new pages are fetched in one go.
    pub fn resize(&mut self, len: usize, offset: u64) -> Result<&mut [u8], Error> {
        self.place(len, offset as usize % CACHE_LINE, MmapOptions::new().populate())
    }

    /// Makes this `len` bytes of any value, of which few may be needed.
    pub fn resize_lazily(&mut self, len: usize) -> Result<&mut [u8], Error> {
        self.place(len, 0, &mut MmapOptions::new())
    }

    pub fn truncate(&mut self, len: usize) {
        self.used.end = self.used.end.min(self.used.start + len);
    }

    fn place(
        &mut self,
        len: usize,
        start: usize,
        new: &mut MmapOptions,
    ) -> Result<&mut [u8], Error> {
        self.used = start..start + len;
        let memory = match self.memory.take().filter(|memory| memory.len() >= self.used.end) {
            Some(memory) => memory,
            // Payloads vary in length, and rounding up saves growing for each longer one.
            None => new
                .len(len.next_power_of_two() + CACHE_LINE)
                .map_anon()
                .map_err(|_| Error::OutOfMemory)?,
        };
        Ok(&mut self.memory.insert(memory)[self.used.clone()])
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.memory.as_ref().map_or(&[], |memory| &memory[self.used.clone()])
    }
}
