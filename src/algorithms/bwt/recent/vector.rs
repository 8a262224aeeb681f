//! The list in vectors of 16 bytes. Within the first, any move is one shuffle.

use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::{cast, cast_ref};

use super::Recent;
use crate::algorithms::simd::Avx2;

/// By `swap` and rank: where each byte of the new front comes from.
const MOVES: [[[u8; 16]; 16]; 2] = {
    let mut moves = [[[0; 16]; 16]; 2];
    let mut n = 0;
    while n < 2 * 16 * 16 {
        let (swap, rank, place) = (n / 256, n / 16 % 16, n % 16);
        let unswapped = if swap == 1 && matches!(place, 1 | 2) { 3 - place } else { place };
        moves[swap][rank][place] = match unswapped {
            0 => rank,
            _ if unswapped <= rank => unswapped - 1,
            _ => unswapped,
        } as u8;
        n += 1;
    }
    moves
};

pub struct Vector<'a> {
    front: __m128i,
    /// Borrowed, so that the compiler can keep `front` in a register while this is indexed.
    back: &'a mut [__m128i; 15],
}

impl Vector<'_> {
    /// Runs `work` on a new list, compiled with the features that `proof` shows.
    #[inline(always)]
    pub fn with<R>(proof: Avx2, work: impl FnOnce(Vector) -> R) -> R {
        proof.vectorize(
            #[inline(always)]
            || {
                let [front, mut back @ ..]: [__m128i; 16] = cast(from_fn::<_, 256, _>(|n| n as u8));
                work(Vector { front, back: &mut back })
            },
        )
    }

    /// Takes the byte at `index` out of the back, which the front's last byte joins.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn take_from_back(&mut self, index: usize) -> u8 {
        let byte = cast_ref::<_, [u8; 240]>(self.back)[index];
        let mut before = self.front;
        for row in &mut self.back[..index / 16] {
            (*row, before) = (_mm_alignr_epi8::<15>(*row, before), *row);
        }
        let row = &mut self.back[index / 16];
        let places = cast(from_fn::<_, 16, _>(|n| n as u8));
        let staying = _mm_cmpgt_epi8(places, _mm_set1_epi8((index % 16) as i8));
        *row = _mm_blendv_epi8(_mm_alignr_epi8::<15>(*row, before), *row, staying);
        byte
    }
}

impl Recent for Vector<'_> {
    #[inline(always)]
    fn rank_of(&self, byte: u8) -> u8 {
        // SAFETY: every x86-64 CPU has SSE2.
        let matches =
            |row| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(row, _mm_set1_epi8(byte as i8))) };
        let (mut found, mut rows) = (matches(self.front), 0);
        while found == 0 {
            found = matches(self.back[rows]);
            rows += 1;
        }
        16 * rows as u8 + found.trailing_zeros() as u8
    }

    #[inline(always)]
    fn promote(&mut self, rank: u8, swap: bool) -> u8 {
        let moves = &MOVES[usize::from(swap)];
        // SAFETY: a list exists only inside `with`, which holds the proof of AVX2.
        unsafe {
            self.front = match moves.get(usize::from(rank)) {
                Some(&order) => _mm_shuffle_epi8(self.front, cast(order)),
                None => {
                    let byte = self.take_from_back(usize::from(rank) - 16);
                    _mm_shuffle_epi8(
                        _mm_insert_epi8::<15>(self.front, byte.into()),
                        cast(moves[15]),
                    )
                }
            };
            _mm_cvtsi128_si32(self.front) as u8
        }
    }
}
