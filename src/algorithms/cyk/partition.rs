//! Sorts characters into classes that some sets cannot tell apart, so that a table needs a column
//! only for each class.

use rustc_hash::FxHashMap;

use super::limits::{Limit, MAX_CLASS_OVERLAPS};
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

/// Class 0 has the characters that are in no set.
#[derive(Debug)]
pub struct Partition {
    /// The first character of each run that has one class, in order, with that class.
    runs: Vec<(Symbol, u32)>,
    ascii: [u32; 128],
    classes: usize,
}

impl Partition {
    /// Cuts the characters into runs at each end of a range. Runs in the same sets share a class.
    /// Each set has a label, and those of each class are returned too.
    pub fn new(sets: &[(u32, &SymbolSet)]) -> Result<(Self, Vec<Vec<u32>>), Limit> {
        let ranges = || {
            sets.iter().flat_map(|&(id, set)| set.ranges().iter().map(move |&range| (id, range)))
        };
        let cuts = ranges().flat_map(|(_, (first, last))| [first, last + 1]);
        let mut cuts: Vec<Symbol> = cuts.chain([0]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let run_at = |character| cuts.partition_point(|&cut| cut < character);
        let runs_of = |(first, last): (Symbol, Symbol)| run_at(first)..run_at(last + 1);
        if ranges().map(|(_, range)| runs_of(range).len()).sum::<usize>() > MAX_CLASS_OVERLAPS {
            return Err(Limit::Classes);
        }
        let mut matches = vec![Vec::new(); cuts.len()];
        for (id, range) in ranges() {
            matches[runs_of(range)].iter_mut().for_each(|labels| labels.push(id));
        }
        let (mut labels, mut classes) = (vec![Vec::new()], FxHashMap::from_iter([(&[][..], 0)]));
        let runs = cuts.iter().zip(&matches).map(|(&cut, own)| {
            let class = classes.entry(own).or_insert_with(|| {
                labels.push(own.clone());
                labels.len() as u32 - 1
            });
            (cut, *class)
        });
        let runs: Vec<_> = runs.collect();
        let ascii = std::array::from_fn(|character| class_in(&runs, character as Symbol));
        Ok((Self { runs, ascii, classes: labels.len() }, labels))
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    #[inline]
    pub fn class_of(&self, character: Symbol) -> u32 {
        self.ascii
            .get(character as usize)
            .copied()
            .unwrap_or_else(|| class_in(&self.runs, character))
    }
}

fn class_in(runs: &[(Symbol, u32)], character: Symbol) -> u32 {
    runs[runs.partition_point(|&(first, _)| first <= character) - 1].1
}
