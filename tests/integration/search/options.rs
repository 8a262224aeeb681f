//! Each of grep's options, and each of grep's ways to spell one.

use predicates::str::{contains, starts_with};

use super::{ALGORITHMS, Scratch, check, check_refusal, search};

#[test]
fn each_algorithm_selects_the_same_lines() {
    for algorithm in ALGORITHMS {
        let with = |arguments: &str| format!("--algo {algorithm} {arguments}");
        check(&[
            (&with("b"), "x\nab", "ab\n"),
            (&with("-v b"), "x\nab\ny", "x\ny\n"),
            (&with("-e a -e c"), "a\nb\nc\n", "a\nc\n"),
            (&with("a\nc"), "a\nb\nc\n", "a\nc\n"),
            (&with("-iw шерлок"), "ШЕРЛОК\nшерлока\n", "ШЕРЛОК\n"),
            (&with("-iob sky"), "ſKY \u{212A} s\u{212A}y Sky\n", "0:ſKY\n15:Sky\n"),
            (&with("-x ab"), "ab\nabc\n", "ab\n"),
            (&with("-wob foo"), "foobar foo_ foo²\n", "12:foo\n"),
            (&with("-o -e ab -e abc -e bcd"), "abcd abc\n", "abc\nabc\n"),
            (&with("-wo -e foo-bar -e foo"), "foo-barx\n", "foo\n"),
        ]);
    }
}

#[test]
fn the_empty_pattern_is_in_every_line() {
    check(&[
        ("-c ", "a\n\nb", "3\n"),
        ("-nx ", "a\n\nb", "2:\n"),
        ("-nw ", "a b\na  b\né\n", "2:a  b\n"),
    ]);
    search("-cv ", "a\n").code(1).stdout("");
    search("-c -f /dev/null", "a\n").code(1).stdout("");
    check(&[("-v -f /dev/null", "a\n", "a\n")]);
}

#[test]
fn lines_carry_names_numbers_and_offsets() {
    check(&[
        ("-Hnb b", "a\nb\n", "(standard input):2:2:b\n"),
        ("-HZ --label in b", "a\nb\n", "in\0b\n"),
        ("-H -h b", "b\n", "b\n"),
        ("-HT --label=in -A1 a", "a\nb\n", "in:\ta\nin-\tb\n"),
        ("-z b", "a\nb\0c\0b", "a\nb\0b\0"),
        ("-cz b", "a\nb\0c\0", "1\n"),
    ]);
}

#[test]
fn counts_and_names_replace_lines() {
    check(&[
        ("-c a", "a\nb\naa\n", "2\n"),
        ("-cv a", "a\nb\naa\n", "1\n"),
        ("-cm1 a", "a\na\n", "1\n"),
        ("-cl a", "a\n", "(standard input)\n"),
        ("-lZ --label=in a", "a\n", "in\0"),
        ("-l -L a", "a\n", ""),
        ("-q a", "a\n", ""),
        ("-m -1 a", "a\na\n", "a\na\n"),
        ("-m 99999999999999999999999 a", "a\n", "a\n"),
    ]);
    search("-L a", "b\n").code(1).stdout("(standard input)\n");
    search("-c a", "b\n").code(1).stdout("0\n");
    search("-m0 a", "a\n").code(1).stdout("");
}

#[test]
fn context_joins_groups_that_touch() {
    let text = "a\nb\nc\nd\na\n";
    check(&[
        ("-n -A1 a", text, "1:a\n2-b\n--\n5:a\n"),
        ("-n -C2 -B1 a", text, "1:a\n2-b\n3-c\n4-d\n5:a\n"),
        ("-A0 --group-separator=~ a", text, "a\n~\na\n"),
        ("-B1 --no-group-separator a", text, "a\nd\na\n"),
        ("-n -m1 -A2 a", "a\na\nb\nc\n", "1:a\n2-a\n3-b\n"),
        ("-nov -A1 a", "b\na\n", "2-a\n"),
    ]);
}

#[test]
fn a_nul_makes_a_file_binary() {
    let text = "ab\0ab\nc\n";
    search("a", text)
        .success()
        .stdout("")
        .stderr("strtool: (standard input): binary file matches\n");
    search("-I a", text).code(1).stdout("").stderr("");
    search("-a --binary-files=without-match -c a", text).code(1).stdout("0\n");
    check(&[("-c a", text, "2\n"), ("-cx ab", text, "2\n"), ("-I -a a", text, "ab\0ab\n")]);
    search("-c a", b"a\xFF\n").success().stdout("1\n").stderr("");
}

#[test]
fn the_spellings_of_grep_work() {
    check(&[
        ("-1 b", "a\nb\nc\nd\n", "a\nb\nc\n"),
        ("-n1y B", "a\nb\n", "1-a\n2:b\n"),
        ("-e -1", "-1\n", "-1\n"),
        ("--regexp -1", "-1\n", "-1\n"),
        ("-- -1", "-1\n", "-1\n"),
        ("-e --color", "--color\n", "--color\n"),
        ("-e -- -n", "--\n", "1:--\n"),
        ("-e=a", "a\n=a\n", "=a\n"),
        ("--color a", "a\n", "a\n"),
        ("--colour=none a", "a\n", "a\n"),
        ("--line-n --ignore --max=1 --fixed a", "A\na\n", "1:A\n"),
        ("-i --no-ignore-case -FU a", "A\na\n", "a\n"),
        ("a -n -n", "a\n", "1:a\n"),
    ]);
    Scratch::new()
        .strtool(["-j", "1", "search", "-1", "a"])
        .write_stdin("a\nb\n")
        .assert()
        .stdout("a\nb\n");
    search("-h", "").success().stdout(starts_with("Find text"));
    search("--help", "").success().stdout(contains("--exclude-dir"));
}

#[test]
fn colour_marks_names_numbers_and_matches() {
    let expected = "\x1B[32m\x1B[K1\x1B[m\x1B[K\x1B[36m\x1B[K:\x1B[m\x1B[Kx\x1B[01;31m\x1B[Ka\x1B[m\x1B[Ky\r\n";
    check(&[
        ("--color=always -n a", "xay\r\n", expected),
        ("--color always -n a", "xay\r\n", expected),
    ]);
}

#[test]
fn mistakes_are_refused() {
    check_refusal("-n", "no pattern given");
    check_refusal("-A x a", "whole number");
    check_refusal("-f missing", "missing: No such file");
    check_refusal("-1% a", "'-%'");
}
