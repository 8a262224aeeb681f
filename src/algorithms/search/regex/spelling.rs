//! The bytes in which an automaton is given a text's symbols.
//!
//! The library's DFA reads bytes, and takes only those of ASCII for parts of words. So a symbol beyond
//! ASCII is framed: by `_` if it belongs in a word, and else by 0xFF. Its [`Kind`] comes first inside
//! the frame, where a named class can test it.
//!
//! | Symbol | Spelling |
//! |---|---|
//! | `_` | `__` |
//! | Other ASCII | Itself |
//! | Another character | The frame, its kind, its UTF-8, the frame |
//! | A stray byte | The same, for the character of that number |
//!
//! No spelling starts another, so an automaton that starts between two symbols keeps in step with them.

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, Repetition,
};

use super::set::{Kind, Set};
use crate::text::charset::Charset;
use crate::text::symbol::{STRAY_BYTES, Symbol};

pub const WORD_FRAME: u8 = b'_';
pub const OTHER_FRAME: u8 = 0xFF;

/// Whether `byte` is spelled as itself.
#[inline]
pub fn is_plain(byte: u8) -> bool {
    byte.is_ascii() && byte != WORD_FRAME
}

pub fn push(symbol: Symbol, out: &mut Vec<u8>) {
    match u8::try_from(symbol) {
        Ok(WORD_FRAME) => out.extend([WORD_FRAME; 2]),
        Ok(byte) if byte.is_ascii() => out.push(byte),
        _ => {
            let kind = Kind::of(symbol);
            let frame = if Kind::LETTERS.contains(&kind) { WORD_FRAME } else { OTHER_FRAME };
            let character = char::from_u32(symbol % STRAY_BYTES).unwrap_or_default();
            out.extend([frame, byte_of(kind)]);
            out.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
            out.push(frame);
        }
    }
}

/// How many bytes of `text` the first `spelled_len` bytes of its spelling stand for.
pub fn unspelled_len(text: &[u8], charset: Charset, spelled_len: usize) -> usize {
    if text.get(..spelled_len).is_some_and(|start| start.iter().copied().all(is_plain)) {
        return spelled_len;
    }
    let (mut len, mut spelled) = (0, Vec::new());
    while let Some((symbol, width)) =
        charset.first(&text[len..]).filter(|_| spelled.len() < spelled_len)
    {
        push(symbol, &mut spelled);
        len += width;
    }
    len
}

fn byte_of(kind: Kind) -> u8 {
    0x80 + kind as u8
}

/// Matches the spelling of each symbol of `set`.
pub fn of_set(set: &Set) -> Hir {
    let holds = |byte: u8| set.contains(byte.into());
    let mut branches = vec![one_of((0..0x80).filter(|&byte| is_plain(byte) && holds(byte)))];
    if holds(WORD_FRAME) {
        branches.push(Hir::literal([WORD_FRAME; 2]));
    }
    let characters = listed(set, 0x80, char::MAX.into());
    let strays = listed(set, STRAY_BYTES + 0x80, STRAY_BYTES + 0xFF);
    let (of_characters, of_strays) = Kind::ALL.split_at(Kind::Stray as usize);
    for (kinds, mut listed) in [(of_characters, characters), (of_strays, strays)] {
        let (named, unnamed): (Vec<Kind>, Vec<Kind>) =
            kinds.iter().partition(|&&kind| set.lists(kind));
        let whole_kinds = match (set.is_negated(), listed.ranges().is_empty()) {
            (false, _) => &named[..],
            (true, true) => &unnamed[..],
            (true, false) => &[],
        };
        let sub = Box::new(one_of(0x80..OTHER_FRAME));
        branches.extend(framed(whole_kinds, || {
            Hir::repetition(Repetition { min: 1, max: None, greedy: true, sub })
        }));
        if !listed.ranges().is_empty() {
            if set.is_negated() {
                listed.negate();
                listed.difference(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
            }
            branches.extend(framed(&unnamed, || Hir::class(Class::Unicode(listed))));
        }
    }
    Hir::alternation(branches)
}

/// The characters that spell those symbols from `lowest` to `highest` that the set's ranges have.
fn listed(set: &Set, lowest: Symbol, highest: Symbol) -> ClassUnicode {
    let character = |symbol: Symbol| char::from_u32(symbol % STRAY_BYTES);
    ClassUnicode::new(set.ranges().filter_map(|range| {
        let (first, last) = (lowest.max(*range.start()), highest.min(*range.end()));
        (first <= last)
            .then(|| Some(ClassUnicodeRange::new(character(first)?, character(last)?)))?
    }))
}

/// `None` if there are no `kinds`.
fn framed(kinds: &[Kind], characters: impl FnOnce() -> Hir) -> Option<Hir> {
    let frame = || one_of([WORD_FRAME, OTHER_FRAME]);
    let kind = || one_of(kinds.iter().copied().map(byte_of));
    (!kinds.is_empty()).then(|| Hir::concat(vec![frame(), kind(), characters(), frame()]))
}

/// `bytes` must be in order.
fn one_of(bytes: impl IntoIterator<Item = u8>) -> Hir {
    let mut ranges: Vec<ClassBytesRange> = Vec::new();
    for byte in bytes {
        match ranges.last_mut() {
            Some(last) if last.end() + 1 == byte => {
                *last = ClassBytesRange::new(last.start(), byte)
            }
            _ => ranges.push(ClassBytesRange::new(byte, byte)),
        }
    }
    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
}
