//! Small gains in the lanes of one register, so that the weighted kernel is written once.

use std::array::from_fn;
use std::ops::{BitAnd, Not, Sub};

use crate::algorithms::editdist::words::Scalar;

/// The type of one lane.
pub trait Gain:
    Copy
    + Default
    + Ord
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + Not<Output = Self>
    + From<u16>
    + Into<u64>
    + TryFrom<u64>
{
}

impl Gain for u16 {}
impl Gain for u32 {}

/// A vector level whose registers have `N` lanes of `G`. Each operation works on every lane by itself.
pub trait Gains<G, const N: usize>: Copy {
    type Register: Copy;

    fn load(self, lanes: [G; N]) -> Self::Register;
    fn store(self, register: Self::Register) -> [G; N];
    fn max(self, x: Self::Register, y: Self::Register) -> Self::Register;
    fn sub(self, x: Self::Register, y: Self::Register) -> Self::Register;
    fn and(self, x: Self::Register, y: Self::Register) -> Self::Register;
    /// All ones where the two are equal, and else zero.
    fn equal(self, x: Self::Register, y: Self::Register) -> Self::Register;
}

/// Defines the operations of [`Gains`] from an expression for each.
macro_rules! operations {
    (|$x:ident, $y:ident| $($name:ident: $result:expr,)+) => {$(
        #[inline(always)]
        fn $name(self, $x: Self::Register, $y: Self::Register) -> Self::Register {
            $result
        }
    )+};
}

impl<G: Gain, const N: usize> Gains<G, N> for Scalar {
    type Register = [G; N];

    #[inline(always)]
    fn load(self, lanes: [G; N]) -> [G; N] {
        lanes
    }

    #[inline(always)]
    fn store(self, register: [G; N]) -> [G; N] {
        register
    }

    operations! { |x, y|
        max: from_fn(|lane| x[lane].max(y[lane])),
        sub: from_fn(|lane| x[lane] - y[lane]),
        and: from_fn(|lane| x[lane] & y[lane]),
        equal: from_fn(|lane| if x[lane] == y[lane] { !G::default() } else { G::default() }),
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::Gains;
    use crate::algorithms::simd::{Avx2, Avx512};

    macro_rules! gains {
        ($token:ty, [$gain:ty; $lanes:literal], $register:ty, |$x:ident, $y:ident| $($name:ident: $intrinsics:expr,)+) => {
            impl Gains<$gain, $lanes> for $token {
                type Register = $register;

                #[inline(always)]
                fn load(self, lanes: [$gain; $lanes]) -> $register {
                    bytemuck::cast(lanes)
                }

                #[inline(always)]
                fn store(self, register: $register) -> [$gain; $lanes] {
                    bytemuck::cast(register)
                }

                // SAFETY: `self` is the token that proves the features of these intrinsics.
                operations! { |$x, $y| $($name: unsafe { $intrinsics },)+ }
            }
        };
    }

    gains! { Avx2, [u16; 16], __m256i, |x, y|
        max: _mm256_max_epu16(x, y),
        sub: _mm256_sub_epi16(x, y),
        and: _mm256_and_si256(x, y),
        equal: _mm256_cmpeq_epi16(x, y),
    }

    gains! { Avx2, [u32; 8], __m256i, |x, y|
        max: _mm256_max_epu32(x, y),
        sub: _mm256_sub_epi32(x, y),
        and: _mm256_and_si256(x, y),
        equal: _mm256_cmpeq_epi32(x, y),
    }

    gains! { Avx512, [u16; 32], __m512i, |x, y|
        max: _mm512_max_epu16(x, y),
        sub: _mm512_sub_epi16(x, y),
        and: _mm512_and_si512(x, y),
        equal: _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(x, y)),
    }

    gains! { Avx512, [u32; 16], __m512i, |x, y|
        max: _mm512_max_epu32(x, y),
        sub: _mm512_sub_epi32(x, y),
        and: _mm512_and_si512(x, y),
        equal: _mm512_movm_epi32(_mm512_cmpeq_epi32_mask(x, y)),
    }
}
