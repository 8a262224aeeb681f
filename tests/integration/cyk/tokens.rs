//! `--tokens lex` and `--tokens byte`, and the other options on a grammar that has tokens.

use predicates::str::contains;

use super::{assert_verdicts, cyk, cyk_fixture, fixture, stdout, with_grammar};
use crate::common::Scratch;

const QUERY: &str = "Query ::= 'SELECT' Item+ ('ORDER BY' VAR)?
Item ::= VAR | NAME | 'a' | NIL
VAR ::= '?' LETTER+
NAME ::= LETTER+ - 'no'
NIL ::= '(' #x20* ')'
LETTER ::= [a-zA-Z]
Comment ::= '#' [^#xA]*";

const LEX: &[&str] = &["--tokens", "lex"];

#[test]
fn capitals_and_strings_are_tokens() {
    let accepted = ["SELECT ?x?y", " SELECT\ta ( )\n", "SELECT b ORDER  BY ?b"];
    assert_verdicts(QUERY, LEX, &accepted, &["SELECTa", "SELECT ? x", "select a", "SELECT a # b"]);
    cyk(QUERY, &["--tokens", "lex", "--tree", "SELECT a ab no"])
        .stdout("(Query SELECT (Item a) (Item (NAME ab)) (Item (NAME n)) (Item (NAME o)))\n");
}

#[test]
fn a_rejected_space_suggests_the_option() {
    cyk(QUERY, &["SELECT a"]).code(1).stderr(contains("--tokens lex"));
    assert_verdicts("s ::= 'a'+\n@pass ::= '-'", LEX, &["a-a a"], &["a+a"]);
}

#[test]
fn skipped_rules_may_be_lent_and_keywords_may_have_any_case() {
    assert_verdicts(QUERY, &["--skip", "Comment"], &["SELECT # b\n a #"], &["SELECT # a"]);
    assert_verdicts("S1 ::= s\ns ::= 'IF' 'x'", &["--start", "s", "-i"], &["iF x"], &["if X"]);
    let scratch = with_grammar(QUERY);
    scratch.write("more.ebnf", "Remark ::= '%' [^%]* '%'");
    scratch
        .strtool(["cyk", "g", "--with", "more.ebnf", "--skip", "Remark", "SELECT %?% a"])
        .assert()
        .success();
}

#[test]
fn options_that_cannot_apply_are_refused() {
    let refusals = [
        (cyk(QUERY, &["--skip", "Nothing", "a"]), "no rule for Nothing, which --skip names"),
        (cyk(QUERY, &["--tokens", "char", "--skip", "Comment", "a"]), "--tokens lex"),
        (cyk_fixture("Template.g4", &["--tokens", "char", "a"]), "a lexer of its own"),
        (cyk_fixture("Template.g4", &["--cnf"]), "has token rules"),
    ];
    for (refusal, cause) in refusals {
        refusal.code(2).stderr(contains(cause));
    }
}

#[test]
fn generated_sentences_have_every_token() {
    for (name, pieces) in [("Template.g4", ["^", "\"", "/*"]), ("settings.lark", ["#", "[", "/*"])]
    {
        let script = format!("strtool cyk --generate 100 --json {}", fixture(name).display());
        let rows = stdout(&Scratch::new().bash(&script).success());
        assert!(pieces.iter().all(|piece| rows.contains(piece)), "{rows}");
        let texts = rows.lines().map(|row| serde_json::from_str::<serde_json::Value>(row).unwrap());
        let texts: Vec<String> =
            texts.map(|row| row["text"].as_str().unwrap().to_owned()).collect();
        Scratch::new().strtool(["cyk"]).arg(fixture(name)).arg("--").args(texts).assert().success();
    }
}

#[test]
fn an_ambiguous_sentence_is_spelled_in_tokens() {
    let grammar = "grammar G; s : 'if' s ('else' s)? | ID ; ID : [a-z]+ ; W : ' ' -> skip ;";
    assert!(stdout(&cyk(grammar, &["--ambiguous"]).success()).starts_with("if if a else a\n"));
}

#[test]
fn the_table_and_the_check_name_tokens() {
    cyk(QUERY, &["--tokens", "lex", "--explain", "SELECT ?x"])
        .success()
        .stdout(contains("Item → VAR"));
    let report = stdout(&cyk_fixture("Template.g4", &["--check"]).success());
    assert!(report.contains("COMMENT -> '/*'") && !report.contains(" is "), "{report}");
}

#[test]
fn a_lexer_that_would_never_finish_is_stopped() {
    let states = "s ::= T\nT ::= '(' (T | T 'x' | T 'y' | [(])* ')'";
    cyk(states, &["--tokens", "lex", &"(".repeat(200)]).code(2).stderr(contains("limit"));
}

#[test]
fn by_byte_numbers_are_bytes_and_strings_are_utf8() {
    let by_byte = |grammar: &str, bytes: &[u8]| {
        with_grammar(grammar)
            .write("in", bytes)
            .strtool(["cyk", "--tokens", "byte", "-f", "g", "in"])
            .assert()
    };
    by_byte("file = %xFF.FE 2OCTET", b"\xFF\xFE\0\x80").success();
    by_byte("file = %x1F.8B *OCTET", b"\x1F\x8B\x08\0 not really gzip").success();
    by_byte("file = %xEF.BB.BF 2%x80-FF", "\u{FEFF}é".as_bytes()).success();
    by_byte("file ::= 'é' #xE9 [^#xE9]", b"\xC3\xA9\xE9\xE8").success();
    by_byte("file ::= 'a' [^#xE9]", b"a\xE9")
        .code(1)
        .stderr(contains(r"viable for 1 byte, then found \xE9"));
    let script = r"strtool cyk --tokens byte --cnf g > cnf && strtool cyk cnf é e";
    with_grammar("pair = 2%x80-FF").bash(script).stdout("yes\nno\n");
}
