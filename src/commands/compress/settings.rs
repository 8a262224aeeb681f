//! The arguments, checked and resolved into what to do.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::args::{CommonArgs, CompressArgs, DecompressArgs, Format};
use crate::commands::Globals;
use crate::formats::choice::Choice;
use crate::formats::huf::Preset;
use crate::formats::{digest, gzip};
use crate::io::choose::Chooser;
use crate::io::unpack::Packing;
use crate::io::{Progress, display_name, is_dash, messages, names_a_descriptor};

/// The suffixes of formats that are not written.
const UNWRITTEN: [&str; 11] =
    ["bz2", "tbz", "tbz2", "bz3", "7z", "lz4", "br", "lz", "lzma", "tlz", "rar"];

/// What to compress to. A number is a level of that format's own tool.
#[derive(Clone, Copy)]
pub enum Compression {
    /// For a plain `.tar`.
    None,
    Huf(Preset),
    Gzip(u8),
    Zstd {
        level: u8,
        is_indexed: bool,
        window_log: Option<u32>,
    },
    Xz(u8),
    Zip(u8),
}

impl Compression {
    pub fn new(args: &CompressArgs) -> Result<Self> {
        let target = args.common.output.as_deref().unwrap_or(Path::new(""));
        let suffix = target.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let format = match (args.format, Packing::of_name(target).map(|(packing, _)| packing)) {
            (Some(format), _) => format,
            (_, Some(Packing::Gzip)) => Format::Gzip,
            (_, Some(Packing::Zstd)) => Format::Zstd,
            (_, Some(Packing::Xz)) => Format::Xz,
            _ if suffix == "zip" => Format::Zip,
            _ if suffix == "tar" && !args.index => return Ok(Self::None),
            _ if UNWRITTEN.contains(&&*suffix) => bail!(
                "{}: .{suffix} files are not written; use .huf, .gz, .zst, .xz or .zip, or name one with --format",
                display_name(target)
            ),
            _ => Format::Huf,
        };
        ensure!(
            !args.index || matches!(format, Format::Huf | Format::Zstd),
            "--index needs the format huf or zstd"
        );
        ensure!(args.long.is_none() || format == Format::Zstd, "--long needs --format zstd");
        ensure!(args.level.0 != Some(0) || format == Format::Xz, "only xz has a level 0");
        let level = |default: u8, most: u8| args.level.0.unwrap_or(default).min(most);
        Ok(match format {
            Format::Huf if args.index => {
                Self::Huf(Preset::for_level(level(Preset::DEFAULT_LEVEL, 9)).indexed())
            }
            Format::Huf => Self::Huf(Preset::for_level(level(Preset::DEFAULT_LEVEL, 9))),
            Format::Gzip => Self::Gzip(level(gzip::DEFAULT_LEVEL, 9)),
            Format::Zstd => {
                Self::Zstd { level: level(3, 22), is_indexed: args.index, window_log: args.long }
            }
            Format::Xz => Self::Xz(level(6, 9)),
            Format::Zip => Self::Zip(level(gzip::DEFAULT_LEVEL, 9)),
        })
    }

    /// The content that one thread takes at a time.
    pub fn block_len(self) -> usize {
        match self {
            Self::Huf(preset) => 1 << preset.block_log,
            Self::None | Self::Gzip(_) | Self::Zip(_) => gzip::PIECE_LEN,
            Self::Zstd { is_indexed: true, .. } => 1 << digest::BLOCK_LOG,
            // Twice the window of the level, or more. A frame cannot refer to the one before.
            Self::Zstd { level: ..=8, .. } => 4 << 20,
            Self::Zstd { level: ..=16, .. } => 16 << 20,
            Self::Zstd { .. } => 32 << 20,
            // Twice the dictionary.
            Self::Xz(level) => [1, 2, 4, 8, 8, 16, 16, 32, 64, 128][usize::from(level)] << 20,
        }
    }

    fn suffix(self) -> &'static str {
        match self {
            Self::None => "tar",
            Self::Huf(_) => "huf",
            Self::Gzip(_) => "gz",
            Self::Zstd { .. } => "zst",
            Self::Xz(_) => "xz",
            Self::Zip(_) => "zip",
        }
    }
}

pub enum Task {
    Compress(Compression),
    Decompress,
    Test,
    List,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Settings {
    pub task: Task,
    /// The part of the content to write, if not all.
    pub range: Option<Range<u64>>,
    /// Never empty: stdin is `-`.
    pub operands: Vec<PathBuf>,
    /// Where everything goes, with `-` for stdout. Otherwise each target lies beside its source.
    pub target: Option<PathBuf>,
    pub force: bool,
    pub removes_sources: bool,
    pub recursive: bool,
    /// Under a bare `-c`, no name would show that a folder had become a tar, so a folder is an error.
    pub hides_archive: bool,
    pub chooser: Chooser,
    pub verbosity: Verbosity,
    pub json: bool,
    pub threads: usize,
}

/// The terms on which one file is worked on.
#[derive(Clone, Copy)]
pub struct Work<'a> {
    pub settings: &'a Settings,
    pub threads: usize,
    /// Counts the bytes read from all sources.
    pub progress: &'a Progress,
}

impl Settings {
    pub fn for_compress(args: CompressArgs, globals: &Globals) -> Result<Self> {
        let task = if args.decompress || args.common.test || args.common.list {
            Task::Decompress
        } else {
            Task::Compress(Compression::new(&args)?)
        };
        let hides_archive = args.common.stdout && args.format.is_none();
        let settings = Self::new(task, None, args.common, args.files.choice.choice(), globals)?;
        Ok(Self { hides_archive, ..settings })
    }

    pub fn for_decompress(mut args: DecompressArgs, globals: &Globals) -> Result<Self> {
        if args.range.is_some() {
            args.common.stdout = args.common.output.is_none();
            // A part never replaces the whole.
            args.common.rm = false;
        }
        Self::new(Task::Decompress, args.range, args.common, args.files.choice.choice(), globals)
    }

    fn new(
        task: Task,
        range: Option<Range<u64>>,
        args: CommonArgs,
        choice: Choice,
        globals: &Globals,
    ) -> Result<Self> {
        let settings = Self {
            task: match (args.test, args.list) {
                (true, _) => Task::Test,
                (_, true) => Task::List,
                _ => task,
            },
            range,
            operands: args.operands(),
            target: if args.stdout { Some("-".into()) } else { args.output },
            force: args.force,
            removes_sources: args.rm && !args.stdout,
            recursive: args.recursive,
            hides_archive: false,
            chooser: Chooser::new(choice)?,
            verbosity: match (args.quiet, args.verbose) {
                (true, _) => Verbosity::Quiet,
                (_, true) => Verbosity::Verbose,
                _ => Verbosity::Normal,
            },
            json: args.json,
            threads: globals.threads_or(args.threads),
        };
        if settings.json && settings.operands.iter().any(|source| settings.writes_stdout(source)) {
            bail!("--json and the data cannot both go to stdout; name a target with -o");
        }
        Ok(settings)
    }

    pub fn compresses(&self) -> bool {
        matches!(self.task, Task::Compress(_))
    }

    /// Whether `path` is named as the targets of compressing are, or else as any compressed file is.
    pub fn looks_compressed(&self, path: &Path) -> bool {
        match self.task {
            Task::Compress(compression @ (Compression::Zip(_) | Compression::None)) => {
                path.extension().is_some_and(|suffix| suffix == compression.suffix())
            }
            Task::Compress(compression) => {
                let own = Packing::of_name(&Path::new("any").with_extension(compression.suffix()));
                own.zip(Packing::of_name(path)).is_some_and(|(own, named)| own.0 == named.0)
            }
            _ => Packing::of_name(path).is_some(),
        }
    }

    /// Whether the target is named as an archive is.
    pub fn names_archive(&self) -> bool {
        let Some(target) = self.target.as_ref().filter(|_| self.compresses()) else { return false };
        let plain = Packing::of_name(target).map_or(target.clone(), |(_, plain)| plain);
        let has = |path: &Path, suffix| {
            path.extension().is_some_and(|it| it.eq_ignore_ascii_case(suffix))
        };
        has(&plain, "tar") || has(&plain.with_extension(""), "tar") || has(target, "zip")
    }

    pub fn writes(&self) -> bool {
        matches!(self.task, Task::Compress(_) | Task::Decompress)
    }

    pub fn writes_stdout(&self, source: &Path) -> bool {
        self.writes() && self.target_of(source).is_ok_and(is_dash)
    }

    pub fn target_of(&self, source: &Path) -> Result<PathBuf> {
        Ok(match (&self.target, &self.task) {
            (Some(target), _) => target.clone(),
            _ if is_dash(source) || names_a_descriptor(source) => "-".into(),
            (_, Task::Compress(compression)) if source.is_dir() => {
                // `.` and `..` are named as the folders that they are, but here.
                let named = source.file_name().map(|name| source.with_file_name(name));
                let named = named.or_else(|| Some(source.canonicalize().ok()?.file_name()?.into()));
                let tar = if matches!(compression, Compression::Zip(_)) { "" } else { "tar." };
                named
                    .unwrap_or("root".into())
                    .with_added_extension(format!("{tar}{}", compression.suffix()))
            }
            (_, Task::Compress(compression)) => source.with_added_extension(compression.suffix()),
            _ => match Packing::of_name(source) {
                // With its folder spelled out, the target of `-.huf` is not taken for stdout.
                Some((_, plain)) if is_dash(&plain) => "./-".into(),
                Some((_, plain)) => plain,
                None => bail!(
                    "{}: does not end in .huf, .gz, .zst, .xz, .bz2 or .lz4; use -c or -o",
                    display_name(source)
                ),
            },
        })
    }

    pub fn warn(&self, message: &str) {
        if self.verbosity != Verbosity::Quiet {
            messages::warn(message);
        }
    }
}
