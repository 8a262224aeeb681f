//! Compresses one input on all threads.

use std::io::{Seek, SeekFrom};
use std::ops::ControlFlow;

use anyhow::{Context, Result, bail};

use super::settings::{Settings, width};
use super::summary::Sizes;
use crate::formats::huf::{Encoder, Frame, Member, Strength};
use crate::io::{Input, Output, parallel};

#[derive(Default)]
struct Job {
    /// Where in a file the content is still to be read from.
    offset: u64,
    content: Vec<u8>,
    frame: Frame,
}

pub fn encode(
    input: &mut Input,
    output: &mut Output,
    strength: Strength,
    settings: &Settings,
    threads: usize,
) -> Result<Sizes> {
    let mut member = Member::new(strength.block_log());
    let block_len = member.block_len();
    let name = input.name();
    let progress = settings.progress(&name, input.stored_len());
    output.write(&member.header())?;

    // Blocks are copied rather than mapped, so what is counted, coded and checksummed is the same
    // even while the file is being written to.
    let code = |encoder: &mut Encoder, job: &mut Job| {
        encoder.encode(&job.content, strength, &mut job.frame).with_context(|| name.clone())?;
        if settings.removes_sources && !encoder.restores(&job.frame, &job.content) {
            bail!("{name}: a block did not decode to its source, which is kept");
        }
        Ok(())
    };
    let write = |job: &mut Job| {
        progress.advance(job.content.len() as u64);
        output.write(job.frame.append_to(&mut member)).map(ControlFlow::Continue)
    };
    // The small files of /sys overstate their size, so only a large file's size is believed.
    match input.stored_len().filter(|&len| len > block_len as u64) {
        Some(len) => {
            let mut offsets = (0..len).step_by(block_len);
            let claim =
                |job: &mut Job| Ok(offsets.next().map(|offset| job.offset = offset).is_some());
            let read_and_code = |encoder: &mut Encoder, job: &mut Job| {
                job.content.resize((len - job.offset).min(block_len as u64) as usize, 0);
                if input.fill_at(&mut job.content, job.offset)? < job.content.len() {
                    bail!("{name}: the file shrank while it was being read");
                }
                code(encoder, job)
            };
            parallel::ordered(width(threads, block_len), claim, read_and_code, write)?;
            // The next command to share a redirected stdin must find it used up.
            input.seek(SeekFrom::Start(len)).with_context(|| name.clone())?;
        }
        None => {
            let expected = input.stored_len();
            let threads = if expected.is_some() { 1 } else { threads };
            let mut stream = Stream { input, block_len, expected, has_ended: false };
            let read = |job: &mut Job| stream.read_block(&mut job.content);
            parallel::ordered(width(threads, block_len), read, code, write)?;
        }
    }
    input.verify()?;
    drop(progress);

    let trailer = member.trailer();
    output.write(&trailer)?;
    Ok(Sizes { content: member.content_len(), stored: member.stored_len() + trailer.len() as u64 })
}

/// An input that is read in order until it ends.
struct Stream<'a> {
    input: &'a mut Input,
    block_len: usize,
    expected: Option<u64>,
    has_ended: bool,
}

impl Stream<'_> {
    /// Fills `content` with the next block. Only the last is short, and nothing is read after it.
    fn read_block(&mut self, content: &mut Vec<u8>) -> Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        // Clearing a whole block would cost a small file more than coding it.
        let guess = self.expected.take().map_or(self.block_len, |len| len as usize + 1);
        content.resize(guess.min(self.block_len), 0);
        let mut len = self.input.fill(content)?;
        if len == content.len() {
            content.resize(self.block_len, 0);
            len += self.input.fill(&mut content[len..])?;
        }
        content.truncate(len);
        self.has_ended = len < self.block_len;
        Ok(len > 0)
    }
}
