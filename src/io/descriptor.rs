//! The system calls on open files that the standard library lacks.

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, IntoRawFd};

#[derive(Clone, Copy)]
pub enum Direction {
    Read,
    Write,
}

/// Waits until a call in `direction` would not block. False if `milliseconds` pass first.
pub fn wait_until_ready(file: &File, direction: Direction, milliseconds: i32) -> bool {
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
    let duplicate = file.try_clone()?.into_raw_fd();
    // SAFETY: nothing else owns `duplicate`.
    match unsafe { libc::close(duplicate) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
