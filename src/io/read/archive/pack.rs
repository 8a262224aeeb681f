//! Files as the bytes of a tar, in GNU's format, which takes any name and any size.

use std::collections::HashMap;
use std::fs::Metadata;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use tar::{EntryType, Header};

use crate::io::messages;
use crate::io::read::input::{self, Input};
use crate::io::read::signature::TAR_BLOCK_LEN;
use crate::io::read::stream::{Filter, Stream};
use crate::io::system::paths::{self, display_name};

/// The longest name that a header holds itself.
const MAX_NAME_LEN: usize = 100;

/// A file, a folder or a symbolic link that is to be a member.
pub struct Item {
    pub path: PathBuf,
    /// Without a slash at either end.
    pub name: Vec<u8>,
    pub metadata: Metadata,
}

impl Item {
    /// Where a symbolic link leads.
    pub fn link(&self) -> Result<Vec<u8>> {
        let target =
            paths::at_any_depth(&self.path, |at, rest| rustix::fs::readlinkat(at, rest, []));
        Ok(target.with_context(|| display_name(&self.path))?.into_bytes())
    }
}

/// An item that cannot be opened is reported and left out, and then `has_failed` is set.
pub fn tar_of(items: Vec<Item>, has_failed: Arc<AtomicBool>) -> Stream {
    let (pending, first_names) = Default::default();
    let (items, file) = (Some(items.into_iter()), None);
    Stream::of_filter(Packer { items, pending, file, first_names, has_failed })
}

struct Packer {
    /// `None` once the end has been marked.
    items: Option<std::vec::IntoIter<Item>>,
    /// Padding or headers, which come before the rest of the file, and how long that is.
    pending: Stream,
    file: Option<(Arc<Input>, u64)>,
    /// Of each file that has several.
    first_names: HashMap<(u64, u64), Vec<u8>>,
    has_failed: Arc<AtomicBool>,
}

impl Packer {
    fn start(&mut self, item: &Item) -> Result<Vec<u8>> {
        let (mut header, mut name, mut link) = (Header::new_gnu(), item.name.clone(), Vec::new());
        let identity = (item.metadata.dev(), item.metadata.ino());
        let (kind, len) = if item.metadata.is_dir() {
            name.push(b'/');
            (EntryType::Directory, 0)
        } else if item.metadata.is_symlink() {
            link = item.link()?;
            (EntryType::Symlink, 0)
        } else if let Some(first) = self.first_names.get(&identity) {
            link.clone_from(first);
            (EntryType::Link, 0)
        } else {
            let input = Input::open(&item.path)?;
            self.first_names.extend((input.metadata.nlink() > 1).then(|| (identity, name.clone())));
            let len = input.metadata.len();
            self.file = Some((input, len));
            (EntryType::Regular, len)
        };
        header.set_mode(item.metadata.mode() & 0o7777);
        header.set_uid(item.metadata.uid().into());
        header.set_gid(item.metadata.gid().into());
        header.set_mtime(item.metadata.mtime().max(0) as u64);
        let mut bytes = Vec::new();
        for (kind, text) in [(EntryType::GNULongLink, &link), (EntryType::GNULongName, &name)] {
            if text.len() > MAX_NAME_LEN {
                bytes.extend(finished(
                    header.clone(),
                    kind,
                    b"././@LongLink",
                    b"",
                    text.len() as u64 + 1,
                ));
                bytes.extend(text);
                bytes.resize((bytes.len() + 1).next_multiple_of(TAR_BLOCK_LEN), 0);
            }
        }
        bytes.extend(finished(header, kind, &name, &link, len));
        Ok(bytes)
    }
}

/// The crate's own setters would refuse or rewrite some names.
fn finished(
    mut header: Header,
    kind: EntryType,
    name: &[u8],
    link: &[u8],
    len: u64,
) -> [u8; TAR_BLOCK_LEN] {
    let fields = header.as_old_mut();
    for (field, text) in [(&mut fields.name, name), (&mut fields.linkname, link)] {
        field.iter_mut().zip(text).for_each(|(place, byte)| *place = *byte);
    }
    header.set_entry_type(kind);
    header.set_size(len);
    header.set_cksum();
    *header.as_bytes()
}

impl Read for Packer {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let count @ 1.. = self.pending.read(buffer)? {
                return Ok(count);
            }
            let next = match self.file.take() {
                Some((input, 0)) => {
                    // A log may grow meanwhile. What was read is still worth having.
                    input.verify_unchanged().unwrap_or_else(|error| messages::report(&error));
                    let len = input.metadata.len();
                    vec![0; (len.next_multiple_of(TAR_BLOCK_LEN as u64) - len) as usize]
                }
                Some((input, left)) => {
                    let most = left.min(buffer.len() as u64) as usize;
                    let count = match input.read(&mut buffer[..most]) {
                        Ok(0) => Err(input::shrank()),
                        outcome => outcome,
                    };
                    let count = count
                        .map_err(|error| io::Error::other(format!("{}: {error}", input.name())))?;
                    self.file = Some((input, left - count as u64));
                    return Ok(count);
                }
                None => match self.items.as_mut().map(Iterator::next) {
                    None => return Ok(0),
                    Some(None) => {
                        self.items.take().map_or(Vec::new(), |_| vec![0; 2 * TAR_BLOCK_LEN])
                    }
                    Some(Some(item)) => self.start(&item).unwrap_or_else(|error| {
                        messages::report(&error);
                        self.has_failed.store(true, Ordering::Relaxed);
                        Vec::new()
                    }),
                },
            };
            self.pending = Stream::of_memory(next);
        }
    }
}

impl Filter for Packer {
    fn source(&self) -> &Stream {
        &self.pending
    }
}
