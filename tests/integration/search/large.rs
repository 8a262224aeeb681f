//! Inputs of many blocks, and trees of many files: threads, mapping and pipes change nothing.

use std::fmt::Write;

use predicates::str::contains;

use super::Scratch;
use crate::common::Random;

const WAYS: [&str; 5] =
    ["-j1 f", "-j7 --mmap f", "-j3 --no-mmap --algo bm f", "-j4 < <(cat f)", "--decompress f.huf"];

fn check_every_way(content: impl AsRef<[u8]>, cases: &[(&str, &str)]) {
    let scratch = Scratch::new();
    scratch.write("f", content).bash("strtool compress f").success();
    for (arguments, expected) in cases {
        for way in WAYS {
            let run = scratch.bash(&format!("strtool search {arguments} {way}"));
            assert!(run.get_output().stdout == expected.as_bytes(), "{arguments} {way}");
        }
    }
}

#[test]
fn context_and_numbers_cross_blocks() {
    let line = |number: usize| format!("{number:07}");
    let text: String = (1..=200_000).map(|number| line(number) + "\n").collect();
    let mut around = String::new();
    for number in 30_000..=170_000 {
        let separator = if number == 100_000 { ':' } else { '-' };
        writeln!(around, "{number}{separator}{}{separator}{}", (number - 1) * 8, line(number))
            .unwrap();
    }
    check_every_way(
        &text,
        &[
            ("-nb -C70000 0100000", &around),
            ("-v -m150000 x", &text[..150_000 * 8]),
            ("-cv 9999", "199962\n"),
        ],
    );
}

#[test]
fn a_line_may_be_longer_than_a_block() {
    let long = format!("{0}needle{0}\n", "x".repeat(600_000));
    let text = format!("a\n{long}b\n{long}needle");
    check_every_way(
        text,
        &[
            ("-nob needle", "2:600002:needle\n4:1800011:needle\n5:2400018:needle\n"),
            ("-A1 -m1 a", &format!("a\n{long}")),
        ],
    );
}

#[test]
fn occurrences_cross_blocks() {
    let text = Random::new(1).text(&["ſ", "S", "s", " "], 700_000);
    let is_word = |word: &&str| word.chars().count() == 2;
    let offsets =
        text.split(' ').filter(is_word).map(|word| word.as_ptr().addr() - text.as_ptr().addr());
    let offsets: String = offsets.map(|offset| format!("{offset}\n")).collect();
    check_every_way(&text, &[("--offsets -iw ss", &offsets)]);
    check_every_way(
        "a".repeat(1_000_000),
        &[(&format!("-c --offsets {}", "a".repeat(5000)), "995001\n")],
    );
}

#[test]
fn a_late_nul_makes_a_file_binary_from_its_line_on() {
    for filler_lines in [50_000, 400_000] {
        let text = format!("a1\n{}a2\na3 \0 a4\nx\na5\n", "x\n".repeat(filler_lines));
        check_every_way(
            &text,
            &[("a", "a1\na2\n"), ("-cI a", "2\n"), ("-c a", "5\n"), ("-A9 a2", "a2\n")],
        );
        Scratch::new()
            .write("f", text)
            .bash("strtool search a5 f")
            .success()
            .stderr(contains("binary file"));
    }
    let early = format!("a\n{}\0", "x\n".repeat(49_000));
    Scratch::new().write("f", early).bash("strtool search a f").success().stdout("");
}

#[test]
fn many_files_come_in_order_whatever_their_size() {
    let (scratch, mut expected) = (Scratch::new(), String::new());
    for number in 0..300 {
        // Some have more results than can be held, and one is searched by all threads together.
        let (hits, misses) = match number {
            100 | 101 => (120_000, 0),
            200 => (1, 3_000_000),
            _ => (number % 3, 2),
        };
        let name = format!("d/{}/{number:03}", number / 50);
        scratch.write(&name, "b\n".repeat(misses) + &"a\n".repeat(hits));
        expected += &format!("{name}:a\n").repeat(hits);
    }
    for threads in [1, 2, 9] {
        let run = scratch.bash(&format!("strtool search -j{threads} -r a d")).success();
        assert!(run.get_output().stdout == expected.as_bytes(), "-j{threads}");
    }
}
