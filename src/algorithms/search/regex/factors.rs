//! Necessary factors: a few [`Shape`]s, one of which every match of an expression holds.
//!
//! They are worked out from the leaves up. Of each part it is known how its matches may begin and
//! end, so where two parts meet, the ends of the first and the beginnings of the second give factors.
//! An anchor at the expression's edge counts as the line ending beside the match: `^a` holds `\na`.

use regex_syntax::utf8::Utf8Sequences;

use super::expression::{Assertion, End, Expression};
use super::set::{Kind, Set};
use super::translate::variants;
use crate::algorithms::search::filter::{ByteSet, MAX_OFFSETS, Shape, pass_rate};
use crate::algorithms::search::query::LineEnding;
use crate::algorithms::search::query::Query;
use crate::text::charset::{Charset, symbol_of};
use crate::text::symbol::STRAY_BYTES;

/// More shapes than this blur the filter's eight groups.
pub const MAX_SHAPES: usize = 32;

/// Longer shapes tell no more, and checking one must take constant time.
const MAX_LEN: usize = 32;

/// How many parts of a sequence are looked at. It bounds the time spent here.
const HORIZON: usize = 64;

#[derive(Clone)]
pub struct Factors {
    /// Every match begins with one of these.
    prefixes: Vec<Shape>,
    suffixes: Vec<Shape>,
    /// The rarest shapes known of which every match holds one.
    pub rarest: Vec<Shape>,
    /// Whether each match is one of the prefixes, whole. They are then the suffixes too.
    are_whole: bool,
    /// Whether there is an assertion that the shapes say nothing of.
    has_condition: bool,
}

/// Whether a part of an expression stands at its front, and at its back.
#[derive(Clone, Copy)]
struct Edges {
    front: bool,
    back: bool,
}

impl Factors {
    pub fn of(expression: &Expression, query: &Query) -> Self {
        Self::of_part(expression, query, Edges { front: true, back: true })
    }

    fn of_part(part: &Expression, query: &Query, edges: Edges) -> Self {
        let of = |part| Self::of_part(part, query, edges);
        let inner = |part| Self::of_part(part, query, Edges { front: false, back: false });
        let terminator = || vec![ByteSet::of(query.ending.terminator())];
        match part {
            Expression::Text(text) => {
                let sets = query.charset.symbols(text).map(|symbol| variants(symbol, query));
                Self::of_sequence(sets.map(|set| Self::of_set(&set, query)))
            }
            Expression::Set(set) => Self::of_set(set, query),
            Expression::Assertion(Assertion::LineStart) if edges.front => {
                Self::exactly(vec![terminator()])
            }
            Expression::Assertion(Assertion::LineEnd) if edges.back => {
                let crlf = (query.ending == LineEnding::Newline).then(|| b"\r\n".map(ByteSet::of));
                Self::exactly(crlf.map(Shape::from).into_iter().chain([terminator()]).collect())
            }
            Expression::Assertion(_) => Self { has_condition: true, ..Self::empty() },
            Expression::Sequence(items) => {
                Self::of_sequence(items.iter().enumerate().map(|(index, item)| {
                    let front = edges.front && index == 0;
                    let back = edges.back && index + 1 == items.len();
                    Self::of_part(item, query, Edges { front, back })
                }))
            }
            Expression::Choice(branches) if branches.len() <= MAX_SHAPES => {
                branches.iter().map(of).reduce(Self::or).unwrap_or_else(Self::unknown)
            }
            Expression::Repeat { body, min: 0, max: Some(1) } => inner(body).or(Self::empty()),
            Expression::Repeat { body, min: min @ 1.., max } => {
                let count = MAX_LEN.min(*min as usize);
                let mut least = Self::of_sequence(std::iter::repeat_n(inner(body), count));
                least.are_whole &= *max == Some(count as u32);
                least
            }
            Expression::Group { body, .. } => of(body),
            _ => Self::unknown(),
        }
    }

    /// Shapes that a line holds exactly if it has a match, if there are few enough.
    pub fn whole(&self) -> Option<&[Shape]> {
        (self.are_whole && !self.has_condition).then_some(&self.prefixes)
    }

    fn exactly(shapes: Vec<Shape>) -> Self {
        let (prefixes, suffixes) = (shapes.clone(), shapes.clone());
        Self { prefixes, suffixes, rarest: shapes, are_whole: true, has_condition: false }
    }

    fn empty() -> Self {
        Self::exactly(vec![Shape::new()])
    }

    fn unknown() -> Self {
        Self { are_whole: false, ..Self::empty() }
    }

    fn of_set(set: &Set, query: &Query) -> Self {
        let highest = if query.charset == Charset::Bytes { u8::MAX } else { 0x7F };
        let is_held =
            |&byte: &u8| byte != query.ending.terminator() && set.contains(symbol_of(byte));
        let mut shapes = vec![vec![(0..=highest).filter(is_held).collect::<ByteSet>()]];
        if query.charset == Charset::Utf8 {
            let has_strays =
                set.lists(Kind::Stray) || set.ranges().any(|range| *range.end() >= STRAY_BYTES);
            if set.is_negated() || set.has_class() || has_strays {
                // A character may have any length, so only its first or last byte has a known place.
                (0x80..=u8::MAX).for_each(|byte| shapes[0][0].insert(byte));
                return Self { are_whole: false, ..Self::exactly(shapes) };
            }
            add_beyond_ascii(set, &mut shapes);
        }
        shapes.retain(|shape| shape[0].len() > 0);
        if (1..=MAX_SHAPES).contains(&shapes.len()) {
            Self::exactly(shapes)
        } else {
            Self::unknown()
        }
    }

    fn of_sequence(mut parts: impl Iterator<Item = Self>) -> Self {
        let first = parts.by_ref().take(HORIZON).fold(Self::empty(), Self::then);
        if parts.next().is_some() { first.then(Self::unknown()) } else { first }
    }

    fn then(self, next: Self) -> Self {
        let joined = |end| next.prefixes.iter().map(move |start| [end, &start[..]].concat());
        let joint: Vec<Shape> = self.suffixes.iter().map(Vec::as_slice).flat_map(joined).collect();
        let are_whole = self.are_whole && next.are_whole && fits(&joint);
        let (front, back) = (shortened(joint.clone(), End::Front), shortened(joint, End::Back));
        let rarest = [&self.rarest, &next.rarest, &front, &back].into_iter();
        Self {
            // The bits of floats that are not negative are in the floats' order.
            rarest: rarest.min_by_key(|shapes| cost(shapes).to_bits()).cloned().unwrap_or_default(),
            prefixes: if self.are_whole { front } else { self.prefixes },
            suffixes: if next.are_whole { back } else { next.suffixes },
            are_whole,
            has_condition: self.has_condition || next.has_condition,
        }
    }

    fn or(self, other: Self) -> Self {
        let prefixes = [self.prefixes, other.prefixes].concat();
        Self {
            are_whole: self.are_whole && other.are_whole && fits(&prefixes),
            has_condition: self.has_condition || other.has_condition,
            prefixes: shortened(prefixes, End::Front),
            suffixes: shortened([self.suffixes, other.suffixes].concat(), End::Back),
            rarest: shortened([self.rarest, other.rarest].concat(), End::Front),
        }
    }
}

/// Adds the UTF-8 of the set's other characters. Those that differ only in the last byte share a shape.
fn add_beyond_ascii(set: &Set, shapes: &mut Vec<Shape>) {
    let ranges = set.ranges().filter(|range| *range.end() > 0x7F).filter_map(|range| {
        char::from_u32(0x80.max(*range.start())).zip(char::from_u32(*range.end()))
    });
    for sequence in ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
        let sets = sequence.as_slice().iter().map(|bytes| (bytes.start..=bytes.end).collect());
        let shape: Shape = sets.collect();
        let last = shape.len() - 1;
        match shapes.last_mut() {
            Some(alike) if alike.len() == shape.len() && alike[..last] == shape[..last] => {
                shape[last].bytes().for_each(|byte| alike[last].insert(byte));
            }
            _ => shapes.push(shape),
        }
    }
}

/// The rate of false alarms, and a little for each shape, since each makes the filter blunter.
fn cost(shapes: &[Shape]) -> f64 {
    const COST_PER_SHAPE: f64 = 1e-8;
    pass_rate(shapes, MAX_OFFSETS) + shapes.len() as f64 * COST_PER_SHAPE
}

fn fits(shapes: &[Shape]) -> bool {
    shapes.len() <= MAX_SHAPES && shapes.iter().all(|shape| shape.len() <= MAX_LEN)
}

/// Keeps as much of one end of each shape as [`fits`].
fn shortened(mut shapes: Vec<Shape>, kept: End) -> Vec<Shape> {
    let mut len = shapes.iter().map(Vec::len).max().unwrap_or(0).min(MAX_LEN);
    loop {
        for shape in &mut shapes {
            match kept {
                End::Front => shape.truncate(len),
                End::Back => drop(shape.drain(..shape.len().saturating_sub(len))),
            }
        }
        shapes.sort_unstable();
        shapes.dedup();
        if shapes.len() <= MAX_SHAPES {
            return shapes;
        }
        len -= 1;
    }
}
