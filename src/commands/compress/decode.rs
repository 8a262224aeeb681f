//! Decompresses one input on all threads.

use std::io::{Seek, SeekFrom};
use std::ops::{ControlFlow, Range};

use anyhow::{Error, Result};

use super::settings::{Settings, width};
use super::summary::Sizes;
use crate::formats::huf::{self, Block, Decoder, Fetch, Scanner, seek};
use crate::io::{Input, parallel};

/// An input that starts as a `.huf` file does.
pub struct Compressed {
    input: Input,
    scanner: Scanner,
}

#[derive(Default)]
struct Job {
    block: Block,
    payload: Vec<u8>,
    content: Vec<u8>,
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
                next_in_stream(scanner, input, &(u64::MAX..u64::MAX), &mut Job::default()).map(drop)
            }
        };
        scanned.map_err(|error| named(error, input))?;
        Ok(self.scanned())
    }

    /// Gives `emit` the content in order, or the settings' range of it, each block once it is checked.
    pub fn decode(
        &mut self,
        settings: &Settings,
        threads: usize,
        emit: impl FnMut(&[u8]) -> Result<()> + Send,
    ) -> Result<Sizes> {
        self.decode_unnamed(settings, threads, emit).map_err(|error| named(error, &self.input))
    }

    fn decode_unnamed(
        &mut self,
        settings: &Settings,
        threads: usize,
        mut emit: impl FnMut(&[u8]) -> Result<()> + Send,
    ) -> Result<Sizes> {
        let Self { input, scanner } = self;
        let width = width(threads, scanner.block_len());
        let range = settings.range.clone().unwrap_or(0..u64::MAX);
        let total = input.stored_len().filter(|_| settings.range.is_none());
        let progress = settings.progress(&input.name(), total);

        let mut part = Sizes::default();
        let decode = |decoder: &mut Decoder, job: &mut Job| {
            Ok(decoder.decode(&job.block, &job.payload, &mut job.content)?)
        };
        let write = |Job { block, content, .. }: &mut Job| {
            let within = |at: u64| {
                (at.clamp(block.content_start, block.content_end()) - block.content_start) as usize
            };
            let wanted = &content[within(range.start)..within(range.end)];
            part += Sizes { content: wanted.len() as u64, stored: block.stored_len() };
            progress.advance(block.stored_len());
            emit(wanted).map(ControlFlow::Continue)
        };
        if let Some(len) = input.stored_len() {
            if settings.range.is_some() {
                *scanner = seek::to(&mut anywhere(input), len, range.start)?;
            }
            // Only the headers are read in turn; each thread reads its own payloads.
            let find = |job: &mut Job| next_in_file(scanner, input, &range, job);
            let read_and_decode = |decoder: &mut Decoder, job: &mut Job| {
                job.block.fetch_payload(&mut anywhere(input), &mut job.payload)?;
                decode(decoder, job)
            };
            parallel::ordered(width, find, read_and_decode, write)?;
            // The next command to share a redirected stdin must find it used up.
            input.seek(SeekFrom::End(0))?;
        } else {
            let read = |job: &mut Job| next_in_stream(scanner, input, &range, job);
            parallel::ordered(width, read, decode, write)?;
        }
        Ok(if settings.range.is_some() { part } else { self.scanned() })
    }

    fn scanned(&self) -> Sizes {
        Sizes { content: self.scanner.content_len(), stored: self.scanner.stored_len() }
    }
}

/// Finds the next block that holds some of `range`.
fn next_in_file(
    scanner: &mut Scanner,
    input: &Input,
    range: &Range<u64>,
    job: &mut Job,
) -> Result<bool> {
    while scanner.content_len() < range.end
        && let Some(block) = scanner.next(&mut anywhere(input))?
    {
        if block.content_end() > range.start {
            job.block = block;
            return Ok(true);
        }
    }
    Ok(false)
}

/// Reads up to and through the next block that holds some of `range`.
fn next_in_stream(
    scanner: &mut Scanner,
    input: &mut Input,
    range: &Range<u64>,
    job: &mut Job,
) -> Result<bool> {
    let fetch = &mut in_order(input);
    while scanner.content_len() < range.end
        && let Some(block) = scanner.next(fetch)?
    {
        block.fetch_payload(fetch, &mut job.payload)?;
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

/// Errors of reading and writing name their files already; those of the format do not.
fn named(error: Error, input: &Input) -> Error {
    if error.is::<huf::Error>() { error.context(input.name()) } else { error }
}
