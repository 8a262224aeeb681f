//! Huffman coding: frequent bytes get short codewords, and rare bytes long ones.
//!
//! D. Huffman, "A method for the construction of minimum-redundancy codes", Proceedings of the IRE
//! 40(9), 1952.
//!
//! Start with one leaf for each byte, weighted by its count, and join the two lightest trees until
//! one is left. The path to a leaf is that byte's codeword. No codeword starts another, so codewords
//! need no separators, and no such code spends fewer bits. For `n` bytes of `k` kinds, the tree
//! takes O(k log k) time and the coding O(n).
//!
//! [`textbook`] is exactly that. The rest makes it fast:
//!
//! - [`histogram`] counts, `sample` gets by with counting a part, and [`segments`] cuts a text where
//!   its counts change enough to pay for a new code.
//! - [`Code`] is a canonical code, which its codeword lengths alone describe. The lengths are limited,
//!   so that a small table ([`Lookup`]) replaces the walk down the tree.
//! - [`bits`] packs codewords into one stream; [`lanes`] interleaves 64 streams, so that no codeword
//!   waits for the one before it.
//! - [`cluster`] finds several codes for one text, and the best of them for each stretch.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

pub mod bits;
pub mod cluster;
mod code;
#[cfg(test)]
mod example;
pub mod histogram;
pub mod lanes;
mod lengths;
mod lookup;
mod sample;
pub mod segments;
pub mod textbook;

pub use code::{Code, MAX_CODEWORD_LEN};
pub use lookup::Lookup;

/// How often each byte occurs.
pub type Counts = [u32; 256];
