//! `strtool search`, end to end.

mod against_grep;
mod archives;
mod as_grep;
mod beyond_grep;
mod explain;
mod files;
mod gitignore;
mod large;
mod options;
mod regex;
mod rewrite;
mod saved_text;
mod streams;

use crate::common::Scratch;
use assert_cmd::assert::Assert;

const ALGORITHMS: [&str; 4] = ["auto", "kmp", "bm", "naive"];

/// `strtool search ARGUMENTS` on `input`. Single spaces separate the arguments.
fn search(arguments: &str, input: impl AsRef<[u8]>) -> Assert {
    let arguments = ["search"].into_iter().chain(arguments.split(' '));
    Scratch::new().strtool(arguments).write_stdin(input.as_ref()).assert()
}

/// Checks `(arguments, input, output)` cases that succeed and say nothing on stderr.
fn check(cases: &[(&str, &str, &str)]) {
    for &(arguments, input, output) in cases {
        search(arguments, input)
            .append_context("case", arguments.to_owned())
            .success()
            .stdout(output.to_owned())
            .stderr("");
    }
}

/// Checks that `arguments` are refused with a message that holds `cause`.
fn check_refusal(arguments: &str, cause: &str) {
    search(arguments, "").code(2).stdout("").stderr(predicates::str::contains(cause));
}
