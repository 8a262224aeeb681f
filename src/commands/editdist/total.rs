//! `--total`: one result for a whole test set, such as its word error rate.
//!
//! Distances and lengths are summed before they are divided, so a long sentence weighs more than a
//! short one, and no edit reaches from one line into the next.

use std::collections::BTreeMap;
use std::ops::{AddAssign, ControlFlow};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::compare::Pair;
use super::pairs::{BATCH_LEN, Interner, Job, texts_of};
use super::settings::{List, Score, Settings};
use crate::algorithms::editdist::{EditCounts, Kind};
use crate::algorithms::sequence::Letter;
use crate::commands::compared::Reading;
use crate::formats::table::{Items, Rows, trim};
use crate::formats::transcript;
use crate::io::lines::{LineReader, Lines};
use crate::io::threads::{self, Width};
use crate::io::{Decoding, Output, Source, display_name, messages};
use crate::outcome::Status;
use crate::render::{escape, json};
use crate::text::unit::Unit;

#[derive(Clone, Copy, Default)]
struct Sums {
    distance: u64,
    len_a: u64,
    /// Of the greatest distances that the lengths allow.
    greatest: u64,
    /// Only for JSON, since they take longer to find than the distance.
    edits: EditCounts,
    /// How many pairs have spaces at an end.
    padded: u64,
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.distance = self.distance.saturating_add(other.distance);
        self.len_a += other.len_a;
        self.greatest = self.greatest.saturating_add(other.greatest);
        self.edits += other.edits;
        self.padded += other.padded;
    }
}

pub fn of_pairs(
    list: &List,
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let mut table = list.open(settings, Items::Pairs)?;
    let (name, layout) = (table.name().to_owned(), table.layout().clone());
    let progress = table.progress();
    let fill = |rows: &mut Rows| {
        table.fill(rows, BATCH_LEN).inspect(|_| progress.advance(rows.byte_len() as u64))
    };
    let sums = add_up(threads, fill, |rows, interner, sums| {
        rows.iter().try_for_each(|row| {
            texts_of(row, &layout)
                .and_then(|[a, b]| add([&a, &b], settings, interner, sums))
                .with_context(|| format!("{name}:{}", row.line))
        })
    })?;
    drop(progress);
    print(sums, settings, output)
}

pub fn of_lines(
    paths: [&Path; 2],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    if let Some(path) = paths.iter().find(|path| settings.reading.expects_sequences(path)) {
        bail!(
            "{}: --total compares lines, not sequences; give --raw to confirm",
            display_name(path)
        );
    }
    let open = |path| Source::open(path, settings.reading.decoding)?.lines();
    let (mut a, mut b) = (open(paths[0])?, open(paths[1])?);
    let (name, progress) = (a.name().to_owned(), a.progress());
    let mut is_first = settings.reading.decoding != Decoding::Raw;
    let fill = |[lines_a, lines_b]: &mut [Lines; 2]| {
        let has_more = a.fill(lines_a, BATCH_LEN)?;
        b.fill_to(lines_b, if has_more { a.count() - b.count() } else { 1 })?;
        if a.count() != b.count() {
            let [count_a, count_b] = [count_all(&mut a)?, count_all(&mut b)?];
            bail!(
                "{name}: has {count_a} lines and {} has {count_b}, but --total sets line against line",
                b.name()
            );
        }
        let have_ids =
            |lines: &Lines| transcript::plainly_has_ids(&Vec::from_iter(lines.iter().take(100)));
        if std::mem::take(&mut is_first) && have_ids(lines_a) && have_ids(lines_b) {
            messages::warn(format_args!(
                "{name}: warning: its lines seem to have IDs, which count as text; pair them with --ids"
            ));
        }
        progress.advance(lines_a.byte_len() as u64);
        Ok(has_more)
    };
    let sums = add_up(threads, fill, |[lines_a, lines_b], interner, sums| {
        lines_a.numbered().zip(lines_b.iter()).try_for_each(|((number, a), b)| {
            add([a, b], settings, interner, sums).with_context(|| format!("{name}:{number}"))
        })
    })?;
    drop(progress);
    print(sums, settings, output)
}

pub fn by_id(
    paths: [&Path; 2],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let read = |path| Source::open(path, settings.reading.decoding)?.lines()?.read_all();
    let (files, [name_a, name_b]) = ([read(paths[0])?, read(paths[1])?], paths.map(display_name));
    let (a, mut b) = (utterances(&files[0], &name_a)?, utterances(&files[1], &name_b)?);
    let (mut pairs, mut missing) = (Vec::new(), Vec::new());
    for (id, (line, text)) in a {
        let other = b.remove(id).map(|(_, other)| other);
        missing.extend(other.is_none().then_some(id));
        pairs.push((line, [text, other.unwrap_or_default()]));
    }
    if let Some((id, (line, _))) = b.iter().min_by_key(|(_, (line, _))| line) {
        bail!("{name_b}:{line}: {name_a} has no ID '{}'", escape::visible(id));
    }
    if let Some(id) = missing.first() {
        messages::warn(format_args!(
            "{name_b}: warning: it lacks {} of the IDs, such as '{}'; their texts count as empty",
            missing.len(),
            escape::visible(id)
        ));
    }
    let mut batches = pairs.chunks(256);
    let fill = |batch: &mut Vec<_>| Ok(batches.next().map(|next| next.clone_into(batch)).is_some());
    let sums = add_up(threads, fill, |batch, interner, sums| {
        batch.iter().try_for_each(|&(line, texts)| {
            add(texts, settings, interner, sums).with_context(|| format!("{name_a}:{line}"))
        })
    })?;
    print(sums, settings, output)
}

/// For each ID, its line and text.
type Utterances<'a> = BTreeMap<&'a [u8], (u64, &'a [u8])>;

fn utterances<'a>(lines: &'a Lines, name: &str) -> Result<Utterances<'a>> {
    let (numbers, lines): (Vec<_>, Vec<_>) =
        lines.numbered().filter(|(_, line)| !line.trim_ascii().is_empty()).unzip();
    let mut all = BTreeMap::new();
    for (line, (id, text)) in numbers.into_iter().zip(transcript::utterances(&lines)) {
        if let Some((first, _)) = all.insert(id, (line, text)) {
            bail!("{name}:{line}: the ID '{}' is on line {first} too", escape::visible(id));
        }
    }
    Ok(all)
}

fn add(
    texts: [&[u8]; 2],
    settings: &Settings,
    interner: &mut Interner,
    sums: &mut Sums,
) -> Result<()> {
    sums.padded += u64::from(texts.iter().any(|text| trim(text).len() < text.len()));
    interner.with_pair(texts, &settings.reading, Adder(settings, sums))
}

/// Other tools that score test sets drop such spaces, and nobody sees them.
fn warn_of_padding(padded: u64, settings: &Settings) {
    let Reading { unit, preparation, decoding, .. } = settings.reading;
    let are_dropped =
        preparation.strips_ends || preparation.strips_spaces || preparation.sorts_words;
    if padded > 0
        && matches!(unit, Unit::Char | Unit::Grapheme)
        && !are_dropped
        && decoding != Decoding::Raw
    {
        messages::warn(format_args!(
            "warning: in {padded} of the pairs, spaces at a text's ends count as characters; \
             --strip ends drops them, as jiwer does"
        ));
    }
}

fn count_all(reader: &mut LineReader) -> Result<u64> {
    let mut lines = Lines::default();
    while reader.fill(&mut lines, BATCH_LEN)? {}
    Ok(reader.count())
}

/// The sums that `add` makes of each batch that `fill` loads.
fn add_up<Batch: Default + Send>(
    threads: usize,
    mut fill: impl FnMut(&mut Batch) -> Result<bool> + Send,
    add: impl Fn(&Batch, &mut Interner, &mut Sums) -> Result<()> + Sync,
) -> Result<Sums> {
    let mut total = Sums::default();
    threads::ordered(
        Width { threads, blocks: 4 * threads },
        |(batch, _): &mut (Batch, Sums)| fill(batch),
        |interner, (batch, sums)| add(batch, interner, sums),
        |(_, sums)| {
            total += std::mem::take(sums);
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(total)
}

struct Adder<'a>(&'a Settings<'a>, &'a mut Sums);

impl Job for Adder<'_> {
    type Outcome = Result<()>;

    fn run<L: Letter>(self, Pair { letters: [a, b], .. }: Pair<L>) -> Result<()> {
        let Self(settings @ Settings { meter, .. }, sums) = self;
        settings.admit(a, b)?;
        let measured = match settings.is_json {
            true => meter.count_edits(a, b),
            false => meter.distance(a, b).map(|distance| (distance, EditCounts::default())),
        };
        // One pair that is over the limit puts the total over it.
        let (distance, edits) = measured.unwrap_or((u64::MAX, EditCounts::default()));
        let (len_a, greatest) = (a.len() as u64, meter.model.greatest(a.len(), b.len()));
        *sums += Sums { distance, len_a, greatest, edits, padded: 0 };
        Ok(())
    }
}

fn print(sums: Sums, settings: &Settings, output: &mut Output) -> Result<Status> {
    let Sums { distance, len_a, greatest, edits, padded } = sums;
    warn_of_padding(padded, settings);
    ensure!(
        settings.score != Some(Score::Rate) || len_a > 0,
        "--rate divides by the length of A, which is empty"
    );
    if distance > settings.limit(greatest) {
        return Ok(Status::No);
    }
    let (measured, mut out) = (settings.measured(distance, len_a, greatest), Vec::new());
    if settings.is_json {
        let swaps = settings.meter.model.metric().has_swaps().then(|| edits.of(Kind::Swap));
        json::line(&mut out, |object| {
            (settings.figures(measured, object).number("length", len_a))
                .number("substitutions", edits.of(Kind::Substitute))
                .number("deletions", edits.of(Kind::Delete))
                .number("insertions", edits.of(Kind::Insert))
                .optional(swaps, |object, swaps| object.number("swaps", swaps))
        });
    } else {
        settings.print(None, measured, None, &mut out);
    }
    output.write(&out)?;
    Ok(Status::Yes)
}
