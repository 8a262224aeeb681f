//! Unicode's properties and cases, as sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, HirKind};

use super::cursor::Cursor;
use super::error::Diagnostic;
use crate::text::symbol_set::SymbolSet;
use crate::text::{case, symbol};

/// Takes the rest of `\p{Name}`, which starts at `at`.
pub fn take_property(cursor: &mut Cursor, at: usize) -> Result<SymbolSet, Diagnostic> {
    let name = String::from_utf8_lossy(cursor.take_while(|it| !matches!(it, '}' | ']' | '\n')));
    let members = property(&name).filter(|_| cursor.eat("}"));
    let hint = "categories, scripts and binary properties are, but blocks are not";
    members.ok_or_else(|| Diagnostic::new(at, format!("the property {name} is not known; {hint}")))
}

/// Regional indicators and keycaps, which ANTLR tells from other emoji.
const EMOJI_RK: &str = r"[\p{Regional_Indicator}*#0-9\u00A9\u00AE\u2122\u3030\u303D]";

/// The characters that have a property: `L`, `Greek` or `Script=Greek`, however it is spelled.
fn property(name: &str) -> Option<SymbolSet> {
    let loose = name.to_ascii_lowercase().replace(['_', '-', ' '], "");
    match &loose[..] {
        // These three are ANTLR's own.
        "emojipresentation=emojidefault" => class(r"[\p{Emoji}&&\p{Emoji_Presentation}]"),
        "emojipresentation=textdefault" => class(r"[\p{Emoji}--\p{Emoji_Presentation}]"),
        "emojipresentation=text" => class(r"\P{Emoji}"),
        "alnum" => class(r"[\p{Alphabetic}\p{Nd}]"),
        // As Unicode's standard for regular expressions (UTS 18) defines POSIX's classes.
        "blank" => class(r"[\p{Zs}\t]"),
        "xdigit" => class(r"[\p{Nd}\p{Hex_Digit}]"),
        "graph" => class(r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
        "print" => class(r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]"),
        "emojirk" => class(EMOJI_RK),
        "emojinrk" => class(&format!(r"[\p{{Emoji}}--{EMOJI_RK}]")),
        "cs" | "surrogate" => Some(SymbolSet::new([(0xD800, 0xDFFF)])),
        _ if name.contains('}') => None,
        _ => class(&format!(r"\p{{{name}}}")),
    }
}

/// The members of a class in the regex crate's syntax.
pub fn class(class: &str) -> Option<SymbolSet> {
    match regex_syntax::parse(class).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(of_class(class)),
        HirKind::Literal(only) => Some(SymbolSet::of(symbol::all(&only.0))),
        _ => None,
    }
}

/// `set` with the other cases of its members.
pub fn in_any_case(set: &SymbolSet) -> SymbolSet {
    let others = set.ranges().iter().flat_map(|&(first, last)| case::variants_within(first, last));
    set.union(&SymbolSet::of(others))
}

fn of_class(class: &ClassUnicode) -> SymbolSet {
    SymbolSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}
