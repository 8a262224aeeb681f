//! Indexes of equally long entries, which find the few that can be within k edits of a query.
//!
//! This is Pass-Join (Li, Deng, Wang and Feng, 2011). Each entry is cut into k + 1 pieces, more than
//! k edits can spoil. So some piece i is whole in the query, with i edits before it and at most k − i
//! after it, which leaves few places to look for it.
//!
//! [`Buckets`] are made once and quick to read. [`Chains`] are slower to read, but can grow.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::algorithms::editdist::Metric;
use crate::text::fingerprint::fingerprint;

/// With more pieces, there are too many places to look for them.
const MAX_PIECES: u64 = 32;

/// How entries of one length are cut.
#[derive(Clone, Copy)]
pub struct Cuts {
    len: usize,
    count: usize,
    has_swaps: bool,
}

impl Cuts {
    /// For entries of `len` letters, if they are long enough for so many `edits`.
    pub fn new(len: usize, edits: u64, metric: Metric) -> Option<Self> {
        // A swap over a piece of one letter would spoil three pieces for the cost of two edits.
        let most = if metric == Metric::Damerau { len / 2 } else { len };
        let has_swaps = metric.has_swaps();
        (edits < MAX_PIECES.min(most as u64)).then(|| Self {
            len,
            count: edits as usize + 1,
            has_swaps,
        })
    }

    fn span(self, piece: usize) -> Range<usize> {
        piece * self.len / self.count..(piece + 1) * self.len / self.count
    }

    /// A hash of each piece of `entry`.
    fn keys(self, entry: &[u32]) -> impl Iterator<Item = u64> {
        (0..self.count).map(move |piece| {
            let Range { start, end } = self.span(piece);
            key(piece, fingerprint(&entry[start..end - 1]), entry[end - 1])
        })
    }

    /// Gives `visit` keys, one of which each entry has that is within `edits` of `query`.
    #[inline]
    fn for_each_probe(self, query: &[u32], edits: usize, mut visit: impl FnMut(u64)) {
        let growth = query.len() as isize - self.len as isize;
        for piece in 0..=edits {
            let (span, before, after) =
                (self.span(piece), piece as isize, (edits - piece) as isize);
            for shift in (-before).max(growth - after)..=before.min(growth + after) {
                let start = span.start.wrapping_add_signed(shift);
                let Some(rest) = query.get(start..) else { continue };
                let Some((body, ends)) = rest.split_at_checked(span.len() - 1) else { continue };
                // A swap across a cut is undone here, so that it spoils only the next piece.
                let lasts = ends.iter().take(1 + usize::from(self.has_swaps && after > 0));
                let body = fingerprint(body);
                lasts.for_each(|&last| visit(key(piece, body, last)));
            }
        }
    }
}

/// Mixes which `piece` it is, the fingerprint of its `body` and its `last` letter into the high bits.
#[inline]
fn key(piece: usize, body: u64, last: u32) -> u64 {
    (body ^ ((piece as u64) << 32 | u64::from(last))).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The pieces of a finished class, sorted by their keys' high bits.
pub struct Buckets {
    cuts: Cuts,
    shift: u32,
    starts: Vec<u32>,
    /// For each piece, the sketch and the place of its entry.
    pub sketches: Vec<u64>,
    pub places: Vec<u32>,
}

impl Buckets {
    /// `letters` are the entries, end to end.
    pub fn new(cuts: Cuts, letters: &[u32], sketches: &[u64]) -> Self {
        let shift = u64::BITS - sketches.len().max(2).ilog2();
        let keys = letters.chunks_exact(cuts.len).flat_map(|entry| cuts.keys(entry));
        let buckets: Vec<u32> = keys.map(|key| (key >> shift) as u32).collect();
        let mut starts = vec![0u32; (1 << (u64::BITS - shift)) + 1];
        buckets.iter().for_each(|&bucket| starts[bucket as usize] += 1);
        (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let (mut sorted, mut places) = (vec![0; buckets.len()], vec![0; buckets.len()]);
        for (place, own) in buckets.chunks_exact(cuts.count).enumerate() {
            for &bucket in own {
                starts[bucket as usize] -= 1;
                let slot = starts[bucket as usize] as usize;
                (sorted[slot], places[slot]) = (sketches[place], place as u32);
            }
        }
        Self { cuts, shift, starts, sketches: sorted, places }
    }

    /// Gives `visit` ranges of pieces. Each entry within `edits` of `query` is in one at least.
    #[inline]
    pub fn for_each_range(&self, query: &[u32], edits: usize, mut visit: impl FnMut(Range<usize>)) {
        self.cuts.for_each_probe(query, edits, |key| {
            let bucket = (key >> self.shift) as usize;
            visit(self.starts[bucket] as usize..self.starts[bucket + 1] as usize);
        });
    }
}

/// The pieces of a growing class, each linked to the last one before it that has the same key.
pub struct Chains {
    cuts: Cuts,
    by_key: FxHashMap<u64, Chain>,
    earlier: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Chain {
    last: u32,
    len: u32,
}

impl Chains {
    /// A look-up takes as long as sifting this many sketches, and so does a find this many.
    const SKETCHES_PER_LOOK_UP: usize = 128;
    const SKETCHES_PER_FIND: usize = 32;

    pub fn new(cuts: Cuts) -> Self {
        Self { cuts, by_key: FxHashMap::default(), earlier: Vec::new() }
    }

    pub fn push(&mut self, entry: &[u32]) {
        for key in self.cuts.keys(entry) {
            let chain = self.by_key.entry(key).or_default();
            let last = self.earlier.len() as u32;
            self.earlier.push(chain.last);
            *chain = Chain { last, len: chain.len + 1 };
        }
    }

    /// The entries that share a piece with `query`, some more than once, unless sifting all is quicker.
    pub fn candidates(&self, query: &[u32]) -> Option<impl Iterator<Item = usize>> {
        let count = self.cuts.count;
        let budget =
            (self.earlier.len() / count).checked_sub(count * count * Self::SKETCHES_PER_LOOK_UP)?;
        let mut chains = Vec::new();
        self.cuts
            .for_each_probe(query, count - 1, |key| chains.extend(self.by_key.get(&key).copied()));
        let finds: usize = chains.iter().map(|chain| chain.len as usize).sum();
        let pieces = chains.into_iter().flat_map(|Chain { last, len }| {
            let earlier = |&piece: &u32| Some(self.earlier[piece as usize]);
            std::iter::successors(Some(last), earlier).take(len as usize)
        });
        (finds * Self::SKETCHES_PER_FIND <= budget)
            .then(|| pieces.map(move |piece| piece as usize / count))
    }
}
