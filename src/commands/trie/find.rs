//! `find`: looks a word or substring up, and prints where it occurs in the sources.

use std::ops::Range;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, bail};

use super::args::FindArgs;
use super::occurrences::{self, FoundLines};
use super::opened::{Opened, Printer};
use super::sources::{self, Locator};
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::suffixes::{self, Suffixes};
use crate::algorithms::trie::{query, words};
use crate::formats::trie::{Index, IndexedFile, Kind, Origin};
use crate::io::{Contents, WriteError, messages};
use crate::outcome::Status;
use crate::render::escape;
use crate::text::binary;
use crate::text::volatile::Volatile;

pub fn run(opened: &Opened, args: &FindArgs) -> Result<Status> {
    let index = opened.index;
    opened.file.require(index.header.kind, "find", &[Kind::Words, Kind::Suffixes])?;
    let found = look_up(opened, args.pattern.as_bytes())?;
    let sources = index.sources()?;
    let locator = Locator::new(&sources, opened.file.path());
    // A source without an occurrence may have gained one, so every source is checked.
    let fresh = locator.unchanged(&sources, opened.settings.globals)?;
    let mut status = if fresh.len() == sources.list.len() {
        Status::yes_if(found.count() > 0)
    } else {
        Status::Failed
    };

    let mut finder = Finder { index, args, locator, printer: opened.printer()?, sound_len: 0 };
    if !args.count {
        status = status.max(finder.print_all(&fresh, &found.into_positions(index)?)?);
    } else if status != Status::Failed {
        finder.printer.rows.count(found.count(), &mut finder.printer.out);
    }
    finder.printer.finish()?;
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

struct Finder<'a> {
    index: &'a Index<'a>,
    args: &'a FindArgs,
    locator: Locator<'a>,
    printer: Printer<'a>,
    /// How much of the printer's rows came from sources that were whole when last checked.
    sound_len: usize,
}

impl Finder<'_> {
    /// Prints the occurrences at `positions` that lie in `sources`. One that fails stops no other.
    fn print_all(&mut self, sources: &[(u64, &IndexedFile)], positions: &[u32]) -> Result<Status> {
        let mut status = Status::Yes;
        let count_before =
            |limit| positions.partition_point(|&position| u64::from(position) < limit);
        for &(start, source) in sources {
            let inside = &positions[count_before(start)..count_before(start + source.text_len)];
            if !inside.is_empty()
                && let Err(error) = self.print(source, start, inside)
            {
                if error.is::<WriteError>() || error.is::<DamageError>() {
                    return Err(error);
                }
                self.printer.out.truncate(self.sound_len);
                self.printer.print()?;
                self.sound_len = 0;
                messages::report(&error);
                status = Status::Failed;
            }
        }
        Ok(status)
    }

    /// Prints the occurrences at `positions` in `source`, whose text lies at `start`.
    fn print(&mut self, source: &IndexedFile, start: u64, positions: &[u32]) -> Result<()> {
        let offsets = positions.iter().map(|&position| (u64::from(position) - start) as usize);
        let IndexedFile { form, .. } = *source;
        if self.args.offsets && form.is_verbatim() {
            return self.print_offsets(
                source,
                offsets.map(|offset| (form.mark_len + offset) as u64),
                None,
            );
        }
        let index = self.index;
        let file = match source.origin {
            Origin::File(stamp) => {
                Some(self.locator.read(&source.name, stamp, index.header.unpacks)?)
            }
            Origin::Copy { .. } | Origin::Text => None,
        };
        let file = file.as_ref();
        let (stored, mark_len) = match (source.origin, file) {
            (_, Some(file)) => (file.bytes(), form.mark_len),
            (Origin::Copy { start, len }, _) => (index.copy(start, len)?, form.mark_len),
            _ => (index.text(start, source.text_len)?, 0),
        };
        if self.args.offsets {
            let mut stored_offsets = form.stored_offsets();
            let fetch = |room: &mut [u8], at: u64| stored.copy_from(at as usize, room);
            return self.print_offsets(
                source,
                offsets.map(|offset| stored_offsets.of(offset as u64, fetch)),
                file,
            );
        }
        let decoded = (!form.is_verbatim()).then(|| form.decode(&stored.to_vec()).0.into_owned());
        let text =
            decoded.as_deref().map_or_else(|| &stored[mark_len.min(stored.len())..], Volatile::new);
        if text.len() as u64 != source.text_len {
            bail!("{}: {}", escape::visible(&source.name), sources::CHANGED);
        }
        self.print_lines(source, start, text, offsets, file)
    }

    fn print_offsets(
        &mut self,
        source: &IndexedFile,
        offsets: impl Iterator<Item = u64>,
        file: Option<&Contents>,
    ) -> Result<()> {
        for offset in offsets {
            self.printer.rows.offset(&source.name, offset, &mut self.printer.out);
            if self.printer.is_full() {
                self.commit(file)?;
            }
        }
        self.commit(file)
    }

    fn print_lines(
        &mut self,
        source: &IndexedFile,
        start: u64,
        text: &Volatile,
        offsets: impl Iterator<Item = usize>,
        file: Option<&Contents>,
    ) -> Result<()> {
        let index = self.index;
        let substring_len = occurrences::substring_len(self.args.pattern.as_bytes());
        let spans = offsets.map(|offset| match index.header.kind {
            Kind::Suffixes => offset..offset + substring_len(&text[offset..]),
            Kind::Keys | Kind::Words => offset..offset + occurrences::word_len(&text[offset..]),
        });
        let first_nul = source.first_nul.filter(|_| !self.args.text).map(|nul| nul as usize);
        let binary_from = first_nul.map(|nul| if nul < binary::HEAD_LEN { 0 } else { nul });
        let mut lines = FoundLines::new(index, start, text, spans);
        while let Some((line, end)) = lines.next_line()? {
            if binary_from.is_some_and(|from| end >= from) {
                self.commit(file)?;
                self.printer.print()?;
                messages::warn(format_args!(
                    "{}: binary file matches",
                    escape::visible(&source.name)
                ));
                break;
            }
            self.printer.rows.line(&source.name, &line, &mut self.printer.out);
            if self.printer.is_full() {
                self.commit(file)?;
            }
        }
        self.commit(file)
    }

    /// Accepts the rows so far, unless `file` shrank while they were made.
    fn commit(&mut self, file: Option<&Contents>) -> Result<()> {
        file.map_or(Ok(()), Contents::verify)?;
        if self.printer.is_full() {
            self.printer.print()?;
        }
        self.sound_len = self.printer.out.len();
        Ok(())
    }
}
