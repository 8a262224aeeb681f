//! `--rm` never takes the only copy.

use predicates::str::contains;

use crate::common::{Random, Scratch};

#[test]
fn nothing_is_removed_without_a_stored_target() {
    let scratch = Scratch::new();
    scratch.write("f", "only copy\n");
    for script in [
        "strtool compress --rm -c f > z.huf",
        "strtool compress --rm -k f -o kept",
        "strtool compress --rm -t z.huf && strtool compress --rm -l z.huf",
        "strtool compress --rm --explain f",
        "strtool compress --rm -o other < f",
        "strtool compress --rm -q f -o /dev/null",
    ] {
        scratch.bash(script).success().stderr("");
    }
    for script in
        ["strtool compress --rm f -o -", "mkfifo p; cat p & strtool compress --rm f -o p; wait $!"]
    {
        scratch.bash(script).success().stderr(contains("f: kept, since"));
    }
    scratch
        .bash("echo x > p & strtool compress --rm p && test -p p")
        .success()
        .stderr(contains("p: kept, since"));
    assert_eq!(scratch.names(), ["f", "kept", "other", "p", "p.huf", "z.huf"]);
}

#[test]
fn the_source_is_never_its_own_target() {
    let scratch = Scratch::new();
    scratch.write("f", "only copy\n").bash("ln f hard; ln -s f soft; ln -s f f.huf").success();
    for script in [
        "strtool compress -f --rm f",
        "strtool compress -f --rm f -o ./f",
        "strtool compress -f --rm f -o hard",
        "strtool compress -f --rm soft -o f",
        "strtool compress -f -o f < f",
        "strtool compress -f -o f - - < f",
        "strtool compress -c f >> f",
    ] {
        scratch.bash(script).code(2).stderr(contains("choose another target"));
        assert_eq!(scratch.read("f"), b"only copy\n", "{script}");
    }
}

#[test]
fn of_a_link_only_the_name_goes() {
    let scratch = Scratch::new();
    let script = "ln f hard; ln f harder; ln -s f soft; strtool compress --rm hard harder soft";
    scratch.write("f", "x").bash(script).success();
    assert_eq!(scratch.names(), ["f", "hard.huf", "harder.huf", "soft.huf"]);
}

#[test]
fn a_target_that_is_also_a_source_takes_its_turn() {
    let scratch = Scratch::new();
    scratch.write("f", "new").write("f.huf", "old");
    let script = "strtool compress --rm f.huf f && strtool decompress -c f.huf f.huf.huf";
    scratch.bash(script).success().stdout("newold");
}

/// Compresses into a pipe that is not read until `change` has run, so the change comes in mid-file.
fn compress_while(change: &str) -> assert_cmd::assert::Assert {
    Scratch::new().write("f", Random::new(1).bytes(4_000_000)).bash(&format!(
        "set -o pipefail; cp f before
         strtool compress -1 -j1 -c f | {{ dd bs=1 count=1 2> /dev/null; {change}; cat; }} > z &&
         strtool decompress -c z | cmp - before"
    ))
}

#[test]
fn a_file_that_shrinks_is_an_error_and_one_that_grows_a_warning() {
    compress_while(": > f").code(2).stderr("strtool: f: the file shrank while it was being read\n");
    let warning = "strtool: f: the file changed while it was being read\n";
    compress_while("echo more >> f").success().stderr(warning);
}

/// Runs `--rm` on a large sparse file, and `change` while it is stopped with its target half written.
fn remove_while(scratch: &Scratch, change: &str) -> assert_cmd::assert::Assert {
    std::fs::File::create(scratch.path("f")).unwrap().set_len(1 << 30).unwrap();
    scratch.bash(&format!(
        "touch -r f stamp; strtool compress -j1 --rm f &
         until compgen -G '.strtool-*' > /dev/null || ! kill -0 $!; do :; done
         kill -STOP $!; sleep 0.05; {change}; kill -CONT $!; wait $!"
    ))
}

#[test]
fn a_source_that_changes_meanwhile_is_kept() {
    for change in ["echo more >> f", "echo x 1<> f; touch -r stamp f", "echo newer > g; mv g f"] {
        let scratch = Scratch::new();
        remove_while(&scratch, change)
            .code(2)
            .stderr(contains("changed while it was being read, so it is kept"));
        assert_eq!(scratch.names(), ["f", "stamp"], "{change}");
    }
}

#[test]
fn a_signal_leaves_the_source_and_no_target() {
    let scratch = Scratch::new();
    remove_while(&scratch, "kill -TERM $!").code(128 + 15);
    assert_eq!(scratch.names(), ["f", "stamp"]);
}
