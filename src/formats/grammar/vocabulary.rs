//! Which of a grammar's rules make tokens, in the same terms for every notation.
//!
//! In a grammar with a vocabulary, the other rules hold only names. A string or a pattern in one of
//! them becomes a name that is its own spelling, such as `'+'`, with a built-in rule.

use bstr::ByteSlice;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Diagnostic;
use crate::algorithms::cyk::compact::Shape;
use crate::algorithms::cyk::lexer::lexicon::{Action, Rule, Strategy};

#[derive(Debug)]
pub struct Vocabulary<'a> {
    pub strategy: Strategy,
    /// The names whose rules match characters, and not tokens.
    pub lexical: FxHashSet<&'a [u8]>,
    /// The first wins a tie.
    pub rules: Vec<TokenRule<'a>>,
    /// The name of the token that stands for the end of the input.
    pub end: Option<&'a [u8]>,
    pub tool: Option<Tool<'a>>,
    pub shaping: Shaping<'a>,
}

/// The parser that the grammar was written for, and what tells that which parse to give.
#[derive(Debug)]
pub enum Tool<'a> {
    /// Earlier alternatives bind tighter, and those at these offsets group to the right.
    Antlr {
        right_associative: FxHashSet<usize>,
    },
    Lark {
        priorities: FxHashMap<&'a [u8], i64>,
    },
}

/// What becomes of each name in a compact tree, and which names are there only to say that.
#[derive(Debug, Default)]
pub struct Shaping<'a> {
    pub shapes: FxHashMap<&'a [u8], Shape>,
    pub marks: Vec<&'a [u8]>,
}

#[derive(Debug)]
pub struct TokenRule<'a> {
    pub name: &'a [u8],
    pub mode: usize,
    /// Its kind of token is a name.
    pub action: Rule<&'a [u8]>,
}

impl<'a> Vocabulary<'a> {
    /// The tokens that rules make for the parser. One may come several times.
    pub fn tokens(&self) -> impl Iterator<Item = &'a [u8]> {
        self.rules.iter().filter_map(|rule| match rule.action.action {
            Action::Token(token) if !rule.action.is_hidden => Some(token),
            _ => None,
        })
    }

    /// Drops the matches of the token rule `name`.
    pub fn skip(&mut self, name: &'a [u8]) {
        match self.rules.iter_mut().find(|rule| rule.name == name) {
            Some(rule) => rule.action.action = Action::Skip,
            None => self.rules.push(TokenRule { name, mode: 0, action: Rule::new(Action::Skip) }),
        }
    }

    pub fn new(strategy: Strategy) -> Self {
        Self {
            strategy,
            lexical: FxHashSet::default(),
            rules: Vec::new(),
            end: None,
            tool: None,
            shaping: Shaping::default(),
        }
    }
}

/// Whether `name` is the spelling of what it stands for, so that trees do not show it.
pub fn is_spelling(name: &[u8]) -> bool {
    matches!(name.first(), Some(b'\'' | b'"' | b'/' | b'[' | b'#' | b'%' | b'~' | b'.'))
}

/// The warning for a token that no rule makes.
pub fn never_made(token: &[u8], at: usize) -> Diagnostic {
    Diagnostic::new(
        at,
        format!("no rule makes the token {}, and code that might is not run", token.as_bstr()),
    )
}
