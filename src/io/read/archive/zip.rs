//! zip, as PKWARE's APPNOTE defines it. `rawzip` reads the directory at its end.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use rawzip::extra_fields::ExtraFieldId;
use rawzip::time::ZipDateTimeKind;
use rawzip::{CreatorSystem, ReaderAt, ZipArchive, ZipFileHeaderRecord, ZipLocator};

use super::member::{Kind, Member};
use crate::io::read::extent::Extent;
use crate::io::read::stream::{Filter, Stream};
use crate::io::read::unpack::codec::{self, Codec, Inflater};
use crate::io::read::unpack::error::{Error, max_window_len};
use crate::io::system::locale;

/// A zip that comes from a pipe or a decoder is held in memory, up to this size or `--memory`.
const MAX_HELD_LEN: u64 = 1 << 30;

/// A member up to this size is unpacked in one go, which is much faster.
const MAX_WHOLE_LEN: u64 = 4 << 20;

/// Room for the longest record of the directory.
const RECORD_LEN: usize = 4 << 16;

const STORED: u16 = 0;
const DEFLATE: u16 = 8;
const LZMA: u16 = 14;

/// The upper half of the code page in which DOS and Windows write names.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

impl ReaderAt for Extent {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.fill_at(buffer, offset)
    }
}

pub fn members(stream: Stream) -> io::Result<impl Iterator<Item = io::Result<Member>>> {
    let extent = stream.extent().map_or_else(|| hold(stream), Ok)?;
    let (mut buffer, len) = (vec![0; RECORD_LEN], extent.len());
    let archive = ZipLocator::new().locate_in_reader(extent, &mut buffer, len);
    let archive = Arc::new(archive.map_err(|(_, error)| describe(error))?);
    let (mut records, mut members) = (archive.entries(&mut buffer), Vec::new());
    // Members that share their bytes are how a small file unpacks for ever.
    let mut room = len;
    while let Some(record) = records.next_entry().map_err(describe).transpose() {
        let member = record.and_then(|record| {
            let overlap = Error::Damaged("zip", "its members are larger than it, so they overlap");
            let size = record.compressed_size_hint();
            room = room.checked_sub(if size > len { 0 } else { size }).ok_or(overlap)?;
            Ok(member(&archive, &record))
        });
        members.push(member);
        if members.last().is_some_and(Result::is_err) {
            break;
        }
    }
    Ok(members.into_iter())
}

fn hold(stream: Stream) -> io::Result<Extent> {
    let (limit, mut bytes) = (MAX_HELD_LEN.max(max_window_len()), Vec::new());
    if stream.take(limit.saturating_add(1)).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!(
            "a zip that is no plain file is held in memory, and this one is larger than the limit \
             of {limit} bytes; --memory raises it"
        )));
    }
    Ok(Extent::of_memory(bytes))
}

fn describe(error: rawzip::Error) -> io::Error {
    match error.into_kind() {
        rawzip::ErrorKind::IO(error) if error.kind() != io::ErrorKind::UnexpectedEof => error,
        rawzip::ErrorKind::MissingEndOfCentralDirectory => Error::Truncated("zip").into(),
        _ => Error::Damaged("zip", "its directory, or a header, is not valid").into(),
    }
}

fn member(archive: &Arc<ZipArchive<Extent>>, record: &ZipFileHeaderRecord) -> Member {
    let system = record.version_made_by().creator_system();
    let is_unix = [CreatorSystem::UNIX, CreatorSystem::MACOS].contains(&system);
    let path = path(record, is_unix);
    let kind = match record.mode().is_symlink() {
        true => Kind::SymbolicLink,
        false if path.ends_with(b"/") => Kind::Folder,
        false => Kind::File,
    };
    let (len, checksum) = (record.uncompressed_size_hint(), record.crc32());
    let (archive, place) = (archive.clone(), record.wayfinder());
    let (method, is_encrypted) = (record.compression_method(), record.flags().is_encrypted());
    let mut member = Member::new(path, kind, len, move || {
        if is_encrypted {
            return Err(io::Error::other("is encrypted; unpack it with unzip or 7z"));
        }
        let (start, end) = archive.get_entry(place).map_err(describe)?.compressed_data_range();
        let packed = archive.get_ref().part(start, end.wrapping_sub(start));
        unpack(packed.ok_or(Error::Truncated("zip"))?, method.as_u16(), len, checksum)
    });
    member.mode = Some(record.external_attributes() >> 16).filter(|&mode| is_unix && mode != 0);
    (member.modified, member.checksum) = (modified(record), Some(checksum));
    member
}

/// Unix's zip writes a name's bytes as they are, and many programs write UTF-8 without saying so.
fn path(record: &ZipFileHeaderRecord, is_unix: bool) -> Vec<u8> {
    let stored = record.file_path().as_bytes();
    let mut fields = record.extra_fields();
    let unicode = fields.find(|&(id, _)| id == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    // That field starts with its version, and the checksum of the name that it stands for.
    let start = [&[1][..], &crc32fast::hash(stored).to_le_bytes()].concat();
    let path = match unicode.and_then(|(_, field)| field.strip_prefix(&start[..])) {
        Some(path) if !path.is_empty() => path.to_vec(),
        _ if is_unix || str::from_utf8(stored).is_ok() => stored.to_vec(),
        _ => {
            let high = |byte: u8| CODE_PAGE_437.chars().nth(byte.checked_sub(0x80)?.into());
            stored.iter().map(|&byte| high(byte).unwrap_or(byte.into())).collect::<String>().into()
        }
    };
    // Some programs on Windows separate folders as it does.
    path.into_iter().map(|byte| if byte == b'\\' && !is_unix { b'/' } else { byte }).collect()
}

fn modified(record: &ZipFileHeaderRecord) -> Option<SystemTime> {
    let seconds = match record.last_modified() {
        ZipDateTimeKind::Utc(time) => time.to_unix(),
        ZipDateTimeKind::Local(time) => locale::unix_time(
            time.year(),
            [time.month(), time.day(), time.hour(), time.minute(), time.second()],
        ),
    };
    SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(seconds.try_into().ok()?))
}

fn unpack(packed: Extent, method: u16, len: u64, checksum: u32) -> io::Result<Stream> {
    if matches!(method, STORED | DEFLATE) && len.max(packed.len()) <= MAX_WHOLE_LEN {
        let mut bytes = vec![0; packed.len() as usize];
        packed.fill_at(&mut bytes, 0)?;
        if method == DEFLATE && !bytes.is_empty() {
            let deflated = std::mem::replace(&mut bytes, vec![0; len as usize]);
            if !Inflater::new()?.inflate(&deflated, &mut bytes) {
                return Err(unsound());
            }
        }
        let is_sound = (bytes.len() as u64, crc32fast::hash(&bytes)) == (len, checksum);
        return if is_sound { Ok(Stream::of_memory(bytes)) } else { Err(unsound()) };
    }
    let mut packed = Stream::of_extent(packed);
    let codec = match method {
        STORED => None,
        DEFLATE => Some(codec::deflate()?),
        12 => Some(codec::bzip2()?),
        LZMA => Some(lzma(&mut packed, len)?),
        20 | 93 => Some(codec::zstd()?),
        95 => Some(codec::xz()?),
        _ => {
            let cause = format!("is packed by zip's method {method}, which is not read; use 7z");
            return Err(io::Error::other(cause));
        }
    };
    Ok(Stream::of_filter(Unzipped { packed, codec, left: len, checksum, sum: Default::default() }))
}

/// A decoder that has been given the header of a `.lzma` file, made of the member's own.
fn lzma(packed: &mut Stream, len: u64) -> io::Result<Box<dyn Codec>> {
    let (mut header, mut codec) = ([0; 9], codec::lzma()?);
    packed.fill(&mut header)?;
    codec.step(&[&header[4..], &len.to_le_bytes()].concat(), &mut [0])?;
    Ok(codec)
}

fn unsound() -> io::Error {
    Error::Damaged("zip", "the member is not validly coded, or fails its checksum").into()
}

struct Unzipped {
    packed: Stream,
    codec: Option<Box<dyn Codec>>,
    left: u64,
    checksum: u32,
    sum: crc32fast::Hasher,
}

impl Read for Unzipped {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 {
            return if self.sum.clone().finalize() == self.checksum {
                Ok(0)
            } else {
                Err(unsound())
            };
        }
        let len = self.left.min(buffer.len() as u64) as usize;
        let count = match &mut self.codec {
            None => self.packed.read(&mut buffer[..len])?,
            Some(codec) => loop {
                self.packed.peek(1)?;
                let step = codec.step(self.packed.ahead(), &mut buffer[..len])?;
                self.packed.consume(step.read);
                if step.written > 0 || step.read == 0 {
                    break step.written;
                }
            },
        };
        self.left -= count as u64;
        self.sum.update(&buffer[..count]);
        if count == 0 { Err(unsound()) } else { Ok(count) }
    }
}

impl Filter for Unzipped {
    fn source(&self) -> &Stream {
        &self.packed
    }
}
