//! Every reader of text gives the clean file's result for the file as people really save it.

use crate::common::Scratch;
use predicates::str::contains;

const KEYS: &str = "café\nthé\ncrème brûlée\n";
const PAIRS: &str = "café\tcafe\nthé\tété\n";
const GRAMMAR: &str = "S -> 'café' D\nD -> 'crème' | 'thé'\n";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Its endings and empty lines are content.
    Text,
    /// Each line counts, however it ends.
    Lines,
    /// Empty lines are skipped too.
    List,
}

/// A script that reads `file`, what that holds, and what the script prints. `$o` takes options.
const READERS: [(&str, &str, Kind, &str); 21] = [
    ("strtool search $o -cx thé file", KEYS, Kind::Text, "1\n"),
    ("strtool search $o -nowi CAFÉ < file", KEYS, Kind::Text, "1:café\n"),
    ("cat file | strtool search $o -cx -k1 'crème brulée'", KEYS, Kind::Text, "1\n"),
    ("strtool compress < file | strtool search $o --decompress -cx café", KEYS, Kind::Text, "1\n"),
    ("strtool search $o -cx -f file marked", KEYS, Kind::Lines, "3\n"),
    ("strtool editdist $o -f file marked", KEYS, Kind::Text, "0\n"),
    ("strtool editdist $o --pairs file", PAIRS, Kind::List, "café\tcafe\t1\nthé\tété\t2\n"),
    ("strtool editdist $o --nearest file cafe x", KEYS, Kind::List, "cafe\tcafé\t1\nx\tthé\t3\n"),
    ("strtool editdist $o --nearest marked < file | cut -f3", KEYS, Kind::Lines, "0\n0\n0\n"),
    ("strtool editdist $o --uniq --max 1 file | tr -d '\\r'", KEYS, Kind::Lines, KEYS),
    ("strtool editdist $o --join file file --column 2 | cut -f1,4", PAIRS, Kind::List, PAIRS),
    ("strtool editdist $o --total -f file marked", KEYS, Kind::Text, "0\n"),
    ("strtool lcs $o --positions -f file marked", KEYS, Kind::Text, "22\t0\t0\n"),
    ("strtool cyk $o --tree file 'café crème'", GRAMMAR, Kind::List, "(S café (D crème))\n"),
    ("strtool cyk $o grammar < file", "café thé\ncafé crème\n", Kind::Lines, "yes\nyes\n"),
    ("strtool cyk $o -f grammar file", "café\nthé\n", Kind::Text, "file: yes\n"),
    ("strtool trie index $o -f file -o index && strtool trie list index", PAIRS, Kind::List, PAIRS),
    ("strtool trie get $o keys.trie < file", KEYS, Kind::List, KEYS),
    (
        "strtool trie index -fo index /dev/null && strtool trie add $o index < file && strtool trie list index",
        PAIRS,
        Kind::List,
        PAIRS,
    ),
    (
        "strtool trie index $o -f --words file -o index && strtool trie find index thé | tr -d '\\r'",
        KEYS,
        Kind::Text,
        "file:2:thé\n",
    ),
    (
        "strtool trie index $o -f --suffixes file -o index && strtool trie find index 'e brû' | tr -d '\\r'",
        KEYS,
        Kind::Text,
        "file:3:crème brûlée\n",
    ),
];

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    // With a mark, these read the same under any `--encoding`.
    scratch
        .write("marked", format!("\u{FEFF}{KEYS}"))
        .write("grammar", format!("\u{FEFF}{GRAMMAR}"));
    scratch.strtool(["trie", "index", "marked", "-o", "keys.trie"]).assert().success();
    scratch
}

fn layouts(clean: &str, kind: Kind) -> Vec<String> {
    let mut layouts = vec![clean.to_owned(), clean.replace('\n', "\r\n")];
    if kind != Kind::Text {
        layouts.extend([clean.replace('\n', "\r"), clean.trim_end().to_owned()]);
    }
    if kind == Kind::List {
        layouts.push(format!("\n{clean}\n").replace('\n', "\r\n\r\n"));
    }
    layouts
}

fn unicode_forms(text: &str) -> Vec<Vec<u8>> {
    let forms = |text: String| {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.into_bytes()]
    };
    [text.to_owned(), format!("\u{FEFF}{text}")].into_iter().flat_map(forms).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

#[test]
fn marks_utf16_and_line_endings_change_nothing() {
    let scratch = scratch();
    for (script, clean, kind, printed) in READERS {
        for saved in layouts(clean, kind).iter().flat_map(|layout| unicode_forms(layout)) {
            let case = format!("{script} on {}", saved.escape_ascii());
            scratch
                .write("file", saved)
                .bash(script)
                .append_context("case", case)
                .success()
                .stderr("")
                .stdout(printed);
        }
    }
}

#[test]
fn a_named_code_page_changes_nothing() {
    let scratch = scratch();
    for (script, clean, _, printed) in READERS {
        scratch.write("file", windows_1252(clean));
        scratch
            .bash(&format!("o=--encoding=cp1252; {script}"))
            .append_context("case", script)
            .success()
            .stderr("")
            .stdout(printed);
    }
}

#[test]
fn an_unnamed_code_page_is_never_misread_silently() {
    let scratch = scratch();
    for (script, clean, _, _) in READERS {
        scratch
            .write("file", windows_1252(clean))
            .bash(script)
            .append_context("case", script)
            .stderr(contains("--encoding"));
    }
}

#[test]
fn marked_utf32_changes_nothing() {
    let scratch = scratch();
    for (script, clean, _, printed) in READERS {
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            let saved: Vec<u8> =
                format!("\u{FEFF}{clean}").chars().flat_map(|c| order(c.into())).collect();
            let done = scratch.write("file", saved).bash(script).append_context("case", script);
            done.success().stderr("").stdout(printed);
        }
    }
}

#[test]
fn compression_changes_nothing() {
    let scratch = scratch();
    // What grep would search, or is indexed in its stead, is unpacked only on request.
    let is_on_request = |script: &str| {
        script.contains("search") && !script.contains("-f file") || script.contains("trie find")
    };
    for (script, clean, _, printed) in
        READERS.iter().filter(|reader| !reader.0.contains("--decompress"))
    {
        let option = if is_on_request(script) { "--decompress" } else { "" };
        let script = format!("strtool compress < plain > file; o={option}; {script}");
        let done = scratch.write("plain", &unicode_forms(clean)[3]).bash(&script);
        done.append_context("case", script).success().stderr("").stdout(*printed);
    }
}

#[test]
fn a_utf8_pattern_list_serves_a_legacy_file() {
    let scratch = scratch();
    scratch.write("old", windows_1252(KEYS));
    for list in [KEYS.into(), windows_1252(KEYS)] {
        let done = scratch.write("list", list).bash("strtool search --encoding latin1 -f list old");
        done.success().stdout(KEYS);
    }
}

#[test]
fn a_binary_file_that_starts_like_a_mark_is_searched_as_bytes() {
    let scratch = scratch();
    scratch.write("rom", b"\xFF\xFE\x01\0\0\0boot loader\0");
    scratch.bash("strtool search -al loader rom").success().stdout("rom\n");
}
