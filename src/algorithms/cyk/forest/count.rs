//! The number of parses: a sum over alternatives of the product over parts.

use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{Forest, bottom_up};
use crate::algorithms::cyk::limits::{self, Limit, MAX_COUNT_BITS};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.write_str("infinite"),
        }
    }
}

/// In place of a count that is kept in [`Counts::large`].
const LARGE: u64 = u64::MAX;

struct Counts {
    /// By node. Zero until it is known.
    small: Vec<u64>,
    /// Dropped after their last use: along a long input they would add up to quadratic space.
    large: FxHashMap<usize, BigUint>,
    uses_left: Vec<u32>,
}

pub fn count<F: Forest>(forest: &F) -> Result<Count, Limit> {
    let mut uses_left = limits::filled(0u32, forest.len())?;
    let (mut order, mut has_cycle) = (Vec::new(), false);
    limits::reserve(&mut order, forest.len())?;
    bottom_up(
        forest,
        |part| uses_left[forest.index(part)] += 1,
        |nodes| {
            has_cycle |= nodes.len() > 1;
            order.push(nodes[0]);
        },
    )?;
    let small = limits::filled(0, forest.len())?;
    let mut counts = Counts { small, large: FxHashMap::default(), uses_left };
    for node in order {
        if has_cycle || !counts.add_up(forest, node)? {
            return Ok(Count::Infinite);
        }
    }
    let root = forest.index(forest.root());
    Ok(Count::Finite(counts.large.remove(&root).unwrap_or_else(|| counts.small[root].into())))
}

impl Counts {
    /// Works out the count of `node`. Returns false if it is a part of itself.
    fn add_up<F: Forest>(&mut self, forest: &F, node: F::Node) -> Result<bool, Limit> {
        let (mut small, mut large, mut is_finite) = (0u64, BigUint::ZERO, true);
        forest.alternatives(node, |alternative| {
            let parts = alternative.parts.map(|part| part.map(|part| forest.index(part)));
            let [left, right] = parts.map(|part| part.map_or(1, |part| self.small[part]));
            is_finite &= left != 0 && right != 0;
            match left.checked_mul(right).and_then(|product| product.checked_add(small)) {
                Some(sum) if sum != LARGE => small = sum,
                _ => self.add_product(parts, [left, right], &mut large),
            }
        });
        let index = forest.index(node);
        if large.bits() > MAX_COUNT_BITS {
            return Err(Limit::Count);
        } else if large == BigUint::ZERO {
            self.small[index] = small;
        } else {
            self.small[index] = LARGE;
            self.large.insert(index, large + small);
        }
        Ok(is_finite)
    }

    fn add_product(&mut self, parts: [Option<usize>; 2], small: [u64; 2], sum: &mut BigUint) {
        let parts = [0, 1].map(|side| parts[side].filter(|_| small[side] == LARGE));
        let product = match parts.map(|part| part.map(|part| &self.large[&part])) {
            [Some(left), Some(right)] => left * right,
            [Some(left), None] => left * small[1],
            [None, Some(right)] => right * small[0],
            [None, None] => BigUint::from(small[0]) * small[1],
        };
        *sum = std::mem::take(sum) + product;
        for part in parts.into_iter().flatten() {
            self.uses_left[part] -= 1;
            if self.uses_left[part] == 0 {
                self.large.remove(&part);
            }
        }
    }
}
