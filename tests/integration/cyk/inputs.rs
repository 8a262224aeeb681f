//! Where inputs come from, and what is said of those that are rejected.

use predicates::str::contains;

use super::{cyk, cyk_fixture, stdout, with_grammar};
use crate::common::Random;

const BALANCED: &str = "S -> (S)S | ε";

#[test]
fn lines_are_inputs_whatever_their_endings() {
    for lines in ["()\n\n(\n", "\u{FEFF}()\r\n\r\n(", "()\r\r(\r"] {
        with_grammar(BALANCED)
            .strtool(["cyk", "g"])
            .write_stdin(lines)
            .assert()
            .code(1)
            .stdout("yes\nyes\nno\n");
    }
}

#[test]
fn files_are_whole_and_a_bad_one_stops_nothing() {
    let scratch = with_grammar("lines = 1*(\"a\" CRLF)");
    scratch.write("dos", "\u{FEFF}a\r\na\r\n").write("mixed", "a\r\na\n");
    let rejection = "strtool: mixed:2:2: viable for 4 characters, then found #xA; expected #xD\n";
    let assert = scratch.strtool(["cyk", "-f", "g", "mixed", "absent", "dos"]).assert();
    assert
        .code(2)
        .stdout("mixed: no\ndos: yes\n")
        .stderr(format!("{rejection}strtool: absent: No such file or directory\n"));
    scratch.strtool(["cyk", "-f", "--raw", "g", "dos"]).assert().stdout("dos: no\n");
    scratch.strtool(["cyk", "-fv", "g", "dos", "mixed"]).assert().success().stdout("mixed\n");
    scratch
        .strtool(["cyk", "-f", "--count", "g"])
        .write_stdin("a\r\n")
        .assert()
        .stdout("(standard input): 1\n");
}

#[test]
fn a_rejection_says_where_and_what_could_come() {
    for (name, input, message) in [
        (
            "meals.pcfg",
            "ann eats with",
            "1:10: viable for 2 words, then found 'with'; expected 'ann', 'forks' or 'rice'",
        ),
        (
            "meals.pcfg",
            "ann naps",
            "1:5: viable for 1 word, then found 'naps' (the grammar does not have that word); expected 'eats' or 'with'",
        ),
        ("number.bnf", "1.", "1:3: viable for 2 characters, then found the end; expected [0-9]"),
        (
            "sums.txt",
            "n n",
            "1:3: viable for 1 character, then found 'n'; expected '*', '+' or the end",
        ),
    ] {
        cyk_fixture(name, &[input])
            .code(1)
            .stdout("no\n")
            .stderr(format!("strtool: input {message}\n"));
    }
    cyk("S -> aS", &["a"]).code(1).stderr(contains("accepts nothing"));
    let assert =
        with_grammar("root ::= \"a\"").strtool(["cyk", "-f", "g"]).write_stdin("a\n").assert();
    assert.stderr(contains("fits without its last line ending"));
}

#[test]
fn a_filter_exits_as_grep_does() {
    let scratch = with_grammar(BALANCED);
    let filter = |options: &[&str], lines: &'static str| {
        scratch.strtool(["cyk", "g"]).args(options).write_stdin(lines).assert()
    };
    filter(&["--filter"], "()\r\n)\n(())").success().stdout("()\r\n(())\n").stderr("");
    filter(&["--filter"], ")\n").code(1).stdout("");
    filter(&["--filter", "-v"], "()\n)\n").success().stdout(")\n");
    filter(&["-v"], "()\n").code(1).stdout("");
}

#[test]
fn a_byte_that_is_not_utf8_is_one_symbol() {
    let scratch = with_grammar("root ::= [^a] \"a\"");
    let assert = scratch.strtool(["cyk", "--tree", "g"]).write_stdin(b"\xFFa\n").assert();
    assert.stdout(&b"(root \xFF a)\n"[..]).stderr(contains("--encoding"));
    let assert = scratch.strtool(["cyk", "--json", "--raw", "g"]).write_stdin(b"\xFFa\n").assert();
    assert.stdout("{\"line\":1,\"text_base64\":\"/2E=\",\"accepted\":true}\n").stderr("");
}

#[test]
fn output_is_the_same_for_any_threads_and_vectors() {
    let mut random = Random::new(6);
    let mut line = |_| {
        let len = random.below(200);
        random.text(&["a", "a", "a", "aa", "ab"], len) + "\n"
    };
    let scratch = with_grammar("S -> SS | a | aSb");
    scratch.write("lines", (0..400).map(&mut line).collect::<String>());
    let expected = scratch.bash("STRTOOL_SIMD=off strtool cyk -j1 --tree g < lines 2>&1");
    assert!(stdout(&expected).contains("no\n") && stdout(&expected).contains("(S "));
    scratch.bash("strtool cyk -j3 --tree g < lines 2>&1").stdout(stdout(&expected));
}

#[test]
fn a_stray_byte_is_shown_as_a_byte() {
    with_grammar("w = 1*ALPHA")
        .strtool(["cyk", "g"])
        .write_stdin(b"caf\xE9")
        .assert()
        .stderr(contains(r"found \xE9;"));
}
