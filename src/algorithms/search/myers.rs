//! Myers' bit-vector form of [`Sellers`](super::textbook::Sellers)' table.
//!
//! Neighbouring cells of a column differ by at most one, so two bits a row describe it, and a few
//! word operations turn 64 rows into the next column's. A text of n symbols costs n⌈m/64⌉ steps.

use rustc_hash::FxHashMap;

use crate::text::symbol::{self, Symbol};

const ROWS_PER_WORD: usize = u64::BITS as usize;

pub struct Myers {
    len: usize,
    /// For each distinct symbol, a bit for each row in which the pattern has it. First come the
    /// zeros that serve all other symbols.
    rows_of: Vec<u64>,
    /// Which of those sets a symbol has.
    ascii_sets: [u32; 128],
    other_sets: FxHashMap<Symbol, u32>,
}

/// The rows of one word whose cell is one more, and one less, than the cell above.
#[derive(Clone, Copy)]
struct Steps {
    up: u64,
    down: u64,
}

impl Steps {
    const FIRST_COLUMN: Self = Self { up: u64::MAX, down: 0 };

    /// Moves to the next column. `above` is how the cell above this word changes in that move; the
    /// result is how each of the word's own cells does.
    #[inline(always)]
    fn advance(&mut self, equal: u64, above: Self) -> Self {
        let free = equal | self.down | above.down;
        let same_as_diagonal = ((free & self.up).wrapping_add(self.up) ^ self.up) | free;
        let across = Self {
            up: self.down | !(same_as_diagonal | self.up),
            down: self.up & same_as_diagonal,
        };
        let (up, down) = (across.up << 1 | above.up, across.down << 1 | above.down);
        *self = Self { up: down | !(same_as_diagonal | up), down: up & same_as_diagonal };
        across
    }

    #[inline(always)]
    fn of_row(self, row: usize) -> Self {
        Self { up: self.up >> row & 1, down: self.down >> row & 1 }
    }
}

impl Myers {
    pub fn new(pattern: &[Symbol]) -> Self {
        let words = pattern.len().div_ceil(ROWS_PER_WORD);
        let (mut ascii_sets, mut other_sets) = ([0; 128], FxHashMap::default());
        let mut rows_of = vec![0; words];
        for (row, &symbol) in pattern.iter().enumerate() {
            let set = match ascii_sets.get_mut(symbol as usize) {
                Some(set) => set,
                None => other_sets.entry(symbol).or_default(),
            };
            if *set == 0 {
                *set = (rows_of.len() / words) as u32;
                rows_of.resize(rows_of.len() + words, 0);
            }
            rows_of[*set as usize * words + row / ROWS_PER_WORD] |= 1 << (row % ROWS_PER_WORD);
        }
        Self { len: pattern.len(), rows_of, ascii_sets, other_sets }
    }

    /// Whether some substring of `text` is within `max_edits` of the pattern.
    pub fn occurs(&self, text: &[u8], max_edits: usize) -> bool {
        match self.len.div_ceil(ROWS_PER_WORD) {
            _ if self.len <= max_edits => true,
            // An array lets the usual, short pattern's column stay in registers.
            1 => self.sweep(&mut [Steps::FIRST_COLUMN], text, max_edits),
            words => self.sweep(&mut vec![Steps::FIRST_COLUMN; words], text, max_edits),
        }
    }

    #[inline(always)]
    fn sweep(&self, column: &mut [Steps], text: &[u8], max_edits: usize) -> bool {
        let mut edits = self.len as u64;
        symbol::all(text).any(|symbol| {
            let set = self.ascii_sets.get(symbol as usize).or_else(|| self.other_sets.get(&symbol));
            let rows = &self.rows_of[set.map_or(0, |&set| set as usize) * column.len()..];
            // A match may start anywhere, so the top row is all zeros and never changes.
            let mut across = Steps { up: 0, down: 0 };
            for (steps, &equal) in column.iter_mut().zip(rows) {
                across = steps.advance(equal, across.of_row(ROWS_PER_WORD - 1));
            }
            let last = across.of_row((self.len - 1) % ROWS_PER_WORD);
            edits = edits + last.up - last.down;
            edits <= max_edits as u64
        })
    }
}
