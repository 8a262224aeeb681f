//! Jaro similarity, and Jaro-Winkler: how alike two names are.
//!
//! They were made for linking census records (Winkler, "The State of Record Linkage and Current
//! Research Problems", 1999). Two equal letters *match* if they lie within half the longer length of
//! each other. With m matches, of which 2t stand in another order, the similarity is the mean of
//! m/|A|, m/|B| and (m − t)/m. Winkler raises a high one for a shared start, where slips are rarest.
//!
//! The [`textbook`] searches a window for each letter, in O(n²) time. If A fits in a word, that search
//! is three bit operations, as in RapidFuzz. Longer inputs are sorted by letter, in O(n log n).

pub mod textbook;

use super::myers::WORD;
use super::pattern::Pattern;
use crate::algorithms::sequence::Letter;

// Winkler's figures: over this similarity, each of the first letters closes a tenth of the gap to 1.
/// Winkler's figure: only a similarity above it is raised.
pub const BOOST_THRESHOLD: f64 = 0.7;
pub const PREFIX_WEIGHT: f64 = 0.1;
pub const MAX_PREFIX: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jaro {
    Plain,
    Winkler,
}

/// All that the similarity depends on.
#[derive(Clone, Copy)]
pub struct Counts {
    pub lens: [usize; 2],
    pub matches: usize,
    /// At how many places the matched letters of A, read in order, differ from those of B.
    pub out_of_order: usize,
    pub prefix: usize,
}

impl Counts {
    pub fn transpositions(&self) -> usize {
        self.out_of_order / 2
    }
}

/// How far apart two letters may lie and still match.
pub fn window(len_a: usize, len_b: usize) -> usize {
    (len_a.max(len_b) / 2).saturating_sub(1)
}

fn winkler_prefix<L: Eq>(a: &[L], b: &[L]) -> usize {
    a.iter().zip(b).take(MAX_PREFIX).take_while(|(x, y)| x == y).count()
}

impl Jaro {
    pub fn similarity<L: Letter>(self, a: &[L], b: &[L]) -> f64 {
        let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let counts = Matcher::new(shorter).counts(longer, 0);
        self.of(counts.expect("no count is below 0"))
    }

    /// The sums are in RapidFuzz's order, so that the last digit is rounded as there.
    #[inline]
    pub fn of(self, counts: Counts) -> f64 {
        if counts.matches == 0 {
            return if counts.lens == [0, 0] { 1.0 } else { 0.0 };
        }
        let (m, t) = (counts.matches as f64, counts.transpositions() as f64);
        let jaro = (m / counts.lens[0] as f64 + m / counts.lens[1] as f64 + (m - t) / m) / 3.0;
        match self {
            Self::Winkler if jaro > BOOST_THRESHOLD => {
                jaro + counts.prefix as f64 * PREFIX_WEIGHT * (1.0 - jaro)
            }
            _ => jaro,
        }
    }

    /// With fewer matches, inputs of these `lens` that share at most `prefix` letters at their start
    /// fall short of `similarity`.
    #[inline]
    pub(super) fn least_matches(self, similarity: f64, lens: [usize; 2], prefix: usize) -> usize {
        let boost = if self == Self::Winkler { prefix as f64 * PREFIX_WEIGHT } else { 0.0 };
        let jaro = ((similarity - boost) / (1.0 - boost)).max(BOOST_THRESHOLD).min(similarity);
        let [a, b] = lens.map(|len| len as f64);
        // The margin is far more than rounding errors, and far less than a match.
        ((3.0 * jaro - 1.0 - 1e-9) * a * b / (a + b).max(1.0)).ceil() as usize
    }
}

/// A sequence, A, made ready for matching with others.
pub(super) struct Matcher<'a, L> {
    a: &'a [L],
    pattern: Option<Pattern>,
}

impl<'a, L: Letter> Matcher<'a, L> {
    pub fn new(a: &'a [L]) -> Self {
        Self { a, pattern: Pattern::new(a).filter(Pattern::is_one_exact_word) }
    }

    /// The counts for A and `b`, unless they have fewer than `least_matches`.
    #[inline(always)]
    pub fn counts(&self, b: &[L], least_matches: usize) -> Option<Counts> {
        let (a, window) = (self.a, window(self.a.len(), b.len()));
        let (matches, out_of_order) = match &self.pattern {
            Some(pattern) => by_bits(pattern, b, window, least_matches)?,
            None => by_sorting(a, b, window),
        };
        let (lens, prefix) = ([a.len(), b.len()], winkler_prefix(a, b));
        (matches >= least_matches).then_some(Counts { lens, matches, out_of_order, prefix })
    }
}

/// The matches, and how many are out of order.
#[inline(always)]
fn by_bits<L: Letter>(a: &Pattern, b: &[L], window: usize, least: usize) -> Option<(usize, usize)> {
    let mut taken = 0;
    for_each_match(a, b, window, |_, partner| taken |= partner);
    let matches = taken.count_ones() as usize;
    // Few candidates get this far, so the order is left to a second pass.
    (matches >= least).then(|| {
        let mut out_of_order = 0;
        for_each_match(a, b, window, |equals, partner| {
            if partner != 0 {
                out_of_order += usize::from(equals & taken & taken.wrapping_neg() == 0);
                taken &= taken - 1;
            }
        });
        (matches, out_of_order)
    })
}

/// Gives `visit`, for each letter of `b`, the letters of A that equal it and the one that it takes.
#[inline(always)]
fn for_each_match<L: Letter>(a: &Pattern, b: &[L], window: usize, mut visit: impl FnMut(u64, u64)) {
    let (mut near, mut free) = (u64::MAX >> (WORD - 1).saturating_sub(window), u64::MAX);
    for (place, &letter) in b.iter().enumerate() {
        let equals = a.rows_with(letter);
        let open = equals & near & free;
        let first = open & open.wrapping_neg();
        free ^= first;
        near = near << 1 | u64::from(place < window);
        visit(equals, first);
    }
}

/// Letters match only their equals, and those in order. So one merge of the sorted letters finds all.
fn by_sorting<L: Letter>(a: &[L], b: &[L], window: usize) -> (usize, usize) {
    let [sorted_a, sorted_b] = [a, b].map(|letters| {
        let mut sorted: Vec<(L, u32)> = letters.iter().copied().zip(0..).collect();
        sorted.sort_by_key(|&(letter, _)| letter);
        sorted
    });
    let (mut in_a, mut in_b) = (vec![false; a.len()], vec![false; b.len()]);
    let (mut i, mut j) = (0, 0);
    while let (Some(&x), Some(&y)) = (sorted_a.get(i), sorted_b.get(j)) {
        let is_match = x.0 == y.0 && x.1.abs_diff(y.1) as usize <= window;
        if is_match {
            (in_a[x.1 as usize], in_b[y.1 as usize]) = (true, true);
        }
        (i, j) = (i + usize::from(is_match || x < y), j + usize::from(is_match || y < x));
    }
    let matched = |letters: &[L], flags: Vec<bool>| -> Vec<L> {
        letters.iter().zip(flags).filter_map(|(&letter, flag)| flag.then_some(letter)).collect()
    };
    let (a, b) = (matched(a, in_a), matched(b, in_b));
    (a.len(), a.iter().zip(&b).filter(|(x, y)| x != y).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_examples_score_as_published() {
        for (a, b, scores) in [
            ("MARTHA", "MARHTA", "0.944 0.961"),
            ("DWAYNE", "DUANE", "0.822 0.840"),
            ("DIXON", "DICKSONX", "0.767 0.813"),
            ("SHACKLEFORD", "SHACKELFORD", "0.970 0.982"),
            ("", "", "1.000 1.000"),
            ("A", "", "0.000 0.000"),
        ] {
            let of = |measure: Jaro| measure.similarity(a.as_bytes(), b.as_bytes());
            assert_eq!(format!("{:.3} {:.3}", of(Jaro::Plain), of(Jaro::Winkler)), scores);
        }
    }
}
