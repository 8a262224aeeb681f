//! Several files, folders, globs, and files that cannot be read.

use predicates::str::contains;

use super::Scratch;

fn tree() -> Scratch {
    let scratch = Scratch::new();
    for name in ["top.c", "d/b.h", "d/a.c", "d/.é.c", "d/s/c.c", "d/s/t/u.h"] {
        scratch.write(name, "a\n");
    }
    scratch
}

fn check_names(scratch: &Scratch, arguments: &str, names: &str) {
    scratch
        .bash(&format!("strtool search -l a {arguments} | xargs"))
        .stdout(format!("{names}\n"))
        .stderr("");
}

#[test]
fn folders_are_walked_in_name_order() {
    let scratch = tree();
    check_names(&scratch, "-r", "d/.é.c d/a.c d/b.h d/s/c.c d/s/t/u.h top.c");
    check_names(&scratch, "-d recurse top.c ./d/s//", "top.c ./d/s/c.c ./d/s/t/u.h");
    check_names(&scratch, "-d skip d top.c", "top.c");
    scratch.bash("strtool search -r a top.c; strtool search -r a d/s/t").stdout("a\nd/s/t/u.h:a\n");
    scratch
        .bash("strtool search -c a d")
        .code(2)
        .stdout("0\n")
        .stderr("strtool: d: Is a directory; -r searches its files\n");
}

#[test]
fn the_last_glob_that_matches_decides() {
    let scratch = tree();
    scratch.write("globs", "*.c\r\n\r\nglobs \r\n");
    for (arguments, names) in [
        ("-r --include='*.c' --exclude='a*'", "d/.é.c d/s/c.c top.c"),
        ("-r --exclude='[a-c]*' --include='*.c' d", "d/.é.c d/a.c d/s/c.c d/s/t/u.h"),
        ("-r --include='.?.c' --include='[[:alpha:]].h'", "d/.é.c d/b.h d/s/t/u.h"),
        ("-r --exclude-from=globs", "d/b.h d/s/t/u.h"),
        ("-r --exclude-dir=s/ d", "d/.é.c d/a.c d/b.h"),
        ("-r --exclude-dir=d d top.c", "top.c"),
        ("--include='s/*.c' d/s/c.c d/a.c", "d/s/c.c"),
    ] {
        check_names(&scratch, arguments, names);
    }
}

#[test]
fn only_capital_r_follows_links() {
    let scratch = tree();
    scratch
        .bash("cd d/s/t; ln -s ../../../top.c link.c; ln -s . loop; ln -s gone broken; mkfifo fifo")
        .success();
    check_names(&scratch, "-r d/s/t", "d/s/t/u.h");
    check_names(&scratch, "-D skip d/s/t/fifo d/s/t/link.c", "d/s/t/link.c");
    let follow = "strtool search -Rl a d/s/t";
    scratch
        .bash(follow)
        .code(2)
        .stdout("d/s/t/link.c\nd/s/t/u.h\n")
        .stderr(contains("broken: No such"));
    let looped = "strtool: d/s/t/loop: recursive directory loop\n";
    scratch.bash(&format!("{follow} --exclude=broken")).success().stderr(looped);
}

#[test]
fn gitignore_skips_what_git_would() {
    let scratch = tree();
    scratch
        .write(".gitignore", "*.h\n/top.c\n")
        .write("d/s/.gitignore", "!u.h\n")
        .write(".git/x", "a\n");
    check_names(&scratch, "-r --gitignore", "d/.é.c d/a.c d/s/c.c d/s/t/u.h");
    check_names(&scratch, "-r --gitignore d top.c --exclude-dir s", "d/.é.c d/a.c top.c");
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let scratch = tree();
    let both = "top.c:a\nstrtool: missing: No such file or directory\nd/a.c:a\n";
    scratch.bash("strtool search a top.c missing d/a.c 2>&1").code(2).stdout(both);
    scratch.bash("strtool search -s a missing top.c").code(2).stdout("top.c:a\n").stderr("");
    scratch.bash("strtool search -q a missing top.c").success();
    scratch.bash("strtool search -q a top.c missing").success().stderr("");
    scratch.bash("strtool search a top.c missing > /dev/null").code(2);
    scratch
        .bash("strtool search -h a /proc/self/mem top.c")
        .code(2)
        .stdout("a\n")
        .stderr(contains("mem: "));
}

#[test]
fn the_output_file_is_not_searched() {
    let scratch = tree();
    scratch.bash("strtool search a top.c >> top.c").code(2).stderr(contains("also the output"));
    assert_eq!(scratch.read("top.c"), b"a\n");
}

#[test]
fn names_and_patterns_need_not_be_utf8() {
    let script = r"printf 'x\377y\n' > $'n\377'; strtool search -H $'\377' $'n\377'";
    Scratch::new().bash(script).success().stdout(&b"n\xFF:x\xFFy\n"[..]).stderr("");
}

#[test]
fn groups_of_different_files_are_separated() {
    let scratch = Scratch::new();
    scratch.write("one", "a\nb\n").write("none", "b\n");
    scratch
        .bash("echo a | strtool search -hA1 a none one none - one")
        .stdout("a\nb\n--\na\n--\na\nb\n");
}
