//! Every query on arbitrary bytes, none of which may panic or hang.

use super::header::HEADER_LEN;
use super::pages::{self, Checksums, PAGE_LEN};
use super::{Index, Origin};
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::suffixes::{self, Suffixes};
use crate::algorithms::trie::top::Heaviest;
use crate::algorithms::trie::walk::Keys;
use crate::algorithms::trie::{fuzzy, query, trace};
use crate::text::volatile::Volatile;

/// A small file may rightly hold billions of keys. The queries that could visit them all are
/// bounded by the header's totals, so they are tried only where those are small.
const MAX_KEY_BYTES: u64 = 1 << 16;
/// How many results are taken from each query.
const ENOUGH: usize = 64;

/// Queries `data` as it is, and again with its checksums made to match.
pub fn fuzz(data: &[u8]) {
    query_all(data);
    query_all(&with_matching_checksums(data));
}

pub(super) fn with_matching_checksums(data: &[u8]) -> Vec<u8> {
    let Some((header, rest)) = data.split_at_checked(HEADER_LEN) else { return data.to_vec() };
    let fields = &header[..HEADER_LEN - 4];
    let page_len = PAGE_LEN + pages::table_len(1) as usize;
    let body = &rest[..rest.len().saturating_sub(4 * rest.len().div_ceil(page_len))];
    let mut checksums = Checksums::default();
    checksums.update(body);
    [fields, &crc32fast::hash(fields).to_le_bytes(), body, &checksums.into_table()].concat()
}

fn query_all(file: &[u8]) {
    let Ok(index) = Index::open(Volatile::new(file)) else { return };
    // Errors are the right answer to most of these files.
    for text in [&b""[..], b"b", b"stock", "é\n".as_bytes()] {
        let _ = query_suffixes(&index, text);
        if index.header.key_bytes <= MAX_KEY_BYTES {
            let _ = query_keys(&index, text);
            let _ = query_top(&index, text);
            let slack = fuzzy::Slack { edits: 2, swaps: true, ignores_case: true };
            let _ = fuzzy::within(&index.trie(), text, slack);
            let _ = fuzzy::completions(&index.trie(), text, slack);
            let _ = trace::look_up(&index.trie(), text);
        }
    }
    let _ = query_sources(&index);
    let _ = index.check(drop);
}

fn query_keys(index: &Index, prefix: &[u8]) -> Result<(), DamageError> {
    let trie = index.trie();
    query::longest(&trie, &[prefix], true)?;
    let Some(subtree) = query::subtree(&trie, prefix)? else { return Ok(()) };
    let mut keys = Keys::new(&trie, subtree)?;
    for _ in 0..ENOUGH {
        if !keys.advance()? {
            break;
        }
        let rank = query::rank(&trie, keys.key())?;
        let _ = (trie.value(rank), index.positions(rank), query::select(&trie, rank));
    }
    Ok(())
}

fn query_top(index: &Index, prefix: &[u8]) -> Result<(), DamageError> {
    let trie = index.trie();
    let Some(subtree) = query::subtree(&trie, prefix)? else { return Ok(()) };
    let first = query::rank(&trie, &subtree.path)?;
    let mut heaviest = Heaviest::new(&trie, first..first + query::count(&trie, subtree.address)?)?;
    (0..ENOUGH).try_for_each(|_| heaviest.next_rank().map(drop))
}

fn query_suffixes(index: &Index, pattern: &[u8]) -> Result<(), DamageError> {
    let sorted = index.suffixes();
    let ranks = suffixes::starting_with(&sorted, pattern, true)?.into_iter().flatten();
    ranks.take(ENOUGH).try_for_each(|rank| sorted.start(rank).map(drop))
}

fn query_sources(index: &Index) -> Result<(), DamageError> {
    for (position, source) in index.sources()?.placed() {
        index.newlines_before(position)?;
        match source.origin {
            Origin::File(_) => continue,
            Origin::Copy { start, len } => index.copy(start, len)?,
            Origin::Text => index.text(position, source.text_len)?,
        };
    }
    Ok(())
}
