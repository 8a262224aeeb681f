//! Guesses which bytes of a pattern are least likely to be met by chance.

/// The bytes of prose, source code and logs, commonest first.
const COMMON: &[u8] = b" etaiornsl\n_cd0uh\tpm,f.1g-E)(/TSAb2;RICvyw*=\"xkN:PDOLM3F456897";

/// A rough weight, higher for a commoner byte.
pub fn commonness(byte: u8) -> usize {
    match byte {
        // Padding in binary files; and in UTF-8, the byte that a whole alphabet starts with.
        0 | 0xC2.. => 100,
        0x80.. => 25,
        _ => COMMON.iter().position(|&common| common == byte).map_or(3, |rank| 400 / (rank + 4)),
    }
}

/// `N` offsets that all `patterns` have, at which their bytes should rule out the most. Offsets
/// repeat if a pattern is shorter than `N`.
#[cfg(target_arch = "x86_64")]
pub fn telling_offsets<const N: usize>(patterns: &[&[u8]]) -> [usize; N] {
    const HORIZON: usize = 256;
    let column = |offset: usize| patterns.iter().map(move |pattern| pattern[offset]);
    let horizon = super::shortest_len(patterns).min(HORIZON);
    let mut weights: Vec<usize> =
        (0..horizon).map(|offset| column(offset).map(commonness).sum()).collect();
    std::array::from_fn(|_| {
        let best = (0..horizon).min_by_key(|&offset| weights[offset]).unwrap_or(0);
        // Neighbours go together in a language, and equal bytes in a run, so both tell less.
        for (offset, weight) in weights.iter_mut().enumerate() {
            let near = if offset.abs_diff(best) == 1 { 2 } else { 1 };
            let same = if column(offset).eq(column(best)) { 8 } else { 1 };
            *weight = weight.saturating_mul(near * same);
        }
        weights[best] = usize::MAX;
        best
    })
}
