//! `find`: looks a word or substring up, and prints where it occurs in the sources.

use std::ops::Range;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, anyhow, bail};
use bstr::ByteSlice;

use super::args::FindArgs;
use super::occurrences::{self, FoundLines, Line};
use super::opened::{Opened, PRINT_LEN};
use super::sources::{self, Locator};
use crate::algorithms::search::LineEnding;
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::suffixes::{self, Suffixes};
use crate::algorithms::trie::{query, words};
use crate::formats::trie::{Index, IndexedFile, Kind, Origin};
use crate::io::{Answers, Contents, Output, has_stdout_failed, messages};
use crate::outcome::Status;
use crate::render::escape;
use crate::render::palette::Palette;
use crate::search::sinks::{Json, Label, Layout, Matches, Passage, Place, Printer, Sink};
use crate::text::binary;
use crate::text::volatile::Volatile;

pub fn run(opened: &Opened, args: &FindArgs) -> Result<Status> {
    let index = opened.index;
    opened.file.require(index.header.kind, "find", &[Kind::Words, Kind::Suffixes])?;
    let found = look_up(opened, args.pattern.as_bytes())?;
    let sources = index.sources()?;
    let locator = Locator::new(&sources, opened.file.path());
    // A source without an occurrence may have gained one, so every source is checked.
    let fresh = locator.unchanged(&sources, index.header.unpacks, opened.settings.globals)?;
    let mut status = if fresh.len() == sources.list.len() {
        Status::yes_if(found.count() > 0)
    } else {
        Status::Failed
    };

    let (output, rows) = opened.stdout()?;
    let layout = Layout {
        style: rows.style,
        palette: if rows.style.has_color { Palette::of_roles() } else { Palette::default() },
        ending: if index.header.is_raw { LineEnding::LineFeed } else { LineEnding::Newline },
        line_numbers: true,
        ..Layout::default()
    };
    let mut report = Report { opened, args, locator, layout: &layout, output };
    if !args.count {
        status = status.max(report.print_all(&fresh, &found.into_positions(index)?)?);
    } else if status != Status::Failed {
        let mut out = Vec::new();
        rows.count(found.count(), &mut out);
        report.commit(&mut out, None)?;
    }
    report.output.finish()?;
    Ok(status)
}

/// The occurrences of a pattern in the whole text.
enum Found {
    Positions(Vec<u32>),
    /// Ranks of suffixes, which can be counted without being read.
    Suffixes(Vec<Range<u64>>),
}

fn look_up(opened: &Opened, pattern: &[u8]) -> Result<Found> {
    let index = opened.index;
    if pattern.is_empty() {
        bail!("the text to find is empty");
    }
    if index.header.kind == Kind::Suffixes {
        return Ok(Found::Suffixes(suffixes::starting_with(
            &index.suffixes(),
            pattern,
            !index.header.is_raw,
        )?));
    }
    if words::leading_word_len(pattern) < pattern.len() {
        let (name, pattern) = (opened.file.name(), escape::visible(pattern));
        bail!("{name}: '{pattern}' is not one word; to find any text, index with --suffixes");
    }
    let (trie, folded) = (index.trie(), opened.folded(pattern));
    let word = folded.as_deref().unwrap_or(pattern);
    Ok(Found::Positions(
        query::find(&trie, word)?.map_or(Ok(Vec::new()), |rank| index.positions(rank))?,
    ))
}

impl Found {
    fn count(&self) -> u64 {
        match self {
            Self::Positions(positions) => positions.len() as u64,
            Self::Suffixes(ranges) => ranges.iter().map(|ranks| ranks.end - ranks.start).sum(),
        }
    }

    /// In rising order.
    fn into_positions(self, index: &Index) -> Result<Vec<u32>, DamageError> {
        let ranges = match self {
            Self::Positions(positions) => return Ok(positions),
            Self::Suffixes(ranges) => ranges,
        };
        let sorted = index.suffixes();
        let starts = ranges.into_iter().flatten().map(|rank| Ok(sorted.start(rank)? as u32));
        let mut positions = starts.collect::<Result<Vec<_>, _>>()?;
        positions.sort_unstable();
        Ok(positions)
    }
}

/// Prints through the sinks of `search`, but only what is known not to have changed meanwhile.
struct Report<'a> {
    opened: &'a Opened<'a>,
    args: &'a FindArgs,
    locator: Locator<'a>,
    layout: &'a Layout,
    output: Output,
}

impl Report<'_> {
    /// Prints the occurrences at `positions` that lie in `sources`. One that fails stops no other.
    fn print_all(&mut self, sources: &[(u64, &IndexedFile)], positions: &[u32]) -> Result<Status> {
        let (mut status, mut held) = (Status::Yes, Answers::default());
        let count_before =
            |limit| positions.partition_point(|&position| u64::from(position) < limit);
        for &(start, source) in sources {
            let inside = &positions[count_before(start)..count_before(start + source.text_len)];
            if inside.is_empty() {
                continue;
            }
            let (layout, name, answers) = (self.layout, &source.name[..], &mut held);
            let mut sink: Box<dyn Sink> = match self.opened.json {
                true => Box::new(Json { layout, name, is_detailed: false, answers }),
                false => {
                    Box::new(Printer::new(layout, Label { name, is_shown: true }, None, answers))
                }
            };
            let offsets = inside.iter().map(|&position| (u64::from(position) - start) as usize);
            if let Err(error) = self.print(source, start, offsets, &mut *sink)? {
                if has_stdout_failed() {
                    return Err(error);
                }
                sink.answers().out.clear();
                self.opened.file.verify()?;
                self.output.flush()?;
                messages::report(&error);
                status = Status::Failed;
            }
        }
        Ok(status)
    }

    /// Prints the occurrences at `offsets` in `source`, whose text lies at `start`. The inner error is
    /// that source's alone.
    fn print(
        &mut self,
        source: &IndexedFile,
        start: u64,
        offsets: impl Iterator<Item = usize> + Clone,
        sink: &mut dyn Sink,
    ) -> Result<Result<()>, DamageError> {
        let (index, form) = (self.opened.index, source.form);
        let is_read =
            matches!(source.origin, Origin::File(_)) && !(self.args.offsets && form.is_verbatim());
        let file = match is_read
            .then(|| self.locator.read(&source.name, index.header.unpacks))
            .transpose()
        {
            Ok(file) => file,
            Err(error) => return Ok(Err(error)),
        };
        let (stored, mark_len) = match (source.origin, &file) {
            (_, Some(file)) => (file.bytes(), form.mark_len),
            (Origin::Copy { start, len }, _) => (index.copy(start, len)?, form.mark_len),
            (Origin::File(_), _) => (Volatile::new(&[]), 0),
            (Origin::Text, _) => (index.text(start, source.text_len)?, 0),
        };
        if self.args.offsets {
            let mut stored_offsets = form.stored_offsets();
            let fetch = |room: &mut [u8], at: u64| stored.copy_from(at as usize, room);
            let printed = offsets.into_iter().try_for_each(|offset| {
                sink.occurrence(stored_offsets.of(offset as u64, fetch), 0)?;
                self.commit_if_due(sink, file.as_ref())
            });
            return Ok(printed.and_then(|()| self.commit(&mut sink.answers().out, file.as_ref())));
        }
        let decoded = (!form.is_verbatim()).then(|| form.decode(&stored.to_vec()).0.into_owned());
        let text =
            decoded.as_deref().map_or_else(|| &stored[mark_len.min(stored.len())..], Volatile::new);
        let pattern = self.args.pattern.as_bytes();
        let substring_len = occurrences::substring_len(pattern);
        let spans = offsets.map(|offset| match index.header.kind {
            Kind::Suffixes => offset..offset + substring_len(&text[offset..]),
            Kind::Keys | Kind::Words => offset..offset + occurrences::word_len(&text[offset..]),
        });
        let wanted = self.as_compared(pattern);
        let is_there = |span: Range<usize>| {
            text[span].with_copy(|it| it == pattern || self.as_compared(it) == wanted)
        };
        if text.len() as u64 != source.text_len || !spans.clone().all(is_there) {
            return Ok(Err(anyhow!("{}: {}", escape::visible(&source.name), sources::CHANGED)));
        }
        self.print_lines(source, FoundLines::new(index, start, text, spans), file.as_ref(), sink)
    }

    /// `text` without what the index makes no difference of.
    fn as_compared(&self, text: &[u8]) -> Vec<u8> {
        self.opened.folded(text).unwrap_or_else(|| text.replace("\r", ""))
    }

    fn print_lines(
        &mut self,
        source: &IndexedFile,
        mut lines: FoundLines<impl Iterator<Item = Range<usize>>>,
        file: Option<&Contents>,
        sink: &mut dyn Sink,
    ) -> Result<Result<()>, DamageError> {
        let first_nul = source.first_nul.filter(|_| !self.args.text).map(|nul| nul as usize);
        let binary_from = first_nul.map(|nul| if nul < binary::HEAD_LEN { 0 } else { nul });
        while let Some((Line { number, text, found }, end)) = lines.next_line()? {
            if binary_from.is_some_and(|from| end >= from) {
                let printed =
                    self.commit(&mut sink.answers().out, file).and_then(|()| self.output.flush());
                let name = escape::visible(&source.name);
                return Ok(
                    printed.map(|()| messages::warn(format_args!("{name}: binary file matches")))
                );
            }
            let passage = Passage { text, place: Place { number, offset: 0 }, is_selected: true };
            let printed = sink.passage(passage, &mut Matches::known(found, 1, &(0..text.len())));
            if let Err(error) = printed.and_then(|()| self.commit_if_due(sink, file)) {
                return Ok(Err(error));
            }
        }
        Ok(self.commit(&mut sink.answers().out, file))
    }

    fn commit_if_due(&mut self, sink: &mut dyn Sink, file: Option<&Contents>) -> Result<()> {
        let out = &mut sink.answers().out;
        if out.len() >= PRINT_LEN { self.commit(out, file) } else { Ok(()) }
    }

    /// Prints `out`, unless the index or `file` has changed while it was made.
    fn commit(&mut self, out: &mut Vec<u8>, file: Option<&Contents>) -> Result<()> {
        file.map_or(Ok(()), Contents::verify)?;
        self.opened.file.verify()?;
        self.output.write(out).map(|()| out.clear())
    }
}
