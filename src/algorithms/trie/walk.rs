//! A depth-first walk in byte order, which serves listing, completion and fuzzy look-up.

use super::query::Subtree;
use super::stored::{Address, Budget, DamageError, Edges, Node, Trie};

/// A node on the path, and the edges of it that are still to be taken.
struct Frame<N> {
    node: N,
    edges: Edges,
    depth: usize,
}

/// Steps from edge to edge. The subtree behind an edge is skipped unless it is entered.
pub struct Walk<'t, T: Trie> {
    trie: &'t T,
    frames: Vec<Frame<T::Node>>,
    path: Vec<u8>,
    edge: usize,
    budget: Budget,
}

impl<'t, T: Trie> Walk<'t, T> {
    /// A walk inside `subtree`, and whether the path to that is itself a key.
    pub fn new(trie: &'t T, subtree: Subtree) -> Result<(Self, bool), DamageError> {
        let budget = Budget(trie.key_bytes());
        let mut walk = Self { trie, frames: Vec::new(), path: subtree.path, edge: 0, budget };
        let is_key = walk.push(trie.node(subtree.address)?);
        Ok((walk, is_key))
    }

    /// The bytes from the root to the end of the current edge.
    pub fn path(&self) -> &[u8] {
        &self.path
    }

    /// Moves to the next edge, and returns how many entered edges lie above it.
    #[inline]
    pub fn advance(&mut self) -> Result<Option<usize>, DamageError> {
        while let Some(frame) = self.frames.last_mut() {
            if let Some(edge) = frame.edges.next() {
                let label = frame.node.label(edge);
                self.budget.spend(label.len())?;
                self.path.truncate(frame.depth);
                match label.byte(0) {
                    Some(byte) if label.len() == 1 => self.path.push(byte),
                    _ => label.append_to(&mut self.path),
                }
                self.edge = edge;
                return Ok(Some(self.frames.len() - 1));
            }
            self.frames.pop();
        }
        Ok(None)
    }

    /// Goes down the current edge, and says whether the path is a key.
    #[inline]
    pub fn enter(&mut self) -> Result<bool, DamageError> {
        let node = self.trie.node(self.child()?)?;
        Ok(self.push(node))
    }

    /// What lies behind the current edge, before that is entered.
    pub fn subtree(&self) -> Result<Subtree, DamageError> {
        Ok(Subtree { address: self.child()?, path: self.path.clone() })
    }

    #[inline]
    fn child(&self) -> Result<Address, DamageError> {
        self.trie.child(&self.frames.last().expect("`advance` found an edge").node, self.edge)
    }

    #[inline]
    fn push(&mut self, node: T::Node) -> bool {
        let is_key = node.is_key();
        self.frames.push(Frame { edges: node.edges(), node, depth: self.path.len() });
        is_key
    }
}

/// The keys of a subtree, in byte order.
pub struct Keys<'t, T: Trie> {
    walk: Walk<'t, T>,
    at_key: bool,
    /// Counts each key with one byte more, so the empty key counts too.
    budget: Budget,
}

impl<'t, T: Trie> Keys<'t, T> {
    pub fn new(trie: &'t T, subtree: Subtree) -> Result<Self, DamageError> {
        let (walk, at_key) = Walk::new(trie, subtree)?;
        Ok(Self { walk, at_key, budget: Budget(trie.key_bytes() + trie.key_count()) })
    }

    /// Moves to the next key, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, DamageError> {
        while !std::mem::take(&mut self.at_key) {
            if self.walk.advance()?.is_none() {
                return Ok(false);
            }
            self.at_key = self.walk.enter()?;
        }
        self.budget.spend(self.key().len() + 1)?;
        Ok(true)
    }

    pub fn key(&self) -> &[u8] {
        self.walk.path()
    }
}
