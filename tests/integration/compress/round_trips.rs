//! Everything comes back, at the size and with the bytes that are promised.

use super::{BLOCK, counters, filter, lines, prose};
use crate::common::{Random, Scratch};

fn compressed_len(level: &str, content: &[u8]) -> usize {
    let file = filter(&["compress", level], content);
    assert!(filter(&["decompress"], &file) == content, "{level} on {} bytes", content.len());
    file.len()
}

#[test]
fn lengths_around_every_boundary_come_back() {
    let text = prose(1, 2 * BLOCK + 1);
    for len in [0, 1, 2, 99, 65_535, 65_536, 65_536 + 448, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK] {
        compressed_len("-1", &text[..len]);
    }
    for len in [1, 2, 3, 31, 33, 4095, 4096, 4097, 65_536, 65_537] {
        for level in ["-2", "-3", "-4", "-5", "-9"] {
            compressed_len(level, &text[..len]);
        }
    }
}

#[test]
fn each_level_has_its_block_size() {
    let text = prose(2, 20_000);
    for (level, block_log) in (1..=9).zip([18, 20, 21, 22, 19, 20, 21, 22, 23]) {
        let file = filter(&["compress", &format!("-{level}")], &text);
        // Less than a block is written in the compact form, which gives no size.
        let mut long = Random::new(2).bytes(if matches!(level, 3 | 4) { 1 << 20 } else { 0 });
        long.resize((1 << block_log) + 1, 0);
        assert_eq!(filter(&["compress", &format!("-{level}")], &long)[5], block_log);
        assert_eq!(filter(&["compress", "-d", "-9"], &file), text);
    }
    for (options, same) in [
        (&["compress"][..], "-3"),
        (&["compress", "-9", "--fast"], "-1"),
        (&["compress", "-3", "--best"], "-9"),
        (&["compress", "-95", "-5"], "-5"),
        (&["compress", "-1", "-1"], "-1"),
        (&["compress", "-11"], "-9"),
        (&["-j", "1", "compress", "-c10f"], "-9"),
        (&["compress", "-2j11"], "-2"),
    ] {
        assert!(filter(options, &text) == filter(&["compress", same], &text), "{options:?}");
    }
}

#[test]
fn a_file_may_be_named_like_a_level() {
    let scratch = Scratch::new();
    scratch.write("-11", "x").strtool(["compress", "-o22", "--", "-11"]).assert().success();
    assert_eq!(scratch.names(), ["-11", "22"]);
}

#[test]
fn repeats_are_found_near_and_far() {
    let noise = Random::new(1).bytes(100_000);
    for level in ["-2", "-3", "-4"] {
        assert!(compressed_len(level, &noise.repeat(5)) < 150_000, "{level}");
        assert!(compressed_len(level, &b"abc".repeat(BLOCK)) < 100, "{level}");
        assert_eq!(compressed_len(level, &noise), noise.len() + 16);
    }
}

#[test]
fn a_counter_takes_under_a_bit_for_a_byte() {
    let counter = lines(50_000);
    for level in ["-3", "-9"] {
        assert!(compressed_len(level, &counter) < counter.len() / 10, "{level}");
    }
}

#[test]
fn sizes_suit_the_content() {
    let noise = Random::new(3).bytes(2 * BLOCK);
    assert_eq!(compressed_len("-1", &noise), noise.len() + 6 + 2 * 21 + 25);
    assert_eq!(compressed_len("-9", &noise), noise.len() + 16);
    assert_eq!(compressed_len("-1", &vec![b'z'; 4 * BLOCK]), 6 + 4 * 22 + 25);

    // Four equally likely bytes take two bits each, and sorting cannot help.
    let bases: Vec<u8> = noise.iter().map(|byte| b"ACGT"[usize::from(byte % 4)]).collect();
    for level in ["-1", "-3", "-9"] {
        assert!(compressed_len(level, &bases) < bases.len() / 4 * 101 / 100);
    }
    let text = prose(4, BLOCK);
    assert!(compressed_len("-9", &text) < compressed_len("-1", &text) / 5);
    assert!(compressed_len("-9", &b"abc".repeat(BLOCK)) < 500);
    assert!(compressed_len("-9", &counters(50_000)) < 30_000);
}

#[test]
fn a_byte_that_occurs_once_anywhere_comes_back() {
    let mut text = vec![b'a'; 2 * BLOCK];
    (0..=255).for_each(|byte| text[usize::from(byte) * 2003] = byte);
    assert!(compressed_len("-1", &text) < text.len() / 7);
}

#[test]
fn counts_that_make_a_deep_tree_come_back() {
    let counts = std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b)));
    let mut text: Vec<u8> = (0..25).zip(counts).flat_map(|(byte, (n, _))| vec![byte; n]).collect();
    let mut random = Random::new(5);
    (1..text.len()).for_each(|n| text.swap(n, random.below(n)));
    assert!(compressed_len("-1", &text) < text.len() / 3);
}

#[test]
fn the_bytes_do_not_depend_on_threads_vectors_or_source() {
    let skewed = Random::new(6).bytes(BLOCK).chunks(2).map(|pair| pair[0] & pair[1]).collect();
    let content = [prose(7, BLOCK + 5000), skewed, vec![0; 70_000], prose(8, BLOCK)].concat();
    let scratch = Scratch::new();
    scratch.write("f", &content);
    for level in ["-1", "-3", "-5", "--format=gzip"] {
        let expected = filter(&["compress", level], &content);
        scratch.write("z", &expected);
        for (simd, threads) in [("off", "-j1"), ("avx2", "-j5"), ("avx512", "-j2")] {
            let run = |arguments: [&str; 3]| {
                let mut command = scratch.strtool(arguments);
                command.args(["-c", threads]).env("STRTOOL_SIMD", simd).output().unwrap().stdout
            };
            assert!(run(["compress", level, "f"]) == expected, "{level} {simd}");
            assert!(run(["decompress", "-q", "z"]) == content, "{level} {simd}");
        }
    }
}

#[test]
fn concatenated_files_give_concatenated_contents() {
    let parts = [("-1", &b"one\n"[..]), ("-9", b""), ("-2", &prose(9, 70_000)), ("-1", b"two\n")];
    let file: Vec<u8> =
        parts.iter().flat_map(|(level, part)| filter(&["compress", level], part)).collect();
    assert!(filter(&["decompress", "-d"], &file) == parts.map(|(_, part)| part).concat());
}

#[test]
fn a_redirected_stdin_is_read_from_where_it_stands_to_its_end() {
    Scratch::new()
        .write("f", [b"skip\n".to_vec(), prose(10, 3 * BLOCK)].concat())
        .bash(
            "{ read -r; strtool compress; cat; } < f > z; { echo skip; cat z; } > y
             { read -r; strtool decompress; cat; } < y | cmp - <(tail -c +6 f)",
        )
        .success();
}

#[cfg(target_os = "linux")]
#[test]
fn streams_and_files_that_misstate_their_size_work() {
    Scratch::new()
        .bash(
            "strtool compress <(echo piped) | strtool decompress
             strtool compress -c /proc/version | strtool decompress | cmp - /proc/version",
        )
        .success()
        .stdout("piped\n")
        .stderr("");
}
