//! Finding the sources of an index again, and knowing whether they have changed.

use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};

use crate::commands::Globals;
use crate::formats::trie::{FileTable, IndexedFile, Origin, Seal, Stamp};
use crate::io::system::paths::{self, as_path};
use crate::io::threads::{self, Width};
use crate::io::{self, Contents, Decoding, messages};
use crate::render::escape;

pub const CHANGED: &str =
    "this source has changed since it was indexed; run `trie update`, or index it again";

/// That of a file with this `content`.
pub fn stamp(metadata: &Metadata, content: &[u8]) -> Stamp {
    Stamp {
        len: metadata.len(),
        seconds: metadata.mtime(),
        nanoseconds: metadata.mtime_nsec() as u64,
        seal: Some(Seal { identity: identity(metadata), checksum: crc32fast::hash(content) }),
    }
}

fn identity(metadata: &Metadata) -> u64 {
    metadata.ino().rotate_left(32) ^ changed_at(metadata).as_nanos() as u64
}

fn changed_at(metadata: &Metadata) -> Duration {
    Duration::new(metadata.ctime() as u64, metadata.ctime_nsec() as u32)
}

/// Waits until a write to a file would change its time. Clocks that stamp files move in ticks, so a
/// file written a moment ago could be written again and keep its stamp.
pub fn wait_until_stamp_is_old(metadata: &Metadata) {
    const TICK: Duration = Duration::from_millis(10);
    let age = UNIX_EPOCH.elapsed().ok().and_then(|now| now.checked_sub(changed_at(metadata)));
    if let Some(age) = age.filter(|_| metadata.is_file()) {
        std::thread::sleep(TICK.saturating_sub(age));
    }
}

/// Turns the names of sources into paths that lead to them from any working folder.
pub struct Locator<'a> {
    working_folder: &'a Path,
    /// Where the index was written and where it is now, if it has moved.
    moved: Option<(&'a Path, PathBuf)>,
}

impl<'a> Locator<'a> {
    pub fn new(sources: &'a FileTable, index: Option<&Path>) -> Self {
        let then = as_path(&sources.index_folder);
        let now = index.and_then(|index| Some(index.canonicalize().ok()?.parent()?.to_owned()));
        let moved = now.filter(|now| now != then).map(|now| (then, now));
        Self { working_folder: as_path(&sources.working_folder), moved }
    }

    /// The sources that are as they were indexed, each with its position. The others are reported.
    pub fn unchanged<'s>(
        &self,
        sources: &'s FileTable,
        unpacks: bool,
        globals: &Globals,
    ) -> Result<Vec<(u64, &'s IndexedFile)>> {
        const BATCH_LEN: usize = 256;
        let threads = if sources.list.len() > BATCH_LEN { globals.threads() } else { 1 };
        let (mut unchecked, mut unchanged) = (sources.placed(), Vec::new());
        threads::ordered(
            Width::of(threads),
            |batch: &mut Vec<_>| {
                batch.extend(unchecked.by_ref().take(BATCH_LEN).map(|placed| (placed, Ok(()))));
                Ok(!batch.is_empty())
            },
            |(): &mut (), batch| {
                batch
                    .iter_mut()
                    .for_each(|((_, source), verdict)| *verdict = self.check(source, unpacks));
                Ok(())
            },
            |batch| {
                for (placed, verdict) in batch.drain(..) {
                    verdict
                        .map_or_else(|error| messages::report(&error), |()| unchanged.push(placed));
                }
                Ok(ControlFlow::Continue(()))
            },
        )?;
        Ok(unchanged)
    }

    fn check(&self, IndexedFile { name, origin, .. }: &IndexedFile, unpacks: bool) -> Result<()> {
        let Origin::File(indexed) = *origin else { return Ok(()) };
        let (path, name) = (self.path(name), || escape::visible(name));
        let metadata = paths::metadata(&path).context("this source of the index cannot be found");
        ensure!(
            is_unchanged(&path, &metadata.with_context(name)?, indexed, unpacks),
            "{}: {CHANGED}",
            name()
        );
        Ok(())
    }

    /// The bytes of a source, which has been checked.
    pub fn read(&self, name: &[u8], unpacks: bool) -> Result<Contents> {
        io::Source::open(&self.path(name), Decoding::Raw)?
            .unpacked_if(unpacks)
            .contents(0, |_| Ok(()))
    }

    /// A source that moved with the index is taken from there, and any other from where it was.
    fn path(&self, name: &[u8]) -> PathBuf {
        let original = resolve(self.working_folder, as_path(name));
        let moved = self.moved.as_ref().map(|(then, now)| resolve(now, &relative(then, &original)));
        let path = moved.filter(|moved| moved.exists()).unwrap_or(original);
        // The way down from the root may be shut, though the user already stands below it.
        let is_shut =
            fs::metadata(&path).is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
        match is_shut.then(std::env::current_dir) {
            Some(Ok(here)) => relative(&here, &path),
            _ => path,
        }
    }

    /// Likewise for a file or folder that was given as `name`. Wherever the index goes, there is a `.`
    /// beside it, so a folder has moved only if some source in it has.
    pub fn root(&self, name: &[u8], sources: &FileTable) -> PathBuf {
        let (original, found) = (resolve(self.working_folder, as_path(name)), self.path(name));
        let mut inside =
            sources.list.iter().filter(|it| as_path(&it.name).starts_with(as_path(name)));
        let has_moved = |it: &IndexedFile| {
            self.path(&it.name) != resolve(self.working_folder, as_path(&it.name))
        };
        if found != original && original.exists() && !inside.any(has_moved) {
            original
        } else {
            found
        }
    }
}

/// Whether the file at `path` is as it was `indexed`. It is read only if its attributes leave that open.
pub fn is_unchanged(path: &Path, metadata: &Metadata, indexed: Stamp, unpacks: bool) -> bool {
    let has_content = |checksum| {
        let document =
            io::Source::open(path, Decoding::Raw).and_then(|it| it.unpacked_if(unpacks).document());
        document.is_ok_and(|document| crc32fast::hash(&document.stored) == checksum)
    };
    metadata.is_file()
        && (metadata.len(), metadata.mtime()) == (indexed.len, indexed.seconds)
        // Archives and some file systems keep only whole seconds.
        && [0, indexed.nanoseconds].contains(&(metadata.mtime_nsec() as u64))
        && indexed.seal.is_none_or(|seal| seal.identity == identity(metadata) || has_content(seal.checksum))
}

/// `path` as seen from `folder`. That has no symbolic links, so a leading `..` is its parent.
fn resolve(folder: &Path, path: &Path) -> PathBuf {
    let mut resolved = folder.to_owned();
    let mut components = path.components().filter(|&part| part != Component::CurDir).peekable();
    while components.next_if_eq(&Component::ParentDir).is_some() {
        resolved.pop();
    }
    resolved.extend(components);
    resolved
}

/// The way from `folder` to `path`, both absolute.
fn relative(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}
