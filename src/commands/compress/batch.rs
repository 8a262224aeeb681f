//! Works through the files. A bad one is reported, and the rest go on.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::convert;
use super::settings::{Settings, Task};
use super::sources;
use super::summary::{Reporter, Summary};
use crate::commands::Globals;
use crate::io::parallel::{self, Width};
use crate::io::{WriteError, display_name};
use crate::outcome::{self, Status};

/// A file under this size gains little from threads of its own, so several are worked on at once.
const SMALL_FILE: u64 = 512 * 1024;

pub fn run(settings: &Settings, globals: &Globals) -> Result<Status> {
    let (sources, mut status) = sources::list(settings);
    let mut reporter = Reporter::new(settings, globals)?;
    match &settings.target {
        Some(target) if settings.writes() && target != Path::new("-") && sources.len() != 1 => {
            if status == Status::Failed || sources.is_empty() {
                bail!("{}: not written, for want of its sources", display_name(target));
            }
            for summary in convert::join(&sources, target, settings)? {
                reporter.add(summary)?;
            }
        }
        _ => status = status.max(each(&sources, settings, &mut reporter)?),
    }
    reporter.finish()?;
    Ok(status)
}

#[derive(Default)]
struct Job<'a> {
    source: Option<&'a Path>,
    /// Set if the file was small enough to be done ahead of its turn.
    outcome: Option<Result<Summary>>,
}

fn each(sources: &[PathBuf], settings: &Settings, reporter: &mut Reporter) -> Result<Status> {
    let overlaps = sources.len() > 1 && sources::are_independent(sources, settings);
    let mut status = Status::Yes;
    let mut remaining = sources.iter();
    parallel::ordered(
        if overlaps { Width::of(settings.threads) } else { Width::of(1) },
        |job: &mut Job| {
            job.source = remaining.next().map(PathBuf::as_path);
            Ok(job.source.is_some())
        },
        |(): &mut (), job| {
            let early = job.source.filter(|source| overlaps && is_small(source, settings));
            job.outcome = early.map(|source| convert::one(source, settings, 1));
            Ok(())
        },
        |job| {
            let source = job.source.expect("only filled jobs are drained");
            let in_turn = || convert::one(source, settings, settings.threads);
            match job.outcome.take().unwrap_or_else(in_turn) {
                Ok(summary) => reporter.add(summary)?,
                Err(error) if error.is::<WriteError>() && settings.writes_stdout(source) => {
                    return Err(error);
                }
                Err(error) => {
                    outcome::report(&error);
                    status = Status::Failed;
                }
            }
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(status)
}

fn is_small(source: &Path, settings: &Settings) -> bool {
    let limit = match settings.task {
        Task::Compress(strength) => SMALL_FILE.max(1 << strength.block_log()),
        _ => SMALL_FILE,
    };
    source != Path::new("-")
        && source.metadata().is_ok_and(|file| file.is_file() && file.len() <= limit)
}
