//! Prints the lines of one input from its blocks, in order, with their context.

use std::collections::VecDeque;

use anyhow::Result;

use super::format::{Columns, InputFormat, Place};
use super::search_block::Run;
use super::settings::Settings;
use crate::algorithms::search::{Finder, Span};
use crate::io::Output;

/// Results are passed on once there are this many bytes of them.
const PENDING_LEN: usize = 64 * 1024;

/// Where results go.
pub trait Sink: Send {
    fn write(&mut self, bytes: &[u8]) -> Result<()>;
    fn flush(&mut self) -> Result<()>;
}

impl Sink for Output {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        Output::write(self, bytes)
    }

    fn flush(&mut self) -> Result<()> {
        Output::flush(self)
    }
}

pub struct Printer<'a> {
    settings: &'a Settings,
    format: InputFormat<'a>,
    /// Finds the matches within a line.
    finder: &'a mut dyn Finder,
    matches: Vec<Span>,
    sink: &'a mut dyn Sink,
    pending: Vec<u8>,
    /// The first line of the present block.
    block_start: Place,
    /// The line after the last one printed.
    next: Option<Place>,
    follows_group: bool,
    context_owed: u64,
    /// The unprinted lines right before the present block, as many as context may need.
    earlier: VecDeque<Vec<u8>>,
    /// Something was left unprinted because it is not UTF-8.
    pub has_hidden: bool,
}

impl<'a> Printer<'a> {
    /// `follows_group` says that an earlier input had selected lines.
    pub fn new(
        settings: &'a Settings,
        format: InputFormat<'a>,
        finder: &'a mut dyn Finder,
        sink: &'a mut dyn Sink,
        follows_group: bool,
    ) -> Self {
        Self {
            settings,
            format,
            finder,
            matches: Vec::new(),
            sink,
            pending: Vec::new(),
            block_start: Place { number: 1, offset: 0, is_selected: false },
            next: None,
            follows_group,
            context_owed: 0,
            earlier: VecDeque::new(),
            has_hidden: false,
        }
    }

    pub fn has_printed(&self) -> bool {
        self.next.is_some()
    }

    pub fn owes_context(&self) -> bool {
        self.context_owed > 0
    }

    /// Prints the `runs` of the next block, which has `line_count` lines if they are numbered.
    pub fn lines(&mut self, text: &[u8], runs: &[Run], line_count: u64) -> Result<()> {
        for run in runs {
            self.context_after(&text[..run.span.start])?;
            self.context_before(text, run)?;
            self.selected(&text[run.span.clone()], run.count)?;
            self.context_owed = self.settings.context.after;
        }
        self.context_after(text)?;
        self.remember_last_lines(text);
        self.skip(text.len(), line_count);
        Ok(())
    }

    /// Moves past a block of `len` bytes.
    pub fn skip(&mut self, len: usize, line_count: u64) {
        self.block_start.number += line_count;
        self.block_start.offset += len as u64;
    }

    /// Prints the occurrences in the next block, which is `len` bytes long.
    pub fn occurrences(&mut self, runs: &[Run], len: usize) -> Result<()> {
        for Run { span, .. } in runs {
            let offset = self.block_start.offset + span.start as u64;
            self.format.occurrence(offset, span.len(), &mut self.pending);
            pass_on_if_due(&mut self.pending, self.sink)?;
        }
        self.skip(len, 0);
        Ok(())
    }

    /// Hands what has been printed to the sink, and if `is_awaited`, to its reader.
    pub fn pass_on(&mut self, is_awaited: bool) -> Result<()> {
        if !self.pending.is_empty() {
            self.sink.write(&self.pending)?;
            self.pending.clear();
        }
        if is_awaited { self.sink.flush() } else { Ok(()) }
    }

    /// Where the unprinted lines of the present block begin.
    fn unprinted(&self) -> usize {
        self.next.map_or(0, |next| next.offset.saturating_sub(self.block_start.offset) as usize)
    }

    /// The start of the last `wanted` unprinted lines of `text`, and how many it has of them.
    fn last_lines(&self, text: &[u8], wanted: u64) -> (usize, u64) {
        let (floor, mut start, mut count) = (self.unprinted(), text.len(), 0);
        while count < wanted && start > floor {
            start = self.settings.query.ending.line_start(text, start - 1);
            count += 1;
        }
        (start, count)
    }

    fn context_after(&mut self, text: &[u8]) -> Result<()> {
        while self.context_owed > 0 && self.unprinted() < text.len() {
            let start = self.unprinted();
            self.line(&text[start..self.settings.query.ending.line_end(text, start)], false)?;
            self.context_owed -= 1;
        }
        Ok(())
    }

    /// Moves to the first line of `run`, printing the separator and context that lead to it.
    fn context_before(&mut self, text: &[u8], run: &Run) -> Result<()> {
        let wanted = self.settings.context.before;
        let (start, count) = self.last_lines(&text[..run.span.start], wanted);
        let mut earlier = std::mem::take(&mut self.earlier);
        keep_last(&mut earlier, if start == 0 { wanted - count } else { 0 });
        let earlier_len: usize = earlier.iter().map(Vec::len).sum();
        let offset = self.block_start.offset + start as u64 - earlier_len as u64;
        if self.next.map_or(self.follows_group, |next| next.offset != offset) {
            self.settings.format.push_group_separator(&mut self.pending);
        }
        let number = self.block_start.number + run.lines_before;
        let number = number.saturating_sub(count + earlier.len() as u64);
        self.next = Some(Place { number, offset, is_selected: false });
        earlier.iter().try_for_each(|line| self.line(line, false))?;
        self.each_line(&text[start..run.span.start], false)
    }

    fn remember_last_lines(&mut self, text: &[u8]) {
        let wanted = self.settings.context.before;
        let (start, count) = self.last_lines(text, wanted);
        keep_last(&mut self.earlier, if start == 0 { wanted - count } else { 0 });
        let terminator = self.settings.query.ending.terminator();
        let lines = text[start..].split_inclusive(|&byte| byte == terminator);
        self.earlier.extend(lines.map(<[u8]>::to_vec));
    }

    fn selected(&mut self, lines: &[u8], count: u64) -> Result<()> {
        let terminator = self.settings.query.ending.terminator();
        if self.format.is_bare() && lines.ends_with(&[terminator]) && !self.settings.hides(lines) {
            self.advance(lines, count, true);
            if lines.len() >= PENDING_LEN {
                self.pass_on(false)?;
                return self.sink.write(lines);
            }
            self.pending.extend_from_slice(lines);
            pass_on_if_due(&mut self.pending, self.sink)
        } else if count == 1 {
            self.line(lines, true)
        } else {
            self.each_line(lines, true)
        }
    }

    fn each_line(&mut self, mut lines: &[u8], is_selected: bool) -> Result<()> {
        while !lines.is_empty() {
            let (line, rest) = lines.split_at(self.settings.query.ending.line_end(lines, 0));
            self.line(line, is_selected)?;
            lines = rest;
        }
        Ok(())
    }

    /// Moves past `count` `lines`, and returns the place of the first.
    fn advance(&mut self, lines: &[u8], count: u64, is_selected: bool) -> Place {
        let next = self.next.get_or_insert(self.block_start);
        let place = Place { is_selected, ..*next };
        next.number += count;
        next.offset += lines.len() as u64;
        place
    }

    fn line(&mut self, line: &[u8], is_selected: bool) -> Result<()> {
        let place = self.advance(line, 1, is_selected);
        let Self { settings, format, finder, matches, sink, pending, has_hidden, .. } = self;
        // Under -v it is the context that holds the matches.
        let has_matches = format.shows_matches() && is_selected != settings.invert;
        if settings.format.only_matching {
            let (mut columns, mut outcome) = (Columns::default(), Ok(()));
            if has_matches {
                finder.for_each_match(line, &mut |span| {
                    if settings.hides(&line[span.clone()]) {
                        *has_hidden = true;
                    } else if outcome.is_ok() {
                        format.one_match(line, place, span, &mut columns, pending);
                        outcome = pass_on_if_due(pending, *sink);
                    }
                })?;
            }
            return outcome;
        }
        if settings.hides(line) {
            *has_hidden = true;
            return Ok(());
        }
        matches.clear();
        if has_matches {
            finder.for_each_match(line, &mut |span| matches.push(span))?;
        }
        format.line(line, place, matches, pending);
        pass_on_if_due(pending, *sink)
    }
}

#[inline]
fn pass_on_if_due(pending: &mut Vec<u8>, sink: &mut dyn Sink) -> Result<()> {
    if pending.len() >= PENDING_LEN {
        sink.write(pending)?;
        pending.clear();
    }
    Ok(())
}

fn keep_last(lines: &mut VecDeque<Vec<u8>>, count: u64) {
    lines.drain(..(lines.len() as u64).saturating_sub(count) as usize);
}
