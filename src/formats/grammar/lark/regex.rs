//! A regular expression as Python's `re` reads it. Look-arounds and anchors keep it regular.
//!
//! `formats::regex` cannot serve: POSIX has no lazy loops or look-arounds, and the outline of a Perl
//! pattern only approximates it.

use crate::formats::grammar::cursor::{Cursor, is_name_character, past_unicode};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::{self, Token, Tokens};
use crate::formats::grammar::syntax::{Expr, Mark, Name, Times};
use crate::formats::grammar::unicode;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

const LINE_FEED: Symbol = b'\n' as Symbol;
const LOOKS: [(&str, bool, bool); 4] =
    [("?=", false, false), ("?!", false, true), ("?<=", true, false), ("?<!", true, true)];

#[derive(Clone, Copy, Default)]
pub struct Flags {
    is_caseless: bool,
    is_multiline: bool,
    dot_takes_all: bool,
    is_verbose: bool,
    is_ascii: bool,
}

impl Flags {
    /// Takes the letters of flags, and sets each to `value`.
    pub fn take(&mut self, cursor: &mut Cursor, letters: &str, value: bool) {
        for letter in cursor.take_while(|it| letters.contains(it)) {
            match letter {
                b'i' => self.is_caseless = value,
                b'm' => self.is_multiline = value,
                b's' => self.dot_takes_all = value,
                b'x' => self.is_verbose = value,
                b'a' => self.is_ascii = value,
                _ => {}
            }
        }
    }

    pub fn is_verbose(self) -> bool {
        self.is_verbose
    }
}

struct Scanner<'a> {
    cursor: Cursor<'a>,
    flags: Flags,
    /// For each open group, the flags outside it, and the look that it is.
    groups: Vec<(Flags, Option<Mark>)>,
    tokens: Tokens<'static>,
}

/// Reads all that `cursor` has left.
pub fn read(cursor: Cursor, flags: Flags) -> Result<Expr<'static>, Diagnostic> {
    let name = Name { text: b"", at: cursor.at };
    let mut scanner =
        Scanner { cursor: cursor.raw(), flags, groups: Vec::new(), tokens: Vec::new() };
    while let Some(next) = scanner.cursor.peek() {
        let at = scanner.cursor.at;
        if let Some(token) = scanner.token(next)? {
            scanner.tokens.push((token, at));
        }
    }
    let mut bodies: Vec<_> =
        expression::rule(name, scanner.tokens)?.into_iter().map(|it| it.body).collect();
    Ok(if bodies.len() == 1 { bodies.remove(0) } else { Expr::Choice(bodies) })
}

impl Scanner<'_> {
    fn token(&mut self, next: char) -> Result<Option<Token<'static>>, Diagnostic> {
        let at = self.cursor.at;
        if let Some(times) = self.bounds()? {
            return Ok(Some(Token::Postfix(times)));
        }
        let follows_repetition = matches!(self.tokens.last(), Some((Token::Postfix(_), _)));
        let symbol = self.cursor.next_symbol().unwrap_or_default();
        Ok(Some(match next {
            ' ' | '\t'..='\r' if self.flags.is_verbose => return Ok(None),
            '#' if self.flags.is_verbose => {
                self.cursor.rest_of_line();
                return Ok(None);
            }
            '(' => return self.open(at),
            ')' => self.close(at),
            '|' => Token::Bar,
            '?' if follows_repetition => Token::Mark(Mark::Lazy),
            '+' if follows_repetition => return Err(unread(at, "a possessive repetition")),
            '?' => Token::Postfix(Times::OPTIONAL),
            '*' => Token::Postfix(Times::ANY),
            '+' => Token::Postfix(Times::SOME),
            '.' => Token::Atom(Expr::Set(any(self.flags.dot_takes_all))),
            '[' => Token::Atom(Expr::Set(self.class(at)?)),
            '^' => Token::Atom(look(Expr::Set(any(!self.flags.is_multiline)), true, true)),
            '$' => Token::Atom(self.line_end()),
            '\\' => Token::Atom(self.escape(at)?),
            _ => Token::Atom(Expr::Set(self.cased(SymbolSet::of([symbol])))),
        }))
    }

    /// Takes `{2}`, `{2,}`, `{,5}` or `{2,5}`. Any other `{` is itself.
    fn bounds(&mut self) -> Result<Option<Times>, Diagnostic> {
        let (at, mut ahead) = (self.cursor.at, self.cursor);
        if !ahead.eat("{") || ahead.sees("}") {
            return Ok(None);
        }
        let min = ahead.number(10)?;
        let max = if ahead.eat(",") { ahead.number(10)? } else { min };
        if !ahead.eat("}") {
            return Ok(None);
        }
        self.cursor = ahead;
        Times::new(min.unwrap_or(0), max, at).map(Some)
    }

    fn open(&mut self, at: usize) -> Result<Option<Token<'static>>, Diagnostic> {
        let (cursor, outer) = (&mut self.cursor, self.flags);
        let look = LOOKS.into_iter().find(|(sign, ..)| cursor.eat(sign));
        let mark = look.map(|(_, is_behind, is_negated)| Mark::Look { is_behind, is_negated });
        if mark.is_none() && cursor.eat("?") {
            if cursor.skip_comment("#", ")")? {
                return Ok(None);
            } else if cursor.eat("P<") || cursor.eat("<") {
                cursor.take_while(is_name_character);
                cursor.eat(">");
            } else if cursor.sees(">") {
                return Err(unread(at, "an atomic group"));
            } else if cursor.sees("P=") || cursor.sees("(") {
                return Err(irregular(at));
            } else {
                self.flags.take(cursor, "aiLmsux", true);
                if cursor.eat("-") {
                    self.flags.take(cursor, "imsx", false);
                }
                if cursor.eat(")") {
                    return Ok(None);
                } else if !cursor.eat(":") {
                    return Err(unread(at, "this kind of group"));
                }
            }
        }
        self.groups.push((outer, mark));
        Ok(Some(Token::Open('(')))
    }

    fn close(&mut self, at: usize) -> Token<'static> {
        let mark;
        (self.flags, mark) = self.groups.pop().unwrap_or_default();
        let Some(mark) = mark else { return Token::Close(')') };
        self.tokens.push((Token::Close(')'), at));
        Token::Mark(mark)
    }

    /// `$` also matches before a line feed that ends the text.
    fn line_end(&self) -> Expr<'static> {
        let mut more = vec![Expr::Set(any(false))];
        if !self.flags.is_multiline {
            more.push(Expr::Sequence(vec![Expr::Set(any(true)); 2]));
        }
        look(Expr::Choice(more), false, true)
    }

    fn escape(&mut self, at: usize) -> Result<Expr<'static>, Diagnostic> {
        let mut ahead = self.cursor;
        let anchor = match ahead.next_character() {
            Some('A') => look(Expr::Set(any(true)), true, true),
            Some('Z' | 'z') => look(Expr::Set(any(true)), false, true),
            Some(letter @ ('b' | 'B')) => {
                let word = |is_behind, is_absent| {
                    look(Expr::Set(self.shorthand('w')), is_behind, is_absent)
                };
                let sides = |it: bool| {
                    Expr::Sequence(vec![word(true, it), word(false, it ^ (letter == 'b'))])
                };
                Expr::Choice(vec![sides(false), sides(true)])
            }
            Some('1'..='9') if !sees_octal(self.cursor) => return Err(irregular(at)),
            _ => return self.escaped_set(at).map(|set| Expr::Set(self.cased(set))),
        };
        self.cursor = ahead;
        Ok(anchor)
    }

    /// Takes what follows a backslash and stands for characters.
    fn escaped_set(&mut self, at: usize) -> Result<SymbolSet, Diagnostic> {
        if let Some(code) = character_escape(&mut self.cursor, at)? {
            return Ok(SymbolSet::of([code]));
        }
        let code = match self.cursor.next_character() {
            Some(letter @ ('d' | 's' | 'w')) => return Ok(self.shorthand(letter)),
            Some(letter @ ('D' | 'S' | 'W')) => {
                return Ok(self.shorthand(letter.to_ascii_lowercase()).complement());
            }
            Some('p') if self.cursor.eat("{") => {
                return unicode::take_property(&mut self.cursor, at);
            }
            Some('P') if self.cursor.eat("{") => {
                return Ok(unicode::take_property(&mut self.cursor, at)?.complement());
            }
            Some('a') => 0x07,
            Some('b') => 0x08,
            Some('v') => 0x0B,
            Some(first @ '0'..='7') => {
                let mut room = 0..2;
                let digits = self.cursor.take_while(|it| it.is_digit(8) && room.next().is_some());
                digits
                    .iter()
                    .fold(first as Symbol & 7, |code, &digit| code << 3 | Symbol::from(digit & 7))
            }
            Some(same) if !same.is_ascii_alphanumeric() => same.into(),
            _ => return Err(unread(at, "this escape")),
        };
        Ok(SymbolSet::of([code]))
    }

    /// Takes the rest of a class. A `]` that comes first is a member.
    fn class(&mut self, opening: usize) -> Result<SymbolSet, Diagnostic> {
        let (is_negated, start, mut ranges) = (self.cursor.eat("^"), self.cursor.at, Vec::new());
        while self.cursor.at == start || !self.cursor.eat("]") {
            let (at, first) = (self.cursor.at, self.member(opening)?);
            if self.cursor.sees("-]") || !self.cursor.eat("-") {
                ranges.extend(first.ranges());
                continue;
            }
            let range =
                first.single().zip(self.member(opening)?.single()).filter(|it| it.0 <= it.1);
            ranges.push(range.ok_or_else(|| {
                Diagnostic::new(at, "a range must go from one character to a later one")
            })?);
        }
        let members = self.cased(SymbolSet::new(ranges));
        Ok(if is_negated { members.complement() } else { members })
    }

    fn member(&mut self, opening: usize) -> Result<SymbolSet, Diagnostic> {
        if self.cursor.eat("\\") {
            return self.escaped_set(self.cursor.at - 1);
        }
        Ok(SymbolSet::of([self.cursor.next_within(opening, "[")?]))
    }

    fn shorthand(&self, letter: char) -> SymbolSet {
        let class = match (letter, self.flags.is_ascii) {
            ('d', true) => "[0-9]",
            ('d', false) => r"\p{Nd}",
            ('s', true) => r"[\t-\r ]",
            ('s', false) => r"[\s\x1C-\x1F]",
            (_, true) => "[0-9A-Za-z_]",
            (_, false) => r"[\p{L}\p{N}_]",
        };
        unicode::class(class).expect("the class is well formed")
    }

    fn cased(&self, set: SymbolSet) -> SymbolSet {
        match self.flags {
            Flags { is_caseless: false, .. } => set,
            Flags { is_ascii: true, .. } => set.in_either_ascii_case(),
            _ => unicode::in_any_case(&set),
        }
    }
}

/// Takes what follows the backslash at `at`, if strings have that escape too.
pub fn character_escape(cursor: &mut Cursor, at: usize) -> Result<Option<Symbol>, Diagnostic> {
    let named = [("n", '\n'), ("r", '\r'), ("t", '\t'), ("f", '\x0C'), ("\\", '\\'), ("\"", '"')];
    if let Some((_, meant)) = named.into_iter().find(|(letter, _)| cursor.eat(letter)) {
        return Ok(Some(meant.into()));
    }
    let numeric = [("x", 2), ("u", 4), ("U", 8)].into_iter().find(|(letter, _)| cursor.eat(letter));
    let Some((_, digits)) = numeric else { return Ok(None) };
    match cursor.hex_digits(digits) {
        Some(code) if code > char::MAX.into() => Err(past_unicode(at)),
        Some(code) => Ok(Some(code)),
        None => Err(Diagnostic::new(at, format!("this escape needs {digits} hex digits"))),
    }
}

fn sees_octal(cursor: Cursor) -> bool {
    matches!(cursor.rest(), [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..])
}

fn any(takes_line_feed: bool) -> SymbolSet {
    SymbolSet::of((!takes_line_feed).then_some(LINE_FEED)).complement()
}

fn look(item: Expr<'static>, is_behind: bool, is_negated: bool) -> Expr<'static> {
    Expr::Marked(Box::new(item), Mark::Look { is_behind, is_negated })
}

fn irregular(at: usize) -> Diagnostic {
    Diagnostic::new(at, "this terminal is not regular, as it refers back to a group")
}

fn unread(at: usize, what: &str) -> Diagnostic {
    Diagnostic::new(at, format!("{what} is not read in a terminal"))
}
