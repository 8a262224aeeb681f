//! The pictures that `--explain` draws, one module for each algorithm.

pub mod cyk;
pub mod editdist;
pub mod huffman;
pub mod lcs;
pub mod search;
pub mod trie;
