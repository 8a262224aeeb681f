//! The table of Wagner and Fischer, with the swaps of Lowrance and Wagner.
//!
//! The cell in row `i` and column `j` holds the distance from the first `i` letters of A to the first
//! `j` of B. Whatever the cheapest script for them is, it ends in some edit, and what comes before
//! that edit is the cheapest script for an earlier cell. So each cell is the least of a few sums.

use super::edit::{Cell, Edit, Walk, swap_start};
use super::{Metric, Model};

pub struct Table<'a, L> {
    a: &'a [L],
    b: &'a [L],
    model: Model,
    /// Row after row. `None` where no script exists, as between unequal lengths for Hamming.
    costs: Vec<Option<u64>>,
}

impl<'a, L: Eq> Table<'a, L> {
    pub fn new(a: &'a [L], b: &'a [L], model: Model) -> Self {
        let costs = Vec::with_capacity((a.len() + 1) * (b.len() + 1));
        let mut table = Self { a, b, model, costs };
        for row in 0..=a.len() {
            for column in 0..=b.len() {
                let cost = table.cheapest_way_to(Cell { row, column });
                table.costs.push(cost);
            }
        }
        table
    }

    fn cheapest_way_to(&self, cell: Cell) -> Option<u64> {
        let Cell { row, column } = cell;
        let Model { metric, costs } = self.model;
        if metric == Metric::Hamming && row != column {
            return None;
        }
        if row == 0 || column == 0 {
            return Some(self.model.indels(row, column));
        }
        let via = |row, column, cost| Some(self.cost(Cell { row, column })? + cost);

        let are_equal = self.a[row - 1] == self.b[column - 1];
        let keep_or_substitute =
            via(row - 1, column - 1, if are_equal { 0 } else { costs.substitute });
        let delete = via(row - 1, column, costs.delete);
        let insert = via(row, column - 1, costs.insert);
        let swap = swap_start(self.a, self.b, metric, cell).and_then(|start| {
            let between = self.model.indels(row - start.row - 2, column - start.column - 2);
            via(start.row, start.column, costs.swap + between)
        });
        [keep_or_substitute, delete, insert, swap].into_iter().flatten().min()
    }

    pub fn cost(&self, cell: Cell) -> Option<u64> {
        self.costs[cell.row * (self.b.len() + 1) + cell.column]
    }

    pub fn distance(&self) -> Option<u64> {
        self.cost(Cell::end_of(self.a, self.b))
    }

    /// A cheapest script, read off by walking back from the last cell.
    pub fn script(&self) -> Option<Vec<Edit>> {
        let mut walk = Walk::new(self.a, self.b, self.model, self.distance()?);
        walk.climb_to(0, |cell| self.cost(cell));
        Some(walk.finish())
    }
}
