//! Stored and typed formats: bytes in, values out. Nothing here opens a file or prints.

pub mod choice;
pub mod digest;
pub mod frames;
pub mod grammar;
pub mod gzip;
pub mod huf;
pub mod regex;
pub mod sequence;
pub mod table;
pub mod transcript;
pub mod trie;
