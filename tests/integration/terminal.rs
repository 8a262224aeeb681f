//! What a person sees in a real terminal, read back from tmux.

use crate::common::Scratch;
use predicates::prelude::*;
use predicates::str::contains;

/// Runs `script` in an 80-column terminal until the screen shows `awaited`, and prints the screen
/// with its colours as escape sequences.
fn screen(scratch: &Scratch, script: &str, awaited: &str) -> assert_cmd::assert::Assert {
    scratch.write("script", format!("{script}\necho finished; sleep 300"));
    scratch.bash(&format!(
        "unset NO_COLOR; tmux() {{ command tmux -u -f /dev/null -S socket \"$@\"; }}
        tmux new-session -d -x 80 -y 40 'bash script'; trap 'tmux kill-server' EXIT
        until tmux capture-pane -ep > screen; grep -q -e '{awaited}' -e finished screen; do sleep 0.05; done
        cat screen"
    )).success()
}

#[test]
#[ignore = "needs tmux"]
fn matches_are_coloured_unless_no_color_is_set() {
    let script = "echo a hit | strtool search hit; echo b hit | NO_COLOR=1 strtool search hit";
    screen(&Scratch::new(), script, "finished")
        .stdout(contains("\x1B[31mhit").and(contains("b hit\n")));
}

#[test]
#[ignore = "needs tmux"]
fn a_literal_pattern_that_looks_like_an_expression_gets_a_hint() {
    let script = "echo a | strtool search -F '^a'; echo a | strtool search b; echo then; echo a | strtool search '^a'";
    screen(&Scratch::new(), script, "finished")
        .stdout(predicates::str::starts_with("then\nstrtool: hint:").and(contains("-E")));
}

#[test]
#[ignore = "needs tmux"]
fn data_cannot_drive_the_terminal() {
    let scratch = Scratch::new();
    scratch.write("data", "a\x1B[2Jb\n").write("grammar", "root ::= [^!]*\n");
    for command in [
        "search b data",
        "compress -c data | strtool decompress",
        "editdist --nearest data ab",
        "editdist --uniq --max 1 data",
        "lcs -f data data",
        "cyk --notation gbnf --filter grammar < data",
        "trie index -f data -o index; strtool trie list index",
    ] {
        screen(&scratch, &format!("NO_COLOR=1 strtool {command}"), "finished")
            .append_context("command", command)
            .stdout(contains(r"a\x1B[2Jb"));
    }
}

#[test]
#[ignore = "needs tmux"]
fn long_work_shows_a_bar_and_clears_it() {
    let scratch = Scratch::new();
    let compress = |seconds| {
        format!("(head -c 9000000 /dev/zero; sleep {seconds}) | strtool compress > /dev/null")
    };
    screen(&scratch, &compress(300), "MiB at").stdout(contains("(standard input)"));
    screen(&scratch, &compress(2), "finished").stdout(predicate::str::starts_with("finished"));
}
