//! One module for each subcommand: its arguments and its `run`.

pub mod compress;
pub mod cyk;
pub mod editdist;
pub mod lcs;
pub mod search;
pub mod trie;

use std::num::NonZeroUsize;

/// More threads than this only cost memory, so a larger `-j` is lowered to it.
const MAX_THREADS: usize = 256;

// Options that every subcommand takes. A doc comment here would become the program's description.
#[derive(clap::Args)]
pub struct Globals {
    /// Use N threads [default: all cores]
    #[arg(short = 'j', long, global = true, value_name = "N", display_order = 900)]
    threads: Option<usize>,
}

impl Globals {
    /// As in zstd and ripgrep, `-j0` means all cores.
    pub fn threads(&self) -> usize {
        let chosen = self.threads.and_then(NonZeroUsize::new);
        let count = chosen.or_else(|| std::thread::available_parallelism().ok());
        count.map_or(1, NonZeroUsize::get).min(MAX_THREADS)
    }
}
