//! Compressed input: `.huf`, gzip, zstd, xz, lzma, bzip2 and lz4, unpacked in this process.
//!
//! An [`Unpacker`] finds the [`piece`]s of the input in order. Those
//! of `.huf` and [`bgzf`] stand alone, and are decoded on any thread. The other formats are one long
//! stream for each of their [`members`], which a [`codec`] decodes as it goes. `decompress` has the
//! pieces pushed to it, and every other command pulls them through the [`reader`].

mod bgzf;
pub(super) mod codec;
pub(super) mod error;
mod huf;
mod members;
mod piece;
mod reader;
mod unpacker;

pub use super::signature::{Format, Packing};
pub use error::allow_memory;
pub use huf::huf_encoder;
pub(super) use reader::Unpacked;
pub use unpacker::{EVERYTHING, Sizes, Unpacker};
