//! Results as JSON Lines.

use anyhow::Result;

use super::layout::Layout;
use super::sink::{Groups, Matches, Passage, Sink, Site};
use crate::algorithms::search::Span;
use crate::io::Answers;
use crate::render::json::{self, Object};
use crate::text::symbol;

pub struct Json<'a> {
    pub layout: &'a Layout,
    pub name: &'a [u8],
    /// Whether results say where in a line the matches are, and how long.
    pub is_detailed: bool,
    pub answers: &'a mut Answers,
}

impl Sink for Json<'_> {
    fn answers(&mut self) -> &mut Answers {
        self.answers
    }

    fn passage(&mut self, passage: Passage, matches: &mut Matches) -> Result<()> {
        let (layout, name, Answers { out, outlet, .. }) =
            (self.layout, self.name, &mut *self.answers);
        let mut cursor =
            Cursor { layout, passage, bytes: 0, line: passage.place.number, column: 1 };
        let context = (!passage.is_selected).then_some(true);
        let is_shown = |span: &Span| !span.is_empty() || layout.replacement.is_some();
        // One line can have millions of matches, so they are passed on as they are found.
        let mut outcome = Ok(());
        if layout.only_matching {
            matches.for_each(passage.text, |span, groups| {
                if is_shown(&span) && outcome.is_ok() {
                    cursor.move_to(span.start);
                    json::line(out, |row| {
                        let row = row.text("file", name).number("line", cursor.line);
                        let row =
                            cursor.describe(row, &span, groups).text("text", &passage.text[span]);
                        row.optional(context, |row, it| row.flag("context", it))
                    });
                    outcome = outlet.spill(out);
                }
            });
            return outcome;
        }
        let list = |out: &mut Vec<u8>| {
            out.push(b'[');
            let mut comma = None;
            matches.for_each(passage.text, |span, groups| {
                if is_shown(&span) && outcome.is_ok() {
                    out.extend(comma.replace(b','));
                    cursor.move_to(span.start);
                    let later = Some(cursor.line).filter(|&line| line > passage.place.number);
                    json::object(out, |fields| {
                        let fields = fields.optional(later, |it, line| it.number("line", line));
                        cursor.describe(fields, &span, groups)
                    });
                    outcome = outlet.spill(out);
                }
            });
            out.push(b']');
        };
        let detail = self.is_detailed.then_some(());
        json::line(out, |row| {
            row.text("file", name)
                .number("line", passage.place.number)
                .optional(detail, |row, ()| row.number("offset", passage.place.offset))
                .text("text", layout.ending.content(passage.text))
                .optional(detail, |row, ()| row.value("matches", list))
                .optional(context, |row, it| row.flag("context", it))
        });
        outcome.and_then(|()| self.answers.spill())
    }

    fn occurrence(&mut self, offset: u64, len: usize) -> Result<()> {
        json::line(&mut self.answers.out, |row| {
            let row = row.text("file", self.name).number("offset", offset);
            row.optional(self.is_detailed.then_some(len), |row, len| row.number("length", len))
        });
        self.answers.spill()
    }

    fn site(&mut self, site: &Site) -> Result<()> {
        json::line(&mut self.answers.out, |row| {
            row.text("file", self.name)
                .text("record", site.sequence)
                .number("position", site.span.start)
                .number("length", site.span.len())
                .text("pattern", site.pattern)
                .number("distance", site.distance)
                .text("strand", if site.is_forward { b"+" } else { b"-" })
        });
        self.answers.spill()
    }
}

/// Counts the lines and characters of a passage, from match to match.
struct Cursor<'a> {
    layout: &'a Layout,
    passage: Passage<'a>,
    bytes: usize,
    line: u64,
    column: usize,
}

impl Cursor<'_> {
    fn move_to(&mut self, position: usize) {
        let (ending, passed) = (self.layout.ending, &self.passage.text[self.bytes..position]);
        let (lines, last) = passed.split_at(ending.line_start(passed, passed.len()));
        if !lines.is_empty() {
            (self.line, self.column) = (self.line + ending.count_lines(lines), 1);
        }
        (self.bytes, self.column) = (position, self.column + symbol::all(last).count());
    }

    fn describe<'o>(&self, fields: Object<'o>, span: &Span, groups: Groups) -> Object<'o> {
        fields
            .number("column", self.column)
            .number("offset", self.passage.place.offset + span.start as u64)
            .number("length", span.len())
            .optional(self.layout.replacement.as_ref(), |fields, replacement| {
                let mut text = Vec::new();
                replacement.push(groups, &mut text);
                fields.text("replacement", &text)
            })
    }
}
