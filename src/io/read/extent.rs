//! Bytes that any thread can read at any position: a part of a regular file, or of memory.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::input::Input;

#[derive(Clone)]
pub struct Extent {
    store: Store,
    range: Range<u64>,
}

#[derive(Clone)]
enum Store {
    File(Arc<Input>),
    Memory(Arc<Vec<u8>>),
}

impl Extent {
    /// All of `input`, if its length is known.
    pub fn of_file(input: &Arc<Input>) -> Option<Self> {
        Some(Self { range: 0..input.stored_len()?, store: Store::File(input.clone()) })
    }

    pub fn of_memory(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len() as u64, store: Store::Memory(Arc::new(bytes)) }
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// The `len` bytes at `offset`, if they are all there.
    pub fn part(&self, offset: u64, len: u64) -> Option<Self> {
        let start = self.range.start.checked_add(offset)?;
        let end = start.checked_add(len).filter(|&end| end <= self.range.end)?;
        Some(Self { store: self.store.clone(), range: start..end })
    }

    /// The file, if this is all of it.
    pub fn whole_file(&self) -> Option<&Arc<Input>> {
        match &self.store {
            Store::File(input) if input.stored_len() == Some(self.len()) => Some(input),
            _ => None,
        }
    }

    /// Fills `buffer` from `offset` on, and returns the bytes read: fewer only at the end.
    pub fn fill_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let start = self.range.start + offset.min(self.len());
        let len = (self.range.end - start).min(buffer.len() as u64) as usize;
        match &self.store {
            Store::File(input) => {
                let count = input.fill_at(&mut buffer[..len], start)?;
                // The files of /sys are shorter than they claim, without having shrunk.
                if count < len { input.verify().map(|()| count) } else { Ok(count) }
            }
            Store::Memory(bytes) => {
                buffer[..len].copy_from_slice(&bytes[start as usize..][..len]);
                Ok(len)
            }
        }
    }
}
