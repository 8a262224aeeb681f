//! Decodes 16 lanes to a vector, finding lengths by comparing and shifting by multiplying.

use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::cast;

use super::{Table, trade_middles};
use crate::algorithms::huffman::Code;
use crate::algorithms::huffman::lanes::{LANES, MAX_WORD_LEN, Round, STATES_LEN, States};
use crate::algorithms::simd::Avx2;

/// The first four bits tell apart all lengths below this one.
const LONG: usize = 5;

pub fn decode(
    rounds: &mut [Round],
    code: &Code,
    states: &mut States,
    stack: &[u8],
    top: usize,
    _proof: Avx2,
) -> Option<usize> {
    // SAFETY: `_proof` shows that the CPU has the features.
    unsafe { decode_rounds(rounds, code, states, stack, top) }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn decode_rounds(
    rounds: &mut [Round],
    code: &Code,
    states: &mut States,
    stack: &[u8],
    mut top: usize,
) -> Option<usize> {
    let tables = Tables::new(code);
    let mut lanes = Lanes::new(*states);
    for round in rounds {
        let spent = lanes.decode(&tables, round);
        top = lanes.refill(&spent, stack, top)?;
    }
    *states = cast(lanes.states);
    Some(top)
}

struct Lanes {
    states: [[__m256i; 4]; 4],
    /// The place of each state's marker.
    markers: [u8; LANES],
}

impl Lanes {
    fn new(states: States) -> Self {
        Self { states: cast(states), markers: states.map(|state| state.trailing_zeros() as u8) }
    }

    /// Decodes four words in each lane, and returns the bits that each lane spent on them.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn decode(&self, tables: &Tables, text: &mut Round) -> [u8; LANES] {
        let [a, b, c, d] = &self.states;
        let mut windows = [windows_of(a), windows_of(b), windows_of(c), windows_of(d)];
        let mut spent = [_mm256_setzero_si256(); 4];
        let mut places = [[_mm256_setzero_si256(); 4]; 4];
        for step in 0..4 {
            for (quarter, places) in places.iter_mut().enumerate() {
                let len;
                (len, places[step]) = tables.next_word(&mut windows[quarter]);
                spent[quarter] = _mm256_add_epi8(spent[quarter], len);
            }
        }
        let [a, b, c, d] = places;
        let places: [__m256i; 8] =
            cast([interleave(a), interleave(b), interleave(c), interleave(d)]);
        *text = cast(tables.bytes.look_up(places, tables.words));
        cast([in_lane_order(spent[0], spent[1]), in_lane_order(spent[2], spent[3])])
    }

    /// Drops the spent bits and pops what fits. Returns the new top, unless the stack ran out.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn refill(&mut self, spent: &[u8; LANES], stack: &[u8], top: usize) -> Option<usize> {
        let (mut counts, mut total) = ([0; LANES], 0);
        for ((marker, spent), count) in self.markers.iter_mut().zip(spent).zip(&mut counts) {
            let reach = *marker + spent;
            (*count, *marker) = (reach / 8, reach % 8);
            total += u16::from(*count);
        }
        let top = top.checked_sub(total.into())?;
        let popped: &[u8; STATES_LEN] = stack.get(top..)?.first_chunk()?;
        let mut at = 0;
        for (n, state) in self.states.as_flattened_mut().iter_mut().enumerate() {
            let mut pop = |lane: usize| {
                let bytes = *popped[at..].first_chunk().expect("a lane pops under 8 bytes");
                at += usize::from(counts[4 * n + lane] & 7);
                i64::from_le_bytes(bytes)
            };
            let bytes = _mm256_setr_epi64x(pop(0), pop(1), pop(2), pop(3));
            let widen = |bytes: &[u8; LANES]| {
                _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(cast(bytes.as_chunks::<4>().0[n])))
            };
            let freed = _mm256_slli_epi64::<3>(widen(&counts));
            let rest = _mm256_srlv_epi64(_mm256_sllv_epi64(*state, widen(spent)), freed);
            let kept = _mm256_sub_epi64(_mm256_set1_epi64x(64), freed);
            *state = _mm256_or_si256(rest, _mm256_sllv_epi64(bytes, kept));
        }
        Some(top)
    }
}

/// The top 48 bits of 16 states, as three vectors of 16 bits a lane, the highest first. The lanes
/// come in the order 0 1 4 5 8 9 12 13, then 2 3 6 7 10 11 14 15.
#[inline]
#[target_feature(enable = "avx2")]
fn windows_of(states: &[__m256i; 4]) -> [__m256i; 3] {
    let by_weight = cast([[0u8, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15]; 2]);
    let sorted = |n: usize| _mm256_shuffle_epi8(states[n], by_weight);
    let (a, b, c, d) = (sorted(0), sorted(1), sorted(2), sorted(3));
    let upper = (_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d));
    let lower = (_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d));
    [
        _mm256_unpackhi_epi64(upper.0, upper.1),
        _mm256_unpacklo_epi64(upper.0, upper.1),
        _mm256_unpackhi_epi64(lower.0, lower.1),
    ]
}

/// The low bytes of two vectors that are ordered as [`windows_of`] leaves them.
#[inline]
#[target_feature(enable = "avx2")]
fn in_lane_order(front: __m256i, back: __m256i) -> __m256i {
    let low = _mm256_set1_epi16(0xFF);
    let packed = _mm256_packus_epi16(_mm256_and_si256(front, low), _mm256_and_si256(back, low));
    let pairs = cast([[0u8, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15]; 2]);
    _mm256_shuffle_epi8(trade_middles(packed), pairs)
}

/// The low bytes of four steps, in the order of the text.
#[inline]
#[target_feature(enable = "avx2")]
fn interleave(steps: [__m256i; 4]) -> [__m256i; 2] {
    let pair = |first, second| {
        _mm256_or_si256(
            _mm256_and_si256(first, _mm256_set1_epi16(0xFF)),
            _mm256_slli_epi16::<8>(second),
        )
    };
    let (first, second) = (pair(steps[0], steps[1]), pair(steps[2], steps[3]));
    [
        trade_middles(_mm256_unpacklo_epi16(first, second)),
        trade_middles(_mm256_unpackhi_epi16(first, second)),
    ]
}

/// A code's [ranking](Code::ranking), in vectors.
struct Tables {
    /// The length, up to [`LONG`], of the word that starts with each four bits.
    short_lens: __m256i,
    /// The last window that starts with a word of at most [`LONG`] bits, of one more, and so on.
    /// They are halved, because comparisons are signed.
    long_lasts: [__m256i; MAX_WORD_LEN - LONG],
    offsets: __m256i,
    bytes: Table,
    words: usize,
}

impl Tables {
    #[target_feature(enable = "avx2")]
    fn new(code: &Code) -> Self {
        let ranking = code.ranking();
        let passed = |start: usize| {
            ranking.ends[..LONG].iter().filter(|&&end| start << 12 >= end as usize).count()
        };
        Self {
            short_lens: cast([from_fn::<_, 16, _>(|start| passed(start) as u8); 2]),
            long_lasts: from_fn(|n| {
                _mm256_set1_epi16(((ranking.ends[LONG + n] / 2) as i32 - 1) as i16)
            }),
            offsets: cast([ranking.offsets; 2]),
            bytes: Table::new(ranking.bytes),
            words: 256 - code.words_of_length(0),
        }
    }

    /// Shifts a word out of each lane's window. Returns its length and its place in the ranking,
    /// each in the low byte of 16 bits; the high bytes mean nothing.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn next_word(&self, window: &mut [__m256i; 3]) -> (__m256i, __m256i) {
        let [high, middle, low] = *window;
        let start = _mm256_mullo_epi16(_mm256_srli_epi16::<12>(high), _mm256_set1_epi16(0x0101));
        let mut len = _mm256_shuffle_epi8(self.short_lens, start);
        for last in self.long_lasts {
            len = _mm256_sub_epi8(len, _mm256_cmpgt_epi16(_mm256_srli_epi16::<1>(high), last));
        }
        // Both bytes hold the length, and each looks up its own half of the power of two.
        let powers = cast([0x8040_2010_0804_0201_u128; 2]);
        let power = _mm256_shuffle_epi8(powers, _mm256_xor_si256(len, _mm256_set1_epi16(8 << 8)));
        let shift = |upper, lower| {
            _mm256_or_si256(_mm256_mullo_epi16(upper, power), _mm256_mulhi_epu16(lower, power))
        };
        *window = [shift(high, middle), shift(middle, low), _mm256_mullo_epi16(low, power)];
        let word = _mm256_mulhi_epu16(high, power);
        (len, _mm256_add_epi8(word, _mm256_shuffle_epi8(self.offsets, len)))
    }
}
