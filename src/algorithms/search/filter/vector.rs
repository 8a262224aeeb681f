//! The vector operations that the filters are written in, on 64 bytes at a time.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::WINDOW_LEN;
use crate::algorithms::simd::{Avx2, Avx512};

/// Implemented by the proofs of CPU support, which is what makes these operations safe.
pub trait Vectors: Copy + Send + Sync + 'static {
    type Bytes: Copy + Send + Sync + bytemuck::Pod;

    /// Runs `kernel` with these instructions enabled.
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// The first 64 of `bytes`, or all of them and then zeros.
    fn load_padded(self, bytes: &[u8]) -> Self::Bytes;
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// A bit for each byte that is zero.
    fn zeros(self, bytes: Self::Bytes) -> u64;
    /// Notes in `table` that [`Self::look_up`] must give `byte` at least these `bits`.
    fn enter(table: &mut [u8; WINDOW_LEN], byte: u8, bits: u8);
    /// Each byte's bits. A table is too small for 256 entries, so some bytes get others' bits too.
    fn look_up(self, table: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes;
}

impl Vectors for Avx512 {
    type Bytes = __m512i;

    #[inline(always)]
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.vectorize(kernel)
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> __m512i {
        let present = if bytes.len() < WINDOW_LEN { !(u64::MAX << bytes.len()) } else { u64::MAX };
        // SAFETY: `self` proves AVX-512, and the mask keeps the load within `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(present, bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn zeros(self, bytes: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_testn_epi8_mask(bytes, bytes) }
    }

    /// The table is indexed by a byte's low six bits.
    fn enter(table: &mut [u8; WINDOW_LEN], byte: u8, bits: u8) {
        table[usize::from(byte) % WINDOW_LEN] |= bits;
    }

    #[inline(always)]
    fn look_up(self, table: __m512i, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(bytes, table) }
    }
}

impl Vectors for Avx2 {
    type Bytes = [__m256i; 2];

    #[inline(always)]
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.vectorize(kernel)
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::Bytes {
        let mut padded = [0u8; WINDOW_LEN];
        let len = bytes.len().min(WINDOW_LEN);
        padded[..len].copy_from_slice(&bytes[..len]);
        cast(padded)
    }

    #[inline(always)]
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_xor_si256(a[0], b[0]), _mm256_xor_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn zeros(self, [low, high]: Self::Bytes) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, _mm256_setzero_si256()));
            let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, _mm256_setzero_si256()));
            u64::from(low as u32) | u64::from(high as u32) << 32
        }
    }

    /// One register is indexed by a byte's low four bits and one by its high four. A shuffle stays
    /// within 16 bytes, so each register holds its entries twice.
    fn enter(table: &mut [u8; WINDOW_LEN], byte: u8, bits: u8) {
        let (low, high) = (usize::from(byte & 0xF), usize::from(byte >> 4));
        for index in [low, 16 + low, 32 + high, 48 + high] {
            table[index] |= bits;
        }
    }

    #[inline(always)]
    fn look_up(self, [by_low, by_high]: Self::Bytes, mut bytes: Self::Bytes) -> Self::Bytes {
        for half in &mut bytes {
            // SAFETY: `self` proves AVX2.
            *half = unsafe {
                let nibble = _mm256_set1_epi8(0xF);
                let low = _mm256_and_si256(*half, nibble);
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(*half), nibble);
                _mm256_and_si256(
                    _mm256_shuffle_epi8(by_low, low),
                    _mm256_shuffle_epi8(by_high, high),
                )
            };
        }
        bytes
    }
}
