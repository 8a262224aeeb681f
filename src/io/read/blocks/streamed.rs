//! The blocks of a text that can only be read from start to end.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::time::{Duration, Instant};

use super::block::Block;
use super::cut::{BLOCK_LEN, Cut};
use crate::io::read::buffer::Pages;
use crate::io::read::stream::Stream;
use crate::io::read::unpack::index::Gap;
use crate::text::binary::HEAD_LEN;

/// How long a live pipe that has sent a line is given to send [`HEAD_LEN`] bytes.
const HEAD_PATIENCE: Duration = Duration::from_millis(20);

/// A pipe, or a file that has to be unpacked or decoded.
pub struct Streamed {
    text: Stream,
    cut: Cut,
    /// A block ends at each of these.
    pub gaps: VecDeque<Gap>,
    /// What was read past the last block, after `lead` bytes of that block.
    carried: Vec<u8>,
    lead: usize,
    started: bool,
    ended: bool,
    /// An error that waits until the lines before it have been searched.
    failure: Option<io::Error>,
}

impl Streamed {
    pub fn new(text: Stream, cut: Cut) -> Self {
        Self {
            text,
            cut,
            gaps: VecDeque::new(),
            carried: Vec::new(),
            lead: 0,
            started: false,
            ended: false,
            failure: None,
        }
    }

    /// Reads the next block: what a live pipe has sent, or else a full one. False at the end.
    pub fn fill(&mut self, block: &mut Block) -> io::Result<bool> {
        self.failure.take().map_or(Ok(()), Err)?;
        block.clear_for(0, self.cut.block_len());
        block.is_first = !std::mem::replace(&mut self.started, true);
        block.append(self.carried.len(), Pages::Lazy, |room| (&self.carried[..]).read(room))?;
        let (mut end, mut deadline) = (0, None);
        while !self.ended && (end <= self.lead || self.wants_more(block, &mut deadline)) {
            let seen = block.buffer.len();
            match self.read(block) {
                Ok(added) => self.ended = added == 0,
                Err(error) if end <= self.lead => return Err(error),
                Err(error) => {
                    self.failure = Some(error);
                    break;
                }
            }
            end = end.max(self.cut.last_in(&block.buffer, self.lead, seen));
            if let Some(gap) = self.gaps.pop_front_if(|gap| gap.position <= self.text.position()) {
                block.skipped = (gap.len, gap.lines);
                break;
            }
        }
        if self.ended {
            end = block.buffer.len();
        }
        block.own = self.lead..end;
        let is_of_lines = matches!(self.cut, Cut::Lines(_));
        self.lead = if is_of_lines { 0 } else { end.min(self.cut.lead()) };
        self.carried.clear();
        self.carried.extend_from_slice(&block.buffer[end - self.lead..]);
        if is_of_lines {
            block.narrow(0..end);
        }
        Ok(!block.own.is_empty())
    }

    fn read(&mut self, block: &mut Block) -> io::Result<usize> {
        let missing = (self.lead + self.cut.block_len()).saturating_sub(block.buffer.len());
        let most = self
            .gaps
            .front()
            .map_or(u64::MAX, |gap| gap.position.saturating_sub(self.text.position()));
        let mut read = |block: &mut Block, len: usize| {
            block.append((len as u64).min(most) as usize, Pages::Lazy, |room| self.text.read(room))
        };
        match self.cut {
            Cut::Lines(_) => block.lengthen_line(|block| read(block, missing.max(BLOCK_LEN / 4))),
            Cut::Bytes { .. } => read(block, missing.max(BLOCK_LEN / 4)),
            Cut::Every { .. } => read(block, missing),
        }
    }

    /// Whether to go on reading into a block that could be used as it is.
    fn wants_more(&self, block: &Block, deadline: &mut Option<Instant>) -> bool {
        if !self.text.is_live() || matches!(self.cut, Cut::Every { .. }) {
            return block.buffer.len() < self.cut.block_len();
        }
        block.is_first && block.buffer.len() < HEAD_LEN && {
            let deadline = deadline.get_or_insert_with(|| Instant::now() + HEAD_PATIENCE);
            self.text.has_more_within(deadline.saturating_duration_since(Instant::now()))
        }
    }
}
