use crate::algorithms::trie::textbook::Trie;

#[test]
fn keys_share_the_edges_of_their_common_prefix() {
    let mut trie = Trie::new();
    for (value, key) in ["bear", "bell", "stop"].into_iter().enumerate() {
        trie.insert(key.as_bytes(), value);
    }
    assert_eq!((trie.get(b"bell"), trie.get(b"be")), (Some(&1), None));

    let labels: Vec<&[u8]> = trie.edges.iter().map(|(label, _)| &label[..]).collect();
    assert_eq!(labels, [&b"be"[..], b"stop"]);
}
