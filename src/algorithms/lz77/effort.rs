//! How hard a parse looks for matches, and what it expects of them.

/// What a compression level asks of the parser.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub strategy: Strategy,
    /// A hash table has 2 to this power entries. A larger one remembers more, and misses the cache more.
    pub table_bits: u32,
    /// The greatest distance.
    pub window: usize,
    /// The length of the keys in English text. Shorter keys find more matches, which takes longer,
    /// and lead less often to the longest.
    pub key_len: usize,
    /// Whether the coder has a short way to say that a distance is the same as the last.
    pub repeats_are_cheap: bool,
}

/// Which matches compete, from the fastest choice to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The nearest.
    Greedy,
    /// That, and the nearest that reaches further.
    Lazy,
    /// A few, by keys of two lengths.
    TwoKeys,
    /// The same, following each chain this far.
    Deep(usize),
}

/// A strategy as numbers of candidates.
#[derive(Clone, Copy)]
pub struct Probes {
    /// By short keys, at the first position that has a match and at the next two.
    pub short: [usize; 3],
    /// By long keys, at the same positions.
    pub long: [usize; 3],
    /// By the key that ends one byte past the best match so far, which any longer match shares.
    pub tail: usize,
}

impl Strategy {
    /// What takes about as long, on a text that has few phrases.
    pub fn for_long_matches(self) -> Self {
        match self {
            Self::Greedy => Self::Greedy,
            Self::Lazy => Self::TwoKeys,
            Self::TwoKeys => Self::Deep(8),
            Self::Deep(depth) => Self::Deep(2 * depth),
        }
    }

    #[inline(always)]
    pub fn probes(self) -> Probes {
        match self {
            Self::Greedy => Probes { short: [1, 0, 0], long: [0; 3], tail: 0 },
            Self::Lazy => Probes { short: [1, 0, 0], long: [0; 3], tail: 1 },
            Self::TwoKeys => Probes { short: [1, 1, 0], long: [1, 1, 1], tail: 2 },
            Self::Deep(depth) => Probes { short: [depth / 2; 3], long: [depth; 3], tail: depth },
        }
    }
}

impl Probes {
    #[inline(always)]
    pub fn has_long_keys(self) -> bool {
        self.long[0] > 0
    }
}

/// An effort, fitted to a text.
#[derive(Clone, Copy)]
pub struct Fit {
    pub short_key_len: usize,
    pub long_key_len: usize,
    /// About the bits that a match saves for each of its bytes.
    pub byte_bits: i32,
}

impl Fit {
    /// The more varied the text, the more a literal costs, and the shorter a match that pays.
    pub fn new(effort: Effort, text: &[u8]) -> Self {
        let (longer, byte_bits) = match variety(text) {
            // Genomes.
            ..40 => (4, 2),
            // Numbers, whose neighbours share a few digits.
            40..140 => (-1, 4),
            // Letters of two bytes.
            140..250 if !text[..text.len().min(1024)].is_ascii() => (1, 4),
            // English, source code and logs.
            140..900 => (0, 4),
            // Machine code.
            900.. => (-1, 5),
        };
        let short_key_len = effort.key_len.saturating_add_signed(longer).min(8);
        Self { short_key_len, long_key_len: (2 * short_key_len - 1).min(8), byte_bits }
    }
}

/// How many different pairs of neighbouring bytes there are among 2048, taken from all over `text`.
fn variety(text: &[u8]) -> u32 {
    const PLACES: usize = 128;
    const PAIRS_AT_EACH: usize = 16;
    let mut seen = [0u64; (1 << 16) / 64];
    for part in text.chunks(text.len().div_ceil(PLACES).max(PAIRS_AT_EACH + 1)) {
        for &pair in part.array_windows().take(PAIRS_AT_EACH) {
            let pair = usize::from(u16::from_le_bytes(pair));
            seen[pair / 64] |= 1 << (pair % 64);
        }
    }
    seen.iter().map(|bits| bits.count_ones()).sum()
}
