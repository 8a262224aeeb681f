//! The command line of `editdist`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgGroup;
use clap::builder::PossibleValue;

use super::decimal::Decimal;
use crate::algorithms::editdist::Metric;
use crate::algorithms::editdist::jaro::Jaro;
use crate::commands::compared::ComparedArgs;
use crate::commands::options::at_least_one;
use crate::commands::table::{TableArgs, of_bytes};
use crate::formats::table::Column;

const USAGE: &str = "\
strtool editdist [OPTIONS] A B
       strtool editdist [OPTIONS] --join LEFT RIGHT
       strtool editdist [OPTIONS] --nearest LIST [QUERY]...
       strtool editdist [OPTIONS] --pairs FILE | --uniq [FILE] | --clusters [FILE]";

const EXAMPLES: &str = "\
Exit status: 0 with a result, 1 if --max or --min-similarity left none, 2 on an error.

Examples:
  strtool editdist kitten sitting                       The distance: 3
  strtool editdist --align --metric osa form from       The two texts, lined up
  strtool editdist --join a.csv b.csv --column name --metric tfidf --one-to-one
                                                        Two exports, matched by name
  strtool editdist -f --total --unit word --rate ref.txt asr.txt
                                                        The word error rate of a test set
  strtool editdist --nearest words.txt --top 3 recieve  Three corrections
  strtool editdist --pairs names.tsv -i --similarity    A score for each pair
  strtool editdist --uniq --max 2 titles.txt            No near-duplicates";

/// Count the edits that turn one text into another
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_long_help = EXAMPLES)]
#[command(group(ArgGroup::new("mode").args(["files", "pairs", "nearest", "join", "uniq", "clusters"])))]
#[command(group(ArgGroup::new("reach").multiple(true)))]
#[command(group(ArgGroup::new("score").conflicts_with_all(["uniq", "clusters"])))]
#[command(group(ArgGroup::new("detail").conflicts_with_all(["join", "total", "uniq", "clusters"])))]
pub struct Args {
    /// A and B; or the tables to join, the queries, or the file for --uniq
    #[arg(value_name = "TEXT", value_hint = clap::ValueHint::FilePath)]
    pub operands: Vec<OsString>,

    #[command(flatten)]
    pub compared: ComparedArgs,

    /// Compare without accents, punctuation, spaces or ends, joined by commas
    ///
    /// The ends are the spaces before and after a text. Rows of a batch still show the texts as they were.
    #[arg(long, value_name = "PARTS", value_delimiter = ',', hide_possible_values = true)]
    pub strip: Vec<Strip>,

    /// Compare with the words sorted, and joined by one space
    #[arg(long, hide_short_help = true)]
    pub sort_words: bool,

    /// levenshtein, indel, osa, damerau, hamming, jaro, jaro-winkler or tfidf
    #[arg(long, value_name = "NAME", hide_possible_values = true, long_help = METRICS)]
    pub metric: Option<Measure>,

    /// The costs of insert, delete, substitute and swap
    ///
    /// They are positive, may have decimals, and are summed exactly. A cost that is left out is 1.
    /// Giving T implies --metric osa. With damerau, 2T must be at least I + D.
    #[arg(long, value_name = "I,D,S[,T]", allow_hyphen_values = true, hide_short_help = true)]
    pub costs: Option<String>,

    /// Give no result over K edits, and stop once that is certain
    #[arg(short = 'k', long, alias = "max-errors", value_name = "K", group = "reach")]
    #[arg(allow_negative_numbers = true)]
    pub max: Option<Decimal>,

    /// Give no result under S, from 0 to 1; print and rank by similarity
    #[arg(long, value_name = "S", value_parser = share, group = "reach", conflicts_with = "rate")]
    #[arg(allow_negative_numbers = true)]
    pub min_similarity: Option<f64>,

    /// Print 1 - distance / the greatest distance that the lengths allow
    #[arg(long, group = "score", help_heading = "Output")]
    pub similarity: bool,

    /// Print distance / length of A
    #[arg(long, group = "score", hide_short_help = true, help_heading = "Output")]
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

    /// Print a shortest unified diff of two files, for patch
    #[arg(long, group = "detail", help_heading = "Output")]
    #[arg(conflicts_with_all = ["json", "score", "pairs", "nearest", "min_similarity", "metric", "costs"])]
    #[arg(conflicts_with_all = ["ignore_case", "normalize", "strip", "sort_words", "fasta", "encoding"])]
    pub diff: bool,

    /// Draw the table and the cheapest path through it
    #[arg(long, group = "detail", conflicts_with = "json", help_heading = "Output")]
    pub explain: bool,

    /// Print JSON Lines
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Print each row of the table LEFT beside its nearest row of RIGHT
    ///
    /// A last column has the distance or similarity. A row with none in reach gets empty cells, and an
    /// empty cell matches nothing. RIGHT is held in memory.
    #[arg(long, help_heading = "Batches")]
    pub join: bool,

    /// Add the distance to each line A⇥B of FILE
    #[arg(long, value_name = "FILE", conflicts_with = "operands", help_heading = "Batches")]
    pub pairs: Option<PathBuf>,

    /// Find the line of LIST that is nearest to each query
    ///
    /// Prints QUERY, ENTRY and DISTANCE. Of equally near entries the earlier wins. The queries are the
    /// arguments, or else the lines of stdin.
    #[arg(long, value_name = "LIST", help_heading = "Batches")]
    pub nearest: Option<PathBuf>,

    /// With --nearest or --join, find the N nearest
    #[arg(long, value_name = "N", value_parser = at_least_one, help_heading = "Batches")]
    pub top: Option<usize>,

    /// Print each line that is out of reach of all printed before it
    ///
    /// --max or --min-similarity sets the reach.
    #[arg(long, requires = "reach", help_heading = "Batches")]
    pub uniq: bool,

    /// Add a number that rows in reach of each other share
    ///
    /// They may be linked through other rows. --max or --min-similarity sets the reach.
    #[arg(long, requires = "reach", help_heading = "Batches")]
    pub clusters: bool,

    /// With --join, give no row of RIGHT twice; the best pairs go first
    #[arg(long, requires = "join", conflicts_with = "top", help_heading = "Batches")]
    pub one_to_one: bool,

    /// Give no partner unless its score leads the next best by M
    #[arg(long, value_name = "M", hide_short_help = true, help_heading = "Batches")]
    pub min_margin: Option<Decimal>,

    /// Match only rows whose cells in this column are equal
    ///
    /// Given twice, it names the left column and the right one.
    #[arg(long, value_name = "C", value_parser = of_bytes(Column::parse), requires = "column")]
    #[arg(conflicts_with_all = ["pairs", "nearest"], hide_short_help = true, help_heading = "Batches")]
    pub same: Vec<Column>,

    /// With -f --total, pair lines by ID: `ID text` or `text (ID)`
    #[arg(
        long,
        requires = "total",
        conflicts_with = "pairs",
        hide_short_help = true,
        help_heading = "Batches"
    )]
    pub ids: bool,

    /// Put ' before a printed cell that a spreadsheet would run
    #[arg(long, hide_short_help = true, help_heading = "Output")]
    pub quote_formulas: bool,

    /// Sum over all --pairs, or all lines of two files; --rate divides by A's length
    ///
    /// It is the sum of the distances, or with --rate that over the sum of A's lengths. With -f, the
    /// files have equally many lines, and each is compared with its counterpart.
    #[arg(long, help_heading = "Batches")]
    pub total: bool,

    #[command(flatten)]
    pub table: TableArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Strip {
    Accents,
    Punctuation,
    Spaces,
    Ends,
}

/// What `--metric` names.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Edits(Metric),
    Jaro(Jaro),
    Tfidf,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("not a number from 0 to 1, such as 0.8")
}

const METRICS: &str = "\
Which edits there are, or another measure

levenshtein   insert, delete and substitute (the default)
indel         insert and delete
osa           as levenshtein, and swap two neighbours that no other edit touches
damerau       as levenshtein, and swap any two neighbours
hamming       substitute; the lengths must be equal
jaro          a similarity for names, from the letters that match nearby
jaro-winkler  as jaro, and raised for a shared start
tfidf         a similarity for records, from the rare pieces of words that they share";

impl clap::ValueEnum for Measure {
    fn value_variants<'a>() -> &'a [Self] {
        use Metric::*;
        &[
            Self::Edits(Levenshtein),
            Self::Edits(Indel),
            Self::Edits(Osa),
            Self::Edits(Damerau),
            Self::Edits(Hamming),
            Self::Jaro(Jaro::Plain),
            Self::Jaro(Jaro::Winkler),
            Self::Tfidf,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match *self {
            Self::Edits(metric) => {
                ["levenshtein", "indel", "osa", "damerau", "hamming"][metric as usize]
            }
            Self::Jaro(jaro) => ["jaro", "jaro-winkler"][jaro as usize],
            Self::Tfidf => "tfidf",
        }))
    }
}
