//! What every kind of pattern offers: the lines that match, and the matches in a line.

use std::ops::ControlFlow;

use super::Span;
use super::query::LineEnding;
use crate::text::volatile::Volatile;

/// Patterns, prepared once and shared by all threads.
pub trait Matcher: Send + Sync {
    fn finder(&self) -> Box<dyn Finder + '_>;
}

/// One thread's use of a [`Matcher`]. It keeps its buffers and caches from text to text.
pub trait Finder: Send {
    /// Visits each line of `text` that matches, as a span from somewhere in the line to its end. The
    /// line's start is left for the caller to find, since counting does not need it.
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError>;

    /// Visits the matches in `line` that are not empty. They do not overlap: the leftmost comes
    /// first, and of those that start together, the longest.
    fn for_each_match(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError>;

    /// Like [`Finder::for_each_match`], but literal patterns also list the matches that overlap.
    fn for_each_start_in_line(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.for_each_match(line, visit)
    }

    /// Does that for every line that matches. Literal patterns may also span lines.
    fn for_each_start(
        &mut self,
        text: &[u8],
        ending: LineEnding,
        visit: Visit,
    ) -> Result<(), LimitError> {
        let mut lines = Vec::new();
        let outcome = self.for_each_line(text, &mut |tail| {
            lines.push(ending.line_start(text, tail.start)..tail.end);
            ControlFlow::Continue(())
        });
        let mut is_done = false;
        for Span { start, end } in lines {
            self.for_each_start_in_line(&text[start..end], &mut |span| {
                is_done = is_done || visit(start + span.start..start + span.end).is_break();
            })?;
            if is_done {
                return Ok(());
            }
        }
        outcome
    }

    /// Whether a byte that is not UTF-8 was taken for no letter, since the last call. In the text's
    /// real encoding it may be one, and the answer different.
    fn has_met_stray_byte(&mut self) -> bool;
}

/// Takes a span, and says whether more are wanted.
pub type Visit<'a> = &'a mut dyn FnMut(Span) -> ControlFlow<()>;

/// Backtracking reached one of its limits, so it is not known whether the line matches.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct LimitError {
    pub cause: String,
    /// Where that line starts in the text. All lines before it have been judged.
    pub line_start: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum SizeError {
    #[error("the patterns are too large for one automaton")]
    Literals(#[from] aho_corasick::BuildError),
    #[error("regular expression too big: it needs more than the limit of {0} states")]
    Expression(u64),
    #[error("regular expression too big for back-references: {0}")]
    BackReferences(String),
}

impl dyn Finder + '_ {
    /// How many lines of `text` match. It stops at `enough`.
    pub fn count_lines_in_place(
        &mut self,
        text: &Volatile,
        enough: u64,
    ) -> Result<u64, LimitError> {
        let mut count = 0;
        // SAFETY: see the top of this file.
        self.for_each_line(unsafe { text.in_place() }, &mut |_| {
            count += 1;
            if count < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(count)
    }

    /// Like [`Finder::for_each_start`], for literal patterns alone.
    pub fn for_each_start_in_place(
        &mut self,
        text: &Volatile,
        ending: LineEnding,
        visit: Visit,
    ) -> Result<(), LimitError> {
        // SAFETY: see the top of this file.
        self.for_each_start(unsafe { text.in_place() }, ending, visit)
    }
}
