//! Suffix sorting, which serves the Burrows-Wheeler transform, `lcs` and `trie --suffixes`.
//!
//! A suffix array lists the start of every suffix of a text, in the order of those suffixes. The
//! sorting is libsais's induced sort, which takes linear time. It trusts the text not to change, so
//! never pass it a mapped file.

use std::hint::select_unpredictable;

use libsais::{IsValidOutputFor, SmallAlphabet, SuffixArrayConstruction};

use super::sequence::{Letter, common_prefix};
use super::simd::prefetch;

/// The longest text whose positions fit libsais's 32-bit signed indices.
pub const MAX_LEN: usize = i32::MAX as usize;

/// The suffix array of `text`, which holds at most [`MAX_LEN`] bytes.
pub fn of_bytes(text: &[u8]) -> Vec<u32> {
    of_small_letters(text)
}

/// Like [`of_bytes`], for `u8` or `u16`.
pub fn of_small_letters<L: SmallAlphabet>(text: &[L]) -> Vec<u32>
where
    i32: IsValidOutputFor<L>,
{
    let mut order = vec![0u32; text.len()];
    SuffixArrayConstruction::for_text(text)
        .in_borrowed_buffer::<i32>(bytemuck::cast_slice_mut(&mut order))
        .single_threaded()
        .run()
        .expect("libsais fails only when out of memory");
    order
}

/// Like [`of_bytes`], with a bucket for every letter up to the greatest. `text` is restored after use.
pub fn of_large_letters(text: &mut [u32]) -> Vec<u32> {
    let mut order = vec![0u32; text.len()];
    SuffixArrayConstruction::for_text_mut(bytemuck::cast_slice_mut::<u32, i32>(text))
        .in_borrowed_buffer::<i32>(bytemuck::cast_slice_mut(&mut order))
        .single_threaded()
        .run()
        .expect("libsais fails only when out of memory");
    order
}

/// The LCP array: how many letters each suffix shares with the one before it in sorted order.
///
/// The suffix one place further on in the text shares at most one letter less (Kasai). So it is enough
/// to keep every eighth value and compare on from there (Kärkkäinen, Manzini and Puglisi).
pub struct Lcp<'a, L> {
    text: &'a [L],
    order: &'a [u32],
    samples: Vec<u32>,
}

impl<'a, L: Letter> Lcp<'a, L> {
    const SPACING: usize = 8;

    pub fn new(text: &'a [L], order: &'a [u32]) -> Self {
        // At first each sample names the suffix before its own: the empty one, for the least.
        let spare = text.len().div_ceil(Self::SPACING);
        let mut samples = vec![text.len() as u32; spare + 1];
        for &[before, start] in order.array_windows() {
            let is_sampled = (start as usize).is_multiple_of(Self::SPACING);
            samples[select_unpredictable(is_sampled, start as usize / Self::SPACING, spare)] =
                before;
        }
        samples.pop();
        let mut shared = 0;
        for (start, sample) in (0..).step_by(Self::SPACING).zip(&mut samples) {
            shared += common_prefix(&text[start + shared..], &text[*sample as usize + shared..]);
            *sample = shared as u32;
            shared = shared.saturating_sub(Self::SPACING);
        }
        Self { text, order, samples }
    }

    /// The value for the suffix of this `rank`, which is 0 for the first.
    #[inline]
    pub fn get(&self, rank: usize) -> usize {
        let Some(before) = rank.checked_sub(1) else { return 0 };
        let (before, start) = (self.order[before] as usize, self.order[rank] as usize);
        let known =
            (self.samples[start / Self::SPACING] as usize).saturating_sub(start % Self::SPACING);
        known + common_prefix(&self.text[start + known..], &self.text[before + known..])
    }

    /// The start and the value of each suffix, in sorted order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        const AHEAD: usize = 24;
        self.order.iter().enumerate().map(|(rank, &start)| {
            if let Some(&later) = self.order.get(rank + AHEAD) {
                prefetch(&self.samples, later as usize / Self::SPACING);
                prefetch(self.text, later as usize);
            }
            (start as usize, self.get(rank))
        })
    }
}

/// The definition: sort the suffixes by comparing them.
#[cfg(test)]
pub fn textbook<T: Ord>(text: &[T]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..text.len() as u32).collect();
    order.sort_by_key(|&start| &text[start as usize..]);
    order
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn bytes_sort_as_the_textbook_does(text in vec(0u8..4, 0..200)) {
            prop_assert_eq!(super::of_bytes(&text), super::textbook(&text));
        }

        #[test]
        fn large_letters_sort_as_the_textbook_does(text in vec(70_000u32..70_003, 1..200)) {
            let mut used = text.clone();
            prop_assert_eq!(super::of_large_letters(&mut used), super::textbook(&text));
            prop_assert_eq!(used, text);
        }

        #[test]
        fn neighbours_share_what_comparing_them_shows(piece in vec(0u16..2, 0..40), times in 1..5usize) {
            let text = piece.repeat(times);
            let order = super::of_small_letters(&text);
            let mut before: &[u16] = &[];
            for (start, shared) in super::Lcp::new(&text, &order).iter() {
                let suffix = &text[start..];
                prop_assert_eq!(shared, suffix.iter().zip(before).take_while(|(x, y)| x == y).count());
                before = suffix;
            }
        }
    }
}
