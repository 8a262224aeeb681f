//! Reading grammars: notations, options, `--check`, `--cnf` and `--general`.

use predicates::str::contains;

use super::{cyk, cyk_fixture, fixture, stdout, with_grammar};
use crate::common::Scratch;

/// Each grammar, two inputs that it accepts and two that it rejects.
const SAMPLES: [(&str, [&str; 4]); 6] = [
    ("meals.pcfg", ["ann eats rice", " rice  eats ann with forks", "ann eats", "anneatsrice"]),
    ("sums.txt", ["n", "(n + n)*n", "n+", ""]),
    ("number.bnf", ["-12.50", "7", "1.", "1 2"]),
    ("tags.ebnf", ["<a-1>é<b></>😀</>", "<_></>", "<a>&</>", "<a>"]),
    ("record.abnf", ["a=ON,k2=OFF,b=fF0\r\n", "abcdefgh=,b=##,c=!", "a=off", "abcdefghi=on"]),
    ("list.gbnf", ["[ 1.5,\n[\"a\\\"\", []] ]", "[]", "[1234]", "[1,]"]),
];
const VERDICTS: &str = "yes\nyes\nno\nno\n";

#[test]
fn every_notation_is_known_by_extension_and_by_content() {
    for (name, inputs) in SAMPLES {
        let arguments = [&["--"], &inputs[..]].concat();
        cyk_fixture(name, &arguments).code(1).stdout(VERDICTS);
        cyk(&std::fs::read_to_string(fixture(name)).unwrap(), &arguments).code(1).stdout(VERDICTS);
    }
}

#[test]
fn grammars_as_editors_save_them_read_alike() {
    for (name, inputs) in SAMPLES {
        let text = std::fs::read_to_string(fixture(name)).unwrap();
        let utf16 =
            |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        for variant in [
            format!("\u{FEFF}{text}").into_bytes(),
            utf16(format!("\u{FEFF}{}", text.replace('\n', "\r\n"))),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().replace("  ", "\u{A0} ").into_bytes(),
        ] {
            let scratch = Scratch::new();
            scratch
                .write(name, variant)
                .strtool(["cyk", name, "--"])
                .args(inputs)
                .assert()
                .stdout(VERDICTS);
        }
    }
}

#[test]
fn a_code_page_is_named_or_warned_of() {
    let scratch = Scratch::new();
    scratch.write("g", b"S -> 'caf\xE9'\n");
    scratch.strtool(["cyk", "--encoding", "latin1", "g", "café"]).assert().success().stderr("");
    scratch
        .strtool(["cyk", "g"])
        .write_stdin(b"caf\xE9\n")
        .assert()
        .success()
        .stderr(contains("g: warning"));
}

#[test]
fn options_override_the_grammar() {
    cyk("a ::= '#' #x41", &["--notation", "ebnf", "#A"]).success();
    cyk("a ::= \"#\" #x41", &["--notation", "gbnf", "#"]).success();
    cyk_fixture("record.abnf", &["--start", "KEY", "k2"]).success();
    cyk_fixture("record.abnf", &["--start", "bit", "1"]).success();
    cyk_fixture("number.bnf", &["--start", "<whole part>", "12"]).success();
    cyk_fixture("sums.txt", &["--start", "Q", "n"]).code(2).stderr(contains("no rule for Q"));
    cyk("S -> 'ab' 'c'", &["--tokens", "char", "--tree", "a bc"]).stdout("(S \"a b\" c)\n");
    cyk("q = \"select\" 1*DIGIT", &["--tokens", "word", "SeLect 1 2", "select 12"])
        .stdout("yes\nno\n");
    cyk("S -> 'a' ' ' 'b'", &["a \tb", "ab"]).stdout("yes\nno\n");
}

#[test]
fn an_error_names_its_line_and_column() {
    let message = "strtool: g:2:12: NP is undefined; is Np meant?\n";
    cyk("S -> Np\nNp -> 'é'  NP\n", &["x"]).code(2).stdout("").stderr(message);
    cyk("", &["x"]).code(2).stderr("strtool: g: has no rules\n");
    with_grammar("")
        .strtool(["cyk", "-"])
        .write_stdin("S -> a")
        .assert()
        .code(2)
        .stderr(contains("both"));
    with_grammar("").strtool(["cyk", "-", "a"]).write_stdin("S -> a").assert().success();
}

#[test]
fn check_prints_the_rules_and_what_is_useless() {
    let rules = "S -> 'a' S 'b' | L | ε\nL -> 'a' L\nU -> 'b'\n";
    let findings = "g:2:1: L is unproductive\ng:3:1: U is unreachable\n";
    cyk("S -> aSb | L | ε\nL -> aL\nU -> b\n", &["--check"])
        .success()
        .stdout([rules, findings].concat());
    cyk("S -> A B 'c'", &["--check"])
        .code(2)
        .stdout(contains("g:1:6: A is undefined\ng:1:8: B is undefined\n"));
    let finding = r#"{"file":"g","line":1,"column":1,"problem":"unnormalized","rule":"S"}"#;
    cyk("S -> 'a' [0.5]", &["--check", "--json"])
        .stdout(format!("{{\"text\":\"S -> 'a' [0.5]\"}}\n{finding}\n"));
    assert!(!stdout(&cyk_fixture("tags.ebnf", &["--check"]).success()).contains("unreachable"));
}

#[test]
fn the_normal_form_loads_and_accepts_the_same() {
    for (name, inputs) in SAMPLES {
        let normal = stdout(&cyk_fixture(name, &["--cnf"]).success());
        cyk(&normal, &[&["--"], &inputs[..]].concat()).stdout(VERDICTS);
    }
    for (grammar, inputs, verdicts) in [
        ("S -> 'a' 'b'\nU -> 'word'", ["a b", "ab"], "yes\nno\n"),
        ("S -> 'a' 'b'\nU -> ' '", ["ab", "a b"], "yes\nno\n"),
        ("S -> aS", ["", "a"], "no\nno\n"),
        ("S -> ε", ["", "ε"], "yes\nno\n"),
        ("root ::= \"'\" \"\\\"\" \"\\\\\" [|#]", ["'\"\\#", "'\" \\|"], "yes\nno\n"),
    ] {
        cyk(&stdout(&cyk(grammar, &["--cnf"]).success()), &inputs).stdout(verdicts);
    }
}

#[test]
fn the_normal_form_keeps_probabilities() {
    let normal = stdout(&cyk("S -> 'a' S [0.25] | [0.75]", &["--cnf"]));
    cyk(&normal, &["--best", ""]).stdout(contains("0.75\t"));
    cyk(&normal, &["--best", "aa"]).stdout(contains("0.046875\t"));
    cyk("S -> S [1.0] | 'a' [1.0]", &["--cnf"]).code(2).stderr(contains("do not converge"));
}

#[test]
fn general_grammars_need_their_option() {
    cyk_fixture("abc.txt", &["abc"])
        .code(2)
        .stderr(contains("abc.txt:2:1: "))
        .stderr(contains("--general"));
    cyk_fixture("abc.txt", &["--general", "aaabbbccc", "aabbc", "", "abd"])
        .code(1)
        .stdout("yes\nno\nno\nno\n");
    let derivation = "  S\n⇒ 'a' X S 'c'\n⇒ 'a' X 'a' 'b' 'c' 'c'\n⇒ 'a' 'a' X 'b' 'c' 'c'\n⇒ 'a' 'a' 'b' 'b' 'c' 'c'\nyes\n";
    cyk_fixture("abc.txt", &["--general", "--explain", "aabbcc"]).stdout(derivation);
    cyk_fixture("abc.txt", &["--general", "--count", "abc"])
        .code(2)
        .stderr(contains("not context-free"));
    cyk("S -> aS | ε", &["--general", "--count", "aa"]).stdout("1\n");
}
