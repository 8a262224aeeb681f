//! Several 64-bit words in the lanes of one register, so that the bit-parallel step is written once.

use std::num::Wrapping;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// Lanes of 64 bits. Each operator works on every lane by itself.
pub trait Words:
    Copy
    + Add<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    /// Moves each bit one place up, and lets in the highest bit of `before`.
    #[inline(always)]
    fn shift_in(self, before: Self) -> Self {
        (self << 1) | (before >> 63)
    }
}

/// A single lane.
pub type Word = Wrapping<u64>;

impl Words for Word {}

/// A vector level whose registers have `N` lanes. Only its token can make such registers.
pub trait Vectors<const N: usize>: Copy {
    type Words: Words;

    fn load(self, lanes: [u64; N]) -> Self::Words;

    fn store(self, words: Self::Words) -> [u64; N];

    /// The first word of each lane's pair, and the second.
    fn load_pairs<'a>(self, pair: impl Fn(usize) -> &'a [u64; 2]) -> [Self::Words; 2];

    /// Runs `kernel` compiled for this level.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
}

#[derive(Clone, Copy)]
pub struct Scalar;

impl Vectors<1> for Scalar {
    type Words = Word;

    #[inline(always)]
    fn load(self, [lane]: [u64; 1]) -> Word {
        Wrapping(lane)
    }

    #[inline(always)]
    fn store(self, word: Word) -> [u64; 1] {
        [word.0]
    }

    #[inline(always)]
    fn load_pairs<'a>(self, pair: impl Fn(usize) -> &'a [u64; 2]) -> [Word; 2] {
        let [first, second] = *pair(0);
        [Wrapping(first), Wrapping(second)]
    }

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

/// Evaluates `$body` with `$vectors` bound to the [`Vectors`] of `$level`.
macro_rules! with_vectors {
    ($level:expr, $vectors:ident => $body:expr) => {
        match $level {
            $crate::algorithms::simd::Level::Portable => {
                let $vectors = $crate::algorithms::editdist::words::Scalar;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::algorithms::simd::Level::Avx2($vectors) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::algorithms::simd::Level::Avx512($vectors) => $body,
        }
    };
}
pub(super) use with_vectors;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::*;
    use crate::algorithms::simd::{Avx2, Avx512};

    /// Defines a register type, and its operators from the intrinsics for them.
    macro_rules! register {
        ($name:ident($raw:ty), $lanes:literal: $($trait:ident $method:ident $intrinsic:ident $operand:tt,)+) => {
            #[derive(Clone, Copy)]
            pub struct $name($raw);

            impl Words for $name {}

            impl Not for $name {
                type Output = Self;

                #[inline(always)]
                fn not(self) -> Self {
                    self ^ Self(cast([u64::MAX; $lanes]))
                }
            }

            $(register!(@operator $name $trait $method $intrinsic $operand $lanes);)+
        };
        (@operator $name:ident $trait:ident $method:ident $intrinsic:ident $operand:tt $lanes:literal) => {
            impl $trait<$operand> for $name {
                type Output = Self;

                #[inline(always)]
                fn $method(self, other: $operand) -> Self {
                    // SAFETY: `self` was made from a token that proves the features of its intrinsics.
                    Self(unsafe { $intrinsic(self.0, register!(@raw other $operand $lanes)) })
                }
            }
        };
        (@raw $other:ident Self $lanes:literal) => { $other.0 };
        (@raw $other:ident usize $lanes:literal) => { cast([$other as u64; $lanes]) };
    }

    register! {
        Four(__m256i), 4:
        Add add _mm256_add_epi64 Self,
        BitAnd bitand _mm256_and_si256 Self,
        BitOr bitor _mm256_or_si256 Self,
        BitXor bitxor _mm256_xor_si256 Self,
        Shl shl _mm256_sllv_epi64 usize,
        Shr shr _mm256_srlv_epi64 usize,
    }

    register! {
        Eight(__m512i), 8:
        Add add _mm512_add_epi64 Self,
        BitAnd bitand _mm512_and_si512 Self,
        BitOr bitor _mm512_or_si512 Self,
        BitXor bitxor _mm512_xor_si512 Self,
        Shl shl _mm512_sllv_epi64 usize,
        Shr shr _mm512_srlv_epi64 usize,
    }

    #[inline(always)]
    fn join(_: Avx2, low: &[u64; 2], high: &[u64; 2]) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_set_m128i(cast(*high), cast(*low)) }
    }

    impl Vectors<4> for Avx2 {
        type Words = Four;

        #[inline(always)]
        fn load(self, lanes: [u64; 4]) -> Four {
            Four(cast(lanes))
        }

        #[inline(always)]
        fn store(self, words: Four) -> [u64; 4] {
            cast(words.0)
        }

        #[inline(always)]
        fn load_pairs<'a>(self, pair: impl Fn(usize) -> &'a [u64; 2]) -> [Four; 2] {
            let (even, odd) = (join(self, pair(0), pair(2)), join(self, pair(1), pair(3)));
            // SAFETY: the token proves AVX2.
            unsafe {
                [Four(_mm256_unpacklo_epi64(even, odd)), Four(_mm256_unpackhi_epi64(even, odd))]
            }
        }

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            self.vectorize(kernel)
        }
    }

    impl Vectors<8> for Avx512 {
        type Words = Eight;

        #[inline(always)]
        fn load(self, lanes: [u64; 8]) -> Eight {
            Eight(cast(lanes))
        }

        #[inline(always)]
        fn store(self, words: Eight) -> [u64; 8] {
            cast(words.0)
        }

        #[inline(always)]
        fn load_pairs<'a>(self, pair: impl Fn(usize) -> &'a [u64; 2]) -> [Eight; 2] {
            let avx2 = self.into();
            let (even, odd) = (join(avx2, pair(0), pair(2)), join(avx2, pair(1), pair(3)));
            // SAFETY: the token proves AVX-512.
            unsafe {
                let even = _mm512_inserti64x4::<1>(
                    _mm512_castsi256_si512(even),
                    join(avx2, pair(4), pair(6)),
                );
                let odd = _mm512_inserti64x4::<1>(
                    _mm512_castsi256_si512(odd),
                    join(avx2, pair(5), pair(7)),
                );
                [Eight(_mm512_unpacklo_epi64(even, odd)), Eight(_mm512_unpackhi_epi64(even, odd))]
            }
        }

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            self.vectorize(kernel)
        }
    }
}
