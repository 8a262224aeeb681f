//! A grammar with all the tables that the parsers want of it.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::binary::Binary;
use super::corners::Corners;
use super::error::Next;
use super::grammar::{Grammar, Terminal};
use super::lexer::lexicon::Lexicon;
use super::limits::Limit;
use super::recursion::Recursion;
use super::tree::{ParseRef, ParseTree, Visit};

/// A context-free grammar, ready to parse with. Threads share it, each with its own parser.
pub struct Language {
    pub grammar: Binary,
    pub alphabet: Alphabet,
    pub(super) lexicon: Option<Arc<Lexicon>>,
    pub(super) corners: Corners,
    pub(super) recursion: Recursion,
    visits: Vec<Visit>,
}

impl Language {
    pub fn new(source: &Grammar) -> Result<Self, Limit> {
        let (grammar, alphabet) = (Binary::new(source), Alphabet::new(source)?);
        let corners = Corners::new(&grammar)?;
        let recursion = Recursion::new(&grammar, &corners, &alphabet)?;
        let visits = Visit::of_rules(&grammar);
        Ok(Self { grammar, alphabet, lexicon: source.lexicon.clone(), corners, recursion, visits })
    }

    /// The terminals that could have come next.
    pub fn expected(&self, next: &Next) -> Vec<&Terminal> {
        let terminals = self.corners.first_terminals(&self.grammar, &next.goals).into_iter();
        terminals.filter_map(|id| self.grammar.symbols[id as usize].terminal()).collect()
    }

    /// The tree that `parse` gives `text`.
    pub fn tree<'a>(&'a self, parse: impl Into<ParseRef<'a>>, text: &'a [u8]) -> ParseTree<'a> {
        let Self { grammar, alphabet, visits, .. } = self;
        ParseTree { grammar, alphabet, visits, parse: parse.into(), shapes: None, text }
    }

    /// The work that the sparse parser may spend on `tokens` before the dense one takes over.
    /// A step of a linear parse handles each rule a few times at most, so to need more is a sign of
    /// a dense chart. On a short input even that is more than the bit-vectors would take.
    pub(super) fn sparse_budget(&self, tokens: usize) -> i64 {
        let per_token = (8 + tokens / 4).min(256 + 4 * self.grammar.rules().len());
        i64::try_from(tokens.saturating_mul(per_token)).unwrap_or(i64::MAX)
    }
}
