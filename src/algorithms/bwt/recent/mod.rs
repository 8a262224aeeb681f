//! The move-to-front list: all 256 bytes, the most recent first.
//!
//! Most ranks are small, so both forms keep the first 16 bytes in a register.

mod portable;
#[cfg(target_arch = "x86_64")]
mod vector;

pub use portable::Portable;
#[cfg(target_arch = "x86_64")]
pub use vector::Vector;

pub trait Recent {
    /// The place of `byte`, from 0.
    fn rank_of(&self, byte: u8) -> u8;

    /// Moves the byte at `rank` to the front and returns it. With `swap`, the two bytes that then
    /// follow it trade places.
    fn promote(&mut self, rank: u8, swap: bool) -> u8;
}
