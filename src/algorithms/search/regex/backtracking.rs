//! The matcher for Perl's syntax and for back-references, which PCRE2 runs by backtracking.
//!
//! That can take exponential time, and is slow at best. So it gets only the lines that a regular
//! approximation of the patterns lets through.

use std::cmp::Reverse;

use super::pcre::{Machine, Program};
use super::subject::Subject;
use crate::algorithms::search::Span;
use crate::algorithms::search::conjunction::for_each_line_that;
use crate::algorithms::search::matcher::{Finder, LimitError, Matcher, Visit};
use crate::algorithms::search::query::Query;

pub struct Backtracking {
    /// Finds every line that a program matches, and perhaps others.
    pub approximation: Box<dyn Matcher>,
    pub programs: Vec<Program>,
    pub query: Query,
    /// If not, a byte that is not UTF-8 is a barrier that nothing matches.
    pub strays_are_symbols: bool,
}

impl Matcher for Backtracking {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(BacktrackingFinder {
            matcher: self,
            approximation: self.approximation.finder(),
            machine: Machine::new(),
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
    has_met_stray_byte: bool,
}

impl BacktrackingFinder<'_> {
    /// The first match of `program` in the subject, at or after `from`, that is not empty.
    fn find(&mut self, program: &Program, mut from: usize) -> Result<Option<Span>, LimitError> {
        let text = &self.subject.text;
        while let Some(span) = self.machine.find(program, text, from)? {
            if span.end > span.start.max(from) {
                return Ok(Some(span.start.max(from)..span.end));
            }
            from = from.max(span.end);
            let Some((_, len)) = self.matcher.query.charset.first(&text[from..]) else { break };
            from += len;
        }
        Ok(None)
    }
}

impl Finder for BacktrackingFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let Backtracking { ref programs, query, strays_are_symbols, .. } = *self.matcher;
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

    fn for_each_match(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        let Backtracking { ref programs, query, strays_are_symbols, .. } = *self.matcher;
        self.subject.load(query.ending.content(line), query.charset, strays_are_symbols);
        let firsts = programs.iter().map(|program| self.find(program, 0));
        let mut next: Vec<Option<Span>> = firsts.collect::<Result<_, _>>()?;
        let order = |span: &&Span| (span.start, Reverse(span.end));
        while let Some(span) = next.iter().flatten().min_by_key(order).cloned() {
            visit(self.subject.in_line(span.clone()));
            for (next, program) in next.iter_mut().zip(programs) {
                if next.as_ref().is_some_and(|next| next.start < span.end) {
                    *next = self.find(program, span.end)?;
                }
            }
        }
        Ok(())
    }

    fn has_met_stray_byte(&mut self) -> bool {
        std::mem::take(&mut self.has_met_stray_byte) | self.approximation.has_met_stray_byte()
    }
}
