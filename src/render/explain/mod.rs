//! The pictures that `--explain` draws, one module for each algorithm.

pub mod huffman;
pub mod search;
pub mod trie;
