//! Bytes that another process may change at any moment, as those of a mapped file are.
//!
//! Code that takes a `&[u8]` may check a byte once and rely on it later: `str::from_utf8` does, and
//! what it returns is then read without bounds checks. So these bytes are no slice. Each method here
//! gives a number or a copy, and only a copy can become text.

use std::cell::UnsafeCell;
use std::cmp::Ordering;
use std::ops::Index;
use std::slice::SliceIndex;

/// The cell keeps the compiler from taking two reads of one byte for equal.
#[repr(transparent)]
pub struct Volatile([UnsafeCell<u8>]);

// SAFETY: nothing is ever written through a `Volatile`.
unsafe impl Sync for Volatile {}

/// A range of positions.
pub trait Positions: SliceIndex<[UnsafeCell<u8>], Output = [UnsafeCell<u8>]> {}

impl<R: SliceIndex<[UnsafeCell<u8>], Output = [UnsafeCell<u8>]>> Positions for R {}

impl Volatile {
    /// Ordinary bytes, for code that takes either kind.
    #[inline(always)]
    pub fn new(bytes: &[u8]) -> &Self {
        // SAFETY: the two types have one layout, and nothing is written through the cells.
        unsafe { &*(std::ptr::from_ref(bytes) as *const Self) }
    }

    /// # Safety
    /// The `len` bytes from `start` must stay readable for `'a`.
    #[inline(always)]
    pub unsafe fn from_raw_parts<'a>(start: *const u8, len: usize) -> &'a Self {
        // SAFETY: the caller's.
        Self::of_cells(unsafe { std::slice::from_raw_parts(start.cast(), len) })
    }

    #[inline(always)]
    fn of_cells(cells: &[UnsafeCell<u8>]) -> &Self {
        // SAFETY: `Self` is a transparent wrapper of that slice.
        unsafe { &*(std::ptr::from_ref(cells) as *const Self) }
    }

    /// The bytes without a copy, for a kernel that only looks.
    ///
    /// # Safety
    /// The slice must not outlive one call of a kernel that stays in bounds, and does not panic, even
    /// if no two reads of a byte agree. That rules out everything that validates UTF-8.
    #[inline(always)]
    pub unsafe fn in_place(&self) -> &[u8] {
        // SAFETY: the two types have one layout, and the caller answers for the rest.
        unsafe { &*(std::ptr::from_ref(self) as *const [u8]) }
    }

    #[inline(always)]
    pub fn as_ptr(&self) -> *const u8 {
        self.0.as_ptr().cast()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn get(&self, range: impl Positions) -> Option<&Self> {
        self.0.get(range).map(Self::of_cells)
    }

    #[inline(always)]
    pub fn first_chunk<const N: usize>(&self) -> Option<[u8; N]> {
        // SAFETY: the first `N` bytes lie inside, and an array of bytes needs no alignment.
        (self.len() >= N).then(|| unsafe { self.as_ptr().cast::<[u8; N]>().read() })
    }

    #[inline(always)]
    pub fn byte(&self, position: usize) -> Option<u8> {
        // SAFETY: the pointer is that of a live cell.
        self.0.get(position).map(|cell| unsafe { cell.get().read() })
    }

    #[inline(always)]
    pub fn bytes(&self) -> impl DoubleEndedIterator<Item = u8> + Clone {
        // SAFETY: as in `byte`.
        self.0.iter().map(|cell| unsafe { cell.get().read() })
    }

    /// Fills `out`, which has the same length.
    #[inline]
    pub fn copy_to(&self, out: &mut [u8]) {
        assert_eq!(out.len(), self.len());
        // SAFETY: both sides have that length, and a `&mut` overlaps nothing.
        unsafe { self.as_ptr().copy_to_nonoverlapping(out.as_mut_ptr(), out.len()) }
    }

    /// Copies as much as fits in `room` from `start` on, and returns how much that is.
    pub fn copy_from(&self, start: usize, room: &mut [u8]) -> usize {
        let rest = &self[start.min(self.len())..];
        let len = rest.len().min(room.len());
        rest[..len].copy_to(&mut room[..len]);
        len
    }

    #[inline]
    pub fn append_to(&self, out: &mut Vec<u8>) {
        out.reserve(self.len());
        // SAFETY: the room was just reserved, and is filled before it is counted.
        unsafe {
            self.as_ptr().copy_to_nonoverlapping(out.as_mut_ptr().add(out.len()), self.len());
            out.set_len(out.len() + self.len());
        }
    }

    pub fn to_vec(&self) -> Vec<u8> {
        let mut copy = Vec::new();
        self.append_to(&mut copy);
        copy
    }

    /// Gives `read` a copy, which is on the stack if it is short.
    #[inline]
    pub fn with_copy<R>(&self, read: impl FnOnce(&[u8]) -> R) -> R {
        let mut short = [0; 64];
        match short.get_mut(..self.len()) {
            Some(copy) => {
                self.copy_to(copy);
                read(copy)
            }
            None => read(&self.to_vec()),
        }
    }

    #[inline]
    pub fn find(&self, byte: u8) -> Option<usize> {
        // SAFETY: memchr's positions come from its pointers, never from the bytes.
        memchr::memchr(byte, unsafe { self.in_place() })
    }

    #[inline]
    pub fn find_either(&self, [a, b]: [u8; 2]) -> Option<usize> {
        // SAFETY: as in `find`.
        memchr::memchr2(a, b, unsafe { self.in_place() })
    }

    #[inline]
    pub fn rfind(&self, byte: u8) -> Option<usize> {
        // SAFETY: as in `find`.
        memchr::memrchr(byte, unsafe { self.in_place() })
    }

    #[inline]
    pub fn count(&self, byte: u8) -> usize {
        // SAFETY: as in `find`.
        memchr::memchr_iter(byte, unsafe { self.in_place() }).count()
    }

    /// The length of the longest prefix that this shares with `other`. `sequence::common_prefix`
    /// takes slices, which these bytes cannot be.
    #[inline]
    pub fn common_prefix(&self, other: &[u8]) -> usize {
        let is_equal = |&(at, word): &(usize, &[u8; 8])| self[at..].first_chunk() == Some(*word);
        let equal = 8 * (0..).step_by(8).zip(other.as_chunks().0).take_while(is_equal).count();
        equal + self[equal..].bytes().zip(&other[equal..]).take_while(|&(a, &b)| a == b).count()
    }

    pub fn compare(&self, other: &[u8]) -> Ordering {
        let shared = self.common_prefix(other);
        self.byte(shared).cmp(&other.get(shared).copied())
    }

    pub fn crc32(&self) -> u32 {
        // SAFETY: a checksum reads each byte once, and uses it only as a number.
        crc32fast::hash(unsafe { self.in_place() })
    }

    /// Whether the bytes were UTF-8 as they were read. That proves nothing of a later read.
    pub fn looks_like_utf8(&self) -> bool {
        // SAFETY: this validator, unlike one that says where the fault lies, makes a single pass.
        // The `str` is dropped unread.
        simdutf8::basic::from_utf8(unsafe { self.in_place() }).is_ok()
    }
}

/// Either kind of bytes, for code that only looks for one of them. `AsRef` would do, but would make
/// every `as_ref` of a slice in the crate ambiguous.
pub trait AnyBytes {
    fn volatile(&self) -> &Volatile;
}

impl AnyBytes for Volatile {
    #[inline(always)]
    fn volatile(&self) -> &Self {
        self
    }
}

impl<T: AsRef<[u8]> + ?Sized> AnyBytes for T {
    #[inline(always)]
    fn volatile(&self) -> &Volatile {
        Volatile::new(self.as_ref())
    }
}

impl<R: Positions> Index<R> for Volatile {
    type Output = Self;

    #[inline(always)]
    fn index(&self, range: R) -> &Self {
        Self::of_cells(&self.0[range])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_as_the_slice_does() {
        let long = "né\n".repeat(40);
        for bytes in [&b""[..], b"a\nb\xFF\n.", long.as_bytes()] {
            let volatile = Volatile::new(bytes);
            assert_eq!(volatile.with_copy(<[u8]>::to_vec), bytes);
            assert_eq!(volatile.first_chunk::<3>().as_ref(), bytes.first_chunk());
            assert_eq!(volatile.byte(6), bytes.get(6).copied());
            assert_eq!(volatile.get(2..).map(Volatile::to_vec).as_deref(), bytes.get(2..));
            assert_eq!(volatile.rfind(b'\n'), bytes.iter().rposition(|&byte| byte == b'\n'));
            assert_eq!(volatile.compare(b"b"), bytes.cmp(b"b"));
            assert_eq!(volatile.looks_like_utf8(), str::from_utf8(bytes).is_ok());
        }
    }
}
