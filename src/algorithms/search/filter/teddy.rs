//! The filter for a few patterns, after Hyperscan's Teddy.
//!
//! The patterns are dealt into eight groups, one for each bit of a byte. For each of `N` offsets, a
//! table gives the groups that allow a byte there, and a vector shuffle looks up 64 bytes at once. A
//! position passes if some group allows all `N`.

use super::sweep::{Sweep, Test};
use super::vector::Vectors;
use super::{Kernel, WINDOW_LEN, rarity};

const GROUPS: usize = u8::BITS as usize;

pub fn kernel<V: Vectors, const N: usize>(patterns: &[&[u8]], vectors: V) -> Box<dyn Kernel> {
    let offsets: [usize; N] = rarity::telling_offsets(patterns);
    // A group allows any mixture of its members' bytes, so like goes with like.
    let mut sorted = patterns.to_vec();
    sorted.sort_unstable_by_key(|pattern| offsets.map(|offset| pattern[offset]));
    let groups = (0..sorted.len()).map(|rank| rank * GROUPS / sorted.len());
    of_members(groups.zip(sorted.iter().copied()), offsets, vectors)
}

/// For patterns whose caller knows which are alike.
pub fn of_groups<V: Vectors, const N: usize>(
    groups: &[Vec<Vec<u8>>],
    vectors: V,
) -> Box<dyn Kernel> {
    let members = (0..).zip(groups).flat_map(|(number, group)| {
        group.iter().map(move |pattern| (number % GROUPS, pattern.as_slice()))
    });
    let patterns: Vec<&[u8]> = members.clone().map(|(_, pattern)| pattern).collect();
    of_members(members, rarity::telling_offsets::<N>(&patterns), vectors)
}

fn of_members<'p, V: Vectors, const N: usize>(
    members: impl Iterator<Item = (usize, &'p [u8])>,
    offsets: [usize; N],
    vectors: V,
) -> Box<dyn Kernel> {
    let mut tables = [[0; WINDOW_LEN]; N];
    for (group, pattern) in members {
        for (table, offset) in tables.iter_mut().zip(offsets) {
            V::enter(table, pattern[offset], 1 << group);
        }
    }
    Box::new(Sweep { vectors, offsets, test: Teddy { tables: tables.map(bytemuck::cast) } })
}

struct Teddy<V: Vectors, const N: usize> {
    tables: [V::Bytes; N],
}

impl<V: Vectors, const N: usize> Test<V, N> for Teddy<V, N> {
    #[inline(always)]
    fn passing(&self, vectors: V, found: [V::Bytes; N]) -> u64 {
        let mut groups = bytemuck::cast([u8::MAX; WINDOW_LEN]);
        for (table, found) in self.tables.into_iter().zip(found) {
            groups = vectors.and(groups, vectors.look_up(table, found));
        }
        !vectors.zeros(groups)
    }
}
