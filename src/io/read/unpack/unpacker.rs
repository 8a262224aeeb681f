//! A compressed input, as pieces: found in order, and decoded on any thread.

use std::io;
use std::ops::{AddAssign, ControlFlow, Range};

use anyhow::{Context, Result};

use super::codec;
use super::members::Members;
use super::piece::{Decoders, PIECE_LEN, Piece, Work};
use crate::formats::huf::{Fetch, Scanner, seek};
use crate::io::progress::Progress;
use crate::io::read::extent::Extent;
use crate::io::read::signature::Packing;
use crate::io::read::stream::Stream;
use crate::io::threads::{self, Width};

pub const EVERYTHING: Range<u64> = 0..u64::MAX;

#[derive(Clone, Copy, Default)]
pub struct Sizes {
    pub content: u64,
    pub stored: u64,
}

impl AddAssign for Sizes {
    fn add_assign(&mut self, more: Self) {
        self.content = self.content.saturating_add(more.content);
        self.stored += more.stored;
    }
}

pub struct Unpacker {
    pub(super) stream: Stream,
    /// The same bytes, if they are stored.
    pub(super) extent: Option<Extent>,
    name: String,
    pub(super) packing: Packing,
    framing: Framing,
}

enum Framing {
    Huf(Scanner),
    Members(Members),
}

impl Unpacker {
    pub(in crate::io) fn new(
        mut stream: Stream,
        name: String,
        packing: Packing,
    ) -> io::Result<Self> {
        let members = |new_codec| Framing::Members(Members::new(packing, new_codec));
        let framing = match packing {
            Packing::Huf => Framing::Huf(Scanner::open(&mut in_order(&mut stream))?),
            Packing::Gzip => members(codec::gzip),
            Packing::Zstd => members(codec::zstd),
            Packing::Xz => members(codec::xz),
            Packing::Lzma => members(codec::lzma),
            Packing::Bzip2 => members(codec::bzip2),
            Packing::Lz4 => members(codec::lz4),
        };
        Ok(Self { extent: stream.extent(), stream, name, packing, framing })
    }

    /// The sizes of the whole. `.huf` and BGZF state them, and the others have to be decoded.
    pub fn sizes(&mut self) -> Result<Sizes> {
        self.measure(u64::MAX).with_context(|| self.name.clone())
    }

    /// Like [`Self::sizes`], but it may stop once the content is longer than `enough`.
    pub(super) fn measure(&mut self, enough: u64) -> io::Result<Sizes> {
        if let (Framing::Huf(scanner), Some(extent)) = (&mut self.framing, &self.extent) {
            *scanner = seek::to_end(&mut anywhere(extent), extent.len())?;
        }
        let mut piece = Piece::default();
        while self.passed().content <= enough && self.next(&mut piece)? {}
        Ok(self.passed())
    }

    /// Gives `emit` that `range` of the content, in order, and returns the sizes of what it gave.
    pub fn write(
        &mut self,
        range: Range<u64>,
        threads: usize,
        progress: &Progress,
        mut emit: impl FnMut(&[u8]) -> Result<()> + Send,
    ) -> Result<Sizes> {
        let (extent, name) = (self.extent.clone(), self.name.clone());
        let name = || name.clone();
        if let (Framing::Huf(scanner), Some(extent)) = (&mut self.framing, &extent)
            && range != EVERYTHING
        {
            *scanner =
                seek::to(&mut anywhere(extent), extent.len(), range.start).with_context(name)?;
        }
        let mut part = Sizes::default();
        threads::ordered(
            self.width(threads),
            |piece: &mut Piece| self.next_within(&range, piece).with_context(name),
            |decoders: &mut Decoders, piece| {
                piece.decode(extent.as_ref(), decoders).with_context(name)
            },
            |Piece { content, content_start, stored_len, .. }| {
                let within = |at: u64| at.saturating_sub(*content_start).min(content.len() as u64);
                let wanted = &content[within(range.start) as usize..within(range.end) as usize];
                part += Sizes { content: wanted.len() as u64, stored: *stored_len };
                progress.advance(*stored_len);
                emit(wanted).map(ControlFlow::Continue)
            },
        )?;
        if let Some(file) = extent.as_ref().and_then(Extent::whole_file) {
            file.leave_at_end();
        }
        Ok(if range == EVERYTHING { self.passed() } else { part })
    }

    pub(super) fn width(&self, threads: usize) -> Width {
        match (&self.framing, self.packing) {
            (Framing::Huf(scanner), _) => Width::for_blocks(threads, scanner.block_len()),
            // It may turn out to be BGZF.
            (_, Packing::Gzip) => Width::for_blocks(threads, PIECE_LEN),
            // One thread decodes while another writes.
            _ => Width::of(threads.min(2)),
        }
    }

    /// How far the search for pieces has come.
    pub(super) fn passed(&self) -> Sizes {
        match &self.framing {
            Framing::Huf(scanner) => {
                Sizes { content: scanner.content_len(), stored: scanner.stored_len() }
            }
            Framing::Members(members) => {
                Sizes { content: members.content_len(), stored: self.stream.position() }
            }
        }
    }

    /// Decodes what follows the last piece straight into `room`. 0 if it has to come as a piece.
    pub(super) fn go_on(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match &mut self.framing {
            Framing::Huf(_) => Ok(0),
            Framing::Members(members) => members.go_on(&mut self.stream, room),
        }
    }

    /// Finds the next piece that reaches into `range`.
    fn next_within(&mut self, range: &Range<u64>, piece: &mut Piece) -> io::Result<bool> {
        while self.passed().content < range.end && self.next(piece)? {
            // An empty piece is decoded too, for its checksum.
            if self.passed().content > range.start || piece.content_start == range.start {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Finds the next piece. False where the input properly ends.
    pub(super) fn next(&mut self, piece: &mut Piece) -> io::Result<bool> {
        let Self { stream, extent, framing, .. } = self;
        let scanner = match framing {
            Framing::Huf(scanner) => scanner,
            Framing::Members(members) => return members.next(stream, piece),
        };
        let is_stored = extent.is_some();
        let found = match extent {
            Some(extent) => scanner.next(&mut anywhere(extent))?,
            None => scanner.next(&mut in_order(stream))?,
        };
        let Some(block) = found else { return Ok(false) };
        if !is_stored {
            block.fetch_payload(
                &mut in_order(stream),
                piece.packed.resize(block.payload_len(), 0)?,
            )?;
        }
        piece.work = if is_stored { Work::HufInFile(block) } else { Work::Huf(block) };
        (piece.content_start, piece.stored_len) = (block.content_start, block.stored_len());
        Ok(true)
    }
}

fn anywhere(extent: &Extent) -> impl Fetch<io::Error> {
    |buffer: &mut [u8], offset| extent.fill_at(buffer, offset)
}

fn in_order(stream: &mut Stream) -> impl Fetch<io::Error> {
    |buffer: &mut [u8], _| stream.fill(buffer)
}
