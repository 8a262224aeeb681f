//! Answers that many threads make, on their way to stdout and stderr in the order of the questions.
//!
//! A batch of work holds its answers until all batches before it are done. If they grow long, it
//! waits for its turn and then prints as it goes. So memory is bounded, and no work is done twice.

use std::ops::ControlFlow;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Result, ensure};

use super::output::Output;
use crate::io::messages;
use crate::io::threads::{self, Width, lock};
use crate::outcome::Status;

/// How much is gathered before it is written in its turn. This much stays in the cache.
const PIECE_LEN: usize = 64 << 10;
/// How often a waiting batch looks whether the run has stopped.
const PATIENCE: Duration = Duration::from_millis(20);

/// What a batch has to say.
#[derive(Default)]
pub struct Answers {
    /// For stdout.
    pub out: Vec<u8>,
    pub outlet: Outlet,
    tally: Tally,
}

/// How many questions ended each way. Commands differ in the exit status that they make of it.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub yes: u64,
    pub no: u64,
    pub failed: u64,
}

/// The way out for [`Answers::out`].
#[derive(Default)]
pub struct Outlet {
    stdout: Option<Arc<Mutex<Stdout>>>,
    /// Each comes after so many bytes of stdout.
    notes: Vec<(usize, Note)>,
    /// The number of this batch, for as long as it is not known to be its turn.
    turn: Option<(Arc<Turns>, u64)>,
    /// How much was held when it was last not yet its turn, and how much may be.
    held: usize,
    max_held_len: usize,
    /// Whether someone waits for what is held, as the next line of a live pipe may.
    is_awaited: bool,
}

struct Stdout {
    output: Output,
    has_group: bool,
}

enum Note {
    Warning(String),
    /// Printed unless it is the first.
    Separator(Vec<u8>),
}

/// How many batches have been printed.
#[derive(Default)]
struct Turns {
    printed: Mutex<u64>,
    passed: Condvar,
}

impl Tally {
    /// "Yes" if no answer was "no".
    pub fn all(self) -> Status {
        if self.failed > 0 { Status::Failed } else { Status::yes_if(self.no == 0) }
    }

    /// "Yes" if some answer was.
    pub fn any(self) -> Status {
        if self.failed > 0 { Status::Failed } else { Status::yes_if(self.yes > 0) }
    }
}

impl Answers {
    /// Answers whose turn it is. A batch that is not yet in its turn may hold `max_held_len` bytes.
    pub fn new(output: Output, max_held_len: usize) -> Self {
        let stdout = Some(Arc::new(Mutex::new(Stdout { output, has_group: false })));
        Self { outlet: Outlet { stdout, max_held_len, ..Outlet::default() }, ..Self::default() }
    }

    /// Records how one question ended.
    #[inline]
    pub fn count(&mut self, status: Status) {
        match status {
            Status::Yes => self.tally.yes += 1,
            Status::No => self.tally.no += 1,
            Status::Failed => self.tally.failed += 1,
        }
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Says `strtool: MESSAGE` on stderr, in its place among the answers.
    pub fn warn(&mut self, message: String) {
        self.outlet.notes.push((self.out.len(), Note::Warning(message)));
    }

    /// Starts a group of lines. `separator` is printed if some batch has started one before.
    pub fn start_group(&mut self, separator: Vec<u8>) {
        self.outlet.notes.push((self.out.len(), Note::Separator(separator)));
    }

    /// Adds the lines of `held`, which was made by `default` and so has kept them all.
    pub fn append(&mut self, held: Self) -> Result<()> {
        let start = self.out.len();
        self.outlet
            .notes
            .extend(held.outlet.notes.into_iter().map(|(at, note)| (start + at, note)));
        self.out.extend(held.out);
        self.spill()
    }

    /// Prints what is held if it is long, so that an answer of any size fits in memory.
    #[inline]
    pub fn spill(&mut self) -> Result<()> {
        self.outlet.spill(&mut self.out)
    }

    /// Adds `bytes`. Many go straight out, without a copy.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() >= PIECE_LEN
            && self.outlet.has_turn(bytes.len() >= self.outlet.max_held_len)?
        {
            return self.outlet.print(&mut self.out, bytes);
        }
        self.out.extend_from_slice(bytes);
        self.spill()
    }

    /// Passes what is held on to its reader, as soon as it is this batch's turn.
    pub fn flush(&mut self) -> Result<()> {
        self.outlet.is_awaited = true;
        if self.outlet.has_turn(false)? { self.outlet.print(&mut self.out, &[]) } else { Ok(()) }
    }

    /// Waits until all batches before this one are printed, and prints what is held.
    pub fn wait_for_turn(&mut self) -> Result<()> {
        self.outlet.has_turn(true).and_then(|_| self.flush())
    }

    /// Has threads `answer` each batch that `fill` loads, as [`threads::ordered`] does. An error ends
    /// the run after the answers before it.
    pub fn in_order<Batch: Default + Send, Scratch: Default>(
        &mut self,
        width: Width,
        mut fill: impl FnMut(&mut Batch) -> Result<bool> + Send,
        answer: impl Fn(&mut Scratch, &mut Batch, &mut Self) -> Result<ControlFlow<()>> + Sync,
    ) -> Result<()> {
        type Job<Batch> = (Batch, Answers, Option<Result<ControlFlow<()>>>);
        self.wait_for_turn()?;
        let (turns, mut numbers) = (Arc::new(Turns::default()), 0..);
        let Self { outlet: Outlet { stdout, max_held_len, .. }, tally: total, .. } = self;
        threads::ordered(
            width,
            |(batch, Answers { outlet, .. }, _): &mut Job<Batch>| {
                (outlet.stdout, outlet.max_held_len) = (stdout.clone(), *max_held_len);
                outlet.turn = numbers.next().map(|number| (turns.clone(), number));
                fill(batch)
            },
            |scratch, (batch, answers, outcome)| {
                *outcome = Some(answer(scratch, batch, answers));
                Ok(())
            },
            |(_, answers, outcome)| {
                let printed = answers.outlet.print(&mut answers.out, &[]);
                let Tally { yes, no, failed } = std::mem::take(&mut answers.tally);
                *total = Tally {
                    yes: total.yes + yes,
                    no: total.no + no,
                    failed: total.failed + failed,
                };
                let flow = outcome.take().unwrap_or(Ok(ControlFlow::Continue(())))?;
                printed?;
                if flow.is_continue() {
                    *lock(&turns.printed) += 1;
                    turns.passed.notify_all();
                }
                Ok(flow)
            },
        )
    }

    /// Prints the rest, and finishes the output.
    pub fn finish(mut self) -> Result<Tally> {
        self.wait_for_turn()?;
        if let Some(stdout) = self.outlet.stdout.and_then(Arc::into_inner) {
            stdout.into_inner().unwrap_or_else(PoisonError::into_inner).output.finish()?;
        }
        Ok(self.tally)
    }
}

impl Outlet {
    /// [`Answers::spill`], for a caller that has lent `out` to another.
    #[inline]
    pub fn spill(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if out.len() < self.held + PIECE_LEN { Ok(()) } else { self.print_in_turn(out) }
    }

    #[cold]
    fn print_in_turn(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.held = out.len();
        if self.has_turn(out.len() >= self.max_held_len)? { self.print(out, &[]) } else { Ok(()) }
    }

    /// Whether this batch is the next to print. If it `must_be`, this waits.
    fn has_turn(&mut self, must_be: bool) -> Result<bool> {
        let Some((turns, number)) = &self.turn else { return Ok(true) };
        let mut printed = lock(&turns.printed);
        while must_be && *printed != *number {
            ensure!(!threads::is_stopped(), "an earlier answer ended the run");
            let woken = turns.passed.wait_timeout(printed, PATIENCE);
            printed = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        let is_next = *printed == *number;
        drop(printed);
        self.turn.take_if(|_| is_next);
        Ok(is_next)
    }

    /// Prints and clears `out`, and then prints `more`.
    fn print(&mut self, out: &mut Vec<u8>, more: &[u8]) -> Result<()> {
        let Some(stdout) = &self.stdout else {
            out.extend_from_slice(more);
            return Ok(());
        };
        let Stdout { output, has_group } = &mut *lock(stdout);
        let mut printed = 0;
        let mut print = || {
            for (position, note) in self.notes.drain(..) {
                output.write(&out[std::mem::replace(&mut printed, position)..position])?;
                match note {
                    Note::Warning(message) => output.flush().map(|()| messages::warn(message))?,
                    Note::Separator(bytes) if *has_group => output.write(&bytes)?,
                    Note::Separator(_) => *has_group = true,
                }
            }
            output.write(&out[printed..])?;
            output.write(more)?;
            if std::mem::take(&mut self.is_awaited) { output.flush() } else { Ok(()) }
        };
        let outcome = print();
        out.clear();
        self.held = 0;
        outcome
    }
}
