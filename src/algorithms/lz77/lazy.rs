//! Lazy parsing: go to the next position that has a match, but take one that starts just after it,
//! or reaches further, if that is better.

use std::hint::select_unpredictable;

use super::chains::{Chains, GROUP, Shape};
use super::compare::with_compare;
use super::effort::{Effort, Fit, Strategy};
use super::search::{Find, STRETCH, Search};
use super::text::Text;
use super::{MIN_MATCH, Phrase};
use crate::algorithms::simd::SimdLevel;

/// After some stretches without a match, more and more are passed over, up to this many. Noise then
/// goes quickly, and a repeat of it is found a little late.
const MOST_SKIPPED: usize = 6;
/// A text counts as repetitive while its stretches have had fewer phrases than this, on average over
/// about so many of the last ones. Four literals count as a phrase. A web server's log has a few more,
/// and would take twice as long to gain 1%.
const MOST_FOR_MORE_EFFORT: usize = 96;
const MEMORY: usize = 4;
/// Long keys are still linked for so many stretches after their last use, in case more follow.
const MOST_IDLE: usize = 32;
/// Of a longer match, only this much of the end is linked.
const MOST_RELINKED: usize = 64 << 10;
/// The most links that are kept for following chains. Older ones would miss the cache, for little gain.
const MOST_KEPT: usize = 1 << 20;

/// Keeps its memory from one text to the next.
#[derive(Default)]
pub struct Parser {
    padded: Vec<u8>,
    short: Chains,
    long: Chains,
    finds: Vec<Find>,
    phrases: Vec<Phrase>,
}

impl Parser {
    /// Gives `emit` the phrases of `text[start..]`, some at a time. Matches may reach before `start`.
    pub fn parse(
        &mut self,
        text: &[u8],
        start: usize,
        effort: Effort,
        level: SimdLevel,
        mut emit: impl FnMut(&[Phrase]),
    ) {
        let fit = Fit::new(effort, text);
        let shape = |key_len, depth| {
            let kept = if depth > 1 {
                effort.window.saturating_add(STRETCH).min(MOST_KEPT).next_power_of_two()
            } else {
                STRETCH
            };
            Shape { key_len, table_bits: effort.table_bits, kept, window: effort.window }
        };
        let (mut strategy, mut is_repetitive) = (effort.strategy, false);
        let long_shape = shape(fit.long_key_len, 2);
        let (mut has_long_keys, mut idle) = (strategy.probes().has_long_keys(), 0);
        self.short.reset(shape(fit.short_key_len, strategy.probes().short[0]), text.len());
        if has_long_keys {
            self.long.reset(long_shape, text.len());
        }
        self.finds.resize(STRETCH.min(text.len()) + 2, Find::default());
        self.phrases.resize(self.finds.len(), Phrase::default());
        let text = Text::new(text, &mut self.padded);

        let mut last = Find { start: start as u32, end: start as u32, distance: 1 };
        let (mut linked, mut barren, mut recent) = (0, 0, MOST_FOR_MORE_EFFORT * 2 * MEMORY);
        while linked < text.len() {
            let stretch = linked..text.len().min((linked + 1).next_multiple_of(STRETCH));
            self.short.link(text, stretch.clone(), level);
            if has_long_keys {
                self.long.link(text, stretch.clone(), level);
            }
            linked = stretch.end;
            if linked <= last.end as usize {
                continue;
            }
            let short = self.short.links();
            let long = if strategy.probes().has_long_keys() { self.long.links() } else { short };
            // Each strategy gets a copy of the search in which its numbers are constants.
            macro_rules! search {
                ($strategy:expr) => {
                    with_compare!(level, |compare| {
                        let search = Search {
                            text,
                            short,
                            long,
                            effort,
                            fit,
                            is_halved: !is_repetitive,
                            compare,
                        };
                        search.run(stretch, $strategy.probes(), last, &mut self.finds)
                    })
                };
            }
            let halves = match strategy {
                Strategy::Greedy => search!(Strategy::Greedy),
                Strategy::Lazy => search!(Strategy::Lazy),
                Strategy::TwoKeys => search!(Strategy::TwoKeys),
                Strategy::Deep(depth) => search!(Strategy::Deep(depth)),
            };
            let count = level.vectorize(
                #[inline(always)]
                || settle(text, halves, &mut last, &mut self.phrases),
            );
            emit(&self.phrases[..count]);

            // Where matches are long, there are few to choose, and so time to choose them well.
            let literals: u32 =
                self.phrases[..count].iter().map(|it| it.literals.min(STRETCH as u32)).sum();
            recent +=
                if count == 0 { 2 * MOST_FOR_MORE_EFFORT } else { count + literals as usize / 4 };
            recent -= recent / MEMORY;
            is_repetitive = recent < MOST_FOR_MORE_EFFORT * MEMORY;
            strategy =
                if is_repetitive { effort.strategy.for_long_matches() } else { effort.strategy };
            idle = if strategy.probes().has_long_keys() { 0 } else { idle + 1 };
            has_long_keys &= idle <= MOST_IDLE;
            if idle == 0 && !std::mem::replace(&mut has_long_keys, true) {
                self.long.reset(long_shape, text.len());
                let starts = (linked.saturating_sub(MOST_RELINKED) / STRETCH * STRETCH..linked)
                    .step_by(STRETCH);
                starts.for_each(|start| {
                    self.long.link(text, start..linked.min(start + STRETCH), level)
                });
            }

            barren = if count == 0 { barren + 1 } else { 0 };
            // An uneven pace keeps a repeat from falling, each time, just on what was passed over.
            linked += STRETCH * (barren / 4).min(MOST_SKIPPED - barren % 3);
            // What a long match covers is linked too, since the next copy is most like this one.
            let remembered = effort.window.min(MOST_RELINKED);
            linked = linked.max((last.end as usize).saturating_sub(remembered) / GROUP * GROUP);
        }
    }
}

/// Stretches each find backwards as far as it matches, but not into the `last` match, and makes it a
/// phrase if it is then long enough. Returns how many `phrases` there are.
#[inline(always)]
fn settle(text: Text, halves: [&[Find]; 2], last: &mut Find, phrases: &mut [Phrase]) -> usize {
    let (mut covered, mut count) = (last.end as usize, 0);
    for finds in halves {
        for find in finds {
            let [start, end, distance] = [find.start, find.end, find.distance].map(|n| n as usize);
            let end = end.min(text.len());
            let start = start.wrapping_sub(shared_before(text, start, distance));
            let start = (start as isize).max(covered.max(distance) as isize) as usize;
            phrases[count] = Phrase::new(start - covered, end.wrapping_sub(start), distance);
            let is_kept = start + MIN_MATCH <= end;
            covered = select_unpredictable(is_kept, end, covered);
            count += usize::from(is_kept);
        }
    }
    if let Some(phrase) = phrases[..count].last() {
        *last = Find { start: covered as u32, end: covered as u32, distance: phrase.distance };
    }
    count
}

/// How many of the eight bytes before `start` match too. Some may lie before the text.
#[inline(always)]
fn shared_before(text: Text, start: usize, distance: usize) -> usize {
    let word = |end: usize| u64::from_le_bytes(*text.around(end, 8));
    (word(start) ^ word(start.saturating_sub(distance))).leading_zeros() as usize / 8
}
