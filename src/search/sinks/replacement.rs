//! The text that stands for a match, with its groups put in.

use std::ops::Range;

use anyhow::{Result, bail};
use bstr::ByteSlice;

use super::sink::{Groups, Matches};
use crate::algorithms::search::{GroupName, Span};
use crate::render::escape;

pub struct Replacement {
    pieces: Vec<Piece>,
    /// The groups that it refers to. A matcher gives them in this order, after the whole match.
    pub groups: Vec<GroupName>,
    /// Where each is first written.
    places: Vec<Range<usize>>,
    source: Vec<u8>,
}

enum Piece {
    Text(Vec<u8>),
    Group(usize),
}

impl Replacement {
    /// As in ripgrep, a bare name is as long as it can be, and a `$` that starts none is itself.
    pub fn parse(source: &[u8]) -> Self {
        let (pieces, groups, places) = Default::default();
        let mut parsed = Self { pieces, groups, places, source: source.to_vec() };
        let mut rest = source;
        while let Some((before, after)) = rest.split_once_str("$") {
            let start = source.len() - after.len() - 1;
            let is_braced = after.starts_with(b"{");
            let inner = &after[usize::from(is_braced)..];
            let len =
                inner.iter().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').count();
            if len == 0 || is_braced && inner.get(len) != Some(&b'}') {
                parsed.pieces.push(Piece::Text([before, b"$"].concat()));
                rest = after.strip_prefix(b"$").unwrap_or(after);
                continue;
            }
            rest = &inner[len + usize::from(is_braced)..];
            let name = inner[..len].to_str_lossy().into_owned();
            let index = match name.parse() {
                Ok(0) => 0,
                number => parsed.index_of(
                    number.map_or(GroupName::Name(name), GroupName::Number),
                    start..source.len() - rest.len(),
                ),
            };
            parsed.pieces.extend([Piece::Text(before.to_vec()), Piece::Group(index)]);
        }
        parsed.pieces.push(Piece::Text(rest.to_vec()));
        parsed
    }

    fn index_of(&mut self, name: GroupName, place: Range<usize>) -> usize {
        1 + self.groups.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.groups.push(name);
            self.places.push(place);
            self.groups.len() - 1
        })
    }

    /// Fails unless each group that it refers to `exists`.
    pub fn check(&self, exists: impl Fn(&GroupName) -> bool) -> Result<()> {
        let Some(index) = self.groups.iter().position(|name| !exists(name)) else { return Ok(()) };
        let place = self.places[index].clone();
        let hint = match &self.groups[index] {
            GroupName::Name(name) if name.starts_with(|it: char| it.is_ascii_digit()) => {
                "write ${1}x for group 1 and then x"
            }
            _ => "write $$ for a dollar sign",
        };
        bail!(
            "--replace '{}', column {}: no pattern has the group {}; {hint}",
            escape::visible(&self.source),
            self.source[..place.start].chars().count() + 1,
            escape::visible(&self.source[place])
        )
    }

    #[inline]
    pub(super) fn push(&self, groups: Groups, out: &mut Vec<u8>) {
        for piece in &self.pieces {
            out.extend_from_slice(match piece {
                Piece::Text(text) => text,
                Piece::Group(index) => groups.text(*index),
            });
        }
    }

    /// Makes `out` the `passage` with each match replaced, and gives `placed` each replacement there.
    pub(super) fn apply(
        &self,
        passage: &[u8],
        matches: &mut Matches,
        out: &mut Vec<u8>,
        mut placed: impl FnMut(Span),
    ) {
        out.clear();
        let mut done = 0;
        matches.for_each(passage, |span, groups| {
            out.extend_from_slice(&passage[done..span.start]);
            let start = out.len();
            self.push(groups, out);
            placed(start..out.len());
            done = span.end;
        });
        out.extend_from_slice(&passage[done..]);
    }
}
