//! Ordered rules without left recursion, as a program for [`descent`](super::descent).

use std::ops::Range;
use std::sync::OnceLock;

use super::Role;
use crate::algorithms::cyk::grammar::{self, Id, Rule};
use crate::algorithms::cyk::graph::{self, Components, Lists};
use crate::algorithms::cyk::lexer::lexicon::{Kind, Lexeme};

/// A position in [`Ordered::steps`].
pub type Address = u32;
/// The rules are numbered by head, and then in their order.
pub type RuleNumber = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Read(Kind, Option<Id>),
    AtEnd,
    Call(Id),
    /// The end of a loop's turn: its symbol starts again, in the same call.
    Again(Id),
    /// The end of a rule of this symbol.
    Return(Id),
    Accept,
}

pub struct Ordered {
    pub(super) roles: Vec<Role>,
    /// A run starts with the first.
    pub(super) steps: Vec<Step>,
    /// By head, where each rule starts in `steps`.
    entries: Lists<Address>,
    rules: Vec<Rule>,
    start: Id,
    nullable: Vec<bool>,
    /// By symbol: the heads that can start with it, and the symbols that it can end with.
    started: Lists<Id>,
    endings: Lists<Id>,
    /// For each kind of token and then the end of the input, worked out on first use.
    columns: Vec<OnceLock<Column>>,
}

/// A column of the LL(1) table: a bit for each rule that may apply before one kind of token.
pub struct Column(Box<[u64]>);

impl Ordered {
    /// Returns `None` if a symbol can start with itself, which no descent would come back from.
    pub fn new(roles: Vec<Role>, mut rules: Vec<Rule>, start: Id, kinds: usize) -> Option<Self> {
        let len = roles.len();
        let is_terminal =
            |symbol: Id| matches!(roles[symbol as usize], Role::Token(..) | Role::End);
        rules.retain(|rule| !is_terminal(rule.left));
        rules.sort_by_key(|rule| rule.left);

        let ends = (0..len as Id).filter(|&symbol| roles[symbol as usize] == Role::End);
        let may_read_nothing = grammar::deriving(&rules, len, ends);
        let corners = Lists::new(len, outer_symbols(&rules, &may_read_nothing, Side::Left));
        let cycles = Components::new(len, |head, firsts| firsts.extend(&corners[head])).ok()?;
        let uses = rules.iter().flat_map(|rule| rule.right.iter().map(|&it| (rule.left, it)));
        let uses = Lists::new(len, uses);
        let is_used = graph::reachable(len, [start], |symbol| uses[symbol].iter().copied());
        let is_left_recursive = |&(head, _): &(Id, _)| {
            corners[head].iter().any(|&it| cycles.of[it as usize] == cycles.of[head as usize])
        };
        if (0..).zip(is_used).filter(is_left_recursive).any(|(_, is_used)| is_used) {
            return None;
        }

        let step = |&symbol: &Id| match roles[symbol as usize] {
            Role::Token(kind, name) => Step::Read(kind, name),
            Role::End => Step::AtEnd,
            _ => Step::Call(symbol),
        };
        let (mut steps, mut entries) = (vec![step(&start), Step::Accept], Vec::new());
        for Rule { left, right, .. } in &rules {
            entries.push((*left, steps.len() as Address));
            let may_loop = matches!(roles[*left as usize], Role::Group | Role::Operators);
            match right.strip_suffix(&[*left]).filter(|_| may_loop) {
                Some(turn) => steps.extend(turn.iter().map(step).chain([Step::Again(*left)])),
                None => steps.extend(right.iter().map(step).chain([Step::Return(*left)])),
            }
        }
        let nullable = grammar::deriving(&rules, len, std::iter::empty());
        let firsts = outer_symbols(&rules, &nullable, Side::Left);
        Some(Self {
            entries: Lists::new(len, entries.into_iter()),
            started: Lists::new(len, firsts.map(|(head, first)| (first, head))),
            endings: Lists::new(len, outer_symbols(&rules, &nullable, Side::Right)),
            columns: (0..=kinds).map(|_| OnceLock::new()).collect(),
            roles,
            steps,
            rules,
            start,
            nullable,
        })
    }

    #[inline]
    pub(super) fn rules_of(&self, symbol: Id) -> Range<RuleNumber> {
        self.entries.range(symbol)
    }

    #[inline]
    pub(super) fn entry(&self, rule: RuleNumber) -> Address {
        self.entries.items()[rule as usize]
    }

    /// The column for the `next` token, or for the end of the input.
    #[inline]
    pub(super) fn column(&self, next: Option<&Lexeme>) -> &Column {
        let kind = next.map(|lexeme| lexeme.kind);
        let place = kind.map_or(self.columns.len() - 1, |kind| kind as usize);
        self.columns[place].get_or_init(|| self.work_out_column(kind))
    }

    /// A rule may apply if the token is in its FIRST set, or it can be empty and its head's FOLLOW set has it.
    fn work_out_column(&self, next: Option<Kind>) -> Column {
        let len = self.roles.len();
        let is_next = |&symbol: &Id| match self.roles[symbol as usize] {
            Role::Token(kind, _) => next == Some(kind),
            role => role == Role::End && next.is_none(),
        };
        let tokens = (0..len as Id).filter(is_next);
        let starts = graph::reachable(len, tokens, |it| self.started[it].iter().copied());
        let mut before_next = Vec::from_iter(next.is_none().then_some(self.start));
        let rest_starts = |rest_starts: bool, &symbol: &Id| {
            starts[symbol as usize] || rest_starts && self.nullable[symbol as usize]
        };
        let mut bits = vec![0u64; self.rules.len() / 64 + 1];
        for (number, rule) in self.rules.iter().enumerate() {
            let is_first = rule.right.iter().rev().fold(false, |is_before, symbol| {
                before_next.extend(is_before.then_some(symbol));
                rest_starts(is_before, symbol)
            });
            bits[number / 64] |= u64::from(is_first) << (number % 64);
        }
        let is_followed = graph::reachable(len, before_next, |it| self.endings[it].iter().copied());
        for (number, Rule { left, right, .. }) in self.rules.iter().enumerate() {
            let may_pass =
                is_followed[*left as usize] && right.iter().all(|&it| self.nullable[it as usize]);
            bits[number / 64] |= u64::from(may_pass) << (number % 64);
        }
        Column(bits.into())
    }
}

impl Column {
    /// The first of `rules` that may apply.
    #[inline]
    pub fn first(&self, Range { mut start, end }: Range<RuleNumber>) -> Option<RuleNumber> {
        while start < end {
            match self.0[start as usize / 64] >> (start % 64) {
                0 => start = (start / 64 + 1) * 64,
                bits => return Some(start + bits.trailing_zeros()).filter(|&rule| rule < end),
            }
        }
        None
    }
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// Each head with each symbol that can stand at one end of a rule of it, as all beyond can be empty.
fn outer_symbols<'a>(
    rules: &'a [Rule],
    nullable: &'a [bool],
    side: Side,
) -> impl Iterator<Item = (Id, Id)> + Clone {
    rules.iter().flat_map(move |Rule { left, right, .. }| {
        let is_solid = |&symbol: &Id| !nullable[symbol as usize];
        let outer = match side {
            Side::Left => {
                &right[..right.iter().position(is_solid).map_or(right.len(), |at| at + 1)]
            }
            Side::Right => &right[right.iter().rposition(is_solid).unwrap_or(0)..],
        };
        outer.iter().map(|&symbol| (*left, symbol))
    })
}
