//! Bad inputs, damaged indexes, limits and failing writes.

use predicates::str::contains;

use crate::common::{Random, Scratch};

/// A folder whose index `i` has many pages.
fn large() -> Scratch {
    let mut random = Random::new(5);
    Scratch::with_keys(String::from_iter(
        (0..40_000).map(|_| format!("{:x}\n", random.below(usize::MAX))),
    ))
}

#[test]
fn a_foreign_truncated_or_newer_file_is_named_as_such() {
    let scratch = Scratch::with_keys("a\n");
    let index = scratch.read("i");
    scratch.write("cut", &index[..index.len() - 1]).write("empty", "");
    scratch.write("newer", [&index[..8], &[4], &index[9..]].concat());
    scratch.refuses("get list a", "list: not a trie index");
    scratch.refuses("info empty", "empty: not a trie index");
    scratch.refuses("list /dev/zero", "/dev/zero: not a trie index");
    scratch.refuses("get cut a", "cut: the index is truncated");
    scratch.refuses("check newer", "newer: the index has format version 4");
    scratch.refuses("list .", "Is a directory");
}

#[test]
fn damage_stops_only_the_queries_that_touch_it() {
    let scratch = large();
    let whole = scratch.trie("list i").get_output().stdout.clone();
    let mut index = scratch.read("i");
    let third = index.len() / 3;
    index[third] ^= 1;
    scratch.write("i", index);

    scratch.refuses("check i", "i: the index is damaged: a checksum does not match");
    scratch.refuses("add i key", "i: the index is damaged");
    assert!(whole.starts_with(&scratch.trie("list i").code(2).get_output().stdout));
    scratch.trie("get i < list").code(2).stderr(contains("i: the index is damaged"));
    let key = str::from_utf8(&whole).unwrap().lines().last().unwrap();
    scratch.prints(&format!("get i {key}"), format!("{key}\n"));
}

#[test]
fn an_index_may_come_through_a_pipe() {
    let scratch = Scratch::with_keys("a\n");
    scratch.prints("get <(cat i) a", "a\n");
    scratch.prints("index list -o - | strtool trie list -", "a\n");
    scratch.refuses("get - < i", "cannot both come from standard input");
}

#[test]
fn an_index_that_shrinks_under_a_query_is_an_error() {
    let script = "mkfifo ask answer; strtool trie get i < ask > answer & exec 3> ask 4< answer
        head -n1 list >&3; read -r _ <&4; : > i; tail -n9 list >&3; exec 3>&-; cat <&4; wait $!";
    large().bash(script).code(2).stdout("").stderr(contains("i: the file shrank"));
}

#[test]
fn a_source_that_shrinks_under_find_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("t", "a line of text\n".repeat(200_000)).prints("index --words t -o i", "");
    let script = "set -o pipefail; strtool trie find i line | { read -r _; : > t; grep -av 'a line of text$'; true; }";
    scratch.bash(script).code(2).stdout("").stderr(contains("t: the file shrank"));
}

#[test]
fn each_bad_input_is_named_and_no_index_is_written() {
    let scratch = Scratch::with_keys("a\n");
    let before = scratch.read("i");
    for kind in ["", "--words", "--suffixes"] {
        let messages =
            "strtool: x: No such file or directory\nstrtool: y: No such file or directory\n";
        scratch.trie(&format!("index -f {kind} x list y -o i")).code(2).stderr(messages);
        scratch.refuses(&format!("index -f {kind} list -o list"), "list: is the index itself");
    }
    scratch.refuses("index . -o j", "Is a directory");
    scratch.refuses("index list -o i", "i: already exists; use -f");
    assert_eq!((scratch.read("i"), scratch.read("list")), (before, b"a\n".to_vec()));
    assert_eq!(scratch.names(), ["i", "list"]);
}

#[test]
fn input_past_a_limit_is_refused_before_it_is_read() {
    let scratch = Scratch::new();
    for (kind, size, limit) in
        [("", "3G", u32::MAX), ("--words", "3G", u32::MAX), ("--suffixes", "1G", u32::MAX / 2)]
    {
        let script =
            format!("truncate -s {size} a b; ulimit -v 500000; strtool trie index {kind} a b -o i");
        scratch
            .bash(&script)
            .code(2)
            .stderr(contains(format!("b: past the limit of {limit} bytes")));
    }
    assert_eq!(scratch.names(), ["a", "b"]);
}

#[test]
fn a_failed_or_interrupted_write_leaves_the_older_index_whole() {
    let scratch = large();
    let before = scratch.read("i");
    for command in ["index -f --suffixes list -o i", "add i key"] {
        scratch
            .bash(&format!("ulimit -f 50; strtool trie {command}"))
            .code(2)
            .stderr(contains("i: File too large"));
    }
    // The FIFO opens only once the temporary file exists.
    let script = "mkfifo slow; strtool trie index -f slow -o i & exec 3> slow; kill $!; wait $!; echo $?; rm slow";
    scratch.bash(script).stdout("143\n");
    assert_eq!(scratch.read("i"), before);
    assert_eq!(scratch.names(), ["i", "list"]);
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_silent() {
    let scratch = large();
    scratch.prints("index --suffixes list -o s", "");
    for query in ["list i", "get i < list", "fuzzy -k0 i < list", "find s a", "find --offsets s a"]
    {
        scratch.refuses(&format!("{query} > /dev/full"), "No space left");
        scratch.prints(&format!("{query} | head -c0"), "");
    }
}
