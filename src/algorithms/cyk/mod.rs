//! cyk
