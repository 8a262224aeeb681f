//! The command line's one definition. Parsing, help, man pages and completions all come from it.

use std::ffi::OsString;

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, Subcommand};

use crate::algorithms::simd::{self, Cap, SimdLevel};
use crate::commands::{
    self, CommonLast, Globals, compress, cyk, editdist, lcs, manual, search, trie,
};
use crate::io::{Output, messages, unpack};
use crate::outcome::Status;

const AFTER_LONG_HELP: &str = "\
Exit status:
  0  success, or \"yes\"
  1  a plain \"no\": no match, rejected, key absent, over --max
  2  an error

Environment:
  NO_COLOR      turns off --color auto
  STRTOOL_SIMD  off, neon, avx2 or avx512: the widest vector instructions to use

Examples:
  strtool compress --best notes.txt
  strtool search -rn TODO src
  strtool editdist kitten sitting
  strtool lcs -f draft.txt final.txt
  strtool cyk --tree grammar.txt 'john runs'
  strtool trie index words.txt -o words.trie";

/// The classic string algorithms, for the shell
#[derive(Parser)]
#[command(name = "strtool", bin_name = "strtool", version = version(), after_long_help = AFTER_LONG_HELP)]
#[command(args_override_self = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

// Scripts start strtool in loops, so only the chosen subcommand's options are built. The list of
// subcommands is shown without them, and needs these lines of its own.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Compress files with Huffman codes, after LZ77 or Burrows-Wheeler
    Compress(compress::CompressArgs),
    /// Restore compressed files
    Decompress(compress::DecompressArgs),
    /// Find text or regular expressions, as grep does
    Search(CommonLast<search::Args>),
    /// Count the edits that turn one text into another
    Editdist(CommonLast<editdist::Args>),
    /// Find the longest substring that texts share
    Lcs(CommonLast<lcs::Args>),
    /// Check text against a grammar
    Cyk(CommonLast<cyk::Args>),
    /// Build and query an index of keys, words or substrings
    Trie(trie::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionsArgs),
    /// Print a manual page
    Man(manual::ManArgs),
}

pub fn run(mut arguments: Vec<OsString>) -> Result<Status> {
    cap_vector_level()?;
    if let Some(link) = search::Link::of(&arguments) {
        messages::sign_as(link.name);
        return match link.parse(arguments) {
            Ok((args, globals)) => {
                globals.memory.inspect(|&len| unpack::allow_memory(len));
                search::run(args, &globals, search::Persona::Grep)
            }
            Err(message) => print_clap_message(&message),
        };
    }
    match subcommand_place(&arguments) {
        Some(place) if arguments[place] == "compress" => {
            compress::spell_out_levels(&mut arguments, place + 1)
        }
        Some(place) if arguments[place] == "search" => {
            search::rewrite_grep_shorthands(&mut arguments, place + 1)
        }
        _ => {}
    }
    let Cli { globals, command } = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(message) => return print_clap_message(&message),
    };
    globals.memory.inspect(|&len| unpack::allow_memory(len));
    match command {
        Command::Compress(args) => compress::run_compress(args, &globals),
        Command::Decompress(args) => compress::run_decompress(args, &globals),
        Command::Search(CommonLast(args)) => search::run(args, &globals, search::Persona::Strtool),
        Command::Editdist(CommonLast(args)) => editdist::run(args, &globals),
        Command::Lcs(CommonLast(args)) => lcs::run(args, &globals),
        Command::Cyk(CommonLast(args)) => cyk::run(args, &globals),
        Command::Trie(args) => trie::run(args, &globals),
        Command::Completions(args) => manual::run_completions(&args, Cli::command()),
        Command::Man(args) => manual::run_man(&args, Cli::command()),
    }
}

/// Only the global options can come before the subcommand, and each of them takes a value.
fn subcommand_place(arguments: &[OsString]) -> Option<usize> {
    let mut place = 1;
    loop {
        place += match arguments.get(place)?.as_encoded_bytes() {
            b"-j" | b"--threads" | b"--color" | b"--colour" | b"--memory" => 2,
            [b'-', ..] => 1,
            _ => return Some(place),
        };
    }
}

fn cap_vector_level() -> Result<()> {
    let setting = std::env::var_os("STRTOOL_SIMD").unwrap_or_default();
    simd::cap(match setting.to_string_lossy().to_ascii_lowercase().as_str() {
        "off" => Cap::Off,
        "neon" => Cap::Neon,
        "avx2" => Cap::Avx2,
        "avx512" | "" => Cap::Avx512,
        other => bail!("STRTOOL_SIMD: '{other}' is not one of off, neon, avx2 and avx512"),
    });
    Ok(())
}

fn version() -> &'static str {
    format!("{} (simd: {})", env!("CARGO_PKG_VERSION"), SimdLevel::current().name()).leak()
}

/// Prints help, the version or a usage error by the same rules as any other output.
fn print_clap_message(message: &clap::Error) -> Result<Status> {
    let text = message.render();
    if message.use_stderr() {
        let text = text.to_string();
        match text.trim_end().strip_prefix("error: ") {
            Some(complaint) => messages::warn(complaint),
            None => messages::note(text.trim_end()),
        }
        return Ok(Status::Failed);
    }
    let mut output = Output::stdout()?;
    match commands::wants_color(&output) {
        true => write!(output, "{}", text.ansi())?,
        false => write!(output, "{text}")?,
    }
    output.finish()?;
    Ok(Status::Yes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
    }
}
