//! Mistakes in a grammar, and where they are.

use std::fmt;

/// A mistake at a byte offset, or in the grammar as a whole.
#[derive(Debug)]
pub struct Diagnostic {
    pub at: Option<usize>,
    pub message: String,
}

/// A file, with a line and column from 1 unless all of it is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    pub line_and_column: Option<(usize, usize)>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {message}")]
pub struct Error {
    pub place: Place,
    pub message: String,
}

impl Diagnostic {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at: Some(at), message: message.into() }
    }

    pub fn of_whole(message: impl Into<String>) -> Self {
        Self { at: None, message: message.into() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line_and_column {
            Some((line, column)) => write!(out, "{}:{line}:{column}", self.file),
            None => out.write_str(&self.file),
        }
    }
}
