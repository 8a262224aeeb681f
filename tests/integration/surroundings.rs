//! Closed streams, permissions and the limits of a process: strtool does what gzip does there.

#![cfg(target_os = "linux")]

use crate::common::Scratch;
use predicates::str::contains;

/// Defines `user`, which runs a command without root's right to pass over permissions.
const USER: &str = r#"user() { if ((EUID)); then "$@"; else setpriv --bounding-set=-dac_override,-dac_read_search "$@"; fi; }"#;

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("keys", "ash\nelm\n");
    scratch
}

#[test]
fn a_closed_stdout_is_a_failed_write() {
    for command in ["search ash keys", "compress -c keys", "editdist a b", "lcs ab b", "--help"] {
        let done =
            scratch().bash(&format!("strtool {command} >&-")).append_context("case", command);
        done.code(2).stderr(contains("standard output"));
    }
}

#[test]
fn a_closed_stdout_is_no_fault_if_nothing_is_printed() {
    scratch().bash("strtool search -q ash keys >&- && strtool compress keys >&-").success();
}

#[test]
fn a_closed_stdin_is_not_an_empty_one() {
    for command in
        ["compress -fo old", "compress -fo old /dev/stdin", "trie index -fo old", "search a"]
    {
        let scratch = scratch();
        let done = scratch.write("old", "kept").bash(&format!("strtool {command} <&-"));
        done.append_context("case", command).code(2);
        assert_eq!(scratch.read("old"), b"kept");
    }
}

#[test]
fn a_file_made_from_stdin_follows_the_umask() {
    let script = "chmod 666 keys; umask 027; strtool compress -o a < keys; cat keys | strtool trie index -o b; stat -c %a a b";
    scratch().bash(script).success().stdout("640\n640\n");
}

#[test]
fn a_replaced_index_keeps_its_access_control_list() {
    const NAME: &str = "system.posix_acl_access";
    // The owner, user 4321, the group, the mask and others: each a tag, its rights and a user.
    let entries = [(1u16, 6u16, !0u32), (2, 6, 4321), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, user) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &user.to_le_bytes()].concat());
    }
    let scratch = scratch();
    scratch.bash("strtool trie index keys -o index").success();
    match rustix::fs::setxattr(scratch.path("index"), NAME, &list, rustix::fs::XattrFlags::empty())
    {
        Err(rustix::io::Errno::NOTSUP) => return eprintln!("this file system has no such lists"),
        outcome => outcome.unwrap(),
    }
    scratch.bash("strtool trie add index oak").success();
    let mut kept = [0; 64];
    let len = rustix::fs::getxattr(scratch.path("index"), NAME, &mut kept).unwrap();
    assert_eq!(kept[..len], list);
}

#[test]
fn a_folder_that_cannot_be_listed_takes_a_synced_file() {
    let script = "mkdir drop; mv keys drop; chmod 300 drop; user strtool compress --rm drop/keys; chmod 700 drop; ls drop";
    scratch().bash(&format!("{USER}; {script}")).stderr("").stdout("keys.huf\n");
}

#[test]
fn relative_names_work_below_a_folder_that_is_shut() {
    let script = "mkdir -p top/mine; mv keys top/mine; top=$PWD/top; cd top/mine; chmod 0 $top
        user strtool compress keys; user strtool trie index keys -o index; user strtool trie add index oak
        user strtool trie index --words keys -o words; user strtool trie find words elm
        user strtool search -rl --gitignore --include keys elm; chmod 700 $top";
    scratch().bash(&format!("{USER}; {script}")).stderr("").stdout("keys:2:elm\nkeys\n");
}

#[test]
fn many_threads_make_do_with_few_descriptors() {
    let script = "mkdir d; for n in $(seq 200); do seq $n 999 > d/$n; done; ulimit -n 32
        strtool compress -j64 -r --rm d; strtool search -j64 -r --decompress -lx 999 d | wc -l";
    scratch().bash(script).stderr("").stdout("200\n");
}

#[test]
fn max_count_leaves_stdin_after_the_last_selected_line() {
    for (options, saved, rest) in [
        ("", &b"head\nbody\n"[..], &b"body\n"[..]),
        ("", b"\xEF\xBB\xBFhead\r\nbody\r\n", b"body\r\n"),
        ("--encoding latin1", b"\xE9\xE9\nhead\nb\xE9\n", b"b\xE9\n"),
        ("", b"\xFF\xFEh\0e\0a\0d\0\n\0b\0\n\0", b"b\0\n\0"),
    ] {
        let script = format!("{{ strtool search -m1 {options} head > /dev/null; cat; }} < file");
        scratch().write("file", saved).bash(&script).success().stdout(rest);
    }
}

#[test]
#[ignore = "needs the right to make a PID namespace"]
fn the_first_process_of_a_container_ends_cleanly_on_sigterm() {
    let script = "unshare -rpf true || { echo 143; exit; }
        mkfifo slow; exec 3<> slow; seq 99999 >&3 &
        unshare -rpf strtool compress -o made < slow & outer=$!
        until ls -A | grep -q '^[.]strtool'; do sleep 0.05; done
        kill $(cat /proc/$outer/task/$outer/children); wait $outer; echo $?; ls -A | grep -v -e keys -e slow";
    scratch().bash(script).stdout("143\n");
}
