//! What comes before a file's rules: `grammar Name;`, options, imports and declared tokens.

use super::code::{self, eat, expect, keyword, name};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Lexer,
    Parser,
    Combined,
}

pub struct Header<'a> {
    pub sort: Sort,
    pub name: Name<'a>,
    pub imports: Vec<Name<'a>>,
    pub declared: Vec<Name<'a>>,
    options: Vec<[Name<'a>; 2]>,
    /// At the first rule.
    pub rest: Cursor<'a>,
}

/// Takes the words before a grammar's name, if they are next.
pub fn sort(cursor: &mut Cursor) -> Result<Option<Sort>, Diagnostic> {
    let mut word = |word| keyword(cursor, word, is_name_character);
    let sort = match () {
        () if word("lexer")? => Sort::Lexer,
        () if word("parser")? => Sort::Parser,
        () => Sort::Combined,
    };
    Ok(word("grammar")?.then_some(sort))
}

impl<'a> Header<'a> {
    pub fn read(mut rest: Cursor<'a>) -> Result<Self, Diagnostic> {
        let cursor = &mut rest;
        code::skip_blanks(cursor)?;
        let sort =
            sort(cursor)?.ok_or_else(|| Diagnostic::new(cursor.at, "expected grammar NAME;"))?;
        let grammar = name(cursor)?;
        expect(cursor, ";")?;
        let (mut imports, mut declared, mut options) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            if let Some(more) = code::options(cursor)? {
                options.extend(more);
            } else if keyword(cursor, "import", is_name_character)? {
                imports.extend(names(cursor, ";")?);
            } else if keyword(cursor, "tokens", |it| it == '{')? && cursor.eat("{") {
                declared.extend(names(cursor, "}")?);
            } else if keyword(cursor, "channels", |it| it == '{')? && cursor.eat("{") {
                names(cursor, "}")?;
            } else if !code::skip_named_action(cursor)? {
                return Ok(Self { sort, name: grammar, imports, declared, options, rest });
            }
        }
    }

    pub fn option(&self, name: &str) -> Option<Name<'a>> {
        option(&self.options, name)
    }
}

pub fn option<'a>(options: &[[Name<'a>; 2]], name: &str) -> Option<Name<'a>> {
    options.iter().find(|[option, _]| option.text == name.as_bytes()).map(|&[_, value]| value)
}

/// Takes a list up to `closing`. Of `alias = Name`, the name counts.
fn names<'a>(cursor: &mut Cursor<'a>, closing: &str) -> Result<Vec<Name<'a>>, Diagnostic> {
    let mut names = Vec::new();
    while !eat(cursor, closing)? {
        let first = name(cursor)?;
        names.push(if eat(cursor, "=")? { name(cursor)? } else { first });
        if !eat(cursor, ",")? {
            expect(cursor, closing)?;
            break;
        }
    }
    Ok(names)
}
