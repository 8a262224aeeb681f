//! The search of all inputs. Threads search small files ahead of their turn and hold the results,
//! which are then written in order.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};

use super::collector::Summary;
use super::haystacks::{Haystack, Kind};
use super::printer::Sink;
use super::search_block::stop_if;
use super::search_one::{MustWait, Search, Turn, Workspace};
use crate::algorithms::search::LimitError;
use crate::io::parallel::{self, Width};
use crate::io::{Output, messages, threads_with_room_for_files, walk, warn_of_stray_bytes};
use crate::outcome::Status;

/// A thread takes up to this many inputs at once, so that it seldom waits for a lock.
const MAX_BATCH_LEN: usize = 32;
const BATCHES_PER_THREAD: usize = 8;

/// The most results, in bytes, that a batch holds.
const MAX_HELD_LEN: usize = 1 << 20;

#[derive(Default)]
struct Batch {
    haystacks: Vec<Result<Haystack>>,
    /// For each haystack that was searched early: its summary, and where its results end.
    searched: Vec<Option<(Summary, usize)>>,
    held: Held,
}

#[derive(Default)]
struct Held(Vec<u8>);

impl Sink for Held {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        ensure!(self.0.len() + bytes.len() <= MAX_HELD_LEN, MustWait);
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Searches each of `haystacks`, and returns the exit status.
pub fn search_all(
    search: &Search,
    haystacks: Vec<Result<Haystack>>,
    more: impl Iterator<Item = Result<Haystack>> + Send,
    output: &mut Output,
) -> Result<Status> {
    let mut writer = Writer {
        search,
        output,
        workspace: Workspace::default(),
        has_found: false,
        has_failed: false,
    };
    if haystacks.len() <= 1 {
        let _ = writer.write(&mut Batch { haystacks, ..Batch::default() })?;
        return Ok(writer.status());
    }
    let mut haystacks = haystacks.into_iter().chain(more);
    let threads = threads_with_room_for_files(search.globals.threads());
    // Batches start small, so that a few files are shared out too.
    let mut batch_lens = (threads..).map(|number| MAX_BATCH_LEN.min(number / threads));
    parallel::ordered(
        Width { threads, blocks: threads * BATCHES_PER_THREAD },
        |batch: &mut Batch| {
            batch
                .haystacks
                .extend(haystacks.by_ref().take(batch_lens.next().unwrap_or(MAX_BATCH_LEN)));
            Ok(!batch.haystacks.is_empty())
        },
        |workspace, batch| {
            search_early(search, batch, workspace);
            Ok(())
        },
        |batch| writer.write(batch),
    )?;
    Ok(writer.status())
}

fn search_early<'a>(search: &Search<'a>, batch: &mut Batch, workspace: &mut Workspace<'a>) {
    let Batch { haystacks, searched, held } = batch;
    held.0.clear();
    searched.extend(haystacks.iter().map(|haystack| {
        let haystack = haystack.as_ref().ok().filter(|_| !parallel::is_stopped())?;
        let start = held.0.len();
        let summary = search.search_one(haystack, Turn::Early, workspace, held);
        if summary.is_err() {
            held.0.truncate(start);
        }
        Some((summary.ok()?, held.0.len()))
    }));
}

/// Writes the results and messages of each input in its turn.
struct Writer<'a, 'b> {
    search: &'b Search<'a>,
    output: &'b mut Output,
    workspace: Workspace<'a>,
    has_found: bool,
    has_failed: bool,
}

impl Writer<'_, '_> {
    fn write(&mut self, batch: &mut Batch) -> Result<ControlFlow<()>> {
        let (mut searched, mut written) = (batch.searched.drain(..), 0);
        for haystack in batch.haystacks.drain(..) {
            match (haystack, searched.next().flatten()) {
                (Err(error), _) => self.complain(&error)?,
                (Ok(haystack), Some((summary, end))) => {
                    self.write_held(&batch.held.0[written..end], &summary)?;
                    self.conclude(&haystack, summary)?;
                    written = end;
                }
                (Ok(haystack), None) => self.search_now(&haystack)?,
            }
            if self.is_answered() {
                break;
            }
        }
        Ok(stop_if(self.is_answered()))
    }

    fn write_held(&mut self, results: &[u8], summary: &Summary) -> Result<()> {
        if self.has_found && summary.has_printed_lines {
            let mut separator = Vec::new();
            self.search.settings.format.push_group_separator(&mut separator);
            self.output.write(&separator)?;
        }
        self.output.write(results)
    }

    fn search_now(&mut self, haystack: &Haystack) -> Result<()> {
        // Earlier results should not wait for a pipe that may stay silent.
        if haystack.kind == Kind::Stream {
            self.output.flush()?;
        }
        let turn = Turn::Now { follows_group: self.has_found };
        let summary = self.search.search_one(haystack, turn, &mut self.workspace, self.output)?;
        self.conclude(haystack, summary)
    }

    fn conclude(&mut self, haystack: &Haystack, summary: Summary) -> Result<()> {
        let settings = self.search.settings;
        self.has_found |= summary.count > 0;
        if settings.line_buffered || summary.has_binary_match || summary.has_stray_byte {
            self.output.flush()?;
        }
        if summary.has_binary_match {
            messages::warn(format_args!("{}: binary file matches", haystack.display_name()));
        }
        if summary.has_stray_byte && !settings.no_messages {
            warn_of_stray_bytes(&haystack.display_name(), settings.decoding);
        }
        summary.error.map_or(Ok(()), |error| self.complain(&error))
    }

    fn complain(&mut self, error: &anyhow::Error) -> Result<()> {
        self.has_failed |= !error.is::<walk::Loop>();
        if !self.search.settings.no_messages || error.is::<LimitError>() {
            self.output.flush()?;
            messages::report(error);
        }
        Ok(())
    }

    fn is_answered(&self) -> bool {
        self.has_found && self.search.settings.exits_at_first
    }

    fn status(&self) -> Status {
        if self.has_failed && !self.is_answered() {
            Status::Failed
        } else {
            Status::yes_if(self.has_found)
        }
    }
}
