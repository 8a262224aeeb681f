//! Sets of symbols, as bracket expressions name them.
//!
//! A class such as `[:alpha:]` is hundreds of ranges of Unicode. Here it is a few ranges of ASCII and
//! a few [`Kind`]s, so it needs no table and costs an automaton a handful of states.

use std::ops::RangeInclusive;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::text::case;
use crate::text::charset::Charset;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;
use crate::text::word::is_word_symbol;

/// What the named classes can tell of a symbol beyond ASCII. They divide Unicode as glibc does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Upper,
    Lower,
    /// A letter such as ǅ, which is both.
    Title,
    /// Any other letter, or a digit.
    Caseless,
    Punctuation,
    Blank,
    /// U+2028 and U+2029, which are both space and control.
    Separator,
    Control,
    Unassigned,
    /// A byte that is no character.
    Stray,
}

impl Kind {
    pub const ALL: [Self; 10] = [
        Self::Upper,
        Self::Lower,
        Self::Title,
        Self::Caseless,
        Self::Punctuation,
        Self::Blank,
        Self::Separator,
        Self::Control,
        Self::Unassigned,
        Self::Stray,
    ];
    pub const LETTERS: &[Self] = &[Self::Upper, Self::Lower, Self::Title, Self::Caseless];

    pub fn of(symbol: Symbol) -> Self {
        let Some(character) = char::from_u32(symbol) else { return Self::Stray };
        match character.general_category() {
            GeneralCategory::TitlecaseLetter => Self::Title,
            _ if character.is_uppercase() => Self::Upper,
            _ if character.is_lowercase() => Self::Lower,
            _ if is_word_symbol(symbol) => Self::Caseless,
            GeneralCategory::SpaceSeparator if !NO_BREAK_SPACES.contains(character) => Self::Blank,
            GeneralCategory::LineSeparator | GeneralCategory::ParagraphSeparator => Self::Separator,
            GeneralCategory::Control => Self::Control,
            GeneralCategory::Unassigned => Self::Unassigned,
            _ => Self::Punctuation,
        }
    }
}

const NO_BREAK_SPACES: &str = "\u{A0}\u{2007}\u{202F}";

/// The symbols that are in one of the ranges or of one of the kinds; or, negated, all the others.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set {
    listed: SymbolSet,
    kinds: u16,
    is_negated: bool,
}

impl Set {
    pub fn of(symbol: Symbol) -> Self {
        Self { listed: SymbolSet::of([symbol]), ..Self::default() }
    }

    /// Each range is its first and last character.
    pub fn of_ascii(ranges: &[&[u8; 2]]) -> Self {
        let ranges = ranges.iter().map(|&&[first, last]| (first.into(), last.into()));
        Self { listed: SymbolSet::new(ranges), ..Self::default() }
    }

    /// The class that POSIX calls `[:name:]`.
    pub fn named(name: &[u8]) -> Option<Self> {
        use Kind::*;
        let (ranges, kinds): (&[&[u8; 2]], &[Kind]) = match name {
            b"alpha" => (&[b"AZ", b"az"], Kind::LETTERS),
            b"alnum" => (&[b"09", b"AZ", b"az"], Kind::LETTERS),
            b"upper" => (&[b"AZ"], &[Upper, Title]),
            b"lower" => (&[b"az"], &[Lower, Title]),
            b"digit" => (&[b"09"], &[]),
            b"xdigit" => (&[b"09", b"AF", b"af"], &[]),
            b"space" => (&[b"\t\r", b"  "], &[Blank, Separator]),
            b"blank" => (&[b"\t\t", b"  "], &[Blank]),
            b"cntrl" => (&[b"\0\x1F", b"\x7F\x7F"], &[Control, Separator]),
            b"punct" => (&[b"!/", b":@", b"[`", b"{~"], &[Punctuation]),
            b"graph" => (&[b"!~"], &[Upper, Lower, Title, Caseless, Punctuation]),
            b"print" => (&[b" ~"], &[Upper, Lower, Title, Caseless, Punctuation, Blank]),
            _ => return None,
        };
        Some(Self::of_ascii(ranges).with_kinds(kinds))
    }

    /// The symbols that words are made of.
    pub fn word() -> Self {
        let mut set = Self::named(b"alnum").unwrap_or_default();
        set.add(b'_'.into()..=b'_'.into());
        set
    }

    pub fn with_kinds(mut self, kinds: &[Kind]) -> Self {
        self.kinds = kinds.iter().fold(self.kinds, |bits, &kind| bits | 1 << kind as u16);
        self
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    pub fn add(&mut self, range: RangeInclusive<Symbol>) {
        self.listed.add(range);
    }

    /// Neither set may be negated.
    pub fn add_all(&mut self, other: &Self) {
        other.ranges().for_each(|range| self.add(range));
        self.kinds |= other.kinds;
    }

    /// Adds the other cases of the ranges' letters.
    pub fn add_other_cases(&mut self, charset: Charset) {
        let highest = if charset == Charset::Bytes { 0x7F } else { Symbol::MAX };
        for (first, last) in self.listed.ranges().to_vec() {
            let others = case::variants_within(first, last.min(highest));
            others.filter(|&other| other <= highest).for_each(|other| self.add(other..=other));
        }
    }

    pub fn is_negated(&self) -> bool {
        self.is_negated
    }

    /// The ranges that the set lists, whether it holds them or is negated.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<Symbol>> {
        self.listed.ranges().iter().map(|&(first, last)| first..=last)
    }

    /// Whether it holds just its ranges.
    pub fn is_plain(&self) -> bool {
        !self.is_negated && self.kinds == 0
    }

    pub fn lists(&self, kind: Kind) -> bool {
        self.kinds >> kind as u16 & 1 == 1
    }

    /// Whether a named class decides on some characters beyond ASCII.
    pub fn has_class(&self) -> bool {
        self.kinds & !(1 << Kind::Stray as u16) != 0
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        let is_listed =
            self.listed.contains(symbol) || (symbol > 0x7F && self.lists(Kind::of(symbol)));
        is_listed != self.is_negated
    }
}
