//! The points that the diagonal search moves, and the waves that they come in.

use std::rc::Rc;

use crate::algorithms::editdist::Cell;

/// What a point remembers of the path that led to it.
pub trait Trail: Copy + Default {
    /// The path, which may cost up to `limit`, has reached `cell` at `cost`.
    fn pass(&mut self, cell: Cell, cost: u64, limit: u64);
}

impl Trail for () {
    #[inline(always)]
    fn pass(&mut self, _: Cell, _: u64, _: u64) {}
}

/// The first cell at which half of the cost is paid, or else the one before the last edit.
#[derive(Clone, Copy, Default)]
pub struct Halfway {
    pub row: u32,
    pub column: u32,
    pub cost: u64,
}

impl Trail for Halfway {
    #[inline(always)]
    fn pass(&mut self, cell: Cell, cost: u64, limit: u64) {
        if 2 * self.cost < limit && cost < limit {
            *self = Self { row: cell.row as u32, column: cell.column as u32, cost };
        }
    }
}

/// A cell, given by the `offset` of its diagonal from that of the last cell, and by how many cells
/// its diagonal has `left`. Side 0 has the diagonals with more left of A, side 1 those of B.
#[derive(Clone, Copy)]
pub struct Point<T> {
    pub offset: u32,
    pub left: u32,
    pub trail: T,
}

/// Points, for each side. Diagonal 0 belongs to both.
pub type Wave<T> = [Vec<Point<T>>; 2];

/// What leads to the wave of some excess.
#[derive(Default)]
pub struct Predecessors<T> {
    pub by_substitution: Option<Rc<Wave<T>>>,
    pub by_detour: Option<Rc<Wave<T>>>,
    pub arrivals: Wave<T>,
}

/// The best cell of a diagonal so far.
#[derive(Clone, Copy)]
pub struct Diagonal<T> {
    pub left: u32,
    /// What was `left` when the diagonal last joined a wave.
    pub settled: u32,
    pub trail: T,
}

impl<T: Trail> Diagonal<T> {
    #[inline(always)]
    pub fn offer(&mut self, point: Point<T>) {
        let is_further = point.left < self.left;
        self.trail = std::hint::select_unpredictable(is_further, point.trail, self.trail);
        self.left = self.left.min(point.left);
    }
}

impl<T: Trail> Predecessors<T> {
    /// The earlier waves, each with how far its edit moves a point outwards.
    #[inline(always)]
    fn waves(&self, side: usize) -> impl Iterator<Item = (&[Point<T>], u32)> {
        let waves = [&self.by_substitution, &self.by_detour].into_iter().zip([0, 1]);
        waves.filter_map(move |(wave, outwards)| Some((&wave.as_ref()?[side][..], outwards)))
    }

    #[inline(always)]
    pub fn candidates(&self, side: usize) -> impl Iterator<Item = Point<T>> {
        let edited = self.waves(side).flat_map(|(points, outwards)| {
            points.iter().map(move |&Point { offset, left, trail }| Point {
                offset: offset + outwards,
                left: left - 1,
                trail,
            })
        });
        edited.chain(self.arrivals[side].iter().copied())
    }

    /// The least and the greatest offset of the candidates.
    pub fn offsets(&self, side: usize) -> (usize, usize) {
        let ends = self.waves(side).flat_map(|(points, outwards)| {
            [points.first(), points.last()]
                .into_iter()
                .flatten()
                .map(move |end| end.offset + outwards)
        });
        let offsets = ends.chain(self.arrivals[side].iter().map(|point| point.offset));
        offsets.fold((usize::MAX, 0), |(least, greatest), offset| {
            (least.min(offset as usize), greatest.max(offset as usize))
        })
    }
}
