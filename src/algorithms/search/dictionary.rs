//! Answers which patterns start at a given position.
//!
//! Patterns are grouped by a hash of their first bytes, and sorted within a group. Whatever matches
//! is a prefix of the greatest pattern that is not above the text, so one binary search and a walk
//! over that pattern's prefixes find them all, however many patterns begin alike.

use super::filter::QGram;
use crate::algorithms::sequence::common_prefix;

pub struct Dictionary {
    gram: QGram,
    /// Where each group's entries begin. A hash, shifted by `group_shift`, numbers its group.
    groups: Vec<usize>,
    group_shift: u32,
    entries: Vec<Entry>,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    offset: usize,
    pub len: usize,
    /// The longest other pattern that is a prefix of this one.
    prefix: Option<usize>,
}

impl Dictionary {
    /// `patterns` must be sorted and distinct, and none empty.
    pub fn new(patterns: &[&[u8]]) -> Self {
        let gram = QGram::for_patterns(patterns);
        let group_count = (2 * patterns.len()).next_power_of_two();
        let group_shift = u64::BITS - group_count.ilog2();
        let group_of = |pattern: &[u8]| (gram.hash(pattern) >> group_shift) as usize;
        let mut order: Vec<_> = patterns.iter().map(|pattern| group_of(pattern)).zip(0..).collect();
        order.sort_unstable();

        let (groups, entries, bytes) = (Vec::new(), Vec::new(), Vec::new());
        let mut dictionary = Self { gram, groups, group_shift, entries, bytes };
        for (group, index) in order {
            dictionary.groups.resize(group + 1, dictionary.entries.len());
            dictionary.push(patterns[index]);
        }
        dictionary.groups.resize(group_count + 1, dictionary.entries.len());
        dictionary
    }

    fn push(&mut self, pattern: &[u8]) {
        let mut prefix = self.entries.len().checked_sub(1);
        while let Some(entry) = prefix.map(|index| self.entries[index])
            && !pattern.starts_with(self.pattern(entry))
        {
            prefix = entry.prefix;
        }
        self.entries.push(Entry { offset: self.bytes.len(), len: pattern.len(), prefix });
        self.bytes.extend_from_slice(pattern);
    }

    fn pattern(&self, entry: Entry) -> &[u8] {
        &self.bytes[entry.offset..][..entry.len]
    }

    pub fn patterns(&self) -> Vec<&[u8]> {
        self.entries.iter().map(|&entry| self.pattern(entry)).collect()
    }

    /// The longest pattern that `text` starts with. Adds the steps taken to `work`.
    #[inline]
    pub fn longest_prefix_of(&self, text: &[u8], work: &mut usize) -> Option<Entry> {
        let (mut low, mut high) = (0, 1);
        if self.entries.len() > 1 {
            let group = (self.gram.hash(text) >> self.group_shift) as usize;
            (low, high) = (self.groups[group], self.groups[group + 1]);
        }
        let mut greatest = None;
        while low < high {
            let middle = low.midpoint(high);
            let pattern = self.pattern(self.entries[middle]);
            let shared = common_prefix(pattern, text);
            *work += 1 + shared / size_of::<u64>();
            if pattern.get(shared) <= text.get(shared) {
                greatest = Some((self.entries[middle], shared));
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        let (mut entry, shared) = greatest?;
        while entry.len > shared {
            entry = self.next_shorter(entry)?;
            *work += 1;
        }
        Some(entry)
    }

    /// The next pattern that matches wherever `entry` does.
    #[inline]
    pub fn next_shorter(&self, entry: Entry) -> Option<Entry> {
        entry.prefix.map(|index| self.entries[index])
    }
}
