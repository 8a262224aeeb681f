//! Works through the files. A bad one is reported, and the rest go on.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::settings::{Settings, Task, Verbosity, Work};
use super::sources;
use super::summary::{Reporter, Summary};
use super::{convert, pack};
use crate::commands::Globals;
use crate::io::threads::{self, Width};
use crate::io::unpack::Packing;
use crate::io::{
    Progress, display_name, has_stdout_failed, is_dash, messages, threads_with_room_for_files,
};
use crate::outcome::Status;

/// A file under this size gains little from threads of its own, so several are worked on at once.
const SMALL_FILE: u64 = 512 * 1024;

pub fn run(settings: &Settings, globals: &Globals) -> Result<Status> {
    let is_one_archive = settings.target.is_some() && pack::is_wanted(&settings.operands, settings);
    let (sources, mut status) = if is_one_archive {
        (settings.operands.clone(), Status::Yes)
    } else {
        sources::list(settings)
    };
    let mut reporter = Reporter::new(settings, globals)?;
    let progress = progress(&sources, settings);
    let work = Work { settings, threads: settings.threads, progress: &progress };
    match &settings.target {
        Some(target) if is_one_archive => {
            status = reporter.add(convert::archive(&sources, target, work)?)?
        }
        Some(target) if settings.writes() && !is_dash(target) && sources.len() != 1 => {
            if status == Status::Failed || sources.is_empty() {
                bail!("{}: not written, for want of its sources", display_name(target));
            }
            for summary in convert::join(&sources, target, work)? {
                reporter.add(summary)?;
            }
        }
        _ => status = status.max(each(&sources, work, &mut reporter)?),
    }
    reporter.finish()?;
    Ok(status)
}

/// One bar for all the sources.
fn progress(sources: &[PathBuf], settings: &Settings) -> Progress {
    if settings.verbosity == Verbosity::Quiet || matches!(settings.task, Task::List) {
        return Progress::hidden();
    }
    let label = match sources {
        [source] => display_name(source),
        _ => format!("{} files", sources.len()),
    };
    let total = sources.iter().try_fold(0u64, |total, source| total.checked_add(file_len(source)?));
    Progress::bytes(&label, total.filter(|_| settings.range.is_none()))
}

/// The size of `source`, if it names a regular file.
fn file_len(source: &Path) -> Option<u64> {
    let file = source.metadata().ok().filter(|file| file.is_file() && !is_dash(source))?;
    Some(file.len())
}

#[derive(Default)]
struct Job<'a> {
    source: Option<&'a Path>,
    /// Set if the file was small enough to be done ahead of its turn.
    outcome: Option<Result<Summary>>,
}

fn each(sources: &[PathBuf], work: Work, reporter: &mut Reporter) -> Result<Status> {
    let settings = work.settings;
    let overlaps = sources.len() > 1 && sources::are_independent(sources, settings);
    let mut status = Status::Yes;
    let mut remaining = sources.iter();
    threads::ordered(
        if overlaps {
            Width::of(threads_with_room_for_files(settings.threads))
        } else {
            Width::of(1)
        },
        |job: &mut Job| {
            job.source = remaining.next().map(PathBuf::as_path);
            Ok(job.source.is_some())
        },
        |(): &mut (), job| {
            let early = job.source.filter(|source| overlaps && is_small(source, settings));
            job.outcome = early.map(|source| convert::one(source, Work { threads: 1, ..work }));
            Ok(())
        },
        |job| {
            let source = job.source.expect("only filled jobs are drained");
            let in_turn = || convert::one(source, work);
            match job.outcome.take().unwrap_or_else(in_turn) {
                Ok(summary) => status = status.max(reporter.add(summary)?),
                Err(error) if has_stdout_failed() => return Err(error),
                Err(error) => {
                    messages::report(&error);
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
        Task::Compress(compression) => SMALL_FILE.max(compression.block_len() as u64),
        // One thread has to unpack all of such a file anyway.
        _ if Packing::of_name(source).is_some_and(|(packing, _)| packing != Packing::Huf) => {
            u64::MAX
        }
        _ => SMALL_FILE,
    };
    file_len(source).is_some_and(|len| len <= limit)
}
