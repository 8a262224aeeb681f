//! The bit-vector chart seen as a forest. A node's alternatives are worked out when asked for,
//! since storing them would take cubic space.

use rustc_hash::FxHashMap;

use super::{Chart, Row, WORD, bit};
use crate::algorithms::cyk::binary::{Binary, Body};
use crate::algorithms::cyk::forest::{Alternative, Forest, may_repeat};
use crate::algorithms::cyk::grammar::Id;
use crate::algorithms::cyk::graph::Lists;
use crate::algorithms::cyk::limits::{self, Limit};

/// `symbol` over the tokens `start..end`.
#[derive(Clone, Copy)]
pub struct Span {
    symbol: Id,
    start: u32,
    end: u32,
    index: u32,
}

pub struct DenseForest<'a> {
    grammar: &'a Binary,
    chart: &'a Chart,
    /// The index of the first bit of each word of the chart. Empty spans have their symbol's.
    ranks: Vec<u32>,
    len: usize,
}

impl<'a> DenseForest<'a> {
    pub(super) fn new(grammar: &'a Binary, chart: &'a mut Chart) -> Result<Self, Limit> {
        for column in chart.rows.starts.windows(2) {
            chart.rows.items[column[0]..column[1]].sort_unstable_by_key(|row| row.symbol);
        }
        let mut ranks = limits::filled(0, chart.words.len())?;
        let mut len = grammar.symbols.len() as u32;
        for (rank, word) in ranks.iter_mut().zip(&chart.words) {
            *rank = len;
            len = len.checked_add(word.count_ones()).ok_or(Limit::Chart)?;
        }
        Ok(Self { grammar, chart, ranks, len: len as usize })
    }

    /// Whether the chart's spans split in two in more than `most` ways, by any rule.
    pub fn has_more_splits_than(&self, most: u64) -> bool {
        let pairs = self.grammar.rules().iter().filter_map(|rule| match rule.body {
            Body::Pair(left, right) => Some((right, left)),
            _ => None,
        });
        let lefts = Lists::new(self.grammar.symbols.len(), pairs);
        let spans = |row| self.chart.words(row).iter().map(|word| u64::from(word.count_ones()));
        // How many spans a symbol can follow, by that symbol and its start.
        let (mut followed, mut total) = (FxHashMap::default(), 0u64);
        let mut rights = self.chart.rows.items.iter().filter(|row| !lefts[row.symbol].is_empty());
        rights.any(|&right| {
            for split in self.starts(right) {
                let rows = lefts[right.symbol].iter().filter_map(|&left| self.row(left, split));
                total += *followed
                    .entry((right.symbol, split))
                    .or_insert_with(|| rows.flat_map(spans).sum::<u64>());
            }
            total > most
        })
    }

    #[inline]
    fn row(&self, symbol: Id, end: u32) -> Option<Row> {
        let rows = self.chart.rows.column(end as usize);
        rows.binary_search_by_key(&symbol, |row| row.symbol).ok().map(|at| rows[at])
    }

    fn starts(&self, row: Row) -> impl Iterator<Item = u32> {
        (row.skipped..).zip(self.chart.words(row)).flat_map(|(word, &bits)| {
            let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| word * WORD as u32 + rest.trailing_zeros())
        })
    }

    /// The node for `symbol` over `start..end`, if it derives that.
    #[inline]
    fn span(&self, symbol: Id, start: u32, end: u32) -> Option<Span> {
        if start == end {
            let empty = Span { symbol, start, end, index: symbol };
            return self.grammar.is_nullable(symbol).then_some(empty);
        }
        self.span_in(self.row(symbol, end)?, start, end)
    }

    #[inline]
    fn span_in(&self, row: Row, start: u32, end: u32) -> Option<Span> {
        let word = (start / WORD as u32).checked_sub(row.skipped).filter(|&word| word < row.len)?;
        let at = (row.at + word) as usize;
        let (bits, bit) = (self.chart.words[at], bit(start as usize));
        let index = self.ranks[at] + (bits & (bit - 1)).count_ones();
        (bits & bit != 0).then_some(Span { symbol: row.symbol, start, end, index })
    }
}

impl Forest for DenseForest<'_> {
    type Node = Span;

    fn root(&self) -> Span {
        let tokens = self.chart.rows.starts.len() as u32 - 2;
        self.span(self.grammar.start, 0, tokens).expect("the input was accepted")
    }

    fn len(&self) -> usize {
        self.len
    }

    fn index(&self, node: Span) -> usize {
        node.index as usize
    }

    fn is_empty(&self, node: Span) -> bool {
        node.start == node.end
    }

    fn may_repeat(&self, node: Span) -> bool {
        may_repeat(self.grammar, node.symbol)
    }

    #[inline]
    fn alternatives(&self, node: Span, mut visit: impl FnMut(Alternative<Span>)) {
        let Span { symbol, start, end, .. } = node;
        if self.grammar.is_terminal(symbol) {
            return visit(Alternative { rule: None, parts: [None, None] });
        }
        for rule in self.grammar.rules_of(symbol) {
            let mut visit = |parts| visit(Alternative { rule: Some(rule), parts });
            match self.grammar.rule(rule).body {
                Body::Empty if start == end => visit([None, None]),
                Body::Empty => {}
                Body::Unit(only) => {
                    if let Some(only) = self.span(only, start, end) {
                        visit([Some(only), None]);
                    }
                }
                Body::Pair(left, right) => {
                    let mut join = |right: Option<Span>| {
                        let left = right.and_then(|right| self.span(left, start, right.start));
                        if left.is_some() {
                            visit([left, right]);
                        }
                    };
                    if let Some(row) = self.row(right, end).filter(|_| start < end) {
                        let splits = self.starts(row.from(start)).filter(|&split| split >= start);
                        splits.for_each(|split| join(self.span_in(row, split, end)));
                    }
                    join(self.span(right, end, end));
                }
            }
        }
    }
}

impl Row {
    /// The row without its words before that of `position`.
    fn from(self, position: u32) -> Self {
        let dropped = (position / WORD as u32).saturating_sub(self.skipped).min(self.len);
        Self {
            skipped: self.skipped + dropped,
            at: self.at + dropped,
            len: self.len - dropped,
            ..self
        }
    }
}
