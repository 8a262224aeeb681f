//! The index file of `strtool trie`, which `docs/trie-format.md` specifies.
//!
//! A [`header`], then sections, then a checksum for each page of the sections. The file is read in
//! place: opening it checks the header alone, and [`pages`] checks each page when it is first used.

#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzz;
mod header;
mod layout;
mod node;
mod numbers;
mod pages;
mod read;
mod records;
mod sources;
#[cfg(test)]
mod tests;
mod write;

pub use header::{Header, Kind};
pub use read::{Index, LINE_STRIDE, StoredTrie};
pub use sources::{FileTable, IndexedFile, Origin, Recipe, Seal, Stamp};
pub use write::{Contents, Corpus, Dictionary};
