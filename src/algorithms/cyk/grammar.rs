//! A grammar as plain rules, whatever notation it was written in.

use std::sync::Arc;

use super::graph::{self, Lists};
use super::lexer::lexicon::Lexicon;
use crate::text::symbol_set::SymbolSet;

/// A position in [`Grammar::symbols`].
pub type Id = u32;

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    Terminal(Terminal),
    /// A rule name of the user's. Only these are nodes of a tree.
    Named(String),
    /// Stands for part of a right side, and hands its children to the node above.
    Group,
    /// A group that repeats without bound.
    Loop,
    /// A quoted string of several tokens, which a tree shows as one leaf.
    Literal,
}

/// What one token of input must be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Chars(SymbolSet),
    /// A word of several characters.
    Word(Vec<u8>),
    /// A word of several characters, held in lower case, whose ASCII letters may have either case.
    CaselessWord(Vec<u8>),
    /// The kind of token that a lexicon calls this.
    Token(String),
}

/// How input is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tokens {
    /// At whitespace.
    Words,
    /// Into characters.
    Chars,
    /// Into characters, without the whitespace that is not a terminal.
    SpacedChars,
    /// Into bytes. One that is not ASCII is the symbol that a stray byte is elsewhere.
    Bytes,
    /// By [`Grammar::lexicon`].
    Lexed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub left: Id,
    pub right: Vec<Id>,
    /// 1 in a grammar without probabilities.
    pub probability: f64,
}

/// A rule that is not context-free: it has several symbols on its left.
#[derive(Clone, Debug, PartialEq)]
pub struct Rewrite {
    pub left: Vec<Id>,
    pub right: Vec<Id>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub symbols: Vec<Symbol>,
    /// No two have the same sides.
    pub rules: Vec<Rule>,
    /// Empty in a context-free grammar. Only [`super::general`] applies them.
    pub rewrites: Vec<Rewrite>,
    pub start: Id,
    pub tokens: Tokens,
    pub lexicon: Option<Arc<Lexicon>>,
}

impl Symbol {
    pub fn terminal(&self) -> Option<&Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name) => Some(name),
            _ => None,
        }
    }
}

impl Grammar {
    /// Which symbols derive the empty string.
    pub fn nullable(&self) -> Vec<bool> {
        self.deriving(|_| false)
    }

    /// Which symbols derive any string at all.
    pub fn productive(&self) -> Vec<bool> {
        self.deriving(|terminal| *terminal != Terminal::Chars(SymbolSet::default()))
    }

    /// Which symbols a derivation from the start symbol can come to.
    pub fn reachable(&self) -> Vec<bool> {
        let uses = self.rules.iter().flat_map(|rule| rule.right.iter().map(|&it| (rule.left, it)));
        let uses = Lists::new(self.symbols.len(), uses);
        graph::reachable(self.symbols.len(), [self.start], |symbol| uses[symbol].iter().copied())
    }

    /// Which symbols derive a string of `allowed` terminals.
    fn deriving(&self, allowed: impl Fn(&Terminal) -> bool) -> Vec<bool> {
        let terminals = (0..).zip(&self.symbols);
        let terminals = terminals.filter(|(_, symbol)| symbol.terminal().is_some_and(&allowed));
        deriving(&self.rules, self.symbols.len(), terminals.map(|(id, _)| id))
    }
}

impl Rule {
    pub fn new(left: Id, right: Vec<Id>) -> Self {
        Self { left, right, probability: 1.0 }
    }
}

/// Which of `len` symbols derive a string of `allowed` ones. Each rule counts down the symbols that it
/// still waits for, so this is linear in the grammar.
pub fn deriving(rules: &[Rule], len: usize, allowed: impl Iterator<Item = Id>) -> Vec<bool> {
    let uses = rules.iter().enumerate();
    let uses = uses.flat_map(|(at, rule)| rule.right.iter().map(move |&used| (used, at)));
    let users = Lists::new(len, uses);
    let mut missing: Vec<usize> = rules.iter().map(|rule| rule.right.len()).collect();

    let empty = rules.iter().filter(|rule| rule.right.is_empty()).map(|rule| rule.left);
    let mut found: Vec<Id> = allowed.chain(empty).collect();
    let mut derives = vec![false; len];
    while let Some(symbol) = found.pop() {
        if std::mem::replace(&mut derives[symbol as usize], true) {
            continue;
        }
        for &user in &users[symbol] {
            missing[user] -= 1;
            if missing[user] == 0 {
                found.push(rules[user].left);
            }
        }
    }
    derives
}
