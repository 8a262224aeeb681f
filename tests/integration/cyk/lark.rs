//! Lark's grammars.

use predicates::str::contains;

use super::{assert_refused, assert_verdicts, cyk, cyk_fixture};
use crate::common::Scratch;

#[test]
fn templates_imports_and_ignored_text_work_together() {
    let inputs = [r#" a = [-1.5e3, "x\"", []] /* ; */; b=#0aF;c=NULL "#, "a = 1 2", "a=#0af0"];
    cyk_fixture("settings.lark", &inputs).stdout("yes\nno\nno\n");
    cyk_fixture("settings.lark", &["--tree", "a = null"])
        .stdout("(start (list (pair (CNAME a) = (value null))))\n");
}

#[test]
fn the_parser_decides_which_terminal_is_next() {
    let keyword = "start: \"if\" NAME | NAME \"!\"\nNAME: /[a-z]+/\n%ignore \" \"";
    assert_verdicts(keyword, &[], &["if if", "iffy", "if!", "iffy!"], &["if", "if a!"]);
    cyk(keyword, &["--tree", "iffy"]).stdout("(start if (NAME fy))\n");
}

#[test]
fn a_terminal_has_the_one_match_that_python_gives_it() {
    assert_verdicts("start: /a+/ \"a\"", &[], &[], &["aa"]);
    assert_verdicts("start: /a|ab/ \"c\"", &[], &["ac"], &["abc"]);
    assert_verdicts("start: A \"c\"\nA: \"a\" | \"ab\"", &[], &["ac", "abc"], &[]);
    assert_verdicts("start: /<.*?>/+", &[], &["<a><b>"], &["<a>b>", "<\n>"]);
    assert_verdicts(r"start: /(?!no)\w+\b/ /(?<=s)!/?", &[], &["yes!", "é"], &["not", "ye!"]);
    assert_verdicts("start: (\"a\"..\"c\")~2..3", &[], &["ab", "abc"], &["a", "abca", "ad"]);
}

#[test]
fn an_ignored_terminal_may_be_needed_too() {
    let grammar = "start: \"a\" WS \"b\" \"c\"\n%import common.WS\n%ignore WS";
    assert_verdicts(grammar, &[], &["a bc", " a b c "], &["abc"]);
}

#[test]
fn imported_rules_can_be_renamed_extended_and_overridden() {
    let scratch = Scratch::new();
    scratch.write(
        "in/parts/n.lark",
        "number: sign? DIGITS\nsign: \"-\"\nDIGITS: /[0-9]+/\nUNIT: \"m\"",
    );
    scratch.write(
        "in/g.lark",
        "start: sign amount UNIT\nsign: \"$\"\n%import .parts.n.number -> amount\n\
         %import .parts.n (UNIT)\n%extend amount: \"many\"\n%override UNIT: \"k\"",
    );
    scratch
        .strtool(["cyk", "in/g.lark", "$-1k", "$manyk", "$1m", "$$1k"])
        .assert()
        .stdout("yes\nyes\nno\nno\n");
}

#[test]
fn a_declared_terminal_is_named() {
    cyk("start: \"a\" _INDENT?\n%declare _INDENT", &["a"])
        .success()
        .stderr(contains("g:2:10: no rule makes"));
}

#[test]
fn what_lark_or_an_automaton_cannot_do_is_refused() {
    for (grammar, cause) in [
        ("start: A\nA: /(a)\\1/", "g:2:8: this terminal is not regular"),
        ("start: A\nA: \"(\" A? \")\"", "g:2:8: A is within itself"),
        ("start: A\nA: /a*/", "A can match the empty string"),
        ("start: /(?<=a+)b/", "fixed width"),
        ("start: A\n%import common.A", "g:2:16: common has no A"),
        ("start: t{\"a\"}\nt{x}: t{t{x}}", "limit"),
        ("start: t{\"a\", \"b\"}\nt{x}: x", "takes 1 arguments, not 2"),
        ("start: /(a{2000}){2000}/", "limit"),
        ("start: a\n%import .g.a", "g.lark"),
    ] {
        assert_refused(grammar, cause);
    }
    let scratch = Scratch::new();
    scratch
        .write("g.lark", "start: a\n%import .g.a")
        .strtool(["cyk", "g.lark", "a"])
        .assert()
        .code(2)
        .stderr(contains("circle"));
}

#[test]
fn many_ways_to_cut_a_rejected_text_are_not_all_tried() {
    let text = "a".repeat(2000) + "b";
    cyk("start: (\"a\" | \"aa\")+", &[&text]).code(1).stderr(contains("input 1:2001: "));
}
