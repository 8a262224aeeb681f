//! Special sequences, `? like this ?`. The standard gives them no meaning, but most name a character.

use bstr::ByteSlice;

use crate::formats::grammar::cursor::Cursor;
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::{Expr, Name};
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

/// Words that do not change which character is meant.
const FILLERS: [&str; 11] = [
    "iso",
    "6429",
    "us-ascii",
    "ascii",
    "unicode",
    "the",
    "character",
    "characters",
    "char",
    "chars",
    "a",
];

/// Takes a special sequence. One whose meaning is not known is prose.
pub fn read<'a>(cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic> {
    let at = cursor.at;
    cursor.skip_comment("?", "?")?;
    let text = cursor.since(at + 1).strip_suffix(b"?").unwrap_or_default().trim_ascii();
    Ok(meaning(text).map_or(Expr::Prose(Name { text, at }), Expr::Set))
}

fn meaning(text: &[u8]) -> Option<SymbolSet> {
    let mut class = Cursor::new(text, true);
    if class.sees("[") && !text.contains_str("\\") {
        let members = class.class(|it, opening| it.next_on_line(opening, "[")).ok();
        return members.filter(|_| class.rest().is_empty());
    }
    let text = text.to_str().ok()?.to_ascii_lowercase().replace('_', " ");
    let words: Vec<_> = text.split_whitespace().filter(|word| !FILLERS.contains(word)).collect();
    let character = match &words.concat()[..] {
        "any" | "all" if !text.contains("ascii") => return Some(SymbolSet::default().complement()),
        "any" | "all" => return Some(SymbolSet::new([(0, 0x7F)])),
        "allvisible" | "anyvisible" | "allprintable" | "anyprintable" => {
            let last = if text.contains("ascii") { 0x7E } else { char::MAX.into() };
            return Some(SymbolSet::new([(0x20, last)]).without(&SymbolSet::new([(0x7F, 0x9F)])));
        }
        "whitespace" | "allwhitespace" | "anywhitespace" => {
            return Some(SymbolSet::new([(0x09, 0x0D), (0x20, 0x20)]));
        }
        "horizontaltabulation" | "horizontaltab" | "tab" | "ht" => 0x09,
        "linefeed" | "newline" | "lf" | r"\n" => 0x0A,
        "verticaltabulation" | "verticaltab" | "vt" => 0x0B,
        "formfeed" | "ff" => 0x0C,
        "carriagereturn" | "cr" | r"\r" => 0x0D,
        "space" => 0x20,
        // A bare number could as well be hexadecimal, or a footnote.
        decimal if text.contains("ascii") && decimal.bytes().all(|it| it.is_ascii_digit()) => {
            decimal.parse::<u8>().ok()?.into()
        }
        other => {
            let (first, last) =
                other.split_once("..").or(other.split_once('-')).unwrap_or((other, other));
            let range = code(first).zip(code(last)).filter(|(first, last)| first <= last)?;
            return Some(SymbolSet::new([range]));
        }
    };
    Some(SymbolSet::of([character]))
}

fn code(word: &str) -> Option<Symbol> {
    let digits = ["u+", "0x", "#x"].iter().find_map(|prefix| word.strip_prefix(prefix))?;
    Symbol::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into())
}
