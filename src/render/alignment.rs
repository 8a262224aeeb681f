//! Two texts set against each other for reading.

use std::borrow::Cow;
use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

use super::escape;
use super::script::Scripted;
use super::style::{Role, Style};
use crate::algorithms::editdist::{Kind, Stretch};
use crate::text::unit::Unit;

/// The width at which a block is full. With its positions it still fits 80 columns.
const BLOCK_WIDTH: usize = 70;

/// A unit as printable text, and its width. A lone accent gets a circle to sit on.
#[inline]
pub fn shown(unit: &[u8]) -> (Cow<'_, [u8]>, usize) {
    if unit.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return (unit.into(), unit.len());
    }
    let text = escape::visible(unit);
    match text.width() {
        0 => (format!("◌{text}").into_bytes().into(), 1),
        width => (text.into_bytes().into(), width),
    }
}

/// A unit of A over a unit of B. One of them may be missing.
#[derive(Clone, Copy)]
struct Column {
    kind: Option<Kind>,
    places: [Option<usize>; 2],
}

impl Column {
    fn mark(self) -> &'static str {
        match self.kind {
            None => "|",
            Some(Kind::Insert) => "+",
            Some(Kind::Delete) => "-",
            Some(Kind::Substitute) => "*",
            Some(Kind::Swap) => "x",
        }
    }

    /// The colour of its unit from A (0) or B (1).
    fn role(self, input: usize) -> Role {
        self.kind.map_or(Role::Plain, |_| [Role::Bad, Role::Good][input])
    }
}

fn columns(Stretch { kind, in_a, in_b }: Stretch) -> Box<dyn Iterator<Item = Column>> {
    let pair = move |(a, b)| Column { kind, places: [Some(a), Some(b)] };
    let deleted = |a| Column { kind: Some(Kind::Delete), places: [Some(a), None] };
    let inserted = |b| Column { kind: Some(Kind::Insert), places: [None, Some(b)] };
    match kind {
        None | Some(Kind::Substitute) => Box::new(in_a.zip(in_b).map(pair)),
        Some(Kind::Delete | Kind::Insert) => Box::new(in_a.map(deleted).chain(in_b.map(inserted))),
        Some(Kind::Swap) => {
            let (first, last) = ((in_a.start, in_b.start), (in_a.end - 1, in_b.end - 1));
            let between =
                (first.0 + 1..last.0).map(deleted).chain((first.1 + 1..last.1).map(inserted));
            Box::new([pair(first)].into_iter().chain(between).chain([pair(last)]))
        }
    }
}

/// Appends A over B with a row of marks between them, or for lines one under the other as diff does.
pub fn draw(scripted: Scripted, style: Style, out: &mut Vec<u8>) {
    let columns = scripted.stretches().flat_map(columns);
    match scripted.a.unit {
        Unit::Line => columns.for_each(|column| draw_lines(scripted, column, style, out)),
        _ => draw_blocks(scripted, columns, style, out),
    }
}

fn draw_lines(scripted: Scripted, column: Column, style: Style, out: &mut Vec<u8>) {
    let signs: &[&[u8]] = if column.kind.is_some() { &[b"- ", b"+ "] } else { &[b"  "] };
    for (input, (sign, units)) in signs.iter().zip([scripted.a, scripted.b]).enumerate() {
        if let Some(place) = column.places[input] {
            style.painted_data(column.role(input), &[sign, units.get(place)].concat(), out);
            out.push(b'\n');
        }
    }
}

/// The rows of A, of marks and of B, and where they start in each text.
#[derive(Default)]
struct Block {
    rows: [Vec<u8>; 3],
    width: usize,
    starts: [usize; 2],
}

fn draw_blocks(
    scripted: Scripted,
    columns: impl Iterator<Item = Column>,
    style: Style,
    out: &mut Vec<u8>,
) {
    let units = [scripted.a, scripted.b];
    let digits = units[0].len().max(units[1].len()).to_string().len();
    let gap = units[0].unit.separator().len();
    let mut block = Block::default();
    let (mut next, mut ends_line) = ([0, 0], false);
    for column in columns {
        let texts = [0, 1].map(|input| column.places[input].map(|place| units[input].get(place)));
        let cells = texts.map(|text| text.map(shown));
        let width = cells.iter().flatten().map(|(_, width)| *width).max().unwrap_or(0);
        if ends_line || (block.width > 0 && block.width + width > BLOCK_WIDTH) {
            block.flush(Some(digits), style, out);
            out.push(b'\n');
            block.starts = next;
        }
        for (input, cell) in cells.iter().enumerate() {
            let row = &mut block.rows[2 * input];
            match cell {
                Some((text, _)) => paint(column.role(input), text, 1, style, row),
                None => paint(Role::Faint, b"-", width, style, row),
            }
            row.extend(repeat_n(b' ', gap + cell.as_ref().map_or(0, |(_, own)| width - own)));
            next[input] += usize::from(cell.is_some());
        }
        let role = column.kind.map_or(Role::Faint, |_| Role::Highlight);
        paint(role, column.mark().as_bytes(), width, style, &mut block.rows[1]);
        block.rows[1].extend(repeat_n(b' ', gap));
        block.width += width + gap;
        ends_line = texts == [Some(&b"\n"[..]); 2];
    }
    block.flush((block.starts != [0, 0]).then_some(digits), style, out);
}

/// Appends printable `text` so many `times`.
#[inline]
fn paint(role: Role, text: &[u8], times: usize, style: Style, out: &mut Vec<u8>) {
    if style.has_color && role != Role::Plain {
        style.painted_data(role, &text.repeat(times), out);
    } else {
        (0..times).for_each(|_| out.extend(text.iter().copied()));
    }
}

impl Block {
    /// Moves the rows to `out`. With `digits`, those of text start with their positions.
    fn flush(&mut self, digits: Option<usize>, style: Style, out: &mut Vec<u8>) {
        let labels = [self.starts[0].to_string(), String::new(), self.starts[1].to_string()];
        for (label, row) in labels.iter().zip(&mut self.rows) {
            if let Some(digits) = digits {
                paint(Role::Faint, format!("{label:>digits$}  ").as_bytes(), 1, style, out);
            }
            out.extend_from_slice(row.trim_ascii_end());
            out.push(b'\n');
            row.clear();
        }
        self.width = 0;
    }
}
