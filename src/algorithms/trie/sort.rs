//! Sorting keys, seven bytes at a time.
//!
//! Comparing two keys where they lie would wait on memory each time. So each entry carries the next
//! few bytes of its key as one integer. Entries are sorted by that, and only those that tie fetch
//! their next bytes.

use std::ops::Range;

use super::{first_marked, marks};
use crate::algorithms::simd::prefetch;

/// The most text that 32-bit offsets reach.
pub const MAX_TEXT: usize = u32::MAX as usize;

/// How many bytes of a key a chunk holds. Its last byte says how many of them count.
const STEP: usize = 7;
/// In a chunk's last byte: the key goes on past this chunk.
const GOES_ON: u8 = 8;
/// In place of a chunk, once sorted: the same key as the entry before.
const REPEAT: u64 = u64::MAX;
/// Fewer entries than this are not worth another thread.
const MIN_SHARE: usize = 1 << 14;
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

    fn key<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        let rest = &text[self.start()..];
        &rest[..memchr::memchr2(b'\t', b'\n', rest).unwrap_or(rest.len())]
    }
}

/// Sorts `entries`, then yields each distinct key in byte order, with its entries in text order.
pub fn distinct<'a>(
    text: &'a [u8],
    entries: &'a mut [Entry],
    threads: usize,
) -> impl Iterator<Item = (&'a [u8], &'a [Entry])> {
    load_chunks(text, entries, 0);
    sort_on_threads(text, entries, 0, threads);
    let entries = &*entries;
    let mut ahead = entries.iter().skip(LOOK_AHEAD).filter(|entry| entry.chunk != REPEAT);
    entries.chunk_by(|_, next| next.chunk == REPEAT).map(move |equal| {
        if let Some(entry) = ahead.next() {
            prefetch(text, entry.start());
        }
        (equal[0].key(text), equal)
    })
}

/// Sorts entries that share their first `depth` bytes and hold the chunks that follow those.
fn sort_on_threads(text: &[u8], mut entries: &mut [Entry], mut depth: usize, threads: usize) {
    let threads = threads.min(entries.len() / MIN_SHARE);
    while threads > 1 {
        let total = entries.len();
        let tie = gather_tie(entries, total * (threads / 2) / threads);
        if tie.len() <= total / 2 {
            let (left, right) =
                entries.split_at_mut(if tie.start < total / 4 { tie.end } else { tie.start });
            return std::thread::scope(|scope| {
                scope.spawn(|| sort_on_threads(text, left, depth, threads / 2));
                sort_on_threads(text, right, depth, threads - threads / 2);
            });
        }
        // Most keys start alike, as URLs do. The work to share out lies deeper.
        sort(text, &mut entries[..tie.start], depth);
        sort(text, &mut entries[tie.end..], depth);
        entries = &mut entries[tie];
        if entries[0].chunk as u8 != GOES_ON {
            return mark_repeats(entries);
        }
        depth += STEP;
        load_chunks(text, entries, depth);
    }
    sort(text, entries, depth);
}

/// Brings together the entries with the chunk that sorts at `place`, between the lesser and the
/// greater ones, and returns where they are.
fn gather_tie(entries: &mut [Entry], place: usize) -> Range<usize> {
    let pivot = entries.select_nth_unstable_by_key(place, |entry| entry.chunk).1.chunk;
    let (mut start, mut end) = (place, place + 1);
    for index in (0..place).rev() {
        if entries[index].chunk == pivot {
            start -= 1;
            entries.swap(index, start);
        }
    }
    for index in place + 1..entries.len() {
        if entries[index].chunk == pivot {
            entries.swap(index, end);
            end += 1;
        }
    }
    start..end
}

/// As [`sort_on_threads`], on this thread. Keys may be too long to recurse on.
fn sort(text: &[u8], entries: &mut [Entry], depth: usize) {
    entries.sort_unstable_by_key(|entry| entry.chunk);
    let mut unfinished = vec![(entries, depth)];
    while let Some((sorted, depth)) = unfinished.pop() {
        let Some(first) = sorted.first().map(|entry| entry.chunk) else { continue };
        let tie_len = sorted.iter().take_while(|entry| entry.chunk == first).count();
        let (tied, rest) = sorted.split_at_mut(tie_len);
        if !rest.is_empty() {
            if let Some(entry) = rest.get(LOOK_AHEAD) {
                prefetch(text, entry.start() + depth + STEP);
            }
            unfinished.push((rest, depth));
        }
        if tie_len > 1 && first as u8 == GOES_ON {
            load_chunks(text, tied, depth + STEP);
            tied.sort_unstable_by_key(|entry| entry.chunk);
            unfinished.push((tied, depth + STEP));
        } else if tie_len > 1 {
            mark_repeats(tied);
        }
    }
}

fn mark_repeats(equal: &mut [Entry]) {
    equal.sort_unstable_by_key(|entry| entry.start);
    equal[1..].iter_mut().for_each(|entry| entry.chunk = REPEAT);
}

fn load_chunks(text: &[u8], entries: &mut [Entry], depth: usize) {
    for entry in entries {
        entry.chunk = chunk(&text[entry.start() + depth..]);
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

    fn assert_sorts(keys: &[Vec<u8>], threads: usize) {
        let (mut text, mut entries) = (Vec::new(), Vec::new());
        let mut expected = BTreeMap::<&[u8], Vec<usize>>::new();
        for (index, key) in keys.iter().enumerate() {
            expected.entry(key).or_default().push(text.len());
            entries.push(Entry::at(text.len() as u32));
            text.extend([key, [&b"\n"[..], b"\tvalue\n"][index % 2]].concat());
        }
        text.pop();
        let sorted = distinct(&text, &mut entries, threads)
            .map(|(key, equal)| (key, equal.iter().map(Entry::start).collect()));
        assert!(sorted.eq(expected));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn keys_sort_in_byte_order(keys in vec(vec(select(&b"\0\0\0\0\0\0\x08\x0B\xFF"[..]), 0..18), 0..80)) {
            assert_sorts(&keys, 1);
        }
    }

    #[test]
    fn threads_share_out_keys_of_any_shape() {
        let shapes: [fn(u64) -> String; 4] = [
            |n| format!("{:x}", n.wrapping_mul(0x9E37_79B9_7F4A_7C15)),
            |n| format!("https://example.org/{}", n * 7919 % 50_000),
            |n| if n % 9 == 0 { n.to_string() } else { "the same again".into() },
            |n| (n % 3).to_string(),
        ];
        for shape in shapes {
            let keys: Vec<_> = (0..5 * MIN_SHARE as u64).map(|n| shape(n).into_bytes()).collect();
            assert_sorts(&keys, 5);
        }
    }
}
