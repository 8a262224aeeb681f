//! The choice of engine for a set of patterns.

use super::aho_corasick::AhoCorasick;
use super::boyer_moore::BoyerMoore;
use super::engine::{Engine, Scan};
use super::kmp::Kmp;
use super::matcher::SizeError;
use super::naive::Naive;
use super::query::Algorithm;
use super::{Span, filtered};
use crate::algorithms::simd::SimdLevel;

/// KMP and Boyer-Moore make a pass over the text for each pattern. To stay linear, more patterns
/// than this go to Aho-Corasick, which is KMP over a trie.
const MAX_PASSES: usize = 16;

pub fn engine(
    mut patterns: Vec<&[u8]>,
    algorithm: Algorithm,
    level: SimdLevel,
) -> Result<Box<dyn Engine>, SizeError> {
    patterns.sort_unstable();
    patterns.dedup();
    let empty = patterns.first().is_some_and(|pattern| pattern.is_empty());
    let patterns = &patterns[usize::from(empty)..];

    let each = |new: fn(&[u8]) -> Box<dyn Engine>| patterns.iter().copied().map(new).collect();
    let mut engines: Vec<Box<dyn Engine>> = match algorithm {
        Algorithm::Auto => filtered::engines(patterns, level),
        Algorithm::Naive => each(|pattern| Box::new(Naive::new(pattern))),
        _ if patterns.len() > MAX_PASSES => vec![Box::new(AhoCorasick::new(patterns)?)],
        Algorithm::Kmp => each(|pattern| Box::new(Kmp::new(pattern))),
        Algorithm::BoyerMoore => each(|pattern| Box::new(BoyerMoore::new(pattern))),
    };
    if empty {
        engines.push(Box::new(EmptyPattern));
    }
    Ok(if engines.len() == 1 { engines.remove(0) } else { Box::new(Union(engines)) })
}

/// The occurrences of several engines, merged into order.
struct Union(Vec<Box<dyn Engine>>);

/// Each scan that has more to give, with its next occurrence.
struct UnionScan<'a>(Vec<(Span, Box<dyn Scan + 'a>)>);

impl Engine for Union {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        let scans = self.0.iter().map(|engine| engine.scan(text));
        let started = scans.filter_map(|mut scan| Some((scan.next_from(0)?, scan)));
        Box::new(UnionScan(started.collect()))
    }
}

impl Scan for UnionScan<'_> {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        self.0.retain_mut(|(next, scan)| {
            next.start >= from || scan.next_from(from).map(|span| *next = span).is_some()
        });
        let order = |span: &Span| (span.start, std::cmp::Reverse(span.end));
        let first = (0..self.0.len()).min_by_key(|&index| order(&self.0[index].0))?;
        let (next, scan) = &mut self.0[first];
        Some(match scan.next_from(from) {
            Some(following) => std::mem::replace(next, following),
            None => self.0.swap_remove(first).0,
        })
    }
}

/// The empty pattern, which occurs at every position, the text's end included.
struct EmptyPattern;

impl Engine for EmptyPattern {
    fn scan<'a>(&'a self, text: &'a [u8]) -> Box<dyn Scan + 'a> {
        Box::new(EmptyScan { unvisited: 0..text.len() + 1 })
    }
}

struct EmptyScan {
    unvisited: Span,
}

impl Scan for EmptyScan {
    fn next_from(&mut self, from: usize) -> Option<Span> {
        self.unvisited.start = self.unvisited.start.max(from);
        self.unvisited.next().map(|position| position..position)
    }
}
