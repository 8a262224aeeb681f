//! The keys with the greatest weights in a range of ranks, without reading the whole range.
//!
//! The keys with one prefix have consecutive ranks. A tournament is held in advance: the heaviest of
//! every 16 keys, of every 16 of those winners, and so on. Any range is covered by a few winners,
//! which gives its heaviest key. Taking that key out leaves two ranges, and a heap picks between them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::stored::DamageError;
use super::weight::Weight;

/// How many take part in each match.
const GROUP: u64 = 16;

/// The greater contender has the greater weight, or else the lower rank. No weight is the least.
type Contender = (Option<Weight>, Reverse<u64>);

/// Holds the tournament as the weights arrive in order of rank.
#[derive(Default)]
pub struct Tournament {
    first_round: Vec<Contender>,
    count: u64,
}

impl Tournament {
    pub fn push(&mut self, weight: Option<Weight>) {
        let contender = (weight, Reverse(self.count));
        match self.first_round.last_mut() {
            Some(leader) if !self.count.is_multiple_of(GROUP) => *leader = contender.max(*leader),
            _ => self.first_round.push(contender),
        }
        self.count += 1;
    }

    /// The winners' ranks, round after round, up to the round that has a single winner.
    pub fn winners(self) -> Vec<u64> {
        let (mut round, mut winners) = (self.first_round, Vec::new());
        loop {
            winners.extend(round.iter().map(|&(_, Reverse(rank))| rank));
            if round.len() <= 1 {
                return winners;
            }
            round = round
                .chunks(GROUP as usize)
                .flat_map(|group| group.iter().max())
                .copied()
                .collect();
        }
    }
}

/// A stored tournament.
pub trait Results {
    fn contender_count(&self) -> u64;

    fn weight(&self, rank: u64) -> Result<Option<Weight>, DamageError>;

    /// An element of [`Tournament::winners`].
    fn winner(&self, index: u64) -> Result<u64, DamageError>;
}

/// The ranks of a range, heaviest first.
pub struct Heaviest<'r, R> {
    results: &'r R,
    /// Ranges of ranks not yet given, each behind its heaviest.
    ranges: BinaryHeap<(Contender, u64, u64)>,
}

impl<'r, R: Results> Heaviest<'r, R> {
    pub fn new(results: &'r R, ranks: Range<u64>) -> Result<Self, DamageError> {
        let mut heaviest = Self { results, ranges: BinaryHeap::new() };
        heaviest.add(ranks)?;
        Ok(heaviest)
    }

    pub fn next_rank(&mut self) -> Result<Option<u64>, DamageError> {
        let Some(((_, Reverse(rank)), start, end)) = self.ranges.pop() else { return Ok(None) };
        self.add(start..rank)?;
        self.add(rank + 1..end)?;
        Ok(Some(rank))
    }

    /// Takes in a further range, which overlaps none before it.
    pub fn add(&mut self, ranks: Range<u64>) -> Result<(), DamageError> {
        match self.heaviest_in(ranks.clone())? {
            Some((_, Reverse(rank))) if !ranks.contains(&rank) => {
                return Err(DamageError::Reference);
            }
            Some(best) => self.ranges.push((best, ranks.start, ranks.end)),
            None => {}
        }
        Ok(())
    }

    /// In each round, looks at the ends of the range, and leaves whole groups to the next round.
    fn heaviest_in(
        &self,
        Range { mut start, mut end }: Range<u64>,
    ) -> Result<Option<Contender>, DamageError> {
        let mut best = None;
        // Where this round starts among the winners; the keys themselves are not stored there.
        let (mut round_start, mut round_len) = (None, self.results.contender_count());
        while start < end {
            let inner_start = start.next_multiple_of(GROUP).min(end);
            let inner_end = (end - end % GROUP).max(inner_start);
            for place in (start..inner_start).chain(inner_end..end) {
                let rank =
                    round_start.map_or(Ok(place), |first| self.results.winner(first + place))?;
                best = best.max(Some((self.results.weight(rank)?, Reverse(rank))));
            }
            (start, end) = (inner_start / GROUP, inner_end / GROUP);
            round_start = Some(round_start.map_or(0, |first| first + round_len));
            round_len = round_len.div_ceil(GROUP);
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::option;
    use proptest::prelude::*;

    use super::*;

    struct Held(Vec<Option<Weight>>, Vec<u64>);

    impl Results for Held {
        fn contender_count(&self) -> u64 {
            self.0.len() as u64
        }

        fn weight(&self, rank: u64) -> Result<Option<Weight>, DamageError> {
            Ok(self.0[rank as usize])
        }

        fn winner(&self, index: u64) -> Result<u64, DamageError> {
            Ok(self.1[index as usize])
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn ranks_come_as_a_stable_sort_gives_them(
            numbers in vec(option::of(-40..40), 0..900), cut_start in 0..40u64, cut_end in 0..40u64
        ) {
            let weight = |number: &Option<i32>| Weight::of(number.as_ref()?.to_string().as_bytes());
            let mut tournament = Tournament::default();
            numbers.iter().for_each(|number| tournament.push(weight(number)));
            let held = Held(numbers.iter().map(weight).collect(), tournament.winners());

            let ranks = cut_start..held.contender_count().saturating_sub(cut_end);
            let mut expected: Vec<u64> = ranks.clone().collect();
            expected.sort_by_key(|&rank| Reverse(numbers[rank as usize]));
            let mut heaviest = Heaviest::new(&held, ranks).unwrap();
            let found: Vec<u64> = std::iter::from_fn(|| heaviest.next_rank().unwrap()).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
