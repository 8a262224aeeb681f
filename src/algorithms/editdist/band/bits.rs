//! The kernel for uniform costs: the bit-parallel step, on eight words of rows at once.
//!
//! The table is cut into tiles of 64 by 64 cells. A tile needs the ones above it and to its left, so
//! each lane works one tile behind the lane above, and takes over its carries after every tile.

use std::array::from_fn;

use super::codes::Codes;
use super::{Front, Kernel};
use crate::algorithms::editdist::Model;
use crate::algorithms::editdist::edit::Cell;
use crate::algorithms::editdist::myers::{Carries, Column, LANES, Lanes, WORD, shortfall};
use crate::algorithms::sequence::Letter;
use crate::algorithms::simd::Level;

/// With fewer words or tiles than this, most lanes would idle.
const FEWEST_FOR_LANES: usize = 3;

pub struct Bits<'a, L, const METRIC: u8> {
    codes: Codes<'a, L>,
    /// For each code, the rows of the strip that have it.
    matches: Vec<[u64; LANES]>,
    detour: u64,
    level: Level,
}

impl Default for Carries<1> {
    fn default() -> Self {
        Self::TOP
    }
}

impl<'a, L: Letter, const METRIC: u8> Bits<'a, L, METRIC> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model, level: Level) -> Self {
        Self { codes: Codes::new(a, b), matches: Vec::new(), detour: model.detour(), level }
    }

    fn prepare(&mut self, front: &Front<Carries<1>>, rows: usize, padding: usize) {
        self.codes.assign(front.rows(rows), front.columns::<Self>(), padding);
        self.matches.clear();
        self.matches.resize(self.codes.count, [0; LANES]);
        for (row, &code) in self.codes.rows.iter().enumerate() {
            self.matches[usize::from(code)][row / WORD] |= 1 << (row % WORD);
        }
    }
}

impl<L: Letter, const METRIC: u8> Kernel for Bits<'_, L, METRIC> {
    type Edge = Carries<1>;
    const SPAN: usize = WORD;
    const STRIP: usize = LANES * WORD;
    const LEAF: usize = WORD;

    /// Each unit of shortfall is half a detour. Rounding would lose nothing: a detour can be odd only
    /// under the indel metric, where shortfalls are even.
    #[inline]
    fn gain(&self, edge: &Carries<1>, columns: usize) -> u64 {
        let cells = !u64::MAX.unbounded_shr(columns as u32);
        shortfall::<METRIC>(edge.rises.0[0], edge.falls.0[0], cells) * self.detour / 2
    }

    fn descend(&mut self, front: &mut Front<Carries<1>>, rows: usize) {
        const PADDING: usize = (LANES - 1) * WORD;
        self.prepare(front, rows, PADDING);
        let (matches, codes, edges) = (&self.matches, &self.codes.columns, &mut front.edges);
        let mut done = 0;
        if (rows / WORD).min(edges.len()) >= FEWEST_FOR_LANES {
            done = rows / WORD;
            descend_in_lanes::<METRIC>(self.level, matches, codes, done, edges);
        }
        for word in done..rows.div_ceil(WORD) {
            let height = WORD.min(rows - word * WORD);
            descend_word::<METRIC>(matches, word, height, &codes[PADDING..], edges, |_| ());
        }
    }

    fn record(&mut self, mut front: Front<Carries<1>>, rows: usize) -> impl Fn(Cell) -> u64 {
        self.prepare(&front, rows, 0);
        let top = front.gains(self);
        let mut columns = Vec::with_capacity(top.len());
        columns.push(Column::FIRST);
        let keep = |column| columns.push(column);
        descend_word::<METRIC>(&self.matches, 0, rows, &self.codes.columns, &mut front.edges, keep);
        move |Cell { row, column }| {
            top[column] + columns[column].shortfall::<METRIC>(0, row) * self.detour / 2
        }
    }
}

/// Moves `edges` down through `height` rows, which are those of one `word` of `matches`.
#[inline(always)]
fn descend_word<const METRIC: u8>(
    matches: &[[u64; LANES]],
    word: usize,
    height: usize,
    codes: &[u16],
    edges: &mut [Carries<1>],
    mut keep: impl FnMut(Column<1>),
) {
    let mut column = Column::FIRST;
    for (edge, tile) in edges.iter_mut().zip(codes.as_chunks::<WORD>().0) {
        let mut carries = *edge;
        for &code in tile {
            column.step::<METRIC>(Lanes([matches[usize::from(code)][word]]), &mut carries, height);
            keep(column);
        }
        *edge = carries;
    }
}

/// Moves `edges` down through `words` whole words. `codes` has a tile of padding on either side for
/// each lane but one, over which lanes idle before their first tile and after their last.
fn descend_in_lanes<const METRIC: u8>(
    level: Level,
    matches: &[[u64; LANES]],
    codes: &[u16],
    words: usize,
    edges: &mut [Carries<1>],
) {
    let mut column = Column::FIRST;
    let mut carries = Carries::<LANES>::IDLE;
    let mut tile_matches = [Lanes::ZEROS; WORD];
    let tiles = codes.as_chunks::<WORD>().0.array_windows::<LANES>();
    for (lead, tiles) in tiles.take(edges.len() + words - 1).enumerate() {
        for lane in 0..LANES {
            for (slot, &code) in tile_matches.iter_mut().zip(&tiles[LANES - 1 - lane]) {
                slot.0[lane] = matches[usize::from(code)][lane];
            }
        }
        let entering = &edges.get(lead).copied().unwrap_or(Carries::IDLE);
        carries = carries.zip(entering, |above, new| {
            from_fn(|lane| above[..lane].last().copied().unwrap_or(new))
        });
        level.vectorize(
            #[inline(always)]
            || {
                let (mut next, mut passing) = (column, carries);
                for &matches in &tile_matches {
                    next.step::<METRIC>(matches, &mut passing, WORD);
                }
                (column, carries) = (next, passing);
            },
        );
        if let Some(last) = lead.checked_sub(words - 1) {
            edges[last] = carries.zip(entering, |lanes, _| [lanes[words - 1]]);
        }
    }
}

impl Carries<LANES> {
    /// Makes each field from its own lanes and from that field of `edge`.
    #[inline(always)]
    fn zip<const N: usize>(
        &self,
        edge: &Carries<1>,
        make: impl Fn([u64; LANES], u64) -> [u64; N],
    ) -> Carries<N> {
        let field = |own: Lanes<LANES>, other: Lanes<1>| Lanes(make(own.0, other.0[0]));
        Carries {
            rises: field(self.rises, edge.rises),
            falls: field(self.falls, edge.falls),
            misses: field(self.misses, edge.misses),
            matches: field(self.matches, edge.matches),
            deleting: field(self.deleting, edge.deleting),
        }
    }
}
