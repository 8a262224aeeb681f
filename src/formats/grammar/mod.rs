//! Grammars as people write them, in eight notations.
//!
//! Each notation's reader turns text into one [`syntax`] tree. [`lower`] turns that into plain
//! rules, [`check`] looks for mistakes in it, and [`write`](mod@write) prints rules again. A
//! grammar with a [`vocabulary`] has its [`tokens`] lowered to a lexer first.

mod abnf;
mod antlr;
mod arrow;
mod bnf;
mod borrow;
mod check;
mod cursor;
mod detect;
mod ebnf;
mod error;
mod expression;
mod files;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzz;
mod gbnf;
mod iso;
mod lark;
mod lower;
mod misreading;
mod numbering;
mod options;
mod reader;
mod sets;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod unicode;
mod vocabulary;
mod width;
pub mod write;

use borrow::Library;
pub use check::Finding;
use error::Diagnostic;
pub use error::Error;
use files::File;
pub use files::Files;
pub use options::{Notation, Options, Unit};
use syntax::Syntax;
pub use tokens::Trees;

use crate::algorithms::cyk::grammar::{Grammar, Tokens};

/// The size of a grammar file.
pub const MAX_GRAMMAR_BYTES: usize = 64 << 20;

/// A grammar that has been read, and may yet use names that it does not define.
pub struct Document<'a> {
    files: &'a Files,
    source: Syntax<'a>,
    start: &'a [u8],
    pub grammar: Grammar,
    pub trees: Trees,
}

fn read_file<'a>(
    files: &'a Files,
    file: &File,
    options: &Options<'a>,
) -> Result<Syntax<'a>, Diagnostic> {
    let cursor = files.cursor(file, options.is_raw);
    match options.notation {
        Some(notation) => reader::read(notation, cursor, files, options),
        None => detect::read(cursor, files, file.extension(), options),
    }
}

/// `--notation` holds for a library too, unless its extension names one.
fn read_library<'a>(
    files: &'a Files,
    file: &'a File,
    options: &Options<'a>,
) -> Result<Library<'a>, Diagnostic> {
    let notation = options.notation.filter(|_| Notation::of_extension(file.extension()).is_none());
    let source = read_file(files, file, &Options { notation, ..*options });
    let source = source.map_err(|diagnostic| Diagnostic {
        at: diagnostic.at.or(Some(file.start())),
        ..diagnostic
    })?;
    Ok(Library { source, prefix: file.stem() })
}

impl<'a> Document<'a> {
    pub fn read(files: &'a Files, options: &Options<'a>) -> Result<Self, Error> {
        Self::read_unplaced(files, options).map_err(|diagnostic| files.placed(diagnostic))
    }

    fn read_unplaced(files: &'a Files, options: &Options<'a>) -> Result<Self, Diagnostic> {
        let mut source = read_file(files, files.main(), options)?;
        let libraries = files.libraries().map(|file| read_library(files, file, options));
        let libraries = libraries.collect::<Result<Vec<_>, _>>()?;
        if !libraries.is_empty() {
            source = borrow::merge(source, libraries, options, files)?;
        }
        let start = source.start(options.start)?;
        check::rewrites(&source, start, options.is_general)?;
        tokens::settle(&mut source, start, files, options)?;
        let (grammar, trees) = match &source.vocabulary {
            Some(vocabulary) => tokens::lower(&source, vocabulary, start, options.prefers)?,
            None => (lower::lower(&source, start, source.tokens(options.unit))?, Trees::default()),
        };
        Ok(Self { files, source, start, grammar, trees })
    }

    /// Fails at the first name that has no rule, if a parse could come to it.
    pub fn require_defined(&self) -> Result<(), Error> {
        check::defined(&self.source, self.start, false)
            .map_err(|diagnostic| self.files.placed(diagnostic))
    }

    /// Fails at the first name that has no rule, wherever it is.
    pub fn require_all_defined(&self) -> Result<(), Error> {
        check::defined(&self.source, self.start, true)
            .map_err(|diagnostic| self.files.placed(diagnostic))
    }

    /// The name of the rule that `option` names as `chosen`, as the grammar spells it.
    pub fn rule_name(&self, chosen: &[u8], option: &str) -> Result<String, Error> {
        let name = self
            .source
            .chosen(chosen, option)
            .map_err(|diagnostic| self.files.placed(diagnostic))?;
        Ok(String::from_utf8_lossy(name).into_owned())
    }

    /// What the grammar says that cannot be honoured.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let place = (!self.source.warnings.is_empty()).then(|| self.files.places());
        let warnings = self.source.warnings.iter();
        warnings.filter_map(move |it| Some(format!("{}: {}", place.as_ref()?(it.at), it.message)))
    }

    /// Whether it is read by character, but looks made for `--tokens lex`.
    pub fn seems_to_have_tokens(&self) -> bool {
        self.grammar.tokens == Tokens::Chars && tokens::seem_tokens(&self.source)
    }

    pub fn has_probabilities(&self) -> bool {
        self.source.definitions.iter().any(|definition| definition.probability.is_some())
    }

    /// Fails at the first alternative that has no probability.
    pub fn require_probabilities(&self) -> Result<(), Error> {
        let bare = self.source.definitions.iter().find(|it| it.probability.is_none());
        let message = "this alternative has no probability; write one after it, as in [0.5]";
        bare.map_or(Ok(()), |bare| Err(self.files.placed(Diagnostic::new(bare.at, message))))
    }

    /// All that looks like a mistake, in the order of the file.
    pub fn findings(&self) -> Vec<Finding> {
        check::findings(&self.source, self.start, &self.grammar, self.files)
    }

    /// The plain rules and what is said of their trees, without all else that was read.
    pub fn into_parts(self) -> (Grammar, Trees) {
        (self.grammar, self.trees)
    }

    /// A line for each rule, with every terminal quoted.
    pub fn rules_as_read(&self) -> Vec<String> {
        write::source(&self.source)
    }
}
