//! NLTK's spelling: terminals are in quotes, and all else is a name.

use rustc_hash::FxHashSet;

use super::{Line, Spelling};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::{Expr, Name};

/// The Penn Treebank's tag for a closing quotation mark.
const CLOSING_QUOTE_TAG: &str = "''";

pub struct Quoted<'a> {
    names: FxHashSet<&'a [u8]>,
    /// The bytes in the longest of them.
    longest: usize,
}

impl<'a> Quoted<'a> {
    pub fn new(lines: &[Line<'a>]) -> Self {
        let mut names: FxHashSet<_> = lines.iter().map(|line| line.left.rest()).collect();
        names.retain(|left| {
            let is_quoted = matches!(Cursor::new(left, false).peek(), Some('"' | '\''));
            super::is_one_word(left) && (!is_quoted || *left == CLOSING_QUOTE_TAG.as_bytes())
        });
        let longest = names.iter().map(|name| name.len()).max().unwrap_or(0);
        Self { names, longest }
    }

    /// What has a rule is a name, however it is spelled: `E'`, `PRP$`, `<noun phrase>`, `NP|<A-N>`.
    /// It ends at whitespace, or at the last `|` that makes it one.
    fn odd_name(&self, mut cursor: Cursor<'a>) -> Option<&'a [u8]> {
        let at = cursor.at;
        if cursor.bracketed().is_none() {
            let mut room = 0..=self.longest;
            cursor.take_while(|it| !it.is_whitespace() && room.next().is_some());
        }
        let word = cursor.since(at);
        let ends = [word.len()].into_iter().chain(memchr::memrchr_iter(b'|', word));
        ends.map(|end| &word[..end]).find(|name| self.is_name(name))
    }
}

impl<'a> Spelling<'a> for Quoted<'a> {
    fn is_name(&self, left: &[u8]) -> bool {
        self.names.contains(left)
    }

    fn symbol(&self, cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic> {
        let is_tag = cursor.sees(CLOSING_QUOTE_TAG) && self.is_name(CLOSING_QUOTE_TAG.as_bytes());
        if !is_tag && matches!(cursor.peek(), Some('"' | '\'')) {
            return Ok(Expr::Text(cursor.quoted()?.into()));
        }
        let (start, at) = (*cursor, cursor.at);
        let is_in_name = |it| is_name_character(it) || matches!(it, '/' | '^' | '<' | '>' | '-');
        let plain = cursor.name_while(is_in_name);
        let may_be_odd =
            cursor.peek().is_some_and(|next| next != ' ') || plain.text.starts_with(b"<");
        if may_be_odd && let Some(text) = self.odd_name(start) {
            cursor.at = at + text.len();
            return Ok(Expr::Name(Name { text, at }));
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
