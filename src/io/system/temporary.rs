//! Files under a temporary name, which an error or a fatal signal removes.

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr};
use std::sync::{Arc, Once};

use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, openat, renameat, statat, unlinkat};

/// Twice the most threads, each of which may be writing a file.
pub const MAX_OPEN: usize = 512;

/// A folder and a path from there, for a signal handler to remove.
struct Slot {
    folder: AtomicI32,
    path: AtomicPtr<c_char>,
}

static DOOMED: [Slot; MAX_OPEN] =
    [const { Slot { folder: AtomicI32::new(0), path: AtomicPtr::new(null_mut()) } }; MAX_OPEN];
static IS_DYING: AtomicBool = AtomicBool::new(false);

/// The name of a file that is removed unless it gets its real one.
///
/// The tempfile crate makes its paths absolute, which fails below a folder that the user may not enter.
pub struct Temporary {
    path: PathBuf,
    is_renamed: bool,
    _doomed: Doomed,
    /// What its paths start from, if not the working folder.
    base: Option<Arc<OwnedFd>>,
}

impl Temporary {
    /// Creates a file in `folder`, with `mode` less the umask.
    pub fn create(
        base: Option<Arc<OwnedFd>>,
        folder: &Path,
        mode: u32,
    ) -> io::Result<(File, Self)> {
        const TRIES: u32 = 100;
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(install_handlers);
        let at = base.as_ref().map_or(CWD, |base| base.as_fd());
        for attempt in 0..TRIES {
            let path = folder
                .join(format!(".strtool-{:08x}", RandomState::new().hash_one(attempt) as u32));
            // Listed before it exists, so there is no moment at which a signal would miss it.
            let doomed = Doomed::list(at, &path)?;
            let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
            match openat(at, &path, flags, Mode::from_raw_mode(mode as _)) {
                Err(rustix::io::Errno::EXIST) => {}
                file => {
                    return Ok((
                        file?.into(),
                        Self { path, is_renamed: false, _doomed: doomed, base },
                    ));
                }
            }
        }
        Err(io::Error::other("no temporary name is free in its folder"))
    }

    fn base(&self) -> BorrowedFd<'_> {
        self.base.as_ref().map_or(CWD, |base| base.as_fd())
    }

    /// Gives the file the name `target`, in place of any that has it.
    pub fn rename(mut self, target: &Path) -> io::Result<()> {
        renameat(self.base(), &self.path, self.base(), target)?;
        self.is_renamed = true;
        Ok(())
    }

    /// Likewise for one of thousands of files. ext4 writes a file out before it lets it replace another
    /// by renaming, but not when the two swap their names.
    pub fn swap_in(self, target: &Path) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{FileType, RenameFlags, renameat_with};
            let (at, path) = (self.base(), &self.path);
            let old = statat(at, target, AtFlags::SYMLINK_NOFOLLOW);
            if old.is_ok_and(|old| FileType::from_raw_mode(old.st_mode).is_file())
                && renameat_with(at, path, at, target, RenameFlags::EXCHANGE).is_ok()
            {
                return Ok(());
            }
        }
        self.rename(target)
    }

    /// Gives the file the name `target`, unless another has it.
    pub fn rename_if_free(mut self, target: &Path) -> io::Result<()> {
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{RenameFlags, renameat_with};
            self.is_renamed =
                renameat_with(self.base(), &self.path, self.base(), target, RenameFlags::NOREPLACE)
                    .is_ok();
        }
        if self.is_renamed {
            return Ok(());
        }
        // Not every file system can rename so, or even link. There a last look has to do.
        match linkat(self.base(), &self.path, self.base(), target, AtFlags::empty()) {
            Err(_) if statat(self.base(), target, AtFlags::SYMLINK_NOFOLLOW).is_ok() => {
                Err(ErrorKind::AlreadyExists.into())
            }
            Err(_) => self.rename(target),
            Ok(()) => Ok(()),
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = unlinkat(self.base(), &self.path, AtFlags::empty());
        }
    }
}

/// An entry in [`DOOMED`], withdrawn on drop.
struct Doomed(&'static AtomicPtr<c_char>);

impl Doomed {
    fn list(folder: BorrowedFd, path: &Path) -> io::Result<Self> {
        let path = CString::new(path.as_os_str().as_bytes())?.into_raw();
        let claim =
            |slot: &&Slot| slot.path.compare_exchange(null_mut(), path, SeqCst, SeqCst).is_ok();
        let slot =
            DOOMED.iter().find(claim).ok_or_else(|| io::Error::from_raw_os_error(libc::EMFILE))?;
        slot.folder.store(folder.as_raw_fd(), SeqCst);
        // A handler that is already at work in another thread may have passed this slot.
        if IS_DYING.load(SeqCst) {
            Err(ErrorKind::Interrupted.into())
        } else {
            Ok(Self(&slot.path))
        }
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
        let path = slot.path.load(SeqCst);
        if !path.is_null() {
            // SAFETY: the pointer is a C string, which nobody frees once the process is dying.
            unsafe { libc::unlinkat(slot.folder.load(SeqCst), path, 0) };
        }
    }
}

fn install_handlers() {
    use libc::*;
    // All that end a process by default and can be caught, but for those of faulty code.
    let usual = [
        SIGHUP, SIGINT, SIGQUIT, SIGTRAP, SIGABRT, SIGUSR1, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM,
        SIGXCPU, SIGVTALRM, SIGPROF, SIGSYS,
    ];
    #[cfg(target_os = "linux")]
    let usual = usual.into_iter().chain([SIGIO, SIGPWR, SIGSTKFLT]).chain(SIGRTMIN()..=SIGRTMAX());
    for signal in usual {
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
