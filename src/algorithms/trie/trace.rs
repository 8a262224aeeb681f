//! A look-up, step by step, as it would go in the textbook's compressed trie.
//!
//! The stored trie cuts its edges elsewhere, even inside characters. So the textbook's nodes are found
//! from what defines them: a key ends there, or more than one character can come next.

use super::query;
use super::stored::{DamageError, Trie};
use super::walk::Walk;
use crate::text::symbol::{self, Symbol};

/// An edge is followed no more than this many bytes past the end of the key.
const MAX_OVERHANG: usize = 64;

/// What happens at one node.
#[derive(Debug, PartialEq, Eq)]
pub struct Step {
    /// How many bytes of the key lead to it.
    pub depth: usize,
    /// The first symbol of each of its edges.
    pub choices: Vec<Symbol>,
    /// The label of the edge that starts as the rest of the key does.
    pub edge: Option<Vec<u8>>,
}

/// The steps from the root, up to the node or edge at which `key` ends or leaves the trie.
pub fn look_up(trie: &impl Trie, key: &[u8]) -> Result<Vec<Step>, DamageError> {
    let (mut steps, mut path) = (Vec::new(), Vec::new());
    let mut choices = next_symbols(trie, &path)?;
    while key.starts_with(&path) {
        let depth = path.len();
        let wanted = symbol::first(&key[depth..]).filter(|(symbol, _)| choices.contains(symbol));
        steps.push(Step { depth, choices: std::mem::take(&mut choices), edge: None });
        let Some((mut symbol, _)) = wanted else { break };
        loop {
            symbol::push(symbol, &mut path);
            choices = next_symbols(trie, &path)?;
            let is_node = choices.len() != 1 || query::find(trie, &path)?.is_some();
            if is_node || path.len() > key.len() + MAX_OVERHANG {
                break;
            }
            symbol = choices[0];
        }
        steps.last_mut().expect("one was just pushed").edge = Some(path[depth..].to_vec());
    }
    Ok(steps)
}

/// The symbols that follow `prefix` in some key, in byte order.
fn next_symbols(trie: &impl Trie, prefix: &[u8]) -> Result<Vec<Symbol>, DamageError> {
    let Some(subtree) = query::subtree(trie, prefix)? else { return Ok(Vec::new()) };
    let (mut walk, mut is_key) = Walk::new(trie, subtree)?;
    let first = |path: &[u8]| symbol::first(&path[prefix.len()..]).map(|(symbol, _)| symbol);
    let is_open = |path: &[u8]| path == prefix || symbol::is_cut_short(&path[prefix.len()..]);
    if !is_open(walk.path()) {
        return Ok(Vec::from_iter(first(walk.path())));
    }
    let mut symbols = Vec::new();
    loop {
        symbols.extend(first(walk.path()).filter(|_| is_key || !is_open(walk.path())));
        if walk.advance()?.is_none() {
            symbols.dedup();
            return Ok(symbols);
        }
        is_key = is_open(walk.path()) && walk.enter()?;
    }
}
