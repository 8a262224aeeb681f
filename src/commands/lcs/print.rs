//! The results of `lcs`, in the form that was asked for.

use std::cell::OnceCell;

use anyhow::Result;

use super::Args;
use crate::algorithms::lcs::Run;
use crate::io::Output;
use crate::render::json;
use crate::render::style::Style;
use crate::render::{push_number, script};
use crate::text::unit::{Unit, Units};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    /// The text as one line.
    Escaped,
    Length,
    Positions,
}

pub struct Printer<'a> {
    pub form: Form,
    is_json: bool,
    style: Style,
    text_a: &'a [u8],
    unit: Unit,
    /// Made only if text is printed, and only once the search has freed its memory.
    units_a: OnceCell<Units<'a>>,
    output: &'a mut Output,
    line: Vec<u8>,
}

impl<'a> Printer<'a> {
    pub fn new(
        args: &Args,
        text_a: &'a [u8],
        unit: Unit,
        style: Style,
        output: &'a mut Output,
    ) -> Self {
        let form = match args {
            Args { length: true, .. } => Form::Length,
            Args { positions: true, .. } | Args { min_length: Some(_), json: false, .. } => {
                Form::Positions
            }
            Args { all: true, .. } => Form::Escaped,
            _ => Form::Text,
        };
        Self {
            form,
            is_json: args.json,
            style,
            text_a,
            unit,
            units_a: OnceCell::new(),
            output,
            line: Vec::new(),
        }
    }

    fn units_a(&self) -> &Units<'a> {
        self.units_a.get_or_init(|| Units::new(self.text_a, self.unit))
    }

    pub fn length(&mut self, len: usize) -> Result<()> {
        self.print(len, None, &[])
    }

    pub fn substring(&mut self, len: usize, positions: &[u32]) -> Result<()> {
        let start = positions[0] as usize;
        let text = match self.form {
            Form::Length => return self.length(len),
            Form::Positions => None,
            Form::Text | Form::Escaped => Some(self.units_a().stretch(start..start + len)),
        };
        self.print(len, text, positions)
    }

    pub fn subsequence(&mut self, runs: &[Run]) -> Result<()> {
        if self.form == Form::Positions || runs.is_empty() {
            return runs
                .iter()
                .try_for_each(|run| self.substring(run.len as usize, &run.positions));
        }
        let text = self.units_a().joined(runs.iter().flat_map(Run::in_a));
        self.print(runs.iter().map(|run| run.len as usize).sum(), Some(&text), &[])
    }

    /// Prints `text` if there is one, and else `len` and `positions`. JSON has all that is given.
    fn print(&mut self, len: usize, text: Option<&[u8]>, positions: &[u32]) -> Result<()> {
        let line = &mut self.line;
        line.clear();
        match text {
            _ if self.is_json => json::object(line, |object| {
                let positions = (!positions.is_empty()).then_some(positions);
                object
                    .number("length", len)
                    .optional(positions, |object, positions| object.numbers("positions", positions))
                    .optional(text, |object, text| object.text("text", text))
            }),
            Some(text) if self.form == Form::Escaped => script::field(text, self.style, line),
            Some(text) if self.style.is_terminal => {
                for (count, part) in text.split(|&byte| byte == b'\n').enumerate() {
                    line.extend((count > 0).then_some(b'\n'));
                    self.style.data(part, line);
                }
            }
            Some(text) => line.extend_from_slice(text),
            None => {
                push_number(len as u64, line);
                for &position in positions {
                    line.push(b'\t');
                    push_number(position.into(), line);
                }
            }
        }
        line.push(b'\n');
        self.output.write(line)
    }
}
