//! Signs that a notation without escapes, or with classes, has misread a file written in another.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_name_character};
use super::error::Diagnostic;
use super::expression::Token;
use super::syntax::{Expr, Syntax};

/// Where a reader found strings and classes, with their text as written.
#[derive(Default)]
pub struct Literals<'a> {
    strings: Vec<(usize, &'a [u8])>,
    /// Without their brackets.
    classes: Vec<(usize, &'a [u8])>,
    /// Whoever writes `#xA` knows the notation, and means the rest as it is read.
    has_codes: bool,
}

impl<'a> Literals<'a> {
    /// Notes the token that `cursor` has read since `at`.
    pub fn note(&mut self, token: &Token, at: usize, cursor: &Cursor<'a>) {
        let written = cursor.since(at);
        let inner = written.get(1..written.len().saturating_sub(1)).unwrap_or_default();
        match (token, written) {
            (Token::Atom(Expr::Set(_)), [b'[', ..]) => {
                self.has_codes |= ["#x", r"\x", r"\u"].iter().any(|it| inner.contains_str(it));
                self.classes.push((at, inner));
            }
            (Token::Atom(_), [b'#', b'x', ..]) => self.has_codes = true,
            (Token::Atom(Expr::Text(_)), _) => self.strings.push((at, inner)),
            _ => {}
        }
    }

    pub fn misreading(&self, source: &Syntax) -> Option<Diagnostic> {
        if self.has_codes {
            return None;
        }
        self.escape().or_else(|| self.option(source))
    }

    fn escape(&self) -> Option<Diagnostic> {
        let has_code = |text: &[u8]| {
            let digits = |at: usize| text.get(at + 2..at + 4).unwrap_or(b"?");
            [r"\x", r"\u"]
                .iter()
                .flat_map(|it| text.find_iter(it))
                .any(|at| digits(at).iter().all(u8::is_ascii_hexdigit))
        };
        // Beside a lone backslash, or one before a quote, they are a language's own, as JSON's are.
        let is_of_language = self.strings.iter().any(|&(_, text)| matches!(text, br"\" | br#"\""#));
        let has_escape = |text: &[u8]| {
            has_code(text) || [r"\n", r"\r", r"\t"].iter().any(|it| text.contains_str(it))
        };
        let strings = self.strings.iter().filter(|_| !is_of_language);
        let &(at, _) = strings.chain(&self.classes).filter(|(_, text)| has_escape(text)).min()?;
        let message = "a backslash is itself in this notation; write #xA for a line feed, or confirm the notation with --notation";
        Some(Diagnostic::new(at, message))
    }

    /// `[ sign ]` or `["-"]`.
    fn option(&self, source: &Syntax) -> Option<Diagnostic> {
        let names: FxHashSet<_> = source.definitions.iter().map(|it| it.name.text).collect();
        let is_option = |members: &[u8]| {
            let mut cursor = Cursor::new(members.trim_ascii(), true);
            match cursor.peek() {
                Some('"' | '\'') => cursor.quoted().is_ok_and(|text| {
                    !text.is_empty() && !text.contains_str("\\") && !text.contains_str("'")
                }),
                _ => {
                    let name = cursor.bracketed().unwrap_or_else(|| {
                        cursor.name_while(|it| is_name_character(it) || it == '-')
                    });
                    names.contains(name.text) && (name.text.len() > 2 || members.starts_with(b" "))
                }
            }
        };
        let &(at, _) = self.classes.iter().find(|(_, members)| is_option(members))?;
        let message = "this is a class of characters in this notation; write ( )? for an option, or confirm the notation with --notation";
        Some(Diagnostic::new(at, message))
    }
}
