//! Shell wildcards, matched by the C library as they are for grep and find.

use std::ffi::{CString, c_int};
use std::ptr;

pub struct Glob(CString);

impl Glob {
    /// A `pattern` that holds a NUL matches no name.
    pub fn new(pattern: &[u8]) -> Self {
        Self(CString::new(pattern).unwrap_or_default())
    }

    /// Whether all of `name` matches. Wildcards also match `/` and a leading dot.
    pub fn matches(&self, name: &[u8]) -> bool {
        let Ok(terminated) = CString::new(name) else { return false };
        // SAFETY: both pointers are to NUL-terminated strings that outlive the call.
        let compare = || unsafe { libc::fnmatch(self.0.as_ptr(), terminated.as_ptr(), 0) };
        0 == if name.is_ascii() { compare() } else { in_utf8_locale(compare) }
    }
}

/// Makes `?` and `[…]` stand for a character rather than a byte while this thread runs `compare`.
fn in_utf8_locale(compare: impl FnOnce() -> c_int) -> c_int {
    fn load() -> libc::locale_t {
        // SAFETY: the name is NUL-terminated, and a null base asks for a new locale.
        unsafe { libc::newlocale(libc::LC_CTYPE_MASK, c"C.UTF-8".as_ptr(), ptr::null_mut()) }
    }
    thread_local!(static UTF_8: libc::locale_t = load());
    // SAFETY: the locale is never freed. If the system lacks it, it is null, which changes nothing.
    let previous = unsafe { libc::uselocale(UTF_8.with(|locale| *locale)) };
    let outcome = compare();
    // SAFETY: `previous` is the locale that this thread was using.
    unsafe { libc::uselocale(previous) };
    outcome
}
