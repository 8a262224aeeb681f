//! All reading and writing. Faults are handled here, once, for every command.

pub mod decode;
pub mod descriptor;
pub mod glob;
mod input;
pub mod lines;
mod mapping;
mod names;
mod output;
pub mod parallel;
mod placement;
mod progress;
pub mod queries;
pub mod signals;
mod temporary;
mod utf16;
pub mod walk;

pub use input::{Bytes, Input, same_file, same_stamp};
pub use mapping::Mapping;
pub use names::{dash, display_name, is_dash, names_a_descriptor, result_name};
pub use output::{Existing, Output, WriteError};
pub use progress::{Progress, without_progress};
