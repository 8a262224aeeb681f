//! The files under a folder, in name order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use ignore::WalkBuilder;

use super::display_name;

/// Which files a walk yields. By default, every regular file that no symbolic link leads to.
#[derive(Clone, Copy, Default)]
pub struct Walk {
    pub follows_links: bool,
    /// Skips what git would ignore, and `.git`.
    pub obeys_gitignore: bool,
}

/// A symbolic link that leads back to a folder above it. Skipping it loses nothing.
#[derive(Debug, thiserror::Error)]
#[error("recursive directory loop")]
pub struct Loop;

impl Walk {
    /// The regular files under the folder `root`. An entry that cannot be read is an error in its
    /// place, and the walk goes on.
    pub fn files(self, root: &Path) -> impl Iterator<Item = Result<PathBuf>> + Send + use<> {
        self.files_where(root, |_, _| true)
    }

    /// Like [`Walk::files`], but skips each entry below `root` for which `keep(path, is_folder)` is false.
    pub fn files_where<Keep: Fn(&Path, bool) -> bool + Send + Sync + 'static>(
        self,
        root: &Path,
        keep: Keep,
    ) -> impl Iterator<Item = Result<PathBuf>> + Send + use<Keep> {
        let git = self.obeys_gitignore;
        let keep = Arc::new(keep);
        let keep_link = keep.clone();
        let entries = WalkBuilder::new(root)
            .standard_filters(false)
            .parents(git)
            .git_ignore(git)
            .git_exclude(git)
            .git_global(git)
            .require_git(false)
            .follow_links(self.follows_links)
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()))
            .filter_entry(move |entry| {
                let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
                !(git && entry.file_name() == ".git") && keep(entry.path(), is_folder)
            })
            .build();
        entries.filter_map(move |entry| match entry {
            Ok(entry) => entry.file_type()?.is_file().then(|| Ok(entry.into_path())),
            Err(error) if broken_link(&error).is_some_and(|link| !keep_link(link, false)) => None,
            Err(error) => Some(Err(describe(error))),
        })
    }
}

/// The link that `error` is about, if it leads nowhere. Following it fails before any filter sees it.
fn broken_link(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithDepth { err, .. } => broken_link(err),
        ignore::Error::WithPath { path, .. } if path.is_symlink() && !path.exists() => Some(path),
        _ => None,
    }
}

/// Puts an error of the walk in the form `PATH: cause`.
fn describe(error: ignore::Error) -> anyhow::Error {
    match error {
        ignore::Error::WithDepth { err, .. } => describe(*err),
        ignore::Error::WithPath { path, err } => describe(*err).context(display_name(&path)),
        ignore::Error::Loop { child, .. } => anyhow!(Loop).context(display_name(&child)),
        // The outer layers repeat the path.
        ignore::Error::Io(error) => anyhow!("{}", anyhow::Error::new(error).root_cause()),
        other => other.into(),
    }
}
