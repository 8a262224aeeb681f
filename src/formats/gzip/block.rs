//! One Deflate block (RFC 1951, section 3.2): stored, in the fixed codes, or in codes of its own.

use super::symbols::{self, DISTANCES, END_OF_BLOCK, FIRST_DISTANCE, Item, SYMBOLS};
use crate::algorithms::huffman::bits::BitWriter;
use crate::algorithms::huffman::{Code, MAX_CODEWORD_LEN};
use crate::algorithms::simd::SimdLevel;

pub type Bits = BitWriter<true>;
/// How often each symbol occurs.
pub type Counts = [u32; SYMBOLS];

/// A block's first bits, for one that is not final.
const TYPE_WIDTH: u32 = 3;
const STORED: u64 = 0b000;
const FIXED: u64 = 0b010;
const DYNAMIC: u64 = 0b100;

/// Writes `text`, which `items` spell, in the form that takes the fewest bits. Returns the place of
/// the bit that would make it the final block.
pub fn write(
    text: &[u8],
    items: &[Item],
    counts: &Counts,
    bits: &mut Bits,
    level: SimdLevel,
) -> usize {
    let (mut counts, mut start) = (*counts, bits.bit_len());
    counts[END_OF_BLOCK] = 1;
    let own = Codes::for_counts(&counts);
    let table = Table::new(&own);
    let own_bits = table.bits() + own.spend_on(&counts);
    let fixed_bits = spend(&FIXED_LENGTHS, &counts);
    // The padding and the two lengths take up to five bytes.
    if 8 * (text.len() + 5) <= own_bits.min(fixed_bits) {
        for part in text.chunks(u16::MAX.into()) {
            start = bits.bit_len();
            write_stored(part, bits);
        }
    } else if fixed_bits <= own_bits {
        bits.put(FIXED, TYPE_WIDTH);
        Codes::fixed().write(items, bits, level);
    } else {
        bits.put(DYNAMIC, TYPE_WIDTH);
        table.write(bits);
        own.write(items, bits, level);
    }
    start
}

/// With no text, this brings the stream to a whole byte.
pub fn write_stored(text: &[u8], bits: &mut Bits) {
    let len = text.len() as u16;
    bits.put(STORED, TYPE_WIDTH);
    bits.put_bytes([len, !len].map(u16::to_le_bytes).as_flattened());
    bits.put_bytes(text);
}

static FIXED_LENGTHS: [u8; SYMBOLS] = {
    let mut lengths = [0; SYMBOLS];
    let mut symbol = 0;
    while symbol < SYMBOLS {
        lengths[symbol] = match symbol {
            0..144 | 280..FIRST_DISTANCE => 8,
            144..256 => 9,
            256..280 => 7,
            FIRST_DISTANCE.. => 5,
        };
        symbol += 1;
    }
    lengths
};

/// The bits of all the symbols, with their extra bits.
fn spend(lengths: &[u8], counts: &Counts) -> usize {
    let bits = |symbol: usize| {
        counts[symbol] * (u32::from(lengths[symbol]) + symbols::extra_width(symbol))
    };
    (0..SYMBOLS).map(bits).sum::<u32>() as usize
}

struct Codes {
    /// It has the lengths too.
    literals: Code<FIRST_DISTANCE>,
    distances: Code<DISTANCES>,
}

impl Codes {
    fn for_counts(counts: &Counts) -> Self {
        let (literals, distances) = halves(counts);
        Self {
            literals: Code::for_counts(literals, MAX_CODEWORD_LEN),
            distances: Code::for_counts(distances, MAX_CODEWORD_LEN),
        }
    }

    fn fixed() -> Self {
        let (&literals, &distances) = halves(&FIXED_LENGTHS);
        let codes = Code::from_lengths(literals).zip(Code::from_lengths(distances));
        codes.map(|(literals, distances)| Self { literals, distances }).expect("they are complete")
    }

    fn spend_on(&self, counts: &Counts) -> usize {
        spend(&[&self.literals.lengths()[..], self.distances.lengths()].concat(), counts)
    }

    /// Writes `items`, and the end of the block.
    fn write(&self, items: &[Item], bits: &mut Bits, level: SimdLevel) {
        // By symbol: its codeword, the length of that, and the width of the codeword and the extra
        // bits.
        let mut fields = [(0, 0, 0); 512];
        let codewords = codewords(&self.literals).chain(codewords(&self.distances));
        for (symbol, (codeword, len)) in codewords.enumerate() {
            fields[symbol] = (codeword, len, len + symbols::extra_width(symbol) as u8);
        }
        let field = |item: Item| {
            let (codeword, len, width) = fields[item.symbol()];
            (u64::from(item.extra()) << len | u64::from(codeword), u32::from(width))
        };
        // A length and its distance take 48 bits at most, as do any two neighbours.
        let (pairs, rest) = items.as_chunks();
        let mut writer = std::mem::take(bits);
        *bits = level.vectorize(
            #[inline(always)]
            move || {
                for &[first, second] in pairs {
                    let ((first, first_width), (second, second_width)) =
                        (field(first), field(second));
                    writer.put(second << first_width | first, first_width + second_width);
                }
                writer
            },
        );
        rest.iter().map(|&item| field(item)).for_each(|(value, width)| bits.put(value, width));
        let (codeword, len, _) = fields[END_OF_BLOCK];
        bits.put(codeword.into(), len.into());
    }
}

fn halves<T>(all: &[T; SYMBOLS]) -> (&[T; FIRST_DISTANCE], &[T; DISTANCES]) {
    all.first_chunk().zip(all.last_chunk()).expect("they make up the whole")
}

/// Each codeword and its length. A codeword's high bit goes first, into a stream that starts with
/// low bits.
fn codewords<const N: usize>(code: &Code<N>) -> impl Iterator<Item = (u16, u8)> {
    let codewords = code.codewords().into_iter().zip(*code.lengths());
    codewords.map(|(codeword, len)| (codeword.reverse_bits().rotate_left(len.into()), len))
}

/// Codes as they are stored: their codewords' lengths in runs, under a third code.
struct Table {
    /// How many lengths of each code are given.
    literals: usize,
    distances: usize,
    /// Each a symbol of `code`, and the value of its extra bits.
    runs: Vec<(u8, u8)>,
    code: Code<19>,
}

impl Table {
    /// The symbols for runs: each with its least and greatest length, and its extra bits.
    const SAME: (u8, usize, usize) = (16, 3, 6);
    const FEW_ZEROS: (u8, usize, usize) = (17, 3, 10);
    const MANY_ZEROS: (u8, usize, usize) = (18, 11, 138);
    const EXTRA_WIDTHS: [u32; 19] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 7];
    /// The order in which the third code's lengths are stored, in three bits each.
    const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    fn new(codes: &Codes) -> Self {
        let [literals, distances] =
            [&codes.literals.lengths()[..], codes.distances.lengths()].map(trimmed);
        let mut runs = Vec::with_capacity(SYMBOLS);
        for run in [literals, distances].concat().chunk_by(|a, b| a == b) {
            let (length, mut left) = (run[0], run.len());
            if length > 0 {
                runs.push((length, 0));
                left -= 1;
            }
            let kinds =
                if length > 0 { &[Self::SAME][..] } else { &[Self::MANY_ZEROS, Self::FEW_ZEROS] };
            for &(symbol, least, greatest) in kinds {
                while left >= least {
                    runs.push((symbol, (left.min(greatest) - least) as u8));
                    left -= left.min(greatest);
                }
            }
            runs.extend(std::iter::repeat_n((length, 0), left));
        }
        let mut counts = [0; 19];
        runs.iter().for_each(|&(symbol, _)| counts[usize::from(symbol)] += 1);
        Self {
            literals: literals.len(),
            distances: distances.len(),
            runs,
            code: Code::for_counts(&counts, 7),
        }
    }

    /// Gives `put` each field and its width.
    fn for_each_field(&self, mut put: impl FnMut(u64, u32)) {
        let ordered = Self::ORDER.map(|symbol| self.code.lengths()[symbol]);
        let ordered = &ordered[..trimmed(&ordered).len().max(4)];
        put(self.literals as u64 - 257, 5);
        put(self.distances as u64 - 1, 5);
        put(ordered.len() as u64 - 4, 4);
        ordered.iter().for_each(|&length| put(length.into(), 3));
        let codewords: Vec<_> = codewords(&self.code).collect();
        for &(symbol, extra) in &self.runs {
            let (codeword, len) = codewords[usize::from(symbol)];
            put(
                u64::from(extra) << len | u64::from(codeword),
                u32::from(len) + Self::EXTRA_WIDTHS[usize::from(symbol)],
            );
        }
    }

    fn bits(&self) -> usize {
        let mut bits = 0;
        self.for_each_field(|_, width| bits += width as usize);
        bits
    }

    fn write(&self, bits: &mut Bits) {
        self.for_each_field(|value, width| bits.put(value, width));
    }
}

/// Without the zeros at the end.
fn trimmed(lengths: &[u8]) -> &[u8] {
    &lengths[..lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1)]
}
