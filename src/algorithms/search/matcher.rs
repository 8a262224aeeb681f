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

    /// Visits the matches in `line`. They do not overlap: the leftmost comes first, and of those that
    /// start together, the longest.
    fn for_each_span(&mut self, line: &[u8], visit: &mut dyn FnMut(Span))
    -> Result<(), LimitError>;

    /// Those that are not empty, which are what `grep -o` prints.
    fn for_each_match(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.for_each_span(line, &mut |span| {
            if !span.is_empty() {
                visit(span);
            }
        })
    }

    /// Those that are replaced, which an empty one is unless it touches the last. Each comes as the
    /// whole match, and then the groups that the matcher was made to find.
    fn for_each_capture(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(&[Group]),
    ) -> Result<(), LimitError> {
        let mut last_end = None;
        self.for_each_span(line, &mut |span| {
            if last_end.replace(span.end) != Some(span.end) {
                visit(&[Some(span)]);
            }
        })
    }

    fn is_match(&mut self, text: &[u8]) -> Result<bool, LimitError> {
        let mut is_found = false;
        self.for_each_line(text, &mut |_| {
            is_found = true;
            ControlFlow::Break(())
        })?;
        Ok(is_found)
    }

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

/// Where a group of a match lies, if it took part.
pub type Group = Option<Span>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GroupName {
    /// From 1, in the order in which the groups of one pattern open.
    Number(usize),
    Name(String),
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
    #[error("regular expression too big for its groups to be found: {0}")]
    Groups(String),
}

/// These search bytes that another process may change meanwhile, and are the one place where those
/// reach the engines.
///
/// Rust's rules do not allow a `&[u8]` that changes, so this rests on practice and not on proof, as
/// every use of a mapped file does. What limits the harm is that the engines check each index that
/// depends on the text, make no `str` of it, and give back only numbers. Those are at worst wrong for a
/// file that was being written to. tests/integration/changing_files.rs holds every engine to that, and
/// `--no-mmap` avoids it.
impl dyn Finder + '_ {
    /// How many lines of `text` match. It stops at `enough`.
    pub fn count_lines_in_place(
        &mut self,
        text: &Volatile,
        enough: u64,
    ) -> Result<u64, LimitError> {
        let mut count = 0;
        // SAFETY: see the comment on this block.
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
        // SAFETY: see the comment on this block.
        self.for_each_start(unsafe { text.in_place() }, ending, visit)
    }
}
