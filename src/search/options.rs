//! What a searcher is asked, besides its patterns.

use crate::algorithms::search::LineEnding;
use crate::io::blocks::{Access, Cut};

#[derive(Clone, Copy)]
pub struct Options {
    pub ending: LineEnding,
    pub cut: Cut,
    pub access: Access,
    pub invert: bool,
    /// How many results are enough for one input.
    pub max_count: u64,
    pub context: Context,
    pub binary: Binary,
    /// Whether the sink is given the results, and not just their number.
    pub reports_results: bool,
    pub numbers_lines: bool,
    /// Whether results are passed on after each block, as they always are for a live pipe.
    pub is_awaited: bool,
    /// Whether a NUL has the effects that it has in GNU grep, which depend on its buffer.
    pub is_grep: bool,
    /// Whether a line with no match may gain one by being cut at its NULs, as a binary file's are.
    pub depends_on_line_edges: bool,
    /// Whether text in another encoding than UTF-8 could hold a match that is missed.
    pub depends_on_encoding: bool,
}

/// How many records are shown around each selected one.
#[derive(Clone, Copy)]
pub struct Context {
    pub before: u64,
    pub after: u64,
    /// Those before the first selected one too.
    pub is_everything: bool,
}

/// What becomes of a file from its first NUL on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    /// A match is noted, but not shown.
    Hidden,
    Text,
    Skipped,
}

impl Options {
    pub(super) fn only_counts(&self) -> bool {
        !self.reports_results && self.max_count == u64::MAX
    }
}
