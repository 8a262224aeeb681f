//! One stream of bits, the high bit of each byte first.

/// Writes bits. Deflate fills its bytes from the other end, and sets `LOW_FIRST`.
#[derive(Default)]
pub struct BitWriter<const LOW_FIRST: bool = false> {
    /// The `full` bytes, then room for more.
    bytes: Vec<u8>,
    full: usize,
    /// The bits of the next byte, at the end of the number that goes out first.
    partial: u64,
    partial_len: u32,
}

impl<const LOW_FIRST: bool> BitWriter<LOW_FIRST> {
    /// Empties the stream, and keeps its memory.
    pub fn clear(&mut self) {
        (self.full, self.partial, self.partial_len) = (0, 0, 0);
    }

    /// Appends `value` as `width` bits, at most 56.
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        debug_assert!(width <= 56 && value >> width == 0);
        let len = self.partial_len + width;
        let codeword;
        (codeword, self.partial) = if LOW_FIRST {
            let bits = self.partial | value << self.partial_len;
            (bits.to_le_bytes(), bits >> (len & !7))
        } else {
            let bits = self.partial | value.wrapping_shl(len.wrapping_neg());
            (bits.to_be_bytes(), bits << (len & !7))
        };
        // Writing all eight bytes and keeping some is faster than a loop that mispredicts.
        match self.bytes.get_mut(self.full..self.full + 8) {
            Some(room) => room.copy_from_slice(&codeword),
            None => self.bytes = grown(std::mem::take(&mut self.bytes), self.full, &codeword),
        }
        self.full += len as usize / 8;
        self.partial_len = len % 8;
    }

    /// Pads the last byte with zeros, and appends whole `bytes`.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.put(0, self.partial_len.wrapping_neg() % 8);
        self.bytes = grown(std::mem::take(&mut self.bytes), self.full, bytes);
        self.full += bytes.len();
    }

    /// The stream, with its last byte padded with zeros.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.full + usize::from(self.partial_len > 0)]
    }

    /// Ends the last byte, and sets the bit that was put at `place`.
    pub fn set(&mut self, place: usize) {
        self.put_bytes(&[]);
        self.bytes[place / 8] |= if LOW_FIRST { 1 << (place % 8) } else { 0x80 >> (place % 8) };
    }

    pub fn bit_len(&self) -> usize {
        8 * self.full + self.partial_len as usize
    }
}

/// The first `full` of `bytes`, then `more`, then room. Taking the vector by value lets a writer
/// stay in registers.
#[cold]
fn grown(mut bytes: Vec<u8>, full: usize, more: &[u8]) -> Vec<u8> {
    const ROOM: usize = 2048;
    bytes.truncate(full);
    bytes.extend_from_slice(more);
    bytes.resize(bytes.len() + ROOM, 0);
    bytes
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
        let start = self.position / 8;
        let codeword = match self.bytes.get(start..start + 8) {
            Some(eight) => u64::from_be_bytes(eight.try_into().expect("that is its length")),
            None => padded(self.bytes, start),
        };
        codeword << (self.position % 8)
    }

    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        self.position += width as usize;
    }

    /// The next `width` bits, at most 56, as a number.
    #[inline(always)]
    pub fn take(&mut self, width: u32) -> usize {
        let value = self.window() >> 1 >> (63 - width);
        self.skip(width);
        value as usize
    }

    /// How many bytes have been read, in whole or in part.
    pub fn bytes_read(&self) -> usize {
        self.position.div_ceil(8)
    }
}

#[cold]
fn padded(bytes: &[u8], start: usize) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|n| bytes.get(start + n).copied().unwrap_or(0)))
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
            let (mut writer, mut low_first) = (<BitWriter>::default(), BitWriter::<true>::default());
            let mut expected_low_first = BitVec::<u8, Lsb0>::new();
            let mut expected = BitVec::<u8, Msb0>::new();
            for &(value, width) in &fields {
                writer.put(value, width);
                expected.extend((0..width).rev().map(|bit| value >> bit & 1 == 1));
                low_first.put(value, width);
                expected_low_first.extend((0..width).map(|bit| value >> bit & 1 == 1));
            }
            expected_low_first.set_uninitialized(false);
            prop_assert_eq!(low_first.bytes(), expected_low_first.as_raw_slice());
            let bytes = writer.bytes();
            expected.set_uninitialized(false);
            prop_assert_eq!(bytes, expected.as_raw_slice());

            let mut reader = BitReader::new(bytes);
            for (value, width) in fields {
                prop_assert_eq!(reader.take(width), value as usize);
            }
            prop_assert_eq!(reader.bytes_read(), bytes.len());
            prop_assert_eq!(reader.take(56), 0);
        }
    }
}
