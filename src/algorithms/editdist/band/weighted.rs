//! The kernel for any costs, with or without swaps of neighbours.
//!
//! The strip's rows are shared out among the lanes of a register. Each lane works one column behind the
//! lane above, so their cells do not depend on each other. Only the differences between neighbouring
//! gains are kept, which stay small enough for narrow lanes however long the inputs are (Suzuki and
//! Kasahara).

use std::array::from_fn;
use std::iter::repeat_n;

use super::codes::Codes;
use super::gains::{Gain, Gains};
use super::{Front, Kernel};
use crate::algorithms::editdist::Model;
use crate::algorithms::editdist::words::Scalar;
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::Level;

const MOST_LANES: usize = 32;

/// Lanes idle over padding before their first column and after their last. Nothing gains there.
const PADDING: usize = MOST_LANES - 1;

/// What a column hands down from its latest cell.
#[derive(Clone, Default)]
pub struct Edge<G> {
    /// The cell's gain over the one to its left.
    gain: G,
    /// If the cell is a match, the [`Row::swap`] that it was handed.
    swap: G,
}

/// What a row in each lane hands on from its latest cell. The last lane is the highest.
struct Row<Register> {
    code: Register,
    /// The cell's gain over the one above it.
    gain: Register,
    /// What a swap that began with the cell would gain on its second.
    swap: Register,
    is_match: Register,
}

/// A strip, with its columns field by field and padded.
#[derive(Default)]
pub struct Strip<G> {
    row_codes: Vec<u16>,
    codes: Vec<G>,
    gains: Vec<G>,
    swaps: Vec<G>,
    /// What each way along a diagonal gains. For a substitution, that depends on the column.
    substitute: Vec<G>,
    keep: G,
    swap: Option<G>,
}

/// A type that holds two detours.
pub trait Width: Gain {
    /// Fills the strip with as many lanes of this type as `level` has.
    fn fill(strip: &mut Strip<Self>, level: Level);
}

macro_rules! width {
    ($gain:ty: $portable:literal, $avx2:literal, $avx512:literal) => {
        impl Width for $gain {
            fn fill(strip: &mut Strip<Self>, level: Level) {
                match level {
                    Level::Portable => strip.fill::<$portable>(level, Scalar),
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx2(avx2) => strip.fill::<$avx2>(level, avx2),
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx512(avx512) => strip.fill::<$avx512>(level, avx512),
                }
            }
        }
    };
}

width!(u16: 8, 16, 32);
width!(u32: 4, 8, 16);

pub struct Weighted<'a, L, G> {
    codes: Codes<'a, L>,
    strip: Strip<G>,
    substitute: G,
    level: Level,
}

impl<'a, L: Letter, G: Width> Weighted<'a, L, G> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model, level: Level) -> Self {
        let narrow = |gain: u64| G::try_from(gain).ok().expect("a lane holds two detours");
        let detour = model.detour();
        let swap = model.metric.has_swaps().then(|| narrow(2 * detour - model.costs.swap));
        let strip = Strip { keep: narrow(detour), swap, ..Strip::default() };
        Self {
            codes: Codes::new(a, b),
            strip,
            substitute: narrow(detour - model.costs.substitute),
            level,
        }
    }
}

impl<L: Letter, G: Width> Kernel for Weighted<'_, L, G> {
    type Edge = Edge<G>;
    const SPAN: usize = 1;
    const STRIP: usize = 32 * MOST_LANES;
    const LEAF: usize = MOST_LANES;

    #[inline]
    fn gain(&self, edge: &Edge<G>, columns: usize) -> u64 {
        edge.gain.into() * columns as u64
    }

    fn descend(&mut self, front: &mut Front<Edge<G>>, rows: usize) {
        self.codes.assign(front.rows(rows), front.columns::<Self>(), 0);
        let strip = &mut self.strip;
        strip.row_codes.clone_from(&self.codes.rows);
        pad(&mut strip.codes, self.codes.columns.iter().map(|&code| code.into()));
        pad(&mut strip.gains, front.edges.iter().map(|edge| edge.gain));
        pad(&mut strip.swaps, front.edges.iter().map(|edge| edge.swap));
        pad(&mut strip.substitute, repeat_n(self.substitute, front.edges.len()));
        G::fill(strip, self.level);
        let below = strip.gains[PADDING..].iter().zip(&strip.swaps[PADDING..]);
        front
            .edges
            .iter_mut()
            .zip(below)
            .for_each(|(edge, (&gain, &swap))| *edge = Edge { gain, swap });
    }
}

fn pad<G: Gain>(padded: &mut Vec<G>, values: impl Iterator<Item = G>) {
    padded.clear();
    padded.resize(PADDING, G::default());
    padded.extend(values);
    padded.extend([G::default(); PADDING]);
}

impl<G: Gain> Strip<G> {
    /// Moves the columns down through as many rows as share out evenly, and then through the rest.
    fn fill<const N: usize>(&mut self, level: Level, vectors: impl Gains<G, N>) {
        let (depth, rest) = (self.row_codes.len() / N, self.row_codes.len() % N);
        level.vectorize(
            #[inline(always)]
            || {
                self.fill_lanes(vectors, 0, depth);
                self.fill_lanes::<1, _>(Scalar, N * depth, rest);
            },
        );
    }

    /// Moves the columns down through `depth` rows for each lane, from row `first`.
    #[inline(always)]
    fn fill_lanes<const N: usize, V: Gains<G, N>>(&mut self, v: V, first: usize, depth: usize) {
        if depth == 0 {
            return;
        }
        let (zero, keep) = (v.load([G::default(); N]), v.load([self.keep; N]));
        let whole_swap = self.swap.map(|swap| v.load([swap; N]));
        let code = |row: usize| {
            v.load(from_fn(|lane| self.row_codes[first + (N - 1 - lane) * depth + row].into()))
        };
        let mut rows: Vec<_> = (0..depth)
            .map(|row| Row { code: code(row), gain: zero, swap: zero, is_match: zero })
            .collect();

        for start in PADDING + 1 - N..self.codes.len() - PADDING {
            let load = |values: &[G]| {
                v.load(*values[start..].first_chunk().expect("the columns are padded"))
            };
            let (code, substitute) = (load(&self.codes), load(&self.substitute));
            let (mut across, mut swap) = (load(&self.gains), load(&self.swaps));
            for row in &mut rows {
                let is_match = v.equal(row.code, code);
                // The gain of this cell over the one before it on its diagonal.
                let mut gain = v.max(v.max(v.and(is_match, keep), substitute), row.gain);
                if let Some(whole_swap) = whole_swap {
                    gain = v.max(v.max(gain, v.and(row.is_match, swap)), across);
                    swap = v.and(is_match, row.swap);
                    (row.swap, row.is_match) = (v.sub(whole_swap, gain), is_match);
                } else {
                    gain = v.max(gain, across);
                }
                (row.gain, across) = (v.sub(gain, across), v.sub(gain, row.gain));
            }
            self.gains[start..start + N].copy_from_slice(&v.store(across));
            if whole_swap.is_some() {
                self.swaps[start..start + N].copy_from_slice(&v.store(swap));
            }
        }
    }
}
