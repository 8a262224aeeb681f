//! The bounds that turn a runaway parse into an error, and never into a false "no".

use crate::algorithms::memory;

/// Bytes of chart or forest for one input.
pub const MAX_CHART_BYTES: usize = 2 << 30;
/// Splits of spans that counting, or finding the likeliest parse, may have to visit.
pub const MAX_SPLITS: u64 = 1 << 30;
/// Bits in a count of parses.
pub const MAX_COUNT_BITS: u64 = 1 << 24;
/// Rule applications that are stored for one tree.
pub const MAX_TREE_RULES: usize = 1 << 27;
/// How many more it may have for each token, where they repeat those.
pub const MORE_TREE_RULES_PER_TOKEN: usize = 64;
/// Pairs of a terminal and a run of characters that it matches, where terminals overlap.
pub const MAX_CLASS_OVERLAPS: usize = 1 << 25;
/// Rules of a grammar in Chomsky normal form.
pub const MAX_NORMAL_RULES: usize = 1 << 22;
/// Bytes of sentential forms that a search in a general grammar may hold.
pub const MAX_SEARCH_BYTES: usize = 256 << 20;
/// States of the automaton for the `B` of one `A - B`.
pub const MAX_AUTOMATON_STATES: usize = 1 << 14;
/// Steps in making plain rules of all the differences in a grammar.
pub const MAX_DIFFERENCE_WORK: usize = 1 << 23;
/// Differences within the `B` of a difference, one inside another.
pub const MAX_DIFFERENCE_DEPTH: usize = 100;
/// Tokens of a generated sentence.
pub const MAX_SENTENCE_TOKENS: u64 = 1 << 20;
/// Nodes in the tree of a generated sentence.
pub const MAX_SENTENCE_NODES: usize = 1 << 24;
/// Drafts in a row that no text spells, before generation gives up.
pub const MAX_FAILED_DRAFTS: usize = 2000;
/// Entries that the search for an ambiguous sentence may handle, and contexts that it may keep.
pub const MAX_AMBIGUITY_WORK: i64 = 1 << 27;
pub const MAX_AMBIGUITY_CONTEXTS: u32 = 1 << 21;
/// Bytes of the states that a lexer needs for one token.
pub const MAX_LEXER_BYTES: usize = 128 << 20;
/// Steps in choosing the parse that ANTLR or Lark would, and how many more for each byte of input.
pub const MAX_PREFERENCE_WORK: usize = 1 << 25;
pub const MORE_PREFERENCE_WORK_PER_BYTE: usize = 256;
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
    #[error(
        "what follows this - needs an automaton over the limit of {MAX_AUTOMATON_STATES} states"
    )]
    Automaton,
    #[error("this difference takes more than the limit of {MAX_DIFFERENCE_WORK} steps to work out")]
    Difference,
    #[error(
        "what follows this - nests differences deeper than the limit of {MAX_DIFFERENCE_DEPTH}"
    )]
    DifferenceDepth,
    #[error(
        "the shortest sentence is over the limit of {MAX_SENTENCE_TOKENS} tokens or {MAX_SENTENCE_NODES} nodes"
    )]
    Sentence,
    #[error("no text spells its sentences, within the limit of {MAX_FAILED_DRAFTS} tries")]
    Drafts,
    #[error("one token needs more states of the lexer than the limit of {} MiB", MAX_LEXER_BYTES >> 20)]
    LexerStates,
    #[error("no verdict: cutting this into tokens takes more than the limit of work")]
    LexerWork,
    #[error("the choice among its parses takes more than the limit of work")]
    Preference,
    #[error("longer than the limit of {MAX_EXPLAINED_TOKENS} tokens for --explain")]
    Explained,
}

/// Makes room for `more` items in a part of a chart, or says why there is none.
#[inline]
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if items.len().saturating_add(more) > MAX_CHART_BYTES / size_of::<T>() {
        return Err(Limit::Chart);
    }
    memory::try_reserve(items, more).map_err(|_| Limit::Memory)
}

/// `len` copies of `value`, as a part of a chart.
pub(super) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Limit> {
    let mut items = Vec::new();
    reserve(&mut items, len)?;
    items.resize(len, value);
    Ok(items)
}
