//! Compresses one source on all threads.
//!
//! Blocks are copied rather than mapped, so what is counted, coded and checksummed is the same even
//! while the file is being written to.

use anyhow::{Context, Result, anyhow, ensure};
use liblzma::stream::{Action, Check, MtStreamBuilder, Status};
use zstd_safe::zstd_sys::ZSTD_EndDirective;
use zstd_safe::{CCtx, CParameter, InBuffer, OutBuffer};

use super::settings::{Compression, Work};
use crate::algorithms::simd::SimdLevel;
use crate::formats::{digest, frames, gzip, huf};
use crate::io::blocks::{Access, BLOCK_LEN, Cut};
use crate::io::threads::Width;
use crate::io::unpack::{Container, Format, Sizes, huf_encoder};
use crate::io::{Output, Source};

const UNSOUND: &str = "a block did not decode to its source, which is kept";

pub fn encode(
    source: Source,
    output: &mut Output,
    compression: Compression,
    work: Work,
) -> Result<Sizes> {
    let mut stored = 0;
    let write = &mut |bytes: &[u8]| {
        stored += bytes.len() as u64;
        output.write(bytes)
    };
    let content = match compression {
        Compression::Huf(preset) => to_huf(source, preset, work, write)?,
        Compression::Gzip(level) => to_gzip(source, level, work, write)?,
        Compression::Zstd { level, window_log: Some(log), .. } => {
            to_long_zstd(source, level, log, work, write)?
        }
        Compression::Zstd { level, is_indexed, .. } => {
            to_zstd(source, level, is_indexed, compression.block_len(), work, write)?
        }
        Compression::Xz(level) => to_xz(source, level, compression.block_len(), work, write)?,
        Compression::Zip(_) => {
            let mut source = source;
            let is_zip = source.format() == Some(Format::Archive(Container::Zip));
            ensure!(
                is_zip,
                "{}: a member of a zip needs a name; use a file, or another --format",
                source.name()
            );
            feed(source, work, write)?
        }
        Compression::None => feed(source, work, write)?,
    };
    Ok(Sizes { content, stored })
}

/// Takes the next bytes of the target.
type Write<'a> = &'a mut (dyn FnMut(&[u8]) -> Result<()> + Send);

/// Gives `take` all of `source`. Like each function below, it returns how long that was.
fn feed(source: Source, work: Work, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<u64> {
    let mut len = 0;
    source.copy(|bytes| {
        len += bytes.len() as u64;
        work.progress.advance(bytes.len() as u64);
        take(bytes)
    })?;
    Ok(len)
}

fn to_huf(mut source: Source, preset: huf::Preset, work: Work, write: Write) -> Result<u64> {
    let preset = preset.fitted_to(&source.head(preset.sample_len()));
    let (name, mut member) = (source.name(), huf::Member::new(preset.version(), preset.block_log));
    let (len, mut compact_len) = (member.block_len(), None);
    source.blocks(Cut::Every { len, lead: 0 }, Access::Read)?.convert(
        Width::for_blocks(work.threads, len),
        |encoder: &mut Option<huf::Encoder>, content, _, frame: &mut huf::Frame| {
            let encoder = encoder.get_or_insert_with(huf_encoder);
            encoder.encode(content, preset, frame).with_context(|| name.clone())?;
            let may_go_on = !work.settings.removes_sources || encoder.restores(frame, content);
            ensure!(may_go_on, "{name}: {UNSOUND}");
            Ok(())
        },
        |frame| {
            work.progress.advance(frame.content_len());
            if member.content_len() == 0 {
                // Only the last block is short.
                if let Some(whole) =
                    (frame.content_len() < len as u64).then(|| frame.alone()).flatten()
                {
                    compact_len = Some(frame.content_len());
                    return write(&whole);
                }
                write(&member.header())?;
            }
            write(frame.append_to(&mut member))
        },
    )?;
    match (compact_len, member.content_len()) {
        (Some(len), _) => Ok(len),
        (_, 0) => write(&huf::Frame::of_nothing()).map(|()| 0),
        (_, len) => write(&member.trailer()).map(|()| len),
    }
}

fn to_gzip(source: Source, level: u8, work: Work, write: Write) -> Result<u64> {
    write(&gzip::Member::HEADER)?;
    let member = deflate(source, level, work, &mut *write)?;
    write(&member.trailer()).map(|()| member.content_len())
}

/// Writes `source` as Deflate blocks, all but their [`gzip::Member::ending`].
pub fn deflate(
    source: Source,
    level: u8,
    work: Work,
    mut write: impl FnMut(&[u8]) -> Result<()> + Send,
) -> Result<gzip::Member> {
    let (name, mut member) = (source.name(), gzip::Member::default());
    source.blocks(Cut::Every { len: gzip::PIECE_LEN, lead: gzip::WINDOW }, Access::Read)?.convert(
        Width::for_blocks(work.threads, gzip::PIECE_LEN),
        |encoder: &mut Option<gzip::Encoder>, text, start, piece: &mut gzip::Piece| {
            let encoder =
                encoder.get_or_insert_with(|| gzip::Encoder::new(level, SimdLevel::current()));
            encoder.encode(text, start, piece);
            let may_go_on = !work.settings.removes_sources || piece.restores(text, start);
            ensure!(may_go_on, "{name}: {UNSOUND}");
            Ok(())
        },
        |piece| {
            work.progress.advance(piece.content_len());
            write(member.append(piece))
        },
    )?;
    Ok(member)
}

fn zstd_context(level: u8, more: &[CParameter]) -> Result<CCtx<'static>> {
    let mut context = CCtx::try_create().context("out of memory")?;
    let usual = [CParameter::CompressionLevel(level.into()), CParameter::ChecksumFlag(true)];
    for &parameter in usual.iter().chain(more) {
        context.set_parameter(parameter).map_err(zstd_error)?;
    }
    Ok(context)
}

fn zstd_error(code: usize) -> anyhow::Error {
    anyhow!("zstd: {}", zstd_safe::get_error_name(code))
}

/// Frames of `len` bytes that stand alone, each after its digest, and then their table.
fn to_zstd(
    source: Source,
    level: u8,
    is_indexed: bool,
    len: usize,
    work: Work,
    write: Write,
) -> Result<u64> {
    let compress = |context: &mut Option<CCtx<'static>>, content: &[u8], frame: &mut Vec<u8>| {
        let made = context.take().map_or_else(|| zstd_context(level, &[]), Ok)?;
        frame.clear();
        frame.reserve(zstd_safe::compress_bound(content.len()));
        context.insert(made).compress2(frame, content).map_err(zstd_error)
    };
    let mut lens = Vec::new();
    source.blocks(Cut::Every { len, lead: 0 }, Access::Read)?.convert(
        Width::of(work.threads),
        |context, content, _, (digest, frame, content_len): &mut (Vec<u8>, Vec<u8>, u32)| {
            digest.clear();
            if is_indexed {
                digest::write(content, digest);
                digest.splice(..0, frames::digest_header(digest.len()));
            }
            *content_len = content.len() as u32;
            compress(context, content, frame).map(drop)
        },
        |(digest, frame, content_len)| {
            work.progress.advance((*content_len).into());
            lens.extend(is_indexed.then_some([digest.len() as u32, 0]));
            lens.push([frame.len() as u32, *content_len]);
            write(digest).and_then(|()| write(frame))
        },
    )?;
    if lens.is_empty() {
        let mut frame = Vec::new();
        lens.push([compress(&mut None, &[], &mut frame)? as u32, 0]);
        write(&frame)?;
    }
    write(&frames::seek_table(&lens))?;
    Ok(lens.iter().map(|&[_, content_len]| u64::from(content_len)).sum())
}

/// One frame, for which the library has threads of its own. Their number changes no byte.
fn to_long_zstd(
    source: Source,
    level: u8,
    window_log: u32,
    work: Work,
    write: Write,
) -> Result<u64> {
    let workers = CParameter::NbWorkers(work.threads as u32);
    let parameters =
        [CParameter::EnableLongDistanceMatching(true), CParameter::WindowLog(window_log), workers];
    let (mut context, mut room) = (zstd_context(level, &parameters)?, vec![0; BLOCK_LEN]);
    let mut compress = |bytes: &[u8], directive| {
        let mut input = InBuffer::around(bytes);
        loop {
            let mut output = OutBuffer::around(&mut room[..]);
            let left =
                context.compress_stream2(&mut output, &mut input, directive).map_err(zstd_error)?;
            write(output.as_slice())?;
            if if bytes.is_empty() { left == 0 } else { input.pos() == bytes.len() } {
                return Ok(());
            }
        }
    };
    let len = feed(source, work, |bytes| compress(bytes, ZSTD_EndDirective::ZSTD_e_continue))?;
    compress(&[], ZSTD_EndDirective::ZSTD_e_end).map(|()| len)
}

/// Blocks of `len` bytes, likewise on the library's threads.
fn to_xz(source: Source, level: u8, len: usize, work: Work, write: Write) -> Result<u64> {
    let mut builder = MtStreamBuilder::new();
    builder
        .preset(level.into())
        .block_size(len as u64)
        .check(Check::Crc64)
        .threads(work.threads as u32);
    let (mut stream, mut room) = (builder.encoder().context("xz")?, Vec::with_capacity(BLOCK_LEN));
    let mut compress = |mut bytes: &[u8], action| loop {
        let before = stream.total_in();
        room.clear();
        let status = stream.process_vec(bytes, &mut room, action).context("xz")?;
        write(&room)?;
        bytes = &bytes[(stream.total_in() - before) as usize..];
        if status == Status::StreamEnd || bytes.is_empty() && matches!(action, Action::Run) {
            return Ok(());
        }
    };
    let len = feed(source, work, |bytes| compress(bytes, Action::Run))?;
    compress(&[], Action::Finish).map(|()| len)
}
