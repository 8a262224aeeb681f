//! Earley's algorithm ("An efficient context-free parsing algorithm", CACM 13(2), 1970) on a binary
//! grammar: parsing from left to right, keeping only what the text so far leaves open. It takes O(n³)
//! time at worst, and O(n) on real formats.
//!
//! A symbol that is predicted gets a *context*: the Earley items that wait for it there, called
//! *entries*. An entry points to its parent's context, where an item would name its origin, so the
//! contexts form a graph-structured stack. A step finishes the last token's context and all that ends
//! with it (Earley's completer), which leaves goals, and predicts from those down to the next token
//! (his predictor and scanner). Three things make that linear:
//!
//! - Nothing is predicted or finished unless the next token can go on from it.
//! - A right-recursive symbol takes over its parent's entries, as a tail call takes over a stack
//!   frame. So the end of a list is one step, and not one for each of its items. Leo's items do the
//!   same (Theoretical Computer Science 82(1), 1991).
//!   An optional symbol after the recursion piles up instead, so only its innermost copy is tried.
//! - Unless a forest is wanted, equal contexts are one, wherever in the text they arise (hash
//!   consing). The step from each is then worked out once: the parser becomes a lazy DFA. A tree or
//!   a count is read from its [`trace`], and its states can be searched for [`ambiguity`].

pub mod ambiguity;
mod contexts;
mod forest;
mod guide;
mod notes;
mod tally;
mod trace;

use std::collections::BinaryHeap;

use contexts::{ACCEPT, ContextId, Contexts, Entry, NO_SYMBOL, START};
pub use forest::SparseForest;
use forest::{NOTHING, Node, TOKEN};
pub use guide::SparseGuide;
pub use notes::Keep;
use notes::Notes;
use rustc_hash::FxHashMap;
use trace::{Instance, Rewind, Way};

use super::alphabet::Class;
use super::corners::{Lookahead, NO_GOAL};
use super::error::{ParseError, Rejection};
use super::forest::{Count, Derivation};
use super::grammar::Id;
use super::language::Language;
use super::limits::{self, Limit};
use super::recursion::{END, Mask, TRAILERS_MASK};

/// The most entries that a symbol takes over from its parent. It points to a parent with more.
const MAX_TAKEN_OVER: usize = 32;
/// The most steps that are remembered.
const MAX_TRANSITIONS: usize = 1 << 20;

/// Where a step leads: to a state, and under a trace to that state's instance. `None` is a rejection.
type Transition = Option<(ContextId, Instance)>;

pub struct Sparse<'a> {
    language: &'a Language,
    keep: Keep,
    contexts: Contexts<'a>,
    notes: Notes<'a>,
    /// The steps taken so far, but with [`Keep::All`].
    transitions: FxHashMap<(ContextId, Class), Transition>,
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
    /// For each group, the last step that predicted it, and its first context and instance then.
    predicted: Vec<(u64, ContextId, Instance)>,
}

impl<'a> Sparse<'a> {
    pub fn new(language: &'a Language, keep: Keep) -> Self {
        Self {
            language,
            keep,
            contexts: Contexts::new(language, keep),
            notes: Notes::new(language, keep),
            transitions: FxHashMap::default(),
            step: 0,
            budget: 0,
            finished: Vec::new(),
            goals: Vec::new(),
            inboxes: vec![Vec::new(); language.grammar.symbols.len()],
            token_inbox: Vec::new(),
            agenda: BinaryHeap::new(),
            predicted: vec![(0, ACCEPT, 0); language.recursion.left.len as usize],
        }
    }

    /// Returns true if the input is accepted, and false if the budget ran out first.
    pub fn parse(
        &mut self,
        input: impl Iterator<Item = Class>,
        lookahead: &mut Lookahead,
    ) -> Result<bool, ParseError> {
        let mut state = START;
        for (position, class) in input.chain([END]).enumerate() {
            let next = match self.transitions.get(&(state, class)) {
                Some(&next) => next,
                None if self.budget < 0 => return Ok(false),
                None => self.take_new_step(&mut state, class, lookahead)?,
            };
            let instance;
            (state, instance) = next.ok_or_else(|| self.rejection(state, position))?;
            if self.keep.is_traced() {
                limits::reserve(&mut self.notes.trace.run, 1)?;
                self.notes.trace.run.push(instance);
            }
        }
        Ok(true)
    }

    /// With [`Keep::All`], the parses of the one input that this parser has accepted.
    pub fn into_forest(mut self) -> SparseForest<'a> {
        self.notes.forest.root = self.contexts[ACCEPT].finished.1;
        self.notes.forest
    }

    /// With [`Keep::One`], a parse of that input.
    pub fn into_derivation(self) -> Result<Derivation, Limit> {
        let (rewind, run) = self.into_rewind();
        Ok(rewind.derivation(&run, |_| true)?.expect("only one way was noted"))
    }

    /// With [`Keep::Count`], the parse of that input, unless it has several.
    pub fn into_only_derivation(self) -> Result<Option<Derivation>, Limit> {
        let (rewind, run) = self.into_rewind();
        let only = rewind.derivation(&run, Way::is_one);
        if let Err(Limit::Splits) = only { Ok(None) } else { only }
    }

    /// With [`Keep::Count`], the number of its parses, unless it takes a forest to find that.
    pub fn into_count(self) -> Result<Option<Count>, Limit> {
        let (rewind, run) = self.into_rewind();
        tally::count(rewind, &run)
    }

    fn into_rewind(self) -> (Rewind<'a>, Vec<Instance>) {
        Rewind::new(self.language, self.notes.forest, self.notes.trace)
    }

    fn is_full(&self) -> bool {
        self.contexts.is_due_for_collection() || self.transitions.len() >= MAX_TRANSITIONS
    }

    /// Returns the new number of `state`.
    fn forget_all_but(&mut self, state: ContextId) -> ContextId {
        self.transitions.clear();
        self.contexts.collect(state)
    }

    fn take_new_step(
        &mut self,
        state: &mut ContextId,
        class: Class,
        lookahead: &mut Lookahead,
    ) -> Result<Transition, Limit> {
        if self.is_full() {
            *state = self.forget_all_but(*state);
        }
        let next = self.step(*state, class, lookahead)?;
        let next = next.map(|next| (next, self.notes.trace.next_instance().wrapping_sub(1)));
        if self.keep != Keep::All {
            self.transitions.insert((*state, class), next);
        }
        self.notes.forest.overflow.map_or(Ok(next), Err)
    }

    /// The state after a token of `class`, or after the [`END`], unless that cannot come next.
    fn step(
        &mut self,
        state: ContextId,
        class: Class,
        lookahead: &mut Lookahead,
    ) -> Result<Option<ContextId>, Limit> {
        self.find_goals(state, self.language.recursion.mask_of(class));
        match class {
            END => self.accept(),
            _ => self.predict(class, lookahead.starters(class)),
        }
    }

    /// Ends the step that meets the end of the input.
    fn accept(&mut self) -> Result<Option<ContextId>, Limit> {
        if self.keep.is_traced() {
            self.notes.trace.add_instance([self.contexts[ACCEPT].finished.1].into_iter())?;
        }
        Ok(self.is_finished(ACCEPT).then_some(ACCEPT))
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
                let Entry { goal, then, before } = self.entry(context, at, None);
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
                let covered = if self.keep.minds_every_way() { 0 } else { first & TRAILERS_MASK };
                let may_start = first & next != 0;
                let may_skip = follows & !covered != 0 && self.language.grammar.is_nullable(goal);
                let before =
                    if may_start || may_skip { self.notes.join(before, node) } else { NOTHING };
                if may_start {
                    self.goals.push(Entry { goal, then, before });
                }
                if may_skip {
                    self.finish(then, before, self.notes.empty(goal));
                }
            }
        }
    }

    /// The entry `at` of `context`, which is `instance` if this step made it.
    #[inline]
    fn entry(&self, context: ContextId, at: u32, instance: Option<Instance>) -> Entry {
        let (entry, all) = (self.contexts.entry(at), &self.contexts[context].entries);
        let before = self.notes.before(entry.before, at - all.start, all.end - all.start, instance);
        Entry { before, ..entry }
    }

    fn is_finished(&self, context: ContextId) -> bool {
        self.contexts[context].finished.0 == self.step
    }

    /// Records that the symbol of `context` ends here, as `left` followed by `right`.
    #[inline]
    fn finish(&mut self, context: ContextId, left: Node, right: Node) {
        let symbol = Some(self.contexts[context].symbol).filter(|&symbol| symbol != NO_SYMBOL);
        let node = if self.is_finished(context) {
            let known = self.contexts[context].finished.1;
            let node = self.notes.other_way(symbol, known, left, right);
            // A node that grows in place tells all that ends with it. A new mark must be passed on.
            if node == known {
                return;
            }
            node
        } else {
            self.notes.first_way(symbol, left, right)
        };
        self.contexts[context].finished = (self.step, node);
        self.finished.push(context);
    }

    /// Predicts from the goals down to a token of `class`, and returns that token's context.
    fn predict(&mut self, class: Class, starters: &[bool]) -> Result<Option<ContextId>, Limit> {
        let Language { alphabet, corners, recursion, .. } = self.language;
        for at in 0..self.goals.len() {
            let entry = self.goals[at];
            if starters[entry.goal as usize] {
                self.send(entry.goal, Entry { goal: NO_GOAL, ..entry }, None);
            }
        }
        // Parents come first, so a symbol has all its entries before its context is made.
        while let Some(group) = self.agenda.pop() {
            self.predict_group(group, starters)?;
        }
        for corner in alphabet.terminals(class).iter().flat_map(|&it| &corners.above[it]) {
            let (step, first, instance) =
                self.predicted[recursion.left.of[corner.parent as usize] as usize];
            if step == self.step {
                let place = recursion.place[corner.parent as usize];
                let before = self.notes.opening(corner, instance + place);
                self.token_inbox.push(Entry { goal: corner.goal, then: first + place, before });
            }
        }
        if self.token_inbox.is_empty() {
            return Ok(None);
        }
        let context = self.contexts.next_id();
        self.contexts.push(context, NO_SYMBOL, &mut self.token_inbox, &mut self.notes)?;
        Ok(Some(self.contexts.close(context)))
    }

    /// Makes the contexts of symbols that start with each other, and passes them on to their corners.
    fn predict_group(&mut self, group: u32, starters: &[bool]) -> Result<(), Limit> {
        let Language { corners, recursion, .. } = self.language;
        let members = &recursion.left.members[group];
        let is_member = |symbol: Id| recursion.left.of[symbol as usize] == group;
        let (first, instance) = (self.contexts.next_id(), self.notes.trace.next_instance());
        for (place, &member) in (0..).zip(members) {
            self.budget -= corners.below[member].len() as i64;
            for corner in corners.below[member].iter().filter(|corner| is_member(corner.child)) {
                let (then, before) = (first + place, self.notes.opening(corner, instance + place));
                self.inboxes[corner.child as usize].push(Entry { goal: corner.goal, then, before });
            }
        }
        for &member in members {
            let inbox = &mut self.inboxes[member as usize];
            self.budget -= inbox.len() as i64;
            self.contexts.push(first, member, inbox, &mut self.notes)?;
        }
        let first = self.contexts.close(first);
        self.predicted[group as usize] = (self.step, first, instance);
        for (place, &member) in (0..).zip(members) {
            for corner in &corners.below[member] {
                if starters[corner.child as usize] && !is_member(corner.child) {
                    let (then, parent) = (first + place, instance + place);
                    let before = self.notes.opening(corner, parent);
                    self.send(
                        corner.child,
                        Entry { goal: corner.goal, then, before },
                        Some(parent),
                    );
                }
            }
        }
        Ok(())
    }

    /// Predicts `symbol`, to be followed by `entry`, whose `then` is `parent` if this step made it.
    #[inline]
    fn send(&mut self, symbol: Id, entry: Entry, parent: Option<Instance>) {
        if self.language.grammar.is_terminal(symbol) {
            return self.token_inbox.push(entry);
        }
        let group = self.language.recursion.left.of[symbol as usize];
        if std::mem::replace(&mut self.predicted[group as usize].0, self.step) != self.step {
            self.agenda.push(group);
        }
        if entry.goal == NO_GOAL && self.is_tail_call(symbol, entry.then) {
            let own =
                if parent.is_some() { self.notes.unlinked(entry.before) } else { entry.before };
            for at in self.contexts[entry.then].entries.clone() {
                let taken = self.entry(entry.then, at, parent);
                let before = self.notes.join(taken.before, own);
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
