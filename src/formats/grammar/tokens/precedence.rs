//! ANTLR's precedence: in a rule that starts with itself, an earlier alternative binds tighter.
//!
//! The rule is stratified, as a textbook does with `expr`, `term` and `factor`, but each stratum
//! keeps the rule's name. It derives the same strings, each with just the tree that precedence
//! climbing gives. A loose prefix operator may still stand to the right of a tight one, as in
//! `a * not b`, so a stratum bounds the three sorts of operator apart.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::grammar::{Grammar, Id, Rule, Symbol};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::lower;
use crate::formats::grammar::syntax::Syntax;

/// How many operators of each sort may be used, counted from the first.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Stratum {
    /// At the top.
    infixes: usize,
    /// At the top or down the left side.
    suffixes: usize,
    /// At the top or down the right side.
    prefixes: usize,
}

struct Operator {
    right: Vec<Id>,
    has_left_operand: bool,
    has_right_operand: bool,
    is_right_associative: bool,
    /// The operators that bind tighter.
    tighter: Stratum,
}

struct Strata<'g> {
    grammar: &'g mut Grammar,
    rule: Id,
    known: FxHashMap<Stratum, Id>,
    pending: Vec<(Stratum, Id)>,
    /// The group for an operator with the strata of its operands.
    operations: FxHashMap<(usize, [Option<Stratum>; 2]), Id>,
}

/// `grammar` must have a rule for each definition of `source`, in their order.
pub fn apply(
    grammar: &mut Grammar,
    source: &Syntax,
    right_associative: &FxHashSet<usize>,
) -> Result<(), Diagnostic> {
    let is_operator = |rule: &Rule| rule.right.len() > 1 && rule.right[0] == rule.left;
    let name_of = |rule: &Rule| grammar.symbols[rule.left as usize].name();
    let mut alternatives = FxHashMap::<_, Vec<_>>::default();
    for definition in &source.definitions {
        let is_right = right_associative.contains(&definition.at);
        alternatives.entry(definition.name.text).or_default().push(is_right);
    }
    let mut recursive = Vec::new();
    for rule in grammar.rules.iter().filter(|it| is_operator(it)) {
        let flags = name_of(rule).and_then(|name| alternatives.remove(name.as_bytes()));
        recursive.extend(flags.map(|flags| (rule.left, flags)));
    }
    let mut taken: FxHashMap<Id, Vec<_>> = recursive.iter().map(|it| (it.0, Vec::new())).collect();
    grammar
        .rules
        .retain(|it| taken.get_mut(&it.left).map(|to| to.push(it.right.clone())).is_none());
    for (rule, flags) in recursive {
        let (known, pending, operations) = Default::default();
        let rights = taken.remove(&rule).unwrap_or_default();
        Strata { grammar, rule, known, pending, operations }
            .build(rights.into_iter().zip(flags))?;
    }
    Ok(())
}

impl Strata<'_> {
    fn build(
        mut self,
        alternatives: impl Iterator<Item = (Vec<Id>, bool)>,
    ) -> Result<(), Diagnostic> {
        let (primary, mut operators, mut all) =
            (self.add(Symbol::Group), Vec::new(), Stratum::default());
        for (right, is_right_associative) in alternatives {
            let is_operand = |end: Option<&Id>| right.len() > 1 && end == Some(&self.rule);
            let (has_left_operand, has_right_operand) =
                (is_operand(right.first()), is_operand(right.last()));
            let tighter = all;
            match (has_left_operand, has_right_operand) {
                (true, true) => all.infixes += 1,
                (true, false) => all.suffixes += 1,
                (false, true) => all.prefixes += 1,
                (false, false) => {
                    self.add_rule(primary, right)?;
                    continue;
                }
            }
            operators.push(Operator {
                right,
                has_left_operand,
                has_right_operand,
                is_right_associative,
                tighter,
            });
        }
        self.known.insert(all, self.rule);
        self.pending.push((all, self.rule));
        while let Some((stratum, symbol)) = self.pending.pop() {
            self.add_rule(symbol, vec![primary])?;
            for (at, operator) in operators.iter().enumerate().filter(|it| it.1.is_in(stratum)) {
                let operation = self.operation(at, operator, stratum)?;
                self.add_rule(symbol, vec![operation])?;
            }
        }
        Ok(())
    }

    fn operation(
        &mut self,
        at: usize,
        operator: &Operator,
        within: Stratum,
    ) -> Result<Id, Diagnostic> {
        let operands = operator.operands(within);
        if let Some(&known) = self.operations.get(&(at, operands)) {
            return Ok(known);
        }
        let (group, mut right) = (self.add(Symbol::Group), operator.right.clone());
        for (place, operand) in [0, right.len() - 1].into_iter().zip(operands) {
            right[place] = operand.map_or(right[place], |stratum| self.symbol(stratum));
        }
        self.operations.insert((at, operands), group);
        self.add_rule(group, right).map(|()| group)
    }

    fn symbol(&mut self, stratum: Stratum) -> Id {
        self.known.get(&stratum).copied().unwrap_or_else(|| {
            let symbol = self.add(self.grammar.symbols[self.rule as usize].clone());
            self.known.insert(stratum, symbol);
            self.pending.push((stratum, symbol));
            symbol
        })
    }

    fn add(&mut self, symbol: Symbol) -> Id {
        self.grammar.symbols.push(symbol);
        self.grammar.symbols.len() as Id - 1
    }

    fn add_rule(&mut self, left: Id, right: Vec<Id>) -> Result<(), Diagnostic> {
        self.grammar.rules.push(Rule { left, right, probability: 1.0 });
        lower::within_limit(self.grammar.rules.len())
    }
}

impl Operator {
    fn is_in(&self, stratum: Stratum) -> bool {
        match (self.has_left_operand, self.has_right_operand) {
            (true, true) => self.tighter.infixes < stratum.infixes,
            (true, false) => self.tighter.suffixes < stratum.suffixes,
            (false, _) => self.tighter.prefixes < stratum.prefixes,
        }
    }

    /// The strata of the left and the right operand.
    fn operands(&self, within: Stratum) -> [Option<Stratum>; 2] {
        let mut left = Stratum { suffixes: within.suffixes, ..self.tighter };
        let mut right = Stratum { prefixes: within.prefixes, ..self.tighter };
        if self.has_left_operand && self.has_right_operand {
            let grouped = if self.is_right_associative { &mut right } else { &mut left };
            grouped.infixes += 1;
        }
        [self.has_left_operand.then_some(left), self.has_right_operand.then_some(right)]
    }
}
