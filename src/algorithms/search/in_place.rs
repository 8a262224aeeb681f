//! Searching bytes that may change meanwhile, without a copy.
//!
//! This is the one place where [`Volatile`] bytes reach the engines. Those check every index that
//! depends on the text, and make no `str` of it. What comes back is numbers, which are at worst wrong
//! for a file that was being written to. tests/integration/changing_files.rs holds every engine to that.

use std::ops::ControlFlow;

use super::boundary::LineEnding;
use super::matcher::{GaveUp, Searcher, Visit};
use crate::text::volatile::Volatile;

impl dyn Searcher + '_ {
    /// How many lines of `text` match. It stops at `enough`.
    pub fn count_lines_in_place(&mut self, text: &Volatile, enough: u64) -> Result<u64, GaveUp> {
        let mut count = 0;
        // SAFETY: see the top of this file.
        self.for_each_line(unsafe { text.in_place() }, &mut |_| {
            count += 1;
            if count < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(count)
    }

    /// Like [`Searcher::for_each_start`], for literal patterns alone.
    pub fn for_each_start_in_place(
        &mut self,
        text: &Volatile,
        ending: LineEnding,
        visit: Visit,
    ) -> Result<(), GaveUp> {
        // SAFETY: see the top of this file.
        self.for_each_start(unsafe { text.in_place() }, ending, visit)
    }
}
