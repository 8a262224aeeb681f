//! The algorithms. They take slices and return values: nothing here opens a file, reads a flag or
//! prints. Each has a `textbook` form to learn from, which is also the oracle for its fast forms.

pub mod bwt;
pub mod cyk;
pub mod editdist;
pub mod huffman;
pub mod lcs;
pub mod lz77;
pub mod memory;
pub mod search;
pub mod sequence;
pub mod simd;
pub mod suffix_array;
pub mod trie;
