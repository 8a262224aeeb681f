//! Recursive descent with backtracking, which finds the parse whose choices come first.
//!
//! Where one token of lookahead leaves several rules, the search takes the first and notes a *choice* to
//! come back to. Plain backtracking takes exponential time, and memory for every choice. So:
//!
//! - Once it keeps failing in one place, it remembers where each call can end (M. Johnson, "Memoization
//!   in top-down parsing", Computational Linguistics 21(3), 1995), and tries no continuation twice. That
//!   is O(n³) at worst, and costs nothing where the first or second guess is right.
//! - It forgets the choices that lie more than a *window* of tokens back. A parse that is found without
//!   them is still the first. If none is, the search must start again with a wider window.
//!
//! The parse is a *log* with a bit for each choice, from which [`Descent::walk`] reads the tree.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Role;
use super::ordered::{Address, Column, Ordered, RuleNumber, Step};
use crate::algorithms::cyk::event::Event;
use crate::algorithms::cyk::grammar::Id;
use crate::algorithms::cyk::lexer::lexicon::Lexemes;
use crate::algorithms::cyk::limits::{self, Limit};

/// So many failures that get no further are retried without remembering, which is quicker.
const FORGETFUL_RETREATS: usize = 12;

/// A position in [`Search::frames`], or in [`Search::recordings`].
type Index = u32;
const NONE: Index = Index::MAX;

/// How far a search may go.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The tokens that it can go back, at least.
    pub window: usize,
    /// Its retreats, and the calls and bits that it remembers.
    pub work: usize,
}

/// Where a run stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    frame: Index,
    address: Address,
    /// How many tokens it has read.
    at: u32,
}

/// A call under way. It is never changed, so choices can share it.
#[derive(Clone, Copy)]
struct Frame {
    caller: Index,
    resume: Address,
    recording: Index,
}

/// One way for a call to end: after which token, and by which bits of the log.
type Ending = (u32, Rc<[bool]>);

/// The endings of a call that may yet find more.
struct Recording {
    call: (Id, u32),
    log_start: usize,
    endings: Vec<Ending>,
}

struct Choice {
    place: Place,
    log_len: usize,
    recordings: usize,
    other: Other,
}

enum Other {
    /// The first of these may apply.
    Rules(Range<RuleNumber>),
    /// The bits of a remembered call that leads to the choice's place.
    Ending(Rc<[bool]>),
}

struct Search<'a> {
    grammar: &'a Ordered,
    lexemes: &'a Lexemes,
    effort: Effort,
    frames: Vec<Frame>,
    choices: Vec<Choice>,
    log: Vec<bool>,
    /// The furthest token at which it has failed, and how often since that moved.
    frontier: (u32, usize),
    /// It remembers what happens before this token.
    careful_until: u32,
    recordings: Vec<Recording>,
    endings: FxHashMap<(Id, u32), Vec<Ending>>,
    tried: FxHashSet<Place>,
}

/// The first parse of some tokens.
pub struct Descent<'a> {
    grammar: &'a Ordered,
    lexemes: Lexemes,
    log: Vec<bool>,
}

/// Returns `None` if there is no parse, or none within the window.
pub fn first_parse<'a>(
    grammar: &'a Ordered,
    lexemes: &Lexemes,
    effort: Effort,
) -> Result<Option<Descent<'a>>, Limit> {
    let mut search = Search {
        grammar,
        lexemes,
        effort,
        frames: vec![Frame { caller: NONE, resume: 0, recording: NONE }],
        choices: Vec::new(),
        log: Vec::new(),
        frontier: (0, 0),
        careful_until: 0,
        recordings: Vec::new(),
        endings: FxHashMap::default(),
        tried: FxHashSet::default(),
    };
    Ok(search.run()?.then(|| Descent { grammar, lexemes: lexemes.clone(), log: search.log }))
}

impl Search<'_> {
    fn run(&mut self) -> Result<bool, Limit> {
        let (grammar, lexemes) = (self.grammar, &self.lexemes[..]);
        let mut place = Place { frame: 0, address: 0, at: 0 };
        let (mut column, mut forget_at) = (grammar.column(lexemes.first()), 2 * self.effort.window);
        loop {
            let step = grammar.steps[place.address as usize];
            place.address += 1;
            let next = lexemes.get(place.at as usize);
            let goes_on = match step {
                Step::Read(kind, _) if next.is_some_and(|it| it.kind == kind) => {
                    place.at += 1;
                    column = grammar.column(lexemes.get(place.at as usize));
                    if place.at as usize >= forget_at {
                        place.frame = self.forget_old_choices(place);
                        forget_at += self.effort.window;
                    }
                    true
                }
                Step::Read(..) => false,
                Step::AtEnd => next.is_none(),
                Step::Accept if next.is_none() => return Ok(true),
                Step::Accept => false,
                Step::Call(symbol) => {
                    self.call(symbol, &mut place)?
                        && self.choose(grammar.rules_of(symbol), column, &mut place)
                }
                Step::Again(symbol) => self.choose(grammar.rules_of(symbol), column, &mut place),
                Step::Return(_) => self.end_call(&mut place)?,
            };
            if !goes_on {
                let Some(other) = self.retreat(place.at)? else { return Ok(false) };
                (place, column) = (other, grammar.column(lexemes.get(other.at as usize)));
            }
        }
    }

    /// Enters a new frame. If the call's endings are known, it makes choices of them instead, and fails.
    #[inline]
    fn call(&mut self, symbol: Id, place: &mut Place) -> Result<bool, Limit> {
        let mut frame = Frame { caller: place.frame, resume: place.address, recording: NONE };
        if place.at < self.careful_until {
            let (call, log_len) = ((symbol, place.at), self.log.len());
            self.spend(1)?;
            if let Some(endings) = self.endings.get(&call) {
                self.choices.extend(endings.iter().rev().map(|(at, bits)| Choice {
                    place: Place { at: *at, ..*place },
                    log_len,
                    recordings: self.recordings.len(),
                    other: Other::Ending(bits.clone()),
                }));
                return Ok(false);
            }
            frame.recording = self.recordings.len() as Index;
            self.recordings.push(Recording { call, log_start: log_len, endings: Vec::new() });
        }
        if self.frames.len() == self.frames.capacity() {
            limits::reserve(&mut self.frames, 1)?;
        }
        place.frame = self.frames.len() as Index;
        self.frames.push(frame);
        Ok(true)
    }

    /// Goes to the first of `rules` that may apply, if there is one.
    #[inline]
    fn choose(&mut self, rules: Range<RuleNumber>, column: &Column, place: &mut Place) -> bool {
        let Some(first) = column.first(rules.clone()) else { return false };
        if let Some(second) = column.first(first + 1..rules.end) {
            self.choices.push(Choice {
                place: *place,
                log_len: self.log.len(),
                recordings: self.recordings.len(),
                other: Other::Rules(second..rules.end),
            });
            self.log.push(true);
        }
        place.address = self.grammar.entry(first);
        true
    }

    #[inline]
    fn end_call(&mut self, place: &mut Place) -> Result<bool, Limit> {
        let Frame { caller, resume, recording } = self.frames[place.frame as usize];
        if let Some(Recording { log_start, endings, .. }) =
            self.recordings.get_mut(recording as usize)
        {
            let bits = &self.log[*log_start..];
            endings.push((place.at, bits.into()));
            self.spend(1 + bits.len() / 32)?;
        }
        (place.frame, place.address) = (caller, resume);
        Ok(self.is_untried(*place))
    }

    /// A second way to a place can only fail as the first did.
    #[inline]
    fn is_untried(&mut self, place: Place) -> bool {
        place.at >= self.careful_until || self.tried.insert(place)
    }

    /// After a failure at token `at`, the place to which the latest choice leads.
    fn retreat(&mut self, at: u32) -> Result<Option<Place>, Limit> {
        let (furthest, retreats) = self.frontier;
        self.frontier = if at > furthest { (at, 0) } else { (furthest, retreats + 1) };
        if self.frontier.1 > FORGETFUL_RETREATS {
            self.careful_until = furthest + 1;
        }
        while let Some(Choice { mut place, log_len, recordings, other }) = self.choices.pop() {
            self.spend(1)?;
            self.log.truncate(log_len);
            // A call that began after this choice has been tried in every way.
            for Recording { call, endings, .. } in self.recordings.drain(recordings..) {
                self.endings.insert(call, endings);
            }
            match other {
                Other::Rules(rules) => {
                    self.log.push(false);
                    let column = self.grammar.column(self.lexemes.get(place.at as usize));
                    self.choose(rules, column, &mut place);
                }
                Other::Ending(bits) if self.is_untried(place) => self.log.extend(&*bits),
                Other::Ending(_) => continue,
            }
            return Ok(Some(place));
        }
        Ok(None)
    }

    fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.effort.work = self.effort.work.checked_sub(work).ok_or(Limit::Preference)?;
        Ok(())
    }

    /// Drops the choices behind the window, the frames that only they need, and all that it remembers.
    /// Returns the new index of the frame of `place`.
    #[cold]
    fn forget_old_choices(&mut self, place: Place) -> Index {
        let is_recent =
            |it: &Choice| it.place.at as usize + self.effort.window >= place.at as usize;
        let old = self.choices.iter().position(is_recent).unwrap_or(self.choices.len());
        self.choices.drain(..old);
        self.recordings.clear();
        self.endings.clear();
        self.tried.clear();

        let mut new_indexes = vec![NONE; self.frames.len()];
        for mut frame in self.choices.iter().map(|it| it.place.frame).chain([place.frame]) {
            while let Some(unmarked @ &mut NONE) = new_indexes.get_mut(frame as usize) {
                (*unmarked, frame) = (0, self.frames[frame as usize].caller);
            }
        }
        let mut kept = 0;
        for old in 0..self.frames.len() {
            if new_indexes[old] != NONE {
                let Frame { caller, resume, .. } = self.frames[old];
                let caller = new_indexes.get(caller as usize).copied().unwrap_or(NONE);
                self.frames[kept] = Frame { caller, resume, recording: NONE };
                (new_indexes[old], kept) = (kept as Index, kept + 1);
            }
        }
        self.frames.truncate(kept);
        for choice in &mut self.choices {
            (choice.place.frame, choice.recordings) = (new_indexes[choice.place.frame as usize], 0);
        }
        new_indexes[place.frame as usize]
    }
}

/// What a run does, as far as the tree shows it.
enum Move {
    Enter(Role),
    Read(Range<usize>, Option<Id>),
    /// A turn of [`Role::Operators`] starts.
    Operator,
    Leave(Role),
}

impl Descent<'_> {
    #[inline]
    pub fn walk<E>(&self, mut emit: impl FnMut(Event) -> Result<(), E>) -> Result<(), E> {
        let mut operators = self.operators_of_each_operand().into_iter();
        self.replay(
            #[inline(always)]
            |step| match step {
                Move::Enter(Role::Node(name)) => emit(Event::Open(name)),
                Move::Enter(Role::Operand(name)) => {
                    (0..=operators.next().unwrap_or(0)).try_for_each(|_| emit(Event::Open(name)))
                }
                Move::Read(leaf, None) => emit(Event::Leaf(leaf)),
                Move::Read(leaf, Some(name)) => {
                    emit(Event::Open(name))?;
                    emit(Event::Leaf(leaf))?;
                    emit(Event::Close)
                }
                Move::Operator | Move::Leave(Role::Node(_) | Role::Operand(_)) => {
                    emit(Event::Close)
                }
                Move::Enter(_) | Move::Leave(_) => Ok(()),
            },
        )
    }

    /// An operator's node opens before its left operand, so a walk must know how many will follow.
    fn operators_of_each_operand(&self) -> Vec<u32> {
        let (mut counts, mut open) = (Vec::new(), Vec::new());
        if self.grammar.roles.contains(&Role::Operators) {
            let Ok(()) = self.replay::<std::convert::Infallible>(|step| {
                match step {
                    Move::Enter(Role::Operand(_)) => {
                        open.push(counts.len());
                        counts.push(0);
                    }
                    Move::Operator => counts[open[open.len() - 1]] += 1,
                    Move::Leave(Role::Operand(_)) => _ = open.pop(),
                    _ => {}
                }
                Ok(())
            });
        }
        counts
    }

    /// Runs the program again, and has the log make each choice.
    #[inline]
    fn replay<E>(&self, mut emit: impl FnMut(Move) -> Result<(), E>) -> Result<(), E> {
        let Ordered { steps, roles, .. } = self.grammar;
        let (mut log, mut lexemes) = (self.log.iter(), &self.lexemes[..]);
        let (mut address, mut stack) = (0, Vec::new());
        let mut column = self.grammar.column(lexemes.first());
        loop {
            let step = steps[address];
            address += 1;
            let symbol = match step {
                Step::Read(_, name) => {
                    emit(Move::Read(lexemes[0].start as usize..lexemes[0].end as usize, name))?;
                    lexemes = &lexemes[1..];
                    column = self.grammar.column(lexemes.first());
                    continue;
                }
                Step::AtEnd => continue,
                Step::Accept => return Ok(()),
                Step::Return(symbol) => {
                    emit(Move::Leave(roles[symbol as usize]))?;
                    address = stack.pop().expect("a rule was called");
                    continue;
                }
                Step::Call(symbol) => {
                    emit(Move::Enter(roles[symbol as usize]))?;
                    stack.push(address);
                    symbol
                }
                Step::Again(symbol) => symbol,
            };
            let rules = self.grammar.rules_of(symbol);
            let mut rule = column.first(rules.clone()).expect("the search took some rule");
            while let Some(next) = column.first(rule + 1..rules.end)
                && log.next() == Some(&false)
            {
                rule = next;
            }
            address = self.grammar.entry(rule) as usize;
            if roles[symbol as usize] == Role::Operators && steps[address] != Step::Return(symbol) {
                emit(Move::Operator)?;
            }
        }
    }
}
