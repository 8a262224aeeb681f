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
        let mut sorted = patterns.to_vec();
        sorted.sort_unstable_by_key(|pattern| offsets.map(|offset| pattern[offset]));
        let groups = (0..sorted.len()).map(|rank| rank * GROUPS / sorted.len());
        Self::of_members(groups.zip(sorted.iter().copied()), offsets, vectors)
    }

    /// For patterns whose caller knows which are alike.
    pub fn of_groups(groups: &[Vec<Vec<u8>>], vectors: V) -> Self {
        let members = (0..).zip(groups).flat_map(|(number, group)| {
            group.iter().map(move |pattern| (number % GROUPS, pattern.as_slice()))
        });
        let patterns: Vec<&[u8]> = members.clone().map(|(_, pattern)| pattern).collect();
        Self::of_members(members, rarity::telling_offsets(&patterns), vectors)
    }

    fn of_members<'p>(
        members: impl Iterator<Item = (usize, &'p [u8])>,
        offsets: [usize; N],
        vectors: V,
    ) -> Self {
        let mut tables = [[0; WINDOW_LEN]; N];
        for (group, pattern) in members {
            for (table, offset) in tables.iter_mut().zip(offsets) {
                V::enter(table, pattern[offset], 1 << group);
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
