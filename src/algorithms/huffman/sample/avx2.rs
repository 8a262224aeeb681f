//! Tests 32 bytes at once against the set of those that have no count.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::algorithms::huffman::Counts;
use crate::algorithms::simd::Avx2;

/// Handles the whole lines of `text`, and returns what is left.
pub fn add_missed<'a>(text: &'a [u8], counts: &mut Counts, _proof: Avx2) -> &'a [u8] {
    let (lines, rest) = text.as_chunks();
    // SAFETY: `_proof` shows that the CPU has the features.
    unsafe { scan(lines, counts) };
    rest
}

#[target_feature(enable = "avx2,bmi1")]
fn scan(lines: &[[u8; 64]], counts: &mut Counts) {
    // Byte `b` is bit `b / 16 % 8` of `uncounted[b / 128][b % 16]`.
    let mut uncounted = [[0u8; 16]; 2];
    for (high, row) in counts.as_chunks::<16>().0.iter().enumerate() {
        for (bits, &count) in uncounted[high / 8].iter_mut().zip(row) {
            *bits |= u8::from(count == 0) << (high % 8);
        }
    }
    if uncounted == [[0; 16]; 2] {
        return;
    }
    let mut set: [__m256i; 2] = cast(uncounted.map(|half| [half; 2]));
    for line in lines {
        let halves = line.as_ptr().cast::<__m256i>();
        // SAFETY: a line is as long as two vectors.
        let (front, back) =
            unsafe { (_mm256_loadu_si256(halves), _mm256_loadu_si256(halves.add(1))) };
        let mut members = members(set, front) | members(set, back) << 32;
        while members != 0 {
            let byte = usize::from(line[members.trailing_zeros() as usize]);
            counts[byte] = 1;
            uncounted[byte / 128][byte % 16] &= !(1 << (byte / 16 % 8));
            set = cast(uncounted.map(|half| [half; 2]));
            members &= members - 1;
        }
    }
}

/// A bit for each of `bytes` that is in `set`.
#[inline]
#[target_feature(enable = "avx2")]
fn members(set: [__m256i; 2], bytes: __m256i) -> u64 {
    // A shuffle gives zero where the index has its top bit set, so each half answers for its own.
    let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
    let bits =
        _mm256_or_si256(_mm256_shuffle_epi8(set[0], bytes), _mm256_shuffle_epi8(set[1], flipped));
    let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
    let bit = _mm256_shuffle_epi8(cast([0x8040_2010_0804_0201_u64; 4]), high);
    u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(bits, bit), bit)) as u32)
}
