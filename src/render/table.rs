//! Columns that line up on a terminal, wide characters included.

use unicode_width::UnicodeWidthStr;

use super::style::{Role, Style};

/// Printable text (see [`super::escape::visible`]) and its colour.
#[derive(Clone, Default)]
pub struct Cell {
    text: String,
    role: Role,
}

impl Cell {
    pub fn new(text: impl ToString, role: Role) -> Self {
        Self { text: text.to_string(), role }
    }

    pub fn plain(text: impl ToString) -> Self {
        Self::new(text, Role::Plain)
    }
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Rows of cells. They may differ in length.
pub struct Table {
    aligns: Vec<Align>,
    gap: usize,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Columns are `gap` spaces apart. The last of `aligns` serves all later columns.
    pub fn new(aligns: &[Align], gap: usize) -> Self {
        Self { aligns: aligns.to_vec(), gap, rows: Vec::new() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// Appends a line for each row, with no trailing spaces.
    pub fn draw(&self, style: Style, out: &mut Vec<u8>) {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.text.width().max(*width);
            }
        }
        for row in &self.rows {
            let mut line = String::new();
            for (column, cell) in row.iter().enumerate() {
                let padding = widths[column] - cell.text.width();
                let before = match self.aligns.get(column).or(self.aligns.last()) {
                    Some(Align::Right) => padding,
                    _ => 0,
                };
                line += &" ".repeat(before);
                line += &style.paint(cell.role, &cell.text);
                line += &" ".repeat(padding - before + self.gap);
            }
            out.extend_from_slice(line.trim_end_matches(' ').as_bytes());
            out.push(b'\n');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_take_two_columns() {
        let mut table = Table::new(&[Align::Left, Align::Right], 1);
        table.row(["東京", "1", "20"].map(Cell::plain));
        table.row(["a", "300"].map(Cell::plain));
        let mut out = Vec::new();
        table.draw(Style::default(), &mut out);
        assert_eq!(String::from_utf8(out).unwrap(), "東京   1 20\na    300\n");
    }
}
