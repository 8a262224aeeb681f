//! The results of `lcs`, in the form that was asked for.

use std::cell::OnceCell;

use anyhow::Result;
use memchr::memchr_iter;

use super::settings::{Form, Settings};
use crate::algorithms::lcs::Run;
use crate::commands::compared::Input;
use crate::io::{Output, result_name};
use crate::render::json::{self, Object};
use crate::render::style::{Role, Style};
use crate::render::{push_number, script};
use crate::text::unit::{Unit, Units};

pub struct Printer<'a> {
    pub settings: Settings,
    inputs: Vec<Places<'a>>,
    output: &'a mut Output,
    line: Vec<u8>,
    strand: Option<Strand>,
}

impl<'a> Printer<'a> {
    pub fn new(
        settings: Settings,
        inputs: impl IntoIterator<Item = &'a Input<'a>>,
        output: &'a mut Output,
    ) -> Self {
        let inputs =
            inputs.into_iter().map(|input| Places::new(input, settings.reading.unit)).collect();
        Self { settings, inputs, output, line: Vec::new(), strand: None }
    }

    /// Says on which strand of B the next results lie.
    pub fn on_strand(&mut self, strand: Strand) -> &mut Self {
        self.strand = Some(strand);
        self
    }

    pub fn length(&mut self, len: usize) -> Result<()> {
        self.print(len, None, &[])
    }

    pub fn substring(&mut self, len: usize, positions: &[u32]) -> Result<()> {
        let start = positions[0] as usize;
        let text = match self.settings.form {
            Form::Length => return self.length(len),
            Form::Positions => None,
            _ => Some(self.inputs[0].units().stretch(start..start + len)),
        };
        self.print(len, text, positions)
    }

    pub fn subsequence(&mut self, runs: &[Run]) -> Result<()> {
        if self.settings.form == Form::Positions || runs.is_empty() {
            return runs
                .iter()
                .try_for_each(|run| self.substring(run.len as usize, &run.positions));
        }
        let text = self.inputs[0].units().joined(runs.iter().flat_map(Run::in_a));
        self.print(runs.iter().map(|run| run.len as usize).sum(), Some(&text), &[])
    }

    /// Prints `text` if there is one, and else `len` and `positions`. JSON has all that is given.
    fn print(&mut self, len: usize, text: Option<&[u8]>, positions: &[u32]) -> Result<()> {
        let Settings { form, style, is_json, .. } = self.settings;
        let (line, places) = (&mut self.line, self.inputs.iter().zip(positions.iter().copied()));
        let strand = self.strand.filter(|_| !positions.is_empty()).map(Strand::sign);
        line.clear();
        match text {
            _ if is_json => json::object(line, |object| {
                let places = (!positions.is_empty()).then_some(places);
                (object.number("length", len))
                    .optional(places, |object, places| place_fields(places, form, object))
                    .optional(strand, |object, sign| object.text("strand", sign))
                    .optional(text, |object, text| object.text("text", text))
            }),
            Some(text) if form == Form::Passages => {
                for (input, position) in places {
                    style.painted_data(Role::FileName, input.file(), line);
                    style.painted_data(Role::Separator, b":", line);
                    style.painted_data(
                        Role::Position,
                        input.line(position).to_string().as_bytes(),
                        line,
                    );
                    line.push(b'\t');
                }
                push_number(len as u64, line);
                if style.is_terminal {
                    push_indented(text, style, line);
                } else {
                    line.push(b'\t');
                    script::field(text, style, line);
                }
            }
            Some(text) if form == Form::Escaped => script::field(text, style, line),
            Some(text) if style.is_terminal => {
                for (count, part) in text.split(|&byte| byte == b'\n').enumerate() {
                    line.extend((count > 0).then_some(b'\n'));
                    style.data(part, line);
                }
            }
            Some(text) => line.extend_from_slice(text),
            None => {
                push_number(len as u64, line);
                for (record, position) in places.map(|(input, position)| input.in_record(position))
                {
                    line.push(b'\t');
                    if let Some(name) = record {
                        style.data(name, line);
                        line.push(b':');
                    }
                    push_number(position, line);
                }
                line.extend(strand.iter().flat_map(|sign| [b'\t', sign[0]]));
            }
        }
        line.push(b'\n');
        self.output.write(line)
    }
}

/// For a reader, a passage stands below its places, in its own lines.
fn push_indented(text: &[u8], style: Style, out: &mut Vec<u8>) {
    for line in text.split(|&byte| byte == b'\n') {
        out.extend_from_slice(b"\n    ");
        style.data(line, out);
    }
    out.push(b'\n');
}

/// Adds the JSON fields that say where a result is in each input.
fn place_fields<'p, 'a: 'p, 'o>(
    places: impl Iterator<Item = (&'p Places<'a>, u32)> + Clone,
    form: Form,
    object: Object<'o>,
) -> Object<'o> {
    let in_records = places.clone().map(|(input, position)| input.in_record(position));
    let mut object = object.numbers("positions", in_records.clone().map(|(_, position)| position));
    if in_records.clone().any(|(name, _)| name.is_some()) {
        object = object.texts("records", in_records.map(|(name, _)| name.unwrap_or_default()));
    }
    if form == Form::Passages {
        object = (object.texts("files", places.clone().map(|(input, _)| input.file())))
            .numbers("lines", places.map(|(input, position)| input.line(position)));
    }
    object
}

/// Its tables are made only if they are needed, and only once the search has freed its memory.
pub struct Places<'a> {
    input: &'a Input<'a>,
    unit: Unit,
    units: OnceCell<Units<'a>>,
    line_ends: OnceCell<Vec<u32>>,
}

impl<'a> Places<'a> {
    pub fn new(input: &'a Input, unit: Unit) -> Self {
        Self { input, unit, units: OnceCell::new(), line_ends: OnceCell::new() }
    }

    pub fn file(&self) -> &'a [u8] {
        result_name(self.input.path)
    }

    pub fn units(&self) -> &Units<'a> {
        self.units.get_or_init(|| Units::new(&self.input.text, self.unit))
    }

    /// The name of the record, if the input has several, and the position within that.
    pub fn in_record(&self, position: u32) -> (Option<&'a [u8]>, u64) {
        let record = self.input.several_records().map(|records| records.at(position as usize));
        let start = record.map_or(0, |record| record.start as u64);
        (record.map(|record| &record.name[..]), u64::from(position) - start)
    }

    /// The line of the file, from 1.
    pub fn line(&self, position: u32) -> u64 {
        if let Some(records) = &self.input.records {
            return records.line_at(position as usize) as u64;
        }
        let ends = || memchr_iter(b'\n', &self.input.text).map(|end| end as u32).collect();
        let offset = self.units().offset(position as usize);
        1 + self.line_ends.get_or_init(ends).partition_point(|&end| (end as usize) < offset) as u64
    }
}

/// Of equal answers, the forward one is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strand {
    Forward,
    Reverse,
}

impl Strand {
    pub fn sign(self) -> &'static [u8] {
        if self == Self::Forward { b"+" } else { b"-" }
    }
}
