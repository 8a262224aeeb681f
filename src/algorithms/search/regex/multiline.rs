//! Matches that may span lines.
//!
//! Two questions are new, and both are answered by one derived expression: what a match has read when
//! it comes to a newline. Which lines can a match start in? Those in which it fits whole, or that end in
//! such a beginning, and the usual matcher finds them at its usual speed. And where can a text be cut,
//! so that threads share it? Wherever no such beginning ends and goes on to a match.

use std::ops::ControlFlow;

use bitvec::vec::BitVec;

use super::automata::{longest_end, mark_starts};
use super::dfa::{Dfa, Walker};
use super::expression::{Assertion, Expression};
use super::translate::Direction;
use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::{Finder, Group, LimitError, Matcher, Visit};
use crate::algorithms::search::query::{LineEnding, Query};
use crate::text::symbol::Symbol;

const LINES: LineEnding = LineEnding::LineFeed;

/// How many parts of one sequence may hold a newline, before its beginnings count as anything.
const MAX_NEWLINES: usize = 100;

/// How many symbols may be read to prove one cut.
const MAX_CUT_WORK: usize = 16 << 10;

/// So many lines in a row are tried for a cut. Later tries lie ever further apart.
const NEAR_TRIES: usize = 24;

/// The beginnings of matches that end just before a newline of theirs. `None` if none has one.
pub fn before_newline(expression: &Expression) -> Option<Expression> {
    match expression {
        Expression::Text(text) => {
            let ends = memchr::memchr_iter(b'\n', text);
            choice(ends.map(|end| Expression::Text(text[..end].to_vec())).collect())
        }
        Expression::Set(set) => set.contains(b'\n'.into()).then_some(Expression::EMPTY),
        Expression::Assertion(_) => None,
        Expression::BackReference(_) => Some(Expression::anything()),
        Expression::Choice(_) | Expression::Group { .. } => {
            choice(expression.children().iter().filter_map(before_newline).collect())
        }
        Expression::Repeat { body, max, .. } => {
            let earlier = (**body).clone().repeated(0, max.map(|max| max.saturating_sub(1)));
            Some(Expression::Sequence(vec![earlier, before_newline(body)?]))
        }
        Expression::Sequence(items) => {
            let own =
                items.iter().enumerate().filter_map(|(at, it)| Some((at, before_newline(it)?)));
            let own: Vec<_> = own.collect();
            if own.len() > MAX_NEWLINES {
                return Some(Expression::anything());
            }
            let after = |(at, own)| Expression::Sequence([&items[..at], &[own]].concat());
            choice(own.into_iter().map(after).collect())
        }
    }
}

fn choice(branches: Vec<Expression>) -> Option<Expression> {
    (!branches.is_empty()).then(|| Expression::choice(branches))
}

/// Matches, within one line, wherever a match of `expression` may start.
pub fn first_line(expression: &Expression) -> Expression {
    let end = || Expression::Assertion(Assertion::LineEnd);
    let going_on = before_newline(expression).map(|start| Expression::Sequence(vec![start, end()]));
    Expression::choice([expression.clone()].into_iter().chain(going_on).collect())
}

/// The matcher for POSIX's expressions without back-references.
pub struct Multiline {
    first_lines: Box<dyn Matcher>,
    for_starts: Dfa,
    for_ends: Dfa,
    query: Query,
}

impl Multiline {
    /// `first_lines` finds the lines that hold [`first_line`].
    pub fn new(expression: &Expression, first_lines: Box<dyn Matcher>, query: Query) -> Self {
        let anywhere = Expression::Sequence(vec![expression.clone(), Expression::anything()]);
        let for_starts = Dfa::new(&anywhere, &query, Direction::Backward);
        Self {
            first_lines,
            for_starts,
            for_ends: Dfa::new(expression, &query, Direction::Forward),
            query,
        }
    }
}

impl Matcher for Multiline {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(MultilineFinder {
            query: self.query,
            first_lines: self.first_lines.finder(),
            backward: self.for_starts.walker(),
            forward: self.for_ends.walker(),
        })
    }
}

struct MultilineFinder<'m> {
    query: Query,
    first_lines: Box<dyn Finder + 'm>,
    backward: Walker<'m>,
    forward: Walker<'m>,
}

impl Finder for MultilineFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        lines_of_matches(self, text, visit)
    }

    /// Tries each position of the likely lines. If that reads too much, one backward pass marks the
    /// true starts instead, so the time stays linear.
    fn for_each_span(
        &mut self,
        text: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        let Self { query: Query { charset, .. }, first_lines, backward, forward } = self;
        let (mut from, mut work, mut starts) = (0, 0, BitVec::new());
        first_lines.for_each_line(text, &mut |tail| {
            let last = LINES.without_terminator(&text[..tail.end]).len();
            from = from.max(LINES.line_start(text, tail.start.min(last)));
            while from <= last {
                if work > 2 * text.len() && starts.is_empty() {
                    mark_starts(backward, *charset, text, &mut starts);
                }
                let start = from;
                from += charset.first(&text[start..]).map_or(1, |(_, len)| len);
                if starts.is_empty() || starts[start] {
                    let (end, reach) = longest_end(forward, *charset, text, start, true);
                    work += reach - start;
                    if let Some(end) = end {
                        from = from.max(end);
                        visit(start..end);
                    }
                }
            }
            ControlFlow::Continue(())
        })
    }

    fn has_met_stray_byte(&mut self) -> bool {
        self.first_lines.has_met_stray_byte()
    }
}

/// [`Finder::for_each_line`] for a finder whose matches may span lines: the line in which each starts.
pub fn lines_of_matches(
    finder: &mut dyn Finder,
    text: &[u8],
    visit: Visit,
) -> Result<(), LimitError> {
    let mut done = 0;
    finder.for_each_span(text, &mut |span| {
        if span.start >= done && done < text.len() {
            done = LINES.line_end(text, span.start);
            done = if visit(span.start..done).is_break() { usize::MAX } else { done };
        }
    })
}

/// Gives a matcher its text with LF for each CRLF, so that a newline matches either ending.
pub struct AnyEnding(pub Box<dyn Matcher>);

impl Matcher for AnyEnding {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(AnyEndingFinder(self.0.finder()))
    }
}

struct AnyEndingFinder<'m>(Box<dyn Finder + 'm>);

impl Finder for AnyEndingFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        lines_of_matches(self, text, visit)
    }

    fn for_each_span(
        &mut self,
        text: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.for_each_capture(text, &mut |groups| {
            groups[0].clone().into_iter().for_each(&mut *visit)
        })
    }

    fn for_each_capture(
        &mut self,
        text: &[u8],
        visit: &mut dyn FnMut(&[Group]),
    ) -> Result<(), LimitError> {
        // Where each LF that has lost its CR now lies.
        let (mut unified, mut shortened, mut done) = (Vec::new(), Vec::new(), 0);
        for cr in memchr::memchr_iter(b'\r', text).filter(|cr| text.get(cr + 1) == Some(&b'\n')) {
            unified.extend_from_slice(&text[std::mem::replace(&mut done, cr + 1)..cr]);
            shortened.push(unified.len());
        }
        if shortened.is_empty() {
            return self.0.for_each_capture(text, visit);
        }
        unified.extend_from_slice(&text[done..]);
        let stored = |position| position + shortened.partition_point(|&lf| lf < position);
        let stored_group =
            |group: &Group| group.as_ref().map(|it| stored(it.start)..stored(it.end));
        self.0.for_each_capture(&unified, &mut |groups| {
            visit(&groups.iter().map(stored_group).collect::<Vec<_>>());
        })
    }

    fn has_met_stray_byte(&mut self) -> bool {
        self.0.has_met_stray_byte()
    }
}

/// Tells at which line starts no match can cross.
pub struct Crossings {
    /// Backwards from a line's start, for the beginnings that end there; and forwards from those.
    beginnings: Dfa,
    matches: Dfa,
    /// Whether a match that ends at a line's start can depend on what follows.
    looks_ahead: bool,
    query: Query,
}

impl Crossings {
    /// `expression` must match wherever the patterns do, and with the same extent.
    pub fn new(expression: &Expression, query: Query) -> Self {
        let beginning = before_newline(expression).unwrap_or(Expression::Set(Default::default()));
        let beginning = Expression::Sequence(vec![beginning, Expression::Text(vec![b'\n'])]);
        Self {
            beginnings: Dfa::new(&beginning, &query, Direction::Backward),
            matches: Dfa::new(expression, &query, Direction::Forward),
            looks_ahead: expression.has(&|part| matches!(part, Expression::Assertion(_))),
            query,
        }
    }

    pub fn cutter(&self) -> Cutter<'_> {
        Cutter {
            crossings: self,
            backward: self.beginnings.walker(),
            forward: self.matches.walker(),
        }
    }
}

/// One thread's use of [`Crossings`]. It finds some cut near an end of a text, if not the nearest.
pub struct Cutter<'a> {
    crossings: &'a Crossings,
    backward: Walker<'a>,
    forward: Walker<'a>,
}

impl Cutter<'_> {
    /// `text` is whole lines, of which nothing is known of what comes before or after.
    pub fn first_cut(&mut self, text: &[u8]) -> Option<usize> {
        let (mut cut, mut tries) = (0, 0);
        while cut < text.len() {
            cut = LINES
                .line_end(text, if tries < NEAR_TRIES { cut } else { text.len().min(2 * cut) });
            if self.is_cut(text, cut, false) == Some(true) {
                return Some(cut);
            }
            tries += 1;
        }
        None
    }

    /// `text` itself starts at a cut.
    pub fn last_cut(&mut self, text: &[u8]) -> Option<usize> {
        let (mut cut, mut tries) = (text.len(), 0);
        while cut > 0 && self.is_cut(text, cut, true) != Some(true) {
            let stride = if tries < NEAR_TRIES { 1 } else { text.len() - cut };
            (cut, tries) = (LINES.line_start(text, cut.saturating_sub(stride)), tries + 1);
        }
        (cut > 0).then_some(cut)
    }

    /// `None` if `text` is too short to tell, or it takes too long.
    fn is_cut(&mut self, text: &[u8], cut: usize, starts_at_cut: bool) -> Option<bool> {
        let (query, mut work) = (self.crossings.query, MAX_CUT_WORK);
        let (mut state, mut start) = (self.backward.start(None), cut);
        text[..cut].ends_with(b"\n").then_some(())?;
        while !state.is_dead() {
            let previous = match &text[..start] {
                [.., b'\r', b'\n'] if query.ending == LineEnding::Newline => {
                    Some((b'\n'.into(), 2))
                }
                before => query.charset.last(before),
            };
            let is_beginning = match previous {
                Some((symbol, _)) => self.backward.step(&mut state, symbol),
                None => starts_at_cut.then(|| self.backward.matches_at_edge(state))?,
            };
            if is_beginning && self.crosses(text, start, cut, &mut work)? {
                return Some(false);
            }
            let Some((_, len)) = previous else { break };
            (start, work) = (start - len, work.checked_sub(1)?);
        }
        Some(true)
    }

    /// Whether a match at `start` depends on what lies beyond `cut`.
    fn crosses(&mut self, text: &[u8], start: usize, cut: usize, work: &mut usize) -> Option<bool> {
        let Crossings { query, looks_ahead, .. } = *self.crossings;
        let is_inside = text[..start].last().is_some_and(|&byte| byte != b'\n');
        let mut state =
            self.forward.start(is_inside.then(|| query.charset.ends_in_word(&text[..start])));
        let mut position = start;
        while !state.is_dead() {
            let (symbol, len): (Symbol, _) = match &text[position..] {
                [b'\r', b'\n', ..] if query.ending == LineEnding::Newline => (b'\n'.into(), 2),
                rest => query.charset.first(rest)?,
            };
            let generation = self.forward.generation();
            let ends_at_edge =
                position == cut && looks_ahead && self.forward.matches_at_edge(state);
            (self.forward.generation() == generation).then_some(())?;
            let has_ended = self.forward.step(&mut state, symbol);
            if ends_at_edge || has_ended && (position > cut || position == cut && looks_ahead) {
                return Some(true);
            }
            (position, *work) = (position + len, work.checked_sub(1)?);
        }
        Some(false)
    }
}
