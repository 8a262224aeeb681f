//! A compressed input, as pieces: found in order, and decoded on any thread.

use std::io;
use std::ops::{AddAssign, ControlFlow, Range};

use anyhow::{Context, Result};

use super::codec;
use super::index::Step;
use super::members::Members;
use super::piece::{Decoders, MAX_FRAME_LEN, PIECE_LEN, Piece, Work};
use crate::formats::frames::{self, Frame};
use crate::formats::huf::{Fetch, Scanner, seek};
use crate::io::progress::Progress;
use crate::io::read::extent::Extent;
use crate::io::read::signature::Packing;
use crate::io::read::stream::Stream;
use crate::io::threads::{self, Width};

/// How much content the frames of a table may hold together, if they are more than two.
const MAX_HELD_LEN: u64 = 1 << 30;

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
    /// All the frames, and how many have been passed.
    Listed(Vec<Frame>, usize),
    /// Only what a search needs, with what has been given.
    Chosen(std::vec::IntoIter<Step>, Sizes),
}

impl Unpacker {
    pub(in crate::io) fn new(
        mut stream: Stream,
        name: String,
        packing: Packing,
    ) -> io::Result<Self> {
        let members = |new_codec| Framing::Members(Members::new(packing, new_codec));
        // A single frame is better read as a stream, which takes less memory.
        let is_worth_it = |frames: &Vec<Frame>| {
            frames.len() > 1
                && frames.iter().all(|it| it.content_len.max(it.stored_len) <= MAX_FRAME_LEN)
        };
        let table =
            stream.extent().and_then(|extent| table_of(&extent, packing)).filter(is_worth_it);
        let framing = match packing {
            Packing::Zstd | Packing::Xz if table.is_some() => {
                Framing::Listed(table.unwrap_or_default(), 0)
            }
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

    /// One that takes these `steps`, and decodes nothing else.
    pub(in crate::io::read) fn following(
        steps: Vec<Step>,
        extent: Extent,
        packing: Packing,
    ) -> Self {
        let (stream, framing) =
            (Stream::default(), Framing::Chosen(steps.into_iter(), Sizes::default()));
        Self { stream, extent: Some(extent), name: String::new(), packing, framing }
    }

    /// The sizes of the whole. Some formats state them, and the others have to be decoded.
    pub fn sizes(&mut self) -> Result<Sizes> {
        self.measure(u64::MAX).with_context(|| self.name.clone())
    }

    /// Like [`Self::sizes`], but it may stop once the content is longer than `enough`.
    pub(super) fn measure(&mut self, enough: u64) -> io::Result<Sizes> {
        if let (Framing::Huf(scanner), Some(extent)) = (&mut self.framing, &self.extent) {
            *scanner = seek::to_end(&mut anywhere(extent), extent.len())?;
        }
        if let Some(extent) = &self.extent
            && let Some(frames) = table_of(extent, self.packing)
        {
            let content = frames.last().map_or(0, |last| last.content_start + last.content_len);
            return Ok(Sizes { content, stored: extent.len() });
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

    /// Whether it is known that any thread can decode its pieces.
    pub(super) fn has_pieces_apart(&self) -> bool {
        matches!(self.framing, Framing::Listed(..) | Framing::Chosen(..))
    }

    pub(super) fn width(&self, threads: usize) -> Width {
        match (&self.framing, self.packing) {
            (Framing::Huf(scanner), _) => Width::for_blocks(threads, scanner.block_len()),
            (Framing::Listed(frames, _), _) => {
                let longest =
                    frames.iter().map(|frame| frame.content_len).max().unwrap_or(0).max(1);
                let threads = threads.min((MAX_HELD_LEN / longest) as usize);
                Width { threads, blocks: threads + threads.div_ceil(2) }
            }
            (Framing::Chosen(..), _) | (_, Packing::Zstd) => Width::of(threads),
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
            Framing::Listed(frames, passed) => match frames.get(*passed) {
                Some(next) => Sizes { content: next.content_start, stored: next.offset },
                None => Sizes {
                    content: frames.last().map_or(0, |last| last.content_start + last.content_len),
                    stored: self.extent.as_ref().map_or(0, Extent::len),
                },
            },
            Framing::Chosen(_, given) => *given,
            Framing::Members(members) => {
                Sizes { content: members.content_len(), stored: self.stream.position() }
            }
        }
    }

    /// Decodes what follows the last piece straight into `room`. 0 if it has to come as a piece.
    pub(super) fn go_on(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match &mut self.framing {
            Framing::Members(members) => members.go_on(&mut self.stream, room),
            _ => Ok(0),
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
            Framing::Listed(frames, passed) => {
                let Some(&frame) = frames.get(*passed) else { return Ok(false) };
                (piece.work, *passed) = (Work::Listed(self.packing, frame), *passed + 1);
                (piece.content_start, piece.stored_len) = (frame.content_start, frame.stored_len);
                return Ok(true);
            }
            Framing::Chosen(steps, given) => {
                let Some(Step { work, known, len }) = steps.next() else { return Ok(false) };
                if !known.is_empty() {
                    piece.content.resize(known.len(), 0)?.copy_from_slice(&known);
                }
                (piece.work, piece.content_start, piece.stored_len) = (work, given.content, 0);
                given.content += len;
                return Ok(true);
            }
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

fn table_of(extent: &Extent, packing: Packing) -> Option<Vec<Frame>> {
    match packing {
        Packing::Zstd => frames::of_zstd(&mut anywhere(extent), extent.len()),
        Packing::Xz => frames::of_xz(&mut anywhere(extent), extent.len()),
        _ => None,
    }
}

fn anywhere(extent: &Extent) -> impl Fetch<io::Error> {
    |buffer: &mut [u8], offset| extent.fill_at(buffer, offset)
}

fn in_order(stream: &mut Stream) -> impl Fetch<io::Error> {
    |buffer: &mut [u8], _| stream.fill(buffer)
}
