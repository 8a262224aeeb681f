//! CYK on bit-vectors, filled from left to right with Earley's prediction, after Graham, Harrison and
//! Ruzzo ("An improved context-free recognizer", TOPLAS 2(3), 1980).
//!
//! Column `j` holds a *row* for each symbol that ends at `j`: a bit for every position at which it
//! can start. If `C` covers `k..j` and `A → B C`, then `A` starts wherever `B` did in column `k`,
//! so one OR of two rows settles up to 512 spans an instruction. A symbol counts only where the
//! text before it predicts it, which thins the chart and finds the first token that cannot fit.
//!
//! The worst case is O(|G|·n³/w) time for words of w bits, and |G|·n²/2 bits.

mod forest;

pub use forest::DenseForest;

use super::alphabet::Class;
use super::corners::Lookahead;
use super::error::{ParseError, Rejection};
use super::grammar::Id;
use super::graph;
use super::language::Language;
use super::limits::{self, Limit};
use crate::algorithms::simd::SimdLevel;

const WORD: usize = u64::BITS as usize;
/// The words of one AVX-512 register.
const BLOCK: usize = 8;

/// The positions at which `symbol` starts, without the zero words at either end.
#[derive(Clone, Copy)]
struct Row {
    symbol: Id,
    /// The number of zero words left out before it.
    skipped: u32,
    /// Its place in [`Chart::words`].
    at: u32,
    len: u32,
}

/// A rule `head → B goal` whose `B` ends at this column and starts at the bits of `left`.
#[derive(Clone, Copy)]
struct Waiting {
    goal: Id,
    head: Id,
    left: Row,
}

/// Items that belong to columns, the last of which is still open.
struct Columns<T> {
    items: Vec<T>,
    starts: Vec<usize>,
}

/// The finished columns.
struct Chart {
    rows: Columns<Row>,
    words: Vec<u64>,
}

/// What the column being filled knows of one symbol.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// At how many positions the symbol was predicted, and from how many of them it ends here.
    predicted: u32,
    found: u32,
    /// The words of its row that are not zero lie in `low..high`.
    low: u32,
    high: u32,
}

pub struct Dense<'a> {
    language: &'a Language,
    level: SimdLevel,
    chart: Chart,
    waiting: Columns<Waiting>,
    /// Words in a whole row.
    width: usize,
    /// A whole row for each symbol: where it was predicted.
    predicted: Vec<u64>,
    /// A whole row for each symbol: the column being filled.
    current: Vec<u64>,
    tallies: Vec<Tally>,
    /// The symbols that have a bit in `current`.
    present: Vec<Id>,
    /// The positions that have a bit in `current`, and whose waiting rules are yet to be tried.
    unvisited: Vec<u64>,
    /// What the waiting rules of the last column want.
    goals: Vec<Id>,
    // Scratch space.
    pending: Vec<(Id, u64)>,
    unpredicted: Vec<bool>,
    queue: Vec<Id>,
}

impl<T> Columns<T> {
    fn new() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }

    fn clear(&mut self) {
        self.items.clear();
        self.starts.truncate(1);
    }

    fn end_column(&mut self) {
        self.starts.push(self.items.len());
    }

    fn range(&self, column: usize) -> std::ops::Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }

    fn column(&self, column: usize) -> &[T] {
        &self.items[self.range(column)]
    }
}

impl Chart {
    #[inline(always)]
    fn words(&self, row: Row) -> &[u64] {
        &self.words[row.at as usize..][..row.len as usize]
    }
}

impl<'a> Dense<'a> {
    pub fn new(language: &'a Language, level: SimdLevel) -> Self {
        Self {
            language,
            level,
            chart: Chart { rows: Columns::new(), words: Vec::new() },
            waiting: Columns::new(),
            width: 0,
            predicted: Vec::new(),
            current: Vec::new(),
            tallies: Vec::new(),
            present: Vec::new(),
            unvisited: Vec::new(),
            pending: Vec::new(),
            goals: Vec::new(),
            unpredicted: Vec::new(),
            queue: Vec::new(),
        }
    }

    pub fn parse(&mut self, input: &[Class], lookahead: &mut Lookahead) -> Result<(), ParseError> {
        self.reset(input.len())?;
        for (position, &class) in input.iter().enumerate() {
            let starters = lookahead.starters(class);
            self.find_waiting(position, |goal| starters[goal as usize])?;
            if self.goals.is_empty() {
                return Err(self.rejection(position)?.into());
            }
            self.predict(position, starters);
            self.level.vectorize(
                #[inline(always)]
                || self.fill_column(position, class),
            );
            self.store_column()?;
        }
        if self.accepts(input.len()) { Ok(()) } else { Err(self.rejection(input.len())?.into()) }
    }

    /// The parses of the input that [`Self::parse`] has just accepted.
    pub fn forest(&mut self) -> Result<DenseForest<'_>, Limit> {
        DenseForest::new(&self.language.grammar, &mut self.chart)
    }

    fn reset(&mut self, tokens: usize) -> Result<(), Limit> {
        let symbols = self.language.grammar.symbols.len();
        self.width = tokens / WORD + 1;
        for rows in [&mut self.predicted, &mut self.current] {
            rows.clear();
            limits::reserve(rows, symbols.saturating_mul(self.width))?;
            rows.resize(symbols * self.width, 0);
        }
        self.unvisited.resize(self.width, 0);
        self.tallies.clear();
        self.tallies.resize(symbols, Tally::default());
        self.present.clear();
        self.waiting.clear();
        self.chart.words.clear();
        self.chart.rows.clear();
        self.chart.rows.end_column();
        Ok(())
    }

    fn accepts(&self, position: usize) -> bool {
        let grammar = &self.language.grammar;
        let is_whole = |row: &Row| row.skipped == 0 && self.chart.words(*row)[0] & 1 != 0;
        let mut rows = self.chart.rows.column(position).iter();
        (position == 0 && grammar.is_nullable(grammar.start))
            || rows.any(|row| row.symbol == grammar.start && is_whole(row))
    }

    fn rejection(&mut self, position: usize) -> Result<Rejection, Limit> {
        self.find_waiting(position, |_| true)?;
        Ok(Rejection::new(position, self.goals.clone(), self.accepts(position)))
    }

    /// Lists the rules that are half read at `position` and want a goal that is `wanted`.
    fn find_waiting(&mut self, position: usize, wanted: impl Fn(Id) -> bool) -> Result<(), Limit> {
        self.goals.clear();
        if position == 0 && wanted(self.language.grammar.start) {
            self.goals.push(self.language.grammar.start);
        }
        for &left in self.chart.rows.column(position) {
            let pairs = &self.language.corners.pairs[left.symbol];
            limits::reserve(&mut self.waiting.items, pairs.len())?;
            let starts = self.chart.words(left);
            for &(head, goal) in pairs {
                let at = head as usize * self.width + left.skipped as usize;
                // Most rows are one word, and then one branch serves both tests.
                let may_fit = starts.len() > 1 || starts[0] & self.predicted[at] != 0;
                let mut words = starts.iter().zip(&self.predicted[at..]);
                if may_fit & wanted(goal) && words.any(|(start, predicted)| start & predicted != 0)
                {
                    self.waiting.items.push(Waiting { goal, head, left });
                    self.goals.push(goal);
                }
            }
        }
        self.waiting.end_column();
        Ok(())
    }

    /// Marks the goals at `position` as predicted there, with their left corners among `starters`.
    fn predict(&mut self, position: usize, starters: &[bool]) {
        self.unpredicted.clear();
        self.unpredicted.extend_from_slice(starters);
        let children = &self.language.corners.children;
        for &symbol in graph::flood(&self.goals, children, &mut self.unpredicted, &mut self.queue) {
            self.predicted[symbol as usize * self.width + position / WORD] |= bit(position);
            self.tallies[symbol as usize].predicted += 1;
        }
    }

    /// Finds all that ends with the token at `position`, shorter spans before longer ones.
    #[inline(always)]
    fn fill_column(&mut self, position: usize, class: Class) {
        for &terminal in self.language.alphabet.terminals(class) {
            self.predicted[terminal as usize * self.width + position / WORD] |= bit(position);
            self.add(terminal, position / WORD, bit(position));
        }
        for word in (0..=position / WORD).rev() {
            while let Some(highest) = self.unvisited[word].checked_ilog2() {
                let split = word * WORD + highest as usize;
                self.unvisited[word] ^= bit(split);
                for at in self.waiting.range(split) {
                    let Waiting { goal, head, left } = self.waiting.items[at];
                    if self.current[goal as usize * self.width + word] & bit(split) != 0 {
                        self.add_row(head, left);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn add_row(&mut self, head: Id, row: Row) {
        // Where every split is valid, the first one fills the row and the others have nothing to add.
        let tally = self.tallies[head as usize];
        if tally.found == tally.predicted {
            return;
        }
        let mut from = 0;
        while let Some(news) = self.first_news(head, row, from) {
            self.add(head, row.skipped as usize + news, self.chart.words(row)[news]);
            from = news + 1;
        }
    }

    /// The first word of `row`, from `from` on, with a start that `head` may have and does not yet.
    #[inline(always)]
    fn first_news(&self, head: Id, row: Row, mut from: usize) -> Option<usize> {
        let starts = self.chart.words(row);
        let at = head as usize * self.width + row.skipped as usize;
        let predicted = &self.predicted[at..][..starts.len()];
        let current = &self.current[at..][..starts.len()];
        while let (Some(starts), Some(predicted), Some(current)) = (
            starts[from..].first_chunk::<BLOCK>(),
            predicted[from..].first_chunk::<BLOCK>(),
            current[from..].first_chunk::<BLOCK>(),
        ) {
            if (0..BLOCK).fold(0, |news, i| news | starts[i] & predicted[i] & !current[i]) != 0 {
                break;
            }
            from += BLOCK;
        }
        (from..starts.len()).find(|&i| starts[i] & predicted[i] & !current[i] != 0)
    }

    /// Records starts of `symbol` within one word, and of all that derives it by unit rules.
    #[inline(always)]
    fn add(&mut self, symbol: Id, word: usize, starts: u64) {
        let mut next = Some((symbol, starts));
        while let Some((symbol, starts)) = next {
            let at = symbol as usize * self.width + word;
            let news = starts & self.predicted[at] & !self.current[at];
            if news != 0 {
                self.current[at] |= news;
                self.unvisited[word] |= news;
                let tally = &mut self.tallies[symbol as usize];
                if tally.found == 0 {
                    self.present.push(symbol);
                    (tally.low, tally.high) = (u32::MAX, 0);
                }
                tally.found += news.count_ones();
                tally.low = tally.low.min(word as u32);
                tally.high = tally.high.max(word as u32 + 1);
                let heads = &self.language.corners.unit_heads[symbol];
                self.pending.extend(heads.iter().map(|&head| (head, news)));
            }
            next = self.pending.pop();
        }
    }

    /// Moves `current` into the chart, and leaves it zero.
    fn store_column(&mut self) -> Result<(), Limit> {
        let Chart { rows, words } = &mut self.chart;
        limits::reserve(&mut rows.items, self.present.len())?;
        for symbol in self.present.drain(..) {
            let tally = &mut self.tallies[symbol as usize];
            tally.found = 0;
            let (skipped, len) = (tally.low, tally.high - tally.low);
            rows.items.push(Row { symbol, skipped, at: words.len() as u32, len });
            let at = symbol as usize * self.width + skipped as usize;
            limits::reserve(words, len as usize)?;
            words.extend(self.current[at..][..len as usize].iter_mut().map(std::mem::take));
        }
        rows.end_column();
        Ok(())
    }
}

/// The bit for `position` within its word.
#[inline(always)]
fn bit(position: usize) -> u64 {
    1 << (position % WORD)
}
