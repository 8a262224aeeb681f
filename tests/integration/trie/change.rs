//! `add` and `remove`.

use crate::common::Scratch;

#[test]
fn updates_give_the_index_that_the_new_list_would() {
    let scratch = Scratch::with_keys("b\t1\nd\t2\nf\n");
    scratch.prints("add i g a $'d\\t3' c", "");
    scratch.prints("add i <<< $'e\\t5\\r'", "");
    scratch.prints("remove i absent c", "");
    scratch.prints("remove i <<< $'b\\t1'", "");
    assert_eq!(scratch.read("i"), Scratch::with_keys("a\nd\t3\ne\t5\nf\ng\n").read("i"));
}

#[test]
fn an_index_can_be_emptied_and_filled_again() {
    let scratch = Scratch::with_keys("a\t1\nb\n");
    scratch.prints("list i | strtool trie remove i", "");
    scratch.denies("list i", "");
    scratch.prints("add i c", "");
    scratch.prints("list i", "c\n");
}

#[test]
fn updates_at_the_same_time_lose_nothing() {
    let scratch = Scratch::with_keys(String::from_iter((0..3000).map(|n| format!("old{n}\n"))));
    let script =
        "for n in {1..12}; do strtool trie add i new$n & strtool trie remove i old$n & done; wait";
    scratch.bash(script).success().stderr("");
    scratch.prints("prefix -c i new", "12\n");
    scratch.prints("prefix -c i old", "2988\n");
    assert_eq!(scratch.names(), ["i", "list"]);
}

#[test]
fn the_mode_and_a_symbolic_link_are_kept() {
    let script = "chmod 640 i; ln -s i link; strtool trie add link b; stat -c %a i; readlink link; strtool trie list i";
    Scratch::with_keys("a\n").bash(script).success().stdout("640\ni\na\nb\n");
}

#[test]
fn a_bad_update_changes_nothing() {
    let scratch = Scratch::with_keys("a\n");
    let before = scratch.read("i");
    scratch.refuses("add i b $'c\\nd'", r"'c\nd': a key cannot be empty or hold a newline");
    scratch.refuses("add i ''", "a key cannot be empty");
    scratch.refuses("add missing b", "missing: No such file");
    scratch.refuses("add list b", "list: not a trie index");
    scratch.refuses("add - b < i", "only an index in a regular file can be changed");
    assert_eq!((scratch.read("i"), scratch.read("list")), (before, b"a\n".to_vec()));
    assert_eq!(scratch.names(), ["i", "list"]);
}
