//! Memory for blocks of input, kept from one block to the next.

use std::io::{self, ErrorKind};
use std::ops::{Deref, DerefMut, Range};

use memmap2::{MmapMut, MmapOptions};

const CACHE_LINE: usize = 64;

/// Pages cost nothing until they are touched, so a buffer starts large enough for most blocks.
const MIN_LAZY_LEN: usize = 512 * 1024;

/// When new memory gets its pages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pages {
    /// In one go, which is faster where all will be written.
    Eager,
    /// As they are touched.
    Lazy,
}

/// Bytes that lie in their cache lines as they do in their file. The kernel then copies them up to
/// twice as fast as into a `Vec`, and no vector load or store straddles two lines.
#[derive(Default)]
pub struct Buffer {
    memory: Option<MmapMut>,
    used: Range<usize>,
}

impl Buffer {
    /// Empties this, for the bytes at `offset` in a file.
    pub fn clear_for(&mut self, offset: u64) {
        let start = (offset % CACHE_LINE as u64) as usize;
        self.used = start..start;
    }

    /// Makes this `len` bytes of any value, all of which will be written.
    pub fn resize(&mut self, len: usize, offset: u64) -> io::Result<&mut [u8]> {
        self.clear_for(offset);
        self.grow(len, Pages::Eager)
    }

    /// Adds `len` bytes of any value, and returns them.
    pub fn grow(&mut self, len: usize, pages: Pages) -> io::Result<&mut [u8]> {
        let added = self.used.end..self.used.end + len;
        if self.memory.is_none() || self.capacity() < added.end {
            // Rounding up saves growing for each longer block.
            let least = if pages == Pages::Lazy { MIN_LAZY_LEN } else { 0 };
            let capacity = (self.used.len() + len).max(least).next_power_of_two();
            let capacity = capacity + self.used.start.max(CACHE_LINE);
            self.enlarge(capacity, pages).map_err(|_| ErrorKind::OutOfMemory)?;
        }
        self.used.end = added.end;
        Ok(&mut self.memory.as_mut().expect("it was just mapped")[added])
    }

    /// Keeps only `part`.
    pub fn narrow(&mut self, part: Range<usize>) {
        assert!(part.start <= part.end && part.end <= self.used.len());
        self.used = self.used.start + part.start..self.used.start + part.end;
    }

    pub fn capacity(&self) -> usize {
        self.memory.as_ref().map_or(0, |memory| memory.len())
    }

    fn enlarge(&mut self, capacity: usize, pages: Pages) -> io::Result<()> {
        if self.used.is_empty() {
            self.memory = None;
        }
        // Moving the pages spares a copy of a very long line, and the memory for it.
        #[cfg(target_os = "linux")]
        if let Some(memory) = &mut self.memory {
            // SAFETY: the mapping is anonymous, so it has no file to outgrow, and nothing borrows it.
            return unsafe { memory.remap(capacity, memmap2::RemapOptions::new().may_move(true)) };
        }
        let mut options = MmapOptions::new();
        if pages == Pages::Eager {
            options.populate();
        }
        let mut larger = options.len(capacity).map_anon()?;
        larger[self.used.clone()].copy_from_slice(self);
        self.memory = Some(larger);
        Ok(())
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.memory.as_ref().map_or(&[], |memory| &memory[self.used.clone()])
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        self.memory.as_mut().map_or(&mut [], |memory| &mut memory[self.used.clone()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn growing_keeps_the_bytes_and_their_alignment() {
        let mut buffer = Buffer::default();
        buffer.resize(3, 1000).unwrap().copy_from_slice(b"abc");
        buffer.grow(3 << 20, Pages::Lazy).unwrap().fill(b'd');
        buffer.narrow(1..4);
        assert_eq!(
            (&*buffer, buffer.as_ptr().addr() % CACHE_LINE),
            (&b"bcd"[..], 1001 % CACHE_LINE)
        );
    }
}
