//! The kinds of block.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Stored = 1,
    Repeated = 2,
    OneStream = 3,
    Lanes = 4,
    BurrowsWheeler = 5,
    Lz77 = 6,
    Parts = 7,
    Deflate = 8,
    /// A digest for searches, and then a block of another kind.
    Indexed = 9,
}

impl Kind {
    const ALL: [Self; 9] = [
        Self::Stored,
        Self::Repeated,
        Self::OneStream,
        Self::Lanes,
        Self::BurrowsWheeler,
        Self::Lz77,
        Self::Parts,
        Self::Deflate,
        Self::Indexed,
    ];

    pub fn from_number(number: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| kind as u8 == number)
    }

    /// The version of the format that brought it.
    pub fn version(self) -> u8 {
        match self {
            Self::Deflate | Self::Indexed => 3,
            Self::Lz77 | Self::Parts => 2,
            _ => 1,
        }
    }
}
