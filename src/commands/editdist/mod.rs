//! `strtool editdist`: two texts, or a batch of pairs, queries or rows.

mod args;
mod clusters;
mod compare;
mod decimal;
mod dictionary;
mod diff;
mod index;
mod join;
mod nearest;
mod one_to_one;
mod pairs;
mod print;
mod settings;
mod total;
mod uniq;

use std::ffi::OsString;

use anyhow::Result;

use crate::algorithms::editdist::Meter;
use crate::commands::Globals;
use crate::io::Tally;
use crate::io::{Output, Progress, threads};
use crate::outcome::Status;
use crate::text::alphabet::with_letters;
use compare::Pair;
use settings::{Mode, Settings};

pub use args::Args;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let mut output = Output::stdout()?;
    let (mode, settings) = (Mode::new(&args)?, &Settings::new(&args, globals.style(&output))?);
    let (threads, out) = (|| globals.threads(), &mut output);
    let status = match &mode {
        Mode::Two(operands) => compare_two(operands, settings, threads(), out)?,
        Mode::Pairs(list) => batch_status(pairs::run(list, settings, threads(), out)?),
        Mode::Nearest(list, queries) => {
            batch_status(nearest::run(list, queries, settings, threads(), out)?)
        }
        Mode::Join(tables) => join::run(tables, settings, threads(), out)?,
        Mode::Uniq(list) => uniq::run(list, settings, threads(), out)?,
        Mode::Clusters(list) => clusters::run(list, settings, threads(), out)?,
        Mode::TotalOfPairs(list) => total::of_pairs(list, settings, threads(), out)?,
        Mode::Diff(paths) => diff::run(*paths, settings, threads(), out)?,
        Mode::TotalById(paths) => total::by_id(*paths, settings, threads(), out)?,
        Mode::TotalOfLines(paths) => total::of_lines(*paths, settings, threads(), out)?,
    };
    output.finish()?;
    Ok(status)
}

/// "No" only if there were rows and all were dropped.
fn batch_status(tally: Tally) -> Status {
    if tally.yes > 0 { tally.any() } else { tally.all() }
}

fn compare_two(
    operands: &[OsString],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    let inputs = settings.reading.inputs(operands)?;
    inputs.iter().try_for_each(|input| input.ensure_one_record("editdist"))?;
    let texts = [&inputs[0].text[..], &inputs[1].text[..]];
    let mut out = Vec::new();
    let progress = Progress::steps("comparing", None);
    let report = |done: usize, total: usize| progress.set(done as u64, total as u64);
    let meter = Meter { report: &report, threads, together: threads::together, ..settings.meter };
    let settings = Settings { meter, ..*settings };
    let is_within = with_letters!(settings.reading.alphabet().learn_all(&texts), letters => {
        settings.compare(Pair { texts, letters: [letters[0], letters[1]], distance: None }, None, &mut out)?
    });
    drop(progress);
    output.write(&out)?;
    Ok(Status::yes_if(is_within))
}
