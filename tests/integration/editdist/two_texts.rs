//! Metrics, costs, units and scores for two arguments.

use super::*;

#[test]
fn each_metric_has_its_own_edits() {
    let distances = |a, b| {
        ["levenshtein", "indel", "osa", "damerau"]
            .map(|metric| answer(&format!("--metric {metric}"), a, b))
    };
    assert_eq!(distances("kitten", "sitting"), ["3", "5", "3", "3"]);
    assert_eq!(distances("form", "from"), ["2", "2", "1", "1"]);
    assert_eq!(distances("CA", "ABC"), ["3", "3", "3", "2"]);
    assert_eq!(distances("", ""), ["0"; 4]);
    assert_eq!(answer("--metric hamming", "abcd", "bcda"), "4");
}

#[test]
fn costs_are_exact_and_have_a_direction() {
    assert_eq!(answer("--costs 0.1,0.1,1", "abc", ""), "0.3");
    assert_eq!(answer("--costs 1,5,9", "ab", "abc"), "1");
    assert_eq!(answer("--costs 1,5,9", "abc", "ab"), "5");
    assert_eq!(answer("--costs 1,5,9", "a", "b"), "6");
    assert_eq!(answer("--costs 1,1,0.000000001", "aa", "bb"), "0.000000002");
    assert_eq!(answer("--costs 1,1,1,0.25", "form", "from"), "0.25");
    assert_eq!(answer("--costs 4,4,4 --metric osa", "form", "from"), "1");
    assert_eq!(answer("--costs 2,3,1 --metric indel", "a", "b"), "5");
    assert_eq!(answer("--costs 1,1,7 --metric hamming", "ab", "ba"), "14");
    // One deletion, one swap and one insertion between the same two letters.
    assert_eq!(answer("--costs 1,1,2,1 --metric damerau", "axb", "bya"), "3");
}

#[test]
fn units_cut_the_text() {
    let by = |unit, a, b| answer(&format!("--unit {unit}"), a, b);
    assert_eq!(
        ["char", "byte", "word"].map(|unit| by(unit, "мой дом", "мой кот")),
        ["2", "3", "1"]
    );
    assert_eq!(by("grapheme", "👨‍👩‍👧x", "ax"), "1");
    assert_eq!(by("word", " a  b\n", "a\tb"), "0");
    assert_eq!(by("line", "a\nbb\nc\n", "a\nc"), "1");
}

#[test]
fn case_and_accents_can_be_ignored_in_every_unit() {
    for unit in ["char", "grapheme", "word", "line"] {
        assert_eq!(
            answer(&format!("--unit {unit} -i --normalize"), "CAFE\u{301} Σ", "café ς"),
            "0"
        );
        assert_ne!(answer(&format!("--unit {unit} -i"), "CAFE\u{301}", "café"), "0");
        assert_ne!(answer(&format!("--unit {unit} --normalize"), "CAFE\u{301}", "café"), "0");
    }
    assert_eq!(answer("--unit byte -i", "CAFé", "café"), "0");
}

#[test]
fn bytes_are_never_normalized() {
    let done = editdist(&Scratch::new(), "--unit byte --normalize", &["e\u{301}", "é"]);
    done.success().stdout("3\n").stderr(contains("--normalize is ignored"));
}

#[test]
fn max_is_inclusive() {
    assert_eq!(answer("--max 3", "kitten", "sitting"), "3");
    assert_eq!(answer("--costs .5,.5,.5 --max 1.59", "kitten", "sitting"), "1.5");
    for options in [
        "--max 2.9",
        "--max 2 --script",
        "--max 2 --explain",
        "--max 0 --json",
        "--costs .5,.5,.5 --max 1.49",
    ] {
        editdist(&Scratch::new(), options, &["kitten", "sitting"]).code(1).stdout("").stderr("");
    }
}

#[test]
fn scores_have_four_decimals() {
    assert_eq!(answer("--similarity", "kitten", "sitting"), "0.5714");
    assert_eq!(answer("--similarity", "", ""), "1.0000");
    assert_eq!(answer("--similarity --metric indel", "bc", "bca"), "0.8000");
    assert_eq!(answer("--similarity --costs 1,2,9", "ab", "axy"), "0.4286");
    assert_eq!(answer("--rate --unit word", "the cat sat down", "the bat sat"), "0.5000");
    assert_eq!(answer("--rate --costs 0.5,1,1", "a", "abcd"), "1.5000");
    assert_eq!(answer("--rate --json", "ab", "b"), r#"{"distance":1,"rate":0.5000}"#);
}

#[test]
fn what_cannot_work_is_refused_by_name() {
    let scratch = Scratch::new();
    for (options, cause) in [
        ("--metric hamming", "equal lengths"),
        ("--rate", "A, which is empty"),
        ("--costs 0,1,1", "positive"),
        ("--costs -1,1,1", "'-1'"),
        ("--costs 1,1", "I,D,S"),
        ("--costs 1,1,0.0000000001", "limit"),
        ("--costs 1,1,1,1 --metric indel", "no swap"),
        ("--costs 2,2,2,1 --metric damerau", "two swaps"),
        ("--max -1", "--max"),
        ("--top 2", "--nearest"),
        ("--script --align", "--align"),
        ("--similarity --rate", "--rate"),
        ("--explain --json", "--json"),
        ("--unit byte --encoding latin1", "--encoding"),
        ("--uniq", "--max"),
        ("--uniq --max 1 --script", "--script"),
        ("--pairs p", "--pairs"),
        ("third", "two inputs"),
    ] {
        refused(editdist(&scratch, options, &["", "b"]), cause);
    }
    refused(editdist(&scratch, "--explain", &[&"a".repeat(201), "b"]), "limit of 200");
}

#[test]
fn explain_draws_the_path_with_wide_characters_in_line() {
    let expected = "
    ε  c  b  a
 ε  0  1  2  3
日 ↓1  1  2  3
 c  2 ↘1  2  3
 a  3  2  2  2
 b  4  3  2 ⇘2

日cab
--|xx
--cba

delete '日'        at 0  costs 1
swap   'ab' → 'ba' at 2  costs 1
distance: 2";
    let drawing = answer("--explain --metric osa", "日cab", "cba");
    assert!(drawing.ends_with(expected), "{drawing}");
}
