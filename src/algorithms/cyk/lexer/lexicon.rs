//! The token rules of a grammar, and what becomes of their matches.

use std::ops::Deref;
use std::rc::Rc;

use super::nfa::{END, Nfa};
use crate::algorithms::cyk::limits::Limit;
use crate::algorithms::cyk::partition::Partition;
use crate::text::symbol;
use crate::text::symbol_set::SymbolSet;

/// A position in [`Lexicon::kinds`].
pub type Kind = u32;

/// The kind of text that is no token.
pub const NO_KIND: Kind = 0;

/// A token, and the bytes `start..end` of the text that hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

/// The tokens of a text, which its parses share. A grammar without a lexicon has none.
#[derive(Clone, Default)]
pub struct Lexemes(pub(super) Option<Rc<Vec<Lexeme>>>);

impl Deref for Lexemes {
    type Target = [Lexeme];

    fn deref(&self) -> &[Lexeme] {
        self.0.as_ref().map_or(&[], |lexemes| lexemes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The longest match of the present mode's rules.
    Longest,
    /// Whichever leads to a parse. Each rule has a mode of its own.
    Guided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action<K = Kind> {
    Token(K),
    Skip,
    /// The match is the start of the next token.
    More,
    /// The input ends here, whatever follows.
    End,
}

/// A change to the stack of modes.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    Set(usize),
    Push(usize),
    Pop,
}

#[derive(Debug)]
pub struct Rule<K = Kind> {
    pub action: Action<K>,
    /// Whether the token that this match is a part of is kept from the parser.
    pub is_hidden: bool,
    pub switches: Vec<Switch>,
    /// [`Strategy::Guided`] tries the greatest first.
    pub priority: i64,
}

#[derive(Debug)]
pub struct Lexicon {
    pub strategy: Strategy,
    pub rules: Vec<Rule>,
    /// What the grammar calls each kind: a name, or the string or pattern that stands for it.
    pub kinds: Vec<String>,
    pub nfa: Nfa,
    pub(super) characters: Partition,
}

/// The present mode, and those to go back to.
#[derive(Clone, Default)]
pub struct Modes {
    pub present: usize,
    below: Vec<usize>,
}

impl Lexicon {
    pub fn new(
        strategy: Strategy,
        rules: Vec<Rule>,
        kinds: Vec<String>,
        nfa: Nfa,
    ) -> Result<Self, Limit> {
        let end = SymbolSet::of([END]);
        let sets: Vec<_> = (0..).zip(nfa.sets.iter().chain([&end])).collect();
        let (characters, _) = Partition::new(&sets)?;
        Ok(Self { strategy, rules, kinds, nfa, characters })
    }
}

impl<K> Rule<K> {
    pub fn new(action: Action<K>) -> Self {
        Self { action, is_hidden: false, switches: Vec::new(), priority: 0 }
    }
}

impl Lexeme {
    #[inline]
    pub(super) fn new(kind: Kind, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32 }
    }

    /// The word or other character at `at`, with which no token starts.
    pub(super) fn stray(text: &[u8], at: usize) -> Self {
        let word_len = text[at..].iter().take_while(|it| it.is_ascii_alphanumeric()).count();
        let first_len = symbol::first(&text[at..]).map_or(0, |(_, len)| len);
        Self::new(NO_KIND, at, at + word_len.max(first_len))
    }
}

impl Modes {
    /// Returns `None` if there is no mode to go back to.
    #[inline]
    pub fn follow(&mut self, rule: &Rule) -> Option<()> {
        for &switch in &rule.switches {
            match switch {
                Switch::Set(mode) => self.present = mode,
                Switch::Push(mode) => self.below.push(std::mem::replace(&mut self.present, mode)),
                Switch::Pop => self.present = self.below.pop()?,
            }
        }
        Some(())
    }
}
