//! The questions that one descent from the root answers.

use std::hint::select_unpredictable;

use super::stored::{Address, Budget, DamageError, Node, ROOT, Trie};

/// How many descents take turns. While the others step, each one's next node reaches the cache.
const INTERLEAVED: usize = 16;

/// A key that a text starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prefix {
    pub len: usize,
    /// How many keys sort before it, if that was asked for, and else zero.
    pub rank: u64,
}

/// How many keys sort before `key`, if it is one of them.
pub fn find(trie: &impl Trie, key: &[u8]) -> Result<Option<u64>, DamageError> {
    let longest = longest(trie, &[key], true)?[0];
    Ok(longest.filter(|prefix| prefix.len == key.len()).map(|prefix| prefix.rank))
}

/// For each of `texts`, the longest key that it starts with.
pub fn longest(
    trie: &impl Trie,
    texts: &[&[u8]],
    with_ranks: bool,
) -> Result<Vec<Option<Prefix>>, DamageError> {
    let mut found = vec![None; texts.len()];
    let mut waiting = (texts.iter().zip(&mut found)).map(|(text, longest)| Descent {
        text,
        address: ROOT,
        here: Prefix { len: 0, rank: 0 },
        longest,
    });
    let mut descents: Vec<Descent> = waiting.by_ref().take(INTERLEAVED).collect();
    while !descents.is_empty() {
        let mut index = 0;
        while let Some(descent) = descents.get_mut(index) {
            if !descent.step(trie, with_ranks)? {
                match waiting.next() {
                    Some(next) => *descent = next,
                    None => drop(descents.swap_remove(index)),
                }
            }
            index += 1;
        }
    }
    Ok(found)
}

/// The way down along a text, so far.
struct Descent<'a> {
    text: &'a [u8],
    address: Address,
    here: Prefix,
    longest: &'a mut Option<Prefix>,
}

impl Descent<'_> {
    /// Follows one edge. False if none fits the text.
    #[inline(always)]
    fn step(&mut self, trie: &impl Trie, with_ranks: bool) -> Result<bool, DamageError> {
        let node = trie.node(self.address)?;
        *select_unpredictable(node.is_key(), &mut *self.longest, &mut None) = Some(self.here);
        let rest = &self.text[self.here.len..];
        let Some(edge) = rest.first().and_then(|&byte| node.edge_for(byte)) else {
            return Ok(false);
        };
        let label = node.label(edge);
        if label.len() > 1 && label.common_prefix(rest) < label.len() {
            return Ok(false);
        }
        self.here.len += label.len();
        if with_ranks {
            self.here.rank += keys_before(trie, &node, edge)?;
        }
        self.address = trie.child(&node, edge)?;
        trie.prefetch(self.address);
        Ok(true)
    }
}

/// The node below which lie exactly the keys with some prefix.
pub struct Subtree {
    pub address: Address,
    /// The path to it: the prefix, and the rest of the label in which the prefix ends.
    pub path: Vec<u8>,
}

impl Subtree {
    pub const WHOLE: Self = Self { address: ROOT, path: Vec::new() };
}

/// The subtree of the keys that start with `prefix`, if any do.
pub fn subtree(trie: &impl Trie, prefix: &[u8]) -> Result<Option<Subtree>, DamageError> {
    let (mut address, mut path) = (ROOT, Vec::with_capacity(prefix.len()));
    while let Some(rest @ [byte, ..]) = prefix.get(path.len()..) {
        let node = trie.node(address)?;
        let Some(edge) = node.edge_for(*byte) else { return Ok(None) };
        let label = node.label(edge);
        if label.common_prefix(rest) < label.len().min(rest.len()) {
            return Ok(None);
        }
        label.append_to(&mut path);
        address = trie.child(&node, edge)?;
    }
    Ok(Some(Subtree { address, path }))
}

/// How many keys end at or below a node. Large subtrees store that, and small ones are walked.
pub fn count(trie: &impl Trie, address: Address) -> Result<u64, DamageError> {
    let mut budget = Budget(trie.key_bytes());
    let (mut total, mut next, mut waiting) = (0, Some(address), Vec::new());
    while let Some(address) = next.take().or_else(|| waiting.pop()) {
        let node = trie.node(address)?;
        if let Some(count) = node.key_count() {
            total += count;
            continue;
        }
        total += u64::from(node.is_key());
        for edge in node.edges() {
            budget.spend(1)?;
            waiting.extend(next.replace(trie.child(&node, edge)?));
        }
    }
    if total > trie.key_count() { Err(DamageError::Counts) } else { Ok(total) }
}

/// How many keys sort before `path`, which leads from the root to a node.
pub fn rank(trie: &impl Trie, path: &[u8]) -> Result<u64, DamageError> {
    let (mut address, mut depth, mut rank) = (ROOT, 0, 0);
    while let Some(&byte) = path.get(depth) {
        let node = trie.node(address)?;
        let edge = node.edge_for(byte).ok_or(DamageError::Reference)?;
        rank += keys_before(trie, &node, edge)?;
        depth += node.label(edge).len();
        address = trie.child(&node, edge)?;
    }
    if rank > trie.key_count() { Err(DamageError::Counts) } else { Ok(rank) }
}

/// The key that `rank` keys sort before.
pub fn select(trie: &impl Trie, mut rank: u64) -> Result<Vec<u8>, DamageError> {
    let (mut address, mut key) = (ROOT, Vec::new());
    loop {
        let node = trie.node(address)?;
        if node.is_key() && rank == 0 {
            return Ok(key);
        }
        let mut chosen = None;
        for edge in node.edges() {
            match rank.checked_sub(keys_before(trie, &node, edge)?) {
                Some(rank_below) => chosen = Some((edge, rank_below)),
                None => break,
            }
        }
        let (edge, rank_below) = chosen.ok_or(DamageError::Counts)?;
        node.label(edge).append_to(&mut key);
        (address, rank) = (trie.child(&node, edge)?, rank_below);
    }
}

/// How many of the keys at or below `node` sort before those that take `edge`.
#[inline(always)]
fn keys_before<T: Trie>(trie: &T, node: &T::Node, edge: usize) -> Result<u64, DamageError> {
    if let Some(stored) = node.keys_before(edge) {
        return Ok(stored);
    }
    let mut earlier = node.edges().take_while(|&other| other != edge);
    earlier.try_fold(node.is_key().into(), |sum, other| {
        Ok(sum + count(trie, trie.child(node, other)?)?)
    })
}
