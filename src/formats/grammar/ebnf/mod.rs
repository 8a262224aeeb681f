//! The EBNF of the W3C's specifications: `[7] list ::= item (',' item)* [a-z]+ #x20?`, with what the
//! tools that read it have added.

mod rex;

use bstr::ByteSlice;

use super::cursor::{Cursor, is_blank, is_line_end, is_name_character, past_unicode};
use super::error::Diagnostic;
use super::expression::{self, Dialect, Token, Tokens};
use super::misreading::Literals;
use super::syntax::{Expr, Name, Syntax, Times};
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

const DIALECT: Dialect = Dialect { example: "name ::= 'text'", allows_empty_alternatives: true };

struct Scanner<'a> {
    cursor: Cursor<'a>,
    tokens: Tokens<'a>,
    /// Whether the first rule has a number.
    is_numbered: bool,
    marks: rex::Marks,
    /// The first use of each thing that is read, but not honoured in full.
    warnings: Vec<Diagnostic>,
}

pub fn read(cursor: Cursor<'_>) -> Result<Syntax<'_>, Diagnostic> {
    let (tokens, is_numbered, marks, warnings) = Default::default();
    let mut scanner = Scanner { cursor, tokens, is_numbered, marks, warnings };
    let mut literals = Literals::default();
    while let Some(next) = scanner.cursor.skip_whitespace() {
        let at = scanner.cursor.at;
        scanner.is_numbered |= scanner.tokens.is_empty() && next == '[';
        if !scanner.skip_remark()? && !scanner.skip_lexer_hint()? {
            let token = scanner.token(next)?;
            literals.note(&token, at, &scanner.cursor);
            scanner.tokens.push((token, at));
        }
    }
    let mut source =
        Syntax { warnings: scanner.warnings, ..expression::parse(scanner.tokens, DIALECT)? };
    source.misreading = literals.misreading(&source);
    rex::apply(&mut source, &scanner.marks);
    Ok(source)
}

impl<'a> Scanner<'a> {
    /// Skips what is only for the reader or for a tool: a heading, a comment, a rule's number, a note
    /// of a constraint, a processing instruction, or a `;` after a rule.
    fn skip_remark(&mut self) -> Result<bool, Diagnostic> {
        let (at, cursor) = (self.cursor.at, &mut self.cursor);
        let is_between_rules = matches!(
            self.tokens.last(),
            None | Some((Token::Atom(_) | Token::Close(_) | Token::Postfix(_), _))
        );
        if is_between_rules && sees_heading(*cursor)
            || cursor.sees("//")
            || cursor.sees("@terminals")
            || cursor.sees("#") && !cursor.sees("#x")
        {
            cursor.rest_of_line();
        } else if sees_note(*cursor) || sees_rule_number(*cursor, self.is_numbered) {
            cursor.skip_comment("[", "]")?;
        } else if cursor.eat("<?TOKENS?>") {
            self.marks.tokens = Some(at);
        } else if cursor.skip_comment("/*", "*/")? {
            let is_of_space = |kind: &str| {
                let option = cursor.since(at)[2..].trim_ascii_start().strip_prefix(b"ws:");
                option.is_some_and(|it| it.trim_ascii_start().starts_with_str(kind))
            };
            self.marks.whitespace.extend(is_of_space("definition").then_some(at));
            self.marks.explicit.extend(is_of_space("explicit").then_some(at));
        } else if cursor.sees(";") && ends_rule(*cursor, self.is_numbered) {
            cursor.eat(";");
        } else {
            return Ok(cursor.skip_comment("<?", "?>")? || cursor.skip_comment("(*", "*)")?);
        }
        Ok(true)
    }

    /// Skips what only guides REx's lexer: a look-ahead `& …` up to the end of its alternative, or a
    /// declaration `A << …`, `A >> …`, `A \\ …` or `A == …` up to the next rule.
    fn skip_lexer_hint(&mut self) -> Result<bool, Diagnostic> {
        let is_declaration =
            |it: &Cursor| ["<<", ">>", r"\\", "=="].iter().any(|sign| it.sees(sign));
        let is_look_ahead = self.cursor.sees("&");
        if self.marks.tokens.is_none() || !(is_look_ahead || is_declaration(&self.cursor)) {
            return Ok(false);
        }
        self.warn("the lexer's look-aheads and preferences are ignored, so more may be accepted");
        if !is_look_ahead {
            self.tokens.pop();
        }
        let mut depth = 0;
        while let Some(next) = self.cursor.skip_whitespace() {
            let mut after = self.cursor;
            if is_declaration(&after) || next == '&' {
                self.cursor.at += if next == '&' { 1 } else { 2 };
            } else if depth == 0 && matches!(next, '|' | ')') || sees_head(after) {
                break;
            } else if !self.skip_remark()? {
                depth += i32::from(next == '(') - i32::from(next == ')');
                self.token(next)?;
                // What starts a declaration is put back, for that to take.
                let start = std::mem::replace(&mut after, self.cursor);
                if is_look_ahead && after.skip_whitespace().is_some() && is_declaration(&after) {
                    self.cursor = start;
                    break;
                }
            }
        }
        Ok(true)
    }

    fn warn(&mut self, message: &str) {
        if !self.warnings.iter().any(|warning| warning.message == message) {
            self.warnings.push(Diagnostic::new(self.cursor.at, message));
        }
    }

    fn token(&mut self, next: char) -> Result<Token<'a>, Diagnostic> {
        let (at, cursor) = (self.cursor.at, &mut self.cursor);
        let atom = match next {
            '"' | '\'' => Expr::Text(cursor.quoted()?.into()),
            '[' => Expr::Set(class(cursor)?),
            _ if cursor.sees_code() => Expr::of_code(cursor.code(char::MAX.into())?),
            _ if cursor.eat("::=") => return Ok(Token::Defines),
            '@' if cursor.eat("@pass") => {
                self.tokens
                    .push((Token::Atom(Expr::Name(Name { text: cursor.since(at), at })), at));
                cursor.skip_whitespace();
                cursor.eat("::=");
                return Ok(Token::Defines);
            }
            _ if is_name_character(next) || next == '.' && sees_head(*cursor) => {
                let is_head = self.marks.tokens.is_some() && sees_head(*cursor);
                let name = name(cursor);
                if is_head && cursor.skip_whitespace().is_some() && cursor.eat("?") {
                    self.marks.shortest.push(at);
                }
                Expr::Name(name)
            }
            _ => match cursor.bracketed() {
                Some(name) => Expr::Name(name),
                None => return self.sign(next),
            },
        };
        if matches!(atom, Expr::Text(_)) && cursor.eat("^") {
            name(cursor);
        }
        Ok(Token::Atom(atom))
    }

    fn sign(&mut self, next: char) -> Result<Token<'a>, Diagnostic> {
        let sign = match next {
            '|' => Token::Bar,
            '/' => {
                self.warn("/ is read as |, so the order of alternatives rules none out");
                Token::Bar
            }
            '-' => Token::Minus,
            '.' => Token::Atom(Expr::Set(SymbolSet::default().complement())),
            '$' => {
                // Alone in its rule, it is there to end the start symbol's.
                let is_alone = matches!(self.tokens.last(), Some((Token::Defines, _)));
                if !(is_alone && ends_rule(self.cursor, self.is_numbered)) {
                    self.warn("$ is read as the empty string, not only at the end of the input");
                }
                Token::Atom(Expr::EMPTY)
            }
            '(' => Token::Open(next),
            ')' => Token::Close(next),
            '=' | ',' | ';' | '{' => {
                return Err(self
                    .cursor
                    .unexpected("; EBNF is read as the W3C writes it, not as ISO does"));
            }
            _ => Token::Postfix(
                Times::of_sign(next).ok_or_else(|| self.cursor.unexpected(" in EBNF"))?,
            ),
        };
        self.cursor.next_symbol();
        Ok(sign)
    }
}

/// A title such as `Names and Tokens`: words on a line of their own, between an empty line and a
/// numbered rule.
fn sees_heading(mut cursor: Cursor) -> bool {
    let before = cursor.since(0);
    let gap = &before[before.trim_ascii_end().len()..];
    let is_apart = gap.len() == before.len()
        || gap.lines().count() > 1 && cursor.previous().is_some_and(is_line_end);
    is_apart && cursor.peek().is_some_and(char::is_uppercase) && {
        cursor
            .take_while(|it| it.is_alphanumeric() || is_blank(it) || matches!(it, '-' | ',' | ':'));
        cursor.peek().is_some_and(is_line_end)
            && cursor.skip_whitespace().is_some()
            && sees_rule_number(cursor, true)
    }
}

/// `[ wfc: … ]`, `[VC: …]` and the like.
fn sees_note(mut cursor: Cursor) -> bool {
    cursor.eat("[") && {
        cursor.take_while(is_blank);
        let kind = cursor.take_while(|it| it.is_ascii_alphabetic()).to_ascii_lowercase();
        matches!(&kind[..], b"wfc" | b"vc" | b"nsc") && cursor.eat(":")
    }
}

/// `[4a]` or `[1.2]` before a rule. It is also a valid class, so unless the first rule has a number, it must
/// start the rule's own line.
fn sees_rule_number(mut cursor: Cursor, is_numbered: bool) -> bool {
    let start = cursor;
    let is_number = cursor.eat("[")
        && cursor
            .take_while(|it| it.is_ascii_alphanumeric() || it == '.')
            .iter()
            .any(u8::is_ascii_digit)
        && cursor.eat("]");
    is_number && (is_numbered || start.starts_line()) && {
        let may_stand_alone = is_numbered && start.starts_line();
        cursor.take_while(if may_stand_alone { char::is_whitespace } else { is_blank });
        sees_head(cursor)
    }
}

fn sees_head(mut cursor: Cursor) -> bool {
    let has_name = cursor.bracketed().is_some() || !name(&mut cursor).text.is_empty();
    cursor.skip_whitespace();
    cursor.eat("?");
    cursor.skip_whitespace();
    has_name && cursor.sees("::=")
}

/// Whether the next character is the last of its rule.
fn ends_rule(mut cursor: Cursor, is_numbered: bool) -> bool {
    cursor.next_symbol();
    cursor.skip_whitespace().is_none()
        || ["/*", "//", "(*", "# ", "<?"].iter().any(|sign| cursor.sees(sign))
        || sees_rule_number(cursor, is_numbered)
        || sees_head(cursor)
}

/// A hyphen, a dot or a caret is part of a name only between two of its characters.
fn name<'a>(cursor: &mut Cursor<'a>) -> Name<'a> {
    let at = cursor.at;
    loop {
        if cursor.take_while(is_name_character).is_empty() {
            cursor.eat(".");
            return Name { text: cursor.since(at), at };
        }
        let mut ahead = *cursor;
        let is_joined = ["-", ".", "^"].iter().any(|sign| ahead.eat(sign));
        if !is_joined || !ahead.peek().is_some_and(is_name_character) {
            return Name { text: cursor.since(at), at };
        }
        *cursor = ahead;
    }
}

/// A backslash is itself, unless the class plainly comes from a regular expression.
pub fn class(cursor: &mut Cursor) -> Result<SymbolSet, Diagnostic> {
    let mut ahead = *cursor;
    let mut has_escapes = false;
    while ahead.peek().is_some_and(|next| !matches!(next, ']' | '\n' | '\r')) {
        if ahead.sees(r"\p{") || ahead.sees(r"\P{") {
            return Err(Diagnostic::new(
                ahead.at,
                "EBNF has no Unicode properties; write their ranges",
            ));
        }
        has_escapes |= numeric_escape(&mut { ahead }).is_some();
        ahead.next_symbol();
    }
    cursor.class(|cursor, opening| {
        let at = cursor.at;
        if !has_escapes {
            return member(cursor, opening, char::MAX.into());
        }
        let named = [(r"\t", '\t'), (r"\n", '\n'), (r"\r", '\r'), (r"\\", '\\')];
        match numeric_escape(cursor) {
            Some(code) if code > char::MAX.into() => Err(past_unicode(at)),
            Some(code) => Ok(code),
            None => match named.into_iter().find(|(escape, _)| cursor.eat(escape)) {
                Some((_, meant)) => Ok(meant.into()),
                None => member(cursor, opening, char::MAX.into()),
            },
        }
    })
}

/// Takes `\xNN`, `\uNNNN` or `\u{N…}`.
fn numeric_escape(cursor: &mut Cursor) -> Option<Symbol> {
    let mut ahead = *cursor;
    let code = if ahead.eat(r"\u{") {
        ahead.number(16).ok()?.filter(|_| ahead.eat("}"))?.try_into().ok()?
    } else {
        let (_, digits) = [(r"\x", 2), (r"\u", 4)].into_iter().find(|(sign, _)| ahead.eat(sign))?;
        ahead.hex_digits(digits)?
    };
    *cursor = ahead;
    Some(code)
}

/// A member of the class at `opening`: a character, or its number up to `last`. Nothing is escaped.
pub fn member(cursor: &mut Cursor, opening: usize, last: Symbol) -> Result<Symbol, Diagnostic> {
    if cursor.sees_code() { cursor.code(last) } else { cursor.next_on_line(opening, "[") }
}
