//! Move-to-front coding with the zero runs folded in.
//!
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

/// All bytes, the most recent first. Most ranks are small, so the front lives in a register.
pub struct Recent {
    /// The first 16 bytes, the first one lowest.
    front: u128,
    back: [u8; 240],
    /// Whether the last run was a single byte from beyond rank 1.
    after_stray: bool,
}

impl Recent {
    const ONES: u128 = u128::MAX / 255;

    pub fn new() -> Self {
        let front = u128::from_le_bytes(std::array::from_fn(|rank| rank as u8));
        Self { front, back: std::array::from_fn(|n| n as u8 + 16), after_stray: false }
    }

    #[inline(always)]
    fn rank_of(&self, byte: u8) -> u8 {
        // The lowest byte that borrows is the first that is zero.
        let differences = self.front ^ (Self::ONES * u128::from(byte));
        match differences.wrapping_sub(Self::ONES) & !differences & (Self::ONES << 7) {
            0 => 16 + memchr::memchr(byte, &self.back).expect("every byte is listed") as u8,
            equal => (equal.trailing_zeros() / 8) as u8,
        }
    }

    /// The byte of `run`, which moves to the front.
    #[inline(always)]
    pub fn take(&mut self, run: Run) -> u8 {
        let rank = usize::from(run.rank);
        let byte;
        if rank < 16 {
            byte = (self.front >> (8 * rank)) as u8;
            let staying = u128::MAX << 8 << (8 * rank);
            self.front = self.front & staying | self.front << 8 & !staying;
        } else {
            byte = self.back[rank - 16];
            self.back.copy_within(..rank - 16, 1);
            self.back[0] = (self.front >> 120) as u8;
            self.front <<= 8;
        }
        // After a stray, ranks 1 and 2 trade places: flip the bits in which they differ.
        let swap = u32::from(self.after_stray & (rank > 1)) * 0xFF00;
        let difference = (self.front as u32 ^ self.front as u32 >> 8) & swap;
        self.front ^= u128::from(difference << 8 | difference | u32::from(byte));
        self.after_stray = (rank > 1) & (run.len == 1);
        byte
    }
}

/// Calls `emit` with each run of `column`.
#[inline(always)]
pub fn for_each(column: &[u8], mut emit: impl FnMut(Run)) {
    let mut recent = Recent::new();
    let mut start = 0;
    for base in (0..column.len()).step_by(64) {
        let mut ends = run_ends(&column[base..]);
        while ends != 0 {
            let end = base + ends.trailing_zeros() as usize + 1;
            ends &= ends - 1;
            while start < end {
                let len = (end - start).min(Run::MAX_LEN);
                let run = Run { rank: recent.rank_of(column[start]), len };
                recent.take(run);
                emit(run);
                start += len;
            }
        }
    }
}

/// A bit for each of the first 64 bytes, set if a run ends with it. Finding the ends in bulk saves
/// a mispredicted branch for each run.
#[inline(always)]
fn run_ends(bytes: &[u8]) -> u64 {
    let Some(bytes) = bytes.first_chunk::<65>() else {
        return (0..bytes.len()).map(|n| u64::from(bytes.get(n + 1) != Some(&bytes[n])) << n).sum();
    };
    let differs: [u8; 64] = std::array::from_fn(|n| u8::from(bytes[n] != bytes[n + 1]));
    let eights = differs.as_chunks::<8>().0.iter();
    // The product gathers the low bit of each byte in the top byte.
    let gathered =
        eights.map(|&eight| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080));
    gathered.fold(0, |ends, product| ends >> 8 | product & 0xFF << 56)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::algorithms::bwt::textbook;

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

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn runs_are_the_textbook_s(
            drawn in vec((
                prop_oneof![0..4u8, 0..20u8, any::<u8>()],
                prop_oneof![50 => 1..3usize, 20 => 1..99usize, 1 => 32_767..32_770usize],
            ), 0..100)
        ) {
            let column: Vec<u8> = drawn.iter().flat_map(|&(byte, len)| vec![byte; len]).collect();
            let mut runs = Vec::new();
            for_each(&column, |run| runs.push(run));
            prop_assert_eq!(&runs, &textbook::move_to_front(&column));

            let mut recent = Recent::new();
            let restored: Vec<u8> =
                runs.into_iter().flat_map(|run| vec![recent.take(run); run.len]).collect();
            prop_assert_eq!(restored, column);
        }
    }
}
