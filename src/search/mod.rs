//! Search as three parts, none of which knows the others' job.
//!
//! | Part | Knows | Does not know |
//! |---|---|---|
//! | A [`Matcher`](crate::algorithms::search::Matcher) | Where a match is, and its groups | Files, blocks |
//! | The [`Searcher`] | Records, blocks, context, `-v`, `-m`, binary files | Patterns' syntax, output |
//! | A [`Sink`](sinks::Sink) | One way to report: lines, counts, JSON, a diff | How matches were found |
//!
//! **Blocks, not lines.** Most lines match nothing, so a matcher is given a whole block, and only the
//! lines around its matches are ever cut out. Threads make each block's [`selection`] side by side. One
//! at a time, and in order, the selections are then counted, given their [`context`] and handed to the
//! sink. That step is serial so that line numbers, `-m` and context need no second pass. It costs little
//! unless most lines are printed.
//!
//! **Records.** A line is the usual [`records::Unit`] of selecting. A stack trace, or the lines of a
//! long match, can reach from one block into the next. A thread then searches only the middle of its
//! block, between two places where a record surely starts. The ends are joined to those of the
//! neighbours, and searched in the serial step. So blocks are always cut at lines, and memory follows
//! the longest record.
//!
//! FASTA has no lines to select, and so a searcher of its own, for [`sequences`].

mod context;
mod options;
mod records;
mod searcher;
mod selection;
pub mod sequences;
pub mod sinks;

pub use options::{Binary, Context, Options};
pub use records::Unit;
pub use searcher::{Searcher, Summary, Workspace};
