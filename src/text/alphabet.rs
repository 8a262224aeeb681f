//! Interning: a small number, its *letter*, for each distinct unit, so that units compare at once.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::case;
use super::fingerprint::fingerprint;
use super::symbol::{self, Symbol};
use super::unit::{self, Unit};

/// An ASCII character is its own letter, so ASCII text needs no translating. The next letter is for
/// units that a fixed alphabet lacks, and the rest are given out in turn.
const UNKNOWN: u32 = 128;
const FIRST_GIVEN: u32 = UNKNOWN + 1;

/// A place in [`Alphabet::ends`]. With the hash at hand, the table can grow without reading spellings.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    place: u32,
}

#[inline(always)]
fn short_hash(spelling: &[u8]) -> u32 {
    (fingerprint(spelling) >> 32) as u32
}

/// The table uses both ends of a 64-bit hash.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

pub struct Alphabet {
    unit: Unit,
    ignores_case: bool,
    /// The units that were given letters, end to end, and where each ends.
    spellings: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<Entry>,
    /// The letters of single characters, which saves folding them again.
    characters: FxHashMap<Symbol, u32>,
}

impl Alphabet {
    pub const UNKNOWN: u32 = UNKNOWN;

    pub fn new(unit: Unit, ignores_case: bool) -> Self {
        let (spellings, ends, table, characters) = Default::default();
        Self { unit, ignores_case, spellings, ends, table, characters }
    }

    /// Forgets what is not worth keeping for an unrelated text, so that a stream may be endless.
    /// Characters come again, but words seldom do, and low letters make for small tables.
    #[inline]
    pub fn turn_over(&mut self) {
        const MAX_KEPT: usize = 2048;
        if matches!(self.unit, Unit::Word | Unit::Line | Unit::Token) || self.ends.len() > MAX_KEPT
        {
            self.spellings.clear();
            self.ends.clear();
            self.table.clear();
            self.table.shrink_to(MAX_KEPT, |entry| spread(entry.hash));
            self.characters.clear();
        }
    }

    /// The letters of `text`. Units that are new get new letters.
    pub fn learn(&mut self, text: &[u8], letters: &mut Vec<u32>) {
        letters.clear();
        self.learn_as(text, letters).expect("every letter is a u32");
    }

    /// The letters of `text`. Units that are new get a letter that no known unit has.
    pub fn read(&self, text: &[u8], letters: &mut Vec<u32>) {
        letters.clear();
        let mut folded = Vec::new();
        match self.as_bytes(text) {
            Some(bytes) => letters.extend(bytes.iter().map(|&byte| u32::from(byte))),
            None => {
                letters.extend(self.unit.spans(text).map(|span| {
                    self.find(self.spelling(&text[span], &mut folded)).unwrap_or(UNKNOWN)
                }))
            }
        }
    }

    /// Changes the `letters` that `other` gave into this alphabet's. So threads can each learn a text
    /// by themselves, and only its distinct units need be looked up in turn.
    pub fn adopt(&mut self, other: &Self, letters: &mut [u32]) {
        let own =
            Vec::from_iter((0..other.ends.len()).map(|it| self.find_or_add(other.spelled(it))));
        for letter in letters {
            *letter = *own.get(letter.wrapping_sub(FIRST_GIVEN) as usize).unwrap_or(letter);
        }
    }

    /// A letter that no unit has, or will get.
    pub fn unique_letter(&mut self) -> u32 {
        self.ends.push(self.spellings.len());
        UNKNOWN + self.ends.len() as u32
    }

    /// The letters of `text`, if its bytes serve as such.
    #[inline]
    pub fn as_bytes<'a>(&self, text: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        self.unit.is_each_byte_of(text).then(|| match self.ignores_case {
            true => text.to_ascii_lowercase().into(),
            false => text.into(),
        })
    }

    /// Appends the letters of `text`, or fails at one that is too large for `L`.
    fn learn_as<L: TryFrom<u32> + From<u8>>(
        &mut self,
        text: &[u8],
        letters: &mut Vec<L>,
    ) -> Option<()> {
        if let Some(bytes) = self.as_bytes(text) {
            letters.extend(bytes.iter().map(|&byte| L::from(byte)));
        } else if self.unit == Unit::Char {
            for symbol in symbol::all(text) {
                letters.push(self.character(symbol).try_into().ok()?);
            }
        } else if self.unit == Unit::Word {
            return self.learn_spans(text, unit::words(text), letters);
        } else if self.unit == Unit::Token {
            return self.learn_spans(text, unit::tokens(text), letters);
        } else {
            return self.learn_spans(text, self.unit.spans(text), letters);
        }
        Some(())
    }

    #[inline]
    fn learn_spans<L: TryFrom<u32>>(
        &mut self,
        text: &[u8],
        spans: impl Iterator<Item = Range<usize>>,
        letters: &mut Vec<L>,
    ) -> Option<()> {
        let mut folded = Vec::new();
        for span in spans {
            let spelling = self.spelling(&text[span], &mut folded);
            letters.push(self.find_or_add(spelling).try_into().ok()?);
        }
        Some(())
    }

    #[inline]
    fn character(&mut self, symbol: Symbol) -> u32 {
        if symbol < UNKNOWN && !self.ignores_case {
            return symbol;
        }
        self.characters.get(&symbol).copied().unwrap_or_else(|| {
            let mut spelling = Vec::new();
            symbol::push(
                if self.ignores_case { case::fold(symbol) } else { symbol },
                &mut spelling,
            );
            let letter = self.find_or_add(&spelling);
            self.characters.insert(symbol, letter);
            letter
        })
    }

    /// The form in which `unit` is kept.
    #[inline]
    fn spelling<'a>(&self, unit: &'a [u8], folded: &'a mut Vec<u8>) -> &'a [u8] {
        if !self.ignores_case {
            return unit;
        }
        folded.clear();
        case::push_folded(unit, folded);
        folded
    }

    /// The letter of a unit, or else its hash.
    #[inline(always)]
    fn find(&self, spelling: &[u8]) -> Result<u32, u32> {
        if let &[byte] = spelling
            && byte.is_ascii()
        {
            return Ok(byte.into());
        }
        let hash = short_hash(spelling);
        let is_same =
            |entry: &Entry| entry.hash == hash && self.spelled(entry.place as usize) == spelling;
        self.table.find(spread(hash), is_same).map(|entry| FIRST_GIVEN + entry.place).ok_or(hash)
    }

    #[inline]
    fn spelled(&self, place: usize) -> &[u8] {
        &self.spellings
            [place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }

    #[inline(always)]
    fn find_or_add(&mut self, spelling: &[u8]) -> u32 {
        self.find(spelling).unwrap_or_else(|hash| {
            let entry = Entry { hash, place: self.ends.len() as u32 };
            self.spellings.extend_from_slice(spelling);
            self.ends.push(self.spellings.len());
            self.table.insert_unique(spread(hash), entry, |entry| spread(entry.hash));
            FIRST_GIVEN + entry.place
        })
    }

    /// The letters of all `texts`, in the narrowest type that holds them.
    pub fn learn_all<'a>(mut self, texts: &[&'a [u8]]) -> Letters<'a> {
        if let Some(letters) = self.learn_all_as(texts, |alphabet, text| alphabet.as_bytes(text)) {
            return Letters::Narrow(letters);
        }
        if let Some(letters) = self.learn_all_as(texts, |_, _| None) {
            return Letters::Medium(letters);
        }
        Letters::Wide(self.learn_all_as(texts, |_, _| None).expect("every letter is a u32"))
    }

    fn learn_all_as<'a, L: Clone + TryFrom<u32> + From<u8>>(
        &mut self,
        texts: &[&'a [u8]],
        shortcut: impl Fn(&Self, &'a [u8]) -> Option<Cow<'a, [L]>>,
    ) -> Option<Vec<Cow<'a, [L]>>> {
        let learn = |&text| {
            shortcut(self, text).or_else(|| {
                let mut letters = Vec::new();
                self.learn_as(text, &mut letters).map(|()| letters.into())
            })
        };
        texts.iter().map(learn).collect()
    }
}

/// The letters of several texts.
pub enum Letters<'a> {
    Narrow(Vec<Cow<'a, [u8]>>),
    Medium(Vec<Cow<'a, [u16]>>),
    Wide(Vec<Cow<'a, [u32]>>),
}

/// Evaluates `$body` with `$inputs` bound to the slices in some [`Letters`], whatever their type.
macro_rules! with_letters {
    ($letters:expr, $inputs:ident => $body:expr) => {
        with_letters!($letters, $inputs => $body; Narrow Medium Wide)
    };
    ($letters:expr, $inputs:ident => $body:expr; $($variant:ident)+) => {
        match &$letters {
            $($crate::text::alphabet::Letters::$variant(texts) => {
                let $inputs: Vec<&[_]> = texts.iter().map(|text| &text[..]).collect();
                $body
            })+
        }
    };
}
pub(crate) use with_letters;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_widen_as_distinct_units_grow() {
        let width = |count: usize| {
            let text: String = (0..count).map(|number| format!("w{number} ")).collect();
            let letters = Alphabet::new(Unit::Word, false).learn_all(&[text.as_bytes(), b"w1 w0"]);
            with_letters!(letters, inputs => {
                assert!(inputs[0].is_sorted_by(|x, y| x < y) && inputs[0].len() == count);
                assert_eq!(inputs[1], [inputs[0][1], inputs[0][0]]);
                size_of_val(&inputs[0][0])
            })
        };
        assert_eq!([127, 128, 65_407, 65_408].map(width), [1, 2, 2, 4]);
    }

    #[test]
    fn reading_agrees_with_learning_and_adds_nothing() {
        let (mut alphabet, mut learned, mut read) =
            (Alphabet::new(Unit::Char, true), vec![], vec![]);
        alphabet.learn("ÉaK".as_bytes(), &mut learned);
        alphabet.read("éAkü".as_bytes(), &mut read);
        assert_eq!(read, [&learned[..], &[UNKNOWN]].concat());
    }
}
