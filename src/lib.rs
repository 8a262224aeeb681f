//! The classic string algorithms as one shell tool.
//!
//! Data flows one way: `cli` → `commands` → `io` → `algorithms` → `render` → `io`.
//! The command line is the product's interface, so this library exports only [`run`].

mod algorithms;
mod cli;
mod commands;
mod formats;
mod io;
mod outcome;
mod render;
mod search;
#[cfg(test)]
mod testing;
mod text;

use std::process::ExitCode;

/// Runs `strtool` on this process's arguments and returns its exit status.
pub fn run() -> ExitCode {
    io::system::signals::prepare();
    let status = cli::run(std::env::args_os().collect()).unwrap_or_else(|error| {
        io::messages::report(&error);
        outcome::Status::Failed
    });
    status.into()
}

/// The parsers, for the cargo-fuzz targets in `tests/fuzz`. Not a stable interface.
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing {
    pub use crate::formats::grammar::fuzz::fuzz as grammar;
    pub use crate::formats::huf::fuzz::fuzz as huf;
    pub use crate::formats::regex::fuzz::fuzz as regex;
    pub use crate::formats::table::fuzz::fuzz as table;
    pub use crate::formats::trie::fuzz::fuzz as trie;
    pub use crate::io::archive::fuzz::fuzz as archive;
}
