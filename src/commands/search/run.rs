//! The search of all inputs. Threads take small ones side by side, and a large one gets them all.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use anyhow::{Result, bail};

use super::compile::Engine;
use super::haystacks::{Haystack, Item, Items, Origin};
use super::settings::{Persona, Report, Settings};
use crate::commands::Globals;
use crate::io::system::paths::as_path;
use crate::io::threads::{self, Width};
use crate::io::unpack::{Format, Packing};
use crate::io::{
    Answers, Content, Input, Output, Progress, Source, has_stdout_failed, result_name, same_file,
    stray_bytes_warning, threads_with_room_for_files,
};
use crate::outcome::{Status, describe};
use crate::render::escape;
use crate::search::sinks::{Diff, Json, Label, Printer, Sink, Total, TotalKind};
use crate::search::{Binary, Options, Summary, Workspace};

/// A thread takes up to this many inputs at once, so that it seldom waits for a lock. Members may be
/// in memory, so their bytes count too.
const MAX_BATCH_LEN: usize = 32;
const MAX_BATCH_BYTES: u64 = 256 << 10;
const BATCHES_PER_THREAD: usize = 8;

/// The most results, in bytes, that a batch holds before it waits for its turn.
const MAX_HELD_LEN: usize = 1 << 20;

/// The largest file that is searched beside others. A larger one is worth all the threads.
const MAX_SMALL_LEN: u64 = 4 << 20;

/// A compressed file is unpacked by one thread, so it pays to search far larger ones side by side.
const MAX_SMALL_PACKED_LEN: u64 = 256 << 20;

/// Searches each input, or with no `engine` lists it, and returns the exit status.
pub fn run(
    settings: &Settings,
    engine: Option<&Engine>,
    globals: &Globals,
    output: Output,
) -> Result<Status> {
    let mut items = settings.haystacks.all();
    let first_two: Vec<_> = items.by_ref().take(2).collect();
    let threads = LazyLock::new(|| globals.threads());
    let progress = progress(&first_two, settings.persona);
    let run = Run { settings, engine, threads: &|| *threads, progress };
    let (mut answers, mut workspace) = (Answers::new(output, MAX_HELD_LEN), Workspace::default());
    match first_two.len() {
        2 => run.spread(Box::new(first_two.into_iter().chain(items)), &mut answers)?,
        _ => run.each(first_two, true, &mut workspace, &mut answers)?,
    }
    let tally = answers.finish()?;
    Ok(if tally.yes > 0 && settings.exits_at_first { Status::Yes } else { tally.any() })
}

/// A search that waits on a pipe or a keyboard is not slow, so it gets no bar.
fn progress(first_two: &[Item], persona: Persona) -> Progress {
    let is_stream =
        |item: &Item| matches!(item, Item::Haystack(Haystack { origin: Origin::Stream(_), .. }));
    match first_two {
        _ if persona == Persona::Grep || first_two.iter().any(is_stream) => Progress::hidden(),
        [Item::Haystack(Haystack { origin: Origin::File(path), .. })] => {
            Progress::bytes("searching", path.metadata().ok().map(|file| file.len()))
        }
        _ => Progress::bytes("searching", None),
    }
}

struct Run<'a> {
    settings: &'a Settings,
    engine: Option<&'a Engine>,
    /// Counting the cores takes several system calls, which most runs can do without.
    threads: &'a (dyn Fn() -> usize + Sync),
    progress: Progress,
}

/// An input that is open, and is no archive.
struct Opened {
    source: Source,
    /// Unless it is a member.
    input: Option<Arc<Input>>,
    shows_name: bool,
    is_operand: bool,
    /// Whether it may use all threads.
    is_alone: bool,
}

impl<'a> Run<'a> {
    /// Shares `items` out among all threads.
    fn spread(&self, mut items: Items, answers: &mut Answers) -> Result<()> {
        let threads = threads_with_room_for_files((self.threads)());
        // Batches start small, so that a few files are shared out too.
        let mut batch_lens = (threads..).map(|number| MAX_BATCH_LEN.min(number / threads));
        let fill = |batch: &mut Vec<Item>| {
            let (len, mut bytes) = (batch_lens.next().unwrap_or(MAX_BATCH_LEN), 0u64);
            while batch.len() < len
                && bytes < MAX_BATCH_BYTES
                && let Some(item) = items.next()
            {
                if let Item::Haystack(Haystack { origin: Origin::Member(member), .. }) = &item {
                    // No more can come until one that holds its archive has been searched.
                    bytes = bytes.saturating_add(if member.holds_archive {
                        u64::MAX
                    } else {
                        member.len
                    });
                }
                batch.push(item);
            }
            Ok(!batch.is_empty())
        };
        let width = Width { threads, blocks: threads * BATCHES_PER_THREAD };
        answers.in_order(width, fill, |workspace, batch, answers| {
            self.each(batch.drain(..), false, workspace, answers)?;
            Ok(if self.is_answered(answers) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })
    }

    /// Takes `items` one by one. An error is that of writing.
    fn each(
        &self,
        items: impl IntoIterator<Item = Item>,
        is_alone: bool,
        workspace: &mut Workspace<'a>,
        answers: &mut Answers,
    ) -> Result<()> {
        for item in items {
            let outcome = match item {
                Item::Haystack(haystack) => {
                    self.open_and_search(haystack, is_alone, workspace, answers)
                }
                Item::Error(error) => Err(error),
                Item::Warning(message) => {
                    self.warn(message, answers);
                    Ok(())
                }
            };
            if let Err(error) = outcome {
                if has_stdout_failed() {
                    return Err(error);
                }
                answers.count(Status::Failed);
                self.warn(describe(&error), answers);
            }
            if self.is_answered(answers) || threads::is_stopped() {
                break;
            }
        }
        Ok(())
    }

    fn is_answered(&self, answers: &Answers) -> bool {
        self.settings.exits_at_first && answers.tally().yes > 0
    }

    fn warn(&self, message: String, answers: &mut Answers) {
        if !self.settings.no_messages {
            answers.warn(message);
        }
    }

    fn open_and_search(
        &self,
        Haystack { origin, shows_name, is_operand, is_unasked }: Haystack,
        mut is_alone: bool,
        workspace: &mut Workspace<'a>,
        answers: &mut Answers,
    ) -> Result<()> {
        let settings = self.settings;
        if let (None, false, Origin::File(path)) =
            (self.engine, settings.archives || is_operand, &origin)
        {
            return self.list(result_name(path), answers);
        }
        let is_large_member = matches!(&origin, Origin::Member(member) if member.holds_archive);
        let Some((mut source, input)) = self.open(origin, shows_name, answers)? else {
            return Ok(());
        };
        let is_one_stream = settings.decompress
            && Packing::of_name(as_path(source.raw_name())).is_some_and(|it| it.0 != Packing::Huf);
        let max_len = if is_one_stream { MAX_SMALL_PACKED_LEN } else { MAX_SMALL_LEN };
        let is_large = source.len() > Some(max_len) || source.is_live() || is_large_member;
        if is_large && !is_alone {
            answers.wait_for_turn()?;
            is_alone = true;
        }
        if settings.decompress {
            let threads = if is_alone { (self.threads)() } else { 1 };
            source = match source.on_threads(threads).content(settings.archives)? {
                Content::File(source) => source,
                Content::Archive(archive) => {
                    let members = settings.haystacks.within(archive);
                    return match is_alone {
                        true => self.spread(members, answers),
                        false => self.each(members, false, workspace, answers),
                    };
                }
            };
        }
        match self.engine {
            _ if is_unasked => Ok(()),
            None => self.list(source.raw_name(), answers),
            Some(engine) => self.search(
                engine,
                Opened { source, input, shows_name, is_operand, is_alone },
                workspace,
                answers,
            ),
        }
    }

    fn open(
        &self,
        origin: Origin,
        shows_name: bool,
        answers: &mut Answers,
    ) -> Result<Option<(Source, Option<Arc<Input>>)>> {
        let Settings { decoding, is_zgrep, ref output_file, ref haystacks, .. } = *self.settings;
        let mut name = None;
        let input = match origin {
            Origin::Member(member) => {
                return Ok(Some((Source::of_member(*member, decoding)?, None)));
            }
            Origin::File(path) => {
                let stand_in = haystacks.stand_in(&path);
                let input = Input::open(stand_in.as_ref().unwrap_or(&path));
                if input.is_err() && is_zgrep {
                    self.total_of_nothing(&path, shows_name, answers)?;
                }
                name = stand_in.map(|_| result_name(&path).to_vec());
                input?
            }
            Origin::Stream(path) => {
                // Earlier results should not wait for a pipe that may stay silent.
                answers.wait_for_turn()?;
                Input::open(&path)?
            }
            Origin::Folder(path) => {
                self.total_of_nothing(&path, shows_name, answers)?;
                let hint = match self.settings.persona {
                    // gzip passes over a folder.
                    _ if is_zgrep => return Ok(None),
                    Persona::Grep => "",
                    Persona::Strtool => "; -r searches its files",
                };
                bail!("{}: Is a directory{hint}", escape::visible(result_name(&path)));
            }
        };
        let mut source = Source::of_input(&input, decoding);
        if !self.settings.is_fasta {
            source = source.unpacked_if(false);
        }
        if let Some(name) =
            name.as_ref().or(input.path().is_none().then_some(&haystacks.stdin_name))
        {
            source = source.called(name);
        }
        if output_file.as_ref().is_some_and(|file| same_file(file, &input.metadata)) {
            bail!("{}: input file is also the output", source.name());
        }
        Ok(Some((source, Some(input))))
    }

    /// To grep, a folder is a file whose first read fails, so it still has a count. To zgrep, so is any
    /// file that does not open.
    fn total_of_nothing(&self, path: &Path, is_shown: bool, answers: &mut Answers) -> Result<()> {
        let Report::Total(kind) = self.settings.report else { return Ok(()) };
        let label = Label { name: result_name(path), is_shown };
        Total { kind, layout: &self.settings.layout, label, answers }.finish(0).map(drop)
    }

    fn list(&self, name: &[u8], answers: &mut Answers) -> Result<()> {
        answers.count(Status::Yes);
        let kind =
            if self.settings.exits_at_first { TotalKind::Nothing } else { TotalKind::NameIfFound };
        let label = Label { name, is_shown: true };
        Total { kind, layout: &self.settings.layout, label, answers }.finish(1).map(drop)
    }

    fn search(
        &self,
        engine: &'a Engine,
        Opened { source, input, shows_name, is_operand, is_alone }: Opened,
        workspace: &mut Workspace<'a>,
        answers: &mut Answers,
    ) -> Result<()> {
        let (settings, name) = (self.settings, source.raw_name().to_vec());
        let binary = if is_operand { settings.options.binary } else { settings.binary_in_folders };
        let options = &Options { binary, ..settings.options };
        let threads = if is_alone { self.threads } else { &|| 1 };
        // What depends on the whole file is held until that has been read.
        let mut held = settings.judges_whole_files.then(Answers::default);
        let label = Label { name: &name, is_shown: shows_name };
        let is_stored = input.is_some() && !source.is_unpacked();
        let len = input.as_deref().filter(|it| it.metadata.is_file()).map(|it| it.metadata.len());
        let mut sink = self.sink(label, len, is_stored, held.as_mut().unwrap_or(answers));
        let mut summary = match engine {
            _ if options.max_count == 0 => Summary::default(),
            Engine::Text(searcher) => {
                searcher.search(source, options, threads, &self.progress, workspace, &mut *sink)
            }
            Engine::Sequences(searcher) => {
                searcher.search(source, options, threads(), &self.progress, &mut *sink)
            }
        };
        // A count or a name would pass for an answer.
        if summary.limit_error.is_none() {
            summary.has_binary_match |= sink.finish(summary.count)? && binary != Binary::Skipped;
        }
        drop(sink);
        if let Some(held) =
            held.filter(|_| !(summary.is_ruled_out && settings.report == Report::Results))
        {
            answers.append(held)?;
        }
        if let Some(stdin) = input.filter(|input| input.path().is_none() && summary.error.is_none())
        {
            self.leave_stdin(&stdin, &summary);
        }
        let is_skipped = binary == Binary::Skipped && !is_operand;
        summary.format.take_if(|_| is_skipped || !settings.warns_of_packing);
        self.conclude(&name, summary, answers)
    }

    fn sink<'s>(
        &'s self,
        label: Label<'s>,
        len: Option<u64>,
        is_stored: bool,
        answers: &'s mut Answers,
    ) -> Box<dyn Sink + 's> {
        let (layout, name) = (&self.settings.layout, label.name);
        match (self.settings.report, &layout.replacement) {
            (Report::Total(kind), _) => Box::new(Total { kind, layout, label, answers }),
            (_, Some(replacement)) if self.settings.prints_diff => {
                Box::new(Diff::new(replacement, name, is_stored, layout.style, answers))
            }
            _ if layout.json => Box::new(Json { layout, name, is_detailed: true, answers }),
            _ => Box::new(Printer::new(layout, label, len, answers)),
        }
    }

    /// Says what there is to say of an input once it has been searched.
    fn conclude(&self, name: &[u8], summary: Summary, answers: &mut Answers) -> Result<()> {
        let name = || escape::visible(name);
        answers.count(Status::yes_if(summary.count > 0));
        if summary.has_binary_match {
            answers.warn(format!("{}: binary file matches", name()));
        }
        if summary.has_stray_byte
            && let Some(warning) = stray_bytes_warning(&name(), self.settings.decoding)
        {
            self.warn(warning, answers);
        }
        if let Some(format) = summary.format.filter(|_| summary.count == 0) {
            let advice = match format {
                Format::Packed(_) => {
                    "--decompress searches what it holds, and --archives a tar's members".into()
                }
                Format::Archive(_) => "--archives searches its members".into(),
                Format::Foreign { tool, .. } => {
                    format!("--decompress cannot read it, but {tool} can")
                }
            };
            let (name, format) = (name(), format.name());
            self.warn(
                format!("{name}: warning: this {format} data was searched as stored; {advice}"),
                answers,
            );
        }
        if let Some(error) = summary.limit_error {
            answers.count(Status::Failed);
            answers.warn(format!("{}: {error}", name()));
        }
        if self.settings.options.is_awaited {
            answers.flush()?;
        }
        summary.error.map_or(Ok(()), Err)
    }

    /// Leaves stdin where grep does, for the next command to read on: after the last line that `-m`
    /// allowed, or else at its end.
    fn leave_stdin(&self, stdin: &Input, summary: &Summary) {
        let Settings { offsets, is_discarded, ref options, .. } = *self.settings;
        if stdin.metadata.is_file() {
            return match summary.stopped_at.filter(|_| !offsets && !is_discarded) {
                Some(offset) => drop(stdin.leave_at(offset)),
                None => stdin.leave_at_end(),
            };
        }
        // Where nobody asked to stop early, the writer must not die of a closed pipe.
        let stopped_unasked = match is_discarded {
            true => summary.count > 0,
            false => summary.has_binary_match && options.max_count == u64::MAX,
        };
        if stopped_unasked && !stdin.is_terminal() {
            stdin.discard_rest();
        }
    }
}
