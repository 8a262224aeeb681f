//! `--nearest`: the entries of a list that are closest to each query.

use std::ffi::OsString;

use anyhow::{Context, Result};

use super::dictionary::{Dictionary, Scratch, entry_fields};
use super::print::Label;
use super::settings::{List, Settings};
use crate::formats::table::{Items, Layout, Options, Row, Separator};
use crate::io::queries::{Queries, answer_rows};
use crate::io::{Answers, Tally};
use crate::io::{Output, dash, messages};
use crate::outcome::Status;
use crate::render::json::Object;
use crate::render::row;

pub fn run(
    list: &List,
    queries: &[OsString],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Tally> {
    let dictionary = Dictionary::read(list, None, settings)?;
    let (layout, batch_len) = (&dictionary.layout, dictionary.batch_len());
    let answer = |query: &[u8], scratch: &mut Scratch, answers: &mut Answers| {
        let label = |row| Found { query, row, layout };
        let text = settings.reading.prepare(query);
        dictionary.coder.read_text(&text, &mut scratch.query.letters);
        let partners = dictionary.partners(scratch);
        answers.count(Status::yes_if(!partners.is_empty()));
        dictionary.print(&text, &partners, label, scratch, &mut answers.out)
    };
    if queries.is_empty() {
        let stdin = List { path: dash(), options: Options::default() };
        let table = stdin.open(settings, Items::Queries)?;
        let name = table.name().to_owned();
        return answer_rows(table, threads, batch_len, output, |scratch, rows, answers| {
            rows.iter().try_for_each(|row| {
                answer(row.cell(0), scratch, answers)
                    .with_context(|| format!("{name}:{}", row.line))
            })
        });
    }
    if let Some(place) = queries.iter().position(|query| query.as_encoded_bytes().contains(&b'\t'))
    {
        messages::warn(format_args!(
            "query {}: warning: its tab is compared like any character; \
             to match the cells of a table, use --join and --column",
            place + 1
        ));
    }
    Queries::Arguments(queries).answer(threads, batch_len, output, |scratch, lines, answers| {
        lines.items().try_for_each(|(number, query)| {
            answer(query, scratch, answers).with_context(|| format!("query {number}"))
        })
    })
}

struct Found<'a> {
    query: &'a [u8],
    row: Row<'a>,
    layout: &'a Layout,
}

impl Label for Found<'_> {
    fn cells(&self, settings: &Settings, out: &mut Vec<u8>) {
        let style = settings.style;
        style.data(self.query, out);
        out.push(b'\t');
        let entry = self.layout.saved(self.row, 0);
        let entry = &settings.inert(&entry, self.row, self.layout);
        // These rows are for cut and awk, so only a cell that would break one is quoted.
        match self.layout.has_cells && entry.iter().any(|byte| b"\t\n\r".contains(byte)) {
            true => row::cell(entry, Separator::TAB, style, out),
            false => style.data(entry, out),
        }
        out.push(b'\t');
    }

    fn fields<'o>(&self, object: Object<'o>) -> Object<'o> {
        entry_fields(self.row, self.layout, object.text("query", self.query))
    }
}
