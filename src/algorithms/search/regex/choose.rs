//! The choice of matcher for some regular expressions.

use super::automata::Automata;
use super::backtracking::Backtracking;
use super::expression::{Assertion, Expression};
use super::factors::MAX_SHAPES;
use super::pcre::{Preference, Program, SyntaxError};
use super::{as_perl, translate};
use crate::algorithms::search::conjunction::Conjunction;
use crate::algorithms::search::literal::Literals;
use crate::algorithms::search::matcher::{Matcher, SizeError};
use crate::algorithms::search::query::Boundary;
use crate::algorithms::search::query::Query;
use crate::algorithms::simd::SimdLevel;

/// The states that any expression may have. A few bytes can ask for billions, as repetitions nest.
const FREE_STATES: u64 = 1 << 19;

/// A long list may have more: this many times what it has without its repetitions, up to the maximum.
const MAX_GROWTH: u64 = 32;
const MAX_STATES: u64 = 1 << 26;

/// A screen for a shorter keyword lets nearly every line through.
const MIN_KEYWORD_LEN: usize = 2;

/// The matcher for the lines that hold any of `expressions`, with POSIX's leftmost longest matches.
pub fn for_posix(
    expressions: Vec<Expression>,
    query: Query,
    level: SimdLevel,
) -> Result<Box<dyn Matcher>, SizeError> {
    let mut texts = Vec::new();
    if expressions.iter().all(|expression| push_texts(expression, &mut texts)) {
        return Ok(Box::new(Literals::new(texts, query, level)?));
    }
    let whole = Expression::Choice(expressions);
    check_size(&whole)?;
    let compile = |expression: &Expression| {
        let pattern = as_perl::write(&bounded(expression.clone(), query.boundary), &query);
        let program = Program::new(pattern.as_bytes(), query.charset, false, Preference::Longest);
        program.map_err(|error| SizeError::BackReferences(error.cause))
    };
    let backtracked = if whole.has_back_reference() { whole.children() } else { &[] };
    let programs: Vec<Program> = backtracked.iter().map(compile).collect::<Result<_, _>>()?;
    let approximation = regular(bounded(whole, query.boundary), query, level);
    Ok(match programs.is_empty() {
        true => approximation,
        false => {
            Box::new(Backtracking { approximation, programs, query, strays_are_symbols: true })
        }
    })
}

/// A pattern in Perl's syntax, compiled.
pub struct PerlPattern {
    program: Program,
    outline: Expression,
}

impl PerlPattern {
    /// `outline` must match in every line in which `pattern` does.
    pub fn new(pattern: &[u8], outline: Expression, query: &Query) -> Result<Self, SyntaxError> {
        let compile = |pattern: &[u8]| {
            Program::new(pattern, query.charset, query.ignore_case, Preference::First)
        };
        // Alone first, so that an error has its own offset, and a `)` closes no bracket of ours.
        let mut program = compile(pattern)?;
        let (before, after) = match query.boundary {
            Boundary::Anything => return Ok(Self { program, outline }),
            Boundary::Word => (r"(?<!\w)(?:", r"\E)(?!\w)"),
            Boundary::Line => (r"\A(?:", r"\E)\z"),
        };
        let (settings, rest) = pattern.split_at(settings_len(pattern));
        program = compile(&[settings, before.as_bytes(), rest, after.as_bytes()].concat())
            .map_err(|error| SyntaxError { offset: pattern.len(), ..error })?;
        Ok(Self { program, outline })
    }
}

pub fn for_perl(
    patterns: Vec<PerlPattern>,
    query: Query,
    strays_are_symbols: bool,
    level: SimdLevel,
) -> Box<dyn Matcher> {
    let (programs, outlines) = patterns.into_iter().map(|it| (it.program, it.outline)).unzip();
    let outline = Some(Expression::Choice(outlines)).filter(|outline| check_size(outline).is_ok());
    let as_written = Query { ignore_case: false, ..query };
    let approximation = regular(outline.unwrap_or(Expression::EMPTY), as_written, level);
    Box::new(Backtracking { approximation, programs, query, strays_are_symbols })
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
