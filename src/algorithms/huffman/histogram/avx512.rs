//! Counting bytes without a store for each.
//!
//! The bytes are first dealt into four piles by their top two bits. Within a pile, byte `b` becomes
//! the 64-bit word `1 << b % 64`, and its count is the number of words with that bit set. Carry-save
//! adders sum sixteen vectors of such words into one, so few vectors need their bits counted.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use bytemuck::cast;

use crate::algorithms::huffman::Counts;
use crate::algorithms::simd::Avx512;

/// The bytes dealt at once. A batch adds up to 8 to a counter of one byte, so 31 cannot overflow it.
const HAND: usize = 31 * BATCH;
/// The bytes that the adders take at once: sixteen vectors of eight words.
const BATCH: usize = 128;
/// The last loads of a batch reach this far past it.
const OVERREACH: usize = 7;

type Pile = [MaybeUninit<u8>; HAND + 2 * BATCH];

pub fn count(text: &[u8], _proof: Avx512) -> Counts {
    // SAFETY: `_proof` shows that the CPU has the features.
    unsafe { count_in_piles(text) }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,avx512bitalg,gfni,popcnt")]
fn count_in_piles(text: &[u8]) -> Counts {
    let (vectors, rest) = text.as_chunks::<64>();
    let mut piles: [Pile; 4] = [[MaybeUninit::uninit(); _]; 4];
    let mut tallies = [Tally {
        digits: [_mm512_setzero_si512(); 4],
        counts: [_mm512_setzero_si512(); 4],
        padding: 0,
    }; 4];
    for hand in vectors.chunks(HAND / 64) {
        for (tally, (pile, padding)) in tallies.iter_mut().zip(deal(hand, &mut piles)) {
            tally.add(pile);
            tally.padding += padding as u32;
        }
    }
    let mut counts: Counts = cast(tallies.each_mut().map(|tally| tally.finish()));
    rest.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

/// Deals each byte to the pile that its top two bits name. Zeros follow each pile, up to a whole
/// batch; it comes with the number of those.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn deal<'a>(hand: &[[u8; 64]], piles: &'a mut [Pile; 4]) -> [(&'a [u8], usize); 4] {
    assert!(hand.len() * 64 <= HAND);
    let starts = piles.each_mut().map(|pile| pile.as_mut_ptr().cast::<u8>());
    let mut lens = [0; 4];
    let mut put = |pile: usize, chosen: __mmask64, bytes: __m512i| {
        // The zeroing form would make AMD's cores wait for the register's old value.
        let packed = _mm512_mask_compress_epi8(bytes, chosen, bytes);
        // SAFETY: a pile gets at most `HAND` bytes, and has room for a vector beyond those.
        unsafe { _mm512_storeu_si512(starts[pile].add(lens[pile]).cast(), packed) };
        lens[pile] += chosen.count_ones() as usize;
    };
    for &vector in hand {
        let bytes: __m512i = cast(vector);
        let bit7 = _mm512_movepi8_mask(bytes);
        let bit6 = _mm512_test_epi8_mask(bytes, _mm512_set1_epi8(64));
        if bit7 == 0 {
            put(0, !bit6, bytes);
            put(1, bit6, bytes);
        } else {
            put(0, !bit7 & !bit6, bytes);
            put(1, !bit7 & bit6, bytes);
            put(2, bit7 & !bit6, bytes);
            put(3, bit7 & bit6, bytes);
        }
    }
    std::array::from_fn(|pile| {
        let (start, len) = (starts[pile], lens[pile]);
        let padded = len.next_multiple_of(BATCH);
        // SAFETY: the pile has room for the zeros. With them, all `padded + OVERREACH` bytes have
        // been written, and `piles` stays borrowed.
        unsafe {
            start.add(len).write_bytes(0, BATCH + OVERREACH);
            (std::slice::from_raw_parts(start, padded + OVERREACH), padded - len)
        }
    })
}

/// How often each of 64 bits was set.
#[derive(Clone, Copy)]
struct Tally {
    /// Counters modulo 16, one for each bit of a vector: their ones, twos, fours and eights.
    digits: [__m512i; 4],
    /// Sixty-four counts of 32 bits.
    counts: [__m512i; 4],
    /// The zeros that were counted but are not part of the text.
    padding: u32,
}

impl Tally {
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512bitalg,gfni")]
    fn add(&mut self, pile: &[u8]) {
        let [mut ones, mut twos, mut fours, mut eights] = self.digits;
        let mut sixteens = _mm512_setzero_si512();
        for batch in pile.array_windows::<{ BATCH + OVERREACH }>().step_by(BATCH) {
            // A rotation heeds only the low six bits of its count, so loads that start a byte apart
            // pick out each byte in turn.
            let word = |n: usize| {
                let counts: [u8; 64] =
                    *batch[n / 8 * 64 + n % 8..].first_chunk().expect("in reach");
                _mm512_rolv_epi64(_mm512_set1_epi64(1), cast(counts))
            };
            let mut two = |n| carry(&mut ones, word(n), word(n + 1));
            let mut four = |n| carry(&mut twos, two(n), two(n + 2));
            let mut eight = |n| carry(&mut fours, four(n), four(n + 4));
            let sixteen = carry(&mut eights, eight(0), eight(8));
            sixteens = _mm512_add_epi8(sixteens, count_each_bit(sixteen));
        }
        self.credit::<4>(sixteens);
        self.digits = [ones, twos, fours, eights];
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512bitalg,gfni")]
    fn finish(&mut self) -> [u32; 64] {
        let mut rest = _mm512_setzero_si512();
        for &digit in self.digits.iter().rev() {
            rest = _mm512_add_epi8(_mm512_add_epi8(rest, rest), count_each_bit(digit));
        }
        self.credit::<0>(rest);
        let mut counts: [u32; 64] = cast(self.counts);
        counts[0] -= self.padding;
        counts
    }

    /// Adds each byte of `amounts`, shifted left, to its count.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn credit<const SHIFT: u32>(&mut self, amounts: __m512i) {
        for (counts, amounts) in self.counts.iter_mut().zip(cast::<_, [__m128i; 4]>(amounts)) {
            *counts = _mm512_add_epi32(
                *counts,
                _mm512_slli_epi32::<SHIFT>(_mm512_cvtepu8_epi32(amounts)),
            );
        }
    }
}

/// A full adder on every bit: leaves the sum of the three in `digit`, and returns the carry.
#[inline]
#[target_feature(enable = "avx512f")]
fn carry(digit: &mut __m512i, a: __m512i, b: __m512i) -> __m512i {
    const MAJORITY: i32 = 0xE8;
    const PARITY: i32 = 0x96;
    let carry = _mm512_ternarylogic_epi64::<MAJORITY>(*digit, a, b);
    *digit = _mm512_ternarylogic_epi64::<PARITY>(*digit, a, b);
    carry
}

/// Byte `n` of the result is how many of the eight words have bit `n` set.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512bitalg,gfni")]
fn count_each_bit(words: __m512i) -> __m512i {
    let across: [u8; 64] = std::array::from_fn(|n| (n % 8 * 8 + n / 8) as u8);
    let same_bytes = _mm512_permutexvar_epi8(cast(across), words);
    // Multiplying by the identity matrix from this side transposes each square of 8 by 8 bits.
    let identity = _mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64);
    _mm512_popcnt_epi8(_mm512_gf2p8affine_epi64_epi8::<0>(identity, same_bytes))
}
