//! The loop of every vector filter: for each window of 64 positions, it loads the bytes that lie at
//! `N` offsets from them, and puts those to a test.

use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};

use super::vector::Vectors;
use super::{Kernel, WINDOW_LEN, Window};

/// The processor fetches ahead by itself, but not across the edge of a page.
const PAGE_LEN: usize = 4096;

pub trait Test<V: Vectors, const N: usize>: Send + Sync {
    /// A bit for each position that passes, given the bytes found at each offset from it.
    fn passing(&self, vectors: V, found: [V::Bytes; N]) -> u64;
}

pub struct Sweep<V, T, const N: usize> {
    pub vectors: V,
    pub offsets: [usize; N],
    pub test: T,
}

impl<V: Vectors, T: Test<V, N>, const N: usize> Sweep<V, T, N> {
    #[inline(always)]
    fn run(&self, text: &[u8], mut start: usize) -> Option<Window> {
        let Self { vectors, offsets, ref test } = *self;
        let positions = text.len().checked_sub(offsets.into_iter().max()?)?;
        let mut found = [bytemuck::Zeroable::zeroed(); N];
        while positions.saturating_sub(start) >= WINDOW_LEN {
            for (bytes, offset) in found.iter_mut().zip(offsets) {
                let address = text.as_ptr().wrapping_add(start + offset).cast::<V::Bytes>();
                // SAFETY: `start + 64 <= positions` and `positions + offset <= text.len()`, and
                // `V::Bytes` is 64 bytes of plain data.
                *bytes = unsafe { address.read_unaligned() };
            }
            let ahead = text.as_ptr().wrapping_add(start + PAGE_LEN);
            // SAFETY: a prefetch reads nothing, so its address may lie anywhere.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(ahead.cast()) };
            if let Some(window) = Window::of(start, test.passing(vectors, found)) {
                return Some(window);
            }
            start += WINDOW_LEN;
        }
        let left = positions.checked_sub(start)?;
        for (bytes, offset) in found.iter_mut().zip(offsets) {
            *bytes = vectors.load_padded(&text[start + offset..]);
        }
        Window::of(start, test.passing(vectors, found) & !(u64::MAX << left))
    }
}

impl<V: Vectors, T: Test<V, N>, const N: usize> Kernel for Sweep<V, T, N> {
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window> {
        self.vectors.enable(
            #[inline(always)]
            || self.run(text, from),
        )
    }
}
