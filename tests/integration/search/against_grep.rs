//! Random options, patterns and files, on which GNU grep must print the same.

use std::process::Command;

use super::{ALGORITHMS, Scratch};
use crate::common::Random;

const ROUNDS: usize = 600;

const OPTIONS: [&str; 25] = [
    "-i",
    "-v",
    "-w",
    "-x",
    "-c",
    "-l",
    "-o",
    "-q",
    "-b",
    "-H",
    "-h",
    "-n",
    "-Z",
    "-z",
    "-a",
    "-I",
    "-T",
    "-m1",
    "-m3",
    "-A1",
    "-B2",
    "-C1",
    "-A0",
    "-2",
    "--no-group-separator",
];

/// The first six can start a pattern. After its own last match, `grep -wo` misjudges the others.
const PIECES: [&str; 12] = ["a", "b", "A", "é", "É", "_", " ", " ", "-", ".", "\n", "\n"];

#[test]
fn literal_patterns_give_what_gnu_grep_does() {
    compare("-F", |random| {
        let patterns = (0..[1, 1, 2, 4, 60][random.below(5)]).map(|_| {
            let len = random.below(3);
            random.text(&PIECES[..6], 1) + &random.text(&PIECES[..10], len)
        });
        patterns.collect()
    });
}

#[test]
fn extended_expressions_give_what_gnu_grep_does() {
    compare("-E", |random| {
        Vec::from_iter((0..=random.below(2)).map(|_| expression(random, 2, "")))
    });
}

#[test]
fn basic_expressions_give_what_gnu_grep_does() {
    compare("-G", |random| {
        Vec::from_iter((0..=random.below(2)).map(|_| expression(random, 2, "\\")))
    });
}

#[test]
fn perls_expressions_give_what_gnu_grep_does() {
    compare("-P", |random| vec![expression(random, 2, "")]);
}

/// An expression that starts with a letter, with `escape` before each operator that a basic one escapes.
fn expression(random: &mut Random, depth: usize, escape: &str) -> String {
    let mut all = random.text(&["a", "b", "A", "[ab]"], 1);
    for _ in 0..random.below(3) {
        all += &match random.below(4) {
            0 if depth > 0 => {
                let [a, b] = [(); 2].map(|()| expression(random, depth - 1, escape));
                format!("{escape}({a}{escape}|{b}{escape})")
            }
            _ => random.text(&["a", "b", "_", " ", "-", "[a-b]", "[_ ]", "[[:digit:]]"], 1),
        };
        all += &random.text(&["", "", "", "*", "~+", "~?", "~{1,2~}"], 1).replace('~', escape);
    }
    all
}

fn compare(syntax: &str, patterns: impl Fn(&mut Random) -> Vec<String>) {
    let (scratch, mut random) = (Scratch::new(), Random::new(3));
    let is_literal = syntax == "-F";
    for _ in 0..if is_literal { ROUNDS } else { ROUNDS / 3 } {
        let mut arguments: Vec<String> =
            (0..random.below(5)).map(|_| random.text(&OPTIONS, 1)).collect();
        // Under -w, grep tries only some of an expression's shorter matches.
        arguments.retain(|option| is_literal || option != "-w");
        arguments.extend(patterns(&mut random).iter().map(|pattern| format!("-e{pattern}")));
        for name in &["f", "g", "h"][..1 + random.below(3)] {
            let len = random.below(70);
            let text = random.text(&PIECES, len);
            // Two NULs at its start keep a binary file from looking like UTF-16.
            scratch.write(
                name,
                if random.below(6) == 0 {
                    format!("\0\0{}", text.replace('.', "\0"))
                } else {
                    text
                },
            );
            arguments.push(name.to_string());
        }
        let mut grep = Command::new("grep");
        grep.arg(syntax).args(&arguments).current_dir(scratch.path("")).env("LC_ALL", "C.UTF-8");
        let expected = grep.output().unwrap();
        let algorithm = random.text(&ALGORITHMS[..if is_literal { 4 } else { 1 }], 1);
        let run =
            scratch.strtool(["search", syntax, "--algo", &algorithm]).args(&arguments).assert();
        run.append_context("arguments", format!("{arguments:?}"))
            .code(expected.status.code().unwrap())
            .stdout(expected.stdout);
    }
}
