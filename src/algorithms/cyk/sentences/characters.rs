//! A member of a set of characters, and one that a person can read where there is a choice.

use super::random::Random;
use crate::text::symbol::{STRAY_BYTES, Symbol};
use crate::text::symbol_set::{LAST, SymbolSet};

/// Inclusive ranges, the plainest first.
type Ranges = &'static [(char, char)];

const GRAPHIC: Ranges =
    &[('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '/'), (':', '@'), ('[', '`'), ('{', '~')];
const SPACES: Ranges = &[(' ', ' '), ('\t', '\n'), ('\r', '\r')];
/// Of two, three and four bytes in UTF-8.
const FOREIGN: Ranges = &[('À', 'ÿ'), ('α', 'ω'), ('а', 'я'), ('ぁ', 'ん'), ('😀', '😏')];
const ANY: Ranges = &[('\u{1}', '\u{D7FF}'), ('\u{E000}', char::MAX), ('\0', '\0')];

/// Each kind of character with its odds against the others that a set holds. One with no odds is
/// the last resort.
const KINDS: [(Ranges, usize); 4] = [(GRAPHIC, 28), (SPACES, 3), (FOREIGN, 1), (ANY, 0)];

/// Without `random`, it is the plainest.
pub fn member(set: &SymbolSet, is_word: bool, mut random: Option<&mut Random>) -> Option<Symbol> {
    let mut below = |bound| random.as_mut().map_or(0, |random| random.below(bound));
    let within = |ranges: Ranges| {
        let overlaps =
            ranges.iter().flat_map(|&(first, last)| overlap(set, first.into(), last.into()));
        overlaps.filter(move |&(first, last)| !is_word || !(first..=last).all(is_space))
    };
    let kinds = || KINDS.into_iter().filter(|&(ranges, _)| within(ranges).next().is_some());
    let mut draw = below(kinds().map(|(_, odds)| odds).sum());
    let is_drawn = |&(_, odds): &(_, usize)| {
        odds == 0 || draw.checked_sub(odds).map(|rest| draw = rest).is_none()
    };
    let Some((ranges, _)) = kinds().find(is_drawn) else {
        return overlap(set, STRAY_BYTES + 0x80, LAST).next().map(|(first, _)| first);
    };
    let members = || within(ranges).map(|(first, last)| first..last + 1);
    let chosen = below(members().map(|range| range.len()).sum());
    members().flatten().nth(chosen)
}

/// The parts of `set` from `first` to `last`.
fn overlap(set: &SymbolSet, first: Symbol, last: Symbol) -> impl Iterator<Item = (Symbol, Symbol)> {
    let from = set.ranges().partition_point(|range| range.1 < first);
    let ranges = set.ranges()[from..].iter().take_while(move |range| range.0 <= last);
    ranges.map(move |range| (range.0.max(first), range.1.min(last)))
}

fn is_space(symbol: Symbol) -> bool {
    char::from_u32(symbol).is_some_and(char::is_whitespace)
}
