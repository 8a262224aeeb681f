//! `index`: reads the inputs, builds an index of the chosen kind, and writes it.

use std::fs::{self, Metadata};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::args::IndexArgs;
use super::corpus;
use super::inputs::Inputs;
use super::key_list::{self, KeyList};
use super::settings::{Indexing, Plan, Settings};
use crate::algorithms::trie::sort::MAX_TEXT;
use crate::formats::table::Options;
use crate::formats::trie::{Contents, Corpus, Dictionary};
use crate::io::choose::Chooser;
use crate::io::{self, Existing, Output, Progress};
use crate::outcome::Status;

pub fn run(args: &IndexArgs, settings: &Settings) -> Result<Status> {
    if args.choice.lists_types()? {
        return Ok(Status::Yes);
    }
    let indexing = Indexing::new(args, settings)?;
    let old = fs::metadata(&args.output).ok().filter(Metadata::is_file);
    let mut output = Output::create(&args.output, Existing::replace_if(args.force), None)?;
    if output.is_terminal() && !args.force {
        bail!("an index is not written to a terminal; use -f to force it");
    }
    let own_files: Vec<Metadata> = old.into_iter().chain(output.regular_file()).collect();
    let mut inputs = Inputs::new(own_files);

    let contents = match &indexing {
        Indexing::Keys(options) => build_keys(args, options, settings, &mut inputs)?,
        Indexing::Corpus(plan) => {
            build_corpus(args, plan, settings, &mut inputs, output.is_stored())?
        }
    };
    let Some(contents) = contents else { return Ok(Status::Failed) };
    contents.write(|piece| output.write(piece))?;
    // An update that is under way would put the old keys back over the new ones.
    let _lock =
        (output.is_stored() && args.output.is_file()).then(|| io::Input::open_locked(&args.output));
    output.finish()?;
    Ok(Status::Yes)
}

/// `is_stored` says that the index goes to a file of its name.
fn build_corpus(
    args: &IndexArgs,
    plan: &Plan,
    settings: &Settings,
    inputs: &mut Inputs,
    is_stored: bool,
) -> Result<Option<Contents>> {
    let chooser = Chooser::new(plan.recipe.choice.clone())?;
    args.paths.iter().for_each(|path| inputs.add_tree(path, path, &chooser));
    let working_folder = std::env::current_dir().context("the working folder")?;
    let index_folder = is_stored.then(|| folder_of_new(&args.output)).flatten();
    let corpus = Corpus::new(
        working_folder.as_os_str().as_bytes(),
        index_folder.as_ref().unwrap_or(&working_folder).as_os_str().as_bytes(),
        &plan.recipe,
    );
    let _progress = Progress::steps(&io::display_name(&args.output), None);
    corpus::build(plan, corpus, inputs, settings.globals.threads())
}

/// The folder, without symbolic links, in which a file named `path` is about to appear.
fn folder_of_new(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()?.parent()?.canonicalize().ok()
}

fn build_keys(
    args: &IndexArgs,
    options: &Options,
    settings: &Settings,
    inputs: &mut Inputs,
) -> Result<Option<Contents>> {
    args.paths.iter().for_each(|path| inputs.add_named(path, path));
    let total = inputs.total_within(MAX_TEXT).map_err(|name| key_list::too_large(&name))?;
    // Reading counts as the first half of the work, and building as the second.
    let progress = Progress::steps(&io::display_name(&args.output), Some(2 * total));
    let mut list = KeyList::default();
    let threads = settings.globals.threads();
    inputs
        .read_each(|input| list.read(&input.path, options, settings.decoding, threads, &progress));
    if inputs.has_failed {
        return Ok(None);
    }
    let total = list.byte_len();
    let mut dictionary = Dictionary::new(args.ignore_case);
    let conflicts = list.into_sorted(threads, |key, value| {
        dictionary.push(key, value);
        progress.set(total + dictionary.listed_len(), 2 * total);
        Ok(())
    })?;
    conflicts.warn();
    Ok(Some(dictionary.finish()))
}
