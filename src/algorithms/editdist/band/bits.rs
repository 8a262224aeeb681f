//! The kernel for uniform costs: the bit-parallel step, on up to 16 words of rows at once.
//!
//! The table is cut into tiles, two words high and 64 columns wide. A tile needs the ones above it and
//! to its left, so each lane works one tile behind the lane above, and takes over its carries after
//! every tile. A word holds the carries of a tile's 64 columns, the first in its highest bit.

use std::array::from_fn;

use super::codes::Codes;
use super::pipeline::{self, Alone, Link};
use super::{Band, Front, Goal, Kernel};
use crate::algorithms::editdist::Model;
use crate::algorithms::editdist::edit::Cell;
use crate::algorithms::editdist::myers::{Carries, Column, WORD, shortfall};
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::{SimdLevel, Vector, Word, Words, with_vector};

/// The rows of tiles in a strip: as many as the widest register has lanes.
const LANES: usize = 8;
const TILE_HEIGHT: usize = 2 * WORD;

/// Lanes idle over padding before their first tile and after their last.
const PADDING: usize = (LANES - 1) * WORD;

const ZEROS: Word = Word::of(0);

type Edge = Carries<Word>;

impl Default for Edge {
    fn default() -> Self {
        Self::top(ZEROS)
    }
}

#[derive(Clone)]
pub struct Bits<'a, L, const METRIC: u8> {
    codes: Codes<'a, L>,
    /// For each code, the rows that have it in each row of tiles.
    matches: Vec<[[u64; 2]; LANES]>,
    detour: u64,
    level: SimdLevel,
}

impl<'a, L: Letter, const METRIC: u8> Bits<'a, L, METRIC> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model, level: SimdLevel) -> Self {
        Self { codes: Codes::new(a, b), matches: Vec::new(), detour: model.detour(), level }
    }

    fn prepare(&mut self, front: &Front<Edge>, rows: usize) -> Strip<'_, METRIC> {
        self.codes.assign(front.rows(rows), front.columns::<Self>(), PADDING);
        self.matches.clear();
        self.matches.resize(self.codes.count, Default::default());
        for (row, &code) in self.codes.rows.iter().enumerate() {
            self.matches[usize::from(code)].as_flattened_mut()[row / WORD] |= 1 << (row % WORD);
        }
        Strip { matches: &self.matches, tiles: self.codes.columns.as_chunks().0, level: self.level }
    }
}

impl<L: Letter, const METRIC: u8> Kernel for Bits<'_, L, METRIC> {
    type Edge = Edge;
    const SPAN: usize = WORD;
    const STRIP: usize = LANES * TILE_HEIGHT;
    const LEAF: usize = WORD;

    /// Each unit of shortfall is half a detour. Halving loses nothing: a detour can be odd only under
    /// the indel metric, where shortfalls are even.
    #[inline]
    fn gain(&self, edge: &Edge, columns: usize) -> u64 {
        let cells = !u64::MAX.unbounded_shr(columns as u32);
        shortfall::<METRIC>(edge.rises.0, edge.falls.0, cells) * self.detour / 2
    }

    fn descend(&mut self, front: &mut Front<Edge>, rows: usize) {
        self.prepare(front, rows).descend(rows, &mut front.edges, &mut Alone);
    }

    fn pipeline(band: &Band<Self>, front: &mut Front<Edge>, goal: Goal) {
        // A stage hands down edges only in its last pass, so it is as low as one pass, where that is
        // high enough to repay its preparation.
        let rows =
            with_vector!(band.kernel.level, vector => lane_count(vector)).max(4) * TILE_HEIGHT;
        pipeline::run(band, front, goal, rows, |kernel, front, link| {
            kernel.prepare(front, rows).descend(rows, &mut front.edges, link);
        });
    }

    fn record(&mut self, mut front: Front<Edge>, rows: usize) -> impl Fn(Cell) -> u64 {
        let top = front.gains(self);
        let mut columns = Vec::with_capacity(top.len());
        columns.push(Column::first(ZEROS));
        self.prepare(&front, rows)
            .by_word(0, rows, &mut front.edges, |column| columns.push(column));
        move |Cell { row, column }| {
            top[column] + columns[column].shortfalls::<METRIC, 1>(row)[0] * self.detour / 2
        }
    }
}

fn lane_count<const N: usize>(_: impl Vector<Lanes = [u64; N]>) -> usize {
    N
}

#[derive(Clone, Copy)]
struct Strip<'a, const METRIC: u8> {
    matches: &'a [[[u64; 2]; LANES]],
    /// The codes of the columns, with [`PADDING`].
    tiles: &'a [[u16; WORD]],
    level: SimdLevel,
}

impl<const METRIC: u8> Strip<'_, METRIC> {
    /// Only whole rows of tiles heed the `link`.
    fn descend(self, rows: usize, edges: &mut [Edge], link: &mut dyn Link<Edge>) {
        let tile_rows = rows / TILE_HEIGHT;
        // With one row of tiles or few columns, most lanes would idle.
        let level = if tile_rows.min(edges.len()) > 1 { self.level } else { SimdLevel::Portable };
        with_vector!(level, vector => vector.vectorize(
            #[inline(always)]
            || self.by_lanes(vector, tile_rows, edges, link)
        ));
        for word in 2 * tile_rows..rows.div_ceil(WORD) {
            self.by_word(word, WORD.min(rows - word * WORD), edges, |_| ());
        }
    }

    /// Moves `edges` down through the first `height` rows of one `word`.
    fn by_word(
        self,
        word: usize,
        height: usize,
        edges: &mut [Edge],
        mut keep: impl FnMut(Column<Word>),
    ) {
        let mut column = Column::first(ZEROS);
        for (edge, tile) in edges.iter_mut().zip(&self.tiles[PADDING / WORD..]) {
            let mut carries = *edge;
            for &code in tile {
                let matches = Word::of(self.matches[usize::from(code)].as_flattened()[word]);
                let below = column.step::<METRIC>(matches, carries);
                carries
                    .update::<METRIC, _>(below, |rest, new| rest.shift_in(new << (WORD - height)));
                keep(column);
            }
            *edge = carries;
        }
    }

    /// Moves `edges` down through the first `tile_rows` rows of tiles, `N` at a time.
    #[inline(always)]
    fn by_lanes<const N: usize>(
        self,
        vector: impl Vector<Lanes = [u64; N]>,
        tile_rows: usize,
        edges: &mut [Edge],
        link: &mut dyn Link<Edge>,
    ) {
        let zeros = Words::zeros(vector);
        for first in (0..tile_rows.div_ceil(N)).map(|group| (group * N).min(LANES - N)) {
            let last_lane = N.min(tile_rows - first) - 1;
            let (mut upper, mut lower) = (Column::first(zeros), Column::first(zeros));
            let mut carries = Carries::idle(zeros);
            for lead in 0..edges.len() + last_lane {
                link.receive(edges, lead);
                let entering = edges.get(lead).copied().unwrap_or(Carries::idle(ZEROS));
                carries.update::<METRIC, _>(
                    entering,
                    #[inline(always)]
                    |above, new| {
                        let above = above.lanes();
                        Words::new(
                            vector,
                            from_fn(|lane| if lane == 0 { new.0 } else { above[lane - 1] }),
                        )
                    },
                );
                let tiles = &self.tiles[lead + LANES - N..][..N];
                #[expect(clippy::needless_range_loop, reason = "each lane has its own tile")]
                for place in 0..WORD {
                    let [upper_matches, lower_matches] = Words::of_pairs(
                        vector,
                        #[inline(always)]
                        |lane| &self.matches[usize::from(tiles[N - 1 - lane][place])][first + lane],
                    );
                    let between = upper.step::<METRIC>(upper_matches, carries);
                    let below = lower.step::<METRIC>(lower_matches, between);
                    carries.update::<METRIC, _>(
                        below,
                        #[inline(always)]
                        |rest, new| rest.shift_in(new),
                    );
                }
                if let Some(done) = lead.checked_sub(last_lane) {
                    edges[done].update::<METRIC, _>(
                        carries,
                        #[inline(always)]
                        |_, words| Word::of(words.lanes()[last_lane]),
                    );
                    if first + N >= tile_rows {
                        link.send(&edges[..=done]);
                    }
                }
            }
        }
    }
}
