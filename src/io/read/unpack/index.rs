//! Reading only those blocks of an indexed file that a search can find something in.

use std::io;
use std::ops::{ControlFlow, Range};

use super::piece::{MAX_FRAME_LEN, Work};
use crate::formats::digest::{self, DamageError, Digest, Probe};
use crate::formats::frames::{self, SKIPPABLE_HEADER_LEN};
use crate::formats::huf::Scanner;
use crate::io::read::extent::Extent;
use crate::io::read::signature::Packing;
use crate::io::threads::{self, Width};

/// A thread judges this many digests at a time.
const BATCH_LEN: usize = 32;

/// A block to decode, or the `known` ends of blocks that are skipped. Either gives `len` bytes.
pub struct Step {
    pub work: Work,
    pub known: Vec<u8>,
    pub len: u64,
}

/// Whole lines that are left out, after `position` bytes of what is given.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub position: u64,
    pub len: u64,
    pub lines: u64,
}

struct Block {
    work: Work,
    content_len: u64,
    digest: Option<Range<u64>>,
}

/// What is needed of a block that cannot match.
#[derive(Clone)]
struct Ends {
    head: Vec<u8>,
    tail: Vec<u8>,
    inner_lines: u64,
}

/// How to read `extent` for `probe`, if it has an index.
pub fn plan(
    extent: &Extent,
    packing: Packing,
    probe: &Probe,
    threads: usize,
) -> io::Result<Option<(Vec<Step>, Vec<Gap>)>> {
    let Some(blocks) = blocks(extent, packing) else { return Ok(None) };
    let mut skippable = judge(&blocks, extent, probe, threads)?;
    if probe.context > 0 {
        keep_context(&mut skippable, probe);
    }
    let (mut steps, mut gaps, mut position) = (Vec::<Step>::new(), Vec::new(), 0);
    for (Block { work, content_len, .. }, ends) in blocks.into_iter().zip(skippable) {
        let Some(Ends { head, tail, inner_lines }) = ends else {
            steps.push(Step { work, known: Vec::new(), len: content_len });
            position += content_len;
            continue;
        };
        let len = (head.len() + tail.len()) as u64;
        gaps.push(Gap {
            position: position + head.len() as u64,
            len: content_len - len,
            lines: inner_lines,
        });
        position += len;
        if steps.last().is_none_or(|last| last.known.is_empty()) {
            steps.push(Step { work: Work::Nothing, known: Vec::new(), len: 0 });
        }
        if let Some(last) = steps.last_mut() {
            last.known.extend(head.into_iter().chain(tail));
            last.len += len;
        }
    }
    Ok(Some((steps, gaps)))
}

/// `None` unless the first block has a digest. Damage is left for a plain reading to report.
fn blocks(extent: &Extent, packing: Packing) -> Option<Vec<Block>> {
    let fetch = &mut |buffer: &mut [u8], offset| extent.fill_at(buffer, offset);
    let mut blocks = Vec::new();
    if packing == Packing::Huf {
        let mut scanner = Scanner::open(fetch).ok()?;
        while let Some(block) = scanner.next(fetch).ok()? {
            let (content_len, digest) = (block.content_len() as u64, block.digest(fetch).ok()?);
            blocks.push(Block { work: Work::HufInFile(block), content_len, digest });
            blocks[0].digest.as_ref()?;
        }
    } else if packing == Packing::Zstd {
        let mut digest = None;
        for frame in frames::of_zstd(fetch, extent.len())? {
            let (mut start, end) = ([0; SKIPPABLE_HEADER_LEN + 4], frame.offset + frame.stored_len);
            let len = (frame.stored_len as usize).saturating_sub(SKIPPABLE_HEADER_LEN);
            let is_digest = frame.content_len == 0
                && fetch(&mut start, frame.offset).is_ok()
                && (start.starts_with(&frames::digest_header(len))
                    || digest::is_one(&start[SKIPPABLE_HEADER_LEN..]));
            if is_digest {
                digest = Some(end - len as u64..end);
                continue;
            }
            (frame.content_len.max(frame.stored_len) <= MAX_FRAME_LEN).then_some(())?;
            let work = Work::Listed(packing, frame);
            blocks.push(Block { work, content_len: frame.content_len, digest: digest.take() });
            blocks[0].digest.as_ref()?;
        }
    }
    Some(blocks).filter(|blocks| !blocks.is_empty())
}

/// The ends of each block that `probe` rules out.
fn judge(
    blocks: &[Block],
    extent: &Extent,
    probe: &Probe,
    threads: usize,
) -> io::Result<Vec<Option<Ends>>> {
    let judge_one = |block: &Block, bytes: &mut Vec<u8>| {
        let Some(range) = &block.digest else { return Ok(None) };
        bytes.resize((range.end - range.start).min(digest::MAX_LEN as u64) as usize, 0);
        extent.fill_at(bytes, range.start)?;
        let digest =
            Digest::parse(bytes).ok().filter(|it| u64::from(it.content_len) == block.content_len);
        let digest = digest.ok_or_else(|| io::Error::other(DamageError))?;
        let Digest { head, tail, inner_lines, .. } = digest;
        let ends =
            || Ends { head: head.to_vec(), tail: tail.to_vec(), inner_lines: inner_lines.into() };
        io::Result::Ok((digest.rules_out(probe) && !head.is_empty()).then(ends))
    };
    let (mut batches, mut all) = (blocks.chunks(BATCH_LEN), Vec::new());
    threads::try_ordered(
        Width::of(threads.min(blocks.len().div_ceil(BATCH_LEN))),
        |(batch, _): &mut (&[Block], Vec<_>)| {
            Ok(batches.next().map(|next| *batch = next).is_some())
        },
        |bytes, (batch, judged)| {
            batch.iter().try_for_each(|block| judge_one(block, bytes).map(|it| judged.push(it)))
        },
        |(_, judged)| {
            all.append(judged);
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(all)
}

/// Skips no block that may hold context: for a match in another, or in a line that two share.
fn keep_context(skippable: &mut [Option<Ends>], probe: &Probe) {
    let may_match: Vec<bool> = (0..skippable.len())
        .map(|index| {
            let before = index.checked_sub(1).and_then(|index| skippable[index].as_ref());
            let tail_before = before.map_or(&[][..], |before| &before.tail);
            skippable[index].as_ref().is_none_or(|own| {
                probe.need.may_be_met_in(&[tail_before, &own.head].concat())
                    || probe.need.may_be_met_in(&own.tail)
            })
        })
        .collect();
    let lines: Vec<u64> =
        skippable.iter().map(|it| it.as_ref().map_or(0, |it| it.inner_lines)).collect();
    let forward: Vec<usize> = (0..lines.len()).collect();
    for order in [forward.clone(), forward.into_iter().rev().collect()] {
        let mut owed = 0;
        for index in order {
            if may_match[index] || owed > 0 {
                skippable[index] = None;
            }
            owed = if may_match[index] { probe.context } else { owed.saturating_sub(lines[index]) };
        }
    }
}
