//! ANTLR's precedence: in a rule that starts with itself, an earlier alternative binds tighter.
//!
//! The rule is stratified, as a textbook does with `expr`, `term` and `factor`, but each stratum
//! keeps the rule's name. It derives the same strings, each with just the tree that precedence
//! climbing gives. A loose prefix operator may still stand to the right of a tight one, as in
//! `a * not b`, so a stratum bounds the three sorts of operator apart.
//!
//! ANTLR itself makes a loop of the operators, for precedence climbing. Where the rule is ambiguous in
//! other ways too, only that form gives its tree, so `climb` makes it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::grammar::{Grammar, Id, Rule, Symbol};
use crate::algorithms::cyk::preferred::Role;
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

/// A rule that starts with itself.
pub struct Recursive {
    rule: Id,
    /// Its alternatives in order. One that has no operand is a primary.
    alternatives: Vec<Operator>,
    all: Stratum,
}

/// Takes those rules out of `grammar`, which must have a rule for each definition of `source`, in order.
pub fn take_recursive(
    grammar: &mut Grammar,
    source: &Syntax,
    right_associative: &FxHashSet<usize>,
) -> Vec<Recursive> {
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
    let classified = |(rule, flags): (Id, Vec<bool>)| {
        Recursive::new(rule, taken.remove(&rule).unwrap_or_default().into_iter().zip(flags))
    };
    recursive.into_iter().map(classified).collect()
}

impl Recursive {
    fn new(rule: Id, alternatives: impl Iterator<Item = (Vec<Id>, bool)>) -> Self {
        let mut all = Stratum::default();
        let operator = |(right, is_right_associative): (Vec<Id>, bool)| {
            let is_operand = |end: Option<&Id>| right.len() > 1 && end == Some(&rule);
            let (has_left_operand, has_right_operand) =
                (is_operand(right.first()), is_operand(right.last()));
            let tighter = all;
            all.infixes += usize::from(has_left_operand && has_right_operand);
            all.suffixes += usize::from(has_left_operand && !has_right_operand);
            all.prefixes += usize::from(!has_left_operand && has_right_operand);
            Operator { right, has_left_operand, has_right_operand, is_right_associative, tighter }
        };
        Self { rule, alternatives: alternatives.map(operator).collect(), all }
    }

    /// Adds its strata to `grammar`.
    pub fn stratify(&self, grammar: &mut Grammar) -> Result<(), Diagnostic> {
        let (known, pending, operations) = Default::default();
        Strata { grammar, rule: self.rule, known, pending, operations }.build(self)
    }

    /// Adds `e[n] → primary operators[n]`, where the loop has the operators among the first `n`
    /// alternatives, and each right operand is the `e` of those that bind tighter.
    pub fn climb(&self, roles: &mut Vec<Role>, rules: &mut Vec<Rule>) -> Result<(), Diagnostic> {
        let (Self { rule, alternatives, .. }, primary) = (self, roles.len() as Id);
        let operand =
            |n: usize| if n == alternatives.len() { *rule } else { primary + 2 + 2 * n as Id };
        let operators = |n: usize| primary + 1 + 2 * n as Id;
        roles[*rule as usize] = Role::Operand(*rule);
        roles.push(Role::Group);
        (0..=alternatives.len())
            .for_each(|_| roles.extend([Role::Operators, Role::Operand(*rule)]));

        let mut in_order: Vec<(usize, &Operator)> = alternatives.iter().enumerate().collect();
        // ANTLR tries every infix operator before any suffix.
        in_order.sort_by_key(|(_, it)| it.has_left_operand && !it.has_right_operand);
        let mut size = 0;
        for (place, it) in in_order {
            let mut right = it.right[usize::from(it.has_left_operand)..].to_vec();
            if let Some(last) = right.last_mut().filter(|_| it.has_right_operand) {
                *last =
                    operand(place + usize::from(it.is_right_associative || !it.has_left_operand));
            }
            if !it.has_left_operand {
                rules.push(Rule::new(primary, right));
                continue;
            }
            size += (alternatives.len() - place) * right.len();
            lower::within_limit(size)?;
            let turn = |n| Rule::new(operators(n), [&right[..], &[operators(n)]].concat());
            rules.extend((place + 1..=alternatives.len()).map(turn));
        }
        for n in 0..=alternatives.len() {
            rules.push(Rule::new(operators(n), Vec::new()));
            rules.push(Rule::new(operand(n), vec![primary, operators(n)]));
        }
        Ok(())
    }
}

impl Strata<'_> {
    fn build(
        mut self,
        &Recursive { ref alternatives, all, .. }: &Recursive,
    ) -> Result<(), Diagnostic> {
        let primary = self.add(Symbol::Group);
        let (operators, primaries): (Vec<_>, Vec<_>) =
            alternatives.iter().partition(|it| it.has_left_operand || it.has_right_operand);
        primaries.into_iter().try_for_each(|it| self.add_rule(primary, it.right.clone()))?;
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
        self.grammar.rules.push(Rule::new(left, right));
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
