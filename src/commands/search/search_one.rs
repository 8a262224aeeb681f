//! The search of one input, on as many threads as pay, and what is said of it at the end.

use anyhow::{Context, Result, anyhow, bail};

use super::collector::{Collector, Summary};
use super::haystacks::{Haystack, Kind};
use super::printer::{Printer, Sink};
use super::search_block::Found;
use super::settings::{Report, Settings};
use crate::algorithms::search::{Finder, LimitError, Matcher};
use crate::commands::Globals;
use crate::io::blocks::{Access, BLOCK_LEN, Block, Blocks};
use crate::io::parallel::Width;
use crate::io::{Progress, Source, WriteError, same_file};

/// The largest file that is searched ahead of its turn. A larger one is worth all the threads.
const MAX_EARLY_LEN: u64 = 4 << 20;

/// A compressed file is unpacked by one thread, so it pays to search far larger ones side by side.
const MAX_EARLY_PACKED_LEN: u64 = 256 << 20;

/// This much of an input is searched before any thread is started. Most inputs end sooner.
const SOLO_LEN: usize = BLOCK_LEN;

/// Enough that a thread need not wait while another is slow to write.
const BLOCKS_PER_THREAD: usize = 4;

/// One thread's buffers, kept from input to input.
#[derive(Default)]
pub struct Workspace<'a> {
    block: Block,
    found: Found,
    finder: LazyFinder<'a>,
    /// The printer's, for the matches within lines.
    placer: LazyFinder<'a>,
}

type LazyFinder<'a> = Option<Box<dyn Finder + 'a>>;

/// What the searches of all inputs share.
pub struct Search<'a> {
    pub settings: &'a Settings,
    pub matcher: &'a dyn Matcher,
    pub globals: &'a Globals,
    pub progress: Progress,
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
    pub fn search_one(
        &self,
        haystack: &Haystack,
        turn: Turn,
        workspace: &mut Workspace<'a>,
        sink: &mut dyn Sink,
    ) -> Result<Summary> {
        if turn == Turn::Early && haystack.kind == Kind::Stream {
            bail!(MustWait);
        }
        let source = match self.open(haystack, turn) {
            Ok(source) => source,
            Err(error) => {
                // To grep, a folder is a file whose first read fails, so it still has a count.
                if haystack.kind == Kind::Folder {
                    self.conclude(haystack, 0, sink)?;
                }
                return Ok(Summary { error: Some(error), ..Summary::default() });
            }
        };
        let Self { settings, matcher, .. } = *self;
        let len = source.metadata().is_file().then(|| source.metadata().len());
        let is_one_stream = settings.decompress && source.is_named_as_one_stream();
        let max_early_len = if is_one_stream { MAX_EARLY_PACKED_LEN } else { MAX_EARLY_LEN };
        if turn == Turn::Early && len > Some(max_early_len) {
            bail!(MustWait);
        }
        let follows_group = turn == Turn::Now { follows_group: true };
        let format = settings.format.of(haystack, len);
        let mut placer = workspace.placer.take().unwrap_or_else(|| matcher.finder());
        let printer = Printer::new(settings, format, &mut *placer, sink, follows_group);
        let mut collector =
            Collector::new(settings, printer, settings.line_buffered || len.is_none());
        let outcome = (settings.max_count > 0).then(|| -> Result<Blocks> {
            let mut blocks = source.blocks(settings.cut, settings.access)?;
            // A second pass, or a textbook algorithm's own tables, need a block that fits the cache.
            let is_one_pass = settings.access == Access::Fastest && !settings.depends_on_encoding;
            if is_one_pass && settings.report != Report::Results {
                blocks.expect_small_results();
            }
            self.search_blocks(&source, &mut blocks, turn, workspace, &mut collector)?;
            Ok(blocks)
        });
        workspace.block.release();
        let mut summary = collector.finish();
        workspace.placer = Some(placer);
        match outcome.transpose() {
            Ok(Some(blocks)) if source.path().is_none() => {
                self.leave_stdin(&source, &blocks, &summary)
            }
            Ok(_) => {}
            Err(error) if error.is::<WriteError>() || error.is::<MustWait>() => return Err(error),
            // A count or a name would pass for an answer.
            Err(error) if error.is::<LimitError>() => {
                return Ok(Summary { error: Some(error.context(source.name())), ..summary });
            }
            Err(error) => summary.error = Some(error),
        }
        self.conclude(haystack, summary.count, sink)?;
        Ok(summary)
    }

    fn open(&self, haystack: &Haystack, turn: Turn) -> Result<Source> {
        let Settings { decoding, decompress, ref output_file, .. } = *self.settings;
        let source = Source::open(&haystack.path, decoding)?.unpacked_if(decompress);
        if output_file.as_ref().is_some_and(|file| same_file(file, source.metadata())) {
            return Err(anyhow!("input file is also the output").context(haystack.display_name()));
        }
        Ok(if decompress && turn != Turn::Early {
            source.on_threads(self.globals.threads())
        } else {
            source
        })
    }

    /// Searches block after block, until the collector has had enough.
    fn search_blocks(
        &self,
        source: &Source,
        blocks: &mut Blocks,
        turn: Turn,
        Workspace { block, found, finder, .. }: &mut Workspace<'a>,
        collector: &mut Collector,
    ) -> Result<()> {
        let search = |finder: &mut LazyFinder<'a>, block: &mut Block, found: &mut Found| {
            let finder = finder.get_or_insert_with(|| self.matcher.finder());
            found.search(block, &mut **finder, self.settings).with_context(|| source.name())
        };
        let mut take = |block: &Block, found: &mut Found| {
            self.progress.advance(block.own.len() as u64);
            collector.take(block, found)
        };
        let mut searched = 0;
        while searched <= SOLO_LEN || turn == Turn::Early || blocks.is_bound_by_unpacking() {
            if !blocks.next(block)? {
                return Ok(());
            }
            search(finder, block, found)?;
            blocks.verify()?;
            if take(block, found)?.is_break() {
                return Ok(());
            }
            searched += block.own.len();
        }
        let threads = self.globals.threads();
        blocks.spread(Width { threads, blocks: threads * BLOCKS_PER_THREAD }, search, take)
    }

    /// Leaves stdin where grep does, for the next command to read on: after the last line that `-m`
    /// allowed, or else at its end.
    fn leave_stdin(&self, source: &Source, blocks: &Blocks, summary: &Summary) {
        let Settings { max_count, offsets, is_discarded, .. } = *self.settings;
        if source.metadata().is_file() {
            let stopped_early = summary.count == max_count && !offsets && !is_discarded;
            return blocks.leave_after(stopped_early.then_some(summary.selected_to));
        }
        // Where nobody asked to stop early, the writer must not die of a closed pipe.
        let stopped_unasked = match is_discarded {
            true => summary.count > 0,
            false => summary.has_binary_match && max_count == u64::MAX,
        };
        if stopped_unasked && !source.is_terminal() {
            source.discard_rest();
        }
    }

    /// Prints the one line that stands for a whole input, if that is what was asked for.
    fn conclude(&self, haystack: &Haystack, count: u64, sink: &mut dyn Sink) -> Result<()> {
        let (format, mut line) = (self.settings.format.of(haystack, None), Vec::new());
        match self.settings.report {
            Report::Count => format.count(count, &mut line),
            Report::NameIfFound if count > 0 => format.name_alone(&mut line),
            Report::NameIfNotFound if count == 0 => format.name_alone(&mut line),
            _ => return Ok(()),
        }
        sink.write(&line)
    }
}
