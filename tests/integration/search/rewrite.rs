//! Replacing, matches and records of several lines, sequences, and layouts for editors.

use crate::common::{Random, Scratch};

#[test]
fn matches_are_replaced_in_every_syntax() {
    let scratch = Scratch::new();
    scratch.write("f", "key=value\nother\n").shows(&[
        ("strtool search = --replace '[$0$$]' f", "key[=$]value\n"),
        (r"strtool search -G '\(.*\)=\(.*\)' --replace '$2=$1' f", "value=key\n"),
        ("strtool search -oE '(k)|(v)' --replace '${2}.' f", ".\nv.\n"),
        ("strtool search -P '(?<n>k.y)' --replace '${n}s' --passthru f", "keys=value\nother\n"),
        ("echo ab | strtool search -E 'x*' --replace -", "-a-b-\n"),
    ]);
    scratch.fails_with("strtool search -E '(a)' --replace '$2' f", "group");
    scratch.fails_with("gzip f; strtool search --decompress k --replace K --diff f.gz", "f.gz");
}

#[test]
fn a_diff_patches_a_file_as_sed_would_change_it() {
    let (scratch, mut random) = (Scratch::new(), Random::new(1));
    for number in 0..20 {
        let text = random.text(&["old", "x\n", "y\r\n", "\n", "z\n", " "], 40);
        let mark = if number % 3 == 0 { "\u{FEFF}" } else { "" };
        scratch.write(format!("d/a \"b\t{number}"), format!("{mark}{text}"));
    }
    let script = "cp -r d e; sed -i s/old/new/g e/*
        strtool search -r old --replace new --diff d | patch -s --binary -p0; diff -r d e";
    scratch.shows(&[(script, "")]);
}

#[test]
fn a_match_over_lines_selects_them_all_wherever_blocks_are_cut() {
    let text = Random::new(2).text(&["a\n", "b\n", "\n", "cccccccccccc\n", "c\n", "c\n"], 300_000);
    let lines: Vec<_> = text.lines().collect();
    let mut expected = String::new();
    for start in (0..lines.len()).filter(|&start| lines[start] == "a") {
        let last = (start + 1..lines.len()).find(|&line| !lines[line].is_empty());
        if let Some(last) = last.filter(|&last| lines[last] == "b") {
            expected.extend((start..=last).map(|line| format!("{}:{}\n", line + 1, lines[line])));
        }
    }
    let scratch = Scratch::new();
    scratch.write("f", &text);
    for script in [r"-E 'a\n+b' f", r"-P 'a\s+b' < <(cat f)"] {
        let run = scratch.bash(&format!("strtool search -n --multiline {script}"));
        assert!(run.get_output().stdout == expected.as_bytes(), "{script}");
    }
}

#[test]
fn records_are_selected_whole_wherever_blocks_are_cut() {
    let text = Random::new(3).text(&["# start\n", "  at one\n", "  at two\n", "  rare\n"], 200_000);
    let marked = text.replace('#', "\0#");
    let expected: String =
        marked.split('\0').filter(|it| it.contains("rare") && !it.contains("two")).collect();
    let scratch = Scratch::new();
    scratch.write("f", &text);
    for input in ["f", "--decompress <(gzip < f)"] {
        let run = scratch.bash(&format!("strtool search --record-start ^# rare --not two {input}"));
        assert!(run.get_output().stdout == expected.as_bytes(), "{input}");
    }
    scratch.fails_with("strtool search --record-start '(' x f", "column 1");
}

#[test]
fn conditions_can_be_judged_over_a_file() {
    Scratch::new().write("a", "open\nclose\n").write("b", "open\n").shows(&[
        ("strtool search --whole-file open --not close a b", "b:open\n"),
        ("strtool search --whole-file open --and close a b", "a:open\n"),
    ]);
}

#[test]
fn layouts_are_ripgrep_s() {
    Scratch::new().write("f", "é Ab ab\na long line with ab\n").shows(&[
        ("strtool search -S --vimgrep -m1 ab f", "f:1:4:é Ab ab\nf:1:7:é Ab ab\n"),
        ("strtool search -S --column Ab f", "1:4:é Ab ab\n"),
        ("strtool search -M 10 ab f", "é Ab ab\n[Omitted long matching line]\n"),
        ("strtool search --heading Ab f f", "f\né Ab ab\n\nf\né Ab ab\n"),
    ]);
}

#[test]
fn sequences_are_searched_across_line_ends_and_strands() {
    Scratch::new().write("s.fa", ">one x\naaGAT\r\nTACA\n>two\nTGTCATC\n").shows(&[
        ("strtool search --fasta GATTACA s.fa", "one\t2\t9\tGATTACA\t0\t+\n"),
        ("strtool search -c --both-strands GATKACA s.fa", "2\n"),
        ("strtool search --both-strands -k1 GATTACA s.fa | tail -1", "two\t0\t7\tGATTACA\t1\t-\n"),
    ]);
}

#[test]
fn one_part_of_a_pattern_does_not_change_another() {
    Scratch::new().shows(&[
        (r"printf 'id=7\r\n' | strtool search -cP 'id=[^\r\n]*$'", "1\n"),
        (r"echo éé | strtool search -cE '([[:alpha:]])\1'", "1\n"),
        ("echo ab | strtool search -cxP '(?x)a b # both'", "1\n"),
    ]);
}

#[test]
fn counted_repeats_select_the_lines_that_hold_them() {
    let text = Random::new(4).text(&["A", "T", "G", "C"], 400_000);
    let lines: Vec<_> = text.as_bytes().chunks(400).collect();
    let holds =
        |line: &[u8]| line.windows(106).any(|it| it[..3] == *b"ATG" && it[103..] == *b"TAA");
    let count = lines.iter().filter(|line| holds(line)).count();
    let scratch = Scratch::new();
    scratch.write("f", lines.join(&b'\n'));
    scratch.shows(&[("strtool search -cE 'ATG.{100}TAA' f", &format!("{count}\n"))]);
}
