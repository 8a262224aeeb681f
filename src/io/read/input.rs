//! An open file, pipe or device.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rustix::fs::OFlags;

use crate::algorithms::memory;
use crate::io::system::descriptor::{self, Direction};
use crate::io::system::paths::{self, display_name, is_dash};
use crate::io::system::standard;
use crate::io::threads;

/// How soon a wait on a silent pipe notices that its answer is no longer wanted.
const CANCEL_CHECK: Duration = Duration::from_millis(20);

pub struct Input {
    path: PathBuf,
    pub(in crate::io) file: File,
    /// As it was when the file was opened.
    pub metadata: Metadata,
    /// Where reading began: an earlier command may have used part of a redirected stdin. All
    /// positions count from here.
    pub start: u64,
}

/// Whether two names or handles lead to one file.
pub fn same_file(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Whether two looks at a file show the same size and time of modification.
pub fn same_stamp(a: &Metadata, b: &Metadata) -> bool {
    (a.len(), a.mtime(), a.mtime_nsec()) == (b.len(), b.mtime(), b.mtime_nsec())
}

impl Input {
    /// Opens `path`, or stdin for `-`. A folder is an error.
    pub fn open(path: &Path) -> Result<Arc<Self>> {
        Self::open_unnamed(path).map(Arc::new).with_context(|| display_name(path))
    }

    /// Opens the file at `path` once no other process has done so this way. Dropping it lets the
    /// next one in.
    pub fn open_locked(path: &Path) -> Result<Arc<Self>> {
        loop {
            let input = Self::open(path)?;
            input.file.lock().context("cannot be locked").with_context(|| input.name())?;
            // Whoever held the lock has most likely put a new file in this one's place.
            if same_file(&input.metadata, &fs::metadata(path).with_context(|| input.name())?) {
                return Ok(input);
            }
        }
    }

    fn open_unnamed(path: &Path) -> io::Result<Self> {
        let mut file = match is_dash(path) {
            true => standard::input()?,
            false => paths::open(path, OFlags::RDONLY)?.into(),
        };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::from_raw_os_error(libc::EISDIR));
        }
        if !metadata.is_file() {
            descriptor::widen_pipe(&file);
        }
        let start = if is_dash(path) && metadata.is_file() { file.stream_position()? } else { 0 };
        Ok(Self { path: path.to_owned(), file, metadata, start })
    }

    /// The name for messages.
    pub fn name(&self) -> String {
        display_name(&self.path)
    }

    /// The path as given, unless this is stdin.
    pub fn path(&self) -> Option<&Path> {
        Some(&*self.path).filter(|path| !is_dash(path))
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Reads a pipe to its end, so that its writer does not die of a closed one.
    pub fn discard_rest(&self) {
        let mut room = vec![0; 1 << 16];
        while self.read(&mut room).is_ok_and(|count| count > 0) {}
    }

    /// Fails if a regular file was written to since it was opened.
    pub fn verify_unchanged(&self) -> Result<()> {
        let now = self.file.metadata().with_context(|| self.name())?;
        if now.is_file() && !same_stamp(&now, &self.metadata) {
            bail!("{}: the file changed while it was being read", self.name());
        }
        Ok(())
    }

    /// How many bytes a regular file had to offer when opened. `None` for pipes and devices, and
    /// for a size of zero, which is what the files of `/proc` claim.
    pub fn stored_len(&self) -> Option<u64> {
        let len = self.metadata.len().saturating_sub(self.start);
        (self.metadata.is_file() && len > 0).then_some(len)
    }

    /// Whether a read may have to wait for another program.
    pub fn is_live(&self) -> bool {
        !self.metadata.is_file()
    }

    /// Waits until a read would not. False if `patience` runs out first.
    pub fn has_more_within(&self, patience: Duration) -> bool {
        !self.is_live() || descriptor::wait_until_ready(&self.file, Direction::Read, Some(patience))
    }

    /// Returns as soon as any bytes arrive. Inside [`threads::ordered`], a wait on a silent pipe
    /// ends once the run has stopped.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            while !self.has_more_within(CANCEL_CHECK) {
                if threads::is_stopped() {
                    return Err(io::Error::other("reading was cancelled"));
                }
            }
            match (&self.file).read(buffer) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                outcome => return outcome,
            }
        }
    }

    /// Like [`fill`], at `offset` in a regular file. Threads may do this at the same time.
    pub fn fill_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let offset = self.start.saturating_add(offset);
        fill(buffer, |rest, done| self.file.read_at(rest, offset + done as u64))
    }

    /// Leaves a redirected stdin at `offset`, where the next command to share it will go on.
    pub fn leave_at(&self, offset: u64) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(self.start.saturating_add(offset))).map(drop)
    }

    /// Likewise at its end. The work has succeeded whatever becomes of this.
    pub fn leave_at_end(&self) {
        let _ = self.stored_len().map(|len| self.leave_at(len));
    }

    /// Fails if the file is now shorter than when it was opened.
    pub fn verify(&self) -> io::Result<()> {
        match self.stored_len().is_some() && self.file.metadata()?.len() < self.metadata.len() {
            true => Err(shrank()),
            false => Ok(()),
        }
    }
}

pub fn shrank() -> io::Error {
    io::Error::other("the file shrank while it was being read")
}

/// Calls `read` until `buffer` is full or the input ends, and returns the bytes read. `read` is also
/// told how many those are so far.
pub fn fill(
    buffer: &mut [u8],
    mut read: impl FnMut(&mut [u8], usize) -> io::Result<usize>,
) -> io::Result<usize> {
    let mut done = 0;
    while done < buffer.len() {
        match read(&mut buffer[done..], done) {
            Ok(0) => break,
            Ok(count) => done += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(done)
}

/// Appends what one `read` of at most `most` bytes gives, and returns how many that was.
pub fn append(
    bytes: &mut Vec<u8>,
    most: usize,
    read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
) -> io::Result<usize> {
    let old_len = bytes.len();
    memory::try_reserve(bytes, most).map_err(|_| ErrorKind::OutOfMemory)?;
    bytes.resize(old_len + most, 0);
    let outcome = read(&mut bytes[old_len..]);
    bytes.truncate(old_len + *outcome.as_ref().unwrap_or(&0));
    outcome
}
