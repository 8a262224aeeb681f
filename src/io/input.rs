//! A file, pipe or device to read bytes from.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Deref;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::descriptor::{self, Direction};
use super::{Mapping, dash, display_name, is_dash, parallel};

/// Below this size, reading costs less than mapping. It also covers the files of `/sys`, which
/// overstate their size.
const SMALLEST_MAPPED: u64 = 64 * 1024;

/// How soon a wait on a silent pipe notices that its answer is no longer wanted.
const CANCEL_CHECK_MILLISECONDS: i32 = 20;

/// An open input. Its own methods name the file in their errors; those of [`Read`] and [`Seek`]
/// cannot, so their callers add [`Input::name`].
pub struct Input {
    path: PathBuf,
    file: File,
    metadata: Metadata,
    /// Where reading began: an earlier command may have used part of a redirected stdin.
    start: u64,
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
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_unnamed(path).with_context(|| display_name(path))
    }

    pub fn stdin() -> Result<Self> {
        Self::open(dash())
    }

    fn open_unnamed(path: &Path) -> io::Result<Self> {
        let mut file = match is_dash(path) {
            true => File::from(io::stdin().as_fd().try_clone_to_owned()?),
            false => File::open(path)?,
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
        (!is_dash(&self.path)).then_some(&self.path)
    }

    /// The file's attributes when it was opened.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The open file, to lock it or ask about it. Reading goes through `Input`.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// How many bytes a regular file had to offer when opened. `None` for pipes and devices, and
    /// for a size of zero, which is what the files of `/proc` claim.
    pub fn stored_len(&self) -> Option<u64> {
        let len = self.metadata.len().saturating_sub(self.start);
        (self.metadata.is_file() && len > 0).then_some(len)
    }

    /// Reads until `buffer` is full or the input ends, and returns the bytes read.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        fill_with(buffer, |rest, _| self.read(rest)).with_context(|| self.name())
    }

    /// Like [`Input::fill`], at `offset` in a regular file. Threads may do this at the same time.
    pub fn fill_at(&self, buffer: &mut [u8], offset: u64) -> Result<usize> {
        let offset = self.start.saturating_add(offset);
        fill_with(buffer, |rest, done| self.file.read_at(rest, offset + done as u64))
            .with_context(|| self.name())
    }

    /// Reads all that is left. More than `limit` bytes is an error, found before reading where the
    /// size is known.
    pub fn read_all(&mut self, limit: usize) -> Result<Vec<u8>> {
        let too_large =
            |input: &Self| anyhow!("larger than the limit of {limit} bytes").context(input.name());
        let expected = self.stored_len().unwrap_or(0);
        if expected > limit as u64 {
            return Err(too_large(self));
        }
        let mut bytes = Vec::new();
        let reserved = bytes.try_reserve_exact(expected as usize);
        reserved
            .map_err(|_| io::Error::from(ErrorKind::OutOfMemory))
            .and_then(|()| self.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes))
            .with_context(|| self.name())?;
        if bytes.len() > limit {
            return Err(too_large(self));
        }
        self.verify()?;
        Ok(bytes)
    }

    /// Maps the file, unless it is of a kind or on a file system that cannot be mapped.
    pub fn map(&self) -> Option<Mapping> {
        let len = usize::try_from(self.stored_len()?).ok()?;
        Mapping::new(&self.file, self.start, len, self.name())
    }

    /// The whole content: mapped if that pays, and else read, up to `limit` bytes.
    pub fn bytes(&mut self, limit: usize) -> Result<Bytes> {
        let worth_mapping = self.stored_len().is_some_and(|len| len >= SMALLEST_MAPPED);
        match worth_mapping.then(|| self.map()).flatten() {
            Some(mapping) => Ok(Bytes::Mapped(mapping)),
            None => self.read_all(limit).map(Bytes::Read),
        }
    }

    /// Fails if the file is now shorter than when it was opened.
    pub fn verify(&self) -> Result<()> {
        match self.stored_len() {
            Some(_) => verify_len(&self.file, self.metadata.len()).with_context(|| self.name()),
            None => Ok(()),
        }
    }

    /// Fails if a regular file was written to since it was opened.
    pub fn verify_unchanged(&self) -> Result<()> {
        let now = self.file.metadata().with_context(|| self.name())?;
        if self.metadata.is_file() && !same_stamp(&now, &self.metadata) {
            bail!("{}: the file changed while it was being read", self.name());
        }
        Ok(())
    }
}

pub(super) fn verify_len(file: &File, expected: u64) -> Result<()> {
    if file.metadata()?.len() < expected {
        bail!("the file shrank while it was being read");
    }
    Ok(())
}

fn fill_with(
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

impl Read for Input {
    /// Returns as soon as any bytes arrive. Inside [`parallel::ordered`], a wait on a silent pipe
    /// ends once the run has stopped.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            while !self.metadata.is_file()
                && !descriptor::wait_until_ready(
                    &self.file,
                    Direction::Read,
                    CANCEL_CHECK_MILLISECONDS,
                )
            {
                if parallel::is_stopped() {
                    return Err(io::Error::other("reading was cancelled"));
                }
            }
            match self.file.read(buffer) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                outcome => return outcome,
            }
        }
    }
}

impl Seek for Input {
    /// Positions count from where reading began.
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = match to {
            SeekFrom::Start(offset) => SeekFrom::Start(self.start.saturating_add(offset)),
            relative => relative,
        };
        Ok(self.file.seek(to)?.saturating_sub(self.start))
    }
}

/// The whole content of an input.
pub enum Bytes {
    Mapped(Mapping),
    Read(Vec<u8>),
}

impl Bytes {
    /// See [`Mapping::verify`]: call this before printing what was found in the bytes.
    pub fn verify(&self) -> Result<()> {
        match self {
            Self::Mapped(mapping) => mapping.verify(),
            Self::Read(_) => Ok(()),
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(mapping) => mapping,
            Self::Read(bytes) => bytes,
        }
    }
}
