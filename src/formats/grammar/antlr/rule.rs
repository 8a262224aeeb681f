//! One rule, of the lexer or of the parser.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::code::{self, eat, expect, keyword, name, skip_blanks};
use super::{characters, header};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::{self, Token, Tokens};
use crate::formats::grammar::files::Files;
use crate::formats::grammar::syntax::{Definition, Expr, Mark, Name, Times};
use crate::formats::grammar::write;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

/// Words that show an action of the lexer to change its tokens, whatever the target language.
const TOKEN_CHANGES: [&str; 6] = ["type", "mode", "skip", "more(", "channel", "emit"];

/// A rule, and what in it the whole grammar must settle.
pub struct Rule<'a> {
    pub name: Name<'a>,
    pub is_fragment: bool,
    pub definitions: Vec<Definition<'a>>,
    /// Each lexer command, with its argument.
    pub commands: Vec<(Name<'a>, Option<Name<'a>>)>,
    /// The strings of a parser rule, or the one that is all of a lexer rule, by their spellings.
    pub strings: Vec<(Name<'a>, Vec<Symbol>)>,
    /// Each `.` and `~(A | B)` of a parser rule, with the tokens that it leaves out.
    pub wildcards: Vec<(Name<'a>, Vec<Name<'a>>)>,
    /// The offsets of the alternatives marked `<assoc=right>`.
    pub right_associative: Vec<usize>,
    pub warnings: Vec<Diagnostic>,
}

struct Scanner<'r, 'a> {
    rule: &'r mut Rule<'a>,
    cursor: &'r mut Cursor<'a>,
    files: &'a Files,
    is_caseless: bool,
    tokens: Tokens<'a>,
}

pub fn is_token_name(name: &[u8]) -> bool {
    name.chars().next().is_some_and(char::is_uppercase)
}

impl<'a> Rule<'a> {
    pub fn read(
        cursor: &mut Cursor<'a>,
        files: &'a Files,
        mut is_caseless: bool,
    ) -> Result<Self, Diagnostic> {
        let is_fragment = keyword(cursor, "fragment", is_name_character)?;
        for modifier in ["public", "private", "protected"] {
            keyword(cursor, modifier, is_name_character)?;
        }
        let name = name(cursor)?;
        while !eat(cursor, ":")? {
            if let Some(options) = code::options(cursor)? {
                let own = header::option(&options, "caseInsensitive");
                is_caseless = own.map_or(is_caseless, |it| it.text == b"true");
            } else if !skip_signature(cursor)? {
                return Err(cursor.unexpected("; expected :"));
            }
        }
        let (definitions, commands, strings, wildcards, right_associative, warnings) =
            Default::default();
        let mut rule = Self {
            name,
            is_fragment,
            definitions,
            commands,
            strings,
            wildcards,
            right_associative,
            warnings,
        };
        Scanner { rule: &mut rule, cursor, files, is_caseless, tokens: Vec::new() }.body()?;
        while keyword(cursor, "catch", |it| it == '[')? {
            code::block(cursor, '[', ']')?;
            code::block(cursor, '{', '}')?;
        }
        if keyword(cursor, "finally", |it| it == '{')? {
            code::block(cursor, '{', '}')?;
        }
        Ok(rule)
    }
}

/// In `e '*' (e)` the last `e` is no operand to ANTLR, and may be any expression. So it stays in a group.
fn keep_last_parentheses(body: &mut Expr, rule: Name, enclosed: &FxHashSet<usize>) {
    match body {
        Expr::Sequence(items) => {
            items.last_mut().into_iter().for_each(|it| keep_last_parentheses(it, rule, enclosed));
        }
        &mut Expr::Name(name) if name.text == rule.text && enclosed.contains(&name.at) => {
            *body = Expr::Choice(vec![Expr::Name(name)]);
        }
        _ => {}
    }
}

/// Skips one part of what a parser rule is to the target language, if one is next.
fn skip_signature(cursor: &mut Cursor) -> Result<bool, Diagnostic> {
    let is_bracket = |it| it == '[';
    if cursor.sees("[")
        || keyword(cursor, "returns", is_bracket)?
        || keyword(cursor, "locals", is_bracket)?
    {
        return code::block(cursor, '[', ']').map(|_| true);
    }
    if keyword(cursor, "throws", is_name_character)? || cursor.eat(",") || cursor.eat(".") {
        return name(cursor).map(|_| true);
    }
    code::skip_named_action(cursor)
}

impl<'a> Scanner<'_, 'a> {
    fn is_lexical(&self) -> bool {
        is_token_name(self.rule.name.text)
    }

    fn body(mut self) -> Result<(), Diagnostic> {
        let mut wants_right = false;
        while !eat(self.cursor, ";")? {
            let at = self.cursor.at;
            if self.cursor.sees("<") {
                let is_first = matches!(self.tokens.last(), None | Some((Token::Bar, _)));
                let options = code::block(self.cursor, '<', '>')?;
                wants_right |=
                    is_first && options.contains_str("assoc") && options.contains_str("right");
            } else if let Some(token) = self.token()? {
                self.rule.right_associative.extend(std::mem::take(&mut wants_right).then_some(at));
                self.tokens.push((token, at));
            }
        }
        if self.is_lexical() && self.tokens.len() > 1 {
            self.rule.strings.clear();
        }
        let enclosed = self.tokens.windows(2).filter_map(|pair| match pair {
            [(Token::Atom(Expr::Name(name)), _), (Token::Close(_), _)] => Some(name.at),
            _ => None,
        });
        let enclosed: FxHashSet<usize> = enclosed.collect();
        let mut definitions = expression::rule(self.rule.name, self.tokens)?;
        definitions
            .iter_mut()
            .for_each(|it| keep_last_parentheses(&mut it.body, it.name, &enclosed));
        if let Some((command, _)) = self.rule.commands.first().filter(|_| definitions.len() > 1) {
            return Err(Diagnostic::new(
                command.at,
                "put the alternatives before a command in ( and )",
            ));
        }
        // Precedence counts on each alternative being a plain rule of its own.
        let mut seen = FxHashSet::default();
        definitions.retain(|it| seen.insert(write::expression(&it.body)));
        self.rule.definitions = definitions;
        Ok(())
    }

    /// Takes the next piece of the body, which may have no bearing on what the rule matches.
    fn token(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        let (at, is_lexical) = (self.cursor.at, self.is_lexical());
        let follows_opening = matches!(self.tokens.last(), Some((Token::Open(_), _)));
        let Some(next) = self.cursor.peek() else {
            return Err(Diagnostic::new(self.rule.name.at, "this rule has no ; at its end"));
        };
        let sign = match next {
            '|' => Token::Bar,
            '(' => Token::Open(next),
            ')' => Token::Close(next),
            '?' if matches!(self.tokens.last(), Some((Token::Postfix(_), _))) => {
                Token::Mark(Mark::Lazy)
            }
            '?' => Token::Postfix(Times::OPTIONAL),
            '*' => Token::Postfix(Times::ANY),
            '+' => Token::Postfix(Times::SOME),
            '.' if is_lexical => Token::Atom(Expr::Set(SymbolSet::default().complement())),
            '.' => Token::Atom(self.wildcard(".", Vec::new(), at)),
            '~' => return self.negation().map(|it| Some(Token::Atom(it))),
            '\'' => return self.string().map(|it| Some(Token::Atom(it))),
            '[' if is_lexical => return self.set().map(|it| Some(Token::Atom(Expr::Set(it)))),
            '[' => return code::block(self.cursor, '[', ']').map(|_| None),
            '{' => return self.action().map(|()| None),
            '-' if is_lexical && self.cursor.eat("->") => return self.commands().map(|()| None),
            '#' if self.cursor.eat("#") => return name(self.cursor).map(|_| None),
            ':' if follows_opening && self.cursor.eat(":") => return Ok(None),
            '@' if follows_opening => return code::skip_named_action(self.cursor).map(|_| None),
            _ if follows_opening && code::options(self.cursor)?.is_some() => return Ok(None),
            _ if is_name_character(next) => return self.reference(),
            ':' => {
                return Err(self
                    .cursor
                    .unexpected("; the rule before this one needs a ; at its end"));
            }
            '-' | '^' | '!' | '=' => {
                return Err(self.cursor.unexpected("; ANTLR 4 is read, not 2 or 3"));
            }
            _ => return Err(self.cursor.unexpected(" in ANTLR")),
        };
        self.cursor.next_symbol();
        Ok(Some(sign))
    }

    /// Takes a name, or a label.
    fn reference(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        let name = name(self.cursor)?;
        if eat(self.cursor, "=")? || self.cursor.eat("+=") {
            return Ok(None);
        }
        if self.is_lexical() && !is_token_name(name.text) {
            return Err(Diagnostic::new(
                name.at,
                format!("a lexer rule cannot use the parser rule {name}"),
            ));
        }
        Ok(Some(Token::Atom(Expr::Name(name))))
    }

    fn action(&mut self) -> Result<(), Diagnostic> {
        let (at, code) = (self.cursor.at, code::block(self.cursor, '{', '}')?.to_ascii_lowercase());
        let warning = if eat(self.cursor, "?")? {
            "this predicate is code, which is not run; it is taken to be true"
        } else if self.is_lexical() && TOKEN_CHANGES.iter().any(|word| code.contains_str(word)) {
            "this action may change a token, but is code, which is not run"
        } else {
            return Ok(());
        };
        self.rule.warnings.push(Diagnostic::new(at, warning));
        Ok(())
    }

    fn commands(&mut self) -> Result<(), Diagnostic> {
        loop {
            let (command, mut argument) = (name(self.cursor)?, None);
            if eat(self.cursor, "(")? {
                argument = Some(name(self.cursor)?);
                expect(self.cursor, ")")?;
            }
            self.rule.commands.push((command, argument));
            if !eat(self.cursor, ",")? {
                return expect(&mut { *self.cursor }, ";");
            }
        }
    }

    /// Takes a string, or in a lexer rule perhaps a range.
    fn string(&mut self) -> Result<Expr<'a>, Diagnostic> {
        let start = *self.cursor;
        let (name, symbols) = self.named_string()?;
        if !self.is_lexical() {
            self.rule.strings.push((name, symbols));
            return Ok(Expr::Name(name));
        }
        if eat(self.cursor, "..")? {
            *self.cursor = start;
            return self.set().map(Expr::Set);
        }
        let spelled = characters::spelled(&symbols, self.is_caseless);
        self.rule.strings.push((name, symbols));
        Ok(spelled)
    }

    fn named_string(&mut self) -> Result<(Name<'a>, Vec<Symbol>), Diagnostic> {
        let (at, symbols) = (self.cursor.at, characters::string(self.cursor)?);
        let spelling = write::expression(&Expr::of_symbols(&symbols));
        Ok((Name { text: self.files.keep(spelling.as_bytes()), at }, symbols))
    }

    /// Takes `[a-z]`, `'a'` or `'a'..'z'`.
    fn set(&mut self) -> Result<SymbolSet, Diagnostic> {
        if skip_blanks(self.cursor)? == Some('[') {
            return characters::set(self.cursor, self.is_caseless);
        }
        let (at, first) = (self.cursor.at, self.character()?);
        let last = if eat(self.cursor, "..")? { self.character()? } else { first };
        characters::checked_range(first, last, self.is_caseless, at)
    }

    fn character(&mut self) -> Result<Symbol, Diagnostic> {
        let (is_string, at) = (skip_blanks(self.cursor)? == Some('\''), self.cursor.at);
        match is_string.then(|| characters::string(self.cursor)).transpose()?.as_deref() {
            Some(&[only]) => Ok(only),
            _ => Err(Diagnostic::new(at, "expected one character in quotes, or a set")),
        }
    }

    /// Takes `~x` or `~(x | y)`.
    fn negation(&mut self) -> Result<Expr<'a>, Diagnostic> {
        let at = self.cursor.at;
        self.cursor.eat("~");
        if self.is_lexical() {
            let sets = self.members(Self::set)?;
            return Ok(Expr::Set(
                SymbolSet::new(sets.iter().flat_map(SymbolSet::ranges).copied()).complement(),
            ));
        }
        let left_out = self.members(|this| match skip_blanks(this.cursor)? {
            Some('\'') => {
                this.named_string().inspect(|it| this.rule.strings.push(it.clone())).map(|it| it.0)
            }
            _ => name(this.cursor),
        })?;
        let names: Vec<_> = left_out.iter().map(Name::to_string).collect();
        Ok(self.wildcard(&format!("~({})", names.join(" | ")), left_out, at))
    }

    fn members<T>(
        &mut self,
        member: impl Fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let is_list = eat(self.cursor, "(")?;
        let mut members = vec![member(self)?];
        while is_list && !eat(self.cursor, ")")? {
            expect(self.cursor, "|")?;
            members.push(member(self)?);
        }
        Ok(members)
    }

    fn wildcard(&mut self, spelling: &str, left_out: Vec<Name<'a>>, at: usize) -> Expr<'a> {
        let name = Name { text: self.files.keep(spelling.as_bytes()), at };
        self.rule.wildcards.push((name, left_out));
        Expr::Name(name)
    }
}
