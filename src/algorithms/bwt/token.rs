//! Plain move-to-front turns a run of equal bytes into a rank and then zeros. Here the rank and the
//! number of zeros make one [`Run`], and a run becomes one [`Token`]: a byte for the Huffman coder
//! that gives both numbers roughly, and plain bits that make them exact.

/// Equal bytes in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// The byte's place in the list of recent bytes.
    pub rank: u8,
    pub len: usize,
}

impl Run {
    pub const MAX_LEN: usize = 1 << 15;
}

/// A run as it is stored.
#[derive(Clone, Copy)]
pub struct Token {
    /// The class of the rank in the high four bits, and that of the length in the low four.
    pub class: u8,
    /// Where the rank and then the length lie in their classes.
    pub detail: u32,
}

/// The class for the rank of the run before. Counters in tables of records cycle through many bytes,
/// and give the same far rank again and again.
const SAME_RANK: u8 = 15;
/// Ranks up to this one often repeat by chance, and are cheaper to spell out, except where at least
/// [`CYCLE_REPEATS`] of the last 32 runs were such repeats, as with the digits of a decimal counter.
const NEAR_RANK: u8 = 32;
const CYCLE_REPEATS: u32 = 7;
/// Ranks up to this one have a class of their own, so there is nothing to save.
const EXACT_RANK: u8 = 4;

/// The least rank of each class, less one, and the bits of detail. Rank 0 is rare, so it comes last.
#[rustfmt::skip]
const RANK_CLASSES: [(u8, u8); 16] = [
    (0, 0), (1, 0), (2, 0), (3, 0), (4, 1), (6, 1), (8, 2), (12, 2),
    (16, 3), (24, 3), (32, 4), (48, 4), (64, 5), (96, 5), (128, 7), (0, 0),
];

/// The class of each rank, less one.
const CLASS_OF_RANK: [u8; 256] = {
    let mut classes = [SAME_RANK - 1; 256];
    let mut rank = 255;
    while rank > 0 {
        let is_least = RANK_CLASSES[classes[rank] as usize].0 as usize == rank;
        classes[rank - 1] = classes[rank] - is_least as u8;
        rank -= 1;
    }
    classes
};

/// Makes the tokens of a column's runs, in order.
#[derive(Default)]
pub struct Tokenizer {
    rank_before: u8,
    /// A bit for each of the last runs, set if it repeated a rank that takes detail.
    repeats: u32,
}

impl Tokenizer {
    #[inline(always)]
    pub fn token(&mut self, run: Run) -> Token {
        let is_repeat = (run.rank == self.rank_before) & (run.rank > EXACT_RANK);
        let is_cycling = self.repeats.count_ones() >= CYCLE_REPEATS;
        *self = Self { rank_before: run.rank, repeats: self.repeats << 1 | u32::from(is_repeat) };
        Token::of(run, is_repeat & (is_cycling | (run.rank > NEAR_RANK)))
    }
}

impl Token {
    #[inline(always)]
    fn of(run: Run, is_same: bool) -> Self {
        let (rank, zeros) = (run.rank.wrapping_sub(1), run.len as u32 - 1);
        let rank_class = if is_same { SAME_RANK } else { CLASS_OF_RANK[usize::from(rank)] };
        let rank_width = RANK_CLASSES[usize::from(rank_class % 16)].1.into();
        let len_class = u32::BITS - zeros.leading_zeros();
        let len_width = len_class.saturating_sub(1);
        let detail = low_bits(rank.into(), rank_width) << len_width | low_bits(zeros, len_width);
        Self { class: rank_class << 4 | len_class as u8, detail }
    }

    #[inline(always)]
    pub fn run(self, rank_before: u8) -> Run {
        let len_class = u32::from(self.class & 15);
        let len_width = len_class.saturating_sub(1);
        let zeros = (1 << len_class >> 1) + low_bits(self.detail, len_width);
        let rank = RANK_CLASSES[usize::from(self.class >> 4)].0 + (self.detail >> len_width) as u8;
        let rank = if self.class >> 4 == SAME_RANK { rank_before } else { rank.wrapping_add(1) };
        Run { rank, len: zeros as usize + 1 }
    }

    /// The bits of detail that go with `class`: at most 21.
    #[inline(always)]
    pub fn detail_width(class: u8) -> u32 {
        (RANK_CLASSES[usize::from(class >> 4)].1 + (class & 15).saturating_sub(1)).into()
    }

    /// High for the far ranks and short runs of a column's noisy stretches, and low for calm ones.
    pub fn noise(class: u8) -> u8 {
        2 * (class >> 4) + 15 - (class & 15)
    }
}

#[inline(always)]
fn low_bits(value: u32, width: u32) -> u32 {
    value & ((1 << width) - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_rank_loses_its_detail_only_once_it_keeps_repeating() {
        let mut tokenizer = Tokenizer::default();
        let widths =
            [(); 10].map(|()| Token::detail_width(tokenizer.token(Run { rank: 9, len: 1 }).class));
        assert_eq!(widths, [2, 2, 2, 2, 2, 2, 2, 2, 0, 0]);
    }

    #[test]
    fn every_run_comes_back_from_its_token() {
        let lens = (0..=15).flat_map(|power| [1 << power, (1 << power) + 1]).chain([7, 12_345]);
        for len in lens.filter(|&len| len <= Run::MAX_LEN) {
            for rank in 0..=u8::MAX {
                for rank_before in [rank, rank ^ 1] {
                    let token = Token::of(Run { rank, len }, rank == rank_before);
                    assert_eq!(token.detail >> Token::detail_width(token.class), 0);
                    assert_eq!(token.run(rank_before), Run { rank, len });
                }
            }
        }
    }
}
