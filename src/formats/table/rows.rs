//! Rows of cells, end to end in one buffer.

use crate::text::symbol::{self, Symbol};

/// Consecutive rows, with their cells unquoted.
#[derive(Clone, Default)]
pub struct Rows {
    bytes: Vec<u8>,
    cell_ends: Vec<usize>,
    rows: Vec<Bounds>,
}

#[derive(Clone, Copy)]
struct Bounds {
    line: u64,
    /// How many cells there are up to the row's last.
    end: usize,
    ends_in_cr: bool,
}

/// One row. It has a cell at least.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// The line on which it starts.
    pub line: u64,
    /// Whether it is a whole line that ended in CRLF.
    pub ends_in_cr: bool,
    bytes: &'a [u8],
    start: usize,
    cell_ends: &'a [usize],
}

impl Rows {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The size of the cells, with one byte after each.
    pub fn byte_len(&self) -> usize {
        self.bytes.len() + self.cell_ends.len()
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.cell_ends.clear();
        self.rows.clear();
    }

    #[inline]
    pub fn get(&self, place: usize) -> Row<'_> {
        let first = place.checked_sub(1).map_or(0, |before| self.rows[before].end);
        let Bounds { line, end, ends_in_cr } = self.rows[place];
        let start = first.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        Row { line, ends_in_cr, bytes: &self.bytes, start, cell_ends: &self.cell_ends[first..end] }
    }

    pub fn iter(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|place| self.get(place))
    }

    #[inline]
    pub fn push<'c>(&mut self, line: u64, cells: impl IntoIterator<Item = &'c [u8]>) {
        for cell in cells {
            self.bytes.extend_from_slice(cell);
            self.cell_ends.push(self.bytes.len());
        }
        self.rows.push(Bounds { line, end: self.cell_ends.len(), ends_in_cr: false });
    }

    pub fn push_row(&mut self, row: Row) {
        self.push(row.line, row.cells());
        self.rows.last_mut().expect("one was pushed").ends_in_cr = row.ends_in_cr;
    }

    #[inline]
    pub(super) fn push_line(&mut self, line: u64, text: &[u8], ends_in_cr: bool) {
        self.bytes.extend_from_slice(text);
        self.cell_ends.push(self.bytes.len());
        self.rows.push(Bounds { line, end: self.cell_ends.len(), ends_in_cr });
    }
}

impl<'a> Row<'a> {
    /// The cells of `bytes` that end at `cell_ends`.
    pub(super) fn new(line: u64, bytes: &'a [u8], cell_ends: &'a [usize]) -> Self {
        Self { line, ends_in_cr: false, bytes, start: 0, cell_ends }
    }

    pub fn width(self) -> usize {
        self.cell_ends.len()
    }

    /// A cell as it was, spaces and all.
    #[inline]
    pub fn cell(self, column: usize) -> &'a [u8] {
        let start = column.checked_sub(1).map_or(self.start, |before| self.cell_ends[before]);
        &self.bytes[start..self.cell_ends[column]]
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = &'a [u8]> + ExactSizeIterator + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// How many cells hold more than spaces.
    pub(super) fn filled(self) -> usize {
        self.cells().filter(|cell| !trim(cell).is_empty()).count()
    }

    /// The width without the empty cells at the end.
    #[inline]
    pub(super) fn reach(self) -> usize {
        self.cells().rposition(|cell| !trim(cell).is_empty()).map_or(0, |last| last + 1)
    }
}

/// `cell` without the spaces at its ends, no-break ones and stray byte-order marks among them.
#[inline]
pub fn trim(mut cell: &[u8]) -> &[u8] {
    if let [b'!'..=b'~', .., b'!'..=b'~'] = cell {
        return cell;
    }
    let is_space = |&(symbol, _): &(Symbol, usize)| {
        char::from_u32(symbol).is_some_and(|space| space.is_whitespace() || space == '\u{FEFF}')
    };
    while let Some((_, len)) = symbol::first(cell).filter(is_space) {
        cell = &cell[len..];
    }
    while let Some((_, len)) = symbol::last(cell).filter(is_space) {
        cell = &cell[..cell.len() - len];
    }
    cell
}

/// A CRLF that is converted to CRLF once more ends in CR CR LF.
#[inline]
pub fn with_one_cr(mut line: &[u8]) -> &[u8] {
    while line.ends_with(b"\r\r") {
        line = &line[..line.len() - 1];
    }
    line
}
