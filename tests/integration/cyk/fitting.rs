//! Choosing the notation that fits, and saying when none does.

use assert_cmd::assert::Assert;
use predicates::str::contains;

use crate::common::Scratch;

fn named(name: &str, grammar: &str, arguments: &[&str]) -> Assert {
    Scratch::new().write(name, grammar).strtool(["cyk", name]).args(arguments).assert()
}

#[test]
fn a_file_is_read_as_what_it_holds() {
    for (name, grammar, input) in [
        ("g.bnf", "pair = 1*DIGIT \",\" 1*DIGIT", "1,22"),
        ("g.bnf", "[1] a ::= b - 'x'\n[2] b ::= [a-z]", "y"),
        ("g.bnf", "word ::= [a-z]+", "ab"),
        ("g.bnf", "root ::= \"a\" \"\\t\"", "a\t"),
        ("g.ebnf", "root ::= ([a-z]+ \"\\n\")+", "a\nb\n"),
        ("g.ebnf", "n ::= [ sign ] \"1\"\nsign ::= \"-\"", "1"),
        ("g.ebnf", "n ::= [\"+\"] \"1\" {\"0\"}", "100"),
        ("g.bnf", "root ::= \"a\"{2}", "aa"),
        ("g.abnf", "S -> 'a' S | 'b'", "ab"),
        ("g.cfg", "a = 2\"x\"", "xX"),
        ("g.y", "S -> aS | b", "ab"),
    ] {
        named(name, grammar, &[input]).success().stderr("");
    }
}

#[test]
fn the_extension_of_a_compressed_grammar_counts() {
    let script = "strtool compress g.cfg && strtool cyk g.cfg.huf ab";
    Scratch::new().write("g.cfg", "S ::= aS | b").bash(script).stdout("yes\n");
}

#[test]
fn a_doubtful_reading_is_warned_of_unless_it_is_confirmed() {
    let grammar = r#"<line> ::= "a" "\n""#;
    named("g.bnf", grammar, &[r"a\n"])
        .success()
        .stderr(contains("g.bnf:1:16: "))
        .stderr(contains("#xA"));
    named("g.bnf", grammar, &["--notation", "bnf", r"a\n"]).success().stderr("");
    named("g.ebnf", r"escape ::= '\n' | '\'", &[r"\n"]).success().stderr("");
}

#[test]
fn another_notation_does_not_hide_a_mistake() {
    named("g.gbnf", r"root ::= [\d]+", &["1"]).code(2).stderr(contains("unknown escape"));
    named("g.gbnf", "root ::= <think> \"a\"", &["a"]).code(2).stderr(contains("a model's tokens"));
    named("g.bnf", "a = \"x\"\nb = (", &["x"]).code(2).stderr(contains("g.bnf:2:"));
}

#[test]
fn a_notation_that_is_not_read_is_named() {
    for (name, grammar, notation) in [
        ("g", "%token NUM\n%%\ne : e '+' NUM { $$ = $1; } | NUM ;", "yacc"),
        ("g", "%{\nint depth = 0;\n%}\n%%\ne : NUM ;", "yacc"),
        ("g.y", "e : NUM", "yacc"),
        ("g", "date: day, \" \", month.\n-day: [\"0\"-\"9\"]+; \"x\".", "Invisible XML"),
        ("g.ixml", "s = \"a\"; \"b\".", "Invisible XML"),
        ("g", "Sum <- Term ('+' Term)*", "PEG"),
        ("g.fcfg", "% start S\nS -> NP[NUM=?n]\nNP[NUM=sg] -> 'it'", "feature"),
    ] {
        named(name, grammar, &["x"]).code(2).stderr(contains(notation));
    }
}
