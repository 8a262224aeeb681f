//! What stands around the Deflate stream.

use crc32fast::Hasher;
use zlib_rs::{Inflate, InflateFlush, Status};

use super::block::{self, Bits};
use super::symbols::WINDOW;

/// In the fixed codes.
pub const EMPTY_FINAL_BLOCK: [u8; 2] = [0b011, 0];

/// Fills `content` from a whole Deflate stream, or returns `None` unless that gives just so much.
pub fn inflate(stream: &[u8], content: &mut [u8]) -> Option<()> {
    let mut inflater = Inflate::new(false, WINDOW.ilog2() as u8);
    let has_ended =
        inflater.decompress(stream, content, InflateFlush::Finish) == Ok(Status::StreamEnd);
    let lens = [inflater.total_in(), inflater.total_out()];
    (has_ended && lens == [stream.len() as u64, content.len() as u64]).then_some(())
}

/// Some content as Deflate blocks that end on a whole byte.
#[derive(Default)]
pub struct Piece {
    pub(super) bits: Bits,
    pub(super) is_final: bool,
    pub(super) crc: Hasher,
    pub(super) content_len: u64,
}

impl Piece {
    pub fn bytes(&self) -> &[u8] {
        self.bits.bytes()
    }

    pub fn content_len(&self) -> u64 {
        self.content_len
    }

    /// Whether zlib decodes this to `text[start..]`, after the bytes before `start`.
    pub fn restores(&self, text: &[u8], start: usize) -> bool {
        let (window, content) = text.split_at(start);
        let mut stream = Bits::default();
        block::write_stored(window, &mut stream);
        stream.put_bytes(self.bytes());
        stream.put_bytes(if self.is_final { &[] } else { &EMPTY_FINAL_BLOCK });
        let mut decoded = vec![0; text.len()];
        inflate(stream.bytes(), &mut decoded).is_some()
            && decoded == text
            && self.crc.clone().finalize() == crc32fast::hash(content)
    }
}

/// A header, pieces and a trailer.
#[derive(Default)]
pub struct Member {
    has_final_block: bool,
    crc: Hasher,
    content_len: u64,
}

impl Member {
    /// Deflate, made on Unix. With no name and no time, as under `gzip -n`, the same content always
    /// gives the same file.
    pub const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3];

    /// Makes `piece` the next one, and returns its bytes.
    pub fn append<'a>(&mut self, piece: &'a Piece) -> &'a [u8] {
        self.has_final_block = piece.is_final;
        self.crc.combine(&piece.crc);
        self.content_len += piece.content_len;
        piece.bytes()
    }

    /// What the Deflate stream still lacks, once all pieces are in.
    pub fn ending(&self) -> &'static [u8] {
        if self.has_final_block { &[] } else { &EMPTY_FINAL_BLOCK }
    }

    /// Ends the stream too. The format keeps only the low 32 bits of the length.
    pub fn trailer(&self) -> Vec<u8> {
        let [crc, len] = [self.checksum(), self.content_len as u32].map(u32::to_le_bytes);
        [self.ending(), &crc, &len].concat()
    }

    pub fn content_len(&self) -> u64 {
        self.content_len
    }

    pub fn checksum(&self) -> u32 {
        self.crc.clone().finalize()
    }
}
