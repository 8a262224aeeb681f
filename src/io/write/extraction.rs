//! Members of archives, as files in one folder and never outside it.
//!
//! Checking a path and then using it would leave time for a link to appear on the way. So each folder
//! is opened from the one above it, following no link, and a file is made relative to the last.
//!
//! A member takes three steps, of which only the middle one runs beside those of others: finding its
//! folder, writing its bytes under a temporary name, and giving it its own.

use std::collections::HashSet;
use std::fs::{File, FileTimes, Permissions};
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow;
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rustix::fs::{
    AtFlags, Mode, OFlags, Timespec, Timestamps, linkat, mkdirat, openat, statat, symlinkat,
    unlinkat, utimensat,
};
use rustix::io::Errno;

use super::holes::Holes;
use super::output::{EXISTS, Existing};
use crate::io::read::Source;
use crate::io::read::archive::{Kind, Member};
use crate::io::system::descriptor::{self, threads_with_room_for_files};
use crate::io::system::paths::{as_path, display_name};
use crate::io::system::temporary::{MAX_OPEN, Temporary};
use crate::io::threads::{self, Width};
use crate::io::{Progress, messages};
use crate::outcome::Status;
use crate::render::escape;
use crate::text::detect::Decoding;

/// A shorter file is not searched for holes.
const MIN_SPARSE_LEN: u64 = 64 << 10;

pub struct Extraction {
    folders: Folders,
    existing: Existing,
    warns: bool,
    /// The paths that members have been given. A later member may replace those, or link to them.
    planned: HashSet<Vec<u8>>,
    links: HashSet<Vec<u8>>,
    has_dropped_slash: bool,
    /// Folders get their attributes last, since making a file in one changes its time.
    attributes: Vec<(Vec<u8>, Option<u32>, Option<SystemTime>)>,
}

struct Folders {
    root: Arc<OwnedFd>,
    /// The folder that was asked for last, since members mostly come folder by folder.
    last: (Vec<u8>, Arc<OwnedFd>),
    made: HashSet<Vec<u8>>,
}

/// A member whose place has been found.
struct Job {
    /// For messages.
    name: String,
    folder: Arc<OwnedFd>,
    leaf: Vec<u8>,
    existing: Existing,
    modified: Option<SystemTime>,
    state: State,
}

enum State {
    Unread(Box<Member>),
    File(Temporary),
    SymbolicLink(Vec<u8>),
    HardLink(Arc<OwnedFd>, Vec<u8>),
}

impl Extraction {
    /// Into the folder `root`, which is made if need be.
    pub fn new(root: &Path, existing: Existing, warns: bool) -> Result<Self> {
        let opened = std::fs::create_dir_all(root).and_then(|()| File::open(root));
        let root = Arc::new(OwnedFd::from(opened.with_context(|| display_name(root))?));
        let folders = Folders { last: (Vec::new(), root.clone()), root, made: HashSet::new() };
        let (planned, links, attributes) = Default::default();
        Ok(Self { folders, existing, warns, planned, links, has_dropped_slash: false, attributes })
    }

    /// Unpacks the members of one archive. Each that fails is reported, and stops no other.
    pub fn unpack(
        &mut self,
        mut members: impl Iterator<Item = Result<Member>> + Send,
        threads: usize,
        progress: &Progress,
    ) -> Result<Status> {
        let threads = threads_with_room_for_files(2 * threads).div_ceil(2);
        let mut status = Status::Yes;
        self.planned.clear();
        threads::ordered(
            Width { threads, blocks: (4 * threads).min(MAX_OPEN / 2) },
            |job: &mut Option<Result<Job>>| {
                *job = members.find_map(|member| member.and_then(|it| self.plan(it)).transpose());
                Ok(job.is_some())
            },
            |(): &mut (), job| {
                *job = job.take().map(|job| job?.read(progress));
                Ok(())
            },
            |job| {
                if let Some(Err(error)) = job.take().map(|job| job?.publish()) {
                    messages::report(&error);
                    status = Status::Failed;
                }
                Ok(ControlFlow::Continue(()))
            },
        )?;
        Ok(status)
    }

    /// `None` if nothing is left to do for `member`.
    fn plan(&mut self, member: Member) -> Result<Option<Job>> {
        let name = escape::visible(&member.name);
        if member.path.starts_with(b"/") && !std::mem::replace(&mut self.has_dropped_slash, true) {
            self.warn(format!("{name}: warning: a leading / is dropped from the paths of members"));
        }
        let path = self.inside(&member.path).context(name.clone())?;
        match member.kind {
            Kind::Special => {
                self.warn(format!("{name}: warning: is a device or a FIFO, and is skipped"))
            }
            Kind::Folder => {
                self.folders.open(&path, true).context(name)?;
                self.attributes.push((path, member.mode, member.modified));
            }
            _ => return self.plan_file(member, path, &name).context(name.clone()).map(Some),
        }
        Ok(None)
    }

    fn plan_file(&mut self, member: Member, path: Vec<u8>, name: &str) -> Result<Job> {
        ensure!(!path.is_empty(), "has no name");
        let (folder, leaf) = self.folders.open_parent(&path)?;
        let existing = if self.planned.contains(&path) { Existing::Replace } else { self.existing };
        if existing == Existing::Refuse
            && statat(&folder, &leaf[..], AtFlags::SYMLINK_NOFOLLOW).is_ok()
        {
            bail!(EXISTS);
        }
        let modified = member.modified;
        if member.kind == Kind::SymbolicLink {
            self.links.insert(path.clone());
        }
        let state = match &member.kind {
            Kind::HardLink(first) => {
                let first = self.inside(first)?;
                ensure!(
                    self.planned.contains(&first) && first != path,
                    "is another name for {}, which was not unpacked",
                    escape::visible(&first)
                );
                let (folder, leaf) = self.folders.open_parent(&first)?;
                State::HardLink(folder, leaf)
            }
            _ => State::Unread(Box::new(member)),
        };
        self.planned.insert(path);
        Ok(Job { name: name.to_owned(), folder, leaf, existing, modified, state })
    }

    /// `path` without its empty parts and dots, if it stays inside the root.
    fn inside(&self, path: &[u8]) -> Result<Vec<u8>> {
        let mut inside = Vec::new();
        for part in path.split(|&byte| byte == b'/').filter(|part| !matches!(*part, [] | b".")) {
            ensure!(part != b"..", "would land outside the folder, by its .., and is not written");
            ensure!(!self.links.contains(&inside), THROUGH_LINK);
            inside.extend((!inside.is_empty()).then_some(b'/'));
            inside.extend(part);
        }
        Ok(inside)
    }

    fn warn(&self, message: String) {
        if self.warns {
            messages::warn(message);
        }
    }

    /// Gives the folders that were made their modes and times, as far as the file system lets it.
    pub fn finish(mut self) {
        let umask = descriptor::umask();
        // The deepest go first, since a folder may lose the right to be entered.
        self.attributes.sort_by(|a, b| b.0.cmp(&a.0));
        for (path, mode, modified) in &self.attributes {
            let opened = self
                .folders
                .made
                .contains(path)
                .then(|| self.folders.open(path, false)?.try_clone());
            let Some(Ok(folder)) = opened.map(|opened| opened.map(File::from)) else { continue };
            let _ = mode
                .map(|mode| folder.set_permissions(Permissions::from_mode(mode & 0o777 & !umask)));
            let _ = modified.map(|time| folder.set_modified(time));
        }
    }
}

const THROUGH_LINK: &str =
    "would be written through a symbolic link, perhaps outside the folder, and is not";

impl Folders {
    fn open_parent(&mut self, path: &[u8]) -> io::Result<(Arc<OwnedFd>, Vec<u8>)> {
        let slash = memchr::memrchr(b'/', path);
        let folder = self.open(&path[..slash.unwrap_or(0)], true)?;
        Ok((folder, path[slash.map_or(0, |slash| slash + 1)..].to_vec()))
    }

    fn open(&mut self, path: &[u8], makes: bool) -> io::Result<Arc<OwnedFd>> {
        let (last_path, last) = &self.last;
        let is_below =
            path.strip_prefix(&last_path[..]).is_some_and(|rest| matches!(rest, [] | [b'/', ..]));
        let (mut folder, mut done) =
            if is_below { (last.clone(), last_path.len()) } else { (self.root.clone(), 0) };
        while done < path.len() {
            let start = done + usize::from(done > 0);
            done = memchr::memchr(b'/', &path[start..]).map_or(path.len(), |len| start + len);
            let (name, flags) =
                (&path[start..done], OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC);
            let open = || openat(&folder, name, flags, Mode::empty());
            let opened = match open() {
                Err(Errno::NOENT) if makes => {
                    mkdirat(&folder, name, Mode::from_raw_mode(0o777))?;
                    self.made.insert(path[..done].to_vec());
                    open()
                }
                Err(_) if rustix::fs::readlinkat(&folder, name, []).is_ok() => {
                    return Err(io::Error::other(THROUGH_LINK));
                }
                opened => opened,
            };
            folder = Arc::new(opened?);
        }
        self.last = (path.to_vec(), folder.clone());
        Ok(folder)
    }
}

impl Job {
    fn read(self, progress: &Progress) -> Result<Self> {
        let State::Unread(member) = self.state else { return Ok(self) };
        let (is_link, mode, len) = (member.kind == Kind::SymbolicLink, member.mode, member.len);
        let (source, name) = (Source::of_member(*member, Decoding::Raw)?, || self.name.clone());
        if is_link {
            let target = source.limited_to(libc::PATH_MAX as usize).document()?.stored;
            return Ok(Self { state: State::SymbolicLink(target), ..self });
        }
        let mode = mode.unwrap_or(0o666) & 0o777;
        let (file, temporary) =
            Temporary::create(Some(self.folder.clone()), Path::new(""), mode).with_context(name)?;
        let mut holes = (len >= MIN_SPARSE_LEN).then(|| Holes::new(&file)).flatten();
        source.copy(|bytes| {
            progress.advance(bytes.len() as u64);
            holes
                .as_mut()
                .map_or_else(|| (&file).write_all(bytes), |holes| holes.write(&file, bytes))
                .with_context(name)
        })?;
        holes.map_or(Ok(()), |mut holes| holes.finish(&file)).with_context(name)?;
        let _ = self.modified.map(|time| file.set_times(FileTimes::new().set_modified(time)));
        descriptor::close(file).with_context(name)?;
        Ok(Self { state: State::File(temporary), ..self })
    }

    fn publish(self) -> Result<()> {
        let Self { name, folder, leaf, existing, modified, state } = self;
        let leaf = as_path(&leaf);
        if existing == Existing::Replace && !matches!(state, State::File(_)) {
            let _ = unlinkat(&folder, leaf, AtFlags::empty());
        }
        let outcome = match state {
            State::File(temporary) if existing == Existing::Replace => temporary.swap_in(leaf),
            State::File(temporary) => temporary.rename_if_free(leaf),
            State::HardLink(from, first) => {
                linkat(&from, &first[..], &folder, leaf, AtFlags::empty()).map_err(io::Error::from)
            }
            State::SymbolicLink(target) => {
                symlinkat(&target[..], &folder, leaf).map_err(io::Error::from).inspect(|()| {
                    let since =
                        modified.and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
                    if let Some(time) = since.and_then(|since| Timespec::try_from(since).ok()) {
                        let times = Timestamps { last_access: time, last_modification: time };
                        let _ = utimensat(&folder, leaf, &times, AtFlags::SYMLINK_NOFOLLOW);
                    }
                })
            }
            State::Unread(_) => Ok(()),
        };
        outcome.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => anyhow!("{name}: {EXISTS}"),
            _ => anyhow!(error).context(name),
        })
    }
}
