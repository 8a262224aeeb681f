//! The longest common substring from the sorted suffixes, in linear time.
//!
//! What some neighbouring suffixes all share is the least of their LCP values. So a window slides over
//! them, as short as it can be while it holds a suffix of each input, and the best least value wins.

use std::collections::VecDeque;

use super::Longest;
use super::joined::Joined;
use crate::algorithms::sequence::Letter;
use crate::algorithms::suffix_array::Lcp;

pub fn longest<J: Letter>(joined: &Joined<J>) -> Longest {
    let lcp = Lcp::new(&joined.text, &joined.order);
    let mut window = Window::new(joined.ends.len());
    // A rank within each group of suffixes that start with a longest substring.
    let (mut len, mut groups) = (0, Vec::new());
    let mut is_new_group = true;
    for (rank, (start, shared)) in lcp.iter().enumerate() {
        let input = joined.input_at(start);
        let shared = shared.min(joined.ends[input] - start);
        if shared < len.max(1) {
            window.restart(rank, input);
            is_new_group = true;
            continue;
        }
        let common =
            window.extend(rank, input, shared, |rank| joined.input_at(joined.order[rank] as usize));
        if common > len {
            (len, is_new_group) = (common, true);
            groups.clear();
        }
        if common > 0 && common == len && std::mem::take(&mut is_new_group) {
            groups.push(rank as u32);
        }
    }
    let mut positions: Vec<_> =
        groups.iter().map(|&rank| first_positions(joined, &lcp, rank as usize, len)).collect();
    positions.sort_unstable();
    Longest { len, positions }
}

/// Where the first `len` letters of the suffix of `rank` first occur in each input.
fn first_positions<J: Letter>(
    joined: &Joined<J>,
    lcp: &Lcp<J>,
    rank: usize,
    len: usize,
) -> Vec<u32> {
    let earlier = (0..rank).rev().take_while(|&other| lcp.get(other + 1) >= len);
    let later = (rank + 1..joined.order.len()).take_while(|&other| lcp.get(other) >= len);
    let mut positions = vec![u32::MAX; joined.ends.len()];
    for start in earlier.chain([rank]).chain(later).map(|rank| joined.order[rank]) {
        let input = joined.input_at(start as usize);
        positions[input] = positions[input].min(start - joined.start_of(input) as u32);
    }
    positions
}

/// The suffixes from rank `first` to the latest.
struct Window {
    first: usize,
    /// For each input, one more than the rank of its latest suffix.
    latest: Vec<usize>,
    /// How many inputs have a suffix in the window.
    present: usize,
    /// Ranks after `first` with their LCP values, both rising: each is the least from there on.
    minima: VecDeque<(usize, usize)>,
}

impl Window {
    fn new(inputs: usize) -> Self {
        Self { first: 0, latest: vec![0; inputs], present: 0, minima: VecDeque::new() }
    }

    #[inline]
    fn restart(&mut self, rank: usize, input: usize) {
        (self.first, self.present, self.latest[input]) = (rank, 1, rank + 1);
        self.minima.clear();
    }

    /// Takes in the next suffix, and returns what it shares with the latest of every other input.
    fn extend(
        &mut self,
        rank: usize,
        input: usize,
        shared: usize,
        input_of: impl Fn(usize) -> usize,
    ) -> usize {
        self.present += usize::from(self.latest[input] <= self.first);
        self.latest[input] = rank + 1;
        while self.minima.pop_back_if(|(_, earlier)| *earlier >= shared).is_some() {}
        self.minima.push_back((rank, shared));

        while self.latest[input_of(self.first)] != self.first + 1 {
            self.first += 1;
        }
        while self.minima.pop_front_if(|(rank, _)| *rank <= self.first).is_some() {}
        if self.minima.len() > 2 * self.latest.len() + 64 {
            self.thin_out();
        }
        self.minima
            .front()
            .filter(|_| self.present == self.latest.len())
            .map_or(0, |&(_, least)| least)
    }

    /// A window only ever starts at an input's latest suffix, so only the first minimum after each of
    /// those can matter. Without this, one long run of a letter would fill memory with minima.
    fn thin_out(&mut self) {
        let after = |&latest| self.minima.partition_point(|&(rank, _)| rank < latest);
        let mut needed: Vec<usize> = self.latest.iter().map(after).collect();
        needed.sort_unstable();
        needed.dedup();
        self.minima =
            needed.into_iter().filter_map(|place| self.minima.get(place).copied()).collect();
    }
}
