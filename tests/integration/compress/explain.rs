//! `--explain` and `--dot`. docs/compress.md holds a whole account, which is tested there.

use predicates::str::contains;

use super::filter;
use crate::common::Scratch;

fn shown(options: &[&str], text: &[u8]) -> String {
    String::from_utf8(filter(&[&["compress"], options].concat(), text)).unwrap()
}

#[test]
fn the_last_line_is_the_optimal_total() {
    let every_byte = Vec::from_iter(0..=255).repeat(300);
    for (text, bits) in [
        (&b"AAAAABBCCCDDDDEEEEEEEEEEF"[..], 58),
        (b"", 0),
        (b"zzzz", 4),
        (&every_byte, 8 * every_byte.len()),
    ] {
        let account = shown(&["--explain"], text);
        assert_eq!(account.lines().last().unwrap(), format!("total: {bits} bits"));
        assert!(
            account
                .lines()
                .all(|line| line.chars().count() <= 100 && !line.contains(char::is_control))
        );
    }
}

#[test]
fn a_level_shows_its_own_steps_first() {
    let plain = shown(&["--explain"], b"banana");
    assert_eq!(shown(&["--explain", "-1"], b"banana"), plain);
    for (option, step) in [("-2", "'ana'"), ("--format=gzip", "LZ77"), ("-5", "a n n b $ a a")] {
        let account = shown(&["--explain", option], b"banana");
        assert!(account.contains(step) && account.ends_with(&plain), "{account}");
    }
    let every_byte = Vec::from_iter(0..=255).repeat(300);
    for level in ["-3", "-9"] {
        assert_eq!(shown(&["--explain", level], b""), "total: 0 bits\n");
        let account = shown(&["--explain", level], &every_byte);
        assert!(account.contains("the first "));
        assert!(
            account
                .lines()
                .all(|line| line.chars().count() <= 120 && !line.contains(char::is_control))
        );
    }
}

#[test]
fn json_gives_each_byte_s_count_and_code() {
    let expected = concat!(
        r#"{"file":"(standard input)","byte":97,"count":3,"code":"1"}"#,
        "\n",
        r#"{"file":"(standard input)","byte":255,"count":1,"code":"0"}"#,
        "\n"
    );
    assert_eq!(shown(&["--explain", "--json"], b"a\xFFaa"), expected);
}

#[test]
fn the_drawing_escapes_its_labels() {
    let graph = shown(&["--dot"], b"\"\"\\\n\n\n\n");
    for label in [r#""\" ×2""#, r#""\\ ×1""#, r#""\\n ×4""#] {
        assert!(graph.contains(&format!("label={label}")), "{label} in {graph}");
    }
}

#[test]
fn files_are_named_and_none_is_written() {
    let scratch = Scratch::new();
    let done = scratch
        .write("a", "ab")
        .write("b", "")
        .strtool(["compress", "--explain", "a", "gone", "b"])
        .assert();
    done.code(2).stdout(contains("total: 2 bits\nb:\ntotal: 0 bits\n")).stderr(contains("gone"));
    assert_eq!(scratch.names(), ["a", "b"]);
}
