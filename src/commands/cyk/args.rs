//! The command line of `strtool cyk`.

use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::ArgGroup;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::commands::TextArgs;
use crate::formats::grammar::{Notation, Unit};

const EXAMPLES: &str = "\
Examples:
  strtool cyk grammar.txt aabb                   yes or no, and if no, why not
  strtool cyk --tree english.cfg 'john runs'     a parse in the grammar's own rules
  strtool cyk --count english.cfg < sentences    the number of parses of each line
  strtool cyk --best english.pcfg 'john runs'    the likeliest parse
  strtool cyk -f toml.abnf *.toml                check whole files
  strtool cyk -f --tree SQLParser.g4 query.sql   an ANTLR or Lark grammar, with no code
  strtool cyk -v --start URI uri.abnf < urls     print the lines that are no URI
  strtool cyk -f --extract key toml.abnf a.toml  the text of each key
  strtool cyk -f --extract keyval --field key --field val toml.abnf a.toml
                                                 a row for each setting
  strtool cyk --generate 20 grammar.txt          random sentences
  strtool cyk --ambiguous grammar.txt            a shortest sentence with two parses
  strtool cyk --explain grammar.txt baaba        the CYK table, step by step
  strtool cyk --cnf grammar.txt                  the grammar in Chomsky normal form";

/// The options that are about the grammar alone.
const WITHOUT_INPUT: [&str; 4] = ["cnf", "check", "generate", "ambiguous"];

/// Check text against a grammar, and show or count its parses
///
/// Prints yes or no for each input, and exits 0 if all are accepted. A rejection says on stderr how
/// far the input was viable and what could have come next. Any context-free grammar works as written.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
#[command(group = ArgGroup::new("result").args(["tree", "trees", "count", "best", "filter", "extract", "explain", "cnf", "check", "generate", "ambiguous"]))]
pub struct Args {
    /// A grammar file: NLTK's or a textbook's arrows, BNF, EBNF, ABNF, GBNF, ANTLR 4 or Lark
    pub grammar: PathBuf,

    /// Texts to check [default: the lines of stdin]
    #[arg(value_name = "INPUT", value_hint = clap::ValueHint::FilePath, conflicts_with_all = WITHOUT_INPUT)]
    pub inputs: Vec<OsString>,

    /// Each INPUT names a file, which is checked whole
    #[arg(short, long, conflicts_with_all = WITHOUT_INPUT)]
    pub files: bool,

    /// Print one parse, as (S (NP john) (VP runs))
    #[arg(long, help_heading = "Results")]
    pub tree: bool,

    /// Print up to N parses
    #[arg(long, value_name = "N", help_heading = "Results")]
    pub trees: Option<NonZeroU64>,

    /// Print the exact number of parses, or "infinite"
    #[arg(long, help_heading = "Results")]
    pub count: bool,

    /// Print the probability and the tree of a PCFG's likeliest parse
    #[arg(long, help_heading = "Results")]
    pub best: bool,

    /// Print the accepted inputs, and exit 0 if there are any
    #[arg(long, help_heading = "Results")]
    pub filter: bool,

    /// Print the rejected inputs instead
    #[arg(short = 'v', long, alias = "invert", help_heading = "Results")]
    #[arg(conflicts_with_all = ["tree", "trees", "count", "best", "extract", "explain"], conflicts_with_all = WITHOUT_INPUT)]
    pub invert_match: bool,

    /// Print the text under each outermost node of RULE, and exit 0 if there is any
    ///
    /// Each is one line: tab, line feed, carriage return and backslash are escaped.
    #[arg(long, value_name = "RULE", help_heading = "Results")]
    pub extract: Option<OsString>,

    /// With --extract, print the first RULE in each node as a cell of a row
    ///
    /// It may be repeated. The cells are parted by tabs, and one whose rule is not in the node is empty.
    #[arg(long, value_name = "RULE", requires = "extract", help_heading = "Results")]
    pub field: Vec<OsString>,

    /// Leave out each node whose only child is a node
    ///
    /// A Lark grammar's trees are shaped as Lark shapes them.
    #[arg(long, help_heading = "Results")]
    #[arg(conflicts_with_all = ["count", "filter", "invert_match", "extract", "explain"], conflicts_with_all = WITHOUT_INPUT)]
    pub compact: bool,

    /// Show how CYK fills its triangular table
    #[arg(long, conflicts_with = "json", help_heading = "Results")]
    pub explain: bool,

    /// Draw trees with a line for each node
    #[arg(long, help_heading = "Results")]
    #[arg(conflicts_with_all = ["dot", "json", "count", "filter", "invert_match", "extract", "explain", "cnf", "check", "generate"])]
    pub pretty: bool,

    /// Draw trees for Graphviz
    #[arg(long, help_heading = "Results")]
    #[arg(conflicts_with_all = ["json", "count", "filter", "invert_match", "extract", "cnf", "check", "generate"])]
    pub dot: bool,

    /// Print JSON Lines, an object for each result
    #[arg(long, help_heading = "Results")]
    pub json: bool,

    /// Print the rules as they were read, and undefined or useless symbols
    #[arg(long, help_heading = "The grammar")]
    pub check: bool,

    /// Print the grammar in Chomsky normal form
    #[arg(long, help_heading = "The grammar")]
    pub cnf: bool,

    /// Print N random sentences, which between them use every rule that they can
    #[arg(long, value_name = "N", help_heading = "The grammar")]
    pub generate: Option<u64>,

    /// Which sentences --generate prints
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        requires = "generate",
        conflicts_with = "inputs"
    )]
    #[arg(help_heading = "The grammar", hide_short_help = true)]
    pub seed: u64,

    /// Print a shortest sentence that has two parses, and both trees
    #[arg(long, help_heading = "The grammar")]
    pub ambiguous: bool,

    /// The most tokens of a sentence that --ambiguous tries
    #[arg(
        long,
        value_name = "N",
        default_value_t = 12,
        requires = "ambiguous",
        conflicts_with = "inputs"
    )]
    #[arg(help_heading = "The grammar", hide_short_help = true)]
    pub max_length: u64,

    /// More rules, for names that are undefined or left to prose; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "The grammar")]
    pub with: Vec<PathBuf>,

    /// The start symbol [default: the notation's own, or the first rule's]
    #[arg(long, value_name = "NAME", help_heading = "The grammar")]
    pub start: Option<OsString>,

    /// arrow, bnf, ebnf, abnf, gbnf, iso, antlr or lark [default: by extension, else by content]
    #[arg(long, value_name = "NAME", hide_possible_values = true, help_heading = "The grammar")]
    #[arg(value_parser = notations())]
    pub notation: Option<Notation>,

    /// Read input by word, char or byte, or lex it into tokens [default: as the terminals suggest]
    ///
    /// An arrow grammar reads words, unless all its terminals are single characters. ANTLR and Lark
    /// grammars have their own lexer, and the others read characters. With word, a textbook's aSb is not split either. With lex, the
    /// rules named in capitals and the strings in other rules are tokens, with whitespace between them.
    #[arg(long, value_name = "UNIT", hide_possible_values = true, help_heading = "The grammar")]
    #[arg(value_parser = units())]
    pub tokens: Option<Unit>,

    /// Drop what this token rule matches, such as comments
    ///
    /// It may be repeated, and implies --tokens lex.
    #[arg(long, value_name = "RULE", help_heading = "The grammar")]
    pub skip: Vec<OsString>,

    /// Match keywords of several letters, such as 'SELECT', in any case
    ///
    /// It implies --tokens lex.
    #[arg(short, long, help_heading = "The grammar")]
    pub ignore_case: bool,

    /// Allow rules such as Xa -> aX, if none shortens the string
    ///
    /// Such a grammar is not context-free. The verdict comes from a bounded search, and there are no
    /// trees or counts; --explain prints a derivation.
    #[arg(long, help_heading = "The grammar")]
    pub general: bool,

    #[command(flatten)]
    pub text: TextArgs,
}

fn notations() -> impl TypedValueParser<Value = Notation> {
    use Notation::{Abnf, Antlr, Arrow, Bnf, Ebnf, Gbnf, Iso, Lark};
    one_of([
        ("arrow", Arrow),
        ("bnf", Bnf),
        ("ebnf", Ebnf),
        ("abnf", Abnf),
        ("gbnf", Gbnf),
        ("iso", Iso),
        ("antlr", Antlr),
        ("lark", Lark),
    ])
}

fn units() -> impl TypedValueParser<Value = Unit> {
    one_of([("word", Unit::Word), ("char", Unit::Char), ("byte", Unit::Byte), ("lex", Unit::Lex)])
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    values: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let value = move |name: String| {
        values.iter().find(|it| it.0 == name).expect("the name is one of them").1
    };
    PossibleValuesParser::new(values.map(|(name, _)| name)).map(value)
}
