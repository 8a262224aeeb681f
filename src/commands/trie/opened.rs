//! An index file that is open for a query.

use std::fs::{self, Metadata};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, bail};

use super::args::QueryArgs;
use super::rows::Rows;
use super::settings::Settings;
use crate::algorithms::trie::fuzzy::Slack;
use crate::algorithms::trie::stored::DamageError;
use crate::formats::trie::{self, Header, Index, Kind};
use crate::io::{self, Contents, Decoding, Existing, Input, Output, Source, is_dash};
use crate::outcome::Status;
use crate::text::case;

/// An index that cannot be mapped, such as one from a pipe, is read into memory up to this size.
const MAX_UNMAPPED_LEN: usize = 1 << 34;

/// How much output is gathered between checks that the index is still whole.
pub const PRINT_LEN: usize = 64 * 1024;

/// Opens the index of `args`, and has `answer` query it.
pub fn query(
    args: &QueryArgs,
    settings: &Settings,
    answer: impl FnOnce(&Opened) -> Result<Status>,
) -> Result<Status> {
    let file = IndexFile::load(Input::open(&args.index)?)?;
    file.read(|index| answer(&Opened { index, file: &file, settings, json: args.json }))
}

pub struct IndexFile {
    input: Arc<Input>,
    contents: Contents,
}

impl IndexFile {
    /// Refuses a `path` at which no index can be replaced.
    pub fn require_replaceable(path: &Path) -> Result<()> {
        let name = io::display_name(path);
        if is_dash(path) || !fs::metadata(path).context(name.clone())?.is_file() {
            bail!("{name}: only an index in a regular file can be changed");
        }
        Ok(())
    }

    /// Opens an index in order to replace it, once nobody else is about to.
    pub fn locked(path: &Path) -> Result<Self> {
        Self::load(Input::open_locked(path)?)
    }

    /// Puts `contents` in the place of this index, which was opened at `path`.
    pub fn replace(self, path: &Path, contents: &trie::Contents) -> Result<()> {
        self.verify()?;
        // A symbolic link stays, and the index that it leads to is replaced.
        let mut output = Output::create(&io::followed(path), Existing::Replace, None)?;
        contents.write(|piece| output.write(piece))?;
        // The index may be the only copy of its keys, so the new one must survive a power cut.
        output.finish_synced()
    }

    fn load(input: Arc<Input>) -> Result<Self> {
        let source = Source::of_input(&input, Decoding::Raw).limited_to(MAX_UNMAPPED_LEN);
        let contents =
            source.contents(Header::SIGNATURE_LEN, |head| Ok(Header::recognize(head)?))?;
        Ok(Self { input, contents })
    }

    /// Gives the index to `read`, and names the file in any damage that turns up.
    pub fn read<T>(&self, read: impl FnOnce(&Index) -> Result<T>) -> Result<T> {
        let outcome = read(&Index::open(self.contents.bytes()).with_context(|| self.name())?);
        // The lookups below know no file names. This only adds one, and decides nothing.
        if outcome.as_ref().is_err_and(|error| error.is::<DamageError>()) {
            self.verify()?;
            return outcome.context(self.name());
        }
        outcome
    }

    /// Fails if the file was cut or written over, so that pages checked earlier prove nothing.
    pub fn verify(&self) -> Result<()> {
        self.contents.verify()?;
        self.input.verify_unchanged()
    }

    pub fn name(&self) -> String {
        self.input.name()
    }

    pub fn path(&self) -> Option<&Path> {
        self.input.path()
    }

    pub fn metadata(&self) -> &Metadata {
        &self.input.metadata
    }

    pub fn len(&self) -> u64 {
        self.contents.bytes().len() as u64
    }

    /// Refuses the subcommand `query` unless an index of `kind` is one of those that answer it.
    pub fn require(&self, kind: Kind, query: &str, answering: &[Kind]) -> Result<()> {
        if answering.contains(&kind) {
            return Ok(());
        }
        let needed: Vec<_> = answering.iter().map(|kind| kind.name()).collect();
        bail!(
            "{}: `{query}` needs an index of {}, and this is one of {}",
            self.name(),
            needed.join(" or "),
            kind.name()
        )
    }
}

pub struct Opened<'a> {
    pub index: &'a Index<'a>,
    pub file: &'a IndexFile,
    pub settings: &'a Settings<'a>,
    pub json: bool,
}

impl Opened<'_> {
    /// Refuses the subcommand `query` unless the index has keys.
    pub fn require_keys(&self, query: &str) -> Result<()> {
        self.file.require(self.index.header.kind, query, &[Kind::Keys, Kind::Words])
    }

    /// `text` with its case folded, if the keys have theirs folded.
    pub fn folded(&self, text: &[u8]) -> Option<Vec<u8>> {
        (self.index.header.folds_case && !self.index.header.keeps_spelling()).then(|| {
            let mut folded = Vec::with_capacity(text.len());
            case::push_folded(text, &mut folded);
            folded
        })
    }

    /// How a key may differ from a query that is already [folded](Self::folded).
    pub fn slack(&self, edits: usize, swaps: bool) -> Slack {
        Slack { edits, swaps, ignores_case: self.index.header.keeps_spelling() }
    }

    /// Stdout, and how rows are to be written there.
    pub fn stdout(&self) -> Result<(Output, Rows)> {
        let output = Output::stdout()?;
        let rows = Rows { style: self.settings.globals.style(&output), json: self.json };
        Ok((output, rows))
    }

    pub fn printer(&self) -> Result<Printer<'_>> {
        let (output, rows) = self.stdout()?;
        Ok(Printer { out: Vec::new(), rows, output, file: self.file })
    }
}

/// Gathers rows, and prints them only once the index is known not to have changed under the query.
pub struct Printer<'a> {
    pub out: Vec<u8>,
    pub rows: Rows,
    output: Output,
    file: &'a IndexFile,
}

impl Printer<'_> {
    #[inline]
    pub fn is_full(&self) -> bool {
        self.out.len() >= PRINT_LEN
    }

    pub fn print(&mut self) -> Result<()> {
        self.file.verify()?;
        self.output.write(&self.out)?;
        self.out.clear();
        self.output.flush()
    }

    pub fn finish(mut self) -> Result<()> {
        self.print()?;
        self.output.finish()
    }
}
