//! From expressions to plain rules. Each way to match an expression becomes exactly one parse.

use std::collections::hash_map::Entry;

use bstr::ByteSlice;
use rustc_hash::FxHashMap;

use super::error::Diagnostic;
use super::sets::Sets;
use super::syntax::{Expr, Mark, Syntax, Times};
use crate::algorithms::cyk::difference::{self, Difference, RegularityError};
use crate::algorithms::cyk::grammar::{Grammar, Id, Rewrite, Rule, Symbol, Terminal, Tokens};
use crate::text::symbol_set::SymbolSet;
use crate::text::{symbol, unit};

/// Plain rules in a grammar, with those that its groups and repetitions become.
const MAX_RULES: usize = 1 << 22;

/// What a symbol without a name stands for. Equal expressions share one, so equal rules stay equal.
#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Terminal(Terminal),
    Literal(Vec<Id>),
    Choice(Vec<Vec<Id>>),
    Loop(Id),
    LazyLoop(Id),
    Except(Id, Id),
}

struct Lowering<'s, 'a> {
    source: &'s Syntax<'a>,
    grammar: Grammar,
    names: FxHashMap<&'a [u8], Id>,
    meanings: FxHashMap<Meaning, Id>,
    sets: Option<Sets<'s, 'a>>,
    /// Each `A - B` that is no set, with the offset of its minus sign.
    differences: Vec<(Difference, usize)>,
}

pub fn lower<'a>(
    source: &Syntax<'a>,
    start: &'a [u8],
    tokens: Tokens,
) -> Result<Grammar, Diagnostic> {
    let (symbols, rules, rewrites, names, meanings, differences) = Default::default();
    let grammar = Grammar { symbols, rules, rewrites, start: 0, tokens, lexicon: None };
    let mut lowering = Lowering { source, grammar, names, meanings, sets: None, differences };
    lowering.grammar.start = lowering.name(start);
    for definition in source.all_definitions() {
        let left = lowering.name(definition.name.text);
        let right = lowering.sequence(std::slice::from_ref(&definition.body))?;
        let probability = definition.probability.unwrap_or(1.0);
        lowering.grammar.rules.push(Rule { left, right, probability });
    }
    for rewrite in &source.rewrites {
        let (left, right) = (lowering.sequence(&rewrite.left)?, lowering.sequence(&rewrite.right)?);
        lowering.grammar.rewrites.push(Rewrite { left, right });
    }
    merge_identical(&mut lowering.grammar.rules);
    lowering.resolve_differences()?;
    Ok(lowering.grammar)
}

pub fn within_limit(rules: usize) -> Result<(), Diagnostic> {
    let diagnostic =
        || Diagnostic::of_whole(format!("has more rules than the limit of {MAX_RULES}"));
    if rules > MAX_RULES { Err(diagnostic()) } else { Ok(()) }
}

/// Keeps the first of identical rules, with the greatest of their probabilities.
pub fn merge_identical(rules: &mut Vec<Rule>) {
    let mut firsts = FxHashMap::with_capacity_and_hasher(rules.len(), Default::default());
    let first_of = |(at, rule): (usize, _)| *firsts.entry(sides(rule)).or_insert(at);
    let firsts: Vec<usize> = rules.iter().enumerate().map(first_of).collect();
    for (at, &first) in firsts.iter().enumerate() {
        rules[first].probability = rules[first].probability.max(rules[at].probability);
    }
    let mut is_first = firsts.iter().enumerate().map(|(at, &first)| at == first);
    rules.retain(|_| is_first.next() == Some(true));
}

/// The bytes whose numbers `set` has, and those that it names as stray bytes.
fn as_bytes(set: &SymbolSet) -> SymbolSet {
    let is_negation = set.contains(char::MAX.into());
    let has = |&byte: &u8| {
        set.contains(byte.into()) || !is_negation && set.contains(symbol::of_byte(byte))
    };
    SymbolSet::of((0..=u8::MAX).filter(has).map(symbol::of_byte))
}

fn sides(rule: &Rule) -> (Id, &[Id]) {
    (rule.left, &rule.right)
}

impl<'a> Lowering<'_, 'a> {
    fn name(&mut self, name: &'a [u8]) -> Id {
        *self.names.entry(name).or_insert_with(|| {
            self.grammar.symbols.push(Symbol::Named(name.to_str_lossy().into_owned()));
            self.grammar.symbols.len() as Id - 1
        })
    }

    fn symbol(&mut self, meaning: Meaning) -> Id {
        let entry = match self.meanings.entry(meaning) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(entry) => entry,
        };
        let left = self.grammar.symbols.len() as Id;
        let (symbol, rights) = match entry.key() {
            Meaning::Terminal(terminal) => (Symbol::Terminal(terminal.clone()), Vec::new()),
            Meaning::Literal(tokens) => (Symbol::Literal, vec![tokens.clone()]),
            Meaning::Choice(alternatives) => (Symbol::Group, alternatives.clone()),
            // Left recursion, which a parser that reads from the left finishes item by item.
            &Meaning::Loop(item) => (Symbol::Loop, vec![vec![left, item], Vec::new()]),
            &Meaning::LazyLoop(item) => (Symbol::Loop, vec![Vec::new(), vec![left, item]]),
            &Meaning::Except(included, _) => (Symbol::Group, vec![vec![included]]),
        };
        self.grammar.symbols.push(symbol);
        self.grammar.rules.extend(rights.into_iter().map(|right| Rule {
            left,
            right,
            probability: 1.0,
        }));
        *entry.insert(left)
    }

    fn sequence(&mut self, items: &[Expr<'a>]) -> Result<Vec<Id>, Diagnostic> {
        let mut right = Vec::new();
        items.iter().try_for_each(|item| self.append(item, &mut right))?;
        Ok(right)
    }

    fn append(&mut self, expr: &Expr<'a>, right: &mut Vec<Id>) -> Result<(), Diagnostic> {
        within_limit(self.grammar.rules.len())?;
        match expr {
            Expr::Name(name) => right.push(self.name(name.text)),
            Expr::Text(text) => right.extend(self.literal(text, false)),
            Expr::Caseless(text) => right.extend(self.literal(text, true)),
            Expr::Set(set) => right.push(self.set(set.clone())),
            Expr::Token(name) => {
                let token = Terminal::Token(name.to_str_lossy().into_owned());
                right.push(self.symbol(Meaning::Terminal(token)));
            }
            Expr::Prose(_) => right.push(self.set(SymbolSet::default())),
            Expr::Marked(marked, mark) => match **marked {
                Expr::Repeat(_, times) if *mark == Mark::Lazy && self.source.orders_by_greed => {
                    let item = self.single(marked.children())?;
                    right.extend(self.exactly(item, times.min));
                    let optional = |_| Meaning::Choice(vec![Vec::new(), vec![item]]);
                    right.push(self.symbol(times.max.map_or(Meaning::LazyLoop(item), optional)));
                }
                _ => self.append(marked, right)?,
            },
            Expr::Except(sides, at) => {
                let set = self.sets.get_or_insert_with(|| Sets::new(self.source)).characters(expr);
                right.push(match set.filter(|_| self.grammar.tokens != Tokens::Bytes) {
                    Some(set) => self.set(set),
                    None => self.difference(sides, *at)?,
                });
            }
            Expr::Sequence(items) => {
                right.reserve(items.len());
                items.iter().try_for_each(|item| self.append(item, right))?;
            }
            Expr::Choice(items) => {
                let alternatives = items.chunks(1).map(|item| self.sequence(item));
                let alternatives = alternatives.collect::<Result<_, _>>()?;
                right.push(self.symbol(Meaning::Choice(alternatives)));
            }
            Expr::Repeat(_, Times { min, max }) => {
                let item = self.single(expr.children())?;
                right.extend(self.exactly(item, *min));
                match max {
                    Some(max) => right.extend(self.at_most(item, max - min)),
                    None => right.push(self.symbol(Meaning::Loop(item))),
                }
            }
        }
        Ok(())
    }

    /// One symbol for `items`.
    fn single(&mut self, items: &[Expr<'a>]) -> Result<Id, Diagnostic> {
        Ok(match self.sequence(items)? {
            single if single.len() == 1 => single[0],
            several => self.symbol(Meaning::Choice(vec![several])),
        })
    }

    fn difference(&mut self, sides: &[Expr<'a>; 2], at: usize) -> Result<Id, Diagnostic> {
        let (included, excepted) = (self.single(&sides[..1])?, self.single(&sides[1..])?);
        let known = self.grammar.symbols.len() as Id;
        let symbol = self.symbol(Meaning::Except(included, excepted));
        self.differences.extend((symbol == known).then_some((Difference { symbol, excepted }, at)));
        Ok(symbol)
    }

    fn resolve_differences(&mut self) -> Result<(), Diagnostic> {
        let (differences, offsets): (Vec<_>, Vec<_>) = self.differences.drain(..).unzip();
        difference::resolve(&mut self.grammar, &differences).map_err(|(index, refusal)| {
            let message = match refusal {
                RegularityError::Limit(limit) => limit.to_string(),
                RegularityError::Recursive(symbol) => format!(
                    "what follows this - must be regular, but {} is nested within itself",
                    self.grammar.symbols[symbol as usize].name().unwrap_or("part of it")
                ),
            };
            Diagnostic::new(offsets[index], message)
        })
    }

    fn set(&mut self, set: SymbolSet) -> Id {
        let set = if self.grammar.tokens == Tokens::Bytes { as_bytes(&set) } else { set };
        self.symbol(Meaning::Terminal(Terminal::Chars(set)))
    }

    /// The symbol for a string, unless it has no tokens.
    fn literal(&mut self, text: &[u8], is_caseless: bool) -> Option<Id> {
        let tokens: Vec<Id> = match self.grammar.tokens {
            Tokens::Words => {
                unit::words(text).map(|word| self.word(&text[word], is_caseless)).collect()
            }
            Tokens::Bytes => {
                text.iter().map(|&it| self.character(it.into(), is_caseless)).collect()
            }
            _ => symbol::all(text).map(|it| self.character(it, is_caseless)).collect(),
        };
        if tokens.len() > 1 {
            Some(self.symbol(Meaning::Literal(tokens)))
        } else {
            tokens.first().copied()
        }
    }

    fn word(&mut self, word: &[u8], is_caseless: bool) -> Id {
        let terminal = match symbol::first(word) {
            Some((only, len)) if len == word.len() => return self.character(only, is_caseless),
            _ if is_caseless && word.iter().any(u8::is_ascii_alphabetic) => {
                Terminal::CaselessWord(word.to_ascii_lowercase())
            }
            _ => Terminal::Word(word.to_vec()),
        };
        self.symbol(Meaning::Terminal(terminal))
    }

    fn character(&mut self, character: symbol::Symbol, is_caseless: bool) -> Id {
        let letter =
            u8::try_from(character).ok().filter(|it| is_caseless && it.is_ascii_alphabetic());
        let other_case = letter.map(|letter| (letter ^ 0x20).into());
        self.set(SymbolSet::of([character].into_iter().chain(other_case)))
    }

    fn pair(&mut self, item: Id) -> Id {
        self.symbol(Meaning::Choice(vec![vec![item, item]]))
    }

    /// `times` items, as half as many pairs, so that any number takes a few symbols.
    fn exactly(&mut self, item: Id, times: u64) -> Vec<Id> {
        if times <= 4 {
            return vec![item; times as usize];
        }
        let pair = self.pair(item);
        let mut right = self.exactly(pair, times / 2);
        right.extend((times % 2 == 1).then_some(item));
        right
    }

    /// Up to `times` items, each number of them in one way only.
    fn at_most(&mut self, item: Id, times: u64) -> Vec<Id> {
        if times == 0 {
            return Vec::new();
        }
        // Up to 2k + 1 is up to k pairs and perhaps one more. Up to 2k is none, or one and then that.
        let (mut right, mut optional) = (Vec::new(), vec![item]);
        if times.is_multiple_of(2) {
            optional.extend(self.at_most(item, times - 1));
        } else if times > 1 {
            let pair = self.pair(item);
            right = self.at_most(pair, times / 2);
        }
        right.push(self.symbol(Meaning::Choice(vec![optional, Vec::new()])));
        right
    }
}
