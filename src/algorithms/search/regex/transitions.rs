//! Finds the lines that a DFA accepts, at one look-up for each byte of the text as it is stored.
//!
//! The table remembers the DFA's steps, with the decoding of UTF-8 and of line endings folded in.
//! Each look-up has to wait for the one before it. So that the processor has other work meanwhile,
//! several stretches of lines are walked side by side, each by a cursor.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::dfa::{State, Walker};
use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::Visit;
use crate::algorithms::search::query::LineEnding;
use crate::text::charset::Charset;

/// A look-up takes about six cycles. More cursors than this do not fit in the registers of x86.
const CURSORS: usize = 6;

/// A shorter text is not worth sharing among cursors.
const MIN_INTERLEAVED_LEN: usize = if cfg!(test) { 16 } else { 2048 };

/// The table is emptied when it has this many rows, which take 8 MiB.
const MAX_ROWS: usize = if cfg!(test) { 40 } else { 1 << 14 };

/// The number of a row, or one of the two values from [`MATCH`] up.
type Entry = u16;
const LINE_START: Entry = 0;
const MATCH: Entry = 0x8000;
const UNKNOWN: Entry = Entry::MAX;

/// What a row stands for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Progress {
    /// `None` before the line's first symbol.
    state: Option<State>,
    /// The bytes that are read but not yet understood: the start of a character, or a CR.
    pending: [u8; char::MAX_LEN_UTF8],
    pending_len: u8,
}

pub struct Transitions<'a> {
    walker: Walker<'a>,
    charset: Charset,
    ending: LineEnding,
    rows: Vec<[Entry; 256]>,
    meanings: Vec<Progress>,
    numbers: FxHashMap<Progress, Entry>,
    /// How often the table has been emptied.
    generation: usize,
    /// For each cursor, a position in each line that it has accepted.
    found: [Vec<usize>; CURSORS],
}

/// A stretch of whole lines, and how far it has been read.
#[derive(Clone, Copy)]
struct Cursor {
    position: usize,
    end: usize,
    row: Entry,
}

impl<'a> Transitions<'a> {
    pub fn new(walker: Walker<'a>, charset: Charset, ending: LineEnding) -> Self {
        let (rows, meanings, numbers, found) = Default::default();
        let mut table =
            Self { walker, charset, ending, rows, meanings, numbers, generation: 0, found };
        table.row_for(Progress::default());
        table
    }

    /// How many rows it has had to make, at least.
    pub fn rows_made(&self) -> usize {
        self.generation * MAX_ROWS + self.rows.len()
    }

    /// Visits each accepted line in `text[lines]`, from somewhere in it to its end.
    pub fn for_each_line(&mut self, text: &[u8], lines: Span, visit: Visit) -> ControlFlow<()> {
        let ending = self.ending;
        let mut visit_at = |position| visit(position..ending.line_end(text, position));
        if lines.len() >= MIN_INTERLEAVED_LEN && self.walk_cursors(text, lines.clone()).is_some() {
            return self.found.iter().flatten().copied().try_for_each(visit_at);
        }
        let mut cursor = Cursor { position: lines.start, end: lines.end, row: LINE_START };
        while let Some(position) = self.next_accepted(text, &mut cursor) {
            visit_at(position)?;
        }
        ControlFlow::Continue(())
    }

    /// A position in the cursor's next accepted line, which the cursor is moved past.
    #[inline]
    fn next_accepted(&mut self, text: &[u8], cursor: &mut Cursor) -> Option<usize> {
        while cursor.position < cursor.end {
            self.run(text, std::array::from_mut(cursor));
            if cursor.position < cursor.end
                && let Some(position) = self.step(text, cursor)
            {
                return Some(position);
            }
        }
        // A line that lacks its ending has left the cursor in another row.
        let row = std::mem::replace(&mut cursor.row, LINE_START);
        (row != LINE_START && self.ends_in_match(row, false)).then(|| cursor.end - 1)
    }

    /// Fills `found`. `None` if the table was emptied meanwhile, and the cursors lost their rows.
    fn walk_cursors(&mut self, text: &[u8], lines: Span) -> Option<()> {
        let (generation, mut position) = (self.generation, lines.start);
        let mut cursors: [Cursor; CURSORS] = std::array::from_fn(|number| {
            let cut = lines.start + lines.len() * (number + 1) / CURSORS;
            let end = if cut > position { self.ending.line_end(text, cut - 1) } else { position };
            Cursor { position: std::mem::replace(&mut position, end), end, row: LINE_START }
        });
        self.found.iter_mut().for_each(Vec::clear);
        loop {
            self.run(text, &mut cursors);
            if cursors.iter().any(|cursor| cursor.position == cursor.end) {
                break;
            }
            for (number, cursor) in cursors.iter_mut().enumerate() {
                let position = self.step(text, cursor);
                self.found[number].extend(position);
                (self.generation == generation).then_some(())?;
            }
        }
        for (number, cursor) in cursors.iter_mut().enumerate() {
            while let Some(position) = self.next_accepted(text, cursor) {
                self.found[number].push(position);
            }
            (self.generation == generation).then_some(())?;
        }
        Some(())
    }

    /// Moves all cursors on, until one ends or its next entry is no row.
    #[inline]
    fn run<const N: usize>(&self, text: &[u8], cursors: &mut [Cursor; N]) {
        let len = cursors.iter().map(|cursor| cursor.end - cursor.position).min().unwrap_or(0);
        let stretches = cursors.map(|cursor| text[cursor.position..][..len].as_ptr());
        let (table, mut rows) = (self.rows.as_ptr(), cursors.map(|cursor| usize::from(cursor.row)));
        assert!(rows.iter().all(|&row| row < self.rows.len()));
        let mut done = 0;
        while done < len {
            let next: [usize; N] = std::array::from_fn(|cursor| {
                // SAFETY: each stretch has `len` bytes. Each row exists: the first ones were checked,
                // and the table holds no entry below `MATCH` but the numbers of its rows.
                unsafe {
                    (*table.add(rows[cursor]))[usize::from(*stretches[cursor].add(done))].into()
                }
            });
            if next.iter().fold(0, |bits, entry| bits | entry) >= MATCH.into() {
                break;
            }
            (rows, done) = (next, done + 1);
        }
        for (cursor, row) in cursors.iter_mut().zip(rows) {
            (cursor.position, cursor.row) = (cursor.position + done, row as Entry);
        }
    }

    /// Reads one byte. If that accepts its line, returns its position and moves on to the next line.
    #[inline]
    fn step(&mut self, text: &[u8], cursor: &mut Cursor) -> Option<usize> {
        let (position, byte) = (cursor.position, text[cursor.position]);
        let entry = match self.rows[usize::from(cursor.row)][usize::from(byte)] {
            UNKNOWN => self.learn(cursor.row, byte),
            known => known,
        };
        (cursor.position, cursor.row) = match entry {
            MATCH => (self.ending.line_end(&text[..cursor.end], position), LINE_START),
            row => (position + 1, row),
        };
        (entry == MATCH).then_some(position)
    }

    #[cold]
    fn learn(&mut self, row: Entry, byte: u8) -> Entry {
        let generation = self.generation;
        let entry = if byte == self.ending.terminator() {
            if self.ends_in_match(row, true) { MATCH } else { LINE_START }
        } else {
            let mut progress = self.meanings[usize::from(row)];
            progress.pending[usize::from(progress.pending_len)] = byte;
            progress.pending_len += 1;
            let has_matched = self.keeping_rows_valid(|table| table.digest(&mut progress, false));
            if has_matched { MATCH } else { self.row_for(progress) }
        };
        if self.generation == generation {
            self.rows[usize::from(row)][usize::from(byte)] = entry;
        }
        entry
    }

    /// Whether a line is accepted that has led to `row`, and ends there.
    fn ends_in_match(&mut self, row: Entry, has_terminator: bool) -> bool {
        let mut progress = self.meanings[usize::from(row)];
        if has_terminator && progress.pending[0] == b'\r' {
            progress.pending_len = 0;
        }
        self.keeping_rows_valid(|table| {
            table.digest(&mut progress, true) || {
                let state = progress.state.unwrap_or_else(|| table.walker.start(None));
                table.walker.matches_at_edge(state)
            }
        })
    }

    /// Gives the DFA each pending symbol that is whole, and says whether it found a match.
    fn digest(&mut self, progress: &mut Progress, is_at_end: bool) -> bool {
        let bytes = progress.pending;
        let mut pending = &bytes[..progress.pending_len.into()];
        while (is_at_end || !self.may_go_on(pending))
            && let Some((symbol, len)) = self.charset.first(pending)
        {
            let state = progress.state.get_or_insert_with(|| self.walker.start(None));
            if self.walker.step(state, symbol) {
                return true;
            }
            pending = &pending[len..];
        }
        *progress = Progress { state: progress.state, ..Progress::default() };
        progress.pending[..pending.len()].copy_from_slice(pending);
        progress.pending_len = pending.len() as u8;
        false
    }

    /// Whether the next byte can change what `pending` starts with.
    fn may_go_on(&self, pending: &[u8]) -> bool {
        let is_cut_short =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        (self.ending == LineEnding::Newline && pending == b"\r")
            || (self.charset == Charset::Utf8 && str::from_utf8(pending).is_err_and(is_cut_short))
    }

    /// Does `work`, and empties the table if it is full or the DFA has forgotten its states.
    fn keeping_rows_valid(&mut self, work: impl FnOnce(&mut Self) -> bool) -> bool {
        let generation = self.walker.generation();
        let answer = work(self);
        if self.walker.generation() != generation || self.rows.len() >= MAX_ROWS {
            self.rows.clear();
            self.meanings.clear();
            self.numbers.clear();
            self.generation += 1;
            self.row_for(Progress::default());
        }
        answer
    }

    fn row_for(&mut self, progress: Progress) -> Entry {
        *self.numbers.entry(progress).or_insert_with(|| {
            self.rows.push([UNKNOWN; 256]);
            self.meanings.push(progress);
            (self.rows.len() - 1) as Entry
        })
    }
}
