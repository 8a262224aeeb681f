//! `--join`: each row of one table beside its nearest rows of another, a fuzzy left outer join.
//!
//! The right table is held in memory, and the left one streams past it, unless all of it is needed first.

use anyhow::{Context, Result};

use super::dictionary::{Dictionary, Scratch, entry_fields};
use super::one_to_one;
use super::print::Label;
use super::settings::{List, Settings};
use crate::formats::table::{Items, Layout, Row, Rows};
use crate::io::Output;
use crate::io::queries::answer_rows;
use crate::outcome::Status;
use crate::render::json::{self, Object};
use crate::render::row;

pub fn run(
    [left, right]: &[List; 2],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut table = left.open(settings, Items::Entries)?;
    let (name, left) = (table.name().to_owned(), &table.layout().clone());
    let held = match settings.is_tfidf || settings.is_one_to_one {
        true => table.look_at_all()?,
        false => &Rows::default(),
    };
    let dictionary = Dictionary::read(right, Some((held, left)), settings)?;
    let assigned = (settings.is_one_to_one)
        .then(|| one_to_one::assign((held, left), &dictionary, settings, threads));
    let right = &dictionary.layout;
    let right_width = dictionary.rows.iter().map(Row::width).fold(right.width(), usize::max);
    let tables = [(left, left.width()), (right, right_width)];
    output.write(&settings.header_line(&tables, settings.figure_name()))?;

    answer_rows(
        table,
        threads,
        dictionary.batch_len(),
        output,
        |scratch: &mut Scratch, rows, answers| {
            for row in rows.iter() {
                dictionary.coder.read(row, left, &mut scratch.query);
                let partners = match &assigned {
                    Some(assigned) => Vec::from_iter(assigned.get(&row.line).copied()),
                    None => dictionary.partners(scratch),
                };
                let alone = Joined { row, partner: None, left, right, right_width };
                if partners.is_empty() {
                    alone.print_alone(settings, &mut answers.out);
                }
                let label = |partner| Joined { partner: Some(partner), ..alone };
                let text = settings.reading.prepare(left.text(row, 0));
                let printed = dictionary.print(&text, &partners, label, scratch, &mut answers.out);
                printed.with_context(|| format!("{name}:{}", row.line))?;
            }
            Ok(())
        },
    )?;
    Ok(Status::Yes)
}

#[derive(Clone, Copy)]
struct Joined<'a> {
    row: Row<'a>,
    partner: Option<Row<'a>>,
    left: &'a Layout,
    right: &'a Layout,
    right_width: usize,
}

impl Joined<'_> {
    /// Appends a row that has no partner, and so no figure.
    fn print_alone(&self, settings: &Settings, out: &mut Vec<u8>) {
        if settings.is_json {
            return json::line(out, |object| self.fields(object));
        }
        self.cells(settings, out);
        row::cell(b"", self.left.separator, settings.style, out);
        out.push(b'\n');
    }
}

impl Label for Joined<'_> {
    fn cells(&self, settings: &Settings, out: &mut Vec<u8>) {
        let cells = settings.printed_cells(Some(self.row), self.left);
        row::leading(cells, self.left.width(), self.left.separator, settings.style, out);
        let cells = settings.printed_cells(self.partner, self.right);
        row::leading(cells, self.right_width, self.left.separator, settings.style, out);
    }

    fn fields<'o>(&self, object: Object<'o>) -> Object<'o> {
        let Self { row, partner, left, right, .. } = *self;
        (object.text("query", &left.saved(row, 0)).number("query_line", row.line))
            .optional(left.has_cells.then(|| row.cells()), |it, cells| {
                it.texts("query_cells", cells)
            })
            .optional(partner, |object, partner| entry_fields(partner, right, object))
    }
}
