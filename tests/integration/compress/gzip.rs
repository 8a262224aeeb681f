//! `--format gzip`, as the system's gzip reads it.

use predicates::str::contains;

use super::{filter, lines, prose};
use crate::common::{Random, Scratch};

/// The content of a piece.
const PIECE: usize = 480 * 1024;

fn gzip_len(level: u8, content: &[u8]) -> usize {
    let script = format!("strtool compress --format gzip -{level} f && gzip -dc f.gz | cmp - f");
    let scratch = Scratch::new();
    scratch.write("f", content).bash(&script).success().stderr("");
    scratch.read("f.gz").len()
}

#[test]
fn gzip_reads_every_level_and_every_kind_of_block() {
    let mixed =
        [prose(1, 30_000), Random::new(2).bytes(70_000), vec![0; 70_000], lines(3000)].concat();
    let sizes: Vec<usize> = (1..=9).map(|level| gzip_len(level, &mixed)).collect();
    assert!(sizes[8] < sizes[0] && sizes[0] < 85_000, "{sizes:?}");
    for len in [0, 1, 3, 40, 259, 260, 261, 262] {
        gzip_len(6, &vec![b'a'; len]);
        gzip_len(6, &mixed[..len]);
    }
    assert!(gzip_len(6, &Random::new(3).bytes(200_000)) < 200_100);
}

#[test]
fn pieces_make_one_member_and_refer_to_each_other() {
    let content = Random::new(4).bytes(20_000).repeat(50);
    for len in [PIECE, PIECE + 1, 2 * PIECE + 9999] {
        assert!(gzip_len(6, &content[..len]) < 30_000);
    }
    let file = filter(&["compress", "--format=gzip"], &content);
    let trailer = [crc32fast::hash(&content), content.len() as u32].map(u32::to_le_bytes);
    assert!(file.ends_with(trailer.as_flattened()));
    assert!(file == filter(&["compress", "--format=gzip", "-6"], &content));
}

#[test]
fn the_target_s_name_implies_the_format_unless_one_is_given() {
    let scratch = Scratch::new();
    scratch.write("f", "text\n");
    let script = "strtool compress f -o a.gz && strtool compress f f -o b.gz && gzip -dc a.gz b.gz
                  strtool compress --format huf f -o c.gz && strtool compress -c f | cmp - c.gz";
    scratch.bash(script).success().stdout("text\n".repeat(3));
    scratch
        .strtool(["compress", "--format=rar", "f"])
        .assert()
        .code(2)
        .stderr(contains("huf, gzip"));
}

#[test]
fn a_folder_is_replaced_file_by_file_and_comes_back() {
    let scratch = Scratch::new();
    let content = prose(5, PIECE + 5000);
    scratch.write("a", &content).write("b", "");
    for _ in 0..2 {
        scratch.strtool(["compress", "--format=gzip", "-1", "--rm", "-r", "."]).assert().success();
        assert_eq!(scratch.names(), ["a.gz", "b.gz"]);
    }
    scratch.strtool(["decompress", "--rm", "-r", "."]).assert().success();
    assert!(scratch.read("a") == content && scratch.read("b").is_empty());
}

#[test]
fn the_sizes_reported_are_the_file_s() {
    let scratch = Scratch::new();
    let done = scratch
        .write("f", prose(6, 5000))
        .strtool(["compress", "--format=gzip", "-v", "f"])
        .assert();
    done.success().stderr(contains(format!("f: 5000 -> {} bytes", scratch.read("f.gz").len())));
}
