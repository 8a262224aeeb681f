//! What can start what: the indexes over a binary grammar that both fast parsers predict from.
//!
//! `B` is a *left corner* of `A` if `A → B …`, or `A → C B` where `C` can be empty.

use super::alphabet::{Alphabet, Class};
use super::binary::{Binary, Body, RuleId};
use super::grammar::Id;
use super::graph::{self, Components, Lists};
use super::limits::Limit;

/// In place of a symbol that is still to be read: the rule is at its end.
pub const NO_GOAL: Id = Id::MAX;

/// One way for `parent` to start with `child`.
#[derive(Clone, Copy)]
pub struct Corner {
    pub parent: Id,
    pub child: Id,
    /// What the rule wants after `child`, or [`NO_GOAL`].
    pub goal: Id,
    pub rule: RuleId,
    /// Whether `child` is the rule's second symbol, after an empty first.
    pub after_empty: bool,
}

pub struct Corners {
    /// By parent: the corners whose child is not a terminal. A large lexicon costs nothing here.
    pub below: Lists<Corner>,
    /// By child: every corner.
    pub above: Lists<Corner>,
    /// The same two lists with only the other symbol of each corner, which is quicker to scan.
    pub children: Lists<Id>,
    parents: Lists<Id>,
    /// By symbol: the head and the second symbol of each rule that has it first of two.
    pub pairs: Lists<(Id, Id)>,
    /// By symbol: the heads that derive whatever it derives.
    pub unit_heads: Lists<Id>,
    /// Which symbols can derive just themselves, and so have endless parses.
    pub cyclic: Vec<bool>,
    pub has_cycles: bool,
}

impl Corners {
    pub fn new(grammar: &Binary) -> Result<Self, Limit> {
        let len = grammar.symbols.len();
        let mut corners = Vec::with_capacity(grammar.rules().len());
        for (id, rule) in (0..).zip(grammar.rules()) {
            let mut add = |child, goal, after_empty| {
                corners.push(Corner { parent: rule.head, child, goal, rule: id, after_empty });
            };
            match rule.body {
                Body::Empty => {}
                Body::Unit(only) => add(only, NO_GOAL, false),
                Body::Pair(left, right) => {
                    add(left, right, false);
                    if grammar.is_nullable(left) {
                        add(right, NO_GOAL, true);
                    }
                }
            }
        }
        let inner = corners.iter().filter(|corner| !grammar.is_terminal(corner.child));
        let below = Lists::new(len, inner.map(|&corner| (corner.parent, corner)));
        let above = Lists::new(len, corners.iter().map(|&corner| (corner.child, corner)));
        let (children, parents) = (below.map(|it| it.child), above.map(|it| it.parent));
        let pairs = corners.iter().filter(|corner| corner.goal != NO_GOAL);
        let pairs = Lists::new(len, pairs.map(|it| (it.child, (it.parent, it.goal))));
        let units = corners
            .iter()
            .filter(|corner| corner.goal == NO_GOAL || grammar.is_nullable(corner.goal));
        let unit_heads = Lists::new(len, units.map(|corner| (corner.child, corner.parent)));

        let cycles = Components::new(len, |symbol, heads| heads.extend(&unit_heads[symbol]))?;
        let is_cyclic = |(symbol, &cycle): (Id, &u32)| {
            cycles.members[cycle].len() > 1 || unit_heads[symbol].contains(&symbol)
        };
        let cyclic: Vec<bool> = (0..).zip(&cycles.of).map(is_cyclic).collect();
        let has_cycles = cyclic.contains(&true);
        Ok(Self { below, above, children, parents, pairs, unit_heads, cyclic, has_cycles })
    }

    /// The terminals that one of `goals` can start with.
    pub fn first_terminals(&self, grammar: &Binary, goals: &[Id]) -> Vec<Id> {
        let (mut open, mut queue) = (vec![true; grammar.symbols.len()], Vec::new());
        graph::flood(goals, &self.children, &mut open, &mut queue);
        let is_reached = |&symbol: &Id| !open[symbol as usize];
        let terminals = (0..open.len() as Id).filter(|&symbol| grammar.is_terminal(symbol));
        terminals.filter(|it| is_reached(it) || self.parents[*it].iter().any(is_reached)).collect()
    }
}

/// For each class of token, the symbols that can start with it, worked out on first use.
pub struct Lookahead<'a> {
    alphabet: &'a Alphabet,
    corners: &'a Corners,
    starters: Vec<Option<Vec<bool>>>,
    held_bytes: usize,
    queue: Vec<Id>,
}

impl<'a> Lookahead<'a> {
    /// Past this, all is forgotten: a large lexicon times a large grammar would not fit.
    const MAX_HELD_BYTES: usize = 64 << 20;

    pub fn new(alphabet: &'a Alphabet, corners: &'a Corners) -> Self {
        let starters = vec![None; alphabet.classes()];
        Self { alphabet, corners, starters, held_bytes: 0, queue: Vec::new() }
    }

    /// Whether each symbol can start with a token of `class`.
    pub fn starters(&mut self, class: Class) -> &[bool] {
        if self.held_bytes > Self::MAX_HELD_BYTES {
            *self = Self::new(self.alphabet, self.corners);
        }
        self.starters[class as usize].get_or_insert_with(|| {
            let len = self.corners.cyclic.len();
            self.held_bytes += len;
            let (terminals, mut open) = (self.alphabet.terminals(class), vec![true; len]);
            graph::flood(terminals, &self.corners.parents, &mut open, &mut self.queue);
            open.into_iter().map(|is_unreached| !is_unreached).collect()
        })
    }
}
