//! The search of one input, on as many threads as pay.

use std::ops::ControlFlow;

use anyhow::{Context as _, Result};

use super::context::Reporter;
use super::options::{Binary, Options};
use super::records::Unit;
use super::selection::{Condition, Finders, Run, Selection, stop_if};
use super::sinks::Sink;
use crate::algorithms::memory;
use crate::algorithms::search::{Finder, LimitError, Matcher};
use crate::formats::digest::Probe;
use crate::io::blocks::{Access, BLOCK_LEN, Block, Blocks};
use crate::io::threads::Width;
use crate::io::unpack::Format;
use crate::io::{Progress, Source};
use crate::render::escape;
use crate::text::binary::HEAD_LEN;

/// This much of an input is searched before any thread is started. Most inputs end sooner.
const SOLO_LEN: usize = BLOCK_LEN;

/// Enough that a thread need not wait while another is slow to write.
const BLOCKS_PER_THREAD: usize = 4;

/// The longest record, or stretch of lines that a match may span.
const MAX_UNIT_LEN: usize = 1 << 30;

/// A live pipe's last lines are tried for a cut again, up to this length.
const MAX_RETRIED_LEN: usize = 64 << 10;

/// What the searches of all inputs share.
pub struct Searcher {
    matcher: Box<dyn Matcher>,
    unit: Unit,
    conditions: Vec<Condition>,
    /// What to ask of an index. Without it, no block is skipped.
    probe: Option<Probe>,
}

/// One thread's buffers, kept from input to input.
#[derive(Default)]
pub struct Workspace<'a> {
    block: Block,
    selection: Selection,
    finders: Option<Finders<'a>>,
    /// For the matches within the records that a sink is given.
    for_sink: Option<Box<dyn Finder + 'a>>,
}

/// What the search of one input came to.
#[derive(Default)]
pub struct Summary {
    pub count: u64,
    /// A line was selected, but not reported because it is binary.
    pub has_binary_match: bool,
    pub has_stray_byte: bool,
    /// A condition on the whole file failed, so what the sink was given does not count.
    pub is_ruled_out: bool,
    /// Where the last line that `-m` allowed ends in a plain file.
    pub stopped_at: Option<u64>,
    /// What the input's first bytes announce, if it is not plain.
    pub format: Option<Format>,
    /// The matcher gave up, so the count is no answer.
    pub limit_error: Option<LimitError>,
    /// The input's, or the sink's.
    pub error: Option<anyhow::Error>,
}

impl Searcher {
    pub fn new(matcher: Box<dyn Matcher>, unit: Unit, probe: Option<Probe>) -> Self {
        Self { matcher, unit, conditions: Vec::new(), probe }
    }

    /// Selects a unit only if it, or else its file, holds `matcher`; or only if it does not.
    pub fn require(&mut self, matcher: Box<dyn Matcher>, is_wanted: bool, is_of_file: bool) {
        self.conditions.push(Condition { matcher, is_wanted, is_of_file });
    }

    /// `threads` is asked only for an input that is long enough to need them.
    pub fn search<'a>(
        &'a self,
        source: Source,
        options: &Options,
        threads: &dyn Fn() -> usize,
        progress: &Progress,
        workspace: &mut Workspace<'a>,
        sink: &mut dyn Sink,
    ) -> Summary {
        let mut for_sink = workspace.for_sink.take().unwrap_or_else(|| self.matcher.finder());
        let of_file = self.conditions.iter().filter(|condition| condition.is_of_file);
        let mut collector = Collector {
            searcher: self,
            options,
            is_live: source.is_live(),
            reporter: Reporter::new(options, sink, &mut *for_sink),
            binary_from: None,
            has_enough: false,
            selected_to: 0,
            carried: Vec::new(),
            finders: None,
            of_file: of_file.map(|condition| (condition.is_wanted, false)).collect(),
            summary: Summary::default(),
        };
        let error = self.read(source, threads, progress, workspace, &mut collector).err();
        let summary = collector.finish();
        workspace.block.release();
        workspace.for_sink = Some(for_sink);
        Summary { error, ..summary }
    }

    fn finders(&self) -> Finders<'_> {
        Finders::new(&*self.matcher, &self.unit, &self.conditions)
    }

    /// Searches block after block, until the collector has had enough.
    fn read<'a>(
        &'a self,
        source: Source,
        threads: &dyn Fn() -> usize,
        progress: &Progress,
        Workspace { block, selection, finders, .. }: &mut Workspace<'a>,
        collector: &mut Collector,
    ) -> Result<()> {
        let (options, name) = (collector.options, source.raw_name().to_vec());
        let name_for_errors = || escape::visible(&name);
        let mut blocks = match &self.probe {
            Some(probe) => source.blocks_for(probe, options.cut, options.access)?,
            None => source.blocks(options.cut, options.access)?,
        };
        // A second pass, or a textbook algorithm's own tables, need a block that fits the cache.
        let is_one_pass = options.access == Access::Fastest && !options.depends_on_encoding;
        if is_one_pass
            && !options.reports_results
            && matches!(self.unit, Unit::Line | Unit::Occurrence)
        {
            blocks.expect_small_results();
        }
        let search =
            |finders: &mut Option<Finders<'a>>, block: &mut Block, found: &mut Selection| {
                let finders = finders.get_or_insert_with(|| self.finders());
                found.search(block, finders, options).with_context(name_for_errors)
            };
        let mut searched = 0;
        while blocks.next(block)? {
            if block.is_first {
                collector.summary.format = Format::of_start(block.text(), &name);
                collector.reporter.sink.begin(blocks.form());
            }
            search(finders, block, selection)?;
            blocks.verify()?;
            progress.advance(block.own.len() as u64);
            if collector.take(block, selection)?.is_break() {
                return collector.stop(&blocks);
            }
            searched += block.own.len();
            if searched > SOLO_LEN && !blocks.is_bound_by_unpacking() && threads() > 1 {
                let width = Width { threads: threads(), blocks: threads() * BLOCKS_PER_THREAD };
                blocks.spread(width, search, |block, selection| {
                    progress.advance(block.own.len() as u64);
                    collector.take(block, selection)
                })?;
                break;
            }
        }
        collector.stop(&blocks)
    }
}

/// Takes the selections of one input in order: counts, reports, and says when to stop.
struct Collector<'a> {
    searcher: &'a Searcher,
    options: &'a Options,
    is_live: bool,
    reporter: Reporter<'a>,
    /// The offset from which the input is binary.
    binary_from: Option<u64>,
    has_enough: bool,
    /// The offset after the last selected line.
    selected_to: u64,
    /// The start of a unit that reaches into the next block, and what searches it.
    carried: Vec<u8>,
    finders: Option<Finders<'a>>,
    /// For each condition on the whole file: whether it is wanted, and whether it has been found.
    of_file: Vec<(bool, bool)>,
    summary: Summary,
}

impl Collector<'_> {
    fn take(&mut self, block: &Block, selection: &mut Selection) -> Result<ControlFlow<()>> {
        let (options, text) = (self.options, block.if_stable());
        let offset = self.reporter.start.offset + self.carried.len() as u64;
        if let (None, Some(mut start), Some(text)) = (self.binary_from, selection.binary_from, text)
        {
            if options.is_grep {
                // To grep, the whole of the buffer that holds the NUL is binary.
                let into_buffer = (offset + start as u64) % HEAD_LEN as u64;
                start = options.ending.line_start(text, start.saturating_sub(into_buffer as usize));
            }
            self.binary_from = Some(offset + start as u64);
        }
        for ((_, is_found), holds) in self.of_file.iter_mut().zip(&selection.holds) {
            *is_found |= holds;
        }
        match (&self.searcher.unit, text) {
            (Unit::Record(_) | Unit::Match(_), Some(text)) => self.join(text, selection)?,
            _ => self.add(text, block.own.len(), selection)?,
        }
        self.reporter.skip(block.skipped.0, block.skipped.1);
        if options.is_awaited || self.is_live {
            self.reporter.sink.flush()?;
        }
        let is_skipped = self.binary_from.is_some() && options.binary == Binary::Skipped;
        if is_skipped && !self.has_enough && options.is_grep {
            self.summary.count = 0;
        }
        let is_judged = self.of_file.iter().all(|&(_, is_found)| is_found);
        let is_ruled_out = self.of_file.contains(&(false, true));
        let has_failed = self.summary.limit_error.is_some();
        Ok(stop_if(self.has_enough && is_judged || is_ruled_out || is_skipped || has_failed))
    }

    /// Takes a block of which only the middle has been searched.
    fn join(&mut self, text: &[u8], selection: &mut Selection) -> Result<()> {
        let Some(middle) = selection.middle.clone() else {
            self.summary.limit_error = selection.limit_error.take();
            self.carry(text);
            if self.is_live && self.carried.len() <= MAX_RETRIED_LEN {
                let finders = self.finders.get_or_insert_with(|| self.searcher.finders());
                let len = finders.whole_len(&self.carried);
                self.search_carried(len)?;
            }
            return Ok(());
        };
        self.carry(&text[..middle.start]);
        self.search_carried(self.carried.len())?;
        self.add(Some(&text[middle.clone()]), middle.len(), selection)?;
        self.carry(&text[middle.end..]);
        Ok(())
    }

    fn carry(&mut self, text: &[u8]) {
        let len = self.carried.len() + text.len();
        if len > MAX_UNIT_LEN || memory::try_reserve(&mut self.carried, text.len()).is_err() {
            let bound = match len > MAX_UNIT_LEN {
                true => format!("the limit of {MAX_UNIT_LEN} bytes"),
                false => "the memory available".to_owned(),
            };
            let cause = format!("a record, or the lines that a match may span, exceed {bound}");
            self.summary.limit_error = Some(LimitError { cause, line_start: 0 });
        } else {
            self.carried.extend_from_slice(text);
        }
    }

    /// Searches the first `len` bytes that are carried: one record, or whole matches.
    fn search_carried(&mut self, len: usize) -> Result<()> {
        if len == 0 || self.summary.limit_error.is_some() {
            return Ok(());
        }
        let (mut text, mut selection) = (std::mem::take(&mut self.carried), Selection::default());
        let finders = self.finders.get_or_insert_with(|| self.searcher.finders());
        selection.search_units(&text[..len], vec![0], finders, self.options);
        self.add(Some(&text[..len]), len, &mut selection)?;
        text.drain(..len);
        self.carried = text;
        Ok(())
    }

    /// Takes `len` bytes of whole units. They stay mapped, with no `text`, only if none is reported.
    fn add(&mut self, text: Option<&[u8]>, len: usize, selection: &mut Selection) -> Result<()> {
        let (options, offset) = (self.options, self.reporter.start.offset);
        if self.has_enough || self.summary.limit_error.is_some() {
            return Ok(());
        }
        if selection.count > options.max_count - self.summary.count {
            selection.truncate(options.max_count - self.summary.count, text, options.ending);
        }
        self.summary.count += selection.count;
        self.selected_to =
            selection.runs.last().map_or(self.selected_to, |it| offset + it.span.end as u64);
        self.summary.has_stray_byte |= selection.has_stray_byte && self.binary_from.is_none();
        match text {
            _ if !options.reports_results => {}
            _ if matches!(self.searcher.unit, Unit::Occurrence) => {
                for Run { span, .. } in &selection.runs {
                    self.reporter.sink.occurrence(offset + span.start as u64, span.len())?;
                }
            }
            Some(text) => self.report(text, selection)?,
            None => {}
        }
        self.reporter.skip(len as u64, selection.lines);
        let is_full = self.summary.count == options.max_count;
        self.has_enough = self.summary.has_binary_match
            || is_full && (self.binary_from.is_some() || !self.reporter.owes_context());
        let of_selection = selection.limit_error.take().filter(|_| !is_full);
        self.summary.limit_error = self.reporter.limit_error.take().or(of_selection);
        Ok(())
    }

    /// Reports as much of `text` as has been judged, and is not binary.
    fn report(&mut self, text: &[u8], selection: &mut Selection) -> Result<()> {
        let judged = selection.limit_error.as_ref().map_or(text.len(), |error| error.line_start);
        let before_binary =
            self.binary_from.map(|it| it.saturating_sub(self.reporter.start.offset));
        let text = &text[..before_binary.unwrap_or(u64::MAX).min(judged as u64) as usize];
        if selection.runs.last().is_some_and(|run| run.span.end > text.len()) {
            self.summary.has_binary_match = self.options.binary == Binary::Hidden;
            selection.runs.retain(|run| run.span.start < text.len());
            if let Some(last) = selection.runs.last_mut() {
                last.span.end = last.span.end.min(text.len());
            }
        }
        self.reporter.report(text, selection)
    }

    /// No more blocks will come.
    fn stop(&mut self, blocks: &Blocks) -> Result<()> {
        self.search_carried(self.carried.len())?;
        if self.summary.count == self.options.max_count {
            self.summary.stopped_at = blocks.stored_offset(self.selected_to);
        }
        Ok(())
    }

    fn finish(self) -> Summary {
        let is_ruled_out = self.of_file.iter().any(|(is_wanted, is_found)| is_wanted != is_found);
        match is_ruled_out {
            true => Summary { is_ruled_out, count: 0, has_binary_match: false, ..self.summary },
            false => self.summary,
        }
    }
}
