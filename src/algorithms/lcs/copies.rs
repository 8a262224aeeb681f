//! The passages that any two of many texts share, without comparing every two.
//!
//! A *gram* is N letters in a row. Equal grams get one number, and each number a list of the texts that
//! hold it. A text then meets only those on the lists of its own grams, so the cost follows the texts
//! and what they share. Most grams occur once, and a filter keeps those out of the table.

use std::convert::Infallible;
use std::ops::Range;

use hashbrown::HashTable;

use super::{Run, shared_runs};
use crate::algorithms::simd::prefetch;

const NO_GRAM: u32 = u32::MAX;

/// Texts end to end. The first `templates` of them only say what does not count.
pub struct Corpus<'a> {
    pub letters: &'a [u32],
    pub texts: &'a [Range<usize>],
    pub templates: usize,
}

/// Two texts, the earlier first, and how many letters of each lie in grams that they share.
#[derive(Debug, PartialEq, Eq)]
pub struct Overlap {
    pub texts: [usize; 2],
    pub covered: [usize; 2],
}

pub struct Copies<'a> {
    corpus: Corpus<'a>,
    gram_len: usize,
    /// For each position, the number of the gram that starts there, if that counts.
    grams: Vec<u32>,
    /// The texts that hold each gram, and where each gram's list starts.
    holders: Vec<u32>,
    list_starts: Vec<u32>,
    /// Whether a gram was set aside only for standing in too many texts.
    pub has_common_grams: bool,
}

impl<'a> Copies<'a> {
    pub fn new(corpus: Corpus<'a>, gram_len: usize, most_texts: usize) -> Self {
        let (mut grams, count) = number_grams(&corpus, gram_len);
        let (mut spread, mut is_template) = (vec![0u32; count], vec![false; count]);
        for_each_holder(&corpus, &grams, count, |gram, text| match text < corpus.templates {
            true => is_template[gram] = true,
            false => spread[gram] += 1,
        });
        let (mut list_starts, mut has_common_grams) = (vec![0], false);
        for (spread, is_template) in spread.iter_mut().zip(is_template) {
            let is_common = *spread as usize > most_texts;
            has_common_grams |= is_common && !is_template;
            *spread = if is_template || is_common || *spread < 2 { 0 } else { *spread };
            list_starts.push(list_starts[list_starts.len() - 1] + *spread);
        }
        for gram in grams.iter_mut().filter(|gram| spread.get(**gram as usize) == Some(&0)) {
            *gram = NO_GRAM;
        }
        let mut holders = vec![0; list_starts[count] as usize];
        for_each_holder(&corpus, &grams, count, |gram, text| {
            spread[gram] -= 1;
            holders[(list_starts[gram] + spread[gram]) as usize] = text as u32;
        });
        Self { corpus, gram_len, grams, holders, list_starts, has_common_grams }
    }

    /// Every two texts that share a gram, in order.
    pub fn overlaps(&self) -> Vec<Overlap> {
        // For each other text: how much of this one its grams cover, and how far they reach.
        let mut covers = vec![(0, 0); self.corpus.texts.len()];
        let (mut met, mut sides) = (Vec::new(), Vec::new());
        for (text, span) in self.corpus.texts.iter().enumerate() {
            for start in span.clone().filter(|&start| self.grams[start] != NO_GRAM) {
                let (gram, end) = (self.grams[start] as usize, start + self.gram_len);
                let list = self.list_starts[gram] as usize..self.list_starts[gram + 1] as usize;
                for other in self.holders[list].iter().map(|&it| it as usize) {
                    let (covered, reach) = covers[other];
                    met.extend((covered == 0).then_some(other));
                    covers[other] = (covered + end - reach.max(start), end);
                }
            }
            for other in met.drain(..) {
                let (covered, _) = std::mem::take(&mut covers[other]);
                sides.extend(
                    (other != text).then_some(([text.min(other), text.max(other)], covered)),
                );
            }
        }
        // The sort is stable, so the earlier text's side stays first.
        sides.sort_by_key(|&(texts, _)| texts);
        let overlap = |&[(texts, a), (_, b)]: &[_; 2]| Overlap { texts, covered: [a, b] };
        sides.as_chunks().0.iter().map(overlap).collect()
    }

    /// The runs that two texts share, in order, cut where a gram does not count.
    pub fn runs(&self, texts: [usize; 2]) -> Vec<Run> {
        let [a, b] = texts.map(|text| self.corpus.texts[text].clone());
        let (letters, grams, mut runs) = (self.corpus.letters, &self.grams[a.clone()], Vec::new());
        let Ok(()) = shared_runs(&letters[a], &letters[b], self.gram_len, |run| {
            let mut positions = run.positions;
            let starts = &grams[run.in_a()][..=run.len as usize - self.gram_len];
            for stretch in starts.split(|&gram| gram == NO_GRAM) {
                let len = (stretch.len() + self.gram_len - 1) as u32;
                runs.extend((!stretch.is_empty()).then_some(Run { positions, len }));
                positions = positions.map(|position| position + stretch.len() as u32 + 1);
            }
            Ok::<_, Infallible>(())
        });
        runs.sort_unstable();
        runs
    }
}

/// Visits each gram once for each text that holds it.
fn for_each_holder(
    corpus: &Corpus,
    grams: &[u32],
    count: usize,
    mut visit: impl FnMut(usize, usize),
) {
    let mut last_holders = vec![u32::MAX; count];
    for (text, span) in (0..).zip(corpus.texts) {
        for &gram in grams[span.clone()].iter().filter(|&&gram| gram != NO_GRAM) {
            if std::mem::replace(&mut last_holders[gram as usize], text) != text {
                visit(gram as usize, text as usize);
            }
        }
    }
}

/// The number of the gram at each position, unless it is surely the only one; and how many there are.
fn number_grams(corpus: &Corpus, len: usize) -> (Vec<u32>, usize) {
    let letters = corpus.letters;
    let mut grams = hash_grams(corpus, len);
    drop_unique(&mut grams);
    // Where each gram first occurs. The table has its hash and number.
    let (mut firsts, mut table) = (Vec::<u32>::new(), HashTable::<[u32; 2]>::new());
    let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    for start in 0..letters.len() {
        let hash = grams[start];
        if hash == NO_GRAM {
            continue;
        }
        // Within a copy, one more equal letter proves the next gram equal, however long it is.
        let before = start.checked_sub(1).and_then(|before| firsts.get(grams[before] as usize));
        if let Some(source) = before.map(|&first| first as usize + 1).filter(|&it| it < start)
            && grams[source] != NO_GRAM
            && len > 1
            && letters[source + len - 1] == letters[start + len - 1]
        {
            grams[start] = grams[source];
            continue;
        }
        let is_same = |&[known, gram]: &[u32; 2]| {
            known == hash
                && letters[firsts[gram as usize] as usize..][..len] == letters[start..][..len]
        };
        let entry = table.entry(spread(hash), is_same, |&[known, _]| spread(known));
        grams[start] = entry.or_insert([hash, firsts.len() as u32]).get()[1];
        firsts.extend((grams[start] as usize == firsts.len()).then_some(start as u32));
    }
    (grams, firsts.len())
}

/// The hash of the gram at each position where one starts, rolled as by Karp and Rabin.
fn hash_grams(corpus: &Corpus, len: usize) -> Vec<u32> {
    const BASE: u64 = 0xD6E8_FEB8_6659_FD93;
    let power = BASE.wrapping_pow(len.try_into().unwrap_or(0));
    let mut hashes = vec![NO_GRAM; corpus.letters.len()];
    for span in corpus.texts {
        let (text, hashes) = (&corpus.letters[span.clone()], &mut hashes[span.clone()]);
        let mut hash = 0u64;
        for (last, &letter) in text.iter().enumerate() {
            let leaving = last.checked_sub(len).map_or(0, |first| u64::from(text[first]));
            hash = hash
                .wrapping_add(letter.into())
                .wrapping_sub(leaving.wrapping_mul(power))
                .wrapping_mul(BASE);
            if let Some(start) = (last + 1).checked_sub(len) {
                hashes[start] = ((hash >> 32) as u32).min(NO_GRAM - 1);
            }
        }
    }
    hashes
}

/// Blanks most of the hashes that occur once, by two bits for each slot: "seen" and "seen again".
fn drop_unique(hashes: &mut [u32]) {
    const AHEAD: usize = 24;
    let mut words = vec![0u8; 2 * hashes.len() + 1];
    let len = words.len() as u64;
    let slot = |hash: u32| (((u64::from(hash) * len) >> 32) as usize, 1u8 << (hash % 4 * 2));
    for (position, &hash) in hashes.iter().enumerate().filter(|&(_, &hash)| hash != NO_GRAM) {
        hashes.get(position + AHEAD).inspect(|&&later| prefetch(&words, slot(later).0));
        let (word, seen) = slot(hash);
        words[word] |= seen | (words[word] & seen) << 1;
    }
    for position in 0..hashes.len() {
        hashes.get(position + AHEAD).inspect(|&&later| prefetch(&words, slot(later).0));
        let (word, seen) = slot(hashes[position]);
        hashes[position] = if words[word] & seen << 1 == 0 { NO_GRAM } else { hashes[position] };
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn copies_are_those_of_comparing_every_two_grams(
            texts in vec(vec(0..3u32, 0..30), 1..7),
            (len, most, templates) in (1..7usize, 1..6usize, 0..2usize),
        ) {
            let letters = texts.concat();
            let spans = texts.iter().scan(0, |end, it| Some(std::mem::replace(end, *end + it.len())..*end));
            let corpus = Corpus { letters: &letters, texts: &Vec::from_iter(spans), templates };
            let copies = Copies::new(corpus, len, most);
            let holders = |texts: &[Vec<u32>], gram: &[u32]| {
                texts.iter().filter(|text| text.windows(len).any(|it| it == gram)).count()
            };
            let mut expected = Vec::new();
            for (a, b) in (templates..texts.len()).flat_map(|a| (a + 1..texts.len()).map(move |b| (a, b))) {
                let mut pairs = BTreeSet::new();
                for (i, gram) in texts[a].windows(len).enumerate() {
                    if holders(&texts[..templates], gram) == 0 && holders(&texts, gram) <= most {
                        let equal = texts[b].windows(len).enumerate().filter(|(_, it)| *it == gram);
                        pairs.extend(equal.map(|(j, _)| [i, j]));
                    }
                }
                let covered = [0, 1].map(|side| {
                    BTreeSet::from_iter(pairs.iter().flat_map(|it| it[side]..it[side] + len)).len()
                });
                expected.extend((covered[0] > 0).then_some(Overlap { texts: [a, b], covered }));
                let starts = pairs.iter().filter(|it| !pairs.contains(&it.map(|at| at.wrapping_sub(1))));
                let runs = starts.map(|start| {
                    let grams = (0..).take_while(|k| pairs.contains(&start.map(|at| at + k))).count();
                    Run { positions: start.map(|at| at as u32), len: (grams + len - 1) as u32 }
                });
                prop_assert!(pairs.is_empty() || copies.runs([a, b]) == Vec::from_iter(runs));
            }
            prop_assert_eq!(copies.overlaps(), expected);
        }
    }
}
