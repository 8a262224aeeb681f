//! An inverted index: each distinct word of a text, with the positions at which it occurs.
//!
//! Every occurrence is listed as a key. Sorting the list brings each word's occurrences together,
//! in the order of the text.

use super::sort::{self, Entry, MAX_TEXT, Part};
use crate::text::case::push_folded;
use crate::text::symbol;
use crate::text::word::is_word_symbol;

/// The words of a text are too many bytes for 32-bit offsets.
#[derive(Debug)]
pub struct LengthError;

/// The occurrences of words in a text that is given piece by piece.
#[derive(Default)]
pub struct Occurrences {
    /// The text with newlines in place of all but its words, so a word's offset is its position.
    words: Vec<u8>,
    entries: Vec<Entry>,
    /// Folding can lengthen a word, which pushes later ones along: from each offset on, by how much.
    shifts: Vec<(u32, u32)>,
}

impl Occurrences {
    /// Adds the words of `piece`, which lies at `position` of the text, after all earlier pieces.
    pub fn add(
        &mut self,
        piece: &[u8],
        position: usize,
        fold_case: bool,
    ) -> Result<(), LengthError> {
        let mut shift = self.shifts.last().map_or(0, |&(_, shift)| shift as usize);
        for (start, word) in words(piece) {
            let offset = (position + start + shift).max(self.words.len());
            if offset + 2 * word.len() >= MAX_TEXT {
                return Err(LengthError);
            }
            if offset > position + start + shift {
                shift = offset - position - start;
                self.shifts.push((offset as u32, shift as u32));
            }
            self.words.resize(offset, b'\n');
            self.entries.push(Entry::at(offset as u32));
            if fold_case {
                push_folded(word, &mut self.words);
            } else {
                self.words.extend_from_slice(word);
            }
            self.words.push(b'\n');
        }
        Ok(())
    }

    /// The occurrences as parts to be sorted, and the way from each to its position.
    pub fn parts(&mut self) -> (impl Iterator<Item = Part<'_>>, impl Fn(&Entry) -> u64 + Copy) {
        let shifts = &self.shifts;
        let position = move |entry: &Entry| {
            let earlier =
                &shifts[..shifts.partition_point(|&(from, _)| from as usize <= entry.start())];
            entry.start() as u64 - earlier.last().map_or(0, |&(_, shift)| u64::from(shift))
        };
        (sort::parts(&self.words, &mut self.entries), position)
    }
}

/// The length of the word that `text` starts with.
#[inline]
pub fn leading_word_len(text: &[u8]) -> usize {
    symbol::with_offsets(text)
        .find(|&(_, symbol)| !is_word_symbol(symbol))
        .map_or(text.len(), |(end, _)| end)
}

/// Each word of `text`, and where it starts.
fn words(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start =
            end + symbol::with_offsets(&text[end..]).find(|&(_, symbol)| is_word_symbol(symbol))?.0;
        end = start + leading_word_len(&text[start..]);
        Some((start, &text[start..end]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn index(pieces: &[(&str, usize)], fold_case: bool) -> Vec<String> {
        let mut occurrences = Occurrences::default();
        for (piece, position) in pieces {
            occurrences.add(piece.as_bytes(), *position, fold_case).unwrap();
        }
        let (mut parts, position) = occurrences.parts();
        let mut part = parts.next().unwrap();
        part.sort();
        let describe = |(word, entries): (&[u8], &[Entry])| {
            format!(
                "{} {:?}",
                str::from_utf8(word).unwrap(),
                Vec::from_iter(entries.iter().map(position))
            )
        };
        part.distinct().map(describe).collect()
    }

    #[test]
    fn words_come_in_order_with_their_positions() {
        let found = index(&[("to be, or_not é to", 0), ("be", 20)], false);
        assert_eq!(found, ["be [3, 20]", "or_not [7]", "to [0, 17]", "é [14]"]);
    }

    #[test]
    fn positions_survive_folding_that_changes_lengths() {
        // Ⱥ takes two bytes and ⱥ three; ſ takes two and s one.
        let found = index(&[("ȺȺ a ſ Ⱥ A", 0), ("S", 14)], true);
        assert_eq!(found, ["a [5, 13]", "s [7, 14]", "ⱥ [10]", "ⱥⱥ [0]"]);
    }
}
