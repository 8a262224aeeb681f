//! ISO 14977's EBNF.

use predicates::str::contains;

use super::{assert_refused, assert_verdicts, cyk, cyk_fixture};
use crate::common::Scratch;

#[test]
fn counts_exceptions_and_special_sequences_are_read() {
    cyk_fixture("date.iso", &["2024-09", "2024-12 due", "2024-00", "224-01", "2024-01 "])
        .stdout("yes\nyes\nno\nno\nno\n");
}

#[test]
fn common_wordings_of_special_sequences_are_understood() {
    let grammar =
        "a = ? [0-9] ?, ? white space characters ?, { ? all visible characters ? - 'x' };";
    assert_verdicts(grammar, &[], &["1\té !"], &["1 x", "1 \t", "a b"]);
}

#[test]
fn a_name_may_hold_spaces_which_do_not_count() {
    cyk("two digits = one digit, onedigit;\none\n digit = '1';", &["--tree", "11"])
        .stdout("(\"two digits\" (\"one digit\" 1) (\"one digit\" 1))\n");
}

#[test]
fn the_other_spellings_of_the_signs_are_read() {
    assert_verdicts("a = (/ 'x' /), (: 'y' ! 'z' :), 'q' / .", &[], &["xyzq", "q", ""], &["xxq"]);
}

#[test]
fn wirths_form_has_no_commas() {
    let grammar = "list = item { \",\" item } .\nitem = a-z a-z .\na-z = \"a\" … \"z\" .";
    assert_verdicts(grammar, &[], &["ab,cd"], &["a", "AB"]);
}

#[test]
fn it_is_found_under_any_name_and_told_from_abnf() {
    for name in ["g", "g.ebnf", "g.bnf", "g.txt"] {
        let scratch = Scratch::new();
        scratch
            .write(name, "hex = \"a\" | \"b\" ;\n")
            .strtool(["cyk", name, "a", "A"])
            .assert()
            .stdout("yes\nno\n");
    }
    assert_verdicts("hex = \"a\" / \"b\" ; a comment\n", &[], &["A"], &[]);
    assert_verdicts("hex = \"a\"", &["--notation", "iso"], &["a"], &["A"]);
}

#[test]
fn what_has_no_meaning_is_named() {
    assert_refused("a = 'x', ? a prime number ?;", "g:1:10: <a prime number> is prose");
    assert_refused(
        "a = 'x', b\n  c = 'y', 'z' d = 'w';",
        "g:2:16: the rule before this one needs a ;",
    );
    cyk("a = 'x', '\\n';", &["x\\n"]).success().stderr(contains("g:1:10: ISO EBNF has no escapes"));
}
