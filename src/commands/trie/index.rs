//! `index`: reads the inputs, builds an index of the chosen kind, and writes it.

use std::fs::{self, Metadata};
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::args::IndexArgs;
use super::key_list::{self, KeyList};
use super::opened::Context;
use super::{corpus, update};
use crate::algorithms::trie::sort::MAX_TEXT;
use crate::formats::trie::{Contents, Dictionary};
use crate::io::{self, Existing, Input, Output, Progress, is_dash};
use crate::outcome::{self, Status};

pub fn run(args: &IndexArgs, context: &Context) -> Result<Status> {
    if args.ignore_case && !args.words {
        bail!("-i folds case only with --words");
    }
    let old = fs::metadata(&args.output).ok().filter(Metadata::is_file);
    let mut output = Output::create(&args.output, Existing::replace_if(args.force), None)?;
    if output.is_terminal() && !args.force {
        bail!("an index is not written to a terminal; use -f to force it");
    }
    let own_files: Vec<Metadata> = old.into_iter().chain(output.regular_file()).collect();
    let mut inputs = Inputs { own_files, files: Vec::new(), has_failed: false };

    let contents = if args.words || args.suffixes {
        corpus::build(args, context, &mut inputs, output.is_stored())?
    } else {
        args.paths.iter().for_each(|path| inputs.add_named(path.clone()));
        build_keys(args, context, &mut inputs)?
    };
    let Some(contents) = contents else { return Ok(Status::Failed) };
    contents.write(|piece| output.write(piece))?;
    // An update that is under way would put the old keys back over the new ones.
    let _lock = (output.is_stored() && args.output.is_file()).then(|| update::lock(&args.output));
    output.finish()?;
    Ok(Status::Yes)
}

/// The files to read. Each that fails is reported, and then no index is written.
pub struct Inputs {
    /// The index that is being written, and the one that it replaces.
    own_files: Vec<Metadata>,
    /// Each with its size, which for a pipe is zero.
    files: Vec<(PathBuf, u64)>,
    pub has_failed: bool,
}

impl Inputs {
    /// Adds a file that the user named, or stdin for `-`.
    pub fn add_named(&mut self, path: PathBuf) {
        // Opening a FIFO here would use up its writer. Reading the file reports other failures.
        let metadata = match is_dash(&path) {
            true => Input::stdin().ok().map(|stdin| stdin.metadata().clone()),
            false => fs::metadata(&path).ok(),
        };
        match metadata.filter(Metadata::is_file) {
            Some(metadata) if self.is_own(&metadata) => {
                self.fail(&anyhow::anyhow!(
                    "{}: is the index itself; choose another target",
                    io::display_name(&path)
                ));
            }
            metadata => self.files.push((path, metadata.map_or(0, |metadata| metadata.len()))),
        }
    }

    /// Adds a file that was found in a folder, unless it is the index.
    pub fn add_found(&mut self, path: PathBuf) {
        let metadata = fs::metadata(&path).ok();
        if !metadata.as_ref().is_some_and(|metadata| self.is_own(metadata)) {
            self.files.push((path, metadata.map_or(0, |metadata| metadata.len())));
        }
    }

    fn is_own(&self, metadata: &Metadata) -> bool {
        self.own_files.iter().any(|own| io::same_file(own, metadata))
    }

    pub fn fail(&mut self, error: &anyhow::Error) {
        outcome::report(error);
        self.has_failed = true;
    }

    /// The files' total size, or else the name of the one with which it passes `limit`.
    pub fn total_within(&self, limit: usize) -> Result<u64, String> {
        self.files.iter().try_fold(0, |total, (path, len)| match total + len {
            total if total <= limit as u64 => Ok(total),
            _ => Err(io::display_name(path)),
        })
    }

    /// Has `read` take each file.
    pub fn read_each(&mut self, mut read: impl FnMut(&PathBuf) -> Result<()>) {
        for (path, _) in std::mem::take(&mut self.files) {
            if let Err(error) = read(&path) {
                self.fail(&error);
            }
        }
    }
}

fn build_keys(
    args: &IndexArgs,
    context: &Context,
    inputs: &mut Inputs,
) -> Result<Option<Contents>> {
    let total = inputs.total_within(MAX_TEXT).map_err(|name| key_list::too_large(&name))?;
    // Reading counts as the first half of the work, and building as the second.
    let progress = Progress::steps(&io::display_name(&args.output), Some(2 * total));
    let mut list = KeyList::default();
    inputs.read_each(|path| list.read(path, context.decoding, &progress));
    if inputs.has_failed {
        return Ok(None);
    }
    let total = list.byte_len();
    let mut dictionary = Dictionary::default();
    let conflicts = list.into_sorted(context.globals.threads(), |key, value| {
        dictionary.push(key, value);
        progress.set(total + dictionary.listed_len(), 2 * total);
        Ok(())
    })?;
    conflicts.warn();
    Ok(Some(dictionary.finish()))
}
