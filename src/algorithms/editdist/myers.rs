//! The bit-parallel step: 64 rows of a column of the table in a dozen word operations.
//!
//! With unit costs, neighbouring cells differ by at most 1, so a column is two words: the rows where
//! it rises and those where it falls. One addition carries the effect of a match down a run of
//! rising rows, all runs at once (Myers). The indel metric needs only the rising rows (Hyyrö). A swap
//! that saves an edit counts as one more match.
//!
//! The step works on [`Lanes`] of unrelated words, which the compiler maps to vector registers.

use std::array::from_fn;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr};

use super::Metric;
use crate::algorithms::sequence::Letter;

/// The rows that one word holds.
pub const WORD: usize = 64;

/// The lanes that fill the widest register.
pub const LANES: usize = 8;

// The metrics as constants, so that each gets a loop of its own.
pub const INDEL: u8 = Metric::Indel as u8;
pub const LEVENSHTEIN: u8 = Metric::Levenshtein as u8;
pub const OSA: u8 = Metric::Osa as u8;
pub const DAMERAU: u8 = Metric::Damerau as u8;

/// Evaluates `$body` with the constant `$name` standing for `$metric`, or for Levenshtein's metric
/// in place of Hamming's.
macro_rules! with_metric {
    ($metric:expr, $name:ident => $body:expr) => {
        with_metric!($metric, $name => $body; Indel INDEL, Osa OSA, Damerau DAMERAU, Levenshtein LEVENSHTEIN)
    };
    ($metric:expr, $name:ident => $body:expr; $($variant:ident $constant:ident),+) => {
        match if $metric == Metric::Hamming { Metric::Levenshtein } else { $metric } {
            $(Metric::$variant => {
                const $name: u8 = $crate::algorithms::editdist::myers::$constant;
                $body
            })+
            Metric::Hamming => unreachable!(),
        }
    };
}
pub(super) use with_metric;

#[derive(Clone, Copy)]
pub struct Lanes<const N: usize>(pub [u64; N]);

macro_rules! lanewise {
    ($($trait:ident $method:ident($other:ident: $type:ty) |$x:ident, $lane:tt| $result:expr;)+) => {$(
        impl<const N: usize> $trait<$type> for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, $other: $type) -> Self {
                for ($lane, $x) in self.0.iter_mut().enumerate() {
                    *$x = $result;
                }
                self
            }
        }
    )+};
}

lanewise! {
    Add add(other: Self) |x, lane| x.wrapping_add(other.0[lane]);
    BitAnd bitand(other: Self) |x, lane| *x & other.0[lane];
    BitOr bitor(other: Self) |x, lane| *x | other.0[lane];
    BitXor bitxor(other: Self) |x, lane| *x ^ other.0[lane];
    Shl shl(bits: usize) |x, _| *x << bits;
    Shr shr(bits: usize) |x, _| *x >> bits;
}

impl<const N: usize> Not for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::ONES
    }
}

impl<const N: usize> Lanes<N> {
    pub const ZEROS: Self = Self([0; N]);
    pub const ONES: Self = Self([!0; N]);

    /// Moves each bit down a row. The highest bit of `carry` enters at the top, and the bit that
    /// leaves the last of `height` rows joins `carry` as its lowest.
    #[inline(always)]
    fn shift_down(self, carry: &mut Self, height: usize) -> Self {
        let shifted = (self << 1) | (*carry >> (WORD - 1));
        self.pass_on(carry, height);
        shifted
    }

    #[inline(always)]
    fn pass_on(self, carry: &mut Self, height: usize) {
        *carry = (*carry << 1) | ((self << (WORD - height)) >> (WORD - 1));
    }
}

/// What crosses the border between two words of rows, for 64 columns. The first has the highest bit.
#[derive(Clone, Copy)]
pub struct Carries<const N: usize> {
    /// Where the row rises from one column to the next, and where it falls.
    pub rises: Lanes<N>,
    pub falls: Lanes<N>,
    /// The rest serve swaps: the rows of [`Column::step`] of the same names.
    pub misses: Lanes<N>,
    pub matches: Lanes<N>,
    pub deleting: Lanes<N>,
}

impl<const N: usize> Carries<N> {
    /// Row 0 of the table, which rises all the way.
    pub const TOP: Self = Self { rises: Lanes::ONES, ..Self::IDLE };

    /// With these and no matches, [`Column::FIRST`] stays as it is and passes them on.
    pub const IDLE: Self = {
        let zeros = Lanes::ZEROS;
        Self { rises: zeros, falls: zeros, misses: zeros, matches: zeros, deleting: zeros }
    };
}

/// Up to 64 rows of a column. The first has the lowest bit.
#[derive(Clone, Copy)]
pub struct Column<const N: usize> {
    pub rises: Lanes<N>,
    pub falls: Lanes<N>,
    /// The rows whose letter is the column's.
    matches: Lanes<N>,
    /// The rows whose cell costs more than the one before it on its diagonal.
    misses: Lanes<N>,
    /// The rows where a swap, with insertions between its letters so far, could end next.
    inserting: Lanes<N>,
}

impl<const N: usize> Column<N> {
    /// Column 0 of the table, which rises all the way.
    pub const FIRST: Self = {
        let zeros = Lanes::ZEROS;
        Self { rises: Lanes::ONES, falls: zeros, matches: zeros, misses: zeros, inserting: zeros }
    };

    /// Moves on to the next column, whose letter is that of the rows in `matches`.
    #[inline(always)]
    pub fn step<const METRIC: u8>(
        &mut self,
        matches: Lanes<N>,
        carries: &mut Carries<N>,
        height: usize,
    ) {
        let Self { rises, falls, .. } = *self;
        if METRIC == INDEL {
            let taken = rises & matches;
            let sum = rises + taken + (carries.falls >> (WORD - 1));
            (taken | (rises & !sum)).pass_on(&mut carries.falls, height);
            self.rises = sum | (rises & !matches);
            return;
        }
        let free = matches | self.swaps::<METRIC>(matches, carries, height);
        let seeds = free | (carries.falls >> (WORD - 1));
        let level = (((seeds & rises) + rises) ^ rises) | seeds | falls;
        let row_rises = (falls | !(level | rises)).shift_down(&mut carries.rises, height);
        let row_falls = (level & rises).shift_down(&mut carries.falls, height);
        self.rises = row_falls | !(level | row_rises);
        self.falls = level & row_rises;
        (self.matches, self.misses) = (matches, !level);
        if METRIC == DAMERAU {
            let starting = self.misses.shift_down(&mut carries.misses, height) & matches;
            self.inserting = starting | (self.inserting & row_rises);
        }
    }

    /// The rows of the next column where a swap ends that saves an edit. It does if it starts with a
    /// miss and the table rises over every letter between its two. With unit costs, no swap
    /// needs to have both deletions and insertions between them.
    #[inline(always)]
    fn swaps<const METRIC: u8>(
        &self,
        matches: Lanes<N>,
        carries: &mut Carries<N>,
        height: usize,
    ) -> Lanes<N> {
        let starting = self.misses & matches;
        match METRIC {
            OSA => starting.shift_down(&mut carries.deleting, height) & self.matches,
            DAMERAU => {
                let started = (starting << 1) | (carries.deleting >> (WORD - 1));
                let deleting = (((started & self.rises) + self.rises) ^ self.rises) | started;
                (starting | (deleting & self.rises)).pass_on(&mut carries.deleting, height);
                let matches_above = matches.shift_down(&mut carries.matches, height);
                (deleting & self.matches) | (self.inserting & matches_above)
            }
            _ => Lanes::ZEROS,
        }
    }
}

/// How much less a run of `len` cells rises than it could: 1 for each level step, 2 for each fall.
/// Under the indel metric there are no level steps, and only `falls` is read.
#[inline(always)]
pub fn shortfall<const METRIC: u8>(rises: u64, falls: u64, cells: u64) -> u64 {
    let (not_rising, falling) = ((!rises & cells).count_ones(), (falls & cells).count_ones());
    u64::from(if METRIC == INDEL { 2 * falling } else { not_rising + falling })
}

impl<const N: usize> Column<N> {
    /// The [`shortfall`] of the first `rows` rows.
    #[inline(always)]
    pub fn shortfall<const METRIC: u8>(&self, lane: usize, rows: usize) -> u64 {
        let rises = self.rises.0[lane];
        let falls = if METRIC == INDEL { !rises } else { self.falls.0[lane] };
        shortfall::<METRIC>(rises, falls, !u64::MAX.unbounded_shl(rows as u32))
    }
}

/// A sequence that fits one word, ready to be compared with many others.
pub struct Pattern {
    /// For each letter, the rows that have it. The last entry stands for all later letters.
    rows: Vec<u64>,
    len: usize,
}

impl Pattern {
    pub fn new<L: Letter>(letters: &[L]) -> Option<Self> {
        (letters.len() <= WORD).then(|| {
            let mut rows = vec![0; letters.iter().max().map_or(0, |letter| letter.index()) + 2];
            for (row, letter) in letters.iter().enumerate() {
                rows[letter.index()] |= 1 << row;
            }
            Self { rows, len: letters.len() }
        })
    }

    /// The distances at unit costs to `texts`, which are equally long.
    #[inline(always)]
    pub fn distances<const METRIC: u8, const N: usize, L: Letter>(
        &self,
        texts: [&[L]; N],
    ) -> [u64; N] {
        let len = texts[0].len();
        let (texts, last) = (texts.map(|text| &text[..len]), self.rows.len() - 1);
        let mut column = Column::<N>::FIRST;
        for place in 0..len {
            let matches = from_fn(|lane| self.rows[texts[lane][place].index().min(last)]);
            column.step::<METRIC>(Lanes(matches), &mut { Carries::TOP }, WORD);
        }
        from_fn(|lane| (len + self.len) as u64 - column.shortfall::<METRIC>(lane, self.len))
    }
}
