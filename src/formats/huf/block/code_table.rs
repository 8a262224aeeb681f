//! A code as it is stored: each word's length, as a difference from a guess.
//!
//! The guess is the same byte's length in the code before, or for a first code, the length of the
//! byte before. A byte without a word counts as one bit over the limit, which is where rare bytes
//! come from and go to.

use crate::algorithms::huffman::Code;
use crate::algorithms::huffman::bits::{BitReader, BitWriter};

/// Writes or reads a series of codes for the bytes below `alphabet`, with words of at most `limit`
/// bits.
pub struct CodeTables {
    alphabet: usize,
    absent: u8,
    previous: Option<[u8; 256]>,
}

/// The field's width and the difference, by the next four bits. `111` starts a plain length.
const DIFFERENCES: [(u8, i8); 14] = {
    let mut fields = [(1, 0); 14];
    (fields[0b1000], fields[0b1001]) = ((3, 1), (3, 1));
    (fields[0b1010], fields[0b1011]) = ((3, -1), (3, -1));
    (fields[0b1100], fields[0b1101]) = ((4, 2), (4, -2));
    fields
};

impl CodeTables {
    pub fn new(alphabet: usize, limit: usize) -> Self {
        Self { alphabet, absent: limit as u8 + 1, previous: None }
    }

    pub fn write(&mut self, code: &Code, bits: &mut BitWriter) {
        let lengths = code.lengths().map(|length| if length == 0 { self.absent } else { length });
        // Eight fields always fit one write.
        for start in (0..self.alphabet).step_by(8) {
            let (mut fields, mut total) = (0, 0);
            for byte in start..self.alphabet.min(start + 8) {
                let difference = i32::from(lengths[byte]) - i32::from(self.guess(byte, &lengths));
                let near = [(0b1101, 4), (0b101, 3), (0b0, 1), (0b100, 3), (0b1100, 4)];
                let plain = (0b111 << 4 | u64::from(lengths[byte] - 1), 7);
                let (field, width) = near.get((difference + 2) as usize).copied().unwrap_or(plain);
                fields = fields << width | field;
                total += width;
            }
            bits.put(fields, total);
        }
        self.previous = Some(lengths);
    }

    /// `None` unless the lengths are within the limit and make a complete code.
    pub fn read(&mut self, bits: &mut BitReader) -> Option<Code> {
        let mut lengths = [self.absent; 256];
        for start in (0..self.alphabet).step_by(8) {
            let mut window = bits.window();
            for byte in start..self.alphabet.min(start + 8) {
                let (width, length) = match DIFFERENCES.get((window >> 60) as usize) {
                    Some(&(width, by)) => {
                        (width, self.guess(byte, &lengths).wrapping_add_signed(by))
                    }
                    None => (7, (window >> 57) as u8 % 16 + 1),
                };
                lengths[byte] = length;
                window <<= width;
                bits.skip(width.into());
            }
        }
        self.previous = Some(lengths);
        if !lengths.iter().fold(true, |all, length| all & (1..=self.absent).contains(length)) {
            return None;
        }
        Code::from_lengths(lengths.map(|length| if length == self.absent { 0 } else { length }))
    }

    #[inline]
    fn guess(&self, byte: usize, lengths: &[u8; 256]) -> u8 {
        match &self.previous {
            Some(previous) => previous[byte],
            None => byte.checked_sub(1).map_or(self.absent, |before| lengths[before]),
        }
    }
}
