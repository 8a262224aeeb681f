//! `update`: looks again at the paths that an index of words or suffixes was given, and builds it
//! anew if anything there has changed.

use std::io::ErrorKind::{NotADirectory, NotFound};

use anyhow::{Context, Result};

use super::args::UpdateArgs;
use super::corpus;
use super::inputs::{Input, Inputs};
use super::opened::IndexFile;
use super::settings::{Plan, Settings};
use super::sources::{Locator, is_unchanged};
use crate::algorithms::trie::stored::DamageError;
use crate::formats::trie::{Corpus, FileTable, Index, IndexedFile, Kind, Origin, Recipe};
use crate::io::choose::Chooser;
use crate::io::system::paths::as_path;
use crate::io::{Progress, display_name, messages, result_name};
use crate::outcome::Status;

pub fn run(args: &UpdateArgs, settings: &Settings) -> Result<Status> {
    IndexFile::require_replaceable(&args.index)?;
    let file = IndexFile::locked(&args.index)?;
    let _progress = Progress::steps(&file.name(), None);
    let (plan, sources, mut inputs) = file.read(|index| {
        let kind = index.header.kind;
        file.require(kind, "update", &[Kind::Words, Kind::Suffixes])?;
        let sources = index.sources()?;
        let recipe = sources.recipe.clone().with_context(|| {
            format!(
                "{}: an index of format version 1 does not record the paths that it was given, \
                 which `update` needs; write it once more with `trie index -f`",
                file.name()
            )
        })?;
        let inputs = gather(&file, index, &sources, &recipe)?;
        Ok((Plan { kind, folds_case: index.header.folds_case, recipe }, sources, inputs))
    })?;
    if !inputs.has_failed && is_current(&inputs.list, &sources.list, plan.recipe.unpacks) {
        return Ok(Status::Yes);
    }
    // With the same two folders, the names of sources lead where they did.
    let corpus = Corpus::new(&sources.working_folder, &sources.index_folder, &plan.recipe);
    match corpus::build(&plan, corpus, &mut inputs, settings.globals.threads())? {
        Some(contents) => file.replace(&args.index, &contents).map(|()| Status::Yes),
        None => Ok(Status::Failed),
    }
}

/// The files that `recipe` leads to today, and the pipes that it led to once.
fn gather(file: &IndexFile, index: &Index, sources: &FileTable, recipe: &Recipe) -> Result<Inputs> {
    let locator = Locator::new(sources, file.path());
    let chooser = Chooser::new(recipe.choice.clone())?;
    let mut inputs = Inputs::new(vec![file.metadata().clone()]);
    let mut pipes: Vec<_> =
        sources.placed().filter(|(_, source)| !matches!(source.origin, Origin::File(_))).collect();
    for given in &recipe.paths {
        let name = as_path(given);
        if let Some(place) = pipes.iter().position(|(_, pipe)| pipe.name == result_name(name)) {
            let (start, source) = pipes.remove(place);
            let kept = Some((source.clone(), kept_bytes(index, start, source)?));
            inputs.list.push(Input {
                path: name.into(),
                name: source.name.clone(),
                metadata: None,
                kept,
            });
            continue;
        }
        let path = locator.root(given, sources);
        if !path.metadata().is_err_and(|error| matches!(error.kind(), NotFound | NotADirectory)) {
            inputs.add_tree(&path, name, &chooser);
            continue;
        }
        // A deleted file is no news, but a whole folder may only be unmounted.
        let was_inside =
            |it: &IndexedFile| it.name != *given && as_path(&it.name).starts_with(name);
        if sources.list.iter().any(was_inside) {
            messages::warn(format_args!(
                "{}: warning: this folder is gone, so its files leave the index until it is back",
                display_name(name)
            ));
        }
    }
    Ok(inputs)
}

/// What the index holds of a pipe whose text lies at `start`.
fn kept_bytes(index: &Index, start: u64, source: &IndexedFile) -> Result<Vec<u8>, DamageError> {
    match source.origin {
        Origin::Copy { len, .. } if len < source.form.mark_len as u64 => Err(DamageError::Field),
        Origin::Copy { start, len } => Ok(index.copy(start, len)?.to_vec()),
        _ => Ok(index.text(start, source.text_len)?.to_vec()),
    }
}

fn is_current(inputs: &[Input], sources: &[IndexedFile], unpacks: bool) -> bool {
    let is_same = |(input, source): (&Input, &IndexedFile)| {
        input.name == source.name
            && match (source.origin, &input.metadata) {
                (Origin::File(stamp), Some(metadata)) => {
                    is_unchanged(&input.path, metadata, stamp, unpacks)
                }
                _ => input.kept.is_some(),
            }
    };
    inputs.len() == sources.len() && inputs.iter().zip(sources).all(is_same)
}
