//! tar: ustar and pax as POSIX defines them, and the long names and sparse files of GNU tar's manual.
//!
//! The `tar` crate reads the fields of each header. Its walk over them is not used: that knows no
//! sparse files in pax, which bsdtar writes by default, and its members cannot go to another thread.

use std::io;
use std::time::{Duration, SystemTime};

use bstr::ByteSlice;
use tar::{GnuExtSparseHeader, GnuSparseHeader};

use super::member::Kind;
use super::sequential::{Header, Headers, Layout};
use crate::io::read::signature::{TAR_BLOCK_LEN, has_tar_checksum};
use crate::io::read::stream::Stream;
use crate::io::read::unpack::error::Error;

const BLOCK_LEN: u64 = TAR_BLOCK_LEN as u64;

/// The most parts of a sparse file. Their list is held in memory.
const MAX_PARTS: usize = 1 << 22;

#[derive(Default)]
pub struct Tar {
    /// A header was damaged, and the next sound one is being looked for.
    is_lost: bool,
}

/// What the headers before a member's own say of it.
#[derive(Default)]
struct Extensions {
    path: Option<Vec<u8>>,
    link: Option<Vec<u8>>,
    stored_len: Option<u64>,
    modified: Option<SystemTime>,
    sparse_name: Option<Vec<u8>>,
    sparse_len: Option<u64>,
    /// Offsets and lengths in turn. In version 1 they stand before the data instead.
    sparse_map: Vec<u64>,
    has_map_in_data: bool,
}

impl Headers for Tar {
    const NAME: &str = "tar";
    const ALIGNMENT: u64 = BLOCK_LEN;

    fn next(&mut self, stream: &mut Stream) -> io::Result<Option<Header>> {
        let mut extensions = Extensions::default();
        while let Some(block) = self.next_block(stream)? {
            let header = tar::Header::from_byte_slice(&block);
            let len = header.entry_size().map_err(|_| damaged("a size is no number"))?;
            let mut read = || {
                let bytes = Self::read_part(stream, len)?;
                stream.skip_to(stream.position().next_multiple_of(BLOCK_LEN)).map(|_| bytes)
            };
            let until_nul = |bytes: Vec<u8>| bytes.split(|&byte| byte == 0).next().map(Vec::from);
            match header.entry_type().as_byte() {
                b'L' => extensions.path = until_nul(read()?),
                b'K' => extensions.link = until_nul(read()?),
                b'x' | b'X' => extensions.add_pax(&read()?).ok_or(damaged("a pax record"))?,
                b'g' | b'V' => drop(read()?),
                _ => return extensions.describe(header, len, stream).map(Some),
            }
        }
        Ok(None)
    }

    fn can_recover(&self) -> bool {
        self.is_lost
    }
}

impl Tar {
    /// The next block that is a header. It looks past the end too, where `cat` may have put another
    /// archive, and so the checksum of a compressed one is reached.
    fn next_block(&mut self, stream: &mut Stream) -> io::Result<Option<[u8; TAR_BLOCK_LEN]>> {
        let (was_lost, mut zeros) = (std::mem::take(&mut self.is_lost), 0);
        let mut block = [0; TAR_BLOCK_LEN];
        while stream.fill(&mut block)? == TAR_BLOCK_LEN {
            if block == [0; TAR_BLOCK_LEN] {
                zeros += 1;
            } else if has_tar_checksum(&block) {
                return Ok(Some(block));
            } else if !was_lost && zeros < 2 {
                self.is_lost = true;
                return Err(damaged("a header fails its checksum"));
            }
        }
        if zeros == 0 && !was_lost { Err(Error::Truncated("tar").into()) } else { Ok(None) }
    }
}

impl Extensions {
    /// Each record is `LENGTH KEY=VALUE` and a newline, which the value may hold too.
    fn add_pax(&mut self, mut records: &[u8]) -> Option<()> {
        while records.first().is_some_and(|&byte| byte != 0) {
            let (len, _) = records.split_once_str(" ")?;
            let record = records.split_off(..number(len)? as usize)?;
            let (key, value) =
                record.get(len.len() + 1..)?.strip_suffix(b"\n")?.split_once_str("=")?;
            match key {
                b"path" => self.path = Some(value.to_vec()),
                b"linkpath" => self.link = Some(value.to_vec()),
                b"size" => self.stored_len = Some(number(value)?),
                b"mtime" => self.modified = time(value),
                b"GNU.sparse.name" => self.sparse_name = Some(value.to_vec()),
                b"GNU.sparse.size" | b"GNU.sparse.realsize" => {
                    self.sparse_len = Some(number(value)?)
                }
                b"GNU.sparse.major" => self.has_map_in_data = value == b"1",
                b"GNU.sparse.map" | b"GNU.sparse.offset" | b"GNU.sparse.numbytes" => {
                    for digits in value.split(|&byte| byte == b',') {
                        self.sparse_map.push(number(digits)?);
                    }
                }
                _ => {}
            }
        }
        Some(())
    }

    fn describe(
        mut self,
        header: &tar::Header,
        len: u64,
        stream: &mut Stream,
    ) -> io::Result<Header> {
        let path = self.sparse_name.take().or(self.path.take());
        let path = path.unwrap_or_else(|| header.path_bytes().into_owned());
        let link = self.link.take().or_else(|| Some(header.link_name_bytes()?.into_owned()));
        let (link, len) = (link.unwrap_or_default(), self.stored_len.unwrap_or(len));
        let (kind, stored_len, layout) = match header.entry_type().as_byte() {
            b'1' => (Kind::HardLink(link), 0, Layout::Plain),
            b'2' => (Kind::SymbolicLink, 0, Layout::Inline(link)),
            b'3' | b'4' | b'6' => (Kind::Special, 0, Layout::Plain),
            b'5' => (Kind::Folder, 0, Layout::Plain),
            _ if path.ends_with(b"/") => (Kind::Folder, len, Layout::Plain),
            _ => {
                let stored_len = self.read_map(header, len, stream)?;
                (Kind::File, stored_len, self.layout(stored_len).ok_or(damaged(SPARSE_MAP))?)
            }
        };
        let seconds = header.mtime().ok().map(Duration::from_secs);
        let modified = self.modified.or_else(|| SystemTime::UNIX_EPOCH.checked_add(seconds?));
        Ok(Header { path, kind, mode: header.mode().ok(), modified, stored_len, layout })
    }

    /// Reads the map that follows the header of a sparse file. Returns how much is left of its `len`.
    fn read_map(&mut self, header: &tar::Header, len: u64, stream: &mut Stream) -> io::Result<u64> {
        if let Some(gnu) = header.as_gnu().filter(|_| header.entry_type().is_gnu_sparse()) {
            self.sparse_len = Some(gnu.real_size()?);
            self.add_parts(&gnu.sparse)?;
            let (mut more, mut is_extended) = (GnuExtSparseHeader::new(), gnu.is_extended());
            while is_extended && self.sparse_map.len() <= 2 * MAX_PARTS {
                more.as_mut_bytes().copy_from_slice(&Tar::read_part(stream, BLOCK_LEN)?);
                self.add_parts(more.sparse())?;
                is_extended = more.is_extended();
            }
        }
        if !self.has_map_in_data {
            return Ok(len);
        }
        let start = stream.position();
        let count = number_line(stream)?.min(MAX_PARTS as u64 + 1);
        self.sparse_map = (0..2 * count).map(|_| number_line(stream)).collect::<Result<_, _>>()?;
        stream.skip_to(stream.position().next_multiple_of(BLOCK_LEN))?;
        len.checked_sub(stream.position() - start).ok_or(damaged(SPARSE_MAP))
    }

    fn add_parts(&mut self, parts: &[GnuSparseHeader]) -> io::Result<()> {
        for part in parts.iter().filter(|part| !part.is_empty()) {
            self.sparse_map.extend([part.offset()?, part.length()?]);
        }
        Ok(())
    }

    /// `None` unless the parts are in order, within the file, and `stored_len` long together.
    fn layout(&self, stored_len: u64) -> Option<Layout> {
        let Some(len) = self.sparse_len else { return Some(Layout::Plain) };
        let parts: Vec<_> = self.sparse_map.as_chunks().0.iter().map(|&part| part.into()).collect();
        let (mut end, mut total) = (0, 0);
        for &(start, part_len) in &parts {
            end = u64::checked_add(start, part_len).filter(|_| start >= end)?;
            total += part_len;
        }
        let is_sound = end <= len && total == stored_len && parts.len() <= MAX_PARTS;
        is_sound.then_some(Layout::Sparse { len, parts })
    }
}

const SPARSE_MAP: &str = "the map of a sparse file";

fn damaged(what: &'static str) -> io::Error {
    Error::Damaged("tar", what).into()
}

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

fn number_line(stream: &mut Stream) -> io::Result<u64> {
    let (digits, _) = stream.peek(21)?.split_once_str("\n").ok_or(damaged(SPARSE_MAP))?;
    let (number, len) = (number(digits), digits.len());
    stream.consume(len + 1);
    number.ok_or(damaged(SPARSE_MAP))
}

/// Seconds since 1970, with a sign and decimals.
fn time(text: &[u8]) -> Option<SystemTime> {
    let size = text.strip_prefix(b"-").unwrap_or(text);
    let (seconds, decimals) = size.split_once_str(".").unwrap_or((size, b""));
    let nanoseconds = number(&[decimals, b"000000000"].concat()[..9])?;
    let size = Duration::new(number(seconds)?, nanoseconds as u32);
    match text[0] {
        b'-' => SystemTime::UNIX_EPOCH.checked_sub(size),
        _ => SystemTime::UNIX_EPOCH.checked_add(size),
    }
}
