//! The command line's one definition. Parsing, help, man pages and completions all come from it.

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use crate::commands::{Globals, compress, cyk, editdist, lcs, search, trie};
use crate::outcome::Status;

/// The classic string algorithms, for the shell
#[derive(Parser)]
#[command(name = "strtool", version, args_override_self = true)]
pub struct Cli {
    #[command(flatten)]
    globals: Globals,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compress(compress::CompressArgs),
    Decompress(compress::DecompressArgs),
    Search(search::Args),
    Editdist(editdist::Args),
    Lcs(lcs::Args),
    Cyk(cyk::Args),
    Trie(trie::Args),
}

pub fn run(arguments: Vec<OsString>) -> anyhow::Result<Status> {
    let Cli { globals, command } = Cli::parse_from(search::rewrite_grep_shorthands(arguments));
    match command {
        Command::Compress(args) => compress::run_compress(args, &globals),
        Command::Decompress(args) => compress::run_decompress(args, &globals),
        Command::Search(args) => search::run(args, &globals),
        Command::Editdist(args) => editdist::run(args, &globals),
        Command::Lcs(args) => lcs::run(args, &globals),
        Command::Cyk(args) => cyk::run(args, &globals),
        Command::Trie(args) => trie::run(args, &globals),
    }
}
