//! The system calls on open files that the standard library lacks.

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, IntoRawFd};
use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Direction {
    Read,
    Write,
}

/// Waits until a call in `direction` would not block. False if `patience` runs out first.
pub fn wait_until_ready(file: &File, direction: Direction, patience: Option<Duration>) -> bool {
    let milliseconds = patience.map_or(-1, |patience| patience.as_millis() as i32);
    let events = match direction {
        Direction::Read => libc::POLLIN,
        Direction::Write => libc::POLLOUT,
    };
    let mut request = libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 };
    // SAFETY: `request` is one valid `pollfd`. If `poll` fails, the next read or write says why.
    unsafe { libc::poll(&mut request, 1, milliseconds) != 0 }
}

/// Lets a pipe hold a whole block, so that its two ends take turns less often. Other files, and
/// pipes past the user's quota, stay as they are.
pub fn widen_pipe(file: &File) {
    #[cfg(target_os = "linux")]
    {
        const WIDE: libc::c_int = 512 * 1024;
        // SAFETY: both requests take and return plain integers.
        unsafe {
            if (0..WIDE).contains(&libc::fcntl(file.as_raw_fd(), libc::F_GETPIPE_SZ)) {
                libc::fcntl(file.as_raw_fd(), libc::F_SETPIPE_SZ, WIDE);
            }
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = file;
}

/// Reports what closing `file` would: a network file system may tell of a full disk only then.
pub fn check_close(file: &File) -> io::Result<()> {
    close(file.try_clone()?)
}

pub fn close(file: File) -> io::Result<()> {
    // SAFETY: nothing else owns the descriptor.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Only setting it tells what it was, so no other thread may be making files.
pub fn umask() -> u32 {
    // SAFETY: the calls take and return plain integers.
    unsafe {
        let mask = libc::umask(0o077);
        libc::umask(mask);
        mask as _
    }
}

/// `threads`, or as many as `ulimit -n` lets work on a file each.
pub fn threads_with_room_for_files(threads: usize) -> usize {
    /// A source, a target, its folder or a duplicate, and the file before.
    const PER_THREAD: usize = 4;
    /// For the walk of a folder, and for duplicates of the standard streams.
    const RESERVED: usize = 8;
    /// The parent is taken to have left no more than this open, unless that would matter.
    const INHERITED: usize = 64;
    // SAFETY: the call takes and returns plain integers.
    let limit = usize::try_from(unsafe { libc::sysconf(libc::_SC_OPEN_MAX) }).unwrap_or(usize::MAX);
    if threads * PER_THREAD + RESERVED + INHERITED <= limit {
        return threads;
    }
    // SAFETY: likewise.
    let free =
        (0..limit).filter(|&number| unsafe { libc::fcntl(number as i32, libc::F_GETFD) } == -1);
    threads.min(free.count().saturating_sub(RESERVED) / PER_THREAD).max(1)
}

/// Waits until the names in `folder` would survive a power cut. `inside` is a file there.
pub fn sync_folder(folder: &std::path::Path, inside: &File) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // A folder that cannot be listed cannot be opened, but its file system can be synced whole.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => sync_file_system(inside),
        // Some file systems cannot sync a folder, and keep its names with their files.
        Err(error) if matches!(error.raw_os_error(), Some(libc::EINVAL | libc::ENOTSUP)) => Ok(()),
        outcome => outcome,
    }
}

#[cfg(target_os = "linux")]
fn sync_file_system(inside: &File) -> io::Result<()> {
    Ok(rustix::fs::syncfs(inside)?)
}

#[cfg(not(target_os = "linux"))]
fn sync_file_system(inside: &File) -> io::Result<()> {
    rustix::fs::sync();
    inside.sync_all()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_cannot_be_synced_is_no_error() {
        let proc = File::open("/proc").unwrap();
        assert_eq!(proc.sync_all().unwrap_err().raw_os_error(), Some(libc::EINVAL));
        sync_folder("/proc".as_ref(), &proc).unwrap();
        assert!(sync_folder("/proc/missing".as_ref(), &proc).is_err());
    }
}
