//! The front door: prepares a grammar once, and gives each input to the parser that suits it.

use super::alphabet::{Alphabet, Class};
use super::binary::Binary;
use super::corners::{Corners, Lookahead};
use super::dense::{Dense, DenseForest};
use super::forest::{self, Count, Derivation, Trees};
use super::grammar::{Grammar, Id, Terminal};
use super::limits::{self, Limit, MAX_SPLITS};
use super::sparse::{Keep, Recursion, Sparse, SparseForest};
use crate::algorithms::simd::Level;

/// Up to this many tokens a row of bits is one word, and the dense parser builds a forest faster.
const SHORT_INPUT: usize = 63;

/// A context-free grammar, ready to parse with. Threads share it, each with its own [`Parser`].
pub struct Language {
    pub grammar: Binary,
    pub alphabet: Alphabet,
    pub(super) corners: Corners,
    pub(super) recursion: Recursion,
}

/// Where an input stops being the start of any sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// How many tokens are viable.
    pub viable: usize,
    pub next: Next,
}

/// What may follow the viable tokens. See [`Language::expected`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Next {
    goals: Vec<Id>,
    /// Whether the viable tokens are themselves a sentence.
    pub may_end: bool,
}

/// Why an input has no parse to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Rejected(Rejection),
    Limit(Limit),
}

pub struct Parser<'a> {
    language: &'a Language,
    lookahead: Lookahead<'a>,
    /// Lives on from one input to the next, with all the steps that it has learned.
    recognizer: Sparse<'a>,
    dense: Dense<'a>,
    /// Makes every choice between the parsers, for tests to compare them.
    #[cfg(test)]
    pub(super) always_dense: Option<bool>,
}

/// The parses of an accepted input.
pub struct Parses<'a> {
    language: &'a Language,
    forest: EitherForest<'a>,
    trees: Trees,
}

enum EitherForest<'a> {
    Sparse(SparseForest<'a>),
    Dense(DenseForest<'a>),
}

impl Rejection {
    pub(super) fn new(viable: usize, mut goals: Vec<Id>, may_end: bool) -> Self {
        goals.sort_unstable();
        goals.dedup();
        Self { viable, next: Next { goals, may_end } }
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Language {
    pub fn new(source: &Grammar) -> Result<Self, Limit> {
        let (grammar, alphabet) = (Binary::new(source), Alphabet::new(source)?);
        let corners = Corners::new(&grammar)?;
        let recursion = Recursion::new(&grammar, &corners, &alphabet)?;
        Ok(Self { grammar, alphabet, corners, recursion })
    }

    /// The terminals that could have come next.
    pub fn expected(&self, next: &Next) -> Vec<&Terminal> {
        let terminals = self.corners.first_terminals(&self.grammar, &next.goals).into_iter();
        terminals.filter_map(|id| self.grammar.symbols[id as usize].terminal()).collect()
    }

    /// The work that the sparse parser may spend on `tokens` before the dense one takes over.
    /// A step of a linear parse handles each rule a few times at most, so to need more is a sign of
    /// a dense chart. On a short input even that is more than the bit-vectors would take.
    fn sparse_budget(&self, tokens: usize) -> i64 {
        let per_token = (8 + tokens / 4).min(256 + 4 * self.grammar.rules().len());
        i64::try_from(tokens.saturating_mul(per_token)).unwrap_or(i64::MAX)
    }
}

impl<'a> Parser<'a> {
    pub fn new(language: &'a Language, level: Level) -> Self {
        Self {
            language,
            lookahead: Lookahead::new(&language.alphabet, &language.corners),
            recognizer: Sparse::new(language, Keep::None),
            dense: Dense::new(language, level),
            #[cfg(test)]
            always_dense: None,
        }
    }

    pub fn recognize(&mut self, text: &[u8]) -> Result<(), Failure> {
        // What one input leaves of its budget, or overspends, goes to the next.
        let budget = self.budget(text.len() / self.language.alphabet.bytes_per_token());
        self.recognizer.budget = self.recognizer.budget.min(1 << 16).saturating_add(budget);
        if self.recognizer.parse(classes(self.language, text), &mut self.lookahead)? {
            return Ok(());
        }
        self.parse_densely(text)
    }

    /// A forest that holds some parse, which on ambiguous input costs much less than all of them.
    pub fn parse_once(&mut self, text: &[u8]) -> Result<Parses<'_>, Failure> {
        self.parse(text, Keep::One)
    }

    pub fn parse_all(&mut self, text: &[u8]) -> Result<Parses<'_>, Failure> {
        self.parse(text, Keep::All)
    }

    /// The choice of parser decides the order of trees, so it rests on this input alone.
    fn parse(&mut self, text: &[u8], keep: Keep) -> Result<Parses<'_>, Failure> {
        let language = self.language;
        let trees = Trees::new(language.corners.has_cycles);
        let tokens = classes(language, text).count();
        let budget = self.budget(if tokens > SHORT_INPUT { tokens } else { 0 });
        if budget > 0 {
            let mut sparse = Sparse::new(language, keep);
            sparse.budget = budget;
            if sparse.parse(classes(language, text), &mut self.lookahead)? {
                let forest = EitherForest::Sparse(sparse.into_forest());
                return Ok(Parses { language, forest, trees });
            }
        }
        self.parse_densely(text)?;
        Ok(Parses { language, forest: EitherForest::Dense(self.dense.forest()?), trees })
    }

    fn budget(&self, tokens: usize) -> i64 {
        #[cfg(test)]
        if let Some(dense) = self.always_dense {
            return if dense { -(1 << 20) } else { i64::MAX };
        }
        self.language.sparse_budget(tokens)
    }

    fn parse_densely(&mut self, text: &[u8]) -> Result<(), Failure> {
        let mut input = Vec::new();
        limits::reserve(&mut input, text.len())?;
        input.extend(classes(self.language, text));
        self.dense.parse(&input, &mut self.lookahead)
    }
}

fn classes<'a>(language: &'a Language, text: &'a [u8]) -> impl Iterator<Item = Class> {
    language.alphabet.tokens(text).map(|token| token.class)
}

impl Parses<'_> {
    pub fn count(&self) -> Result<Count, Limit> {
        match &self.forest {
            EitherForest::Sparse(forest) => forest::count(forest),
            EitherForest::Dense(forest) => forest::count(within_reach(forest)?),
        }
    }

    pub fn best(&self) -> Result<Derivation, Limit> {
        let grammar = &self.language.grammar;
        match &self.forest {
            EitherForest::Sparse(forest) => forest::best(forest, grammar),
            EitherForest::Dense(forest) => forest::best(within_reach(forest)?, grammar),
        }
    }

    /// Another tree in which no rule name repeats over one span, until there are no more.
    pub fn next_tree(&mut self) -> Result<Option<Derivation>, Limit> {
        match &self.forest {
            EitherForest::Sparse(forest) => self.trees.next(forest),
            EitherForest::Dense(forest) => self.trees.next(forest),
        }
    }
}

/// Refuses a forest that would take hours to visit in full.
fn within_reach<'a, 'b>(forest: &'a DenseForest<'b>) -> Result<&'a DenseForest<'b>, Limit> {
    if forest.has_more_splits_than(MAX_SPLITS) { Err(Limit::Splits) } else { Ok(forest) }
}
