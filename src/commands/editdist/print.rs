//! The result of a comparison, as text or as JSON.

use std::borrow::Cow;
use std::io::Write;
use std::sync::Once;

use super::settings::{Detail, Score, Settings};
use crate::formats::table::{Layout, Row};
use crate::io::messages;
use crate::render::json::{self, Object};
use crate::render::script::Scripted;
use crate::render::{alignment, row};

/// What says, in a batch, which texts a result is for.
pub trait Label {
    /// Appends the cells that go before the result, each with a separator after it.
    fn cells(&self, settings: &Settings, out: &mut Vec<u8>);

    fn fields<'o>(&self, object: Object<'o>) -> Object<'o>;
}

/// It has one figure at least.
#[derive(Clone, Copy)]
pub struct Measured {
    /// Jaro's measures have none.
    pub distance: Option<u64>,
    pub score: Option<f64>,
}

impl Settings<'_> {
    /// A detail stands alone unless there is a label or a score to print before it.
    pub fn print(
        &self,
        label: Option<&dyn Label>,
        measured: Measured,
        scripted: Option<Scripted>,
        out: &mut Vec<u8>,
    ) {
        let has_summary = scripted.is_none() || label.is_some() || measured.score.is_some();
        if self.is_json {
            return self.print_json(label, has_summary.then_some(measured), scripted, out);
        }
        if has_summary {
            label.inspect(|label| label.cells(self, out));
            match measured.score {
                Some(score) => writeln!(out, "{score:.4}"),
                None => writeln!(out, "{}", self.amount(measured.distance.unwrap_or(0))),
            }
            .expect("a Vec takes any write");
        }
        match scripted.zip(self.detail) {
            Some((scripted, Detail::Script)) => {
                scripted.edits().for_each(|edit| edit.row(self.style, out))
            }
            Some((scripted, Detail::Align)) => alignment::draw(scripted, self.style, out),
            _ => {}
        }
    }

    /// The steps of a detail are results of their own, unless there is a summary to hold them.
    fn print_json(
        &self,
        label: Option<&dyn Label>,
        summary: Option<Measured>,
        scripted: Option<Scripted>,
        out: &mut Vec<u8>,
    ) {
        let keeps = self.detail == Some(Detail::Align);
        let steps = scripted
            .map(|scripted| scripted.steps().filter(move |step| keeps || step.kind.is_some()));
        let Some(measured) = summary else {
            let steps = steps.into_iter().flatten();
            return steps.for_each(|step| json::line(out, |object| step.fields(object)));
        };
        json::line(out, |object| {
            let object = object.optional(label, |object, label| label.fields(object));
            self.figures(measured, object).optional(steps, |object, steps| {
                object.list("edits", steps, |step, out| json::object(out, |it| step.fields(it)))
            })
        });
    }

    pub fn figures<'o>(
        &self,
        Measured { distance, score }: Measured,
        object: Object<'o>,
    ) -> Object<'o> {
        object
            .optional(distance, |object, distance| object.number("distance", self.amount(distance)))
            .optional(score, |object, score| {
                object.number(self.figure_name(), format_args!("{score:.4}"))
            })
    }

    /// The headers of some `tables`, each as wide as is given, and the name of the column after them.
    pub fn header_line(&self, tables: &[(&Layout, usize)], last: &str) -> Vec<u8> {
        let mut out = Vec::new();
        if !self.is_json && tables.iter().any(|(layout, _)| layout.header().is_some()) {
            for &(layout, width) in tables {
                let cells = self.printed_cells(layout.header(), layout);
                row::leading(cells, width, tables[0].0.separator, self.style, &mut out);
            }
            out.extend(last.bytes().chain([b'\n']));
        }
        out
    }

    /// Appends a row or a whole line, and a separator for the result that follows.
    pub fn leading(&self, row: Row, layout: &Layout, out: &mut Vec<u8>) {
        if layout.has_cells {
            let cells = self.printed_cells(Some(row), layout);
            return row::leading(cells, layout.width(), layout.separator, self.style, out);
        }
        self.style.data(row.cell(0), out);
        out.push(b'\t');
    }

    pub fn printed_cells<'r>(
        &self,
        row: Option<Row<'r>>,
        layout: &Layout,
    ) -> impl Iterator<Item = Cow<'r, [u8]>> {
        row.into_iter()
            .flat_map(move |row| row.cells().map(move |cell| self.inert(cell, row, layout)))
    }

    /// `cell` so that no spreadsheet runs it, or else with a warning if it is the first such.
    #[inline]
    pub fn inert<'c>(&self, cell: &'c [u8], row: Row, layout: &Layout) -> Cow<'c, [u8]> {
        static WARNING: Once = Once::new();
        if !row::is_formula(cell) {
            return cell.into();
        }
        if self.quotes_formulas || layout.is_workbook {
            return [b"'", cell].concat().into();
        }
        if layout.has_cells {
            WARNING.call_once(|| {
                messages::warn(format_args!(
                    "{}:{}: warning: a spreadsheet would run a cell of this row as a formula; \
                 --quote-formulas prevents that",
                    layout.name, row.line
                ))
            });
        }
        cell.into()
    }

    /// What the printed figure is called.
    pub fn figure_name(&self) -> &'static str {
        match self.score {
            None => "distance",
            Some(Score::Similarity) => "similarity",
            Some(Score::Rate) => "rate",
        }
    }
}
