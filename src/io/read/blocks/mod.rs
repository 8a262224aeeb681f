//! A source's text, cut into blocks that threads can work on apart.
//!
//! A plain [`stored`] file is cut by position, and each thread loads its own blocks: copying them out
//! of the page cache costs more than searching them. Anything else is [`streamed`], by one thread at
//! a time.

mod block;
mod cut;
mod pace;
mod stored;
mod streamed;

use std::io;
use std::ops::ControlFlow;
use std::time::Instant;

use anyhow::{Context, Result};
pub use block::Block;
pub use cut::{BLOCK_LEN, Cut};
use pace::Pace;
pub use stored::Access;
use stored::Stored;
use streamed::Streamed;

use super::buffer::Buffer;
use super::decode;
use super::extent::Extent;
use super::stream::Stream;
use super::unpack::index::Gap;
use crate::io::threads::{self, Width};
use crate::text::detect::{Decoding, HEAD_LEN};
use crate::text::encoding::Form;

pub struct Blocks {
    name: String,
    /// The bytes before decoding, if they are stored.
    extent: Option<Extent>,
    decoding: Decoding,
    cut: Cut,
    reader: Reader,
    /// For a stored file whose first block has yet to show whether it must be decoded.
    fallback: Option<Stream>,
    form: Form,
    /// Only for a stream that is being unpacked.
    pace: Option<Pace>,
}

enum Reader {
    /// With the position of the next block.
    Stored(Stored, u64),
    Streamed(Box<Streamed>),
}

impl Reader {
    fn streamed(stream: Stream, name: &str, decoding: Decoding, cut: Cut) -> (Self, Form) {
        let (text, form) = decode::text_of(stream, decoding, name.to_owned());
        (Self::Streamed(Box::new(Streamed::new(text, cut))), form)
    }
}

impl Blocks {
    pub(super) fn new(
        stream: Stream,
        name: String,
        is_unpacked: bool,
        decoding: Decoding,
        cut: Cut,
        access: Access,
    ) -> Self {
        let extent = stream.extent();
        let ((reader, form), fallback) =
            match extent.clone().and_then(|extent| Stored::new(extent, access, cut)) {
                Some(stored) => {
                    let fallback = (decoding != Decoding::Raw).then_some(stream);
                    ((Reader::Stored(stored, 0), Form::default()), fallback)
                }
                None => (Reader::streamed(stream, &name, decoding, cut), None),
            };
        let pace = is_unpacked.then(Pace::new);
        Self { name, extent, decoding, cut, reader, fallback, form, pace }
    }

    /// For a `text` that needs no decoding, and from which `gaps` are left out.
    pub(super) fn with_gaps(
        text: Stream,
        gaps: Vec<Gap>,
        name: String,
        form: Form,
        cut: Cut,
    ) -> Self {
        let mut streamed = Streamed::new(text, cut);
        streamed.gaps = gaps.into();
        let (reader, pace) = (Reader::Streamed(Box::new(streamed)), Some(Pace::new()));
        Self {
            name,
            extent: None,
            decoding: Decoding::Raw,
            cut,
            reader,
            fallback: None,
            form,
            pace,
        }
    }

    /// How the text is stored. That is known once a block has been loaded.
    pub fn form(&self) -> Form {
        self.form
    }

    /// Says that a block's result takes no memory to speak of, so that blocks may be longer.
    pub fn expect_small_results(&mut self) {
        if let Reader::Stored(stored, _) = &mut self.reader {
            stored.lengthen_mapped_blocks();
        }
    }

    /// Loads the next block, on this thread. False at the end.
    pub fn next(&mut self, block: &mut Block) -> Result<bool> {
        self.next_unnamed(block).with_context(|| self.name.clone())
    }

    fn next_unnamed(&mut self, block: &mut Block) -> io::Result<bool> {
        let (stored, position) = match &mut self.reader {
            Reader::Stored(stored, position) => (stored, position),
            Reader::Streamed(streamed) => {
                let start = Instant::now();
                let filled = streamed.fill(block);
                self.pace.iter_mut().for_each(|pace| pace.note_load(start, Instant::now()));
                return filled;
            }
        };
        stored.retire(block);
        if !stored.plan(position, block) {
            return Ok(false);
        }
        let Some(stream) = self.fallback.take() else { return stored.load(block).map(|()| true) };
        // The first load is also the look at the head, which saves a read of each small file.
        let form = stored.load_first(block, HEAD_LEN, |head| self.decoding.detect(head))?;
        if form.is_verbatim() {
            self.form = form;
            return Ok(true);
        }
        (self.reader, self.form) = Reader::streamed(stream, &self.name, self.decoding, self.cut);
        self.next_unnamed(block)
    }

    /// Whether the time between calls of [`Blocks::next`] has been so short, beside that of
    /// decompressing, that more threads would not pay.
    pub fn is_bound_by_unpacking(&self) -> bool {
        self.pace.as_ref().is_some_and(Pace::is_work_light)
    }

    /// What was found in a block from [`Blocks::next`] can be trusted only if this succeeds afterwards.
    pub fn verify(&self) -> Result<()> {
        match &self.reader {
            Reader::Stored(stored, _) => stored.verify().with_context(|| self.name.clone()),
            Reader::Streamed(_) => Ok(()),
        }
    }

    /// Has threads `work` on the blocks that are left, and gives `take` each in order, with its result.
    pub fn spread<Scratch: Default, Out: Default + Send>(
        &mut self,
        width: Width,
        work: impl Fn(&mut Scratch, &mut Block, &mut Out) -> Result<()> + Sync,
        mut take: impl FnMut(&Block, &mut Out) -> Result<ControlFlow<()>> + Send,
    ) -> Result<()> {
        if self.fallback.is_some() {
            let (mut block, mut out) = Default::default();
            if !self.next(&mut block)? {
                return Ok(());
            }
            work(&mut Scratch::default(), &mut block, &mut out)?;
            self.verify()?;
            if take(&block, &mut out)?.is_break() {
                return Ok(());
            }
        }
        let name = || self.name.clone();
        match &mut self.reader {
            Reader::Stored(stored, position) => threads::ordered(
                stored.fit(width),
                |(block, _): &mut (Block, Out)| Ok(stored.plan(position, block)),
                |scratch, (block, out)| {
                    stored.load(block).with_context(name)?;
                    work(scratch, block, out)?;
                    stored.verify().with_context(name)
                },
                |(block, out)| take(block, out).inspect(|_| stored.retire(block)),
            ),
            Reader::Streamed(streamed) => threads::ordered(
                width,
                |(block, _): &mut (Block, Out)| streamed.fill(block).with_context(name),
                |scratch, (block, out)| work(scratch, block, out),
                |(block, out)| take(block, out),
            ),
        }
    }

    /// Like [`Blocks::spread`], where all the text is wanted once and only the results are kept. A
    /// thread then reads each block of a file into one buffer, which stays in its cache. `work` gets
    /// the lead of the block, if the cut gives it one, and where its own bytes start after that.
    pub fn convert<Scratch: Default, Out: Default + Send>(
        &mut self,
        width: Width,
        work: impl Fn(&mut Scratch, &[u8], usize, &mut Out) -> Result<()> + Sync,
        mut take: impl FnMut(&mut Out) -> Result<()> + Send,
    ) -> Result<()> {
        let work = |scratch: &mut Scratch, block: &mut Block, out: &mut Out| {
            let start = block.own.start;
            work(scratch, block.stable()?, start, out)
        };
        let (Reader::Stored(stored, position), None) = (&mut self.reader, &self.fallback) else {
            let is_one_block =
                self.extent.as_ref().is_some_and(|it| it.len() <= self.cut.block_len() as u64);
            let width = if is_one_block { Width::of(1) } else { width };
            return self.spread(width, work, |_, out| take(out).map(ControlFlow::Continue));
        };
        let name = || self.name.clone();
        threads::ordered(
            width,
            |(block, _): &mut (Block, Out)| Ok(stored.plan(position, block)),
            |(scratch, own): &mut (Scratch, Buffer), (block, out)| {
                block.with_buffer(own, |block| {
                    stored.load(block).with_context(name)?;
                    work(scratch, block, out)
                })
            },
            |(_, out)| take(out).map(ControlFlow::Continue),
        )?;
        let file = self.extent.as_ref().and_then(Extent::whole_file);
        file.map_or(Ok(()), |file| file.verify().and_then(|()| file.leave_at(*position)))
            .with_context(name)
    }

    /// Where the first `text_len` bytes of text end in a plain file. A compressed one has no such place.
    pub fn stored_offset(&self, text_len: u64) -> Option<u64> {
        let extent = self.extent.as_ref()?;
        let fetch = |room: &mut [u8], offset| extent.fill_at(room, offset).unwrap_or(0);
        Some(self.form.stored_offsets().of(text_len, fetch))
    }
}
