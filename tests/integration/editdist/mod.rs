//! `strtool editdist`, end to end.

mod batches;
mod files;
mod matching;
mod scores;
mod scripts;
mod tables;
mod two_texts;

use crate::common::Scratch;
use assert_cmd::assert::Assert;
use predicates::str::contains;

/// Runs `editdist` with `options`, which are split at spaces, and then `operands`.
fn editdist(scratch: &Scratch, options: &str, operands: &[&str]) -> Assert {
    let arguments = ["editdist"].into_iter().chain(options.split_whitespace());
    scratch.strtool(arguments.chain(operands.iter().copied())).assert()
}

fn stdout(assert: Assert) -> String {
    String::from_utf8(assert.success().stderr("").get_output().stdout.clone()).unwrap()
}

/// What a successful comparison of two arguments prints, less its last newline.
fn answer(options: &str, a: &str, b: &str) -> String {
    stdout(editdist(&Scratch::new(), options, &[a, b])).trim_end_matches('\n').to_owned()
}

fn refused(assert: Assert, cause: &str) {
    assert.code(2).stdout("").stderr(contains(cause));
}
