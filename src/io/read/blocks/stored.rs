//! The blocks of an extent, which any thread can load at any time.

use std::hint::black_box;
use std::io;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use super::block::Block;
use super::cut::{BLOCK_LEN, Cut};
use crate::io::read::buffer::Pages;
use crate::io::read::extent::Extent;
use crate::io::read::input::{self, Input};
use crate::io::read::mapping::Mapping;
use crate::io::threads::Width;
use crate::text::encoding::Form;

/// A smaller file is read, unless mapping is asked for.
const MIN_LEN_TO_TRY_MAPPING: u64 = 32 << 20;

/// Mapped pages are given back this many bytes at a time, since each time stalls every thread.
const RELEASE_LEN: u64 = 2 << 20;

/// Mapped bytes are not copied, so their blocks need not fit a cache. In longer ones, the threads
/// meet less often in the kernel's page tables.
const LONG_BLOCK_LEN: usize = 1 << 20;

/// What is read past a block's end, in the hope that its last line ends there.
const SLACK: usize = 1024;

/// How the bytes of a file are reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Map,
    Fastest,
}

pub struct Stored {
    extent: Extent,
    mapping: Option<Arc<Mapping>>,
    cut: Cut,
    block_len: usize,
}

impl Stored {
    /// `None` if it had better be read to its end.
    pub fn new(extent: Extent, access: Access, cut: Cut) -> Option<Self> {
        let len = extent.len();
        // The small files of /sys overstate their size, which an exact cut cannot bear.
        if matches!(cut, Cut::Every { .. }) && len <= cut.block_len() as u64 {
            return None;
        }
        let mapping = extent.whole_file().and_then(|input| match access {
            Access::Map => Mapping::new(input),
            Access::Fastest if len >= MIN_LEN_TO_TRY_MAPPING => {
                Mapping::new(input).filter(|mapping| mapping_beats_reading(input, mapping))
            }
            Access::Fastest | Access::Read => None,
        });
        let (mapping, block_len) = (mapping.map(Arc::new), cut.block_len());
        Some(Self { extent, mapping, cut, block_len })
    }

    pub fn lengthen_mapped_blocks(&mut self) {
        if self.mapping.is_some() {
            self.block_len = self.block_len.max(LONG_BLOCK_LEN);
        }
    }

    /// `width` with fewer blocks if they are longer, so that they span no more memory.
    pub fn fit(&self, width: Width) -> Width {
        let blocks = width.blocks / (self.block_len / self.cut.block_len());
        Width { blocks: blocks.max(width.blocks.min(2 * width.threads)), ..width }
    }

    /// Assigns the next stretch of the file to `block`, moving `position` past it. False at the end.
    pub fn plan(&self, position: &mut u64, block: &mut Block) -> bool {
        block.stretch = *position..self.extent.len().min(*position + self.block_len as u64);
        *position = block.stretch.end;
        !block.stretch.is_empty()
    }

    /// Loads a block's stretch: the lines that start there, or its bytes and their neighbours.
    pub fn load(&self, block: &mut Block) -> io::Result<()> {
        let origin = self.load_stretch(block)?;
        self.trim(block, origin, 0)
    }

    /// Loads the first block without its mark, once `detect` has judged `head_len` bytes of it. If
    /// they have to be decoded, the block is of no use.
    pub fn load_first(
        &self,
        block: &mut Block,
        head_len: usize,
        detect: impl FnOnce(&[u8]) -> Form,
    ) -> io::Result<Form> {
        self.load_stretch(block)?;
        let head = ..head_len.min(block.text().len());
        let form = match block.if_stable() {
            Some(text) => detect(&text[head]),
            None => block.text()[head].with_copy(detect),
        };
        if form.is_verbatim() {
            self.trim(block, 0, form.mark_len)?;
        }
        Ok(form)
    }

    /// Loads the stretch and the bytes around it, and returns where those start in the file.
    fn load_stretch(&self, block: &mut Block) -> io::Result<u64> {
        let origin = block.stretch.start.saturating_sub(self.cut.lead() as u64);
        block.own = (block.stretch.start - origin) as usize..(block.stretch.end - origin) as usize;
        block.is_first = block.stretch.start == 0;
        block.clear_for(origin, self.block_len);
        block.is_last = block.stretch.end == self.extent.len();
        block.mapped =
            self.mapping.clone().map(|mapping| (mapping, origin as usize..origin as usize));
        let beyond = match self.cut {
            Cut::Lines(_) => SLACK,
            Cut::Bytes { overlap, .. } => overlap,
            Cut::Every { .. } => 0,
        };
        self.extend(block, origin, block.own.end + beyond)?;
        Ok(origin)
    }

    /// Fits a loaded block to the cut. The file's text starts after `mark_len` bytes.
    fn trim(&self, block: &mut Block, origin: u64, mark_len: usize) -> io::Result<()> {
        let Cut::Lines(ends) = self.cut else {
            block.own.start += mark_len;
            return Ok(());
        };
        let Range { start, end } = block.own;
        let next_start = |block: &Block, from: usize| {
            block.text().get(from - 1..)?.find_either(ends).map(|found| from + found)
        };
        let start = if block.is_first { Some(mark_len) } else { next_start(block, start) };
        let Some(start) = start.filter(|&start| start < end) else {
            block.narrow(0..0);
            return Ok(());
        };
        let mut searched = end;
        let end = loop {
            if let Some(end) = next_start(block, searched) {
                break end;
            }
            searched = block.text().len() + 1;
            if block.lengthen_line(|block| self.extend(block, origin, BLOCK_LEN))? == 0 {
                break block.text().len();
            }
        };
        block.narrow(start..end);
        Ok(())
    }

    /// Adds up to `len` bytes to a block that starts at `origin`, and returns how many.
    fn extend(&self, block: &mut Block, origin: u64, len: usize) -> io::Result<usize> {
        let position = origin + block.text().len() as u64;
        let len = (self.extent.len() - position).min(len as u64) as usize;
        if let Some((_, part)) = &mut block.mapped {
            part.end += len;
            return Ok(len);
        }
        let is_exact = matches!(self.cut, Cut::Every { .. });
        let pages = if is_exact { Pages::Eager } else { Pages::Lazy };
        let added = block.append(len, pages, |room| self.extent.fill_at(room, position))?;
        if is_exact && added < len { Err(input::shrank()) } else { Ok(added) }
    }

    /// What was found in a block can be trusted only if this succeeds afterwards.
    pub fn verify(&self) -> io::Result<()> {
        self.mapping.as_deref().map_or(Ok(()), Mapping::verify)
    }

    /// Says that `block` and all before it are done with, so that their memory can be given back.
    pub fn retire(&self, block: &Block) {
        let released =
            |position: u64| (position.min(self.extent.len()) / RELEASE_LEN * RELEASE_LEN) as usize;
        let range = released(block.stretch.start)..released(block.stretch.end);
        if let Some(mapping) = self.mapping.as_ref().filter(|_| !range.is_empty()) {
            mapping.release(range);
        }
    }
}

/// Times both ways on a sample. Mapping saves a copy but pays for each page, and that price varies
/// severalfold with the machine and with the size of the pages in which the file is cached.
fn mapping_beats_reading(input: &Input, mapping: &Mapping) -> bool {
    const PAGE_LEN: usize = 4096;
    const HUGE_PAGE_LEN: usize = 2 << 20;
    /// The search will use the pages mapped here, but the copies are wasted, so fewer are made.
    const SHARE_READ: u32 = 8;
    #[repr(align(64))]
    struct Aligned([u8; 8 * PAGE_LEN]);

    let mut buffer = Aligned([0; _]);
    // One try may be interrupted, so mapping gets a second.
    [mapping.bytes().len() / 2, mapping.bytes().len() / 4].into_iter().any(|start| {
        let start = start.next_multiple_of(HUGE_PAGE_LEN);
        let (end, started) = (start + HUGE_PAGE_LEN, Instant::now());
        for page in (start..end).step_by(PAGE_LEN) {
            black_box(mapping.bytes().byte(page));
        }
        let (time_to_beat, started) = (started.elapsed() / SHARE_READ, Instant::now());
        (end..end + HUGE_PAGE_LEN / SHARE_READ as usize).step_by(buffer.0.len()).any(|offset| {
            input.fill_at(&mut buffer.0, offset as u64).is_ok() && started.elapsed() > time_to_beat
        })
    })
}
