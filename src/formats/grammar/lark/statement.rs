//! The statements of one file, as they are written.

use bstr::ByteSlice;

use super::regex::{self, Flags};
use super::symbols::{Symbols, is_terminal};
use crate::formats::grammar::cursor::{Cursor, is_blank, is_line_end, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::{self, MAX_NESTING, Token, Tokens};
use crate::formats::grammar::syntax::{Expr, Name, Times};
use crate::formats::grammar::unicode;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

/// Marks for [`shaping`](super::shaping). The first follows the name of an alias, and the second is one more
/// alternative of what stands in `[` and `]`.
pub const ALIAS: &[u8] = b"{alias}";
pub const PLACEHOLDER: &[u8] = b"{none}";

/// A rule, a template or a terminal. Its alternatives hold only names.
#[derive(Clone)]
pub struct Rule<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Name<'a>>,
    pub priority: i64,
    /// Whether it has `?` and `!` before its name.
    pub is_optional: bool,
    pub keeps_tokens: bool,
    /// Each with its offset. A terminal that is only declared has none.
    pub alternatives: Vec<(Expr<'a>, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Define,
    Override,
    Extend,
}

pub struct Import<'a> {
    /// The file's path, without `.lark`.
    pub path: String,
    pub is_relative: bool,
    /// Each name in that file, and what it is called in this one.
    pub names: Vec<[Name<'a>; 2]>,
    pub at: usize,
}

#[derive(Default)]
pub struct Statements<'a> {
    pub rules: Vec<(Verb, Rule<'a>)>,
    pub imports: Vec<Import<'a>>,
    pub ignored: Vec<Rule<'a>>,
}

struct Scanner<'s, 'a> {
    cursor: Cursor<'a>,
    symbols: &'s mut Symbols<'a>,
}

impl<'a> Rule<'a> {
    pub fn new(name: Name<'a>, alternatives: Vec<(Expr<'a>, usize)>) -> Self {
        let (parameters, priority, is_optional, keeps_tokens) = Default::default();
        Self { name, parameters, priority, is_optional, keeps_tokens, alternatives }
    }

    pub fn names(&self) -> Vec<Name<'a>> {
        let mut names = Vec::new();
        self.alternatives.iter().for_each(|(body, _)| body.for_each_name(|name| names.push(name)));
        names
    }
}

pub fn read<'a>(
    cursor: Cursor<'a>,
    symbols: &mut Symbols<'a>,
) -> Result<Statements<'a>, Diagnostic> {
    let (mut scanner, mut all) = (Scanner { cursor, symbols }, Statements::default());
    while skip_lines(&mut scanner.cursor).is_some() {
        scanner.statement(&mut all)?;
        if !scanner.is_at_end() {
            return Err(scanner.cursor.unexpected("; expected the end of the line"));
        }
    }
    Ok(all)
}

/// Skips what a statement may have between its parts, and returns the character after that.
fn skip_blanks(cursor: &mut Cursor) -> Option<char> {
    loop {
        cursor.take_while(is_blank);
        let mut ahead = *cursor;
        if cursor.sees("//") || cursor.sees("#") {
            cursor.rest_of_line();
        } else if ahead.eat("\\") && ahead.rest_of_line().trim_ascii().is_empty() {
            ahead.skip_whitespace();
            *cursor = ahead;
        } else {
            return cursor.peek();
        }
    }
}

fn skip_lines(cursor: &mut Cursor) -> Option<char> {
    while skip_blanks(cursor).is_some_and(is_line_end) {
        cursor.skip_whitespace();
    }
    cursor.peek()
}

fn eat(cursor: &mut Cursor, sign: &str) -> bool {
    skip_blanks(cursor);
    cursor.eat(sign)
}

fn expect(cursor: &mut Cursor, sign: &str) -> Result<(), Diagnostic> {
    if eat(cursor, sign) { Ok(()) } else { Err(cursor.unexpected(&format!("; expected {sign}"))) }
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Result<Name<'a>, Diagnostic> {
    let is_name = skip_blanks(cursor).is_some_and(|it| it.is_alphabetic() || it == '_');
    is_name
        .then(|| cursor.name_while(is_name_character))
        .ok_or_else(|| cursor.unexpected("; expected a name"))
}

/// Takes names with commas between them, and then `closing`.
fn names<'a>(cursor: &mut Cursor<'a>, closing: &str) -> Result<Vec<Name<'a>>, Diagnostic> {
    let mut names = vec![name(cursor)?];
    while eat(cursor, ",") {
        names.push(name(cursor)?);
    }
    expect(cursor, closing).map(|()| names)
}

fn number(cursor: &mut Cursor) -> Result<u64, Diagnostic> {
    skip_blanks(cursor);
    cursor.number(10)?.ok_or_else(|| cursor.unexpected("; expected a number"))
}

/// Takes `?name{a, b}.2:`.
fn head<'a>(cursor: &mut Cursor<'a>) -> Result<Rule<'a>, Diagnostic> {
    skip_blanks(cursor);
    let signs = cursor.take_while(|it| matches!(it, '?' | '!'));
    let mut rule = Rule::new(name(cursor)?, Vec::new());
    (rule.is_optional, rule.keeps_tokens) = (signs.contains(&b'?'), signs.contains(&b'!'));
    if eat(cursor, "{") {
        rule.parameters = names(cursor, "}")?;
    }
    if eat(cursor, ".") {
        let sign = if !eat(cursor, "+") && cursor.eat("-") { -1 } else { 1 };
        rule.priority = sign * number(cursor)?.try_into().unwrap_or(i64::MAX);
    }
    expect(cursor, ":").map(|()| rule)
}

fn import<'a>(cursor: &mut Cursor<'a>, at: usize) -> Result<Import<'a>, Diagnostic> {
    let (is_relative, mut path) = (eat(cursor, "."), vec![name(cursor)?]);
    while eat(cursor, ".") {
        path.push(name(cursor)?);
    }
    let names = if eat(cursor, "(") {
        names(cursor, ")")?.into_iter().map(|name| [name; 2]).collect()
    } else {
        let own = path.pop().filter(|_| !path.is_empty());
        let own = own.ok_or_else(|| {
            Diagnostic::new(at, "expected what to import, as in %import common.WS")
        })?;
        vec![[own, if eat(cursor, "->") { name(cursor)? } else { own }]]
    };
    let path = Vec::from_iter(path.iter().map(Name::to_string)).join("/");
    Ok(Import { path, is_relative, names, at })
}

impl<'a> Scanner<'_, 'a> {
    fn is_at_end(&mut self) -> bool {
        skip_blanks(&mut self.cursor).is_none_or(is_line_end)
    }

    fn statement(&mut self, all: &mut Statements<'a>) -> Result<(), Diagnostic> {
        let (at, is_directive) = (self.cursor.at, self.cursor.eat("%"));
        let directive = self.cursor.take_while(|it| is_directive && it.is_ascii_lowercase());
        match directive {
            _ if !is_directive => all.rules.push((Verb::Define, self.rule()?)),
            b"override" => all.rules.push((Verb::Override, self.rule()?)),
            b"extend" => all.rules.push((Verb::Extend, self.rule()?)),
            b"import" => all.imports.push(import(&mut self.cursor, at)?),
            b"ignore" => {
                let name = Name { text: self.cursor.since(at), at };
                all.ignored.push(Rule::new(name, self.alternatives(name)?));
            }
            b"declare" => {
                while !self.is_at_end() {
                    all.rules.push((Verb::Define, Rule::new(name(&mut self.cursor)?, Vec::new())));
                }
            }
            _ => {
                let known = "%import, %ignore, %declare, %override and %extend";
                return Err(Diagnostic::new(at, format!("unknown directive; Lark has {known}")));
            }
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<Rule<'a>, Diagnostic> {
        let rule = head(&mut self.cursor)?;
        Ok(Rule { alternatives: self.alternatives(rule.name)?, ..rule })
    }

    fn alternatives(&mut self, of: Name<'a>) -> Result<Vec<(Expr<'a>, usize)>, Diagnostic> {
        let mut tokens = Tokens::new();
        let has_marks =
            self.symbols.has_marks && !is_terminal(of.text) && !of.text.starts_with(b"%");
        loop {
            let mut ahead = self.cursor;
            if skip_lines(&mut ahead) == Some('|') {
                self.cursor = ahead;
            } else if self.is_at_end() {
                break;
            }
            let at = self.cursor.at;
            let mark = |text| (Token::Atom(Expr::Name(Name { text, at })), at);
            if self.cursor.eat("->") {
                let alias = [name(&mut self.cursor)?.text, ALIAS].concat();
                tokens.extend(has_marks.then(|| mark(self.symbols.files.keep(&alias))));
                continue;
            }
            match self.token()? {
                Token::Open('[') if has_marks => tokens.push((Token::Open('('), at)),
                Token::Close(']') if has_marks => {
                    tokens.extend([(Token::Bar, at), mark(PLACEHOLDER), (Token::Close(')'), at)]);
                }
                token => tokens.push((token, at)),
            }
        }
        Ok(expression::rule(of, tokens)?.into_iter().map(|it| (it.body, it.at)).collect())
    }

    fn token(&mut self) -> Result<Token<'a>, Diagnostic> {
        let (at, mut ahead) = (self.cursor.at, self.cursor);
        let token = match ahead.next_character().unwrap_or_default() {
            '|' => Token::Bar,
            bracket @ ('(' | '[') => Token::Open(bracket),
            bracket @ (')' | ']') => Token::Close(bracket),
            '?' => Token::Postfix(Times::OPTIONAL),
            '*' => Token::Postfix(Times::ANY),
            '+' => Token::Postfix(Times::SOME),
            '~' => {
                let min = number(&mut ahead)?;
                let max = if eat(&mut ahead, "..") { number(&mut ahead)? } else { min };
                Token::Postfix(Times::new(min, Some(max), at)?)
            }
            _ => return self.value(0).map(|name| Token::Atom(Expr::Name(name))),
        };
        self.cursor = ahead;
        Ok(token)
    }

    /// Takes a name, a pattern or the use of a template, within `depth` such uses.
    fn value(&mut self, depth: usize) -> Result<Name<'a>, Diagnostic> {
        match skip_blanks(&mut self.cursor) {
            Some('"') => return self.string_or_range(),
            Some('/') => return self.regex(),
            Some('\'') => {
                return Err(self.cursor.unexpected("; Lark's strings are in double quotes"));
            }
            Some(first) if is_name_character(first) => {}
            _ => return Err(self.cursor.unexpected(" in Lark")),
        }
        let name = name(&mut self.cursor)?;
        if !eat(&mut self.cursor, "{") {
            return Ok(name);
        }
        if depth == MAX_NESTING {
            return Err(Diagnostic::new(
                name.at,
                format!("nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
        let mut arguments = vec![self.value(depth + 1)?];
        while eat(&mut self.cursor, ",") {
            arguments.push(self.value(depth + 1)?);
        }
        expect(&mut self.cursor, "}")?;
        self.symbols.template_use(name, arguments)
    }

    fn string_or_range(&mut self) -> Result<Name<'a>, Diagnostic> {
        let (at, (mut spelling, symbols)) = (self.cursor.at, self.string()?);
        let mut is_range = false;
        let body = if self.cursor.eat("i") {
            spelling.push(b'i');
            let cases =
                symbols.iter().map(|&it| Expr::Set(unicode::in_any_case(&SymbolSet::of([it]))));
            Expr::Sequence(cases.collect())
        } else if eat(&mut self.cursor, "..") && skip_blanks(&mut self.cursor) == Some('"') {
            let (last_spelling, last) = self.string()?;
            is_range = true;
            spelling.extend(b"..".iter().chain(&last_spelling));
            match (&symbols[..], &last[..]) {
                (&[first], &[last]) if first <= last => Expr::Set(SymbolSet::new([(first, last)])),
                _ => {
                    return Err(Diagnostic::new(
                        at,
                        "a range must go from one character to a later one",
                    ));
                }
            }
        } else {
            Expr::of_symbols(&symbols)
        };
        let name = self.symbols.pattern(&spelling, body, at);
        self.symbols.strings.extend((!is_range).then_some(name.text));
        Ok(name)
    }

    /// Takes a string, and returns its spelling and its characters. An unknown escape is two of them.
    fn string(&mut self) -> Result<(Vec<u8>, Vec<Symbol>), Diagnostic> {
        let cursor = &mut self.cursor;
        let (opening, is_closing) = (cursor.at, cursor.open_quote());
        let (start, mut symbols) = (cursor.at, Vec::new());
        loop {
            let (at, content) = (cursor.at, cursor.since(start));
            match cursor.next_on_line(opening, "quote")? {
                next if next == Symbol::from(b'\\') => {
                    symbols.push(regex::character_escape(cursor, at)?.unwrap_or(next))
                }
                next if !is_closing(next) => symbols.push(next),
                _ if symbols.is_empty() => {
                    return Err(Diagnostic::new(opening, "a string cannot be empty"));
                }
                _ => return Ok(([b"\"", content, b"\""].concat(), symbols)),
            }
        }
    }

    fn regex(&mut self) -> Result<Name<'a>, Diagnostic> {
        let (cursor, mut flags) = (&mut self.cursor, Flags::default());
        let (opening, _, start) = (cursor.at, cursor.eat("/"), *cursor);
        while !cursor.sees("/") {
            cursor.eat("\\");
            cursor.next_within(opening, "/")?;
        }
        let content = start.until(cursor.at);
        cursor.eat("/");
        flags.take(cursor, "imslux", true);
        if !flags.is_verbose() && content.rest().find_byteset("\r\n").is_some() {
            return Err(Diagnostic::new(opening, "this / is not closed on its line"));
        }
        let spelling = cursor.since(opening).replace("\r", "").replace("\n", "␊");
        Ok(self.symbols.pattern(&spelling, regex::read(content, flags)?, opening))
    }
}
