//! Learning from a table's first lines how it is laid out.
//!
//! Each question is settled by as few lines as can settle it, so a live pipe is answered at once, and
//! by the same lines however they arrive.

use super::error::{Error, ErrorKind};
use super::layout::Layout;
use super::names::{self, shown};
use super::options::{Column, Options, Separator};
use super::rows::{Row, Rows, trim};
use super::split::Splitter;
use super::survey::is_number;

/// How far down a named header is looked for, and how many rows choose between two separators.
const SAMPLE_ROWS: usize = 100;
/// No question reads further, whatever quotes are open.
const SAMPLE_LINES: usize = 1000;

/// How an Excel workbook of the older kind starts.
const WORKBOOK: &[u8] = b"\xD0\xCF\x11\xE0";

pub struct Detected {
    pub layout: Layout,
    /// How many of the lines come before the data.
    pub skipped: usize,
    /// Whether only the rows themselves spoke for the separator.
    pub is_guess: bool,
    pub warning: Option<Error>,
}

pub enum Stop {
    NeedsMore,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(problem: Error) -> Self {
        Self::Failed(problem)
    }
}

/// A row as one separator reads it.
struct Reading {
    separator: Separator,
    cells: Rows,
    /// Its first line among the sample's, and the one after its last.
    start: usize,
    end: usize,
    /// Another separator that cuts every row too.
    rival: Option<Separator>,
}

impl Reading {
    fn row(&self) -> Row<'_> {
        self.cells.get(0)
    }
}

/// The first lines of a table, with their numbers. `is_all` says that there are no more.
pub struct Sample<'a> {
    pub lines: &'a [(u64, Vec<u8>)],
    pub is_all: bool,
    pub options: &'a Options,
}

impl Sample<'_> {
    pub fn detect(&self) -> Result<Detected, Stop> {
        let mut given = self.options.separator;
        let mut top = self.filled_from(0)?;
        if let Some(start) = top {
            let (number, line) = &self.lines[start];
            if line.starts_with(WORKBOOK) {
                return Err(ErrorKind::Workbook.at(*number).into());
            }
            if let Some(declared) = declared_separator(line) {
                (given, top) = (given.or(Some(declared)), self.filled_from(start + 1)?);
            }
        }
        let (mut first, warning) = match (top, self.options.names().next()) {
            (None, Some(name)) => return Err(ErrorKind::NoHeader(shown(name)).at(1).into()),
            (None, None) => (None, None),
            (Some(top), Some(_)) => {
                let header = self.named_header(top, given)?;
                let warning = self.full_title(top, &header)?;
                (Some(header), warning)
            }
            (Some(top), None) => {
                let first = self.first_row(top, given)?;
                let warning =
                    first.as_ref().filter(|_| given.is_none()).and_then(|it| self.doubt(it));
                (first, warning)
            }
        };
        let has_header = self.options.has_header
            || self.options.names().next().is_some()
            || first.as_ref().is_some_and(|it| names::has_a_numbered_name(self.options, it.row()));
        if let Some(header) = first.as_mut().filter(|_| has_header) {
            self.allow_for_row_names(header)?;
        }
        let header = first.as_ref().filter(|_| has_header).map(Reading::row);
        let columns = self.options.columns.iter().map(|column| names::places_for(column, header));
        let columns = columns.collect::<Result<_, _>>()?;
        let separator = first.as_ref().map_or(Separator::None, |first| first.separator);
        let skipped = first.as_ref().map(|first| if has_header { first.end } else { first.start });
        Ok(Detected {
            layout: Layout {
                separator,
                has_cells: true,
                first: first.map(|first| first.cells),
                has_header,
                columns,
                name: String::new(),
                is_workbook: false,
            },
            skipped: skipped.unwrap_or(self.lines.len().min(SAMPLE_LINES)),
            is_guess: given.is_none() && !has_header,
            warning,
        })
    }

    /// A warning if the separator of the `first` row may be only part of its text.
    fn doubt(&self, first: &Reading) -> Option<Error> {
        let row = first.row();
        let is_prose = row.width() == 2
            && first.separator == Separator::Byte(b',')
            && row.cell(1).starts_with(b" ")
            && !is_number(trim(row.cell(1)))
            && self.options.columns == [Column::Place(0)];
        let rival = first.rival.or(is_prose.then_some(Separator::None))?;
        Some(ErrorKind::Rival(first.separator, rival).at(row.line))
    }

    /// R writes a name before each row, and no cell for those in the header.
    fn allow_for_row_names(&self, header: &mut Reading) -> Result<(), Stop> {
        let is_quoted = self.lines[header.start].1.starts_with(b"\"");
        let has_a_name = |row: &Reading| {
            row.row().reach() == header.row().width() + 1
                && if is_quoted {
                    self.lines[row.start].1.starts_with(b"\"")
                } else {
                    is_number(row.row().cell(0))
                }
        };
        if is_quoted && header.row().width() > 1 || header.separator == Separator::Blanks {
            let rows = |most| self.rows(header.end, header.separator, most).map(|(rows, _)| rows);
            if rows(1)?.first().is_some_and(has_a_name) && rows(3)?.iter().all(has_a_name) {
                let mut cells = Rows::default();
                cells.push(header.row().line, [&b""[..]].into_iter().chain(header.row().cells()));
                header.cells = cells;
            }
        }
        Ok(())
    }

    /// Whether the mark in the `first` row is a word, as a comma is atop a frequency list.
    fn is_a_word(&self, first: &Reading) -> Result<bool, Stop> {
        if first.row().filled() > 1 || !self.lines[first.start].1.contains(&b' ') {
            return Ok(false);
        }
        let (below, _) = self.rows(first.end, first.separator, 3)?;
        Ok(2 * below.iter().filter(|row| row.row().width() == 1).count() > below.len())
    }

    /// The line at `place`, or `None` past the last that will ever be in the sample.
    fn line(&self, place: usize) -> Result<Option<&(u64, Vec<u8>)>, Stop> {
        match self.lines.get(place) {
            _ if place >= SAMPLE_LINES => Ok(None),
            None if !self.is_all => Err(Stop::NeedsMore),
            line => Ok(line),
        }
    }

    /// The first line from `place` on that is neither a comment nor an empty row.
    fn filled_from(&self, mut place: usize) -> Result<Option<usize>, Stop> {
        while let Some((_, line)) = self.line(place)? {
            if !is_void(line, self.options) {
                return Ok(Some(place));
            }
            place += 1;
        }
        Ok(None)
    }

    /// Up to `most` rows from the line at `start` on, and the fault that ended them if one did.
    fn rows(
        &self,
        mut start: usize,
        separator: Separator,
        most: usize,
    ) -> Result<(Vec<Reading>, Result<(), Error>), Stop> {
        let mut splitter = Splitter::new(separator, self.options);
        let (mut rows, mut end) = (Vec::new(), start);
        while rows.len() < most {
            let Some((number, line)) = self.line(end)? else {
                let is_cut_off = end == SAMPLE_LINES && !rows.is_empty();
                return Ok((rows, if is_cut_off { Ok(()) } else { splitter.finish() }));
            };
            end += 1;
            match splitter.push(*number, line) {
                Ok(None) => {}
                Ok(Some(row)) => {
                    let mut cells = Rows::default();
                    cells.push(row.line, row.cells());
                    rows.push(Reading { separator, cells, start, end, rival: None });
                    start = end;
                }
                Err(problem) => return Ok((rows, Err(problem))),
            }
        }
        Ok((rows, Ok(())))
    }

    /// The row at `start` as `separator` reads it, if it does.
    fn read(&self, start: usize, separator: Separator) -> Result<Option<Reading>, Stop> {
        Ok(self.rows(start, separator, 1)?.0.pop())
    }

    /// The row at `start` as read by each of tab, comma, semicolon and bar that cuts it.
    fn marked(&self, start: usize) -> Result<Vec<Reading>, Stop> {
        let mut readings = Vec::new();
        for separator in Separator::MARKS {
            readings.extend(self.read(start, separator)?.filter(|read| self.is_cut(read.row())));
        }
        Ok(readings)
    }

    /// A mark that only sets off a comment, as a tab does in a hosts file, does not count.
    fn is_cut(&self, row: Row) -> bool {
        row.width() > 1 && !self.options.comment.as_ref().is_some_and(|it| it.fills(row.cell(1)))
    }

    /// Of several readings of one row, the one with which the rows below it agree.
    fn only(&self, mut readings: Vec<Reading>) -> Result<Option<Reading>, Stop> {
        if readings.len() < 2 {
            return Ok(readings.pop());
        }
        let mut ranked = Vec::new();
        for reading in readings {
            let (below, ending) = self.rows(reading.end, reading.separator, SAMPLE_ROWS)?;
            let widths = below.iter().map(|row| row.row().width());
            let is_even = widths.clone().all(|width| width == reading.row().width());
            ranked.push(((ending.is_ok() && is_even, widths.min() > Some(1)), reading));
        }
        ranked.sort_by_key(|(fit, _)| std::cmp::Reverse(*fit));
        let [(best, first), (next, second)] = [&ranked[0], &ranked[1]];
        if best == next || best.0 && next.0 {
            let cause = ErrorKind::TwoSeparators(first.separator, second.separator);
            return Err(cause.at(first.row().line).into());
        }
        let rival = next.1.then_some(second.separator);
        Ok(Some(Reading { rival, ..ranked.swap_remove(0).1 }))
    }

    /// The first row, where no name says which row the header is.
    fn first_row(&self, top: usize, given: Option<Separator>) -> Result<Option<Reading>, Stop> {
        let separator = match given {
            Some(separator) => separator,
            None => match self.only(self.marked(top)?)? {
                Some(reading) if !self.is_a_word(&reading)? => return Ok(Some(reading)),
                _ => self.unmarked_separator(top)?,
            },
        };
        let (mut rows, ending) = self.rows(top, separator, 1)?;
        ending?;
        Ok(rows.pop())
    }

    /// The separator of a table whose first row no mark cuts.
    fn unmarked_separator(&self, top: usize) -> Result<Separator, Stop> {
        // A row that a mark would cut, but for its quotes, is a broken row and not a list of words.
        for mark in Separator::MARKS {
            if self.lines[top].1.contains(&mark.printed()) && self.read(top, mark)?.is_none() {
                return Ok(mark);
            }
        }
        if self.options.columns.iter().any(|column| *column != Column::Place(0)) {
            return Ok(Separator::Blanks);
        }
        let Some(first) = self.read(top, Separator::Blanks)? else { return Ok(Separator::None) };
        let (width, has_header) = (first.row().width(), self.options.has_header);
        if width < 2 || !has_header && !first.row().cells().any(is_number) {
            return Ok(Separator::None);
        }
        // `word count` heads two columns, and `Full name` one.
        let (rows, _) = self.rows(top, Separator::Blanks, SAMPLE_ROWS)?;
        let rows = &rows[usize::from(has_header)..];
        let counted =
            rows.iter().filter(|it| it.row().width() == width && it.row().cells().any(is_number));
        let are_counts = !rows.is_empty() && 10 * counted.count() >= 9 * rows.len();
        Ok(if are_counts { Separator::Blanks } else { Separator::None })
    }

    /// Each way to read the row at `start`, from the likeliest kind of separator to the least.
    fn readings(&self, start: usize, given: Option<Separator>) -> Result<Vec<Vec<Reading>>, Stop> {
        let read = |separator| self.read(start, separator).map(Vec::from_iter);
        Ok(match given {
            Some(separator) => vec![read(separator)?],
            None => vec![self.marked(start)?, read(Separator::None)?, read(Separator::Blanks)?],
        })
    }

    /// The first row that has every name that was asked for.
    fn named_header(&self, top: usize, given: Option<Separator>) -> Result<Reading, Stop> {
        let has_names = |reading: &Reading| names::are_all_in(self.options, reading.row());
        // A title such as `Customers by name` is a header only if no row below it makes a better one.
        let (mut weak, mut widest, mut next) = (None::<Reading>, None::<Reading>, Some(top));
        for _ in 0..SAMPLE_ROWS {
            let Some(start) = next else { break };
            let mut is_marked = false;
            for (kind, readings) in self.readings(start, given)?.into_iter().enumerate() {
                is_marked |= kind == 0 && !readings.is_empty();
                let (named, others): (Vec<_>, _) = readings.into_iter().partition(has_names);
                match self.only(named)? {
                    Some(header) if kind == 0 => return Ok(header),
                    Some(header) if weak.is_none() && (kind == 1 || !is_marked) => {
                        weak = Some(header);
                    }
                    _ => {}
                }
                for other in others.into_iter().filter(|_| kind < 2) {
                    if widest.as_ref().is_none_or(|it| it.row().filled() < other.row().filled()) {
                        widest = Some(other);
                    }
                }
            }
            if let Some(header) = &weak
                && start == header.end
                && self.is_borne_out(header)?
            {
                break;
            }
            next = self.filled_from(start + 1)?;
        }
        match (weak, widest) {
            (Some(header), _) => Ok(header),
            (None, Some(widest)) => Err(names::unknown(self.options, widest.row()).into()),
            (None, None) => {
                let (_, ending) = self.rows(top, given.unwrap_or(Separator::Byte(b',')), 1)?;
                ending?;
                Err(ErrorKind::NoHeader(self.options.names().map(shown).collect()).at(1).into())
            }
        }
    }

    /// Whether what follows a header that no mark cuts reads as its data. Two lines of a title may
    /// well have equally many words, so blanks need two rows.
    fn is_borne_out(&self, header: &Reading) -> Result<bool, Stop> {
        let needed = if header.separator == Separator::Blanks { 2 } else { 1 };
        let (rows, _) = self.rows(header.end, header.separator, needed)?;
        for row in &rows {
            if row.row().width() != header.row().width() || !self.marked(row.start)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(rows.len() == needed)
    }

    /// A warning if the row right above `header` is as full as it, since a name may then be data.
    fn full_title(&self, top: usize, header: &Reading) -> Result<Option<Error>, Stop> {
        let above = header.start.checked_sub(1).filter(|&above| above >= top);
        let Some(above) = above.filter(|&above| !is_void(&self.lines[above].1, self.options))
        else {
            return Ok(None);
        };
        let title = self.read(above, header.separator)?;
        let is_full = title.is_some_and(|title| title.row().filled() >= header.row().filled());
        Ok(is_full.then(|| ErrorKind::FullTitle.at(header.row().line)))
    }
}

/// Whether `line` is a comment, or an empty row under any separator.
pub fn is_void(line: &[u8], options: &Options) -> bool {
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let is_empty_under = |separator: Separator| {
        let mut cells = line.split(|&byte| Separator::Byte(byte) == separator);
        cells.all(|cell| matches!(trim(cell), b"" | b"\"\""))
    };
    let marks = options.separator.as_ref().map_or(&Separator::MARKS[..], std::slice::from_ref);
    marks.iter().copied().any(is_empty_under)
        || options.comment.as_ref().is_some_and(|comment| comment.fills(line))
}

/// The separator that Excel's line `sep=;` declares.
fn declared_separator(line: &[u8]) -> Option<Separator> {
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let (word, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let (mark, padding) = rest.split_at_checked(1)?;
    let is_padding = padding.iter().all(|byte| [mark[0], b'"', b' '].contains(byte));
    let mark = str::from_utf8(mark).ok().filter(|_| is_padding && mark[0].is_ascii());
    mark.filter(|_| word.eq_ignore_ascii_case(b"sep="))?.parse().ok()
}
