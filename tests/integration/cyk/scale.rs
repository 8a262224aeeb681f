//! Inputs at which a quadratic step or a recursion would not finish, and the limits beyond.

use predicates::str::contains;

use super::{cyk, fixture, stdout, with_grammar};
use crate::common::Random;

#[test]
fn a_long_right_recursive_list_is_parsed_in_every_mode() {
    let items = 40_000;
    let scratch = with_grammar(&std::fs::read_to_string(fixture("list.gbnf")).unwrap());
    scratch.write("in", format!("[{}[]]", "1 , ".repeat(items)));
    scratch.write("bad", format!("[{}]", "1 , ".repeat(items)));
    scratch
        .strtool(["cyk", "-f", "g", "in", "bad"])
        .assert()
        .stdout("in: yes\nbad: no\n")
        .stderr(contains("bad:1:160002: "));
    scratch.strtool(["cyk", "-f", "--count", "g", "in"]).assert().stdout("in: 1\n");
    let tree = stdout(&scratch.strtool(["cyk", "-f", "--tree", "g", "in"]).assert());
    assert_eq!(tree.matches("(number 1)").count(), items);
    let scratch = with_grammar("L -> 'a' L [0.1] | 'a' [0.9]");
    let best = scratch.strtool(["cyk", "--best", "g"]).write_stdin("a".repeat(100_001)).assert();
    assert!(stdout(&best).starts_with("9e-100001\t(L a (L a "));
}

#[test]
fn long_trees_are_printed_in_order_by_any_number_of_threads() {
    let scratch = with_grammar("root ::= letter*\nletter ::= [ab]");
    scratch.write("a", "a".repeat(30_000)).write("b", "b".repeat(20_000)).write("c", "c");
    let printed = |threads| {
        stdout(&scratch.bash(&format!("strtool cyk -j{threads} -f --tree g a c b a 2>&1")))
    };
    let tree =
        |letter, len| format!("{letter}: (root{})\n", format!(" (letter {letter})").repeat(len));
    let rejection = "c: no\nstrtool: c:1:1: viable for 0 characters, then found 'c'; expected 'a', 'b' or the end\n";
    let expected = [&tree('a', 30_000), rejection, &tree('b', 20_000), &tree('a', 30_000)].concat();
    assert!(printed(1) == expected && printed(4) == expected);
}

#[test]
fn optional_symbols_after_a_right_recursion_do_not_pile_up() {
    let scratch = with_grammar("root ::= \"1\" (ws \"+\" ws root ws \";\"?)?\nws ::= \" \"*");
    scratch.write("in", format!("1{} ; ;", " + 1".repeat(100_000)));
    scratch.strtool(["cyk", "-f", "g", "in"]).assert().stdout("in: yes\n");
    let tree = stdout(&scratch.strtool(["cyk", "-f", "--tree", "g", "in"]).assert());
    assert_eq!(tree.matches("(root 1").count(), 100_001);
}

#[test]
fn nesting_that_never_repeats_outlasts_the_parsers_memory() {
    let opening = Random::new(1).text(&["(", "[", "{"], 150_000);
    let closing: String =
        opening.bytes().rev().map(|it| char::from(it + if it == b'(' { 1 } else { 2 })).collect();
    let scratch = with_grammar("S -> (S)S | [S]S | {S}S | ε");
    scratch
        .write("in", format!("{opening}{closing}\n{opening}{}\n", closing.replacen(')', "]", 1)));
    scratch.bash("strtool cyk -j1 g < in").stdout("yes\nno\n");
    scratch.bash("strtool cyk --count g < in").stdout("1\n0\n");
}

#[test]
fn dense_charts_are_answered_or_refused() {
    let long = "a".repeat(3000);
    cyk("S -> SS | a", &[&long, &format!("{long}b")]).stdout("yes\nno\n");
    assert_eq!(
        stdout(&cyk("S -> SS | a | ε", &["--tree", &long[..1000]])).matches("(S a)").count(),
        1000
    );
    cyk("S -> SS | a", &["--count", &long, "a"])
        .code(2)
        .stdout("1\n")
        .stderr(contains("input 1: the input is too ambiguous"));
}

#[test]
fn huge_repetitions_take_few_rules() {
    cyk("a = 999999999(999999999\"x\")", &["xxx"]).code(1);
    cyk("a = 1000*999999999\"x\"", &[&"x".repeat(1234), &"x".repeat(999)]).stdout("yes\nno\n");
    cyk("a = 999999999(*1\"x\" / \"\")", &["--count", ""]).code(2).stderr(contains("limit"));
}

#[test]
fn a_search_past_its_bound_is_no_verdict() {
    let grammar = "S -> AS | BS | c\nAB -> BA\nBA -> AB\nAc -> ac\nBc -> bc\nAa -> aa\nAb -> ab\nBa -> ba\nBb -> bb\nab -> ba\nba -> ab";
    let input = format!("c{}", "ab".repeat(300));
    cyk(grammar, &["--general", &input]).code(2).stdout("").stderr(contains("no verdict"));
}
