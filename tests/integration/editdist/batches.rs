//! `--pairs`, `--nearest` and `--uniq`.

use super::*;
use crate::common::Random;

fn with_words() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("words", "receive\n\nrelieve\nbelieve\nCafé\n");
    scratch
}

#[test]
fn pairs_gain_a_column() {
    let scratch = Scratch::new();
    scratch.write("p", "\u{FEFF}kitten\tsitting\r\n\r\nÉté\tété\r\n\tab");
    let rows = |options| stdout(editdist(&scratch, options, &["--pairs", "p"]));
    assert_eq!(rows(""), "kitten\tsitting\t3\nÉté\tété\t1\n\tab\t2\n");
    assert_eq!(rows("-i --max 2 --similarity"), "Été\tété\t1.0000\n\tab\t0.0000\n");
    assert_eq!(rows("--max 1 --script"), "Été\tété\t1\nsubstitute\t0\t0\tÉ\té\n");
    assert_eq!(rows("--max 1 --json"), "{\"a\":\"Été\",\"b\":\"été\",\"line\":3,\"distance\":1}\n");
    editdist(&scratch, "--pairs p --max 0", &[]).code(1).stdout("");
    editdist(&scratch, "--pairs -", &[]).success().stdout("");
}

#[test]
fn a_bad_pair_is_named_after_the_rows_before_it() {
    let scratch = Scratch::new();
    for (line, options, cause) in [
        ("c d", "", "p:2: not a pair"),
        ("c\td\te", "", "p:2: not a pair"),
        ("c\tdd", "--metric hamming", "p:2: --metric hamming"),
    ] {
        scratch.write("p", format!("a\tb\n{line}\nx\ty\n"));
        editdist(&scratch, options, &["--pairs", "p"])
            .code(2)
            .stdout("a\tb\t1\n")
            .stderr(contains(cause));
    }
}

#[test]
fn the_nearest_entries_come_in_order_of_distance_and_then_of_the_list() {
    let scratch = with_words();
    let rows = |options| {
        stdout(editdist(&scratch, "--nearest words", &Vec::from_iter(str::split(options, ' '))))
    };
    assert_eq!(rows("recieve"), "recieve\trelieve\t1\n");
    assert_eq!(
        rows("recieve --top 3"),
        "recieve\trelieve\t1\nrecieve\treceive\t2\nrecieve\tbelieve\t2\n"
    );
    assert_eq!(rows("recieve --metric osa"), "recieve\treceive\t1\n");
    assert_eq!(rows("recieve --costs 1,1,9,0.5 --rate"), "recieve\treceive\t0.0714\n");
    assert_eq!(rows("cafe\u{301} xyzzy -i --normalize --max 0"), "cafe\u{301}\tCafé\t0\n");
    assert_eq!(rows("abcd --metric hamming --top 9"), "abcd\tCafé\t4\n");
    assert_eq!(rows("Cañé --align"), "Cañé\tCafé\t1\nCañé\n||*|\nCafé\n");
    assert_eq!(
        rows("Cafe --json"),
        "{\"query\":\"Cafe\",\"text\":\"Café\",\"line\":5,\"distance\":1}\n"
    );
    editdist(&scratch, "--nearest words --max 1 xyzzy", &[]).code(1).stdout("");
    refused(editdist(&scratch, "--nearest -", &[]), "standard input");
}

#[test]
fn each_query_of_a_live_pipe_is_answered_before_the_next() {
    for (mode, expected) in [("--nearest words", "Cafe\tCafé\t1\n"), ("--uniq --max 1", "Cafe\n")]
    {
        let script = format!(
            "coproc strtool editdist {mode}; echo Cafe >&${{COPROC[1]}}; head -n 1 <&${{COPROC[0]}}"
        );
        with_words().bash(&script).stdout(expected);
    }
}

#[test]
fn uniq_compares_only_with_what_it_printed() {
    let scratch = Scratch::new();
    scratch.write("l", "aaa\naab\nabb\nAAA\naaaa\n");
    let kept = |options| stdout(editdist(&scratch, options, &["--uniq", "l"]));
    assert_eq!(kept("--max 1"), "aaa\nabb\nAAA\n");
    assert_eq!(kept("--max 1 -i --metric hamming"), "aaa\nabb\naaaa\n");
    assert_eq!(
        kept("--max 2 --json"),
        "{\"text\":\"aaa\",\"line\":1}\n{\"text\":\"AAA\",\"line\":4}\n"
    );
    scratch.write("l", "a\r\na\nb\n");
    assert_eq!(kept("--max 0"), "a\r\nb\n");
    refused(editdist(&scratch, "--uniq --max 1 l l", &[]), "one file");
}

#[test]
fn uniq_holds_lines_against_those_of_earlier_batches() {
    let scratch = Scratch::new();
    // Each digit comes three times, so distinct lines are at least two edits apart.
    let spell = |number: u32| {
        format!("{number:05}").chars().flat_map(|digit| [digit; 3]).collect::<String>()
    };
    let lines = |suffix| (0..6000).map(|number| spell(number) + suffix + "\n").collect::<String>();
    scratch.write("l", lines("") + &lines("x"));
    assert_eq!(stdout(editdist(&scratch, "--uniq --max 1 l", &[])), lines(""));
}

#[test]
fn batches_are_the_same_on_any_number_of_threads() {
    let (scratch, mut random) = (Scratch::new(), Random::new(5));
    let mut word = || random.text(&["a", "b", "é", "d"], 7);
    scratch.write("p", (0..6000).map(|_| format!("{}\t{}\n", word(), word())).collect::<String>());
    scratch.write("l", (0..300).map(|_| word() + "\n").collect::<String>());
    for mode in [
        "--pairs p",
        "--nearest l --top 2 < <(cut -f1 p)",
        "--join p l --column 1 -k3",
        "--uniq --max 4 p",
    ] {
        let [one, four] = [1, 4]
            .map(|threads| stdout(scratch.bash(&format!("strtool editdist -j{threads} {mode}"))));
        assert!(one.lines().count() > 100 && one == four, "{mode}");
    }
}
