//! ANTLR's `EOF`, which matches at the end of the input, any number of times, and nowhere else.
//!
//! The grammar is crossed with an automaton of two states, before the end and after it, and `EOF`
//! is then the empty string. So no parser, tree or sentence need know of it.

use rustc_hash::FxHashMap;

use crate::algorithms::cyk::grammar::{Grammar, Id, Rule, Symbol};
use crate::algorithms::cyk::graph::{self, Lists};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::lower;

/// The part of a symbol's strings that a copy of it derives. The original keeps those without `EOF`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// Those that have an `EOF`, and no token after it.
    Ending,
    /// Those that have no token.
    After,
}

struct Copies<'g> {
    symbols: &'g mut Vec<Symbol>,
    end: Id,
    known: FxHashMap<(Id, Part), Id>,
    pending: Vec<(Id, Part, Id)>,
}

/// Rewrites `grammar` without the symbol named `end`.
pub fn erase(grammar: &mut Grammar, end: &str) -> Result<(), Diagnostic> {
    let Some(end) = grammar.symbols.iter().position(|it| it.name() == Some(end)) else {
        return Ok(());
    };
    let (end, len) = (end as Id, grammar.symbols.len());
    grammar.rules.iter_mut().filter(|it| it.left == end).for_each(|it| it.right.clear());
    let may_follow = grammar.nullable();
    let uses = grammar.rules.iter().flat_map(|it| it.right.iter().map(|&used| (used, it.left)));
    let users = Lists::new(len, uses);
    let may_end = graph::reachable(len, [end], |symbol| users[symbol].iter().copied());

    let originals = std::mem::take(&mut grammar.rules);
    let rules_of = Lists::new(len, (0..).zip(&originals).map(|(at, it): (usize, _)| (it.left, at)));
    let Grammar { symbols, rules, start, .. } = grammar;
    let mut copies = Copies { symbols, end, known: FxHashMap::default(), pending: Vec::new() };
    let root = copies.add(*start, Part::Ending);
    for rule in originals.iter().filter(|it| it.left != end && !it.right.contains(&end)) {
        rules.push(rule.clone());
        rules.extend((rule.left == *start).then(|| Rule { left: root, ..rule.clone() }));
    }
    let mut size = 0;
    while let Some((symbol, part, left)) = copies.pending.pop() {
        for Rule { right, .. } in rules_of[symbol].iter().map(|&at| &originals[at]) {
            let last_needed = right.iter().rposition(|&it| !may_follow[it as usize]);
            let mut add = |right: Vec<Id>| {
                size += 1 + right.len();
                rules.push(Rule { left, right, probability: 1.0 });
                lower::within_limit(size)
            };
            if part == Part::After {
                if last_needed.is_none() {
                    add(copies.after(right))?;
                }
                continue;
            }
            let last = right.iter().position(|&it| it == end).map_or(right.len(), |at| at + 1);
            for at in (last_needed.unwrap_or(0)..last).filter(|&at| may_end[right[at] as usize]) {
                let ending = copies.of(right[at], Part::Ending);
                add([&right[..at], ending.as_slice(), &copies.after(&right[at + 1..])].concat())?;
            }
        }
    }
    *start = root;
    lower::merge_identical(rules);
    Ok(())
}

impl Copies<'_> {
    fn add(&mut self, symbol: Id, part: Part) -> Id {
        let copy = self.symbols.len() as Id;
        self.symbols.push(self.symbols[symbol as usize].clone());
        self.pending.push((symbol, part, copy));
        copy
    }

    /// The copy of `symbol`. `EOF` itself has none, and leaves nothing.
    fn of(&mut self, symbol: Id, part: Part) -> Option<Id> {
        (symbol != self.end).then(|| {
            let copy = self.known.get(&(symbol, part)).copied();
            let copy = copy.unwrap_or_else(|| self.add(symbol, part));
            *self.known.entry((symbol, part)).or_insert(copy)
        })
    }

    fn after(&mut self, symbols: &[Id]) -> Vec<Id> {
        symbols.iter().filter_map(|&symbol| self.of(symbol, Part::After)).collect()
    }
}
