//! The command line of `lcs`.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::commands::compared::ComparedArgs;
use crate::commands::options::{ChoiceArgs, at_least_one};

const USAGE: &str = "\
strtool lcs [OPTIONS] A B [C]...
       strtool lcs [OPTIONS] --copies --min-length N PATH...";

const EXAMPLES: &str = "\
Exit status: 0 if the inputs share something, 1 if not, 2 on an error.

Examples:
  strtool lcs ABABC BABCA                            The longest shared stretch: BABC
  strtool lcs -f --unit word --min-length 8 --passages a.md b.md
                                                     Every copied passage, with its lines
  strtool lcs --copies --min-length 50 submissions   Which files share code, and how much
  strtool lcs -f --positions a.fa b.fa.gz c.fa       The longest in three genomes, and where
  strtool lcs -f --unit line --subsequence old new   The lines that diff would keep";

/// Find the longest substring that texts share
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_long_help = EXAMPLES)]
pub struct Args {
    /// Two or more texts; with --copies, files and folders
    #[arg(value_name = "TEXT", required_unless_present = "type_list", value_hint = clap::ValueHint::FilePath)]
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
    /// Each is a maximal exact match (MEM): the inputs differ or end on both sides of it. They are
    /// printed as by --positions, in order of position in A and then in B.
    #[arg(long, value_name = "N", value_parser = at_least_one, group = "kind")]
    pub min_length: Option<usize>,

    /// Find a longest common subsequence of two inputs, which may have gaps
    ///
    /// With --positions, prints a row for each of its unbroken runs.
    #[arg(long, group = "kind")]
    pub subsequence: bool,

    /// For two FASTA files: match B's reverse complement too
    #[arg(long, conflicts_with_all = ["subsequence", "explain"])]
    pub both_strands: bool,

    /// Print each two files that share --min-length tokens, and how much of each that is
    ///
    /// A row is FILE_A, FILE_B, SHARE_A, SHARE_B, and the greatest shares come first.
    #[arg(long, requires = "min_length", help_heading = "Many files")]
    #[arg(conflicts_with_all = ["both_strands", "length", "positions", "explain"])]
    pub copies: bool,

    /// Ignore what stands in more than M files [default: 20]
    #[arg(long, value_name = "M", value_parser = at_least_one, requires = "copies")]
    #[arg(help_heading = "Many files")]
    pub max_files: Option<usize>,

    /// Ignore what stands in FILE, such as a licence or a template
    #[arg(long, value_name = "FILE", requires = "copies", help_heading = "Many files")]
    pub base: Vec<PathBuf>,

    /// Print only the length, in units
    #[arg(long, group = "form", help_heading = "Output")]
    pub length: bool,

    /// Print the length, and the first position in each input
    ///
    /// In a FASTA or FASTQ file of several records, a position is NAME:POS.
    #[arg(long, group = "form", help_heading = "Output")]
    pub positions: bool,

    /// With -f and --min-length: print FILE_A:LINE, FILE_B:LINE, LENGTH, TEXT
    ///
    /// In TEXT, tabs, line endings and backslashes are escaped.
    #[arg(long, group = "form", help_heading = "Output")]
    pub passages: bool,

    /// Draw the table, or for more than two inputs their sorted suffixes
    #[arg(long, group = "form", conflicts_with = "json", help_heading = "Output")]
    pub explain: bool,

    /// Print JSON Lines
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    #[command(flatten, next_help_heading = "Many files")]
    pub choice: ChoiceArgs,
}
