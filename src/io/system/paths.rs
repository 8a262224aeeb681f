//! What a path on the command line stands for, and what to call it.

use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rustix::fs::{CWD, Mode, OFlags, openat};

use crate::render::escape;

/// `-`, which is stdin as a source and stdout as a target.
pub fn dash() -> &'static Path {
    Path::new("-")
}

/// Not a comparison of `Path`s, to which `-/` equals `-`.
pub fn is_dash(path: impl AsRef<OsStr>) -> bool {
    path.as_ref() == dash().as_os_str()
}

/// Whether `path` is a name such as `/dev/stdin` for a file that this process has open. Nothing can
/// be made beside it or renamed over it, and to another process it means another file.
pub fn names_a_descriptor(path: &Path) -> bool {
    let names = ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd"];
    let is_in_proc =
        path.starts_with("/proc") && path.parent().is_some_and(|folder| folder.ends_with("fd"));
    is_in_proc || names.iter().any(|name| path.starts_with(name))
}

/// How results name the source `path`.
pub fn result_name(path: &Path) -> &[u8] {
    if is_dash(path) { b"(standard input)" } else { path.as_os_str().as_bytes() }
}

/// How messages name it.
pub fn display_name(path: &Path) -> String {
    escape::visible(result_name(path))
}

/// The folder in which `path` lies.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// What `path` leads to, if it is a symbolic link. Unlike an absolute path, this works below a folder
/// that the user may not enter.
pub fn followed(path: &Path) -> PathBuf {
    /// As many as Linux follows.
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next)
        .take(MAX_LINKS + 1)
        .last()
        .unwrap_or_default()
}

/// Opens `path`, though it be longer than the system takes at once.
pub fn open(path: &Path, flags: OFlags) -> io::Result<OwnedFd> {
    at_any_depth(path, |folder, rest| openat(folder, rest, flags | OFlags::CLOEXEC, Mode::empty()))
}

/// The attributes of what `path` leads to, though it be that long.
pub fn metadata(path: &Path) -> io::Result<Metadata> {
    match path.as_os_str().len() < libc::PATH_MAX as usize {
        true => path.metadata(),
        false => File::from(open(path, OFlags::NONBLOCK)?).metadata(),
    }
}

/// Likewise, but of a symbolic link itself.
pub fn own_metadata(path: &Path) -> io::Result<Metadata> {
    #[cfg(target_os = "linux")]
    if path.as_os_str().len() >= libc::PATH_MAX as usize {
        return File::from(open(path, OFlags::PATH | OFlags::NOFOLLOW)?).metadata();
    }
    path.symlink_metadata()
}

/// Runs `call` on a folder and a path from there, which together are `path` and are short enough.
pub fn at_any_depth<T>(
    path: &Path,
    call: impl FnOnce(BorrowedFd, &Path) -> rustix::io::Result<T>,
) -> io::Result<T> {
    let (mut folder, mut rest) = (None::<OwnedFd>, path.as_os_str().as_bytes());
    while let Some(most) = rest.get(..libc::PATH_MAX as usize)
        && let Some(slash) = memchr::memrchr(b'/', &most[..most.len() - 1])
    {
        let (from, flags) = (folder.as_ref().map_or(CWD, AsFd::as_fd), OFlags::DIRECTORY);
        folder = Some(openat(from, &rest[..=slash], flags | OFlags::CLOEXEC, Mode::empty())?);
        rest = &rest[slash + 1..];
    }
    Ok(call(folder.as_ref().map_or(CWD, AsFd::as_fd), as_path(rest))?)
}

pub fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}
