//! The ways to report a search. Each sink takes the results of one input.

mod diff;
mod json;
mod layout;
mod printer;
mod replacement;
mod sink;
mod total;

pub use diff::Diff;
pub use json::Json;
pub use layout::{Label, Layout};
pub use printer::Printer;
pub use replacement::Replacement;
pub use sink::{Matches, Passage, Place, Sink, Site};
pub use total::{Total, TotalKind};
