//! The choice of one match after another, within a stretch whose positions are linked.
//!
//! Which candidate wins is close to random, so a branch on it would often be mispredicted. Instead a
//! fixed number are all measured, and the best is found by arithmetic. Each step still waits for
//! the last one's length, so the two halves of a stretch are searched in turns.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::MIN_MATCH;
use super::chains::Links;
use super::compare::{Bytes, Compare, WIDTH};
use super::effort::{Effort, Fit, Probes};
use super::text::Text;

/// The positions that are linked, and then parsed, at a time. Their links stay in the first-level
/// cache.
pub const STRETCH: usize = 4096;

/// Bytes that match those at `distance`. They may be too few, overlap other finds, or have a source
/// that starts before the text does.
#[derive(Clone, Copy, Default)]
pub struct Find {
    pub start: u32,
    pub end: u32,
    pub distance: u32,
}

pub struct Search<'a, C> {
    pub text: Text<'a>,
    pub short: Links<'a>,
    /// The same as `short`, if the probes have no long keys.
    pub long: Links<'a>,
    pub effort: Effort,
    pub fit: Fit,
    /// Halving is faster, and costs part of a phrase where the halves meet.
    pub is_halved: bool,
    pub compare: C,
}

/// For each position of a stretch, by its place in a whole one, 0 if it has a link.
type Flags = [u8; STRETCH + WIDTH];

impl<C: Compare> Search<'_, C> {
    /// The finds of each half of `stretch`, after `last`.
    #[inline(always)]
    pub fn run<'f>(
        &self,
        stretch: Range<usize>,
        probes: Probes,
        last: Find,
        finds: &'f mut [Find],
    ) -> [&'f [Find]; 2] {
        let mut flags: Flags = [u8::MAX; _];
        for (flag, &link) in
            flags[stretch.start % STRETCH..].iter_mut().zip(self.short.of(&stretch))
        {
            *flag = if link == 0 { u8::MAX } else { 0 };
        }
        let (start, end) = (last.end.max(stretch.start as u32).max(1), stretch.end as u32);
        let middle = if self.is_halved { start.midpoint(end) } else { end }.max(start);
        let (front, back) = finds.split_at_mut((middle - start) as usize);
        let (mut first, mut second) = (Find { end: start, ..last }, Find { end: middle, ..last });
        let mut count = 0;
        while first.end < middle && second.end < end {
            first = self.step(first, &flags, probes);
            second = self.step(second, &flags, probes);
            (front[count], back[count]) = (first, second);
            count += 1;
        }
        // At most one half is left.
        let is_front = first.end < middle;
        let (mut last, end, rest) =
            if is_front { (first, middle, &mut *front) } else { (second, end, &mut *back) };
        let mut total = count;
        while last.end < end {
            last = self.step(last, &flags, probes);
            rest[total] = last;
            total += 1;
        }
        if is_front { [&front[..total], &back[..count]] } else { [&front[..count], &back[..total]] }
    }

    /// The find after `last`.
    #[inline(always)]
    fn step(&self, last: Find, flags: &Flags, probes: Probes) -> Find {
        let Self { text, compare, .. } = *self;
        let (last_end, last_distance) = (last.end as usize, last.distance as usize);
        // A bit for each of the next positions that has a link, or a match at the last distance.
        let flags = flags[last_end % STRETCH..].first_chunk().expect("the flags have a margin");
        let linked = compare.equal(flags, &[0; WIDTH]);
        let mut repeats = 0;
        if self.effort.repeats_are_cheap {
            let same = compare.equal(text.at(last_end), text.at(last_end - last_distance));
            repeats = same & same >> 1 & same >> 2;
        }
        let skipped = (linked | repeats | 1 << (WIDTH - MIN_MATCH)).trailing_zeros();
        let position = last_end + skipped as usize;

        let mut best_match = BestMatch::new(self, position, last_distance);
        if self.effort.repeats_are_cheap {
            let bits = select_unpredictable(repeats >> skipped & 3 == 0, NEVER, 0);
            best_match.enter(1, last_distance, bits);
        }
        for (links, [first, second, third]) in
            [(self.short, probes.short), (self.long, probes.long)]
        {
            best_match.enter_chain(links, 0, first);
            best_match.enter_chain(links, 1, second);
            best_match.enter_chain(links, 2, third);
        }
        let key_len =
            if probes.has_long_keys() { self.fit.long_key_len } else { self.fit.short_key_len };
        let tail = (best_match.end() + 1).saturating_sub(key_len).max(1);
        best_match.enter_chain(self.long, tail, probes.tail);

        let (mut start, mut end, mut distance) =
            (position + best_match.start(), position + best_match.end(), best_match.distance);
        if best_match.end() == WIDTH {
            end = compare.match_end(text, end, distance);
            if probes.has_long_keys() {
                (start, end, distance) = self.longest(start..end, distance, probes.tail);
            }
        }
        Find { start: start as u32, end: end as u32, distance: distance as u32 }
    }

    /// The start, end and distance of the best of `depth` rivals to a match that is longer than one
    /// comparison. A rival shares the key just past its end, and may start a little later.
    #[inline(always)]
    fn longest(
        &self,
        matched: Range<usize>,
        distance: usize,
        depth: usize,
    ) -> (usize, usize, usize) {
        const MOST_DELAY: u32 = 3;
        let Self { text, compare, fit, .. } = *self;
        let score = |(start, end, distance): (usize, usize, usize)| {
            (end as i32 - 2 * start as i32) * fit.byte_bits - distance.max(1).ilog2() as i32
        };
        let (mut best, mut rival) = ((matched.start, matched.end, distance), 0);
        let mut tail = matched.end + 1 - fit.long_key_len;
        for _ in 0..depth {
            let link = self.long.at(tail - rival);
            rival += link;
            if link == 0 || rival > matched.start.min(self.effort.window) {
                break;
            }
            let differences =
                !compare.equal(text.at(matched.start), text.at(matched.start - rival));
            let start = matched.start
                + (u32::BITS - (differences % (1 << MOST_DELAY)).leading_zeros()) as usize;
            let found = (start, compare.match_end(text, start, rival), rival);
            if found.1 > best.1 && score(found) > score(best) {
                best = found;
                (tail, rival) = (found.1 + 1 - fit.long_key_len, 0);
            }
        }
        best
    }
}

/// A *score* is the bits that a match saves, with its start and its end in the two fields below that.
const FIELD_BITS: u32 = 6;
const BIT: i32 = 1 << (2 * FIELD_BITS);
/// The price of a candidate that must not win.
const NEVER: i32 = 1000 * BIT;

/// About what a distance costs, by its leading zeros. The distance 0 stands for no link.
static DISTANCE_PRICES: [i32; 33] = {
    let mut prices = [NEVER; 33];
    let mut zeros = 0;
    while zeros < 32 {
        prices[zeros] = (31 - zeros as i32) * BIT;
        zeros += 1;
    }
    prices
};

/// The best match so far among the [`WIDTH`] bytes from a position.
struct BestMatch<'s, 'a, C> {
    search: &'s Search<'a, C>,
    position: usize,
    ahead: &'a Bytes,
    score: i32,
    distance: usize,
}

impl<'s, 'a, C: Compare> BestMatch<'s, 'a, C> {
    /// Unless a match saves something, an empty one wins, one byte on.
    #[inline(always)]
    fn new(search: &'s Search<'a, C>, position: usize, distance: usize) -> Self {
        Self {
            search,
            position,
            ahead: search.text.at(position),
            score: 1 << FIELD_BITS | 1,
            distance,
        }
    }

    #[inline(always)]
    fn start(&self) -> usize {
        (self.score as usize >> FIELD_BITS) % (1 << FIELD_BITS)
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.score as usize % (1 << FIELD_BITS)
    }

    /// Enters the first `depth` matches in the chain of the byte that lies `delay` ahead.
    #[inline(always)]
    fn enter_chain(&mut self, links: Links, delay: usize, depth: usize) {
        let (probe, mut distance) = (self.position + delay, 0);
        for followed in 0..depth {
            let link = links.at(probe - distance);
            if depth > 2 && link == 0 {
                break;
            }
            distance += link;
            if followed > 0 {
                distance = distance.min(self.search.effort.window.min(probe));
            }
            self.enter(
                delay,
                distance,
                DISTANCE_PRICES[(distance as u32).leading_zeros() as usize],
            );
        }
    }

    /// Enters the match at `distance` that reaches the byte `delay` ahead, however early it starts.
    #[inline(always)]
    fn enter(&mut self, delay: usize, distance: usize, price: i32) {
        let Search { text, compare, fit, .. } = *self.search;
        let differences = !u64::from(
            compare.equal(self.ahead, text.around(self.position + delay - distance, delay)),
        );
        let end = (differences >> delay << delay).trailing_zeros() as i32;
        let start = (u64::BITS - (differences % (1 << delay)).leading_zeros()) as i32;
        // A byte before the start is not saved, and has to be a literal too.
        let byte = fit.byte_bits * BIT;
        let score = end * (byte + 1) - start * (2 * byte - (1 << FIELD_BITS)) - price;
        self.distance = select_unpredictable(score > self.score, distance, self.distance);
        self.score = self.score.max(score);
    }
}
