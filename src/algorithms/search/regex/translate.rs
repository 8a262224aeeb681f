//! An [`Expression`] as the tree of `regex-syntax`, over the [`spelling`] of symbols.

use regex_syntax::hir::{Capture, Hir, Look, Repetition};

use super::expression::{Assertion, Expression};
use super::set::Set;
use super::spelling;
use crate::algorithms::search::query::Query;
use crate::text::symbol::Symbol;

/// The states that a set takes, besides those for its ranges beyond ASCII.
const STATES_PER_SET: u64 = 8;

/// How often branches that begin alike may fork. It bounds the depth of recursion.
const MAX_FORKS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    /// For a text whose symbols come last first. Each is still spelled forwards.
    Backward,
}

/// A back-reference becomes "anything", so the result then matches more than `expression` does.
pub fn translate(expression: &Expression, query: &Query, direction: Direction) -> Hir {
    let translator = Translator { query, direction };
    translator.sequence(&translator.steps(expression), 0)
}

/// Forwards, with the groups, and the branches in their order. Lines have their ends in the text.
pub fn with_groups(expression: &Expression, query: &Query) -> Hir {
    let mut children = expression.children().iter().map(|child| with_groups(child, query));
    let mut body = || Box::new(children.next().unwrap_or_else(Hir::empty));
    match *expression {
        Expression::Sequence(_) => Hir::concat(children.collect()),
        Expression::Choice(_) => Hir::alternation(children.collect()),
        Expression::Repeat { min, max, .. } => {
            Hir::repetition(Repetition { min, max, greedy: true, sub: body() })
        }
        Expression::Group { number, .. } => {
            Hir::capture(Capture { index: number as u32, name: None, sub: body() })
        }
        Expression::Assertion(assertion) => Hir::look(look(assertion, true)),
        _ => translate(expression, query, Direction::Forward),
    }
}

/// About how many states the automaton of `expression` has. Unless `is_unrolled`, what is repeated
/// counts once.
pub fn size(expression: &Expression, is_unrolled: bool) -> u64 {
    let sizes = expression.children().iter().map(|child| size(child, is_unrolled));
    let inner = sizes.fold(0, u64::saturating_add);
    match expression {
        Expression::Text(text) => text.len().max(1) as u64,
        Expression::Set(set) => {
            STATES_PER_SET + set.ranges().filter(|range| *range.end() > 0x7F).count() as u64
        }
        Expression::Repeat { min, max, .. } if is_unrolled => {
            inner.saturating_mul(max.unwrap_or(*min).max(1).into()).saturating_add(1)
        }
        _ => inner.saturating_add(1),
    }
}

/// The symbols that `symbol` stands for in an [`Expression::Text`].
pub fn variants(symbol: Symbol, query: &Query) -> Set {
    let mut set = Set::of(symbol);
    if query.ignore_case {
        set.add_other_cases(query.charset);
    }
    set
}

/// One of the things that a sequence matches in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step<'a> {
    Symbol(Symbol),
    Part(&'a Expression),
}

struct Translator<'a> {
    query: &'a Query,
    direction: Direction,
}

impl Translator<'_> {
    fn steps<'e>(&self, expression: &'e Expression) -> Vec<Step<'e>> {
        let mut steps = Vec::new();
        self.push_steps(expression, &mut steps);
        if self.direction == Direction::Backward {
            steps.reverse();
        }
        steps
    }

    fn push_steps<'e>(&self, expression: &'e Expression, steps: &mut Vec<Step<'e>>) {
        match expression {
            Expression::Text(text) => {
                steps.extend(self.query.charset.symbols(text).map(Step::Symbol));
            }
            Expression::Sequence(_) | Expression::Group { .. } => {
                expression.children().iter().for_each(|child| self.push_steps(child, steps));
            }
            part => steps.push(Step::Part(part)),
        }
    }

    fn sequence(&self, steps: &[Step], forks: usize) -> Hir {
        let (mut items, mut literal) = (Vec::new(), Vec::new());
        for step in steps {
            let item = match *step {
                Step::Symbol(symbol) if !self.query.ignore_case => {
                    spelling::push(symbol, &mut literal);
                    continue;
                }
                Step::Symbol(symbol) => spelling::of_set(&variants(symbol, self.query)),
                Step::Part(part) => self.part(part, forks),
            };
            items.extend([Hir::literal(std::mem::take(&mut literal)), item]);
        }
        items.push(Hir::literal(literal));
        Hir::concat(items)
    }

    fn part(&self, part: &Expression, forks: usize) -> Hir {
        match part {
            Expression::Set(set) => spelling::of_set(set),
            Expression::Assertion(assertion) => {
                let look = look(*assertion, self.query.spans_lines);
                Hir::look(if self.direction == Direction::Backward {
                    look.reversed()
                } else {
                    look
                })
            }
            Expression::Choice(branches) => {
                let mut branches: Vec<_> =
                    branches.iter().map(|branch| self.steps(branch)).collect();
                branches.sort_unstable();
                branches.dedup();
                self.choice(&branches, 0, forks)
            }
            Expression::Repeat { body, min, max } => {
                let sub = Box::new(self.sequence(&self.steps(body), forks));
                Hir::repetition(Repetition { min: *min, max: *max, greedy: true, sub })
            }
            Expression::BackReference(_) => self.part(&Expression::anything(), forks),
            _ => self.sequence(&self.steps(part), forks),
        }
    }

    /// The sorted `branches` past their first `shared` steps, as a trie. Else each state of the DFA
    /// for a long list would hold the start of every pattern.
    fn choice(&self, branches: &[Vec<Step>], shared: usize, forks: usize) -> Hir {
        let begin_alike =
            |a: &Vec<Step>, b: &Vec<Step>| forks < MAX_FORKS && a.get(shared) == b.get(shared);
        let of_alike = |alike: &[Vec<Step>]| {
            let (first, last) = (&alike[0][shared..], &alike[alike.len() - 1][shared..]);
            let len = first.iter().zip(last).take_while(|(a, b)| a == b).count();
            let stem = self.sequence(&first[..len], forks);
            match alike {
                [_] => stem,
                _ => Hir::concat(vec![stem, self.choice(alike, shared + len, forks + 1)]),
            }
        };
        Hir::alternation(branches.chunk_by(begin_alike).map(of_alike).collect())
    }
}

fn look(assertion: Assertion, has_line_ends: bool) -> Look {
    match assertion {
        Assertion::LineStart if has_line_ends => Look::StartLF,
        Assertion::LineEnd if has_line_ends => Look::EndLF,
        Assertion::LineStart => Look::Start,
        Assertion::LineEnd => Look::End,
        Assertion::WordStart => Look::WordStartAscii,
        Assertion::WordEnd => Look::WordEndAscii,
        Assertion::WordEdge => Look::WordAscii,
        Assertion::NoWordEdge => Look::WordAsciiNegate,
        Assertion::NoWordBefore => Look::WordStartHalfAscii,
        Assertion::NoWordAfter => Look::WordEndHalfAscii,
    }
}
