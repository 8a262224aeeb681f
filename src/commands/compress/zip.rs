//! Writes a zip. Small members are compressed side by side, and a large one on all threads in its turn.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use rawzip::path::EntryPath;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, DataDescriptorOutput, ZipArchiveWriter};

use super::encode::deflate;
use super::settings::Work;
use crate::algorithms::simd::SimdLevel;
use crate::formats::gzip;
use crate::io::archive::Item;
use crate::io::threads::{self, Width};
use crate::io::unpack::Sizes;
use crate::io::{Decoding, Output, Source, messages, threads_with_room_for_files};
use crate::outcome::describe;

const MAX_SMALL_LEN: u64 = 1 << 20;

/// What a thread has made of an item.
enum Content {
    Folder,
    Whole { method: CompressionMethod, stored: Vec<u8>, checksum: u32, len: u64 },
    Large(Box<Source>),
}

/// An item that cannot be opened is reported and left out, and then `has_failed` is set.
pub fn write(
    items: &[Item],
    level: u8,
    output: &mut Output,
    work: Work,
    has_failed: &AtomicBool,
) -> Result<Sizes> {
    let mut archive = ZipArchiveWriter::new(Counted { output, len: 0 });
    let (mut items, mut content_len) = (items.iter(), 0);
    let threads = threads_with_room_for_files(work.threads);
    threads::ordered(
        Width { threads, blocks: 4 * threads },
        |(item, _): &mut (Option<&Item>, Option<Result<Content>>)| {
            *item = items.next();
            Ok(item.is_some())
        },
        |encoder, (item, content)| {
            *content = item.map(|item| prepare(item, level, encoder));
            Ok(())
        },
        |(item, content)| {
            match (item, content.take()) {
                (Some(item), Some(Ok(content))) => {
                    content_len += add(&mut archive, item, content, level, work)?
                }
                (_, Some(Err(error))) => {
                    messages::report(&error);
                    has_failed.store(true, Ordering::Relaxed);
                }
                _ => {}
            }
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(Sizes { content: content_len, stored: archive.finish()?.len })
}

fn prepare(item: &Item, level: u8, encoder: &mut Option<gzip::Encoder>) -> Result<Content> {
    let whole = |method, stored, content: &[u8]| {
        Ok(Content::Whole {
            method,
            stored,
            checksum: crc32fast::hash(content),
            len: content.len() as u64,
        })
    };
    if item.metadata.is_dir() {
        return Ok(Content::Folder);
    }
    if item.metadata.is_symlink() {
        return item.link().and_then(|link| whole(CompressionMethod::STORE, link.clone(), &link));
    }
    let source = Source::open(&item.path, Decoding::Raw)?;
    if source.len() > Some(MAX_SMALL_LEN) {
        return Ok(Content::Large(Box::new(source)));
    }
    let content = source.limited_to(4 * MAX_SMALL_LEN as usize).document()?.stored;
    let encoder = encoder.get_or_insert_with(|| gzip::Encoder::new(level, SimdLevel::current()));
    whole(CompressionMethod::DEFLATE, encoder.encode_whole(&content), &content)
}

/// Returns the length of the item's content.
fn add(
    archive: &mut ZipArchiveWriter<Counted>,
    item: &Item,
    content: Content,
    level: u8,
    work: Work,
) -> Result<u64> {
    let name = [&item.name[..], if item.metadata.is_dir() { b"/" } else { b"" }].concat();
    // Only a name that is UTF-8 may be marked so, and only one without a backslash stays as it is then.
    let path = match str::from_utf8(&name) {
        Ok(text) if !text.is_ascii() && !text.contains(['\\', ':']) => EntryPath::conformant(text),
        _ => EntryPath::verbatim(&name[..]),
    };
    let (time, mode) = (UtcDateTime::from_unix(item.metadata.mtime()), item.metadata.mode());
    let method = match &content {
        Content::Folder => {
            archive.new_dir(path).last_modified(time).unix_permissions(mode).create()?;
            return Ok(0);
        }
        Content::Whole { method, .. } => *method,
        Content::Large(_) => CompressionMethod::DEFLATE,
    };
    let builder = archive.new_file(path).compression_method(method).last_modified(time);
    let (mut entry, _) = builder.unix_permissions(mode).start()?;
    let (checksum, len) = match content {
        Content::Whole { stored, checksum, len, .. } => {
            entry.write_all(&stored)?;
            work.progress.advance(len);
            (checksum, len)
        }
        Content::Large(source) => {
            let member = deflate(*source, level, work, |bytes| Ok(entry.write_all(bytes)?))?;
            entry.write_all(member.ending())?;
            (member.checksum(), member.content_len())
        }
        Content::Folder => (0, 0),
    };
    entry.finish(DataDescriptorOutput::new(checksum, len))?;
    Ok(len)
}

struct Counted<'a> {
    output: &'a mut Output,
    len: u64,
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).map_err(|error| io::Error::other(describe(&error)))?;
        self.len += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
