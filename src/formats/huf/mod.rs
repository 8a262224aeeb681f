//! The `.huf` container, which docs/huf-format.md specifies.
//!
//! A file is one or more *members*: a header, blocks that decode on their own, and a trailer.
//! [`Member`] frames the blocks that an [`Encoder`] makes. [`Scanner`] finds them again and a
//! [`Decoder`] restores them, so callers can spread the blocks over threads. [`seek`]
//! answers from the trailers alone. Content of less than a block has the [`compact`] form instead.

mod block;
mod compact;
mod error;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzz;
mod kind;
mod member;
mod scanner;
pub mod seek;
#[cfg(test)]
mod tests;

pub use block::{Decoder, Encoder, Frame, Memory, Method, Preset};
pub use error::Error;
pub use member::{MAGIC, Member};
pub use scanner::{Block, Fetch, Scanner};

/// The newest version. Every earlier one is read too.
const VERSION: u8 = 3;
/// Blocks hold at most 8 MiB, which bounds what any file can make a decoder allocate.
const MAX_BLOCK_LOG: u8 = 23;
