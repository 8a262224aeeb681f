//! Spares the DFA the lines that hold none of an expression's [`Factors`].

use super::expression::{Assertion, Expression};
use super::factors::Factors;
use crate::algorithms::search::filter::{
    ByteSet, Candidates, Filter, MAX_OFFSETS, Shape, pass_rate,
};
use crate::algorithms::search::query::LineEnding;
use crate::algorithms::search::query::Query;
use crate::algorithms::simd::SimdLevel;

/// A filter that is guessed to pass more of a text's positions than this is not tried.
const MAX_PASS_RATE: f64 = 0.02;

/// Whole matches need no DFA, so their filter may pass this many more positions than the rarest.
const TOLERANCE_FOR_WHOLE: f64 = 1e-4;

pub struct Prefilter {
    filter: Filter,
    /// Longest first.
    shapes: Vec<Shape>,
    /// Whether a line that holds a shape has a match.
    pub selects: bool,
    /// Whether, beyond that, the occurrences of the shapes are the matches.
    pub places: bool,
    /// Whether a shape has a line's terminator, which the first and last line of a text may lack.
    pub needs_terminators: bool,
}

impl Prefilter {
    /// `None` if a prefilter would not pay.
    pub fn new(expression: &Expression, query: &Query, level: SimdLevel) -> Option<Self> {
        let trimmed = expression.trimmed();
        let factors = Factors::of(&trimmed, query);
        let rate = |shapes: &[Shape]| pass_rate(shapes, MAX_OFFSETS);
        let may_take_cr = |part: &Expression| match part {
            Expression::Set(set) => set.contains(b'\r'.into()),
            Expression::Text(text) => text.contains(&b'\r'),
            _ => false,
        };
        let whole = factors.whole().filter(|whole| {
            rate(whole) <= MAX_PASS_RATE.min(rate(&factors.rarest) + TOLERANCE_FOR_WHOLE)
                && !(query.ending == LineEnding::Newline && trimmed.has(&may_take_cr))
        });
        let mut shapes = whole.unwrap_or(&factors.rarest).to_vec();
        // A terminator alone does not tell on which side of it the line lies.
        let terminator = ByteSet::of(query.ending.terminator());
        if rate(&shapes) > MAX_PASS_RATE || shapes.contains(&vec![terminator]) {
            return None;
        }
        shapes.sort_by_key(|shape| std::cmp::Reverse(shape.len()));
        let needs_terminators = shapes.iter().any(|shape| shape.contains(&terminator))
            || expression.has(&|part| *part == Expression::Assertion(Assertion::LineEnd));
        let selects = whole.is_some();
        let places = selects && !needs_terminators && trimmed == *expression;
        Some(Self {
            filter: Filter::for_shapes(&shapes, level)?,
            shapes,
            selects,
            places,
            needs_terminators,
        })
    }

    /// The positions at which a shape may start.
    pub fn candidates<'a>(&'a self, text: &'a [u8]) -> Candidates<'a> {
        Candidates::new(&self.filter, text)
    }

    /// The length of the longest shape that `text` starts with.
    #[inline]
    pub fn longest_prefix_of(&self, text: &[u8]) -> Option<usize> {
        let is_there = |shape: &&Shape| {
            shape.len() <= text.len()
                && shape.iter().zip(text).all(|(set, &byte)| set.contains(byte))
        };
        self.shapes.iter().find(is_there).map(Vec::len)
    }
}
