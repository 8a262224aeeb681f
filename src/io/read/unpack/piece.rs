//! A piece of a compressed input, on its way from being found to being decoded.

use std::io;

use super::codec::{self, Inflater, ZstdFrames};
use super::error::Error;
use super::huf::huf_decoder;
use crate::formats::frames::Frame;
use crate::formats::huf;
use crate::io::read::buffer::Buffer;
use crate::io::read::extent::Extent;
use crate::io::read::signature::Packing;

/// About how much content a piece of another tool's format holds: little enough to stay in a core's
/// cache until it is used.
pub const PIECE_LEN: usize = 256 * 1024;

/// The longest frame of a table that is decoded whole. `xz -9` writes blocks of 192 MiB.
pub const MAX_FRAME_LEN: u64 = 256 << 20;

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
    /// Decoding a whole frame of zstd that has been read, with so much content.
    Zstd(usize),
    /// Reading and decoding a frame of zstd, or a block of xz, that a table lists.
    Listed(Packing, Frame),
}

/// What one thread keeps from piece to piece.
#[derive(Default)]
pub struct Decoders {
    huf: Option<huf::Decoder>,
    payload: Buffer,
    inflater: Option<Inflater>,
    zstd: ZstdFrames,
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
            Work::Zstd(len) => {
                return decoders.zstd.decode(&self.packed, self.content.resize(len, 0)?);
            }
            Work::Listed(packing, frame) => {
                let is_xz = packing == Packing::Xz;
                let len = frame.stored_len.next_multiple_of(if is_xz { 4 } else { 1 });
                let packed = decoders.payload.resize(len as usize, frame.offset)?;
                let extent = extent.expect("only a stored file has its table read");
                if extent.fill_at(packed, frame.offset)? < packed.len() {
                    return Err(Error::Truncated(packing.name()).into());
                }
                let content = self.content.resize(frame.content_len as usize, 0)?;
                let (before, after) = frame.xz_surroundings();
                return match is_xz {
                    true => codec::decode_xz(&[&before, packed, &after], content),
                    false => decoders.zstd.decode(packed, content),
                };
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
