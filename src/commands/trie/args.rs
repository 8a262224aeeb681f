//! The arguments of each subcommand of `strtool trie`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, ValueHint};

use crate::commands::options::{ChoiceArgs, at_least_one};
use crate::commands::table::TableArgs;

#[derive(clap::Args)]
#[command(group = ArgGroup::new("kind"))]
pub struct IndexArgs {
    /// Key lists; or files and folders, with --words or --suffixes [default: stdin]
    #[arg(value_name = "PATH", default_value = "-", hide_default_value = true)]
    pub paths: Vec<PathBuf>,

    /// Write the index to this file
    #[arg(short, long, value_name = "INDEX", value_hint = ValueHint::FilePath)]
    #[arg(
        required = false,
        required_unless_present = "type_list",
        default_value_if("type_list", "true", "-")
    )]
    pub output: PathBuf,

    /// Replace an existing index
    #[arg(short, long)]
    pub force: bool,

    /// Index every word, as grep -w sees them, with where it occurs
    #[arg(long, group = "kind", conflicts_with = "table")]
    pub words: bool,

    /// Index every substring
    #[arg(long, group = "kind", conflicts_with = "table")]
    pub suffixes: bool,

    /// Ignore case in every query
    ///
    /// Keys keep their spelling, and --words are stored folded. It cannot be used with --suffixes.
    #[arg(short, long)]
    pub ignore_case: bool,

    /// Index what gzip, zstd, xz, bzip2, lz4 and .huf files hold; key lists need no such option
    #[arg(long)]
    pub decompress: bool,

    #[command(flatten)]
    pub table: TableArgs,

    #[command(flatten)]
    pub choice: ChoiceArgs,
}

// What every query takes.
#[derive(clap::Args)]
pub struct QueryArgs {
    /// The index file
    #[arg(value_hint = ValueHint::FilePath)]
    pub index: PathBuf,

    /// Print JSON Lines, one object a result
    #[arg(long, display_order = 800)]
    pub json: bool,
}

#[derive(clap::Args)]
pub struct GetArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    /// The keys to look up [default: the lines of stdin]
    #[arg(value_name = "KEY")]
    pub keys: Vec<OsString>,

    /// Print the absent keys instead
    #[arg(short = 'v', long, alias = "invert-match")]
    pub invert: bool,

    /// Trace each look-up through the compressed trie
    #[arg(long, conflicts_with_all = ["json", "invert"])]
    pub explain: bool,
}

#[derive(clap::Args)]
pub struct PrefixArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    /// What the keys start with
    pub prefix: OsString,

    /// Print only how many there are
    #[arg(short, long, conflicts_with = "drawing")]
    pub count: bool,

    /// Stop after N keys
    #[arg(short, long, value_name = "N", conflicts_with = "drawing")]
    pub max_count: Option<u64>,

    /// Print the N keys with the greatest numeric values, greatest first
    ///
    /// Ties go in byte order, and keys without a number come last. In an index of words, a word's
    /// value is how often it occurs.
    #[arg(long, value_name = "N", conflicts_with = "drawing")]
    pub top: Option<u64>,

    /// Allow up to K edits in the prefix, and print the nearest keys first
    ///
    /// With --top, values decide only among equally near keys.
    #[arg(short = 'k', long, value_name = "K")]
    pub max_errors: Option<usize>,

    /// With -k, count two swapped neighbours as one edit
    #[arg(long, requires = "max_errors")]
    pub swaps: bool,

    #[command(flatten)]
    pub drawing: DrawingArgs,
}

#[derive(clap::Args)]
pub struct LongestArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    /// The texts [default: the lines of stdin]
    #[arg(value_name = "TEXT")]
    pub texts: Vec<OsString>,
}

#[derive(clap::Args)]
pub struct FuzzyArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    /// The words [default: the lines of stdin]
    #[arg(value_name = "WORD")]
    pub words: Vec<OsString>,

    /// Allow up to K edits [default: 1, or 2 with --typos]
    #[arg(short = 'k', long, value_name = "K")]
    pub max_errors: Option<usize>,

    /// Put first the keys that were likeliest meant; implies --swaps
    ///
    /// It weighs each key's value, as its frequency, against the slips that people make.
    #[arg(long)]
    pub typos: bool,

    /// Count two swapped neighbours as one edit
    #[arg(long)]
    pub swaps: bool,

    /// Keep the N nearest keys; among equals, those with the greatest values
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    pub top: Option<usize>,
}

#[derive(clap::Args)]
pub struct FindArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    /// One word, or for an index of suffixes any text
    #[arg(value_name = "TEXT")]
    pub pattern: OsString,

    /// Print FILE:OFFSET for each occurrence, in stored bytes
    #[arg(long)]
    pub offsets: bool,

    /// Print only the total of occurrences
    #[arg(short, long)]
    pub count: bool,

    /// Print the lines of binary files too
    #[arg(short = 'a', long)]
    pub text: bool,
}

#[derive(clap::Args)]
pub struct ChangeArgs {
    /// The index file
    #[arg(value_hint = ValueHint::FilePath)]
    pub index: PathBuf,

    /// Each KEY or KEY⇥VALUE [default: the lines of stdin]
    #[arg(value_name = "KEY", conflicts_with = "table")]
    pub keys: Vec<OsString>,

    #[command(flatten)]
    pub table: TableArgs,
}

#[derive(clap::Args)]
pub struct UpdateArgs {
    /// The index file
    #[arg(value_hint = ValueHint::FilePath)]
    pub index: PathBuf,
}

#[derive(clap::Args)]
pub struct ListArgs {
    #[command(flatten)]
    pub query: QueryArgs,

    #[command(flatten)]
    pub drawing: DrawingArgs,
}

#[derive(clap::Args)]
#[group(id = "drawing", multiple = true, conflicts_with = "json")]
pub struct DrawingArgs {
    /// Draw the compressed trie of these keys
    #[arg(long)]
    pub explain: bool,

    /// Draw that trie for Graphviz
    #[arg(long)]
    pub dot: bool,
}
