//! Regular expressions, and `--and` and `--not`.

use predicates::str::contains;

use super::{Scratch, check, check_refusal, search};

#[test]
fn patterns_are_literal_unless_an_option_names_a_syntax() {
    let text = "a.c\nabc\na+\naa\n";
    check(&[
        ("a.c", text, "a.c\n"),
        ("-F a.c", text, "a.c\n"),
        ("-G a.c", text, "a.c\nabc\n"),
        ("--basic-regexp a+", text, "a+\n"),
        ("--extended-regexp -x a+", text, "aa\n"),
        (r"--perl-regexp a(?=\.)", text, "a.c\n"),
        ("-EE -c a", text, "4\n"),
    ]);
    for options in ["-E -F", "-G -E", "-PG"] {
        check_refusal(&format!("{options} a"), "conflicting matchers specified");
    }
}

#[test]
fn a_match_is_the_longest_of_the_leftmost() {
    check(&[
        ("-oE a|ab|abcd?", "abcd xabc\n", "abcd\nabc\n"),
        ("-oE -e b+ -e ab", "abbb\n", "ab\nbb\n"),
        ("-obE x*", "axxbx\n", "1:xx\n4:x\n"),
        ("-oE ^a", "aaa\n", "a\n"),
        (r"-oE (a|ab)(c|bcd)\2?", "abcdbcd\n", "abcdbcd\n"),
        ("-oP a|ab", "ab\n", "a\n"),
    ]);
}

#[test]
fn greps_options_apply() {
    check(&[
        ("-owE [[:alpha:]]+", "Élan 4x über x_1\n", "Élan\nüber\n"),
        ("-owE a(-b)?", "a-bc\n", "a\n"),
        (r"-oiG \<при\w*", "ПРИВЕТ мир\n", "ПРИВЕТ\n"),
        ("-xE a|b", "a\nab\nb\n", "a\nb\n"),
        ("-xP a|b", "a\nab\nb\n", "a\nb\n"),
        (r"-wiP (.)\1", "xaa\nAa b\n", "Aa b\n"),
        ("-vnE ^(#|$)", "# a\n\nb\n", "3:b\n"),
        ("-m1 -A1 -E b+", "a\nb\nc\nb\n", "b\nc\n"),
        ("-zoE a.b$", "a\nb\0a\nb\nc\0", "a\nb\0"),
        (r"-zoP (?m)^b$", "a\nb\nc\0", "b\0"),
        (r"-oP -e id=\K\d+ -e (?<=user=)\w+", "user=ann id=17\n", "ann\n17\n"),
        ("-cE ^b", "a\0b\n", "1\n"),
        ("--mmap -cP a+", "a\nb\n", "1\n"),
    ]);
}

#[test]
fn offsets_and_json_have_the_matches_of_only_matching() {
    let row =
        r#"{"file":"(standard input)","line":1,"column":2,"offset":2,"length":2,"text":"12"}"#;
    check(&[
        ("--offsets -E aa|b*", "aaa\nbb\n", "0\n4\n"),
        ("--offsets -c -m3 -P .", "ab\ncd\n", "3\n"),
        ("--offsets aa --not b", "aaa\naab\n", "0\n1\n"),
        ("--json -oE [0-9]+", "é12\n", &format!("{row}\n")),
    ]);
}

#[test]
fn crlf_ends_a_line_unless_a_pattern_spells_out_cr() {
    check(&[
        ("-cE e$|^$", "done\r\n\r\n", "2\n"),
        ("-oE d.*", "done\r\n", "done\n"),
        ("-cP e$", "done\r\n", "1\n"),
        ("-nE e\r$", "one\r\ndone\n", "1:one\r\n"),
        (r"-nP \r$", "one\r\ndone\n", "1:one\r\n"),
        ("-E e$ --not \r", "one\r\ndone\n", "done\n"),
        ("--raw -E e$", "one\r\ndone\n", "done\n"),
    ]);
    search(r"-cE a\sb|a[^x]b", "a\nb\n").code(1).stdout("0\n");
}

#[test]
fn a_stray_byte_is_one_symbol_and_is_named_where_it_may_be_a_letter() {
    search("-cxE caf.", b"caf\xE9\n").success().stdout("1\n").stderr("");
    search("-obP [^a]b", b"\xE9\xE9b\xFFb\n")
        .success()
        .stdout(&b"1:\xE9b\n3:\xFFb\n"[..])
        .stderr("");
    search("--raw -cxP caf.", b"caf\xE9\n").code(1).stderr("");
    for arguments in [r"-cxE \w+", r"-cxP caf\pL", "-cE caf[éè]", r"-cP \xE9"] {
        search(arguments, b"caf\xE9\n").code(1).stderr(contains("--encoding"));
    }
    search(r"--encoding latin1 -cxE \w+", b"caf\xE9\n").success().stdout("1\n").stderr("");
    let script = r"printf 'a\xE9\xE9\n' | strtool search -cE $'([\xE0-\xFF])\\1'";
    Scratch::new().bash(script).success().stdout("1\n");
}

#[test]
fn a_bad_expression_is_an_error_with_its_position() {
    check_refusal(r"-G é\(b", r"strtool: 'é\(b', column 2: Unmatched ( or \(");
    check_refusal("-P a(?<=b+)", "'a(?<=b+)', column");
    check_refusal("-E a --not [z-a]", "'[z-a]', column 2: Invalid range end");
    let scratch = Scratch::new();
    let run = scratch.write("list", "a\nb[\nc{2,1}\n").strtool(["search", "-Ef", "list"]).assert();
    run.code(2)
        .stderr(contains("list:2:2: Unmatched ["))
        .stderr(contains("list:3:2: Invalid content"));
}

#[test]
fn a_doubtful_expression_gets_a_warning() {
    search("-E *a", "a\n").success().stderr("strtool: warning: * at start of expression\n");
    search(r"-E \d", "1\n").code(1).stderr(contains("-P reads it as Perl does"));
}

#[test]
fn options_for_literal_patterns_are_refused() {
    for option in ["-k1", "--hex", "--algo kmp", "--explain"] {
        check_refusal(&format!("-E {option} aa"), "needs literal patterns");
    }
    check_refusal("--explain a --and b", "--and");
    check(&[("--algo auto -E a+", "a\n", "a\n")]);
}

#[test]
fn size_and_depth_are_limited_before_any_work() {
    let capped = "ulimit -v 300000; strtool search -E '((a{1000}){1000}){1000}' < /dev/null";
    Scratch::new().bash(capped).code(2).stderr(contains("too big"));
    let nested = |depth: usize| format!("-oE {}a{}", "(b|".repeat(depth), ")*".repeat(depth));
    check(&[(&nested(120), "ab\n", "ab\n"), ("-cE a{32767}|b", "b\n", "1\n")]);
    check_refusal(&nested(300), "limit of 250");
}

#[test]
fn expressions_that_sink_a_backtracker_are_answered() {
    let text = "a".repeat(1 << 20);
    search("-cE (a|aa)+(a*)*[bc]", &text).code(1).stdout("0\n");
    check(&[("-cxE (a*)*", &text, "1\n"), ("-cP ^(a|b)*$", &text, "1\n")]);
}

#[test]
fn a_limit_of_pcre_is_an_error_after_the_lines_before_it() {
    let text = format!("aa\nb\n{}ba\nb\n", "a".repeat(40));
    let pattern = r"-P ^((a+)*)+(?!.)";
    for (options, output) in [("-n", "1:aa\n"), ("-sc", ""), ("-v", "b\n")] {
        let run = search(&format!("{options} {pattern}"), &text);
        run.code(2)
            .stdout(output)
            .stderr(contains("(standard input): exceeded PCRE's backtracking limit"));
    }
    check(&[(&format!("-m1 {pattern}"), &text, "aa\n")]);
}

#[test]
fn a_long_list_of_expressions_finds_what_each_would() {
    let list: String = (0..2000).map(|number| format!("^host{number}\\.example.com\n")).collect();
    let scratch = Scratch::new();
    scratch
        .write("list", list)
        .write("f", "HOST7.example-com!\na host8.example.com\nhost2000.example.com\n");
    scratch
        .strtool(["search", "-ioGf", "list", "f"])
        .assert()
        .success()
        .stdout("HOST7.example-com\n");
}

#[test]
fn blocks_and_threads_change_nothing() {
    let lines = |keep: fn(&u32) -> bool| -> String {
        (0..150_000).filter(keep).map(|number| format!("{number}\n")).collect()
    };
    let scratch = Scratch::new();
    scratch.write("f", lines(|_| true));
    for threads in ["-j1", "-j3"] {
        let run = |options: &str, pattern: &str| {
            scratch.strtool(["search", threads, options, pattern, "f"]).assert().success()
        };
        run("-E", "[05]$").stdout(lines(|number| number % 5 == 0));
        run("-oE", "^7.{3}$").stdout(lines(|number| number / 1000 == 7));
        run("-oP", r"^\d*00$").stdout(lines(|&number| number % 100 == 0 && number > 0));
    }
}

#[test]
fn a_line_holds_every_and_pattern_and_no_not_pattern() {
    let text = "disk error\nnet error\nDisks ok\ndisk error, retried\n";
    check(&[
        ("error --and disk --not retried", text, "disk error\n"),
        ("--and disk --and retried -n error", text, "4:disk error, retried\n"),
        ("-cvE err(or)? --and ^d", text, "2\n"),
        ("-i k --and DISK --not ERROR", text, "Disks ok\n"),
        ("-iw ok --not disk", text, "Disks ok\n"),
        ("-xE .*ok --and sk", text, "Disks ok\n"),
        ("-o error --and net", text, "error\n"),
        ("-c error --and net\nretried", text, "2\n"),
        ("-v --regexp= --not ok", text, "Disks ok\n"),
        ("-k1 eror --not dist -c", text, "3\n"),
        ("a --not -b", "a-b\na\n", "a\n"),
        ("-c a --not b", "a\0b\n", "1\n"),
    ]);
}
