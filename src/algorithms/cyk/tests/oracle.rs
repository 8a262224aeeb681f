//! Answers straight from the definitions, on the grammar as written, for tiny inputs.

use std::collections::{BTreeSet, HashMap};

use crate::algorithms::cyk::grammar::{Grammar, Id, Symbol, Terminal};
use crate::text::symbol_set::SymbolSet;

/// A symbol over the bytes from one position to another.
type Span = (Id, usize, usize);

pub struct Oracle<'a> {
    grammar: &'a Grammar,
    text: &'a [u8],
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a [u8]) -> Self {
        Self { grammar, text }
    }

    fn whole(&self) -> Span {
        (self.grammar.start, 0, self.text.len())
    }

    fn matches(&self, (symbol, start, end): Span) -> bool {
        let one = |byte: u8| Symbol::Terminal(Terminal::Chars(SymbolSet::of([byte.into()])));
        end == start + 1 && self.grammar.symbols[symbol as usize] == one(self.text[start])
    }

    /// Each rule of the span's symbol with each way to share the span among its right side.
    fn ways(&self, (symbol, start, end): Span) -> Vec<(f64, Vec<Span>)> {
        let mut ways = Vec::new();
        for rule in self.grammar.rules.iter().filter(|rule| rule.left == symbol) {
            let mut partial = vec![(start, Vec::new())];
            for &part in &rule.right {
                let extend = |(from, parts): (usize, Vec<Span>)| {
                    (from..=end).map(move |to| (to, [&parts[..], &[(part, from, to)]].concat()))
                };
                partial = partial.into_iter().flat_map(extend).collect();
            }
            let complete = partial.into_iter().filter(|&(to, _)| to == end);
            ways.extend(complete.map(|(_, parts)| (rule.probability, parts)));
        }
        ways
    }

    /// The value of every span over trees of at most `height` levels, with `join` across its ways.
    fn values(
        &self,
        height: usize,
        weigh: fn(f64) -> f64,
        join: fn(f64, f64) -> f64,
    ) -> HashMap<Span, f64> {
        let len = self.text.len();
        let symbols = 0..self.grammar.symbols.len() as Id;
        let spans = symbols
            .flat_map(|it| (0..=len).flat_map(move |at| (at..=len).map(move |to| (it, at, to))));
        let ways: Vec<_> = spans.map(|span| (span, self.ways(span))).collect();
        let mut values: HashMap<Span, f64> = ways.iter().map(|(span, _)| (*span, 0.0)).collect();
        for _ in 0..height {
            let mut changed = false;
            for (span, ways) in &ways {
                let products =
                    ways.iter().filter(|(_, parts)| parts.iter().all(|it| values[it] > 0.0));
                let products = products.map(|(weight, parts)| {
                    parts.iter().fold(weigh(*weight), |all, it| all * values[it])
                });
                let value = products.fold(f64::from(self.matches(*span)), join);
                changed |= values.insert(*span, value) != Some(value);
            }
            if !changed {
                break;
            }
        }
        values
    }

    /// The number of parses, unless it keeps growing with the height of the trees.
    pub fn count(&self) -> Option<f64> {
        let [low, high] =
            [40, 50].map(|height| self.values(height, |_| 1.0, |a, b| a + b)[&self.whole()]);
        (low == high && low.is_finite()).then_some(low)
    }

    pub fn best(&self) -> f64 {
        self.values(100, |probability| probability, f64::max)[&self.whole()]
    }

    /// The probability of all parses together.
    pub fn total(&self) -> f64 {
        self.values(400, |probability| probability, |a, b| a + b)[&self.whole()]
    }

    /// The trees in which no name repeats over one span, unless they take too long to list.
    pub fn trees(&self) -> Option<BTreeSet<String>> {
        let derived = self.values(100, |_| 1.0, f64::max);
        Some(
            self.trees_of(self.whole(), &derived, &mut Vec::new(), &mut 600)?.into_iter().collect(),
        )
    }

    fn trees_of(
        &self,
        span: Span,
        derived: &HashMap<Span, f64>,
        above: &mut Vec<Span>,
        budget: &mut usize,
    ) -> Option<Vec<String>> {
        let Some(name) = self.grammar.symbols[span.0 as usize].name() else {
            return Some(vec![char::from(self.text[span.1]).to_string()]);
        };
        let mut trees = Vec::new();
        above.push(span);
        for (_, parts) in self.ways(span) {
            if parts.iter().any(|part| derived[part] == 0.0 || above.contains(part)) {
                continue;
            }
            let mut partial = vec![format!("({name}")];
            for part in parts {
                let children = self.trees_of(part, derived, above, budget)?;
                *budget = budget.checked_sub(1 + partial.len() * children.len())?;
                partial = partial
                    .iter()
                    .flat_map(|head| children.iter().map(move |it| format!("{head} {it}")))
                    .collect();
            }
            trees.extend(partial.into_iter().map(|tree| tree + ")"));
        }
        above.pop();
        Some(trees)
    }
}
