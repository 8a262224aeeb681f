//! Files under a temporary name, which an error or a fatal signal removes.

use std::ffi::{CString, c_char, c_int};
use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::ptr::null_mut;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr};

use libc::{SIGABRT, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXCPU};

/// Twice the most threads, each of which may be writing a file.
const MAX_OPEN: usize = 512;

/// The paths that a signal handler must remove.
static DOOMED: [AtomicPtr<c_char>; MAX_OPEN] = [const { AtomicPtr::new(null_mut()) }; MAX_OPEN];
static IS_DYING: AtomicBool = AtomicBool::new(false);

/// The name of a file that is removed unless it gets its real one.
///
/// The tempfile crate makes its paths absolute, which fails below a folder that the user may not enter.
pub struct Temporary {
    path: PathBuf,
    is_renamed: bool,
    _doomed: Doomed,
}

impl Temporary {
    /// Creates a file in `folder`, with `mode` less the umask.
    pub fn create(folder: &Path, mode: u32) -> io::Result<(File, Self)> {
        const TRIES: u32 = 100;
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(install_handlers);
        for attempt in 0..TRIES {
            let path = folder
                .join(format!(".strtool-{:08x}", RandomState::new().hash_one(attempt) as u32));
            // Listed before it exists, so there is no moment at which a signal would miss it.
            let doomed = Doomed::list(&path)?;
            match OpenOptions::new().write(true).create_new(true).mode(mode).open(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                file => return Ok((file?, Self { path, is_renamed: false, _doomed: doomed })),
            }
        }
        Err(io::Error::other("no temporary name is free in its folder"))
    }

    /// Gives the file the name `target`, in place of any that has it.
    pub fn rename(mut self, target: &Path) -> io::Result<()> {
        fs::rename(&self.path, target)?;
        self.is_renamed = true;
        Ok(())
    }

    /// Gives the file the name `target`, unless another has it.
    pub fn rename_if_free(mut self, target: &Path) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{CWD, RenameFlags, renameat_with};
            self.is_renamed =
                renameat_with(CWD, &self.path, CWD, target, RenameFlags::NOREPLACE).is_ok();
        }
        if self.is_renamed {
            return Ok(());
        }
        // Not every file system can rename so, or even link. There a last look has to do.
        match fs::hard_link(&self.path, target) {
            Err(_) if fs::symlink_metadata(target).is_ok() => Err(ErrorKind::AlreadyExists.into()),
            Err(_) => self.rename(target),
            Ok(()) => Ok(()),
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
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
        if !IS_DYING.load(SeqCst) {
            // SAFETY: the pointer came from `into_raw`, and no handler has seen it or now can.
            drop(unsafe { CString::from_raw(path) });
        }
    }
}

/// Removes every temporary file, on the way to ending the process. Safe in a signal handler.
pub fn remove_all() {
    // A second signal may end the process while this is at work, so each pass removes them all.
    IS_DYING.store(true, SeqCst);
    for slot in &DOOMED {
        let path = slot.load(SeqCst);
        if !path.is_null() {
            // SAFETY: the pointer is a C string, which nobody frees once the process is dying.
            unsafe { libc::unlink(path) };
        }
    }
}

fn install_handlers() {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGABRT] {
        // SAFETY: a zeroed `sigaction` is valid, a null new action only reads the present one, and the
        // handler makes only calls that are safe in one.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            // The parent may have asked for it to be ignored, as `nohup` does.
            if action.sa_sigaction == libc::SIG_DFL {
                action.sa_sigaction = die_of as *const () as libc::sighandler_t;
                action.sa_flags = libc::SA_NODEFER;
                libc::sigaction(signal, &action, null_mut());
            }
        }
    }
}

/// Removes every temporary file, and ends the process as `signal` would. Safe in a signal handler.
pub extern "C" fn die_of(signal: c_int) -> ! {
    remove_all();
    // SAFETY: all three calls take plain integers, and are allowed in a handler.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        // The first process of a container outlives its own signal, so it exits as a shell would report.
        libc::_exit(128 + signal)
    }
}
