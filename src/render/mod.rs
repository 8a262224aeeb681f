//! Values to bytes, for people and for other programs. Nothing here writes to a file.

pub mod escape;
