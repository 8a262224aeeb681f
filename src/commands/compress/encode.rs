//! Compresses one input on all threads.

use std::io::{Seek, SeekFrom};
use std::ops::{ControlFlow, Range};

use anyhow::{Context, Result, bail};

use super::blocks::{Buffer, Work, named};
use super::summary::Sizes;
use crate::formats::huf::{Encoder, Frame, Member, Strength};
use crate::io::parallel::{self, Width};
use crate::io::{Input, Output};

/// A block on its way. A stream's content is read in turn, into the job. A file's is read by each
/// thread, into a buffer of its own that stays in its cache.
#[derive(Default)]
struct Job {
    place_in_file: Range<u64>,
    streamed: Buffer,
    frame: Frame,
}

pub fn encode(
    input: &mut Input,
    output: &mut Output,
    strength: Strength,
    work: Work,
) -> Result<Sizes> {
    let mut member = Member::new(strength.block_log());
    let (name, block_len) = (input.name(), member.block_len());
    output.write(&member.header())?;

    let code = |encoder: &mut Encoder, content: &[u8], frame: &mut Frame| {
        encoder.encode(content, strength, frame)?;
        if work.settings.removes_sources && !encoder.restores(frame, content) {
            bail!("{name}: a block did not decode to its source, which is kept");
        }
        Ok(())
    };
    let write = |job: &mut Job| {
        output.write(job.frame.append_to(&mut member))?;
        work.progress.advance(job.frame.content_len());
        Ok(ControlFlow::Continue(()))
    };
    // The small files of /sys overstate their size, so only a large file's size is believed.
    match input.stored_len() {
        Some(len) if len > block_len as u64 => {
            from_file(input, len, block_len, work.width(block_len), code, write)
        }
        Some(_) => from_stream(input, block_len, Width::of(1), code, write),
        None => from_stream(input, block_len, work.width(block_len), code, write),
    }
    .map_err(|error| named(error, input))?;
    input.verify()?;

    let trailer = member.trailer();
    output.write(&trailer)?;
    Ok(Sizes { content: member.content_len(), stored: member.stored_len() + trailer.len() as u64 })
}

/// Blocks are copied rather than mapped, so what is counted, coded and checksummed is the same even
/// while the file is being written to.
fn from_file(
    input: &mut Input,
    len: u64,
    block_len: usize,
    width: Width,
    code: impl Fn(&mut Encoder, &[u8], &mut Frame) -> Result<()> + Sync,
    write: impl FnMut(&mut Job) -> Result<ControlFlow<()>> + Send,
) -> Result<()> {
    let mut places =
        (0..len).step_by(block_len).map(|start| start..len.min(start + block_len as u64));
    let claim = |job: &mut Job| Ok(places.next().map(|place| job.place_in_file = place).is_some());
    let read_and_code = |(encoder, buffer): &mut (Encoder, Buffer), job: &mut Job| {
        let Range { start, end } = job.place_in_file;
        let content = buffer.resize((end - start) as usize, start)?;
        if input.fill_at(content, start)? < content.len() {
            bail!("{}: the file shrank while it was being read", input.name());
        }
        code(encoder, content, &mut job.frame)
    };
    parallel::ordered(width, claim, read_and_code, write)?;
    // The next command to share a redirected stdin must find it used up.
    input.seek(SeekFrom::Start(len)).map(drop).with_context(|| input.name())
}

fn from_stream(
    input: &mut Input,
    block_len: usize,
    width: Width,
    code: impl Fn(&mut Encoder, &[u8], &mut Frame) -> Result<()> + Sync,
    write: impl FnMut(&mut Job) -> Result<ControlFlow<()>> + Send,
) -> Result<()> {
    // Only the last block is short, and nothing is read after it.
    let mut has_ended = false;
    let read = |job: &mut Job| {
        let len = if has_ended { 0 } else { input.fill(job.streamed.resize_lazily(block_len)?)? };
        job.streamed.truncate(len);
        has_ended = len < block_len;
        Ok(len > 0)
    };
    let code = |encoder: &mut Encoder, job: &mut Job| code(encoder, &job.streamed, &mut job.frame);
    parallel::ordered(width, read, code, write)
}
