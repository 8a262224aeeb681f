//! Which files of a folder, and which members of an archive, a command takes.
//!
//! A [`Chooser`] judges names by globs and types. Its [`walk`] also obeys the [`rules`] that it finds
//! in the folders and in their [`repository`].

mod glob;
mod repository;
mod rules;
mod walk;

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
pub use glob::GrepGlobs;
use ignore::Match;
use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};
pub use walk::{Entry, EntryKind, Step};

use super::messages;
use super::system::paths::as_path;
use crate::formats::choice::Choice;

#[derive(Default)]
pub struct Chooser {
    choice: Choice,
    globs: Option<Override>,
    types: Option<Types>,
    pub grep_globs: GrepGlobs,
    pub follows_links: bool,
    /// Whether a file that no glob or type asks for may still be an archive, with members that one does.
    pub looks_into_archives: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Taken,
    /// Only others are asked for, by this option.
    Unasked(&'static str),
    Excluded(&'static str),
}

impl Chooser {
    pub fn new(choice: Choice) -> Result<Self> {
        let globs = (!choice.globs.is_empty()).then(|| {
            let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
            choice.globs.iter().try_for_each(|glob| globs.add(glob).map(drop))?;
            globs.build()
        });
        let has_types = !(choice.types.is_empty() && choice.excluded_types.is_empty());
        let types = has_types.then(|| {
            let mut types = TypesBuilder::new();
            types.add_defaults();
            choice.types.iter().for_each(|name| _ = types.select(name));
            choice.excluded_types.iter().for_each(|name| _ = types.negate(name));
            types.build().map_err(|error| anyhow!("{error}; --type-list shows the types"))
        });
        let (globs, types) = (globs.transpose().context("-g")?, types.transpose()?);
        Ok(Self { choice, globs, types, ..Self::default() })
    }

    /// Whether globs or types choose.
    pub fn has_patterns(&self) -> bool {
        self.globs.is_some() || self.types.is_some()
    }

    /// Each type of file on a line, with its globs.
    pub fn type_list() -> String {
        let types = TypesBuilder::new().add_defaults().definitions();
        types.iter().map(|it| format!("{}: {}\n", it.name(), it.globs().join(", "))).collect()
    }

    /// Everything under the folder `root`, in name order. Without a `root` that is the current folder,
    /// and paths have no `./`.
    pub fn walk<'a>(&'a self, root: Option<&Path>) -> impl Iterator<Item = Step> + Send + use<'a> {
        walk::Walk::new(self, root, root)
    }

    /// The entries under `root`, and each error in its place. Warnings are printed.
    /// Globs see them as if the root were called `name`.
    pub fn entries_as<'a>(
        &'a self,
        root: &Path,
        name: &Path,
    ) -> impl Iterator<Item = Result<Entry>> + use<'a> {
        walk::Walk::new(self, Some(root), Some(name)).filter_map(|step| match step {
            Step::Entry(entry) => Some(Ok(entry)),
            Step::Error(error) => Some(Err(error)),
            Step::Loop(message) | Step::NothingLeft(message) => {
                messages::warn(message);
                None
            }
        })
    }

    /// The regular files among those.
    pub fn files<'a>(&'a self, root: &Path) -> impl Iterator<Item = Result<Entry>> + use<'a> {
        self.entries_as(root, root).filter(Entry::may_be_file)
    }

    /// Only grep's globs apply to an operand.
    pub fn judge_operand(&self, path: &Path, is_folder: bool) -> Verdict {
        self.grep_globs.judge(path.as_os_str().as_bytes(), is_folder)
    }

    /// A member is judged by its path in the archive, and by those of the folders on the way.
    pub fn judge_member(&self, path: &[u8], is_folder: bool) -> Verdict {
        let mut path = path.strip_suffix(b"/").unwrap_or(path);
        while let Some(rest) = path.strip_prefix(b"./").or(path.strip_prefix(b"/")) {
            path = rest;
        }
        let judge = |path, is_folder| self.judge(as_path(path), is_folder, || None, false);
        let mut folders = memchr::memchr_iter(b'/', path).map(|end| judge(&path[..end], true));
        folders.find(|&it| it != Verdict::Taken).unwrap_or_else(|| judge(path, is_folder))
    }

    /// In ripgrep's order: a glob overrides the rules of the folders, which `is_ignored` asks, and
    /// what any of them or a type asks for is taken though hidden.
    fn judge(
        &self,
        path: &Path,
        is_folder: bool,
        is_ignored: impl FnOnce() -> Option<bool>,
        is_hidden: bool,
    ) -> Verdict {
        let name = path.as_os_str().as_bytes().rsplit(|&byte| byte == b'/').next();
        let mut verdict = self.grep_globs.judge(name.unwrap_or_default(), is_folder);
        if matches!(verdict, Verdict::Excluded(_)) {
            return verdict;
        }
        match self.globs.as_ref().map_or(Match::None, |globs| globs.matched(path, is_folder)) {
            Match::Whitelist(_) => return verdict,
            // As a folder, it would be left out only by a glob that matches.
            Match::Ignore(_) if self.globs.iter().any(|it| it.matched(path, true).is_ignore()) => {
                return Verdict::Excluded("-g");
            }
            Match::Ignore(_) => verdict = Verdict::Unasked("-g"),
            Match::None => {}
        }
        let is_ignored = is_ignored();
        match self.types.as_ref().map_or(Match::None, |types| types.matched(path, is_folder)) {
            _ if is_ignored == Some(true) => Verdict::Excluded("the ignore rules"),
            Match::Whitelist(_) => verdict,
            Match::Ignore(glob) if glob.file_type_def().is_some() => {
                Verdict::Excluded("--type-not")
            }
            Match::None if !is_hidden || is_ignored == Some(false) => verdict,
            Match::Ignore(_) if !is_hidden => Verdict::Unasked("--type"),
            _ => Verdict::Excluded("--project without --hidden"),
        }
    }
}
