//! Why an input has no parse to show.

use super::grammar::Id;
use super::limits::Limit;

/// Where an input stops being the start of any sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// How many tokens are viable.
    pub viable: usize,
    pub next: Next,
}

/// What may follow the viable tokens. See [`super::language::Language::expected`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Next {
    pub(super) goals: Vec<Id>,
    /// Whether the viable tokens are themselves a sentence.
    pub may_end: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseError {
    Rejected(Rejection),
    Limit(Limit),
}

impl Rejection {
    pub(super) fn new(viable: usize, mut goals: Vec<Id>, may_end: bool) -> Self {
        goals.sort_unstable();
        goals.dedup();
        Self { viable, next: Next { goals, may_end } }
    }
}

impl From<Rejection> for ParseError {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection)
    }
}

impl From<Limit> for ParseError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
