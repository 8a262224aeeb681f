//! Decompresses one input on all threads.

use std::io::{Seek, SeekFrom};
use std::ops::{ControlFlow, Range};

use anyhow::{Context, Error, Result};

use super::blocks::{Buffer, Work, named};
use super::summary::Sizes;
use crate::formats::huf::{Block, Decoder, Fetch, Scanner, seek};
use crate::io::Input;
use crate::io::parallel::{self, Width};

const EVERYTHING: Range<u64> = 0..u64::MAX;

/// An input that starts as a `.huf` file does.
pub struct Compressed {
    input: Input,
    scanner: Scanner,
}

/// A block on its way. A stream's payload is read in turn, into the job. A file's is read by each
/// thread, into a buffer of its own that stays in its cache.
#[derive(Default)]
struct Job {
    block: Block,
    streamed: Buffer,
    content: Buffer,
}

impl Compressed {
    pub fn open(mut input: Input) -> Result<Self> {
        let scanner = Scanner::open(&mut in_order(&mut input));
        Ok(Self { scanner: scanner.map_err(|error| named(error, &input))?, input })
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The sizes, by the trailers of a file or the headers of a stream. Nothing is decoded.
    pub fn sizes(&mut self) -> Result<Sizes> {
        let Self { input, scanner } = self;
        let scanned = match input.stored_len() {
            Some(len) => seek::to_end(&mut anywhere(input), len).map(|end| *scanner = end),
            // No block holds any of this range, so all are passed over.
            None => {
                next_in_stream(input, scanner, &(u64::MAX..u64::MAX), &mut Job::default()).map(drop)
            }
        };
        scanned.map_err(|error| named(error, input))?;
        Ok(self.scanned())
    }

    /// Gives `emit` the content in order, or the settings' range of it, each block once it is checked.
    pub fn decode(
        &mut self,
        work: Work,
        mut emit: impl FnMut(&[u8]) -> Result<()> + Send,
    ) -> Result<Sizes> {
        let Self { input, scanner } = self;
        let range = work.settings.range.clone().unwrap_or(EVERYTHING);
        let mut part = Sizes::default();
        let write = |Job { block, content, .. }: &mut Job| {
            let within =
                |at: u64| at.saturating_sub(block.content_start).min(content.len() as u64) as usize;
            let wanted = &content[within(range.start)..within(range.end)];
            part += Sizes { content: wanted.len() as u64, stored: block.stored_len() };
            work.progress.advance(block.stored_len());
            emit(wanted).map(ControlFlow::Continue)
        };
        let width = work.width(scanner.block_len());
        match input.stored_len() {
            Some(len) => from_file(input, len, scanner, &range, width, write),
            None => from_stream(input, scanner, &range, width, write),
        }
        .map_err(|error| named(error, input))?;
        Ok(if range == EVERYTHING { self.scanned() } else { part })
    }

    fn scanned(&self) -> Sizes {
        Sizes { content: self.scanner.content_len(), stored: self.scanner.stored_len() }
    }
}

fn from_file(
    input: &mut Input,
    len: u64,
    scanner: &mut Scanner,
    range: &Range<u64>,
    width: Width,
    write: impl FnMut(&mut Job) -> Result<ControlFlow<()>> + Send,
) -> Result<()> {
    if *range != EVERYTHING {
        *scanner = seek::to(&mut anywhere(input), len, range.start)?;
    }
    let find = |job: &mut Job| {
        while scanner.content_len() < range.end
            && let Some(block) = scanner.next(&mut anywhere(input))?
        {
            if block.content_end() > range.start {
                job.block = block;
                return Ok(true);
            }
        }
        Ok(false)
    };
    let read_and_decode = |(decoder, buffer): &mut (Decoder, Buffer), job: &mut Job| {
        let payload = buffer.resize(job.block.payload_len(), job.block.payload_offset())?;
        job.block.fetch_payload(&mut anywhere(input), payload)?;
        Ok(decoder.decode(&job.block, payload, job.content.resize(job.block.content_len(), 0)?)?)
    };
    parallel::ordered(width, find, read_and_decode, write)?;
    // The next command to share a redirected stdin must find it used up.
    input.seek(SeekFrom::End(0)).map(drop).with_context(|| input.name())
}

fn from_stream(
    input: &mut Input,
    scanner: &mut Scanner,
    range: &Range<u64>,
    width: Width,
    write: impl FnMut(&mut Job) -> Result<ControlFlow<()>> + Send,
) -> Result<()> {
    let read = |job: &mut Job| next_in_stream(input, scanner, range, job);
    let decode = |decoder: &mut Decoder, Job { block, streamed, content }: &mut Job| {
        Ok(decoder.decode(block, streamed, content.resize(block.content_len(), 0)?)?)
    };
    parallel::ordered(width, read, decode, write)
}

/// Reads up to and through the next block that holds some of `range`.
fn next_in_stream(
    input: &mut Input,
    scanner: &mut Scanner,
    range: &Range<u64>,
    job: &mut Job,
) -> Result<bool> {
    let fetch = &mut in_order(input);
    while scanner.content_len() < range.end
        && let Some(block) = scanner.next(fetch)?
    {
        block.fetch_payload(fetch, job.streamed.resize(block.payload_len(), 0)?)?;
        if block.content_end() > range.start {
            job.block = block;
            return Ok(true);
        }
    }
    Ok(false)
}

fn anywhere(input: &Input) -> impl Fetch<Error> {
    |buffer: &mut [u8], offset| input.fill_at(buffer, offset)
}

fn in_order(input: &mut Input) -> impl Fetch<Error> {
    |buffer: &mut [u8], _| input.fill(buffer)
}
