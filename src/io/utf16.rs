//! Recognizing UTF-16 that has no byte-order mark.
//!
//! A wrong guess turns a binary file into text, so only the plain cases count.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// How much of a file's start is judged.
pub const SAMPLE_LEN: usize = 4096;

/// The byte order in which `head`, the start of a file, is plainly UTF-16 text.
pub fn guess(head: &[u8]) -> Option<&'static Encoding> {
    let sample = &head[..head.len().min(SAMPLE_LEN)];
    let (pairs, odd_byte) = sample.as_chunks::<2>();
    // Every space and line ending of UTF-16 holds a zero byte, and other text holds none.
    if !odd_byte.is_empty() || memchr::memchr(0, sample).is_none() {
        return None;
    }
    let reads_as_text = |unit: fn([u8; 2]) -> u16| {
        let units = pairs.iter().map(move |&pair| unit(pair));
        units.clone().all(is_printable)
            && (is_alphabetic_text(units.clone())
                || is_cjk_text(units) && str::from_utf8(sample).is_err())
    };
    if reads_as_text(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        reads_as_text(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

fn is_printable(unit: u16) -> bool {
    !matches!(unit, 0..=0x08 | 0x0E..=0x1A | 0x1C..=0x1F | 0x7F..=0x9F | 0xFFFE..)
}

fn is_line_end(unit: u16) -> bool {
    matches!(unit, 0x0A | 0x0D)
}

/// The alphabets, and most punctuation, come before U+2C00. Two ASCII letters read as one unit do not.
fn is_alphabetic_text(mut units: impl ExactSizeIterator<Item = u16> + Clone) -> bool {
    let len = units.len();
    let is_early = |unit: &u16| matches!(unit, 0..0x2000 | 0x2010..=0x2026 | 0x2190..=0x22FF);
    let ascii = units.clone().filter(|&unit| unit < 0x80).count();
    let has_spacing = units.clone().any(|unit| unit == 0x20 || is_line_end(unit));
    let mostly_early = units.clone().filter(is_early).count() * 5 >= len * 4;
    let is_short_line = len >= 2 && ascii == len && units.any(is_line_end);
    is_short_line || len >= 4 && mostly_early && (has_spacing || ascii * 4 >= len * 3)
}

/// Lines of nothing but Latin letters, punctuation, kana, ideographs, Hangul and emoji.
fn is_cjk_text(mut units: impl Iterator<Item = u16> + Clone) -> bool {
    let is_common = |unit| {
        matches!(unit, 0..=0xFF | 0x2010..=0x27BF | 0x3000..=0x30FF | 0x4E00..=0x9FFF | 0xAC00..=0xD7A3
            | 0xD83C..=0xD83E | 0xDC00..=0xDFFF | 0xFE0F | 0xFF00..=0xFFEF)
    };
    units.clone().all(is_common) && units.any(is_line_end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_in_any_script_is_recognized_in_both_orders() {
        for text in [
            "a\n",
            "café",
            "S → aSb | ε\r\n",
            "мой дом\n",
            "слово\nдело\n",
            "東京都\n大阪府\n",
            "ok 😀\n",
        ] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!((guess(&little), guess(&big)), (Some(UTF_16LE), Some(UTF_16BE)), "{text}");
        }
    }

    #[test]
    fn binary_data_and_nul_separated_lists_are_not() {
        for bytes in [
            &b"a\0"[..],
            b"a\0b\0",
            b"a\0b\n",
            b"abc\0\x01\x02\n",
            b"abc\0\x01\x02\n\n",
            b"foo\0bar\0",
            b"ab\n\0cd",
            b"one\ntw\n\0",
            b"\x7FELF\x02\x01\x01\0\0\0",
            b"\x01\0\x02\0\x03\0\x04\0",
            b"plain text\n",
            b"",
        ] {
            assert_eq!(guess(bytes), None, "{bytes:?}");
        }
    }
}
