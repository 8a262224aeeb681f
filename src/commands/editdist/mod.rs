//! `strtool editdist`: two texts, or a batch of pairs, queries or lines.

mod args;
mod compare;
mod decimal;
mod nearest;
mod pairs;
mod settings;
mod uniq;

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail, ensure};
pub use args::Args;
use compare::Pair;
use settings::Settings;

use crate::algorithms::editdist::Meter;
use crate::commands::Globals;
use crate::io::queries::Tally;
use crate::io::{Output, Progress, dash};
use crate::outcome::Status;
use crate::text::alphabet::with_letters;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let mut output = Output::stdout()?;
    let settings = Settings::new(&args, globals.style(&output))?;
    let status = if let Some(path) = &args.pairs {
        batch_status(pairs::run(path, &settings, globals.threads(), &mut output)?)
    } else if let Some(path) = &args.nearest {
        let count = args.top.unwrap_or(1);
        batch_status(nearest::run(
            path,
            &args.operands,
            count,
            &settings,
            globals.threads(),
            &mut output,
        )?)
    } else if args.uniq {
        let path = match &args.operands[..] {
            [] => dash(),
            [path] => Path::new(path),
            _ => bail!("--uniq takes one file, or none for standard input"),
        };
        uniq::run(path, &settings, globals.threads(), &mut output)?;
        Status::Yes
    } else {
        compare_two(&args.operands, &settings, &mut output)?
    };
    output.finish()?;
    Ok(status)
}

/// "No" only if there were rows and all were dropped.
fn batch_status(tally: Tally) -> Status {
    if tally.yes > 0 { tally.any() } else { tally.all() }
}

fn compare_two(operands: &[OsString], settings: &Settings, output: &mut Output) -> Result<Status> {
    ensure!(
        operands.len() == 2,
        "editdist compares two inputs, A and B, but got {}; see --help",
        operands.len()
    );
    let texts = settings.reading.texts(operands)?;
    let texts = [&texts[0][..], &texts[1][..]];
    let mut out = Vec::new();
    let progress = Progress::steps("comparing", None);
    let report = |done: usize, total: usize| progress.set(done as u64, total as u64);
    let settings = Settings { meter: Meter { report: &report, ..settings.meter }, ..*settings };
    let is_within = with_letters!(settings.reading.alphabet().learn_all(&texts), letters => {
        settings.compare(Pair { texts, letters: [letters[0], letters[1]], distance: None, row: None }, &mut out)?
    });
    drop(progress);
    output.write(&out)?;
    Ok(Status::yes_if(is_within))
}
