//! Writing gzip files (RFC 1952): Deflate (RFC 1951) from our own LZ77 parsers and Huffman codes.
//!
//! As in pigz, the content is cut into *pieces* that threads can code apart. Each may refer to the
//! [`WINDOW`] before it, and ends on a whole byte, so together they make one stream in one member.
//!
//! - `symbols` spells phrases in Deflate's two alphabets.
//! - `split` cuts the symbols into blocks, wherever new codes pay.
//! - `block` writes a block in the shortest of its three forms.

mod block;
mod member;
mod split;
mod symbols;

use crate::algorithms::lz77::{Effort, Parser, Strategy};
use crate::algorithms::simd::SimdLevel;
use block::Bits;
use split::Splitter;
use symbols::Item;

pub use member::{Member, Piece, inflate};
pub use symbols::WINDOW;

pub const DEFAULT_LEVEL: u8 = 6;
/// With the window before it, a piece fills half a MiB. A shorter one would spend more of its time
/// on indexing that window again, and a longer one would leave threads idle on small files.
pub const PIECE_LEN: usize = (512 << 10) - WINDOW;

fn effort(gzip_level: u8) -> Effort {
    let (strategy, table_bits, key_len) = match gzip_level {
        ..=1 => (Strategy::Greedy, 15, 5),
        2 => (Strategy::Lazy, 15, 5),
        3 => (Strategy::Lazy, 16, 5),
        4 => (Strategy::TwoKeys, 14, 4),
        5 => (Strategy::TwoKeys, 15, 4),
        6 => (Strategy::TwoKeys, 16, 4),
        7 => (Strategy::Deep(4), 17, 4),
        8 => (Strategy::Deep(12), 17, 4),
        9.. => (Strategy::Deep(48), 18, 4),
    };
    Effort { strategy, table_bits, key_len, window: WINDOW, repeats_are_cheap: false }
}

/// Codes pieces, and keeps its memory from one to the next.
pub struct Encoder {
    effort: Effort,
    level: SimdLevel,
    parser: Parser,
    items: Vec<Item>,
}

impl Encoder {
    /// `gzip_level` is from 1 to 9.
    pub fn new(gzip_level: u8, level: SimdLevel) -> Self {
        Self { effort: effort(gzip_level), level, parser: Parser::default(), items: Vec::new() }
    }

    /// Codes `text[start..]`. The bytes before it are the end of the content so far. Only the last
    /// piece is shorter than [`PIECE_LEN`], so such a one ends the stream.
    pub fn encode(&mut self, text: &[u8], start: usize, piece: &mut Piece) {
        let content = &text[start..];
        piece.is_final = content.len() < PIECE_LEN;
        self.write_blocks(text, start, piece.is_final, &mut piece.bits);
        piece.crc.reset();
        piece.crc.update(content);
        piece.content_len = content.len() as u64;
    }

    /// `content` as a whole Deflate stream.
    pub fn encode_whole(&mut self, content: &[u8]) -> Vec<u8> {
        let mut bits = Bits::default();
        self.write_blocks(content, 0, true, &mut bits);
        bits.bytes().to_vec()
    }

    fn write_blocks(&mut self, text: &[u8], start: usize, is_final: bool, bits: &mut Bits) {
        bits.clear();
        let mut splitter = Splitter::new(&text[start..], &mut self.items, bits, self.level);
        self.parser.parse(text, start, self.effort, self.level, |phrases| splitter.add(phrases));
        match (splitter.finish(), is_final) {
            (_, false) => block::write_stored(&[], bits),
            (_, true) if text.len() == start => bits.put_bytes(&member::EMPTY_FINAL_BLOCK),
            (last_start, true) => bits.set(last_start),
        }
    }
}
