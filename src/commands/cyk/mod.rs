//! `strtool cyk`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Check text against a grammar
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}
