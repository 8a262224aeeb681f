//! The program as a whole: help, version, usage errors, completions and man pages.

use crate::common::Scratch;
use predicates::prelude::*;
use predicates::str::{contains, starts_with};

const COMMANDS: [&str; 21] = [
    "",
    "compress",
    "decompress",
    "search",
    "editdist",
    "lcs",
    "cyk",
    "trie",
    "trie index",
    "trie get",
    "trie prefix",
    "trie longest",
    "trie fuzzy",
    "trie find",
    "trie add",
    "trie remove",
    "trie update",
    "trie list",
    "trie info",
    "trie check",
    "man",
];

const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "strtool.bash"),
    ("zsh", "_strtool"),
    ("fish", "strtool.fish"),
    ("powershell", "_strtool.ps1"),
];

fn stdout_of(command_line: &str) -> String {
    let scratch = Scratch::new();
    let run = scratch
        .strtool(command_line.split_whitespace())
        .env("COLUMNS", "100")
        .assert()
        .success()
        .stderr("");
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn completions(name: &str) -> String {
    format!("{}/completions/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn short_help_fits_a_screen() {
    for command in COMMANDS {
        let help = stdout_of(&format!("{command} -h"));
        assert!(help.lines().count() <= 48, "{command}:\n{help}");
        assert!(help.lines().all(|line| line.chars().count() <= 100), "{command}:\n{help}");
    }
}

#[test]
fn long_help_ends_with_examples() {
    for command in COMMANDS {
        let help = stdout_of(&format!("{command} --help"));
        let (_, examples) =
            help.rsplit_once("\nExamples:\n").unwrap_or_else(|| panic!("{command}:\n{help}"));
        assert!(
            examples.lines().all(|line| line.is_empty() || line.starts_with(' ')),
            "{command}:\n{examples}"
        );
    }
}

/// The help lists every option, so the manual need not. But it must name none that is gone.
#[test]
fn every_option_in_a_table_of_the_manual_exists() {
    let help = String::from_iter(COMMANDS.map(|command| stdout_of(&format!("{command} --help"))));
    let known: Vec<_> = help.split(|it: char| !it.is_alphanumeric() && it != '-').collect();
    for page in ["compress", "search", "editdist", "tables", "lcs", "cyk", "trie", "conventions"] {
        let path = format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(path).unwrap();
        let named = text.lines().filter(|line| line.starts_with("| `-")).flat_map(|row| {
            let words = row.split(" | ").next().unwrap().split([' ', '`', '[']);
            words.filter(|word| word.starts_with("--"))
        });
        for option in named {
            assert!(
                known.contains(&option) || help.contains(&format!("{option}]")),
                "{page}.md: {option}"
            );
        }
    }
}

#[test]
fn the_version_names_the_vector_level() {
    let scratch = Scratch::new();
    let expected = format!("strtool {} (simd: off)\n", env!("CARGO_PKG_VERSION"));
    scratch.strtool(["--version"]).env("STRTOOL_SIMD", "off").assert().success().stdout(expected);
    scratch
        .strtool(["--version"])
        .env("STRTOOL_SIMD", "avx2")
        .assert()
        .success()
        .stdout(contains("avx512").not());
    scratch
        .strtool(["--version"])
        .env("STRTOOL_SIMD", "sse9")
        .assert()
        .code(2)
        .stderr(starts_with("strtool: STRTOOL_SIMD: 'sse9'"));
}

#[test]
fn a_usage_error_is_exit_2_on_stderr() {
    let scratch = Scratch::new();
    scratch.strtool([""; 0]).assert().code(2).stdout("").stderr(contains("Usage: strtool"));
    scratch
        .strtool(["serch"])
        .assert()
        .code(2)
        .stdout("")
        .stderr(starts_with("strtool: ").and(contains("'search'")));
    scratch
        .strtool(["lcs", "--encoding", "klingon", "a", "b"])
        .assert()
        .code(2)
        .stderr(contains("not a known encoding"));
    scratch
        .strtool(["man", "trie", "nothing"])
        .assert()
        .code(2)
        .stderr(starts_with("strtool: nothing: no such command"));
}

#[test]
fn common_options_stand_anywhere_and_the_last_wins() {
    assert_eq!(
        stdout_of("-j2 editdist -j 1 kitten --color always sitting --color=never -j0"),
        "3\n"
    );
}

#[test]
fn the_stored_completions_are_current() {
    for (shell, name) in COMPLETIONS {
        let stored = std::fs::read_to_string(completions(name)).unwrap();
        assert!(
            stored == stdout_of(&format!("completions {shell}")),
            "run: cargo run -- completions {shell} > completions/{name}"
        );
    }
}

#[test]
fn bash_completes_commands_options_and_values() {
    let script = format!(
        r#"source '{}'
        complete_words() {{ COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _strtool strtool "${{@: -1}}" "${{@: -2:1}}"; echo "${{COMPREPLY[*]}}"; }}
        complete_words strtool ed; complete_words strtool trie prefix --to; complete_words strtool search --algo k"#,
        completions("strtool.bash")
    );
    Scratch::new().bash(&script).success().stdout("editdist\n--top\nkmp\n");
}

#[test]
#[ignore = "needs fish"]
fn fish_completes_commands_options_and_values() {
    let script = format!(
        "fish --no-config -c 'source {}; for typed in ed \"trie prefix --to\" \"search --algo k\"; complete -C \"strtool $typed\" | head -n 1; end' | cut -f1",
        completions("strtool.fish")
    );
    Scratch::new().bash(&script).success().stdout("editdist\n--top\nkmp\n");
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes_commands_options_and_values() {
    let scratch = Scratch::new();
    let setup = format!(
        "fpath=({} $fpath); autoload compinit; compinit -uD; strtool() {{ echo $* >> typed }}",
        completions("")
    );
    // Completion runs only in an interactive shell, so one is driven through a pseudo-terminal.
    scratch.write("drive.zsh", format!(
        "zmodload zsh/zpty; zpty shell zsh -fi
        for line in '{setup}' $'strtool ed\\t' $'strtool trie prefix --to\\t' $'strtool search --algo k\\t' exit; zpty -w shell $line
        zpty -r shell > /dev/null; cat typed"
    ));
    scratch
        .bash("TERM=xterm zsh -f drive.zsh")
        .success()
        .stdout("editdist\ntrie prefix --top\nsearch --algo kmp\n");
}

/// Each place where an operand or a value is a file.
const BEFORE_FILES: [&str; 27] = [
    "compress",
    "compress -o",
    "decompress",
    "decompress -x a",
    "search x",
    "search -r x a",
    "search -f",
    "editdist -f",
    "editdist --join a",
    "editdist --nearest",
    "lcs -f a",
    "lcs --copies --base",
    "cyk",
    "cyk -f g",
    "trie index",
    "trie index a -o",
    "trie get",
    "trie prefix",
    "trie longest",
    "trie fuzzy",
    "trie find",
    "trie add",
    "trie remove",
    "trie update",
    "trie list",
    "trie info",
    "trie check",
];

#[test]
#[ignore = "needs zsh"]
fn bash_and_zsh_complete_the_name_of_a_file_wherever_one_can_stand() {
    let zsh = format!("fpath=({} $fpath); autoload compinit; compinit -uD", completions(""));
    let bash = format!("source {}", completions("strtool.bash"));
    for (shell, setup) in [("zsh -fi", zsh), ("bash --norc -i", bash)] {
        let scratch = Scratch::new();
        let typed =
            BEFORE_FILES.map(|start| format!("$'strtool {start} \\t' $'strtool {start} on\\t'"));
        scratch.write("in/only file", "").write(
            "drive.zsh",
            format!(
                "zmodload zsh/zpty; cd in; zpty shell {shell}
            for line in '{setup}; strtool() {{ echo \"${{@: -1}}\" >> ../typed; }}' {} exit; do
                zpty -w shell $line; while zpty -rt shell shown; do :; done
            done
            zpty -r shell > /dev/null; cat ../typed",
                typed.join(" ")
            ),
        );
        let run = scratch.bash("TERM=xterm HISTFILE=/dev/null zsh -f drive.zsh").success();
        run.append_context("shell", shell).stdout("only file\n".repeat(2 * BEFORE_FILES.len()));
    }
}

#[test]
fn no_entry_of_a_man_page_is_blank() {
    for command in COMMANDS {
        let page = stdout_of(&format!("man {command}"));
        let entries: Vec<_> = page.split("\n.TP\n").skip(1).collect();
        assert!(!entries.is_empty(), "{command}");
        for entry in entries {
            assert!(
                entry.lines().nth(1).is_some_and(|text| !text.is_empty()),
                "{command}: {entry}"
            );
        }
    }
}

#[test]
fn running_out_of_memory_is_said_once_and_in_our_words() {
    let script = "ulimit -v 200000; seq 30000000 | strtool editdist -j1 --clusters --max 0";
    Scratch::new().bash(script).code(2).stderr("strtool: out of memory\n");
}

#[test]
#[ignore = "needs groff"]
fn every_man_page_renders_without_a_warning() {
    for command in COMMANDS {
        Scratch::new()
            .bash(&format!(
                "set -o pipefail; strtool man {command} | groff -k -man -ww -Tutf8 -P-cbou"
            ))
            .success()
            .stderr("")
            .stdout(contains("SYNOPSIS").and(contains("EXAMPLES")));
    }
}

#[test]
fn threads_and_files_have_long_spellings() {
    let scratch = crate::common::Scratch::new();
    scratch.write("a", "kitten").write("b", "sitting");
    scratch.bash("strtool editdist --threads 2 --files a b").success().stdout("3\n");
    scratch.bash("strtool lcs --threads 1 --files a b").success().stdout("itt\n");
}

/// A datagram socket keeps each write apart.
#[test]
fn line_buffered_output_does_not_wait_for_the_next_file() {
    let scratch = crate::common::Scratch::new();
    scratch.write("a", "one\n").write("b", "once\n");
    let first_write = |options: &[&str]| {
        let (ours, theirs) = std::os::unix::net::UnixDatagram::pair().unwrap();
        let mut search = std::process::Command::new(env!("CARGO_BIN_EXE_strtool"));
        search
            .args(["search", "-h", "on"])
            .args(options)
            .args(["a", "b"].map(|it| scratch.path(it)));
        assert!(search.stdout(std::os::fd::OwnedFd::from(theirs)).status().unwrap().success());
        let mut written = [0; 64];
        let len = ours.recv(&mut written).unwrap();
        written[..len].to_vec()
    };
    assert_eq!(first_write(&[]), b"one\nonce\n");
    assert_eq!(first_write(&["--line-buffered"]), b"one\n");
}
