//! Chomsky normal form: every rule is `A → B C` or `A → a`, except that the start symbol, which is
//! on no right side, may derive the empty string.
//!
//! The grammar is made binary first, so that dropping empty rules adds only unit rules. Each symbol
//! then takes the other rules of all that it reaches by unit rules, which at worst squares the size.
//! With probabilities, each string keeps its own: parses that become one add theirs up.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::binary::{self, Binary, Body};
use super::grammar::{Grammar, Id, Rule, Symbol, Terminal, Tokens};
use super::graph::Lists;
use super::limits::{Limit, MAX_NORMAL_RULES};
use crate::text::symbol_set::SymbolSet;

/// A change too small to show in a printed probability.
const NEGLIGIBLE: f64 = 1e-15;
/// How often a sum over endless derivations may be added to before it must have settled.
const MAX_ADDITIONS: usize = 1 << 26;
/// NLTK lets the probabilities of one symbol add up to this.
const MOST_PROBABLE: f64 = 1.01;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("the probabilities do not converge to at most 1; do those of each symbol add up to 1?")]
    Diverges,
}

struct Converter {
    binary: Binary,
    is_weighted: bool,
    /// The probability that each symbol derives the empty string.
    empty: Vec<f64>,
    /// What each symbol derives by one unit rule, and how likely.
    units: Lists<(Id, f64)>,
    symbols: Vec<Symbol>,
    rules: Vec<Rule>,
    /// The symbol that stands in pairs for each of the binary grammar's, once one needs it.
    stand_ins: Vec<Option<Id>>,
    /// Stand-ins that have no rules yet, with what they stand for.
    unconverted: VecDeque<(Id, Id)>,
}

/// But for a new start symbol, those that the conversion adds are groups, and have no names.
pub fn convert(grammar: &Grammar, is_weighted: bool) -> Result<Grammar, Error> {
    let mut converter = Converter::new(Binary::new(grammar), is_weighted)?;
    let start = converter.add_symbol(new_start(grammar));
    if converter.binary.is_nullable(grammar.start) {
        let probability = converter.empty[grammar.start as usize];
        converter.rules.push(Rule { left: start, right: Vec::new(), probability });
    }
    converter.add_rules(start, grammar.start, 1.0)?;
    while let Some((stand_in, symbol)) = converter.unconverted.pop_front() {
        converter.add_rules(stand_in, symbol, converter.not_empty(symbol))?;
    }

    let Converter { symbols, rules, .. } = converter;
    let mut normal = Grammar {
        symbols,
        rules,
        rewrites: Vec::new(),
        start,
        tokens: grammar.tokens,
        lexicon: grammar.lexicon.clone(),
    };
    trim(&mut normal, grammar.start);
    for rule in &mut normal.rules {
        if is_weighted && rule.probability > MOST_PROBABLE {
            return Err(Error::Diverges);
        }
        rule.probability = if is_weighted { rule.probability.min(1.0) } else { 1.0 };
    }
    keep_spaces_significant(&mut normal);
    Ok(normal)
}

/// Drops the rules that no parse uses. The start symbol takes the name of `old_start` if that goes.
fn trim(normal: &mut Grammar, old_start: Id) {
    let (start, productive) = (normal.start, normal.productive());
    normal.rules.retain(|rule| rule.right.iter().all(|&symbol| productive[symbol as usize]));
    let reachable = normal.reachable();
    normal.rules.retain(|rule| reachable[rule.left as usize]);
    if !reachable[old_start as usize] {
        normal.symbols.swap(start as usize, old_start as usize);
    }
    // A grammar of no strings must still have a rule, to be written down.
    if normal.rules.is_empty() {
        normal.rules.push(Rule { left: start, right: vec![start, start], probability: 1.0 });
    }
}

/// `S0` for `S`, with as many zeros as make it new.
fn new_start(grammar: &Grammar) -> Symbol {
    let mut name = grammar.symbols[grammar.start as usize].name().unwrap_or("S").to_owned();
    loop {
        name.push('0');
        if !grammar.symbols.iter().any(|symbol| symbol.name() == Some(&name)) {
            return Symbol::Named(name);
        }
    }
}

/// Whitespace that is a terminal is not skipped in the input, even if no useful rule has it.
/// Such terminals get a rule that nothing uses.
fn keep_spaces_significant(normal: &mut Grammar) {
    if normal.tokens != Tokens::SpacedChars {
        return;
    }
    let spaces = SymbolSet::of(('\0'..='\u{3000}').filter(|it| it.is_whitespace()).map(u32::from));
    let reachable = normal.reachable();
    let left = normal.symbols.len() as Id;
    for (id, symbol) in (0..).zip(&normal.symbols) {
        if let Some(Terminal::Chars(set)) = symbol.terminal()
            && !reachable[id as usize]
            && set.without(&spaces) != *set
        {
            normal.rules.push(Rule { left, right: vec![id], probability: 1.0 });
        }
    }
    normal.symbols.push(Symbol::Group);
}

impl Converter {
    fn new(binary: Binary, is_weighted: bool) -> Result<Self, Error> {
        let len = binary.symbols.len();
        let empty = if is_weighted { empty_probabilities(&binary)? } else { vec![0.0; len] };
        let units = binary.rules().iter().flat_map(|rule| {
            let through = |kept: Id, dropped: Id| {
                let probability = rule.probability * empty[dropped as usize];
                binary.is_nullable(dropped).then_some((rule.head, (kept, probability)))
            };
            match rule.body {
                Body::Empty => [None, None],
                Body::Unit(only) => [Some((rule.head, (only, rule.probability))), None],
                Body::Pair(left, right) => [through(left, right), through(right, left)],
            }
        });
        Ok(Self {
            units: Lists::new(len, units.flatten()),
            symbols: binary.symbols.clone(),
            rules: Vec::new(),
            stand_ins: vec![None; len],
            unconverted: VecDeque::new(),
            binary,
            is_weighted,
            empty,
        })
    }

    fn add_symbol(&mut self, symbol: Symbol) -> Id {
        self.symbols.push(symbol);
        self.symbols.len() as Id - 1
    }

    /// In the normal form a symbol derives no empty string, so its rules are scaled up by this.
    fn not_empty(&self, symbol: Id) -> f64 {
        Some(1.0 - self.empty[symbol as usize]).filter(|&rest| rest > NEGLIGIBLE).unwrap_or(1.0)
    }

    /// Gives `left` the rules for all that `source` derives but the empty string.
    fn add_rules(&mut self, left: Id, source: Id, scale: f64) -> Result<(), Error> {
        let mut places = FxHashMap::default();
        for (symbol, weight) in self.unit_closure(source)? {
            let mut sides = Vec::new();
            if self.binary.is_terminal(symbol) {
                sides.push((vec![symbol], 1.0));
            }
            for rule in self.binary.rules_of(symbol) {
                let rule = *self.binary.rule(rule);
                if let Body::Pair(first, second) = rule.body {
                    let probability =
                        rule.probability * self.not_empty(first) * self.not_empty(second);
                    sides.push((vec![self.stand_in(first), self.stand_in(second)], probability));
                }
            }
            for (right, probability) in sides {
                let place = *places.entry(right.clone()).or_insert_with(|| {
                    self.rules.push(Rule { left, right, probability: 0.0 });
                    self.rules.len() - 1
                });
                self.rules[place].probability += weight * probability / scale;
            }
        }
        if self.rules.len() > MAX_NORMAL_RULES { Err(Limit::NormalForm.into()) } else { Ok(()) }
    }

    /// What a pair holds for `symbol`: itself, or for a terminal, a symbol that derives just that.
    fn stand_in(&mut self, symbol: Id) -> Id {
        if let Some(known) = self.stand_ins[symbol as usize] {
            return known;
        }
        let stand_in =
            if self.binary.is_terminal(symbol) { self.add_symbol(Symbol::Group) } else { symbol };
        self.unconverted.push_back((stand_in, symbol));
        *self.stand_ins[symbol as usize].insert(stand_in)
    }

    /// All that `source` derives by unit rules alone, with the probability of all the ways there.
    fn unit_closure(&self, source: Id) -> Result<Vec<(Id, f64)>, Error> {
        let mut reached = vec![(source, 0.0)];
        let mut places = FxHashMap::from_iter([(source, 0)]);
        // The probability that has come to each place and is yet to be passed on.
        let (mut arrived, mut queue) = (vec![Some(1.0)], VecDeque::from([0]));
        for _ in 0..MAX_ADDITIONS {
            let Some(place) = queue.pop_front() else { return Ok(reached) };
            let weight = arrived[place].take().unwrap_or_default();
            reached[place].1 += weight;
            for &(unit, probability) in &self.units[reached[place].0] {
                let (place, weight) =
                    (*places.entry(unit).or_insert(reached.len()), weight * probability);
                if place == reached.len() {
                    reached.push((unit, 0.0));
                    arrived.push(None);
                } else if !self.is_weighted || weight <= NEGLIGIBLE * reached[place].1 {
                    continue;
                }
                queue.extend(arrived[place].is_none().then_some(place));
                *arrived[place].get_or_insert(0.0) += weight;
            }
        }
        Err(Error::Diverges)
    }
}

/// The least solution of e(A) = Σ p·e(B)·e(C) over the rules `A → B C`, approached from below.
fn empty_probabilities(grammar: &Binary) -> Result<Vec<f64>, Error> {
    let mut empty = vec![0.0; grammar.symbols.len()];
    let nullable: Vec<Id> = (0..empty.len() as Id).filter(|&it| grammar.is_nullable(it)).collect();
    let work: usize = nullable.iter().map(|&symbol| grammar.rules_of(symbol).len()).sum();
    for _ in 0..MAX_ADDITIONS / work.max(1) {
        let mut has_settled = true;
        for &symbol in nullable.iter().rev() {
            let of_rule = |rule: &binary::Rule| {
                rule.body
                    .symbols()
                    .fold(rule.probability, |product, it| product * empty[it as usize])
            };
            let sum: f64 = grammar.rules_of(symbol).map(|rule| of_rule(grammar.rule(rule))).sum();
            if sum > MOST_PROBABLE {
                return Err(Error::Diverges);
            }
            has_settled &= sum - empty[symbol as usize] <= NEGLIGIBLE * sum;
            empty[symbol as usize] = sum;
        }
        if has_settled {
            return Ok(empty);
        }
    }
    Err(Error::Diverges)
}
