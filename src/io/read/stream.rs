//! Bytes in order, with a look at those ahead.
//!
//! Its errors name no file. The source adds its name, once.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::time::Duration;

use super::extent::Extent;
use super::input::{self, Input};
use crate::algorithms::memory;

/// Reads start small, since most looks are at a signature alone, and double up to the second size.
const FIRST_READ_LEN: usize = 4096;
const MAX_READ_LEN: usize = 128 * 1024;

/// A reader that makes its bytes of another stream.
pub trait Filter: Read + Send {
    fn source(&self) -> &Stream;

    /// Waits until a read is unlikely to. False if `patience` runs out first.
    fn has_more_within(&self, patience: Duration) -> bool {
        self.source().has_more_within(patience)
    }
}

enum Origin {
    /// Read to its real end, through the position that it may share with other programs.
    Input(Arc<Input>),
    Extent(Extent),
    Filter(Box<dyn Filter>),
}

/// How many bytes a stream may hold, and the option for whose sake that is so.
#[derive(Clone, Copy)]
pub struct Limit {
    pub len: u64,
    pub option: Option<&'static str>,
}

impl Limit {
    pub const NONE: Self = Self { len: u64::MAX, option: None };

    pub fn passed(self, when: &str) -> io::Error {
        let purpose = self.option.map_or_else(String::new, |option| format!(" for {option}"));
        io::Error::other(format!("larger than the limit of {} bytes{purpose}{when}", self.len))
    }
}

pub struct Stream {
    origin: Origin,
    /// What has been read ahead, from `taken` on.
    ahead: Vec<u8>,
    taken: usize,
    position: u64,
    read_len: usize,
    limit: Limit,
    /// What follows the bytes ahead, once that is known. It is given as often as it is asked for:
    /// a terminal would be read past its end, and a reader that has failed might seem to end well.
    end: Option<io::Result<()>>,
}

impl Default for Stream {
    fn default() -> Self {
        Self::of_memory(Vec::new())
    }
}

impl Stream {
    pub fn of_input(input: Arc<Input>) -> Self {
        Self::new(Origin::Input(input))
    }

    pub fn of_extent(extent: Extent) -> Self {
        Self::new(Origin::Extent(extent))
    }

    pub fn of_memory(bytes: Vec<u8>) -> Self {
        Self::of_extent(Extent::of_memory(bytes))
    }

    pub fn of_filter(filter: impl Filter + 'static) -> Self {
        Self::new(Origin::Filter(Box::new(filter)))
    }

    /// `bytes`, and then `error`.
    pub fn failing_after(bytes: Vec<u8>, error: io::Error) -> Self {
        Self { ahead: bytes, end: Some(Err(error)), ..Self::default() }
    }

    fn new(origin: Origin) -> Self {
        let (read_len, limit) = (FIRST_READ_LEN, Limit::NONE);
        Self { origin, ahead: Vec::new(), taken: 0, position: 0, read_len, limit, end: None }
    }

    pub fn limited(self, limit: Limit) -> io::Result<Self> {
        match self.extent() {
            Some(extent) if extent.len() > limit.len => Err(limit.passed("")),
            _ => Ok(Self { limit, ..self }),
        }
    }

    /// All the bytes, from the first on, if they are stored and there are some.
    pub fn extent(&self) -> Option<Extent> {
        match &self.origin {
            Origin::Input(input) => Extent::of_file(input),
            Origin::Extent(extent) if extent.len() > 0 => Some(extent.clone()),
            _ => None,
        }
    }

    /// Whether a read may have to wait for another program.
    pub fn is_live(&self) -> bool {
        match &self.origin {
            Origin::Input(input) => input.is_live(),
            Origin::Extent(_) => false,
            Origin::Filter(filter) => filter.source().is_live(),
        }
    }

    /// Waits until a read is unlikely to. False if `patience` runs out first.
    pub fn has_more_within(&self, patience: Duration) -> bool {
        !self.ahead().is_empty() || self.can_read_ahead_within(patience)
    }

    /// Likewise, for the bytes beyond those ahead.
    pub fn can_read_ahead_within(&self, patience: Duration) -> bool {
        self.end.is_some()
            || match &self.origin {
                Origin::Input(input) => input.has_more_within(patience),
                Origin::Extent(_) => true,
                Origin::Filter(filter) => filter.has_more_within(patience),
            }
    }

    /// How many bytes have been consumed.
    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn ahead(&self) -> &[u8] {
        &self.ahead[self.taken..]
    }

    pub fn consume(&mut self, len: usize) {
        self.taken += len;
        self.position += len as u64;
    }

    /// Waits for more bytes ahead. False at the end.
    pub fn read_ahead(&mut self) -> io::Result<bool> {
        let mut ahead = std::mem::take(&mut self.ahead);
        ahead.drain(..std::mem::take(&mut self.taken));
        let offset = self.position + ahead.len() as u64;
        let count = input::append(&mut ahead, self.read_len, |room| self.read_origin(room, offset));
        (self.ahead, self.read_len) = (ahead, MAX_READ_LEN.min(2 * self.read_len));
        Ok(count? > 0)
    }

    /// Reads ahead for as long as `is_wanted` says. An error waits until the bytes before it are read.
    pub fn look_ahead_while(&mut self, is_wanted: impl Fn(&Self) -> bool) -> &[u8] {
        while is_wanted(self) && self.read_ahead().unwrap_or(false) {}
        self.ahead()
    }

    /// The next `len` bytes, or all that are left.
    pub fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.ahead().len() < len && self.read_ahead()? {}
        Ok(&self.ahead()[..len.min(self.ahead().len())])
    }

    /// Reads until `buffer` is full or the input ends, and returns the bytes read.
    pub fn fill(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        input::fill(buffer, |rest, _| self.read(rest))
    }

    /// Appends all that is left.
    pub fn append_to(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        let expected = self.extent().map_or(0, |it| it.len()).saturating_sub(self.position);
        memory::try_reserve(bytes, expected as usize).map_err(|_| ErrorKind::OutOfMemory)?;
        self.read_to_end(bytes).map(drop)
    }

    /// Moves on to `position`. False if the stream ends before.
    pub fn skip_to(&mut self, position: u64) -> io::Result<bool> {
        if let Origin::Extent(extent) = &self.origin
            && (self.position + self.ahead().len() as u64..=extent.len()).contains(&position)
        {
            (self.taken, self.position, self.read_len) =
                (self.ahead.len(), position, FIRST_READ_LEN);
        }
        while self.position < position {
            if self.ahead().is_empty() && !self.read_ahead()? {
                return Ok(false);
            }
            self.consume((position - self.position).min(self.ahead().len() as u64) as usize);
        }
        Ok(true)
    }

    fn read_origin(&mut self, room: &mut [u8], offset: u64) -> io::Result<usize> {
        if self.end.is_none() && !room.is_empty() {
            let outcome = match &mut self.origin {
                Origin::Input(input) => match input.read(room) {
                    Ok(0) => input.verify().map(|()| 0),
                    outcome => outcome,
                },
                Origin::Extent(extent) => extent.fill_at(room, offset),
                Origin::Filter(filter) => filter.read(room),
            };
            self.end = Some(match outcome {
                Ok(count) if offset + count as u64 > self.limit.len => Err(self.limit.passed("")),
                Ok(count @ 1..) => return Ok(count),
                end => end.map(drop),
            });
        }
        match &self.end {
            Some(Err(error)) => Err(io::Error::new(error.kind(), error.to_string())),
            _ => Ok(0),
        }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ahead().is_empty() {
            let count = self.read_origin(buffer, self.position)?;
            self.position += count as u64;
            return Ok(count);
        }
        let count = self.ahead().read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

#[cfg(test)]
impl Stream {
    /// Gives `step` bytes at a time, as a slow pipe does.
    pub fn trickling(bytes: &[u8], step: usize) -> Self {
        struct Trickle(Stream, usize);

        impl Read for Trickle {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                self.0.by_ref().take(self.1 as u64).read(buffer)
            }
        }

        impl Filter for Trickle {
            fn source(&self) -> &Stream {
                &self.0
            }

            fn has_more_within(&self, patience: Duration) -> bool {
                !patience.is_zero()
            }
        }

        Self::of_filter(Trickle(Self::of_memory(bytes.to_vec()), step))
    }
}
