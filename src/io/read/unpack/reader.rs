//! The content of a compressed input, as a plain [`Read`].

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use super::piece::{Decoders, Piece, Work};
use super::unpacker::Unpacker;
use crate::io::read::stream::{Filter, Limit, Stream};
use crate::io::threads::{self, lock};

/// Once this much has been unpacked, a file that seems to pass its limit is measured before any more
/// of it is kept. So a small file cannot fill the memory only to be refused.
const TRUSTED_LEN: u64 = 32 << 20;

/// Pieces that decode apart do so in batches of this much content for each thread, which repays
/// starting the threads. Their number is bounded so that a batch is.
const BATCH_LEN_PER_THREAD: u64 = 2 << 20;
const MAX_THREADS: usize = 8;

/// Decoders are slow on less room than this, so a shorter read is served from a piece.
const MIN_DIRECT_LEN: usize = 64 << 10;

pub struct Unpacked {
    unpacker: Unpacker,
    threads: usize,
    limit: Limit,
    is_measured: bool,
    /// Decoded pieces, of the first of which `taken` bytes have been read.
    ready: VecDeque<Piece>,
    taken: usize,
    /// What comes after those pieces, once that is known: the end, or an error.
    after: Option<io::Result<()>>,
    /// Whether the last piece was one that another thread could have decoded.
    may_spread: bool,
    spare_pieces: Vec<Piece>,
    spare_decoders: Mutex<Vec<Decoders>>,
}

impl Unpacked {
    pub fn new(unpacker: Unpacker, threads: usize, limit: Limit) -> Self {
        let unpacker_is_apart = unpacker.has_pieces_apart();
        Self {
            // A batch would wait for a live pipe.
            threads: if unpacker.stream.is_live() { 1 } else { threads.min(MAX_THREADS) },
            unpacker,
            limit,
            is_measured: false,
            ready: VecDeque::new(),
            taken: 0,
            after: None,
            may_spread: unpacker_is_apart,
            spare_pieces: Vec::new(),
            spare_decoders: Mutex::default(),
        }
    }

    /// Fails if the content is longer than the limit, or a second pass shows that it will be.
    fn check_limit(&mut self) -> io::Result<()> {
        let (Unpacker { extent, packing, .. }, limit) = (&self.unpacker, self.limit.len);
        let passed = self.unpacker.passed();
        let mut len = passed.content;
        if let Some(extent) = extent.as_ref().filter(|_| len > TRUSTED_LEN && !self.is_measured)
            && u128::from(len) * u128::from(extent.len())
                > u128::from(limit) * u128::from(passed.stored)
        {
            self.is_measured = true;
            let again = Stream::of_extent(extent.clone());
            len = Unpacker::new(again, String::new(), *packing)?.measure(limit)?.content;
        }
        if len > limit { Err(self.limit.passed(" once unpacked")) } else { Ok(()) }
    }

    /// Some of the bytes that come next, or none at the end.
    fn peek(&mut self) -> io::Result<&[u8]> {
        loop {
            match self.ready.front() {
                Some(piece) if self.taken < piece.content.len() => break,
                Some(_) => {
                    self.spare_pieces.extend(self.ready.pop_front());
                    self.taken = 0;
                }
                None if self.after.is_none() => self.decode_batch(),
                None => return self.after.replace(Ok(())).unwrap_or(Ok(())).map(|()| &[][..]),
            }
        }
        Ok(&self.ready[0].content[self.taken..])
    }

    fn decode_batch(&mut self) {
        let Self { unpacker, ready, spare_pieces, spare_decoders, may_spread, after, .. } = self;
        let threads = if *may_spread { self.threads } else { 1 };
        let (extent, start) = (unpacker.extent.clone(), unpacker.passed().content);
        let mut count = 0;
        let outcome = threads::try_ordered(
            unpacker.width(threads),
            |piece: &mut Piece| {
                let found_len = unpacker.passed().content - start;
                let is_full =
                    found_len >= threads as u64 * BATCH_LEN_PER_THREAD || count >= 16 * threads;
                if count > 0 && (threads == 1 || is_full && count >= threads) {
                    return Ok(false);
                }
                (*piece, count) = (spare_pieces.pop().unwrap_or_default(), count + 1);
                let is_found = unpacker.next(piece)?;
                *after = (!is_found).then_some(Ok(()));
                Ok(is_found)
            },
            |(): &mut (), piece| {
                let mut decoders = lock(spare_decoders).pop().unwrap_or_default();
                piece.decode(extent.as_ref(), &mut decoders)?;
                lock(spare_decoders).push(decoders);
                Ok(())
            },
            |piece| {
                *may_spread = !matches!(piece.work, Work::Nothing);
                ready.push_back(std::mem::take(piece));
                Ok(ControlFlow::Continue(()))
            },
        );
        if outcome.is_err() {
            *after = Some(outcome);
        }
    }
}

impl Filter for Unpacked {
    fn source(&self) -> &Stream {
        &self.unpacker.stream
    }

    fn has_more_within(&self, patience: Duration) -> bool {
        let has_ready = self.ready.front().is_some_and(|piece| self.taken < piece.content.len());
        has_ready || self.after.is_some() || self.source().has_more_within(patience)
    }
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ready_len: usize = self.ready.iter().map(|piece| piece.content.len()).sum();
        // A long stream is decoded by one thread, which is spared a copy.
        let is_direct =
            self.taken == ready_len && self.after.is_none() && buffer.len() >= MIN_DIRECT_LEN;
        let mut count = if is_direct { self.unpacker.go_on(buffer)? } else { 0 };
        if count == 0 {
            count = self.peek()?.read(buffer)?;
            self.taken += count;
        }
        self.check_limit().map(|()| count)
    }
}
