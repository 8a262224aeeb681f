//! `strtool lcs`, end to end.

use crate::common::{Random, Scratch};
use assert_cmd::assert::Assert;
use predicates::str::{contains, ends_with};

/// Runs `lcs` with `options`, which are split at spaces, and then `operands`.
fn lcs_in(scratch: &Scratch, options: &str, operands: &[&str]) -> Assert {
    let arguments = ["lcs"].into_iter().chain(options.split_whitespace());
    scratch.strtool(arguments.chain(operands.iter().copied())).assert()
}

fn lcs(options: &str, operands: &[&str]) -> Assert {
    lcs_in(&Scratch::new(), options, operands)
}

#[test]
fn of_equal_substrings_the_first_in_a_wins() {
    lcs("", &["ABAB", "BABA"]).success().stdout("ABA\n");
    lcs("--all", &["ABAB", "BABA"]).stdout("ABA\nBAB\n");
    lcs("--all --positions", &["ABAB", "BABA"]).stdout("3\t0\t1\n3\t1\t0\n");
    lcs("--all --length", &["ABAB", "BABA"]).stdout("3\n");
}

#[test]
fn positions_are_the_first_in_each_of_any_number_of_inputs() {
    lcs("--positions", &["xabcabc", "abdabc", "ababcx"]).stdout("3\t1\t3\t2\n");
    lcs("--json", &["xab", "abx", "ab"])
        .stdout("{\"length\":2,\"positions\":[1,0,0],\"text\":\"ab\"}\n");
}

#[test]
fn sharing_nothing_is_a_plain_no() {
    for options in ["", "--all", "--positions", "--json", "--subsequence", "--min-length 1"] {
        lcs(options, &["abc", "xyz"]).code(1).stdout("").stderr("");
        lcs(options, &["", ""]).code(1).stdout("").stderr("");
    }
    lcs("--length", &["abc", "", "abc"]).code(1).stdout("0\n");
}

#[test]
fn no_answer_splits_a_unit() {
    lcs("", &["é", "è"]).code(1);
    lcs("--unit byte", &["é", "è"]).stdout(&b"\xC3\n"[..]);
    lcs("--unit byte --json", &["é", "è"]).stdout(contains(r#""text_base64":"ww==""#));
    lcs("--positions", &["日本語", "é本語"]).stdout("2\t1\t1\n");
    lcs("--unit grapheme", &["ae\u{301}", "ae"]).stdout("a\n");
    lcs("--unit word", &["cats sat  down", "bats sat down"]).stdout("sat  down\n");
    lcs("--unit line --all", &["x\na\tb\nc\n", "a\tb\nc"]).stdout("a\\tb\\nc\n");
}

#[test]
fn the_answer_is_spelled_as_in_a() {
    lcs("-i --normalize", &["un CAFE\u{301}", "café!"]).stdout("CAFÉ\n");
}

#[test]
fn runs_are_maximal_and_sorted() {
    lcs("--min-length 2", &["abab", "babxab"]).stdout("2\t0\t1\n2\t0\t4\n3\t1\t0\n2\t2\t4\n");
    lcs("--min-length 3 --json", &["abab", "bab"])
        .stdout("{\"length\":3,\"positions\":[1,0],\"text\":\"bab\"}\n");
}

#[test]
fn a_subsequence_may_have_gaps() {
    lcs("--subsequence", &["a1b2cd", "abxcd"]).stdout("abcd\n");
    lcs("--subsequence --length", &["a1b2cd", "abxcd"]).stdout("4\n");
    lcs("--subsequence --positions", &["a1b2cd", "abxcd"]).stdout("1\t0\t0\n1\t2\t1\n2\t4\t3\n");
    lcs("--subsequence --unit word --json", &["a x b", "a b"])
        .stdout("{\"length\":2,\"text\":\"a b\"}\n");
}

#[test]
fn files_are_read_as_text() {
    let scratch = Scratch::new();
    let utf16: Vec<u8> =
        "\u{FEFF}thé\r\ncafé\r\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    scratch.write("a", utf16).write("b", "é\ncafés");
    lcs_in(&scratch, "-f a b", &[]).stdout("é\ncafé\n").stderr("");
    lcs_in(&scratch, "-f a absent", &[]).code(2).stderr(contains("strtool: absent: "));
}

#[test]
fn a_planted_stretch_is_found_among_every_byte_value() {
    let (scratch, mut random) = (Scratch::new(), Random::new(1));
    let planted = random.bytes(40);
    for (name, before) in [("a", 50_000), ("b", 7), ("c", 900)] {
        let fence = name.as_bytes();
        scratch.write(
            name,
            [&random.bytes(before), fence, &planted, fence, &random.bytes(30_000)].concat(),
        );
    }
    lcs_in(&scratch, "-f --unit byte --positions a b", &[]).stdout("40\t50001\t8\n");
    lcs_in(&scratch, "-f --unit byte --positions a b c", &[]).stdout("40\t50001\t8\t901\n");
}

#[test]
fn repetitive_input_is_answered() {
    let scratch = Scratch::new();
    scratch.write("a", "ab".repeat(200_000)).write("b", format!("x{}y", "ab".repeat(199_999)));
    lcs_in(&scratch, "-f --positions a b", &[]).stdout("399998\t0\t1\n");
    lcs_in(&scratch, "-f --min-length 399996 a b", &[])
        .stdout("399998\t0\t1\n399996\t0\t3\n399998\t2\t1\n399996\t4\t1\n");
}

#[test]
fn explain_draws_the_method_that_fits() {
    let table = "\n   ε  a  b\nε  ·  ·  ·\nx  ·  ·  ·\na  · ↘1  ·\nb  ·  · ↘2\n\n'ab' at 1 in A and 0 in B\nlength: 2\n";
    lcs("--explain", &["xab", "ab"]).success().stdout(ends_with(table));
    lcs("--explain", &["xab", "ab", "abc"])
        .stdout(contains("▌ ab").count(3))
        .stdout(ends_with("length: 2\n"));
    lcs("--explain --subsequence", &["axb", "ab"])
        .stdout(ends_with("x  0 ↓1  1\nb  0  1 ↘2\n\n'ab'\nlength: 2\n"));
}

#[test]
fn what_cannot_work_is_refused_by_name() {
    for (options, cause) in [
        ("", "two or more"),
        ("--min-length 2 b c", "--min-length"),
        ("--min-length 0 b", "--min-length"),
        ("--subsequence b c", "--subsequence"),
        ("--subsequence --all b", "--all"),
        ("--length --positions b", "--positions"),
    ] {
        lcs(options, &["a"]).code(2).stdout("").stderr(contains(cause));
    }
}

#[test]
fn passages_name_their_lines() {
    let scratch = Scratch::new();
    scratch.write("a", "é\r\nOne two\r\nthree\r\n").write("b", "one two three\n\n\none two\n");
    let script = "strtool lcs -f -i --unit word --min-length 2 --passages a";
    let rows = "a:2\tb:1\t3\tOne two\\nthree\na:2\tb:4\t2\tOne two\n";
    scratch.bash(&format!("{script} b")).success().stdout(rows);
    let json = r#"{"length":2,"positions":[1,3],"files":["a","b"],"lines":[2,4],"text":"One two"}"#;
    scratch.bash(&format!("{script} b --json | tail -n 1")).stdout(format!("{json}\n"));
    scratch.bash("strtool lcs -f --passages a b").code(2).stderr(contains("--min-length"));
}

#[test]
fn no_answer_spans_two_records() {
    let scratch = Scratch::new();
    scratch
        .write("a.fa", ">p first\nAAC\n>q\nGG\nTT\n")
        .write("b.fq", "@r\nAAC\n+\nIII\n@s\nGGTT\n+\nIIII\n");
    scratch.write("text", "AAC\nGGTT");
    for (arguments, printed) in [
        ("--positions a.fa b.fq a.fa", "4\tq:0\ts:0\tq:0\n"),
        ("--positions text a.fa", "4\t4\tq:0\n"),
        ("--min-length 3 a.fa b.fq", "3\tp:0\tr:0\n4\tq:0\ts:0\n"),
        ("--min-length 4 --passages a.fa b.fq", "a.fa:4\tb.fq:6\t4\tGGTT\n"),
        (
            "--json a.fa text",
            "{\"length\":4,\"positions\":[0,4],\"records\":[\"q\",\"\"],\"text\":\"GGTT\"}\n",
        ),
    ] {
        scratch.bash(&format!("strtool lcs -f {arguments}")).success().stderr("").stdout(printed);
    }
    scratch
        .bash("strtool lcs -f --subsequence a.fa text")
        .code(2)
        .stderr(contains("has 2 records"));
}
