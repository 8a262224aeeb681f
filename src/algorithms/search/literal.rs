//! The matcher for literal patterns: from an engine's occurrences to lines, words and matches.

use std::ops::ControlFlow;

use super::approximate::Approximate;
use super::engine::{Engine, Scan};
use super::filter::{Candidates, FEW_PATTERNS, Filter};
use super::fold::{Folded, Folder};
use super::matcher::{Finder, LimitError, Matcher, SizeError, Visit};
use super::query::{Algorithm, Query};
use super::query::{Boundary, LineEnding, splits_character};
use super::whole_lines::WholeLines;
use super::{Span, case_prefilter, exact};
use crate::algorithms::simd::SimdLevel;
use crate::text::charset::Charset;
use crate::text::symbol::{self, STRAY_BYTES};

/// Once the prefilter has passed more lines than one in this many bytes, it is cheaper to fold them all.
const BYTES_PER_PREFILTERED_LINE: usize = 1024;
const FREE_PREFILTERED_LINES: usize = 32;

pub struct Literals {
    query: Query,
    folder: Option<Folder>,
    prefilter: Option<Filter>,
    method: Method,
}

enum Method {
    Exact(Box<dyn Engine>),
    Approximate(Approximate),
}

impl Literals {
    pub fn new(
        mut patterns: Vec<Vec<u8>>,
        query: Query,
        level: SimdLevel,
    ) -> Result<Self, SizeError> {
        let wants_prefilter =
            query.ignore_case && query.algorithm == Algorithm::Auto && query.max_edits == 0;
        let prefilter = wants_prefilter.then(|| case_prefilter::build(&patterns, level)).flatten();
        let folder = query.ignore_case.then(|| Folder::new(&patterns, query.charset, level));
        if let Some(folder) = &folder {
            let mut folded = Folded::default();
            for pattern in &mut patterns {
                folder.fold(pattern, &mut folded);
                pattern.clone_from(&folded.text);
            }
        }
        let is_set_of_lines = query.boundary == Boundary::Line
            && query.algorithm == Algorithm::Auto
            && patterns.len() > FEW_PATTERNS
            && !patterns.iter().any(|pattern| pattern.contains(&query.ending.terminator()));
        let method = if query.max_edits > 0 {
            Method::Approximate(Approximate::new(&patterns, &query, level)?)
        } else if is_set_of_lines {
            Method::Exact(Box::new(WholeLines::new(patterns, query.ending)))
        } else {
            let patterns = patterns.iter().map(Vec::as_slice).collect();
            Method::Exact(exact::engine(patterns, query.algorithm, level)?)
        };
        Ok(Self { query, folder, prefilter, method })
    }
}

impl Matcher for Literals {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(LiteralFinder {
            matcher: self,
            folded: Folded::default(),
            has_stray_neighbour: false,
        })
    }
}

struct LiteralFinder<'m> {
    matcher: &'m Literals,
    folded: Folded,
    has_stray_neighbour: bool,
}

impl Finder for LiteralFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let ending = self.matcher.query.ending;
        let mut done = 0;
        if let Some(prefilter) = &self.matcher.prefilter {
            let (mut candidates, mut passed) = (Candidates::new(prefilter, text), 0);
            while passed < FREE_PREFILTERED_LINES + done / BYTES_PER_PREFILTERED_LINE {
                let Some(position) = candidates.next_from(done) else { return Ok(()) };
                let start = done + ending.line_start(&text[done..], position - done);
                (done, passed) = (ending.line_end(text, position), passed + 1);
                if self.visit_lines(&text[..done], start, visit).is_break() {
                    return Ok(());
                }
            }
        }
        let _ = self.visit_lines(text, done, visit);
        Ok(())
    }

    fn for_each_span(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        if let Method::Approximate(approximate) = &self.matcher.method {
            let (line, folded) = prepare(self.matcher, line, &mut self.folded);
            let matches = approximate.matches_in_line(line);
            matches.into_iter().for_each(|span| visit(folded.in_original(span)));
            return Ok(());
        }
        let mut matches = self.matches(line);
        let mut from = 0;
        while let Some(span) = matches.next_from(from) {
            from = span.end;
            visit(matches.folded.in_original(span));
        }
        Ok(())
    }

    fn for_each_start_in_line(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.for_each_start(line, self.matcher.query.ending, &mut |span| {
            if !span.is_empty() {
                visit(span);
            }
            ControlFlow::Continue(())
        })
    }

    /// Visits each position at which an exact match starts, with the longest match there.
    fn for_each_start(
        &mut self,
        text: &[u8],
        _: LineEnding,
        visit: Visit,
    ) -> Result<(), LimitError> {
        let mut matches = self.matches(text);
        let mut from = 0;
        while let Some(span) = matches.next_from(from) {
            from = span.start + 1;
            if visit(matches.folded.in_original(span)).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn has_met_stray_byte(&mut self) -> bool {
        std::mem::take(&mut self.has_stray_neighbour)
    }
}

impl LiteralFinder<'_> {
    fn visit_lines(&mut self, text: &[u8], start: usize, visit: Visit) -> ControlFlow<()> {
        let mut matches = self.matches(&text[start..]);
        let mut from = 0;
        while from < matches.text.len()
            && let Some(span) = matches.next_from(from)
        {
            from = matches.query.ending.line_end(matches.text, span.end);
            let tail = matches.folded.in_original(span.start..from);
            visit(start + tail.start..start + tail.end)?;
        }
        ControlFlow::Continue(())
    }

    fn matches<'a>(&'a mut self, text: &'a [u8]) -> Matches<'a> {
        let (text, folded) = prepare(self.matcher, text, &mut self.folded);
        let mut query = self.matcher.query;
        let scan = match &self.matcher.method {
            Method::Exact(engine) => engine.scan(text),
            Method::Approximate(approximate) => {
                // This scan judges the neighbours itself.
                query.boundary = Boundary::Anything;
                approximate.scan(text)
            }
        };
        Matches { text, folded, scan, query, has_stray_neighbour: &mut self.has_stray_neighbour }
    }
}

/// The text to run the engine on, and the way back from it.
fn prepare<'a>(
    matcher: &Literals,
    text: &'a [u8],
    folded: &'a mut Folded,
) -> (&'a [u8], &'a Folded) {
    let Some(folder) = &matcher.folder else {
        return (text, folded);
    };
    folder.fold(text, folded);
    (&folded.text, folded)
}

/// The occurrences in one text that have the right neighbours.
struct Matches<'a> {
    text: &'a [u8],
    folded: &'a Folded,
    scan: Box<dyn Scan + 'a>,
    query: Query,
    has_stray_neighbour: &'a mut bool,
}

impl Matches<'_> {
    #[inline]
    fn next_from(&mut self, mut from: usize) -> Option<Span> {
        let Self { text, query, .. } = *self;
        loop {
            let span = self.scan.next_from(from)?;
            if span.is_empty() && !self.can_be_empty_at(span.start) {
                continue;
            }
            if query.boundary == Boundary::Anything {
                return Some(span);
            }
            if !query.allows_start(text, span.start) {
                from = match query.boundary {
                    Boundary::Line => query.ending.line_end(text, span.start).max(span.start + 1),
                    _ => span.start + 1,
                };
            } else if query.allows_end(text, span.end) {
                if query.boundary == Boundary::Word {
                    self.note_stray_beside(&span);
                }
                return Some(span);
            }
        }
    }

    /// An empty match lies in a line, and between its characters.
    fn can_be_empty_at(&self, position: usize) -> bool {
        let (before, after) = self.text.split_at(position);
        let past_last_line = after.is_empty()
            && before.last().is_none_or(|&last| last == self.query.ending.terminator());
        let splits_crlf = self.query.ending == LineEnding::Newline
            && before.ends_with(b"\r")
            && after.starts_with(b"\n");
        let is_inside =
            self.query.charset == Charset::Utf8 && splits_character(self.text, position);
        !(past_last_line || splits_crlf || is_inside)
    }

    #[inline]
    fn note_stray_beside(&mut self, span: &Span) {
        let neighbours =
            [symbol::last(&self.text[..span.start]), symbol::first(&self.text[span.end..])];
        *self.has_stray_neighbour |=
            neighbours.into_iter().flatten().any(|(neighbour, _)| neighbour >= STRAY_BYTES);
    }
}
