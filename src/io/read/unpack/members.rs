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

/// The most content of a zstd frame that is decoded whole, unless a table lists it. pzstd's have 8 MiB.
const MAX_GATHERED_LEN: u64 = 8 << 20;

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
        let len = match self.gather(stream, piece)? {
            Some(work @ (Work::Bgzf(len) | Work::Zstd(len))) => {
                piece.work = work;
                len
            }
            _ => {
                piece.work = Work::Nothing;
                self.decode(stream, piece)?
            }
        };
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

    /// Takes what lies ahead whole, if any thread can decode it.
    fn gather(&mut self, stream: &mut Stream, piece: &mut Piece) -> io::Result<Option<Work>> {
        Ok(match self.packing {
            _ if self.is_inside_member => None,
            Packing::Gzip => {
                let gathered = gather_bgzf(stream, piece)?;
                self.lacks_bgzf_end = gathered.is_some_and(|(_, last_len)| last_len > 0);
                gathered.map(|(len, _)| Work::Bgzf(len))
            }
            // A lone frame gains nothing by it, and a live one would be held back.
            Packing::Zstd if stream.position() > 0 && !stream.is_live() => {
                gather_zstd(stream, piece)?.map(Work::Zstd)
            }
            _ => None,
        })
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

/// Takes the zstd frame that lies ahead, if it states a modest length of content, and returns that.
fn gather_zstd(stream: &mut Stream, piece: &mut Piece) -> io::Result<Option<usize>> {
    const MAX_HEADER_LEN: usize = 18;
    let stated = zstd_safe::get_frame_content_size(stream.peek(MAX_HEADER_LEN)?).ok().flatten();
    let Some(len @ 1..=MAX_GATHERED_LEN) = stated else { return Ok(None) };
    loop {
        if let Ok(frame_len) = zstd_safe::find_frame_compressed_size(stream.ahead()) {
            piece.packed.resize(frame_len, 0)?.copy_from_slice(&stream.ahead()[..frame_len]);
            stream.consume(frame_len);
            return Ok(Some(len as usize));
        }
        // What is wrong with it will show once it is decoded as a stream.
        if stream.ahead().len() as u64 > 2 * MAX_GATHERED_LEN || !stream.read_ahead()? {
            return Ok(None);
        }
    }
}
