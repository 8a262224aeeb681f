//! Suggestions for one word after another.
//!
//! A walk needs nothing but the stored trie, which suits a few words. But near the root every path is
//! within two edits, so each walk passes thousands of nodes. Once the walks have taken as long as
//! reading all the keys would, the keys go into a [`List`], which looks at far fewer.

use std::cmp::Reverse;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::row::Slack;
use super::search::{Near, within};
use super::slips;
use crate::algorithms::editdist::nearest::{List, Ranking};
use crate::algorithms::editdist::{Meter, Model};
use crate::algorithms::simd::SimdLevel;
use crate::algorithms::trie::query::{self, Subtree};
use crate::algorithms::trie::stored::{DamageError, Trie};
use crate::algorithms::trie::top::Results;
use crate::algorithms::trie::walk::Keys;
use crate::algorithms::trie::weight::Weight;
use crate::text::alphabet::Alphabet;
use crate::text::unit::Unit;

/// A walk within no edits, one, two, or more takes about as long as reading so many keys.
const KEYS_PER_WALK: [u64; 4] = [0, 100, 1000, 5000];
/// Keys in memory take some ten times their length, so longer ones stay in the trie.
const MAX_LOADED_BYTES: u64 = 32 << 20;

/// Common words are typed right more often, so a word's frequency counts for less than in full.
const FREQUENCY_POWER: f32 = 0.5;

/// Threads may share it.
pub struct Speller<'t, T> {
    trie: &'t T,
    slack: Slack,
    /// The work of the walks so far, in keys.
    walked: AtomicU64,
    loaded: OnceLock<Loaded>,
}

impl<'t, T: Trie + Results> Speller<'t, T> {
    pub fn new(trie: &'t T, slack: Slack) -> Self {
        Self { trie, slack, walked: AtomicU64::new(0), loaded: OnceLock::new() }
    }

    /// Every key that is near enough: nearest first, then in byte order.
    pub fn all(&self, word: &[u8]) -> Result<Vec<Near>, DamageError> {
        self.within(word, self.slack.edits)
    }

    /// The `count` nearest of those. Among equally near ones, the greatest value comes first.
    pub fn best(&self, word: &[u8], count: usize) -> Result<Vec<Near>, DamageError> {
        // Each further edit multiplies the work, so fewer are tried first.
        let mut edits = self.slack.edits.min(1);
        let mut found = self.within(word, edits)?;
        while found.len() < count && edits < self.slack.edits {
            edits = edits.saturating_add(edits.div_ceil(2)).min(self.slack.edits);
            found = self.within(word, edits)?;
        }
        if let Some(farthest) = found.get(count.saturating_sub(1)).map(|near| near.distance) {
            found.retain(|near| near.distance <= farthest);
        }
        if found.len() > 1 {
            let mut weighed = Vec::with_capacity(found.len());
            for Near { distance, key } in found.drain(..) {
                let rank = query::find(self.trie, &key)?.ok_or(DamageError::Reference)?;
                weighed.push((distance, Reverse(self.trie.weight(rank)?), key));
            }
            weighed.sort_unstable();
            found.extend(weighed.into_iter().map(|(distance, _, key)| Near { distance, key }));
        }
        found.truncate(count);
        Ok(found)
    }

    /// The `count` keys in reach that were likeliest meant. The word itself comes first, if it is one.
    pub fn likeliest(&self, word: &[u8], count: usize) -> Result<Vec<Near>, DamageError> {
        let found = self.all(word)?;
        if found.len() < 2 {
            return Ok(found);
        }
        let mut scored = Vec::with_capacity(found.len());
        for near in found {
            let rank = query::find(self.trie, &near.key)?.ok_or(DamageError::Reference)?;
            let frequency = self.trie.weight(rank)?.and_then(Weight::logarithm);
            let cost = slips::cost(&near.key, word) - FREQUENCY_POWER * frequency.unwrap_or(0.0);
            scored.push((near.distance > 0, cost, near));
        }
        scored.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Ok(scored.into_iter().take(count).map(|(.., near)| near).collect())
    }

    fn within(&self, word: &[u8], edits: usize) -> Result<Vec<Near>, DamageError> {
        if let Some(loaded) = self.loaded.get() {
            return Ok(loaded.within(word, edits));
        }
        let work = KEYS_PER_WALK[edits.min(KEYS_PER_WALK.len() - 1)];
        let before = self.walked.fetch_add(work, Ordering::Relaxed);
        // So one thread loads the keys, while the others walk on.
        let is_time = (before..before + work).contains(&self.trie.key_count());
        if is_time && self.trie.key_bytes() <= MAX_LOADED_BYTES {
            let loaded = Loaded::new(self.trie, self.slack)?;
            return Ok(self.loaded.get_or_init(|| loaded).within(word, edits));
        }
        within(self.trie, word, Slack { edits, ..self.slack })
    }
}

/// All the keys, by rank.
struct Loaded {
    alphabet: Alphabet,
    list: List<'static>,
    /// The keys end to end, and where each starts and the last ends.
    bytes: Vec<u8>,
    bounds: Vec<u32>,
}

impl Loaded {
    fn new(trie: &impl Trie, slack: Slack) -> Result<Self, DamageError> {
        let model = if slack.swaps { Model::OSA } else { Model::LEVENSHTEIN };
        let mut list = List::new(Meter::new(model, SimdLevel::current()), Ranking::Distance);
        let mut alphabet = Alphabet::new(Unit::Char, slack.ignores_case);
        let (mut bytes, mut bounds, mut letters) = (Vec::new(), vec![0], Vec::new());
        let mut keys = Keys::new(trie, Subtree::WHOLE)?;
        while keys.advance()? {
            alphabet.learn(keys.key(), &mut letters);
            list.push(&letters);
            bytes.extend_from_slice(keys.key());
            bounds.push(bytes.len() as u32);
        }
        Ok(Self { alphabet, list, bytes, bounds })
    }

    fn within(&self, word: &[u8], edits: usize) -> Vec<Near> {
        let mut letters = Vec::new();
        self.alphabet.read(word, &mut letters);
        let key =
            |rank: usize| &self.bytes[self.bounds[rank] as usize..self.bounds[rank + 1] as usize];
        let found = self.list.within(&letters, edits as u64).into_iter();
        found
            .map(|it| Near { distance: it.distance as usize, key: key(it.entry).to_vec() })
            .collect()
    }
}
