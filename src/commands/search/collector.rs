//! Takes the searched blocks of one input in order: counts, prints, and says when to stop.

use std::ops::ControlFlow;

use anyhow::Result;

use super::args::BinaryFiles;
use super::printer::Printer;
use super::search_block::{Found, Run, stop_if};
use super::settings::{Persona, Report, Settings};
use crate::algorithms::search::LineEnding;
use crate::io::blocks::Block;
use crate::text::binary::HEAD_LEN;
use crate::text::volatile::Volatile;

/// What the search of one input came to.
#[derive(Default)]
pub struct Summary {
    pub count: u64,
    pub has_printed_lines: bool,
    /// A line was selected, but not printed because it is binary.
    pub has_binary_match: bool,
    pub has_stray_byte: bool,
    /// The offset after the last selected line.
    pub selected_to: u64,
    pub error: Option<anyhow::Error>,
}

pub struct Collector<'a> {
    settings: &'a Settings,
    printer: Printer<'a>,
    /// Whether someone waits for each block's results.
    is_awaited: bool,
    is_binary: bool,
    /// The offset of the next block.
    offset: u64,
    summary: Summary,
}

impl<'a> Collector<'a> {
    pub fn new(settings: &'a Settings, printer: Printer<'a>, is_awaited: bool) -> Self {
        let summary = Summary::default();
        Self { settings, printer, is_awaited, is_binary: false, offset: 0, summary }
    }

    pub fn take(&mut self, block: &Block, found: &mut Found) -> Result<ControlFlow<()>> {
        let Self { settings, summary, .. } = self;
        let allowed = settings.max_count - summary.count;
        if found.count > allowed {
            keep_first(allowed, &mut found.runs, block.text(), settings.query.ending);
        }
        summary.count += found.count.min(allowed);
        if let Some(last) = found.runs.last() {
            summary.selected_to = self.offset + last.span.end as u64;
        }
        if settings.persona == Persona::Grep
            && let Some(text) = block.if_stable()
        {
            // To grep, the whole of the buffer that holds the NUL is binary.
            found.binary_from = found.binary_from.map(|start| {
                let into_buffer = (self.offset + start as u64) % HEAD_LEN as u64;
                settings.query.ending.line_start(text, start.saturating_sub(into_buffer as usize))
            });
        }
        self.offset += block.own.len() as u64;
        let binary_from = if self.is_binary { Some(0) } else { found.binary_from };
        self.is_binary = binary_from.is_some();
        summary.has_stray_byte |= found.has_stray_byte && !self.is_binary;

        if settings.report == Report::Results {
            self.print(block, found, binary_from)?;
        }
        let has_enough = self.summary.count == self.settings.max_count
            && (self.is_binary || !self.printer.owes_context());
        if let Some(limit_error) =
            found.limit_error.take().filter(|_| self.summary.count < self.settings.max_count)
        {
            return Err(limit_error.into());
        }
        let is_skipped = self.is_binary && self.settings.binary_files == BinaryFiles::WithoutMatch;
        if is_skipped && !has_enough && self.settings.persona == Persona::Grep {
            self.summary.count = 0;
        }
        Ok(stop_if(has_enough || is_skipped || self.summary.has_binary_match))
    }

    fn print(
        &mut self,
        block: &Block,
        found: &mut Found,
        binary_from: Option<usize>,
    ) -> Result<()> {
        if self.settings.offsets {
            self.printer.occurrences(&found.runs, block.own.len())?;
            return self.printer.pass_on(self.is_awaited);
        }
        let Some(text) = block.if_stable() else {
            // A block stays mapped only if it has nothing to print.
            self.printer.skip(block.own.len(), found.lines);
            return Ok(());
        };
        let judged_to = found
            .limit_error
            .as_ref()
            .map_or(block.own.len(), |limit_error| limit_error.line_start);
        let text = &text[..judged_to.min(binary_from.unwrap_or(usize::MAX))];
        if found.runs.last().is_some_and(|run| run.span.end > text.len()) {
            self.summary.has_binary_match = self.settings.binary_files == BinaryFiles::Binary;
            found.runs.retain(|run| run.span.start < text.len());
            if let Some(last) = found.runs.last_mut() {
                last.span.end = last.span.end.min(text.len());
            }
        }
        self.printer.lines(text, &found.runs, found.lines)?;
        self.printer.pass_on(self.is_awaited)
    }

    pub fn finish(self) -> Summary {
        let tells_of_hidden =
            self.printer.has_hidden && self.settings.binary_files != BinaryFiles::WithoutMatch;
        Summary {
            has_printed_lines: self.printer.has_printed(),
            has_binary_match: self.summary.has_binary_match || tells_of_hidden,
            ..self.summary
        }
    }
}

/// Shortens `runs` to their first `count` results.
fn keep_first(mut count: u64, runs: &mut Vec<Run>, text: &Volatile, ending: LineEnding) {
    runs.retain_mut(|run| {
        if run.count > count {
            run.count = count;
            let line_end = |start: usize, _| {
                text[start..].find(ending.terminator()).map_or(text.len(), |len| start + len + 1)
            };
            run.span.end = (0..count).fold(run.span.start, line_end);
        }
        count -= run.count;
        run.count > 0
    });
}
