//! The units in which texts are compared, and cutting a text into them.

use std::ops::Range;

use memchr::memchr_iter;
use unicode_normalization::{UnicodeNormalization, is_nfc};
use unicode_segmentation::UnicodeSegmentation;

use super::symbol::{self, Symbol};
use super::word::is_word_symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
    /// What a reader takes for one character: a letter with its accents, a flag.
    Grapheme,
    /// A stretch without whitespace.
    Word,
    /// A line, without its ending.
    Line,
    /// A run of letters, digits and underscores, or any other character but whitespace.
    Token,
}

impl Unit {
    /// What goes between two units that are printed one after the other.
    pub fn separator(self) -> &'static [u8] {
        match self {
            Self::Char | Self::Byte | Self::Grapheme => b"",
            Self::Word | Self::Token => b" ",
            Self::Line => b"\n",
        }
    }

    /// Whether each byte of `text` is a unit, as is common and much quicker to work with.
    #[inline]
    pub fn is_each_byte_of(self, text: &[u8]) -> bool {
        match self {
            Self::Byte => true,
            Self::Char => text.is_ascii(),
            Self::Grapheme => text.is_ascii() && !text.contains(&b'\r'),
            Self::Word | Self::Line | Self::Token => false,
        }
    }

    /// Where each unit of `text` lies.
    pub fn spans(self, text: &[u8]) -> Box<dyn Iterator<Item = Range<usize>> + '_> {
        match self {
            Self::Byte => Box::new((0..text.len()).map(|start| start..start + 1)),
            Self::Char => Box::new(characters(text)),
            Self::Grapheme => Box::new(graphemes(text)),
            Self::Word => Box::new(words(text)),
            Self::Line => Box::new(lines(text)),
            Self::Token => Box::new(tokens(text)),
        }
    }
}

/// Spans of these lengths, one after the other from 0.
fn end_to_end(lens: impl Iterator<Item = usize>) -> impl Iterator<Item = Range<usize>> {
    lens.scan(0, |end, len| Some(std::mem::replace(end, *end + len)..*end))
}

fn characters(mut text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    end_to_end(std::iter::from_fn(move || {
        let (_, len) = symbol::first(text)?;
        text = &text[len..];
        Some(len)
    }))
}

fn graphemes(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    end_to_end(text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().graphemes(true).map(str::len).chain(chunk.invalid().iter().map(|_| 1))
    }))
}

#[inline]
fn is_space(symbol: Symbol) -> bool {
    char::from_u32(symbol).is_some_and(char::is_whitespace)
}

#[inline]
pub fn tokens(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, first) = loop {
            let (symbol, len) = symbol::first(&text[end..])?;
            end += len;
            if !is_space(symbol) {
                break (end - len, symbol);
            }
        };
        if is_word_symbol(first) {
            while let Some((_, len)) = symbol::first(&text[end..]).filter(|it| is_word_symbol(it.0))
            {
                end += len;
            }
        }
        Some(start..end)
    })
}

#[inline]
pub fn words(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        while let (symbol, len) = symbol::first(&text[end..])?
            && is_space(symbol)
        {
            end += len;
        }
        let start = end;
        loop {
            end += graphic_len(&text[end..]);
            match symbol::first(&text[end..]) {
                Some((symbol, len)) if !is_space(symbol) => end += len,
                _ => return Some(start..end),
            }
        }
    })
}

/// How many of the next 16 bytes, if there are so many, are ASCII above the space.
#[inline(always)]
fn graphic_len(text: &[u8]) -> usize {
    const ONES: u128 = u128::MAX / 255;
    text.first_chunk().map_or(0, |&bytes| {
        let bytes = u128::from_le_bytes(bytes);
        let others = (bytes | bytes.wrapping_sub(ONES * u128::from(b'!'))) & (ONES << 7);
        others.trailing_zeros() as usize / 8
    })
}

fn lines(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let unended = text.last().filter(|&&last| last != b'\n').map(|_| text.len());
    let ends = memchr_iter(b'\n', text).chain(unended);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end))
}

/// A text of less than 4 GiB, with its units at hand by number.
pub struct Units<'a> {
    text: &'a [u8],
    pub unit: Unit,
    /// `None` if each byte is a unit.
    spans: Option<Vec<[u32; 2]>>,
}

impl<'a> Units<'a> {
    pub fn new(text: &'a [u8], unit: Unit) -> Self {
        let spans = || unit.spans(text).map(|span| [span.start as u32, span.end as u32]).collect();
        Self { text, unit, spans: (!unit.is_each_byte_of(text)).then(spans) }
    }

    pub fn len(&self) -> usize {
        self.spans.as_ref().map_or(self.text.len(), Vec::len)
    }

    pub fn get(&self, place: usize) -> &'a [u8] {
        self.stretch(place..place + 1)
    }

    /// Where a unit starts in the text.
    pub fn offset(&self, place: usize) -> usize {
        self.spans.as_ref().map_or(place, |spans| spans[place][0] as usize)
    }

    /// The text from the first of some units to the last, with whatever is between them.
    pub fn stretch(&self, places: Range<usize>) -> &'a [u8] {
        match &self.spans {
            _ if places.is_empty() => b"",
            None => &self.text[places],
            Some(spans) => {
                &self.text[spans[places.start][0] as usize..spans[places.end - 1][1] as usize]
            }
        }
    }

    /// Some units, with the unit's separator between them.
    pub fn joined(&self, places: impl IntoIterator<Item = usize>) -> Vec<u8> {
        let mut text = Vec::new();
        for (count, place) in places.into_iter().enumerate() {
            text.extend_from_slice(if count > 0 { self.unit.separator() } else { b"" });
            text.extend_from_slice(self.get(place));
        }
        text
    }
}

/// `text` in Unicode's composed form, NFC, unless it is so already. Bytes that are not UTF-8 stay.
pub fn composed(text: &[u8]) -> Option<Vec<u8>> {
    if text.is_ascii() || text.utf8_chunks().all(|chunk| is_nfc(chunk.valid())) {
        return None;
    }
    let mut composed = Vec::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        chunk.valid().nfc().for_each(|character| symbol::push(character.into(), &mut composed));
        composed.extend_from_slice(chunk.invalid());
    }
    Some(composed)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(unit: Unit, text: &[u8]) -> Vec<&[u8]> {
        let units = Units::new(text, unit);
        (0..units.len()).map(|place| units.get(place)).collect()
    }

    #[test]
    fn a_byte_that_is_not_utf8_is_a_unit_of_its_own() {
        let text = b"e\xCC\x81\xE2\x82x";
        assert_eq!(cut(Unit::Char, text), [&b"e"[..], b"\xCC\x81", b"\xE2", b"\x82", b"x"]);
        assert_eq!(cut(Unit::Grapheme, text), [&b"e\xCC\x81"[..], b"\xE2", b"\x82", b"x"]);
        assert_eq!(composed(text).unwrap(), b"\xC3\xA9\xE2\x82x");
    }

    #[test]
    fn any_whitespace_parts_words() {
        assert_eq!(cut(Unit::Word, " a\u{A0}b\t\n c.".as_bytes()), [&b"a"[..], b"b", b"c."]);
        let long =
            "one\u{1}two thrée\u{2003}antidisestablishmentarianism\u{B}!\u{85}and so on and on ";
        let words = long.split_whitespace().map(str::as_bytes);
        assert_eq!(cut(Unit::Word, long.as_bytes()), words.collect::<Vec<_>>());
    }

    #[test]
    fn a_last_line_needs_no_ending() {
        assert_eq!(cut(Unit::Line, b"a\n\nb"), [&b"a"[..], b"", b"b"]);
        assert_eq!(cut(Unit::Line, b"a\n\nb\n"), [&b"a"[..], b"", b"b"]);
        assert!(cut(Unit::Line, b"").is_empty());
    }
}
