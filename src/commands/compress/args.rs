//! The arguments, as they are typed.

use std::ops::Range;
use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};

use super::level::LevelArgs;
use crate::commands::options::{ChoiceArgs, size};
use crate::io::dash;

const COMPRESS_EXAMPLES: &str = "\
Examples:
  strtool compress notes.txt                    writes notes.txt.huf
  strtool compress src -o src.tar.gz            packs a folder; so do .zip, .tar.zst and .tar.xz
  strtool compress --format zstd --index log    writes log.zst, in which search skips blocks
  strtool compress --best --rm -r logs          shrinks each file in a folder, in place
  strtool compress --format gzip notes.txt      writes notes.txt.gz, on all cores
  pg_dump shop | strtool compress > shop.huf    works as a filter
  tar -I 'strtool compress -9' -cf src.tar.huf src
  printf abracadabra | strtool compress --explain";

const DECOMPRESS_EXAMPLES: &str = "\
Examples:
  strtool decompress notes.txt.huf              writes notes.txt
  strtool decompress -x site.zip -o site        unpacks an archive into a folder
  strtool decompress -c log.gz log.zst | less
  strtool decompress -t -r backups              checks every compressed file in a folder
  strtool decompress --range 2G:4K disk.huf     decodes only the blocks that it needs";

/// Compress files with Huffman codes, after LZ77 or Burrows-Wheeler
///
/// Writes FILE.huf, with FILE's mode and times, and keeps FILE. A folder becomes the archive
/// FOLDER.tar.huf. With no FILE, or with -, it reads stdin and writes stdout.
#[derive(clap::Args)]
#[command(after_long_help = COMPRESS_EXAMPLES)]
pub struct CompressArgs {
    #[command(flatten)]
    pub level: LevelArgs,

    /// The kind of file to write [default: by the suffix of -o, else huf]
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<Format>,

    /// Add an index by which `search --decompress` skips blocks (huf or zstd)
    ///
    /// It takes up to 4% of the content's size. Any zstd still reads the file.
    #[arg(long, conflicts_with = "long")]
    pub index: bool,

    /// With zstd, find repeats up to 2^N bytes apart [default: 27]
    ///
    /// The file is then one frame, and is decoded on one core.
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "27")]
    #[arg(value_parser = clap::value_parser!(u32).range(10..=31), hide_short_help = true)]
    pub long: Option<u32>,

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

    #[command(flatten)]
    pub files: FileArgs,
}

/// Restore compressed files
///
/// Writes FILE from FILE.huf, with its mode and times, and keeps FILE.huf. With no FILE, or with -,
/// it reads stdin and writes stdout. It also reads gzip, zstd, xz, bzip2 and lz4. Damage of any kind is an
/// error, and leaves no partial file.
#[derive(clap::Args)]
#[command(after_long_help = DECOMPRESS_EXAMPLES)]
pub struct DecompressArgs {
    #[command(flatten)]
    pub common: CommonArgs,

    /// Unpack the members of a tar, zip or ar archive, here or into the folder -o
    ///
    /// -g chooses among them. With -c their contents are printed, with -t they are checked, and with
    /// -l listed. No member is written outside the folder, nor over a file without -f.
    #[arg(short = 'x', long, conflicts_with_all = ["range", "rm"])]
    pub extract: bool,

    /// Write only LEN bytes from byte START of the content, to stdout
    ///
    /// Only the blocks that hold them are decoded. START counts from 0, and a range past the end stops
    /// there. Either number may end in K, M, G or T (powers of 1024). Without LEN, it runs to the end.
    #[arg(long, value_name = "START:LEN", value_parser = parse_range, conflicts_with_all = ["test", "list"])]
    pub range: Option<Range<u64>>,

    // tar adds -d to whatever program it is given.
    #[arg(short, long, hide = true)]
    decompress: bool,

    #[command(flatten)]
    pub files: FileArgs,
}

#[derive(clap::Args)]
pub struct CommonArgs {
    /// The files to read [default: stdin]
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// Write to stdout, and keep every FILE
    #[arg(short = 'c', long, overrides_with = "output")]
    pub stdout: bool,

    /// Write to PATH: one archive if it is named as one, and else the files joined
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
    /// The target is first synced, and a .huf or gzip one is checked against FILE. FILE stays if it changed meanwhile, if it
    /// is not a regular file, or if the target is not a file of its own, as with -c.
    #[arg(long, overrides_with = "keep")]
    pub rm: bool,

    /// Work on each file inside folders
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

    /// The same as -j, as in zstd and xz
    #[arg(short = 'T', value_name = "N", id = "zstd_threads", hide_short_help = true)]
    pub threads: Option<usize>,

    /// Store no name or time in the file, as is always done
    #[arg(short = 'n', long, hide_short_help = true)]
    no_name: bool,
}

// Here -t is --test.
#[derive(clap::Args)]
#[command(mut_arg("types", |option| option.short(None)))]
pub struct FileArgs {
    #[command(flatten)]
    pub choice: ChoiceArgs,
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
    /// FILE.zst, in frames that are decoded on all cores; levels 1 to 22, with 3 the default
    #[value(alias = "zst")]
    Zstd,
    /// FILE.xz, in blocks likewise; levels 0 to 9, with 6 the default
    Xz,
    /// FILE.zip, an archive; the levels are gzip's
    Zip,
}

fn parse_range(text: &str) -> Result<Range<u64>, &'static str> {
    let parsed = text.split_once(':').and_then(|(start, len)| {
        let start = size(start).ok()?;
        let len = if len.is_empty() { u64::MAX } else { size(len).ok()? };
        Some(start..start.saturating_add(len))
    });
    parsed.ok_or("expected two numbers of bytes, such as 1000:50 or 2G:4K")
}
