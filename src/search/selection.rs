//! The search of one block: the part of the work that threads do side by side.

use std::io;
use std::ops::ControlFlow;

use super::options::{Binary, Options};
use super::records::{Records, Unit};
use crate::algorithms::search::regex::Cutter;
use crate::algorithms::search::{Finder, Group, LimitError, LineEnding, Matcher, Span};
use crate::io::blocks::{Block, Cut};
use crate::text::binary::HEAD_LEN;
use crate::text::volatile::Volatile;

const BINARY_SAMPLE_LEN: usize = 1024;

/// What a block holds.
#[derive(Default)]
pub struct Selection {
    /// How many units are selected.
    pub count: u64,
    /// Where they are, unless only their number matters.
    pub runs: Vec<Run>,
    /// How many lines were searched, if they are to be numbered.
    pub lines: u64,
    /// The start of the first line that a NUL makes binary.
    pub binary_from: Option<usize>,
    /// A byte that is not UTF-8 may have changed the answer.
    pub has_stray_byte: bool,
    /// The search stopped short, and all of the above is of the lines before.
    pub limit_error: Option<LimitError>,
    /// For units that may cross blocks: the part that was searched, from whose start positions count.
    pub middle: Option<Span>,
    record_starts: Option<Vec<usize>>,
    /// For matches across lines, which no sink could find again in their lines alone: the groups of
    /// each in turn, and how many each has.
    pub groups: Vec<Group>,
    pub groups_per_match: usize,
    /// Whether the block holds each condition on the whole file.
    pub holds: Vec<bool>,
}

/// Consecutive selected records, or one other unit.
#[derive(Clone)]
pub struct Run {
    pub span: Span,
    pub count: u64,
    /// How many lines come before it, if they are to be numbered.
    pub lines_before: u64,
}

/// Another matcher that a unit must hold, or must not.
pub struct Condition {
    pub matcher: Box<dyn Matcher>,
    pub is_wanted: bool,
    /// It is the file that must.
    pub is_of_file: bool,
}

/// One thread's use of the matchers.
pub struct Finders<'a> {
    main: Box<dyn Finder + 'a>,
    unit: UnitFinder<'a>,
    conditions: Vec<(Box<dyn Finder + 'a>, &'a Condition)>,
}

enum UnitFinder<'a> {
    Line,
    Occurrence,
    Record(Box<dyn Finder + 'a>),
    Match(Box<Cutter<'a>>),
}

impl<'a> Finders<'a> {
    pub fn new(main: &'a dyn Matcher, unit: &'a Unit, conditions: &'a [Condition]) -> Self {
        let unit = match unit {
            Unit::Line => UnitFinder::Line,
            Unit::Occurrence => UnitFinder::Occurrence,
            Unit::Record(start) => UnitFinder::Record(start.finder()),
            Unit::Match(crossings) => UnitFinder::Match(Box::new(crossings.cutter())),
        };
        let conditions = conditions.iter().map(|it| (it.matcher.finder(), it)).collect();
        Self { main: main.finder(), unit, conditions }
    }

    /// How much of `text`, which starts a unit, is whole units whatever follows.
    pub fn whole_len(&mut self, text: &[u8]) -> usize {
        match &mut self.unit {
            UnitFinder::Match(cutter) => cutter.last_cut(text).unwrap_or(0),
            _ => 0,
        }
    }

    fn meets_conditions(&mut self, unit: &[u8]) -> Result<bool, LimitError> {
        for (finder, condition) in self.conditions.iter_mut().filter(|(_, it)| !it.is_of_file) {
            if finder.is_match(unit)? != condition.is_wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Selection {
    pub fn search(
        &mut self,
        block: &mut Block,
        finders: &mut Finders,
        options: &Options,
    ) -> io::Result<()> {
        self.clear();
        match finders.unit {
            UnitFinder::Occurrence => self.find_occurrences(block, &mut *finders.main, options)?,
            UnitFinder::Line => self.search_lines(block, finders, options)?,
            _ => {
                let nul = first_nul(block.text(), options);
                let binary_from =
                    nul.map(|nul| set_binary_apart(block, nul, options)).transpose()?;
                self.search_middle(block.stable()?, finders, options);
                self.binary_from = binary_from;
            }
        }
        for (finder, _) in finders.conditions.iter_mut().filter(|(_, it)| it.is_of_file) {
            match finder.is_match(block.stable()?) {
                Ok(holds) => self.holds.push(holds),
                Err(error) => self.limit_error = Some(error),
            }
        }
        Ok(())
    }

    pub fn records(&self, ending: LineEnding) -> Records<'_> {
        Records { ending, starts: self.record_starts.as_deref() }
    }

    fn search_lines(
        &mut self,
        block: &mut Block,
        finders: &mut Finders,
        options: &Options,
    ) -> io::Result<()> {
        let finder = &mut *finders.main;
        // Whichever pass comes first waits for memory, and the search can work while it waits. So
        // unless the block is plainly binary, the search goes first and is redone if there is a NUL.
        let mut nul = first_nul(&block.text()[..block.own.len().min(BINARY_SAMPLE_LEN)], options);
        if nul.is_none() {
            if block.if_stable().is_none() && self.settles_in_place(block.text(), finder, options) {
                return Ok(());
            }
            self.find_lines(block.stable()?, finder, options);
            // Most files of a folder end here, with no line to print or number.
            let is_whole = block.is_first && block.is_last && !options.context.is_everything;
            if is_whole && !self.could_gain(options) {
                return Ok(());
            }
            nul = self.could_change(options).then(|| first_nul(block.text(), options)).flatten();
        }
        if let Some(nul) = nul {
            let binary_from = set_binary_apart(block, nul, options)?;
            self.find_lines(block.stable()?, finder, options);
            (self.binary_from, self.has_stray_byte) = (Some(binary_from), false);
        }
        self.number_lines(block.stable()?, options);
        Ok(())
    }

    /// Searches a mapped block where it lies. That can give only numbers, so this is false as soon as
    /// a line itself is needed, and a copy must be searched instead.
    fn settles_in_place(
        &mut self,
        text: &Volatile,
        finder: &mut dyn Finder,
        options: &Options,
    ) -> bool {
        let only_counts = options.only_counts();
        if !only_counts
            && (options.invert || options.context.before > 0 || options.context.after > 0)
        {
            return false;
        }
        let count = finder.count_lines_in_place(text, if only_counts { u64::MAX } else { 1 });
        let Some(count) = count.ok().filter(|&count| only_counts || count == 0) else {
            return false;
        };
        let all_lines = || options.ending.count_lines(text);
        self.count = if options.invert { all_lines().saturating_sub(count) } else { count };
        self.note_stray_bytes(text, finder, options);
        if options.numbers_lines {
            self.lines = all_lines();
        }
        !self.could_change(options) || first_nul(text, options).is_none()
    }

    fn clear(&mut self) {
        self.runs.clear();
        *self = Self { runs: std::mem::take(&mut self.runs), ..Self::default() };
    }

    /// Whether a NUL in the block would matter, to it or to later ones.
    fn could_change(&self, options: &Options) -> bool {
        self.could_gain(options) || options.reports_results || options.binary == Binary::Skipped
    }

    /// Whether it would matter to this block's own result. It makes no match where there was none,
    /// except by ending a line.
    fn could_gain(&self, options: &Options) -> bool {
        self.count > 0
            || self.has_stray_byte
            || options.invert
            || options.depends_on_line_edges
            || self.limit_error.is_some()
    }

    fn find_lines(&mut self, text: &[u8], finder: &mut dyn Finder, options: &Options) {
        self.clear();
        let records = Records { ending: options.ending, starts: None };
        if options.only_counts() {
            let outcome = finder.for_each_line(text, &mut |_| {
                self.count += 1;
                ControlFlow::Continue(())
            });
            self.limit_error = outcome.err();
            if options.invert {
                self.count = options.ending.count_lines(text).saturating_sub(self.count);
            }
        } else {
            let mut passed = 0;
            let outcome = finder.for_each_line(text, &mut |tail| {
                let start = passed + records.start(&text[passed..], tail.start - passed);
                self.take(text, &mut passed, start..tail.end, records, options)
            });
            self.take_rest(text, passed, outcome, records, options);
        }
        self.note_stray_bytes(Volatile::new(text), finder, options);
    }

    /// Searches the part of a block that is whole units, whatever lies around it.
    fn search_middle(&mut self, text: &[u8], finders: &mut Finders, options: &Options) {
        let mut starts = Vec::new();
        let middle = match &mut finders.unit {
            UnitFinder::Match(cutter) => cutter
                .first_cut(text)
                .map(|first| first..first + cutter.last_cut(&text[first..]).unwrap_or(0)),
            UnitFinder::Record(finder) => {
                let outcome = finder.for_each_line(text, &mut |tail| {
                    starts.push(options.ending.line_start(text, tail.start));
                    ControlFlow::Continue(())
                });
                self.limit_error = outcome.err().map(|error| LimitError { line_start: 0, ..error });
                starts.first().zip(starts.last()).map(|(&first, &last)| first..last)
            }
            _ => None,
        };
        if let Some(middle) = middle.filter(|_| self.limit_error.is_none()) {
            starts.iter_mut().for_each(|start| *start -= middle.start);
            self.search_units(&text[middle.clone()], starts, finders, options);
            self.middle = Some(middle);
        }
    }

    /// Searches whole units. If they are records, those have these `starts`.
    pub fn search_units(
        &mut self,
        text: &[u8],
        starts: Vec<usize>,
        finders: &mut Finders,
        options: &Options,
    ) {
        self.clear();
        let is_of_records = matches!(finders.unit, UnitFinder::Record(_));
        let starts = is_of_records.then_some(starts);
        let records = Records { ending: options.ending, starts: starts.as_deref() };
        let mut units: Vec<Span> = Vec::new();
        let mut touch = |found: Span| match units.last_mut() {
            Some(last) if found.end <= last.end && found.start < last.end => {}
            // An empty match may lie at the very end of a last line that has no ending.
            Some(last) if found.start < last.end || last.end == text.len() => {
                last.end = records.end(text, found.end.max(1) - 1).max(last.end);
            }
            _ => {
                let last = found.start.max(found.end.max(1) - 1);
                units.push(records.start(text, found.start)..records.end(text, last));
            }
        };
        let mut outcome = match is_of_records {
            _ if text.is_empty() => Ok(()),
            true => finders.main.for_each_line(text, &mut |tail| {
                touch(tail.start.min(tail.end - 1)..tail.end);
                ControlFlow::Continue(())
            }),
            false => finders.main.for_each_capture(text, &mut |groups| {
                groups[0].clone().map(&mut touch);
                if options.reports_results {
                    self.groups_per_match = groups.len();
                    self.groups.extend_from_slice(groups);
                }
            }),
        };
        let mut passed = 0;
        for unit in units {
            match finders.meets_conditions(&text[unit.clone()]) {
                Ok(false) => {}
                Ok(true) if is_of_records || options.invert => {
                    let _ = self.take(text, &mut passed, unit, records, options);
                }
                // `-c` counts the lines of a match, but `-m` does not cut one short.
                Ok(true) => {
                    let lines = records.count(text, unit.start, unit.end);
                    let count = if options.only_counts() { lines } else { 1 };
                    self.runs.push(Run { span: unit, count, lines_before: 0 });
                    self.count += count;
                }
                Err(error) => {
                    outcome = Err(LimitError { line_start: unit.start, ..error });
                    break;
                }
            }
        }
        self.take_rest(text, passed, outcome, records, options);
        self.note_stray_bytes(Volatile::new(text), &mut *finders.main, options);
        self.number_lines(text, options);
        self.record_starts = starts;
    }

    /// Takes a unit that matches, or under `-v` those from `passed` up to it.
    #[inline]
    fn take(
        &mut self,
        text: &[u8],
        passed: &mut usize,
        unit: Span,
        records: Records,
        options: &Options,
    ) -> ControlFlow<()> {
        let before = std::mem::replace(passed, unit.end)..unit.start;
        match options.invert {
            true => self.add(before.clone(), records.count(text, before.start, before.end)),
            false => self.add(unit, 1),
        }
        stop_if(self.count >= options.max_count)
    }

    fn take_rest(
        &mut self,
        text: &[u8],
        passed: usize,
        outcome: Result<(), LimitError>,
        records: Records,
        options: &Options,
    ) {
        self.limit_error = outcome.err();
        if options.invert && self.count < options.max_count {
            let end = self.limit_error.as_ref().map_or(text.len(), |error| error.line_start);
            self.add(passed..end.max(passed), records.count(text, passed, end.max(passed)));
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

    fn note_stray_bytes(&mut self, text: &Volatile, finder: &mut dyn Finder, options: &Options) {
        self.has_stray_byte =
            finder.has_met_stray_byte() || options.depends_on_encoding && !text.looks_like_utf8();
    }

    fn find_occurrences(
        &mut self,
        block: &mut Block,
        finder: &mut dyn Finder,
        options: &Options,
    ) -> io::Result<()> {
        let own = block.own.clone();
        let visit = &mut |span: Span| {
            if own.contains(&span.start) {
                self.count += 1;
                if options.reports_results {
                    let span = span.start - own.start..span.end - own.start;
                    self.runs.push(Run { span, count: 1, lines_before: 0 });
                }
            }
            stop_if(span.start >= own.end || self.count >= options.max_count)
        };
        let outcome = match options.cut {
            Cut::Lines(_) => finder.for_each_start(block.stable()?, options.ending, visit),
            _ => finder.for_each_start_in_place(block.text(), options.ending, visit),
        };
        self.limit_error = outcome.err();
        Ok(())
    }

    fn number_lines(&mut self, text: &[u8], options: &Options) {
        if options.numbers_lines {
            let mut passed = 0;
            for run in &mut self.runs {
                self.lines += options.ending.count_lines(&text[passed..run.span.start]);
                (run.lines_before, passed) = (self.lines, run.span.start);
            }
            self.lines += options.ending.count_lines(&text[passed..]);
        }
    }

    /// Keeps only the first `count` units.
    pub fn truncate(&mut self, mut count: u64, text: Option<&[u8]>, ending: LineEnding) {
        let records = Records { ending, starts: self.record_starts.as_deref() };
        self.count = self.count.min(count);
        self.runs.retain_mut(|run| {
            if let Some(text) = text.filter(|_| run.count > count) {
                run.span.end = (0..count).fold(run.span.start, |start, _| records.end(text, start));
            }
            run.count = run.count.min(count);
            count -= run.count;
            run.count > 0
        });
    }
}

fn first_nul(text: &Volatile, options: &Options) -> Option<usize> {
    if options.binary == Binary::Text { None } else { text.find(0) }
}

/// Returns where a block with its first NUL at `nul` turns binary. That part is dropped if it may
/// not match. Otherwise its NULs become line ends, as they do in grep.
fn set_binary_apart(block: &mut Block, nul: usize, options: &Options) -> io::Result<usize> {
    let is_in_head = block.is_first && nul < HEAD_LEN;
    let start = if is_in_head { 0 } else { options.ending.line_start(block.stable()?, nul) };
    if options.binary == Binary::Skipped {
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
