//! Lines that match one matcher, and also match, or fail to match, each of some others.

use std::ops::ControlFlow;

use super::Span;
use super::matcher::{Finder, Group, LimitError, Matcher, Visit};
use super::query::LineEnding;

/// The first matcher runs over the whole text, and the conditions only over the lines that it finds.
pub struct Conjunction {
    first: Box<dyn Matcher>,
    /// Each with whether a line must match it, or must not.
    conditions: Vec<(Box<dyn Matcher>, bool)>,
    /// Whether the matches in a line are those of the first matcher, or of the first condition.
    shows_first: bool,
    ending: LineEnding,
}

impl Conjunction {
    pub fn new(
        first: Box<dyn Matcher>,
        conditions: Vec<(Box<dyn Matcher>, bool)>,
        ending: LineEnding,
    ) -> Self {
        Self { first, conditions, shows_first: true, ending }
    }

    /// The same as `matcher`, which is spared the lines that a faster `screen` does not find.
    pub(super) fn screened(
        screen: Box<dyn Matcher>,
        matcher: Box<dyn Matcher>,
        ending: LineEnding,
    ) -> Self {
        Self { first: screen, conditions: vec![(matcher, true)], shows_first: false, ending }
    }
}

impl Matcher for Conjunction {
    fn finder(&self) -> Box<dyn Finder + '_> {
        let conditions =
            self.conditions.iter().map(|(matcher, is_wanted)| (matcher.finder(), *is_wanted));
        Box::new(ConjunctionFinder {
            first: self.first.finder(),
            conditions: conditions.collect(),
            shows_first: self.shows_first,
            ending: self.ending,
        })
    }
}

struct ConjunctionFinder<'m> {
    first: Box<dyn Finder + 'm>,
    conditions: Vec<(Box<dyn Finder + 'm>, bool)>,
    shows_first: bool,
    ending: LineEnding,
}

impl ConjunctionFinder<'_> {
    fn shown(&mut self) -> &mut dyn Finder {
        if self.shows_first { &mut *self.first } else { &mut *self.conditions[0].0 }
    }
}

impl Finder for ConjunctionFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        let meets_conditions = |line: &[u8]| {
            for (finder, is_wanted) in &mut self.conditions {
                if finder.is_match(line)? != *is_wanted {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        for_each_line_that(meets_conditions, &mut *self.first, text, self.ending, visit)
    }

    fn for_each_span(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.shown().for_each_span(line, visit)
    }

    fn for_each_capture(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(&[Group]),
    ) -> Result<(), LimitError> {
        self.shown().for_each_capture(line, visit)
    }

    fn for_each_start_in_line(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.shown().for_each_start_in_line(line, visit)
    }

    fn has_met_stray_byte(&mut self) -> bool {
        let has_met = self.first.has_met_stray_byte();
        self.conditions.iter_mut().fold(has_met, |any, (next, _)| any | next.has_met_stray_byte())
    }
}

/// Visits the lines that `finder` finds and that pass `test` too.
pub fn for_each_line_that(
    mut test: impl FnMut(&[u8]) -> Result<bool, LimitError>,
    finder: &mut dyn Finder,
    text: &[u8],
    ending: LineEnding,
    visit: Visit,
) -> Result<(), LimitError> {
    let mut outcome = Ok(());
    finder.for_each_line(text, &mut |tail| {
        let line = ending.line_start(text, tail.start)..tail.end;
        match test(&text[line.clone()]) {
            Ok(true) => visit(line),
            Ok(false) => ControlFlow::Continue(()),
            Err(limit_error) => {
                outcome = Err(LimitError { line_start: line.start, ..limit_error });
                ControlFlow::Break(())
            }
        }
    })?;
    outcome
}
