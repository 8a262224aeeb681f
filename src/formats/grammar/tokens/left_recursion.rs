//! Finds a token rule that calls itself before it reads, and so would never start to.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::lexer::nfa::{Nfa, RETURN, State, StateId};
use crate::formats::grammar::expression::MAX_NESTING;

/// Fails with the entry of the rule at diagnostic, and what to say of it.
pub fn refuse(
    nfa: &Nfa,
    mut entries: impl Iterator<Item = StateId>,
) -> Result<(), (StateId, String)> {
    let mut search = EmptyWays { nfa, may_be_empty: FxHashMap::default() };
    entries.try_for_each(|entry| search.may_be_empty(entry, 0).map(drop))
}

/// A search of the ways through rules that read nothing.
struct EmptyWays<'n> {
    nfa: &'n Nfa,
    /// By the entry of each rule. One that is under way has `None`.
    may_be_empty: FxHashMap<StateId, Option<bool>>,
}

impl EmptyWays<'_> {
    fn may_be_empty(&mut self, entry: StateId, depth: usize) -> Result<bool, (StateId, String)> {
        if let Some(known) = self.may_be_empty.get(&entry) {
            return known
                .ok_or_else(|| (entry, "is left-recursive, which a lexer cannot be".into()));
        }
        if depth > MAX_NESTING {
            return Err((entry, format!("is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.may_be_empty.insert(entry, None);
        let (mut pending, mut seen) = (vec![entry], FxHashSet::default());
        while let Some(state) = pending.pop() {
            if !seen.insert(state) {
                continue;
            }
            match *self.nfa.state(state) {
                State::Return | State::Read { .. } => {}
                State::Fork(ref ways) => pending.extend(ways),
                State::Yield(then) | State::Look { then, .. } => pending.push(then),
                State::Call { entry, then } => {
                    pending.extend(self.may_be_empty(entry, depth + 1)?.then_some(then));
                }
            }
        }
        self.may_be_empty.insert(entry, Some(seen.contains(&RETURN)));
        Ok(seen.contains(&RETURN))
    }
}
