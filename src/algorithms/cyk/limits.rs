//! The bounds that turn a runaway parse into an error, and never into a false "no".

/// Bytes of chart or forest for one input.
pub const MAX_CHART_BYTES: usize = 2 << 30;
/// Splits of spans that counting, or finding the likeliest parse, may have to visit.
pub const MAX_SPLITS: u64 = 1 << 30;
/// Bits in a count of parses.
pub const MAX_COUNT_BITS: u64 = 1 << 24;
/// Rule applications in one tree.
pub const MAX_TREE_RULES: usize = 1 << 27;
/// Pairs of a terminal and a run of characters that it matches, where terminals overlap.
pub const MAX_CLASS_OVERLAPS: usize = 1 << 25;
/// Rules of a grammar in Chomsky normal form.
pub const MAX_NORMAL_RULES: usize = 1 << 22;
/// Bytes of sentential forms that a search in a general grammar may hold.
pub const MAX_SEARCH_BYTES: usize = 256 << 20;
/// Tokens of an input whose table is drawn.
pub const MAX_EXPLAINED_TOKENS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the chart is over the limit of {} GiB", MAX_CHART_BYTES >> 30)]
    Chart,
    #[error("the chart is over the limit of the memory available")]
    Memory,
    #[error(
        "the input is too ambiguous: its spans split in more ways than the limit of {MAX_SPLITS}"
    )]
    Splits,
    #[error("the number of parses is over the limit of {MAX_COUNT_BITS} bits")]
    Count,
    #[error("the tree is over the limit of {MAX_TREE_RULES} nodes")]
    Tree,
    #[error("the character classes overlap more often than the limit of {MAX_CLASS_OVERLAPS}")]
    Classes,
    #[error("the normal form is over the limit of {MAX_NORMAL_RULES} rules")]
    NormalForm,
    #[error("no verdict: the search reached its limit of {} MiB", MAX_SEARCH_BYTES >> 20)]
    Search,
    #[error("longer than the limit of {MAX_EXPLAINED_TOKENS} tokens for --explain")]
    Explained,
}

/// Makes room for `more` items in a part of a chart, or says why there is none.
#[inline]
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if items.len().saturating_add(more) > MAX_CHART_BYTES / size_of::<T>() {
        return Err(Limit::Chart);
    }
    items.try_reserve(more).map_err(|_| Limit::Memory)
}

/// `len` copies of `value`, as a part of a chart.
pub(super) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Limit> {
    let mut items = Vec::new();
    reserve(&mut items, len)?;
    items.resize(len, value);
    Ok(items)
}
