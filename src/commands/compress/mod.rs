//! `strtool compress`.

use crate::commands::Globals;
use crate::outcome::Status;

/// Compress files with Huffman codes
#[derive(clap::Args)]
pub struct CompressArgs {}

pub fn run_compress(_args: CompressArgs, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}

/// Restore compressed files
#[derive(clap::Args)]
pub struct DecompressArgs {}

pub fn run_decompress(_args: DecompressArgs, _globals: &Globals) -> anyhow::Result<Status> {
    anyhow::bail!("not built yet")
}
