//! The options of `strtool search`: grep's, under grep's names, and then our own.

use std::ffi::OsString;
use std::num::IntErrorKind;
use std::path::PathBuf;

use clap::{ArgAction, ValueEnum};

use super::globs::GlobArgs;
use crate::commands::options::ChoiceArgs;
use crate::commands::{COMMON_HEADING, TextArgs};

const AFTER_HELP: &str = "`strtool search --help` lists the rest of grep's options, with examples.";

const AFTER_LONG_HELP: &str = "\
Exit status: 0 if a line was selected, 1 if none was, 2 after an error. With -q, a match gives 0.

Examples:
  strtool search -rn --include '*.c' TODO src
  strtool search -iw -C2 'mock turtle' alice.txt
  strtool search -oE '[0-9]+(\\.[0-9]+){3}' access.log
  strtool search error --and disk --not retried syslog
  strtool search -vxf seen.txt new.txt
  strtool search --project -w old_name --replace new_name --diff
  strtool search --archives -t java -l Runtime.exec release.tar.gz
  strtool search -k2 interupt notes.txt
  strtool search --hex 'ff d8 ff' disk.img
  echo abacaabacab | strtool search --algo bm --explain abacab";

/// Find text or regular expressions, as grep does
///
/// Prints the lines of each PATH that hold PATTERN, which is literal without -E, -G or -P. With no
/// PATH it reads stdin, or with -r the current folder. Output and exit status are those of GNU grep
/// in a UTF-8 locale.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, after_long_help = AFTER_LONG_HELP)]
#[command(disable_help_flag = true, infer_long_args = true)]
#[command(override_usage = "strtool search [OPTIONS] PATTERN [PATH]...\n       \
                            strtool search [OPTIONS] (-e PATTERN | -f FILE)... [PATH]...")]
pub struct Args {
    /// The text to find, a pattern on each line; then the files, or - for stdin
    #[arg(value_name = "PATTERN|PATH", value_hint = clap::ValueHint::AnyPath, hide_short_help = true)]
    pub operands: Vec<OsString>,
    #[command(flatten)]
    pub matching: MatchingArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub context: ContextArgs,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub choice: ChoiceArgs,
    #[command(flatten)]
    pub text: TextArgs,

    /// Whether it runs as gzip's script, which starts gzip and grep for each file.
    #[arg(skip)]
    pub is_zgrep: bool,

    /// Print this help; -h alone prints a summary
    #[arg(long, action = ArgAction::HelpLong, hide_short_help = true)]
    #[arg(help_heading = COMMON_HEADING, display_order = 990)]
    help: (),
    // -h is grep's --no-filename. Standing alone, it is rewritten to this.
    #[arg(long, action = ArgAction::HelpShort, hide = true)]
    usage: (),
}

#[derive(clap::Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchingArgs {
    /// Find PATTERN; may be repeated, and may start with a dash
    #[arg(short = 'e', long = "regexp", value_name = "PATTERN", allow_hyphen_values = true)]
    pub patterns: Vec<OsString>,

    /// Find each line of FILE
    #[arg(short = 'f', long = "file", value_name = "FILE", allow_hyphen_values = true)]
    pub pattern_files: Vec<PathBuf>,

    /// Read patterns as extended regular expressions (-G: basic, -P: Perl's)
    #[arg(short = 'E', long)]
    pub extended_regexp: bool,

    /// Read patterns as basic regular expressions, as grep does by default
    #[arg(short = 'G', long, hide_short_help = true)]
    pub basic_regexp: bool,

    /// Read patterns as Perl's regular expressions, with PCRE2
    #[arg(short = 'P', long, hide_short_help = true)]
    pub perl_regexp: bool,

    /// Read patterns as literal text [default, but under the name grep]
    #[arg(short = 'F', long, alias = "fixed-regexp", hide_short_help = true)]
    pub fixed_strings: bool,

    /// Select only lines that also hold PATTERN (--not: that do not)
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub and: Vec<OsString>,

    /// Select only lines that do not hold PATTERN
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, hide_short_help = true)]
    pub not: Vec<OsString>,

    /// Ignore case, in any alphabet
    #[arg(short, long, short_alias = 'y', overrides_with_all = ["no_ignore_case", "smart_case"])]
    pub ignore_case: bool,

    /// Ignore case unless a pattern has a capital letter
    #[arg(short = 'S', long, overrides_with = "no_ignore_case", hide_short_help = true)]
    pub smart_case: bool,

    /// Undo an earlier -i
    #[arg(long, hide_short_help = true)]
    no_ignore_case: bool,

    /// Match only whole words
    #[arg(short, long)]
    pub word_regexp: bool,

    /// Match only whole lines
    #[arg(short = 'x', long)]
    pub line_regexp: bool,

    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    pub invert_match: bool,

    /// Let a match span lines: \n matches a line ending, and . does not
    ///
    /// Every line that a match touches is selected.
    #[arg(long)]
    pub multiline: bool,

    /// Select whole records, each from a line that matches ERE to just before the next
    ///
    /// Records take the place of lines for -v, -c, -m, --and, --not and context.
    #[arg(long, value_name = "ERE", allow_hyphen_values = true, hide_short_help = true)]
    pub record_start: Option<OsString>,

    /// Judge --and and --not over each file, and not each line
    #[arg(long, hide_short_help = true)]
    pub whole_file: bool,

    /// Search the sequences of FASTA or FASTQ, in any case, and print BED
    ///
    /// Each row is NAME, START, END, PATTERN, DISTANCE and STRAND.
    #[arg(long, hide_short_help = true)]
    pub fasta: bool,

    /// Like --fasta, with the reverse complement too, and IUPAC codes in patterns
    #[arg(long, hide_short_help = true)]
    pub both_strands: bool,

    /// Allow K inserted, deleted or changed characters
    #[arg(short = 'k', long, value_name = "K", value_parser = count)]
    pub max_errors: Option<u64>,

    /// Read patterns as hex bytes; implies --offsets
    #[arg(long, hide_short_help = true)]
    pub hex: bool,

    /// Search by auto, kmp, bm or naive
    ///
    /// Each gives the same output. auto, the default, is the fastest. kmp (Knuth-Morris-Pratt), bm
    /// (Boyer-Moore) and auto take linear time on any input.
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    pub algo: Option<AlgorithmName>,

    /// Lines end in NUL, not newline
    #[arg(short = 'z', long, hide_short_help = true)]
    pub null_data: bool,
}

impl MatchingArgs {
    /// If not, the pattern is the first operand.
    pub fn has_patterns(&self) -> bool {
        !(self.patterns.is_empty() && self.pattern_files.is_empty())
    }

    pub fn has_conditions(&self) -> bool {
        !(self.and.is_empty() && self.not.is_empty())
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AlgorithmName {
    Auto,
    Kmp,
    Bm,
    Naive,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Print line numbers
    #[arg(short = 'n', long)]
    pub line_number: bool,

    /// Print only the matches, one a line
    #[arg(short, long)]
    pub only_matching: bool,

    /// Print only how many lines each file has selected
    #[arg(short, long)]
    pub count: bool,

    /// Print only the names of files with a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match")]
    pub files_with_matches: bool,

    /// Print only the names of files with no selected line
    #[arg(short = 'L', long, hide_short_help = true)]
    pub files_without_match: bool,

    /// Print nothing, and stop at the first selected line
    #[arg(short, long, alias = "silent")]
    pub quiet: bool,

    /// Stop each file after NUM selected lines
    #[arg(short, long, alias = "max", value_name = "NUM", value_parser = max_count)]
    #[arg(allow_negative_numbers = true)]
    pub max_count: Option<u64>,

    /// Print each match as TEXT, with $1 or ${name} for a group; no file changes
    ///
    /// $0 is the whole match, and $$ a dollar sign.
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub replace: Option<OsString>,

    /// Print what --replace would change, as a patch for `patch -p0` or `git apply -p0`
    #[arg(long, requires = "replace", hide_short_help = true)]
    pub diff: bool,

    /// Print the lines that are not selected too
    #[arg(long, alias = "passthrough", hide_short_help = true)]
    pub passthru: bool,

    /// Print the column of each line's first match, in bytes; implies -n
    #[arg(long, hide_short_help = true)]
    pub column: bool,

    /// Print FILE:LINE:COLUMN:text for every match, as Vim's quickfix list wants
    #[arg(long, hide_short_help = true)]
    pub vimgrep: bool,

    /// Print a remark in place of a line that is longer than N bytes
    #[arg(short = 'M', long, value_name = "N", hide_short_help = true)]
    pub max_columns: Option<usize>,

    /// Print each file's name once, above its lines
    #[arg(long, hide_short_help = true)]
    pub heading: bool,

    /// Print the byte offset of every occurrence
    ///
    /// Overlapping ones count too. Input is bytes, so a pattern may hold newlines, and -m and -c
    /// count occurrences.
    #[arg(long)]
    pub offsets: bool,

    /// Print the byte offset of each line, or with -o of each match
    #[arg(short, long, hide_short_help = true)]
    pub byte_offset: bool,

    /// Print the file's name on each line [default: with several files]
    #[arg(short = 'H', long, overrides_with = "no_filename", hide_short_help = true)]
    pub with_filename: bool,

    /// Print no file names on lines
    #[arg(short = 'h', long, hide_short_help = true)]
    pub no_filename: bool,

    /// Call stdin LABEL
    #[arg(long, allow_hyphen_values = true, hide_short_help = true)]
    pub label: Option<OsString>,

    /// Print a NUL after each file name
    #[arg(short = 'Z', long, hide_short_help = true)]
    pub null: bool,

    /// Pad numbers, and start each line's text on a tab stop
    #[arg(short = 'T', long, hide_short_help = true)]
    pub initial_tab: bool,

    /// Say nothing of files that are missing or unreadable
    #[arg(short = 's', long, hide_short_help = true)]
    pub no_messages: bool,

    /// Write results without delay, as is always done for input from a pipe
    #[arg(long, hide_short_help = true)]
    pub line_buffered: bool,

    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,

    /// Draw the tables and each alignment of --algo
    ///
    /// For one pattern and a small input. Runs the textbook form of the algorithm, KMP unless
    /// --algo names another, and ends with the number of comparisons.
    #[arg(long)]
    pub explain: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ContextArgs {
    /// Print NUM lines around each (-A: after, -B: before)
    ///
    /// -NUM is the same.
    #[arg(short = 'C', long, value_name = "NUM", value_parser = count)]
    pub context: Option<u64>,

    /// Print NUM lines after each selected line
    #[arg(short = 'A', long, value_name = "NUM", value_parser = count, hide_short_help = true)]
    pub after_context: Option<u64>,

    /// Print NUM lines before each selected line
    #[arg(short = 'B', long, value_name = "NUM", value_parser = count, hide_short_help = true)]
    pub before_context: Option<u64>,

    /// Print SEP between groups of lines with context [default: --]
    #[arg(long, value_name = "SEP", allow_hyphen_values = true, hide_short_help = true)]
    #[arg(overrides_with = "no_group_separator")]
    pub group_separator: Option<OsString>,

    /// Print nothing between groups of lines
    #[arg(long, hide_short_help = true)]
    pub no_group_separator: bool,
}

impl ContextArgs {
    /// Whether some option asks for context, if only for none.
    pub fn are_given(&self) -> bool {
        self.context.or(self.before_context).or(self.after_context).is_some()
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub struct FileArgs {
    /// Search folders, in name order
    ///
    /// Symbolic links are followed only when named on the command line.
    #[arg(short, long, overrides_with = "directories")]
    pub recursive: bool,

    /// Like -r, following every symbolic link
    #[arg(short = 'R', long, overrides_with = "directories", hide_short_help = true)]
    pub dereference_recursive: bool,

    #[command(flatten)]
    pub globs: GlobArgs,

    /// Take no pattern, and list the files that would be searched
    #[arg(long = "files", id = "lists_files", hide_short_help = true)]
    pub lists: bool,

    /// Search the members of tar, zip and ar archives, nested ones too
    ///
    /// It implies --decompress. A member is named ARCHIVE{PATH}.
    #[arg(long)]
    pub archives: bool,

    /// Search inside gzip, zstd, xz, bzip2, lz4 and .huf files
    ///
    /// Other files are searched as they are.
    #[arg(long)]
    pub decompress: bool,

    /// What to do with a folder named on the command line [default: read, an error]
    #[arg(short, long, value_name = "ACTION", hide_short_help = true)]
    pub directories: Option<FolderAction>,

    /// What to do with a device or FIFO named on the command line [default: read]
    #[arg(short = 'D', long, value_name = "ACTION", hide_short_help = true)]
    pub devices: Option<DeviceAction>,

    /// How to treat a file that holds a NUL byte [default: binary, only say that it matches]
    #[arg(long, value_name = "TYPE", overrides_with_all = ["text", "skip_binary"])]
    #[arg(hide_short_help = true)]
    pub binary_files: Option<BinaryFiles>,

    /// The same as --binary-files=text
    #[arg(short = 'a', long, overrides_with = "skip_binary", hide_short_help = true)]
    pub text: bool,

    /// The same as --binary-files=without-match
    #[arg(short = 'I', hide_short_help = true)]
    pub skip_binary: bool,

    /// Memory-map regular files [default with kmp, bm and naive]
    #[arg(long, overrides_with = "no_mmap", hide_short_help = true)]
    pub mmap: bool,

    /// Read files instead of mapping them, as auto does where that measures faster
    #[arg(long, hide_short_help = true)]
    pub no_mmap: bool,

    // In grep these only matter on Windows.
    #[arg(short = 'U', long, short_alias = 'u', hide = true)]
    binary: bool,
}

// grep lets this one value be abbreviated.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FolderAction {
    #[value(alias = "rea")]
    Read,
    #[value(aliases = ["s", "sk", "ski"])]
    Skip,
    #[value(aliases = ["rec", "recu", "recur", "recurs"])]
    Recurse,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DeviceAction {
    Read,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BinaryFiles {
    Binary,
    Text,
    WithoutMatch,
}

/// As in grep, a number may follow blanks, as `wc` prints it, and one too large means "no limit".
fn count(text: &str) -> Result<u64, &'static str> {
    match text.trim_start().parse::<u64>() {
        Ok(number) => Ok(number),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Ok(u64::MAX),
        Err(_) => Err("expected a whole number, 0 or more"),
    }
}

/// A negative number also means "no limit".
fn max_count(text: &str) -> Result<u64, &'static str> {
    match text.strip_prefix('-') {
        Some(digits) => count(digits).map(|number| if number == 0 { 0 } else { u64::MAX }),
        None => count(text),
    }
}
