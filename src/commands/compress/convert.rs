//! One source, from opening it to finishing its target.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail, ensure};

use super::encode::encode;
use super::pack;
use super::settings::{Compression, Settings, Task, Work};
use super::summary::Summary;
use super::terminal::Screen;
use crate::io::unpack::{EVERYTHING, Sizes, Unpacker};
use crate::io::{
    Decoding, Existing, Input, Output, Source, display_name, is_dash, replace_source, same_file,
};

const ONLY_FILES: &str = "since --rm only replaces one regular file with another";

/// Does the task for one source, with its own target if it has one.
pub fn one(path: &Path, work: Work) -> Result<Summary> {
    let settings = work.settings;
    if pack::is_wanted(&[path.to_owned()], settings) {
        return archive(&[path.to_owned()], &settings.target_of(path)?, work);
    }
    let source = open(path)?;
    if !settings.writes() {
        let mut unpacker = unpacker(&source, settings)?;
        let sizes = match settings.task {
            Task::List => unpacker.sizes()?,
            _ => decode(&mut unpacker, work, |_| Ok(()))?,
        };
        return Ok(Summary::new(path, sizes));
    }
    // A file of the wrong kind is refused before anything is said about its target.
    let coder = Coder::new(&source, settings)?;
    let target = settings.target_of(path)?;
    let mut output = create(&target, Some(&source), settings)?;
    let mut summary = coder.write(path, &source, &mut output, work)?;
    summary.target = output.is_stored().then_some(target);
    if !settings.removes_sources {
        output.finish()?;
    } else if !replace_source(&source, output)? && source.path().is_some() {
        summary.warnings.push(format!("{}: kept, {ONLY_FILES}", source.name()));
    }
    Ok(summary)
}

/// Makes one archive of `sources`.
pub fn archive(sources: &[PathBuf], target: &Path, work: Work) -> Result<Summary> {
    let name = display_name(target);
    ensure!(
        !work.settings.removes_sources,
        "{name}: --rm does not remove the members of an archive"
    );
    let is_target = |source: &PathBuf| matches!((fs::metadata(source), fs::metadata(target)), (Ok(a), Ok(b)) if same_file(&a, &b));
    ensure!(!sources.iter().all(is_target), "{name}: is the source itself; choose another target");
    let mut output = create(target, None, work.settings)?;
    let summary = pack::write(sources, target, &mut output, work)?;
    let target = output.is_stored().then(|| target.to_owned());
    output.finish().map(|()| Summary { target, ..summary })
}

/// Writes all `sources` to one target, which appears only if all are sound.
pub fn join(sources: &[PathBuf], target: &Path, work: Work) -> Result<Vec<Summary>> {
    let settings = work.settings;
    if let Ok(old) = fs::metadata(target) {
        let is_target = |path: &PathBuf| match is_dash(path) {
            true => open(path).is_ok_and(|stdin| same_file(&stdin.metadata, &old)),
            false => fs::metadata(path).is_ok_and(|source| same_file(&source, &old)),
        };
        if old.is_file() && sources.iter().any(is_target) {
            bail!("{}: is one of the sources; choose another target", display_name(target));
        }
    }
    let mut output = create(target, None, settings)?;
    let mut summaries = Vec::new();
    for path in sources {
        let source = open(path)?;
        let summary = Coder::new(&source, settings)?.write(path, &source, &mut output, work)?;
        summaries
            .push(Summary { target: output.is_stored().then(|| target.to_owned()), ..summary });
    }
    output.finish()?;
    if settings.removes_sources {
        settings.warn(&format!("the sources are kept, {ONLY_FILES}"));
    }
    Ok(summaries)
}

fn create(target: &Path, source: Option<&Input>, settings: &Settings) -> Result<Output> {
    let output = Output::create(target, Existing::replace_if(settings.force), source)?;
    if settings.compresses() && output.is_terminal() && !settings.force {
        bail!("compressed data is not written to a terminal; redirect it, or use -f");
    }
    Ok(output)
}

fn open(path: &Path) -> Result<Arc<Input>> {
    Input::open(path).map_err(|error| match path.is_dir() {
        true => anyhow!("Is a directory; use -r for its files, or -o or --format for an archive")
            .context(display_name(path)),
        false => error,
    })
}

fn unpacker(source: &Arc<Input>, settings: &Settings) -> Result<Unpacker> {
    if !settings.force && source.is_terminal() {
        bail!("compressed data is not read from a terminal; name a file, or use -f");
    }
    Source::of_input(source, Decoding::Raw).unpacker()
}

/// Gives `emit` the content, or the settings' range of it.
fn decode(
    unpacker: &mut Unpacker,
    work: Work,
    emit: impl FnMut(&[u8]) -> Result<()> + Send,
) -> Result<Sizes> {
    let range = work.settings.range.clone().unwrap_or(EVERYTHING);
    unpacker.write(range, work.threads, work.progress, emit)
}

enum Coder {
    Compress(Compression),
    Decompress(Box<Unpacker>),
}

impl Coder {
    fn new(source: &Arc<Input>, settings: &Settings) -> Result<Self> {
        Ok(match settings.task {
            Task::Compress(compression) => Self::Compress(compression),
            _ => Self::Decompress(Box::new(unpacker(source, settings)?)),
        })
    }

    fn write(
        self,
        path: &Path,
        source: &Arc<Input>,
        output: &mut Output,
        work: Work,
    ) -> Result<Summary> {
        if output.regular_file().is_some_and(|target| same_file(&target, &source.metadata)) {
            bail!("{}: is also the output; choose another target", source.name());
        }
        match self {
            Self::Compress(compression) => {
                let mut summary = Summary::new(
                    path,
                    encode(Source::of_input(source, Decoding::Raw), output, compression, work)?,
                );
                // A log may grow meanwhile. What was read is still worth having.
                summary
                    .warnings
                    .extend(source.verify_unchanged().err().map(|error| error.to_string()));
                Ok(summary)
            }
            Self::Decompress(mut unpacker) => {
                output.allow_holes();
                let mut screen = Screen::new(output.is_terminal() && !work.settings.force);
                let sizes = decode(&mut unpacker, work, |bytes| output.write(screen.pass(bytes)))?;
                output.write(screen.finish())?;
                Ok(Summary::new(path, sizes))
            }
        }
    }
}
