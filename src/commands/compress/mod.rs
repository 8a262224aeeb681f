//! `strtool compress` and `strtool decompress`.

mod args;
mod batch;
mod convert;
mod encode;
mod explain;
mod extract;
mod level;
mod pack;
mod settings;
mod sources;
mod summary;
mod terminal;
mod zip;

use anyhow::Result;

use crate::commands::Globals;
use crate::outcome::Status;
pub use args::{CompressArgs, DecompressArgs};
pub use level::spell_out_levels;
use settings::Settings;

pub fn run_compress(args: CompressArgs, globals: &Globals) -> Result<Status> {
    if args.files.choice.lists_types()? {
        return Ok(Status::Yes);
    }
    if args.explain || args.dot {
        return explain::run(&args, globals);
    }
    batch::run(&Settings::for_compress(args, globals)?, globals)
}

pub fn run_decompress(args: DecompressArgs, globals: &Globals) -> Result<Status> {
    if args.files.choice.lists_types()? {
        return Ok(Status::Yes);
    }
    let run = if args.extract { extract::run } else { batch::run };
    run(&Settings::for_decompress(args, globals)?, globals)
}
