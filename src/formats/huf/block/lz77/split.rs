//! Splits phrases into streams.

use std::hint::select_unpredictable;

use super::symbols::*;
use crate::algorithms::huffman::bits::BitWriter;
use crate::algorithms::lz77::{MIN_MATCH, Phrase, expand};
use crate::algorithms::simd::SimdLevel;

/// Keeps its memory from one block to the next.
#[derive(Default)]
pub struct Splitter {
    streams: [Vec<u8>; STREAMS],
    details: BitWriter,
    /// How much of the content the phrases cover.
    position: usize,
    last_distance: u32,
}

impl Splitter {
    /// Adds the next `phrases` of `content`.
    pub fn add(&mut self, content: &[u8], phrases: &[Phrase], level: SimdLevel) {
        level.vectorize(
            #[inline(always)]
            || {
                let rest = &content[self.position..];
                self.position +=
                    expand::gather_literals(rest, phrases, &mut self.streams[LITERALS]);
                self.add_numbers(phrases);
            },
        );
    }

    #[inline(always)]
    fn add_numbers(&mut self, phrases: &[Phrase]) {
        let [_, tokens, distances, more_literals, more_len] = &mut self.streams;
        tokens.extend(phrases.iter().map(|phrase| {
            let len = phrase.len.min(LONGEST) - MIN_MATCH as u32;
            (phrase.literals.min(MOST_LITERALS) << LEN_BITS | len) as u8
        }));
        let mut more_literals = Excesses::new(more_literals, phrases.len());
        let mut more_len = Excesses::new(more_len, phrases.len());
        let (mut details, mut last) = (std::mem::take(&mut self.details), self.last_distance);
        let start = distances.len();
        distances.resize(start + phrases.len(), 0);
        for (phrase, place) in phrases.iter().zip(&mut distances[start..]) {
            more_literals.note(phrase.literals, MOST_LITERALS, &mut details);
            more_len.note(phrase.len, LONGEST, &mut details);
            let is_same = std::mem::replace(&mut last, phrase.distance) == phrase.distance;
            let spelling =
                spell_distance(select_unpredictable(is_same, SAME_DISTANCE, phrase.distance));
            *place = spelling.symbol;
            details.put(spelling.detail.into(), spelling.width);
        }
        more_literals.finish();
        more_len.finish();
        (self.details, self.last_distance) = (details, last);
    }

    /// Starts a block.
    pub fn start(&mut self) {
        self.streams.iter_mut().for_each(Vec::clear);
        self.details.clear();
        (self.position, self.last_distance) = (0, FIRST_DISTANCE);
    }

    /// Ends the block that holds `content`, and returns its streams and its details.
    pub fn finish(&mut self, content: &[u8]) -> (&[Vec<u8>; STREAMS], &[u8]) {
        self.streams[LITERALS].extend_from_slice(&content[self.position..]);
        (&self.streams, self.details.bytes())
    }
}

/// Appends to a stream of excesses without a branch: each is written, and only some are kept.
struct Excesses<'a> {
    stream: &'a mut Vec<u8>,
    len: usize,
}

impl<'a> Excesses<'a> {
    #[inline(always)]
    fn new(stream: &'a mut Vec<u8>, most: usize) -> Self {
        let len = stream.len();
        stream.resize(len + most, 0);
        Self { stream, len }
    }

    #[inline(always)]
    fn note(&mut self, number: u32, greatest: u32, details: &mut BitWriter) {
        self.stream[self.len] = number.wrapping_sub(greatest) as u8;
        if number >= greatest + EXACT_EXCESS {
            let Spelling { symbol, detail, width } = spell_large_excess(number - greatest);
            self.stream[self.len] = symbol;
            details.put(detail.into(), width);
        }
        self.len += usize::from(number >= greatest);
    }

    #[inline(always)]
    fn finish(self) {
        self.stream.truncate(self.len);
    }
}
