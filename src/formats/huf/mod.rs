//! huf
