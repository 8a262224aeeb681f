//! Indexes of keys, and their queries.

use std::collections::BTreeMap;

use crate::common::{Random, Scratch};

const WEIGHTED: &str = "car\t1\ncat\t9\ncab\t10\ndog\t50\nca\t2\ncan\t9\n";

#[test]
fn keys_come_in_any_order_with_or_without_values() {
    let scratch = Scratch::with_keys("zz\t3\nabc\nZZ\ta\tb\na\t\nabc\n");
    scratch.prints("list i", "ZZ\ta\tb\na\t\nabc\nzz\t3\n");
}

#[test]
fn the_last_value_stands_with_one_warning() {
    let scratch = Scratch::new();
    scratch.write("a", "x\t1\ny\t1\nz\t1\n").write("b", "x\t2\ny\t1\nz\n");
    scratch.trie("build a b -o i").success().stderr(
        "strtool: b: warning: 2 keys, such as 'x', are repeated with different values; the last value stands\n",
    );
    scratch.prints("list i", "x\t2\ny\t1\nz\n");
}

#[test]
fn get_fails_exactly_when_a_key_is_absent() {
    let scratch = Scratch::with_keys(WEIGHTED);
    scratch.prints("get i dog ca", "dog\t50\nca\t2\n");
    scratch.denies("get i c cat cats ''", "cat\t9\n");
    scratch.denies("get -v i c cat cats", "c\ncats\n");
    scratch.prints("get --invert i cat", "");
    scratch.prints("get i < /dev/null", "");
}

#[test]
fn prefix_lists_counts_and_stops() {
    let scratch = Scratch::with_keys("stock\nstop\nsell\nstockade\n");
    scratch.prints("prefix i st", "stock\nstockade\nstop\n");
    scratch.prints("prefix i stocka", "stockade\n");
    scratch.prints("prefix -m2 i ''", "sell\nstock\n");
    scratch.prints("prefix -c i stoc", "2\n");
    scratch.prints("prefix -c -m3 i s", "3\n");
    scratch.denies("prefix i stockx", "");
    scratch.denies("prefix -c i x", "0\n");
    scratch.denies("prefix -m0 i s", "");
}

#[test]
fn top_goes_by_number_and_then_by_key() {
    let scratch = Scratch::with_keys(WEIGHTED);
    scratch.prints("prefix --top 3 i ca", "cab\t10\ncan\t9\ncat\t9\n");
    scratch.prints("prefix --top 3 -m1 i ''", "dog\t50\n");
    scratch.denies("prefix --top 3 i x", "");
}

#[test]
fn top_says_when_values_are_not_numbers() {
    let scratch = Scratch::with_keys("a\nb\t1,5\nc\t-2e3\nd\t.5\n");
    scratch.trie("prefix --top 9 i ''").success().stdout("d\t.5\nc\t-2e3\na\nb\t1,5\n").stderr(
        "strtool: i: warning: --top puts last the values that are not numbers (1 in this index)\n",
    );
    Scratch::with_keys("a\nb\tx\n").refuses("prefix --top 1 i a", "i: --top needs numeric values");
}

#[test]
fn longest_succeeds_if_any_text_starts_with_a_key() {
    let scratch = Scratch::with_keys(WEIGHTED);
    scratch.prints("longest i cattle cow cap", "cat\t9\nca\t2\n");
    scratch.prints("longest i <<< dog", "dog\t50\n");
    scratch.denies("longest i c", "");
}

#[test]
fn fuzzy_counts_characters_and_sorts_by_distance() {
    let scratch = Scratch::with_keys("東京都\t1\n京都府\n東京\n大阪府\n");
    scratch.prints("fuzzy -k2 i 東京都", "東京都\t東京都\t0\n東京都\t東京\t1\n東京都\t京都府\t2\n");
    scratch.prints("fuzzy i <<< 京都", "京都\t京都府\t1\n京都\t東京都\t1\n");
    scratch.denies("fuzzy --max-errors 0 i 京都", "");
}

#[test]
fn json_has_a_field_for_each_column() {
    let scratch = Scratch::with_keys("ab\t1\nb\n");
    scratch.prints("list --json i", "{\"key\":\"ab\",\"value\":\"1\"}\n{\"key\":\"b\"}\n");
    scratch.prints("prefix --json -c i a", "{\"count\":1}\n");
    scratch.prints("longest --json i bc", "{\"query\":\"bc\",\"key\":\"b\"}\n");
    scratch.prints("fuzzy --json i c", "{\"query\":\"c\",\"key\":\"b\",\"distance\":1}\n");
    scratch.denies("get -v --json i $'\\xff'", "{\"key_base64\":\"/w==\"}\n");
    scratch.prints("check --json i", "{\"file\":\"i\",\"ok\":true}\n");
}

#[test]
fn an_empty_list_makes_an_index_without_keys() {
    let scratch = Scratch::with_keys("\n");
    for query in ["list i", "get i a", "prefix --top 1 i ''", "longest i a", "fuzzy i a"] {
        scratch.denies(query, "");
    }
    scratch.prints("check i", "i: ok\n");
}

#[test]
fn long_keys_need_no_deep_stack() {
    let long = "k".repeat(1_000_000);
    let list = format!("{long}\n{long}a\nx{long}\n");
    let scratch = Scratch::with_keys(&list);
    scratch.prints("list i", &list);
    scratch.prints("get i < list", &list);
    scratch.prints("fuzzy i < list | cut -f3 | paste -sd,", "0,1,1,0,1,0,1\n");
}

#[test]
fn a_large_list_gives_the_same_index_and_answers_on_any_threads() {
    let mut random = Random::new(7);
    let pieces = ["a", "b", "e", "st", "ing", "ю", "/index.html", "7"];
    let entries: Vec<_> =
        (0..60_000).map(|n| (random.text(&pieces, 1 + n % 9), random.below(5000))).collect();
    let last: BTreeMap<_, _> = entries.iter().cloned().collect();
    let line = |key: &String| format!("{key}\t{}\n", last[key]);
    let scratch = Scratch::with_keys(String::from_iter(
        entries.iter().map(|(key, value)| format!("{key}\t{value}\n")),
    ));

    scratch.prints("list i", String::from_iter(last.keys().map(line)));
    for threads in [1, 5] {
        scratch.trie(&format!("index -j{threads} list -o - | cmp - i")).success();
        let expected = String::from_iter(entries.iter().map(|(key, _)| line(key)));
        scratch.prints(&format!("get -j{threads} i < <(cut -f1 list)"), expected);
    }
    let mut below: Vec<_> = last.keys().filter(|key| key.starts_with("st")).collect();
    scratch.prints("prefix -c i st", format!("{}\n", below.len()));
    below.sort_by_key(|&key| std::cmp::Reverse(last[key]));
    scratch
        .prints("prefix --top 300 i st", String::from_iter(below.into_iter().take(300).map(line)));
}

#[test]
fn a_live_pipe_is_answered_line_by_line() {
    let script = "coproc strtool trie get i
        for key in cat dog; do echo $key >&${COPROC[1]}; read -r answer <&${COPROC[0]}; echo \"$answer\"; done";
    Scratch::with_keys(WEIGHTED).bash(script).success().stdout("cat\t9\ndog\t50\n");
}

#[test]
fn each_kind_refuses_the_other_queries_by_name() {
    let scratch = Scratch::with_keys("one two\n");
    scratch.prints("index --words list -o w", "");
    scratch.prints("index --suffixes list -o s", "");
    scratch.refuses(
        "find i one",
        "i: `find` needs an index of words or suffixes, and this is one of keys",
    );
    for query in ["get", "prefix", "longest", "fuzzy"] {
        scratch.refuses(
            &format!("{query} s one"),
            &format!("s: `{query}` needs an index of keys or words"),
        );
    }
    scratch.refuses("list s", "`list` needs");
    scratch.refuses("add w one", "w: `add` needs an index of keys, and this is one of words");
    scratch.refuses("remove s one", "`remove` needs");
    scratch.refuses("index -i --suffixes list -o x", "-i folds case only for keys and --words");
    scratch.refuses("index --words --suffixes list -o x", "cannot be used with");
}
