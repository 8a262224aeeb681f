//! `--generate`, `--ambiguous` and `--extract`.

use std::collections::BTreeSet;

use predicates::str::contains;

use super::{cyk, cyk_fixture, stdout, with_grammar};

#[test]
fn generated_sentences_are_accepted_varied_and_repeatable() {
    for name in ["meals.pcfg", "sums.txt", "number.bnf"] {
        let generate =
            |seed| stdout(&cyk_fixture(name, &["--generate", "40", "--seed", seed]).success());
        let sentences = generate("1");
        assert!(sentences == generate("1") && sentences != generate("2"));
        assert!(BTreeSet::from_iter(sentences.lines()).len() > 15, "{sentences}");
        let inputs = Vec::from_iter(["--"].into_iter().chain(sentences.lines()));
        cyk_fixture(name, &inputs).stdout("yes\n".repeat(40));
    }
}

#[test]
fn a_few_sentences_use_every_rule() {
    let sentences = stdout(&cyk("S -> a | b | cT\nT -> d | eU\nU -> f | g", &["--generate", "5"]));
    assert_eq!(BTreeSet::from_iter(sentences.lines()), ["a", "b", "cd", "cef", "ceg"].into());
}

#[test]
fn sentences_are_escaped() {
    let grammar = r#"root ::= "a\t\\\n""#;
    cyk(grammar, &["--generate", "1"]).stdout("a\\t\\\\\\n\n");
    cyk(grammar, &["--generate", "1", "--json"]).stdout("{\"text\":\"a\\t\\\\\\n\"}\n");
    cyk(grammar, &["--generate", "0"]).success().stdout("");
}

#[test]
fn what_cannot_be_generated_is_refused() {
    cyk("S -> aS", &["--generate", "1"]).code(2).stderr(contains("g: has no sentences"));
    cyk("a = 999999999\"x\"", &["--generate", "1"]).code(2).stderr(contains("limit"));
    cyk_fixture("abc.txt", &["--general", "--generate", "1"])
        .code(2)
        .stderr(contains("not context-free"));
    cyk("S -> a", &["--generate", "1", "a"]).code(2);
    cyk("S -> a", &["--seed", "1", "a"]).code(2);
}

#[test]
fn a_shortest_ambiguous_sentence_comes_with_both_trees() {
    let grammar = "S -> 'if' S | 'if' S 'else' S | 'x'";
    let found = stdout(&cyk(grammar, &["--ambiguous"]).success());
    let (sentence, trees) = found.split_once('\n').unwrap();
    assert_eq!(sentence, "if if x else x");
    let both = ["(S if (S if (S x) else (S x)))", "(S if (S if (S x)) else (S x))"];
    assert_eq!(BTreeSet::from_iter(trees.lines()), both.into());
    cyk(grammar, &["--ambiguous", "--max-length", "4"])
        .code(1)
        .stdout("")
        .stderr(contains("up to 4 tokens"));
    cyk(grammar, &["--ambiguous", "--json"])
        .stdout(contains(r#"{"text":"if if x else x","trees":[{"rule":"S""#));
    assert_eq!(stdout(&cyk(grammar, &["--ambiguous", "--dot"])).matches("digraph").count(), 2);
    assert_eq!(stdout(&cyk(grammar, &["--ambiguous", "--pretty"])).matches("\nS\n").count(), 2);
}

#[test]
fn the_search_says_how_far_it_looked() {
    cyk("E -> E+n | n", &["--ambiguous"]).code(1).stderr(contains("no longer one does"));
    cyk("S -> (S)S | ε", &["--ambiguous"])
        .code(1)
        .stderr(contains("up to 12 tokens has two parses; --max-length"));
}

#[test]
fn ambiguity_that_trees_hide_is_placed() {
    cyk("s ::= 'a' gap\ngap ::= '_'* '_'*", &["--ambiguous"])
        .stdout("a_\n(s a (gap _))\n(s a (gap _))\n")
        .stderr(contains("repetitions of gap"));
    cyk("S -> S | a", &["--ambiguous"]).success().stdout(contains("(S (S a))"));
}

const LISTS: &str = "list = \"[\" *(item / list) \"]\"\nitem = 1*ALPHA [HTAB] \";\"";

#[test]
fn the_outermost_nodes_are_extracted() {
    cyk(LISTS, &["--extract", "ITEM", "[a;[bc\t;]]", "[]"]).success().stdout("a;\nbc\\t;\n");
    cyk(LISTS, &["--extract", "list", "[[a;][]]"]).stdout("[[a;][]]\n");
    cyk(LISTS, &["--extract", "item", "[]"]).code(1).stdout("").stderr("");
    cyk(LISTS, &["--extract", "item", "[a"]).code(1).stdout("").stderr(contains("viable"));
    cyk(LISTS, &["--extract", "items", "[]"]).code(2).stderr(contains("no rule for items"));
    cyk_fixture("meals.pcfg", &["--extract", "PP", "ann eats rice with  forks "])
        .stdout("with  forks\n");
    cyk("S -> aEb\nE -> ε", &["--extract", "E", "ab"]).success().stdout("\n");
}

#[test]
fn extracted_text_has_its_place_in_json() {
    with_grammar("f = *(w LF)\nw = 1*ALPHA")
        .write("in", "a\nbc\n")
        .bash("strtool cyk -f --json --extract w g in | tail -n 1")
        .stdout("{\"file\":\"in\",\"line\":2,\"offset\":2,\"length\":2,\"text\":\"bc\"}\n");
}
