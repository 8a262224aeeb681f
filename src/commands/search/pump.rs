//! Moves the blocks of one input through the search to the tally, on as many threads as pay.

use anyhow::{Context, Result};

use super::blocks::{BLOCK_LEN, Block, Stored, Stream};
use super::input::Search;
use super::select::Found;
use super::tally::Tally;
use crate::algorithms::search::Searcher;
use crate::io::Input;
use crate::io::parallel::{self, Width};

/// This much of an input is searched before any thread is started. Most inputs end sooner.
const SOLO_LEN: usize = BLOCK_LEN;

/// Enough that a thread need not wait while another is slow to write.
const BLOCKS_PER_THREAD: usize = 4;

/// One thread's buffers, kept from input to input.
#[derive(Default)]
pub struct Workspace<'a> {
    block: Block<'static>,
    found: Found,
    searcher: Option<Searcher<'a>>,
}

pub struct Pump<'p, 'a, 't> {
    pub search: &'p Search<'a>,
    pub workspace: &'p mut Workspace<'a>,
    pub tally: &'p mut Tally<'t>,
    /// Whether the other threads are free to help.
    pub may_spread: bool,
}

impl<'a> Pump<'_, 'a, '_> {
    /// Searches a file in place, and returns the length of its byte-order mark. Does nothing, and
    /// returns `None`, if the file has to be decoded.
    pub fn stored(&mut self, stored: &Stored, input: &Input) -> Result<Option<usize>> {
        let (mut block, mut position) = (std::mem::take(&mut self.workspace.block).recycle(), 0);
        stored.plan(&mut position, &mut block);
        stored.load(&mut block)?;
        let form =
            self.search.settings.decoding.detect(block.text()).with_context(|| input.name())?;
        if form.encoding.is_some() {
            self.workspace.block = block.recycle();
            return Ok(None);
        }
        if form.mark_len > 0 {
            block.narrow(form.mark_len..block.own.end);
        }
        self.run(block, Some(stored), |block| Ok(stored.plan(&mut position, block)))?;
        Ok(Some(form.mark_len))
    }

    pub fn stream(&mut self, mut stream: Stream) -> Result<()> {
        let mut block = std::mem::take(&mut self.workspace.block).recycle();
        if stream.fill(&mut block)? {
            self.run(block, None, |block| stream.fill(block))?;
        }
        Ok(())
    }

    /// Searches `block`, and then those that `fill` gives, until the tally has had enough.
    fn run<'b>(
        &mut self,
        mut block: Block<'b>,
        stored: Option<&'b Stored>,
        mut fill: impl FnMut(&mut Block<'b>) -> Result<bool> + Send,
    ) -> Result<()> {
        let Self {
            search: Search { settings, matcher, globals, progress },
            workspace,
            tally,
            may_spread,
        } = self;
        let load = |block: &mut Block<'b>| stored.map_or(Ok(()), |stored| stored.load(block));
        let search = |searcher: &mut Option<Searcher<'a>>, block: &mut Block, found: &mut Found| {
            found.search(block, searcher.get_or_insert_with(|| matcher.searcher()), settings)?;
            stored.map_or(Ok(()), Stored::verify)
        };
        let mut take = |block: &Block, found: &mut Found| {
            progress.advance(block.own.len() as u64);
            stored.inspect(|stored| stored.retire(block));
            tally.take(block, found)
        };

        let mut searched = 0;
        let has_more = loop {
            search(&mut workspace.searcher, &mut block, &mut workspace.found)?;
            if take(&block, &mut workspace.found)?.is_break() {
                break false;
            }
            searched += block.own.len();
            if searched > SOLO_LEN && *may_spread {
                break true;
            }
            if !fill(&mut block)? {
                break false;
            }
            load(&mut block)?;
        };
        workspace.block = block.recycle();
        if !has_more {
            return Ok(());
        }
        let threads = globals.threads();
        parallel::ordered(
            Width { threads, blocks: threads * BLOCKS_PER_THREAD },
            |(block, _): &mut (Block<'b>, Found)| fill(block),
            |searcher, (block, found)| load(block).and_then(|()| search(searcher, block, found)),
            |(block, found)| take(block, found),
        )
    }
}
