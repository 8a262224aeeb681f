//! Holds every engine, and the matcher above them, to the textbook forms.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::textbook::{self, Alignment, Outcome, Sellers};
use super::*;
use crate::algorithms::simd::SimdLevel;
use crate::testing::{Guarded, seeded};
use crate::text::case;
use crate::text::charset::Charset;
use crate::text::symbol::{self, Symbol};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Kmp, Algorithm::BoyerMoore, Algorithm::Naive];

/// Letters whose cases differ in length, word edges, line endings and a stray byte.
const PIECES: &[&[u8]] = &[
    b"a",
    b"a",
    b"b",
    b"A",
    b"s",
    b"S",
    "ſ".as_bytes(),
    "é".as_bytes(),
    "É".as_bytes(),
    "ⱥ".as_bytes(),
    "Ⱥ".as_bytes(),
    b" ",
    b"-",
    b"\xFF",
    b"\n",
    b"\r\n",
];

fn text_of(pieces: &'static [&'static [u8]], len: Span) -> impl Strategy<Value = Vec<u8>> {
    vec(select(pieces), len).prop_map(|pieces| pieces.concat())
}

fn starts(trace: &[Alignment]) -> Vec<usize> {
    trace.iter().filter(|step| step.outcome == Outcome::Match).map(|step| step.start).collect()
}

fn occurrences(patterns: &[Vec<u8>], text: &[u8]) -> Vec<Span> {
    let of = |pattern: &Vec<u8>| -> Vec<Span> {
        let starts = starts(&textbook::naive(pattern, text));
        starts.into_iter().map(|start| start..start + pattern.len()).collect()
    };
    let mut spans: Vec<Span> = patterns.iter().flat_map(of).collect();
    spans.sort_by_key(|span| (span.start, Reverse(span.end)));
    spans.dedup();
    spans
}

fn every_setup() -> Vec<(Algorithm, SimdLevel)> {
    let auto = SimdLevel::supported().into_iter().map(|level| (Algorithm::Auto, level));
    auto.chain(ALGORITHMS[1..].iter().map(|&algorithm| (algorithm, SimdLevel::Portable))).collect()
}

/// Lists the occurrences with each engine, moving `stride` bytes past each one's start.
fn check_engines(patterns: &[Vec<u8>], text: &[u8], stride: usize) {
    let (mut expected, mut from) = (occurrences(patterns, text), 0);
    expected.retain(|span| {
        let is_listed = span.start >= from;
        from = if is_listed { span.start + stride } else { from };
        is_listed
    });
    for (algorithm, level) in every_setup() {
        let slices = patterns.iter().map(Vec::as_slice).collect();
        let engine = exact::engine(slices, algorithm, level).unwrap();
        let (mut scan, mut found, mut from) = (engine.scan(text), Vec::new(), 0);
        while let Some(span) = scan.next_from(from) {
            from = span.start + stride;
            found.push(span);
        }
        assert!(found == expected, "{algorithm:?} at {level:?}: {patterns:?}");
    }
}

/// Every span of `line` that matches, by the definition: no engine, filter or window.
fn matches_in(line: &[u8], patterns: &[Vec<u8>], query: Query) -> Vec<Span> {
    let fold = |symbol| if query.ignore_case { case::fold(symbol) } else { symbol };
    let content = query.ending.content(line);
    let (mut edges, text): (Vec<usize>, Vec<Symbol>) = symbol::with_offsets(content).unzip();
    edges.push(content.len());
    let mut spans = Vec::new();
    for pattern in patterns {
        let pattern: Vec<Symbol> = symbol::all(pattern).map(fold).collect();
        for first in 0..edges.len() {
            let mut table = Sellers::new(&pattern);
            table.allow_start(first);
            for last in first..edges.len() {
                if table.fit().edits <= query.max_edits
                    && query.allows_start(line, edges[first])
                    && query.allows_end(line, edges[last])
                {
                    spans.push(edges[first]..edges[last]);
                }
                text.get(last).into_iter().for_each(|&symbol| table.advance(&fold(symbol)));
            }
        }
    }
    spans.sort_by_key(|span| (span.start, Reverse(span.end)));
    spans
}

fn check_matcher(patterns: &[Vec<u8>], text: &[u8], query: Query) {
    let lines: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').collect();
    let all: Vec<_> = lines.iter().map(|line| matches_in(line, patterns, query)).collect();
    let ends = lines.iter().scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    let expected: Vec<_> =
        ends.zip(&all).filter(|(_, all)| !all.is_empty()).map(|(end, _)| end).collect();
    for (algorithm, level) in every_setup() {
        let matcher =
            Literals::new(patterns.to_vec(), Query { algorithm, ..query }, level).unwrap();
        let (mut finder, mut ends) = (matcher.finder(), Vec::new());
        finder
            .for_each_line(text, &mut |tail| {
                ends.push(tail.end);
                ControlFlow::Continue(())
            })
            .unwrap();
        assert_eq!(ends, expected, "{algorithm:?} at {level:?}");
        for (line, all) in lines.iter().zip(&all) {
            let mut found = Vec::new();
            finder.for_each_match(line, &mut |span| found.push(span)).unwrap();
            assert!(found.iter().all(|span| all.contains(span)), "{found:?} in {line:?}");
            assert!(found.is_sorted_by(|a, b| a.end <= b.start));
            let exact =
                leftmost_longest(&matches_in(line, patterns, Query { max_edits: 0, ..query }));
            if query.max_edits == 0 {
                assert_eq!(found, exact);
            } else if let [_] = patterns {
                assert!(exact.iter().all(|span| found.contains(span)), "{found:?} in {line:?}");
            }
        }
    }
}

fn leftmost_longest(all: &[Span]) -> Vec<Span> {
    let mut chosen: Vec<Span> = Vec::new();
    for span in all.iter().filter(|span| !span.is_empty()) {
        if chosen.last().is_none_or(|last| last.end <= span.start) {
            chosen.push(span.clone());
        }
    }
    chosen
}

fn queries(max_edits: Span) -> impl Strategy<Value = Query> {
    let boundaries = select(&[Boundary::Anything, Boundary::Word, Boundary::Line][..]);
    (any::<bool>(), boundaries, max_edits).prop_map(|(ignore_case, boundary, max_edits)| Query {
        algorithm: Algorithm::Auto,
        charset: Charset::Utf8,
        ignore_case,
        boundary,
        ending: LineEnding::Newline,
        max_edits,
        spans_lines: false,
    })
}

fn patterns(len: Span, count: Span) -> impl Strategy<Value = Vec<Vec<u8>>> {
    vec(text_of(&PIECES[..PIECES.len() - 2], len), count)
}

const BINARY: &[&[u8]] = &[b"a", b"b"];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_textbook_forms_agree(pattern in text_of(BINARY, 1..7), text in text_of(BINARY, 0..60)) {
        let expected = starts(&textbook::naive(&pattern, &text));
        let kmp = textbook::kmp(&pattern, &text);
        prop_assert_eq!(&starts(&kmp), &expected);
        prop_assert!(kmp.iter().map(Alignment::comparisons).sum::<usize>() <= 2 * text.len());
        prop_assert_eq!(starts(&textbook::boyer_moore(&pattern, &text)), expected);
    }

    #[test]
    fn one_pattern(pattern in text_of(BINARY, 1..12), text in text_of(BINARY, 0..900), stride in 0usize..9) {
        check_engines(&[pattern], &text, stride);
    }

    #[test]
    fn sets_of_patterns(
        patterns in (1usize..12, 2usize..120).prop_flat_map(|(least, most)| vec(text_of(BINARY, least..least + 5), 1..most)),
        text in text_of(BINARY, 0..400),
        stride in 0usize..4,
    ) {
        check_engines(&patterns, &text, stride);
    }

    #[test]
    fn exact_lines(patterns in patterns(0..4, 0..5), text in text_of(PIECES, 0..80), query in queries(0..1)) {
        check_matcher(&patterns, &text, query);
    }

    #[test]
    fn many_exact_lines(patterns in patterns(1..4, 50..70), text in text_of(PIECES, 0..40), query in queries(0..1)) {
        check_matcher(&patterns, &text, query);
    }

    #[test]
    fn approximate_lines(patterns in patterns(0..8, 1..3), text in text_of(PIECES, 0..80), query in queries(1..4)) {
        check_matcher(&patterns, &text, query);
    }

    #[test]
    fn approximate_matches_in_long_lines(
        pattern in text_of(&[b"a", b"b", b"c"], 8..14),
        text in text_of(&[b"a", b"b", b"c", b"a", b"b", b"c", b" ", b"\xC3\xA9"], 100..200),
        query in queries(1..4),
    ) {
        check_matcher(&[pattern], &text, query);
    }

    #[test]
    fn myers_finds_the_distance_of_sellers(pattern in text_of(&PIECES[..9], 1..200), text in text_of(&PIECES[..9], 0..300)) {
        let pattern: Vec<Symbol> = symbol::all(&pattern).collect();
        let (mut table, mut least) = (Sellers::new(&pattern), pattern.len());
        for symbol in symbol::all(&text) {
            table.allow_start(0);
            table.advance(&symbol);
            least = least.min(table.fit().edits);
        }
        let myers = myers::Myers::new(&pattern);
        prop_assert!(myers.first_end(&text, least).is_some());
        prop_assert!(least == 0 || myers.first_end(&text, least - 1).is_none());
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// Long enough to cross the pieces of the folder and the windows of the linear engines.
    #[test]
    fn long_texts(patterns in patterns(2..5, 1..30), text in text_of(PIECES, 12_000..14_000), query in queries(0..1)) {
        check_engines(&patterns, &text, 1);
        check_matcher(&patterns[..1], &text, Query { ignore_case: true, ..query });
    }
}

#[test]
fn the_tables_are_the_textbooks() {
    assert_eq!(textbook::failure_table(b"abacab"), [0, 0, 1, 0, 1, 2]);
    let strong = textbook::strong_table(b"ABACABABA");
    let strong: Vec<_> = strong.iter().map(|entry| entry.map_or(-1, |j| j as isize)).collect();
    assert_eq!(strong, [-1, 0, -1, 1, -1, 0, -1, 3, -1, 3]);
}

#[test]
fn filters_stay_inside_the_text_at_every_length_and_alignment() {
    let pattern = |number: usize, len: usize| format!("{number:x<len$}").into_bytes();
    for (count, len) in
        [(1, 1), (1, 70), (3, 1), (3, 2), (3, 5), (9, 5), (40, 9), (99, 4), (99, 20)]
    {
        let patterns: Vec<_> = (0..count).map(|number| pattern(number, len)).collect();
        let slices: Vec<_> = patterns.iter().map(Vec::as_slice).collect();
        for level in SimdLevel::supported() {
            let strict = filter::Filter::strict(&slices, level);
            let filters = [Some(filter::Filter::quick(&slices, level)), strict];
            for padding in 0..=2 * 64 {
                let text = [&vec![b'x'; padding], slices[count - 1]].concat();
                for text in Guarded::at_both_edges(&text) {
                    for filter in filters.iter().flatten() {
                        let found = filter::Candidates::new(filter, &text).next_from(padding);
                        assert_eq!(found, Some(padding), "{count} of {len} at {level:?}");
                        let mut all = filter::Candidates::new(filter, &text);
                        assert!(std::iter::from_fn(|| all.next_from(0)).any(|at| at == padding));
                    }
                }
            }
        }
    }
}

#[test]
fn a_scan_that_hands_over_to_a_linear_engine_loses_nothing() {
    let run = |len| b"a".repeat(len);
    let text = [run(4000), b"b".to_vec(), run(3000), b"b".to_vec(), run(500)].concat();
    let middle = [run(300), b"b".to_vec(), run(300)].concat();
    for stride in [0, 1] {
        check_engines(&[run(400)], &text, stride);
        check_engines(&[run(400), run(399), run(20), middle.clone()], &text, stride);
    }
}
