//! Parses a block, and codes its streams.

use super::split::Splitter;
use super::symbols::*;
use crate::algorithms::huffman::bits::BitWriter;
use crate::algorithms::lz77::{Effort, Parser, Phrase};
use crate::algorithms::simd::SimdLevel;
use crate::formats::huf::block::payload::Payload;
use crate::formats::huf::block::plain::{self, SHORTEST_IN_LANES};
use crate::formats::huf::kind::Kind;

/// Beside the rest of a block this long, the lanes' few hundred bytes are worth their speed even in
/// a stream as short as the second number.
const LONG_BLOCK: (usize, usize) = (1 << 20, 8192);
/// This much of a stream is parsed to see whether it repeats itself. More would find longer periods,
/// at a cost to every block.
const SAMPLE_LEN: usize = 4096;
/// About the bits of a phrase without its literals.
const PHRASE_BITS: usize = 16;
/// A shorter payload could not pay for a second set of codes.
const SHORTEST_TO_NEST: usize = 128;

/// Keeps its memory from one block to the next.
#[derive(Default)]
pub struct Writer {
    parser: Parser,
    splitters: [Splitter; DEPTH],
}

impl Writer {
    /// Appends the payload for `content`.
    pub fn encode(&mut self, content: &[u8], effort: Effort, level: SimdLevel, out: &mut Payload) {
        Job { parser: &mut self.parser, effort, level }.encode(content, &mut self.splitters, out);
    }
}

struct Job<'a> {
    parser: &'a mut Parser,
    effort: Effort,
    level: SimdLevel,
}

impl Job<'_> {
    /// There is a splitter for this block, and one for each depth below it.
    fn encode(&mut self, content: &[u8], splitters: &mut [Splitter], out: &mut Payload) {
        let (splitter, deeper) = splitters.split_first_mut().expect("the caller has seen one");
        let level = self.level;
        splitter.start();
        self.parser
            .parse(content, 0, self.effort, level, |phrases| splitter.add(content, phrases, level));
        let (streams, details) = splitter.finish(content);

        let shortest_in_lanes =
            if content.len() >= LONG_BLOCK.0 { LONG_BLOCK.1 } else { SHORTEST_IN_LANES };
        let (mut directory, width) = (<BitWriter>::default(), number_width(content.len()));
        let directory_start = out.reserve(directory_len(content.len()));
        for stream in streams {
            let (start, plan) = (out.len(), plain::Plan::new(stream, shortest_in_lanes, level));
            let is_nested = !deeper.is_empty() && self.nest(stream, plan.estimate(), deeper, out);
            let kind = if is_nested { Kind::Lz77 } else { plan.encode(out) };
            directory.put(kind as u64, KIND_BITS);
            directory.put(stream.len() as u64, width);
            directory.put((out.len() - start) as u64, width);
        }
        out.overwrite(directory_start, directory.bytes());
        out.extend(details);
    }

    /// Appends `stream` as an LZ77 block, if that takes under `limit` bytes.
    fn nest(
        &mut self,
        stream: &[u8],
        limit: usize,
        splitters: &mut [Splitter],
        out: &mut Payload,
    ) -> bool {
        if limit < SHORTEST_TO_NEST || !self.repeats_itself(stream, limit) {
            return false;
        }
        let start = out.len();
        self.encode(stream, splitters, out);
        let pays = out.len() - start < limit;
        if !pays {
            out.truncate(start);
        }
        pays
    }

    /// Whether matches would save a quarter of a sample of `stream`, whose plain payload has `plain_len` bytes.
    fn repeats_itself(&mut self, stream: &[u8], plain_len: usize) -> bool {
        let middle = &stream[stream.len().saturating_sub(SAMPLE_LEN) / 2..];
        let sample = &middle[..middle.len().min(SAMPLE_LEN)];
        let bits_of = |len: usize| 8 * plain_len * len / stream.len();
        let mut saved = 0;
        self.parser.parse(sample, 0, self.effort, self.level, |phrases| {
            let saving = |phrase: &Phrase| bits_of(phrase.len as usize).saturating_sub(PHRASE_BITS);
            saved += phrases.iter().map(saving).sum::<usize>();
        });
        4 * saved > bits_of(sample.len())
    }
}
