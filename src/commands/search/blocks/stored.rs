//! The blocks of a regular file, which any thread can load at any time.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;

use super::{BLOCK_LEN, Block, Cut, LEAD, SLACK};
use crate::algorithms::search::Span;
use crate::io::{Input, Mapping};

/// A smaller file is read, unless mapping is asked for.
const MIN_LEN_TO_TRY_MAPPING: u64 = 32 << 20;

/// Mapped pages are given back this many bytes at a time, since each time stalls every thread.
const RELEASE_LEN: u64 = 4 << 20;

/// How the bytes of a file are reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Map,
    Fastest,
}

pub struct Stored<'a> {
    input: &'a Input,
    mapping: Option<Mapping>,
    len: u64,
    cut: Cut,
}

impl<'a> Stored<'a> {
    /// `None` if `input` is not a regular file of known length.
    pub fn new(input: &'a Input, access: Access, cut: Cut) -> Option<Self> {
        let len = input.stored_len()?;
        let mapping = match access {
            Access::Map => input.map(),
            Access::Fastest if len >= MIN_LEN_TO_TRY_MAPPING => {
                input.map().filter(|mapping| mapping_beats_reading(input, mapping))
            }
            Access::Fastest | Access::Read => None,
        };
        Some(Self { input, mapping, len, cut })
    }

    /// Assigns the next stretch of the file to `block`, moving `position` past it. False at the end.
    pub fn plan(&self, position: &mut u64, block: &mut Block) -> bool {
        block.stretch = *position..self.len.min(*position + self.cut.block_len() as u64);
        *position = block.stretch.end;
        !block.stretch.is_empty()
    }

    /// Loads a block's stretch: the lines that start there, or its bytes and their neighbours.
    pub fn load<'s>(&'s self, block: &mut Block<'s>) -> Result<()> {
        let origin = block.stretch.start.saturating_sub(LEAD as u64);
        let own = (block.stretch.start - origin) as usize..(block.stretch.end - origin) as usize;
        block.is_first = block.stretch.start == 0;
        match &self.mapping {
            Some(mapping) => {
                block.shed_excess();
                (block.mapping, block.text) = (Some(mapping), origin as usize..origin as usize);
            }
            None => block.clear_buffer(),
        }
        match self.cut {
            Cut::Lines(ends) => self.load_lines(block, origin, own, ends),
            Cut::Bytes { overlap, .. } => {
                self.extend(block, origin, own.end + overlap)?;
                block.own = own;
                Ok(())
            }
        }
    }

    fn load_lines(&self, block: &mut Block, origin: u64, own: Span, [a, b]: [u8; 2]) -> Result<()> {
        let next_start = |text: &[u8], from: usize| {
            memchr::memchr2(a, b, text.get(from - 1..)?).map(|found| from + found)
        };
        self.extend(block, origin, own.end + SLACK)?;
        let start = if block.is_first { Some(0) } else { next_start(block.text(), own.start) };
        let Some(start) = start.filter(|&start| start < own.end) else {
            block.narrow(0..0);
            return Ok(());
        };
        let mut searched = own.end;
        let end = loop {
            if let Some(end) = next_start(block.text(), searched) {
                break end;
            }
            searched = block.text.len() + 1;
            if self.extend(block, origin, BLOCK_LEN)? == 0 {
                break block.text.len();
            }
            if self.mapping.is_none() {
                block.check_line_len()?;
            }
        };
        block.narrow(start..end);
        Ok(())
    }

    /// Adds up to `len` bytes to a block that starts at `origin`, and returns how many.
    fn extend(&self, block: &mut Block, origin: u64, len: usize) -> Result<usize> {
        let position = origin + block.text.len() as u64;
        let len = (self.len - position).min(len as u64) as usize;
        if self.mapping.is_some() {
            block.text.end += len;
            return Ok(len);
        }
        let added = block.append(len, |room| self.input.fill_at(room, position))?;
        // The files of /sys are shorter than they claim, without having shrunk.
        if added < len {
            self.input.verify()?;
        }
        Ok(added)
    }

    /// What was found in a block can be trusted only if this succeeds afterwards.
    pub fn verify(&self) -> Result<()> {
        self.mapping.as_ref().map_or(Ok(()), Mapping::verify)
    }

    /// Says that `block` and all before it are done with, so that their memory can be given back.
    pub fn retire(&self, block: &Block) {
        let released = |position: u64| (position - position % RELEASE_LEN) as usize;
        let range = released(block.stretch.start)..released(block.stretch.end);
        if let Some(mapping) = self.mapping.as_ref().filter(|_| !range.is_empty()) {
            mapping.release(range);
        }
    }
}

/// Times both ways on a sample. Mapping saves a copy but pays for each page, and that price varies
/// severalfold with the machine and with the size of the pages in which the file is cached.
fn mapping_beats_reading(input: &Input, mapping: &Mapping) -> bool {
    const PAGE_LEN: usize = 4096;
    const HUGE_PAGE_LEN: usize = 2 << 20;
    /// The search will use the pages mapped here, but the copies are wasted, so fewer are made.
    const SHARE_READ: u32 = 8;
    #[repr(align(64))]
    struct Aligned([u8; 8 * PAGE_LEN]);

    let mut buffer = Aligned([0; _]);
    // One try may be interrupted, so mapping gets a second.
    [mapping.len() / 2, mapping.len() / 4].into_iter().any(|start| {
        let start = start.next_multiple_of(HUGE_PAGE_LEN);
        let (end, started) = (start + HUGE_PAGE_LEN, Instant::now());
        for page in (start..end).step_by(PAGE_LEN) {
            black_box(mapping[page]);
        }
        let (time_to_beat, started) = (started.elapsed() / SHARE_READ, Instant::now());
        (end..end + HUGE_PAGE_LEN / SHARE_READ as usize).step_by(buffer.0.len()).any(|offset| {
            input.fill_at(&mut buffer.0, offset as u64).is_ok() && started.elapsed() > time_to_beat
        })
    })
}
