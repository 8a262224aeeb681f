//! Buffered output to stdout, or to a file that appears whole or not at all.

use std::fmt;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail};

use super::attributes::Attributes;
use super::holes::Holes;
use crate::io::progress::without_progress;
use crate::io::read::{Input, same_file};
use crate::io::system::descriptor::{self, Direction};
use crate::io::system::paths::{display_name, folder_of, is_dash, names_a_descriptor};
use crate::io::system::standard;
use crate::io::system::temporary::{self, Temporary};

const BUFFER_LEN: usize = 64 * 1024;
pub const EXISTS: &str = "already exists; use -f to replace it";

static HAS_STDOUT_FAILED: AtomicBool = AtomicBool::new(false);

/// A command that goes on after a bad input asks this, and stops if there is nowhere left to write.
pub fn has_stdout_failed() -> bool {
    HAS_STDOUT_FAILED.load(Ordering::Relaxed)
}

/// What to do about a target that already exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Refuse,
    Replace,
}

impl Existing {
    pub fn replace_if(force: bool) -> Self {
        if force { Self::Replace } else { Self::Refuse }
    }
}

/// Where results go. `write!` and `writeln!` work on it. End with [`Output::finish`]: dropped
/// without that, a file vanishes and a stream gets what was buffered.
pub struct Output {
    file: File,
    name: String,
    buffer: Vec<u8>,
    is_stdout: bool,
    is_terminal: bool,
    is_widened: bool,
    is_closed: bool,
    holes: Option<Holes>,
    pending: Option<PendingFile>,
}

/// A regular file that is still under its temporary name.
struct PendingFile {
    temporary: Temporary,
    target: PathBuf,
    existing: Existing,
    /// Without these it follows the umask.
    attributes: Option<Attributes>,
}

impl Output {
    pub fn stdout() -> Result<Self> {
        const NAME: &str = "(standard output)";
        let (file, is_closed) = standard::output().context(NAME)?;
        let mut output = Self::new(file, NAME.to_owned(), None);
        (output.is_stdout, output.is_closed) = (true, is_closed);
        Ok(output)
    }

    /// Starts writing `path`, or stdout for `-`. A FIFO or device is written in place. A symbolic
    /// link to a file is replaced, not followed, as in gzip.
    ///
    /// The file takes the owner, rights and times of a regular `source` that has a name, and is refused
    /// if it is the source. Otherwise it keeps the owner and rights of the file that it replaces.
    pub fn create(path: &Path, existing: Existing, source: Option<&Input>) -> Result<Self> {
        if is_dash(path) {
            return Self::stdout();
        }
        let source = source.filter(|source| source.metadata.is_file());
        Self::create_unnamed(path, existing, source).with_context(|| display_name(path))
    }

    fn create_unnamed(path: &Path, existing: Existing, source: Option<&Input>) -> Result<Self> {
        let old = fs::metadata(path).ok();
        if let Some(old) = &old {
            if source.is_some_and(|source| same_file(&source.metadata, old)) {
                bail!("is the source itself; choose another target");
            }
            if old.file_type().is_block_device() && existing == Existing::Refuse {
                bail!("is a disk; use -f to write over it");
            }
            if !old.is_file() || names_a_descriptor(path) {
                let file = OpenOptions::new().write(true).append(old.is_file()).open(path)?;
                return Ok(Self::new(file, display_name(path), None));
            }
        }
        match fs::symlink_metadata(path) {
            Ok(_) if existing == Existing::Refuse => bail!(EXISTS),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            _ => {}
        }
        let named =
            source.filter(|source| source.path().is_some_and(|path| !names_a_descriptor(path)));
        let attributes = match named {
            Some(source) => Some(Attributes::of_source(&source.file, &source.metadata)),
            None => old.map(|old| Attributes::of_replaced(path, old)),
        };
        // Private until it has its attributes.
        let mode = if attributes.is_some() { 0o600 } else { 0o666 };
        let (file, temporary) = Temporary::create(None, folder_of(path), mode)?;
        let target = path.to_owned();
        let pending = PendingFile { temporary, target, existing, attributes };
        Ok(Self::new(file, display_name(path), Some(pending)))
    }

    fn new(file: File, name: String, pending: Option<PendingFile>) -> Self {
        let is_terminal = file.is_terminal();
        Self {
            file,
            name,
            buffer: Vec::new(),
            is_stdout: false,
            is_terminal,
            is_widened: false,
            is_closed: false,
            holes: None,
            pending,
        }
    }

    /// Makes the errors of writing start with `name`.
    pub fn called(mut self, name: &str) -> Self {
        name.clone_into(&mut self.name);
        self
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether [`Output::finish`] leaves a regular file, rather than feeding a stream or device.
    pub fn is_stored(&self) -> bool {
        self.pending.is_some()
    }

    /// The regular file that this writes to, if any, so that a command can refuse to read it.
    pub fn regular_file(&self) -> Option<Metadata> {
        self.file.metadata().ok().filter(Metadata::is_file)
    }

    /// Whether this writes to `/dev/null`.
    pub fn is_discarded(&self) -> bool {
        let device = self.file.metadata().ok().filter(|file| file.file_type().is_char_device());
        device.is_some_and(|device| {
            fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == device.rdev())
        })
    }

    /// From here on, long runs of zeros become holes, if this is a file that can have them.
    pub fn allow_holes(&mut self) {
        self.holes = self.holes.take().or_else(|| Holes::new(&self.file));
    }

    /// Writes `bytes`. A large slice goes straight out, without a copy.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() >= BUFFER_LEN / 2 {
            self.flush()?;
            return self.send(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        self.flush_if_due()
    }

    pub fn write_fmt(&mut self, text: fmt::Arguments) -> Result<()> {
        self.buffer.write_fmt(text)?;
        self.flush_if_due()
    }

    fn flush_if_due(&mut self) -> Result<()> {
        let ends_shown_line = self.is_terminal && self.buffer.ends_with(b"\n");
        if self.buffer.len() >= BUFFER_LEN || ends_shown_line { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let outcome = self.send(&buffer);
        buffer.clear();
        self.buffer = buffer;
        outcome
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        if self.is_closed && !bytes.is_empty() {
            return Err(self.failure(standard::closed()));
        }
        if bytes.len() >= BUFFER_LEN && !self.is_widened {
            self.is_widened = true;
            descriptor::widen_pipe(&self.file);
        }
        let write = || write_all_patiently(&self.file, bytes);
        let outcome = match &mut self.holes {
            Some(holes) => holes.write(&self.file, bytes),
            None if self.is_terminal => without_progress(write),
            None => write(),
        };
        outcome.map_err(|source| self.failure(source))
    }

    /// Flushes, and gives a file that ends in a hole its length.
    fn complete(&mut self) -> Result<()> {
        self.flush()?;
        let outcome = self.holes.as_mut().map_or(Ok(()), |holes| holes.finish(&self.file));
        outcome.map_err(|source| self.failure(source))
    }

    fn failure(&self, source: io::Error) -> anyhow::Error {
        HAS_STDOUT_FAILED.fetch_or(self.is_stdout, Ordering::Relaxed);
        anyhow::Error::new(source).context(self.name.clone())
    }

    /// Writes what is buffered, and gives a file its name.
    pub fn finish(self) -> Result<()> {
        self.close(false)
    }

    /// Like [`Output::finish`], and waits until a file and its name would survive a power cut.
    pub fn finish_synced(self) -> Result<()> {
        self.close(true)
    }

    fn close(mut self, synced: bool) -> Result<()> {
        self.complete()?;
        let outcome = match self.pending.take() {
            Some(pending) => pending.publish(&self.file, synced),
            None => descriptor::check_close(&self.file),
        };
        outcome.map_err(|source| self.failure(source))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // The results before an error are still results. That error is the one to report.
        if self.pending.is_none() {
            let _ = self.complete();
        }
    }
}

impl PendingFile {
    fn publish(self, file: &File, synced: bool) -> io::Result<()> {
        if let Some(attributes) = &self.attributes {
            attributes.give_to(file);
        }
        descriptor::check_close(file)?;
        if synced {
            file.sync_all()?;
        }
        let renamed = match self.existing {
            Existing::Replace => self.temporary.rename(&self.target),
            Existing::Refuse => self.temporary.rename_if_free(&self.target),
        };
        renamed.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => io::Error::other(EXISTS),
            _ => error,
        })?;
        if synced {
            descriptor::sync_folder(folder_of(&self.target), file)?;
        }
        Ok(())
    }
}

/// `write_all` that also waits for a stream which another program left non-blocking.
fn write_all_patiently(mut file: &File, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) =>
            {
                descriptor::wait_until_ready(file, Direction::Write, None);
            }
            // SIGPIPE does not reach the first process of a container.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => temporary::die_of(libc::SIGPIPE),
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs::Permissions;
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
        names.map(|name| name.into_string().unwrap()).collect()
    }

    #[test]
    fn an_unfinished_file_leaves_the_older_one_whole() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        fs::write(&target, "old").unwrap();
        let mut output = Output::create(&target, Existing::Replace, None).unwrap();
        output.write(&[0; BUFFER_LEN]).unwrap();
        drop(output);
        assert_eq!(names_in(folder.path()), ["target"]);
        assert_eq!(fs::read(&target).unwrap(), b"old");
    }

    #[test]
    fn a_target_that_appears_meanwhile_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        let output = Output::create(&target, Existing::Refuse, None).unwrap();
        fs::write(&target, "theirs").unwrap();
        assert!(format!("{:#}", output.finish().unwrap_err()).ends_with(EXISTS));
        assert_eq!(names_in(folder.path()), ["target"]);
        assert_eq!(fs::read(&target).unwrap(), b"theirs");
    }

    #[test]
    fn a_replaced_file_keeps_its_mode() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        fs::write(&target, "old").unwrap();
        fs::set_permissions(&target, Permissions::from_mode(0o640)).unwrap();
        let mut output = Output::create(&target, Existing::Replace, None).unwrap();
        write!(output, "new {}", 1).unwrap();
        output.finish_synced().unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"new 1");
        assert_eq!(fs::metadata(&target).unwrap().mode() & 0o777, 0o640);
    }
}
