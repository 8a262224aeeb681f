//! The options that several subcommands share.
//!
//! Their structs carry plain comments: clap would show a doc comment as the command's description.

use std::num::NonZeroUsize;

use clap::{ArgMatches, ColorChoice, Command};
use encoding_rs::Encoding;

use crate::io::Output;
use crate::io::decode::Decoding;
use crate::render::style::Style;

/// More threads than this only cost memory, so a larger `-j` is lowered to it.
const MAX_THREADS: usize = 256;

pub const COMMON_HEADING: &str = "Common options";

// What every subcommand takes.
#[derive(clap::Args)]
#[command(next_help_heading = COMMON_HEADING, next_display_order = 900)]
pub struct Globals {
    /// Use N threads [default: all cores]
    #[arg(short = 'j', long, global = true, value_name = "N")]
    threads: Option<usize>,

    /// Colour the output: auto, always or never
    ///
    /// With auto, the default, only on a terminal and unless NO_COLOR is set.
    #[arg(long, alias = "colour", global = true, value_name = "WHEN", hide_possible_values = true)]
    color: Option<ColorChoice>,
}

impl Globals {
    /// As in zstd and ripgrep, `-j0` means all cores. Counting them takes several system calls.
    pub fn threads(&self) -> usize {
        let chosen = self.threads.and_then(NonZeroUsize::new);
        let count = chosen.or_else(|| std::thread::available_parallelism().ok());
        count.map_or(1, NonZeroUsize::get).min(MAX_THREADS)
    }

    pub fn style(&self, output: &Output) -> Style {
        let has_color = match self.color.unwrap_or_default() {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => wants_color(output),
        };
        Style { has_color, is_terminal: output.is_terminal() }
    }
}

/// Whether `--color auto` colours `output`.
pub fn wants_color(output: &Output) -> bool {
    output.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

// What every subcommand that reads text takes. They are global so that they reach nested subcommands.
#[derive(clap::Args)]
pub struct TextArgs {
    /// Read files in this code page, such as windows-1252
    ///
    /// Any label of the WHATWG Encoding Standard works: latin1, koi8-r, shift_jis, gbk, utf-16le and
    /// so on. A byte-order mark overrides it. Arguments are always read as UTF-8.
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding_named, overrides_with = "raw")]
    #[arg(help_heading = COMMON_HEADING, display_order = 910)]
    encoding: Option<&'static Encoding>,

    /// Read bytes as stored: no byte-order mark, UTF-16 or CRLF
    #[arg(long, global = true, overrides_with = "encoding")]
    #[arg(help_heading = COMMON_HEADING, display_order = 911)]
    raw: bool,
}

impl TextArgs {
    pub fn decoding(&self) -> Decoding {
        match self.encoding {
            _ if self.raw => Decoding::Raw,
            Some(encoding) => Decoding::Named(encoding),
            None => Decoding::Detect,
        }
    }
}

/// A subcommand's arguments, with the common options last in its help. Clap lists headings in the
/// order in which it meets them, and it meets the global options first.
pub struct CommonLast<Own>(pub Own);

impl<Own: clap::Args> clap::Args for CommonLast<Own> {
    fn augment_args(command: Command) -> Command {
        let command = Own::augment_args(command);
        let common = command
            .get_arguments()
            .filter(|option| option.get_help_heading() == Some(COMMON_HEADING));
        let names: Vec<_> = common.map(|option| option.get_id().clone()).collect();
        // Changing an argument moves it to the end.
        names.iter().fold(command, |command, name| command.mut_arg(name, |option| option))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<Own: clap::FromArgMatches> clap::FromArgMatches for CommonLast<Own> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Own::from_arg_matches(matches).map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.update_from_arg_matches(matches)
    }
}

/// Finds an encoding by its label, or by the spellings of iconv and Python.
fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let bare = name.to_ascii_lowercase().replace(['-', '_'], "");
    let alias = match bare.as_str() {
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "utf8sig" => "utf-8",
        "macroman" => "macintosh",
        "cp874" => "windows-874",
        "cp932" | "shiftjis" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    [name, &name.replace('_', "-"), alias]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            "not a known encoding; try windows-1252, latin2, koi8-r, shift_jis, gbk or utf-16le"
                .to_owned()
        })
}
