//! The arguments, as they are typed.

use std::ops::Range;
use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};

use super::level::LevelArgs;
use crate::commands::options::size;
use crate::io::dash;

const COMPRESS_EXAMPLES: &str = "\
Examples:
  strtool compress notes.txt                    writes notes.txt.huf
  strtool compress --best --rm -r logs          shrinks each file in a folder, in place
  strtool compress --format gzip notes.txt      writes notes.txt.gz, on all cores
  pg_dump shop | strtool compress > shop.huf    works as a filter
  tar -I 'strtool compress -9' -cf src.tar.huf src
  printf abracadabra | strtool compress --explain";

const DECOMPRESS_EXAMPLES: &str = "\
Examples:
  strtool decompress notes.txt.huf              writes notes.txt
  strtool decompress -c log.gz log.zst | less
  strtool decompress -t -r backups              checks every compressed file in a folder
  strtool decompress --range 2G:4K disk.huf     decodes only the blocks that it needs";

/// Compress files with Huffman codes, after LZ77 or Burrows-Wheeler
///
/// Writes FILE.huf, with FILE's mode and times, and keeps FILE. With no FILE, or with -, it reads
/// stdin and writes stdout.
#[derive(clap::Args)]
#[command(after_long_help = COMPRESS_EXAMPLES)]
pub struct CompressArgs {
    #[command(flatten)]
    pub level: LevelArgs,

    /// The kind of file to write [default: huf, or gzip if -o ends in .gz or .tgz]
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<Format>,

    /// Decompress, as `strtool decompress` does
    #[arg(short, long)]
    pub decompress: bool,

    #[command(flatten)]
    pub common: CommonArgs,

    /// Show each byte's count and optimal code, and the tree; write no file
    ///
    /// A level of 2 or more first shows its LZ77 phrases, or its sorted rotations and move-to-front.
    #[arg(long, conflicts_with_all = ["decompress", "test", "list", "output", "recursive"])]
    pub explain: bool,

    /// Draw that tree for Graphviz
    #[arg(long, conflicts_with_all = ["decompress", "test", "list", "output", "recursive", "json"])]
    pub dot: bool,
}

/// Restore compressed files
///
/// Writes FILE from FILE.huf, with its mode and times, and keeps FILE.huf. With no FILE, or with -,
/// it reads stdin and writes stdout. It also reads gzip, zstd, xz and bzip2. Damage of any kind is an
/// error, and leaves no partial file.
#[derive(clap::Args)]
#[command(after_long_help = DECOMPRESS_EXAMPLES)]
pub struct DecompressArgs {
    #[command(flatten)]
    pub common: CommonArgs,

    /// Write only LEN bytes from byte START of the content, to stdout
    ///
    /// Only the blocks that hold them are decoded. START counts from 0, and a range past the end stops
    /// there. Either number may end in K, M, G or T (powers of 1024). Without LEN, it runs to the end.
    #[arg(long, value_name = "START:LEN", value_parser = parse_range, conflicts_with_all = ["test", "list"])]
    pub range: Option<Range<u64>>,

    // tar adds -d to whatever program it is given.
    #[arg(short, long, hide = true)]
    decompress: bool,
}

#[derive(clap::Args)]
pub struct CommonArgs {
    /// The files to read [default: stdin]
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// Write to stdout, and keep every FILE
    #[arg(short = 'c', long, overrides_with = "output")]
    pub stdout: bool,

    /// Write to PATH; several files are joined there
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath, overrides_with = "stdout")]
    pub output: Option<PathBuf>,

    /// Replace existing targets, and let any bytes go to or from a terminal
    #[arg(short, long)]
    pub force: bool,

    /// Keep each FILE (the default)
    #[arg(short, long, overrides_with = "rm")]
    keep: bool,

    /// Remove each FILE once its target is safely on disk
    ///
    /// The target is first checked against FILE and synced. FILE stays if it changed meanwhile, if it
    /// is not a regular file, or if the target is not a file of its own, as with -c.
    #[arg(long, overrides_with = "keep")]
    pub rm: bool,

    /// Work on the files inside folders
    ///
    /// Compressing skips the files that have its format's suffix; everything else takes only
    /// compressed files. Symbolic links inside a folder are not followed.
    #[arg(short, long)]
    pub recursive: bool,

    /// Check compressed files, and write nothing
    #[arg(short, long, overrides_with = "list")]
    pub test: bool,

    /// List the sizes and ratio of compressed files
    #[arg(short, long, overrides_with = "test")]
    pub list: bool,

    /// Show no warnings and no progress bar
    #[arg(short, long, overrides_with = "verbose")]
    pub quiet: bool,

    /// Report each file's sizes on stderr
    #[arg(short, long, overrides_with = "quiet")]
    pub verbose: bool,

    /// Print one JSON object for each file
    #[arg(long)]
    pub json: bool,
}

impl CommonArgs {
    /// The files, or stdin if none was named.
    pub fn operands(&self) -> Vec<PathBuf> {
        if self.files.is_empty() { vec![dash().into()] } else { self.files.clone() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// FILE.huf, which strtool reads on all cores, and from the middle
    Huf,
    /// FILE.gz, which any gunzip reads; the levels are gzip's, with 6 the default
    #[value(alias = "gz")]
    Gzip,
}

fn parse_range(text: &str) -> Result<Range<u64>, &'static str> {
    let parsed = text.split_once(':').and_then(|(start, len)| {
        let start = size(start).ok()?;
        let len = if len.is_empty() { u64::MAX } else { size(len).ok()? };
        Some(start..start.saturating_add(len))
    });
    parsed.ok_or("expected two numbers of bytes, such as 1000:50 or 2G:4K")
}
