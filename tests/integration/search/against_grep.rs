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
fn output_and_exit_status_are_those_of_gnu_grep() {
    let (scratch, mut random) = (Scratch::new(), Random::new(3));
    for _ in 0..ROUNDS {
        let mut arguments: Vec<String> =
            (0..random.below(5)).map(|_| random.text(&OPTIONS, 1)).collect();
        for _ in 0..[1, 1, 2, 4, 60][random.below(5)] {
            let len = random.below(3);
            arguments.push(format!(
                "-e{}{}",
                random.text(&PIECES[..6], 1),
                random.text(&PIECES[..10], len)
            ));
        }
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
        grep.arg("-F").args(&arguments).current_dir(scratch.path("")).env("LC_ALL", "C.UTF-8");
        let expected = grep.output().unwrap();
        let algorithm = random.text(&ALGORITHMS, 1);
        let run = scratch.strtool(["search", "--algo", &algorithm]).args(&arguments).assert();
        run.code(expected.status.code().unwrap()).stdout(expected.stdout);
    }
}
