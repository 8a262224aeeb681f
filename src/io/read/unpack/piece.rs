//! A piece of a compressed input, on its way from being found to being decoded.

use std::io;

use super::codec::Inflater;
use super::huf::huf_decoder;
use crate::formats::huf;
use crate::io::read::buffer::Buffer;
use crate::io::read::extent::Extent;

/// About how much content a piece of another tool's format holds: little enough to stay in a core's
/// cache until it is used.
pub const PIECE_LEN: usize = 256 * 1024;

#[derive(Default)]
pub struct Piece {
    pub work: Work,
    pub packed: Buffer,
    pub content: Buffer,
    /// Where the content lies in all that the input holds.
    pub content_start: u64,
    /// The bytes that the piece takes in the input.
    pub stored_len: u64,
}

/// What is left to do once a piece has been found. Any thread can do it.
#[derive(Clone, Copy, Default)]
pub enum Work {
    /// One long stream has to be decoded in order, as it is found.
    #[default]
    Nothing,
    /// Decoding a `.huf` block whose payload has been read.
    Huf(huf::Block),
    /// Reading that payload too, into a buffer that stays in the thread's cache.
    HufInFile(huf::Block),
    /// Decoding whole gzip members, with so much content.
    Bgzf(usize),
}

/// What one thread keeps from piece to piece.
#[derive(Default)]
pub struct Decoders {
    huf: Option<huf::Decoder>,
    payload: Buffer,
    inflater: Option<Inflater>,
}

impl Piece {
    /// Fills the content.
    pub fn decode(&mut self, extent: Option<&Extent>, decoders: &mut Decoders) -> io::Result<()> {
        let (block, payload) = match self.work {
            Work::Nothing => return Ok(()),
            Work::Bgzf(len) => {
                let inflater = decoders.inflater.take().map_or_else(Inflater::new, Ok)?;
                let inflater = decoders.inflater.insert(inflater);
                return inflater.inflate_gzip(&self.packed, self.content.resize(len, 0)?);
            }
            Work::Huf(block) => (block, &*self.packed),
            Work::HufInFile(block) => {
                let payload =
                    decoders.payload.resize(block.payload_len(), block.payload_offset())?;
                let extent = extent.expect("only a stored file leaves its payloads unread");
                block
                    .fetch_payload(&mut |room: &mut [u8], at| extent.fill_at(room, at), payload)?;
                (block, &*payload)
            }
        };
        let content = self.content.resize(block.content_len(), 0)?;
        Ok(decoders.huf.get_or_insert_with(huf_decoder).decode(&block, payload, content)?)
    }
}
