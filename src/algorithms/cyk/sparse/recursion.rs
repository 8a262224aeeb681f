//! How a grammar recurses, as far as the sparse parser must know beforehand.

use crate::algorithms::cyk::alphabet::{Alphabet, Class};
use crate::algorithms::cyk::binary::Binary;
use crate::algorithms::cyk::corners::Corners;
use crate::algorithms::cyk::grammar::Id;
use crate::algorithms::cyk::graph::Components;
use crate::algorithms::cyk::limits::Limit;

/// A set of classes that may hold too many, as classes past the 127th share their bits.
pub type Mask = u128;

/// The end of the input, in place of a class.
pub const END: Class = Class::MAX;

#[inline]
pub fn mask_of(class: Class) -> Mask {
    1 << if class == END { Mask::BITS - 1 } else { class % (Mask::BITS - 1) }
}

pub struct Recursion {
    /// Groups of symbols that can start with each other. Parents have greater numbers.
    pub left: Components,
    /// The position of each symbol among the members of its group in `left`.
    pub place: Vec<u32>,
    /// The group of each symbol, among those that can end with each other.
    pub right: Vec<u32>,
    /// The classes that each symbol can start with.
    pub first: Vec<Mask>,
}

impl Recursion {
    pub fn new(grammar: &Binary, corners: &Corners, alphabet: &Alphabet) -> Result<Self, Limit> {
        let len = grammar.symbols.len();
        let left = Components::new(len, |parent, children| {
            children.extend(corners.below[parent].iter().map(|corner| corner.child));
        })?;
        let right = Components::new(len, |head, lasts| {
            let bodies = grammar.rules_of(head).map(|rule| grammar.rule(rule).body);
            lasts.extend(bodies.filter_map(|body| body.symbols().next_back()));
        })?;

        let mut first = vec![0; len];
        for class in 0..alphabet.classes() as Class {
            for &terminal in alphabet.terminals(class) {
                let parents = corners.above[terminal].iter().map(|corner| corner.parent);
                parents.chain([terminal]).for_each(|it| first[it as usize] |= mask_of(class));
            }
        }
        let mut place = vec![0; len];
        for members in (0..left.len).map(|group| &left.members[group]) {
            let children = members.iter().flat_map(|&it| &corners.below[it]).map(|it| &it.child);
            let mask = children.chain(members).fold(0, |mask, &it: &Id| mask | first[it as usize]);
            for (at, &member) in (0..).zip(members) {
                (first[member as usize], place[member as usize]) = (mask, at);
            }
        }
        Ok(Self { left, place, right: right.of, first })
    }
}
