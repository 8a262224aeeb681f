//! The walks that turn back where a row of the table is over the limit.

use super::row::{Row, Slack, Table};
use crate::algorithms::trie::query::{self, Subtree};
use crate::algorithms::trie::stored::{DamageError, Trie};
use crate::algorithms::trie::walk::Walk;

/// A key and its distance from the word. These sort nearest first, then in byte order.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Near {
    pub distance: usize,
    pub key: Vec<u8>,
}

/// Keys whose nearest prefix is `distance` from what was typed.
pub struct Completions {
    pub distance: usize,
    pub subtree: Subtree,
    /// Whether these are all the keys of the subtree, or only the one that its path spells.
    pub is_whole: bool,
}

/// The keys that `slack` allows for `word`, in order.
pub fn within(trie: &impl Trie, word: &[u8], slack: Slack) -> Result<Vec<Near>, DamageError> {
    let (table, mut found) = (Table::new(word, slack, trie.key_bytes()), Vec::new());
    for_each_viable_key(trie, &table, |row, key| {
        let distance = table.distance(row);
        found.extend(distance.map(|distance| Near { distance, key: key.to_vec() }));
    })?;
    found.sort_unstable();
    Ok(found)
}

/// The longest keys that `text` starts with, if case is ignored, in byte order.
pub fn longest_in_any_case(trie: &impl Trie, text: &[u8]) -> Result<Vec<Vec<u8>>, DamageError> {
    let table = Table::new(text, Slack { ignores_case: true, ..Slack::default() }, 0);
    let (mut longest, mut found) = (0, Vec::new());
    for_each_viable_key(trie, &table, |row, key| {
        if row.matched_len() > longest {
            (longest, found) = (row.matched_len(), Vec::new());
        }
        found.extend((row.matched_len() == longest).then(|| key.to_vec()));
    })?;
    Ok(found)
}

/// Gives `visit` each key that is near some prefix of the table's word, and its last row.
#[inline]
fn for_each_viable_key(
    trie: &impl Trie,
    table: &Table,
    mut visit: impl FnMut(&Row, &[u8]),
) -> Result<(), DamageError> {
    let mut rows = Path(vec![table.first_row()]);
    let (mut walk, is_key) = Walk::new(trie, Subtree::WHOLE)?;
    if is_key {
        visit(&rows.0[0], b"");
    }
    while let Some(level) = walk.advance()? {
        let [above, row] = rows.below(level);
        if above.may_take(walk.path()) && table.follow(above, walk.path(), row) && walk.enter()? {
            let (row, is_viable) = table.at_end(row, walk.path());
            if is_viable {
                visit(&row, walk.path());
            }
        }
    }
    Ok(())
}

/// The keys that start with something that `slack` allows for `prefix`: each once, nearest first, and
/// then in byte order.
pub fn completions(
    trie: &impl Trie,
    prefix: &[u8],
    slack: Slack,
) -> Result<Vec<Completions>, DamageError> {
    if slack.edits == 0 && !slack.ignores_case || prefix.is_empty() {
        let whole = |subtree| Completions { distance: 0, subtree, is_whole: true };
        return Ok(query::subtree(trie, prefix)?.map(whole).into_iter().collect());
    }
    let (table, mut found) = (Table::new(prefix, slack, trie.key_bytes()), Vec::new());
    let mut note = |nearest: Option<usize>, subtree, is_whole| {
        found.extend(nearest.map(|distance| Completions { distance, subtree, is_whole }));
    };
    let mut rows = Path(vec![table.first_row()]);
    let (mut walk, is_key) = Walk::new(trie, Subtree::WHOLE)?;
    note(rows.0[0].nearest.filter(|_| is_key), Subtree::WHOLE, false);
    while let Some(level) = walk.advance()? {
        let [above, row] = rows.below(level);
        if above.nearest.is_none() && !above.may_take(walk.path()) {
            continue;
        }
        let is_open = table.follow(above, walk.path(), row) && row.may_come_nearer();
        if is_open || row.nearest.is_some() {
            let subtree = walk.subtree()?;
            if !is_open {
                note(row.nearest, subtree, true);
            } else if walk.enter()? {
                note(table.at_end(row, walk.path()).0.nearest, subtree, false);
            }
        }
    }
    found.sort_by_key(|completions| completions.distance);
    Ok(found)
}

/// The row at each node of the walk's path.
struct Path(Vec<Row>);

impl Path {
    /// The row at `level`, and one to fill for an edge that leaves from there.
    #[inline]
    fn below(&mut self, level: usize) -> [&mut Row; 2] {
        if self.0.len() == level + 1 {
            self.0.push(Row::default());
        }
        self.0.get_disjoint_mut([level, level + 1]).expect("both rows exist")
    }
}
