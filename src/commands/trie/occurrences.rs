//! From offsets in a source's text to what `find` prints: its lines, or offsets in its stored bytes.

use std::iter::Peekable;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use memchr::{memchr, memchr_iter, memrchr};

use super::rows::Line;
use crate::algorithms::trie::stored::Damage;
use crate::formats::trie::{Index, LINE_STRIDE};

/// Each line of a text that some occurrence touches, once.
pub struct FoundLines<'a, Spans: Iterator> {
    index: &'a Index<'a>,
    /// Where the text lies in the whole text of the index.
    position: u64,
    text: &'a [u8],
    spans: Peekable<Spans>,
    /// The part of the occurrences so far that lies past the last line given.
    overhang: Option<Range<usize>>,
    found: Vec<Range<usize>>,
    /// An offset, and how many newlines lie before it.
    counted: (usize, u64),
}

impl<'a, Spans: Iterator<Item = Range<usize>>> FoundLines<'a, Spans> {
    /// `spans` are the occurrences, in the order of their starts.
    pub fn new(index: &'a Index, position: u64, text: &'a [u8], spans: Spans) -> Self {
        Self {
            index,
            position,
            text,
            spans: spans.peekable(),
            overhang: None,
            found: Vec::new(),
            counted: (0, 0),
        }
    }

    /// The next line, and the offset of its end.
    pub fn next_line(&mut self) -> Result<Option<(Line<'_>, usize)>, Damage> {
        let Some(first) = self.overhang.take().or_else(|| self.spans.next()) else {
            return Ok(None);
        };
        let text = self.text;
        let number = self.newlines_before(first.start)? + 1;
        let start = memrchr(b'\n', &text[..first.start]).map_or(0, |newline| newline + 1);
        let end = memchr(b'\n', &text[first.start..]).map_or(text.len(), |len| first.start + len);
        self.counted = (end, number - 1);

        self.found.clear();
        let (mut next, mut reach) = (Some(first), 0);
        while let Some(span) = next {
            reach = reach.max(span.end);
            self.found.push(span.start - start..span.end - start);
            next = self.spans.next_if(|span| span.start <= end);
        }
        self.overhang = (reach > end + 1).then_some(end + 1..reach);
        let before_cr = text[start..end].strip_suffix(b"\r").filter(|_| !self.index.header.is_raw);
        let text = before_cr.unwrap_or(&text[start..end]);
        Ok(Some((Line { number, text, ends_in_cr: before_cr.is_some(), found: &self.found }, end)))
    }

    /// Counts from the last line, or from a place that the index has counted to, whichever is nearer.
    fn newlines_before(&self, offset: usize) -> Result<u64, Damage> {
        let landmark = (self.position + offset as u64) / LINE_STRIDE * LINE_STRIDE;
        let (from, newlines) = match landmark.saturating_sub(self.position) as usize {
            from if from > self.counted.0 => (from, self.index.newlines_before(landmark)?),
            _ => self.counted,
        };
        Ok(newlines + memchr_iter(b'\n', &self.text[from..offset]).count() as u64)
    }
}

/// Measures an occurrence of `pattern` at the start of a text, where a newline may have found CR LF.
pub fn substring_len(pattern: &[u8]) -> impl Fn(&[u8]) -> usize {
    let newlines: Vec<usize> = memchr_iter(b'\n', pattern).collect();
    move |text| {
        let add_cr =
            |crs, newline: &usize| crs + usize::from(text.get(newline + crs) == Some(&b'\r'));
        text.len().min(pattern.len() + newlines.iter().fold(0, add_cr))
    }
}

/// For each of the rising `offsets` in the decoded text, the offset in `stored` that it came from.
pub fn stored_offsets(
    stored: &[u8],
    encoding: &'static Encoding,
    offsets: impl Iterator<Item = usize>,
) -> impl Iterator<Item = usize> {
    // A stored byte makes at most three of UTF-8, and a decoder holds back only a few.
    const GROWTH: usize = 3;
    const HELD_BACK: usize = 8;
    const STEP: usize = 4096;
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut scratch = vec![0; GROWTH * (STEP + HELD_BACK)];
    let (mut read, mut written) = (0, 0);
    offsets.map(move |offset| {
        while written < offset && read < stored.len() {
            // Long steps while they cannot pass the offset, and then one byte at a time.
            let step = ((offset - written) / GROWTH).saturating_sub(HELD_BACK).clamp(1, STEP);
            let piece = &stored[read..stored.len().min(read + step)];
            let (_, piece_read, piece_written, _) =
                decoder.decode_to_utf8(piece, &mut scratch, false);
            (read, written) = (read + piece_read, written + piece_written);
        }
        // A broken character shows only when the first unit of the next one has been read.
        let unit_len = if [UTF_16LE, UTF_16BE].contains(&encoding) { 2 } else { 1 };
        read.saturating_sub(usize::from(written > offset) * unit_len)
    })
}
