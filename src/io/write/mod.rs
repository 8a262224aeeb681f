//! Stdout and files.

mod answers;
mod attributes;
mod extraction;
mod holes;
mod output;
mod removal;

pub use answers::{Answers, Tally};
pub use extraction::Extraction;
pub use output::{Existing, Output, has_stdout_failed};
pub use removal::replace_source;
