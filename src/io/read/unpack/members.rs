//! Other tools' formats: members one after another, each of which a library decodes.

use std::io;
use std::time::Duration;

use super::bgzf;
use super::codec::Codec;
use super::error::Error;
use super::piece::{PIECE_LEN, Piece, Work};
use crate::io::read::buffer::Pages;
use crate::io::read::signature::{Format, Packing, signature_ahead};
use crate::io::read::stream::Stream;

type NewCodec = fn() -> io::Result<Box<dyn Codec>>;

pub struct Members {
    packing: Packing,
    new_codec: NewCodec,
    codec: Option<Box<dyn Codec>>,
    is_inside_member: bool,
    content_len: u64,
    /// The last member was BGZF, and not the empty one with which that ends.
    lacks_bgzf_end: bool,
}

impl Members {
    pub fn new(packing: Packing, new_codec: NewCodec) -> Self {
        Self {
            packing,
            new_codec,
            codec: None,
            is_inside_member: false,
            content_len: 0,
            lacks_bgzf_end: false,
        }
    }

    /// How much content has been found.
    pub fn content_len(&self) -> u64 {
        self.content_len
    }

    /// Finds the next piece, which may be empty. False where the input properly ends.
    pub fn next(&mut self, stream: &mut Stream, piece: &mut Piece) -> io::Result<bool> {
        let start = stream.position();
        if !self.is_inside_member && !self.find_member(stream)? {
            return Ok(false);
        }
        let may_be_bgzf = !self.is_inside_member && self.packing == Packing::Gzip;
        let gathered = if may_be_bgzf { gather_bgzf(stream, piece)? } else { None };
        self.lacks_bgzf_end = gathered.is_some_and(|(_, last_len)| last_len > 0);
        let gathered = gathered.map(|(len, _)| len);
        piece.work = gathered.map_or(Work::Nothing, Work::Bgzf);
        let len = gathered.map_or_else(|| self.decode(stream, piece), Ok)?;
        (piece.content_start, piece.stored_len) = (self.content_len, stream.position() - start);
        self.content_len += len as u64;
        Ok(true)
    }

    /// Decodes more of a member that has begun, straight into `room`. 0 if there is no more of it.
    pub fn go_on(&mut self, stream: &mut Stream, room: &mut [u8]) -> io::Result<usize> {
        let len = self.decode_into(stream, room)?;
        self.content_len += len as u64;
        Ok(len)
    }

    /// Moves to the start of the next member, if there is one.
    fn find_member(&self, stream: &mut Stream) -> io::Result<bool> {
        let may_be_padded = matches!(self.packing, Packing::Gzip | Packing::Xz);
        while may_be_padded && stream.peek(1)? == [0] {
            stream.consume(stream.ahead().iter().take_while(|&&byte| byte == 0).count());
        }
        let is_at_end = stream.peek(1)?.is_empty();
        match signature_ahead(stream) {
            _ if is_at_end && self.lacks_bgzf_end => Err(Error::Truncated("BGZF").into()),
            _ if is_at_end => Ok(false),
            Some(Format::Packed(packing)) if packing == self.packing => Ok(true),
            // lz4 has zstd's skippable frames, and lzma no signature.
            Some(_) if self.packing == Packing::Lz4 && stream.ahead()[0] >> 4 == 5 => Ok(true),
            None if self.packing == Packing::Lzma && stream.position() == 0 => Ok(true),
            _ if self.packing.is_cut_short_in(stream.ahead()) => {
                Err(Error::Truncated(self.packing.name()).into())
            }
            _ => Err(Error::Rubbish(self.packing.name(), stream.position()).into()),
        }
    }

    fn decode(&mut self, stream: &mut Stream, piece: &mut Piece) -> io::Result<usize> {
        let old = self.codec.take();
        let kept = old.and_then(|mut old| (self.is_inside_member || old.restart()).then_some(old));
        self.codec = Some(kept.map_or_else(self.new_codec, Ok)?);
        self.is_inside_member = true;
        piece.content.clear_for(0);
        let len = self.decode_into(stream, piece.content.grow(PIECE_LEN, Pages::Lazy)?)?;
        piece.content.narrow(0..len);
        Ok(len)
    }

    /// Decodes until `room` is full, the member ends, or a live pipe has no more yet.
    fn decode_into(&mut self, stream: &mut Stream, room: &mut [u8]) -> io::Result<usize> {
        let Some(codec) = &mut self.codec else { return Ok(0) };
        let mut len = 0;
        while self.is_inside_member && len < room.len() {
            let step = codec.step(stream.ahead(), &mut room[len..])?;
            stream.consume(step.read);
            len += step.written;
            self.is_inside_member = !step.has_ended;
            if step.has_ended || step.read + step.written > 0 {
                continue;
            }
            if len > 0 && !stream.has_more_within(Duration::ZERO) {
                break;
            }
            // What a truncated file does hold comes first, and the error on the next call.
            match (stream.read_ahead()?, len) {
                (true, _) => {}
                (false, 0) => return Err(Error::Truncated(self.packing.name()).into()),
                (false, _) => break,
            }
        }
        Ok(len)
    }
}

/// Takes the BGZF members that lie ahead, if any do, and returns the length of their content, and of
/// the last one's.
fn gather_bgzf(stream: &mut Stream, piece: &mut Piece) -> io::Result<Option<(usize, usize)>> {
    piece.packed.clear_for(0);
    let mut gathered = None;
    while let Some((member, len)) = bgzf::peek_member(stream)? {
        let (member_len, total) = (member.len(), gathered.map_or(0, |(total, _)| total) + len);
        if total > PIECE_LEN || piece.packed.len() > PIECE_LEN {
            break;
        }
        piece.packed.grow(member_len, Pages::Lazy)?.copy_from_slice(member);
        stream.consume(member_len);
        gathered = Some((total, len));
        if !stream.has_more_within(Duration::ZERO) {
            break;
        }
    }
    Ok(gathered)
}
