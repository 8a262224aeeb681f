//! A string of bytes, or none, for each key, found by the key's rank.
//!
//! Each record follows its length. A packed array holds where every 16th starts.

use super::numbers::{self, MAX_VARINT_LEN, Packed};
use super::pages::Span;
use crate::algorithms::trie::stored::DamageError;
use crate::text::volatile::Volatile;

const STRIDE: u64 = 16;
const FETCH_LEN: usize = 512;

#[derive(Default)]
pub struct RecordWriter {
    bytes: Vec<u8>,
    starts: Vec<u64>,
    count: u64,
}

impl RecordWriter {
    #[inline]
    pub fn push(&mut self, record: Option<&[u8]>) {
        if self.count.is_multiple_of(STRIDE) {
            self.starts.push(self.bytes.len() as u64);
        }
        self.count += 1;
        numbers::push_varint(record.map_or(0, |record| record.len() as u64 + 1), &mut self.bytes);
        self.bytes.extend_from_slice(record.unwrap_or_default());
    }

    /// The section of records, and the section of their starts.
    pub fn finish(self) -> (Vec<u8>, Vec<u8>) {
        let starts = numbers::pack(&self.starts, self.bytes.len() as u64);
        (self.bytes, starts)
    }
}

#[derive(Clone, Copy)]
pub struct Records<'f> {
    bytes: Span<'f>,
    starts: Packed<'f>,
}

impl<'f> Records<'f> {
    pub fn new(bytes: Span<'f>, starts: Span<'f>) -> Self {
        Self { bytes, starts: Packed::new(starts, bytes.len() as u64) }
    }

    pub fn get(&self, rank: u64) -> Result<Option<&'f Volatile>, DamageError> {
        let mut start = self.starts.get(rank / STRIDE)? as usize;
        // The bytes from `start` on that are known to be sound. Short records need only one fetch.
        let (mut ahead, mut len) = (Volatile::new(&[]), None);
        for _ in 0..=rank % STRIDE {
            start = start.saturating_add(len.unwrap_or(0));
            ahead = match ahead.get(len.unwrap_or(0)..) {
                Some(rest) if rest.len() >= MAX_VARINT_LEN => rest,
                _ => self.bytes.up_to(start, FETCH_LEN)?,
            };
            let fetched = ahead.len();
            len = (numbers::take_varint(&mut ahead)? as usize).checked_sub(1);
            start += fetched - ahead.len();
        }
        len.map(|len| self.bytes.get(start, len)).transpose()
    }
}
