//! One line for a whole input: its count, or its name.

use anyhow::Result;

use super::layout::{Label, Layout};
use super::sink::Sink;
use crate::io::Answers;
use crate::render::{json, push_number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TotalKind {
    Count,
    NameIfFound,
    NameIfNotFound,
    Nothing,
}

pub struct Total<'a> {
    pub kind: TotalKind,
    pub layout: &'a Layout,
    pub label: Label<'a>,
    pub answers: &'a mut Answers,
}

impl Sink for Total<'_> {
    fn answers(&mut self) -> &mut Answers {
        self.answers
    }

    fn finish(&mut self, count: u64) -> Result<bool> {
        let (layout, name, out) = (self.layout, self.label.name, &mut self.answers.out);
        match (self.kind, count) {
            (TotalKind::Nothing, _)
            | (TotalKind::NameIfFound, 0)
            | (TotalKind::NameIfNotFound, 1..) => {}
            (TotalKind::Count, _) if layout.json => {
                json::line(out, |row| row.text("file", name).number("count", count));
            }
            (TotalKind::Count, _) => {
                layout.name_and(self.label, b':', out);
                push_number(count, out);
                out.push(b'\n');
            }
            _ if layout.json => json::line(out, |row| row.text("file", name)),
            _ => layout.name_alone(name, out),
        }
        self.answers.spill().map(|()| false)
    }
}
