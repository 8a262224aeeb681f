//! Trees, counts, probabilities, JSON and drawings.

use predicates::str::contains;

use super::{cyk, cyk_fixture, stdout, with_grammar};

const FORKS: &str = "ann eats rice with forks";
const EATS_WITH: &str = "(S (NP ann) (VP (VP (V eats) (NP rice)) (PP with (NP forks))))";
const RICE_WITH: &str = "(S (NP ann) (VP (V eats) (NP (NP rice) (PP with (NP forks)))))";

#[test]
fn a_tree_is_in_the_users_rules() {
    cyk_fixture("sums.txt", &["--tree", "n", "+"]).code(1).stdout("(E (T (F n) (T')) (E'))\nno\n");
    let record = "(record (field (key (ALPHA k) (DIGIT 2)) = (value oN)) (CRLF \"\\r\\n\"))\n";
    cyk_fixture("record.abnf", &["--tree", "k2=oN\r\n"]).stdout(record);
    cyk_fixture("number.bnf", &["--tree", "1"]).stdout("(number (\"whole part\" (digit 1)))\n");
    cyk("root ::= .*", &["--tree", "(\" \\é"]).stdout("(root \"(\" \"\\\"\" \" \" \\ é)\n");
}

#[test]
fn trees_are_distinct_and_end() {
    cyk_fixture("meals.pcfg", &["--trees", "9", FORKS])
        .stdout(format!("{RICE_WITH}\n{EATS_WITH}\n"));
    let cyclic = "S -> A | B\nA -> B | x\nB -> A | x";
    cyk(cyclic, &["--trees", "9", "x"])
        .stdout("(S (A (B x)))\n(S (A x))\n(S (B (A x)))\n(S (B x))\n");
    assert_eq!(stdout(&cyk("S -> SS | a", &["--trees", "3", "aaaaaa"])).lines().count(), 3);
}

#[test]
fn endless_trees_stop_at_a_closed_pipe() {
    let script = format!(
        "strtool cyk --trees 1000000000000 g {} | head -n 2000 | sort -u | wc -l",
        "a".repeat(40)
    );
    with_grammar("S -> SS | a").bash(&script).stdout("2000\n").stderr("");
}

#[test]
fn counts_are_exact() {
    // The 50th Catalan number.
    cyk("S -> SS | a", &["--count", &"a".repeat(51), "b"])
        .code(1)
        .stdout("1978261657756160653623774456\n0\n");
    cyk("S -> a | a | A\nA -> a", &["--count", "a"]).stdout("2\n");
    cyk("S -> a | Lb\nL -> L | ε", &["--count", "a", "b"]).stdout("1\ninfinite\n");
    cyk("root ::= (\"a\" | [ab])*", &["--count", &"a".repeat(100)])
        .stdout("1267650600228229401496703205376\n");
}

#[test]
fn the_best_parse_has_its_probability() {
    cyk_fixture("meals.pcfg", &["--best", FORKS, "ann"])
        .code(1)
        .stdout(format!("0.00432\t{EATS_WITH}\nno\n"));
    cyk("S -> 'a' S [0.001] | 'b' [0.25]", &["--best", &("a".repeat(140) + "b")])
        .stdout(contains("2.5e-421\t(S a "));
    cyk("S -> S [1.0] | 'a' [0.0]", &["--best", "a"]).stdout("0\t(S a)\n");
    cyk("S -> 'a' [0.5] | 'b'", &["--best", "a"])
        .code(2)
        .stderr(contains("g:1:18: this alternative has no probability"));
}

#[test]
fn json_has_an_object_for_each_result() {
    let grammar = "S -> 'a' E [0.5] | S 'b' [0.5]\nE -> [1.0]";
    let tree = r#""tree":{"rule":"S","children":[{"text":"a"},{"rule":"E","children":[]}]}"#;
    for (option, fields) in [
        ("--filter", String::new()),
        ("--count", r#","count":1"#.to_owned()),
        ("--tree", format!(",{tree}")),
        ("--best", format!(r#","probability":0.5,{tree}"#)),
    ] {
        cyk(grammar, &["--json", option, "a"])
            .stdout(format!("{{\"text\":\"a\",\"accepted\":true{fields}}}\n"));
    }
    let rejected = r#"{"file":"(standard input)","accepted":false,"line":2,"column":1,"offset":2,"viable":1,"expected":["'b'"],"may_end":true}"#;
    with_grammar(grammar)
        .strtool(["cyk", "--json", "-f", "g"])
        .write_stdin("a\na")
        .assert()
        .code(1)
        .stdout(format!("{rejected}\n"));
    cyk("S -> S | a", &["--json", "--count", "a"]).stdout(contains(r#""count":"infinite""#));
}

#[test]
fn trees_are_drawn() {
    cyk("S -> aSb | ε", &["--pretty", "ab"]).stdout("S\n├─ a\n├─ S\n│  └─ ε\n└─ b\n");
    cyk("root ::= .", &["--dot", "\"", ""])
        .code(1)
        .stdout(contains("n1 [label=\"\\\"\""))
        .stdout(predicates::str::ends_with("}\n"));
}

#[test]
fn explain_draws_the_triangle() {
    let triangle = "  3 │  {S}\n  2 │  {S}  {S}\n  1 │  {A}  {A,S}  {B}\n";
    let drawn =
        stdout(&cyk("S -> AS | SB | 字\nA -> a | 字\nB -> b", &["--explain", "a字b"]).success());
    assert!(drawn.contains(triangle), "{drawn}");
    assert!(
        drawn.contains("S → S B   a字 | b") && drawn.ends_with("└  a    字     b\n\nyes\n"),
        "{drawn}"
    );
    cyk("S -> aS | a", &["--explain", &"a".repeat(101)])
        .code(2)
        .stderr(contains("limit of 100 tokens"));
}
