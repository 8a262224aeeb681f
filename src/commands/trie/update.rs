//! `add` and `remove`: merge the changes with the old entries, and replace the index.

use std::fs;
use std::path::Path;

use anyhow::{Context as _, Result, bail};

use super::args::UpdateArgs;
use super::key_list::{self, Conflicts, KeyList};
use super::listing::for_each_entry;
use super::opened::{Context, IndexFile};
use crate::algorithms::trie::query::Subtree;
use crate::algorithms::trie::sort::MAX_TEXT;
use crate::formats::trie::{Dictionary, Index, Kind};
use crate::io::{self, Existing, Input, Output, Progress};
use crate::outcome::Status;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Add,
    Remove,
}

pub fn add(args: &UpdateArgs, context: &Context) -> Result<Status> {
    update(args, context, Change::Add)
}

pub fn remove(args: &UpdateArgs, context: &Context) -> Result<Status> {
    update(args, context, Change::Remove)
}

fn update(args: &UpdateArgs, context: &Context, change: Change) -> Result<Status> {
    let name = io::display_name(&args.index);
    if args.index.as_os_str() == "-" || !fs::metadata(&args.index).context(name.clone())?.is_file()
    {
        bail!("{name}: only an index in a regular file can be changed");
    }
    // Read before the lock is taken, so that a slow pipe holds up nobody else.
    let mut list = KeyList::of_arguments_or_stdin(&args.keys, context.decoding)?;

    let file = IndexFile::load(lock(&args.index)?)?;
    let progress = Progress::steps(&name, None);
    let mut conflicts = Conflicts::default();
    let merged = file.read(|index| {
        file.require(
            index.header.kind,
            if change == Change::Add { "add" } else { "remove" },
            &[Kind::Keys],
        )?;
        merge(index, list.sorted(context.globals.threads(), &mut conflicts), change, &name)
    })?;
    file.verify()?;
    if change == Change::Add {
        conflicts.warn();
    }
    drop(list);

    // A symbolic link stays, and the index that it leads to is replaced.
    let target = if args.index.is_symlink() {
        args.index.canonicalize().context(name)?
    } else {
        args.index.clone()
    };
    let mut output = Output::create(&target, Existing::Replace, None)?;
    merged.finish().write(|piece| output.write(piece))?;
    // The index may be the only copy of its keys, so the new one must survive a power cut.
    output.finish_synced()?;
    drop((progress, file));
    Ok(Status::Yes)
}

/// Opens the file at `path` once no other update holds it. Closing it lets the next one in.
pub fn lock(path: &Path) -> Result<Input> {
    loop {
        let input = Input::open(path)?;
        input.file().lock().context("cannot be locked").with_context(|| input.name())?;
        // The update that held the lock has most likely put a new file in this one's place.
        if io::same_file(input.metadata(), &fs::metadata(path).with_context(|| input.name())?) {
            return Ok(input);
        }
    }
}

/// The entries of `index`, with `changes`, which are in byte order, made to them.
fn merge<'c>(
    index: &Index,
    changes: impl Iterator<Item = (&'c [u8], Option<&'c [u8]>)>,
    change: Change,
    name: &str,
) -> Result<Dictionary> {
    let mut merged = Dictionary::default();
    let mut push = |key: &[u8], value: Option<&[u8]>| {
        if merged.listed_len() + key.len() as u64 + value.map_or(0, |value| value.len() as u64 + 1)
            >= MAX_TEXT as u64
        {
            return Err(key_list::too_large(name));
        }
        merged.push(key, value);
        Ok(())
    };
    let mut changes = changes.peekable();
    for_each_entry(&index.trie(), Subtree::WHOLE, u64::MAX, |old_key, old_value| {
        let mut is_kept = true;
        while let Some((key, value)) = changes.next_if(|(key, _)| *key <= old_key) {
            is_kept = key != old_key;
            if change == Change::Add {
                push(key, value)?;
            }
        }
        if is_kept { push(old_key, old_value) } else { Ok(()) }
    })?;
    changes.filter(|_| change == Change::Add).try_for_each(|(key, value)| push(key, value))?;
    Ok(merged)
}
