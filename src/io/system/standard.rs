//! Standard input and output, which the parent may have closed.
//!
//! Before `main`, Rust's runtime may open `/dev/null` in place of a closed stream. Input would then seem
//! empty and output written, so the streams are looked at even earlier.

use std::ffi::c_int;
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// For stdin and stdout.
static WAS_CLOSED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];

#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = plug_closed_streams;

extern "C" fn plug_closed_streams() {
    for (descriptor, was_closed) in (0 as c_int..).zip(&WAS_CLOSED) {
        // SAFETY: both calls take and return plain integers.
        unsafe {
            if libc::fcntl(descriptor, libc::F_GETFD) == -1 {
                was_closed.store(true, Relaxed);
                // It takes the lowest free number. Unlike a file, it cannot be opened again as
                // `/dev/stdin` or `/dev/stdout`, and with no peer it cannot be written to.
                libc::socket(libc::AF_UNIX, libc::SOCK_DGRAM, 0);
            }
        }
    }
    // SAFETY: as above, and the path ends with a NUL.
    unsafe {
        // Or the first file to be opened would get the messages.
        if libc::fcntl(libc::STDERR_FILENO, libc::F_GETFD) == -1 {
            libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY);
        }
    }
}

/// What a read or write of a closed stream gives.
pub fn closed() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

pub fn input() -> io::Result<File> {
    if WAS_CLOSED[0].load(Relaxed) {
        return Err(closed());
    }
    Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// Stdout, and whether it was closed. That is an error only once there is something to write.
pub fn output() -> io::Result<(File, bool)> {
    Ok((io::stdout().as_fd().try_clone_to_owned()?.into(), WAS_CLOSED[1].load(Relaxed)))
}
