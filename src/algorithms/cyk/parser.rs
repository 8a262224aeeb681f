//! The front door: gives each input to the parser that suits it.

use super::alphabet::Class;
use super::corners::Lookahead;
use super::dense::{Dense, DenseForest};
use super::error::ParseError;
use super::forest::{self, Count, Derivation, Trees};
use super::language::Language;
use super::lexer::Lexer;
use super::lexer::lexicon::{Lexeme, Lexemes};
use super::limits::{self, Limit, MAX_PREFERENCE_WORK, MAX_SPLITS, MORE_PREFERENCE_WORK_PER_BYTE};
use super::preferred::Preference;
use super::preferred::descent::{self, Descent, Effort};
use super::preferred::ordered::Ordered;
use super::preferred::ranked::Ranked;
use super::sparse::{Keep, Sparse, SparseForest, SparseGuide};
use super::tree::Parse;
use crate::algorithms::simd::SimdLevel;

/// Up to this many tokens a row of bits is one word, and the dense parser builds a forest faster.
const SHORT_INPUT: usize = 63;

/// The first search for ANTLR's parse goes back this many tokens. Its frames then stay in the cache.
const FIRST_WINDOW: usize = 1024;
/// It gives up after about the work of recognizing a byte, as a rejection would make it try every way.
const FIRST_WORK_PER_BYTE: usize = 16;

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

    pub fn lexemes(&self) -> &Lexemes {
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

    /// The parse that the grammar's own tool gives.
    pub fn parse_as<'p>(
        &mut self,
        preference: &'p Preference,
        text: &[u8],
    ) -> Result<Parse<'p>, ParseError> {
        let work = MAX_PREFERENCE_WORK + MORE_PREFERENCE_WORK_PER_BYTE * text.len();
        match preference {
            Preference::Ordered(grammar) => {
                Ok(Parse::Descended(self.descend(grammar, text, work)?))
            }
            Preference::Ranked(grammar) => self.rank(grammar, text, work),
        }
    }

    fn descend<'p>(
        &mut self,
        grammar: &'p Ordered,
        text: &[u8],
        work: usize,
    ) -> Result<Descent<'p>, ParseError> {
        self.cut(text)?;
        let mut effort =
            Effort { window: FIRST_WINDOW, work: FIRST_WORK_PER_BYTE * (text.len() + 1024) };
        if let Ok(Some(parse)) = descent::first_parse(grammar, &self.lexemes, effort) {
            return Ok(parse);
        }
        self.recognize(text)?;
        while effort.window < FIRST_WINDOW.saturating_mul(8).max(8 * self.lexemes.len()) {
            effort = Effort { window: 8 * effort.window, work };
            if let Some(parse) = descent::first_parse(grammar, &self.lexemes, effort)? {
                return Ok(parse);
            }
        }
        Err(Limit::Preference.into())
    }

    /// Most input has one parse, which the sparse parser finds in a fraction of the time and memory.
    fn rank(
        &mut self,
        grammar: &Ranked,
        text: &[u8],
        work: usize,
    ) -> Result<Parse<'static>, ParseError> {
        let sparse = self.parse_sparsely(text, Keep::Count)?;
        let lexer = self.lexer.as_mut().expect("a grammar with a preference has tokens");
        let mut guide = SparseGuide::new(&mut self.recognizer, &mut self.lookahead, text);
        if let Some(only) = sparse.map(Sparse::into_only_derivation).transpose()?.flatten()
            && lexer.was_only_cut(text, &mut guide)?
        {
            return Ok(Parse::Derived(only.of_lexemes(&self.lexemes)));
        }
        match grammar.best_parse(lexer, text, work)? {
            Some(events) => Ok(Parse::Listed(events)),
            None => Ok(Parse::Derived(self.parse_once(text)?)),
        }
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
