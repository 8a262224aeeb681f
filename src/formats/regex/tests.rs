//! Holds the syntaxes to what grep does, and the matchers behind them to the textbook form.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::error::{Error, ErrorKind};
use super::fuzz::{check_outline, check_posix, fuzz, query, reading};
use super::perl;
use super::posix::{self, Dialect, Dialect::*};
use crate::algorithms::search::Query;
use crate::algorithms::search::regex::{Expression, textbook};
use crate::algorithms::simd::SimdLevel;
use crate::testing::{Guarded, seeded};

/// UTF-8 with CRLF, case respected, and no boundary.
const PLAIN: u8 = 0b0100_0101;

fn parse(pattern: &str, dialect: Dialect, query: &Query) -> Result<Expression, Error> {
    posix::parse(pattern.as_bytes(), dialect, reading(query), &mut Vec::new())
}

#[test]
fn patterns_mean_what_they_do_in_grep() {
    for (dialect, pattern, line, expected) in [
        (Basic, "a+?{1}|(b)", "a+?{1}|(b)", "a+?{1}|(b)"),
        (Basic, r"a\+b\?c\{2\}\|x", "aacc", "aacc"),
        (Basic, r"*a\(*b\|c\)", "*a*b", "*a*b"),
        (Basic, "^*", "**", "*"),
        (Basic, r"\{1\}a", "{1}a", "{1}a"),
        (Basic, "a^b$c", "a^b$c", "a^b$c"),
        (Basic, r"x\|\(^a$\)", "a", "a"),
        (Basic, r"\(a\|b\)\1", "abba", "bb"),
        (Basic, r"\`a.\'", "aé", "aé"),
        (Extended, "a{,2}b{2,}c{,}", "aaabbbcc", "aabbbcc"),
        (Extended, "a{1|b{x}", "b{x}", "b{x}"),
        (Extended, "*a|+b", "*a", "a"),
        (Extended, "a)", "a)", "a)"),
        (Extended, "a{2}{2}", "aaaaa", "aaaa"),
        (Extended, "(|a)()b", "ab", "ab"),
        (Extended, r"[]\a-]+", r"b]\a-", r"]\a-"),
        (Extended, "[^]-a]+", "]^_b", "b"),
        (Extended, "[--/]+", ",-./", "-./"),
        (Extended, "[[.-.]-/[=é=]]+", "e.é", ".é"),
        (Extended, "[[:upper:]][[:lower:]]+", "жÉlan", "Élan"),
        (Extended, "[[:punct:]]+", "a«²!b", "«²!"),
        (Extended, r"\s+", "\u{A0}\u{2003} ", "\u{2003} "),
        (Extended, r"\<\w+\>", "«中_٣»", "中_٣"),
    ] {
        let query = query(PLAIN);
        let expression = parse(pattern, dialect, &query).unwrap();
        let matches = textbook::longest_matches(&[expression], line.as_bytes(), &query);
        assert_eq!(matches.first().map(|span| &line[span.clone()]), Some(expected), "{pattern}");
    }
}

#[test]
fn a_fault_has_its_position() {
    let (nested, stacked) = ("(".repeat(100_000), format!("a{}", "*".repeat(100_000)));
    for (dialect, pattern, offset, kind) in [
        (Basic, r"a\(b", 1, ErrorKind::OpenGroup),
        (Basic, r"a\)", 1, ErrorKind::UnopenedGroup),
        (Basic, r"a\{1", 1, ErrorKind::OpenInterval),
        (Basic, r"a\{1,x\}", 1, ErrorKind::Interval),
        (Basic, "ab\\", 2, ErrorKind::TrailingBackslash),
        (Extended, "a{2,1}", 1, ErrorKind::Interval),
        (Extended, "a{}", 1, ErrorKind::Interval),
        (Extended, "a{1,2,3}", 1, ErrorKind::Interval),
        (Extended, "a{99999999999}", 1, ErrorKind::Count),
        (Extended, "a[]", 1, ErrorKind::OpenBracket),
        (Extended, "[[:alpha:]", 0, ErrorKind::OpenBracket),
        (Extended, "[az-a]", 2, ErrorKind::Range),
        (Extended, "[a-c-e]", 4, ErrorKind::Range),
        (Extended, "[[:alpha:]-z]", 10, ErrorKind::Range),
        (Extended, "[[:word:]]", 1, ErrorKind::ClassName),
        (Extended, "[:space:]", 0, ErrorKind::BareClass),
        (Extended, "[[.ab.]]", 1, ErrorKind::Collation),
        (Extended, r"(a\1)", 2, ErrorKind::BackReference),
        (Extended, r"(a)|\1", 4, ErrorKind::BackReference),
        (Extended, &nested, 251, ErrorKind::Depth),
        (Extended, &stacked, 252, ErrorKind::Depth),
    ] {
        assert_eq!(parse(pattern, dialect, &query(PLAIN)), Err(kind.at(offset)), "{pattern:.20}");
    }
}

#[test]
fn an_outline_keeps_what_a_match_must_hold() {
    let query = query(PLAIN);
    let outline = [perl::outline(br"(?<=struct )\w+?_ops\b(?:\d{2}|\x41)", reading(&query))];
    let passes =
        |line: &str| !textbook::longest_matches(&outline, line.as_bytes(), &query).is_empty();
    assert_eq!(["a_opsA", "a_ops12", "_opsA", "a_ops1"].map(passes), [true, true, false, false]);
}

const ASSERTIONS: &[&str] = &["^", "$", r"\<", r"\>", r"\b", r"\B"];
const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "ab",
    "B",
    "s",
    "_",
    " ",
    "-",
    "é",
    "Ж",
    "中",
    ".",
    "[ab]",
    "[^a]",
    "[^é]",
    "[_-b]",
    "[é-ж]",
    "[[:upper:]]",
    "[^[:alpha:] ]",
    "[[:space:]]",
    "[[:punct:]]",
    r"\w",
    r"\W",
    r"\S",
];
const PERL_ATOMS: &[&str] = &[
    "a",
    "b",
    "k",
    "S",
    "é",
    " ",
    ".",
    r"\w",
    r"\W",
    r"\d",
    r"\x61",
    r"\x{e9}",
    r"\pL",
    r"\p{Lu}",
    r"[^\Wa]",
    r"[]a-]",
    r"[\x41-k]",
    "(?i)",
    "(?i:B)",
    "(?=a)",
    "(?<!b)",
    r"\K",
    r"\1",
    r"\Qa|\E",
    "a{,2}",
    "b*+",
    "a+?",
    "(*ACCEPT)",
    "(?x) ",
    "(?#a)",
];
const REPETITIONS: &[&str] = &["", "", "", "", "*", "+", "?", "{2}", "{1,3}", "{0}"];

/// Characters of every length and kind, line endings, and pieces of characters.
const PIECES: &[&str] = &[
    "a", "a", "a", "b", "b", "A", "B", "s", "ſ", "\u{212A}", "_", " ", " ", "-", "é", "É", "ж",
    "中", "«", "\u{2003}", "😀", "\r", "\r\n", "\n", "\n", "\n",
];
const STRAYS: &[&[u8]] = &[b"\xFF", b"\xC3", b"\xE4\xB8"];

fn patterns(atoms: &'static [&'static str]) -> impl Strategy<Value = String> {
    let repeated = |atom: BoxedStrategy<String>| {
        (atom, select(REPETITIONS)).prop_map(|(atom, repetition)| atom + repetition)
    };
    let branches = |item: BoxedStrategy<String>| {
        vec(vec(item, 1..4).prop_map(|items| items.concat()), 1..3).prop_map(|all| all.join("|"))
    };
    let leaf = prop_oneof![
        7 => repeated(select(atoms).prop_map(str::to_owned).boxed()),
        1 => select(ASSERTIONS).prop_map(str::to_owned),
    ];
    branches(
        leaf.prop_recursive(2, 8, 3, move |item| {
            repeated(branches(item).prop_map(|body| format!("({body})")).boxed())
        })
        .boxed(),
    )
}

fn texts(pieces: &'static [&'static str], strays: u32) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![20 => select(pieces).prop_map(str::as_bytes), strays => select(STRAYS)];
    vec(piece, 0..150).prop_map(|pieces| pieces.concat())
}

fn check(patterns: &[String], text: &[u8], options: u8) {
    let query = query(options);
    let parsed: Result<Vec<_>, _> = patterns.iter().map(|it| parse(it, Extended, &query)).collect();
    // A range of characters can be backwards as bytes.
    let Ok(expressions) = parsed else { return };
    for (level, text) in
        SimdLevel::supported().into_iter().zip(Guarded::at_both_edges(text).iter().cycle())
    {
        check_posix(&expressions, text, query, level);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn automata_match_by_the_definition(patterns in vec(patterns(ATOMS), 1..3), text in texts(PIECES, 1), options: u8) {
        check(&patterns, &text, options);
    }

    /// With few classes, most of these have factors.
    #[test]
    fn prefilters_lose_no_match(
        pattern in patterns(&["ab", "bB", "s", "é", "[sB]A", "[éж]", "[a-b]_", "-", "[\t-\x0E]-"]),
        text in texts(&["ab", "a", "bB", "s", "S", "ſ", "é", "É", "ж", "A", "_", "-", " ", "\r\n", "\n"], 1),
        options: u8,
    ) {
        check(&[pattern], &text, options);
    }

    #[test]
    fn the_dialects_differ_only_in_backslashes(pattern in patterns(ATOMS).prop_map(|it| it.replace(['^', '$'], "x"))) {
        let escaped = |letter: char| if "(){}|+?".contains(letter) { format!("\\{letter}") } else { letter.into() };
        let basic: String = pattern.chars().map(escaped).collect();
        prop_assert_eq!(parse(&basic, Basic, &query(PLAIN)), parse(&pattern, Extended, &query(PLAIN)));
    }

    #[test]
    fn outlines_lose_no_line(pattern in patterns(PERL_ATOMS), text in texts(PIECES, 1), options: u8) {
        check_outline(pattern.as_bytes(), &text, query(options));
    }

    #[test]
    fn any_bytes_are_read_or_refused(
        options: u8,
        pattern in vec(select(&b"ab\\\\[[]]^$.*+?{}(()),|12:-=<x\xC3\xA9"[..]), 0..12),
        text in texts(PIECES, 1),
    ) {
        fuzz(&[&[options], &pattern[..], b"\n", &text[..text.len().min(40)]].concat());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn back_references_match_by_the_definition(
        parts in vec(patterns(ATOMS).prop_map(|it| it.replace(['(', ')'], " ")), 2),
        repetition in select(REPETITIONS),
        other in select(ATOMS),
        text in texts(PIECES, 1),
        options: u8,
    ) {
        let pattern = format!(r"({})({})\1{repetition}", parts[0], parts[1]);
        check(&[pattern, other.repeat(3)], &text, options);
    }
}
