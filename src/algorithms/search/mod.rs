//! Finding patterns in a text of n bytes.
//!
//! The naive search tries a pattern of m bytes at every position, in O(nm). Knuth-Morris-Pratt and
//! Boyer-Moore both study the pattern first, to learn from each mismatch how far it may slide, and
//! take O(n + m). [`textbook`] has the three as a course teaches them, and `kmp` and
//! `boyer_moore` name their papers, both of 1977.
//!
//! A [`Matcher`] finds lines and the matches in them. [`Literals`] is the one for plain text,
//! [`regex`] has two for regular expressions, and a [`Conjunction`] joins any of them. [`motifs`] uses
//! them on DNA.
//!
//! The fast forms for plain text stand in layers:
//!
//! - An [`engine`] yields the occurrences of exact bytes, and [`exact`] chooses one. [`kmp`],
//!   [`boyer_moore`] and [`naive`] are engines. So is [`filtered`], the default: a vector [`filter`]
//!   rules out nearly every position, and a [`dictionary`] checks the rest. It hands over to Boyer-Moore
//!   or [`aho_corasick`] if that goes badly.
//! - [`approximate`] finds patterns within k edits, by searching for exact pieces of them.
//! - [`fold`] removes case from the text beforehand, so no engine needs to know of it. A
//!   [`case_prefilter`] picks the lines that are worth folding.
//! - [`literal`] puts these together, and knows of lines and words.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

mod aho_corasick;
mod approximate;
mod boyer_moore;
mod carriage_return;
mod case_prefilter;
mod conjunction;
mod dictionary;
mod engine;
mod exact;
#[cfg(test)]
mod example;
mod filter;
mod filtered;
mod fold;
pub mod grams;
mod kmp;
mod literal;
mod matcher;
pub mod motifs;
mod myers;
mod naive;
mod query;
pub mod regex;
#[cfg(test)]
mod tests;
pub mod textbook;
mod whole_lines;

pub use carriage_return::CarriageReturn;
pub use conjunction::Conjunction;
pub use literal::Literals;
pub use matcher::{Finder, Group, GroupName, LimitError, Matcher};
pub use query::{Algorithm, Query};
pub use query::{Boundary, LineEnding};

/// Where a match lies in the text, in bytes.
pub type Span = std::ops::Range<usize>;
