//! Lists and sources as people save them.

use predicates::str::contains;

use crate::common::Scratch;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_to_save_a_list_gives_the_same_index() {
    let clean = Scratch::with_keys("thé\t2\ncafé\n");
    let saved = [
        "\u{FEFF}thé\t2\r\n\r\ncafé".into(),
        "thé\t2\rcafé\r".into(),
        "\t\nthé\t2\n\t\t\ncafé\n\n".into(),
        utf16("\u{FEFF}thé\t2\r\ncafé\r\n", u16::to_be_bytes),
        utf16("thé\t2\ncafé\n", u16::to_le_bytes),
    ];
    for list in saved {
        assert_eq!(Scratch::with_keys(list).read("i"), clean.read("i"));
    }
    clean.write("queries", utf16("\u{FEFF}café\r\n\r\nthé", u16::to_le_bytes));
    clean.prints("get i < queries", "café\nthé\t2\n");
}

#[test]
fn a_code_page_is_decoded_on_request_and_never_missed_silently() {
    let scratch = Scratch::new();
    scratch.write("t", b"caf\xE9\n");
    for kind in ["", "--words", "--suffixes"] {
        scratch.trie(&format!("index -f {kind} t -o i")).success().stderr(contains("--encoding"));
    }
    scratch.prints("index -f --encoding latin1 t -o i", "");
    scratch.prints("list i", "café\n");
}

#[test]
fn raw_keys_hold_any_byte_but_tab_and_newline() {
    let bytes = (0..=255).filter(|byte| !b"\t\n".contains(byte));
    let list: Vec<u8> = bytes.flat_map(|byte| [byte, 0, byte, b'\n']).collect();
    let scratch = Scratch::new();
    scratch.write("list", &list).prints("index --raw list -o i", "");
    scratch.prints("list i", &list);
    scratch.prints("get --raw i < list", &list);
}

#[test]
fn lines_are_decoded_and_offsets_are_in_stored_bytes() {
    let text = format!("{}\r\n日本 hit\r\n", "я ".repeat(6000));
    let marked = format!("\u{FEFF}{text}");
    let shift_jis = encoding_rs::SHIFT_JIS.encode(&text).0.into_owned();
    // Each file ends in `hit`, CR and LF.
    let saved = [
        (marked.clone().into_bytes(), "", 5),
        (utf16(&marked, u16::to_le_bytes), "", 10),
        (utf16(&marked.replacen('я', "😀", 9), u16::to_be_bytes), "", 10),
        (shift_jis, "--encoding shift_jis", 5),
    ];
    for (bytes, option, from_end) in saved {
        for kind in ["--words", "--suffixes"] {
            let scratch = Scratch::new();
            scratch.write("t", &bytes).prints(&format!("index {kind} {option} t -o i"), "");
            scratch.prints("find i hit", "t:2:日本 hit\r\n");
            scratch.prints("find --offsets i hit", format!("t:{}\n", bytes.len() - from_end));
        }
    }
}

#[test]
fn an_offset_after_a_broken_character_is_still_exact() {
    let scratch = Scratch::new();
    scratch.write("t", b"\xFF\xFE\x00\xD8a\0").trie("index --words t -o i").success();
    scratch.prints("find --offsets i a", "t:4\n");
}

#[test]
fn names_need_not_be_utf8() {
    let scratch = Scratch::new();
    scratch.bash("echo word > $'t\\xff'").success();
    scratch.prints("index --words t* -o $'i\\xff'", "");
    scratch.prints("find i* word", b"t\xFF:1:word\n");
}
