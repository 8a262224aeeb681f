//! The filter for a few patterns, after Hyperscan's Teddy.
//!
//! The patterns are dealt into eight groups, one for each bit of a byte. For each of `N` offsets, a
//! table gives the groups that allow a byte there, and a vector shuffle looks up 64 bytes at once. A
//! position passes if some group allows all `N`.

use super::vector::{Vectors, first_window};
use super::{Kernel, WINDOW_LEN, Window, rarity};

const GROUPS: usize = u8::BITS as usize;

pub struct Teddy<V: Vectors, const N: usize> {
    vectors: V,
    offsets: [usize; N],
    tables: [V::Bytes; N],
}

impl<V: Vectors, const N: usize> Teddy<V, N> {
    pub fn new(patterns: &[&[u8]], vectors: V) -> Self {
        let offsets = rarity::telling_offsets(patterns);
        // A group allows any mixture of its members' bytes, so like goes with like.
        let mut prints: Vec<[u8; N]> =
            patterns.iter().map(|pattern| offsets.map(|offset| pattern[offset])).collect();
        prints.sort_unstable();
        prints.dedup();
        let mut tables = [[0; WINDOW_LEN]; N];
        for (rank, print) in prints.iter().enumerate() {
            for (table, &byte) in tables.iter_mut().zip(print) {
                V::enter(table, byte, 1 << (rank * GROUPS / prints.len()));
            }
        }
        Self { vectors, offsets, tables: tables.map(bytemuck::cast) }
    }
}

impl<V: Vectors, const N: usize> Kernel for Teddy<V, N> {
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window> {
        let Self { vectors, offsets, ref tables } = *self;
        vectors.enable(
            #[inline(always)]
            || {
                first_window(
                    vectors,
                    text,
                    from,
                    offsets,
                    #[inline(always)]
                    |found| {
                        let mut groups = vectors.look_up(tables[0], found[0]);
                        for i in 1..N {
                            groups = vectors.and(groups, vectors.look_up(tables[i], found[i]));
                        }
                        !vectors.zeros(groups)
                    },
                )
            },
        )
    }
}
