//! The choice of matcher for some regular expressions.

use super::automata::Automata;
use super::backtracking::Backtracking;
use super::expression::{Assertion, Expression};
use super::factors::MAX_SHAPES;
use super::groups::WithGroups;
use super::multiline::{self, AnyEnding, Crossings, Multiline};
use super::pcre::{Preference, Program, SyntaxError};
use super::{as_perl, translate};
use crate::algorithms::search::conjunction::Conjunction;
use crate::algorithms::search::literal::Literals;
use crate::algorithms::search::matcher::{GroupName, Matcher, SizeError};
use crate::algorithms::search::query::Query;
use crate::algorithms::search::query::{Boundary, LineEnding};
use crate::algorithms::simd::SimdLevel;

/// The states that any expression may have. A few bytes can ask for billions, as repetitions nest.
const FREE_STATES: u64 = 1 << 19;

/// A long list may have more: this many times what it has without its repetitions, up to the maximum.
const MAX_GROWTH: u64 = 32;
const MAX_STATES: u64 = 1 << 26;

/// A screen for a shorter keyword lets nearly every line through.
const MIN_KEYWORD_LEN: usize = 2;

/// A matcher, and where a text can be cut if its matches may span lines.
pub struct Compiled {
    pub matcher: Box<dyn Matcher>,
    pub crossings: Option<Crossings>,
}

/// The matcher for any of `expressions`, with POSIX's leftmost longest matches and these `groups`.
pub fn for_posix(
    expressions: Vec<Expression>,
    groups: &[GroupName],
    mut query: Query,
    level: SimdLevel,
) -> Result<Compiled, SizeError> {
    query.spans_lines &= expressions.iter().any(Expression::may_hold_newline);
    let mut texts = Vec::new();
    let is_literal = !query.spans_lines && expressions.iter().all(|it| push_texts(it, &mut texts));
    if is_literal && groups.is_empty() {
        return Ok(Compiled {
            matcher: Box::new(Literals::new(texts, query, level)?),
            crossings: None,
        });
    }
    let whole = Expression::Choice(expressions);
    check_size(&whole)?;
    let each = || whole.children().iter().map(|it| bounded(it.clone(), query.boundary));
    let all = bounded(whole.clone(), query.boundary);
    let crossings = crossings(&all, query)?;
    if whole.has_back_reference() {
        let compile = |expression: Expression| {
            let pattern = as_perl::write(&expression, &query);
            Program::new(
                pattern.as_bytes(),
                &Query { ignore_case: false, ..query },
                Preference::Longest,
            )
            .map_err(|error| SizeError::BackReferences(error.cause))
        };
        let programs = each().map(compile).collect::<Result<_, _>>()?;
        let approximation = first_lines(all, query, level);
        return Ok(finish(
            backtracking(approximation, programs, groups, query, true),
            crossings,
            query,
        ));
    }
    let mut matcher: Box<dyn Matcher> = match query.spans_lines {
        _ if is_literal => Box::new(Literals::new(texts, query, level)?),
        true => Box::new(Multiline::new(&all, first_lines(all.clone(), query, level), query)),
        false => regular(all, query, level),
    };
    if !groups.is_empty() {
        let number =
            |name: &GroupName| if let GroupName::Number(it) = name { *it } else { usize::MAX };
        let numbers = groups.iter().map(number).collect();
        matcher = Box::new(WithGroups::new(matcher, &each().collect::<Vec<_>>(), numbers, query)?);
    }
    Ok(finish(matcher, crossings, query))
}

/// A pattern in Perl's syntax, compiled.
pub struct PerlPattern {
    program: Program,
    outline: Expression,
}

impl PerlPattern {
    /// `outline` must match in every line in which `pattern` does.
    pub fn new(pattern: &[u8], outline: Expression, query: &Query) -> Result<Self, SyntaxError> {
        // Alone first, so that an error has its own offset, and a `)` closes no bracket of ours.
        let program = Program::new(pattern, query, Preference::First)?;
        let (before, after) = match query.boundary {
            Boundary::Anything => return Ok(Self { program, outline }),
            Boundary::Word => (r"(?<!\w)(?:", r")(?!\w)"),
            Boundary::Line if query.spans_lines => ("^(?:", ")$"),
            Boundary::Line => (r"\A(?:", r")\z"),
        };
        let (settings, rest) = pattern.split_at(settings_len(pattern));
        let compile = |closing: &[u8]| {
            let whole = [settings, before.as_bytes(), rest, closing, after.as_bytes()].concat();
            Program::new(&whole, query, Preference::First)
        };
        // The pattern may end inside `\Q`, or inside a comment of `(?x)`.
        let program = compile(br"\E").or_else(|_| compile(b"\n"));
        let program = program.map_err(|error| SyntaxError { offset: pattern.len(), ..error })?;
        Ok(Self { program, outline: bounded_if_spanning(outline, query) })
    }

    pub fn has_group(&self, name: &GroupName) -> bool {
        self.program.number_of(name).is_some()
    }
}

/// A boundary is a condition on what follows a match, which a cut must know of.
fn bounded_if_spanning(outline: Expression, query: &Query) -> Expression {
    if query.spans_lines {
        Expression::Sequence(vec![outline, Expression::unknown_condition()])
    } else {
        outline
    }
}

pub fn for_perl(
    patterns: Vec<PerlPattern>,
    groups: &[GroupName],
    mut query: Query,
    strays_are_symbols: bool,
    level: SimdLevel,
) -> Result<Compiled, SizeError> {
    let (programs, outlines) = patterns.into_iter().map(|it| (it.program, it.outline)).unzip();
    let outline = Some(Expression::Choice(outlines)).filter(|outline| check_size(outline).is_ok());
    let outline = outline.unwrap_or_else(Expression::anything);
    query.spans_lines &= outline.may_hold_newline();
    let as_written = Query { ignore_case: false, ..query };
    let crossings = crossings(&outline, as_written)?;
    let approximation = first_lines(outline, as_written, level);
    Ok(finish(
        backtracking(approximation, programs, groups, query, strays_are_symbols),
        crossings,
        query,
    ))
}

fn backtracking(
    approximation: Box<dyn Matcher>,
    programs: Vec<Program>,
    groups: &[GroupName],
    query: Query,
    strays_are_symbols: bool,
) -> Box<dyn Matcher> {
    let numbers = |program: &Program| groups.iter().map(|name| program.number_of(name)).collect();
    let groups = programs.iter().map(numbers).collect();
    Box::new(Backtracking { approximation, programs, groups, query, strays_are_symbols })
}

fn crossings(expression: &Expression, query: Query) -> Result<Option<Crossings>, SizeError> {
    let checked = || check_size(&multiline::first_line(expression));
    query.spans_lines.then(|| checked().map(|()| Crossings::new(expression, query))).transpose()
}

fn finish(matcher: Box<dyn Matcher>, crossings: Option<Crossings>, query: Query) -> Compiled {
    let unifies_endings = query.spans_lines && query.ending == LineEnding::Newline;
    Compiled {
        matcher: if unifies_endings { Box::new(AnyEnding(matcher)) } else { matcher },
        crossings,
    }
}

/// The matcher for the lines in which a match of `expression` may start.
fn first_lines(expression: Expression, query: Query, level: SimdLevel) -> Box<dyn Matcher> {
    if !query.spans_lines {
        return regular(expression, query, level);
    }
    let by_line = Query { spans_lines: false, ending: LineEnding::LineFeed, ..query };
    regular(multiline::first_line(&expression), by_line, level)
}

/// A long list has too many factors for a prefilter, and makes a DFA outgrow its cache. So it is screened
/// by a search for its keywords, which copes with millions.
fn regular(expression: Expression, query: Query, level: SimdLevel) -> Box<dyn Matcher> {
    let is_long_list = |keywords: &Vec<&[u8]>| {
        keywords.len() > MAX_SHAPES
            && keywords.iter().all(|keyword| keyword.len() >= MIN_KEYWORD_LEN)
    };
    let screen = expression.keywords().filter(is_long_list).and_then(|keywords| {
        let keywords = keywords.into_iter().map(Vec::from).collect();
        Literals::new(keywords, Query { boundary: Boundary::Anything, ..query }, level).ok()
    });
    let matcher = Box::new(Automata::new(expression, query, level));
    match screen {
        Some(screen) => Box::new(Conjunction::screened(Box::new(screen), matcher, query.ending)),
        None => matcher,
    }
}

/// The length of the settings such as `(*UCP)` that `pattern` starts with, which have to stay first.
fn settings_len(pattern: &[u8]) -> usize {
    const VERBS: [&[u8]; 7] = [b"ACCEPT", b"COMMIT", b"F", b"FAIL", b"PRUNE", b"SKIP", b"THEN"];
    let is_setting = |piece: &&[u8]| {
        let name = piece.strip_prefix(b"(*").and_then(|rest| rest.strip_suffix(b")"));
        name.is_some_and(|name| !name.contains(&b':') && !VERBS.contains(&name))
    };
    pattern.split_inclusive(|&byte| byte == b')').take_while(is_setting).map(<[u8]>::len).sum()
}

/// Says whether `expression` is only a choice of texts, and if so appends them.
fn push_texts(expression: &Expression, texts: &mut Vec<Vec<u8>>) -> bool {
    match expression {
        Expression::Text(text) => {
            texts.push(text.clone());
            true
        }
        Expression::Choice(_) | Expression::Group { .. } => {
            expression.children().iter().all(|child| push_texts(child, texts))
        }
        _ => false,
    }
}

fn check_size(expression: &Expression) -> Result<(), SizeError> {
    let limit = (translate::size(expression, false) * MAX_GROWTH).clamp(FREE_STATES, MAX_STATES);
    if translate::size(expression, true) > limit {
        Err(SizeError::Expression(limit))
    } else {
        Ok(())
    }
}

fn bounded(expression: Expression, boundary: Boundary) -> Expression {
    let (before, after) = match boundary {
        Boundary::Anything => return expression,
        Boundary::Word => (Assertion::NoWordBefore, Assertion::NoWordAfter),
        Boundary::Line => (Assertion::LineStart, Assertion::LineEnd),
    };
    Expression::Sequence(vec![
        Expression::Assertion(before),
        expression,
        Expression::Assertion(after),
    ])
}
