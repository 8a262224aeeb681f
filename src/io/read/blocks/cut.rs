//! Where one block may end and the next begin.

/// Small enough to stay in a core's cache between being read and being searched.
pub const BLOCK_LEN: usize = 256 * 1024;

/// What a block holds of the bytes before it: enough to judge a word's edge, and to stay aligned.
const LEAD: usize = 64;

#[derive(Clone, Copy)]
pub enum Cut {
    /// After either of these bytes.
    Lines([u8; 2]),
    /// Anywhere. A block also holds the `overlap` bytes that follow it, for its last occurrences.
    Bytes { overlap: usize, spans_lines: bool },
    /// After exactly `len` bytes, however they arrive. A block also holds the `lead` bytes before it.
    Every { len: usize, lead: usize },
}

impl Cut {
    pub(super) fn block_len(self) -> usize {
        match self {
            Self::Lines(_) => BLOCK_LEN,
            Self::Bytes { overlap, .. } => BLOCK_LEN.max(4 * overlap),
            Self::Every { len, .. } => len,
        }
    }

    /// How many of the bytes before a block are loaded with it.
    pub(super) fn lead(self) -> usize {
        if let Self::Every { lead, .. } = self { lead } else { LEAD }
    }

    /// The last position at which `text` can be cut without seeing more, or 0. Its own bytes begin at
    /// `start`, and those before `seen` are known to hold no line's end.
    pub(super) fn last_in(self, text: &[u8], start: usize, seen: usize) -> usize {
        let after_last = |[a, b]: [u8; 2]| {
            memchr::memrchr2(a, b, &text[seen..]).map_or(0, |found| seen + found + 1)
        };
        match self {
            Self::Lines(ends) => after_last(ends),
            Self::Bytes { overlap, spans_lines } => {
                let whole_lines = if spans_lines { 0 } else { after_last([b'\n'; 2]) };
                whole_lines.max(text.len().saturating_sub(overlap))
            }
            Self::Every { len, .. } if text.len() >= start + len => start + len,
            Self::Every { .. } => 0,
        }
    }
}
