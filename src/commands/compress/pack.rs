//! Folders and files as one archive.

use std::fs::{self, Metadata};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};

use super::encode::encode;
use super::settings::{Compression, Settings, Task, Work};
use super::summary::Summary;
use super::zip;
use crate::io::archive::Item;
use crate::io::choose::EntryKind;
use crate::io::system::paths;
use crate::io::unpack::{Container, Format};
use crate::io::{
    Decoding, Output, Source, display_name, is_dash, messages, names_a_descriptor, same_file,
};

/// Whether `sources` are to become one archive, and not be compressed as they are.
pub fn is_wanted(sources: &[PathBuf], settings: &Settings) -> bool {
    let Task::Compress(compression) = settings.task else { return false };
    let is_zip = matches!(compression, Compression::Zip(_));
    let is_ready = |source: &Path| {
        let container = Format::Archive(if is_zip { Container::Zip } else { Container::Tar });
        let format = || Source::open(source, Decoding::Raw).ok()?.format();
        let is_stream = is_dash(source)
            || names_a_descriptor(source)
            || source.exists() && !source.is_file() && !source.is_dir();
        is_stream || source.is_file() && format() == Some(container)
    };
    match sources {
        [only] if (is_zip || settings.names_archive()) && is_ready(only) => false,
        _ if is_zip || settings.names_archive() => true,
        _ if settings.hides_archive => false,
        _ => {
            !settings.recursive && sources.iter().any(|source| !is_dash(source) && source.is_dir())
        }
    }
}

/// Writes the archive of `sources`. One that cannot be read is reported and left out.
pub fn write(
    sources: &[PathBuf],
    target: &Path,
    output: &mut Output,
    work: Work,
) -> Result<Summary> {
    let (settings, has_failed) = (work.settings, Arc::new(AtomicBool::new(false)));
    let Task::Compress(compression) = settings.task else { bail!("only compress makes archives") };
    let own_files: Vec<_> =
        fs::metadata(target).ok().into_iter().chain(output.regular_file()).collect();
    let mut items = Vec::new();
    for source in sources {
        for item in items_of(source, settings, &own_files) {
            item.map(|item| items.push(item)).unwrap_or_else(|error| {
                messages::report(&error);
                has_failed.store(true, Ordering::Relaxed);
            });
        }
    }
    let has_sources = !(items.is_empty() && has_failed.load(Ordering::Relaxed));
    ensure!(has_sources, "{}: not written, for want of its sources", display_name(target));
    if settings.chooser.has_patterns() {
        drop_empty_folders(&mut items);
    }
    let sizes = match compression {
        Compression::Zip(level) => zip::write(&items, level, output, work, &has_failed)?,
        _ => {
            let tar = Source::of_tar(target.as_os_str().as_bytes(), items, has_failed.clone());
            encode(tar, output, compression, work)?
        }
    };
    Ok(Summary {
        is_incomplete: has_failed.load(Ordering::Relaxed),
        ..Summary::new(&sources[0], sizes)
    })
}

/// `source`, and what is chosen below it, but for `own_files`.
fn items_of(source: &Path, settings: &Settings, own_files: &[Metadata]) -> Vec<Result<Item>> {
    // As in tar, a name keeps only what follows its last `..`, so that it unpacks where it is told to.
    let name_of = |path: &Path| {
        let parts = path.components().rev().take_while(|part| *part != Component::ParentDir);
        let mut parts: Vec<_> = parts.filter(|it| matches!(it, Component::Normal(_))).collect();
        parts.reverse();
        parts.into_iter().collect::<PathBuf>().into_os_string().into_encoded_bytes()
    };
    let item = |path: PathBuf, metadata: std::io::Result<Metadata>| {
        let metadata = metadata.with_context(|| display_name(&path))?;
        Ok(Item { name: name_of(&path), path, metadata })
    };
    let root = item(source.to_owned(), fs::metadata(source)).and_then(|root: Item| {
        let (name, metadata) = (display_name(source), &root.metadata);
        ensure!(
            metadata.is_dir() || metadata.is_file(),
            "{name}: only files and folders can be members"
        );
        Ok(root)
    });
    let is_folder = root.as_ref().is_ok_and(|root| root.metadata.is_dir());
    let below =
        is_folder.then(|| settings.chooser.entries_as(source, source)).into_iter().flatten();
    let below = below.filter_map(|entry| match entry {
        Ok(entry) if entry.kind == EntryKind::Special => {
            settings.warn(&format!(
                "{}: warning: is a device, FIFO or socket, and is skipped",
                display_name(&entry.path)
            ));
            None
        }
        entry => Some(entry.and_then(|it| item(it.path.clone(), paths::own_metadata(&it.path)))),
    });
    let is_own = |item: &Item| own_files.iter().any(|own| same_file(own, &item.metadata));
    let is_left_out = |item: &Item| item.name.is_empty() || is_own(item);
    [root].into_iter().chain(below).filter(|item| !item.as_ref().is_ok_and(is_left_out)).collect()
}

fn drop_empty_folders(items: &mut Vec<Item>) {
    let mut next = PathBuf::new();
    items.reverse();
    items.retain(|item| {
        let is_kept = !item.metadata.is_dir() || next.starts_with(&item.path);
        if is_kept {
            next.clone_from(&item.path);
        }
        is_kept
    });
    items.reverse();
}
