//! `--gitignore` skips what git ignores.

use crate::common::{Random, Scratch};

/// Keeps the settings of whoever runs the tests out.
const ALONE: &str =
    "export HOME=$PWD XDG_CONFIG_HOME=$PWD/config GIT_CONFIG_NOSYSTEM=1; unset GIT_CONFIG_GLOBAL";

fn assert_finds(files: &[(&str, &str)], folder: &str, found: &str) {
    let scratch = Scratch::new();
    for (name, content) in files {
        scratch.write(name, content);
    }
    scratch
        .bash(&format!("{ALONE}; cd {folder}; strtool search -rl --gitignore needle"))
        .stdout(found.to_owned());
}

#[test]
fn no_rule_reaches_into_a_repository_from_above() {
    assert_finds(
        &[(".gitignore", "*"), ("r/.git/HEAD", "needle"), ("r/a.c", "needle")],
        "r",
        "a.c\n",
    );
}

#[test]
fn braces_are_plain_characters() {
    let files =
        [(".git/HEAD", ""), (".gitignore", "*.{c,h}"), ("a.c", "needle"), ("b.{c,h}", "needle")];
    assert_finds(&files, ".", "a.c\n");
}

#[test]
fn a_users_excludes_are_anchored_at_the_top_of_the_repository() {
    let files = [
        ("config/git/ignore", "/plan\n*.o"),
        ("r/.git/HEAD", ""),
        ("r/sub/plan", "needle"),
        ("r/sub/a.o", "needle"),
    ];
    assert_finds(&files, "r/sub", "plan\n");
}

#[test]
#[ignore = "needs git"]
fn random_rules_ignore_what_git_ignores() {
    const NAMES: [&str; 6] = ["a", "b", "ab", "a.c", "B", "a b"];
    const PIECES: [&str; 14] =
        ["a", "b", "a", "*", "**", "?", "/", "/", "[ab]", "[!a]", ".c", "\\ ", " ", "[[:upper:]]"];
    let mut random = Random::new(1);
    for _ in 0..60 {
        let scratch = Scratch::new();
        for folder in ["r", "r/a", "r/a/b", "r/b", "r/b/a"] {
            for name in &NAMES[2..] {
                scratch.write(format!("{folder}/{name}"), "needle");
            }
            let rule = |_| {
                let len = 1 + random.below(3);
                random.text(&["", "", "!"], 1) + &random.text(&PIECES, len) + "\n"
            };
            scratch.write(format!("{folder}/.gitignore"), (0..3).map(rule).collect::<String>());
        }
        let script = "git init -q r; cd r; for at in . b; do (cd $at; git check-ignore -q . ||
            diff <(git ls-files -o --exclude-standard | grep -v gitignore | sort) <(strtool search -rl --gitignore needle | sort) ||
            tail .gitignore */.gitignore */*/.gitignore); done";
        scratch.bash(&format!("{ALONE}; {script}")).stdout("");
    }
}
