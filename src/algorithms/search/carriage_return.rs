//! Expressions that name a CR, in text whose lines may end in CRLF.
//!
//! Such a line matches if it does without its CR, as it would for any other expression. It also
//! matches if the expression finds that CR. To tell this from a `.` or a `\s` that merely lets it pass,
//! the line is tried again with other white space in its place.

use std::ops::ControlFlow;

use super::Span;
use super::matcher::{Finder, Group, LimitError, Matcher, Visit};
use super::query::LineEnding;

const FORM_FEED: u8 = 0x0C;

/// One expression, as two matchers.
pub struct CarriageReturn {
    /// For [`LineEnding::Newline`].
    pub without: Box<dyn Matcher>,
    /// For [`LineEnding::LineFeed`].
    pub with: Box<dyn Matcher>,
}

impl Matcher for CarriageReturn {
    fn finder(&self) -> Box<dyn Finder + '_> {
        let (without, with) = (self.without.finder(), self.with.finder());
        Box::new(CarriageReturnFinder { without, with, changed: Vec::new() })
    }
}

struct CarriageReturnFinder<'m> {
    without: Box<dyn Finder + 'm>,
    with: Box<dyn Finder + 'm>,
    changed: Vec<u8>,
}

impl CarriageReturnFinder<'_> {
    /// The groups of the match that needs the CR at the end of `line`, if there is one.
    fn match_of_cr(&mut self, line: &[u8]) -> Result<Option<Vec<Group>>, LimitError> {
        let Some(content) = line.strip_suffix(b"\r\n") else { return Ok(None) };
        self.changed.clear();
        self.changed.extend(content.iter().chain(&[FORM_FEED, b'\n']));
        let mut last_that_holds = |line: &[u8]| {
            let mut found = None;
            self.with.for_each_capture(line, &mut |groups| {
                if groups[0].as_ref().is_some_and(|whole| whole.contains(&content.len())) {
                    found = Some(groups.to_vec());
                }
            })?;
            Ok(found)
        };
        let Some(found) = last_that_holds(line)? else { return Ok(None) };
        Ok(last_that_holds(&self.changed)?.is_none().then_some(found))
    }

    /// The same question for a whole line, which also sees a CR that is only looked at.
    fn needs_cr(&mut self, line: &[u8]) -> Result<bool, LimitError> {
        let Some(content) = line.strip_suffix(b"\r\n") else { return Ok(false) };
        Ok(self.with.is_match(line)? && !self.with.is_match(&[content, &[FORM_FEED]].concat())?)
    }
}

impl Finder for CarriageReturnFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let mut lines = Vec::new();
        let mut note = |tail: Span| {
            lines.push(
                LineEnding::LineFeed.line_start(text, tail.start.min(tail.end - 1))..tail.end,
            );
            ControlFlow::Continue(())
        };
        self.without.for_each_line(text, &mut note)?;
        self.with.for_each_line(text, &mut note)?;
        lines.sort_by_key(|line| line.start);
        for found in lines.chunk_by(|a, b| a == b) {
            let line = &text[found[0].clone()];
            let is_match = found.len() > 1
                || self.without.is_match(line)?
                || self.needs_cr(line)?
                || self.match_of_cr(line)?.is_some();
            if is_match && visit(found[0].clone()).is_break() {
                break;
            }
        }
        Ok(())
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
        if self.needs_cr(line)? {
            return self.with.for_each_capture(line, visit);
        }
        let last = self.match_of_cr(line)?;
        let end =
            last.as_ref().and_then(|groups| groups[0].clone()).map_or(usize::MAX, |it| it.start);
        self.without.for_each_capture(line, &mut |groups| {
            if groups[0].as_ref().is_some_and(|whole| whole.start < end && whole.end <= end) {
                visit(groups);
            }
        })?;
        last.iter().for_each(|groups| visit(groups));
        Ok(())
    }

    fn has_met_stray_byte(&mut self) -> bool {
        self.without.has_met_stray_byte() | self.with.has_met_stray_byte()
    }
}
