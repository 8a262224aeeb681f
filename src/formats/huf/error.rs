//! What can be wrong with a `.huf` file.

use std::io::{self, ErrorKind};

use super::member::{MAX_BLOCK_LOG, VERSION};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("not a .huf file")]
    NotHuf,
    #[error("not a .huf file: it is empty")]
    Empty,
    #[error("not a .huf file but {format} data; try {tool}")]
    Foreign { format: &'static str, tool: &'static str },
    #[error("damaged, or from a newer strtool: .huf version {0}, and this reads version {VERSION}")]
    Version(u8),
    #[error("damaged: blocks of 2^{0} bytes are over the limit of 2^{MAX_BLOCK_LOG}")]
    BlockLimit(u8),
    #[error("truncated: the compressed data ends too soon")]
    Truncated,
    #[error("trailing rubbish at byte {0}")]
    Rubbish(u64),
    #[error("damaged at byte {offset}: {fault}")]
    Damaged { offset: u64, fault: Fault },
    #[error("out of memory")]
    OutOfMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("a header was changed, or a block is missing, repeated or out of order")]
    Header,
    #[error("the block that starts there fails its checksum")]
    Checksum,
    #[error("the block that starts there is not validly coded")]
    Coding,
    #[error("the trailer does not match the blocks before it")]
    Trailer,
}

impl Fault {
    pub(super) fn at(self, offset: u64) -> Error {
        Error::Damaged { offset, fault: self }
    }
}

impl Error {
    /// Says what a file that starts with `start` is instead.
    pub fn for_other_format(start: &[u8]) -> Self {
        let (format, tool) = match start {
            [0x1F, 0x8B, ..] => ("gzip", "gzip -d"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                ("zstd", "zstd -d")
            }
            [0xFD, b'7', b'z', b'X', b'Z', ..] => ("xz", "xz -d"),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("bzip2", "bzip2 -d"),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => {
                ("zip", "unzip")
            }
            [0x04, 0x22, 0x4D, 0x18, ..] => ("lz4", "lz4 -d"),
            [b'7', b'z', 0xBC, 0xAF, ..] => ("7-Zip", "7z x"),
            _ => return Self::NotHuf,
        };
        Self::Foreign { format, tool }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(ErrorKind::InvalidData, error)
    }
}
