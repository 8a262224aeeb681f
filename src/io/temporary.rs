//! Files under a temporary name, which an error or a fatal signal removes.

use std::ffi::{CString, c_char};
use std::fs::{File, OpenOptions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::ptr::null_mut;
use std::sync::Once;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::SeqCst;

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXCPU};
use tempfile::TempPath;

use super::{Existing, signals};

/// Twice the most threads, each of which may be writing a file.
const MAX_OPEN: usize = 512;

/// The paths that a signal handler must remove. Whoever swaps one out owns it.
static DOOMED: [AtomicPtr<c_char>; MAX_OPEN] = [const { AtomicPtr::new(null_mut()) }; MAX_OPEN];

/// The name of a file that is removed unless [`Temporary::rename`] gives it its real one.
pub struct Temporary {
    path: TempPath,
    _doomed: Doomed,
}

impl Temporary {
    /// Creates a file in `folder`, with `mode` less the umask.
    pub fn create(folder: &Path, mode: u32) -> io::Result<(File, Self)> {
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(install_handlers);
        let created = tempfile::Builder::new().prefix(".strtool-").make_in(folder, |path| {
            // Listed before it exists, so there is no moment at which a signal would miss it.
            let doomed = Doomed::list(path)?;
            let file = OpenOptions::new().write(true).create_new(true).mode(mode).open(path)?;
            Ok((file, doomed))
        })?;
        let ((file, doomed), path) = created.into_parts();
        Ok((file, Self { path, _doomed: doomed }))
    }

    pub fn rename(self, target: &Path, existing: Existing) -> io::Result<()> {
        let renamed = match existing {
            Existing::Replace => self.path.persist(target),
            Existing::Refuse => self.path.persist_noclobber(target),
        };
        renamed.map_err(|failure| failure.error)
    }
}

/// An entry in [`DOOMED`], withdrawn on drop.
struct Doomed(&'static AtomicPtr<c_char>);

impl Doomed {
    fn list(path: &Path) -> io::Result<Self> {
        let path = CString::new(path.as_os_str().as_bytes())?.into_raw();
        let claim = |slot: &&AtomicPtr<c_char>| {
            slot.compare_exchange(null_mut(), path, SeqCst, SeqCst).is_ok()
        };
        DOOMED
            .iter()
            .find(claim)
            .map(Self)
            .ok_or_else(|| io::Error::from_raw_os_error(libc::EMFILE))
    }
}

impl Drop for Doomed {
    fn drop(&mut self) {
        let path = self.0.swap(null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: the pointer came from `into_raw`, and the swap made it ours alone.
            drop(unsafe { CString::from_raw(path) });
        }
    }
}

/// Removes every temporary file, on the way to ending the process. Safe in a signal handler.
pub fn remove_all() {
    for slot in &DOOMED {
        let path = slot.swap(null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: the pointer is a C string, which nobody frees after the swap.
            unsafe { libc::unlink(path) };
        }
    }
}

fn install_handlers() {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGABRT] {
        if signals::is_ignored(signal) {
            continue;
        }
        let clean_up_and_die = move || {
            remove_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        };
        // SAFETY: both calls in the handler are safe there. None of these signals can be refused.
        let _ = unsafe { signal_hook::low_level::register(signal, clean_up_and_die) };
    }
}
