//! `decompress --range`.

use predicates::str::contains;

use crate::common::Scratch;
use crate::{filter, prose};

#[test]
fn a_range_is_the_same_from_a_file_and_a_pipe() {
    // The first member has blocks of 64 KiB, and two seek points.
    let parts = [("-2", prose(1, 2_200_000)), ("-1", Vec::new()), ("-1", prose(2, 300_000))];
    let file: Vec<u8> =
        parts.iter().flat_map(|(level, part)| filter(&["compress", level], part)).collect();
    let content = parts.map(|(_, part)| part).concat();
    let scratch = Scratch::new();
    scratch.write("z", &file);
    for (range, expected) in [
        ("0:1", 0..1),
        ("7:0", 0..0),
        ("65535:2", 65_535..65_537),
        ("1048575:2", 1_048_575..1_048_577),
        ("1M:1k", 1 << 20..(1 << 20) + 1024),
        ("2M:", 2 << 20..2_500_000),
        ("2199999:2", 2_199_999..2_200_001),
        ("2200000:5", 2_200_000..2_200_005),
        ("2499999:18446744073709551615", 2_499_999..2_500_000),
        ("2500000:1", 0..0),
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
