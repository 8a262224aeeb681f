//! A checksum for each page, checked when the page is first read.
//!
//! So a query pays only for what it touches, and still never answers from damaged bytes.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::algorithms::simd::prefetch_address;
use crate::algorithms::trie::stored::DamageError;
use crate::text::volatile::Volatile;

pub const PAGE_LEN: usize = 4096;

/// The length of the checksums of a body of `body_len` bytes.
pub fn table_len(body_len: u64) -> u64 {
    4 * body_len.div_ceil(PAGE_LEN as u64)
}

/// Makes the checksums of a body that comes in pieces.
#[derive(Default)]
pub struct Checksums {
    table: Vec<u8>,
    page: crc32fast::Hasher,
    filled: usize,
}

impl Checksums {
    pub fn update(&mut self, mut piece: &[u8]) {
        while let Some(rest_of_page) = piece.split_off(..PAGE_LEN - self.filled) {
            self.page.update(rest_of_page);
            self.end_page();
        }
        self.page.update(piece);
        self.filled += piece.len();
    }

    pub fn into_table(mut self) -> Vec<u8> {
        if self.filled > 0 {
            self.end_page();
        }
        self.table
    }

    fn end_page(&mut self) {
        self.table.extend(std::mem::take(&mut self.page).finalize().to_le_bytes());
        self.filled = 0;
    }
}

/// A body and its checksums. Threads may share it.
pub struct Pages<'f> {
    body: &'f Volatile,
    table: &'f Volatile,
    /// A bit for each page that was found sound.
    checked: Box<[AtomicU64]>,
}

impl<'f> Pages<'f> {
    pub fn new(body: &'f Volatile, table: &'f Volatile) -> Self {
        let checked = (0..=table.len() / 4 / 64).map(|_| AtomicU64::new(0)).collect();
        Self { body, table, checked }
    }

    pub fn span(&self, range: Range<usize>) -> Span<'_> {
        Span { pages: self, checked: &self.checked, start: range.start, bytes: &self.body[range] }
    }

    pub fn check_all(&self, on_checked: impl Fn(usize)) -> Result<(), DamageError> {
        (0..self.table.len() / 4).try_for_each(|page| {
            self.check(page * PAGE_LEN..page * PAGE_LEN + 1).map(|()| on_checked(PAGE_LEN))
        })
    }

    #[cold]
    fn check(&self, range: Range<usize>) -> Result<(), DamageError> {
        for page in range.start / PAGE_LEN..range.end.div_ceil(PAGE_LEN) {
            if !is_set(&self.checked, page) {
                let bytes = &self.body[page * PAGE_LEN..self.body.len().min((page + 1) * PAGE_LEN)];
                if Some(bytes.crc32().to_le_bytes()) != self.table[4 * page..].first_chunk() {
                    return Err(DamageError::Checksum);
                }
                self.checked[page / 64].fetch_or(1 << (page % 64), Relaxed);
            }
        }
        Ok(())
    }
}

#[inline]
fn is_set(bits: &[AtomicU64], index: usize) -> bool {
    bits[index / 64].load(Relaxed) >> (index % 64) & 1 == 1
}

/// A section of the body. It gives out only bytes that matched their checksums.
#[derive(Clone, Copy)]
pub struct Span<'f> {
    pages: &'f Pages<'f>,
    checked: &'f [AtomicU64],
    start: usize,
    bytes: &'f Volatile,
}

impl<'f> Span<'f> {
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn prefetch(&self, offset: usize) {
        prefetch_address(self.bytes.as_ptr().wrapping_add(offset));
    }

    /// Exactly `len` bytes from `offset`.
    #[inline]
    pub fn get(&self, offset: usize, len: usize) -> Result<&'f Volatile, DamageError> {
        self.up_to(offset, len)?.get(..len).ok_or(DamageError::Reference)
    }

    /// `len` bytes from `offset`, or as many as the section has.
    #[inline(always)]
    pub fn up_to(&self, offset: usize, len: usize) -> Result<&'f Volatile, DamageError> {
        let rest = self.bytes.get(offset..).ok_or(DamageError::Reference)?;
        let bytes = &rest[..len.min(rest.len())];
        let (start, end) = (self.start + offset, self.start + offset + bytes.len());
        let is_checked = len <= PAGE_LEN
            && is_set(self.checked, start / PAGE_LEN)
            && is_set(self.checked, end.saturating_sub(1) / PAGE_LEN);
        if !is_checked {
            self.pages.check(start..end)?;
        }
        Ok(bytes)
    }
}
