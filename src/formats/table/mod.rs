//! Tables, as spreadsheets, databases and the authors of word lists save them.
//!
//! A [`Parser`] takes lines as they arrive and gives [`Rows`]. From the first few, `detect` learns the
//! separator and finds the header; then `split` cuts each line into cells, quoted as in RFC 4180.
//! A guess is then held against the `consistency` of more rows, and a better one earns a warning.
//! The frames that programs draw around a table come off first (`printed`), and a [`workbook`] becomes CSV.
//! [`WholeLines`] reads a list that has no columns, while a `survey` notices if it was meant as a table.

mod consistency;
mod detect;
mod error;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzz;
mod layout;
mod lines;
mod names;
mod options;
mod parser;
mod printed;
mod rows;
mod split;
mod survey;
#[cfg(test)]
mod tests;
pub mod workbook;

pub use error::Error;
pub use layout::Layout;
pub use lines::WholeLines;
pub use options::{Column, Comment, Options, Quote, Separator};
pub use parser::Parser;
pub use rows::{Row, Rows, trim};
pub use survey::Items;
