//! The binary, end to end. One test program holds it all, so that it is linked once.

mod changing_files;
mod cli;
mod common;
mod compress;
mod copies;
mod cyk;
mod editdist;
mod faults;
mod layers;
mod lcs;
mod manual;
mod packed_input;
mod saved_text;
mod search;
mod surroundings;
mod terminal;
mod trie;
