//! Compressed input: `.huf`, gzip, zstd, xz, lzma, bzip2 and lz4, unpacked in this process.
//!
//! An [`Unpacker`] finds the [`piece`]s of the input in order. Those
//! of `.huf` and [`bgzf`], and the frames of zstd and blocks of xz, stand alone. They are decoded on any
//! thread, or not at all if an [`index`] rules them out. Other input is one long
//! stream for each of their [`members`], which a [`codec`] decodes as it goes. `decompress` has the
//! pieces pushed to it, and every other command pulls them through the [`reader`].

mod bgzf;
pub(super) mod codec;
pub(super) mod error;
mod huf;
pub(super) mod index;
mod members;
mod piece;
mod reader;
mod unpacker;

pub use super::signature::{Container, Format, Packing};
pub use error::allow_memory;
pub use huf::huf_encoder;
pub(super) use reader::Unpacked;
pub use unpacker::{EVERYTHING, Sizes, Unpacker};
