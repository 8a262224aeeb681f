//! The filter for one pattern: compares its `N` rarest bytes, at 64 positions at once.

use super::vector::{Vectors, first_window};
use super::{Kernel, WINDOW_LEN, Window, rarity};

pub struct Probes<V: Vectors, const N: usize> {
    vectors: V,
    offsets: [usize; N],
    /// The pattern's byte at each of the offsets, in every lane.
    wanted: [V::Bytes; N],
}

impl<V: Vectors, const N: usize> Probes<V, N> {
    pub fn new(pattern: &[u8], vectors: V) -> Self {
        let offsets = rarity::telling_offsets(&[pattern]);
        let wanted = offsets.map(|offset| bytemuck::cast([pattern[offset]; WINDOW_LEN]));
        Self { vectors, offsets, wanted }
    }
}

impl<V: Vectors, const N: usize> Kernel for Probes<V, N> {
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window> {
        let Self { vectors, offsets, ref wanted } = *self;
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
                        let mut differences = vectors.xor(found[0], wanted[0]);
                        for i in 1..N {
                            differences = vectors.or(differences, vectors.xor(found[i], wanted[i]));
                        }
                        vectors.zeros(differences)
                    },
                )
            },
        )
    }
}
