//! `decompress --range`.

use predicates::str::contains;

use super::{filter, prose};
use crate::common::Scratch;

#[test]
fn a_range_is_the_same_from_a_file_and_a_pipe() {
    // The first member has blocks of 256 KiB, and two seek points.
    let first = [prose(1, 70_000), vec![0; 4_100_000], prose(2, 70_000)].concat().repeat(2);
    let parts = [("-1", first), ("-1", Vec::new()), ("-2", prose(2, 1_120_000))];
    let file: Vec<u8> =
        parts.iter().flat_map(|(level, part)| filter(&["compress", level], part)).collect();
    let content = parts.map(|(_, part)| part).concat();
    let scratch = Scratch::new();
    scratch.write("z", &file);
    for (range, expected) in [
        ("0:1", 0..1),
        ("7:0", 0..0),
        ("262143:2", 262_143..262_145),
        ("4194303:2", 4_194_303..4_194_305),
        ("4M:1k", 4 << 20..(4 << 20) + 1024),
        ("8M:", 8 << 20..9_600_000),
        ("8479999:2", 8_479_999..8_480_001),
        ("8480000:5", 8_480_000..8_480_005),
        ("9599999:18446744073709551615", 9_599_999..9_600_000),
        ("9600000:1", 0..0),
        ("1T:1G", 0..0),
    ] {
        let done =
            scratch.strtool(["decompress", "--rm", "--range", range, "z"]).assert().success();
        assert!(done.get_output().stdout == content[expected.clone()], "{range}");
        assert!(filter(&["decompress", "--range", range], &file) == content[expected], "{range}");
    }
    assert_eq!(scratch.names(), ["z"]);
}

#[test]
fn a_part_never_replaces_the_whole() {
    let scratch = Scratch::new();
    scratch.write("z.huf", filter(&["compress"], b"abcdef"));
    scratch
        .strtool(["decompress", "--rm", "--range", "1:2", "z.huf", "-o", "part"])
        .assert()
        .success();
    assert_eq!(scratch.names(), ["part", "z.huf"]);
    assert_eq!(scratch.read("part"), b"bc");
}

#[test]
fn a_range_of_an_endless_stream_ends() {
    let script = "yes | strtool compress | strtool decompress --range 1M:4";
    Scratch::new().bash(script).success().stdout("y\ny\n").stderr("");
}

#[test]
fn a_malformed_range_is_explained() {
    for range in ["5", ":5", "a:b", "1:-2", "1X:2", "99999999999T:1"] {
        let done = Scratch::new().strtool(["decompress", "--range", range]).assert();
        done.code(2).stderr(contains("such as 1000:50"));
    }
}
