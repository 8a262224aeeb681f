//! What the unit tests share: seeded property tests and guard pages.

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;
use proptest::test_runner::{Config, RngSeed};

/// A property test of `cases` cases, the same on every run. `PROPTEST_RNG_SEED` picks others.
pub fn seeded(cases: u32) -> Config {
    let defaults = Config::default();
    let rng_seed = match defaults.rng_seed {
        RngSeed::Random => RngSeed::Fixed(0x5712_7001),
        chosen => chosen,
    };
    Config { cases, rng_seed, failure_persistence: None, ..defaults }
}

/// Bytes that touch an inaccessible page, so a kernel that strays past them crashes the test.
pub struct Guarded {
    pages: MmapMut,
    start: usize,
    len: usize,
}

impl Guarded {
    /// Two copies of `bytes`: one that starts right after a guard page, one that ends right before
    /// one. Over a range of lengths, the second also takes every alignment.
    pub fn at_both_edges(bytes: &[u8]) -> [Self; 2] {
        [false, true].map(|at_end| Self::new(bytes, at_end))
    }

    fn new(bytes: &[u8], at_end: bool) -> Self {
        // A multiple of every page size in use.
        const GUARD: usize = 64 * 1024;
        let room = bytes.len().next_multiple_of(GUARD);
        let mut pages = MmapMut::map_anon(room + 2 * GUARD).unwrap();
        for guard in [0, GUARD + room] {
            let address = pages[guard..].as_mut_ptr().cast();
            // SAFETY: the range is whole pages of our own mapping, which no slice handed out covers.
            assert_eq!(unsafe { libc::mprotect(address, GUARD, libc::PROT_NONE) }, 0);
        }
        let start = if at_end { GUARD + room - bytes.len() } else { GUARD };
        let mut guarded = Self { pages, start, len: bytes.len() };
        guarded.copy_from_slice(bytes);
        guarded
    }
}

impl Deref for Guarded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.pages[self.start..][..self.len]
    }
}

impl DerefMut for Guarded {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.pages[self.start..][..self.len]
    }
}
