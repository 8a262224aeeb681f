//! The entries under a folder, in name order.
//!
//! A folder is read whole and closed before any below it is opened, so any depth takes one descriptor.
//! `walkdir` is not used, since it fails on a path that is longer than the system takes at once.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use rustix::fs::{AtFlags, Dir, FileType, OFlags, Stat, fstat, statat};

use super::rules::Rules;
use super::{Chooser, Verdict};
use crate::io::system::paths::{self, display_name};

pub enum Step {
    Entry(Entry),
    /// The walk goes on.
    Error(anyhow::Error),
    /// A symbolic link leads back to a folder above it. Skipping it loses nothing.
    Loop(String),
    /// A warning that the folder has files, but none was chosen.
    NothingLeft(String),
}

pub struct Entry {
    pub path: PathBuf,
    pub kind: EntryKind,
    /// Only its members can be wanted, if it has any.
    pub is_unasked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    /// One that is not followed.
    SymbolicLink,
    /// A device, a FIFO or a socket.
    Special,
}

impl Entry {
    /// Whether this is a regular file, or an error that may stand for some.
    pub fn may_be_file(found: &anyhow::Result<Self>) -> bool {
        !found.as_ref().is_ok_and(|entry| entry.kind != EntryKind::File)
    }
}

pub struct Walk<'a> {
    chooser: &'a Chooser,
    rules: Option<Rules>,
    root: PathBuf,
    /// What globs take the root to be called, if not by its path.
    alias: Option<PathBuf>,
    /// The folder to read next, and then those that are under way, from the root down.
    unread: Option<PathBuf>,
    folders: Vec<Folder>,
    /// What has left entries out, for as long as no file has been taken.
    culprits: Option<BTreeSet<&'static str>>,
}

struct Folder {
    path: PathBuf,
    /// Known if links are followed.
    identity: Option<Stat>,
    /// Those that are left, last first.
    entries: Vec<(OsString, FileType)>,
}

impl<'a> Walk<'a> {
    pub fn new(chooser: &'a Chooser, root: Option<&Path>, name: Option<&Path>) -> Self {
        let alias = name.filter(|_| name != root).map(Path::to_owned);
        let root = root.map_or_else(PathBuf::new, Path::to_owned);
        let (rules, unread) = (Rules::above(or_here(&root), &chooser.choice), Some(root.clone()));
        Self {
            chooser,
            rules,
            root,
            alias,
            unread,
            folders: Vec::new(),
            culprits: Some(BTreeSet::new()),
        }
    }

    fn enter(&mut self, path: &Path) -> io::Result<()> {
        let descriptor = paths::open(or_here(path), OFlags::DIRECTORY)?;
        let identity = self.chooser.follows_links.then(|| fstat(&descriptor)).transpose()?;
        let mut entries = Vec::new();
        for entry in Dir::new(descriptor)? {
            let entry = entry?;
            let name = entry.file_name().to_bytes();
            if !matches!(name, b"." | b"..") {
                entries.push((OsString::from_vec(name.to_vec()), entry.file_type()));
            }
        }
        entries.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        if let Some(rules) = &mut self.rules {
            let has = |wanted: &str| entries.iter().any(|(name, _)| name == wanted);
            rules.enter(or_here(path), path.file_name().unwrap_or_default(), has);
        }
        self.folders.push(Folder { path: path.to_owned(), identity, entries });
        Ok(())
    }

    /// `None` if the entry is left out.
    fn visit(&mut self, path: PathBuf, name: OsString, listed: FileType) -> Option<Step> {
        let Chooser { choice, follows_links, .. } = self.chooser;
        let is_unknown = listed == FileType::Unknown
            || listed == FileType::Symlink && *follows_links
            || listed == FileType::RegularFile && choice.max_file_len.is_some();
        let flags = if *follows_links { AtFlags::empty() } else { AtFlags::SYMLINK_NOFOLLOW };
        let status = is_unknown.then(|| paths::at_any_depth(&path, |at, it| statat(at, it, flags)));
        let known = status.as_ref().and_then(|status| status.as_ref().ok());
        let kind = match known.map_or(listed, |status| FileType::from_raw_mode(status.st_mode)) {
            FileType::RegularFile => EntryKind::File,
            FileType::Directory => EntryKind::Folder,
            FileType::Symlink => EntryKind::SymbolicLink,
            _ => EntryKind::Special,
        };
        let len = known.filter(|_| kind == EntryKind::File).map(|status| status.st_size as u64);
        let is_unasked = match self.judge(&path, &name, kind == EntryKind::Folder, len) {
            Verdict::Taken => false,
            Verdict::Unasked(_) if self.chooser.looks_into_archives => true,
            Verdict::Unasked(culprit) | Verdict::Excluded(culprit) => {
                self.culprits.iter_mut().for_each(|culprits| _ = culprits.insert(culprit));
                return None;
            }
        };
        let is_same = |(a, b): (&Stat, &Stat)| (a.st_dev, a.st_ino) == (b.st_dev, b.st_ino);
        if self.folders.iter().filter_map(|it| it.identity.as_ref().zip(known)).any(is_same) {
            return Some(Step::Loop(format!("{}: recursive directory loop", display_name(&path))));
        }
        if let Some(Err(error)) = status {
            return Some(failure(error, &path));
        }
        match kind {
            EntryKind::Folder => self.unread = Some(path.clone()),
            EntryKind::File => self.culprits = None,
            _ => {}
        }
        Some(Step::Entry(Entry { path, kind, is_unasked }))
    }

    fn judge(
        &mut self,
        path: &Path,
        name: &OsString,
        is_folder: bool,
        len: Option<u64>,
    ) -> Verdict {
        let choice = &self.chooser.choice;
        if choice.max_depth.is_some_and(|most| self.folders.len() as u64 > most) {
            return Verdict::Excluded("--max-depth");
        }
        if choice.max_file_len.zip(len).is_some_and(|(most, len)| len > most) {
            return Verdict::Excluded("--max-filesize");
        }
        if choice.obeys_gitignore && name == ".git" {
            return Verdict::Excluded("the ignore rules");
        }
        let is_hidden =
            choice.is_project && !choice.takes_hidden && name.as_encoded_bytes().starts_with(b".");
        let is_ignored = || self.rules.as_mut()?.ignore(name, is_folder);
        let aliased = self
            .alias
            .as_ref()
            .and_then(|alias| Some(alias.join(path.strip_prefix(&self.root).ok()?)));
        self.chooser.judge(aliased.as_deref().unwrap_or(path), is_folder, is_ignored, is_hidden)
    }

    fn warning_of_nothing(&mut self) -> Option<Step> {
        let culprits = Vec::from_iter(self.culprits.take().filter(|it| !it.is_empty())?);
        let is_file = |step| matches!(step, Step::Entry(Entry { kind: EntryKind::File, .. }));
        Chooser::default().walk(Some(or_here(&self.root))).any(is_file).then(|| {
            let (name, culprits) = (display_name(or_here(&self.root)), culprits.join(" and "));
            Step::NothingLeft(format!("{name}: warning: {culprits} left none of its files"))
        })
    }
}

impl Iterator for Walk<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if let Some(path) = self.unread.take()
            && let Err(error) = self.enter(&path)
        {
            return Some(failure(error, &path));
        }
        while let Some(folder) = self.folders.last_mut() {
            let Some((name, kind)) = folder.entries.pop() else {
                self.folders.pop();
                self.rules.iter_mut().for_each(Rules::leave);
                continue;
            };
            let path = folder.path.join(&name);
            if let Some(step) = self.visit(path, name, kind) {
                return Some(step);
            }
        }
        self.warning_of_nothing()
    }
}

fn or_here(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

fn failure(error: io::Error, path: &Path) -> Step {
    Step::Error(anyhow!(error).context(display_name(or_here(path))))
}
