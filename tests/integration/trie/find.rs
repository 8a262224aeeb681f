//! Indexes of words and suffixes, and their sources.

use predicates::str::contains;

use crate::common::{Random, Scratch};

const KINDS: [&str; 2] = ["--words", "--suffixes"];

/// A folder with `a` and `d/b` indexed as `i`.
fn indexed(kind: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a", "one two\nthree\n").write("d/b", "two two").write("d/empty", "");
    scratch.prints(&format!("index {kind} a d -o i"), "");
    scratch
}

#[test]
fn find_prints_lines_offsets_or_the_total() {
    for scratch in KINDS.map(indexed) {
        scratch.prints("find i two", "a:1:one two\nd/b:1:two two\n");
        scratch.prints("find --offsets i two", "a:4\nd/b:0\nd/b:4\n");
        scratch.prints("find -c i two", "3\n");
        scratch.prints("find --json i three", "{\"file\":\"a\",\"line\":2,\"text\":\"three\"}\n");
        scratch.prints("find --json --offsets i three", "{\"file\":\"a\",\"offset\":8}\n");
        scratch
            .trie("find --color always i two")
            .stdout(contains("one \x1B[1m\x1B[31mtwo\x1B[0m\n"));
        scratch.denies("find i four", "");
        scratch.denies("find -c i four", "0\n");
        scratch.refuses("find i ''", "the text to find is empty");
    }
}

#[test]
fn lines_and_offsets_agree_with_a_scan() {
    let mut random = Random::new(3);
    let long = "-".repeat(5000);
    let pieces = ["ab", "ab", "b", "é", " ", " ", " ", "\n", "\r\n"];
    let files = [3000, 0, 9000, 40].map(|len| random.text(&pieces, len).replace("béb", &long));
    let scratch = Scratch::new();
    for (name, text) in files.iter().enumerate() {
        scratch.write(format!("d/{name}"), text);
    }
    for (kind, pattern) in
        [("--words", "ab"), ("--words", "abé"), ("--suffixes", "bb"), ("--suffixes", "é ab")]
    {
        let is_at = |text: &str, at: usize| {
            text.get(at..).and_then(|rest| rest.strip_prefix(pattern)).is_some_and(|after| {
                kind == "--suffixes"
                    || !(text[..at].ends_with(char::is_alphabetic)
                        || after.starts_with(char::is_alphabetic))
            })
        };
        let (mut lines, mut offsets) = (String::new(), String::new());
        for (name, text) in files.iter().enumerate() {
            offsets.extend(
                (0..text.len()).filter(|&at| is_at(text, at)).map(|at| format!("d/{name}:{at}\n")),
            );
            let found = (1..)
                .zip(text.split('\n'))
                .filter(|(_, line)| (0..line.len()).any(|at| is_at(line, at)));
            lines.extend(found.map(|(number, line)| format!("d/{name}:{number}:{line}\n")));
        }
        scratch.prints(&format!("index -f {kind} d -o i"), "");
        scratch.prints(&format!("find i '{pattern}'"), lines);
        scratch.prints(&format!("find --offsets i '{pattern}'"), offsets);
    }
}

#[test]
fn words_are_keys_whose_values_are_their_counts() {
    let scratch = indexed("--words");
    scratch.prints("list i", "one\t1\nthree\t1\ntwo\t3\n");
    scratch.prints("prefix --top 1 i t", "two\t3\n");
    scratch.denies("find i tw", "");
    scratch.refuses(
        "find i 'one two'",
        "'one two' is not one word; to find any text, index with --suffixes",
    );
}

#[test]
fn an_index_that_folds_case_folds_every_query() {
    let scratch = Scratch::new();
    scratch.write("t", "Ⱥȼ Київ\nКИЇВ ⱥȻ\n").prints("index --words -i t -o i", "");
    scratch.prints("find --offsets i киЇв", "t:5\nt:14\n");
    scratch.prints("get i КиїВ", "київ\t2\n");
    scratch.denies("get -v i Львів", "Львів\n");
    scratch.prints("prefix i Ⱥ", "ⱥȼ\t2\n");
    scratch.prints("fuzzy i КИЕВ", "КИЕВ\tкиїв\t1\n");
}

#[test]
fn substrings_overlap_and_span_lines_but_not_files() {
    let scratch = Scratch::new();
    scratch.write("a", "aaa\r\nb\nc").write("b", "d").prints("index --suffixes a b -o i", "");
    scratch.prints("find --offsets i aa", "a:0\na:1\n");
    scratch.prints("find i $'a\\nb\\nc'", "a:1:aaa\r\na:2:b\na:3:c\n");
    scratch.prints("find i $'a\\n'", "a:1:aaa\r\n");
    scratch.prints("find -c i $'a\\r'", "1\n");
    scratch.denies("find i cd", "");
    scratch.denies("find i $'c\\nd'", "");
    scratch.prints("index -f --raw --suffixes a -o i", "");
    scratch.denies("find i $'a\\nb'", "");
}

#[test]
fn lines_of_a_binary_file_need_asking_for() {
    let scratch = Scratch::new();
    scratch
        .write("early", "hit\n\0")
        .write("late", format!("hit\n{}hit \0\n", "\n".repeat(100_000)));
    scratch.prints("index --words early late -o i", "");
    let notices = "strtool: early: binary file matches\nstrtool: late: binary file matches\n";
    scratch.trie("find i hit").success().stdout("late:1:hit\n").stderr(notices);
    scratch.prints("find -a i hit", "early:1:hit\nlate:1:hit\nlate:100002:hit \0\n");
}

#[test]
fn a_pipe_is_kept_in_the_index() {
    for kind in KINDS {
        for encoding in ["UTF-8", "UTF-16LE"] {
            let scratch = Scratch::new();
            scratch.prints(
                &format!("index {kind} -o i < <(printf '\\ufeffé\\nbe' | iconv -t {encoding})"),
                "",
            );
            scratch.prints("find i be", "(standard input):2:be\n");
            scratch.prints("find --offsets i be", "(standard input):6\n");
        }
    }
}

#[test]
fn a_changed_or_missing_source_is_named_and_the_rest_answered() {
    for kind in KINDS {
        for change in ["echo four >> a", "touch -d yesterday a", "rm a", "rm a; mkfifo a"] {
            let scratch = indexed(kind);
            scratch.bash(change).success();
            scratch
                .trie("find i two")
                .code(2)
                .stdout("d/b:1:two two\n")
                .stderr(contains("strtool: a: this source"));
            scratch.refuses("find i four", "a: this source");
            scratch.refuses("find -c i two", "a: this source");
        }
    }
}

#[test]
fn many_sources_are_checked_and_answered_in_order() {
    let scratch = Scratch::new();
    (1000..1700).for_each(|n| _ = scratch.write(format!("d/{n}"), "word"));
    scratch.prints("index --words d -o i", "");
    scratch.write("d/1300", "words");
    let expected = (1000..1700).filter(|&n| n != 1300).map(|n| format!("d/{n}:0\n"));
    scratch
        .trie("find -j3 --offsets i word")
        .code(2)
        .stdout(String::from_iter(expected))
        .stderr(contains("d/1300"));
}

#[test]
fn a_source_written_again_at_once_has_changed() {
    let script = "for _ in {1..20}; do
        echo one > t; strtool trie index -f --words t -o i; echo two > t; strtool trie find i one; echo $?
    done";
    Scratch::new().bash(script).stdout("2\n".repeat(20));
}

#[test]
fn sources_are_found_from_any_folder_and_after_a_move() {
    let script = "set -e
        mkdir -p old/text old/out; echo word > old/text/t
        (cd old/out; strtool trie index --words ../text/t -o i)
        strtool trie find old/out/i word
        cp old/out/i alone; strtool trie find alone word
        ln -s new/out/i link; mv old new; strtool trie find link word
        mkdir unpacked; tar c new | tar x -C unpacked; rm -r new; strtool trie find unpacked/new/out/i word";
    Scratch::new().bash(script).success().stdout("../text/t:1:word\n".repeat(4));
}

#[test]
fn a_copy_of_a_folder_answers_for_its_own_sources() {
    let scratch = Scratch::new();
    scratch.write("old/t", "word\n").prints("index --words old/t -o old/i", "");
    scratch.bash("cp -a old new; echo more >> new/t").success();
    scratch.refuses("find new/i word", "old/t: this source has changed");
}

#[test]
fn an_index_inside_its_folder_is_no_source() {
    let scratch = Scratch::new();
    scratch.write("t", "word\n").write("skipped", "word\n").write(".gitignore", "skipped\n");
    for _ in 0..2 {
        scratch.prints("index -f --gitignore --suffixes . -o i", "");
        scratch.prints("find i word", "./t:1:word\n");
    }
}
