//! Diagonal transitions, for inputs that are long but nearly equal (Ukkonen; Wu, Manber and Myers).
//!
//! Of two cells on a diagonal of the table, the later one is no further from the end. So it is
//! enough to know how far each diagonal gets at each cost. Costs are tried in rising order, each in
//! one *wave*: an edit leads to a cell, and from there matching letters slide on for free.
//!
//! The order is by excess (see [`Model::least`]), under which a step towards the diagonal of the last
//! cell is free, and a step away costs a detour. With e edits beyond the difference Δ in length, that
//! takes about e·(e + Δ) steps besides the slides, whatever the length.

mod swaps;
mod wave;

use std::collections::BTreeMap;
use std::rc::Rc;

use wave::{Diagonal, Halfway, Point, Predecessors, Trail, Wave};

use super::Model;
use super::band::Attempt;
use super::edit::{Cell, Edit};
use crate::algorithms::sequence::{Letter, common_prefix, without_common_ends};

/// Sliding over this many letters, or skipping this many diagonals, takes as long as one step.
const SLIDE_PER_STEP: usize = 64;
const SKIPS_PER_STEP: usize = 8;
const STEPS_PER_WAVE: u64 = 32;

/// A script takes about as long as this many searches for the distance.
pub const SEARCHES_PER_SCRIPT: u64 = 3;

pub enum Outcome<Found = u64> {
    Found(Found),
    OverLimit,
    GaveUp(Attempt),
}

/// The distance, unless it is over `limit` or the steps outnumber the `budget` for the excess reached.
pub fn distance<L: Letter>(
    a: &[L],
    b: &[L],
    model: Model,
    limit: u64,
    budget: impl Fn(u64) -> u64,
) -> Outcome {
    match Search::<L, ()>::new(a, b, model, limit).run(budget) {
        Outcome::Found((distance, ())) => Outcome::Found(distance),
        Outcome::OverLimit => Outcome::OverLimit,
        Outcome::GaveUp(attempt) => Outcome::GaveUp(attempt),
    }
}

/// A cheapest script for inputs that are `distance` apart.
pub fn script<L: Letter>(a: &[L], b: &[L], model: Model, distance: u64) -> Vec<Edit> {
    let mut edits = Vec::new();
    bisect(a, b, model, distance, Cell::default(), &mut edits);
    edits
}

/// Appends the script for parts of the inputs that start at `origin`. Like Hirschberg's method, it
/// finds a cell half way along the path, and then does each half.
fn bisect<L: Letter>(
    a: &[L],
    b: &[L],
    model: Model,
    distance: u64,
    origin: Cell,
    edits: &mut Vec<Edit>,
) {
    let (common, a, b) = without_common_ends(a, b);
    let origin = origin.plus(common, common);
    if a.is_empty() || b.is_empty() {
        let deletions = (0..a.len()).map(|row| (origin.plus(row, 0), origin.plus(row + 1, 0)));
        let insertions = (0..b.len()).map(|at| (origin.plus(0, at), origin.plus(0, at + 1)));
        return edits.extend(deletions.chain(insertions).map(|(from, to)| Edit::between(from, to)));
    }
    let Outcome::Found((_, halfway)) =
        Search::<L, Halfway>::new(a, b, model, distance).run(|_| u64::MAX)
    else {
        unreachable!("the distance is known");
    };
    let (row, column) = (halfway.row as usize, halfway.column as usize);
    if halfway.cost == 0 {
        return edits.push(Edit::between(origin, origin.plus(a.len(), b.len())));
    }
    bisect(&a[..row], &b[..column], model, halfway.cost, origin, edits);
    bisect(
        &a[row..],
        &b[column..],
        model,
        distance - halfway.cost,
        origin.plus(row, column),
        edits,
    );
}

struct Search<'a, L, T> {
    a: &'a [L],
    b: &'a [L],
    model: Model,
    limit: u64,
    least: u64,
    sides: [Vec<Diagonal<T>>; 2],
    /// By excess.
    coming: BTreeMap<u64, Predecessors<T>>,
    excess: u64,
    steps: u64,
}

impl<'a, L: Letter, T: Trail> Search<'a, L, T> {
    fn new(a: &'a [L], b: &'a [L], model: Model, limit: u64) -> Self {
        let least = model.least(a.len(), b.len());
        let (sides, coming) = Default::default();
        let mut search = Self { a, b, model, limit, least, sides, coming, excess: 0, steps: 0 };
        search.schedule(Cell::default(), 0, T::default());
        search
    }

    fn run(mut self, budget: impl Fn(u64) -> u64) -> Outcome<(u64, T)> {
        while let Some((excess, predecessors)) = self.coming.pop_first() {
            self.excess = excess;
            let wave = self.next_wave(&predecessors);
            if let Some(end) = wave[0].last().filter(|point| point.offset == 0 && point.left == 0) {
                return Outcome::Found((self.least + excess, end.trail));
            }
            if self.model.metric.has_swaps() {
                self.schedule_swaps(&wave, &predecessors);
            }
            self.schedule_wave(wave);
            if self.steps > budget(excess) {
                let left = self.sides.iter().flatten().map(|diagonal| diagonal.left).min();
                let len = self.a.len().min(self.b.len()) as f64;
                let progress = 1.0 - f64::from(left.unwrap_or(0)) / len;
                return Outcome::GaveUp(Attempt { excess, progress });
            }
        }
        Outcome::OverLimit
    }

    #[inline(always)]
    fn cell(&self, side: usize, point: &Point<T>) -> Cell {
        let (offset, left) = (point.offset as usize, point.left as usize);
        let more = if side == 0 { [offset, 0] } else { [0, offset] };
        Cell { row: self.a.len() - left - more[0], column: self.b.len() - left - more[1] }
    }

    /// The least that the way from `cell` to the end can cost.
    #[inline(always)]
    fn least_from(&self, cell: Cell) -> u64 {
        self.model.least(self.a.len() - cell.row, self.b.len() - cell.column)
    }

    /// What is to come at `excess`, unless that is over the limit.
    fn sources_at(&mut self, excess: u64) -> Option<&mut Predecessors<T>> {
        (self.least + excess <= self.limit).then(|| self.coming.entry(excess).or_default())
    }

    fn schedule(&mut self, cell: Cell, cost: u64, trail: T) {
        let (left_a, left_b) = (self.a.len() - cell.row, self.b.len() - cell.column);
        let (offset, left) = (left_a.abs_diff(left_b) as u32, left_a.min(left_b) as u32);
        if let Some(predecessors) = self.sources_at(cost + self.least_from(cell) - self.least) {
            predecessors.arrivals[usize::from(left_b > left_a)].push(Point { offset, left, trail });
        }
    }

    fn schedule_wave(&mut self, wave: Wave<T>) {
        self.steps += STEPS_PER_WAVE;
        if wave.iter().all(Vec::is_empty) {
            return;
        }
        let (wave, model) = (Rc::new(wave), self.model);
        if model.substitutes()
            && let Some(predecessors) = self.sources_at(self.excess + model.costs.substitute)
        {
            predecessors.by_substitution = Some(wave.clone());
        }
        if let Some(predecessors) = self.sources_at(self.excess + model.detour()) {
            predecessors.by_detour = Some(wave);
        }
    }

    /// The points that get further than any before them, from the outermost of each side inwards.
    fn next_wave(&mut self, predecessors: &Predecessors<T>) -> Wave<T> {
        let mut wave = [self.sweep(0, predecessors), self.sweep(1, predecessors)];
        let centres = [self.sides[0][0], self.sides[1][0]];
        let best = centres[usize::from(centres[1].left < centres[0].left)];
        if best.left < best.settled {
            let point = self.slide(0, Point { offset: 0, left: best.left, trail: best.trail });
            for (side, points) in self.sides.iter_mut().zip(&mut wave) {
                side[0] = Diagonal { left: point.left, settled: point.left, trail: point.trail };
                points.push(point);
            }
        }
        wave
    }

    /// One side of the next wave, but for diagonal 0.
    #[inline(always)]
    fn sweep(&mut self, side: usize, predecessors: &Predecessors<T>) -> Vec<Point<T>> {
        let mut diagonals = std::mem::take(&mut self.sides[side]);
        let (innermost, outermost) = predecessors.offsets(side);
        let unreached = Diagonal { left: u32::MAX, settled: u32::MAX, trail: T::default() };
        diagonals.resize(diagonals.len().max(outermost + 1), unreached);
        predecessors
            .candidates(side)
            .for_each(|point| diagonals[point.offset as usize].offer(point));

        let mut points = Vec::with_capacity((outermost + 1).saturating_sub(innermost) + 1);
        let mut inward = None;
        let mut offset = outermost;
        while offset > 0 && (offset >= innermost || inward.is_some()) {
            let diagonal = &mut diagonals[offset];
            inward.inspect(|&point| diagonal.offer(point));
            inward = None;
            let Diagonal { left, settled, trail } = *diagonal;
            if left < settled {
                let point = self.slide(side, Point { offset: offset as u32, left, trail });
                (diagonal.left, diagonal.settled) = (point.left, point.left);
                points.push(point);
                inward = Some(point);
            }
            offset -= 1;
        }
        inward.inspect(|&point| diagonals[0].offer(point));
        self.steps += (points.len() + (outermost - offset) / SKIPS_PER_STEP) as u64;
        self.sides[side] = diagonals;
        points
    }

    #[inline(always)]
    fn slide(&mut self, side: usize, mut point: Point<T>) -> Point<T> {
        let cell = self.cell(side, &point);
        let len = common_prefix(&self.a[cell.row..], &self.b[cell.column..]);
        self.steps += (len / SLIDE_PER_STEP) as u64;
        point.left -= len as u32;
        let cost = self.least + self.excess - self.least_from(cell);
        point.trail.pass(cell.plus(len, len), cost, self.limit);
        point
    }
}
