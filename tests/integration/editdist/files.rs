//! `-f`: files as people save them, long ones, and bad ones.

use super::*;
use crate::common::Random;

#[test]
fn a_last_line_ending_counts() {
    let scratch = Scratch::new();
    scratch.write("a", "x\n").write("b", "x");
    editdist(&scratch, "-f a b", &[]).stdout("1\n");
    scratch.bash("printf 'y\\n' | strtool editdist -f - <(cat a)").stdout("1\n");
}

#[test]
fn saved_forms_of_one_text_are_equal_unless_read_as_bytes() {
    let scratch = Scratch::new();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    scratch.write("clean", "un café\n\nnoir\n");
    scratch.write("marked", "\u{FEFF}un café\r\n\r\nnoir\r\n");
    scratch
        .write("wide", utf16("\u{FEFF}un café\r\n\r\nnoir\r\n"))
        .write("bare", utf16("un café\n\nnoir\n"));
    for name in ["marked", "wide", "bare"] {
        assert_eq!(stdout(editdist(&scratch, "-f clean", &[name])), "0\n");
    }
    editdist(&scratch, "-f clean marked --raw", &[]).stdout("4\n");
    editdist(&scratch, "-f clean marked --unit byte", &[]).stdout("6\n");
    scratch.write("mac", "un café\r\rnoir\r");
    editdist(&scratch, "-f clean mac --unit line", &[]).stdout("0\n");
}

#[test]
fn a_legacy_code_page_is_named_or_warned_of() {
    let scratch = Scratch::new();
    scratch.write("old", b"caf\xE9").write("new", "\u{FEFF}café");
    editdist(&scratch, "-f old new", &[])
        .success()
        .stdout("1\n")
        .stderr(contains("old: warning").count(1));
    assert_eq!(stdout(editdist(&scratch, "-f old new --encoding latin1", &[])), "0\n");
}

#[test]
fn a_bad_file_is_named() {
    let scratch = Scratch::new();
    scratch.write("a", "x").write("folder/b", "y");
    refused(editdist(&scratch, "-f a absent", &[]), "strtool: absent: No such file");
    refused(editdist(&scratch, "-f folder a", &[]), "strtool: folder: Is a directory");
    refused(editdist(&scratch, "-f - -", &[]), "standard input");
}

#[test]
fn any_number_of_distinct_units_is_exact() {
    let scratch = Scratch::new();
    let lines = |step| {
        (0..70_000)
            .filter(|line| line % step != 7)
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    };
    scratch.write("a", lines(1)).write("b", lines(1000));
    editdist(&scratch, "-f a b --unit line", &[]).stdout("70\n");
}

#[test]
fn near_equal_megabytes_are_measured_under_every_model() {
    let (scratch, mut random) = (Scratch::new(), Random::new(3));
    let stretches: Vec<String> =
        (0..21).map(|_| random.text(&["A", "C", "G", "T"], 50_000)).collect();
    scratch.write("a", stretches.join("xy")).write("b", stretches.join("yx"));
    for (options, distance, edits) in [
        ("", 40, 40),
        ("--metric indel", 40, 40),
        ("--metric damerau", 20, 20),
        ("--costs 2,3,2", 80, 40),
        ("--costs 1,1,1,0.1", 2, 20),
        ("--costs 1,1,2,1 --metric damerau", 20, 20),
    ] {
        editdist(&scratch, options, &["-f", "a", "b"]).stdout(format!("{distance}\n"));
        assert_eq!(
            stdout(editdist(&scratch, options, &["-f", "a", "b", "--script"])).lines().count(),
            edits
        );
    }
}

#[test]
fn hours_of_work_are_refused_unless_max_bounds_them() {
    let (scratch, mut random) = (Scratch::new(), Random::new(4));
    scratch.write("a", random.bytes(2_000_000)).write("b", random.bytes(2_000_000));
    let options = "-f a b --unit byte --metric damerau --costs 2,3,4,3";
    refused(editdist(&scratch, options, &[]), "--max");
    editdist(&scratch, options, &["--max", "100"]).code(1).stdout("");
}
