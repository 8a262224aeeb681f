//! The binary under the names of grep, which a link to it gives it.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, ArgAction, Args as _, Command, FromArgMatches};

use super::args::Args;
use super::shorthands::{self, Getopt};
use crate::commands::Globals;

/// Configure scripts choose a grep, and its options, by finding "GNU" and a version here.
const VERSION: &str = "(strtool, compatible with GNU grep) 3.8";

const LINKS: [Link; 7] = [
    Link { name: "grep", implied: &[] },
    Link { name: "egrep", implied: &["-E"] },
    Link { name: "fgrep", implied: &["-F"] },
    Link { name: "rgrep", implied: &["-r"] },
    Link { name: "zgrep", implied: &["--decompress"] },
    Link { name: "zegrep", implied: &["--decompress", "-E"] },
    Link { name: "zfgrep", implied: &["--decompress", "-F"] },
];

#[derive(Clone, Copy)]
pub struct Link {
    pub name: &'static str,
    /// The options that come before the user's.
    implied: &'static [&'static str],
}

impl Link {
    /// The link through which the binary was started, given the whole command line.
    pub fn of(arguments: &[OsString]) -> Option<Self> {
        let name = Path::new(arguments.first()?).file_name()?;
        LINKS.into_iter().find(|link| link.name == name)
    }

    pub fn parse(self, arguments: Vec<OsString>) -> Result<(Args, Globals), clap::Error> {
        let getopt = Getopt::Gnu { is_posix: std::env::var_os("POSIXLY_CORRECT").is_some() };
        let mut rewritten: Vec<OsString> = self.implied.iter().map(OsString::from).collect();
        shorthands::rewrite(arguments.into_iter().skip(1).collect(), getopt, &mut rewritten);
        let mut matches = self.command().try_get_matches_from(rewritten)?;
        let mut args = Args::from_arg_matches_mut(&mut matches)?;
        if args.operands.is_empty() && !args.matching.has_patterns() {
            let kind = clap::error::ErrorKind::MissingRequiredArgument;
            return Err(self.command().error(kind, "no pattern given"));
        }
        args.text.default_to_raw();
        args.is_zgrep = self.name.starts_with('z');
        Ok((args, Globals::from_arg_matches_mut(&mut matches)?.uncolored_by_default()))
    }

    fn command(self) -> Command {
        let version = Arg::new("version").short('V').long("version").help("Print the version");
        let usage = format!("{} [OPTION]... PATTERNS [FILE]...", self.name);
        Globals::augment_args(Args::augment_args(Command::new(self.name)))
            .no_binary_name(true)
            .args_override_self(true)
            .max_term_width(100)
            .long_about("Print the lines of each FILE that match PATTERNS, as GNU grep does")
            .override_usage(usage)
            .after_long_help(
                "This is `strtool search` under another name. See `strtool man search`.",
            )
            .version(VERSION)
            .disable_version_flag(true)
            .arg(version.action(ArgAction::Version))
    }
}
