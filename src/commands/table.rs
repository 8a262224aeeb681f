//! The options that make a list a table, which are the same in every command.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser};

use crate::formats::table::{Column, Comment, Options, Quote, Separator};

// A doc comment here would become the command's description.
#[derive(clap::Args)]
#[group(id = "table", multiple = true)]
pub struct TableArgs {
    /// Read lists as tables, and take this column: a name or a number
    ///
    /// A name is looked for in the header, in any case, and numbers start at 1. Given twice, it names
    /// A and B, left and right, or key and value. C+D joins two columns by a space. Cells may be quoted as in CSV, and are compared
    /// without the spaces at their ends.
    #[arg(long, value_name = "C", value_parser = of_bytes(Column::parse), help_heading = "Tables")]
    column: Vec<Column>,

    /// The first row is a header; a column's name implies this
    #[arg(long, hide_short_help = true, help_heading = "Tables")]
    header: bool,

    /// What stands between cells [default: detected]
    ///
    /// One ASCII character; or tab, comma, semicolon, bar, space (any run of blanks) or none.
    #[arg(long, value_name = "S", hide_short_help = true, help_heading = "Tables")]
    separator: Option<Separator>,

    /// How cells are quoted: double, backslash, single or none [default: detected]
    #[arg(long, value_name = "HOW", hide_short_help = true, help_heading = "Tables")]
    quote: Option<Quote>,

    /// The sheet of an .xlsx or .ods workbook [default: the only one with cells]
    #[arg(long, value_name = "NAME", hide_short_help = true, help_heading = "Tables")]
    sheet: Vec<String>,

    /// Skip lines that start with PREFIX, and all from a space and PREFIX on
    #[arg(long, value_name = "PREFIX", value_parser = of_bytes(Comment::new))]
    #[arg(allow_hyphen_values = true, hide_short_help = true, help_heading = "Tables")]
    comment: Option<Comment>,
}

pub fn of_bytes<T: Clone + Send + Sync + 'static>(
    parse: fn(&[u8]) -> Result<T, &'static str>,
) -> impl TypedValueParser<Value = T> {
    OsStringValueParser::new().try_map(move |text: OsString| parse(text.as_bytes()))
}

impl TableArgs {
    pub fn is_given(&self) -> bool {
        !self.column.is_empty()
            || self.header
            || self.separator.is_some()
            || self.comment.is_some()
            || self.quote.is_some()
            || !self.sheet.is_empty()
    }

    /// The options for a `reader` of up to `most` columns. A separator alone chooses the first ones.
    pub fn options(&self, reader: &str, most: usize) -> Result<Options> {
        let (count, mut columns) = (self.column.len(), self.column.clone());
        let times = if most == 1 { "once" } else { "twice at most" };
        ensure!(count <= most, "{reader} takes --column {times}, but got {count}");
        if count == 0 && self.separator.is_some() {
            columns.extend((0..most).map(Column::Place));
        }
        ensure!(
            !columns.is_empty() || self.quote.is_none() && self.sheet.is_empty(),
            "--quote and --sheet need --column"
        );
        let mut options = Options {
            columns: Vec::new(),
            has_header: self.header,
            separator: self.separator,
            comment: self.comment.clone(),
            quote: self.quote,
            sheet: self.sheet.last().cloned(),
        };
        columns.iter().for_each(|column| options.push_column(Some(column)));
        Ok(options)
    }

    /// The options for each of two tables. One column serves both.
    pub fn options_for_each(&self, reader: &str) -> Result<[Options; 2]> {
        let both = self.options(reader, self.column.len().clamp(1, 2))?;
        let own = |column: Option<&Column>| Options {
            columns: Vec::from_iter(column.cloned()),
            ..both.clone()
        };
        let left = Options { sheet: self.sheet.first().cloned(), ..own(both.columns.first()) };
        Ok([left, own(both.columns.last())])
    }
}
