//! `strtool search`: `grep -F`, on all cores.
//!
//! [`args`] become [`settings`] and [`patterns`]. [`targets`] lists the inputs, and [`inputs`] takes
//! them in order. Each [`input`] is cut into [`blocks`], which the [`pump`] spreads over threads that
//! [`select`] lines. The [`tally`] takes the blocks in order, and the [`printer`] writes their lines in
//! a [`format`](mod@format).

mod args;
mod blocks;
mod explain;
mod format;
mod globs;
mod input;
mod inputs;
mod patterns;
mod printer;
mod pump;
mod select;
mod settings;
mod shorthands;
mod tally;
mod targets;

use anyhow::Result;
pub use args::Args;
pub use shorthands::rewrite_grep_shorthands;

use self::input::Search;
use self::settings::Settings;
use self::targets::{Kind, Target};
use crate::algorithms::search::Matcher;
use crate::algorithms::simd::Level;
use crate::commands::Globals;
use crate::io::{Output, Progress};
use crate::outcome::Status;

pub fn run(args: Args, globals: &Globals) -> Result<Status> {
    let mut output = Output::stdout()?;
    let explains = args.output.explain;
    let (settings, patterns) = Settings::new(args, globals, &output)?;
    let status = if explains {
        explain::run(&settings, &patterns, &mut output)?
    } else if settings.selects_nothing(&patterns) {
        Status::No
    } else {
        search(&settings, patterns, globals, &mut output)?
    };
    output.finish()?;
    Ok(status)
}

fn search(
    settings: &Settings,
    mut patterns: Vec<Vec<u8>>,
    globals: &Globals,
    output: &mut Output,
) -> Result<Status> {
    if !settings.offsets {
        // No line holds its own terminator, as a pattern from a file can under -z.
        patterns.retain(|pattern| !pattern.contains(&settings.query.ending.terminator()));
    }
    let matcher = Matcher::new(patterns, settings.query, Level::current())?;
    let mut targets = settings.selection.targets();
    let first_two: Vec<_> = targets.by_ref().take(2).collect();
    let search = Search { settings, matcher: &matcher, globals, progress: progress(&first_two) };
    inputs::search_all(&search, first_two, targets, output)
}

/// A search that waits on a pipe or a keyboard is not slow, so it gets no bar.
fn progress(first_two: &[Result<Target>]) -> Progress {
    match first_two {
        _ if first_two.iter().flatten().any(|target| target.kind == Kind::Stream) => {
            Progress::hidden()
        }
        [Ok(only)] => {
            Progress::bytes("searching", only.path.metadata().ok().map(|file| file.len()))
        }
        _ => Progress::bytes("searching", None),
    }
}
