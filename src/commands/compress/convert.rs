//! One file from opening to removal, in the order that loses nothing.

use std::fs::{self, Metadata};
use std::io::IsTerminal;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::blocks::Work;
use super::decode::Compressed;
use super::encode::encode;
use super::settings::{Settings, Task};
use super::summary::Summary;
use super::terminal::Screen;
use crate::formats::huf::Strength;
use crate::io::{Existing, Input, Output, display_name, is_dash, same_file, same_stamp};

/// Does the task for one source, with its own target if it has one.
pub fn one(path: &Path, work: Work) -> Result<Summary> {
    let settings = work.settings;
    if !settings.writes() {
        let mut compressed = open_compressed(path, settings)?;
        let sizes = match settings.task {
            Task::List => compressed.sizes()?,
            _ => compressed.decode(work, |_| Ok(()))?,
        };
        return Ok(Summary::new(path, sizes));
    }
    let mut source = Source::open(path, settings)?;
    let target = settings.target_of(path)?;
    let mut output = create(&target, Some(source.input().metadata()), settings)?;
    let mut summary = source.write(path, &mut output, work)?;
    let input = source.input();
    let is_replaced = output.is_stored() && input.metadata().is_file() && input.path().is_some();
    summary.target = output.is_stored().then_some(target);

    if settings.removes_sources && is_replaced {
        verify_untouched(path, input)?;
        output.finish_synced()?;
        // Syncing may have taken a while.
        verify_untouched(path, input)?;
        fs::remove_file(path).context("cannot remove it").with_context(|| input.name())?;
        return Ok(summary);
    }
    output.finish()?;
    if settings.removes_sources && input.path().is_some() {
        let why = "kept, since --rm only replaces one regular file with another";
        summary.warnings.push(format!("{}: {why}", input.name()));
    }
    Ok(summary)
}

/// Writes all `sources` to one target, which appears only if all are sound.
pub fn join(sources: &[PathBuf], target: &Path, work: Work) -> Result<Vec<Summary>> {
    let settings = work.settings;
    if let Ok(old) = fs::metadata(target) {
        let is_target = |path: &PathBuf| match is_dash(path) {
            true => Input::stdin().is_ok_and(|stdin| same_file(stdin.metadata(), &old)),
            false => fs::metadata(path).is_ok_and(|source| same_file(&source, &old)),
        };
        if old.is_file() && sources.iter().any(is_target) {
            bail!("{}: is one of the sources; choose another target", display_name(target));
        }
    }
    let mut output = create(target, None, settings)?;
    let mut summaries = Vec::new();
    for path in sources {
        let summary = Source::open(path, settings)?.write(path, &mut output, work)?;
        summaries
            .push(Summary { target: output.is_stored().then(|| target.to_owned()), ..summary });
    }
    output.finish()?;
    if settings.removes_sources {
        settings
            .warn("the sources are kept, since --rm only replaces one regular file with another");
    }
    Ok(summaries)
}

fn create(target: &Path, source: Option<&Metadata>, settings: &Settings) -> Result<Output> {
    let output = Output::create(target, Existing::replace_if(settings.force), source)?;
    if settings.compresses() && output.is_terminal() && !settings.force {
        bail!("compressed data is not written to a terminal; redirect it, or use -f");
    }
    Ok(output)
}

/// Fails unless `path` still names the file that was read, and nothing has written to that.
fn verify_untouched(path: &Path, input: &Input) -> Result<()> {
    // A program can put the modification time back, but not this one. Removing another link moves it.
    let change = |file: &Metadata| (file.ctime(), file.ctime_nsec());
    let (then, now) = (input.metadata(), fs::metadata(path).with_context(|| input.name())?);
    let is_unchanged = change(then) == change(&now) || then.nlink() > 1;
    if !(same_file(then, &now) && same_stamp(then, &now) && is_unchanged) {
        bail!("{}: the file changed while it was being read, so it is kept", input.name());
    }
    Ok(())
}

fn open(path: &Path) -> Result<Input> {
    Input::open(path).map_err(|error| match path.is_dir() {
        true => anyhow!("Is a directory; use -r for its files").context(display_name(path)),
        false => error,
    })
}

fn open_compressed(path: &Path, settings: &Settings) -> Result<Compressed> {
    let input = open(path)?;
    if !settings.force && input.file().is_terminal() {
        bail!("compressed data is not read from a terminal; name a file, or use -f");
    }
    Compressed::open(input)
}

enum Source {
    Plain(Input, Strength),
    Compressed(Compressed),
}

impl Source {
    /// A file of the wrong kind is refused here, before anything is said about its target.
    fn open(path: &Path, settings: &Settings) -> Result<Self> {
        Ok(match settings.task {
            Task::Compress(strength) => Self::Plain(open(path)?, strength),
            _ => Self::Compressed(open_compressed(path, settings)?),
        })
    }

    fn input(&self) -> &Input {
        match self {
            Self::Plain(input, _) => input,
            Self::Compressed(compressed) => compressed.input(),
        }
    }

    fn write(&mut self, path: &Path, output: &mut Output, work: Work) -> Result<Summary> {
        if output.regular_file().is_some_and(|target| same_file(&target, self.input().metadata())) {
            bail!("{}: is also the output; choose another target", self.input().name());
        }
        match self {
            Self::Plain(input, strength) => {
                let mut summary = Summary::new(path, encode(input, output, *strength, work)?);
                // A log may grow meanwhile. What was read is still worth having.
                summary
                    .warnings
                    .extend(input.verify_unchanged().err().map(|error| error.to_string()));
                Ok(summary)
            }
            Self::Compressed(compressed) => {
                let mut screen = Screen::new(output.is_terminal() && !work.settings.force);
                let write = |bytes: &[u8]| output.write(screen.pass(bytes));
                let sizes = compressed.decode(work, write)?;
                output.write(screen.finish())?;
                Ok(Summary::new(path, sizes))
            }
        }
    }
}
