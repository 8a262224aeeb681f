//! The search of one input: how it is opened and decoded, and what is said of it at the end.

use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};

use super::blocks::{LineTooLong, Stored, Stream};
use super::printer::{Printer, Sink};
use super::pump::{Pump, Workspace};
use super::settings::{Report, Settings};
use super::tally::{Summary, Tally};
use super::targets::{Kind, Target};
use crate::algorithms::search::Matcher;
use crate::commands::Globals;
use crate::formats::huf;
use crate::io::decode::TextReader;
use crate::io::{Input, Progress, WriteError, same_file};

/// The largest file that is searched ahead of its turn. A larger one is worth all the threads.
const MAX_EARLY_LEN: u64 = 4 << 20;

/// What the searches of all inputs share.
pub struct Search<'a> {
    pub settings: &'a Settings,
    pub matcher: &'a Matcher,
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
        let pump =
            Pump { search: self, workspace, tally: &mut tally, may_spread: turn != Turn::Early };
        let outcome = self.read(&mut input, pump);
        let mut summary = tally.finish();
        match outcome {
            Ok(_) if input.path().is_some() => {}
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
    fn read(&self, input: &mut Input, mut pump: Pump<'_, 'a, '_>) -> Result<Option<u64>> {
        let Settings { access, cut, decoding, decompress, max_count, .. } = *self.settings;
        if max_count == 0 {
            return Ok(Some(0));
        }
        let (head, is_compressed) = if decompress { sniff(input)? } else { (Vec::new(), false) };
        if !is_compressed
            && let Some(stored) = Stored::new(input, access, cut)
            && let Some(mark_len) = pump.stored(&stored, input)?
        {
            return Ok(Some(mark_len as u64));
        }
        let name = input.name();
        let live = (!input.metadata().is_file()).then(|| input.file().try_clone());
        let live = live.transpose().with_context(|| name.clone())?;
        let bytes = head.as_slice().chain(&mut *input);
        let bytes: Box<dyn Read + Send> =
            if is_compressed { Box::new(huf::Reader::new(bytes)) } else { Box::new(bytes) };
        let text = TextReader::new(bytes, decoding, name.clone())?;
        pump.stream(Stream::new(Box::new(text), name, live, cut))?;
        input.verify().map(|()| None)
    }

    /// Leaves stdin where grep does, for the next command to read on: after the last line that `-m`
    /// allowed, or else at its end. The search has succeeded whatever becomes of this.
    fn leave_stdin(&self, input: &mut Input, summary: &Summary, text_start: Option<u64>) {
        let Settings { max_count, offsets, is_discarded, .. } = *self.settings;
        if input.metadata().is_file() {
            let stopped_early = summary.count == max_count && !offsets && !is_discarded;
            let position =
                text_start.filter(|_| stopped_early).map(|start| start + summary.selected_to);
            let _ = input.seek(position.map_or(SeekFrom::End(0), SeekFrom::Start));
            return;
        }
        // Where nobody asked to stop early, the writer must not die of a closed pipe.
        let stopped_unasked = match is_discarded {
            true => summary.count > 0,
            false => summary.has_binary_match && max_count == u64::MAX,
        };
        if stopped_unasked && !input.file().is_terminal() {
            let _ = io::copy(input, &mut io::sink());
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

/// Reads the first bytes of `input`, and says whether they begin a `.huf` file. Another compressed
/// format is an error, since searching it as it is would miss its text.
fn sniff(input: &mut Input) -> Result<(Vec<u8>, bool)> {
    let (mut head, mut len) = (vec![0; 2 * huf::MAGIC.len()], 0);
    // A live pipe is not waited for, once it is plain that it holds something else.
    while len < huf::MAGIC.len() && huf::MAGIC.starts_with(&head[..len]) {
        match input.read(&mut head[len..]).with_context(|| input.name())? {
            0 => break,
            count => len += count,
        }
    }
    head.truncate(len);
    if let foreign @ huf::Error::Foreign { .. } = huf::Error::for_other_format(&head) {
        return Err(anyhow!(foreign).context(input.name()));
    }
    let is_named_so = input.path().and_then(Path::extension).is_some_and(|suffix| suffix == "huf");
    let is_compressed = is_named_so || head.starts_with(&huf::MAGIC);
    Ok((head, is_compressed))
}
