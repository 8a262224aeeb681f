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

/// The least rank of each class, less one, and the bits of detail. Rank 0 is rare, so it comes last.
const RANK_CLASSES: [(u8, u32); 16] = {
    let mut classes = [(0, 0); 16];
    let mut class = 1;
    while class < 16 {
        let (least, width) = classes[class - 1];
        classes[class] = (least + (1 << width), (class as u32 / 2).saturating_sub(1));
        class += 1;
    }
    classes
};

impl Token {
    #[inline(always)]
    pub fn of(run: Run) -> Self {
        let (rank, zeros) = (u32::from(run.rank.wrapping_sub(1)), run.len as u32 - 1);
        let rank_width = (rank | 2).ilog2() - 1;
        let rank_class = 2 * rank_width + (rank >> rank_width);
        let len_class = u32::BITS - zeros.leading_zeros();
        let len_width = len_class.saturating_sub(1);
        let detail = low_bits(rank, rank_width) << len_width | low_bits(zeros, len_width);
        Self { class: (rank_class << 4 | len_class) as u8, detail }
    }

    #[inline(always)]
    pub fn run(self) -> Run {
        let len_class = u32::from(self.class & 15);
        let len_width = len_class.saturating_sub(1);
        let zeros = (1 << len_class >> 1) + low_bits(self.detail, len_width);
        let rank = RANK_CLASSES[usize::from(self.class >> 4)].0 + (self.detail >> len_width) as u8;
        Run { rank: rank.wrapping_add(1), len: zeros as usize + 1 }
    }

    /// The bits of detail that go with `class`: at most 20.
    #[inline(always)]
    pub fn detail_width(class: u8) -> u32 {
        RANK_CLASSES[usize::from(class >> 4)].1 + u32::from(class & 15).saturating_sub(1)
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
    fn every_run_comes_back_from_its_token() {
        let lens = (0..=15).flat_map(|power| [1 << power, (1 << power) + 1]).chain([7, 12_345]);
        for len in lens.filter(|&len| len <= Run::MAX_LEN) {
            for rank in 0..=u8::MAX {
                let token = Token::of(Run { rank, len });
                assert_eq!(token.detail >> Token::detail_width(token.class), 0);
                assert_eq!(token.run(), Run { rank, len });
            }
        }
    }
}
