//! What each compression level does.

use crate::algorithms::lz77::{Effort, Strategy};
use crate::formats::digest;
use crate::formats::huf::MAX_BLOCK_LOG;

#[derive(Clone, Copy)]
pub struct Preset {
    pub method: Method,
    /// A block holds 2 to this power bytes. A larger one has more to match or to sort, and takes
    /// more memory and cache.
    pub block_log: u8,
    pub is_indexed: bool,
}

/// What comes before the Huffman coder.
#[derive(Clone, Copy)]
pub enum Method {
    Plain,
    Lz77(Effort),
    BurrowsWheeler,
    /// Burrows-Wheeler, unless short parts or LZ77 do better.
    Best,
}

/// The effort of `-4`, which `--best` tries too.
pub const THOROUGH: Effort = effort(Strategy::TwoKeys, 17, 5);

pub const USUAL: Effort = effort(Strategy::Lazy, 17, 6);

const fn effort(strategy: Strategy, table_bits: u32, key_len: usize) -> Effort {
    Effort { strategy, table_bits, key_len, window: usize::MAX, repeats_are_cheap: true }
}

impl Preset {
    pub const DEFAULT_LEVEL: u8 = 3;

    /// `level` is from 1 to 9.
    pub fn for_level(level: u8) -> Self {
        let (method, block_log) = match level {
            // Such a block stays in the second-level cache.
            ..=1 => (Method::Plain, 18),
            2 => (Method::Lz77(effort(Strategy::Greedy, 15, 7)), 20),
            3 => (Method::Lz77(USUAL), 21),
            4 => (Method::Lz77(THOROUGH), 22),
            5..=8 => (Method::BurrowsWheeler, 14 + level),
            9.. => (Method::Best, 23),
        };
        Self { method, block_log, is_indexed: false }
    }

    /// The oldest version of the format that has the blocks which this makes.
    pub fn version(self) -> u8 {
        if matches!(self.method, Method::Plain) && !self.is_indexed { 1 } else { 3 }
    }

    /// The same, or with the longest blocks if the content that starts with `head` is mostly copies.
    /// Each block has to spell out its first copy, which would then be most of the file.
    pub fn fitted_to(self, head: &[u8]) -> Self {
        const PROBES: usize = 16;
        const PROBE_LEN: usize = 128;
        const MOST_NEW: usize = 3;
        let is_new = |start: &usize| {
            memchr::memmem::find(&head[..*start], &head[*start..][..PROBE_LEN]).is_none()
        };
        let starts = (PROBES..2 * PROBES).map(|number| head.len() / (2 * PROBES) * number);
        match self.sample_len() > 0
            && head.len() >= self.sample_len()
            && starts.filter(is_new).nth(MOST_NEW).is_none()
        {
            true => Self { block_log: MAX_BLOCK_LOG, ..self },
            false => self,
        }
    }

    /// How much of the content [`Preset::fitted_to`] wants to see.
    pub fn sample_len(self) -> usize {
        match self.method {
            Method::Lz77(Effort { strategy: Strategy::Greedy, .. }) => 0,
            Method::Lz77(_) if !self.is_indexed => 1 << 20,
            _ => 0,
        }
    }

    /// The same, with a digest in each block.
    pub fn indexed(self) -> Self {
        Self { is_indexed: true, block_log: self.block_log.min(digest::BLOCK_LOG), ..self }
    }
}
