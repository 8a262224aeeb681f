//! `A - B` for a regular `B`: the product of a grammar and an automaton, after Bar-Hillel, Perles and
//! Shamir ("On formal properties of simple phrase structure grammars", 1961).
//!
//! An automaton for `B` *watches* the text that `A` derives. Each symbol below `A` is copied for each
//! state in which it can find the watcher, and each in which it can leave it. The difference keeps
//! the copies of `A` that do not end in an accepting state. As the automaton is deterministic, each
//! parse of `A` is one parse among the copies, and they keep their names, so trees and counts hold.
//!
//! Differences nest, so there may be several watchers. One that has rejected is dropped, and a symbol
//! that nobody watches needs no copy. The cost is at worst cubic in the states, and is bounded.

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Id, Rule, Symbol, Terminal};
use super::graph::{self, Lists};
use super::limits::Limit;
pub use super::regular::RegularityError;
use super::regular::{self, Dfa, Edge, Letter, Rules, State};
use crate::text::symbol_set::SymbolSet;

/// A group whose only rule is `symbol → A`, and which is to lose the strings of `excepted`.
#[derive(Clone, Copy)]
pub struct Difference {
    pub symbol: Id,
    pub excepted: Id,
}

/// The state of a watcher that has rejected.
const DEAD: State = State::MAX;
/// What a copy of a rule costs against the bound, as it takes longer than a step in an automaton.
const WORK_PER_RULE: usize = 16;

/// A symbol, with the states of its watchers at its start.
struct Call {
    symbol: Id,
    /// Each of its copies, with the watchers' states at its end.
    copies: Vec<(Vec<State>, Id)>,
    callers: Vec<usize>,
}

/// One of a call's rules, read up to `dot`.
#[derive(Clone)]
struct Item<'a> {
    call: usize,
    rule: &'a Rule,
    dot: usize,
    states: Vec<State>,
    /// The symbol for what has been read.
    prefix: Option<Id>,
}

struct Product<'a> {
    rules: Rules<'a>,
    /// All the automata side by side, and the start of that for each excepted symbol.
    watchers: Dfa,
    starts: FxHashMap<Id, State>,
    calls: Vec<Call>,
    call_numbers: FxHashMap<(Id, Vec<State>), usize>,
    items: Vec<Item<'a>>,
    /// The items that have yet to call their next symbol, and the copies that items have yet to pass.
    waiting: Vec<usize>,
    passing: Vec<(usize, Vec<State>, Id)>,
    /// The symbols made for a call, or for a prefix of one of its rules, by the states at their end.
    made: FxHashMap<(usize, &'a [Id], Vec<State>), Id>,
    new_symbols: Vec<Symbol>,
    new_rules: Vec<Rule>,
}

/// Gives each difference its real rules. A refusal comes with the position of the one at fault.
pub fn resolve(
    grammar: &mut Grammar,
    differences: &[Difference],
) -> Result<(), (usize, RegularityError)> {
    if differences.is_empty() {
        return Ok(());
    }
    let excepted: FxHashMap<_, _> = differences.iter().map(|it| (it.symbol, it.excepted)).collect();
    let rules = Rules::new(grammar, excepted.clone()).map_err(|limit| (0, limit.into()))?;
    let mut product = Product::new(rules);
    for (at, difference) in differences.iter().enumerate() {
        product.add_watcher(difference.excepted).map_err(|refusal| (at, refusal))?;
    }
    for (at, difference) in differences.iter().enumerate() {
        product.copy_all_below(difference.symbol).map_err(|limit| (at, limit.into()))?;
    }
    let Product { new_symbols, mut new_rules, .. } = product;

    // Many copies serve only strings that are excepted.
    let len = grammar.symbols.len() + new_symbols.len();
    let uses = new_rules.iter().flat_map(|rule| rule.right.iter().map(|&it| (rule.left, it)));
    let uses = Lists::new(len, uses);
    let is_used = graph::reachable(len, excepted.keys().copied(), |it| uses[it].iter().copied());
    new_rules.retain(|rule| is_used[rule.left as usize]);
    grammar.rules.retain(|rule| !excepted.contains_key(&rule.left));
    grammar.rules.extend(new_rules);
    grammar.symbols.extend(new_symbols);
    Ok(())
}

/// The distinct states of the watchers that are still alive, in order.
fn live(states: &[State]) -> Vec<State> {
    let mut live: Vec<State> = states.iter().copied().filter(|&state| state != DEAD).collect();
    live.sort_unstable();
    live.dedup();
    live
}

impl<'a> Product<'a> {
    fn new(rules: Rules<'a>) -> Self {
        Self {
            rules,
            watchers: Dfa { edges: Vec::new(), accepts: Vec::new() },
            starts: FxHashMap::default(),
            calls: Vec::new(),
            call_numbers: FxHashMap::default(),
            items: Vec::new(),
            waiting: Vec::new(),
            passing: Vec::new(),
            made: FxHashMap::default(),
            new_symbols: Vec::new(),
            new_rules: Vec::new(),
        }
    }

    fn add_watcher(&mut self, excepted: Id) -> Result<(), RegularityError> {
        if self.starts.contains_key(&excepted) {
            return Ok(());
        }
        let (start, dfa) = (self.watchers.edges.len() as State, self.rules.dfa(excepted)?);
        let shifted = |edge: &Edge| Edge { to: start + edge.to, ..*edge };
        self.watchers.edges.extend(dfa.edges.iter().map(|it| it.iter().map(shifted).collect()));
        self.watchers.accepts.extend(dfa.accepts);
        self.starts.insert(excepted, start);
        Ok(())
    }

    fn copy_all_below(&mut self, difference: Id) -> Result<(), Limit> {
        let call = self.call(difference, Vec::new())?;
        self.made.insert((call, &[], Vec::new()), difference);
        loop {
            if let Some((item, ends, copy)) = self.passing.pop() {
                self.rules.spend(WORK_PER_RULE + ends.len())?;
                self.pass(item, &ends, copy);
            } else if let Some(item) = self.waiting.pop() {
                self.call_next(item)?;
            } else {
                return Ok(());
            }
        }
    }

    fn call_next(&mut self, item: usize) -> Result<(), Limit> {
        let Item { rule, dot, ref states, .. } = self.items[item];
        let (symbol, states) = (rule.right[dot], live(states));
        if states.is_empty() {
            self.passing.push((item, states, symbol));
            return Ok(());
        }
        let call = self.call(symbol, states)?;
        let Call { copies, callers, .. } = &mut self.calls[call];
        callers.push(item);
        self.passing.extend(copies.iter().map(|(ends, copy)| (item, ends.clone(), *copy)));
        Ok(())
    }

    /// The number of the call of `symbol` in `states`, which starts if it is new.
    fn call(&mut self, symbol: Id, mut states: Vec<State>) -> Result<usize, Limit> {
        let call = *self.call_numbers.entry((symbol, states.clone())).or_insert(self.calls.len());
        if call < self.calls.len() {
            return Ok(call);
        }
        self.calls.push(Call { symbol, copies: Vec::new(), callers: Vec::new() });
        if let Some(letters) = self.rules.letters(symbol) {
            self.calls[call].copies = self.split(symbol, &letters, &states)?;
            return Ok(call);
        }
        states.extend(self.rules.excepted.get(&symbol).map(|excepted| self.starts[excepted]));
        for at in self.rules.by_left.range(symbol) {
            let rule = self.rules.by_left.items()[at as usize];
            self.rules.spend(WORK_PER_RULE + states.len())?;
            let item = Item { call, rule, dot: 0, states: states.clone(), prefix: None };
            match rule.right.is_empty() {
                true => self.complete(item, Vec::new()),
                false => self.add_item(item),
            }
        }
        Ok(call)
    }

    /// Splits a terminal by where its letters take the watchers.
    fn split(
        &mut self,
        terminal: Id,
        letters: &[(Letter, Letter)],
        states: &[State],
    ) -> Result<Vec<(Vec<State>, Id)>, Limit> {
        let edges = || states.iter().map(|&state| &self.watchers.edges[state as usize]);
        let ranges = edges().flatten().map(|edge| (edge.first, edge.last));
        let runs = regular::runs(ranges.chain(letters.iter().copied()));
        let mut parts = std::collections::BTreeMap::<Vec<State>, Vec<_>>::new();
        for &(first, last) in &runs {
            let range = letters.get(letters.partition_point(|range| range.1 < first));
            if range.is_some_and(|range| range.0 <= first) {
                let next = |edges: &Vec<Edge>| {
                    let edge = edges.get(edges.partition_point(|edge| edge.last < first));
                    edge.filter(|edge| edge.first <= first).map_or(DEAD, |edge| edge.to)
                };
                parts.entry(edges().map(next).collect()).or_default().push((first, last));
            }
        }
        self.rules.spend(runs.len() * states.len())?;
        let is_whole = parts.len() == 1;
        let copies = parts.into_iter().map(|(ends, ranges)| match is_whole {
            true => (ends, terminal),
            false => {
                (ends, self.add_symbol(Symbol::Terminal(Terminal::Chars(SymbolSet::new(ranges)))))
            }
        });
        Ok(copies.collect())
    }

    /// Moves an item past a `copy` of its next symbol, which leaves its live watchers in `ends`.
    fn pass(&mut self, item: usize, ends: &[State], copy: Id) {
        let mut item = self.items[item].clone();
        let starts = live(&item.states);
        for state in &mut item.states {
            *state = starts.binary_search(state).map_or(DEAD, |at| ends[at]);
        }
        item.dot += 1;
        let right: Vec<Id> = item.prefix.into_iter().chain([copy]).collect();
        if item.dot == item.rule.right.len() {
            return self.complete(item, right);
        }
        if item.dot == 1 {
            return self.add_item(Item { prefix: Some(copy), ..item });
        }
        // All the ways to these states share a symbol, or a long rule would have exponentially many.
        let key =
            (item.call, &item.rule.right[..], [&item.states[..], &[item.dot as State]].concat());
        let left = self.made.get(&key).copied().unwrap_or_else(|| {
            let prefix = self.add_symbol(Symbol::Group);
            self.made.insert(key, prefix);
            self.add_item(Item { prefix: Some(prefix), ..item });
            prefix
        });
        self.new_rules.push(Rule { left, right, probability: 1.0 });
    }

    /// Gives the rule `right` to the copy of the item's symbol that ends in the item's states.
    fn complete(&mut self, Item { call, rule, mut states, .. }: Item<'a>, right: Vec<Id>) {
        let symbol = self.calls[call].symbol;
        let own_watcher = self.rules.excepted.get(&symbol).and_then(|_| states.pop());
        if own_watcher.is_some_and(|state| state != DEAD && self.watchers.accepts[state as usize]) {
            return;
        }
        let key = (call, &[][..], states.clone());
        let left = self.made.get(&key).copied().unwrap_or_else(|| {
            let copy = self.add_symbol(self.rules.grammar.symbols[symbol as usize].clone());
            self.made.insert(key, copy);
            let Call { copies, callers, .. } = &mut self.calls[call];
            self.passing.extend(callers.iter().map(|&caller| (caller, states.clone(), copy)));
            copies.push((states, copy));
            copy
        });
        self.new_rules.push(Rule { left, right, probability: rule.probability });
    }

    fn add_item(&mut self, item: Item<'a>) {
        self.waiting.push(self.items.len());
        self.items.push(item);
    }

    fn add_symbol(&mut self, symbol: Symbol) -> Id {
        self.new_symbols.push(symbol);
        (self.rules.grammar.symbols.len() + self.new_symbols.len() - 1) as Id
    }
}
