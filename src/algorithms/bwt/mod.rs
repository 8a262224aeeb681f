//! The Burrows-Wheeler transform, and the move-to-front coding that makes use of it.
//!
//! M. Burrows and D. Wheeler, "A block-sorting lossless data compression algorithm", DEC SRC
//! Research Report 124, 1994. Bentley, Sleator, Tarjan and Wei, "A locally adaptive data compression
//! scheme", CACM 29(4), 1986.
//!
//! Sort all suffixes of a text, and write down the byte before each. Bytes that come before like
//! contexts end up side by side, so the result is full of runs and near-runs, and yet the text can
//! be rebuilt from it. Move-to-front then replaces each run by how recently its byte was seen:
//! mostly a very small number, which Huffman codes store in few bits. Every step takes linear time.
//!
//! `textbook` defines both steps. [`transform`] and [`runs`] are their fast forms, and
//! [`token`] spells a run for the Huffman coder.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

#[cfg(test)]
mod example;
mod recent;
pub mod runs;
pub mod textbook;
pub mod token;
pub mod transform;
