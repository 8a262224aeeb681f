//! `--pairs`: the distance for each line `A⇥B`, or for two cells of each row.

use std::borrow::Cow;

use anyhow::{Context, Result, bail};
use memchr::memchr_iter;

use super::compare::Pair;
use super::print::Label;
use super::settings::{List, Settings};
use crate::algorithms::sequence::Letter;
use crate::commands::compared::Reading;
use crate::formats::table::{Items, Layout, Row};
use crate::io::Output;
use crate::io::Tally;
use crate::io::queries::answer_rows;
use crate::outcome::Status;
use crate::render::json::Object;
use crate::text::alphabet::Alphabet;

/// How many bytes of pairs a thread takes at a time: enough to make its turn at the reader cheap.
pub const BATCH_LEN: usize = 32 * 1024;

pub fn run(list: &List, settings: &Settings, threads: usize, output: &mut Output) -> Result<Tally> {
    let table = list.open(settings, Items::Pairs)?;
    let (name, layout) = (table.name().to_owned(), &table.layout().clone());
    output.write(&settings.header_line(&[(layout, layout.width())], settings.figure_name()))?;
    answer_rows(table, threads, BATCH_LEN, output, |interner: &mut Interner, rows, answers| {
        for row in rows.iter() {
            let is_within = texts_of(row, layout).and_then(|[a, b]| {
                let texts = [&a[..], &b];
                let label = PairLabel { texts, row, layout };
                let printer = Printer { settings, label, out: &mut answers.out };
                interner.with_pair(texts, &settings.reading, printer)
            });
            answers
                .count(Status::yes_if(is_within.with_context(|| format!("{name}:{}", row.line))?));
        }
        Ok(())
    })
}

/// A and B.
pub fn texts_of<'a>(row: Row<'a>, layout: &Layout) -> Result<[Cow<'a, [u8]>; 2]> {
    if layout.has_cells {
        return Ok([0, 1].map(|nth| layout.text(row, nth)));
    }
    let line = row.cell(0);
    let mut tabs = memchr_iter(b'\t', line);
    let (Some(tab), None) = (tabs.next(), tabs.next()) else {
        bail!(
            "not a pair: it has {} tabs, and needs one between A and B; a table needs --column twice",
            memchr_iter(b'\t', line).count()
        );
    };
    Ok([line[..tab].into(), line[tab + 1..].into()])
}

/// What is done with a pair, whatever the type of its letters.
pub trait Job {
    type Outcome;

    fn run<L: Letter>(self, pair: Pair<L>) -> Self::Outcome;
}

/// Turns one pair of texts after another into letters.
#[derive(Default)]
pub struct Interner {
    alphabet: Option<Alphabet>,
    letters: [Vec<u32>; 2],
}

impl Interner {
    #[inline]
    pub fn with_pair<J: Job>(
        &mut self,
        [a, b]: [&[u8]; 2],
        reading: &Reading,
        job: J,
    ) -> J::Outcome {
        let (a, b) = (reading.prepare(a), reading.prepare(b));
        let texts = [&a[..], &b[..]];
        let alphabet = self.alphabet.get_or_insert_with(|| reading.alphabet());
        alphabet.turn_over();
        if let Some((a, b)) = alphabet.as_bytes(&a).zip(alphabet.as_bytes(&b)) {
            return job.run(Pair { texts, letters: [&a, &b], distance: None });
        }
        let [letters_a, letters_b] = &mut self.letters;
        alphabet.learn(&a, letters_a);
        alphabet.learn(&b, letters_b);
        job.run(Pair { texts, letters: [letters_a, letters_b], distance: None })
    }
}

struct Printer<'a> {
    settings: &'a Settings<'a>,
    label: PairLabel<'a>,
    out: &'a mut Vec<u8>,
}

impl Job for Printer<'_> {
    type Outcome = Result<bool>;

    fn run<L: Letter>(self, pair: Pair<L>) -> Result<bool> {
        self.settings.compare(pair, Some(&self.label), self.out)
    }
}

struct PairLabel<'a> {
    texts: [&'a [u8]; 2],
    row: Row<'a>,
    layout: &'a Layout,
}

impl Label for PairLabel<'_> {
    fn cells(&self, settings: &Settings, out: &mut Vec<u8>) {
        settings.leading(self.row, self.layout, out);
    }

    fn fields<'o>(&self, object: Object<'o>) -> Object<'o> {
        let Self { texts: [a, b], row, layout } = *self;
        let cells = layout.has_cells.then(|| row.cells());
        let object = object.text("a", a).text("b", b).number("line", row.line);
        object.optional(cells, |object, cells| object.texts("cells", cells))
    }
}
