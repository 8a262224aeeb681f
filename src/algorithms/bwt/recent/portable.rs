//! The list's front as one 128-bit number.

use super::Recent;

const ONES: u128 = u128::MAX / 255;

pub struct Portable {
    /// The first 16 bytes, the first one lowest.
    front: u128,
    back: [u8; 240],
}

impl Portable {
    pub fn new() -> Self {
        let front = u128::from_le_bytes(std::array::from_fn(|rank| rank as u8));
        Self { front, back: std::array::from_fn(|n| n as u8 + 16) }
    }
}

impl Recent for Portable {
    #[inline(always)]
    fn rank_of(&self, byte: u8) -> u8 {
        // The lowest byte that borrows is the first that is zero.
        let differences = self.front ^ (ONES * u128::from(byte));
        match differences.wrapping_sub(ONES) & !differences & (ONES << 7) {
            0 => 16 + memchr::memchr(byte, &self.back).expect("every byte is listed") as u8,
            equal => (equal.trailing_zeros() / 8) as u8,
        }
    }

    #[inline(always)]
    fn promote(&mut self, rank: u8, swap: bool) -> u8 {
        let rank = usize::from(rank);
        let byte;
        if rank < 16 {
            byte = (self.front >> (8 * rank)) as u8;
            let staying = u128::MAX << 8 << (8 * rank);
            self.front = self.front & staying | self.front << 8 & !staying;
        } else {
            byte = self.back[rank - 16];
            self.back.copy_within(..rank - 16, 1);
            self.back[0] = (self.front >> 120) as u8;
            self.front <<= 8;
        }
        // Two bytes trade places when the bits in which they differ are flipped.
        let difference = (self.front as u32 ^ self.front as u32 >> 8) & (u32::from(swap) * 0xFF00);
        self.front ^= u128::from(difference << 8 | difference | u32::from(byte));
        byte
    }
}
