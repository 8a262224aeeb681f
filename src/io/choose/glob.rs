//! grep's `--include` and its kin, whose wildcards the C library matches as it does for grep.

use std::ffi::{CString, c_int};
use std::ptr;

use super::Verdict;

#[derive(Default)]
pub struct GrepGlobs {
    /// Each glob for files, and whether it includes them.
    files: Vec<(Glob, bool)>,
    excluded_folders: Vec<Glob>,
}

impl GrepGlobs {
    pub fn add(&mut self, glob: &[u8], includes: bool) {
        self.files.push((Glob::new(glob), includes));
    }

    pub fn exclude_folders(&mut self, mut glob: &[u8]) {
        while let [shorter @ .., b'/'] = glob
            && !shorter.is_empty()
        {
            glob = shorter;
        }
        self.excluded_folders.push(Glob::new(glob));
    }

    /// `name` is an operand as typed, or the last part of a path found in a folder. A glob may match
    /// all of it, or any tail that follows a slash.
    pub(super) fn judge(&self, name: &[u8], is_folder: bool) -> Verdict {
        let matches = |glob: &Glob| {
            let tails = memchr::memchr_iter(b'/', name).map(|slash| &name[slash + 1..]);
            glob.matches(name)
                || tails.filter(|tail| !tail.starts_with(b"/")).any(|tail| glob.matches(tail))
        };
        if is_folder {
            let is_excluded = self.excluded_folders.iter().any(matches);
            return if is_excluded { Verdict::Excluded("--exclude-dir") } else { Verdict::Taken };
        }
        // A name that nothing matches is taken, unless the first glob is one that includes.
        match (self.files.iter().rfind(|(glob, _)| matches(glob)), self.files.first()) {
            (Some((_, false)), _) => Verdict::Excluded("--exclude"),
            (None, Some((_, true))) => Verdict::Unasked("--include"),
            _ => Verdict::Taken,
        }
    }
}

struct Glob(CString);

impl Glob {
    /// A `pattern` that holds a NUL matches no name.
    fn new(pattern: &[u8]) -> Self {
        Self(CString::new(pattern).unwrap_or_default())
    }

    /// Whether all of `name` matches. Wildcards also match `/` and a leading dot.
    fn matches(&self, name: &[u8]) -> bool {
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
