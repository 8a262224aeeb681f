//! Every key within a few edits of a word.
//!
//! The table of edit distances between the word and a key has a row for each character of the key.
//! Keys with a common prefix share those rows, so a walk of the trie adds a row for each character
//! that it passes, and turns back as soon as a whole row exceeds the limit. Only cells within the
//! limit of the diagonal can be within the limit, so a row holds just those.

use super::query::Subtree;
use super::stored::{Damage, Trie};
use super::walk::Walk;
use crate::text::symbol::{self, Symbol};

/// A key and its distance from the word. These sort nearest first, then in byte order.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Near {
    pub distance: usize,
    pub key: Vec<u8>,
}

/// The keys within `limit` insertions, deletions and substitutions of `word`, in order.
pub fn within(trie: &impl Trie, word: &[u8], limit: usize) -> Result<Vec<Near>, Damage> {
    let (first_bytes, word): (Vec<u8>, Vec<Symbol>) =
        symbol::with_offsets(word).map(|(offset, symbol)| (word[offset], symbol)).unzip();
    // No distance is greater, and sums with this cannot overflow.
    let limit = limit.min(word.len() + trie.key_bytes() as usize);
    let table = Table { word: &word, first_bytes: &first_bytes, limit };
    // The row at each node of the path, and a spare one for the edge that is being tried.
    let mut rows = vec![table.first_row()];
    let mut found = Vec::new();
    let mut note = |row: &Row, key: &[u8]| {
        found.extend(table.distance(row, key).map(|distance| Near { distance, key: key.to_vec() }));
    };

    let (mut walk, is_key) = Walk::new(trie, Subtree::WHOLE)?;
    if is_key {
        note(&rows[0], b"");
    }
    while let Some(level) = walk.advance()? {
        if rows.len() == level + 1 {
            rows.push(Row::default());
        }
        let [above, row] = rows.get_disjoint_mut([level, level + 1]).expect("both rows exist");
        if table.follow(above, walk.path(), row) && walk.enter()? {
            note(row, walk.path());
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// The distances from a prefix of a key to the prefixes of the word that are near enough in length.
#[derive(Clone, Default)]
struct Row {
    /// The length of the key's prefix, in bytes.
    bytes: usize,
    /// The length of the word's prefix in the first cell. Cells over the limit are cut off both ends.
    start: usize,
    cells: Vec<usize>,
    /// Once no edit is left: the first bytes, modulo 64, of the only symbols that can come next.
    next_bytes: u64,
}

const ANY_BYTE: u64 = u64::MAX;

#[inline]
fn byte_bit(byte: u8) -> u64 {
    1 << (byte % 64)
}

struct Table<'w> {
    word: &'w [Symbol],
    first_bytes: &'w [u8],
    limit: usize,
}

impl Table<'_> {
    fn first_row(&self) -> Row {
        Row {
            cells: (0..=self.limit.min(self.word.len())).collect(),
            next_bytes: ANY_BYTE,
            ..Row::default()
        }
    }

    /// Makes `row` the row for `path`, from the row `above` for a prefix of it. A character that is
    /// cut short at the end waits for its other bytes. False if no key down this path is near.
    #[inline]
    fn follow(&self, above: &Row, path: &[u8], row: &mut Row) -> bool {
        // Most edges are turned away here.
        if above.next_bytes & byte_bit(path[above.bytes]) == 0 {
            return false;
        }
        (row.bytes, row.start) = (above.bytes, above.start);
        row.cells.clone_from(&above.cells);
        while let Some((symbol, len)) = symbol::first(&path[row.bytes..]) {
            if symbol >= symbol::STRAY_BYTES && is_cut_short(&path[row.bytes..]) {
                break;
            }
            row.bytes += len;
            if !self.step(row, symbol) {
                return false;
            }
        }
        row.next_bytes = match row.cells.iter().any(|&cell| cell < self.limit) {
            true => ANY_BYTE,
            false => (row.cells.iter().zip(&self.first_bytes[row.start..])).fold(
                0,
                |bits, (&cell, &byte)| {
                    if cell == self.limit { bits | byte_bit(byte) } else { bits }
                },
            ),
        };
        true
    }

    /// Turns `row` into the next row. False if no cell of that is within the limit.
    #[inline]
    fn step(&self, row: &mut Row, symbol: Symbol) -> bool {
        let over = self.limit + 1;
        if row.start + row.cells.len() <= self.word.len() {
            row.cells.push(over);
        }
        let mut diagonal = row.cells[0];
        let mut left = diagonal + 1;
        row.cells[0] = left;
        for (cell, &wanted) in row.cells[1..].iter_mut().zip(&self.word[row.start..]) {
            left = (diagonal + usize::from(wanted != symbol)).min(left.min(*cell) + 1);
            diagonal = std::mem::replace(cell, left);
        }
        let Some(last) = row.cells.iter().rposition(|&cell| cell < over) else { return false };
        row.cells.truncate(last + 1);
        let dead = row.cells.iter().take_while(|&&cell| cell >= over).count();
        row.cells.drain(..dead);
        row.start += dead;
        true
    }

    /// The distance from `key` to the whole word, if that is within the limit.
    fn distance(&self, row: &Row, key: &[u8]) -> Option<usize> {
        let last_cell = |row: &Row| row.cells.get(self.word.len() - row.start).copied();
        if row.bytes == key.len() {
            return last_cell(row);
        }
        // The key ends inside a character, so its last bytes count one by one.
        let mut row = row.clone();
        symbol::all(&key[row.bytes..])
            .all(|stray| self.step(&mut row, stray))
            .then(|| last_cell(&row))?
    }
}

/// Whether `bytes` are the start of a character, but not all of it.
fn is_cut_short(bytes: &[u8]) -> bool {
    bytes.len() < 4
        && str::from_utf8(bytes)
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
}
