//! LZ77 blocks: a parse, split into five streams of bytes that each get their own codes.
//!
//! Whole streams go through the Huffman lanes at once, so neither side codes a symbol at a time.
//! A stream that repeats itself, as those of a counter do, goes through LZ77 once more.

mod read;
mod split;
mod symbols;
mod write;

pub use read::Reader;
pub use write::Writer;
