//! Long shared runs of two inputs, from samples of both (the method of copMEM).
//!
//! One input is sampled at every p-th position and the other at every q-th. If p and q have no common
//! factor, any p·q pairs of positions along a run include a pair of samples. So every run that is long
//! enough holds a *seed*: two samples that the same letters follow. Hashing finds the seeds, and
//! comparing outwards finds the ends of their runs. Repetition can make seeds countless, so all of
//! this runs on a budget.

use rustc_hash::FxHashMap;

use super::{Longest, Run};
use crate::algorithms::sequence::{Letter, common_prefix, common_suffix};
use crate::algorithms::simd::prefetch;
use crate::text::fingerprint::fingerprint;

/// The search for the longest run starts at this length, which is cut to a quarter until one is found.
const FIRST_MIN_LEN: usize = 8192;

/// The most letters that are hashed at a sample.
const MAX_KEY_LEN: usize = 128;

/// A step is one sample. The budget is set at about half the time that sorting the suffixes takes.
const STEPS_PER_LETTER: usize = 2;
const STEPS_PER_SEED: usize = 4;
const LETTERS_PER_STEP: usize = 64;

/// More seeds than one for this many letters show repetition, which condensing gets past sooner.
const LETTERS_PER_SEED: usize = 16;

/// So that runs take little memory, the search gives up at one for this many letters.
const LETTERS_PER_RUN: usize = 16;

/// Samples are hashed this many at a time, so that their waits for memory overlap.
const BATCH_LEN: usize = 64;

const NO_SAMPLE: u32 = u32::MAX;

/// The budget ran out in the search for runs of `min_len` letters.
pub struct BudgetError {
    pub min_len: usize,
}

pub fn longest<L: Letter>(a: &[L], b: &[L]) -> Result<Longest, BudgetError> {
    let mut search =
        Search { seeds_left: (a.len() + b.len()) / LETTERS_PER_SEED, ..Search::new(a, b) };
    let mut min_len = FIRST_MIN_LEN.min(a.len()).min(b.len());
    while min_len > 0 {
        let (mut len, mut runs) = (0, Vec::new());
        search
            .find(min_len, |run| {
                if run.len > len {
                    len = run.len;
                    runs.clear();
                }
                if run.len == len && len as usize >= min_len {
                    runs.push(run);
                }
                runs.len()
            })
            .ok_or(BudgetError { min_len })?;
        if !runs.is_empty() {
            return Ok(Longest { len: len as usize, positions: first_of_each(a, &runs) });
        }
        // A run that was too short to be sure of still shows a length that will succeed.
        min_len = (len as usize).max(min_len.div_ceil(4).min(min_len - 1));
    }
    Ok(Longest::default())
}

/// Every run of at least `min_len` letters, in order.
pub fn runs<L: Letter>(a: &[L], b: &[L], min_len: usize) -> Option<Vec<Run>> {
    let mut runs = Vec::new();
    Search::new(a, b).find(min_len, |run| {
        runs.extend((run.len as usize >= min_len).then_some(run));
        runs.len()
    })?;
    runs.sort_unstable();
    Some(runs)
}

/// The least positions among the `runs` that have the same letters.
fn first_of_each<L: Letter>(a: &[L], runs: &[Run]) -> Vec<Vec<u32>> {
    let mut firsts: FxHashMap<&[L], [u32; 2]> = FxHashMap::default();
    for &Run { positions, len } in runs {
        let first = firsts.entry(&a[positions[0] as usize..][..len as usize]).or_insert(positions);
        *first = [first[0].min(positions[0]), first[1].min(positions[1])];
    }
    let mut positions: Vec<_> = firsts.into_values().map(Vec::from).collect();
    positions.sort_unstable();
    positions
}

struct Search<'a, L> {
    shorter: &'a [L],
    longer: &'a [L],
    is_a_longer: bool,
    budget: usize,
    seeds_left: usize,
}

impl<'a, L: Letter> Search<'a, L> {
    fn new(a: &'a [L], b: &'a [L]) -> Self {
        let is_a_longer = a.len() > b.len();
        let (shorter, longer) = if is_a_longer { (b, a) } else { (a, b) };
        Self {
            shorter,
            longer,
            is_a_longer,
            budget: STEPS_PER_LETTER * (a.len() + b.len()),
            seeds_left: usize::MAX,
        }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(steps)?;
        Some(())
    }

    /// Hands `keep` each run of at least `min_len` letters once, and some shorter ones. `keep` returns
    /// how many it holds.
    fn find(&mut self, min_len: usize, mut keep: impl FnMut(Run) -> usize) -> Option<()> {
        let Self { shorter, longer, .. } = *self;
        if shorter.len() < min_len {
            return Some(());
        }
        let [stride, long_stride] = strides(min_len.div_ceil(2), shorter.len(), longer.len());
        let period = stride * long_stride;
        let key_len = (min_len + 1 - period).min(MAX_KEY_LEN);
        self.spend(shorter.len() / stride + longer.len() / long_stride)?;

        let index = Index::new(shorter, key_len, stride);
        let most_runs = (shorter.len() + longer.len()) / LETTERS_PER_RUN;
        let mut found = Vec::new();
        for_each_batch(longer, key_len, long_stride, |first, hashes| {
            index.look_up(hashes, &mut found);
            for &(place, mut sample) in &found {
                while let Some(same) = index.next_with(&mut sample, hashes[place]) {
                    self.seeds_left = self.seeds_left.checked_sub(1)?;
                    let run = self.run_at(same * stride, (first + place) * long_stride, period);
                    self.spend(
                        STEPS_PER_SEED
                            + run.map_or(period, |run| run.len as usize) / LETTERS_PER_STEP,
                    )?;
                    if run.is_some_and(|run| keep(run) > most_runs) {
                        return None;
                    }
                }
            }
            Some(())
        })
    }

    /// The run around a seed, unless it holds an earlier seed, a `period` before this one.
    fn run_at(&self, in_shorter: usize, in_longer: usize, period: usize) -> Option<Run> {
        let (shorter_before, shorter_after) = self.shorter.split_at(in_shorter);
        let (longer_before, longer_after) = self.longer.split_at(in_longer);
        let before =
            common_suffix(&shorter_before[in_shorter.saturating_sub(period)..], longer_before);
        (before < period).then(|| {
            let starts =
                if self.is_a_longer { [in_longer, in_shorter] } else { [in_shorter, in_longer] };
            let len = before + common_prefix(shorter_after, longer_after);
            Run { positions: starts.map(|start| (start - before) as u32), len: len as u32 }
        })
    }
}

/// Two strides without a common factor and with a product of at most `period`, which leave about
/// equally many samples of the two inputs.
fn strides(period: usize, shorter_len: usize, longer_len: usize) -> [usize; 2] {
    let stride = (period * shorter_len / longer_len).isqrt().max(1);
    let is_coprime = |other: &usize| {
        (2..=stride).all(|factor| !stride.is_multiple_of(factor) || !other.is_multiple_of(factor))
    };
    [stride, (1..=period / stride).rev().find(is_coprime).unwrap_or(1)]
}

/// Hashes the samples of `letters`, and hands `take` each batch with the number of its first sample.
fn for_each_batch<L: Letter>(
    letters: &[L],
    key_len: usize,
    stride: usize,
    mut take: impl FnMut(usize, &[u64]) -> Option<()>,
) -> Option<()> {
    let count = letters.windows(key_len).len().div_ceil(stride);
    let mut hashes = [0; BATCH_LEN];
    for first in (0..count).step_by(BATCH_LEN) {
        let hashes = &mut hashes[..BATCH_LEN.min(count - first)];
        for (sample, hash) in (first..).zip(hashes.iter_mut()) {
            *hash = fingerprint(&letters[sample * stride..][..key_len]);
        }
        take(first, hashes)?;
    }
    Some(())
}

/// A hash table of samples, chained through `links`.
struct Index {
    heads: Vec<u32>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    next: u32,
    /// The half of the sample's hash that did not choose its chain.
    check: u32,
}

impl Index {
    fn new<L: Letter>(letters: &[L], key_len: usize, stride: usize) -> Self {
        let count = letters.len() / stride + 1;
        let mut index = Self { heads: vec![NO_SAMPLE; count], links: Vec::with_capacity(count) };
        for_each_batch(letters, key_len, stride, |first, hashes| {
            for (sample, &hash) in (first as u32..).zip(hashes) {
                let chain = index.chain_of(hash);
                let next = std::mem::replace(&mut index.heads[chain], sample);
                index.links.push(Link { next, check: hash as u32 });
            }
            Some(())
        });
        index
    }

    #[inline]
    fn chain_of(&self, hash: u64) -> usize {
        (((hash >> 32) * self.heads.len() as u64) >> 32) as usize
    }

    /// Sets `found` to the place of each of `hashes` that may be known, with the head of its chain.
    fn look_up(&self, hashes: &[u64], found: &mut Vec<(usize, u32)>) {
        found.clear();
        found.extend(hashes.iter().map(|&hash| self.heads[self.chain_of(hash)]).enumerate());
        found.retain(|&(_, head)| head != NO_SAMPLE);
        found.iter().for_each(|&(_, head)| prefetch(&self.links, head as usize));
    }

    /// Follows a chain from `sample` past the next that has `hash`, and returns that one.
    #[inline]
    fn next_with(&self, sample: &mut u32, hash: u64) -> Option<usize> {
        loop {
            let Link { next, check } = *self.links.get(*sample as usize)?;
            let passed = std::mem::replace(sample, next);
            if check == hash as u32 {
                return Some(passed as usize);
            }
        }
    }
}
