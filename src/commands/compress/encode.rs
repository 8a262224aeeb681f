//! Compresses one source on all threads.
//!
//! Blocks are copied rather than mapped, so what is counted, coded and checksummed is the same even
//! while the file is being written to.

use anyhow::{Context, Result, ensure};

use super::settings::{Compression, Work};
use crate::algorithms::simd::SimdLevel;
use crate::formats::{gzip, huf};
use crate::io::blocks::{Access, Cut};
use crate::io::threads::Width;
use crate::io::unpack::{Sizes, huf_encoder};
use crate::io::{Output, Source};

const UNSOUND: &str = "a block did not decode to its source, which is kept";

pub fn encode(
    source: Source,
    output: &mut Output,
    compression: Compression,
    work: Work,
) -> Result<Sizes> {
    match compression {
        Compression::Huf(preset) => to_huf(source, output, preset, work),
        Compression::Gzip(level) => to_gzip(source, output, level, work),
    }
}

fn to_huf(source: Source, output: &mut Output, preset: huf::Preset, work: Work) -> Result<Sizes> {
    let name = source.name();
    let mut member = huf::Member::new(preset.version(), preset.block_log);
    let len = member.block_len();
    output.write(&member.header())?;
    source.blocks(Cut::Every { len, lead: 0 }, Access::Read)?.convert(
        Width::for_blocks(work.threads, len),
        |encoder: &mut Option<huf::Encoder>, content, _, frame: &mut huf::Frame| {
            let encoder = encoder.get_or_insert_with(huf_encoder);
            encoder.encode(content, preset.method, frame).with_context(|| name.clone())?;
            let may_go_on = !work.settings.removes_sources || encoder.restores(frame, content);
            ensure!(may_go_on, "{name}: {UNSOUND}");
            Ok(())
        },
        |frame| {
            work.progress.advance(frame.content_len());
            output.write(frame.append_to(&mut member))
        },
    )?;
    let trailer = member.trailer();
    output.write(&trailer)?;
    Ok(Sizes { content: member.content_len(), stored: member.stored_len() + trailer.len() as u64 })
}

fn to_gzip(source: Source, output: &mut Output, level: u8, work: Work) -> Result<Sizes> {
    let name = source.name();
    let mut member = gzip::Member::default();
    output.write(&gzip::Member::HEADER)?;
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
            output.write(member.append(piece))
        },
    )?;
    output.write(&member.trailer())?;
    Ok(Sizes { content: member.content_len(), stored: member.whole_len() })
}
