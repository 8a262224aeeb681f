//! Every command against the faults of a real system: none may lose data, hang or die noisily.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::common::{BINARY, Random, Scratch};
use predicates::prelude::*;
use predicates::str::{contains, starts_with};

/// Each way in which a command reads a file, `@`, and a file that suits it.
const READERS: &[(&str, &str)] = &[
    ("compress -c @", "keys"),
    ("compress -9c @", "keys"),
    ("compress --format gzip -c @", "keys"),
    ("decompress -c @", "keys.huf"),
    ("decompress --range 2:5 @", "keys.huf"),
    ("compress -t @", "keys.huf"),
    ("search a @", "keys"),
    ("search --algo kmp --mmap a @", "keys"),
    ("search --offsets a @", "keys"),
    ("search -f @ keys", "keys"),
    ("search --decompress a @", "keys.huf"),
    ("editdist -f @ pairs", "keys"),
    ("editdist --pairs @", "pairs"),
    ("editdist --nearest @ beer", "keys"),
    ("editdist --uniq --max 1 @", "keys"),
    ("editdist --join @ pairs --column 1", "pairs"),
    ("editdist --join keys @", "keys"),
    ("editdist -f --total keys @", "keys"),
    ("lcs -f pairs @", "keys"),
    ("cyk @ aa", "grammar"),
    ("cyk --with @ borrower aa", "borrower"),
    ("cyk --count -f grammar @", "sentence"),
    ("trie index -f @ -o made", "keys"),
    ("trie get @ bear", "keys.trie"),
    ("trie list @", "keys.trie"),
    ("trie check @", "keys.trie"),
];

/// Each kind of output to stdout.
const PRINTERS: &[&str] = &[
    "--help",
    "--version",
    "completions zsh",
    "man search",
    "compress -c keys",
    "compress -l keys.huf",
    "compress --explain keys",
    "decompress -c keys.huf",
    "decompress --range 0:3 keys.huf",
    "search a keys",
    "search -c a keys",
    "search --json a keys",
    "search --offsets a keys",
    "search --explain --algo kmp a keys",
    "editdist a b",
    "editdist --script a b",
    "editdist --pairs pairs",
    "editdist --nearest keys beer",
    "editdist --uniq --max 1 keys",
    "editdist --join keys keys",
    "editdist --total --pairs pairs",
    "lcs -f --min-length 2 --passages keys keys",
    "lcs ab b",
    "lcs --min-length 1 ab b",
    "cyk grammar a",
    "cyk --tree grammar a",
    "cyk --cnf grammar",
    "cyk --extract S grammar a",
    "cyk --generate 3 grammar",
    "trie list keys.trie",
    "trie get keys.trie bear",
    "trie prefix keys.trie b",
    "trie fuzzy -k1 keys.trie beer",
    "trie info keys.trie",
    "trie find words.trie bear",
];

/// Each command that writes `target` from a stream, and the start of such a stream.
const WRITERS: [(&str, &str); 3] = [
    ("compress -f -o target", "large"),
    ("compress -9 -f -o target", "large"),
    ("decompress -f -o target", "large.huf"),
];

fn samples() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("keys", "bear\nbell\nstack\n")
        .write("pairs", "bear\tbeer\n")
        .write("grammar", "S -> aS | a\n")
        .write("borrower", "S -> 'a' S | 'a'\n")
        .write("sentence", "aaa");
    scratch.bash("strtool compress keys && strtool trie index keys -o keys.trie && strtool trie index --words keys -o words.trie").success();
    scratch
}

/// Adds `large`, a list of 100,000 random keys, and `large.huf`.
fn with_large_list(scratch: Scratch) -> Scratch {
    let mut random = Random::new(1);
    let list: String = (0..100_000).map(|_| format!("a{}\n", random.below(usize::MAX))).collect();
    scratch.write("large", list).bash("strtool compress large").success();
    scratch
}

fn command(scratch: &Scratch, command_line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(command_line.split(' ')).current_dir(scratch.path(""));
    command
}

fn spawn(scratch: &Scratch, command_line: &str) -> Child {
    let mut command = command(scratch, command_line);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    let scratch = samples();
    std::fs::create_dir(scratch.path("folder")).unwrap();
    for &(reader, _) in READERS {
        let run = |name| {
            scratch
                .strtool(reader.replace('@', name).split(' '))
                .assert()
                .append_context("reader", reader)
        };
        run("missing").code(2).stderr(starts_with("strtool: missing: No such file or directory"));
        // With a format, a folder is packed.
        if reader.starts_with("compress --format") {
            continue;
        }
        run("folder").code(2).stderr(
            starts_with("strtool: folder: ").and(contains("directory").or(contains("folder"))),
        );
    }
}

#[test]
fn an_unreadable_file_is_named() {
    let scratch = samples();
    // Root reads anything, so it runs a copy of the binary as nobody.
    scratch
        .bash(&format!("cp '{BINARY}' copy && chmod -R a+rwX . && touch secret && chmod 0 secret"))
        .success();
    let is_root = std::fs::metadata(scratch.path("secret")).unwrap().uid() == 0;
    for &(reader, _) in READERS {
        let mut command = Command::new(scratch.path("copy"));
        command.args(reader.replace('@', "secret").split(' ')).current_dir(scratch.path(""));
        if is_root {
            command.uid(65534).gid(65534);
        }
        assert_cmd::Command::from_std(command)
            .assert()
            .append_context("reader", reader)
            .code(2)
            .stderr("strtool: secret: Permission denied\n");
    }
}

#[test]
fn a_fifo_stdin_and_a_name_that_is_not_utf8_read_like_the_file() {
    let scratch = samples();
    for &(reader, sample) in READERS {
        let script = format!(
            "set -e; run() {{ strtool {} | cut -d: -f2-; test ${{PIPESTATUS[0]}} = 0; }}
            cp {sample} $'odd\\377'; run {sample} > wanted
            run <(cat {sample}) > fifo; run - < {sample} > redirected; cat {sample} | run - > piped; run $'odd\\377' > odd
            for got in fifo redirected piped odd; do cmp wanted $got; done",
            reader.replace('@', "\"$1\"")
        );
        scratch.bash(&script).append_context("reader", reader).success();
    }
}

#[test]
fn a_full_disk_is_one_error() {
    let scratch = samples();
    for &printer in PRINTERS {
        scratch
            .bash(&format!("strtool {printer} > /dev/full"))
            .append_context("printer", printer)
            .code(2)
            .stderr("strtool: (standard output): No space left on device\n");
    }
}

#[test]
fn a_closed_pipe_ends_every_command_silently() {
    let scratch = samples();
    for &printer in PRINTERS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = command(&scratch, printer).stdout(writer).output().unwrap();
        assert_eq!(
            (run.status.signal(), &run.stderr[..]),
            (Some(libc::SIGPIPE), &b""[..]),
            "{printer}"
        );
    }
}

#[test]
fn a_failed_write_leaves_the_older_target_and_the_source() {
    let scratch = with_large_list(samples());
    let old = scratch.read("keys.trie");
    let names = scratch.write("target", &old).names();
    for writer in [
        "compress -f --rm large -o target",
        "decompress -f --rm large.huf -o target",
        "trie index -f large -o target",
        "trie index -f --words large -o target",
        "trie index -f --suffixes large -o target",
        "trie add target < large",
    ] {
        scratch
            .bash(&format!("ulimit -f 50; strtool {writer}"))
            .append_context("writer", writer)
            .code(2)
            .stderr("strtool: target: File too large\n");
        assert_eq!((&scratch.names(), &scratch.read("target")), (&names, &old), "{writer}");
    }
}

#[test]
fn a_signal_in_mid_write_leaves_the_older_target_and_nothing_else() {
    let scratch = with_large_list(Scratch::new());
    let names = scratch.write("target", "old").names();
    for (writer, input) in WRITERS {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            let mut child = spawn_with_default_signal(&scratch, writer, signal);
            let mut stdin = child.stdin.take().unwrap();
            stdin.write_all(&scratch.read(input)[..700_000]).unwrap();
            while scratch.names() == names {
                assert!(child.try_wait().unwrap().is_none(), "{writer}");
                std::thread::sleep(Duration::from_millis(2));
            }
            scratch.bash(&format!("kill -{signal} {}", child.id())).success();
            assert_eq!(child.wait().unwrap().signal(), Some(signal), "{writer}");
            assert_eq!(
                (&scratch.names(), &scratch.read("target")[..]),
                (&names, &b"old"[..]),
                "{writer}"
            );
        }
    }
}

/// A test run in the background inherits an ignored SIGINT, which the binary would rightly keep.
fn spawn_with_default_signal(scratch: &Scratch, command_line: &str, signal: i32) -> Child {
    let mut command = command(scratch, command_line);
    command.stdin(Stdio::piped());
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, libc::SIG_DFL);
            Ok(())
        });
    }
    command.spawn().unwrap()
}

#[test]
fn a_file_that_shrinks_is_reported_and_only_true_results_are_printed() {
    let scratch = with_large_list(Scratch::new());
    // Large enough that no command can have read it all while its output is blocked.
    scratch.bash("for _ in $(seq 12); do cat large; done > huge && strtool compress -1 huge && strtool trie index large -o large.trie").success();
    for (command_line, original) in [
        ("search -j2 a victim", "huge"),
        ("search -j2 --mmap --algo bm a victim", "huge"),
        ("search -j2 --offsets a victim", "huge"),
        ("compress -1 -j2 -c victim", "huge"),
        ("decompress -j2 -c victim", "huge.huf"),
        ("trie list victim", "large.trie"),
        ("trie prefix victim a", "large.trie"),
    ] {
        scratch.write("victim", scratch.read(original));
        let whole =
            scratch.strtool(command_line.split(' ')).assert().success().get_output().stdout.clone();
        let mut child = spawn(&scratch, command_line);
        let mut printed = vec![0];
        child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
        scratch.write("victim", "");
        let run = child.wait_with_output().unwrap();
        printed.extend(run.stdout);
        let message = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(2) && message.starts_with("strtool: victim: "),
            "{command_line}: {} {message}",
            run.status
        );
        assert!(
            whole.starts_with(&printed) || command_line.starts_with("compress"),
            "{command_line}"
        );
    }
}

#[test]
fn an_index_that_shrinks_between_queries_is_reported() {
    let scratch = with_large_list(Scratch::new());
    let list = scratch.read("large");
    let first_key = list.split_inclusive(|&byte| byte == b'\n').next().unwrap();
    for query in ["trie get index", "trie longest index", "trie fuzzy -k0 index"] {
        scratch.bash("strtool trie index -f large -o index").success();
        let mut child = spawn(&scratch, query);
        child.stdin.as_mut().unwrap().write_all(first_key).unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        scratch.write("index", "");
        child.stdin.as_mut().unwrap().write_all(first_key).unwrap();
        let run = child.wait_with_output().unwrap();
        assert!(
            run.status.code() == Some(2) && run.stderr.starts_with(b"strtool: index: "),
            "{query}: {run:?}"
        );
    }
}

#[test]
fn a_live_pipe_is_answered_line_by_line() {
    let scratch = samples();
    for (command_line, line, answer) in [
        ("search ea", "bear", "bear"),
        ("search -k1 beer", "bear", "bear"),
        ("editdist --pairs -", "a\tb", "a\tb\t1"),
        ("editdist --nearest keys", "beer", "beer\tbear\t1"),
        ("editdist --uniq --max 1", "bear", "bear"),
        ("editdist --join - keys --column 1", "beer,1", "beer,1,bear,1"),
        ("cyk grammar", "aa", "yes"),
        ("trie get keys.trie", "bell", "bell"),
        ("trie longest keys.trie", "bells", "bell"),
        ("trie fuzzy -k1 keys.trie", "stock", "stock\tstack\t1"),
    ] {
        let mut child = spawn(&scratch, command_line);
        writeln!(child.stdin.as_mut().unwrap(), "{line}").unwrap();
        let (send, answered) = std::sync::mpsc::channel();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        std::thread::spawn(move || send.send(lines.next()));
        let got = answered
            .recv_timeout(Duration::from_secs(120))
            .unwrap_or_else(|_| panic!("{command_line}: no answer"));
        assert_eq!(got.unwrap().unwrap(), answer, "{command_line}");
        assert!(child.wait().unwrap().success(), "{command_line}");
    }
}

#[test]
fn an_early_stop_does_not_wait_for_a_silent_pipe() {
    let scratch = samples();
    for (command_line, status) in [
        ("search -j4 -q a", 0),
        ("search -j4 -m1 a", 0),
        ("search -j4 -l a", 0),
        ("decompress -j4", 2),
    ] {
        let mut child = spawn(&scratch, command_line);
        let mut still_open = child.stdin.take().unwrap();
        still_open
            .write_all(b"a line that is no compressed file, and longer than any header of one\n")
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(status), "{command_line}");
    }
}

#[test]
fn endless_input_in_little_memory_is_exit_2() {
    let scratch = samples();
    for reader in [
        "search -a x /dev/zero",
        "search -f /dev/zero keys",
        "editdist -f /dev/zero keys",
        "editdist --pairs /dev/zero",
        "lcs -f /dev/zero keys",
        "cyk /dev/zero a",
        "cyk -f grammar /dev/zero",
        "trie index /dev/zero -o made",
        "trie get keys.trie < /dev/zero",
        "trie get /dev/zero a",
    ] {
        scratch
            .bash(&format!("ulimit -v 200000; strtool -j2 {reader}"))
            .append_context("reader", reader)
            .code(2)
            .stderr(contains("strtool: "));
        assert!(
            !scratch.names().iter().any(|name| name == "made" || name.starts_with('.')),
            "{reader}"
        );
    }
}
