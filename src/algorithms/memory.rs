//! Asking for memory that may not be there.
//!
//! The allocator ends the process when memory runs out, with strtool's message. It cannot see whether
//! its caller could have gone on and said more, so such a caller tells it here.

use std::cell::Cell;
use std::collections::TryReserveError;

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is in a call of [`try_reserve`].
pub fn may_fail() -> bool {
    MAY_FAIL.get()
}

/// [`Vec::try_reserve`], which would otherwise never return a failure.
#[inline]
pub fn try_reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    MAY_FAIL.set(true);
    let outcome = items.try_reserve(more);
    MAY_FAIL.set(false);
    outcome
}
