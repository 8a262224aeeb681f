//! What can be wrong with a table, or worth a warning.

use super::options::Separator;

/// The longest row, in bytes. It stops an open quote from swallowing an endless stream.
pub const MAX_ROW_LEN: usize = 1 << 30;

/// A cause, and the line on which its row starts.
#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub line: u64,
    pub cause: ErrorKind,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ErrorKind {
    #[error("a quote in this row is never closed; --quote none reads it as text")]
    OpenQuote,
    #[error(
        "text follows a closing quote in this row; a quote inside a cell is written twice, or else give --quote"
    )]
    AfterQuote,
    #[error("a CR stands outside quotes, so the line endings are mixed; save the table again")]
    BareCr,
    #[error("a row is longer than the limit of {MAX_ROW_LEN} bytes")]
    TooLong,
    #[error("this row has no column {wanted}: split by {separator}, it has {cells}")]
    TooFewCells { wanted: usize, cells: usize, separator: Separator },
    #[error(
        "this row has {cells} cells and the header {width}, split by {separator}; \
         quote a cell that holds the separator"
    )]
    TooManyCells { cells: usize, width: usize, separator: Separator },
    #[error("no column is named '{name}'; the header has {names}")]
    UnknownName { name: String, names: String },
    #[error("there are no rows, so no column is named '{0}'")]
    NoHeader(String),
    #[error("columns {first} and {second} are both named '{name}'; give a number, and --header")]
    RepeatedName { name: String, first: usize, second: usize },
    #[error("both {0} and {1} could separate the cells; choose with --separator")]
    TwoSeparators(Separator, Separator),
    #[error(
        "this is an .xls or an encrypted workbook, which is not read; save it as plain .xlsx or CSV"
    )]
    Workbook,

    #[error("this is taken for the header, and the rows above it are skipped as titles")]
    FullTitle,
    #[error(
        "this is split by {0}, but {1} would fit too; give --separator to confirm, or to choose"
    )]
    Rival(Separator, Separator),
    #[error(
        "split by {separator}, this row has {cells} cells and the first {width}; \
         give --separator to confirm that, or to choose another"
    )]
    Ragged { cells: usize, width: usize, separator: Separator },
    #[error(
        "this looks like a CSV file, and its lines are read whole; choose a cell with --column"
    )]
    Csv,
    #[error(
        "this looks like FASTA or FASTQ, and each line is taken alone, so records get cut up; \
         put each record on one line first, or give --raw to confirm"
    )]
    Sequences,
    #[error(
        "cells seem to stand in single quotes, which are read as text; --quote single drops them"
    )]
    SingleQuotes,
    #[error("these lines look like words and counts, and are read whole; choose with --column")]
    Counts,
    #[error("this looks like a hosts file; take its names with --column 2 --comment '#'")]
    Hosts,
    #[error(
        "this looks like a hunspell dictionary; --column 1 --separator / --header takes its \
         stems, but no inflected word: for those, expand it with unmunch"
    )]
    Hunspell,
    #[error("this looks like a comment, and is read as data; skip such lines with --comment")]
    CommentLine,
    #[error("the tab in this line is compared like any character; choose a cell with --column")]
    Tab,
    #[error(
        "the spaces at the end of this key are part of it; --column 1 --separator tab drops them"
    )]
    Padded,
}

impl ErrorKind {
    pub(super) fn at(self, line: u64) -> Error {
        Error { line, cause: self }
    }
}
