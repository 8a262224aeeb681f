//! All reading and writing. Faults are handled here, once, for every command.

pub mod decode;
pub mod descriptor;
pub mod glob;
mod input;
pub mod lines;
mod mapping;
mod output;
pub mod parallel;
mod progress;
pub mod queries;
pub mod signals;
mod temporary;
mod utf16;
pub mod walk;

pub use input::{Bytes, Input, display_name, same_file};
pub use mapping::Mapping;
pub use output::{Existing, Output, WriteError};
pub use progress::{Progress, without_progress};
