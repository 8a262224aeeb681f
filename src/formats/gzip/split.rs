//! Cuts the phrases of a piece into blocks, where their symbols' counts change enough to pay for
//! new codes.

use super::block::{self, Bits, Counts};
use super::symbols::{self, FIRST_DISTANCE, Item, SYMBOLS};
use crate::algorithms::huffman::segments::entropy;
use crate::algorithms::lz77::Phrase;
use crate::algorithms::simd::SimdLevel;

/// A cut is considered after about this many items. Fewer follow the data more closely, but each
/// step has a fixed cost.
const STEP: usize = 2048;
/// A block ends here at the latest, so that its items are still in the cache when it is written.
const MOST_ITEMS: usize = 48 * 1024;

/// Items in a row.
#[derive(Clone)]
struct Stretch {
    /// Where it ends in the text, and among the items.
    end: usize,
    items_end: usize,
    counts: Counts,
    /// The bits that ideal codes would spend on it.
    entropy: f32,
}

impl Stretch {
    #[inline(always)]
    fn new(end: usize, items_end: usize, counts: Counts) -> Self {
        let (literals_and_lengths, distances) = counts.split_at(FIRST_DISTANCE);
        Self { end, items_end, counts, entropy: entropy(literals_and_lengths) + entropy(distances) }
    }

    /// The bits that codes of its own must save: to store them, and to be worth their time.
    #[inline(always)]
    fn price(&self) -> f32 {
        let codewords = self.counts.iter().map(|&count| u32::from(count > 0)).sum::<u32>();
        (200 + 4 * codewords) as f32
    }
}

/// Takes a text's phrases as they come, and writes each block once it is complete.
pub struct Splitter<'a> {
    text: &'a [u8],
    /// The open block, then the step that may join it, then room.
    items: &'a mut Vec<Item>,
    count: usize,
    /// Where the open block starts in the text, and where the items end.
    start: usize,
    position: usize,
    open: Stretch,
    bits: &'a mut Bits,
    /// Where the last block starts there.
    last_start: usize,
    level: SimdLevel,
}

impl<'a> Splitter<'a> {
    /// `items` is room to work in.
    pub fn new(
        text: &'a [u8],
        items: &'a mut Vec<Item>,
        bits: &'a mut Bits,
        level: SimdLevel,
    ) -> Self {
        if items.len() < symbols::room_for(text.len()) {
            items.resize(symbols::room_for(text.len()), Item::default());
        }
        let open = Stretch::new(0, 0, [0; SYMBOLS]);
        Self { text, items, count: 0, start: 0, position: 0, open, bits, last_start: 0, level }
    }

    pub fn add(&mut self, phrases: &[Phrase]) {
        // Only the first can have more literals than a parser looks at in one go.
        if let [first, rest @ ..] = phrases
            && first.literals as usize > STEP
        {
            self.add_literals(self.position + first.literals as usize);
            self.add(&[Phrase { literals: 0, ..*first }]);
            return self.add_short(rest);
        }
        self.add_short(phrases);
    }

    fn add_short(&mut self, phrases: &[Phrase]) {
        let (text, room) = (&self.text[self.position..], &mut self.items[self.count..]);
        self.level.vectorize(
            #[inline(always)]
            || {
                self.count += symbols::spell(text, phrases, room);
                self.position +=
                    phrases.iter().map(|phrase| phrase.literals + phrase.len).sum::<u32>() as usize;
            },
        );
        if self.count >= self.open.items_end + STEP {
            self.end_step();
        }
    }

    fn add_literals(&mut self, end: usize) {
        for literals in self.text[self.position..end].chunks(2 * STEP) {
            symbols::spell_literals(literals, &mut self.items[self.count..]);
            self.count += literals.len();
            self.position += literals.len();
            self.add_short(&[]);
        }
    }

    /// Adds the rest of the text as literals, and writes the last block. Returns the bit at which that starts.
    pub fn finish(mut self) -> usize {
        self.add_literals(self.text.len());
        self.end_step();
        self.write_open();
        self.last_start
    }

    /// The items after the open block join it, or start the next.
    fn end_step(&mut self) {
        let (step, joined, is_cut) = self.level.vectorize(
            #[inline(always)]
            || {
                let counts = count(&self.items[self.open.items_end..self.count]);
                let step = Stretch::new(self.position, self.count - self.open.items_end, counts);
                let sums = std::array::from_fn(|symbol| self.open.counts[symbol] + counts[symbol]);
                let joined = Stretch::new(self.position, self.count, sums);
                let is_cut = joined.entropy > self.open.entropy + step.entropy + step.price();
                (step, joined, is_cut)
            },
        );
        if is_cut || self.count > MOST_ITEMS {
            self.write_open();
            self.items.copy_within(self.open.items_end..self.count, 0);
            (self.start, self.count) = (self.open.end, step.items_end);
            self.open = step;
        } else {
            self.open = joined;
        }
    }

    fn write_open(&mut self) {
        let Stretch { end, items_end, ref counts, .. } = self.open;
        if items_end > 0 {
            self.last_start = block::write(
                &self.text[self.start..end],
                &self.items[..items_end],
                counts,
                self.bits,
                self.level,
            );
        }
    }
}

#[inline(always)]
fn count(items: &[Item]) -> Counts {
    let mut counts = [0; 512];
    let (fours, rest) = items.as_chunks::<4>();
    for four in fours {
        four.iter().for_each(|item| counts[item.symbol()] += 1);
    }
    rest.iter().for_each(|item| counts[item.symbol()] += 1);
    *counts.first_chunk().expect("there are fewer symbols")
}
