//! Which of several parses is taken, and what is made of it: `--field` and `--compact`.
//!
//! The trees expected here are those of ANTLR 4.13 and Lark 1.3.

use predicates::str::contains;

use super::{assert_verdicts, cyk, with_grammar};

fn antlr(rules: &str) -> String {
    format!("grammar G;\n{rules}\nID : [a-z] ;\nWS : [\\p{{Blank}}\\n] -> skip ;")
}

#[track_caller]
fn assert_tree(grammar: &str, options: &[&str], input: &str, tree: &str) {
    cyk(grammar, &[options, &["--tree", "--", input]].concat())
        .stdout(format!("{tree}\n"))
        .stderr("");
}

#[test]
fn antlr_takes_the_first_choice_that_leads_to_a_parse() {
    for (rules, input, tree) in [
        ("s : '1' s ('2' s)? | '0' ;", "1 1 0 2 0", "(s 1 (s 1 (s 0) 2 (s 0)))"),
        ("s : p+ ; p : '0'+ ;", "0 0 0", "(s (p 0 0 0))"),
        ("s : p+ '0' ; p : '0'+? ;", "0 0 0", "(s (p 0) (p 0) 0)"),
        ("s : a?? b? ; a : '0' ; b : '0' ;", "0", "(s (b 0))"),
        ("s : a '1' | b '2' | a '2' ; a : '0'* ; b : '0'* ;", "0 0 2", "(s (b 0 0) 2)"),
        ("s : a (';' | EOF) a? EOF ; a : '0' | ;", "0", "(s (a 0) (a))"),
        ("s : s '*' (s) | s '+' s | '0' ;", "0 * 0 + 0", "(s (s 0) * (s (s 0) + (s 0)))"),
        ("s : s s | s '!' | '-' s | '0' ;", "- 0 0 !", "(s - (s (s (s 0) (s 0)) !))"),
    ] {
        assert_tree(&antlr(rules), &[], input, tree);
    }
    cyk(&antlr("s : p+ ; p : ID+ ;"), &["--count", "a b c"]).stdout("4\n");
}

#[test]
fn a_choice_that_only_the_end_refutes_is_taken_back() {
    let grammar = antlr("s : a* '1' | b* '2' ; a : ID ; b : ID ;");
    cyk(&grammar, &["--extract", "b", &("x".repeat(20_000) + "2")]).stdout("x\n".repeat(20_000));
}

#[test]
fn alternatives_that_start_alike_do_not_take_exponential_time() {
    let grammar = antlr("s : t '+' s | t '-' s | t ; t : '(' s ')' '!' | '(' s ')' | ID ;");
    let input = format!("{}x{}", "(".repeat(300), ")".repeat(300));
    cyk(&grammar, &["--extract", "ID", &input]).stdout("x\n").stderr("");
    cyk(&grammar, &["--tree", &input[1..]]).stdout("no\n").stderr(contains("input 1:600"));
}

#[test]
fn a_grammar_that_antlr_refuses_still_has_a_tree_and_a_warning() {
    cyk(&antlr("s : t '1' | '0' ; t : s ;"), &["--tree", "01"])
        .stdout("(s (t (s 0)) 1)\n")
        .stderr(contains("any may be taken: ANTLR refuses"));
}

#[test]
fn a_token_can_end_the_input() {
    let grammar = antlr("s : ID+ EOF ; STOP : '__END__' -> type(EOF) ;");
    assert_verdicts(&grammar, &[], &["a\u{A0}b __END__ ?!"], &["__END__ a", "a ?!"]);
}

#[test]
fn lark_takes_priorities_then_the_order_of_rules_then_the_left() {
    for (grammar, input, tree) in [
        ("start: a | b\na: \"x\"\nb.2: \"x\"", "x", "(start (b x))"),
        ("start: a | b\na: c\nb: \"x\"\nc.-1: \"x\"", "x", "(start (b x))"),
        ("start: A | B\nA: /x/\nB.2: /[x]/", "x", "(start (B x))"),
        ("start: W | \"if\"\nW: /[a-z]+/", "if", "(start (W if))"),
        ("start: start start | \"x\"", "xxx", "(start (start (start x) (start x)) (start x))"),
        ("start: a+\na: \"x\"+", "xx", "(start (a x x))"),
        ("start: a? b?\na: \"x\"\nb: \"x\"", "x", "(start (a x))"),
    ] {
        assert_tree(grammar, &[], input, tree);
    }
}

#[test]
fn extending_a_common_terminal_changes_those_made_of_it() {
    let grammar = "start: NUMBER WS?\n%import common (NUMBER, WS, DIGIT)\n%extend DIGIT: \"_\"";
    assert_verdicts(grammar, &[], &["1_0.5_ "], &["1x"]);
}

#[test]
fn compact_trees_have_no_chains() {
    let grammar = "E -> E '+' T | T\nT -> F\nF -> 'x'";
    assert_tree(grammar, &["--compact"], "x+x", "(E (F x) + (F x))");
    cyk(grammar, &["--compact", "--trees", "2", "x"]).stdout("(F x)\n");
    cyk("S -> A [1.0]\nA -> 'a' [1.0]", &["--compact", "--best", "a"]).stdout("1\t(A a)\n");
    cyk(grammar, &["--compact", "--pretty", "x"]).stdout("F\n└─ x\n");
}

#[test]
fn compact_trees_of_a_lark_grammar_are_shaped_as_lark_does() {
    let grammar = "?start: _item | _item \"+\" _item -> add | \"(\" pair _END\n\
                   _item: N | sign | /z/\n!sign: \"-\"\n?pair: N [N]\nN: /[0-9]/\n_END: \")\"";
    for (input, tree) in
        [("1", "(N 1)"), ("z", "z"), ("1+-", "(add (N 1) (sign -))"), ("(1)", "(pair (N 1))")]
    {
        assert_tree(grammar, &["--compact"], input, tree);
        cyk(grammar, &["--compact", "--trees", "2", input]).stdout(format!("{tree}\n"));
    }
}

#[test]
fn fields_make_a_row_of_each_node() {
    let scratch = with_grammar(
        "file = *(pair LF)\npair = key [\"=\" value]\nkey = 1*ALPHA\nvalue = 1*(DIGIT / HTAB) / pair",
    );
    scratch.write("in", "a=b=1\ndebug\nc=\t\n").shows(&[
        ("strtool cyk -f --extract pair --field value --field key g in", "b=1\ta\n\tdebug\n\\t\tc\n"),
        (
            "strtool cyk --json --start pair --extract pair --field key --field value --field key g x",
            "{\"offset\":0,\"length\":1,\"text\":\"x\",\"fields\":{\"key\":\"x\"}}\n",
        ),
    ]);
    scratch.fails_with("strtool cyk --extract pair --field nope g x", "nope, which --field names");
    scratch.fails_with("strtool cyk --field key g x", "--extract");
}

#[test]
fn rules_are_read_as_books_print_them() {
    for grammar in [
        "1. S -> aSb\n2. S -> Λ",
        "(1) S → aSb\n(2) S → \\epsilon",
        "[1] S -> aSb\n[2] S -> \\lambda",
        "0 S -> a S b\n1   | ε",
        "1) <s> ::= 'a' <s> 'b'\n2) <s> ::= ''",
        "[1] s ::= t?\n[1.1] t ::= 'a' s 'b'",
        "S -> AB | ε, A -> aS; B -> b",
        "S -> 'a' S B | , B -> 'b'",
        "S -> AB | ε,\nA -> aS,\nB -> b",
    ] {
        assert_verdicts(grammar, &[], &["", "aabb"], &["aab"]);
    }
    assert_verdicts("L -> L, x | x", &[], &["x,x"], &["x,"]);
    assert_verdicts("T -> T -> T | (T, T -> T) | x", &[], &["(x, x -> x)"], &["x,"]);
}
