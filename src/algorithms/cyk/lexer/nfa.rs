//! Token rules as a nondeterministic automaton whose choices have an order.

use crate::text::symbol::Symbol;
use crate::text::symbol_set::{self, SymbolSet};

/// A position in [`Nfa::states`].
pub type StateId = u32;

/// The state that ends every rule.
pub const RETURN: StateId = 0;

/// Follows the last character of a text. It is ANTLR's `EOF`.
pub const END: Symbol = symbol_set::LAST + 1;

#[derive(Debug)]
pub enum State {
    Return,
    /// Takes a member of one of [`Nfa::sets`].
    Read {
        set: u32,
        then: StateId,
    },
    /// Goes every way, of which the first is preferred.
    Fork(Vec<StateId>),
    /// From here on, the thread ends once a preferred thread of its rule has matched.
    Yield(StateId),
    Call {
        entry: StateId,
        then: StateId,
    },
    /// Goes on if one of [`Nfa::looks`] holds.
    Look {
        look: u32,
        then: StateId,
    },
}

/// A test of the text next to a place.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// Which of [`Nfa::starts`] must match.
    pub start: usize,
    /// How many characters before the place that match starts.
    pub behind: u64,
    pub is_negated: bool,
}

/// One of the rules that are matched together.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// What a match reports.
    pub rule: u32,
    pub state: StateId,
}

#[derive(Debug)]
pub struct Nfa {
    pub states: Vec<State>,
    pub sets: Vec<SymbolSet>,
    pub looks: Vec<Look>,
    /// The rules of each mode, of which the first wins a tie, and then one for each look.
    pub starts: Vec<Vec<Entry>>,
}

impl Nfa {
    pub fn new(modes: usize) -> Self {
        let starts = vec![Vec::new(); modes];
        Self { states: vec![State::Return], sets: Vec::new(), looks: Vec::new(), starts }
    }

    #[inline]
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }
}
