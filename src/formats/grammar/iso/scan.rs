//! The signs of ISO 14977, their other spellings in its table 2, and those that authors add.

use bstr::ByteSlice;

use super::special;
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::Token;
use crate::formats::grammar::syntax::{Expr, Name, Times};
use crate::text::symbol::{self, Symbol};
use crate::text::symbol_set::SymbolSet;

const DEFINING_SIGNS: [&str; 3] = ["=", "::=", ":="];
const ELLIPSES: [&str; 3] = ["...", "..", "…"];
const BRACKETS: [(&str, char); 10] = [
    ("(/", '['),
    ("/)", ']'),
    ("(:", '{'),
    (":)", '}'),
    ("(", '('),
    (")", ')'),
    ("[", '['),
    ("]", ']'),
    ("{", '{'),
    ("}", '}'),
];

pub enum Piece<'a> {
    /// The words of a rule's name, and the `=` after them.
    Head(Vec<Name<'a>>),
    /// Words with only whitespace between them. There is at least one.
    Words(Vec<Name<'a>>),
    Token(Token<'a>),
    Comma,
    Terminator,
}

pub struct Scanner<'a> {
    pub cursor: Cursor<'a>,
    pub warnings: Vec<Diagnostic>,
    has_escapes: bool,
    is_in_rule: bool,
    /// Where the last operand ends.
    operand_end: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(cursor: Cursor<'a>, has_escapes: bool) -> Self {
        Self { cursor, warnings: Vec::new(), has_escapes, is_in_rule: false, operand_end: None }
    }

    pub fn next(&mut self) -> Result<Option<(Piece<'a>, usize)>, Diagnostic> {
        let Some(next) = self.skip_gaps()? else { return Ok(None) };
        let (at, piece) = (self.cursor.at, self.piece(next)?);
        self.is_in_rule = !matches!(piece, Piece::Terminator);
        let is_operand =
            matches!(piece, Piece::Words(_) | Piece::Token(Token::Atom(_) | Token::Close(_)));
        self.operand_end = is_operand.then_some(self.cursor.at);
        Ok(Some((piece, at)))
    }

    fn skip_gaps(&mut self) -> Result<Option<char>, Diagnostic> {
        loop {
            let next = self.cursor.skip_whitespace();
            if self.cursor.sees("//") || self.cursor.sees("#") && self.cursor.starts_line() {
                self.cursor.rest_of_line();
            } else if !skip_nested_comment(&mut self.cursor)?
                && !self.cursor.skip_comment("/*", "*/")?
            {
                return Ok(next);
            }
        }
    }

    fn piece(&mut self, next: char) -> Result<Piece<'a>, Diagnostic> {
        let cursor = &mut self.cursor;
        if let Some((_, bracket)) = BRACKETS.into_iter().find(|(sign, _)| cursor.eat(sign)) {
            let token = if "([{".contains(bracket) { Token::Open } else { Token::Close };
            return Ok(Piece::Token(token(bracket)));
        }
        if let Some(count) = count(cursor) {
            return Ok(Piece::Token(Token::Prefix(Times { min: count, max: Some(count) })));
        }
        let piece = match (next, Times::of_sign(next)) {
            (_, Some(times)) if self.operand_end == Some(cursor.at) => {
                Piece::Token(Token::Postfix(times))
            }
            ('"' | '\'' | '`', _) => {
                return self.terminal().map(|it| Piece::Token(Token::Atom(it)));
            }
            ('?', _) => return special::read(cursor).map(|it| Piece::Token(Token::Atom(it))),
            _ if !next.is_ascii_digit() && word(&mut { *cursor }).is_some() => return self.words(),
            (',', _) => Piece::Comma,
            (';' | '.', _) if !cursor.sees("..") => Piece::Terminator,
            ('|' | '/' | '!', _) => Piece::Token(Token::Bar),
            ('-' | '−' | '–', _) => Piece::Token(Token::Minus),
            ('0'..='9', _) => {
                return Err(cursor.unexpected("; quote it, or for a repetition write 3 * name"));
            }
            _ => return Err(cursor.unexpected(" in ISO EBNF")),
        };
        self.cursor.next_symbol();
        Ok(piece)
    }

    fn words(&mut self) -> Result<Piece<'a>, Diagnostic> {
        let (start, mut words, mut ahead) = (self.cursor, Vec::new(), self.cursor);
        // The words before the last line, and where they end.
        let mut earlier_lines = None;
        while count(&mut { ahead }).is_none()
            && let Some(word) = word(&mut ahead)
        {
            if ahead.since(self.cursor.at).find_byteset("\r\n").is_some() {
                earlier_lines = Some((words.len(), self.cursor));
            }
            words.push(word);
            self.cursor = ahead;
            ahead.skip_whitespace();
        }
        let end = self.cursor;
        self.skip_gaps()?;
        if !DEFINING_SIGNS.iter().any(|sign| self.cursor.eat(sign)) {
            self.cursor = end;
            return Ok(Piece::Words(words));
        }
        match earlier_lines.filter(|_| self.is_in_rule || !start.starts_line()) {
            // The rule before has no terminator.
            Some((len, end)) => {
                words.truncate(len);
                self.cursor = end;
                Ok(Piece::Words(words))
            }
            None if self.is_in_rule && !start.starts_line() => {
                Err(Diagnostic::new(start.at, "the rule before this one needs a ; at its end"))
            }
            None => Ok(Piece::Head(words)),
        }
    }

    /// Takes a string, or a range: `"a" .. "z"`, or `"a" | ... | "z"`.
    fn terminal(&mut self) -> Result<Expr<'a>, Diagnostic> {
        let (at, first) = (self.cursor.at, self.string()?);
        let mut ahead = self.cursor;
        let skip_bar = |cursor: &mut Cursor| {
            cursor.skip_whitespace();
            cursor.eat("|");
            cursor.skip_whitespace()
        };
        skip_bar(&mut ahead);
        if !ELLIPSES.iter().any(|sign| ahead.eat(sign))
            || !matches!(skip_bar(&mut ahead), Some('"' | '\'' | '`'))
        {
            return Ok(Expr::Text(first.into()));
        }
        self.cursor = ahead;
        let only = |text: &[u8]| symbol::first(text).filter(|it| it.1 == text.len()).map(|it| it.0);
        match only(&first).zip(only(&self.string()?)) {
            Some((first, last)) if first <= last => Ok(Expr::Set(SymbolSet::new([(first, last)]))),
            _ => Err(Diagnostic::new(at, "a range must go from one character to a later one")),
        }
    }

    fn string(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let (opening, is_closing) = (self.cursor.at, self.cursor.open_quote());
        let mut text = Vec::new();
        loop {
            let mut next = self.cursor.next_on_line(opening, "quote")?;
            if is_closing(next) {
                break;
            }
            if self.has_escapes && next == Symbol::from(b'\\') {
                next = self.escape().unwrap_or(next);
            }
            symbol::push(next, &mut text);
        }
        if !self.has_escapes
            && self.warnings.is_empty()
            && matches!(text[..], [b'\\', b'n' | b'r' | b't'])
        {
            let message =
                "ISO EBNF has no escapes, so this is two characters; a line feed is ? U+000A ?";
            self.warnings.push(Diagnostic::new(opening, message));
        }
        Ok(text)
    }

    fn escape(&mut self) -> Option<Symbol> {
        let escapes =
            [("n", '\n'), ("r", '\r'), ("t", '\t'), ("\\", '\\'), ("\"", '"'), ("'", '\'')];
        escapes
            .into_iter()
            .find(|(letter, _)| self.cursor.eat(letter))
            .map(|(_, meant)| meant.into())
    }
}

/// Skips a comment, with those within it.
fn skip_nested_comment(cursor: &mut Cursor) -> Result<bool, Diagnostic> {
    let (mut ahead, mut depth) = (*cursor, 0);
    while depth > 0 || ahead.sees("(*") && ahead.at == cursor.at {
        if ahead.eat("(*") {
            depth += 1;
        } else if ahead.eat("*)") {
            depth -= 1;
        } else if ahead.next_symbol().is_none() {
            return Err(Diagnostic::new(cursor.at, "this (* has no closing *); comments nest"));
        }
    }
    Ok(std::mem::replace(cursor, ahead).at < ahead.at)
}

/// Takes `3 *`.
fn count(cursor: &mut Cursor) -> Option<u64> {
    let mut ahead = *cursor;
    let count = ahead.number(10).ok()??;
    ahead.skip_whitespace();
    ahead.eat("*").then(|| *cursor = ahead).map(|()| count)
}

/// A hyphen is part of a word only between two of its characters.
fn word<'a>(cursor: &mut Cursor<'a>) -> Option<Name<'a>> {
    cursor.bracketed().or_else(|| {
        let (at, mut ahead) = (cursor.at, *cursor);
        while !ahead.take_while(is_name_character).is_empty() {
            *cursor = ahead;
            ahead.eat("-");
        }
        (cursor.at > at).then(|| Name { text: cursor.since(at), at })
    })
}
