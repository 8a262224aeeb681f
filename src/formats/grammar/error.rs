//! Mistakes in a grammar, and where they are.

use crate::text::position::Places;

/// A mistake at a byte offset, or in the grammar as a whole.
#[derive(Debug)]
pub struct Fault {
    pub at: Option<usize>,
    message: String,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    /// The line and column, from 1.
    pub place: Option<(usize, usize)>,
    message: String,
}

impl Fault {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at: Some(at), message: message.into() }
    }

    pub fn of_whole(message: impl Into<String>) -> Self {
        Self { at: None, message: message.into() }
    }

    /// The error for this fault in `text`.
    pub fn placed(self, text: &[u8]) -> Error {
        let place = self.at.map(|at| Places::of(text).line_and_column(at));
        Error { place, message: self.message }
    }
}
