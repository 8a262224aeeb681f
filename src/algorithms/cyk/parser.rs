//! The front door: gives each input to the parser that suits it.

use super::alphabet::Class;
use super::corners::Lookahead;
use super::dense::{Dense, DenseForest};
use super::error::ParseError;
use super::forest::{self, Count, Derivation, Trees};
use super::language::Language;
use super::lexer::Lexer;
use super::lexer::lexicon::{Lexeme, Lexemes};
use super::limits::{self, Limit, MAX_SPLITS};
use super::sparse::{Keep, Sparse, SparseForest, SparseGuide};
use crate::algorithms::simd::SimdLevel;

/// Up to this many tokens a row of bits is one word, and the dense parser builds a forest faster.
const SHORT_INPUT: usize = 63;

pub struct Parser<'a> {
    language: &'a Language,
    lookahead: Lookahead<'a>,
    /// Lives on from one input to the next, with all the steps that it has learned.
    recognizer: Sparse<'a>,
    dense: Dense<'a>,
    lexer: Option<Lexer<'a>>,
    /// Those of the last input.
    lexemes: Lexemes,
    /// Makes every choice between the parsers, for tests to compare them.
    #[cfg(test)]
    pub(super) always_dense: Option<bool>,
}

/// The parses of an accepted input.
pub struct Parses<'a> {
    language: &'a Language,
    forest: EitherForest<'a>,
    trees: Trees,
    lexemes: Lexemes,
}

enum EitherForest<'a> {
    Sparse(SparseForest<'a>),
    Dense(DenseForest<'a>),
}

impl<'a> Parser<'a> {
    pub fn new(language: &'a Language, level: SimdLevel) -> Self {
        Self {
            language,
            lookahead: Lookahead::new(&language.alphabet, &language.corners),
            recognizer: Sparse::new(language, Keep::None),
            dense: Dense::new(language, level),
            lexer: language.lexicon.as_deref().map(Lexer::new),
            lexemes: Lexemes::default(),
            #[cfg(test)]
            always_dense: None,
        }
    }

    /// Has the lexer, if there is one, cut `text` into [`Self::lexemes`].
    pub fn cut(&mut self, text: &[u8]) -> Result<(), Limit> {
        if let Some(lexer) = &mut self.lexer {
            self.lexemes = Lexemes::default();
            let mut guide = SparseGuide::new(&mut self.recognizer, &mut self.lookahead, text);
            self.lexemes = lexer.cut(text, &mut guide)?;
        }
        Ok(())
    }

    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    pub fn recognize(&mut self, text: &[u8]) -> Result<(), ParseError> {
        self.cut(text)?;
        // What one input leaves of its budget, or overspends, goes to the next.
        let budget = self.budget(text.len() / self.language.alphabet.bytes_per_token());
        self.recognizer.budget = self.recognizer.budget.min(1 << 16).saturating_add(budget);
        if self
            .recognizer
            .parse(classes(self.language, text, &self.lexemes), &mut self.lookahead)?
        {
            return Ok(());
        }
        self.parse_densely(text)
    }

    /// Some parse, which on ambiguous input costs much less than all of them.
    pub fn parse_once(&mut self, text: &[u8]) -> Result<Derivation, ParseError> {
        if let Some(sparse) = self.parse_sparsely(text, Keep::One)? {
            return Ok(sparse.into_derivation()?.of_lexemes(&self.lexemes));
        }
        Ok(self.dense_parses(text)?.next_tree()?.expect("an accepted input has a tree"))
    }

    pub fn count(&mut self, text: &[u8]) -> Result<Count, ParseError> {
        let Some(sparse) = self.parse_sparsely(text, Keep::Count)? else {
            return Ok(self.dense_parses(text)?.count()?);
        };
        match sparse.into_count()? {
            Some(count) => Ok(count),
            None => Ok(self.parse_all(text)?.count()?),
        }
    }

    pub fn parse_all(&mut self, text: &[u8]) -> Result<Parses<'_>, ParseError> {
        match self.parse_sparsely(text, Keep::All)? {
            Some(sparse) => Ok(Parses::new(
                self.language,
                &self.lexemes,
                EitherForest::Sparse(sparse.into_forest()),
            )),
            None => self.dense_parses(text),
        }
    }

    /// The sparse parser once it has accepted `text`, unless the dense one suits that better.
    /// The order of trees follows from that choice and from all that a parser has seen, so each
    /// input gets a new one.
    fn parse_sparsely(
        &mut self,
        text: &[u8],
        keep: Keep,
    ) -> Result<Option<Sparse<'a>>, ParseError> {
        self.cut(text)?;
        let tokens = classes(self.language, text, &self.lexemes).count();
        let budget = self.budget(if tokens > SHORT_INPUT { tokens } else { 0 });
        if budget <= 0 {
            return Ok(None);
        }
        let mut sparse = Sparse::new(self.language, keep);
        sparse.budget = budget;
        Ok(sparse
            .parse(classes(self.language, text, &self.lexemes), &mut self.lookahead)?
            .then_some(sparse))
    }

    fn dense_parses(&mut self, text: &[u8]) -> Result<Parses<'_>, ParseError> {
        self.parse_densely(text)?;
        Ok(Parses::new(self.language, &self.lexemes, EitherForest::Dense(self.dense.forest()?)))
    }

    fn budget(&self, tokens: usize) -> i64 {
        #[cfg(test)]
        if let Some(dense) = self.always_dense {
            return if dense { -(1 << 20) } else { i64::MAX };
        }
        self.language.sparse_budget(tokens)
    }

    fn parse_densely(&mut self, text: &[u8]) -> Result<(), ParseError> {
        let mut input = Vec::new();
        limits::reserve(&mut input, text.len())?;
        input.extend(classes(self.language, text, &self.lexemes));
        self.dense.parse(&input, &mut self.lookahead)
    }
}

fn classes<'a>(
    language: &'a Language,
    text: &'a [u8],
    lexemes: &'a [Lexeme],
) -> impl Iterator<Item = Class> {
    language.alphabet.tokens(text, lexemes).map(|token| token.class)
}

impl<'a> Parses<'a> {
    fn new(language: &'a Language, lexemes: &Lexemes, forest: EitherForest<'a>) -> Self {
        Self {
            language,
            forest,
            lexemes: lexemes.clone(),
            trees: Trees::new(language.corners.has_cycles),
        }
    }

    pub fn count(&self) -> Result<Count, Limit> {
        match &self.forest {
            EitherForest::Sparse(forest) => forest::count(forest),
            EitherForest::Dense(forest) => forest::count(within_reach(forest)?),
        }
    }

    pub fn best(&self) -> Result<Derivation, Limit> {
        let grammar = &self.language.grammar;
        let best = match &self.forest {
            EitherForest::Sparse(forest) => forest::best(forest, grammar),
            EitherForest::Dense(forest) => forest::best(within_reach(forest)?, grammar),
        };
        Ok(best?.of_lexemes(&self.lexemes))
    }

    /// Starts the trees again, now with those that go once round a cycle.
    pub fn allow_circling(&mut self) {
        self.trees = Trees::circling(self.language.corners.has_cycles);
    }

    /// Another tree in which no rule name repeats over one span, until there are no more.
    pub fn next_tree(&mut self) -> Result<Option<Derivation>, Limit> {
        let next = match &self.forest {
            EitherForest::Sparse(forest) => self.trees.next(forest),
            EitherForest::Dense(forest) => self.trees.next(forest),
        };
        Ok(next?.map(|derivation| derivation.of_lexemes(&self.lexemes)))
    }
}

/// Refuses a forest that would take hours to visit in full.
fn within_reach<'a, 'b>(forest: &'a DenseForest<'b>) -> Result<&'a DenseForest<'b>, Limit> {
    if forest.has_more_splits_than(MAX_SPLITS) { Err(Limit::Splits) } else { Ok(forest) }
}
