//! Text as people save it.

use predicates::str::contains;

use super::{Scratch, check, search};

fn forms_of(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let mut forms = vec![text.into(), marked.clone().into_bytes()];
    for text in [text, &marked] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    forms
}

#[test]
fn every_form_of_a_text_and_a_list_gives_the_same_result() {
    for form in forms_of("café\r\nle thé\r\nthé") {
        let scratch = Scratch::new();
        scratch.write("f", form);
        let expected = "1:0:café\r\n2:7:le thé\r\n3:16:thé\n";
        for input in ["f", "--mmap f", "< <(cat f)"] {
            scratch.bash(&format!("strtool search -nbxf f {input}")).stdout(expected).stderr("");
        }
    }
}

#[test]
fn crlf_is_one_ending_unless_it_is_spelled_out() {
    check(&[
        ("-cx a", "a\r\n", "1\n"),
        ("-cx a\r", "a\r\n", "1\n"),
        ("-cx ", "\r\n", "1\n"),
        ("-o \r", "a\r\n", "\r\n"),
        ("-cx -k1 ab", "a\r\nabcd\r\nabc\r\n", "2\n"),
    ]);
    search("-w ", "a\r\n").code(1);
    search("--raw -x a", "a\r\n").code(1);
    search("--raw -x a", "\u{FEFF}a\n").code(1);
    search("-zx a", "a\r\0").code(1);
}

#[test]
fn a_list_may_end_its_lines_in_cr() {
    let scratch = Scratch::new();
    scratch
        .write("list", "a\rc\r")
        .bash(r"printf 'a\nb\nc\n' | strtool search -f list")
        .stdout("a\nc\n");
}

#[test]
fn an_empty_line_in_a_list_matches_as_in_grep_but_not_silently() {
    let scratch = Scratch::new();
    scratch.write("list", "a\n\n").write("f", "a\nb\n");
    scratch.bash("strtool search -f list f").stdout("a\nb\n").stderr(contains("list:2: warning"));
    scratch.bash("strtool search -xf list f").stdout("a\n").stderr("");
}

#[test]
fn a_code_page_is_decoded_on_request_and_never_missed_silently() {
    let text = b"caf\xE9\n";
    search("--encoding windows-1252 café", text).success().stdout("café\n").stderr("");
    for arguments in ["café", "-w caf", "-k1 cafe"] {
        search(arguments, text).stderr(contains("--encoding").count(1));
    }
    for arguments in ["caf", "-i CAF", "--raw café", "-s café", "--offsets café"] {
        search(arguments, text).stderr("");
    }
    search("café", b"\0\x01caf\xE9\n").code(1).stderr("");
}

#[test]
fn nul_separated_records_are_not_taken_for_utf16() {
    check(&[("-zc a", "a\0 \0a\0\n\0", "2\n")]);
}
