//! Arbitrary bytes as a regular expression and a text. Nothing here may panic or hang.

use std::ops::ControlFlow;

use super::posix::{self, Dialect};
use super::{Reading, perl};
use crate::algorithms::search::regex::{self, Compiled, Expression, PerlPattern, textbook};
use crate::algorithms::search::{
    Algorithm, Boundary, Finder, LimitError, LineEnding, Matcher, Query, Span,
};
use crate::algorithms::simd::SimdLevel;
use crate::text::charset::Charset;

/// The textbook form takes a high power of these.
const MAX_PATTERN_LEN: usize = 40;
const MAX_LINE_LEN: usize = 24;
const MAX_COUNT: u32 = 6;

/// The first byte of `data` chooses the options, the rest of its line is the pattern, and the other
/// lines are the text.
pub fn fuzz(data: &[u8]) {
    let Some((&options, data)) = data.split_first() else { return };
    let mut parts = data.splitn(2, |&byte| byte == b'\n');
    let (pattern, text) = (parts.next().unwrap_or_default(), parts.next().unwrap_or(b"ab\n"));
    let query = query(options);
    for dialect in [Dialect::Basic, Dialect::Extended] {
        let Ok(expression) = posix::parse(pattern, dialect, reading(&query), &mut Vec::new())
        else {
            continue;
        };
        let is_large = |part: &Expression| matches!(part, Expression::Repeat { min, max, .. } if max.unwrap_or(*min) > MAX_COUNT);
        // A literal stray byte is also found inside a character, and PCRE2 differs in fine points.
        let is_comparable =
            !query.charset.has_stray_byte(pattern) && !expression.has_back_reference();
        let is_small = pattern.len() <= MAX_PATTERN_LEN
            && text.split(|&byte| byte == b'\n').all(|line| line.len() <= MAX_LINE_LEN)
            && !expression.has(&is_large);
        if is_comparable && is_small && !pattern.contains(&b'\r') {
            check_posix(&[expression], text, query, SimdLevel::current());
        } else if let Ok(Compiled { matcher, .. }) =
            regex::for_posix(vec![expression], &[], query, SimdLevel::current())
        {
            let _ = search(&*matcher, text, query.ending);
        }
    }
    check_outline(pattern, text, query);
}

pub fn query(options: u8) -> Query {
    let boundaries = [Boundary::Anything, Boundary::Anything, Boundary::Word, Boundary::Line];
    Query {
        algorithm: Algorithm::Auto,
        charset: if options & 0b11 == 0 { Charset::Bytes } else { Charset::Utf8 },
        ignore_case: options >> 2 & 0b11 == 0,
        boundary: boundaries[usize::from(options >> 4 & 0b11)],
        ending: if options >> 6 == 0 { LineEnding::LineFeed } else { LineEnding::Newline },
        max_edits: 0,
        spans_lines: false,
    }
}

pub fn reading(query: &Query) -> Reading {
    let strays_are_symbols = query.ending == LineEnding::Newline;
    Reading {
        charset: query.charset,
        ignore_case: query.ignore_case,
        strays_are_symbols,
        spans_lines: query.spans_lines,
    }
}

/// Each selected line's end, and the matches in it.
type Results = Vec<(usize, Vec<Span>)>;

/// Holds the matcher for `expressions` to the textbook form.
pub fn check_posix(expressions: &[Expression], text: &[u8], query: Query, level: SimdLevel) {
    let Ok(Compiled { matcher, .. }) = regex::for_posix(expressions.to_vec(), &[], query, level)
    else {
        return;
    };
    let Ok(results) = search(&*matcher, text, query.ending) else { return };
    let (mut expected, mut end) = (Results::new(), 0);
    for line in text.split_inclusive(|&byte| byte == query.ending.terminator()) {
        end += line.len();
        let mut matches = textbook::longest_matches(expressions, line, &query);
        if !matches.is_empty() {
            let mut from = 0;
            matches.retain(|span| {
                let is_shown = span.start >= from && !span.is_empty();
                from = if is_shown { span.end } else { from };
                is_shown
            });
            expected.push((end, matches));
        }
    }
    assert_eq!(results, expected, "{expressions:?} with {query:?} at {level:?}");
}

/// An outline must cost PCRE2 no line.
pub fn check_outline(pattern: &[u8], text: &[u8], query: Query) {
    let results = [perl::outline(pattern, reading(&query)), Expression::EMPTY].map(|outline| {
        let pattern = PerlPattern::new(pattern, outline, &query).ok()?;
        search(
            &*regex::for_perl(
                vec![pattern],
                &[],
                query,
                reading(&query).strays_are_symbols,
                SimdLevel::current(),
            )
            .ok()?
            .matcher,
            text,
            query.ending,
        )
        .ok()
    });
    if let [Some(outlined), Some(expected)] = results {
        assert_eq!(outlined, expected, "{} with {query:?}", pattern.escape_ascii());
    }
}

fn search(matcher: &dyn Matcher, text: &[u8], ending: LineEnding) -> Result<Results, LimitError> {
    let (finder, mut lines): (&mut dyn Finder, _) = (&mut *matcher.finder(), Vec::new());
    finder.for_each_line(text, &mut |tail| {
        lines.push(ending.line_start(text, tail.start)..tail.end);
        ControlFlow::Continue(())
    })?;
    let with_matches = |line: Span| {
        let mut matches = Vec::new();
        finder.for_each_match(&text[line.clone()], &mut |span| matches.push(span))?;
        Ok((line.end, matches))
    };
    lines.into_iter().map(with_matches).collect()
}
