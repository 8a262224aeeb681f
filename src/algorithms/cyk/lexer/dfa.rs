//! The lazy DFA. A state is an ordered list of the NFA's threads, and is built when first needed.
//!
//! A state whose threads come to a look *asks*: it reads no character, but goes one of two ways by
//! the answer, which a match of its own gives. The DFA of `regex-automata`, which `search` uses, has
//! neither that nor the order of threads by which ANTLR ends a non-greedy loop.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexicon::Lexicon;
use super::nfa::{END, Look, Nfa, RETURN, State, StateId};
use crate::algorithms::cyk::limits::{Limit, MAX_LEXER_BYTES};
use crate::algorithms::cyk::partition::Partition;
use crate::text::symbol::{self, Symbol};

/// The work allowed for any text, and for each of its bytes, in characters read. The first is
/// about a second. Real grammars need under 10 for a byte.
const BASE_WORK: i64 = 1 << 29;
const WORK_PER_BYTE: i64 = 256;
/// What it costs to follow one thread while a state is built.
const THREAD_WORK: i64 = 16;

/// A cell of the table: the offset of a state's row, perhaps with [`ASKS`], or one of these.
type Cell = u32;
const UNBUILT: Cell = Cell::MAX;
const DEAD: Cell = Cell::MAX - 1;
const ASKS: Cell = 1 << 31;

/// A row starts with the rule that has matched or the look that is asked, then has a cell for each
/// answer, and then one for each class of character.
const ANSWERS: usize = 1;
const CLASSES: usize = 3;
const NO_RULE: u32 = u32::MAX;

/// The stack of a thread that is in no call.
const EMPTY_STACK: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub rule: usize,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    state: StateId,
    /// A position in [`Dfa::frames`].
    stack: u32,
    rule: u32,
    yields: bool,
}

/// What defines a state: its threads right after a character, and the looks answered since.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Kernel {
    threads: Vec<Thread>,
    answers: Vec<(u32, bool)>,
}

/// Where a kernel's threads go without reading.
enum Closure {
    Asks(u32),
    Reads { readers: Vec<Thread>, matched: Option<u32> },
}

pub struct Dfa<'a> {
    nfa: &'a Nfa,
    characters: &'a Partition,
    table: Vec<Cell>,
    starts: Vec<Cell>,
    /// The kernel of each row.
    kernels: Vec<Rc<Kernel>>,
    cells: FxHashMap<Rc<Kernel>, Cell>,
    /// The tops of stacks: a state to return to, and the rest.
    frames: Vec<(StateId, u32)>,
    stacks: FxHashMap<(StateId, u32), u32>,
    held_bytes: usize,
    work_left: i64,
}

impl<'a> Dfa<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        Self::empty(&lexicon.nfa, &lexicon.characters, BASE_WORK)
    }

    fn empty(nfa: &'a Nfa, characters: &'a Partition, work_left: i64) -> Self {
        let (table, kernels, cells, frames, stacks, held_bytes) = Default::default();
        let starts = vec![UNBUILT; nfa.starts.len()];
        Self {
            nfa,
            characters,
            table,
            starts,
            kernels,
            cells,
            frames,
            stacks,
            held_bytes,
            work_left,
        }
    }

    pub fn allow_work_for(&mut self, text: &[u8]) {
        self.work_left = BASE_WORK + WORK_PER_BYTE * text.len() as i64;
    }

    #[inline]
    pub fn spend(&mut self, work: i64) -> Result<(), Limit> {
        self.work_left -= work;
        if self.work_left < 0 { Err(Limit::LexerWork) } else { Ok(()) }
    }

    /// The last match of the rules of `mode` that starts at `from`.
    #[inline]
    pub fn longest(
        &mut self,
        mode: usize,
        text: &[u8],
        from: usize,
    ) -> Result<Option<Match>, Limit> {
        // States are forgotten only between tokens, and early enough to leave each token room.
        if self.held_bytes > MAX_LEXER_BYTES / 2 {
            *self = Self::empty(self.nfa, self.characters, self.work_left);
        }
        self.run(mode, text, from)
    }

    /// False only if no match in `mode` starts with these `characters`, or with some of them.
    pub fn may_start(
        &mut self,
        mode: usize,
        characters: impl Iterator<Item = Symbol>,
    ) -> Result<bool, Limit> {
        let mut cell = self.start(mode)?;
        for (count, character) in characters.enumerate() {
            if cell >= ASKS || count > 0 && self.table[cell as usize] != NO_RULE {
                break;
            }
            let class = self.characters.class_of(character) as usize;
            cell = match self.table[cell as usize + CLASSES + class] {
                UNBUILT => self.build_step(cell as usize, character)?,
                next => next,
            };
        }
        Ok(cell != DEAD)
    }

    #[inline]
    fn run(&mut self, start: usize, text: &[u8], from: usize) -> Result<Option<Match>, Limit> {
        let (mut cell, mut at, mut found) = (self.start(start)?, from, None);
        let mut has_read_end = false;
        while cell != DEAD {
            if cell >= ASKS {
                cell = self.answer((cell - ASKS) as usize, text, at)?;
                continue;
            }
            // While the state stays, no load waits for the one before.
            let row = cell as usize;
            let (character, len, next) = loop {
                let (character, len) = symbol::first(&text[at..]).unwrap_or((END, 0));
                let next = self.table[row + CLASSES + self.characters.class_of(character) as usize];
                if next != cell || len == 0 {
                    break (character, len, next);
                }
                at += len;
            };
            if self.table[row] != NO_RULE {
                found = Some(Match { rule: self.table[row] as usize, end: at });
            }
            if std::mem::replace(&mut has_read_end, len == 0) {
                break;
            }
            cell = if next == UNBUILT { self.build_step(row, character)? } else { next };
            at += len;
        }
        self.spend((at - from) as i64 + 1)?;
        Ok(found)
    }

    #[inline]
    fn start(&mut self, start: usize) -> Result<Cell, Limit> {
        if self.starts[start] == UNBUILT {
            self.build_start(start)?;
        }
        Ok(self.starts[start])
    }

    #[cold]
    fn build_start(&mut self, start: usize) -> Result<(), Limit> {
        let entries = self.nfa.starts[start].iter();
        let threads = entries.map(|it| Thread {
            state: it.state,
            stack: EMPTY_STACK,
            rule: it.rule,
            yields: false,
        });
        self.starts[start] =
            self.cell(Kernel { threads: threads.collect(), answers: Vec::new() })?;
        Ok(())
    }

    /// Where the asking state of `row` goes at `at`.
    #[inline(never)]
    fn answer(&mut self, row: usize, text: &[u8], at: usize) -> Result<Cell, Limit> {
        let look = self.table[row];
        let Look { start, behind, is_negated } = self.nfa.looks[look as usize];
        self.spend(behind.min(at as u64) as i64)?;
        let from = (0..behind).try_fold(at, |at, _| Some(at - symbol::last(&text[..at])?.1));
        let found = from.map(|from| self.run(start, text, from)).transpose()?.flatten();
        let holds = found.is_some() != is_negated;
        let place = row + ANSWERS + usize::from(holds);
        if self.table[place] == UNBUILT {
            let mut kernel = Kernel::clone(&self.kernel(row));
            kernel.answers.push((look, holds));
            self.table[place] = self.cell(kernel)?;
        }
        Ok(self.table[place])
    }

    #[cold]
    fn build_step(&mut self, row: usize, character: Symbol) -> Result<Cell, Limit> {
        let mut next = Kernel::default();
        if let Closure::Reads { readers, .. } = self.closure(&self.kernel(row))? {
            next.threads.extend(readers.into_iter().filter_map(|thread| {
                let &State::Read { set, then } = self.nfa.state(thread.state) else { return None };
                let is_member = self.nfa.sets[set as usize].contains(character);
                is_member.then_some(Thread { state: then, ..thread })
            }));
        }
        let cell = self.cell(next)?;
        self.table[row + CLASSES + self.characters.class_of(character) as usize] = cell;
        Ok(cell)
    }

    fn width(&self) -> usize {
        CLASSES + self.characters.classes()
    }

    fn kernel(&self, row: usize) -> Rc<Kernel> {
        self.kernels[row / self.width()].clone()
    }

    /// The state of `kernel`, which is added if it is new.
    fn cell(&mut self, kernel: Kernel) -> Result<Cell, Limit> {
        if kernel.threads.is_empty() {
            return Ok(DEAD);
        }
        if let Some(&known) = self.cells.get(&kernel) {
            return Ok(known);
        }
        let (first, flag) = match self.closure(&kernel)? {
            Closure::Asks(look) => (look, ASKS),
            Closure::Reads { matched, .. } => (matched.unwrap_or(NO_RULE), 0),
        };
        let lists = size_of_val(&kernel.threads[..]) + size_of_val(&kernel.answers[..]);
        self.hold(size_of::<Cell>() * self.width() + 2 * size_of::<Kernel>() + lists)?;
        self.spend(self.width() as i64)?;
        let (row, kernel) = (self.table.len(), Rc::new(kernel));
        self.table.resize(row + self.width(), UNBUILT);
        self.table[row] = first;
        self.kernels.push(kernel.clone());
        self.cells.insert(kernel, row as Cell | flag);
        Ok(row as Cell | flag)
    }

    fn hold(&mut self, bytes: usize) -> Result<(), Limit> {
        self.held_bytes += bytes;
        if self.held_bytes > MAX_LEXER_BYTES { Err(Limit::LexerStates) } else { Ok(()) }
    }

    /// Follows the threads depth first, which keeps their order and those of one rule together.
    fn closure(&mut self, kernel: &Kernel) -> Result<Closure, Limit> {
        let mut pending: Vec<Thread> = kernel.threads.iter().rev().copied().collect();
        let (mut readers, mut seen) = (Vec::new(), FxHashSet::default());
        let (mut matched, mut last_matched) = (None, None);
        while let Some(thread) = pending.pop() {
            self.spend(THREAD_WORK)?;
            if seen.len() * size_of::<Thread>() > MAX_LEXER_BYTES / 8 {
                return Err(Limit::LexerStates);
            }
            if thread.yields && last_matched == Some(thread.rule) || !seen.insert(thread) {
                continue;
            }
            let at = |state| Thread { state, ..thread };
            match *self.nfa.state(thread.state) {
                State::Read { .. } => readers.push(thread),
                State::Fork(ref ways) => pending.extend(ways.iter().rev().map(|&way| at(way))),
                State::Yield(then) => pending.push(Thread { yields: true, ..at(then) }),
                // A tail call needs no frame, so right recursion has finitely many states.
                State::Call { entry, then: RETURN } => pending.push(at(entry)),
                State::Call { entry, then } => {
                    pending.push(Thread { stack: self.pushed(then, thread.stack)?, ..at(entry) });
                }
                State::Return => match self.frames.get(thread.stack as usize) {
                    Some(&(then, stack)) => pending.push(Thread { stack, ..at(then) }),
                    None => {
                        last_matched = Some(thread.rule);
                        matched = matched.or(last_matched);
                    }
                },
                State::Look { look, then } => match kernel.answers.iter().find(|it| it.0 == look) {
                    Some(&(_, holds)) => pending.extend(holds.then(|| at(then))),
                    None => return Ok(Closure::Asks(look)),
                },
            }
        }
        Ok(Closure::Reads { readers, matched })
    }

    fn pushed(&mut self, then: StateId, stack: u32) -> Result<u32, Limit> {
        let new = self.frames.len() as u32;
        let top = *self.stacks.entry((then, stack)).or_insert(new);
        if top == new {
            self.frames.push((then, stack));
            self.hold(4 * size_of::<(StateId, u32)>())?;
        }
        Ok(top)
    }
}
