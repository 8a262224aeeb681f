//! The arguments of `trie`, checked and in the form that the work needs.

use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, ensure};

use super::args::IndexArgs;
use crate::commands::Globals;
use crate::formats::choice::Choice;
use crate::formats::table::Options;
use crate::formats::trie::{Kind, Recipe};
use crate::io::Decoding;

/// What all of the subcommands share.
pub struct Settings<'a> {
    pub globals: &'a Globals,
    pub decoding: Decoding,
}

/// What `index` is to build.
pub enum Indexing {
    Keys(Options),
    Corpus(Plan),
}

/// An index of words or suffixes.
pub struct Plan {
    pub kind: Kind,
    pub folds_case: bool,
    pub recipe: Recipe,
}

impl Indexing {
    pub fn new(args: &IndexArgs, settings: &Settings) -> Result<Self> {
        if !args.words && !args.suffixes {
            let is_chosen = args.choice.choice() != Choice::default();
            ensure!(!is_chosen, "options that choose files need --words or --suffixes");
            return Ok(Self::Keys(args.table.options("index", 2)?));
        }
        ensure!(!(args.ignore_case && args.suffixes), "-i folds case only for keys and --words");
        Ok(Self::Corpus(Plan {
            kind: if args.words { Kind::Words } else { Kind::Suffixes },
            folds_case: args.ignore_case,
            recipe: Recipe {
                paths: args.paths.iter().map(|path| path.as_os_str().as_bytes().to_vec()).collect(),
                decoding: settings.decoding,
                choice: args.choice.choice(),
                unpacks: args.decompress,
            },
        }))
    }
}
