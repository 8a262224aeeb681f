//! A filter that tells of a block of text which strings it cannot hold.
//!
//! It is a Bloom filter, with one hash, of the block's *grams*: each five bytes in a row, with ASCII's
//! case folded. Four would do for words, but the hexadecimal IDs of a log soon use up every such gram.
//! With six, source code has so many that the filter fills.

use super::regex::Expression;

const GRAM_LEN: usize = 5;

/// A filter starts with one byte for about this many of text.
const TEXT_PER_BYTE: usize = 32;

/// Up to this share of its bits set, a filter is worth halving. From the second on, it tells nothing.
const SPARSE: f32 = 0.15;
const FULL: f32 = 0.9;

/// The letters beyond ASCII that are another case of one within it: İ, ı, ſ and the Kelvin sign.
const ODD_CASES: [&str; 4] = ["\u{130}", "\u{131}", "\u{17F}", "\u{212A}"];

/// Visits the place of each gram's bit in a filter of `len` bytes, a power of two.
#[inline]
fn for_each_bit(text: &[u8], len: usize, mut visit: impl FnMut(usize, u8)) {
    let mut gram = 0u64;
    for (position, byte) in text.iter().enumerate() {
        gram = (gram << 8 | u64::from(byte.to_ascii_lowercase())) % (1 << (8 * GRAM_LEN));
        let bit = (gram.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize;
        if position + 1 >= GRAM_LEN {
            visit((bit / 8) & (len - 1), 1 << (bit % 8));
        }
    }
}

/// The filter of `text`. An empty one rules nothing out.
pub fn filter_of(text: &[u8]) -> Vec<u8> {
    let len = 1 << (text.len() / TEXT_PER_BYTE).max(1).ilog2();
    let mut filter = vec![0u8; len];
    for_each_bit(text, len, |byte, bit| filter[byte] |= bit);
    let share = |filter: &[u8]| {
        filter.iter().map(|it| it.count_ones()).sum::<u32>() as f32 / (8 * filter.len()) as f32
    };
    while filter.len() > 1 && share(&filter) < SPARSE {
        let upper = filter.split_off(filter.len() / 2);
        filter.iter_mut().zip(upper).for_each(|(byte, more)| *byte |= more);
    }
    if share(&filter) > FULL { Vec::new() } else { filter }
}

/// Whether a search that ignores case could match `text` by grams that its filter lacks.
pub fn has_odd_case(text: &[u8]) -> bool {
    ODD_CASES.iter().any(|letter| memchr::memmem::find(text, letter.as_bytes()).is_some())
}

/// What a line must hold if it is to match.
pub enum Need {
    /// In either of ASCII's cases.
    Text(Vec<u8>),
    All(Vec<Need>),
    Any(Vec<Need>),
}

impl Need {
    pub const NOTHING: Self = Self::All(Vec::new());

    /// Whether `line` itself may meet it.
    pub fn may_be_met_in(&self, line: &[u8]) -> bool {
        let mut filter = [0; 4096];
        for_each_bit(line, filter.len(), |byte, bit| filter[byte] |= bit);
        has_odd_case(line) || self.may_be_met_by(&filter)
    }

    pub fn of_text(text: &[u8], ignores_case: bool) -> Self {
        let parts = text.split(|byte| ignores_case && !byte.is_ascii());
        Self::All(parts.map(|part| Self::Text(part.to_vec())).collect())
    }

    pub fn of(expression: &Expression, ignores_case: bool) -> Self {
        let each =
            || expression.children().iter().map(|child| Self::of(child, ignores_case)).collect();
        match expression {
            Expression::Text(text) => Self::of_text(text, ignores_case),
            Expression::Choice(_) => Self::Any(each()),
            Expression::Repeat { min: 0, .. } => Self::NOTHING,
            Expression::Sequence(items) => {
                // Perl's outlines spell a word as one set after another.
                let runs =
                    items.chunk_by(|a, b| only_letter(a).is_some() && only_letter(b).is_some());
                let run = |run: &[Expression]| match run.iter().map(only_letter).collect() {
                    Some(letters) => Self::Text(letters),
                    None => Self::of(&run[0], ignores_case),
                };
                Self::All(runs.map(run).collect())
            }
            _ => Self::All(each()),
        }
    }

    /// Whether a text with this `filter`, and with no odd case, may meet it.
    pub fn may_be_met_by(&self, filter: &[u8]) -> bool {
        match self {
            Self::Text(_) if filter.is_empty() => true,
            Self::Text(text) => {
                let mut has_all = true;
                for_each_bit(text, filter.len(), |byte, bit| has_all &= filter[byte] & bit != 0);
                has_all
            }
            Self::All(needs) => needs.iter().all(|need| need.may_be_met_by(filter)),
            Self::Any(needs) => needs.iter().any(|need| need.may_be_met_by(filter)),
        }
    }
}

/// The one ASCII character that a set matches, in any of its cases.
fn only_letter(expression: &Expression) -> Option<u8> {
    let Expression::Set(set) = expression else { return None };
    let is_odd =
        |symbol| ODD_CASES.iter().any(|letter| letter.chars().any(|it| u32::from(it) == symbol));
    let mut members = set.ranges().flatten().filter(|&symbol| !is_odd(symbol));
    let letter = u8::try_from(members.next()?).ok().filter(u8::is_ascii)?;
    let is_same =
        |symbol| u8::try_from(symbol).is_ok_and(|other| letter.eq_ignore_ascii_case(&other));
    (set.is_plain() && members.all(is_same)).then_some(letter)
}
