//! The filters for processors that have no kernel here. `memchr` and `aho-corasick` bring vector
//! code of their own, for ARM among others.

use aho_corasick::packed;
use memchr::memmem;

use super::{Kernel, Window};

/// `packed` compares whole patterns where a scan's accounts cannot see it, so it gets only this much.
const PREFIX_LEN: usize = 16;

/// `None` if the patterns are too many.
pub fn kernel(patterns: &[&[u8]]) -> Option<Box<dyn Kernel>> {
    if let [pattern] = patterns {
        return Some(Box::new(memmem::Finder::new(pattern).into_owned()));
    }
    let prefixes = patterns.iter().map(|pattern| &pattern[..pattern.len().min(PREFIX_LEN)]);
    Some(Box::new(packed::Builder::new().extend(prefixes).build()?))
}

impl Kernel for memmem::Finder<'static> {
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window> {
        Some(Window::only(from + self.find(text.get(from..)?)?))
    }
}

impl Kernel for packed::Searcher {
    fn next_window(&self, text: &[u8], from: usize) -> Option<Window> {
        Some(Window::only(from + self.find(text.get(from..)?)?.start()))
    }
}
