//! How the process dies: silently on a closed pipe, and with exit 2 when memory runs out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;

use super::temporary;
use crate::algorithms::memory;
use crate::outcome::Status;

/// Sets the signals that a failed write can raise. Call it before any output.
pub fn prepare() {
    // SAFETY: neither call installs a handler.
    unsafe {
        // Rust ignores SIGPIPE, but `strtool … | head` should end at once, as other filters do.
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
        // Past `ulimit -f` a write now fails like any other, instead of killing the process.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// The system's allocator, but a failed allocation is an error exit, where Rust would abort with a message
/// of its own. Callers of [`memory::try_reserve`] still see the failure and can say more.
struct ExitWhenExhausted;

#[global_allocator]
static ALLOCATOR: ExitWhenExhausted = ExitWhenExhausted;

// SAFETY: every method passes its arguments to `System` and returns what `System` returned.
unsafe impl GlobalAlloc for ExitWhenExhausted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's guarantees are the ones that `System` needs.
        watched(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        watched(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        watched(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[inline]
fn watched(granted: *mut u8) -> *mut u8 {
    if granted.is_null() && !memory::may_fail() {
        exit_out_of_memory();
    }
    granted
}

#[cold]
fn exit_out_of_memory() -> ! {
    const MESSAGE: &str = "strtool: out of memory\n";
    temporary::remove_all();
    // SAFETY: the pointer and length are those of `MESSAGE`.
    unsafe { libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len()) };
    // SAFETY: it ends the process, and unlike `exit` runs nothing that could allocate.
    unsafe { libc::_exit(Status::Failed as c_int) }
}
