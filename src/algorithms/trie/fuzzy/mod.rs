//! The keys that are near a word: within a few edits of it, or the same but for case.
//!
//! The table of edit distances between the word and a key has a row for each character of the key.
//! Keys with a common prefix share those rows, so a walk of the trie adds a row for each character
//! that it passes, and turns back as soon as a whole row exceeds the limit. That simulates the word's
//! Levenshtein automaton.

mod row;
mod search;
mod slips;
mod speller;

pub use row::Slack;
pub use search::{Completions, Near, completions, longest_in_any_case, within};
pub use speller::Speller;
