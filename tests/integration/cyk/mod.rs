//! `strtool cyk`, end to end.

mod antlr;
mod borrowing;
mod fitting;
mod grammars;
mod inputs;
mod iso;
mod lark;
mod preferred;
mod results;
mod scale;
mod sentences;
mod tokens;

use crate::common::Scratch;
use assert_cmd::assert::Assert;

/// A folder that holds `grammar` as the file `g`.
fn with_grammar(grammar: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("g", grammar);
    scratch
}

/// Runs `strtool cyk g ARGUMENTS…`.
fn cyk(grammar: &str, arguments: &[&str]) -> Assert {
    with_grammar(grammar).strtool(["cyk", "g"]).args(arguments).assert()
}

/// Runs `strtool cyk` on one of the grammars in `tests/fixtures/grammars`.
fn cyk_fixture(name: &str, arguments: &[&str]) -> Assert {
    Scratch::new().strtool(["cyk"]).arg(fixture(name)).args(arguments).assert()
}

/// Checks that `grammar`, with `options`, accepts the first inputs and rejects the others.
#[track_caller]
fn assert_verdicts(grammar: &str, options: &[&str], accepted: &[&str], rejected: &[&str]) {
    let expected = "yes\n".repeat(accepted.len()) + &"no\n".repeat(rejected.len());
    cyk(grammar, &[options, &["--"], accepted, rejected].concat()).stdout(expected);
}

/// Checks that `grammar` is refused with a message that has `cause`.
#[track_caller]
fn assert_refused(grammar: &str, cause: &str) {
    cyk(grammar, &["x"]).code(2).stdout("").stderr(predicates::str::contains(cause));
}

fn fixture(name: &str) -> std::path::PathBuf {
    crate::common::fixture(&format!("grammars/{name}"))
}

fn stdout(assert: &Assert) -> String {
    String::from_utf8(assert.get_output().stdout.clone()).unwrap()
}
