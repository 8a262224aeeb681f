//! Memory-mapped files that survive shrinking.
//!
//! Touching a mapped page that the file no longer has raises SIGBUS. The handler here puts zeros in
//! place of the lost pages and marks the mapping, so the work runs on harmlessly until
//! [`Mapping::verify`] turns the loss into an ordinary error.

use std::ffi::{c_int, c_void};
use std::io;
use std::ops::Range;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Once};

use memmap2::{MmapOptions, MmapRaw};

use super::input::Input;
use crate::text::volatile::Volatile;

/// With more files than this mapped at once, the rest are read instead.
const MAX_MAPPINGS: usize = 512;

/// What the signal handler knows of one mapping. A handler can take no lock, hence the atomics.
struct Region {
    taken: AtomicBool,
    start: AtomicUsize,
    /// Set last and cleared first, so a half-written region contains no address.
    end: AtomicUsize,
    lost_pages: AtomicBool,
}

static REGIONS: [Region; MAX_MAPPINGS] = [const {
    Region {
        taken: AtomicBool::new(false),
        start: AtomicUsize::new(0),
        end: AtomicUsize::new(0),
        lost_pages: AtomicBool::new(false),
    }
}; MAX_MAPPINGS];

static PAGE_SIZE: AtomicUsize = AtomicUsize::new(0);

/// A file's bytes, mapped. Another process can change them at any time, so they are [`Volatile`].
pub struct Mapping {
    map: MmapRaw,
    region: &'static Region,
    pub input: Arc<Input>,
}

impl Mapping {
    /// Maps the file, unless it is of a kind or on a file system that cannot be mapped.
    pub fn new(input: &Arc<Input>) -> Option<Self> {
        let len = usize::try_from(input.stored_len()?).ok()?;
        static HANDLER: Once = Once::new();
        HANDLER.call_once(install_handler);
        let map =
            MmapOptions::new().offset(input.start).len(len).map_raw_read_only(&input.file).ok()?;
        let region = REGIONS.iter().find(|region| !region.taken.swap(true, SeqCst))?;
        region.lost_pages.store(false, SeqCst);
        region.start.store(map.as_ptr().addr(), SeqCst);
        region.end.store(map.as_ptr().addr() + len, SeqCst);
        Some(Self { map, region, input: input.clone() })
    }

    #[inline]
    pub fn bytes(&self) -> &Volatile {
        // SAFETY: the pages stay mapped while `self` lives, and `on_bus_error` replaces those that a
        // truncation takes away.
        unsafe { Volatile::from_raw_parts(self.map.as_ptr(), self.map.len()) }
    }

    /// Fails if any bytes read so far may have been zeros in place of the file's. Call this between
    /// finding results and printing them.
    pub fn verify(&self) -> io::Result<()> {
        // A cut inside the last page zeroes its tail without a signal, so the size is checked too.
        self.input.verify()?;
        if self.region.lost_pages.load(SeqCst) {
            return Err(io::Error::other(
                "the file shrank or became unreadable while it was being read",
            ));
        }
        Ok(())
    }

    /// Gives back the memory of a `range` that has been read. Reading it again still works.
    pub fn release(&self, range: Range<usize>) {
        assert!(range.end <= self.map.len());
        let advice = memmap2::UncheckedAdvice::DontNeed;
        // SAFETY: the range is inside a read-only file mapping, whose pages come back when touched.
        let _ = unsafe { self.map.unchecked_advise_range(advice, range.start, range.len()) };
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.region.end.store(0, SeqCst);
        self.region.taken.store(false, SeqCst);
    }
}

fn install_handler() {
    // SAFETY: a zeroed `sigaction` is valid, and the handler has the signature that SA_SIGINFO asks for.
    unsafe {
        PAGE_SIZE.store(libc::sysconf(libc::_SC_PAGESIZE) as usize, SeqCst);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, _context: *mut c_void) {
    // SAFETY: the kernel passes a valid `siginfo_t`, which for SIGBUS holds the faulting address.
    let address = unsafe { (*info).si_addr() }.addr();
    if !REGIONS.iter().any(|region| region.zero_from(address)) {
        // SAFETY: the fault is not ours to mend, so the signal gets its default, fatal action.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

impl Region {
    /// If `address` is in this region, puts zeros in place of its page and all later ones.
    fn zero_from(&self, address: usize) -> bool {
        let end = self.end.load(SeqCst);
        let inside = (self.start.load(SeqCst)..end).contains(&address);
        // Another thread may have reused the region between the two loads.
        if !inside || self.end.load(SeqCst) != end {
            return false;
        }
        self.lost_pages.store(true, SeqCst);
        let page = address - address % PAGE_SIZE.load(SeqCst);
        let flags = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: the pages belong to a live `Mapping`, which the faulting thread is borrowing.
        let zeros =
            unsafe { libc::mmap(page as *mut c_void, end - page, libc::PROT_READ, flags, -1, 0) };
        zeros != libc::MAP_FAILED
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mapped(path: &std::path::Path) -> Mapping {
        Mapping::new(&Input::open(path).unwrap()).unwrap()
    }

    fn mapped_then_cut_to(len: u64) -> (usize, String) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, vec![1; 1 << 20]).unwrap();
        let mapping = mapped(file.path());
        mapping.verify().unwrap();
        file.as_file().set_len(len).unwrap();
        let ones = mapping.bytes().count(1);
        (ones, format!("{:#}", mapping.verify().unwrap_err()))
    }

    #[test]
    fn a_file_that_shrinks_reads_as_zeros_and_fails_verification() {
        for len in [0, 5000, (1 << 20) - 1] {
            let (ones, message) = mapped_then_cut_to(len);
            assert_eq!(ones as u64, len);
            assert!(message.contains("shrank"), "{message}");
        }
    }

    #[test]
    fn lost_pages_are_remembered_when_the_file_grows_back() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, vec![1; 1 << 20]).unwrap();
        let mapping = mapped(file.path());
        file.as_file().set_len(0).unwrap();
        assert_eq!(std::hint::black_box(&mapping).bytes().byte(500_000), Some(0));
        std::fs::write(&file, vec![1; 1 << 20]).unwrap();
        assert!(mapping.verify().is_err());
    }
}
