//! The files that an index is made from.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use crate::formats::trie;
use crate::io::choose::{Chooser, Entry};
use crate::io::system::paths;
use crate::io::{self, is_dash, messages, result_name};

pub struct Input {
    /// What leads to it from here.
    pub path: PathBuf,
    /// What the index calls it.
    pub name: Vec<u8>,
    /// If it is a regular file.
    pub metadata: Option<Metadata>,
    /// For what was once a pipe: its record in the old index, and the bytes kept there.
    pub kept: Option<(trie::IndexedFile, Vec<u8>)>,
}

/// The files to read. Each that fails is reported, and then no index is written.
pub struct Inputs {
    /// The index that is being written, and the one that it replaces.
    own_files: Vec<Metadata>,
    pub list: Vec<Input>,
    pub has_failed: bool,
}

impl Inputs {
    pub fn new(own_files: Vec<Metadata>) -> Self {
        Self { own_files, list: Vec::new(), has_failed: false }
    }

    /// Adds the file at `path`, which the user gave as `name`, or stdin for `-`.
    pub fn add_named(&mut self, path: &Path, name: &Path) {
        // Opening a FIFO here would use up its writer. Reading the file reports other failures.
        let metadata = match is_dash(path) {
            true => io::Input::open(path).ok().map(|stdin| stdin.metadata.clone()),
            false => fs::metadata(path).ok(),
        };
        if !self.add(path.to_owned(), name, metadata) {
            self.fail(&anyhow!(
                "{}: is the index itself; choose another target",
                io::display_name(name)
            ));
        }
    }

    /// Likewise; or if that is a folder, each file below it but the index.
    pub fn add_tree(&mut self, path: &Path, name: &Path, chooser: &Chooser) {
        if is_dash(path) || !path.is_dir() {
            return self.add_named(path, name);
        }
        for found in chooser.entries_as(path, name).filter(Entry::may_be_file) {
            match found {
                Ok(Entry { path: file, .. }) => {
                    let name = name.join(file.strip_prefix(path).expect("it was found below"));
                    let metadata = paths::metadata(&file).ok();
                    self.add(file, &name, metadata);
                }
                Err(error) => self.fail(&error),
            }
        }
    }

    /// False if it is the index.
    fn add(&mut self, path: PathBuf, name: &Path, metadata: Option<Metadata>) -> bool {
        let metadata = metadata.filter(Metadata::is_file);
        let is_own = |metadata| self.own_files.iter().any(|own| io::same_file(own, metadata));
        if metadata.as_ref().is_some_and(is_own) {
            return false;
        }
        self.list.push(Input { path, name: result_name(name).to_vec(), metadata, kept: None });
        true
    }

    fn fail(&mut self, error: &anyhow::Error) {
        messages::report(error);
        self.has_failed = true;
    }

    /// The files' total size, or else the name of the one with which it passes `limit`.
    pub fn total_within(&self, limit: usize) -> Result<u64, String> {
        self.list.iter().try_fold(0, |total, input| {
            match total + input.metadata.as_ref().map_or(0, Metadata::len) {
                total if total <= limit as u64 => Ok(total),
                _ => Err(io::display_name(&input.path)),
            }
        })
    }

    /// Has `read` take each file.
    pub fn read_each(&mut self, mut read: impl FnMut(Input) -> Result<()>) {
        for input in std::mem::take(&mut self.list) {
            if let Err(error) = read(input) {
                self.fail(&error);
            }
        }
    }
}
