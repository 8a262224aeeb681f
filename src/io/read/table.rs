//! Tables, and lists whose lines are read whole, as rows in batches as they arrive.

use anyhow::{Result, anyhow};

use super::lines::{LineReader, Lines};
use crate::formats::table::{Error, Items, Layout, Options, Parser, Rows, WholeLines};
use crate::io::messages;
use crate::io::progress::Progress;

/// How much is read at a time until the layout is known. The rows among it make the first batch.
const HEAD_LEN: usize = 4096;
const WHOLE_LEN: usize = 128 * 1024;

enum Cutter {
    Cells(Box<Parser>),
    Whole(Box<WholeLines>),
}

/// Reads rows, and gives the one warning that they may earn.
pub struct TableReader {
    lines: LineReader,
    batch: Lines,
    cutter: Cutter,
    /// The rows that were read early, of which some are taken.
    ahead: Rows,
    taken: usize,
    layout: Option<Layout>,
    /// It waits until the rows before it are taken.
    failure: Option<anyhow::Error>,
    has_ended: bool,
}

impl TableReader {
    /// Reads as far as it takes to know the layout. Without columns, each line is one of `items`.
    pub(super) fn new(
        lines: LineReader,
        options: &Options,
        items: Items,
        is_workbook: bool,
    ) -> Result<Self> {
        let cutter = match options.columns.is_empty() {
            true => Cutter::Whole(Box::new(WholeLines::new(options, items, lines.is_raw()))),
            false => Cutter::Cells(Box::new(Parser::new(options.clone()))),
        };
        let (batch, mut ahead) = (Lines::default(), Rows::default());
        let mut reader = Self {
            lines,
            batch,
            cutter,
            ahead: Rows::default(),
            taken: 0,
            layout: None,
            failure: None,
            has_ended: false,
        };
        while reader.known_layout().is_none() {
            reader.failure.take().map_or(Ok(()), Err)?;
            reader.append(&mut ahead, HEAD_LEN);
        }
        let mut layout = reader.known_layout().cloned();
        layout
            .iter_mut()
            .for_each(|it| (it.name, it.is_workbook) = (reader.name().into(), is_workbook));
        Ok(Self { ahead, layout, ..reader })
    }

    pub fn layout(&self) -> &Layout {
        self.layout.as_ref().expect("`new` read far enough")
    }

    pub fn name(&self) -> &str {
        self.lines.name()
    }

    /// A bar for the bytes of the rows.
    pub fn progress(&self) -> Progress {
        self.lines.progress()
    }

    /// Loads the next rows: about `wanted_len` bytes of them, fewer if a live pipe has no more yet,
    /// but always one. False at the end of the table.
    pub fn fill(&mut self, rows: &mut Rows, wanted_len: usize) -> Result<bool> {
        rows.clear();
        while self.taken < self.ahead.len() && rows.byte_len() < wanted_len {
            rows.push_row(self.ahead.get(self.taken));
            self.taken += 1;
        }
        while rows.is_empty() && !self.has_ended {
            self.append(rows, wanted_len);
        }
        self.failure.take_if(|_| rows.is_empty()).map_or(Ok(!rows.is_empty()), Err)
    }

    /// All the rows, which [`TableReader::fill`] will still give.
    pub fn look_at_all(&mut self) -> Result<&Rows> {
        self.ahead = self.read_all()?;
        Ok(&self.ahead)
    }

    /// All the rows, of which none must have been taken.
    pub fn read_all(&mut self) -> Result<Rows> {
        let mut rows = std::mem::take(&mut self.ahead);
        while !self.has_ended {
            self.append(&mut rows, WHOLE_LEN);
        }
        self.failure.take().map_or(Ok(rows), Err)
    }

    fn known_layout(&self) -> Option<&Layout> {
        match &self.cutter {
            Cutter::Cells(parser) => parser.layout(),
            Cutter::Whole(list) => list.layout(),
        }
    }

    fn append(&mut self, rows: &mut Rows, wanted_len: usize) {
        self.failure = self.try_append(rows, wanted_len).err();
        self.has_ended |= self.failure.is_some();
    }

    fn try_append(&mut self, rows: &mut Rows, wanted_len: usize) -> Result<()> {
        self.has_ended = !self.lines.fill(&mut self.batch, wanted_len)?;
        let lines = self.batch.numbered_as_stored();
        let (outcome, warning) = match &mut self.cutter {
            Cutter::Cells(parser) if self.has_ended => (parser.finish(rows), parser.take_warning()),
            Cutter::Cells(parser) => (parser.push(lines, rows), parser.take_warning()),
            Cutter::Whole(list) => {
                if self.has_ended {
                    list.finish()
                } else {
                    list.push(lines, self.batch.has_tab(), rows)
                }
                (Ok(()), list.take_warning())
            }
        };
        let name = self.lines.name();
        if let Some(Error { line, cause }) = warning {
            messages::warn(format_args!("{name}:{line}: warning: {cause}"));
        }
        outcome.map_err(|Error { line, cause }| anyhow!("{name}:{line}: {cause}"))
    }
}
