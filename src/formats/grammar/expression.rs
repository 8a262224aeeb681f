//! Rules from tokens. BNF, EBNF, ABNF and GBNF spell their tokens differently, but nest them alike:
//! repetition binds tightest, then `-`, then sequence, then choice.

use super::error::Diagnostic;
use super::syntax::{Definition, Expr, Mark, Name, Syntax, Times};
use crate::text::symbol_set::SymbolSet;

/// How deep brackets and operators may nest. It bounds every recursion over an [`Expr`].
pub const MAX_NESTING: usize = 500;
/// The names, strings and operators in the item of a list, which is copied. Lists in lists would
/// otherwise take exponential space.
const MAX_LIST_ITEM_PARTS: usize = 500;

#[derive(Debug)]
pub enum Token<'a> {
    Atom(Expr<'a>),
    /// `::=`, or ABNF's `=`.
    Defines,
    Bar,
    /// `(` groups, `[` makes optional and `{` repeats.
    Open(char),
    Close(char),
    Prefix(Times),
    /// HTTP's `1#item`: a repetition with commas between.
    List(Times),
    Postfix(Times),
    /// Follows what it marks.
    Mark(Mark),
    Minus,
}

/// Tokens with their offsets.
pub type Tokens<'a> = Vec<(Token<'a>, usize)>;

/// Where the notations differ.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// How a rule starts, for messages.
    pub example: &'static str,
    pub allows_empty_alternatives: bool,
}

struct Parser<'a> {
    tokens: std::vec::IntoIter<(Token<'a>, usize)>,
    dialect: Dialect,
    /// The offset of the token taken last.
    at: usize,
}

/// An expression, and how many levels it nests.
type Nested<'a> = (Expr<'a>, usize);

pub fn parse(tokens: Tokens<'_>, dialect: Dialect) -> Result<Syntax<'_>, Diagnostic> {
    let mut parser = Parser { tokens: tokens.into_iter(), dialect, at: 0 };
    let mut definitions: Vec<Definition> = Vec::new();
    while !parser.tokens.as_slice().is_empty() {
        let name = parser.head()?;
        let alternatives = parser.alternatives(0)?.into_iter();
        definitions.extend(alternatives.map(|((body, _), at)| Definition {
            name,
            body,
            probability: None,
            at,
        }));
    }
    Ok(Syntax { definitions, ..Syntax::default() })
}

/// The alternatives of one rule for `name`, in a notation whose reader finds where rules end.
pub fn rule<'a>(name: Name<'a>, body: Tokens<'a>) -> Result<Vec<Definition<'a>>, Diagnostic> {
    let dialect = Dialect { example: "", allows_empty_alternatives: true };
    let head = [(Token::Atom(Expr::Name(name)), name.at), (Token::Defines, name.at)];
    Ok(parse(head.into_iter().chain(body).collect(), dialect)?.definitions)
}

/// The name of the rule that `tokens` start with, if they start one.
pub fn head_name<'a>(tokens: &[(Token<'a>, usize)]) -> Option<Name<'a>> {
    match tokens {
        [(Token::Atom(Expr::Name(name)), _), (Token::Defines, _), ..] => Some(*name),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    /// The next token of the present rule.
    fn peek(&self) -> Option<&Token<'a>> {
        let rest = self.tokens.as_slice();
        rest.first().filter(|_| head_name(rest).is_none()).map(|(token, _)| token)
    }

    fn take(&mut self) -> Option<Token<'a>> {
        let (token, at) = self.tokens.next()?;
        self.at = at;
        Some(token)
    }

    /// Takes a rule's name.
    fn head(&mut self) -> Result<Name<'a>, Diagnostic> {
        let (first, at) = (self.take(), self.at);
        match (first, self.take()) {
            (Some(Token::Atom(Expr::Name(name))), Some(Token::Defines)) => Ok(name),
            (Some(Token::Close(bracket)), _) => {
                Err(Diagnostic::new(at, format!("this {bracket} closes nothing")))
            }
            _ => Err(Diagnostic::new(
                at,
                format!("expected a rule, such as {}", self.dialect.example),
            )),
        }
    }

    /// Takes alternatives, each with its offset, inside `depth` brackets.
    fn alternatives(&mut self, depth: usize) -> Result<Vec<(Nested<'a>, usize)>, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let at = self.peek().and(self.tokens.as_slice().first()).map_or(self.at, |&(_, at)| at);
            let mut items = Vec::new();
            while !matches!(self.peek(), None | Some(Token::Bar | Token::Close(_))) {
                items.push(self.difference(depth)?);
            }
            if items.is_empty() && !self.dialect.allows_empty_alternatives {
                return Err(Diagnostic::new(
                    at,
                    "an alternative is missing; write \"\" for an empty one",
                ));
            }
            alternatives.push((joined(items, Expr::Sequence), at));
            if !matches!(self.peek(), Some(Token::Bar)) {
                return Ok(alternatives);
            }
            self.take();
        }
    }

    fn difference(&mut self, depth: usize) -> Result<Nested<'a>, Diagnostic> {
        let (mut expr, mut levels) = self.repetition(depth)?;
        while let Some(Token::Minus) = self.peek() {
            self.take();
            let (at, (other, other_levels)) = (self.at, self.repetition(depth)?);
            expr = Expr::Except(Box::new([expr, other]), at);
            levels = self.deeper(levels.max(other_levels))?;
        }
        Ok((expr, levels))
    }

    fn repetition(&mut self, depth: usize) -> Result<Nested<'a>, Diagnostic> {
        let is_prefixed = matches!(self.peek(), Some(Token::Prefix(_) | Token::List(_)));
        let (prefix, at) = (if is_prefixed { self.take() } else { None }, self.at);
        let (mut expr, mut levels) = self.primary(depth)?;
        match prefix {
            Some(Token::Prefix(times)) => expr = Expr::Repeat(Box::new(expr), times),
            Some(Token::List(times)) => expr = list(expr, times, at)?,
            _ => {}
        }
        loop {
            expr = match self.peek() {
                Some(&Token::Postfix(times)) => Expr::Repeat(Box::new(expr), times),
                Some(&Token::Mark(mark)) => Expr::Marked(Box::new(expr), mark),
                _ => return Ok((expr, levels)),
            };
            self.take();
            levels = self.deeper(levels)?;
        }
    }

    fn primary(&mut self, depth: usize) -> Result<Nested<'a>, Diagnostic> {
        let token = if self.peek().is_some() { self.take() } else { None };
        let opening = match token {
            Some(Token::Atom(atom)) => return Ok((atom, 0)),
            Some(Token::Open(opening)) => opening,
            Some(Token::Defines) => {
                return Err(Diagnostic::new(self.at, "a rule's name must come before this"));
            }
            _ => {
                return Err(Diagnostic::new(
                    self.at,
                    "a name, a string or a group is missing here",
                ));
            }
        };
        let (at, alternatives) = (self.at, self.alternatives(self.deeper(depth)?)?);
        let (inner, levels) =
            joined(alternatives.into_iter().map(|(it, _)| it).collect(), Expr::Choice);
        let expr = match (opening, self.take()) {
            ('(', Some(Token::Close(')'))) => inner,
            ('[', Some(Token::Close(']'))) => Expr::Repeat(Box::new(inner), Times::OPTIONAL),
            ('{', Some(Token::Close('}'))) => Expr::Repeat(Box::new(inner), Times::ANY),
            _ => return Err(Diagnostic::new(at, format!("this {opening} is never closed"))),
        };
        Ok((expr, self.deeper(levels)?))
    }

    fn deeper(&self, levels: usize) -> Result<usize, Diagnostic> {
        if levels == MAX_NESTING {
            return Err(Diagnostic::new(
                self.at,
                format!("nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
        Ok(levels + 1)
    }
}

/// `item *(OWS "," OWS item)`, as RFC 9110 has a sender write a list.
fn list(item: Expr<'_>, Times { min, max }: Times, at: usize) -> Result<Expr<'_>, Diagnostic> {
    let mut parts = 0;
    item.walk(&mut |_| parts += 1);
    if parts > MAX_LIST_ITEM_PARTS {
        let message = format!(
            "this list's item is over the limit of {MAX_LIST_ITEM_PARTS} parts; give it a rule"
        );
        return Err(Diagnostic::new(at, message));
    }
    let blanks = || {
        Expr::Repeat(Box::new(Expr::Set(SymbolSet::of([b' ', b'\t'].map(u32::from)))), Times::ANY)
    };
    let next = Expr::Sequence(vec![blanks(), Expr::Text(b",".into()), blanks(), item.clone()]);
    let more = Times { min: min.saturating_sub(1), max: max.map(|max| max.saturating_sub(1)) };
    let items = Expr::Sequence(vec![item, Expr::Repeat(Box::new(next), more)]);
    Ok(match (min, max) {
        (_, Some(0)) => Expr::EMPTY,
        (0, _) => Expr::Repeat(Box::new(items), Times::OPTIONAL),
        _ => items,
    })
}

/// The only item, or else all of them under `join`.
fn joined<'a>(mut items: Vec<Nested<'a>>, join: fn(Vec<Expr<'a>>) -> Expr<'a>) -> Nested<'a> {
    if items.len() == 1 {
        return items.remove(0);
    }
    let levels = items.iter().map(|&(_, levels)| levels).max().unwrap_or(0);
    (join(items.into_iter().map(|(item, _)| item).collect()), levels)
}
