//! What can be wrong with a `.huf` file.

use std::io::{self, ErrorKind};

use super::{MAX_BLOCK_LOG, VERSION};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("not a .huf file")]
    NotHuf,
    #[error("not a .huf file: it is empty")]
    Empty,
    #[error("damaged, or from a newer strtool: .huf version {0}, and this reads up to {VERSION}")]
    Version(u8),
    #[error("damaged: blocks of 2^{0} bytes are over the limit of 2^{MAX_BLOCK_LOG}")]
    BlockLimit(u8),
    #[error("truncated: the compressed data ends too soon")]
    Truncated,
    #[error("trailing rubbish at byte {0}")]
    Rubbish(u64),
    #[error("damaged at byte {offset}: {kind}")]
    Damaged { offset: u64, kind: DamageKind },
    #[error("out of memory")]
    OutOfMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DamageKind {
    #[error("a header was changed, or a block is missing, repeated or out of order")]
    Header,
    #[error("the block that starts there fails its checksum")]
    Checksum,
    #[error("the block that starts there is not validly coded")]
    Coding,
    #[error("the trailer does not match the blocks before it")]
    Trailer,
}

impl DamageKind {
    pub(super) fn at(self, offset: u64) -> Error {
        Error::Damaged { offset, kind: self }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(ErrorKind::InvalidData, error)
    }
}
