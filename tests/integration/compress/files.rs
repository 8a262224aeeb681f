//! Sources, targets, and what is said about them.

use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::time::{Duration, UNIX_EPOCH};

use predicates::str::contains;

use super::{filter, prose};
use crate::common::{Random, Scratch};

#[test]
fn mode_and_time_go_there_and_back() {
    let scratch = Scratch::new();
    let file = File::open(scratch.write("f", "secret\n").path("f")).unwrap();
    file.set_permissions(Permissions::from_mode(0o640)).unwrap();
    file.set_modified(UNIX_EPOCH + Duration::from_secs(1_000_000_000)).unwrap();
    for (command, source, target) in [("compress", "f", "f.huf"), ("decompress", "f.huf", "f")] {
        scratch.strtool([command, "--rm", source]).assert().success().stdout("").stderr("");
        assert_eq!(scratch.names(), [target]);
        let kept = fs::metadata(scratch.path(target)).unwrap();
        assert_eq!((kept.mode() & 0o7777, kept.mtime()), (0o640, 1_000_000_000));
    }
    assert_eq!(scratch.read("f"), b"secret\n");
}

#[test]
fn an_existing_target_needs_force() {
    let scratch = Scratch::new();
    scratch.write("f", "new").write("f.huf", "old");
    scratch
        .strtool(["compress", "f"])
        .assert()
        .code(2)
        .stderr(contains("f.huf: already exists; use -f"));
    assert_eq!(scratch.read("f.huf"), b"old");
    scratch.strtool(["compress", "-f", "f"]).assert().success();
    assert_eq!(scratch.read("f.huf"), filter(&["compress"], b"new"));
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    scratch.write("a", "1").write("folder/b", "2").write("c", "3");
    let run = scratch.strtool(["compress", "a", "gone", "folder", "c"]).assert();
    run.code(2).stderr("strtool: gone: No such file or directory\n");
    scratch
        .fails_with("strtool compress -c folder", "folder: Is a directory; use -r for its files");
    scratch.shows(&[("strtool compress -c --format gzip folder | tar -xzO", "2")]);
    scratch.strtool(["decompress", "-c", "a.huf", "a", "c.huf"]).assert().code(2).stdout("13");
}

#[test]
fn odd_names_get_their_own_targets() {
    for name in [&b"n\xFF"[..], b".hidden", b"two.dots.", b"a.huf", b"./-"].map(OsStr::from_bytes) {
        let scratch = Scratch::new();
        let target = [name.as_bytes(), b".huf"].concat();
        let target = OsStr::from_bytes(target.strip_prefix(b"./").unwrap_or(&target));
        scratch.write(name, "x").strtool(["compress", "--rm"]).arg(name).assert().success();
        scratch.strtool(["decompress", "--"]).arg(target).assert().success().stdout("");
        assert_eq!(scratch.read(name), b"x");
    }
    for name in ["plain", ".huf", "..huf"] {
        let scratch = Scratch::new();
        let done =
            scratch.write(name, filter(&["compress"], b"x")).strtool(["decompress", name]).assert();
        done.code(2).stderr(format!(
            "strtool: {name}: does not end in .huf, .gz, .zst, .xz, .bz2 or .lz4; use -c or -o\n"
        ));
    }
}

#[test]
fn folders_are_walked_in_order_and_come_back() {
    let scratch = Scratch::new();
    let mut random = Random::new(1);
    let names: Vec<String> = (0..40).map(|n| format!("d/{}/{n:02}", n / 10)).collect();
    for (seed, name) in (0..).zip(&names) {
        scratch.write(name, prose(seed, if seed % 13 == 0 { 600_000 } else { random.below(9000) }));
    }
    scratch.write("outside", "x").bash("ln -s ../outside d/link; cp -R d before").success();
    let done = scratch.strtool(["compress", "-rv", "--rm", "-j4", "d"]).assert().success();
    let remarks = String::from_utf8_lossy(&done.get_output().stderr);
    assert_eq!(Vec::from_iter(remarks.lines().map(|line| &line[..6])), names);
    scratch.strtool(["compress", "-rv", "d"]).assert().success().stderr("");
    scratch
        .bash("strtool decompress -tr d && strtool decompress -r --rm d && diff -r d before")
        .success();
}

#[test]
fn several_sources_are_joined_whole_or_not_at_all() {
    let scratch = Scratch::new();
    scratch.write("a", "1").write("b", "2");
    scratch.strtool(["compress", "a", "gone", "-o", "z"]).assert().code(2);
    scratch
        .strtool(["compress", "-f", "a", "b", "-o", "b"])
        .assert()
        .code(2)
        .stderr(contains("one of the sources"));
    assert_eq!(scratch.names(), ["a", "b"]);
    scratch
        .strtool(["compress", "--rm", "a", "b", "-o", "z"])
        .assert()
        .success()
        .stderr(contains("are kept"));
    scratch.strtool(["decompress", "z", "z", "-o", "twice"]).assert().success();
    assert_eq!(scratch.names(), ["a", "b", "twice", "z"]);
    assert_eq!(scratch.read("twice"), b"1212");
}

#[test]
fn sizes_are_listed_remarked_and_given_as_json() {
    let scratch = Scratch::new();
    scratch.write("a", [0; 170]);
    let remark = "a: 170 -> 17 bytes, ratio 10.000, in a.huf\n";
    scratch.strtool(["compress", "-qv", "a"]).assert().success().stdout("").stderr(remark);
    let remark = "a.huf: 17 -> 170 bytes, ratio 10.000, OK\n";
    scratch.strtool(["compress", "-tv", "a.huf"]).assert().success().stdout("").stderr(remark);
    scratch
        .bash("cat a.huf a.huf > two; cat two | strtool decompress -l a.huf - two")
        .success()
        .stdout(concat!(
            "    compressed   uncompressed     ratio  file\n",
            "            17            170    10.000  a.huf\n",
            "            34            340    10.000  (standard input)\n",
            "            34            340    10.000  two\n",
            "            85            850    10.000  (total)\n",
        ));
    let object = r#"{"file":"a","target":"z","length":170,"compressed_length":17,"ratio":10.000}"#;
    scratch
        .strtool(["compress", "--json", "a", "-o", "z"])
        .assert()
        .success()
        .stdout(format!("{object}\n"));
    scratch.strtool(["compress", "--json", "-c", "a"]).assert().code(2).stdout("");
}

#[test]
fn a_failed_write_leaves_the_source_and_the_older_target() {
    let scratch = Scratch::new();
    scratch.write("f", Random::new(2).bytes(600_000)).write("f.huf", "old");
    scratch
        .bash("ulimit -f 100; strtool compress -f --rm f")
        .code(2)
        .stderr(contains("f.huf: File too large"));
    assert_eq!(scratch.names(), ["f", "f.huf"]);
    assert_eq!(scratch.read("f.huf"), b"old");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_stdout_is_reported_once() {
    let scratch = Scratch::new();
    let done = scratch.write("f", "x").bash("strtool compress -c f f > /dev/full");
    done.code(2).stderr("strtool: (standard output): No space left on device\n");
}

/// `script` runs its command on a terminal of its own.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_no_raw_bytes_unless_forced() {
    let scratch = Scratch::new();
    scratch.write("f", "a\x1B[2J\n").strtool(["compress", "f"]).assert().success();
    let shown = |command: &str| scratch.bash(&format!("script -qec 'strtool {command}' /dev/null"));
    shown("compress -c f").code(2).stdout(contains("not written to a terminal"));
    shown("decompress").code(2).stdout(contains("not read from a terminal"));
    shown("compress -cf f").success();
    shown("decompress -c f.huf").success().stdout("a\\x1B[2J\r\n");
    shown("decompress -cf f.huf").success().stdout("a\x1B[2J\r\n");
}
