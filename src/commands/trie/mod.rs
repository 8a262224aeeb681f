//! `strtool trie`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Build and query an index of keys, words or substrings
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}
