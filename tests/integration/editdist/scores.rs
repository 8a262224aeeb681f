//! Similarities, prepared texts, totals and sequences.

use predicates::str::contains;

use super::{answer, editdist, refused, stdout};
use crate::common::Scratch;

#[test]
fn jaro_gives_a_similarity_and_no_edits() {
    assert_eq!(answer("--metric jaro", "DIXON", "DICKSONX"), "0.7667");
    assert_eq!(
        answer("--metric jaro-winkler -i --json", "dixon", "DICKSONX"),
        r#"{"similarity":0.8133}"#
    );
    let explained = answer("--metric jaro-winkler --explain", "MARTHA", "MARHTA");
    assert!(explained.contains("transpositions: 1\n") && explained.ends_with("similarity: 0.9611"));
    for option in ["--max 1", "--costs 1,1,1", "--rate", "--script", "--align"] {
        refused(
            editdist(&Scratch::new(), &format!("--metric jaro {option} a b"), &[]),
            "counts no edits",
        );
    }
}

#[test]
fn a_similarity_that_just_meets_the_least_counts() {
    assert_eq!(answer("--min-similarity 0.8", "abcde", "abcdx"), "0.8000");
    for options in [
        "--min-similarity 0.81",
        "--min-similarity 0.81 --script",
        "--min-similarity 0.9 --metric jaro",
    ] {
        editdist(&Scratch::new(), options, &["abcde", "abcdx"]).code(1).stdout("").stderr("");
    }
    refused(editdist(&Scratch::new(), "--min-similarity 80 a b", &[]), "from 0 to 1");
}

#[test]
fn a_least_similarity_also_ranks() {
    let scratch = Scratch::new();
    scratch.write("list", "IBM\nInitech Corporation\n");
    let nearest =
        |option| stdout(editdist(&scratch, &format!("--nearest list {option} Initech"), &[]));
    assert_eq!(nearest("--similarity"), "Initech\tIBM\t0.1429\n");
    assert_eq!(nearest("--min-similarity 0"), "Initech\tInitech Corporation\t0.3684\n");
}

#[test]
fn a_fraction_of_an_edit_is_warned_of_unless_costs_have_one() {
    editdist(&Scratch::new(), "--max 0.8 a b", &[])
        .code(1)
        .stderr(contains("--min-similarity 0.8"));
    assert_eq!(answer("--max 0.8 --costs 1,1,0.5", "a", "b"), "0.5");
    assert_eq!(answer("--max 0", "a", "a"), "0");
}

#[test]
fn texts_are_compared_as_prepared_and_shown_as_they_were() {
    assert_eq!(answer("--strip accents --strip spaces", "Łó dź", "Lodz"), "0");
    assert_eq!(answer("-i --normalize", "Ϊ\u{301}", "ΐ"), "0");
    let scratch = Scratch::new();
    scratch.write("pairs", "Lee, Ann\tAnn  Lee\n");
    let scored = editdist(&scratch, "--pairs pairs --strip punctuation --sort-words", &[]);
    assert_eq!(stdout(scored), "Lee, Ann\tAnn  Lee\t0\n");
    for options in ["byte --sort-words", "byte --strip accents", "word --strip spaces"] {
        refused(editdist(&scratch, &format!("--unit {options} a b"), &[]), "--unit");
    }
}

#[test]
fn a_total_sets_line_against_line() {
    let scratch = Scratch::new();
    // Enough for several batches, whose ends fall on other lines in each file.
    scratch.write("a", "the cat sat\non the mat\n\n".repeat(5000));
    scratch.write("b", "the bat sat on\r\nthe mat\r\num\r\n".repeat(5000));
    let total = |options: &str| editdist(&scratch, &format!("--total --unit word {options}"), &[]);
    assert_eq!(stdout(total("-f a b")), "20000\n");
    assert_eq!(stdout(total("-f a b --similarity --max 20000")), "0.5000\n");
    total("-f a b --max 19999").code(1).stdout("");
    let json = r#"{"distance":20000,"rate":0.6667,"length":30000,"substitutions":5000,"deletions":5000,"insertions":10000}"#;
    scratch.bash("paste a b > pairs").success();
    for input in ["-f a b", "--pairs pairs"] {
        assert_eq!(stdout(total(&format!("{input} --rate --json"))).trim_end(), json);
    }
    scratch.write("one", "x\n").write("blank", "\n");
    refused(total("-f a one"), "a: has 15000 lines and one has 1");
    refused(total("-f one a"), "one: has 1 lines and a has 15000");
    refused(total("-f blank one --rate"), "length of A, which is empty");
    refused(total("-f a b --metric hamming"), "a:1: --metric hamming needs equal lengths");
    refused(total("a b"), "--total needs");
}

#[test]
fn a_fasta_or_fastq_file_is_its_sequence() {
    let scratch = Scratch::new();
    scratch.write("a.fa", ">one\r\nACGT\r\nacgt\r\n").write("b", "@two\nACGTACGA\n+\nIIIIIIII\n");
    scratch
        .write("two.fna", ">x\nA\n>y\nC\n")
        .write("README.fa", "Read me\n")
        .write("old.fa", ">one\rACGTAC\r");
    scratch.bash("gzip < b > b.fq.gz").success();
    for (options, distance) in [
        ("a.fa b.fq.gz", "1\n"),
        ("--fasta --unit byte a.fa b", "1\n"),
        ("a.fa old.fa", "2\n"),
        ("--raw a.fa two.fna", "13\n"),
        ("--unit line a.fa two.fna", "4\n"),
        ("--script README.fa README.fa", ""),
    ] {
        assert_eq!(
            stdout(editdist(&scratch, &format!("-f {options}"), &[])),
            distance,
            "{options}"
        );
    }
    editdist(&scratch, "-f a.fa b", &[])
        .success()
        .stderr(contains("b: warning"))
        .stderr(contains("--fasta"));
    refused(editdist(&scratch, "-f a.fa two.fna", &[]), "two.fna: has 2 records");
    refused(editdist(&scratch, "-f --total a.fa a.fa", &[]), "compares lines");
}
