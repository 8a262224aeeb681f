//! Sorting keys, seven bytes at a time.
//!
//! Comparing two keys where they lie would wait on memory each time. So each entry carries the next
//! few bytes of its key as one integer. Entries are sorted by that, and only those that tie fetch
//! their next bytes.
//!
//! The keys are first divided into [`parts`], as quicksort would begin. A part fits in the cache,
//! threads can sort several at once, and the first can be used before the last is sorted.

use super::{first_marked, marks};
use crate::algorithms::simd::prefetch;

/// The most text that 32-bit offsets reach.
pub const MAX_TEXT: usize = u32::MAX as usize;

/// How many bytes of a key a chunk holds. Its last byte says how many of them count.
const STEP: usize = 7;
/// In a chunk's last byte: the key goes on past this chunk.
const GOES_ON: u8 = 8;
/// Once sorted, a chunk is the length of its key, or this if the entry before has the same key.
const REPEAT: u64 = u64::MAX;
/// The most entries in a part, unless they all have one key.
const PART_LEN: usize = 1 << 13;
/// How many chunks a pivot is the median of.
const SAMPLE_LEN: usize = 31;
/// How many entries ahead a key is asked for, to be in the cache when its turn comes.
const LOOK_AHEAD: usize = 16;

/// One key of a text.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Entry {
    chunk: u64,
    start: u32,
}

impl Entry {
    /// The key at offset `start`, which runs to the next tab or newline.
    pub fn at(start: u32) -> Self {
        Self { chunk: 0, start }
    }

    pub fn start(&self) -> usize {
        self.start as usize
    }
}

/// Entries that share their first `depth` bytes, and hold the chunks that follow those.
#[derive(Default)]
pub struct Part<'a> {
    text: &'a [u8],
    entries: &'a mut [Entry],
    depth: usize,
}

/// Divides `entries` into parts. The keys of each sort before those of the next.
pub fn parts<'a>(text: &'a [u8], entries: &'a mut [Entry]) -> impl Iterator<Item = Part<'a>> {
    load_chunks(text, entries, 0);
    let mut undivided = vec![Part { text, entries, depth: 0 }];
    std::iter::from_fn(move || {
        loop {
            let part = undivided.pop()?;
            if part.entries.len() <= PART_LEN {
                return Some(part);
            }
            let Part { entries, depth, .. } = part;
            let (pivot, is_common) = pivot(entries);
            let (less, rest) = partition(entries, |chunk| chunk < pivot);
            let (equal, greater) = if is_common {
                partition(rest, |chunk| chunk == pivot)
            } else {
                rest.split_at_mut(0)
            };
            if pivot as u8 == GOES_ON {
                load_chunks(text, equal, depth + STEP);
            } else if less.is_empty() && greater.is_empty() {
                return Some(Part { text, entries: equal, depth });
            }
            let equal_depth = if pivot as u8 == GOES_ON { depth + STEP } else { depth };
            let pieces = [(greater, depth), (equal, equal_depth), (less, depth)].into_iter();
            undivided.extend(
                pieces.filter(|(entries, _)| !entries.is_empty()).map(|(entries, depth)| Part {
                    text,
                    entries,
                    depth,
                }),
            );
        }
    })
}

/// The median of a sample of the chunks, and whether the one below it there is the same.
fn pivot(entries: &[Entry]) -> (u64, bool) {
    // Scattered by the golden ratio, so that no regular pattern in the keys spoils the sample.
    let place =
        |index: usize| ((index as u32).wrapping_mul(0x9E37_79B9) as usize * entries.len()) >> 32;
    let mut sample: [u64; SAMPLE_LEN] = std::array::from_fn(|index| entries[place(index)].chunk);
    sample.sort_unstable();
    (sample[SAMPLE_LEN / 2], sample[SAMPLE_LEN / 2] == sample[SAMPLE_LEN / 2 - 1])
}

/// Moves the entries whose chunks go first to the front, without a jump that depends on them.
fn partition(
    entries: &mut [Entry],
    goes_first: impl Fn(u64) -> bool,
) -> (&mut [Entry], &mut [Entry]) {
    let mut front_len = 0;
    for index in 0..entries.len() {
        let is_first = goes_first(entries[index].chunk);
        entries.swap(front_len, index);
        front_len += usize::from(is_first);
    }
    entries.split_at_mut(front_len)
}

impl Part<'_> {
    pub fn sort(&mut self) {
        let text = self.text;
        self.entries.sort_unstable_by_key(|entry| entry.chunk);
        // Keys may be too long to recurse on.
        let mut unfinished = vec![(&mut *self.entries, self.depth)];
        while let Some((mut sorted, depth)) = unfinished.pop() {
            while let Some(chunk) = sorted.first().map(|entry| entry.chunk) {
                if let Some(entry) = sorted.get(LOOK_AHEAD) {
                    prefetch(text, entry.start() + depth + STEP);
                }
                let tied;
                (tied, sorted) = sorted
                    .split_at_mut(sorted.iter().take_while(|entry| entry.chunk == chunk).count());
                match (chunk as u8, tied) {
                    (GOES_ON, [only]) => only.chunk = key_len(&text[only.start()..]) as u64,
                    (GOES_ON, tied) => {
                        load_chunks(text, tied, depth + STEP);
                        tied.sort_unstable_by_key(|entry| entry.chunk);
                        unfinished.push((tied, depth + STEP));
                    }
                    (last_len, equal) => {
                        equal.sort_unstable_by_key(|entry| entry.start);
                        equal[0].chunk = depth as u64 + u64::from(last_len);
                        equal[1..].iter_mut().for_each(|entry| entry.chunk = REPEAT);
                    }
                }
            }
        }
    }

    /// After [`Part::sort`]: each distinct key in byte order, with its entries in text order.
    #[inline]
    pub fn distinct(&self) -> impl Iterator<Item = (&[u8], &[Entry])> {
        let mut ahead = LOOK_AHEAD;
        self.entries.chunk_by(|_, next| next.chunk == REPEAT).map(move |equal| {
            ahead += equal.len();
            if let Some(entry) = self.entries.get(ahead) {
                prefetch(self.text, entry.start());
                prefetch(self.text, entry.start().wrapping_add(entry.chunk as usize));
            }
            (&self.text[equal[0].start()..][..equal[0].chunk as usize], equal)
        })
    }
}

fn key_len(text: &[u8]) -> usize {
    memchr::memchr2(b'\t', b'\n', text).unwrap_or(text.len())
}

#[inline]
fn load_chunks(text: &[u8], entries: &mut [Entry], depth: usize) {
    for index in 0..entries.len() {
        if let Some(ahead) = entries.get(index + LOOK_AHEAD) {
            prefetch(text, ahead.start() + depth);
        }
        entries[index].chunk = chunk(&text[entries[index].start() + depth..]);
    }
}

/// An integer that sorts as the first [`STEP`] bytes of the key at the start of `text` do.
#[inline]
fn chunk(text: &[u8]) -> u64 {
    let word =
        u64::from_le_bytes(text.first_chunk().copied().unwrap_or_else(|| {
            std::array::from_fn(|index| text.get(index).copied().unwrap_or(b'\n'))
        }));
    let len = first_marked(marks(word, b'\t') | marks(word, b'\n'));
    let bytes = word & ((1 << (8 * len.min(STEP))) - 1);
    bytes.swap_bytes() | len as u64
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    fn assert_sorts(keys: &[Vec<u8>]) {
        let (mut text, mut entries) = (Vec::new(), Vec::new());
        let mut expected = BTreeMap::<&[u8], Vec<usize>>::new();
        for (index, key) in keys.iter().enumerate() {
            expected.entry(key).or_default().push(text.len());
            entries.push(Entry::at(text.len() as u32));
            text.extend([key, [&b"\n"[..], b"\tvalue\n"][index % 2]].concat());
        }
        text.pop();
        let mut parts: Vec<_> = parts(&text, &mut entries).collect();
        parts.iter_mut().for_each(Part::sort);
        let sorted = parts
            .iter()
            .flat_map(Part::distinct)
            .map(|(key, equal)| (key, equal.iter().map(Entry::start).collect()));
        assert!(sorted.eq(expected));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn keys_sort_in_byte_order(keys in vec(vec(select(&b"\0\0\0\0\0\0\x08\x0B\xFF"[..]), 0..18), 0..80)) {
            assert_sorts(&keys);
        }
    }

    #[test]
    fn long_lists_of_any_shape_are_divided_in_order() {
        let shapes: [fn(u64) -> String; 4] = [
            |n| format!("{:x}", n.wrapping_mul(0x9E37_79B9_7F4A_7C15)),
            |n| format!("https://example.org/{}", n * 7919 % 50_000),
            |n| if n % 9 == 0 { n.to_string() } else { "the same again".into() },
            |n| (n % 3).to_string(),
        ];
        for shape in shapes {
            let keys: Vec<_> = (0..5 * PART_LEN as u64).map(|n| shape(n).into_bytes()).collect();
            assert_sorts(&keys);
        }
    }
}
