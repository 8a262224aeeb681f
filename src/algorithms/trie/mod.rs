//! Tries: sets of strings stored by their common prefixes.
//!
//! E. Fredkin, "Trie memory", CACM 3(9), 1960. With its equal subtrees merged, a trie is a directed
//! acyclic word graph (DAWG): Daciuk, Mihov, Watson and Watson, "Incremental construction of minimal
//! acyclic finite-state automata", Computational Linguistics 26(1), 2000.
//!
//! A trie has an edge for each byte of each key, and keys that start alike share a path. Looking a
//! key up takes time in proportion to its length, however many keys there are, and all keys with a
//! given prefix hang below one node. Two savings make it small:
//!
//! 1. A chain of nodes with one child each becomes one edge with a long label. That is the
//!    *compressed trie* of [`textbook`], which has fewer than two nodes for each key.
//! 2. Equal subtrees are stored once, so `walk`, `walks`, `talk` and `talks` share their endings as
//!    well. [`minimize`] builds that graph in one pass over the keys, which [`sort`] puts in order,
//!    and [`endings`] goes on to share the ends of long labels.
//!
//! Shared nodes cannot hold a key's value. Instead, nodes count the keys below them, so a descent
//! finds a key's *rank* in byte order, and values are filed by rank.
//!
//! | Question | Where | Cost |
//! |---|---|---|
//! | Is this a key? Which is the longest key that starts this text? | [`query`] | the length of the question |
//! | How many keys have this prefix? | [`query`] | the length of the prefix |
//! | Which keys have this prefix? | [`walk`] | the size of the answer |
//! | Which of them have the greatest values? | [`top`] | log *keys* for each answer |
//! | Which keys are within *k* edits, or differ only in case? | [`fuzzy`] | *k* for each edge within *k* edits |
//! | Where does this word occur? | [`words`] | the size of the answer |
//! | Where does this substring occur? | [`suffixes`] | its length × log *text* |
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

pub mod endings;
#[cfg(test)]
mod example;
pub mod fuzzy;
pub mod graph;
pub mod minimize;
pub mod query;
pub mod sort;
pub mod stored;
pub mod suffixes;
pub mod textbook;
pub mod top;
pub mod trace;
pub mod walk;
pub mod weight;
pub mod words;

/// Compares the eight bytes of `word` with `byte` at once. Only the lowest mark is to be trusted.
#[inline(always)]
pub fn marks(word: u64, byte: u8) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let differences = word ^ (ONES * u64::from(byte));
    differences.wrapping_sub(ONES) & !differences & (ONES << 7)
}

/// Which byte has the lowest of some [`marks`], or 8 if none has.
#[inline(always)]
pub fn first_marked(marks: u64) -> usize {
    marks.trailing_zeros() as usize / 8
}
