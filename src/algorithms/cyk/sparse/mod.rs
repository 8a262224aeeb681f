//! Parsing from left to right, keeping only what the text so far leaves open.
//!
//! This is Earley's idea on a binary grammar. A symbol that is predicted gets a *context*: the ways
//! to go on once it has been read. A step finishes the last token's context and all that ends with
//! it, which leaves goals, and predicts from those goals down to the next token. Three things make
//! that linear on real formats:
//!
//! - Nothing is predicted or finished unless the next token can go on from it.
//! - A right-recursive symbol takes over its parent's entries, as a tail call takes over a stack
//!   frame. So the end of a list is one step, and not one for each of its items.
//!   An optional symbol after the recursion piles up instead, so only its innermost copy is tried.
//! - Where only a verdict is wanted, equal contexts are one, wherever in the text they arise. The
//!   step from each is then worked out once: the parser becomes a finite automaton, built as needed.

mod contexts;
mod forest;
mod recursion;

use std::collections::BinaryHeap;

pub use contexts::Keep;
use contexts::{ACCEPT, ContextId, Contexts, Entry, NO_SYMBOL, START};
pub use forest::SparseForest;
use forest::{NOTHING, Node, TOKEN};
pub use recursion::Recursion;
use recursion::{END, Mask, TRAILERS_MASK};
use rustc_hash::FxHashMap;

use super::alphabet::Class;
use super::corners::{Lookahead, NO_GOAL};
use super::grammar::Id;
use super::limits::Limit;
use super::parser::{Failure, Language, Rejection};

/// The most entries that a symbol takes over from its parent. It points to a parent with more.
const MAX_TAKEN_OVER: usize = 32;
/// The most steps that are remembered.
const MAX_TRANSITIONS: usize = 1 << 20;

pub struct Sparse<'a> {
    language: &'a Language,
    keep: Keep,
    contexts: Contexts<'a>,
    forest: SparseForest<'a>,
    /// With [`Keep::None`], the steps taken so far. `None` is a rejection.
    transitions: FxHashMap<(ContextId, Class), Option<ContextId>>,
    /// The number of the present step, which stamps what is done once in each.
    step: u64,
    /// How many more entries may be handled.
    pub budget: i64,
    finished: Vec<ContextId>,
    goals: Vec<Entry>,
    /// The entries gathered for each symbol's next context, and for the next token's.
    inboxes: Vec<Vec<Entry>>,
    token_inbox: Vec<Entry>,
    /// The left-recursive groups that are yet to be predicted in this step.
    agenda: BinaryHeap<u32>,
    /// For each group, the last step that predicted it, and its first context then.
    predicted: Vec<(u64, ContextId)>,
}

impl<'a> Sparse<'a> {
    pub fn new(language: &'a Language, keep: Keep) -> Self {
        Self {
            language,
            keep,
            contexts: Contexts::new(language, keep),
            forest: SparseForest::new(&language.grammar, language.corners.has_cycles),
            transitions: FxHashMap::default(),
            step: 0,
            budget: 0,
            finished: Vec::new(),
            goals: Vec::new(),
            inboxes: vec![Vec::new(); language.grammar.symbols.len()],
            token_inbox: Vec::new(),
            agenda: BinaryHeap::new(),
            predicted: vec![(0, ACCEPT); language.recursion.left.len as usize],
        }
    }

    /// Returns true if the input is accepted, and false if the budget ran out first.
    pub fn parse(
        &mut self,
        input: impl Iterator<Item = Class>,
        lookahead: &mut Lookahead,
    ) -> Result<bool, Failure> {
        let mut state = START;
        for (position, class) in input.chain([END]).enumerate() {
            let next = match self.transitions.get(&(state, class)) {
                Some(&next) => next,
                None if self.budget < 0 => return Ok(false),
                None => self.take_new_step(&mut state, class, lookahead)?,
            };
            state = next.ok_or_else(|| self.rejection(state, position))?;
        }
        Ok(true)
    }

    /// The parses of the one input that this parser has accepted.
    pub fn into_forest(mut self) -> SparseForest<'a> {
        self.forest.root = self.contexts[ACCEPT].finished.1;
        self.forest
    }

    fn take_new_step(
        &mut self,
        state: &mut ContextId,
        class: Class,
        lookahead: &mut Lookahead,
    ) -> Result<Option<ContextId>, Limit> {
        if self.contexts.is_due_for_collection() || self.transitions.len() == MAX_TRANSITIONS {
            *state = self.contexts.collect(*state);
            self.transitions.clear();
        }
        self.find_goals(*state, self.language.recursion.mask_of(class));
        let next = match class {
            END => self.is_finished(ACCEPT).then_some(ACCEPT),
            _ => self.predict(class, lookahead.starters(class))?,
        };
        if self.keep == Keep::None {
            self.transitions.insert((*state, class), next);
        }
        self.forest.overflow.map_or(Ok(next), Err)
    }

    fn rejection(&mut self, state: ContextId, position: usize) -> Rejection {
        self.find_goals(state, Mask::MAX);
        let goals = self.goals.iter().map(|entry| entry.goal).collect();
        Rejection::new(position, goals, self.is_finished(ACCEPT))
    }

    /// Starts a step: finishes `state`, and all that ends with it and can go on with one of `next`.
    fn find_goals(&mut self, state: ContextId, next: Mask) {
        self.step += 1;
        self.goals.clear();
        self.contexts[state].finished = (self.step, if state == START { NOTHING } else { TOKEN });
        self.finished.push(state);
        while let Some(context) = self.finished.pop() {
            let node = self.contexts[context].finished.1;
            for at in self.contexts[context].entries.clone() {
                self.budget -= 1;
                let Entry { goal, then, before } = self.contexts.entry(at);
                let follows = self.contexts[then].follows & next;
                if goal == NO_GOAL {
                    if follows != 0 {
                        self.finish(then, before, node);
                    }
                    continue;
                }
                // Whatever an outer copy of a trailer could read, this one can, so that is no
                // reason to skip it unless every parse is wanted.
                let first = self.language.recursion.first[goal as usize];
                let covered = if self.keep == Keep::All { 0 } else { first & TRAILERS_MASK };
                let may_start = first & next != 0;
                let may_skip = follows & !covered != 0 && self.language.grammar.is_nullable(goal);
                let before = if may_start || may_skip { self.join(before, node) } else { NOTHING };
                if may_start {
                    self.goals.push(Entry { goal, then, before });
                }
                if may_skip {
                    self.finish(then, before, self.forest.empty(goal));
                }
            }
        }
    }

    fn is_finished(&self, context: ContextId) -> bool {
        self.contexts[context].finished.0 == self.step
    }

    /// Records that the symbol of `context` ends here, as `left` followed by `right`.
    #[inline]
    fn finish(&mut self, context: ContextId, left: Node, right: Node) {
        if self.is_finished(context) {
            if self.keep == Keep::All {
                self.forest.add_alternative(self.contexts[context].finished.1, left, right);
            }
            return;
        }
        let node = if self.keep == Keep::None { NOTHING } else { self.forest.pair(left, right) };
        let symbol = self.contexts[context].symbol;
        if symbol != NO_SYMBOL {
            self.forest.name_last(symbol);
        }
        self.contexts[context].finished = (self.step, node);
        self.finished.push(context);
    }

    #[inline]
    fn join(&mut self, left: Node, right: Node) -> Node {
        match self.keep {
            Keep::None => NOTHING,
            _ if left == NOTHING => right,
            _ => self.forest.pair(left, right),
        }
    }

    /// Predicts from the goals down to a token of `class`, and returns that token's context.
    fn predict(&mut self, class: Class, starters: &[bool]) -> Result<Option<ContextId>, Limit> {
        let Language { alphabet, corners, recursion, .. } = self.language;
        for at in 0..self.goals.len() {
            let entry = self.goals[at];
            if starters[entry.goal as usize] {
                self.send(entry.goal, Entry { goal: NO_GOAL, ..entry });
            }
        }
        // Parents come first, so a symbol has all its entries before its context is made.
        while let Some(group) = self.agenda.pop() {
            self.predict_group(group, starters)?;
        }
        for corner in alphabet.terminals(class).iter().flat_map(|&it| &corners.above[it]) {
            let (step, first) = self.predicted[recursion.left.of[corner.parent as usize] as usize];
            if step == self.step {
                let then = first + recursion.place[corner.parent as usize];
                let before = self.forest.opening(corner);
                self.token_inbox.push(Entry { goal: corner.goal, then, before });
            }
        }
        if self.token_inbox.is_empty() {
            return Ok(None);
        }
        let context = self.contexts.next_id();
        self.contexts.push(context, NO_SYMBOL, &mut self.token_inbox, &mut self.forest)?;
        Ok(Some(self.contexts.close(context)))
    }

    /// Makes the contexts of symbols that start with each other, and passes them on to their corners.
    fn predict_group(&mut self, group: u32, starters: &[bool]) -> Result<(), Limit> {
        let Language { corners, recursion, .. } = self.language;
        let members = &recursion.left.members[group];
        let is_member = |symbol: Id| recursion.left.of[symbol as usize] == group;
        let first = self.contexts.next_id();
        for (then, &member) in (first..).zip(members) {
            self.budget -= corners.below[member].len() as i64;
            for corner in corners.below[member].iter().filter(|corner| is_member(corner.child)) {
                let before = self.forest.opening(corner);
                self.inboxes[corner.child as usize].push(Entry { goal: corner.goal, then, before });
            }
        }
        for &member in members {
            let inbox = &mut self.inboxes[member as usize];
            self.budget -= inbox.len() as i64;
            self.contexts.push(first, member, inbox, &mut self.forest)?;
        }
        let first = self.contexts.close(first);
        self.predicted[group as usize].1 = first;
        for (then, &member) in (first..).zip(members) {
            for corner in &corners.below[member] {
                if starters[corner.child as usize] && !is_member(corner.child) {
                    let before = self.forest.opening(corner);
                    self.send(corner.child, Entry { goal: corner.goal, then, before });
                }
            }
        }
        Ok(())
    }

    /// Predicts `symbol`, to be followed by `entry`.
    #[inline]
    fn send(&mut self, symbol: Id, entry: Entry) {
        if self.language.grammar.is_terminal(symbol) {
            return self.token_inbox.push(entry);
        }
        let group = self.language.recursion.left.of[symbol as usize];
        if std::mem::replace(&mut self.predicted[group as usize].0, self.step) != self.step {
            self.agenda.push(group);
        }
        if entry.goal == NO_GOAL && self.is_tail_call(symbol, entry.then) {
            for at in self.contexts[entry.then].entries.clone() {
                let taken = self.contexts.entry(at);
                let before = self.join(taken.before, entry.before);
                self.inboxes[symbol as usize].push(Entry { before, ..taken });
            }
        } else {
            self.inboxes[symbol as usize].push(entry);
        }
    }

    /// Whether `last`, which ends the symbol of `parent`, should take over that context's entries.
    /// A symbol in a cycle keeps its own node in the forest, so that a tree can avoid repeating it.
    #[inline]
    fn is_tail_call(&self, last: Id, parent: ContextId) -> bool {
        let Language { corners, recursion, .. } = self.language;
        let parent = &self.contexts[parent];
        recursion.right.get(parent.symbol as usize) == Some(&recursion.right[last as usize])
            && parent.entries.len() <= MAX_TAKEN_OVER
            && (self.keep == Keep::None || !corners.cyclic[parent.symbol as usize])
    }
}
