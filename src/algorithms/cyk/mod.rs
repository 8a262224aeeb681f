//! Context-free parsing: does a grammar derive a text, in how many ways, and if not, why not?
//!
//! D. Younger, "Recognition and parsing of context-free languages in time n³", Information and
//! Control 10(2), 1967; found also by Cocke and by Kasami.
//!
//! The Cocke-Younger-Kasami algorithm finds, for each span of the input, the symbols that derive
//! it: `A` does if `A → B C` and some split of the span gives `B` the left part and `C` the right.
//! That is O(|G|·n³) time and O(|G|·n²) space. Read [`textbook`] first.
//!
//! A [`grammar::Grammar`] is first made [`binary`], which keeps its size linear and its trees
//! recoverable, and indexed as a [`language::Language`]. A [`parser::Parser`] then reads each text
//! from left to right in one of two ways:
//!
//! - [`sparse`] is Earley's algorithm, run as a lazy automaton. It is linear on real formats.
//! - [`dense`] is CYK on bit-vectors, for texts where most spans derive something.
//!
//! Where a grammar has token rules, a [`lexer`] cuts the text first.
//!
//! Either parser can leave a shared packed parse [`forest`], from which come counts and trees. Where ANTLR
//! or Lark would choose one of them, [`preferred`] finds that. [`sentences`]
//! goes the other way, from a grammar to texts. [`difference`] intersects a grammar with a regular
//! language, [`cnf`] converts to Chomsky normal form, and [`general`] searches in grammars that are
//! not context-free.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

pub mod alphabet;
pub mod binary;
pub mod cnf;
pub mod compact;
mod corners;
mod dense;
pub mod difference;
pub mod error;
pub mod event;
#[cfg(test)]
mod example;
pub mod forest;
pub mod general;
pub mod grammar;
pub mod graph;
pub mod language;
pub mod lexer;
pub mod limits;
pub mod parser;
mod partition;
pub mod preferred;
mod recursion;
pub mod regular;
pub mod sentences;
mod shortest;
mod sparse;
#[cfg(test)]
mod tests;
pub mod textbook;
pub mod tree;
