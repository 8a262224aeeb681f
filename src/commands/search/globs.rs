//! `--include`, `--exclude` and their kin: which names are searched.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::Result;
use bstr::ByteSlice;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use crate::io::choose::GrepGlobs;
use crate::io::{Decoding, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Include,
    Exclude,
    ExcludeFrom,
    ExcludeDir,
}

const OPTIONS: [(Kind, &str, &str); 4] = [
    (Kind::Include, "include", "Search only files named like GLOB"),
    (Kind::Exclude, "exclude", "Skip files named like GLOB; the last glob that matches decides"),
    (Kind::ExcludeFrom, "exclude-from", "Skip files named like any line of FILE"),
    (Kind::ExcludeDir, "exclude-dir", "Skip folders named like GLOB"),
];

/// The options in the order in which they were given, which a derived parser would lose.
pub struct GlobArgs(Vec<(Kind, OsString)>);

impl clap::Args for GlobArgs {
    fn augment_args(command: Command) -> Command {
        command.args(OPTIONS.map(|(kind, name, help)| {
            let option = Arg::new(name).long(name).help(help).action(ArgAction::Append);
            let option = option.value_parser(value_parser!(OsString)).allow_hyphen_values(true);
            match kind {
                Kind::ExcludeFrom => option.value_name("FILE").value_hint(ValueHint::FilePath),
                _ => option.value_name("GLOB"),
            }
            .hide_short_help(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for GlobArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for (kind, name, _) in OPTIONS {
            let values = matches.get_many::<OsString>(name).into_iter().flatten();
            let positions = matches.indices_of(name).into_iter().flatten();
            given.extend(positions.zip(values.map(|value| (kind, value.clone()))));
        }
        given.sort_by_key(|&(position, _)| position);
        Ok(Self(given.into_iter().map(|(_, option)| option).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl GlobArgs {
    pub fn compile(&self, decoding: Decoding) -> Result<GrepGlobs> {
        let mut globs = GrepGlobs::default();
        for (kind, value) in &self.0 {
            match kind {
                Kind::Include | Kind::Exclude => {
                    globs.add(value.as_bytes(), *kind == Kind::Include)
                }
                Kind::ExcludeDir => globs.exclude_folders(value.as_bytes()),
                Kind::ExcludeFrom => {
                    let list = Source::open(Path::new(value), decoding)?.lines()?;
                    let lines = list.without_encoding_warning().read_all()?;
                    let lines = lines.iter().map(<[u8]>::trim_ascii_end);
                    lines.filter(|line| !line.is_empty()).for_each(|line| globs.add(line, false));
                }
            }
        }
        Ok(globs)
    }

    /// A glob that is written for `-g`. Here it can match no name in a folder.
    pub fn meant_for_paths(&self) -> Option<&[u8]> {
        let globs = self.0.iter().filter(|(kind, _)| *kind != Kind::ExcludeFrom);
        globs.map(|(_, glob)| glob.as_bytes()).find(|glob| {
            let has_braces = glob.split_once_str("{").is_some_and(|(_, rest)| rest.contains(&b'}'));
            has_braces || glob.windows(2).any(|pair| pair[0] == b'/' && pair[1] != b'/')
        })
    }
}
