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
use split::Splitter;
use symbols::Item;

pub use member::{Member, Piece};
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

    /// Codes `text[start..]`. The bytes before it are the end of the content so far.
    pub fn encode(&mut self, text: &[u8], start: usize, piece: &mut Piece) {
        let content = &text[start..];
        piece.bits.clear();
        let mut splitter = Splitter::new(content, &mut self.items, &mut piece.bits, self.level);
        self.parser.parse(text, start, self.effort, self.level, |phrases| splitter.add(phrases));
        splitter.finish();
        block::write_stored(&[], &mut piece.bits);
        piece.crc.reset();
        piece.crc.update(content);
        piece.content_len = content.len() as u64;
    }
}
