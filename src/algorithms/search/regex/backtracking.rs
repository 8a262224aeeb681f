//! The matcher for Perl's syntax and for back-references, which PCRE2 runs by backtracking.
//!
//! That can take exponential time, and is slow at best. So it gets only the lines that a regular
//! approximation of the patterns lets through.

use std::cmp::Reverse;

use super::multiline::lines_of_matches;
use super::pcre::{Machine, Program};
use super::subject::Subject;
use crate::algorithms::search::Span;
use crate::algorithms::search::conjunction::for_each_line_that;
use crate::algorithms::search::matcher::{Finder, Group, LimitError, Matcher, Visit};
use crate::algorithms::search::query::Query;

pub struct Backtracking {
    /// Finds every line that a program matches, and perhaps others.
    pub approximation: Box<dyn Matcher>,
    pub programs: Vec<Program>,
    /// For each program, the number there of each group that is wanted.
    pub groups: Vec<Vec<Option<usize>>>,
    pub query: Query,
    /// If not, a byte that is not UTF-8 is a barrier that nothing matches.
    pub strays_are_symbols: bool,
}

impl Matcher for Backtracking {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(BacktrackingFinder {
            matcher: self,
            approximation: self.approximation.finder(),
            machine: Machine::new(
                self.groups.iter().flatten().flatten().copied().max().unwrap_or(0),
            ),
            next: Vec::new(),
            subject: Subject::default(),
            has_met_stray_byte: false,
        })
    }
}

struct BacktrackingFinder<'m> {
    matcher: &'m Backtracking,
    approximation: Box<dyn Finder + 'm>,
    machine: Machine,
    subject: Subject,
    /// For each program, its next match.
    next: Vec<Vec<Group>>,
    has_met_stray_byte: bool,
}

impl BacktrackingFinder<'_> {
    /// The first match of a program in the subject at or after `from`, and then the groups wanted.
    fn find(
        &mut self,
        program: usize,
        from: usize,
        found: &mut Vec<Group>,
    ) -> Result<(), LimitError> {
        let (matcher, text) = (self.matcher, &self.subject.text);
        found.clear();
        // No line starts after the last newline.
        let end = text.len() + usize::from(!(matcher.query.spans_lines && text.ends_with(b"\n")));
        if from < end
            && let Some(span) = self.machine.find(&matcher.programs[program], text, from)?
            && span.start < end
        {
            let group = |number: &Option<usize>| self.machine.groups[(*number)?].clone();
            found.push(Some(span.start.max(from)..span.end.max(from)));
            found.extend(matcher.groups[program].iter().map(group));
        }
        Ok(())
    }
}

impl Finder for BacktrackingFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let Backtracking { ref programs, query, strays_are_symbols, .. } = *self.matcher;
        if query.spans_lines {
            return lines_of_matches(self, text, visit);
        }
        let is_match = |line: &[u8]| {
            let has_stray_byte =
                self.subject.load(query.ending.content(line), query.charset, strays_are_symbols);
            for program in programs {
                if self.machine.is_match(program, &self.subject.text)? {
                    return Ok(true);
                }
            }
            self.has_met_stray_byte |= has_stray_byte;
            Ok(false)
        };
        for_each_line_that(is_match, &mut *self.approximation, text, query.ending, visit)
    }

    fn for_each_span(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.for_each_capture(line, &mut |groups| {
            groups[0].clone().into_iter().for_each(&mut *visit)
        })
    }

    fn for_each_capture(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(&[Group]),
    ) -> Result<(), LimitError> {
        let Backtracking { ref programs, query, strays_are_symbols, .. } = *self.matcher;
        if query.spans_lines && !self.approximation.is_match(line)? {
            return Ok(());
        }
        self.subject.load(query.subject(line), query.charset, strays_are_symbols);
        let mut next = std::mem::take(&mut self.next);
        next.resize(programs.len(), Vec::new());
        next.iter_mut()
            .enumerate()
            .try_for_each(|(program, found)| self.find(program, 0, found))?;
        let whole = |found: &Vec<Group>| found.first().cloned().flatten();
        let order = |found: &&mut Vec<Group>| whole(found).map(|it| (it.start, Reverse(it.end)));
        let mut last_end = None;
        while let Some(found) = next.iter_mut().filter(|it| !it.is_empty()).min_by_key(order) {
            let span = whole(found).unwrap_or_default();
            if last_end.replace(span.end) != Some(span.end) {
                found.iter_mut().flatten().for_each(|it| *it = self.subject.in_line(it.clone()));
                visit(found);
                found[0] = Some(span.clone());
            }
            let step =
                query.charset.first(&self.subject.text[span.end..]).map_or(1, |(_, len)| len);
            let from = if span.is_empty() { span.end + step } else { span.end };
            for (program, found) in next.iter_mut().enumerate() {
                if whole(found).is_some_and(|it| it.start < from) {
                    self.find(program, from, found)?;
                }
            }
        }
        self.next = next;
        Ok(())
    }

    fn has_met_stray_byte(&mut self) -> bool {
        std::mem::take(&mut self.has_met_stray_byte) | self.approximation.has_met_stray_byte()
    }
}
