//! The command line of `editdist`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgGroup;
use clap::builder::PossibleValue;

use super::decimal::Decimal;
use crate::algorithms::editdist::Metric;
use crate::commands::compared::{ComparedArgs, at_least_one};

const USAGE: &str = "\
strtool editdist [OPTIONS] A B
       strtool editdist [OPTIONS] --pairs FILE
       strtool editdist [OPTIONS] --nearest LIST [QUERY]...
       strtool editdist [OPTIONS] --uniq --max K [FILE]";

const EXAMPLES: &str = "\
Exit status: 0 with a result, 1 if --max left none, 2 on an error.

Examples:
  strtool editdist kitten sitting                       The distance: 3
  strtool editdist --align --metric osa form from       The two texts, lined up
  strtool editdist -f --unit word --rate ref.txt asr.txt  A word error rate
  strtool editdist --nearest words.txt --top 3 recieve  Three corrections
  strtool editdist --pairs names.tsv -i --similarity    A score for each pair
  strtool editdist --uniq --max 2 titles.txt            No near-duplicates";

/// Count the edits that turn one text into another
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_long_help = EXAMPLES)]
#[command(group(ArgGroup::new("mode").args(["files", "pairs", "nearest", "uniq"])))]
#[command(group(ArgGroup::new("score").conflicts_with("uniq")))]
#[command(group(ArgGroup::new("detail").conflicts_with("uniq")))]
pub struct Args {
    /// A and B; or the queries for --nearest; or the file for --uniq
    #[arg(value_name = "TEXT", value_hint = clap::ValueHint::FilePath)]
    pub operands: Vec<OsString>,

    #[command(flatten)]
    pub compared: ComparedArgs,

    /// levenshtein (default), indel, osa, damerau or hamming
    #[arg(long, value_name = "NAME", hide_possible_values = true, long_help = METRICS)]
    pub metric: Option<Metric>,

    /// The costs of insert, delete, substitute and swap
    ///
    /// They are positive, may have decimals, and are summed exactly. A cost that is left out is 1.
    /// Giving T implies --metric osa. With damerau, 2T must be at least I + D.
    #[arg(long, value_name = "I,D,S[,T]", allow_hyphen_values = true)]
    pub costs: Option<String>,

    /// Give no result that is over K, and stop as soon as that is certain
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub max: Option<Decimal>,

    /// Print 1 - distance / the greatest distance that the lengths allow
    #[arg(long, group = "score", help_heading = "Output")]
    pub similarity: bool,

    /// Print distance / length of A
    #[arg(long, group = "score", help_heading = "Output")]
    pub rate: bool,

    /// Print the edits: EDIT, POS_A, POS_B, FROM, TO
    ///
    /// Applied in order, each at POS_B, they turn A into B. In FROM and TO, tabs, line endings and
    /// backslashes are escaped. In a batch, each row is followed by its edits.
    #[arg(long, group = "detail", help_heading = "Output")]
    pub script: bool,

    /// Print both texts, lined up
    #[arg(long, group = "detail", help_heading = "Output")]
    pub align: bool,

    /// Draw the table and the cheapest path through it
    #[arg(long, group = "detail", conflicts_with = "json", help_heading = "Output")]
    pub explain: bool,

    /// Print JSON Lines
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Add the distance to each line A⇥B of FILE
    #[arg(long, value_name = "FILE", conflicts_with = "operands", help_heading = "Batches")]
    pub pairs: Option<PathBuf>,

    /// Find the line of LIST that is nearest to each query
    ///
    /// Prints QUERY, ENTRY and DISTANCE. Of equally near entries the earlier wins. The queries are the
    /// arguments, or else the lines of stdin.
    #[arg(long, value_name = "LIST", help_heading = "Batches")]
    pub nearest: Option<PathBuf>,

    /// With --nearest, find the N nearest
    #[arg(long, value_name = "N", value_parser = at_least_one, help_heading = "Batches")]
    pub top: Option<usize>,

    /// Print each line that is over --max from all printed before it
    #[arg(long, requires = "max", help_heading = "Batches")]
    pub uniq: bool,
}

const METRICS: &str = "\
Which edits there are

levenshtein  insert, delete and substitute (the default)
indel        insert and delete
osa          as levenshtein, and swap two neighbours that no other edit touches
damerau      as levenshtein, and swap any two neighbours
hamming      substitute; the lengths must be equal";

impl clap::ValueEnum for Metric {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Levenshtein, Self::Indel, Self::Osa, Self::Damerau, Self::Hamming]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(
            ["levenshtein", "indel", "osa", "damerau", "hamming"][*self as usize],
        ))
    }
}
