//! `--script` and `--align`.

use super::*;
use crate::common::Random;

/// Applies `script` to the units of `a` as the manual says to, and returns them with the total cost.
fn replay(script: &str, a: &[&str], separator: &str, costs: [u64; 4]) -> (Vec<String>, u64) {
    let cut = |field: &str| -> Vec<String> {
        let text = field.replace(r"\n", "\n");
        match separator {
            _ if text.is_empty() => Vec::new(),
            "" => text.chars().map(String::from).collect(),
            _ => text.split(separator).map(String::from).collect(),
        }
    };
    let (mut text, mut total) = (a.iter().map(|&unit| unit.to_owned()).collect::<Vec<_>>(), 0);
    for line in script.lines() {
        let [edit, in_a, in_b, from, to] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let (in_a, in_b, from, to) =
            (in_a.parse::<usize>().unwrap(), in_b.parse::<usize>().unwrap(), cut(from), cut(to));
        let kind = ["insert", "delete", "substitute", "swap"]
            .iter()
            .position(|&name| name == edit)
            .unwrap();
        assert_eq!((from.len(), to.len()), [(0, 1), (1, 0), (1, 1), (2, 2)][kind], "{line}");
        assert!(edit != "swap" || to.iter().rev().eq(&from), "{line}");
        assert!(from.is_empty() || from[0] == a[in_a], "{line}");
        assert!(text.splice(in_b..in_b + from.len(), to).eq(from), "{line}");
        total += costs[kind];
    }
    (text, total)
}

#[test]
fn a_script_turns_a_into_b_at_the_distance_under_any_options() {
    let mut random = Random::new(1);
    let scratch = Scratch::new();
    for metric in ["levenshtein", "indel", "osa", "damerau", "hamming"] {
        let has_swaps = matches!(metric, "osa" | "damerau");
        for (costs, (unit, separator)) in [[1, 1, 1, 1], [2, 3, 4, 3], [1, 1, 5, 1]]
            .into_iter()
            .zip([("char", ""), ("word", " "), ("line", "\n")])
        {
            for len in [9, 1200] {
                let mut units = |len| {
                    (0..len)
                        .map(|_| ["a", "b", "é", "日", "z"][random.below(5)])
                        .collect::<Vec<_>>()
                };
                let (a, b) = (units(len), units(if metric == "hamming" { len } else { len + 3 }));
                scratch.write("a", a.join(separator)).write("b", b.join(separator));
                let given =
                    costs.map(|cost: u64| cost.to_string())[..3 + usize::from(has_swaps)].join(",");
                let options = format!("-f a b --metric {metric} --costs {given} --unit {unit}");

                let script = stdout(editdist(&scratch, &options, &["--script"]));
                let (made, total) = replay(&script, &a, separator, costs);
                assert_eq!(made, b, "{options}");
                editdist(&scratch, &options, &[]).stdout(format!("{total}\n"));
            }
        }
    }
}

#[test]
fn the_script_is_the_same_at_every_vector_level() {
    let (scratch, mut random) = (Scratch::new(), Random::new(2));
    scratch
        .write("a", random.text(&["A", "C", "G", "T"], 5000))
        .write("b", random.text(&["A", "C", "G", "T"], 4000));
    for costs in ["1,1,1", "2,3,4,3"] {
        let [off, avx2, avx512] = ["off", "avx2", "avx512"].map(|level| {
            let mut command =
                scratch.strtool(["editdist", "-f", "a", "b", "--script", "--costs", costs]);
            stdout(command.env("STRTOOL_SIMD", level).assert())
        });
        assert!(off.lines().count() > 1000 && off == avx2 && off == avx512);
    }
}

#[test]
fn a_spread_swap_is_single_edits_in_the_order_that_they_apply() {
    assert_eq!(
        answer("--script --metric damerau", "CA", "ABC"),
        "swap\t0\t0\tCA\tAC\ninsert\t1\t1\t\tB"
    );
    assert_eq!(
        answer("--script --metric damerau", "ABC", "CA"),
        "delete\t1\t1\tB\t\nswap\t0\t0\tAC\tCA"
    );
    assert_eq!(answer("--align --metric damerau", "ABC", "CA"), "ABC\nx-x\nC-A");
}

#[test]
fn fields_are_escaped_and_keep_their_case() {
    assert_eq!(
        answer("--script", "\t\\", "\n\r"),
        "substitute\t0\t0\t\\t\t\\n\nsubstitute\t1\t1\t\\\\\t\\r"
    );
    assert_eq!(answer("--script -i", "aB", "AC"), "substitute\t1\t1\tB\tC");
    assert_eq!(answer("--script", "same", "same"), "");
}

#[test]
fn json_has_an_object_for_each_edit_or_a_list_beside_a_score() {
    let deletion = r#"{"edit":"delete","positions":[0,0],"from":"a","to":""}"#;
    assert_eq!(answer("--script --json", "abc", "bc"), deletion);
    let kept = r#"{"edit":"keep","positions":[1,0],"from":"bc","to":"bc"}"#;
    assert_eq!(answer("--align --json", "abc", "bc"), format!("{deletion}\n{kept}"));
    assert_eq!(
        answer("--script --json --rate", "ab", "b"),
        format!(r#"{{"distance":1,"rate":0.5000,"edits":[{deletion}]}}"#)
    );
    let bytes =
        r#"{"edit":"substitute","positions":[1,1],"from_base64":"qQ==","to_base64":"qA=="}"#;
    assert_eq!(answer("--script --json --unit byte", "é", "è"), bytes);
}

#[test]
fn an_alignment_lines_up_whatever_the_width_of_its_units() {
    assert_eq!(answer("--align", "kitten", "sitting"), "kitten-\n*|||*|+\nsitting");
    assert_eq!(answer("--align", "日x\x1B", "ax\u{301}"), "日x\\x1B\n**|****\na x◌\u{301}");
    assert_eq!(
        answer("--align --unit word --rate", "a cat sat", "a bird"),
        "0.6667\na cat sat\n| --- ****\na --- bird"
    );
    assert_eq!(answer("--align --unit line", "a\nb\n", "a\nc\n"), "  a\n- b\n+ c");
    assert!(answer("--align --color always", "a", "b").starts_with("\x1B[31ma\x1B[0m\n"));
}

#[test]
fn a_long_alignment_wraps_with_positions() {
    let (text, marks) = ("a".repeat(69), "|".repeat(69));
    let expected = format!(" 0  x{text}\n    -{marks}\n 0  -{text}\n\n70  b\n    |\n69  b");
    assert_eq!(answer("--align", &format!("x{text}b"), &format!("{text}b")), expected);
}
