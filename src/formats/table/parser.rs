//! Lines in, rows out.

use super::detect::{Detected, Sample, Stop, is_void};
use super::error::{Error, ErrorKind};
use super::layout::Layout;
use super::options::{Comment, Options, Quote, Separator};
use super::printed;
use super::rows::{Row, Rows, with_one_cr};
use super::split::Splitter;
use super::survey::{Items, Survey, is_comment};

/// Reads one table. It holds back the first lines until they show the [`Layout`].
pub struct Parser {
    options: Options,
    sample: Vec<(u64, Vec<u8>)>,
    /// Whether rules are drawn through it, once its first lines have shown that.
    is_printed: Option<bool>,
    body: Option<Body>,
    warning: Option<Error>,
}

/// The rows below the header.
struct Body {
    shape: Shape,
    splitter: Splitter,
    /// Whether a quote that its line does not close may be a plain character.
    forgives_quotes: bool,
    /// A line with such a quote, and with all of a row's cells.
    doubtful: Option<(u64, Vec<u8>)>,
}

/// What each row is held against.
struct Shape {
    layout: Layout,
    /// How many cells a row needs.
    least_width: usize,
    /// While the separator is a guess that nothing has spoken against.
    survey: Option<Survey>,
    comment: Option<Comment>,
    is_under_header: bool,
}

impl Parser {
    pub fn new(options: Options) -> Self {
        Self { options, sample: Vec::new(), is_printed: None, body: None, warning: None }
    }

    /// Known once there is a row, and after [`Parser::finish`].
    pub fn layout(&self) -> Option<&Layout> {
        self.body.as_ref().map(|body| &body.shape.layout)
    }

    /// The one warning that a table may earn.
    pub fn take_warning(&mut self) -> Option<Error> {
        self.warning.take()
    }

    /// Takes numbered lines, with the CR of their endings, and appends the rows that are complete.
    pub fn push<'a>(
        &mut self,
        lines: impl Iterator<Item = (u64, &'a [u8])>,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        for (number, line) in lines {
            let inner = (self.is_printed == Some(true))
                .then(|| printed::unframed(line).unwrap_or_default());
            let line = with_one_cr(inner.as_deref().unwrap_or(line));
            match &mut self.body {
                Some(body) => body.push(number, line, rows, &mut self.warning)?,
                None if self.sample.is_empty() && is_void(line, &self.options) => {}
                None => {
                    self.sample.push((number, line.to_vec()));
                    // Trying at each line would take time with the square of their number.
                    if self.sample.len().is_power_of_two() {
                        self.detect(false, rows)?;
                    }
                }
            }
        }
        self.detect(false, rows)
    }

    /// Takes the end of the lines.
    pub fn finish(&mut self, rows: &mut Rows) -> Result<(), Error> {
        self.detect(true, rows)?;
        let Some(body) = &mut self.body else { return Ok(()) };
        body.settle(true, rows, &mut self.warning)?;
        if let Some(survey) = body.shape.survey.take() {
            self.warning = self.warning.take().or(survey.verdict());
        }
        body.splitter.finish()
    }

    /// Takes the frame off a table that has one. False if another line must show whether it has.
    fn knows_its_frame(&mut self, is_all: bool) -> bool {
        if self.is_printed.is_none() {
            let may_be = self.options.separator.is_none_or(|it| it == Separator::Byte(b'|'));
            self.is_printed = match &self.sample[..] {
                [(_, first), ..] if may_be && printed::is_rule(first) => Some(true),
                [(_, first), ..] if !may_be || !printed::may_be_header(first) => Some(false),
                [_, (_, second), ..] => Some(printed::is_rule(second)),
                _ => is_all.then_some(false),
            };
            if self.is_printed == Some(true) {
                self.sample
                    .iter_mut()
                    .for_each(|(_, it)| *it = printed::unframed(it).unwrap_or_default());
                self.options.separator = Some(Separator::Byte(b'|'));
                self.options.quote.get_or_insert(Quote::None);
                self.options.has_header = true;
            }
        }
        self.is_printed.is_some()
    }

    fn detect(&mut self, is_all: bool, rows: &mut Rows) -> Result<(), Error> {
        if self.body.is_some() || !self.knows_its_frame(is_all) {
            return Ok(());
        }
        let sample = Sample { lines: &self.sample, is_all, options: &self.options };
        let Detected { layout, skipped, is_guess, warning } = match sample.detect() {
            Ok(detected) => detected,
            Err(Stop::NeedsMore) => return Ok(()),
            Err(Stop::Failed(problem)) => return Err(problem),
        };
        self.warning = warning;
        let body = self.body.insert(Body {
            splitter: Splitter::new(layout.separator, &self.options),
            forgives_quotes: self.options.quote.is_none() && layout.separator == Separator::TAB,
            doubtful: None,
            shape: Shape {
                least_width: layout.columns.iter().flatten().max().map_or(0, |last| last + 1),
                survey: (is_guess && self.warning.is_none())
                    .then(|| Survey::new(Items::Rows(layout.separator))),
                comment: self.options.comment.clone(),
                is_under_header: layout.header().is_some(),
                layout,
            },
        });
        let mut held = std::mem::take(&mut self.sample).into_iter().skip(skipped);
        held.try_for_each(|(number, line)| body.push(number, &line, rows, &mut self.warning))
    }
}

impl Body {
    #[inline]
    fn push(
        &mut self,
        number: u64,
        line: &[u8],
        rows: &mut Rows,
        warning: &mut Option<Error>,
    ) -> Result<(), Error> {
        if self.doubtful.is_some() {
            self.settle(self.is_whole(line), rows, warning)?;
        }
        let may_be_stray = self.forgives_quotes && !self.splitter.is_in_quotes();
        if let Some(row) = self.splitter.push(number, line)? {
            return self.shape.admit(row, number, line, rows, warning);
        }
        if may_be_stray && self.splitter.is_in_quotes() && self.is_whole(line) {
            self.doubtful = Some((number, line.to_vec()));
        }
        Ok(())
    }

    fn is_whole(&self, line: &[u8]) -> bool {
        1 + memchr::memchr_iter(b'\t', line).count() >= self.shape.layout.width()
    }

    /// The doubtful line is a row of its own if what follows it is one too, and else starts a cell.
    fn settle(
        &mut self,
        is_stray: bool,
        rows: &mut Rows,
        warning: &mut Option<Error>,
    ) -> Result<(), Error> {
        let Some((number, line)) = self.doubtful.take().filter(|_| is_stray) else { return Ok(()) };
        let row = self.splitter.push_unquoted(number, &line)?;
        row.map_or(Ok(()), |row| self.shape.admit(row, number, &line, rows, warning))
    }
}

impl Shape {
    /// Appends `row`, which ends on `line`, if it fits.
    #[inline]
    fn admit(
        &mut self,
        row: Row,
        number: u64,
        line: &[u8],
        rows: &mut Rows,
        warning: &mut Option<Error>,
    ) -> Result<(), Error> {
        if std::mem::take(&mut self.is_under_header) && is_rule(row) {
            return Ok(());
        }
        let (cells, width, separator) = (row.width(), self.layout.width(), self.layout.separator);
        if let Some(survey) = self.survey.as_mut().filter(|_| row.line == number) {
            let cells = self.comment.as_ref().map_or(line, |it| it.surely_outside(line));
            survey.see(number, cells.strip_suffix(b"\r").unwrap_or(cells));
        }
        if cells < self.least_width && is_comment(line) {
            return Err(ErrorKind::CommentLine.at(row.line));
        } else if cells < self.least_width {
            let cause = ErrorKind::TooFewCells { wanted: self.least_width, cells, separator };
            return Err(cause.at(row.line));
        }
        let mut kept = cells;
        if cells != width {
            // A header of one cell, like the count atop a hunspell dictionary, promises nothing.
            if row.reach() <= width {
                kept = cells.min(width.max(self.least_width));
            } else if width > 1 && self.layout.header().is_some() {
                return Err(ErrorKind::TooManyCells { cells, width, separator }.at(row.line));
            }
            if let Some(survey) = self.survey.take_if(|_| kept != width) {
                let ragged = ErrorKind::Ragged { cells, width, separator }.at(row.line);
                *warning = survey.verdict().or(Some(ragged));
            }
        }
        rows.push(row.line, row.cells().take(kept));
        Ok(())
    }
}

/// Whether `row` is the line that Markdown and database shells draw under a header.
fn is_rule(row: Row) -> bool {
    let count = |wanted: &[u8]| row.cells().flatten().filter(|byte| wanted.contains(byte)).count();
    count(b"-") >= 3 * row.filled() && count(b"-+: ") == row.cells().flatten().count()
}
