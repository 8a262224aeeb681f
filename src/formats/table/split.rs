//! Cutting lines into cells.
//!
//! The csv crate's state machine does the cutting. It takes any input and so loses bytes where quotes
//! are wrong, which is why each quoted cell is held against what was typed.

use bstr::ByteSlice;
use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};
use memchr::{memchr, memchr2};

use super::error::{Error, ErrorKind, MAX_ROW_LEN};
use super::options::{Comment, Options, Quote, Separator};
use super::rows::{Row, trim};

const BLANKS: &[u8] = b" \t";

pub struct Splitter {
    csv: csv_core::Reader,
    separator: Separator,
    comment: Option<Comment>,
    /// `None` until a row shows that it is not RFC 4180's.
    quote: Option<Quote>,
    /// The row so far, and the line on which it started.
    bytes: Vec<u8>,
    cell_ends: Vec<usize>,
    first_line: u64,
    cell: Cell,
    /// The current cell as it was typed, if it is quoted.
    typed: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Unbegun,
    Plain,
    /// It began with a quote, and this is how far its quoting has got.
    Quoted(Quoting),
}

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    /// Before the first quote, or after one that closes the cell unless another follows.
    AtQuote,
    Open,
    /// Something else followed the closing quote.
    Past,
}

impl Quoting {
    fn after(self, byte: &u8) -> Self {
        match (self, byte) {
            (Self::AtQuote, b'"') => Self::Open,
            (Self::Open, b'"') => Self::AtQuote,
            (Self::Open, _) => Self::Open,
            _ => Self::Past,
        }
    }
}

impl Splitter {
    pub fn new(separator: Separator, options: &Options) -> Self {
        let delimiter = if let Separator::Byte(byte) = separator { byte } else { b'\n' };
        let mut csv =
            ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        // Its first read would drop a byte-order mark, which is the decoder's to judge.
        csv.read_field(b"\n", &mut [0]);
        let (bytes, cell_ends, typed) = Default::default();
        Self {
            csv,
            separator,
            comment: options.comment.clone(),
            quote: options.quote,
            bytes,
            cell_ends,
            first_line: 0,
            cell: Cell::Unbegun,
            typed,
        }
    }

    /// Takes a line, with the CR of its ending if it has one. Gives the row that it completes, unless
    /// that is blank.
    pub fn push(&mut self, number: u64, stored: &[u8]) -> Result<Option<Row<'_>>, Error> {
        let is_single = self.quote == Some(Quote::Single);
        let swapped = is_single.then(|| Vec::from_iter(stored.iter().map(|&it| other_quote(it))));
        let stored = swapped.as_deref().unwrap_or(stored);
        let line = stored.strip_suffix(b"\r").unwrap_or(stored);
        if !self.is_in_quotes() {
            if trim(line).is_empty() || self.comment.as_ref().is_some_and(|it| it.fills(line)) {
                return Ok(None);
            }
            self.bytes.clear();
            self.cell_ends.clear();
            self.first_line = number;
        }
        let may_be_escaped = self.quote.is_none() && !self.is_in_quotes();
        if may_be_escaped && memchr(b'\\', line).is_some() && line.contains_str("\\\"") {
            let is_whole = |line: &[u8]| is_whole_row(line, self.separator);
            self.quote =
                (!is_whole(line) && is_whole(&self.doubled(line))).then_some(Quote::Backslash);
        }
        let outcome = match self.separator {
            Separator::Blanks if self.quote == Some(Quote::Backslash) => {
                self.split_at_blanks(&self.doubled(line))
            }
            Separator::Blanks => self.split_at_blanks(line),
            _ if self.quote == Some(Quote::None) => self.split_unquoted(line),
            _ if self.quote == Some(Quote::Backslash) => {
                self.split(&self.doubled(line), &stored[line.len()..])
            }
            Separator::Byte(mark) if self.is_plain(line) => {
                self.split_plain(line, mark);
                Ok(())
            }
            _ => self.split(line, &stored[line.len()..]),
        };
        outcome.map_err(|cause| cause.at(self.first_line))?;
        if is_single && !self.is_in_quotes() {
            self.bytes.iter_mut().for_each(|byte| *byte = other_quote(*byte));
        }
        let row = Row::new(self.first_line, &self.bytes, &self.cell_ends);
        Ok((!self.is_in_quotes() && row.reach() > 0).then_some(row))
    }

    /// Fails if the lines have ended inside a row.
    pub fn finish(&self) -> Result<(), Error> {
        if self.is_in_quotes() { Err(ErrorKind::OpenQuote.at(self.first_line)) } else { Ok(()) }
    }

    /// Forgets the open row, and takes `stored` for one whose quotes are plain characters.
    pub fn push_unquoted(&mut self, number: u64, stored: &[u8]) -> Result<Option<Row<'_>>, Error> {
        self.csv.reset();
        self.csv.read_field(b"\n", &mut [0]);
        self.cell = Cell::Unbegun;
        let quote = self.quote.replace(Quote::None);
        let is_row = self.push(number, stored).map(|row| row.is_some());
        self.quote = quote;
        Ok(is_row?.then(|| Row::new(number, &self.bytes, &self.cell_ends)))
    }

    /// `line` with the escapes in its quoted cells as RFC 4180 writes them.
    fn doubled(&self, mut line: &[u8]) -> Vec<u8> {
        let (mut is_quoted, mut out) = (self.is_in_quotes(), Vec::new());
        loop {
            let (read, written): (usize, &[u8]) = match line {
                [b'\\', b'"', ..] if is_quoted => (2, b"\"\""),
                [b'\\', b'\\', ..] if is_quoted => (2, b"\\"),
                [byte, ..] => {
                    is_quoted ^= *byte == b'"';
                    (1, &line[..1])
                }
                [] => return out,
            };
            out.extend_from_slice(written);
            line = &line[read..];
        }
    }

    fn split_unquoted(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        let line = self.comment.as_ref().and_then(|comment| comment.strip(line)).unwrap_or(line);
        self.split_plain(
            line,
            if let Separator::Byte(mark) = self.separator { mark } else { b'\n' },
        );
        if line.contains(&b'\r') { Err(ErrorKind::BareCr) } else { Ok(()) }
    }

    pub fn is_in_quotes(&self) -> bool {
        self.cell == Cell::Quoted(Quoting::Open)
    }

    /// Whether nothing in `line` needs the state machine, as is true of most.
    #[inline]
    fn is_plain(&self, line: &[u8]) -> bool {
        !self.is_in_quotes() && self.comment.is_none() && memchr2(b'"', b'\r', line).is_none()
    }

    #[inline]
    fn split_plain(&mut self, line: &[u8], mark: u8) {
        for cell in line.split(|&byte| byte == mark) {
            self.bytes.extend_from_slice(cell);
            self.cell_ends.push(self.bytes.len());
        }
    }

    fn split(&mut self, line: &[u8], cr: &[u8]) -> Result<(), ErrorKind> {
        let comments = self.comment.iter().flat_map(|comment| comment.starts(line));
        let mut fed = 0;
        for end in comments.collect::<Vec<_>>().into_iter().chain([line.len()]) {
            self.feed(&line[std::mem::replace(&mut fed, end)..end])?;
            if !self.is_in_quotes() {
                return self.feed(b"\n");
            }
        }
        self.feed(cr)?;
        self.feed(b"\n")?;
        if self.bytes.len() > MAX_ROW_LEN { Err(ErrorKind::TooLong) } else { Ok(()) }
    }

    fn feed(&mut self, mut text: &[u8]) -> Result<(), ErrorKind> {
        let mut len = self.bytes.len();
        self.bytes.resize(len + text.len() + 1, 0);
        while !text.is_empty() {
            if self.cell == Cell::Unbegun {
                let padding = text.iter().take_while(|&&byte| byte == b' ').count();
                self.cell = Cell::Plain;
                if text.get(padding) == Some(&b'"') {
                    (self.cell, text) = (Cell::Quoted(Quoting::AtQuote), &text[padding..]);
                    self.typed.clear();
                }
            }
            let (result, read, written) = self.csv.read_field(text, &mut self.bytes[len..]);
            let has_ended = matches!(result, ReadFieldResult::Field { .. });
            let piece = &text[..read - usize::from(has_ended)];
            (len, text) = (len + written, &text[read..]);
            match &mut self.cell {
                Cell::Quoted(quoting) => {
                    *quoting = piece.iter().fold(*quoting, Quoting::after);
                    self.typed.extend_from_slice(piece);
                }
                _ if memchr(b'\r', piece).is_some() => return Err(ErrorKind::BareCr),
                _ => {}
            }
            if has_ended {
                if self.cell != Cell::Plain {
                    len = self.close_quoted(len)?;
                }
                self.cell = Cell::Unbegun;
                self.cell_ends.push(len);
            }
        }
        self.bytes.truncate(len);
        Ok(())
    }

    /// Checks the quoted cell that ends at `end`, and returns where it ends without its padding.
    fn close_quoted(&mut self, end: usize) -> Result<usize, ErrorKind> {
        let start = self.cell_ends.last().copied().unwrap_or(0);
        let after = &self.typed[quoted_len(&self.typed).unwrap_or(0)..];
        if after.contains(&b'\r') {
            return Err(ErrorKind::BareCr);
        }
        if trim(after).is_empty() {
            return Ok(end - after.len());
        }
        // Those who part cells by tabs, or not at all, seldom quote, so theirs is a quotation.
        let is_unquoted = matches!(self.separator, Separator::TAB | Separator::None);
        if !is_unquoted || self.typed.contains(&b'\n') {
            return Err(ErrorKind::AfterQuote);
        }
        self.bytes.splice(start..end, self.typed.iter().copied());
        Ok(start + self.typed.len())
    }

    /// Here a quote may well be a word, so it quotes only if a cell on its line ends in one too.
    fn split_at_blanks(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        if line.contains(&b'\r') {
            return Err(ErrorKind::BareCr);
        }
        let is_blank = |byte: &u8| BLANKS.contains(byte);
        let mut rest = line;
        while let Some(start) = rest.iter().position(|byte| !is_blank(byte)) {
            rest = &rest[start..];
            if self.comment.as_ref().is_some_and(|comment| comment.fills(rest)) {
                break;
            }
            let quoted = quoted_len(rest).filter(|&len| {
                self.quote != Some(Quote::None) && rest.get(len).is_none_or(is_blank)
            });
            let len = quoted.or_else(|| rest.iter().position(is_blank)).unwrap_or(rest.len());
            match quoted {
                Some(_) => rest[1..len - 1].replace_into("\"\"", "\"", &mut self.bytes),
                None => self.bytes.extend_from_slice(&rest[..len]),
            }
            self.cell_ends.push(self.bytes.len());
            rest = &rest[len..];
        }
        Ok(())
    }
}

/// Single quotes are read by swapping the two kinds, and swapping them back in the cells.
fn other_quote(byte: u8) -> u8 {
    if matches!(byte, b'"' | b'\'') { b'"' + b'\'' - byte } else { byte }
}

/// Whether each cell of `line` that opens a quote ends where that closes.
fn is_whole_row(mut line: &[u8], separator: Separator) -> bool {
    let mark = separator.printed();
    loop {
        let cell = line.trim_start_with(|it| it == ' ');
        let rest = match quoted_len(cell) {
            None if cell.starts_with(b"\"") => return false,
            None => &cell[memchr(mark, cell).unwrap_or(cell.len())..],
            Some(len) => cell[len..].trim_start_with(|it| it == ' ' && mark != b' '),
        };
        match rest {
            [first, more @ ..] if *first == mark => line = more,
            _ => return rest.is_empty(),
        }
    }
}

/// The length of the quoted cell that `text` starts with, if it starts with one.
fn quoted_len(text: &[u8]) -> Option<usize> {
    let mut len = 0;
    while text.get(len) == Some(&b'"') {
        len += 2 + memchr(b'"', &text[len + 1..])?;
    }
    (len > 0).then_some(len)
}
