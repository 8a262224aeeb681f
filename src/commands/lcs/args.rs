//! The command line of `lcs`.

use std::ffi::OsString;

use crate::commands::compared::{ComparedArgs, at_least_one};

const EXAMPLES: &str = "\
Exit status: 0 if the inputs share something, 1 if not, 2 on an error.

Examples:
  strtool lcs ABABC BABCA                            The longest shared stretch: BABC
  strtool lcs -f --positions a.dna b.dna c.dna       Its length, and where it is in each
  strtool lcs -f --unit word --min-length 8 a.md b.md  Every copied passage
  strtool lcs -f --unit line --subsequence old new   The lines that diff would keep";

/// Find the longest substring that texts share
#[derive(clap::Args)]
#[command(override_usage = "strtool lcs [OPTIONS] A B [C]...", after_long_help = EXAMPLES)]
pub struct Args {
    /// Two or more texts
    #[arg(value_name = "TEXT", required = true, value_hint = clap::ValueHint::FilePath)]
    pub operands: Vec<OsString>,

    #[command(flatten)]
    pub compared: ComparedArgs,

    /// Find every distinct longest substring, not only the first in A
    ///
    /// They come one a line, in order of position in A, with tabs, line endings and backslashes escaped.
    #[arg(long, group = "kind")]
    pub all: bool,

    /// Find every run of at least N units that two inputs share
    ///
    /// A run is maximal: the inputs differ or end on both sides of it. Runs are printed as by
    /// --positions, in order of position in A and then in B.
    #[arg(long, value_name = "N", value_parser = at_least_one, group = "kind")]
    pub min_length: Option<usize>,

    /// Find a longest common subsequence of two inputs, which may have gaps
    ///
    /// With --positions, prints a row for each of its unbroken runs.
    #[arg(long, group = "kind")]
    pub subsequence: bool,

    /// Print only the length, in units
    #[arg(long, group = "form", help_heading = "Output")]
    pub length: bool,

    /// Print the length, and the first position in each input
    #[arg(long, group = "form", help_heading = "Output")]
    pub positions: bool,

    /// Draw the table, or for more than two inputs their sorted suffixes
    #[arg(long, group = "form", conflicts_with = "json", help_heading = "Output")]
    pub explain: bool,

    /// Print JSON Lines
    #[arg(long, help_heading = "Output")]
    pub json: bool,
}
