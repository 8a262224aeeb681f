//! NLTK's spelling: terminals are in quotes, and all else is a name.

use rustc_hash::FxHashSet;

use super::{Line, Spelling};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Fault;
use crate::formats::grammar::syntax::{Expr, Name};

pub struct Quoted<'a> {
    names: FxHashSet<&'a [u8]>,
}

impl<'a> Quoted<'a> {
    pub fn new(lines: &[Line<'a>]) -> Self {
        let mut names: FxHashSet<_> = lines.iter().map(|line| line.left.rest()).collect();
        names.retain(|left| {
            super::is_one_word(left) && !matches!(Cursor::new(left, false).peek(), Some('"' | '\''))
        });
        Self { names }
    }
}

impl<'a> Spelling<'a> for Quoted<'a> {
    fn is_name(&self, left: &[u8]) -> bool {
        self.names.contains(left)
    }

    fn symbol(&self, cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Fault> {
        if let Some('"' | '\'') = cursor.peek() {
            return Ok(Expr::Text(cursor.quoted()?.into()));
        }
        let (start, at) = (*cursor, cursor.at);
        let is_in_name = |it| is_name_character(it) || matches!(it, '/' | '^' | '<' | '>' | '-');
        let plain = cursor.name_while(is_in_name);
        if cursor.peek().is_some_and(|next| next != ' ') || plain.text.starts_with(b"<") {
            // What has a rule is a name, however it is spelled: `E'`, `PRP$`, `<noun phrase>`.
            let mut ahead = start;
            if ahead.bracketed().is_none() {
                ahead.take_while(|it| !it.is_whitespace() && it != '|');
            }
            if self.is_name(ahead.since(at)) {
                *cursor = ahead;
                return Ok(Expr::Name(Name { text: cursor.since(at), at }));
            }
        }
        if !start.peek().is_some_and(|it| is_name_character(it) || it == '/')
            && !self.is_name(plain.text)
        {
            return Err(start.unexpected("; in a grammar that quotes terminals, quote them all"));
        }
        Ok(Expr::Name(plain))
    }

    fn reserves_punctuation(&self) -> bool {
        true
    }
}
