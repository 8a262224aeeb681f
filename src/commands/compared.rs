//! What `editdist` and `lcs` share: which texts are compared, and in what units.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use clap::builder::PossibleValue;

use super::options::TextArgs;
use crate::algorithms::editdist::MAX_LEN;
use crate::formats::sequence::{self, Records};
use crate::io::{Decoding, Source, display_name, is_dash, messages};
use crate::render::explain;
use crate::text::alphabet::Alphabet;
use crate::text::endings;
use crate::text::prepare::Preparation;
use crate::text::unit::Unit;

#[derive(clap::Args)]
pub struct ComparedArgs {
    /// Compare the files that the arguments name (- is stdin)
    #[arg(short, long)]
    pub files: bool,

    /// Compare by char, byte, grapheme, word, line or token [default: char]
    ///
    /// A grapheme is what a reader takes for one character, such as a letter with its accents. Words
    /// are split at whitespace. A token is a run of letters, digits and underscores, or any other
    /// character but whitespace. Bytes are compared as they are stored, with no decoding.
    #[arg(long, value_name = "UNIT", hide_possible_values = true)]
    unit: Option<Unit>,

    /// Ignore case
    #[arg(short, long)]
    ignore_case: bool,

    /// Compose accents first (Unicode NFC)
    #[arg(long, hide_short_help = true)]
    normalize: bool,

    /// With -f: compare the sequences of FASTA or FASTQ files
    ///
    /// Headers, line breaks and qualities are left out, and letters become capitals. This is the default
    /// for .fa, .fasta, .fna, .faa, .fq and .fastq, compressed or not, unless --raw is given.
    #[arg(long, requires = "files")]
    fasta: bool,

    #[command(flatten)]
    text: TextArgs,
}

impl clap::ValueEnum for Unit {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Char, Self::Byte, Self::Grapheme, Self::Word, Self::Line, Self::Token]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(
            ["char", "byte", "grapheme", "word", "line", "token"][*self as usize],
        ))
    }
}

/// How texts are read and cut up.
#[derive(Clone, Copy)]
pub struct Reading {
    pub unit: Unit,
    pub decoding: Decoding,
    pub preparation: Preparation,
    takes_files: bool,
    fasta: Fasta,
}

/// Which files are read as sequences.
#[derive(Clone, Copy, PartialEq)]
enum Fasta {
    All,
    ByName,
    /// None, but one that seems to hold them is warned of.
    Suspected,
    Never,
}

/// One of the texts that are compared.
pub struct Input<'a> {
    pub path: &'a Path,
    pub text: Cow<'a, [u8]>,
    /// If it is the letters of a FASTA or FASTQ file.
    pub records: Option<Records>,
}

impl ComparedArgs {
    pub fn reading(&self) -> Result<Reading> {
        self.reading_by(Unit::Char)
    }

    /// The same, with another unit as the default.
    pub fn reading_by(&self, usual: Unit) -> Result<Reading> {
        let Self { ignore_case, normalize, files, .. } = *self;
        let unit = self.unit.unwrap_or(usual);
        let fasta = match (unit, self.text.decoding()) {
            (Unit::Word | Unit::Line | Unit::Token, _) if self.fasta => {
                bail!("--fasta cannot be used with this --unit: a sequence has no words or lines")
            }
            _ if self.fasta => Fasta::All,
            (Unit::Word | Unit::Line | Unit::Token, _) | (_, Decoding::Raw) => Fasta::Never,
            (Unit::Byte, _) => Fasta::Suspected,
            (Unit::Char | Unit::Grapheme, _) => Fasta::ByName,
        };
        let decoding = match (unit, self.text.decoding()) {
            (Unit::Byte, Decoding::Named(_)) => {
                bail!("--encoding cannot be used with --unit byte, which decodes nothing")
            }
            (Unit::Byte, _) if !self.fasta => Decoding::Raw,
            (_, decoding) => decoding,
        };
        // Released scripts pass both, so it is no error.
        if normalize && unit == Unit::Byte {
            messages::warn("--normalize is ignored: --unit byte compares bytes as they are stored");
        }
        let preparation = Preparation {
            normalizes: normalize && unit != Unit::Byte,
            ignores_case: ignore_case,
            keeps_lines: unit == Unit::Line,
            ..Preparation::default()
        };
        Ok(Reading { unit, decoding, preparation, takes_files: files, fasta })
    }
}

impl Reading {
    pub fn prepared_by(self, preparation: Preparation) -> Self {
        Self { preparation, ..self }
    }

    /// Takes the operands for files of sequences, whatever their names.
    pub fn of_sequences(self) -> Result<Self> {
        ensure!(matches!(self.unit, Unit::Char | Unit::Byte), "a sequence has no such --unit");
        Ok(Self { takes_files: true, fasta: Fasta::All, ..self })
    }

    pub fn alphabet(&self) -> Alphabet {
        Alphabet::new(self.unit, self.preparation.ignores_case)
    }

    /// `text` as it is compared.
    #[inline]
    pub fn prepare<'a>(&self, text: impl Into<Cow<'a, [u8]>>) -> Cow<'a, [u8]> {
        self.preparation.apply(text.into())
    }

    /// Whether the file at `path` is to be read as sequences, if it holds any.
    pub fn expects_sequences(&self, path: &Path) -> bool {
        let is_named_so = || sequence::is_named_so(path.as_os_str().as_bytes());
        self.fasta == Fasta::All || self.fasta == Fasta::ByName && is_named_so()
    }

    /// The prepared text of each operand.
    pub fn inputs<'a>(&self, operands: &'a [OsString]) -> Result<Vec<Input<'a>>> {
        if !self.takes_files {
            if operands.iter().all(|operand| Path::new(operand).is_file()) {
                messages::warn(
                    "warning: these are compared as texts; to compare the files, give -f",
                );
            }
            let input = |operand: &'a OsString| {
                let text = self.prepare(operand.as_bytes());
                Input { path: Path::new(operand), text, records: None }
            };
            return Ok(operands.iter().map(input).collect());
        }
        ensure_one_stdin(operands)?;
        operands.iter().map(|operand| self.read(Path::new(operand))).collect()
    }

    pub fn read<'a>(&self, path: &'a Path) -> Result<Input<'a>> {
        self.input_of(path, self.open(path)?.text()?)
    }

    pub fn read_unless_binary<'a>(&self, path: &'a Path) -> Result<Option<Input<'a>>> {
        self.open(path)?.text_unless_binary()?.map(|text| self.input_of(path, text)).transpose()
    }

    fn open(&self, path: &Path) -> Result<Source> {
        Ok(Source::open(path, self.decoding)?.limited_to(MAX_LEN))
    }

    fn input_of<'a>(&self, path: &'a Path, mut text: Vec<u8>) -> Result<Input<'a>> {
        if self.decoding != Decoding::Raw {
            endings::unify(&mut text, self.unit == Unit::Line || self.expects_sequences(path));
        }
        let (name, mut records) = (display_name(path), None);
        // `.fa` also marks a translation into Persian.
        if self.fasta == Fasta::All || self.expects_sequences(path) && sequence::may_be_so(&text) {
            let parsed = sequence::parse(&text);
            let parsed =
                parsed.map_err(|error| anyhow!("{name}:{}: {}", error.line, error.cause))?;
            (text, records) = (parsed.0, Some(parsed.1));
        } else if self.fasta != Fasta::Never && sequence::is_plainly_so(&text) {
            messages::warn(format_args!(
                "{name}: warning: its headers and line breaks are compared too; \
                 give --fasta for its sequence alone, or --raw to confirm"
            ));
        }
        let text = self.prepare(text);
        ensure!(
            text.len() <= MAX_LEN,
            "{name}: larger than the limit of {MAX_LEN} bytes once decoded"
        );
        Ok(Input { path, text, records })
    }
}

impl Input<'_> {
    /// Its records, if it has more than one.
    pub fn several_records(&self) -> Option<&Records> {
        self.records.as_ref().filter(|records| records.count() > 1)
    }

    /// Refuses several records, which `reader` cannot take.
    pub fn ensure_one_record(&self, reader: &str) -> Result<()> {
        let Some(records) = self.several_records() else { return Ok(()) };
        bail!(
            "{}: has {} records, and {reader} takes one; split the file, or compare its text with --raw",
            display_name(self.path),
            records.count()
        )
    }
}

pub fn ensure_one_stdin(paths: &[impl AsRef<OsStr>]) -> Result<()> {
    let from_stdin = paths.iter().filter(|&path| is_dash(path)).count();
    ensure!(from_stdin <= 1, "only one input can be - (standard input)");
    Ok(())
}

/// Refuses inputs that are too long for `--explain` to draw.
pub fn ensure_drawable<L>(inputs: &[&[L]]) -> Result<()> {
    let (most, limit) =
        (inputs.iter().map(|input| input.len()).max().unwrap_or(0), explain::editdist::MAX_LEN);
    ensure!(
        most <= limit,
        "an input has {most} units, over the limit of {limit} for --explain; try a larger --unit"
    );
    Ok(())
}
