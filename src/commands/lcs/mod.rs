//! `strtool lcs`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Find the longest common substring
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}
