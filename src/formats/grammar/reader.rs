//! Each notation's reader.

use super::cursor::Cursor;
use super::error::Diagnostic;
use super::files::Files;
use super::options::{Notation, Options};
use super::syntax::Syntax;
use super::{abnf, antlr, arrow, bnf, ebnf, gbnf, iso, lark};

pub fn read<'a>(
    notation: Notation,
    cursor: Cursor<'a>,
    files: &'a Files,
    options: &Options<'a>,
) -> Result<Syntax<'a>, Diagnostic> {
    match notation {
        Notation::Arrow => arrow::read(cursor, options),
        Notation::Bnf => bnf::read(cursor),
        Notation::Ebnf => ebnf::read(cursor),
        Notation::Abnf => abnf::read(cursor, options),
        Notation::Gbnf => gbnf::read(cursor),
        Notation::Iso => iso::read(cursor, files),
        Notation::Antlr => antlr::read(cursor, files, options.start.is_some()),
        Notation::Lark => lark::read(cursor, files, options),
    }
}
