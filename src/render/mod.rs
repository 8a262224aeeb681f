//! Values to bytes, for people and for other programs. Nothing here writes to a file.

pub mod alignment;
pub mod diff;
pub mod dot;
pub mod escape;
pub mod explain;
pub mod json;
pub mod palette;
pub mod parse;
pub mod row;
pub mod script;
pub mod style;
pub mod table;
pub mod tree;

/// Appends `number` in decimal, several times faster than `write!` does.
#[inline]
pub fn push_number(number: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
