//! Tells a grammar's notation from its content.

use bstr::ByteSlice;

use super::arrow::ARROWS;
use super::cursor::Cursor;
use super::error::Fault;
use super::syntax::Source;
use super::{Notation, Options};

pub fn read<'a>(text: &'a [u8], options: &Options<'a>) -> Result<Source<'a>, Fault> {
    match guess(text)? {
        (only, None) => only.read(text, options),
        // If neither fits, the one that gets further has the more telling complaint.
        (likelier, Some(other)) => likelier.read(text, options).or_else(|first| {
            other
                .read(text, options)
                .map_err(|second| if second.at > first.at { second } else { first })
        }),
    }
}

/// The notation of the first rule, and another that may have written it.
fn guess(text: &[u8]) -> Result<(Notation, Option<Notation>), Fault> {
    let (mut cursor, mut first_line) = (Cursor::new(text, false), None);
    while let Some(next) = cursor.skip_whitespace() {
        if cursor.skip_comment("/*", "*/")? || cursor.skip_comment("(*", "*)")? {
            continue;
        }
        let (at, is_comment) = (cursor.at, matches!(next, '#' | ';' | '%') || cursor.sees("//"));
        let line = cursor.rest_of_line();
        if is_comment {
            continue;
        }
        let first = *first_line.get_or_insert(at);
        let signs = ARROWS.iter().chain(&["::=", "="]);
        match signs.filter_map(|&sign| Some((line.find(sign)?, sign))).min_by_key(|&(at, _)| at) {
            Some((_, "::=")) if text[first] == b'<' => {
                return Ok((Notation::Bnf, Some(Notation::Ebnf)));
            }
            Some((_, "::=")) if is_likely_gbnf(text) => {
                return Ok((Notation::Gbnf, Some(Notation::Ebnf)));
            }
            Some((_, "::=")) => return Ok((Notation::Ebnf, Some(Notation::Gbnf))),
            Some((_, "=")) => return Ok((Notation::Abnf, None)),
            Some(_) => return Ok((Notation::Arrow, None)),
            None => {}
        }
    }
    Err(first_line.map_or(Fault::of_whole("has no rules"), |at| {
        Fault::new(at, "expected a rule, with ->, ::= or = after its name")
    }))
}

/// Where both notations can read a grammar, they differ in `#x20`, a comment in GBNF, and in `\n`.
fn is_likely_gbnf(text: &[u8]) -> bool {
    let has_code = text.find_iter("#x").any(|at| Cursor::new(&text[at..], true).sees_code());
    let has_escape =
        [r"\n", r"\r", r"\t", r"\x", r"\u", r"\U", r"\\"].iter().any(|it| text.contains_str(it));
    let has_root =
        text.find_iter("root").any(|at| text[at + 4..].trim_ascii_start().starts_with(b"::="));
    !has_code && (has_root || has_escape)
}
