//! The longest common substring, and its relatives.
//!
//! A shared run that cannot be lengthened at either end is a *maximal exact match*. The suffix array
//! that finds them is from U. Manber and G. Myers, "Suffix arrays: a new method for on-line string
//! searches", SIAM J. Comput. 22(5), 1993.
//!
//! The [`textbook`] fills a table of the runs that end at each pair of positions, in O(n·m) time.
//! Sorting the suffixes of all inputs together takes linear time instead, for any number of inputs:
//! suffixes that start alike end up side by side (`sorted`, `runs`).
//!
//! Two inputs seldom need even that. A long shared run must contain a pair of sampled positions, so
//! hashing the samples finds it (`seeds`). That goes first, and gives up if the input is repetitive.
//! Then, and for more inputs, a filter drops what cannot be common before the rest is sorted (`condense`).
//!
//! [`copies`] finds what each two of many inputs share.
//!
//! # Example
#![doc = concat!("```ignore\n", include_str!("example.rs"), "```")]

mod condense;
pub mod copies;
#[cfg(test)]
mod example;
mod extension;
mod joined;
mod runs;
mod seeds;
mod sorted;
#[cfg(test)]
mod tests;
pub mod textbook;

use std::ops::Range;

use joined::with_joined;

use super::editdist::{Edit, Stretch, stretches};
use super::sequence::Letter;

/// The most letters in all inputs together, counting one more for each input.
pub const MAX_LEN: usize = super::suffix_array::MAX_LEN;

/// The longest substrings that are common to all inputs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Longest {
    pub len: usize,
    /// For each distinct one, where it first occurs in each input. In order, and empty if `len` is 0.
    pub positions: Vec<Vec<u32>>,
}

/// A stretch that two inputs share, and that differs or ends on both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub positions: [u32; 2],
    pub len: u32,
}

impl Run {
    /// The stretches that `script` leaves alone, of an A of `len_a` letters.
    pub fn kept_by(script: &[Edit], len_a: usize) -> Vec<Self> {
        let kept = stretches(script, len_a).filter(|stretch| stretch.kind.is_none());
        let run = |Stretch { in_a, in_b, .. }| Self {
            positions: [in_a.start as u32, in_b.start as u32],
            len: in_a.len() as u32,
        };
        kept.map(run).collect()
    }

    pub fn in_a(&self) -> Range<usize> {
        self.positions[0] as usize..(self.positions[0] + self.len) as usize
    }
}

pub fn longest<L: Letter>(inputs: &[&[L]]) -> Longest {
    let min_len = match inputs {
        [a, b] => match seeds::longest(a, b) {
            Ok(longest) => return longest,
            Err(seeds::BudgetError { min_len }) => min_len.min(condense::FIRST_MIN_LEN),
        },
        _ => condense::FIRST_MIN_LEN,
    };
    condense::longest(inputs, min_len)
        .unwrap_or_else(|| with_joined!(inputs, joined => sorted::longest(&joined)))
}

/// Hands `emit` every run of at least `min_len` letters, in order, until it fails. There may be far
/// more of them than letters, so they are not collected.
pub fn shared_runs<L: Letter, E>(
    a: &[L],
    b: &[L],
    min_len: usize,
    emit: impl FnMut(Run) -> Result<(), E>,
) -> Result<(), E> {
    match seeds::runs(a, b, min_len) {
        Some(runs) => runs.into_iter().try_for_each(emit),
        None => with_joined!(&[a, b], joined => runs::each(joined, min_len, emit)),
    }
}
