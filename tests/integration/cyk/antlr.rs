//! ANTLR 4's grammars.

use predicates::str::contains;

use super::{assert_refused, assert_verdicts, cyk, cyk_fixture};
use crate::common::Scratch;

fn grammar(rules: &str) -> String {
    format!("grammar G;\n{rules}")
}

#[test]
fn the_longest_match_wins_then_a_string_then_the_first_rule() {
    let rules = grammar("s : 'let' ID | B ; A : '!' ; B : [!?] ; ID : [a-z]+ ; W : ' ' -> skip ;");
    assert_verdicts(&rules, &[], &["let x", "let lets", "?"], &["letx", "let let", "!", "let x y"]);
}

#[test]
fn a_lazy_loop_stops_early_and_a_token_may_nest() {
    let inputs = [r#"{"a\"b" + "c"}"#, "a /* b /* c */ d */ é", r#"{"a" "b"}"#, "/* a */ */"];
    cyk_fixture("Template.g4", &inputs).stdout("yes\nyes\nno\nno\n");
}

#[test]
fn precedence_gives_one_tree() {
    let tree = "(sum (sum - (sum (sum (INT 1)) ^ (sum (sum (INT 2)) ^ (sum (INT 3))))) - (sum (WORD x)))\n";
    cyk_fixture("Template.g4", &["--start", "sum", "--trees", "5", "--", "-1^2^3-x"]).stdout(tree);
    cyk_fixture("Template.g4", &["--count", "{1+2+3^-4+5}"]).stdout("1\n");
    cyk_fixture("Template.g4", &["--extract", "STRING", r#"a {"b" + "c d"}"#])
        .stdout("\"b\"\n\"c d\"\n");
}

#[test]
fn the_end_of_the_input_matches_only_there() {
    let rules = grammar("s : line+ EOF ; line : 'a' (';' | EOF) ; C : '#' ~[;]* EOF -> skip ;");
    assert_verdicts(&rules, &[], &["a", "a;a", "a;", "a#b"], &["aa", "", "a#b;"]);
    cyk(&rules, &["--trees", "5", "a;a"]).stdout("(s (line a ;) (line a))\n");
}

#[test]
fn wildcards_stand_for_tokens() {
    let rules = grammar("s : ~(A | 'c') . ; A : 'a' ; B : 'bb' ; C : 'c' ;");
    assert_verdicts(&rules, &[], &["bba", "bbbb"], &["aa", "ca", "bb", "bbx"]);
    cyk(&rules, &["--tree", "bbc"]).stdout("(s (B bb) (C c))\n");
}

#[test]
fn case_is_ignored_where_an_option_says_so() {
    let rules = grammar(
        "options { caseInsensitive = true; } s : 'é' N X? ; N : [a-c]+ ;
         X options { caseInsensitive = false; } : 'x' ;",
    );
    assert_verdicts(&rules, &[], &["ÉaBx", "éC"], &["éaX", "éd"]);
}

#[test]
fn a_split_grammar_has_modes_and_imports() {
    let scratch = Scratch::new();
    scratch
        .write(
            "g/P.g4",
            "parser grammar P; options { tokenVocab = L; } import Base; item : STR | '<' ID '>' ;",
        )
        .write("g/Base.g4", "parser grammar Base; s : item+ ; item : 'unused' ;")
        .write(
            "g/L.g4",
            "lexer grammar L; tokens { STR }
             OPEN : '<' -> pushMode(Tag) ; QUOTE : '\"' -> more, mode(Str) ;
             mode Tag; ID : [a-z]+ ; GAP : ' ' -> channel(2) ; CLOSE : '>' -> popMode ;
             mode Str; END : '\"' -> type(STR), mode(DEFAULT_MODE) ; TEXT : . -> more ;",
        );
    let run = |arguments: &[&str]| {
        scratch.strtool(["cyk", "g/P.g4", "--start", "s"]).args(arguments).assert()
    };
    run(&["--tree", "< a >\"<b\""])
        .stdout("(s (item (OPEN <) (ID a) (CLOSE >)) (item (STR \"\\\"<b\\\"\")))\n")
        .stderr("");
    run(&["<a> ", "\"open"]).stdout("no\nno\n");
    scratch.bash("strtool cyk --start s --generate 40 g/P.g4 | grep -c '\"'").success();
    scratch.strtool(["cyk", "g/L.g4", "a"]).assert().code(2).stderr(contains("only lexer rules"));
    std::fs::remove_file(scratch.path("g/L.g4")).unwrap();
    run(&["a"]).code(2).stderr(contains("g/P.g4:1:42: ")).stderr(contains("g/L.g4: "));
}

#[test]
fn code_is_passed_over_and_named_where_it_matters() {
    let rules = grammar(
        "@header { if (a) { \"}\" } }
         s[int n] returns [int m] locals [int[] k] @init { f(); } : x=A xs+=t[1] { g('{'); } # one ;
         catch [E e] { } finally { }
         t : { ready() }?<fail='no'> 'b' ;
         A : 'a' { setType(B); } ;",
    );
    cyk(&rules, &["ab"])
        .success()
        .stderr(contains("g:5:14: this predicate"))
        .stderr(contains("g:6:18: this action"));
}

#[test]
fn a_token_without_a_rule_is_named_and_never_matches() {
    cyk(&grammar("s : 'a' INDENT? ; W : ' ' -> Skip ;"), &["a "])
        .success()
        .stderr(contains("g:2:9: no rule makes the token INDENT"));
}

#[test]
fn a_rejection_names_tokens() {
    let scratch = Scratch::new();
    scratch
        .write("g", grammar("s : (ID '=' N)* ; ID : [a-z]+ ; N : [0-9]+ ; W : [ \\n] -> skip ;"));
    scratch.write("a", "x = 1\n y = zed").write("b", "x = 1 ?");
    scratch.strtool(["cyk", "-f", "g", "a", "b"]).assert().code(1).stderr(
        "strtool: a:2:6: viable for 5 tokens, then found ID 'zed'; expected N\n\
         strtool: b:1:7: viable for 3 tokens, then found '?' (no token rule matches there); expected ID or the end\n",
    );
}

#[test]
fn mistakes_have_their_line() {
    for (rules, cause) in [
        ("s : A ;\nA : B 'a' ;\nB : A? 'b' ;", "is left-recursive"),
        ("s : A ;\nA : 'a' -> pushMode(M) ;", "g:3:21: the mode M"),
        ("s : A ;\nA : 'a' -> drop ;", "g:3:12: unknown command"),
        ("s : 'a'\nt : 'b' ;", "needs a ;"),
        ("s : A ;\nA : [\\p{Nonesuch}] ;", "g:3:6: the property Nonesuch"),
        ("s : 'a' ;\nA : PART ;", "g:3:5: PART is undefined"),
    ] {
        assert_refused(&grammar(rules), cause);
    }
}
