//! The search of one input: opens it, and moves its blocks from the reader to the tally.

use std::io::{Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use anyhow::{Context, Result, anyhow, bail};

use super::blocks::{BLOCK_LEN, Block, LineTooLong, Stored, Stream};
use super::printer::{Printer, Sink};
use super::select::Found;
use super::settings::{Report, Settings};
use super::tally::{Summary, Tally};
use super::targets::{Kind, Target};
use crate::algorithms::search::{Matcher, Searcher};
use crate::commands::Globals;
use crate::io::decode::TextReader;
use crate::io::parallel::{self, Width};
use crate::io::{Input, Progress, WriteError, same_file};

/// This much of an input is searched before any thread is started. Most inputs end sooner.
const SOLO_LEN: usize = 2 * BLOCK_LEN;

/// The largest file that is searched ahead of its turn. A larger one is worth all the threads.
const MAX_EARLY_LEN: u64 = 4 << 20;

/// What the searches of all inputs share.
pub struct Search<'a> {
    pub settings: &'a Settings,
    pub matcher: &'a Matcher,
    pub globals: &'a Globals,
    pub progress: Progress,
}

/// One thread's buffers, kept from input to input.
#[derive(Default)]
pub struct Workspace<'a> {
    block: Block<'static>,
    found: Found,
    searcher: Option<Searcher<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// All earlier inputs are done. `follows_group` says that one of them had selected lines.
    Now { follows_group: bool },
    /// On one thread, beside the searches of other inputs.
    Early,
}

/// An input that cannot be searched early, or whose results are too many to hold.
#[derive(Debug, thiserror::Error)]
#[error("the input has to wait for its turn")]
pub struct MustWait;

impl<'a> Search<'a> {
    /// A fault of the input is part of the summary. An error is the sink's, or [`MustWait`].
    pub fn input(
        &self,
        target: &Target,
        turn: Turn,
        workspace: &mut Workspace<'a>,
        sink: &mut dyn Sink,
    ) -> Result<Summary> {
        if turn == Turn::Early && target.kind == Kind::Stream {
            bail!(MustWait);
        }
        let mut input = match self.open(target) {
            Ok(input) => input,
            Err(error) => {
                // To grep, a folder is a file whose first read fails, so it still has a count.
                if target.kind == Kind::Folder {
                    self.conclude(target, 0, sink)?;
                }
                return Ok(Summary { error: Some(error), ..Summary::default() });
            }
        };
        if turn == Turn::Early && input.metadata().len() > MAX_EARLY_LEN {
            bail!(MustWait);
        }
        let Self { settings, matcher, .. } = *self;
        let is_stored = input.metadata().is_file();
        let format = settings.format.of(target, is_stored.then(|| input.metadata().len()));
        let follows_group = turn == Turn::Now { follows_group: true };
        let printer = Printer::new(settings, format, matcher.searcher(), sink, follows_group);
        let mut tally = Tally::new(settings, printer, settings.line_buffered || !is_stored);
        let outcome = self.read(&mut input, turn, workspace, &mut tally);
        let mut summary = tally.finish();
        match outcome {
            Ok(text_start) => self.leave_stdin(&mut input, &summary, text_start),
            Err(error) if error.is::<WriteError>() || error.is::<MustWait>() => return Err(error),
            Err(error) if error.is::<LineTooLong>() => {
                summary.error = Some(error.context(input.name()))
            }
            Err(error) => summary.error = Some(error),
        }
        self.conclude(target, summary.count, sink)?;
        Ok(summary)
    }

    fn open(&self, target: &Target) -> Result<Input> {
        let input = Input::open(&target.path)?;
        if self.settings.output_file.as_ref().is_some_and(|file| same_file(file, input.metadata()))
        {
            return Err(anyhow!("input file is also the output").context(target.display_name()));
        }
        Ok(input)
    }

    /// Returns the offset of the text in the file, if it is stored there as it was searched.
    fn read(
        &self,
        input: &mut Input,
        turn: Turn,
        workspace: &mut Workspace<'a>,
        tally: &mut Tally,
    ) -> Result<Option<u64>> {
        let settings = self.settings;
        if settings.max_count == 0 {
            return Ok(Some(0));
        }
        if let Some(len) = input.stored_len()
            && let Some(mark_len) = self.read_stored(input, len, turn, workspace, tally)?
        {
            return Ok(Some(mark_len as u64));
        }
        let name = input.name();
        let live = (!input.metadata().is_file()).then(|| input.file().try_clone());
        let live = live.transpose().with_context(|| name.clone())?;
        let bytes: Box<dyn Read + Send> = Box::new(&mut *input);
        let text = TextReader::new(bytes, settings.decoding, name.clone())?;
        let mut stream = Stream::new(Box::new(text), name, live, settings.cut);
        let mut block = std::mem::take(&mut workspace.block).recycle();
        if stream.fill(&mut block)? {
            self.pump(block, None, |block| stream.fill(block), turn, workspace, tally)?;
        }
        drop(stream);
        input.verify()?;
        Ok(None)
    }

    /// Searches a file in place, and returns the length of its byte-order mark. Does nothing, and
    /// returns `None`, if the file has to be decoded.
    fn read_stored(
        &self,
        input: &Input,
        len: u64,
        turn: Turn,
        workspace: &mut Workspace<'a>,
        tally: &mut Tally,
    ) -> Result<Option<usize>> {
        let Settings { mmap, cut, decoding, .. } = *self.settings;
        // The files of /sys have a size but cannot be mapped.
        let mapping = if mmap { input.map() } else { None };
        let stored = Stored { input, mapping: mapping.as_ref(), len, cut };
        let mut block = std::mem::take(&mut workspace.block).recycle();
        let mut position = 0;
        stored.plan(&mut position, &mut block);
        stored.load(&mut block)?;
        let form = decoding.detect(block.text()).with_context(|| input.name())?;
        if form.encoding.is_some() {
            workspace.block = block.recycle();
            return Ok(None);
        }
        if form.mark_len > 0 {
            block.narrow(form.mark_len..block.own.end);
        }
        let plan = |block: &mut Block| Ok(stored.plan(&mut position, block));
        self.pump(block, Some(stored), plan, turn, workspace, tally)?;
        Ok(Some(form.mark_len))
    }

    /// Searches `block`, and then those that `fill` gives, until the tally has had enough.
    fn pump<'b>(
        &self,
        mut block: Block<'b>,
        stored: Option<Stored<'b>>,
        mut fill: impl FnMut(&mut Block<'b>) -> Result<bool> + Send,
        turn: Turn,
        workspace: &mut Workspace<'a>,
        tally: &mut Tally,
    ) -> Result<()> {
        let search =
            |searcher: &mut Option<Searcher<'a>>, block: &mut Block<'b>, found: &mut Found| {
                stored.map_or(Ok(()), |stored| stored.load(block))?;
                found.search(
                    block,
                    searcher.get_or_insert_with(|| self.matcher.searcher()),
                    self.settings,
                )?;
                self.progress.advance(block.own.len() as u64);
                stored.map_or(Ok(()), |stored| stored.finish(block))
            };
        let mut searched = 0;
        let is_done = loop {
            search(&mut workspace.searcher, &mut block, &mut workspace.found)?;
            searched += block.own.len();
            if tally.take(&block, &mut workspace.found)? == ControlFlow::Break(()) {
                break true;
            }
            if searched >= SOLO_LEN && turn != Turn::Early {
                break false;
            }
            if !fill(&mut block)? {
                break true;
            }
        };
        workspace.block = block.recycle();
        if is_done {
            return Ok(());
        }
        parallel::ordered(
            Width::of(self.globals.threads()),
            |(block, _): &mut (Block<'b>, Found)| fill(block),
            |searcher, (block, found)| search(searcher, block, found),
            |(block, found)| tally.take(block, found),
        )
    }

    /// Leaves a redirected stdin where grep does, for the next command to read on: after the last
    /// line that `-m` allowed, or else at its end.
    fn leave_stdin(&self, input: &mut Input, summary: &Summary, text_start: Option<u64>) {
        if input.path().is_none() && input.metadata().is_file() {
            let stopped_early = summary.count == self.settings.max_count;
            let position =
                text_start.filter(|_| stopped_early).map(|start| start + summary.selected_to);
            // The search itself has succeeded, whatever becomes of this courtesy.
            let _ = input.seek(position.map_or(SeekFrom::End(0), SeekFrom::Start));
        }
    }

    /// Prints the one line that stands for a whole input, if that is what was asked for.
    fn conclude(&self, target: &Target, count: u64, sink: &mut dyn Sink) -> Result<()> {
        let (format, mut line) = (self.settings.format.of(target, None), Vec::new());
        match self.settings.report {
            Report::Count => format.count(count, &mut line),
            Report::NameIfFound if count > 0 => format.name_alone(&mut line),
            Report::NameIfNotFound if count == 0 => format.name_alone(&mut line),
            _ => return Ok(()),
        }
        sink.write(&line)
    }
}
