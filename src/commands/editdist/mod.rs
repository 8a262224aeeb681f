//! `strtool editdist`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Measure the edit distance between texts
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}
