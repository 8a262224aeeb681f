//! Sets of characters, as sorted ranges.

use std::ops::RangeInclusive;

use super::symbol::{STRAY_BYTES, Symbol};

/// The last symbol that a text can hold: the stray byte 0xFF.
pub const LAST: Symbol = STRAY_BYTES + 0xFF;

/// Inclusive ranges in order, no two of which touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(Vec<(Symbol, Symbol)>);

impl SymbolSet {
    pub fn new(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn of(members: impl IntoIterator<Item = Symbol>) -> Self {
        Self::new(members.into_iter().map(|member| (member, member)))
    }

    pub fn add(&mut self, range: RangeInclusive<Symbol>) {
        let (mut first, mut last) = range.into_inner();
        let from = self.0.partition_point(|&(_, end)| end + 1 < first);
        let to = self.0.partition_point(|&(start, _)| start <= last + 1);
        if from < to {
            (first, last) = (first.min(self.0[from].0), last.max(self.0[to - 1].1));
        }
        self.0.splice(from..to, [(first, last)]);
    }

    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    pub fn contains(&self, member: Symbol) -> bool {
        let at = self.0.partition_point(|&(_, last)| last < member);
        self.0.get(at).is_some_and(|&(first, _)| first <= member)
    }

    /// With the other case of each ASCII letter.
    pub fn in_either_ascii_case(&self) -> Self {
        let letters = (b'A'..=b'Z').chain(b'a'..=b'z').map(Symbol::from);
        self.union(&Self::of(letters.filter(|&letter| self.contains(letter ^ 0x20))))
    }

    /// The only member, if there is just one.
    pub fn single(&self) -> Option<Symbol> {
        match self.0[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether this is best described by what it lacks, as `[^a]` is.
    pub fn is_negated(&self) -> bool {
        self.0.last().is_some_and(|&(_, last)| last == LAST)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.0.iter().map(|&(_, last)| last + 1));
        let ends = self.0.iter().map(|&(first, _)| first).chain([LAST + 1]);
        let gaps = starts.zip(ends).filter(|(start, end)| start < end);
        Self(gaps.map(|(start, end)| (start, end - 1)).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_subtract() {
        let set = SymbolSet::new([(5, 9), (0, 2), (3, 3), (6, 7)]);
        assert_eq!(set.ranges(), [(0, 3), (5, 9)]);
        assert_eq!(set.complement().ranges(), [(4, 4), (10, LAST)]);
        assert_eq!(set.without(&SymbolSet::new([(2, 6)])).ranges(), [(0, 1), (7, 9)]);
        assert!(set.complement().is_negated() && !set.is_negated());
    }
}
