//! Prints the results of one input, in the chosen format.

use std::cell::LazyCell;
use std::fmt::Display;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;

use super::job::{Extraction, Job};
use super::rejection::Explanation;
use super::settings::{Format, Question};
use crate::algorithms::cyk::forest::{Count, Probability};
use crate::algorithms::cyk::tree::Parse;
use crate::io::Answers;
use crate::io::{self, result_name};
use crate::render::json::{self, Object};
use crate::render::style::Role;
use crate::render::{dot, escape, parse};
use crate::text::position::Places;
use crate::text::symbol;

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The argument with this number, from 1.
    Argument(u64),
    /// A line of a list. `stored` is its text with the CR of a CRLF.
    Line {
        list: &'a str,
        number: u64,
        stored: &'a [u8],
    },
    File(&'a Path),
}

pub struct Reply<'a> {
    pub job: &'a Job<'a>,
    pub origin: Origin<'a>,
    pub text: &'a [u8],
    pub answers: &'a mut Answers,
}

impl Reply<'_> {
    pub fn accepted(&mut self) {
        match self.job.format {
            Format::Json => self.object(true, |row| row),
            _ => self.line(Role::Good, "yes"),
        }
    }

    pub fn count(&mut self, count: &Count) {
        match (self.job.format, count) {
            (Format::Json, Count::Infinite) => {
                self.object(true, |row| row.text("count", b"infinite"))
            }
            (Format::Json, _) => self.object(true, |row| row.number("count", count)),
            _ => self.line(Role::Plain, &count.to_string()),
        }
    }

    /// Prints the input itself, or the name of its file.
    pub fn input(&mut self, is_accepted: bool) {
        if self.job.format == Format::Json {
            return self.object(is_accepted, |row| row);
        }
        self.job.style.data(self.origin.file_name().unwrap_or(self.text), &mut self.answers.out);
        if let Origin::Line { stored, .. } = self.origin {
            self.answers.out.extend_from_slice(&stored[self.text.len()..]);
        }
        self.answers.out.push(b'\n');
    }

    pub fn tree(&mut self, parse: &Parse, probability: Option<Probability>) -> Result<()> {
        let Job { language, format, style, shapes, .. } = *self.job;
        let tree = language.tree(parse, self.text).shaped(shapes);
        match format {
            Format::Json => {
                let (Answers { out, outlet, .. }, mut written) = (&mut *self.answers, Ok(()));
                json::line(out, |row| {
                    let row = self.origin.describe(row, self.text).flag("accepted", true);
                    let row = row.optional(probability, |row, it| row.number("probability", it));
                    row.value("tree", |out| {
                        written = self.job.printer().print(tree, out, |out| outlet.spill(out));
                    })
                });
                written?;
            }
            Format::Dot => {
                self.prefix("// ", probability, "\n");
                dot::draw(&parse::drawing(tree), &mut self.answers.out);
            }
            Format::Pretty => {
                self.label();
                self.prefix("", probability, "\t");
                let Answers { out, outlet, .. } = self.answers;
                parse::drawing(tree).draw(style, |line| {
                    out.extend_from_slice(line);
                    outlet.spill(out)
                })?;
            }
            Format::Plain => {
                self.label();
                self.prefix("", probability, "\t");
                let Answers { out, outlet, .. } = self.answers;
                self.job.printer().print(tree, out, |out| outlet.spill(out))?;
                out.push(b'\n');
            }
        }
        self.answers.outlet.spill(&mut self.answers.out)
    }

    /// Prints each outermost node that is to be extracted, or its fields. Returns whether there was any.
    pub fn parts(&mut self, parse: &Parse) -> Result<bool> {
        let Extraction { is_wanted, fields, field_names } = &self.job.extraction;
        let Job { language, format, style, .. } = *self.job;
        let (Answers { out, outlet, .. }, text) = (&mut *self.answers, self.text);
        let places = LazyCell::new(|| Places::of(text));
        let (mut has_found, mut field) = (false, Vec::new());
        let print = |part: Range<usize>, found: &[Option<Range<usize>>]| {
            has_found = true;
            if format == Format::Json {
                let line = match self.origin {
                    Origin::File(_) => Some(places.line(part.start) as u64),
                    Origin::Line { number, .. } => Some(number),
                    Origin::Argument(_) => None,
                };
                json::line(out, |row| {
                    row.optional(self.origin.file_name(), |row, name| row.text("file", name))
                        .optional(line, |row, line| row.number("line", line))
                        .number("offset", part.start)
                        .number("length", part.len())
                        .text("text", &text[part])
                        .optional(Some(found).filter(|it| !it.is_empty()), |row, found| {
                            row.value("fields", |out| write_fields(field_names, found, text, out))
                        })
                });
            } else {
                let whole = [Some(part)];
                for cell in if found.is_empty() { &whole } else { found } {
                    field.clear();
                    escape::for_field(&text[cell.clone().unwrap_or_default()], &mut field);
                    style.data(&field, out);
                    out.push(b'\t');
                }
                out.pop();
                out.push(b'\n');
            }
            outlet.spill(out)
        };
        language.tree(parse, text).extract(is_wanted, fields, print)?;
        Ok(has_found)
    }

    /// A general grammar's rejection has no explanation.
    pub fn rejected(&mut self, explanation: Option<&Explanation>) {
        let is_count = self.job.question == Question::Count;
        let place = explanation.map(|it| self.line_and_column(it.offset));
        match self.job.format {
            _ if self.job.question == Question::Extract => {}
            Format::Json => {
                let is_file = self.origin.file_name().is_some();
                self.object(false, |row| {
                    let row =
                        row.optional(is_count.then_some(0), |row, zero| row.number("count", zero));
                    row.optional(explanation.zip(place), |row, (explanation, (line, column))| {
                        row.optional(is_file.then_some(line), |row, line| row.number("line", line))
                            .number("column", column)
                            .number("offset", explanation.offset)
                            .number("viable", explanation.viable)
                            .list("expected", explanation.expected.iter(), |it, out| {
                                json::string(it, out)
                            })
                            .flag("may_end", explanation.may_end)
                    })
                });
            }
            // Graphviz could not read a "no".
            Format::Dot => {}
            _ if is_count => self.line(Role::Plain, "0"),
            _ => self.line(Role::Bad, "no"),
        }
        match explanation {
            Some(explanation) => self.warn(place, explanation),
            None => self.warn(None, "no derivation leads to it"),
        }
    }

    /// Says something of the whole input on stderr.
    pub fn report(&mut self, message: impl Display) {
        self.warn(None, message);
    }

    fn warn(&mut self, place: Option<(usize, usize)>, message: impl Display) {
        let column = place.map_or(String::new(), |(_, column)| format!(":{column}"));
        let line = place.map_or(String::new(), |(line, _)| format!(":{line}"));
        self.answers.warn(match self.origin {
            Origin::Argument(number) => format!("input {number}{column}: {message}"),
            Origin::Line { list, number, .. } => format!("{list}:{number}{column}: {message}"),
            Origin::File(path) => format!("{}{line}{column}: {message}", io::display_name(path)),
        });
    }

    /// Only a file has lines within it.
    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        match self.origin {
            Origin::File(_) => {
                Places::of(&self.text[..self.text.len().min(offset + 1)]).line_and_column(offset)
            }
            _ => (1, symbol::all(&self.text[..offset]).count() + 1),
        }
    }

    fn line(&mut self, role: Role, text: &str) {
        self.label();
        self.job.style.painted_data(role, text.as_bytes(), &mut self.answers.out);
        self.answers.out.push(b'\n');
    }

    /// Starts a result with the name of its file.
    fn label(&mut self) {
        if let Some(name) = self.origin.file_name() {
            self.job.style.painted_data(Role::FileName, name, &mut self.answers.out);
            self.answers.out.extend_from_slice(b": ");
        }
    }

    fn prefix(&mut self, before: &str, probability: Option<Probability>, after: &str) {
        if let Some(probability) = probability {
            write!(self.answers.out, "{before}{probability}{after}")
                .expect("a Vec takes any write");
        }
    }

    /// Prints an object that says which input it is about, and then has `fields`.
    fn object(&mut self, is_accepted: bool, fields: impl FnOnce(Object<'_>) -> Object<'_>) {
        json::line(&mut self.answers.out, |row| {
            fields(self.origin.describe(row, self.text).flag("accepted", is_accepted))
        });
    }
}

/// An object with the text of each field that was found, once, under its rule's name.
fn write_fields(names: &[String], found: &[Option<Range<usize>>], text: &[u8], out: &mut Vec<u8>) {
    let firsts = (0..names.len()).filter(|&at| !names[..at].contains(&names[at]));
    let present = firsts.filter_map(|at| Some((json::escaped(&names[at]), found[at].clone()?)));
    json::object(out, |object| {
        present.fold(object, |it, (name, span)| it.text(&name, &text[span]))
    });
}

impl<'a> Origin<'a> {
    /// Adds the fields that say which input an object is about.
    fn describe<'o>(self, row: Object<'o>, text: &[u8]) -> Object<'o> {
        match self {
            Self::File(path) => row.text("file", result_name(path)),
            Self::Line { number, .. } => row.number("line", number).text("text", text),
            Self::Argument(_) => row.text("text", text),
        }
    }

    fn file_name(self) -> Option<&'a [u8]> {
        match self {
            Self::File(path) => Some(result_name(path)),
            _ => None,
        }
    }
}
