//! `strtool search`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Find literal text, as grep -F does
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}

/// Rewrites the spellings of grep that clap cannot parse. Takes the whole command line.
pub fn rewrite_grep_shorthands(arguments: Vec<std::ffi::OsString>) -> Vec<std::ffi::OsString> {
    arguments
}
