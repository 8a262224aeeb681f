//! `--explain`.

use predicates::str::{contains, ends_with};

use super::{check_refusal, search};

const TEXT: &str = "abacaabadcabacabaabb";

#[test]
fn tables_and_comparisons_are_the_textbooks() {
    for (algorithm, tables, comparisons) in [
        ("kmp", "\nfailure: 0 0 1 0 1 2\nstrong: -1 0 -1 1 -1 0 2\n", 19),
        ("bm", "\nlast: a=4 b=5 c=3\n", 13),
        ("naive", "\npattern: a b a c a b\n", 27),
    ] {
        let run = search(&format!("--explain --algo {algorithm} -m1 abacab"), TEXT).success();
        run.stdout(contains(tables))
            .stdout(ends_with(format!("found at: 10\ncomparisons: {comparisons}\n")));
    }
}

#[test]
fn the_tables_of_kmp_line_up_under_their_positions() {
    let tables = "
j            0 1  2 3  4 5 6
pattern[j]   a b  a c  a b
failure[j]   0 0  1 0  1 2
strong[j]   -1 0 -1 1 -1 0 2
";
    search("--explain abacab", TEXT).success().stdout(contains(tables));
}

#[test]
fn wide_and_invisible_characters_stay_in_their_columns() {
    let picture = r"
      0  1  2  3
text  東 ␣  京 \t
at 0  京
      x            slide 1
at 1     京
         x         slide 1
";
    search("--explain --algo naive 京", "東 京\t\n").success().stdout(contains(picture));
}

#[test]
fn positions_under_offsets_are_bytes() {
    search("--explain -i B", "éb").success().stdout(contains("found at: 1\n"));
    search("--explain --offsets b", "éb").success().stdout(contains("found at: 2\n"));
    search("--explain c", "éb").code(1).stdout(contains("found at: none\n"));
}

#[test]
fn only_a_small_plain_search_is_drawn() {
    check_refusal("--explain -e a -e b", "one pattern");
    check_refusal("--explain -w a", "cannot take -w");
    check_refusal("--explain a - -", "one input");
    check_refusal("--explain a /dev/zero", "limit of 65536 bytes");
    check_refusal(&format!("--explain {}", "a".repeat(257)), "limit of 256 symbols");
}
