//! Which inputs are searched, and in what order: the operands, with folders walked and archives opened.

use std::fs;
use std::iter;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::args::{Args, DeviceAction, FolderAction};
use crate::io::archive::{self, Archive, Member};
use crate::io::choose::{Chooser, EntryKind, Step, Verdict};
use crate::io::system::paths::as_path;
use crate::io::{dash, is_dash, result_name};

/// One input to search.
pub struct Haystack {
    pub origin: Origin,
    pub shows_name: bool,
    pub is_operand: bool,
    /// No glob or type asks for it, so it is wanted only if it is an archive.
    pub is_unasked: bool,
}

pub enum Origin {
    /// A regular file, or a path that will fail to open.
    File(PathBuf),
    /// Stdin, a FIFO or a device, which must be read in its turn.
    Stream(PathBuf),
    /// A folder that is not to be walked.
    Folder(PathBuf),
    Member(Box<Member>),
}

pub enum Item {
    Haystack(Haystack),
    Error(anyhow::Error),
    Warning(String),
}

pub type Items<'a> = Box<dyn Iterator<Item = Item> + Send + 'a>;

pub struct Haystacks {
    operands: Vec<PathBuf>,
    folders: FolderAction,
    skips_devices: bool,
    chooser: Chooser,
    /// `-H` or `-h`.
    shows_names: Option<bool>,
    pub stdin_name: Vec<u8>,
    warns_of_nothing: bool,
    /// The suffixes with which an operand that does not exist is tried, as gzip does.
    suffixes: &'static [&'static str],
}

impl Haystacks {
    /// The pattern must be gone from the operands.
    pub fn new(args: &Args, gives_hints: bool) -> Result<Self> {
        let Args { operands, files, choice, output, text, .. } = args;
        let recursive =
            files.recursive || files.dereference_recursive || choice.project || files.lists;
        let mut chooser = Chooser::new(choice.choice())?;
        chooser.grep_globs = files.globs.compile(text.decoding())?;
        (chooser.follows_links, chooser.looks_into_archives) =
            (files.dereference_recursive, files.archives);
        let lists_names = output.files_with_matches || output.files_without_match;
        let label = output.label.as_ref().map(|label| label.as_bytes());
        let label = (args.is_zgrep && lists_names).then_some(&b"-"[..]).or(label);
        let by_default = (output.vimgrep || files.archives).then_some(true);
        Ok(Self {
            operands: operands.iter().map(PathBuf::from).collect(),
            folders: match files.directories {
                Some(action) => action,
                None if recursive => FolderAction::Recurse,
                None => FolderAction::Read,
            },
            skips_devices: files.devices == Some(DeviceAction::Skip),
            chooser,
            shows_names: (output.with_filename || output.no_filename)
                .then_some(output.with_filename)
                .or(by_default),
            stdin_name: label.unwrap_or(result_name(dash())).to_vec(),
            warns_of_nothing: gives_hints,
            suffixes: if args.is_zgrep { &[".gz", ".z", "-z", ".Z"] } else { &[] },
        })
    }

    pub fn walks(&self) -> bool {
        self.folders == FolderAction::Recurse
    }

    /// Every input in order. A folder that cannot be read is an error in its place.
    pub fn all(&self) -> Items<'_> {
        match self.folders {
            FolderAction::Recurse if self.operands.is_empty() => self.under(None),
            _ if self.operands.is_empty() => self.of_operand(dash()),
            _ => Box::new(self.operands.iter().flat_map(|operand| self.of_operand(operand))),
        }
    }

    pub fn within(&self, archive: Archive) -> Items<'_> {
        Box::new(archive.filter_map(|member| match member {
            Err(error) => Some(Item::Error(error)),
            Ok(member) if member.kind != archive::Kind::File => None,
            Ok(member) => match self.chooser.judge_member(&member.path, false) {
                Verdict::Excluded(_) => None,
                verdict => {
                    Some(self.found(Origin::Member(Box::new(member)), verdict != Verdict::Taken))
                }
            },
        }))
    }

    /// The file to read for `path`, which keeps its own name in results.
    pub fn stand_in(&self, path: &Path) -> Option<PathBuf> {
        let with = |suffix: &&str| {
            as_path(&[path.as_os_str().as_bytes(), suffix.as_bytes()].concat()).to_owned()
        };
        let is_missing = !self.suffixes.is_empty() && !path.exists();
        self.suffixes.iter().filter(|_| is_missing).map(with).find(|it| it.exists())
    }

    fn found(&self, origin: Origin, is_unasked: bool) -> Item {
        let shows_name = self.shows_names.unwrap_or(true);
        Item::Haystack(Haystack { origin, shows_name, is_operand: false, is_unasked })
    }

    fn of_operand(&self, path: &Path) -> Items<'_> {
        let shows_name = self.shows_names.unwrap_or(self.operands.len() > 1);
        let one = |origin: fn(PathBuf) -> Origin, is_unasked| -> Items {
            let haystack =
                Haystack { origin: origin(path.into()), shows_name, is_operand: true, is_unasked };
            Box::new(iter::once(Item::Haystack(haystack)))
        };
        if is_dash(path) {
            return one(Origin::Stream, false);
        }
        let Ok(metadata) = fs::metadata(path) else { return one(Origin::File, false) };
        let is_unasked = match self.chooser.judge_operand(path, metadata.is_dir()) {
            Verdict::Taken => false,
            Verdict::Unasked(_) if self.chooser.looks_into_archives => true,
            _ => return Box::new(iter::empty()),
        };
        match (metadata.is_dir(), self.folders) {
            (true, FolderAction::Recurse) => self.under(Some(path)),
            (true, FolderAction::Read) => one(Origin::Folder, false),
            (false, _) if metadata.is_file() => one(Origin::File, is_unasked),
            (false, _) if !self.skips_devices => one(Origin::Stream, is_unasked),
            _ => Box::new(iter::empty()),
        }
    }

    /// The files under `folder`, or else under the current one.
    fn under(&self, folder: Option<&Path>) -> Items<'_> {
        let mut root = folder.map(|folder| folder.as_os_str().as_bytes());
        while let Some(longer) = root.filter(|root| root.len() > 2 && root.ends_with(b"//")) {
            root = Some(&longer[..longer.len() - 1]);
        }
        Box::new(self.chooser.walk(root.map(as_path)).filter_map(|step| {
            match step {
                Step::Entry(entry) => (entry.kind == EntryKind::File)
                    .then(|| self.found(Origin::File(entry.path), entry.is_unasked)),
                Step::Error(error) => Some(Item::Error(error)),
                Step::Loop(message) => Some(Item::Warning(message)),
                Step::NothingLeft(message) => {
                    self.warns_of_nothing.then_some(Item::Warning(message))
                }
            }
        }))
    }
}
