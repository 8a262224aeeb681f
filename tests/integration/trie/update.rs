//! `update`.

use predicates::str::contains;

use crate::common::{Scratch, fixture};

#[test]
fn an_update_gives_the_index_that_the_files_would_now() {
    for options in [
        "--words",
        "--words -i --encoding latin1",
        "--suffixes --raw",
        "--words --gitignore --decompress",
    ] {
        let scratch = Scratch::new();
        scratch
            .write("n/a", "red fox\n")
            .write("n/b", "Red hen\n")
            .write("n/kept", "red bee\n")
            .write("loose", "red\n");
        scratch.write("n/.gitignore", "*.log\n").write("n/.git/HEAD", "ref\n");
        scratch.prints(&format!("index {options} n loose -o i"), "");
        let change =
            "rm n/a; echo red owl >> n/b; mkdir n/d; echo red ant > n/d/c; echo red > n/x.log";
        scratch.bash(change).success();
        if options.contains("--decompress") {
            scratch.bash("echo red elk | gzip > n/z.gz").success();
        }
        scratch.bash("cd n/d && strtool trie update ../../i").success().stdout("").stderr("");
        scratch.prints(&format!("index {options} n loose -o fresh"), "");
        assert!(scratch.read("i") == scratch.read("fresh"), "{options}");
    }
}

#[test]
fn a_current_index_is_left_alone_even_inside_its_folder() {
    let script = "echo red > a; strtool trie index --words . -o i; before=$(stat -c '%i %y' i)
        strtool trie update i; [ \"$before\" = \"$(stat -c '%i %y' i)\" ]";
    Scratch::new().bash(script).success().stderr("");
}

#[test]
fn text_from_a_pipe_stays() {
    for kind in ["--words", "--suffixes"] {
        let scratch = Scratch::new();
        scratch
            .write("a", "red\n")
            .prints(&format!("index {kind} - a -o i <<< $'\\uFEFFpiped red'"), "");
        scratch.write("a", "so red\n").prints("update i", "");
        scratch.prints("find i red", "(standard input):1:piped red\na:1:so red\n");
    }
}

#[test]
fn a_path_that_is_gone_may_come_back() {
    let scratch = Scratch::new();
    scratch.write("n/a", "red\n").write("b", "red\n").prints("index --words n b -o i", "");
    scratch.bash("mv n away; rm b").success();
    scratch.trie("update i").success().stderr(contains("n: warning: this folder is gone"));
    scratch.denies("find i red", "");
    scratch.bash("mv away n").success();
    scratch.prints("update i", "");
    scratch.prints("find i red", "n/a:1:red\n");
}

#[test]
fn an_index_that_moved_follows_its_own_files() {
    let scratch = Scratch::new();
    scratch.write("n/a", "red\n").write("other/b", "red\n");
    let script = "(cd n; strtool trie index --words . -o i); cp -a n copy; mv n/i other
        echo red > copy/new; echo red > n/newer
        for folder in copy other; do strtool trie update $folder/i; strtool trie find $folder/i red; done";
    scratch.bash(script).success().stdout("./a:1:red\n./new:1:red\n./a:1:red\n./newer:1:red\n");
}

#[test]
fn an_index_that_cannot_be_updated_says_why() {
    let scratch = Scratch::with_keys("a\n");
    scratch.refuses("update i", "`update` needs an index of words or suffixes");
    scratch.write("old", std::fs::read(fixture("trie/words.trie")).unwrap());
    scratch.refuses("update old", "old: an index of format version 1 does not record the paths");
}
