//! `--explain` and `--dot`.

use predicates::prelude::*;
use predicates::str::contains;

use crate::common::Scratch;

#[test]
fn edges_carry_whole_characters() {
    let picture = "\
(root)
└─ кі
   ├─ нь [кінь = 2]
   └─ т [кіт]
      └─ ␣і␣пес [кіт і пес]

The edges down to each [bracket] spell a key.
3 keys; nodes: 5, against 12 with one character an edge
";
    Scratch::with_keys("кіт\nкінь\t2\nкіт і пес\n").prints("list --explain i", picture);
}

#[test]
fn suffixes_are_captioned_with_their_starts() {
    let scratch = Scratch::new();
    scratch.write("a", "aba").write("b", "a").prints("index --suffixes a b -o i", "");
    let tree = "(root)\n├─ a [a:2, b:0]\n│  └─ ba [a:0]\n└─ ba [a:1]\n";
    scratch.trie("list --explain i").success().stdout(predicate::str::starts_with(tree));
}

#[test]
fn labels_stay_text_in_graphviz() {
    let scratch = Scratch::with_keys("a\"];x\nb\\\n");
    scratch
        .trie("list --dot i")
        .success()
        .stdout(contains(r#"[label="a\"];x""#).and(contains(r#"[label="b\\""#)));
}

#[test]
fn a_large_index_is_drawn_in_parts() {
    let scratch = Scratch::with_keys(String::from_iter((0..=10_000).map(|n| format!("{n}\n"))));
    scratch.refuses("list --dot i", "i: past the limit of 10000 keys");
    scratch
        .trie("prefix --explain i 100")
        .success()
        .stdout(contains("└─ 100 [100]\n").and(contains("12 keys")));
    scratch.prints("index --suffixes list -o s", "");
    scratch.refuses("list --explain s", "s: past the limit of 1024 bytes");
}
