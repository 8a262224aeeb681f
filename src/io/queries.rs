//! Answering many independent queries, given as arguments or as lines, in order and on all cores.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::Result;

use super::lines::{LineReader, Lines};
use super::table::TableReader;
use super::threads::Width;
use super::{Answers, Output, Progress, Source, Tally, dash};
use crate::formats::table::Rows;
use crate::text::detect::Decoding;

/// How much a batch gathers before it waits for its turn. More would keep threads busy for longer.
const MAX_HELD_LEN: usize = 16 << 20;

/// Where the queries come from.
pub enum Queries<'a> {
    Arguments(&'a [OsString]),
    List(Box<LineReader>),
}

impl<'a> Queries<'a> {
    /// The arguments, or stdin's lines if there are none.
    pub fn arguments_or_stdin(arguments: &'a [OsString], decoding: Decoding) -> Result<Self> {
        match arguments {
            [] => Self::list(dash(), decoding),
            _ => Ok(Self::Arguments(arguments)),
        }
    }

    pub fn list(path: &Path, decoding: Decoding) -> Result<Self> {
        Ok(Self::List(Box::new(Source::open(path, decoding)?.lines()?)))
    }

    /// The list's name for messages, or `None` for arguments.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Arguments(_) => None,
            Self::List(reader) => Some(reader.name()),
        }
    }

    /// Has `answer` take batches of about `batch_len` bytes: few where a query is costly, so that a
    /// short list still spreads over the threads. An error ends the run after the answers before it.
    pub fn answer<Scratch: Default>(
        mut self,
        threads: usize,
        batch_len: usize,
        output: &mut Output,
        answer: impl Fn(&mut Scratch, &Lines, &mut Answers) -> Result<()> + Sync,
    ) -> Result<Tally> {
        let (threads, progress) = match &self {
            Self::Arguments(arguments) => (threads.min(arguments.len()), Progress::hidden()),
            Self::List(reader) => (threads, reader.progress()),
        };
        let mut arguments_taken = 0;
        let fill = |lines: &mut Lines| {
            Ok(self.fill(lines, batch_len, &mut arguments_taken)?.then(|| lines.byte_len()))
        };
        answer_in_order(threads, &progress, output, fill, answer)
    }

    fn fill(
        &mut self,
        lines: &mut Lines,
        batch_len: usize,
        arguments_taken: &mut usize,
    ) -> Result<bool> {
        match self {
            Self::List(reader) => reader.fill(lines, batch_len),
            Self::Arguments(arguments) => {
                let left = &arguments[*arguments_taken..];
                let mut len = 0;
                let filling = left.iter().position(|argument| {
                    len += argument.len() + 1;
                    len >= batch_len
                });
                let batch = &left[..filling.map_or(left.len(), |last| last + 1)];
                *lines = Lines::of_arguments(batch, *arguments_taken as u64 + 1);
                *arguments_taken += batch.len();
                Ok(!batch.is_empty())
            }
        }
    }
}

/// Like [`Queries::answer`], where each query is a row of `table`.
pub fn answer_rows<Scratch: Default>(
    mut table: TableReader,
    threads: usize,
    batch_len: usize,
    output: &mut Output,
    answer: impl Fn(&mut Scratch, &Rows, &mut Answers) -> Result<()> + Sync,
) -> Result<Tally> {
    let progress = table.progress();
    let fill = |rows: &mut Rows| Ok(table.fill(rows, batch_len)?.then(|| rows.byte_len()));
    answer_in_order(threads, &progress, output, fill, answer)
}

/// `fill` loads the next batch and gives its length, or `None` at the end.
fn answer_in_order<Input: Default + Send, Scratch: Default>(
    threads: usize,
    progress: &Progress,
    output: &mut Output,
    mut fill: impl FnMut(&mut Input) -> Result<Option<usize>> + Send,
    answer: impl Fn(&mut Scratch, &Input, &mut Answers) -> Result<()> + Sync,
) -> Result<Tally> {
    output.flush()?;
    let mut answers = Answers::new(Output::stdout()?, MAX_HELD_LEN);
    answers.in_order(
        Width { threads, blocks: 4 * threads },
        |(input, len): &mut (Input, usize)| Ok(fill(input)?.map(|filled| *len = filled).is_some()),
        |scratch, (input, len), answers| {
            progress.advance(*len as u64);
            let outcome = answer(scratch, input, answers);
            outcome.and(answers.flush()).map(ControlFlow::Continue)
        },
    )?;
    answers.finish()
}
