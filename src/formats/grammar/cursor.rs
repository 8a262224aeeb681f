//! Reads a grammar's text character by character. Every notation scans with it.

use super::error::Diagnostic;
use super::syntax::Name;
use crate::text::symbol::{self, Symbol};
use crate::text::symbol_set::SymbolSet;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a [u8],
    pub at: usize,
    is_raw: bool,
}

/// A letter, digit or underscore. A byte that is not UTF-8 is most likely a letter too.
#[inline]
pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | char::REPLACEMENT_CHARACTER)
}

pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// Whitespace within a line, no-break spaces too.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() && !is_line_end(character)
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8], is_raw: bool) -> Self {
        Self { text, at: 0, is_raw }
    }

    /// The same cursor, to which curly quotes are only themselves.
    pub fn raw(self) -> Self {
        Self { is_raw: true, ..self }
    }

    pub fn is_raw(&self) -> bool {
        self.is_raw
    }

    /// The same cursor, with its text cut off at `end`.
    pub fn until(self, end: usize) -> Self {
        Self { text: &self.text[..end], ..self }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    #[inline]
    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.at]
    }

    /// The next character, with a curly quote read as a plain one.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        symbol::first(self.rest()).map(|(symbol, _)| self.plain(symbol))
    }

    /// The character before this one.
    pub fn previous(&self) -> Option<char> {
        symbol::last(self.since(0)).map(|(symbol, _)| self.plain(symbol))
    }

    #[inline]
    fn plain(&self, symbol: Symbol) -> char {
        match char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER) {
            '‘' | '’' | '′' if !self.is_raw => '\'',
            '“' | '”' | '„' if !self.is_raw => '"',
            other => other,
        }
    }

    /// Takes the next character as it is written.
    #[inline]
    pub fn next_symbol(&mut self) -> Option<Symbol> {
        let (symbol, len) = symbol::first(self.rest())?;
        self.at += len;
        Some(symbol)
    }

    /// Takes the next character, as [`Self::peek`] reads it.
    #[inline]
    pub fn next_character(&mut self) -> Option<char> {
        self.next_symbol().map(|symbol| self.plain(symbol))
    }

    #[inline]
    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    /// Takes `text` if it comes next.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let sees = self.sees(text);
        self.at += if sees { text.len() } else { 0 };
        sees
    }

    #[inline]
    pub fn take_while(&mut self, mut is_wanted: impl FnMut(char) -> bool) -> &'a [u8] {
        let start = self.at;
        while let Some((symbol, len)) = symbol::first(self.rest())
            && is_wanted(self.plain(symbol))
        {
            self.at += len;
        }
        self.since(start)
    }

    pub fn name_while(&mut self, is_wanted: impl FnMut(char) -> bool) -> Name<'a> {
        Name { at: self.at, text: self.take_while(is_wanted) }
    }

    /// Takes all up to the end of the line.
    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let start = self.at;
        self.at += memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len());
        self.since(start)
    }

    /// Skips whitespace, and returns the character after it.
    pub fn skip_whitespace(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.peek()
    }

    /// Whether only blanks come before this on its line.
    pub fn starts_line(&self) -> bool {
        let mut before = *self;
        while let Some((symbol, len)) = symbol::last(before.since(0))
            && is_blank(self.plain(symbol))
        {
            before.at -= len;
        }
        before.previous().is_none_or(is_line_end)
    }

    /// Skips a comment from `opening` to `closing`, if one starts here.
    pub fn skip_comment(&mut self, opening: &str, closing: &str) -> Result<bool, Diagnostic> {
        let start = self.at;
        if !self.eat(opening) {
            return Ok(false);
        }
        let len = memchr::memmem::find(self.rest(), closing.as_bytes());
        let unclosed =
            || Diagnostic::new(start, format!("this {opening} has no closing {closing}"));
        self.at += len.ok_or_else(unclosed)? + closing.len();
        Ok(true)
    }

    /// Takes a quote, and returns a test for the one that closes it. Within a string that a plain
    /// quote opens, curly ones are data.
    pub fn open_quote(&mut self) -> impl Fn(Symbol) -> bool + use<'a> {
        let (cursor, opening) = (*self, self.next_symbol().unwrap_or_default());
        move |symbol| match opening {
            0..0x80 => symbol == opening,
            _ => cursor.plain(symbol) == cursor.plain(opening),
        }
    }

    /// Takes a string in quotes that has no escapes, and returns what is between them.
    pub fn quoted(&mut self) -> Result<&'a [u8], Diagnostic> {
        let (opening, is_closing) = (self.at, self.open_quote());
        let start = self.at;
        loop {
            let content = self.since(start);
            if is_closing(self.next_on_line(opening, "quote")?) {
                return Ok(content);
            }
        }
    }

    /// Takes a name in `<` and `>`, and returns it without them.
    pub fn bracketed(&mut self) -> Option<Name<'a>> {
        let (mut ahead, at) = (*self, self.at);
        ahead.eat("<").then_some(())?;
        let text = ahead.take_while(|it| !matches!(it, '<' | '>') && !is_line_end(it));
        (ahead.eat(">") && !text.is_empty()).then_some(())?;
        *self = ahead;
        Some(Name { text, at })
    }

    /// Takes the next character within a `thing` that starts at `opening` and must end on its line.
    pub fn next_on_line(&mut self, opening: usize, thing: &str) -> Result<Symbol, Diagnostic> {
        let symbol = self.next_symbol().filter(|&symbol| !is_line_end(self.plain(symbol)));
        symbol.ok_or_else(|| {
            Diagnostic::new(opening, format!("this {thing} is not closed on its line"))
        })
    }

    /// Takes a class such as `[^a-z_]`, whose members `member` reads.
    pub fn class(
        &mut self,
        member: impl Fn(&mut Self, usize) -> Result<Symbol, Diagnostic>,
    ) -> Result<SymbolSet, Diagnostic> {
        self.class_with(member, Err)
    }

    /// Like [`Self::class`]. A range that ends before it starts is empty, if `tolerate` has it so.
    pub fn class_with(
        &mut self,
        member: impl Fn(&mut Self, usize) -> Result<Symbol, Diagnostic>,
        mut tolerate: impl FnMut(Diagnostic) -> Result<(), Diagnostic>,
    ) -> Result<SymbolSet, Diagnostic> {
        let opening = self.at;
        self.eat("[");
        let (is_negated, mut ranges) = (self.eat("^"), Vec::new());
        while !self.eat("]") {
            let (at, first) = (self.at, member(self, opening)?);
            let last =
                if !self.sees("-]") && self.eat("-") { member(self, opening)? } else { first };
            match last < first {
                true => tolerate(Diagnostic::new(at, "this range ends before it starts"))?,
                false => ranges.push((first, last)),
            }
        }
        let set = SymbolSet::new(ranges);
        Ok(if is_negated { set.complement() } else { set })
    }

    /// Takes the next character within a `thing` that starts at `opening` and may span lines. Each
    /// line ending is LF, however the file was saved.
    pub fn next_within(&mut self, opening: usize, thing: &str) -> Result<Symbol, Diagnostic> {
        if !self.is_raw && (self.eat("\r\n") || self.eat("\r")) {
            return Ok(b'\n'.into());
        }
        self.next_symbol()
            .ok_or_else(|| Diagnostic::new(opening, format!("this {thing} is never closed")))
    }

    /// Takes exactly `digits` hexadecimal digits, at most eight.
    pub fn hex_digits(&mut self, digits: usize) -> Option<u32> {
        (0..digits).try_fold(0, |code, _| Some(code << 4 | self.next_character()?.to_digit(16)?))
    }

    /// Takes a number, if there is one.
    pub fn number(&mut self, radix: u32) -> Result<Option<u64>, Diagnostic> {
        let at = self.at;
        let digits = String::from_utf8_lossy(self.take_while(|it| it.is_digit(radix)));
        let too_large =
            |_| Diagnostic::new(at, format!("this number is over the limit of {}", u64::MAX));
        (!digits.is_empty())
            .then(|| u64::from_str_radix(&digits, radix).map_err(too_large))
            .transpose()
    }

    /// Whether a character's number such as `#x20` comes next.
    pub fn sees_code(&self) -> bool {
        self.sees("#x") && self.rest().get(2).is_some_and(u8::is_ascii_hexdigit)
    }

    /// Takes what [`Self::sees_code`] saw. It may be at most `last`.
    pub fn code(&mut self, last: Symbol) -> Result<Symbol, Diagnostic> {
        let at = self.at;
        self.eat("#x");
        let code = self.number(16)?.and_then(|code| Symbol::try_from(code).ok());
        code.filter(|&code| code <= last).ok_or_else(|| past_unicode(at))
    }

    /// A diagnostic at the next character, which has no place there.
    pub fn unexpected(&self, hint: &str) -> Diagnostic {
        let what = self.peek().map_or("end of file".to_owned(), |it| format!("{it:?}"));
        Diagnostic::new(self.at, format!("unexpected {what}{hint}"))
    }
}

pub fn past_unicode(at: usize) -> Diagnostic {
    Diagnostic::new(at, "this character is past U+10FFFF, the last in Unicode")
}
