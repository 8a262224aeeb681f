//! Sources, and what can be made of them.
//!
//! A [`source`] names a [`stream`] of bytes, which comes from an [`input`] or from another stream:
//! [`unpack`], [`archive`] and [`decode`] each take streams and give streams. One that is stored
//! somewhere is also an [`extent`]. [`blocks`], [`lines`] and [`table`] cut the text for its user.

pub mod archive;
pub mod blocks;
mod buffer;
mod decode;
mod extent;
mod input;
pub mod lines;
mod mapping;
mod signature;
mod source;
mod stream;
pub mod table;
pub mod unpack;
mod workbook;

pub use decode::{check_utf8, stray_bytes_warning};
pub use input::{Input, same_file, same_stamp};
pub use source::{Content, Contents, Source};
