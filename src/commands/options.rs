//! The options that several subcommands share.
//!
//! Their structs carry plain comments: clap would show a doc comment as the command's description.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::{ArgMatches, ColorChoice, Command};

use crate::formats::choice::Choice;
use crate::io::choose::Chooser;
use crate::io::{Decoding, Output};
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

    /// Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]
    ///
    /// Above 1G, it is also how large a zip may be that has to be held in memory.
    #[arg(long, global = true, value_name = "SIZE", value_parser = size, hide_short_help = true)]
    pub memory: Option<u64>,
}

impl Globals {
    /// As in zstd and ripgrep, `-j0` means all cores. Counting them takes several system calls.
    pub fn threads(&self) -> usize {
        self.threads_or(None)
    }

    /// Likewise, where another option may say so too.
    pub fn threads_or(&self, other: Option<usize>) -> usize {
        let chosen = self.threads.or(other).and_then(NonZeroUsize::new);
        let count = chosen.or_else(|| std::thread::available_parallelism().ok());
        count.map_or(1, NonZeroUsize::get).min(MAX_THREADS)
    }

    pub fn uncolored_by_default(self) -> Self {
        Self { color: self.color.or(Some(ColorChoice::Never)), ..self }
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
    /// latin1, koi8-r, shift_jis, gbk, utf-16le, utf-32 and the other encodings of web browsers work, but
    /// not ISO-2022-KR, ISO-2022-CN or HZ. A byte-order mark overrides it. Arguments are always read as UTF-8.
    #[arg(long, global = true, value_name = "NAME", value_parser = Decoding::named, overrides_with = "raw")]
    #[arg(help_heading = COMMON_HEADING, display_order = 910)]
    encoding: Option<Decoding>,

    /// Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking
    #[arg(long, global = true, overrides_with = "encoding")]
    #[arg(help_heading = COMMON_HEADING, display_order = 911)]
    raw: bool,
}

impl TextArgs {
    /// Acts as if `--raw` had come first.
    pub fn default_to_raw(&mut self) {
        self.raw = self.encoding.is_none();
    }

    pub fn decoding(&self) -> Decoding {
        if self.raw { Decoding::Raw } else { self.encoding.unwrap_or(Decoding::Detect) }
    }
}

// What every subcommand that walks folders takes.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Files")]
#[group(id = "choice", multiple = true)]
pub struct ChoiceArgs {
    /// Take the files that ripgrep would: none that are ignored or hidden
    ///
    /// It walks folders, and obeys git's rules inside a repository and .ignore files anywhere.
    #[arg(long)]
    pub project: bool,

    /// In folders, skip .git and what git would ignore
    #[arg(long, hide_short_help = true)]
    gitignore: bool,

    /// With --project, take hidden files too
    #[arg(long, hide_short_help = true)]
    hidden: bool,

    /// Take only paths like GLOB, or with a leading ! skip them
    ///
    /// As in ripgrep: a glob may have ** and braces, and the last that matches decides.
    #[arg(short, long, value_name = "GLOB", allow_hyphen_values = true)]
    glob: Vec<String>,

    /// Take only files of this TYPE, such as rust or py
    #[arg(short = 't', long = "type", value_name = "TYPE", hide_short_help = true)]
    types: Vec<String>,

    /// Skip files of this TYPE
    #[arg(long, value_name = "TYPE", hide_short_help = true)]
    type_not: Vec<String>,

    /// List the types and their globs, and do nothing else
    #[arg(long, hide_short_help = true)]
    type_list: bool,

    /// Go at most N folders down
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_depth: Option<u64>,

    /// Skip files larger than SIZE, such as 10M
    #[arg(long, value_name = "SIZE", value_parser = size, hide_short_help = true)]
    max_filesize: Option<u64>,
}

impl ChoiceArgs {
    pub fn choice(&self) -> Choice {
        Choice {
            obeys_gitignore: self.gitignore,
            is_project: self.project,
            takes_hidden: self.hidden,
            globs: self.glob.clone(),
            types: self.types.clone(),
            excluded_types: self.type_not.clone(),
            max_depth: self.max_depth,
            max_file_len: self.max_filesize,
        }
    }

    /// Answers `--type-list`, and says whether that was asked.
    pub fn lists_types(&self) -> Result<bool> {
        if self.type_list {
            let mut output = Output::stdout()?;
            output.write(Chooser::type_list().as_bytes())?;
            output.finish()?;
        }
        Ok(self.type_list)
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

/// Parses a count for which 0 would make no sense.
pub fn at_least_one(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("not a whole number from 1 up")
}

/// Parses a number of bytes, which may end in K, M, G or T, for powers of 1024.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let letter = unit.strip_suffix("iB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|name| name.eq_ignore_ascii_case(letter));
    let size = power.and_then(|power| digits.parse::<u64>().ok()?.checked_mul(1 << (10 * power)));
    size.ok_or("expected a number of bytes, such as 4096, 500K or 2G")
}
