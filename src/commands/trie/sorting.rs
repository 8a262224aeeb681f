//! Sorting on all cores, while the keys that are already in order are used.

use std::ops::ControlFlow;

use anyhow::Result;

use crate::algorithms::trie::sort::{Entry, Part};
use crate::io::threads::{self, Width};

/// Gives `visit` each distinct key of `parts` in byte order, with its entries in text order.
pub fn for_each_distinct<'a>(
    mut parts: impl Iterator<Item = Part<'a>> + Send,
    threads: usize,
    mut visit: impl FnMut(&[u8], &[Entry]) -> Result<()> + Send,
) -> Result<()> {
    // Parts borrow their entries, so many can wait at no cost while a large one is divided.
    threads::ordered(
        Width { threads, blocks: 16 * threads },
        |part: &mut Part| Ok(parts.next().map(|next| *part = next).is_some()),
        |(): &mut (), part| {
            part.sort();
            Ok(())
        },
        |part| {
            part.distinct()
                .try_for_each(|(key, equal)| visit(key, equal))
                .map(ControlFlow::Continue)
        },
    )
}
