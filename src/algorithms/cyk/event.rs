//! A tree as the steps of a walk through it, which is how every parser hands one on.

use std::ops::Range;

use super::grammar::Id;

/// One step of a walk through a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A node of this named symbol.
    Open(Id),
    /// These bytes of the text.
    Leaf(Range<usize>),
    Close,
}
