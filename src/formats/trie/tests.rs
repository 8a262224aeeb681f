//! Holds the stored trie to the textbook's, and feeds the reader damaged files.

use std::collections::BTreeMap;
use std::convert::Infallible;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;

use super::header::{HEADER_LEN, OpenError};
use super::*;
use crate::algorithms::editdist::{self, Model};
use crate::algorithms::trie::fuzzy::{self, Near, Slack};
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::walk::Keys;
use crate::algorithms::trie::{query, textbook, trace};
use crate::testing::seeded;
use crate::text::volatile::Volatile;
use crate::text::{case, symbol};

type Entries = BTreeMap<Vec<u8>, Option<Vec<u8>>>;

const FIXTURES: [&[u8]; 3] = [
    include_bytes!("../../../tests/fixtures/trie/keys.trie"),
    include_bytes!("../../../tests/fixtures/trie/words.trie"),
    include_bytes!("../../../tests/fixtures/trie/suffixes.trie"),
];

fn bytes_of(contents: &Contents) -> Vec<u8> {
    let mut file = Vec::new();
    let Ok(()) = contents.write(|piece| {
        file.extend_from_slice(piece);
        Ok::<_, Infallible>(())
    });
    file
}

fn open(file: &[u8]) -> Result<Index<'_>, OpenError> {
    Index::open(Volatile::new(file))
}

fn file_of(entries: &Entries) -> Vec<u8> {
    let mut dictionary = Dictionary::default();
    entries.iter().for_each(|(key, value)| dictionary.push(key, value.as_deref()));
    bytes_of(&dictionary.finish())
}

fn completions(trie: &StoredTrie, prefix: &[u8]) -> Result<Vec<Vec<u8>>, DamageError> {
    let Some(subtree) = query::subtree(trie, prefix)? else { return Ok(Vec::new()) };
    let (mut keys, mut found) = (Keys::new(trie, subtree)?, Vec::new());
    while keys.advance()? {
        found.push(keys.key().to_vec());
    }
    Ok(found)
}

fn assert_agrees_with_the_textbook(
    entries: &Entries,
    texts: &[Vec<u8>],
) -> Result<(), DamageError> {
    let mut oracle = textbook::Trie::new();
    entries.iter().rev().for_each(|(key, value)| oracle.insert(key, value.as_deref()));
    let listed = oracle.entries();
    let file = file_of(entries);
    let index = open(&file).unwrap();
    let trie = index.trie();
    for (rank, (key, value)) in (0..).zip(&listed) {
        assert_eq!(query::find(&trie, key)?, Some(rank));
        assert_eq!((query::rank(&trie, key)?, &query::select(&trie, rank)?), (rank, key));
        assert_eq!(trie.value(rank)?.map(Volatile::to_vec).as_deref(), **value);
    }
    let texts: Vec<&[u8]> = texts.iter().map(Vec::as_slice).chain([&b""[..]]).collect();
    let longest = texts.iter().map(|text| oracle.longest(text).map(<[u8]>::len));
    let found = query::longest(&trie, &texts, false)?;
    assert!(found.iter().map(|prefix| prefix.map(|prefix| prefix.len)).eq(longest));
    for text in texts {
        assert_eq!(query::find(&trie, text)?.is_some(), oracle.get(text).is_some());
        let expected = listed.iter().map(|(key, _)| key).filter(|key| key.starts_with(text));
        assert!(completions(&trie, text)?.iter().eq(expected.clone()));
        let count = query::subtree(&trie, text)?
            .map_or(Ok(0), |below| query::count(&trie, below.address))?;
        assert_eq!(count, expected.count() as u64);
    }
    Ok(())
}

/// The distance from `word` to each prefix of `key`, the shortest first.
fn distances(word: &[u8], key: &[u8], slack: Slack) -> Vec<usize> {
    let fold = |symbol| if slack.ignores_case { case::fold(symbol) } else { symbol };
    let [a, b] = [word, key].map(|text| Vec::from_iter(symbol::all(text).map(fold)));
    let model = if slack.swaps { Model::OSA } else { Model::LEVENSHTEIN };
    let table = editdist::textbook::Table::new(&a, &b, model);
    let cost = |column| table.cost(editdist::Cell { row: a.len(), column }).unwrap() as usize;
    (0..=b.len()).map(cost).collect()
}

/// Strings that share starts and ends, with whole and broken characters.
fn key(most_pieces: usize) -> impl Strategy<Value = Vec<u8>> {
    let pieces: &[&[u8]] = &[
        b"a",
        b"b",
        b"B",
        b"\xC3\x89",
        b"\0",
        b"\xC3\xA9",
        b"\xC3",
        b"\xE6\x9D\xB1",
        b"\xE6\x9D",
        b"\xFF",
        b"/index.html",
    ];
    vec(select(pieces), 0..most_pieces).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn keys_with_values_answer_as_the_textbook_does(
        entries in btree_map(key(6), proptest::option::of(key(3)), 0..70), texts in vec(key(5), 20)
    ) {
        assert_agrees_with_the_textbook(&entries, &texts).unwrap();
    }

    #[test]
    fn bare_keys_answer_as_the_textbook_does(entries in btree_map(key(6), Just(None), 0..70), texts in vec(key(5), 20)) {
        assert_agrees_with_the_textbook(&entries, &texts).unwrap();
    }

    #[test]
    fn fuzzy_finds_what_comparing_with_each_key_finds(
        entries in btree_map(key(6), Just(None), 0..70),
        word in key(6),
        edits in select(&[0, 1, 2, 3, 4, 12, usize::MAX][..]),
        swaps: bool,
        ignores_case: bool,
    ) {
        let slack = Slack { edits, swaps, ignores_case };
        let near = |pick: fn(Vec<usize>) -> Option<usize>| {
            let near = |key: &Vec<u8>| Near { distance: pick(distances(&word, key, slack)).unwrap(), key: key.clone() };
            let mut all: Vec<_> = entries.keys().map(near).filter(|near| near.distance <= edits).collect();
            all.sort();
            all
        };
        let file = file_of(&entries);
        let index = open(&file).unwrap();
        let trie = index.trie();
        prop_assert_eq!(fuzzy::within(&trie, &word, slack), Ok(near(|mut all| all.pop())));
        let speller = fuzzy::Speller::new(&trie, slack);
        prop_assert_eq!(speller.all(&word), Ok(near(|mut all| all.pop())));
        prop_assert_eq!(speller.best(&word, 3), Ok(near(|mut all| all.pop()).into_iter().take(3).collect()));

        let mut completed = Vec::new();
        for fuzzy::Completions { distance, subtree, is_whole } in fuzzy::completions(&trie, &word, slack).unwrap() {
            let keys = if is_whole { completions(&trie, &subtree.path).unwrap() } else { vec![subtree.path] };
            completed.extend(keys.into_iter().map(|key| Near { distance, key }));
        }
        // With no slack at all, a prefix is bytes and may end inside a character.
        if edits > 0 || ignores_case {
            prop_assert_eq!(completed, near(|all| all.into_iter().min()));
        }

        let folded = |text: &[u8]| Vec::from_iter(symbol::all(text).map(case::fold));
        let mut starts: Vec<_> = entries.keys().filter(|key| folded(&word).starts_with(&folded(key))).cloned().collect();
        let longest = starts.iter().map(|key| folded(key).len()).max();
        starts.retain(|key| Some(folded(key).len()) == longest);
        prop_assert_eq!(fuzzy::longest_in_any_case(&trie, &word), Ok(starts));
    }

    #[test]
    fn a_trace_takes_the_edges_of_the_textbook(keys in vec("[aéè東]{1,5}", 0..20), key in "[aéè東]{0,5}") {
        let mut oracle = textbook::Trie::new();
        keys.iter().for_each(|key| oracle.insert(&Vec::from_iter(key.chars()), ()));
        let file = file_of(&keys.into_iter().map(|key| (key.into_bytes(), None)).collect());
        let mut node = &oracle;
        for step in trace::look_up(&open(&file).unwrap().trie(), key.as_bytes()).unwrap() {
            prop_assert!(node.edges.iter().map(|(label, _)| u32::from(label[0])).eq(step.choices));
            let edge = node.edges.iter().find(|(label, _)| key[step.depth..].starts_with(label[0]));
            prop_assert_eq!(step.edge, edge.map(|(label, _)| String::from_iter(label).into_bytes()));
            node = edge.map_or(node, |(_, child)| child);
        }
    }
}

#[test]
fn wide_branches_long_runs_and_far_links_answer_as_the_textbook_does() {
    let scattered = |n: u64| n.wrapping_mul(0x9E37_79B9_7F4A_7C15).to_be_bytes();
    let mut keys: Vec<Vec<u8>> =
        (0..12_000).map(|n| scattered(n)[..1 + n as usize % 8].to_vec()).collect();
    keys.extend([255, 256, 257, 513, 9000].map(|len| vec![len as u8; len]));
    let texts = [vec![7], vec![0; 100], vec![1; 300], vec![40; 9001]];
    for value in [None, Some(vec![b'7'; 200])] {
        let entries = keys.iter().map(|key| (key.clone(), value.clone())).collect();
        assert_agrees_with_the_textbook(&entries, &texts).unwrap();
    }
}

#[test]
fn any_changed_byte_fails_the_check_and_no_query_is_wrong() {
    let entries: Entries =
        (0..900u32).map(|n| ((n * n * n).to_string().into_bytes(), None)).collect();
    let file = file_of(&entries);
    assert!(file.len() > pages::PAGE_LEN + HEADER_LEN);
    let expected = completions(&open(&file).unwrap().trie(), b"7");
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= 1 << (at % 8);
        if let Ok(index) = open(&damaged) {
            let found = completions(&index.trie(), b"7");
            assert!(found == expected || found == Err(DamageError::Checksum), "byte {at}");
            assert_eq!(index.check(drop), Err(DamageError::Checksum), "byte {at}");
        }
    }
}

#[test]
fn any_other_length_is_refused() {
    for file in FIXTURES {
        for len in 1..file.len() {
            assert_eq!(open(&file[..len]).err(), Some(OpenError::Truncated));
        }
        assert_eq!(open(&[file, b"\0"].concat()).err(), Some(OpenError::Overlong));
    }
}

#[test]
fn a_trie_that_spells_more_than_its_header_says_is_cut_off() {
    // Sixty nodes, each with two edges to the next, spell 2⁶⁰ keys.
    let nodes = [b"\x08ab\0\0".repeat(60), vec![0x80], vec![0; node::PADDING]].concat();
    let mut header = Header { key_count: 10, key_bytes: 600, ..Header::default() };
    header.section_lens[0] = nodes.len() as u64;
    let file = fuzz::with_matching_checksums(&[header.to_bytes(), nodes, vec![0; 4]].concat());
    let index = open(&file).unwrap();
    assert_eq!(completions(&index.trie(), b""), Err(DamageError::Counts));
    assert_eq!(query::count(&index.trie(), 0), Err(DamageError::Counts));
    assert_eq!(
        fuzzy::within(&index.trie(), b"", Slack { edits: 99, ..Slack::default() }),
        Err(DamageError::Counts)
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn mutated_files_neither_panic_nor_hang(
        file in select(&FIXTURES[..]), changes in vec((any::<prop::sample::Index>(), any::<u8>()), 1..5)
    ) {
        let mut file = file.to_vec();
        for (at, byte) in changes {
            *at.get_mut(&mut file) = byte;
        }
        fuzz::fuzz(&file);
    }
}
