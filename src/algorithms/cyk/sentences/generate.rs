//! Random sentences that between them use every rule, after Purdom ("A sentence generator for testing
//! parsers", BIT 12(3), 1972).
//!
//! Each symbol has a shortest string, and a shortest sentence around it. A sentence aims at a rule
//! that none has used, by way of those surroundings. Its other symbols then grow in random order, and
//! share a few spare tokens; when those are spent, each takes its shortest string. That takes time in
//! the size of its tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::random::Random;
use super::spell::Speller;
use crate::algorithms::cyk::binary::{Binary, RuleId};
use crate::algorithms::cyk::error::ParseError;
use crate::algorithms::cyk::grammar::{Grammar, Id, Terminal};
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::limits::{
    Limit, MAX_FAILED_DRAFTS, MAX_SENTENCE_NODES, MAX_SENTENCE_TOKENS,
};
use crate::algorithms::cyk::parser::Parser;
use crate::algorithms::cyk::shortest::{ENDLESS, Shortest};
use crate::algorithms::simd::SimdLevel;

/// The most tokens by which a sentence is longer than it must be. More give variety, and long lines.
const MAX_SPARE: u64 = 48;
/// The free choices of a rule for each token. Empty and unit rules spend no tokens, so this ends them.
const CHOICES_PER_TOKEN: u64 = 64;
/// How many of a symbol's rules are looked at for one that is unused. All would be slow in a lexicon.
const MOST_SCANNED: usize = 32;
/// The drafts that aim at one rule, before it is taken to have no spelling.
const DRAFTS_PER_RULE: usize = 8;

pub struct Generator<'a> {
    speller: Speller<'a>,
    grammar: &'a Binary,
    parser: Parser<'a>,
    random: Random,
    shortest: Shortest,
    surroundings: Vec<Surroundings>,
    /// The rules to aim at, those that have yet to be, and whether a sentence has used each rule.
    aims: Vec<RuleId>,
    agenda: Vec<RuleId>,
    is_used: Vec<bool>,
    /// In a PCFG: for each rule, the sum of its symbol's probabilities up to its own.
    sums: Option<Vec<f64>>,
}

/// The shortest sentence around a symbol.
#[derive(Clone, Copy)]
struct Surroundings {
    length: u64,
    /// The rule above the symbol, and its position there.
    parent: Option<(RuleId, usize)>,
}

/// A tree under way.
struct Draft {
    nodes: Vec<Node>,
    /// The nodes that have yet to get a rule.
    open: Vec<usize>,
    spare: u64,
}

struct Node {
    symbol: Id,
    /// Its rule, and the first of its children, which stand together.
    expansion: Option<(RuleId, u32)>,
}

impl<'a> Generator<'a> {
    /// Returns `None` if the grammar has no sentences.
    pub fn new(
        source: &'a Grammar,
        language: &'a Language,
        seed: u64,
        level: SimdLevel,
    ) -> Result<Option<Self>, Limit> {
        let (grammar, shortest) = (&language.grammar, Shortest::new(&language.grammar));
        if grammar.rules_of(grammar.start).is_empty() {
            return Ok(None);
        }
        let is_weighted = grammar.rules().iter().any(|rule| rule.probability != 1.0);
        let mut generator = Self {
            speller: Speller::new(source),
            grammar,
            parser: Parser::new(language, level),
            random: Random::new(seed),
            surroundings: surroundings(grammar, &shortest),
            shortest,
            aims: Vec::new(),
            agenda: Vec::new(),
            is_used: vec![false; grammar.rules().len()],
            sums: is_weighted.then(|| running_sums(grammar)),
        };
        generator.aims = generator.rules_within_reach();
        generator.agenda.clone_from(&generator.aims);
        if generator.aims.is_empty() { Err(Limit::Sentence) } else { Ok(Some(generator)) }
    }

    /// Every rule of a name. Of the others, not those that only stretch `1*998text` to its end.
    fn rules_within_reach(&self) -> Vec<RuleId> {
        let rules = (0..self.grammar.rules().len() as RuleId)
            .filter(|&it| self.length_with(it) <= MAX_SENTENCE_TOKENS);
        let is_named = |&rule: &RuleId| {
            self.grammar.symbols[self.grammar.rule(rule).head as usize].name().is_some()
        };
        let longest =
            rules.clone().filter(is_named).map(|it| self.length_with(it)).max().unwrap_or(0);
        rules.filter(|&rule| self.length_with(rule) <= longest + MAX_SPARE).collect()
    }

    /// The length of the shortest sentence that uses `rule`.
    fn length_with(&self, rule: RuleId) -> u64 {
        let rule = self.grammar.rule(rule);
        self.surroundings[rule.head as usize]
            .length
            .saturating_add(self.shortest.of_body(rule.body))
    }

    /// Another text that the grammar accepts.
    pub fn next_sentence(&mut self) -> Result<Vec<u8>, Limit> {
        for _ in 0..MAX_FAILED_DRAFTS / DRAFTS_PER_RULE {
            let aim = self.next_aim();
            for _ in 0..DRAFTS_PER_RULE {
                let draft = self.draft(aim)?;
                let Some(text) =
                    self.speller.spell(&draft.terminals(self.grammar), Some(&mut self.random))
                else {
                    continue;
                };
                match self.parser.recognize(&text) {
                    Err(ParseError::Rejected(_)) => continue,
                    Err(ParseError::Limit(limit)) => return Err(limit),
                    Ok(()) => {}
                }
                let rules = draft.nodes.iter().filter_map(|node| node.expansion);
                rules.for_each(|(rule, _)| self.is_used[rule as usize] = true);
                return Ok(text);
            }
        }
        Err(Limit::Drafts)
    }

    /// A rule that is unused, or after those any rule, unless probabilities should decide.
    fn next_aim(&mut self) -> Option<RuleId> {
        let mut agenda = std::iter::from_fn(|| self.random.take(&mut self.agenda));
        let unused = agenda.find(|&rule| !self.is_used[rule as usize]);
        unused
            .or_else(|| self.sums.is_none().then(|| self.aims[self.random.below(self.aims.len())]))
    }

    fn draft(&mut self, aim: Option<RuleId>) -> Result<Draft, Limit> {
        let spare = if aim.is_some() {
            self.random.below(MAX_SPARE as usize + 1) as u64
        } else {
            MAX_SPARE
        };
        let root = Node { symbol: self.grammar.start, expansion: None };
        let mut draft = Draft { nodes: vec![root], open: vec![0], spare };
        let above = |&(rule, _): &(RuleId, _)| {
            self.surroundings[self.grammar.rule(rule).head as usize].parent
        };
        let path: Vec<_> = std::iter::successors(aim.map(|rule| (rule, 0)), above).collect();
        path.iter()
            .rev()
            .fold(0, |node, &(rule, side)| draft.expand(node, rule, self.grammar) + side);

        let least = aim.map_or(self.shortest.of(self.grammar.start), |rule| self.length_with(rule));
        let mut choices = CHOICES_PER_TOKEN * (1 + least + spare);
        while let Some(node) = self.random.take(&mut draft.open) {
            let Node { symbol, expansion: None } = draft.nodes[node] else { continue };
            let Some(shortest) = self.shortest.rule(symbol) else { continue };
            if draft.nodes.len() > MAX_SENTENCE_NODES {
                return Err(Limit::Sentence);
            }
            if choices > 0 {
                choices -= 1;
                let rule = self.choose(symbol, draft.spare).unwrap_or(shortest);
                draft.spare -= self.excess(rule);
                draft.expand(node, rule, self.grammar);
            } else if self.shortest.of(symbol) > 0 {
                draft.expand(node, shortest, self.grammar);
            }
        }
        Ok(draft)
    }

    /// By how many tokens `rule` is longer than the shortest of its symbol.
    fn excess(&self, rule: RuleId) -> u64 {
        let rule = self.grammar.rule(rule);
        self.shortest.of_body(rule.body) - self.shortest.of(rule.head)
    }

    /// A rule of `symbol` that takes at most `spare` more tokens, if one is soon found.
    fn choose(&mut self, symbol: Id, spare: u64) -> Option<RuleId> {
        let draws = [(); 4].map(|()| self.draw(symbol));
        let (rules, fits) =
            (self.grammar.rules_of(symbol), |&rule: &RuleId| self.excess(rule) <= spare);
        let scanned = if self.agenda.is_empty() { 0 } else { MOST_SCANNED };
        let nearby = (draws[0]..rules.end).chain(rules.start..draws[0]).take(scanned);
        let unused = nearby.filter(|&rule| !self.is_used[rule as usize]).find(fits);
        // The longer of two makes lists of three items and not of one, but would skew probabilities.
        let drawn = draws.into_iter().filter(fits).take(if self.sums.is_some() { 1 } else { 2 });
        unused.or_else(|| drawn.max_by_key(|&rule| self.excess(rule)))
    }

    fn draw(&mut self, symbol: Id) -> RuleId {
        let rules = self.grammar.rules_of(symbol);
        let Some(sums) = &self.sums else {
            return rules.start + self.random.below(rules.len()) as RuleId;
        };
        let (total, others) = sums[rules.start as usize..rules.end as usize]
            .split_last()
            .expect("the symbol has a rule");
        let point = total * self.random.fraction();
        rules.start + others.partition_point(|&sum| sum <= point) as RuleId
    }
}

impl Draft {
    /// Gives `node` its rule, and returns the first of its children.
    fn expand(&mut self, node: usize, rule: RuleId, grammar: &Binary) -> usize {
        let first = self.nodes.len();
        self.nodes[node].expansion = Some((rule, first as u32));
        self.nodes.extend(
            grammar.rule(rule).body.symbols().map(|symbol| Node { symbol, expansion: None }),
        );
        self.open.extend(first..self.nodes.len());
        first
    }

    fn terminals<'g>(&self, grammar: &'g Binary) -> Vec<&'g Terminal> {
        let (mut terminals, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            let Node { symbol, expansion } = self.nodes[node as usize];
            terminals.extend(grammar.symbols[symbol as usize].terminal());
            if let Some((rule, first)) = expansion {
                pending.extend(
                    (first..first + grammar.rule(rule).body.symbols().count() as u32).rev(),
                );
            }
        }
        terminals
    }
}

/// Dijkstra's algorithm, from the start symbol down. A step costs the rest of its rule.
fn surroundings(grammar: &Binary, shortest: &Shortest) -> Vec<Surroundings> {
    let mut found = vec![Surroundings { length: ENDLESS, parent: None }; grammar.symbols.len()];
    let mut offers = BinaryHeap::from([Reverse((0, grammar.start, None))]);
    while let Some(Reverse((length, symbol, parent))) = offers.pop() {
        if length >= found[symbol as usize].length {
            continue;
        }
        found[symbol as usize] = Surroundings { length, parent };
        for rule in grammar.rules_of(symbol) {
            let symbols = || grammar.rule(rule).body.symbols();
            for (side, child) in symbols().enumerate().filter(|&(_, it)| !grammar.is_terminal(it)) {
                let beside = symbols().nth(1 - side).map_or(0, |other| shortest.of(other));
                offers.push(Reverse((length.saturating_add(beside), child, Some((rule, side)))));
            }
        }
    }
    found
}

fn running_sums(grammar: &Binary) -> Vec<f64> {
    let by_head = grammar.rules().chunk_by(|a, b| a.head == b.head);
    let sums = by_head.flat_map(|rules| {
        rules.iter().scan(0.0, |sum, rule| {
            *sum += rule.probability;
            Some(*sum)
        })
    });
    sums.collect()
}
