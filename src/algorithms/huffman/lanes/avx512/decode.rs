//! Decodes 32 lanes to a vector, in 16 bits each, and refills eight lanes with one load.

use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::cast;

use super::{Table, look_up, words};
use crate::algorithms::huffman::Code;
use crate::algorithms::huffman::lanes::{MAX_WORD_LEN, Round, States};
use crate::algorithms::simd::Avx512;

/// The first seven bits tell apart all lengths below this one.
const LONG: usize = 8;

pub fn decode(
    rounds: &mut [Round],
    code: &Code,
    states: &mut States,
    stack: &[u8],
    top: usize,
    _proof: Avx512,
) -> Option<usize> {
    // SAFETY: `_proof` shows that the CPU has the features.
    unsafe { decode_rounds(rounds, code, states, stack, top) }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,avx512vpopcntdq,popcnt")]
fn decode_rounds(
    rounds: &mut [Round],
    code: &Code,
    states: &mut States,
    stack: &[u8],
    mut top: usize,
) -> Option<usize> {
    let tables = Tables::new(code);
    let last_load = stack.len().checked_sub(64)?;
    let mut lanes: [[__m512i; 4]; 2] = cast(*states);
    for round in rounds {
        // The two halves take each step together, so that one works while the other waits.
        let mut windows = [windows_of(&lanes[0]), windows_of(&lanes[1])];
        let mut spent = [_mm512_setzero_si512(); 2];
        let mut places = [[_mm512_setzero_si512(); 4]; 2];
        for step in 0..4 {
            for half in [1, 0] {
                let len;
                (len, places[half][step]) = tables.next_word(&mut windows[half]);
                spent[half] = _mm512_add_epi16(spent[half], len);
            }
        }
        for half in [1, 0] {
            for quarter in [3, 2, 1, 0] {
                // The low byte of each lane's sum, widened to the lane's 64 bits.
                let own = words(|n| 2 * (8 * quarter + n / 4));
                let spent = _mm512_maskz_permutexvar_epi8(0x0101_0101_0101_0101, own, spent[half]);
                let state = _mm512_sllv_epi64(lanes[half][quarter], spent);

                let zeros =
                    _mm512_andnot_si512(state, _mm512_sub_epi64(state, _mm512_set1_epi64(1)));
                let free = _mm512_movepi8_mask(zeros);
                top = top.wrapping_sub(free.count_ones() as usize);
                if top > last_load {
                    return None;
                }
                let popped: [u8; 64] = *stack[top..].first_chunk()?;
                let filled = _mm512_mask_expand_epi8(state, free, cast(popped));
                let freed = _mm512_and_si512(_mm512_popcnt_epi64(zeros), _mm512_set1_epi64(56));
                lanes[half][quarter] = _mm512_rorv_epi64(filled, freed);
            }
        }
        *round = cast([tables.bytes_at(places[0]), tables.bytes_at(places[1])]);
    }
    *states = cast(lanes);
    Some(top)
}

/// The top 48 bits of 32 states, as three vectors of 16 bits a lane, the highest first.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn windows_of(states: &[__m512i; 4]) -> [__m512i; 3] {
    let upper_halves = cast::<[u32; 16], _>(from_fn(|n| 2 * n as u32 + 1));
    let lower_halves = cast::<[u32; 16], _>(from_fn(|n| 2 * n as u32));
    let gather = |halves| {
        let front = _mm512_permutex2var_epi32(states[0], halves, states[1]);
        (front, _mm512_permutex2var_epi32(states[2], halves, states[3]))
    };
    let (upper, lower) = (gather(upper_halves), gather(lower_halves));
    [
        _mm512_permutex2var_epi16(upper.0, words(|n| 2 * n + 1), upper.1),
        _mm512_permutex2var_epi16(upper.0, words(|n| 2 * n), upper.1),
        _mm512_permutex2var_epi16(lower.0, words(|n| 2 * n + 1), lower.1),
    ]
}

/// A code's [ranking](Code::ranking), in vectors.
struct Tables {
    /// The length, up to [`LONG`], of the word that starts with each seven bits.
    short_lens: [__m512i; 2],
    /// The last window that starts with a word of at most [`LONG`] bits, of one more, and so on.
    long_lasts: [__m512i; MAX_WORD_LEN - LONG],
    offsets: __m512i,
    bytes: Table,
}

impl Tables {
    #[target_feature(enable = "avx512f,avx512bw")]
    fn new(code: &Code) -> Self {
        let ranking = code.ranking();
        let mut short_lens = [1u8; 128];
        for end in &ranking.ends[1..LONG] {
            for (start, len) in (0..).zip(&mut short_lens) {
                *len += u8::from(start >= (end >> 9) as u8);
            }
        }
        Self {
            short_lens: cast(short_lens),
            long_lasts: from_fn(|n| _mm512_set1_epi16((ranking.ends[LONG + n] - 1) as i16)),
            offsets: cast([ranking.offsets; 4]),
            bytes: cast(ranking.bytes),
        }
    }

    /// Shifts a word out of each lane's window. Returns its length and its place in the ranking,
    /// each in the low byte of 16 bits; the high bytes mean nothing.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    fn next_word(&self, window: &mut [__m512i; 3]) -> (__m512i, __m512i) {
        let [high, middle, low] = *window;
        let start = _mm512_srli_epi16::<9>(high);
        let mut len = _mm512_permutex2var_epi8(self.short_lens[0], start, self.short_lens[1]);
        for last in self.long_lasts {
            let longer = _mm512_cmpgt_epu16_mask(high, last);
            len = _mm512_mask_add_epi16(len, longer, len, _mm512_set1_epi16(1));
        }
        *window = [
            _mm512_shldv_epi16(high, middle, len),
            _mm512_shldv_epi16(middle, low, len),
            _mm512_shldv_epi16(low, low, len),
        ];
        let word = _mm512_shldv_epi16(_mm512_setzero_si512(), high, len);
        (len, _mm512_add_epi8(word, _mm512_shuffle_epi8(self.offsets, len)))
    }

    /// The text of 32 lanes, from the places of their four words.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn bytes_at(&self, places: [__m512i; 4]) -> [__m512i; 2] {
        let low_bytes = words(|n| 2 * n | (64 + 2 * n) << 8);
        let first = _mm512_permutex2var_epi8(places[0], low_bytes, places[1]);
        let second = _mm512_permutex2var_epi8(places[2], low_bytes, places[3]);
        let sixteen_lanes = |from: usize| {
            let in_turn = words(|n| from + n / 2 + n % 2 * 32);
            look_up(&self.bytes, _mm512_permutex2var_epi16(first, in_turn, second))
        };
        [sixteen_lanes(0), sixteen_lanes(16)]
    }
}
