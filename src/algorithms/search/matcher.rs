//! From occurrences to answers: the lines that match, the matches in a line, or every offset.

use std::ops::ControlFlow;

use super::approximate::Approximate;
use super::boundary::splits_character;
use super::engine::{self, Engine, Scan};
use super::filter::{Candidates, FEW_PATTERNS, Filter};
use super::fold::{Folded, Folder};
use super::whole_lines::WholeLines;
use super::{Algorithm, Boundary, LineEnding, Span, TooLarge, sieve};
use crate::algorithms::simd::Level;
use crate::text::symbol::{self, STRAY_BYTES};

/// Once the sieve has passed more lines than one in this many bytes, it is cheaper to fold them all.
const BYTES_PER_SIEVED_LINE: usize = 1024;
const FREE_SIEVED_LINES: usize = 32;

/// What counts as a match, and how to look for it.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub algorithm: Algorithm,
    pub ignore_case: bool,
    pub boundary: Boundary,
    pub ending: LineEnding,
    pub max_edits: usize,
}

/// Patterns and a query, prepared once and shared by all threads.
pub struct Matcher {
    query: Query,
    folder: Option<Folder>,
    sieve: Option<Filter>,
    finder: Finder,
}

enum Finder {
    Exact(Box<dyn Engine>),
    Approximate(Approximate),
}

impl Matcher {
    pub fn new(mut patterns: Vec<Vec<u8>>, query: Query, level: Level) -> Result<Self, TooLarge> {
        let wants_sieve =
            query.ignore_case && query.algorithm == Algorithm::Auto && query.max_edits == 0;
        let sieve = wants_sieve.then(|| sieve::build(&patterns, level)).flatten();
        let folder = query.ignore_case.then(|| Folder::new(&patterns, level));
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
        let finder = if query.max_edits > 0 {
            Finder::Approximate(Approximate::new(&patterns, &query, level)?)
        } else if is_set_of_lines {
            Finder::Exact(Box::new(WholeLines::new(patterns, query.ending)))
        } else {
            let patterns = patterns.iter().map(Vec::as_slice).collect();
            Finder::Exact(engine::build(patterns, query.algorithm, level)?)
        };
        Ok(Self { query, folder, sieve, finder })
    }

    pub fn searcher(&self) -> Searcher<'_> {
        Searcher { matcher: self, folded: Folded::default(), stray_neighbour: None }
    }
}

/// One thread's use of a [`Matcher`]. It keeps its buffer from text to text.
pub struct Searcher<'m> {
    matcher: &'m Matcher,
    folded: Folded,
    stray_neighbour: Option<u8>,
}

impl Searcher<'_> {
    /// Visits each line of `text` that matches, as a span from somewhere in the line to its end. The
    /// line's start is left for the caller to find, since counting does not need it.
    pub fn for_each_line(&mut self, text: &[u8], mut visit: impl FnMut(Span) -> ControlFlow<()>) {
        let ending = self.matcher.query.ending;
        let mut done = 0;
        if let Some(sieve) = &self.matcher.sieve {
            let (mut candidates, mut passed) = (Candidates::new(sieve, text), 0);
            while passed < FREE_SIEVED_LINES + done / BYTES_PER_SIEVED_LINE {
                let Some(position) = candidates.next_from(done) else { return };
                let start = done + ending.line_start(&text[done..], position - done);
                (done, passed) = (ending.line_end(text, position), passed + 1);
                if self.visit_lines(&text[..done], start, &mut visit).is_break() {
                    return;
                }
            }
        }
        let _ = self.visit_lines(text, done, &mut visit);
    }

    fn visit_lines(
        &mut self,
        text: &[u8],
        start: usize,
        visit: &mut impl FnMut(Span) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut matches = self.matches(&text[start..]);
        let mut from = 0;
        while from < matches.text.len()
            && let Some(span) = matches.next_from(from)
        {
            from = matches.ending.line_end(matches.text, span.end);
            let tail = matches.folded.in_original(span.start..from);
            visit(start + tail.start..start + tail.end)?;
        }
        ControlFlow::Continue(())
    }

    /// Visits the matches in `line` that are not empty. They do not overlap: the leftmost comes
    /// first, and of those that start together, the longest.
    pub fn for_each_match(&mut self, line: &[u8], mut visit: impl FnMut(Span)) {
        if let Finder::Approximate(approximate) = &self.matcher.finder {
            let (line, folded) = prepare(self.matcher, line, &mut self.folded);
            return approximate.for_each_in_line(line, |span| {
                if !span.is_empty() {
                    visit(folded.in_original(span));
                }
            });
        }
        let mut matches = self.matches(line);
        let mut from = 0;
        while let Some(span) = matches.next_from(from) {
            from = span.end;
            if !span.is_empty() {
                visit(matches.folded.in_original(span));
            }
        }
    }

    /// Visits each position at which an exact match starts, with the longest match there.
    pub fn for_each_start(&mut self, text: &[u8], mut visit: impl FnMut(Span) -> ControlFlow<()>) {
        let mut matches = self.matches(text);
        let mut from = 0;
        while let Some(span) = matches.next_from(from) {
            from = span.start + 1;
            if visit(matches.folded.in_original(span)).is_break() {
                break;
            }
        }
    }

    /// A byte that is not UTF-8 and was taken for the edge of a word, since the last call. In the
    /// text's real encoding it may be a letter.
    pub fn take_stray_neighbour(&mut self) -> Option<u8> {
        self.stray_neighbour.take()
    }

    fn matches<'a>(&'a mut self, text: &'a [u8]) -> Matches<'a> {
        let (text, folded) = prepare(self.matcher, text, &mut self.folded);
        let Query { boundary, ending, .. } = self.matcher.query;
        let (scan, boundary) = match &self.matcher.finder {
            Finder::Exact(engine) => (engine.scan(text), Some(boundary)),
            Finder::Approximate(approximate) => (approximate.scan(text), None),
        };
        Matches { text, folded, scan, boundary, ending, stray_neighbour: &mut self.stray_neighbour }
    }
}

/// The text to run the engine on, and the way back from it.
fn prepare<'a>(
    matcher: &Matcher,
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
    /// `None` if the scan has judged the neighbours itself.
    boundary: Option<Boundary>,
    ending: LineEnding,
    stray_neighbour: &'a mut Option<u8>,
}

impl Matches<'_> {
    #[inline]
    fn next_from(&mut self, mut from: usize) -> Option<Span> {
        let Self { text, ending, .. } = *self;
        loop {
            let span = self.scan.next_from(from)?;
            if span.is_empty() && !self.can_be_empty_at(span.start) {
                continue;
            }
            match self.boundary {
                None | Some(Boundary::Anything) => return Some(span),
                Some(Boundary::Line) if !Boundary::Line.allows_start(text, span.start, ending) => {
                    from = ending.line_end(text, span.start).max(span.start + 1);
                }
                Some(boundary) if !boundary.allows_start(text, span.start, ending) => {
                    from = span.start + 1;
                }
                Some(boundary) if boundary.allows_end(text, span.end, ending) => {
                    if boundary == Boundary::Word {
                        self.note_stray_beside(&span);
                    }
                    return Some(span);
                }
                Some(_) => {}
            }
        }
    }

    /// An empty match lies in a line, and between its characters.
    fn can_be_empty_at(&self, position: usize) -> bool {
        let (before, after) = self.text.split_at(position);
        let past_last_line =
            after.is_empty() && before.last().is_none_or(|&last| last == self.ending.terminator());
        let splits_crlf = self.ending == LineEnding::Newline
            && before.ends_with(b"\r")
            && after.starts_with(b"\n");
        !(past_last_line || splits_crlf || splits_character(self.text, position))
    }

    #[inline]
    fn note_stray_beside(&mut self, span: &Span) {
        let neighbours =
            [symbol::last(&self.text[..span.start]), symbol::first(&self.text[span.end..])];
        for (neighbour, _) in neighbours.into_iter().flatten() {
            if let Some(byte) = neighbour.checked_sub(STRAY_BYTES) {
                *self.stray_neighbour = Some(byte as u8);
            }
        }
    }
}
