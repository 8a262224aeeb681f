//! The search of FASTA and FASTQ: whole sequences, without their line ends, several at a time.

use std::ops::ControlFlow;

use anyhow::{Result, anyhow};

use super::options::Options;
use super::searcher::Summary;
use super::selection::stop_if;
use super::sinks::{Sink, Site};
use crate::algorithms::search::LimitError;
use crate::algorithms::search::motifs::{Hit, MotifFinder, Motifs};
use crate::formats::sequence::{self, Batch, Parser};
use crate::io::lines::{LineReader, Lines};
use crate::io::threads::{self, Width};
use crate::io::{Progress, Source};

/// A thread takes whole sequences, of about this many letters together.
const BATCH_LEN: usize = 256 << 10;

pub struct SequenceSearcher {
    pub motifs: Motifs,
    /// As they were given.
    pub patterns: Vec<Vec<u8>>,
}

type Job = (Batch, Vec<Hit>, Option<LimitError>);

impl SequenceSearcher {
    pub fn search(
        &self,
        source: Source,
        options: &Options,
        threads: usize,
        progress: &Progress,
        sink: &mut dyn Sink,
    ) -> Summary {
        let (mut summary, is_live) = (Summary::default(), source.is_live());
        let take = |(batch, hits, limit_error): &mut Job| {
            for hit in hits.iter().take((options.max_count - summary.count) as usize) {
                let record = batch.records.at(hit.span.start);
                summary.count += 1;
                sink.site(&Site {
                    sequence: &record.name,
                    span: hit.span.start - record.start..hit.span.end - record.start,
                    pattern: &self.patterns[hit.pattern],
                    distance: hit.distance,
                    is_forward: !hit.is_reverse,
                })?;
            }
            progress.advance(batch.letters.len() as u64);
            summary.limit_error = limit_error.take();
            let flow = stop_if(summary.count == options.max_count || summary.limit_error.is_some());
            if is_live { sink.flush().map(|()| flow) } else { Ok(flow) }
        };
        let error = source.lines().and_then(|lines| self.read(lines, is_live, threads, take)).err();
        Summary { error, ..summary }
    }

    fn read<'a>(
        &'a self,
        reader: LineReader,
        is_live: bool,
        threads: usize,
        take: impl FnMut(&mut Job) -> Result<ControlFlow<()>> + Send,
    ) -> Result<()> {
        let mut reader = reader.without_encoding_warning();
        let name = reader.name().to_owned();
        let named = |error: sequence::Error| anyhow!("{name}:{}: {}", error.line, error.cause);
        let (mut parser, mut lines) = (Some(Parser::for_batches()), Lines::default());
        let fill = |(batch, ..): &mut Job| {
            while let Some(open) = &mut parser {
                if !reader.fill(&mut lines, BATCH_LEN)? {
                    *batch = parser
                        .take()
                        .map_or(Ok(Batch::default()), Parser::finish)
                        .map_err(named)?;
                    return Ok(true);
                }
                lines
                    .numbered()
                    .try_for_each(|(number, line)| open.push(number, line))
                    .map_err(named)?;
                if open.take_whole(if is_live { 1 } else { BATCH_LEN }, batch) {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        let find = |finder: &mut Option<MotifFinder<'a>>, (batch, hits, limit_error): &mut Job| {
            let finder = finder.get_or_insert_with(|| self.motifs.finder());
            *limit_error = finder.find(&mut batch.letters, hits).err();
            Ok(())
        };
        threads::ordered(Width { threads, blocks: threads + 1 }, fill, find, take)
    }
}
