//! Edits, and how a path through the table is read back as a script of them.

use std::ops::Range;

use super::{Metric, Model};

/// A place in the table: after `row` letters of A and `column` letters of B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
}

impl Cell {
    /// The last cell of the table of `a` and `b`.
    pub(super) fn end_of<L>(a: &[L], b: &[L]) -> Self {
        Self { row: a.len(), column: b.len() }
    }

    pub(super) fn plus(self, rows: usize, columns: usize) -> Self {
        Self { row: self.row + rows, column: self.column + columns }
    }

    fn minus(self, rows: usize, columns: usize) -> Self {
        Self { row: self.row - rows, column: self.column - columns }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Insert,
    Delete,
    Substitute,
    /// The first and last letter change places. Under Damerau's metric there may be letters
    /// between them: those of A are deleted before the swap, and those of B are inserted after it.
    Swap,
}

/// A stretch of A that becomes a stretch of B. Their lengths tell its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    rows: [u32; 2],
    columns: [u32; 2],
}

impl Edit {
    pub(super) fn between(from: Cell, to: Cell) -> Self {
        Self {
            rows: [from.row, to.row].map(|row| row as u32),
            columns: [from.column, to.column].map(|column| column as u32),
        }
    }

    /// The same edit, in sequences that have `common` more letters at their start.
    pub(super) fn after(self, common: usize) -> Self {
        let shift = |ends: [u32; 2]| ends.map(|end| end + common as u32);
        Self { rows: shift(self.rows), columns: shift(self.columns) }
    }

    pub fn in_a(self) -> Range<usize> {
        self.rows[0] as usize..self.rows[1] as usize
    }

    pub fn in_b(self) -> Range<usize> {
        self.columns[0] as usize..self.columns[1] as usize
    }

    pub fn kind(self) -> Kind {
        match (self.in_a().len(), self.in_b().len()) {
            (0, _) => Kind::Insert,
            (_, 0) => Kind::Delete,
            (1, 1) => Kind::Substitute,
            _ => Kind::Swap,
        }
    }
}

/// A stretch of an alignment: an edit, or with no `kind` the letters kept between two edits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub kind: Option<Kind>,
    pub in_a: Range<usize>,
    pub in_b: Range<usize>,
}

/// All of A, which has `len_a` letters, and all of B, cut up as `script` aligns them.
pub fn stretches(script: &[Edit], len_a: usize) -> impl Iterator<Item = Stretch> {
    let mut done = Cell::default();
    script.iter().copied().map(Some).chain([None]).flat_map(move |edit| {
        let len = edit.map_or(len_a, |edit| edit.in_a().start) - done.row;
        let (in_a, in_b) = (done.row..done.row + len, done.column..done.column + len);
        let kept = (len > 0).then_some(Stretch { kind: None, in_a, in_b });
        kept.into_iter().chain(edit.map(|edit| {
            done = Cell { row: edit.in_a().end, column: edit.in_b().end };
            Stretch { kind: Some(edit.kind()), in_a: edit.in_a(), in_b: edit.in_b() }
        }))
    })
}

/// Where the swap that ends at `end` starts, if `metric` has one for these letters.
pub(super) fn swap_start<L: Eq>(a: &[L], b: &[L], metric: Metric, end: Cell) -> Option<Cell> {
    let (last_a, earlier_a) = a[..end.row].split_last()?;
    let (last_b, earlier_b) = b[..end.column].split_last()?;
    let reach = match metric {
        Metric::Osa => 1,
        Metric::Damerau => usize::MAX,
        _ => 0,
    };
    let deleted = earlier_a.iter().rev().take(reach).position(|letter| letter == last_b)?;
    let inserted = earlier_b.iter().rev().take(reach).position(|letter| letter == last_a)?;
    Some(end.minus(deleted + 2, inserted + 2))
}

/// Follows a cheapest path from its end back to its start.
pub(super) struct Walk<'a, L> {
    a: &'a [L],
    b: &'a [L],
    model: Model,
    pub cell: Cell,
    /// The cost of reaching `cell`.
    pub cost: u64,
    passed: Vec<Edit>,
}

impl<'a, L: Eq> Walk<'a, L> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model, distance: u64) -> Self {
        Self { a, b, model, cell: Cell::end_of(a, b), cost: distance, passed: Vec::new() }
    }

    /// Walks up to row `top`, or past it by a swap. `cost_at` is asked only about rows from `top`
    /// down, and may overstate or not know the cost of a cell that is on no cheapest path.
    pub fn climb_to(&mut self, top: usize, cost_at: impl Fn(Cell) -> Option<u64>) {
        while self.cell.row > top {
            let Cell { row, column } = self.cell;
            if column > 0 && self.a[row - 1] == self.b[column - 1] {
                self.cell = self.cell.minus(1, 1);
                continue;
            }
            let moves = [(1, 1), (0, 1), (1, 0)];
            let allowed = &moves[usize::from(!self.model.substitutes())..];
            let plain = allowed.iter().filter(|(_, columns)| *columns <= column).find_map(
                |&(rows, columns)| {
                    let before = self.cell.minus(rows, columns);
                    let cost = cost_at(before)? + self.model.cost_of(rows, columns);
                    (cost == self.cost).then_some(before)
                },
            );
            // A swap needs no checking: nothing else is left to explain the cost.
            let swap = || swap_start(self.a, self.b, self.model.metric, self.cell);
            self.step_to(plain.or_else(swap).expect("some edit leads to each cell"));
        }
    }

    fn step_to(&mut self, before: Cell) {
        self.cost -=
            self.model.cost_of(self.cell.row - before.row, self.cell.column - before.column);
        self.passed.push(Edit::between(before, self.cell));
        self.cell = before;
    }

    /// The script, once the walk has climbed to row 0.
    pub fn finish(mut self) -> Vec<Edit> {
        while self.cell.column > 0 {
            self.step_to(self.cell.minus(0, 1));
        }
        self.passed.reverse();
        self.passed
    }
}
