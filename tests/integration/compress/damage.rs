//! Damage is always exit 2, and only sound blocks are written. The format's own tests try every byte.

use predicates::str::contains;

use super::{BLOCK, filter, prose};
use crate::common::Scratch;

/// A content of three blocks, and its file as the header, each block and the trailer.
fn three_blocks() -> (Vec<u8>, Vec<Vec<u8>>) {
    let content = prose(1, 3 * BLOCK);
    let file = filter(&["compress", "-1"], &content);
    let (header, mut rest) = file.split_at(6);
    let mut parts = vec![header.to_vec()];
    while rest[0] != 0 {
        let len = 21 + u32::from_le_bytes(rest[5..9].try_into().unwrap()) as usize;
        parts.push(rest.split_off(..len).unwrap().to_vec());
    }
    parts.push(rest.to_vec());
    (content, parts)
}

/// `file` is refused as a file and as a pipe, after exactly `written`, and leaves no target.
fn assert_refused(file: &[u8], written: &[u8], message: &str) {
    let scratch = Scratch::new();
    scratch.write("f.huf", file);
    let by_name = scratch.strtool(["decompress", "-cf", "f.huf"]).assert();
    let piped = scratch.strtool(["decompress"]).write_stdin(file).assert();
    for (done, name) in [(by_name, "f.huf"), (piped, "(standard input)")] {
        let done = done.code(2).stderr(contains(format!("strtool: {name}: {message}")));
        assert!(done.get_output().stdout == written, "{message}");
    }
    scratch.strtool(["decompress", "-t", "f.huf"]).assert().code(2).stdout("");
    scratch.strtool(["decompress", "--rm", "f.huf"]).assert().code(2);
    assert_eq!(scratch.names(), ["f.huf"]);
}

#[test]
fn blocks_out_of_place_are_caught_before_they_are_written() {
    let (content, parts) = three_blocks();
    for (order, sound) in [
        (&[0, 1, 3, 4][..], 1),
        (&[0, 1, 2, 2, 3, 4], 2),
        (&[0, 2, 1, 3, 4], 0),
        (&[0, 1, 2, 4], 2),
    ] {
        let file: Vec<u8> = order.iter().flat_map(|&part| parts[part].clone()).collect();
        let offset = parts[..=sound].concat().len();
        assert_refused(&file, &content[..sound * BLOCK], &format!("damaged at byte {offset}: "));
    }
}

#[test]
fn a_block_of_another_file_is_caught() {
    let (content, mut parts) = three_blocks();
    let other = filter(&["compress", "-1"], &[vec![0; BLOCK], content[BLOCK..].to_vec()].concat());
    parts[2] = other[6 + 22..][..parts[2].len()].to_vec();
    assert_refused(&parts.concat(), &content[..BLOCK], "damaged at byte");
}

#[test]
fn a_changed_payload_stops_at_its_block_and_spares_ranges_elsewhere() {
    let (content, mut parts) = three_blocks();
    parts[2][5000] ^= 1;
    let message = format!(
        "damaged at byte {}: the block that starts there fails its checksum",
        6 + parts[1].len()
    );
    assert_refused(&parts.concat(), &content[..BLOCK], &message);

    let scratch = Scratch::new();
    let range = |range| {
        scratch.write("z", parts.concat()).strtool(["decompress", "--range", range, "z"]).assert()
    };
    range("512K:9").success().stdout(content[2 * BLOCK..][..9].to_vec());
    range("262143:1").success().stdout(vec![content[BLOCK - 1]]);
    range("300000:1").code(2).stdout("");
}

#[test]
fn the_end_must_be_exactly_right() {
    let content = b"sound\n".repeat(BLOCK / 5);
    let file = filter(&["compress", "-1"], &content);
    let rubbish = format!("trailing rubbish at byte {}", file.len());
    for (bad, message) in [
        (file[..file.len() - 1].to_vec(), "truncated"),
        (file[..file.len() - 25].to_vec(), "truncated"),
        ([&file[..], &file[..3]].concat(), "truncated"),
        ([&file[..], b"\0"].concat(), &rubbish),
        ([&file[..], b"\x1F\x8B and so on, for more than a trailer"].concat(), &rubbish),
    ] {
        assert_refused(&bad, &content, message);
        for option in ["-l", "--range=0:1"] {
            let scratch = Scratch::new();
            let done = scratch.write("z", &bad).strtool(["decompress", option, "z"]).assert();
            done.code(2).stdout("").stderr(contains(message));
        }
    }
}

#[test]
fn a_compact_member_must_be_whole_and_unchanged() {
    let file = filter(&["compress"], b"sound\n");
    assert_refused(&[&file[..], b"\0"].concat(), b"sound\n", "trailing rubbish at byte 22");
    for at in 4..file.len() {
        assert_refused(&file[..at], b"", "truncated");
        let mut changed = file.clone();
        changed[at] ^= 1;
        assert_refused(&changed, b"", "");
    }
}

#[test]
fn other_formats_are_named() {
    for (start, message) in [
        (&b""[..], "not a .huf file"),
        (b"plain text\n", "not a .huf file"),
        (
            b"PK\x03\x04\x0A\0",
            "is zip data; search it with --archives, or unpack it with decompress -x",
        ),
        (b"\x89HUF\x04\x12", "damaged, or from a newer strtool"),
        (b"\x89HUF\x01\x3F", "damaged: blocks of 2^63 bytes are over the limit of 2^23"),
    ] {
        assert_refused(start, b"", message);
    }
}
