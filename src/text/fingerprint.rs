//! Hashing a few letters, for the tables that intern units and find shared stretches.

use std::hash::Hasher;

/// A hash of a short stretch of letters, whose high bits are the best mixed.
#[inline(always)]
pub fn fingerprint<L: bytemuck::Pod>(letters: &[L]) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(bytemuck::cast_slice(letters));
    hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
