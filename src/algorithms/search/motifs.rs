//! Short patterns in DNA or protein, on one strand or both.
//!
//! The two strands of DNA run in opposite directions, and pair A with T and C with G. So a pattern lies
//! on the other strand where its *reverse complement* lies on this one. The IUPAC codes name sets of
//! bases, and here each is four bits.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::{Finder, LimitError, LineEnding, Matcher, Span};
use crate::algorithms::editdist::Meter;

/// Each code, at the index of its bits: A is 1, C 2, G 4 and T 8.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

/// How many texts the part of a pattern that is searched for may stand for.
const MAX_SEEDS: usize = 16;

/// One place where a pattern was found.
#[derive(Debug, PartialEq, Eq)]
pub struct Hit {
    pub span: Span,
    pub pattern: usize,
    pub distance: usize,
    pub is_reverse: bool,
}

fn bases(letter: u8) -> Option<usize> {
    CODES.iter().position(|&code| code == letter).filter(|&bits| bits > 0)
}

/// The other strand of `letters`, which are capitals.
pub fn reverse_complement(letters: &mut [u8]) {
    let complements: [u8; 256] = std::array::from_fn(|letter| {
        bases(letter as u8)
            .map_or(letter as u8, |bits| CODES[usize::from((bits as u8).reverse_bits() >> 4)])
    });
    letters.reverse();
    letters.iter_mut().for_each(|letter| *letter = complements[usize::from(*letter)]);
}

/// RNA's U pairs as T does.
fn as_dna(letters: &mut [u8]) {
    letters.iter_mut().for_each(|letter| *letter = if *letter == b'U' { b'T' } else { *letter });
}

/// The letters that a pattern's `letter` matches.
fn meanings(letter: u8, has_codes: bool) -> Vec<u8> {
    match bases(letter).filter(|_| has_codes) {
        Some(bits) => {
            [1, 2, 4, 8].iter().filter(|&base| bits & base > 0).map(|&it| CODES[it]).collect()
        }
        None => vec![letter],
    }
}

/// A literal pattern as it is searched for.
pub fn normalized(pattern: &[u8], has_codes: bool) -> Vec<u8> {
    let mut letters = pattern.to_ascii_uppercase();
    if has_codes {
        as_dna(&mut letters);
    }
    letters
}

/// All the texts that `pattern` stands for, unless they are more than `most`.
pub fn expansions(pattern: &[u8], has_codes: bool, most: usize) -> Option<Vec<Vec<u8>>> {
    pattern.iter().try_fold(vec![Vec::new()], |starts, &letter| {
        let letters = meanings(letter, has_codes);
        let longer =
            starts.iter().flat_map(|start| letters.iter().map(|&it| [start, &[it][..]].concat()));
        (starts.len() * letters.len() <= most).then(|| longer.collect())
    })
}

/// Literal patterns, of which every occurrence is wanted. Each is found by its longest part that stands
/// for few texts, its *seeds*, and then compared whole.
#[derive(Default)]
pub struct Sites {
    /// Each pattern on each strand, as what each of its letters matches.
    strands: Vec<(usize, bool, Vec<Vec<u8>>)>,
    /// For each seed, the index there of each that has it, and where.
    seeds: FxHashMap<Vec<u8>, Vec<(usize, usize)>>,
    seed_lens: Vec<usize>,
}

impl Sites {
    /// No pattern may be empty.
    pub fn new(patterns: &[Vec<u8>], both_strands: bool) -> Self {
        let mut sites = Self::default();
        for (number, pattern) in patterns.iter().enumerate() {
            let mut letters = normalized(pattern, both_strands);
            sites.add(number, false, &letters, both_strands);
            if both_strands {
                reverse_complement(&mut letters);
                sites.add(number, true, &letters, true);
            }
        }
        sites
    }

    fn add(&mut self, pattern: usize, is_reverse: bool, letters: &[u8], has_codes: bool) {
        let allowed: Vec<_> = letters.iter().map(|&letter| meanings(letter, has_codes)).collect();
        let (mut best, mut start, mut count) = (0..0, 0, 1);
        for end in 1..=allowed.len() {
            count *= allowed[end - 1].len();
            while count > MAX_SEEDS {
                (count, start) = (count / allowed[start].len(), start + 1);
            }
            best = if end - start > best.len() { start..end } else { best };
        }
        for seed in expansions(&letters[best.clone()], has_codes, MAX_SEEDS).unwrap_or_default() {
            self.seeds.entry(seed).or_default().push((self.strands.len(), best.start));
        }
        if !self.seed_lens.contains(&best.len()) {
            self.seed_lens.push(best.len());
        }
        self.strands.push((pattern, is_reverse, allowed));
    }

    pub fn seeds(&self) -> Vec<Vec<u8>> {
        self.seeds.keys().cloned().collect()
    }

    /// Adds the occurrences of which a seed starts at `position`.
    fn confirm(&self, letters: &[u8], position: usize, hits: &mut Vec<Hit>) {
        let seeds = self.seed_lens.iter().filter_map(|len| letters.get(position..position + len));
        for &(strand, offset) in seeds.filter_map(|seed| self.seeds.get(seed)).flatten() {
            let (pattern, is_reverse, ref allowed) = self.strands[strand];
            let Some(start) = position.checked_sub(offset) else { continue };
            let fits =
                |text: &[u8]| text.iter().zip(allowed).all(|(letter, own)| own.contains(letter));
            let span = start..start + allowed.len();
            if letters.get(span.clone()).is_some_and(fits) {
                hits.push(Hit { span, pattern, distance: 0, is_reverse });
            }
        }
    }
}

pub struct Motifs {
    pub both_strands: bool,
    /// With `sites`, one for their seeds. Otherwise one for each pattern, whose matches do not overlap.
    pub matchers: Vec<Box<dyn Matcher>>,
    pub sites: Option<Sites>,
    /// Where matches may have errors: the texts that each pattern stands for, and what counts them.
    pub approximate: Option<(Vec<Vec<Vec<u8>>>, Meter<'static>)>,
}

impl Motifs {
    pub fn finder(&self) -> MotifFinder<'_> {
        MotifFinder { motifs: self, finders: self.matchers.iter().map(|it| it.finder()).collect() }
    }
}

pub struct MotifFinder<'a> {
    motifs: &'a Motifs,
    finders: Vec<Box<dyn Finder + 'a>>,
}

impl MotifFinder<'_> {
    /// Finds the `hits` in `letters`, which are capitals with a newline between two sequences, and
    /// which may be changed. They come by their start.
    pub fn find(&mut self, letters: &mut [u8], hits: &mut Vec<Hit>) -> Result<(), LimitError> {
        hits.clear();
        if self.motifs.both_strands {
            as_dna(letters);
        }
        if let Some(sites) = &self.motifs.sites {
            self.finders[0].for_each_start(letters, LineEnding::LineFeed, &mut |seed| {
                sites.confirm(letters, seed.start, hits);
                ControlFlow::Continue(())
            })?;
        } else {
            self.find_matches(letters, false, hits)?;
            if self.motifs.both_strands {
                reverse_complement(letters);
                self.find_matches(letters, true, hits)?;
            }
        }
        hits.sort_unstable_by_key(|hit| (hit.span.start, hit.pattern, hit.is_reverse));
        Ok(())
    }

    fn find_matches(
        &mut self,
        letters: &[u8],
        is_reverse: bool,
        hits: &mut Vec<Hit>,
    ) -> Result<(), LimitError> {
        for (pattern, finder) in self.finders.iter_mut().enumerate() {
            let distance = |found: &[u8]| {
                let (texts, meter) = self.motifs.approximate.as_ref()?;
                texts[pattern].iter().filter_map(|text| meter.distance(text, found)).min()
            };
            let mut lines = Vec::new();
            finder.for_each_line(letters, &mut |tail| {
                lines.push(LineEnding::LineFeed.line_start(letters, tail.start)..tail.end);
                ControlFlow::Continue(())
            })?;
            for line in lines {
                finder.for_each_match(&letters[line.clone()], &mut |span| {
                    let span = line.start + span.start..line.start + span.end;
                    let distance = distance(&letters[span.clone()]).unwrap_or(0) as usize;
                    let len = letters.len();
                    let span = if is_reverse { len - span.end..len - span.start } else { span };
                    hits.push(Hit { span, pattern, distance, is_reverse });
                })?;
            }
        }
        Ok(())
    }
}
