//! The compressed trie as the textbooks draw it: a tree whose edges carry strings.

/// A node and the tree below it, for keys made of symbols `S`.
///
/// Only the root may have a single child without being a key.
pub struct Trie<S, V> {
    /// The value of the key that the path to this node spells, if that is a key.
    pub value: Option<V>,
    /// In order. No two labels start with the same symbol.
    pub edges: Vec<(Vec<S>, Self)>,
}

impl<S: Copy + Ord, V> Trie<S, V> {
    pub fn new() -> Self {
        Self { value: None, edges: Vec::new() }
    }

    /// Adds `key`, or replaces its value.
    pub fn insert(&mut self, key: &[S], value: V) {
        let Some(first) = key.first() else {
            self.value = Some(value);
            return;
        };
        let edge = self.edge_for(first).unwrap_or_else(|place| {
            self.edges.insert(place, (key.to_vec(), Self::new()));
            place
        });
        let (label, child) = &mut self.edges[edge];
        let shared = label.iter().zip(key).take_while(|(a, b)| a == b).count();
        if shared < label.len() {
            // The key leaves the edge part of the way along, so a new node goes in there.
            let below = std::mem::replace(child, Self::new());
            child.edges.push((label.split_off(shared), below));
        }
        child.insert(&key[shared..], value);
    }

    /// The edge that starts with `symbol`, or else the place for one.
    fn edge_for(&self, symbol: &S) -> Result<usize, usize> {
        self.edges.binary_search_by_key(&symbol, |(label, _)| &label[0])
    }

    pub fn node_count(&self) -> usize {
        1 + self.edges.iter().map(|(_, child)| child.node_count()).sum::<usize>()
    }

    /// How many nodes there would be if each edge carried one symbol.
    pub fn uncompressed_node_count(&self) -> usize {
        let below = self
            .edges
            .iter()
            .map(|(label, child)| label.len() - 1 + child.uncompressed_node_count());
        1 + below.sum::<usize>()
    }
}

/// The queries, which are the oracle for those on the stored form.
#[cfg(test)]
impl<S: Copy + Ord, V> Trie<S, V> {
    pub fn get(&self, key: &[S]) -> Option<&V> {
        let Some(first) = key.first() else {
            return self.value.as_ref();
        };
        let (label, child) = &self.edges[self.edge_for(first).ok()?];
        child.get(key.strip_prefix(&label[..])?)
    }

    /// The longest key that `text` starts with.
    pub fn longest<'t>(&self, text: &'t [S]) -> Option<&'t [S]> {
        (0..=text.len()).rev().map(|len| &text[..len]).find(|key| self.get(key).is_some())
    }

    /// Every key and its value, in order.
    pub fn entries(&self) -> Vec<(Vec<S>, &V)> {
        let here = self.value.iter().map(|value| (Vec::new(), value));
        let below = self.edges.iter().flat_map(|(label, child)| {
            child.entries().into_iter().map(|(rest, value)| ([&label[..], &rest].concat(), value))
        });
        here.chain(below).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_split_where_keys_part() {
        let mut trie = Trie::new();
        for (value, key) in ["stop", "stock", "sell", "s", "stop"].into_iter().enumerate() {
            trie.insert(key.as_bytes(), value);
        }
        let (label, s) = &trie.edges[0];
        assert_eq!((&label[..], s.value), (&b"s"[..], Some(3)));
        assert_eq!(
            s.edges.iter().map(|(label, _)| &label[..]).collect::<Vec<_>>(),
            [&b"ell"[..], b"to"]
        );
        assert_eq!((trie.get(b"stop"), trie.get(b"sto")), (Some(&4), None));
        assert_eq!(trie.node_count(), 6);
    }
}
