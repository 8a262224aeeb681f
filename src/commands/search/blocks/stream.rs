//! The blocks of an input that can only be read from start to end.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::{BLOCK_LEN, Block, Cut, HEAD_LEN, LEAD};
use crate::io::descriptor::{self, Direction};

/// How long a live pipe that has sent a line is given to send [`HEAD_LEN`] bytes.
const HEAD_PATIENCE: Duration = Duration::from_millis(20);

/// A pipe, or a file that has to be decoded from its start.
pub struct Stream<'a> {
    reader: Box<dyn Read + Send + 'a>,
    name: String,
    /// The pipe or device behind the reader, to ask whether it has more.
    live: Option<File>,
    cut: Cut,
    /// What was read past the last block, after `lead` bytes of that block.
    carried: Vec<u8>,
    lead: usize,
    started: bool,
    ended: bool,
    /// An error that waits until the lines before it have been searched.
    failure: Option<anyhow::Error>,
}

impl<'a> Stream<'a> {
    pub fn new(
        reader: Box<dyn Read + Send + 'a>,
        name: String,
        live: Option<File>,
        cut: Cut,
    ) -> Self {
        Self {
            reader,
            name,
            live,
            cut,
            carried: Vec::new(),
            lead: 0,
            started: false,
            ended: false,
            failure: None,
        }
    }

    /// Reads the next block: what a live pipe has sent, or else a full one. False at the end.
    pub fn fill(&mut self, block: &mut Block) -> Result<bool> {
        self.failure.take().map_or(Ok(()), Err)?;
        block.clear_buffer();
        block.is_first = !std::mem::replace(&mut self.started, true);
        block.append(self.carried.len(), |room| Ok((&self.carried[..]).read(room)?))?;
        let (mut end, mut deadline) = (0, None);
        while !self.ended && (end <= self.lead || self.wants_more(block, &mut deadline)) {
            block.check_line_len()?;
            let seen = block.text.len();
            let len = self.cut.block_len().saturating_sub(seen).max(BLOCK_LEN / 4);
            match block.append(len, |room| self.read(room)) {
                Ok(added) => self.ended = added == 0,
                Err(error) if end <= self.lead => return Err(error),
                Err(error) => {
                    self.failure = Some(error);
                    break;
                }
            }
            end = end.max(self.cut.last_in(block.text(), seen));
        }
        if self.ended {
            end = block.text.len();
        }
        block.own = self.lead..end;
        self.lead = if let Cut::Bytes { .. } = self.cut { end.min(LEAD) } else { 0 };
        self.carried.clear();
        self.carried.extend_from_slice(&block.text()[end - self.lead..]);
        if let Cut::Lines(_) = self.cut {
            block.narrow(0..end);
        }
        Ok(!block.own.is_empty())
    }

    /// Whether to go on reading into a block that could be searched as it is.
    fn wants_more(&self, block: &Block, deadline: &mut Option<Instant>) -> bool {
        let Some(live) = &self.live else {
            return block.text.len() < self.cut.block_len();
        };
        block.is_first && block.text.len() < HEAD_LEN && {
            let deadline = deadline.get_or_insert_with(|| Instant::now() + HEAD_PATIENCE);
            let left = deadline.saturating_duration_since(Instant::now());
            descriptor::wait_until_ready(live, Direction::Read, left.as_millis() as i32)
        }
    }

    fn read(&mut self, room: &mut [u8]) -> Result<usize> {
        loop {
            match self.reader.read(room) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.with_context(|| self.name.clone()),
            }
        }
    }
}

impl Cut {
    /// The last position at which `text` can be cut without seeing more. The first `seen` bytes are
    /// known to hold no line's end.
    fn last_in(self, text: &[u8], seen: usize) -> usize {
        let after_last = |[a, b]: [u8; 2]| {
            memchr::memrchr2(a, b, &text[seen..]).map_or(0, |found| seen + found + 1)
        };
        match self {
            Self::Lines(ends) => after_last(ends),
            Self::Bytes { overlap, spans_lines } => {
                let whole_lines = if spans_lines { 0 } else { after_last([b'\n'; 2]) };
                whole_lines.max(text.len().saturating_sub(overlap))
            }
        }
    }
}
