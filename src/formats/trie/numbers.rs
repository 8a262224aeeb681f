//! The two ways in which numbers are stored: in arrays of as few bits as they need, and as varints.

use super::pages::Span;
use crate::algorithms::trie::stored::DamageError;
use crate::text::volatile::Volatile;

/// Zeros after a packed array, so that any number can be read with one load of eight bytes.
const PADDING: usize = 7;

/// The longest varint: 64 bits, seven to a byte.
pub const MAX_VARINT_LEN: usize = 10;

/// How many bits each number takes in an array of numbers below `bound`.
fn width(bound: u64) -> u32 {
    bound.saturating_sub(1).max(1).ilog2() + 1
}

pub fn packed_len(count: usize, bound: u64) -> u64 {
    if count == 0 {
        0
    } else {
        (count as u64 * u64::from(width(bound))).div_ceil(8) + PADDING as u64
    }
}

/// Gives `emit` the packed form of `numbers`, all below `bound`, piece by piece.
pub fn pack_in_pieces<E>(
    numbers: &[impl Copy + Into<u64>],
    bound: u64,
    mut emit: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    // A multiple of eight numbers fills whole bytes.
    const PIECE: usize = 1 << 15;
    let width = width(bound) as usize;
    let mut bytes = Vec::new();
    for piece in numbers.chunks(PIECE) {
        let len = (piece.len() * width).div_ceil(8);
        bytes.resize(len + 8, 0);
        let (mut pending, mut pending_bits, mut written) = (0u64, 0, 0);
        for &number in piece {
            pending |= number.into() << pending_bits;
            pending_bits += width;
            bytes[written..written + 8].copy_from_slice(&pending.to_le_bytes());
            written += pending_bits / 8;
            pending >>= pending_bits / 8 * 8;
            pending_bits %= 8;
        }
        emit(&bytes[..len])?;
    }
    if numbers.is_empty() { Ok(()) } else { emit(&[0; PADDING]) }
}

pub fn pack(numbers: &[u64], bound: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let Ok(()) = pack_in_pieces(numbers, bound, |piece| {
        bytes.extend_from_slice(piece);
        Ok::<_, std::convert::Infallible>(())
    });
    bytes
}

/// A packed array, read in place.
#[derive(Clone, Copy)]
pub struct Packed<'f> {
    span: Span<'f>,
    bound: u64,
    width: u32,
}

impl<'f> Packed<'f> {
    pub fn new(span: Span<'f>, bound: u64) -> Self {
        Self { span, bound, width: width(bound) }
    }

    #[inline(always)]
    pub fn get(&self, index: u64) -> Result<u64, DamageError> {
        let bit = index.saturating_mul(self.width.into());
        let bytes =
            self.span.up_to((bit / 8) as usize, 8)?.first_chunk().ok_or(DamageError::Reference)?;
        let number = u64::from_le_bytes(bytes) >> (bit % 8) & ((1 << self.width) - 1);
        if number < self.bound { Ok(number) } else { Err(DamageError::Reference) }
    }
}

/// Appends `number` seven bits at a time, lowest first. The top bit of a byte says that more follow.
#[inline]
pub fn push_varint(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Takes a varint off the front of `bytes`.
#[inline]
pub fn take_varint(bytes: &mut &Volatile) -> Result<u64, DamageError> {
    let mut number = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let byte = bytes.byte(0).ok_or(DamageError::Reference)?;
        *bytes = &bytes[1..];
        number |= u64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Ok(number);
        }
    }
    Err(DamageError::Field)
}
