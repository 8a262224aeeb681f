//! Sequences of letters. A letter is a small number that stands for a unit of text, whether that is
//! a byte, a character or a whole line, so that one algorithm serves every unit.

use std::hash::Hash;

use bytemuck::{Pod, cast_slice};

/// `u8`, `u16` or `u32`. Tables are indexed by letter, so letters should be numbered from 0 up.
pub trait Letter: Pod + Ord + Hash + Into<u32> + Send + Sync {
    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl Letter for u8 {}
impl Letter for u16 {}
impl Letter for u32 {}

/// Long runs are compared this many bytes at a time.
const CHUNK_LEN: usize = 64;

/// How many letters `a` and `b` share at their start.
#[inline(always)]
pub fn common_prefix<L: Letter>(a: &[L], b: &[L]) -> usize {
    let (a, b): (&[u8], &[u8]) = (cast_slice(a), cast_slice(b));
    let bytes = match (a.first_chunk(), b.first_chunk()) {
        (Some(x), Some(y)) if x != y => {
            (u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y)).trailing_zeros() as usize / 8
        }
        _ => long_common_prefix(a, b),
    };
    bytes / size_of::<L>()
}

fn long_common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut len = CHUNK_LEN * count_equal(a.as_chunks::<CHUNK_LEN>().0, b.as_chunks().0);
    len += 8 * count_equal(a[len..].as_chunks::<8>().0, b[len..].as_chunks().0);
    len + count_equal(&a[len..], &b[len..])
}

/// How many letters `a` and `b` share at their end.
#[inline]
pub fn common_suffix<L: Letter>(a: &[L], b: &[L]) -> usize {
    let (a, b): (&[u8], &[u8]) = (cast_slice(a), cast_slice(b));
    let (words_a, words_b) = (a.as_rchunks::<8>().1, b.as_rchunks().1);
    let len = 8 * count_equal(words_a.iter().rev(), words_b.iter().rev());
    let rest = count_equal(a[..a.len() - len].iter().rev(), b[..b.len() - len].iter().rev());
    (len + rest) / size_of::<L>()
}

#[inline(always)]
fn count_equal<I: IntoIterator<Item: PartialEq>>(a: I, b: I) -> usize {
    a.into_iter().zip(b).take_while(|(x, y)| x == y).count()
}

/// The length of the start that `a` and `b` share, and what each has between that and their shared end.
#[inline]
pub fn without_common_ends<'a, L: Letter>(a: &'a [L], b: &'a [L]) -> (usize, &'a [L], &'a [L]) {
    let start = common_prefix(a, b);
    let end = common_suffix(&a[start..], &b[start..]);
    (start, &a[start..a.len() - end], &b[start..b.len() - end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_ends_stop_at_a_difference_wherever_it_is() {
        for len in 0..100 {
            let a = vec![0x0101u16; len];
            assert_eq!((common_prefix(&a, &[0x0101; 100]), common_suffix(&a, &a)), (len, len));
            for (place, other) in (0..len).flat_map(|place| [(place, 0x0100), (place, 0x0001)]) {
                let mut b = a.clone();
                b[place] = other;
                assert_eq!(without_common_ends(&a, &b), (place, &[0x0101][..], &[other][..]));
            }
        }
    }
}
