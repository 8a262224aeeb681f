//! Suffix sorting, which serves the Burrows-Wheeler transform, `lcs` and `trie --suffixes`.
//!
//! A suffix array lists the start of every suffix of a text, in the order of those suffixes. The
//! sorting is libsais's induced sort, which takes linear time. It trusts the text not to change, so
//! never pass it a mapped file.

use libsais::SuffixArrayConstruction;

/// The longest text whose positions fit libsais's 32-bit signed indices.
pub const MAX_LEN: usize = i32::MAX as usize;

/// The suffix array of `text`, which holds at most [`MAX_LEN`] bytes.
pub fn of_bytes(text: &[u8]) -> Vec<u32> {
    let mut order = vec![0u32; text.len()];
    SuffixArrayConstruction::for_text(text)
        .in_borrowed_buffer::<i32>(bytemuck::cast_slice_mut(&mut order))
        .single_threaded()
        .run()
        .expect("libsais fails only when out of memory");
    order
}

/// The definition: sort the suffixes by comparing them.
#[cfg(test)]
pub fn textbook<T: Ord>(text: &[T]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..text.len() as u32).collect();
    order.sort_by_key(|&start| &text[start as usize..]);
    order
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn bytes_sort_as_the_textbook_does(text in vec(0u8..4, 0..200)) {
            prop_assert_eq!(super::of_bytes(&text), super::textbook(&text));
        }
    }
}
