//! Finding any substring with a suffix array.
//!
//! Every occurrence of a pattern is the start of a suffix of the text, so a trie of all suffixes
//! finds them in one descent. The suffix array is that trie's leaves from left to right, without the
//! nodes above them. A subtree is a range of the array, and a binary search takes the descent's place.

use std::ops::Range;

use super::stored::DamageError;
use crate::text::volatile::Volatile;

/// A text and its suffix array, read in place.
pub trait Suffixes {
    fn count(&self) -> u64;

    /// Where the suffix starts that `rank` suffixes sort before.
    fn start(&self, rank: u64) -> Result<u64, DamageError>;

    /// The `len` bytes of the text from `start`, or as many as there are.
    fn text(&self, start: u64, len: usize) -> Result<&Volatile, DamageError>;
}

/// The ranks of the suffixes that start with `pattern`.
///
/// With `crlf`, a newline inside the pattern also stands for CR LF, which gives several ranges.
pub fn starting_with(
    suffixes: &impl Suffixes,
    pattern: &[u8],
    crlf: bool,
) -> Result<Vec<Range<u64>>, DamageError> {
    // Each subtree that matches so far, and its depth.
    let mut subtrees = vec![(0..suffixes.count(), 0)];
    let mut after_line_end = false;
    for piece in pattern.split_inclusive(|&byte| byte == b'\n') {
        let mut spellings = vec![piece.to_vec()];
        if let Some(line) = piece.strip_suffix(b"\n")
            && crlf
            && line.last().map_or(after_line_end, |&last| last != b'\r')
        {
            spellings.push([line, b"\r\n"].concat());
        }
        for (ranks, depth) in std::mem::take(&mut subtrees) {
            for spelling in &spellings {
                subtrees.push((
                    descend(suffixes, ranks.clone(), depth, spelling)?,
                    depth + spelling.len(),
                ));
            }
        }
        subtrees.retain(|(ranks, _)| !ranks.is_empty());
        after_line_end = true;
    }
    Ok(subtrees.into_iter().map(|(ranks, _)| ranks).collect())
}

/// Of suffixes that share their first `depth` bytes, those that go on with `label`.
fn descend(
    suffixes: &impl Suffixes,
    ranks: Range<u64>,
    depth: usize,
    label: &[u8],
) -> Result<Range<u64>, DamageError> {
    let next_bytes = |rank| suffixes.text(suffixes.start(rank)? + depth as u64, label.len());
    let start = first_where(ranks.clone(), |rank| Ok(next_bytes(rank)?.compare(label).is_ge()))?;
    let end = first_where(start..ranks.end, |rank| Ok(next_bytes(rank)?.compare(label).is_gt()))?;
    Ok(start..end)
}

/// The first rank of which `holds` is true, given that it is then true of all later ones.
fn first_where(
    mut ranks: Range<u64>,
    holds: impl Fn(u64) -> Result<bool, DamageError>,
) -> Result<u64, DamageError> {
    while !ranks.is_empty() {
        let middle = ranks.start.midpoint(ranks.end);
        ranks = if holds(middle)? { ranks.start..middle } else { middle + 1..ranks.end };
    }
    Ok(ranks.start)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::algorithms::suffix_array;

    struct Sorted<'t>(&'t [u8], Vec<u32>);

    impl Suffixes for Sorted<'_> {
        fn count(&self) -> u64 {
            self.1.len() as u64
        }

        fn start(&self, rank: u64) -> Result<u64, DamageError> {
            Ok(self.1[rank as usize].into())
        }

        fn text(&self, start: u64, len: usize) -> Result<&Volatile, DamageError> {
            let rest = &self.0[start as usize..];
            Ok(Volatile::new(&rest[..len.min(rest.len())]))
        }
    }

    fn find(text: &[u8], pattern: &[u8], crlf: bool) -> Vec<usize> {
        let sorted = Sorted(text, suffix_array::textbook(text));
        let ranks = starting_with(&sorted, pattern, crlf).unwrap().into_iter().flatten();
        let mut starts: Vec<_> = ranks.map(|rank| sorted.1[rank as usize] as usize).collect();
        starts.sort_unstable();
        starts
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn finds_what_a_scan_finds(
            text in vec(select(&b"ab\r\n"[..]), 0..120), pattern in vec(select(&b"ab\r\n"[..]), 0..5)
        ) {
            let expected: Vec<_> = (0..text.len()).filter(|&at| text[at..].starts_with(&pattern)).collect();
            prop_assert_eq!(find(&text, &pattern, false), expected);
        }
    }

    #[test]
    fn a_newline_finds_either_line_ending_once() {
        let text = b"a\r\n\r\nb a\n\r\nb a\n\nb";
        assert_eq!(find(text, b"a\n\nb", true), [0, 7, 13]);
        assert_eq!(find(text, b"a\r\n", true), [0]);
        assert_eq!(find(text, b"\nb", true), [4, 10, 15]);
    }
}
