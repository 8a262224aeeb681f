//! The matcher for expressions without back-references. It selects lines in linear time.
//!
//! A [`Prefilter`] proposes lines, and a [`Transitions`] reads them. Where the prefilter proposes too many, the table
//! reads everything. Only when matches are to be printed do two more automata place them: one reads
//! the line backwards and marks where matches start, and one finds the longest from such a start.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use bitvec::vec::BitVec;

use super::dfa::{Dfa, Walker};
use super::expression::{Assertion, Expression};
use super::glushkov::{Glushkov, Run};
use super::prefilter::Prefilter;
use super::transitions::Transitions;
use super::translate::{self, Direction};
use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::{Finder, LimitError, Matcher, Visit};
use crate::algorithms::search::query::Query;
use crate::algorithms::simd::SimdLevel;
use crate::text::charset::Charset;

/// The table reads this much in the time that it takes to make a prefilter, so a short input gets none.
const UNFILTERED_LEN: usize = if cfg!(test) { 32 } else { 32 << 10 };

/// What the prefilter's work costs, in the bytes that the table's cursors read in that time: a position
/// that passes the filter, a line that is cut out, and a byte of that line, which is read alone.
const CANDIDATE_COST: usize = 32;
const LINE_COST: usize = 64;
const BYTE_COST: usize = 3;

/// How far the prefilter may fall behind the cursors. They then read a stretch, and it gets another try.
const MAX_DEBT: usize = if cfg!(test) { 256 } else { 8 << 10 };
const STRETCH_LEN: usize = if cfg!(test) { 64 } else { 96 << 10 };

/// A counted repeat is taken to be too much for the DFA once its rows, times the positions that each
/// may hold, pass this. Building so many takes about a millisecond.
const MAX_TABLE_WORK: usize = if cfg!(test) { 64 } else { 30_000 };

pub struct Automata {
    expression: Expression,
    query: Query,
    level: SimdLevel,
    /// Whether it matters if a stray byte is a letter.
    asks_for_letters: bool,
    // Few searches need all of these, so each is built on first use.
    prefilter: OnceLock<Option<Prefilter>>,
    for_lines: OnceLock<Dfa>,
    for_starts: OnceLock<Dfa>,
    for_ends: OnceLock<Dfa>,
    /// Only an expression with a long counted repeat has these.
    counted: Option<Glushkov>,
    counted_backward: OnceLock<Option<Glushkov>>,
}

impl Automata {
    /// The query's boundary must be part of `expression`. A back-reference matches anything.
    pub fn new(expression: Expression, query: Query, level: SimdLevel) -> Self {
        let asks_for_letters = expression.has(&|part| match part {
            Expression::Set(set) => set.has_class(),
            Expression::Assertion(Assertion::LineStart | Assertion::LineEnd) => false,
            other => matches!(other, Expression::Assertion(_)),
        });
        let (prefilter, for_lines, for_starts, for_ends) = Default::default();
        let growth = translate::size(&expression, true) / translate::size(&expression, false);
        let counted =
            (growth > 1).then(|| Glushkov::new(&expression.trimmed(), &query, Direction::Forward));
        Self {
            counted: counted.flatten(),
            counted_backward: OnceLock::new(),
            expression,
            query,
            level,
            asks_for_letters,
            prefilter,
            for_lines,
            for_starts,
            for_ends,
        }
    }

    /// For the ends of matches, wherever they begin. Any one will do to select a line.
    fn for_lines(&self) -> &Dfa {
        self.for_lines.get_or_init(|| {
            let parts = vec![Expression::anything(), self.expression.trimmed()];
            Dfa::new(&Expression::Sequence(parts), &self.query, Direction::Forward)
        })
    }

    /// For the starts of all matches, reading from the line's end.
    fn for_starts(&self) -> &Dfa {
        self.for_starts.get_or_init(|| {
            let parts = vec![self.expression.clone(), Expression::anything()];
            Dfa::new(&Expression::Sequence(parts), &self.query, Direction::Backward)
        })
    }

    /// For the ends of the matches at one start.
    fn for_ends(&self) -> &Dfa {
        self.for_ends.get_or_init(|| Dfa::new(&self.expression, &self.query, Direction::Forward))
    }
}

impl Matcher for Automata {
    fn finder(&self) -> Box<dyn Finder + '_> {
        let (table, for_starts, for_ends, starts, has_met_stray_byte) = Default::default();
        Box::new(AutomataFinder {
            matcher: self,
            seen: 0,
            calm_len: 0,
            table,
            for_starts,
            for_ends,
            starts,
            has_met_stray_byte,
        })
    }
}

struct AutomataFinder<'m> {
    matcher: &'m Automata,
    /// The length of all texts so far.
    seen: usize,
    /// How much the table is given next, while a counted repeat may yet be too much for it.
    calm_len: usize,
    table: Option<Transitions<'m>>,
    for_starts: Option<Walker<'m>>,
    for_ends: Option<Walker<'m>>,
    starts: BitVec,
    has_met_stray_byte: bool,
}

impl<'m> AutomataFinder<'m> {
    /// The prefilter, if there is one and it is worth having by the end of `text`.
    fn prefilter_for(&mut self, text: &[u8]) -> Option<&'m Prefilter> {
        let Automata { expression, query, level, prefilter, .. } = self.matcher;
        self.seen = self.seen.saturating_add(text.len());
        let build = || Prefilter::new(expression, query, *level);
        if self.seen < UNFILTERED_LEN { prefilter.get()? } else { prefilter.get_or_init(build) }
            .as_ref()
    }

    /// Has the table read `text[lines]`.
    #[inline]
    fn read(&mut self, text: &[u8], lines: Span, visit: Visit) -> ControlFlow<()> {
        let matcher = self.matcher;
        let Query { charset, ending, .. } = matcher.query;
        if matcher.asks_for_letters && !self.has_met_stray_byte {
            self.has_met_stray_byte = charset.has_stray_byte(&text[lines.clone()]);
        }
        let new = || Transitions::new(matcher.for_lines().walker(), charset, ending);
        let mut start = lines.start;
        // The table is given a little at a time, for as long as it is still growing.
        while let Some(counted) = matcher.counted.as_ref().filter(|_| start < lines.end) {
            let (is_counting, rows) =
                (self.is_counting(), self.table.as_ref().map_or(0, Transitions::rows_made));
            let len = if is_counting { 0 } else { self.calm_len };
            let end = ending.line_end(&text[..lines.end], lines.end.min(start + len));
            let accepts = || counted.accepts(ending.content(&text[start..end]));
            if is_counting && counted.is_exact {
                if accepts() {
                    visit(start..end)?;
                }
            } else if !is_counting || accepts() {
                let table = self.table.get_or_insert_with(new);
                table.for_each_line(text, start..end, visit)?;
                self.calm_len =
                    if table.rows_made() > rows { 0 } else { STRETCH_LEN.min(2 * len + 64) };
            }
            start = end;
        }
        if start == lines.end {
            return ControlFlow::Continue(());
        }
        self.table.get_or_insert_with(new).for_each_line(text, lines, visit)
    }

    /// Whether the position automaton has taken over from the DFA.
    fn is_counting(&self) -> bool {
        let rows = self.table.as_ref().map_or(0, Transitions::rows_made);
        let positions = self.matcher.counted.as_ref().map_or(0, |it| it.position_count);
        rows.max(positions / 4) * positions > MAX_TABLE_WORK
    }

    /// Visits the lines from `done` on for as long as the prefilter pays, and returns where it stopped.
    fn filter_lines(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        mut done: usize,
        visit: Visit,
    ) -> ControlFlow<(), usize> {
        let ending = self.matcher.query.ending;
        let (mut candidates, mut paid_to) = (prefilter.candidates(text), done);
        // A shape may start with the terminator of the line before.
        while done < text.len()
            && let Some(start) = candidates.next_from(done.saturating_sub(1))
        {
            let position = done.max(start + usize::from(text[start] == ending.terminator()));
            let line_start = || done + ending.line_start(&text[done..], position - done);
            // What the prefilter has saved long ago must not excuse it for long.
            paid_to = paid_to.max(position.saturating_sub(MAX_DEBT)) + CANDIDATE_COST;
            if paid_to > position + MAX_DEBT {
                return ControlFlow::Continue(line_start());
            }
            if prefilter.longest_prefix_of(&text[start..]).is_none() {
                continue;
            }
            let end = ending.line_end(text, position);
            if prefilter.selects {
                paid_to -= CANDIDATE_COST;
                visit(position..end)?;
            } else {
                let line = line_start()..end;
                paid_to += LINE_COST + line.len() * BYTE_COST;
                self.read(text, line, visit)?;
            }
            done = end;
        }
        ControlFlow::Continue(text.len())
    }

    fn visit_lines(&mut self, text: &[u8], visit: Visit) -> ControlFlow<()> {
        let (prefilter, ending) = (self.prefilter_for(text), self.matcher.query.ending);
        let filtered = match prefilter {
            Some(prefilter) if prefilter.needs_terminators => {
                ending.line_end(text, 0)..ending.line_start(text, text.len())
            }
            _ => 0..text.len(),
        };
        let mut done = filtered.start;
        if done > 0 {
            self.read(text, 0..done, visit)?;
        }
        while done < text.len() {
            if let Some(prefilter) = prefilter.filter(|_| done < filtered.end) {
                done = self.filter_lines(prefilter, &text[..filtered.end], done, visit)?;
            }
            let end = ending.line_end(text, text.len().min(done + STRETCH_LEN));
            if done < end {
                self.read(text, done..end, visit)?;
            }
            done = end;
        }
        ControlFlow::Continue(())
    }

    fn place_matches(&mut self, line: &[u8], visit: &mut dyn FnMut(Span)) {
        let (matcher, Query { charset, .. }) = (self.matcher, self.matcher.query);
        let new = || Glushkov::new(&matcher.expression, &matcher.query, Direction::Backward);
        let counted = matcher
            .counted
            .as_ref()
            .and_then(|_| matcher.counted_backward.get_or_init(new).as_ref());
        if let Some(counted) = counted {
            mark_possible_starts(counted, charset, line, &mut self.starts);
        } else {
            let backward = self.for_starts.get_or_insert_with(|| matcher.for_starts().walker());
            mark_starts(backward, charset, line, &mut self.starts);
        }
        let forward = self.for_ends.get_or_insert_with(|| matcher.for_ends().walker());
        let mut from = 0;
        while let Some(skipped) = self.starts.get(from..).and_then(|rest| rest.first_one()) {
            let start = from + skipped;
            let (end, _) = longest_end(forward, charset, line, start, false);
            end.inspect(|&end| visit(start..end));
            from = end.unwrap_or(start).max(start + 1);
        }
    }
}

impl Finder for AutomataFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let _ = self.visit_lines(text, visit);
        Ok(())
    }

    fn for_each_span(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        let line = self.matcher.query.ending.content(line);
        let Some(prefilter) = self.prefilter_for(line).filter(|prefilter| prefilter.places) else {
            self.place_matches(line, visit);
            return Ok(());
        };
        let (mut candidates, mut from) = (prefilter.candidates(line), 0);
        while let Some(start) = candidates.next_from(from) {
            if let Some(len) = prefilter.longest_prefix_of(&line[start..]) {
                from = start + len;
                visit(start..from);
            }
        }
        Ok(())
    }

    fn has_met_stray_byte(&mut self) -> bool {
        std::mem::take(&mut self.has_met_stray_byte)
    }
}

/// Sets the bit of each position in `line` at which a match starts.
pub fn mark_starts(backward: &mut Walker, charset: Charset, line: &[u8], starts: &mut BitVec) {
    starts.clear();
    starts.resize(line.len() + 1, false);
    let (mut state, mut position) = (backward.start(None), line.len());
    while let Some((symbol, len)) = charset.last(&line[..position]) {
        if backward.step(&mut state, symbol) {
            starts.set(position, true);
        }
        position -= len;
    }
    starts.set(0, backward.matches_at_edge(state));
}

/// Likewise by the position automaton, which may mark more.
fn mark_possible_starts(backward: &Glushkov, charset: Charset, line: &[u8], starts: &mut BitVec) {
    starts.clear();
    starts.resize(line.len(), false);
    let (mut run, mut position) = (Run::new(backward), line.len());
    while let Some((symbol, len)) = charset.last(&line[..position]) {
        position -= len;
        if run.step(symbol, position == 0) {
            starts.set(position, true);
        }
    }
}

/// The end of the longest match at `start`, if there is one, and how far it took reading to know.
#[inline]
pub fn longest_end(
    forward: &mut Walker,
    charset: Charset,
    text: &[u8],
    start: usize,
    has_line_ends: bool,
) -> (Option<usize>, usize) {
    let is_inside = text[..start].last().is_some_and(|&byte| byte != b'\n' || !has_line_ends);
    let mut state = forward.start(is_inside.then(|| charset.ends_in_word(&text[..start])));
    let (mut position, mut end) = (start, None);
    while let Some((symbol, len)) = charset.first(&text[position..]) {
        if forward.step(&mut state, symbol) {
            end = Some(position);
        }
        if state.is_dead() {
            return (end, position);
        }
        position += len;
    }
    (if forward.matches_at_edge(state) { Some(position) } else { end }, position)
}
