//! LZ77: a string that has occurred before is replaced by how far back it lies, and its length.
//!
//! Ziv and Lempel, "A Universal Algorithm for Sequential Data Compression", IEEE Transactions on
//! Information Theory 23(3), 1977. As in Storer and Szymanski's variant (LZSS), a byte for which no
//! match pays stays a *literal*. Undoing it is only copying, in O(n). All the effort lies in the
//! *parse*, the choice of matches: [`textbook`] tries every earlier position, in O(n²). The fast
//! forms try a fixed number, in O(n):
//!
//! - `chains` links each position to the last one that starts with the same few bytes.
//! - `compare` measures a match, 32 bytes at a time.
//! - `search` takes the best match among the next few positions, and jumps past it.
//! - [`Parser`] drives those over a text, with the [`Effort`] of a compression level.
//! - [`expand`] copies.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

mod chains;
mod compare;
mod effort;
#[cfg(test)]
mod example;
pub mod expand;
mod lazy;
mod search;
#[cfg(test)]
mod tests;
mod text;
pub mod textbook;

pub use effort::{Effort, Strategy};
pub use lazy::Parser;

/// A shorter match would take more bits than its bytes do.
pub const MIN_MATCH: usize = 3;

/// Some literals, then a match. The bytes after a text's last phrase are literals too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    /// How many bytes stand for themselves.
    pub literals: u32,
    /// The length of the match, at least [`MIN_MATCH`].
    pub len: u32,
    /// How far back the match starts. If that is less than its length, it repeats its own start.
    pub distance: u32,
}

impl Phrase {
    #[inline(always)]
    pub fn new(literals: usize, len: usize, distance: usize) -> Self {
        Self { literals: literals as u32, len: len as u32, distance: distance as u32 }
    }
}
