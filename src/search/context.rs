//! Hands the selected records of one input to its sink, in order and with their context.

use std::collections::VecDeque;

use anyhow::Result;

use super::options::Options;
use super::records::Records;
use super::selection::{Run, Selection};
use super::sinks::{Matches, Passage, Place, Sink};
use crate::algorithms::search::{Finder, LimitError, Span};

pub struct Reporter<'a> {
    options: &'a Options,
    pub sink: &'a mut dyn Sink,
    /// Finds the matches within a record, for a sink that shows them.
    finder: &'a mut dyn Finder,
    /// The first line of the present text.
    pub start: Place,
    /// The line after the last one reported.
    next: Option<Place>,
    context_owed: u64,
    /// The unreported records right before the present text, as many as context may need.
    earlier: VecDeque<Vec<u8>>,
    pub limit_error: Option<LimitError>,
}

impl<'a> Reporter<'a> {
    pub fn new(options: &'a Options, sink: &'a mut dyn Sink, finder: &'a mut dyn Finder) -> Self {
        Self {
            options,
            sink,
            finder,
            start: Place { number: 1, offset: 0 },
            next: None,
            context_owed: if options.context.is_everything { u64::MAX } else { 0 },
            earlier: VecDeque::new(),
            limit_error: None,
        }
    }

    pub fn owes_context(&self) -> bool {
        self.context_owed > 0
    }

    /// Reports what is selected of the next `text`.
    pub fn report(&mut self, text: &[u8], selection: &Selection) -> Result<()> {
        let records = selection.records(self.options.ending);
        for run in &selection.runs {
            self.context_after(&text[..run.span.start], records)?;
            self.context_before(text, run, records)?;
            if selection.groups_per_match > 0 && !self.options.invert {
                let known =
                    Matches::known(&selection.groups, selection.groups_per_match, &run.span);
                self.pass(&text[run.span.clone()], true, Some(known))?;
            } else if run.count == 1 {
                self.pass(&text[run.span.clone()], true, None)?;
            } else {
                self.pass_each(text, run.span.clone(), true, records)?;
            }
            self.context_owed = self.options.context.after;
        }
        self.context_after(text, records)?;
        self.remember_last(text, records);
        Ok(())
    }

    /// Moves past a text of `len` bytes.
    pub fn skip(&mut self, len: u64, line_count: u64) {
        self.start.number += line_count;
        self.start.offset += len;
    }

    /// Where the unreported records of the present text begin.
    fn unreported(&self) -> usize {
        self.next.map_or(0, |next| next.offset.saturating_sub(self.start.offset) as usize)
    }

    /// The start of the unreported records that are context for the end of `text`. Those that lie
    /// before it stay in `earlier`.
    fn context_start(&mut self, text: &[u8], records: Records) -> usize {
        let (floor, mut start, mut wanted) =
            (self.unreported(), text.len(), self.options.context.before);
        while wanted > 0 && start > floor {
            (start, wanted) = (records.start(text, start - 1), wanted - 1);
        }
        let kept = if start == 0 { wanted } else { 0 };
        self.earlier.drain(..(self.earlier.len() as u64).saturating_sub(kept) as usize);
        start
    }

    fn context_after(&mut self, text: &[u8], records: Records) -> Result<()> {
        if self.options.context.is_everything {
            return self.pass_each(text, self.unreported()..text.len(), false, records);
        }
        while self.context_owed > 0 && self.unreported() < text.len() {
            let start = self.unreported();
            self.pass(&text[start..records.end(text, start)], false, None)?;
            self.context_owed -= 1;
        }
        Ok(())
    }

    /// Moves to the first line of `run`, reporting the gap and the context that lead to it.
    fn context_before(&mut self, text: &[u8], run: &Run, records: Records) -> Result<()> {
        let start = self.context_start(&text[..run.span.start], records);
        let mut place = Place {
            number: self.start.number + run.lines_before,
            offset: self.start.offset + run.span.start as u64,
        };
        let earlier = std::mem::take(&mut self.earlier);
        for before in earlier.iter().map(Vec::as_slice).chain([&text[start..run.span.start]]) {
            if !before.is_empty() {
                place.offset -= before.len() as u64;
                place.number = place.number.saturating_sub(self.options.ending.count_lines(before));
            }
        }
        if self.next.is_some_and(|next| next.offset != place.offset) {
            self.sink.gap();
        }
        self.next = Some(place);
        earlier.iter().try_for_each(|record| self.pass(record, false, None))?;
        self.pass_each(text, start..run.span.start, false, records)
    }

    fn remember_last(&mut self, text: &[u8], records: Records) {
        let mut start = self.context_start(text, records);
        while start < text.len() {
            let end = records.end(text, start);
            self.earlier.push_back(text[std::mem::replace(&mut start, end)..end].to_vec());
        }
    }

    fn pass_each(
        &mut self,
        text: &[u8],
        span: Span,
        is_selected: bool,
        records: Records,
    ) -> Result<()> {
        let is_whole = !span.is_empty() && self.sink.takes_many(is_selected);
        let mut start = span.start;
        while start < span.end {
            let end = if is_whole { span.end } else { records.end(text, start) };
            self.pass(&text[start..end], is_selected, None)?;
            start = end;
        }
        Ok(())
    }

    #[inline]
    fn pass(&mut self, text: &[u8], is_selected: bool, known: Option<Matches>) -> Result<()> {
        let Options { ending, numbers_lines, invert, .. } = *self.options;
        let next = self.next.get_or_insert(self.start);
        let passage = Passage { text, place: *next, is_selected };
        next.number += if numbers_lines { ending.count_lines(text) } else { 0 };
        next.offset += text.len() as u64;
        // Under -v it is the context that holds the matches.
        match known {
            Some(mut known) => self.sink.passage(passage, &mut known),
            None if is_selected == invert => {
                self.sink.passage(passage, &mut Matches::known(&[], 1, &(0..0)))
            }
            None => {
                let (finder, error) = (&mut *self.finder, &mut self.limit_error);
                self.sink.passage(passage, &mut Matches::Unknown { finder, ending, error })
            }
        }
    }
}
