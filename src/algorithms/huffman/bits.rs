//! One stream of bits, the high bit of each byte first.

/// Appends bits to a byte vector, whose last byte is always padded with zeros.
pub struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    /// The bits of the last byte if it is not full, at the top.
    partial: u64,
    partial_len: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, partial: 0, partial_len: 0 }
    }

    /// Appends `value` as `width` bits, from 1 to 56.
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        debug_assert!((1..=56).contains(&width) && value >> width == 0);
        let start = self.out.len() - usize::from(self.partial_len > 0);
        let len = self.partial_len + width;
        let bits = self.partial | value << (64 - len);
        // Writing all eight bytes and keeping some is faster than a loop that mispredicts.
        self.out.truncate(start);
        self.out.extend_from_slice(&bits.to_be_bytes());
        self.out.truncate(start + len.div_ceil(8) as usize);
        self.partial = bits << (len & !7);
        self.partial_len = len & 7;
    }
}

/// Reads bits. Past the end it reads zeros, so callers check [`BitReader::bytes_read`] only once.
pub struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// At least the next 57 bits, at the top.
    #[inline(always)]
    pub fn window(&self) -> u64 {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        u64::from_be_bytes(word) << (self.position % 8)
    }

    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        self.position += width as usize;
    }

    /// The next `width` bits, from 1 to 56, as a number.
    #[inline]
    pub fn take(&mut self, width: u32) -> usize {
        let value = self.window() >> (64 - width);
        self.skip(width);
        value as usize
    }

    /// How many bytes have been read, in whole or in part.
    pub fn bytes_read(&self) -> usize {
        self.position.div_ceil(8)
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    let mut word = [0; 8];
    word[..rest.len()].copy_from_slice(rest);
    word
}

#[cfg(test)]
mod tests {
    use bitvec::prelude::*;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn fields_are_packed_as_single_bits_would_be(
            fields in vec((any::<u64>(), 1..=56u32).prop_map(|(v, w)| (v >> (64 - w), w)), 0..30)
        ) {
            let mut bytes = Vec::new();
            let mut writer = BitWriter::new(&mut bytes);
            let mut expected = BitVec::<u8, Msb0>::new();
            for &(value, width) in &fields {
                writer.put(value, width);
                expected.extend((0..width).rev().map(|bit| value >> bit & 1 == 1));
            }
            expected.set_uninitialized(false);
            prop_assert_eq!(&bytes, expected.as_raw_slice());

            let mut reader = BitReader::new(&bytes);
            for (value, width) in fields {
                prop_assert_eq!(reader.take(width), value as usize);
            }
            prop_assert_eq!(reader.bytes_read(), bytes.len());
            prop_assert_eq!(reader.take(56), 0);
        }
    }
}
