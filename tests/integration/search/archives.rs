//! `--archives`, `--files` and the choice of files.

use crate::common::{Scratch, fixture};

/// Each fixture was written by another program: Python's tarfile and zipfile, and GNU ar.
fn archives() -> Scratch {
    let scratch = Scratch::new();
    for name in ["pax.tar", "nested.zip", "members.ar"] {
        scratch.write(name, std::fs::read(fixture("archive").join(name)).unwrap());
    }
    scratch
}

#[test]
fn members_are_files_with_names_that_nest() {
    archives().shows(&[
        ("strtool search --archives -n hay pax.tar", "pax.tar{d/café.txt}:2:hay\n"),
        ("gzip < pax.tar | strtool search --archives -h needle", "needle\nneedle in C\n"),
        ("strtool search --archives -l -t c needle nested.zip", "nested.zip{in.tar.gz}{d/b.c}\n"),
        ("cat nested.zip | strtool search --archives -h zipped", "zipped\n"),
        ("strtool search --archives --files members.ar", "members.ar{a-name-of-over-16-bytes}\n"),
    ]);
}

#[test]
fn gnu_tar_s_long_names_and_sparse_files_are_read() {
    let name = "n".repeat(200);
    let script = format!(
        "truncate -s 3M {name}; echo end >> {name}; tar -S --format=gnu -cf s.tar {name}
        strtool search --archives -abo end s.tar"
    );
    Scratch::new().shows(&[(&script, &format!("s.tar{{{name}}}:3145728:end\n"))]);
}

#[test]
fn a_damaged_member_is_named_and_the_rest_are_searched() {
    let scratch = archives();
    let mut zip = scratch.read("nested.zip");
    let at = zip.windows(6).position(|bytes| bytes == b"zipped").unwrap();
    zip[at] ^= 1;
    let run = scratch.write("bad.zip", zip).bash("strtool search --archives -h hay bad.zip");
    run.code(2).stdout("hay\n").stderr(predicates::str::contains("bad.zip{first.txt}"));
    scratch.fails_with("head -c 1540 pax.tar | strtool search --archives x", "truncated");
}

#[test]
fn nesting_has_a_limit() {
    let script = "echo x > f; for i in $(seq 40); do tar -cf t f; mv t f; done";
    Scratch::new().fails_with(&format!("{script}; strtool search --archives x f"), "32");
}

#[test]
fn a_search_of_stored_bytes_in_vain_names_the_option() {
    let run = archives().bash("strtool search needle nested.zip");
    run.code(1).stderr(predicates::str::contains("--archives"));
}

#[test]
fn options_choose_among_the_files_of_a_folder() {
    let scratch = Scratch::new();
    for name in ["p/.git/x", "p/.hidden", "p/a.rs", "p/built.o", "p/sub/b.py", "p/sub/skipped"] {
        scratch.write(name, "x\n");
    }
    scratch.write("p/.gitignore", "*.o\n").write("p/sub/.ignore", "skipped\n");
    scratch.write("p/big", [b'x'; 2000]).shows(&[
        ("strtool search --files --project p", "p/a.rs\np/big\np/sub/b.py\n"),
        ("strtool search --files --project --max-depth 1 --max-filesize 1K p", "p/a.rs\n"),
        ("strtool search -l --project --hidden -g '.h*' x p", "p/.hidden\n"),
        ("strtool search -rl -g '*.{rs,py}' -g '!sub' x p", "p/a.rs\n"),
        ("strtool search -l --project --type-not rust --type-not py x p", "p/big\n"),
        ("strtool search --type-list | grep ^rust:", "rust: *.rs\n"),
    ]);
    scratch.bash("strtool search -r -t go x p").code(1).stderr(predicates::str::contains("-t"));
}

#[test]
fn the_walk_goes_below_the_longest_path() {
    let dig = "n=$(printf %0200d 0); (for i in $(seq 30); do mkdir $n; cd $n; done; echo deep > f)";
    Scratch::new().shows(&[(&format!("{dig}; strtool search -rh deep"), "deep\n")]);
}
