//! Pipes, devices and faults.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use predicates::str::contains;

use super::Scratch;
use crate::common::BINARY;

#[test]
fn a_live_pipe_is_answered_line_by_line() {
    for (options, answers) in [("-n", ["2:hit", "4:hit"]), ("--offsets", ["5", "14"])] {
        let mut command = Command::new("timeout");
        command.args(["300", BINARY, "search", options, "hit"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for answer in answers {
            stdin.write_all(b"miss\nhit\n").unwrap();
            assert_eq!(lines.next().unwrap().unwrap(), answer);
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn endless_input_is_left_once_the_answer_is_known() {
    let script =
        "for o in -q -l -m1 '-cm 999999' '--offsets -m1'; do yes | strtool search $o y; done";
    Scratch::new().bash(script).success().stdout("(standard input)\ny\n999999\n0\n");
}

#[test]
fn a_writer_is_not_cut_off_unless_that_was_asked_for() {
    let scratch = Scratch::new();
    scratch.bash("set -o pipefail; seq 500000 | strtool search 1 > /dev/null").success();
    scratch.bash(r"set -o pipefail; (printf '1\0\1'; seq 500000) | strtool search 1").success();
}

#[test]
fn max_count_leaves_stdin_after_the_last_selected_line() {
    let scratch = Scratch::new();
    scratch.write("f", "\u{FEFF}head\na\nb\na\nc\n");
    scratch
        .bash("(strtool search -m1 -A1 a; echo then; cat) < f")
        .stdout("head\na\nthen\na\nb\na\nc\n");
    scratch.bash("(read; strtool search -b -m2 a; cat) < f").stdout("0:a\n4:a\nc\n");
    scratch.bash("(strtool search -c b; cat) < f").stdout("1\n");
}

#[test]
fn files_that_misstate_their_size_are_read() {
    let script =
        r"strtool search -hc '' /proc/sys/kernel/ostype /sys/devices/system/cpu/online <(echo)";
    Scratch::new().bash(&format!("{script}; {script} --mmap")).success().stdout("1\n".repeat(6));
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let scratch = Scratch::new();
    scratch.bash("seq 500000 > f").success();
    for arguments in ["-m1 1 f", "1 f", "-s 1 f f"] {
        let full = "strtool: (standard output): No space left on device\n";
        scratch.bash(&format!("strtool search {arguments} > /dev/full")).code(2).stderr(full);
    }
    scratch.bash("strtool search 1 f | head -n 1").stdout("1\n").stderr("");
}

#[test]
fn a_file_that_shrinks_is_reported_and_the_next_is_searched() {
    for access in ["--mmap", "--no-mmap"] {
        let scratch = Scratch::new();
        scratch.write("f", "a line\n".repeat(2_000_000)).write("g", "last line\n");
        let search = format!("set -o pipefail; strtool search -hj2 {access} line f g");
        let run = scratch.bash(&format!("{search} | (read; : > f; uniq)"));
        run.code(2).stdout("a line\nlast line\n").stderr(contains("f: the file shrank"));
    }
}

#[test]
fn an_endless_line_is_refused() {
    let run = Scratch::new().bash("ulimit -v 200000; strtool search -a x /dev/zero");
    run.code(2).stderr(contains("/dev/zero: a line is too long"));
}
