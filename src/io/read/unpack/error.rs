//! What can be wrong with another tool's compressed file or archive.

use std::io::{self, ErrorKind};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// The most history that a stream may ask its decoder to keep: zstd's own default, and twice what
/// `xz -9` needs. A few bytes of header could otherwise claim gigabytes.
static MAX_WINDOW_LEN: AtomicU64 = AtomicU64::new(1 << 27);

pub fn max_window_len() -> u64 {
    MAX_WINDOW_LEN.load(Relaxed)
}

/// Sets that limit for the rest of the process.
pub fn allow_memory(len: u64) {
    MAX_WINDOW_LEN.store(len, Relaxed);
}

/// Each names the format first.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("truncated: the {0} data ends too soon")]
    Truncated(&'static str),
    #[error("damaged {0} data: {1}")]
    Damaged(&'static str, &'static str),
    #[error("trailing rubbish after the {0} data, at byte {1}")]
    Rubbish(&'static str, u64),
    #[error("its {0} window or dictionary is over the limit of {mib} MiB; --memory raises it", mib = max_window_len() as f64 / f64::from(1 << 20))]
    Window(&'static str),
    #[error("the {0} data needs {1}; unpack it with {0}")]
    Needs(&'static str, &'static str),
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(ErrorKind::InvalidData, error)
    }
}
