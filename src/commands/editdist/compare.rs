//! Comparing two texts and printing the result, which every mode but `--uniq` comes down to.

use std::io::Write;

use anyhow::{Result, anyhow, ensure};

use super::settings::{Detail, Score, Settings};
use crate::algorithms::editdist::textbook::Table;
use crate::algorithms::sequence::Letter;
use crate::commands::compared::ensure_drawable;
use crate::render::json::{self, Object};
use crate::render::script::Scripted;
use crate::render::{alignment, explain};
use crate::text::unit::Units;

/// Two texts to compare.
pub struct Pair<'a, L> {
    /// As prepared for comparing.
    pub texts: [&'a [u8]; 2],
    pub letters: [&'a [L]; 2],
    /// If it is already known.
    pub distance: Option<u64>,
    /// In a batch, what says which pair this is.
    pub row: Option<Row<'a>>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// A and B as given, with their names in JSON.
    pub fields: [(&'static str, &'a [u8]); 2],
    /// The line that B came from.
    pub line: u64,
}

/// What is printed for a pair, besides the detail.
struct Summary<'a> {
    row: Option<Row<'a>>,
    distance: u64,
    score: Option<f64>,
}

impl Settings<'_> {
    /// Appends the result for `pair`, or returns false if it is over the limit.
    pub fn compare<L: Letter>(&self, pair: Pair<L>, out: &mut Vec<u8>) -> Result<bool> {
        let ([a, b], model) = (pair.letters, self.meter.model);
        self.admit(a, b)?;
        let summary = |distance| Summary {
            row: pair.row,
            distance,
            score: self.score_of(distance, a.len(), b.len()),
        };
        let Some(detail) = self.detail else {
            let distance = pair.distance.or_else(|| self.meter.distance(a, b));
            return Ok(distance
                .map(|distance| self.print(&summary(distance), None, out))
                .is_some());
        };

        let table = (detail == Detail::Explain).then(|| Table::new(a, b, model));
        let script = table.as_ref().map_or_else(|| self.meter.script(a, b), Table::script);
        let Some(script) = script.filter(|script| model.total(script) <= self.meter.limit) else {
            return Ok(false);
        };
        let [a, b] = &pair.texts.map(|text| Units::new(text, self.reading.unit));
        let scripted = Scripted { a, b, script: &script };
        self.print(&summary(model.total(&script)), Some(scripted), out);
        if let Some(table) = table {
            let amount = |units| self.amount(units).to_string();
            explain::editdist::draw(
                scripted,
                model,
                |cell| table.cost(cell),
                amount,
                self.style,
                out,
            );
        }
        Ok(true)
    }

    fn admit<L: Letter>(&self, a: &[L], b: &[L]) -> Result<()> {
        ensure!(
            !self.needs_equal_lengths || a.len() == b.len(),
            "--metric hamming needs equal lengths, but A has {} units and B has {}",
            a.len(),
            b.len()
        );
        ensure!(
            self.score != Some(Score::Rate) || !a.is_empty(),
            "--rate divides by the length of A, which is empty"
        );
        if self.detail == Some(Detail::Explain) {
            ensure_drawable(&[a, b])?;
        }
        if !self.is_bounded {
            let hint = "use a larger --unit, or give --max K to go ahead with distances up to K";
            self.meter.check_effort(a, b).map_err(|cause| anyhow!("{cause}; {hint}"))?;
        }
        Ok(())
    }

    fn score_of(&self, distance: u64, len_a: usize, len_b: usize) -> Option<f64> {
        self.score.map(|score| match score {
            Score::Similarity => {
                1.0 - distance as f64 / self.meter.model.greatest(len_a, len_b).max(1) as f64
            }
            Score::Rate => self.amount(distance).to_f64() / len_a as f64,
        })
    }

    /// A detail stands alone unless there is a row or a score to print before it.
    fn print(&self, summary: &Summary, scripted: Option<Scripted>, out: &mut Vec<u8>) {
        let is_wanted = scripted.is_none() || summary.row.is_some() || summary.score.is_some();
        if self.is_json {
            return self.print_json(is_wanted.then_some(summary), scripted, out);
        }
        if is_wanted {
            for (_, text) in summary.row.iter().flat_map(|row| row.fields) {
                self.style.data(text, out);
                out.push(b'\t');
            }
            match summary.score {
                Some(score) => writeln!(out, "{score:.4}"),
                None => writeln!(out, "{}", self.amount(summary.distance)),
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
    fn print_json(&self, summary: Option<&Summary>, scripted: Option<Scripted>, out: &mut Vec<u8>) {
        let keeps = self.detail == Some(Detail::Align);
        let steps = scripted
            .map(|scripted| scripted.steps().filter(move |step| keeps || step.kind.is_some()));
        match summary {
            None => steps
                .into_iter()
                .flatten()
                .for_each(|step| json::line(out, |object| step.fields(object))),
            Some(summary) => json::line(out, |object| {
                self.summary_fields(summary, object).optional(steps, |object, steps| {
                    object.list("edits", steps, |step, out| {
                        json::object(out, |object| step.fields(object))
                    })
                })
            }),
        }
    }

    fn summary_fields<'o>(&self, summary: &Summary, object: Object<'o>) -> Object<'o> {
        let name = if self.score == Some(Score::Rate) { "rate" } else { "similarity" };
        object
            .optional(summary.row, |object, Row { fields, line }| {
                fields
                    .iter()
                    .fold(object, |object, (name, text)| object.text(name, text))
                    .number("line", line)
            })
            .number("distance", self.amount(summary.distance))
            .optional(summary.score, |object, score| {
                object.number(name, format_args!("{score:.4}"))
            })
    }
}
