//! TF-IDF: texts are alike as far as they share rare *pieces*, in any order.
//!
//! K. Spärck Jones, "A statistical interpretation of term specificity", J. Doc. 28(1), 1972.
//!
//! A piece is a word, or three characters in a row of a word with a space at each end. A text is the set
//! of its pieces, and the similarity of two is the cosine of their vectors of weights. A piece's *mass*
//! is its weight squared. Masses are whole numbers, so their sums do not depend on any order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::text::alphabet::Alphabet;
use crate::text::case;
use crate::text::symbol::{self, Symbol};
use crate::text::unit::{self, Unit};

/// Model numbers, years and sizes tell look-alikes apart.
const DIGIT_FACTOR: f64 = 1.3;
/// A piece that nothing can share, such as a typing slip, says less against a match than its rarity would.
const LONE_FACTOR: f64 = 0.5;
const MASS_UNITS: f64 = 64.0;

/// The pieces at these two places stand for all that are new, without a digit and with one.
const UNKNOWN: usize = 2;
const IS_WORD: u64 = 1 << 63;

/// The cosine of two texts of these masses, which have `shared` in common.
pub fn similarity(shared: u64, masses: [u64; 2]) -> f64 {
    shared as f64 / (masses[0] as f64 * masses[1] as f64).sqrt()
}

/// Which texts are compared with which.
#[derive(Clone, Copy)]
pub enum Pairing {
    /// Those of side 0 with those of side 1.
    Across,
    /// Those of side 0 with each other.
    Within,
    /// Those of side 0 with queries that are not yet known.
    Open,
}

#[derive(Clone, Copy, Default)]
struct Piece {
    /// How many texts of each side hold it.
    counts: [u32; 2],
    has_digit: bool,
}

/// Numbers the pieces of texts, and counts how many texts hold each.
pub struct Vocabulary {
    words: Alphabet,
    numbers: FxHashMap<u64, u32>,
    pieces: Vec<Piece>,
    texts: u64,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let pieces = [false, true].map(|has_digit| Piece { has_digit, ..Piece::default() }).into();
        Self {
            words: Alphabet::new(Unit::Word, true),
            numbers: FxHashMap::default(),
            pieces,
            texts: 0,
        }
    }
}

impl Vocabulary {
    pub fn count(&mut self, text: &[u8], side: usize) {
        let mut words = Vec::new();
        self.words.learn(text, &mut words);
        for (spelling, has_digit) in spellings(text, words.into_iter().map(u64::from)) {
            let number = *self.numbers.entry(spelling).or_insert_with(|| {
                self.pieces.push(Piece { has_digit, ..Piece::default() });
                self.pieces.len() as u32 - 1
            });
            self.pieces[number as usize].counts[side] += 1;
        }
        self.texts += 1;
    }

    /// The numbers of the pieces of `text`, in order.
    pub fn read(&self, text: &[u8], pieces: &mut Vec<u32>) {
        self.words.read(text, pieces);
        let words = unit::words(text).zip(&*pieces).map(|(span, &letter)| match letter {
            Alphabet::UNKNOWN => (span.end as u64) << 32,
            _ => letter.into(),
        });
        let number = |(spelling, has_digit): (u64, bool)| {
            self.numbers.get(&spelling).copied().unwrap_or(has_digit.into())
        };
        let spellings = spellings(text, words);
        pieces.clear();
        pieces.extend(spellings.into_iter().map(number));
        pieces.sort_unstable();
    }

    /// The mass of each piece.
    pub fn masses(&self, pairing: Pairing) -> Arc<[u32]> {
        let mass = |(number, &Piece { counts: [a, b], has_digit }): (usize, &Piece)| {
            let is_lone = match pairing {
                Pairing::Across => a == 0 || b == 0,
                Pairing::Within => a < 2,
                Pairing::Open => number < UNKNOWN,
            };
            let rarity =
                1.0 + libm::log((1 + self.texts) as f64 / (1.0 + f64::from(a) + f64::from(b)));
            let factor = if has_digit { DIGIT_FACTOR } else { 1.0 }
                * if is_lone { LONE_FACTOR } else { 1.0 };
            (MASS_UNITS * rarity * rarity * rarity * factor * factor).round() as u32
        };
        self.pieces.iter().enumerate().map(mass).collect()
    }
}

/// Each distinct piece as a number, and whether it holds a digit. `words` numbers the text's words.
fn spellings(text: &[u8], words: impl Iterator<Item = u64>) -> Vec<(u64, bool)> {
    const BITS: u32 = 21;
    let is_digit = |symbol: Symbol| char::from_u32(symbol).is_some_and(char::is_numeric);
    let mut all = Vec::with_capacity(text.len() + 4);
    for (span, word) in unit::words(text).zip(words) {
        // The last three symbols, and a bit for each that is a digit.
        let (mut gram, mut digits, mut has_digit) = (u64::from(b' '), 0u8, false);
        let symbols = symbol::all(&text[span]).map(case::fold).chain([b' '.into()]);
        for (place, symbol) in symbols.enumerate() {
            gram = (gram << BITS | u64::from(symbol)) % (1 << (3 * BITS));
            digits = (digits << 1 | u8::from(is_digit(symbol))) % 8;
            has_digit |= digits > 0;
            all.extend((place > 0).then_some((gram, digits > 0)));
        }
        all.push((IS_WORD | word, has_digit));
    }
    all.sort_unstable();
    all.dedup();
    all
}
