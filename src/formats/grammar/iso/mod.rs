//! ISO 14977's EBNF: `list = item, { ",", item } ;`.
//!
//! A name may hold spaces, so only commas part a sequence. Wirth's older form has none, and many
//! authors put hyphens in names. The names that have rules therefore decide where a name ends.

mod scan;
mod special;

use bstr::ByteSlice;
use rustc_hash::FxHashMap;
use scan::{Piece, Scanner};

use super::cursor::Cursor;
use super::error::Diagnostic;
use super::expression::{self, Token, Tokens};
use super::files::Files;
use super::syntax::{Expr, Name, Syntax};

/// The most words in a name where no commas show its end. Each start of a name tries that many.
const MAX_WORDS: usize = 12;

/// How plainly a text is in this notation, and not in ABNF.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    None,
    /// Its first rule ends in a `;`, which in ABNF is an empty comment.
    Terminator,
    Plain,
}

pub fn evidence(cursor: Cursor) -> Evidence {
    let mut scanner = Scanner::new(cursor, false);
    if scanner.cursor.skip_whitespace().is_some() && scanner.cursor.sees("(*") {
        return Evidence::Plain;
    }
    while let Ok(Some((piece, at))) = scanner.next() {
        match (piece, cursor.rest()[at - cursor.at]) {
            (Piece::Comma, _) | (_, b'{' | b'\'' | b'`' | b'?' | b'.') => return Evidence::Plain,
            (Piece::Terminator, _) => {
                let comment = scanner.cursor.rest_of_line().trim_ascii();
                let is_empty = comment.is_empty() || comment.starts_with(b"(*");
                return if is_empty { Evidence::Terminator } else { Evidence::None };
            }
            _ => {}
        }
    }
    Evidence::None
}

pub fn read<'a>(cursor: Cursor<'a>, files: &'a Files) -> Result<Syntax<'a>, Diagnostic> {
    // The standard has no escapes, so `"\"` is a whole string. But `"\""` is plainly one.
    let may_escape = [r#"\""#, r"\'"].iter().any(|quote| cursor.rest().contains_str(quote));
    read_with(Scanner::new(cursor, false), files).or_else(|diagnostic| {
        let escaped = may_escape.then(|| read_with(Scanner::new(cursor, true), files));
        escaped.and_then(Result::ok).ok_or(diagnostic)
    })
}

fn read_with<'a>(mut scanner: Scanner<'a>, files: &'a Files) -> Result<Syntax<'a>, Diagnostic> {
    let mut pieces = Vec::new();
    while let Some(piece) = scanner.next()? {
        pieces.push(piece);
    }
    let names = Names::new(&pieces, files);
    let mut source = Syntax { warnings: scanner.warnings, ..Syntax::default() };
    let mut pieces = pieces.into_iter().peekable();
    while let Some((piece, at)) = pieces.next() {
        let head = match piece {
            Piece::Head(words) => names.whole(&words),
            Piece::Terminator => continue,
            _ => {
                return Err(Diagnostic::new(
                    at,
                    "expected a rule, such as name = \"text\", other ;",
                ));
            }
        };
        let mut body = Tokens::new();
        let is_in_body = |(piece, _): &_| !matches!(piece, Piece::Head(_) | Piece::Terminator);
        while let Some((piece, at)) = pieces.next_if(is_in_body) {
            match piece {
                Piece::Words(words) => names.push_all(&words, &mut body),
                Piece::Token(token) => body.push((token, at)),
                _ => {}
            }
            // `{ a }-` takes away the empty string.
            let is_operand = |(piece, _): &_| {
                matches!(piece, Piece::Words(_))
                    || matches!(piece, Piece::Token(it) if !matches!(it, Token::Bar | Token::Close(_)))
            };
            if matches!(body.last(), Some((Token::Minus, _)))
                && !pieces.peek().is_some_and(is_operand)
            {
                body.push((Token::Atom(Expr::EMPTY), at));
            }
        }
        source.warnings.extend(body.windows(3).find_map(mistaken_range));
        source.definitions.extend(expression::rule(head, body)?);
    }
    Ok(source)
}

fn mistaken_range(tokens: &[(Token, usize)]) -> Option<Diagnostic> {
    let [
        (Token::Atom(Expr::Text(first)), _),
        (Token::Minus, at),
        (Token::Atom(Expr::Text(last)), _),
    ] = tokens
    else {
        return None;
    };
    let message = "this - takes nothing away; a range is written \"a\" .. \"z\"";
    (first != last).then(|| Diagnostic::new(*at, message))
}

/// The names that have rules.
struct Names<'a> {
    files: &'a Files,
    has_commas: bool,
    /// Each as its first rule spells it, by [`Self::key`].
    defined: FxHashMap<Vec<u8>, &'a [u8]>,
}

impl<'a> Names<'a> {
    fn new(pieces: &[(Piece<'a>, usize)], files: &'a Files) -> Self {
        let has_commas = pieces.iter().any(|(piece, _)| matches!(piece, Piece::Comma));
        let mut names = Self { files, has_commas, defined: FxHashMap::default() };
        for (piece, _) in pieces {
            if let Piece::Head(words) = piece {
                let spelling = names.whole(words).text;
                names.defined.insert(names.key(words), spelling);
            }
        }
        names
    }

    /// By the standard, `first digit` is `firstdigit`.
    fn key(&self, words: &[Name]) -> Vec<u8> {
        bstr::join(if self.has_commas { "" } else { " " }, words.iter().map(|word| word.text))
    }

    fn find(&self, words: &[Name<'a>]) -> Option<Name<'a>> {
        Some(Name { text: self.defined.get(&self.key(words))?, at: words[0].at })
    }

    fn whole(&self, words: &[Name<'a>]) -> Name<'a> {
        self.find(words).unwrap_or_else(|| {
            let text = bstr::join(" ", words.iter().map(|word| word.text));
            Name { text: self.files.keep(&text), at: words[0].at }
        })
    }

    /// Adds the names that a run of words stands for.
    fn push_all(&self, mut words: &[Name<'a>], body: &mut Tokens<'a>) {
        while !words.is_empty() {
            let longest = || {
                (2..=words.len().min(MAX_WORDS)).rfind(|&len| self.find(&words[..len]).is_some())
            };
            let (own, rest) =
                words.split_at(if self.has_commas { words.len() } else { longest().unwrap_or(1) });
            let name = self.whole(own);
            match self.difference(name).filter(|_| self.find(own).is_none()) {
                Some([first, second]) => {
                    body.push((Token::Atom(Expr::Name(first)), name.at));
                    body.push((Token::Minus, name.at));
                    body.push((Token::Atom(Expr::Name(second)), name.at));
                }
                None => body.push((Token::Atom(Expr::Name(name)), name.at)),
            }
            words = rest;
        }
    }

    /// `letter-vowel` as two names, if both have rules.
    fn difference(&self, Name { text, at }: Name<'a>) -> Option<[Name<'a>; 2]> {
        let find = |side: &'a [u8]| {
            self.find(&Vec::from_iter(side.fields().map(|text| Name { text, at })))
        };
        let mut hyphens = text.find_iter("-").take(MAX_WORDS);
        hyphens.find_map(|hyphen| Some([find(&text[..hyphen])?, find(&text[hyphen + 1..])?]))
    }
}
