//! The binary under the names of grep.

use assert_cmd::assert::Assert;
use predicates::str::{contains, starts_with};

use super::Scratch;
use crate::common::BINARY;

/// Runs a script in which those names are links to the binary.
fn run(script: &str) -> Assert {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("bin")).unwrap();
    for name in ["grep", "egrep", "fgrep", "zgrep", "zegrep", "zfgrep"] {
        std::os::unix::fs::symlink(BINARY, scratch.path("bin").join(name)).unwrap();
    }
    scratch.bash(&format!("PATH=$PWD/bin:$PATH; unset GREP_COLOR GREP_COLORS; {script}"))
}

fn check(script: &str, output: &str) {
    run(script).success().stdout(output.to_owned()).stderr("");
}

#[test]
fn each_name_has_its_syntax() {
    let file = r"printf '%s\n' abc a.c 'a|x' > f; strtool compress f";
    check(
        &format!("{file}; for n in grep egrep fgrep; do $n -c -e a.c -e 'b|x' f; done"),
        "2\n3\n1\n",
    );
    check(
        &format!("{file}; for n in zgrep zegrep zfgrep; do $n -hc -e a.c -e 'b|x' f.huf; done"),
        "2\n3\n1\n",
    );
    run("egrep -F a").code(2).stderr("egrep: conflicting matchers specified\n");
}

#[test]
fn text_is_read_as_it_is_stored() {
    check(
        r"printf '\xEF\xBB\xBFa\r\n' > f; grep -c '^a' f; grep -c 'a$' f; grep -c '^.a.$' f",
        "0\n0\n1\n",
    );
    check(r"printf 'a\n\n' > list; echo b | grep -f list; echo d | grep '\d'", "b\nd\n");
}

#[test]
fn the_locale_says_whether_characters_are_bytes() {
    let probe = "{ echo é | grep -cx ..; echo É | grep -ci é; echo éa | grep -cwF a; echo é | grep -cxP ..; } | xargs";
    check(probe, "0 1 0 0\n");
    for locale in
        ["LC_ALL=C", "LC_ALL=POSIX", "LC_ALL= LC_CTYPE=C LANG=C.UTF-8", "LC_ALL=no_SUCH.UTF-8"]
    {
        run(&format!("export {locale}; {probe}")).stdout("1 0 1 1\n");
    }
    check("echo é | LC_ALL=C strtool search -cxE .", "1\n");
}

#[test]
fn a_line_that_is_not_utf8_is_binary() {
    let file = r"printf 'a1\na\xE9\na3\n' > f";
    run(&format!("{file}; grep a f"))
        .success()
        .stdout("a1\na3\n")
        .stderr("grep: f: binary file matches\n");
    check(
        &format!("{file}; grep -I a f; grep -c a f; grep -c 'a.$' f; grep -o a f"),
        "a1\na3\n3\n2\na\na\na\n",
    );
    check(&format!("{file}; grep -a a f | cmp - f; LC_ALL=C grep a f | cmp - f; grep 3 f"), "a3\n");
}

#[test]
fn a_late_nul_makes_a_skipped_file_count_for_nothing() {
    run(r"{ seq 30000; printf '\0'; } > f; grep -Ic 1 f").code(1).stdout("0\n");
}

#[test]
fn the_lines_just_before_a_late_nul_are_binary() {
    let run = run(r"{ echo a; seq 30000; printf 'ab\n\0'; } > f; grep a f");
    run.success().stdout("a\n").stderr("grep: f: binary file matches\n");
}

#[test]
fn a_stray_byte_is_found_inside_a_character_too() {
    check(r"for p in '' ^ '\(\)\1'; do printf 'é\n\xC3!\n' | grep -c $p$'\xC3'; done", "2\n2\n2\n");
}

#[test]
fn messages_are_those_of_grep() {
    run("grep a missing").code(2).stderr("grep: missing: No such file or directory\n");
    run("zgrep a missing").code(2).stderr(starts_with("zgrep: missing:"));
    run(r"printf '%s\n' a 'b\(' 'b\(' > list; grep -e '[b-a]' -f list")
        .code(2)
        .stderr("grep: Invalid range end\ngrep: list:2: Unmatched ( or \\(\n");
    run("echo a | grep a > /dev/full")
        .code(2)
        .stderr("grep: write error: No space left on device\n");
    for arguments in ["", "-h", "--no-such-option"] {
        run(&format!("grep {arguments}")).code(2).stdout("").stderr(contains("Usage: grep"));
    }
}

#[test]
fn options_are_read_as_getopt_reads_them() {
    check("echo always | grep --color always", "always\n");
    check("printf 'ab\nc\n' | grep --a 1 --t --ma=1 a; echo ab | grep --o b", "ab\nc\nb\n");
    check("echo a > f; echo a > -c; grep a f -c; POSIXLY_CORRECT=1 grep a f -c", "1\nf:a\n-c:a\n");
    check("echo a | grep -u a", "a\n");
    run("grep -V").success().stdout(starts_with("grep (strtool, compatible with GNU grep) 3.8\n"));
    run("egrep --help").success().stdout(contains("Usage: egrep"));
}

#[test]
fn colours_are_those_of_gnu_grep() {
    let scratch = Scratch::new();
    scratch.write("f", "xay a\r\nb\n\nc\na");
    std::os::unix::fs::symlink(BINARY, scratch.path("grep")).unwrap();
    for colors in
        ["", "mt=4:fn=:ln=1:bn=2:se=3", "sl=1:cx=2:mc=3:rv", "ms=:sl=1:ne", "zz=1:ms=5:mc=x:fn=1"]
    {
        for options in ["-HnbA1", "-vC1", "-onT", "-Hc", "-lZ"] {
            let [theirs, ours] = ["grep", "./grep"].map(|grep| {
                let run = scratch
                    .bash(&format!("GREP_COLORS='{colors}' {grep} --color=always {options} a f"));
                run.success().get_output().stdout.escape_ascii().to_string()
            });
            assert_eq!(ours, theirs, "{colors} {options}");
        }
    }
    let run = run("echo a | GREP_COLOR=4 grep --color=always a");
    run.stdout("\x1B[4m\x1B[Ka\x1B[m\x1B[K\n").stderr(contains("deprecated"));
}

#[test]
fn zgrep_prints_and_exits_as_gzips_script_does() {
    let scratch = Scratch::new();
    let setup =
        "mkdir bin d; ln -s \"$(command -v strtool)\" bin/zgrep; seq 9 | gzip > a.gz; seq 3 > b";
    scratch.bash(setup).success();
    for arguments in [
        "5 a",
        "-c 2 a b",
        "-q 2 a.gz gone",
        "-c 2 gone b",
        "-L 5 a.gz b gone",
        "-L 2 b",
        "-sc 2 d b",
        "2 d",
        "-A1 2 a.gz b",
        "-l 2 - < a.gz",
        "-H 2 < a.gz",
        "-m0 2 gone",
        "-hn 2 a.gz b",
        "-e 2 -e 7 -vc a.gz",
    ] {
        let run = |zgrep: &str| {
            let run = scratch.bash(&format!("{zgrep} {arguments} 2> /dev/null; echo exit $?"));
            String::from_utf8(run.get_output().stdout.clone()).unwrap()
        };
        assert_eq!(run("bin/zgrep"), run("zgrep"), "{arguments}");
    }
}
