//! Finds the notation that fits a grammar: its extension's, or else one that its first rule suggests.

use bstr::ByteSlice;

use super::arrow::ARROWS;
use super::cursor::{Cursor, is_name_character};
use super::error::Diagnostic;
use super::files::Files;
use super::iso::{self, Evidence};
use super::options::Notation::{self, Abnf, Antlr, Arrow, Bnf, Ebnf, Gbnf, Iso, Lark};
use super::options::Options;
use super::syntax::Syntax;
use super::{antlr, reader};

const YACC: &str = "a grammar for yacc or Bison";
const IXML: &str = "a grammar in Invisible XML";
const PEG: &str = "a parsing expression grammar (PEG)";

/// What a file looks like.
struct Guess {
    /// The likeliest first.
    notations: Vec<Notation>,
    /// What it is if none of those reads it, in words.
    otherwise: Option<&'static str>,
}

/// Takes the first notation that reads the file without a sign of [misreading](Syntax::misreading). Failing that, the
/// first that reads it at all, with a warning.
pub fn read<'a>(
    cursor: Cursor<'a>,
    files: &'a Files,
    extension: &str,
    options: &Options<'a>,
) -> Result<Syntax<'a>, Diagnostic> {
    let named = Notation::of_extension(extension);
    let guess = match foreign(extension) {
        Some(name)
            if !first_sign(cursor).is_ok_and(|(_, it)| it == "::=" || ARROWS.contains(&it)) =>
        {
            Guess::unread(name)
        }
        _ => guess(cursor).or_else(|diagnostic| named.map(|_| Guess::of(&[])).ok_or(diagnostic))?,
    };
    let others = guess.notations.iter().copied().filter(|&it| Some(it) != named);
    let (mut suspect, mut diagnostics) = (None, Vec::<(Notation, Diagnostic)>::new());
    for notation in named.into_iter().chain(others) {
        match reader::read(notation, cursor, files, options) {
            Ok(source)
                if diagnostics.iter().any(|(_, diagnostic)| hides(&source, diagnostic, cursor)) => {
            }
            // Without escapes, GBNF reads what EBNF does, and has no signs of misreading of its own.
            Ok(_)
                if notation == Gbnf
                    && matches!(suspect, Some((Ebnf, _)))
                    && !cursor.rest().contains(&b'\\') => {}
            Ok(source) if source.misreading.is_none() => return Ok(source),
            Ok(source) => suspect = suspect.or(Some((notation, source))),
            Err(diagnostic) => diagnostics.push((notation, diagnostic)),
        }
    }
    if let Some((_, mut source)) = suspect {
        source.warnings.extend(source.misreading.take());
        return Ok(source);
    }
    if let Some(name) = guess.otherwise {
        return Err(Diagnostic::of_whole(format!("is {name}, a notation that is not read")));
    }
    // The notation that gets to a later line has the more telling complaint.
    let is_later = |next: &Diagnostic, kept: &Diagnostic| {
        let rest = kept.at.map(|at| (at, &cursor.rest()[at - cursor.at..]));
        rest.and_then(|(at, rest)| Some(at + rest.find_byteset("\r\n")?))
            .is_some_and(|end| next.at > Some(end))
    };
    let is_likely = |notation| guess.notations.is_empty() || guess.notations.contains(&notation);
    let has_likely = diagnostics.iter().any(|&(notation, _)| is_likely(notation));
    let diagnostics =
        diagnostics.into_iter().filter(|it| !has_likely || is_likely(it.0)).map(|(_, it)| it);
    let telling = diagnostics.reduce(|kept, next| if is_later(&next, &kept) { next } else { kept });
    Err(telling.expect("some notation was tried"))
}

/// Whether `source` only passes over the mistake that a likelier notation found. EBNF would take GBNF's
/// bad escape `[\d]` for two characters, and a model's token `<think>` for a name.
fn hides(source: &Syntax, diagnostic: &Diagnostic, cursor: Cursor) -> bool {
    let Some(at) = diagnostic.at else { return false };
    let mut culprit = None;
    for definition in &source.definitions {
        definition.body.for_each_name(|name| culprit = culprit.or((name.at == at).then_some(name)));
    }
    cursor.rest()[at - cursor.at..].starts_with(b"\\")
        || source.warnings.iter().any(|warning| warning.at == diagnostic.at)
        || culprit.is_some_and(|name| source.all_definitions().all(|it| it.name.text != name.text))
}

impl Guess {
    fn of(notations: &[Notation]) -> Self {
        Self { notations: notations.to_vec(), otherwise: None }
    }

    fn unread(name: &'static str) -> Self {
        Self { notations: Vec::new(), otherwise: Some(name) }
    }
}

fn foreign(extension: &str) -> Option<&'static str> {
    match extension {
        "y" | "yy" | "ypp" | "yacc" | "bison" | "jison" => Some(YACC),
        "ixml" => Some(IXML),
        "peg" | "pegjs" | "peggy" | "pest" => Some(PEG),
        _ => None,
    }
}

fn guess(cursor: Cursor) -> Result<Guess, Diagnostic> {
    let text = cursor.rest();
    let lines = || text.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let some_line_starts =
        |starts: &[&str]| lines().any(|line| starts.iter().any(|it| line.starts_with_str(it)));
    let (first, sign) = first_sign(cursor)?;
    let mostly_end_in = |ends: &[u8]| {
        let ending = lines().filter(|line| line.last().is_some_and(|last| ends.contains(last)));
        2 * ending.count() > lines().filter(|line| line.contains_str(sign)).count()
    };
    Ok(match sign {
        "::=" if first.sees("<") => Guess::of(&[Bnf, Ebnf]),
        "::=" => {
            let mut guess = ebnf_or_gbnf(text);
            guess.notations.extend(mostly_end_in(b";.").then_some(Iso));
            guess
        }
        _ if ARROWS.contains(&sign) => Guess::of(&[Arrow]),
        "<-" | "←" => Guess::unread(PEG),
        _ if first.sees("ixml version") => Guess::unread(IXML),
        _ if some_line_starts(&["%%"]) => Guess::unread(YACC),
        "grammar" => Guess::of(&[Antlr]),
        ":" if mostly_end_in(b".") => Guess::unread(IXML),
        ":" if mostly_end_in(b";") && !some_line_starts(&["%import", "%ignore"]) => {
            Guess::unread(YACC)
        }
        ":" => Guess::of(&[Lark]),
        _ => Guess::of(match (iso::evidence(cursor), mostly_end_in(b";.")) {
            (Evidence::Plain, _) | (Evidence::Terminator, true) => &[Iso, Abnf],
            (Evidence::None, false) => &[Abnf],
            _ => &[Abnf, Iso],
        }),
    })
}

/// The first line that is no comment, and the sign after the first rule's name. A colon may be part
/// of a title, so it counts only if a name is all that stands before it.
fn first_sign(mut cursor: Cursor<'_>) -> Result<(Cursor<'_>, &'static str), Diagnostic> {
    let mut first_line = None;
    while let Some(next) = cursor.skip_whitespace() {
        if cursor.skip_comment("/*", "*/")? || cursor.skip_comment("(*", "*)")? {
            continue;
        }
        let (start, is_comment) = (cursor, matches!(next, '#' | ';' | '%') || cursor.sees("//"));
        let line = cursor.rest_of_line();
        if is_comment {
            continue;
        }
        let first = *first_line.get_or_insert(start);
        // The `=` of a feature, as in `NP[NUM=sg]`, is no sign.
        let is_sign =
            |&(at, _): &(usize, _)| line[..at].rfind_byte(b'[') <= line[..at].rfind_byte(b']');
        let signs = ARROWS.iter().chain(&["::=", ":=", "=", "<-", "←"]);
        let sign = signs
            .filter_map(|&sign| Some((line.find(sign)?, sign)))
            .filter(is_sign)
            .min_by_key(|&(at, _)| at);
        match (sign, colon_after_name(start)) {
            _ if antlr::sees_header(start) => return Ok((first, "grammar")),
            (_, Some(after)) if !has_arrow_next(after) => return Ok((first, ":")),
            (Some((_, sign)), _) => return Ok((first, sign)),
            _ => {}
        }
    }
    Err(first_line.map_or(Diagnostic::of_whole("has no rules"), |first| {
        Diagnostic::new(first.at, "expected a rule, with ->, ::=, = or : after its name")
    }))
}

/// What follows `name:`, where the name may have Lark's or Invisible XML's marks.
fn colon_after_name(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    cursor.take_while(|it| matches!(it, '?' | '!' | '-' | '@' | '^'));
    let name = cursor.take_while(|it| is_name_character(it) || matches!(it, '.' | '-'));
    if cursor.eat("{") {
        cursor.take_while(|it| is_name_character(it) || matches!(it, ',' | ' '));
        cursor.eat("}");
    }
    cursor.skip_whitespace();
    (!name.is_empty() && !cursor.sees("::=") && !cursor.sees(":=") && cursor.eat(":"))
        .then_some(cursor)
}

/// Whether a colon was only part of a name that has an arrow: `NP:1 -> …`, or the tag in `: -> ':'`.
fn has_arrow_next(mut cursor: Cursor) -> bool {
    cursor.take_while(is_name_character);
    cursor.skip_whitespace();
    ARROWS.iter().any(|arrow| cursor.sees(arrow))
}

/// Where both notations can read a grammar, they differ in `#x20`, a comment in GBNF, and in `\n`.
fn ebnf_or_gbnf(text: &[u8]) -> Guess {
    let has_code = text.find_iter("#x").any(|at| Cursor::new(&text[at..], true).sees_code());
    let escapes = [r"\n", r"\r", r"\t", r"\x", r"\u", r"\U", r"\\"];
    let has_escape = escapes.iter().any(|escape| text.contains_str(escape));
    let has_root =
        text.find_iter("root").any(|at| text[at + 4..].trim_ascii_start().starts_with(b"::="));
    let mut guess = Guess::of(match (has_code, has_root) {
        (true, false) => &[Ebnf],
        (false, _) if has_root || has_escape => &[Gbnf, Ebnf],
        _ => &[Ebnf, Gbnf],
    });
    // Without quotes, BNF would take any mistake for a terminal.
    guess.notations.extend(text.find_byteset("'\"").map(|_| Bnf));
    guess
}
