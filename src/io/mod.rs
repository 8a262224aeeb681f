//! All reading and writing.
