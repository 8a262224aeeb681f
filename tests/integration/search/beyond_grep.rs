//! Offsets, hex, approximate search, compressed files and JSON.

use predicates::str::contains;

use super::{ALGORITHMS, Scratch, check, check_refusal, search};

#[test]
fn offsets_list_every_occurrence() {
    for algorithm in ALGORITHMS {
        let with = |arguments: &str| format!("--algo {algorithm} --offsets {arguments}");
        check(&[
            (&with("aa"), "aaaa", "0\n1\n2\n"),
            (&with("a\nb"), "a\nb\na\nb", "0\n4\n"),
            (&with("-e ab -e a -e b"), "ab", "0\n1\n"),
            (&with("-m2 a"), "aaaa", "0\n1\n"),
            (&with("-c a"), "aa\na", "3\n"),
            (&with("-iw s"), "ſ ss S", "0\n6\n"),
            (&with("-x a"), "a\naa\na", "0\n5\n"),
            (&with("-H --label=in a"), "\u{FEFF}\0a", "in:4\n"),
        ]);
    }
    for option in ["-v", "-n", "-k1", "-C1", "--encoding=latin1"] {
        check_refusal(&format!("--offsets {option} a"), "searches bytes");
    }
    check_refusal("--offsets ", "empty");
}

#[test]
fn hex_is_read_in_its_usual_spellings() {
    for pattern in ["fffe", "FF:FE", "0xff,0xFE", r"\xff\xfe", "ff\tfe"] {
        search(&format!("--hex {pattern}"), b"\0\xFF\xFE\0\xFF\xFE").success().stdout("1\n4\n");
    }
    check_refusal("--hex fff", "'fff' is not hex");
    let scratch = Scratch::new();
    scratch.write("list", "61\r\n\r\nzz\r\n");
    scratch.bash("strtool search --hex -f list list").code(2).stderr(contains("list:3: "));
}

#[test]
fn approximate_search_counts_edits_of_characters() {
    for algorithm in ALGORITHMS {
        let with = |arguments: &str| format!("--algo {algorithm} {arguments}");
        check(&[
            (&with("-k1 interrupt"), "xnterrupt\nintrrupt\ninternal\n", "xnterrupt\nintrrupt\n"),
            (&with("-ci -k1 дмитрий"), "Дмитрій\n", "1\n"),
            (&with("-v -k1 abcd"), "ab\ncd\nabd\n", "ab\ncd\n"),
            (&with("-w -k1 cat"), "concatenate\na cut\n", "a cut\n"),
            (&with("-x -k1 cat"), "a cat\ncats\n", "cats\n"),
            (
                &with("-ob -k1 colour"),
                "colours, a color, colouz\n",
                "0:colour\n11:color\n18:colouz\n",
            ),
            (&with("-c -k99999999999999999999 ab"), "\nx\n", "2\n"),
        ]);
    }
}

#[test]
fn compressed_files_are_searched_inside() {
    let scratch = Scratch::new();
    scratch
        .bash(
            "seq 200000 > n; strtool compress -1 n; cp n.huf unnamed; head -c -20 n.huf > cut.huf",
        )
        .success();
    let run =
        scratch.bash("cat n.huf | strtool search --decompress -nx 199999 n n.huf unnamed - -h");
    run.success().stdout("199999:199999\n".repeat(4));
    scratch.bash("strtool search --decompress --hex 0a320a n.huf").stdout("1\n");
    let run = scratch.bash("strtool search --decompress -x 7 cut.huf n");
    run.code(2).stdout("cut.huf:7\nn:7\n").stderr(contains("cut.huf: truncated"));
    search("--decompress a", b"\x1F\x8B\x08\0").code(2).stderr(contains("gzip"));
}

#[test]
fn json_has_an_object_for_each_result() {
    let rows = |rows: &[&str]| {
        rows.iter().map(|row| format!("{{\"file\":\"f\"{row}}}\n")).collect::<String>()
    };
    let text = "x\né\"a a\r\n";
    let matches = r#"[{"column":3,"offset":5,"length":1},{"column":5,"offset":7,"length":1}]"#;
    let context = r#","line":1,"offset":0,"text":"x","matches":[],"context":true"#;
    let selected = format!(r#","line":2,"offset":2,"text":"é\"a a","matches":{matches}"#);
    check(&[
        ("--label=f --json -B1 a", text, &rows(&[context, &selected])),
        (
            "--label=f --json -o é",
            text,
            &rows(&[r#","line":2,"column":1,"offset":2,"length":2,"text":"é""#]),
        ),
        ("--label=f --json -c a", text, &rows(&[r#","count":1"#])),
        ("--label=f --json -l a", text, &rows(&[""])),
        ("--label=f --json --offsets é", text, &rows(&[r#","offset":2,"length":2"#])),
    ]);
    search("--json a", b"a\xFF\n").success().stdout(contains(r#""text_base64":"Yf8=""#));
}
