//! A deterministic automaton for a symbol whose rules are plainly regular.
//!
//! They are (*strongly regular*, in the literature) if each set of symbols that lead to each other does so
//! only from the start of its rules, or only from their end. Such rules unfold into a nondeterministic
//! automaton, which the subset construction makes deterministic. Both steps can take exponential
//! space, and both are bounded. Unlike the lazy DFAs of the lexer and of `search`, this one is made
//! whole, since its product with a grammar needs every state.

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Id, Rule, Terminal};
use super::graph::{self, Components, Lists};
use super::limits::{Limit, MAX_AUTOMATON_STATES, MAX_DIFFERENCE_DEPTH, MAX_DIFFERENCE_WORK};
use crate::text::symbol_set::LAST;

pub type State = u32;

/// What an automaton reads: a character, or past [`LAST`], a word that is a terminal.
pub type Letter = u32;

/// The letters `first..=last` lead to `to`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub first: Letter,
    pub last: Letter,
    pub to: State,
}

/// Starts in state 0. A letter with no edge rejects.
pub struct Dfa {
    /// For each state, in order of their letters.
    pub edges: Vec<Vec<Edge>>,
    pub accepts: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegularityError {
    /// This symbol recurs in a way that need not be regular.
    Recursive(Id),
    Limit(Limit),
}

impl From<Limit> for RegularityError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A grammar in which some symbols still stand for differences.
pub struct Rules<'a> {
    pub grammar: &'a Grammar,
    pub by_left: Lists<&'a Rule>,
    /// For the symbol `D` of each `A - B`, which has the one rule `D → A`: the symbol for `B`.
    pub excepted: FxHashMap<Id, Id>,
    recursion: Components,
    work: usize,
}

#[derive(Default)]
struct Nfa {
    edges: Vec<Vec<Edge>>,
    /// The states that each leads to without a letter.
    skips: Vec<Vec<State>>,
    /// The symbols that are yet to be laid between two states.
    pending: Vec<(State, Id, State)>,
}

/// An [`Nfa`]'s first states. A string is accepted if it leads to the second and not to the third.
const START: State = 0;
const INCLUDED: State = 1;
const EXCLUDED: State = 2;

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Grammar, excepted: FxHashMap<Id, Id>) -> Result<Self, Limit> {
        let len = grammar.symbols.len();
        let by_left = Lists::new(len, grammar.rules.iter().map(|rule| (rule.left, rule)));
        let recursion = Components::new(len, |left, used| {
            used.extend(
                by_left[left].iter().flat_map(|rule| &rule.right).chain(excepted.get(&left)),
            );
        })?;
        Ok(Self { grammar, by_left, excepted, recursion, work: 0 })
    }

    /// Counts `steps` against the bound that all the differences of a grammar share.
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.work += steps;
        if self.work > MAX_DIFFERENCE_WORK { Err(Limit::Difference) } else { Ok(()) }
    }

    /// The ranges of letters that `symbol` matches, if it is a terminal.
    pub fn letters(&self, symbol: Id) -> Option<Vec<(Letter, Letter)>> {
        Some(match self.grammar.symbols[symbol as usize].terminal()? {
            Terminal::Chars(set) => set.ranges().to_vec(),
            _ => vec![(LAST + 1 + symbol, LAST + 1 + symbol)],
        })
    }

    pub fn dfa(&mut self, symbol: Id) -> Result<Dfa, RegularityError> {
        self.dfa_of(vec![(START, symbol, INCLUDED)], 0)
    }

    fn dfa_of(
        &mut self,
        pending: Vec<(State, Id, State)>,
        depth: usize,
    ) -> Result<Dfa, RegularityError> {
        if depth > MAX_DIFFERENCE_DEPTH {
            return Err(Limit::DifferenceDepth.into());
        }
        let mut nfa = Nfa { pending, ..Nfa::default() };
        nfa.add_states(3);
        while let Some((from, symbol, to)) = nfa.pending.pop() {
            let size = nfa.edges.len() + nfa.pending.len();
            if let Some(letters) = self.letters(symbol) {
                self.spend(letters.len())?;
                let edges = letters.into_iter().map(|(first, last)| Edge { first, last, to });
                nfa.edges[from as usize].extend(edges);
            } else if let Some(&excepted) = self.excepted.get(&symbol) {
                let &[_] = &self.recursion.members[self.recursion.of[symbol as usize]] else {
                    return Err(RegularityError::Recursive(symbol));
                };
                let included = self.by_left[symbol][0].right[0];
                let sides = vec![(START, included, INCLUDED), (START, excepted, EXCLUDED)];
                nfa.embed(from, &self.dfa_of(sides, depth + 1)?, to);
            } else {
                self.unfold(from, symbol, to, &mut nfa)?;
            }
            self.spend(1 + nfa.edges.len() + nfa.pending.len() - size)?;
        }
        Ok(self.subsets(&nfa)?)
    }

    /// Lays the rules of `symbol`, and of those that recur with it, between two states. Each of those
    /// symbols gets a state: where it starts if they recur at the end, and else where it ends.
    fn unfold(
        &self,
        from: State,
        symbol: Id,
        to: State,
        nfa: &mut Nfa,
    ) -> Result<(), RegularityError> {
        let group = self.recursion.of[symbol as usize];
        let (members, first) = (&self.recursion.members[group], nfa.edges.len() as State);
        let state = |symbol: &Id| members.binary_search(symbol).ok().map(|at| first + at as State);
        let rules = || members.iter().flat_map(|&member| &self.by_left[member]);
        let is_plain = |symbols: &[Id]| symbols.iter().all(|it| state(it).is_none());
        let at_end = rules().all(|it| it.right.split_last().is_none_or(|(_, rest)| is_plain(rest)));
        let at_start = rules().all(|it| is_plain(it.right.get(1..).unwrap_or_default()));
        if !(at_end || at_start) || members.iter().any(|it| self.excepted.contains_key(it)) {
            return Err(RegularityError::Recursive(symbol));
        }
        nfa.add_states(members.len());
        let own = |symbol: Id| state(&symbol).expect("the symbol is a member");
        let (skipped, reached) = if at_end { (from, own(symbol)) } else { (own(symbol), to) };
        nfa.lay(skipped, &[], reached);
        for Rule { left, right, .. } in rules() {
            match (at_end, if at_end { right.last() } else { right.first() }.and_then(state)) {
                (true, Some(next)) => nfa.lay(own(*left), &right[..right.len() - 1], next),
                (true, None) => nfa.lay(own(*left), right, to),
                (false, Some(previous)) => nfa.lay(previous, &right[1..], own(*left)),
                (false, None) => nfa.lay(from, right, own(*left)),
            }
        }
        Ok(())
    }

    fn subsets(&mut self, nfa: &Nfa) -> Result<Dfa, Limit> {
        let skips =
            (0..).zip(&nfa.skips).flat_map(|(from, all)| all.iter().map(move |&to| (from, to)));
        let skips = Lists::new(nfa.skips.len(), skips);
        let (mut open, mut queue) = (vec![true; nfa.skips.len()], Vec::new());
        // States that only skip would tell equal subsets apart.
        let mut closure = |rules: &mut Self, states: &[State]| {
            let mut subset = graph::flood(states, &skips, &mut open, &mut queue).to_vec();
            rules.spend(subset.len())?;
            subset.iter().for_each(|&state| open[state as usize] = true);
            subset.retain(|&it| {
                it == INCLUDED || it == EXCLUDED || !nfa.edges[it as usize].is_empty()
            });
            subset.sort_unstable();
            Ok(subset)
        };
        let mut subsets = vec![closure(self, &[START])?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut dfa = Dfa { edges: Vec::new(), accepts: Vec::new() };
        while let Some(subset) = subsets.get(dfa.edges.len()) {
            dfa.accepts.push(subset.contains(&INCLUDED) && !subset.contains(&EXCLUDED));
            let all: Vec<Edge> =
                subset.iter().flat_map(|&it| &nfa.edges[it as usize]).copied().collect();
            let mut edges = Vec::new();
            for (first, last) in runs(all.iter().map(|edge| (edge.first, edge.last))) {
                self.spend(all.len() / 16)?;
                let taken = all.iter().filter(|edge| (edge.first..=edge.last).contains(&first));
                let next = closure(self, &taken.map(|edge| edge.to).collect::<Vec<_>>())?;
                if !next.is_empty() {
                    let to = *numbers.entry(next).or_insert_with_key(|next| {
                        subsets.push(next.clone());
                        subsets.len() as State - 1
                    });
                    edges.push(Edge { first, last, to });
                }
            }
            if subsets.len() > MAX_AUTOMATON_STATES {
                return Err(Limit::Automaton);
            }
            dfa.edges.push(edges);
        }
        Ok(dfa)
    }
}

/// Cuts the letters from the first of `ranges` to the last wherever one of them starts or ends.
pub fn runs(ranges: impl Iterator<Item = (Letter, Letter)>) -> Vec<(Letter, Letter)> {
    let mut cuts: Vec<Letter> = ranges.flat_map(|(first, last)| [first, last + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).map(|cuts| (cuts[0], cuts[1] - 1)).collect()
}

impl Nfa {
    /// Returns the first of them.
    fn add_states(&mut self, count: usize) -> State {
        let first = self.edges.len();
        self.edges.resize(first + count, Vec::new());
        self.skips.resize(first + count, Vec::new());
        first as State
    }

    fn lay(&mut self, mut from: State, symbols: &[Id], to: State) {
        for &symbol in symbols {
            let next = self.add_states(1);
            self.pending.push((std::mem::replace(&mut from, next), symbol, next));
        }
        self.skips[from as usize].push(to);
    }

    fn embed(&mut self, from: State, dfa: &Dfa, to: State) {
        let first = self.add_states(dfa.edges.len());
        self.lay(from, &[], first);
        for (state, (edges, &accepts)) in (first as usize..).zip(dfa.edges.iter().zip(&dfa.accepts))
        {
            self.edges[state] = edges.iter().map(|it| Edge { to: first + it.to, ..*it }).collect();
            self.skips[state].extend(accepts.then_some(to));
        }
    }
}
