//! The position automaton of Glushkov (1961), run on bit vectors as in Navarro and Raffinot's
//! *Flexible Pattern Matching in Strings* (2002).
//!
//! `ATG.{100}TAA` has a DFA of 2^100 states, and a text reaches a new one at nearly every byte. Here a
//! state is one bit for each symbol of the unrolled expression, and a step is a few shifts. That is
//! slower than a look-up, but takes no time to build.

use std::collections::BTreeMap;

use super::expression::{Assertion, Expression};
use super::set::Set;
use super::translate::{Direction, variants};
use crate::algorithms::search::query::Query;
use crate::text::charset::{Charset, symbol_of};
use crate::text::symbol::Symbol;

const MAX_POSITIONS: usize = 1 << 16;

/// Each shift and each jump costs a pass over the state, at every symbol.
const MAX_MOVES: usize = 24;

/// So many pairs of positions become shifts, and more a jump.
const MAX_PAIRS: usize = 16;

type Bits = Vec<u64>;

pub struct Glushkov {
    /// Whether it accepts just what the expression does. Otherwise it has left out an assertion.
    pub is_exact: bool,
    pub position_count: usize,
    charset: Charset,
    /// The positions of each distinct set, and those that each ASCII character can stand at.
    sets: BTreeMap<Set, Bits>,
    ascii: Vec<Bits>,
    first: Bits,
    last: Bits,
    /// The positions that are followed by the one so many further on.
    shifts: Vec<(u32, Bits)>,
    /// Any of the first positions is followed by all of the second.
    jumps: Vec<(Bits, Bits)>,
    starts_at_edge: bool,
    ends_at_edge: bool,
}

/// Where the matches of a part can start and end.
#[derive(Default)]
struct Ends {
    first: Vec<usize>,
    last: Vec<usize>,
    may_be_empty: bool,
}

struct Builder<'a> {
    query: &'a Query,
    direction: Direction,
    count: usize,
    sets: BTreeMap<Set, Vec<usize>>,
    shifts: BTreeMap<u32, Vec<usize>>,
    jumps: Vec<(Vec<usize>, Vec<usize>)>,
    is_exact: bool,
}

impl Builder<'_> {
    fn part(&mut self, part: &Expression) -> Option<Ends> {
        (self.count <= MAX_POSITIONS && self.shifts.len() + self.jumps.len() <= MAX_MOVES)
            .then_some(())?;
        let empty = Ends { may_be_empty: true, ..Ends::default() };
        match part {
            Expression::Set(set) => {
                self.sets.entry(set.clone()).or_default().push(self.count);
                self.count += 1;
                Some(Ends {
                    first: vec![self.count - 1],
                    last: vec![self.count - 1],
                    may_be_empty: false,
                })
            }
            Expression::Text(text) => {
                let sets = self
                    .query
                    .charset
                    .symbols(text)
                    .map(|it| Expression::Set(variants(it, self.query)));
                self.sequence(&sets.collect::<Vec<_>>())
            }
            Expression::Assertion(_) => {
                self.is_exact = false;
                Some(empty)
            }
            Expression::Sequence(_) | Expression::Group { .. } => self.sequence(part.children()),
            Expression::Choice(branches) => {
                branches.iter().try_fold(Ends::default(), |mut all, branch| {
                    let own = self.part(branch)?;
                    all.first.extend(own.first);
                    all.last.extend(own.last);
                    Some(Ends { may_be_empty: all.may_be_empty || own.may_be_empty, ..all })
                })
            }
            // The copies are alike, so those that match nothing may as well be the last ones.
            Expression::Repeat { body, min, max } => {
                let (mut all, mut previous) =
                    (Ends { may_be_empty: *min == 0, ..empty }, None::<Ends>);
                for copy in 1..=max.unwrap_or((*min).max(1)) {
                    let own = self.part(body)?;
                    match &previous {
                        Some(previous) => self.link(&previous.last, &own.first),
                        None => all.first.clone_from(&own.first),
                    }
                    all.may_be_empty |= own.may_be_empty;
                    all.last.extend(own.last.iter().filter(|_| copy >= *min || own.may_be_empty));
                    previous = Some(own);
                }
                previous
                    .filter(|_| max.is_none())
                    .inspect(|last| self.link(&last.last, &last.first));
                Some(all)
            }
            Expression::BackReference(_) => None,
        }
    }

    fn sequence(&mut self, items: &[Expression]) -> Option<Ends> {
        let mut all = Ends { may_be_empty: true, ..Ends::default() };
        for index in 0..items.len() {
            let is_forward = self.direction == Direction::Forward;
            let mut own =
                self.part(&items[if is_forward { index } else { items.len() - 1 - index }])?;
            self.link(&all.last, &own.first);
            all.first.extend(own.first.iter().filter(|_| all.may_be_empty));
            own.last.extend(all.last.iter().filter(|_| own.may_be_empty));
            all =
                Ends { last: own.last, may_be_empty: all.may_be_empty && own.may_be_empty, ..all };
        }
        Some(all)
    }

    fn link(&mut self, from: &[usize], to: &[usize]) {
        let pairs =
            || from.iter().flat_map(|&source| to.iter().map(move |&target| (source, target)));
        if from.len() * to.len() <= MAX_PAIRS && pairs().all(|(a, b)| a <= b && b - a < 64) {
            pairs().for_each(|(a, b)| self.shifts.entry((b - a) as u32).or_default().push(a));
        } else {
            self.jumps.push((from.to_vec(), to.to_vec()));
        }
    }
}

impl Glushkov {
    /// `None` if `expression` is too large or too tangled, or may match nothing at all.
    pub fn new(expression: &Expression, query: &Query, direction: Direction) -> Option<Self> {
        let mut items = std::slice::from_ref(expression);
        while let [only @ (Expression::Sequence(_) | Expression::Group { .. })] = items
            .iter()
            .map(|item| match item {
                Expression::Choice(branches) if branches.len() == 1 => &branches[0],
                item => item,
            })
            .collect::<Vec<_>>()[..]
        {
            items = only.children();
        }
        let [start, end] =
            [Assertion::LineStart, Assertion::LineEnd].map(|it| [Expression::Assertion(it)]);
        let at_start = items.strip_prefix(&start).inspect(|rest| items = rest).is_some();
        let at_end = items.strip_suffix(&end).inspect(|rest| items = rest).is_some();
        let (sets, shifts, jumps) = Default::default();
        let mut builder =
            Builder { query, direction, count: 0, sets, shifts, jumps, is_exact: true };
        let ends = builder.sequence(items).filter(|ends| !ends.may_be_empty)?;
        let Builder { count, sets, shifts, jumps, is_exact, .. } = builder;
        let bits = |positions: &[usize]| {
            let mut bits = vec![0; count.div_ceil(64).max(2)];
            positions.iter().for_each(|position| bits[position / 64] |= 1 << (position % 64));
            bits
        };
        let is_forward = direction == Direction::Forward;
        let mut automaton = Self {
            is_exact,
            position_count: count,
            charset: query.charset,
            sets: sets.into_iter().map(|(set, positions)| (set, bits(&positions))).collect(),
            ascii: Vec::new(),
            first: bits(&ends.first),
            last: bits(&ends.last),
            shifts: shifts.iter().map(|(&distance, sources)| (distance, bits(sources))).collect(),
            jumps: jumps.iter().map(|(from, to)| (bits(from), bits(to))).collect(),
            starts_at_edge: if is_forward { at_start } else { at_end },
            ends_at_edge: if is_forward { at_end } else { at_start },
        };
        automaton.ascii = (0..0x80).map(|byte| automaton.positions_of(symbol_of(byte))).collect();
        Some(automaton)
    }

    fn positions_of(&self, symbol: Symbol) -> Bits {
        let mut all = vec![0; self.first.len()];
        for (_, bits) in self.sets.iter().filter(|(set, _)| set.contains(symbol)) {
            all.iter_mut().zip(bits).for_each(|(word, more)| *word |= more);
        }
        all
    }

    /// Whether `line`, which has no ending, holds a match.
    pub fn accepts(&self, line: &[u8]) -> bool {
        if let ([(1, shifted)], [], 2) = (&self.shifts[..], &self.jumps[..], self.first.len())
            && !(self.starts_at_edge || self.ends_at_edge)
            && line.is_ascii()
        {
            // Shift-And, in registers.
            let wide = |bits: &[u64]| u128::from(bits[1]) << 64 | u128::from(bits[0]);
            let (shifted, first, mut state, mut seen) = (wide(shifted), wide(&self.first), 0, 0);
            for &byte in line {
                state = ((state & shifted) << 1 | first) & wide(&self.ascii[usize::from(byte)]);
                seen |= state;
            }
            return seen & wide(&self.last) != 0;
        }
        let mut symbols = self.charset.symbols(line).peekable();
        let mut run = Run::new(self);
        while let Some(symbol) = symbols.next() {
            if run.step(symbol, symbols.peek().is_none()) {
                return true;
            }
        }
        false
    }
}

/// The positions that the symbols so far have led to.
pub struct Run<'a> {
    automaton: &'a Glushkov,
    state: Bits,
    next: Bits,
    is_at_edge: bool,
}

impl<'a> Run<'a> {
    pub fn new(automaton: &'a Glushkov) -> Self {
        let none = vec![0; automaton.first.len()];
        Self { automaton, state: none.clone(), next: none, is_at_edge: true }
    }

    /// Reads `symbol`, and says whether a match ends after it.
    #[inline]
    pub fn step(&mut self, symbol: Symbol, is_last: bool) -> bool {
        let Self { automaton, state, next, is_at_edge } = self;
        let meet = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |any, (a, b)| any | a & b) != 0;
        match std::mem::take(is_at_edge) || !automaton.starts_at_edge {
            true => next.copy_from_slice(&automaton.first),
            false => next.fill(0),
        }
        for (distance, sources) in &automaton.shifts {
            let mut carry = 0;
            for ((next, state), sources) in next.iter_mut().zip(&*state).zip(sources) {
                let moved = u128::from(state & sources) << distance;
                (*next, carry) = (*next | moved as u64 | carry, (moved >> 64) as u64);
            }
        }
        for (_, targets) in automaton.jumps.iter().filter(|(sources, _)| meet(sources, state)) {
            next.iter_mut().zip(targets).for_each(|(next, targets)| *next |= targets);
        }
        let mut keep = |allowed: &[u64]| {
            state
                .iter_mut()
                .zip(&*next)
                .zip(allowed)
                .for_each(|((it, next), own)| *it = next & own);
        };
        match automaton.ascii.get(symbol as usize) {
            Some(allowed) => keep(allowed),
            None => keep(&automaton.positions_of(symbol)),
        }
        (is_last || !automaton.ends_at_edge) && meet(state, &automaton.last)
    }
}
