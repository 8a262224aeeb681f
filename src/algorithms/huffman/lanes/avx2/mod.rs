//! Sixteen lanes to a vector. AVX2 can neither pack nor spread bytes by a mask, so the stack is
//! served lane by lane. The bytes are those of the portable form.
//!
//! The loops avoid `array::map`: it lacks these features, so it cannot inline a closure that has them.

mod decode;
mod encode;

use std::arch::x86_64::*;

use bytemuck::cast;
pub use decode::decode;
pub use encode::encode;

/// Swaps the two middle quarters. Packing and unpacking work within each 128 bits, and this undoes
/// what that does to the order.
#[inline]
#[target_feature(enable = "avx2")]
fn trade_middles(vector: __m256i) -> __m256i {
    _mm256_permute4x64_epi64::<0b11_01_10_00>(vector)
}

/// A table of 256 bytes, for an instruction that looks up among 16.
///
/// A shuffle gives zero for a negative index. Taking 16 from the index for each row, the rows up to
/// the wanted one answer; each is stored as its difference from the last, so together they give it.
struct Table([__m256i; 16]);

impl Table {
    #[target_feature(enable = "avx2")]
    fn new(bytes: [u8; 256]) -> Self {
        let rows: [u128; 16] = cast(bytes);
        // Signed indices reach only 128 bytes, so each half starts afresh.
        Self(std::array::from_fn(|n| {
            cast([if n % 8 == 0 { rows[n] } else { rows[n] ^ rows[n - 1] }; 2])
        }))
    }

    /// Looks up vectors of indices, all of them below `bound`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn look_up<const N: usize>(&self, indices: [__m256i; N], bound: usize) -> [__m256i; N] {
        let mut found = [_mm256_setzero_si256(); N];
        for (half, rows) in self.0[..bound.div_ceil(16)].chunks(8).enumerate() {
            let flip = _mm256_set1_epi8((half << 7) as i8);
            let mut indices = indices;
            for index in &mut indices {
                *index = _mm256_xor_si256(*index, flip);
            }
            for &row in rows {
                for (found, index) in found.iter_mut().zip(&mut indices) {
                    *found = _mm256_xor_si256(*found, _mm256_shuffle_epi8(row, *index));
                    *index = _mm256_subs_epi8(*index, _mm256_set1_epi8(16));
                }
            }
        }
        found
    }
}
