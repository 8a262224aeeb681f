//! The search of one block: the part of the work that threads do side by side.

use std::io;
use std::ops::ControlFlow;

use super::args::BinaryFiles;
use super::settings::{Report, Settings};
use crate::algorithms::search::{Finder, LimitError, LineEnding, Span};
use crate::io::blocks::{Block, Cut};
use crate::text::binary::HEAD_LEN;
use crate::text::volatile::Volatile;

const BINARY_SAMPLE_LEN: usize = 1024;

/// What a block holds.
#[derive(Default)]
pub struct Found {
    /// How many lines are selected, or how many occurrences there are.
    pub count: u64,
    /// Where they are, unless only their number matters.
    pub runs: Vec<Run>,
    /// How many lines the block has, if they are to be numbered.
    pub lines: u64,
    /// The start of the first line that a NUL makes binary.
    pub binary_from: Option<usize>,
    /// A byte that is not UTF-8 may have changed the answer.
    pub has_stray_byte: bool,
    /// The search stopped short, and all of the above is of the lines before.
    pub limit_error: Option<LimitError>,
}

/// Consecutive selected lines, or one occurrence.
#[derive(Clone)]
pub struct Run {
    pub span: Span,
    pub count: u64,
    /// How many lines of the block come before it, if they are to be numbered.
    pub lines_before: u64,
}

impl Found {
    pub fn search(
        &mut self,
        block: &mut Block,
        finder: &mut dyn Finder,
        settings: &Settings,
    ) -> io::Result<()> {
        self.clear();
        if settings.offsets {
            return self.find_occurrences(block, finder, settings);
        }
        // Whichever pass comes first waits for memory, and the search can work while it waits. So
        // unless the block is plainly binary, the search goes first and is redone if there is a NUL.
        let mut nul = first_nul(&block.text()[..block.own.len().min(BINARY_SAMPLE_LEN)], settings);
        if nul.is_none() {
            if block.if_stable().is_none() && self.settles_in_place(block.text(), finder, settings)
            {
                return Ok(());
            }
            self.find_lines(block.stable()?, finder, settings);
            nul = self.could_change(settings).then(|| first_nul(block.text(), settings)).flatten();
        }
        if let Some(nul) = nul {
            let binary_from = set_binary_apart(block, nul, settings)?;
            self.find_lines(block.stable()?, finder, settings);
            (self.binary_from, self.has_stray_byte) = (Some(binary_from), false);
        }
        if settings.report == Report::Results && settings.format.line_numbers {
            self.number_lines(block.stable()?, settings.query.ending);
        }
        Ok(())
    }

    /// Searches a mapped block where it lies. That can give only numbers, so this is false as soon as
    /// a line itself is needed, and a copy must be searched instead.
    fn settles_in_place(
        &mut self,
        text: &Volatile,
        finder: &mut dyn Finder,
        settings: &Settings,
    ) -> bool {
        let only_counts = settings.report == Report::Count && settings.max_count == u64::MAX;
        if !only_counts
            && (settings.invert || settings.context.before > 0 || settings.context.after > 0)
        {
            return false;
        }
        let count = finder.count_lines_in_place(text, if only_counts { u64::MAX } else { 1 });
        let Some(count) = count.ok().filter(|&count| only_counts || count == 0) else {
            return false;
        };
        let all_lines = || settings.query.ending.count_lines(text);
        self.count = if settings.invert { all_lines().saturating_sub(count) } else { count };
        self.note_stray_bytes(text, finder, settings);
        if settings.report == Report::Results && settings.format.line_numbers {
            self.lines = all_lines();
        }
        !self.could_change(settings) || first_nul(text, settings).is_none()
    }

    fn clear(&mut self) {
        self.runs.clear();
        *self = Self { runs: std::mem::take(&mut self.runs), ..Self::default() };
    }

    /// Whether a NUL in the block would matter. It makes no match where there was none, except by
    /// ending a line.
    fn could_change(&self, settings: &Settings) -> bool {
        self.count > 0
            || self.has_stray_byte
            || settings.invert
            || settings.depends_on_line_edges
            || self.limit_error.is_some()
            || settings.report == Report::Results
            || settings.binary_files == BinaryFiles::WithoutMatch
    }

    fn find_lines(&mut self, text: &[u8], finder: &mut dyn Finder, settings: &Settings) {
        self.clear();
        if settings.report == Report::Count && settings.max_count == u64::MAX {
            self.count_lines(text, finder, settings);
        } else {
            self.select_lines(text, finder, settings);
        }
        self.note_stray_bytes(Volatile::new(text), finder, settings);
    }

    fn note_stray_bytes(&mut self, text: &Volatile, finder: &mut dyn Finder, settings: &Settings) {
        self.has_stray_byte =
            finder.has_met_stray_byte() || settings.depends_on_encoding && !text.looks_like_utf8();
    }

    fn find_occurrences(
        &mut self,
        block: &mut Block,
        finder: &mut dyn Finder,
        settings: &Settings,
    ) -> io::Result<()> {
        let (own, ending) = (block.own.clone(), settings.query.ending);
        let visit = &mut |span: Span| {
            if own.contains(&span.start) {
                self.count += 1;
                if settings.report == Report::Results {
                    let span = span.start - own.start..span.end - own.start;
                    self.runs.push(Run { span, count: 1, lines_before: 0 });
                }
            }
            stop_if(span.start >= own.end || self.count >= settings.max_count)
        };
        let outcome = match settings.cut {
            Cut::Lines(_) => finder.for_each_start(block.stable()?, ending, visit),
            _ => finder.for_each_start_in_place(block.text(), ending, visit),
        };
        self.limit_error = outcome.err();
        Ok(())
    }

    fn count_lines(&mut self, text: &[u8], finder: &mut dyn Finder, settings: &Settings) {
        let outcome = finder.for_each_line(text, &mut |_| {
            self.count += 1;
            ControlFlow::Continue(())
        });
        self.limit_error = outcome.err();
        if settings.invert {
            self.count = settings.query.ending.count_lines(text).saturating_sub(self.count);
        }
    }

    fn select_lines(&mut self, text: &[u8], finder: &mut dyn Finder, settings: &Settings) {
        let ending = settings.query.ending;
        let mut passed = 0;
        let outcome = finder.for_each_line(text, &mut |tail| {
            let start = passed + ending.line_start(&text[passed..], tail.start - passed);
            match settings.invert {
                true => self.add(passed..start, ending.count_lines(&text[passed..start])),
                false => self.add(start..tail.end, 1),
            }
            passed = tail.end;
            stop_if(self.count >= settings.max_count)
        });
        self.limit_error = outcome.err();
        if settings.invert && self.count < settings.max_count {
            let end =
                self.limit_error.as_ref().map_or(text.len(), |limit_error| limit_error.line_start);
            self.add(passed..end, ending.count_lines(&text[passed..end]));
        }
    }

    #[inline]
    fn add(&mut self, span: Span, count: u64) {
        self.count += count;
        match self.runs.last_mut() {
            _ if count == 0 => {}
            Some(last) if last.span.end == span.start => {
                last.span.end = span.end;
                last.count += count;
            }
            _ => self.runs.push(Run { span, count, lines_before: 0 }),
        }
    }

    fn number_lines(&mut self, text: &[u8], ending: LineEnding) {
        let mut passed = 0;
        for run in &mut self.runs {
            run.lines_before = self.lines + ending.count_lines(&text[passed..run.span.start]);
            (self.lines, passed) = (run.lines_before + run.count, run.span.end);
        }
        self.lines += ending.count_lines(&text[passed..]);
    }
}

fn first_nul(text: &Volatile, settings: &Settings) -> Option<usize> {
    if settings.binary_files == BinaryFiles::Text { None } else { text.find(0) }
}

/// Returns where a block with its first NUL at `nul` turns binary. That part is dropped if it may
/// not match. Otherwise its NULs become line ends, as they do in grep.
fn set_binary_apart(block: &mut Block, nul: usize, settings: &Settings) -> io::Result<usize> {
    let is_in_head = block.is_first && nul < HEAD_LEN;
    let start = if is_in_head { 0 } else { settings.query.ending.line_start(block.stable()?, nul) };
    if settings.binary_files == BinaryFiles::WithoutMatch {
        block.narrow(0..start);
    } else {
        for byte in &mut block.stable()?[nul..] {
            *byte = if *byte == 0 { b'\n' } else { *byte };
        }
    }
    Ok(start)
}

pub fn stop_if(is_done: bool) -> ControlFlow<()> {
    if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
