//! Decoding as a plain [`Read`], on the caller's thread.

use std::io::{self, ErrorKind, Read};

use super::{Decoder, Fetch, Scanner};

/// The content of a `.huf` stream, concatenated files included. Damage is an error of kind
/// [`ErrorKind::InvalidData`], and no byte of a bad block is returned.
pub struct Reader<R> {
    source: R,
    state: State,
    decoder: Decoder,
    payload: Vec<u8>,
    content: Vec<u8>,
    /// How much of `content` has been returned.
    taken: usize,
}

enum State {
    Unopened,
    Open(Scanner),
    Failed,
}

impl<R: Read> Reader<R> {
    /// `source` starts with the [magic number](super::MAGIC), which is checked on the first read.
    pub fn new(source: R) -> Self {
        let (payload, content) = Default::default();
        Self {
            source,
            state: State::Unopened,
            decoder: Decoder::default(),
            payload,
            content,
            taken: 0,
        }
    }

    /// Decodes the next block, if there is one.
    fn advance(&mut self) -> io::Result<()> {
        let fetch = &mut in_order(&mut self.source);
        let mut scanner = match std::mem::replace(&mut self.state, State::Failed) {
            State::Unopened => Scanner::open(fetch)?,
            State::Open(scanner) => scanner,
            State::Failed => return Err(io::Error::other("an earlier read failed")),
        };
        if let Some(block) = scanner.next(fetch)? {
            self.payload.resize(block.payload_len(), 0);
            block.fetch_payload(fetch, &mut self.payload)?;
            self.content.resize(block.content_len(), 0);
            self.taken = self.content.len();
            self.decoder.decode(&block, &self.payload, &mut self.content)?;
            self.taken = 0;
        }
        self.state = State::Open(scanner);
        Ok(())
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.taken >= self.content.len() {
            self.advance()?;
        }
        let count = (&self.content[self.taken..]).read(buffer)?;
        self.taken += count;
        Ok(count)
    }
}

fn in_order(source: &mut impl Read) -> impl Fetch<io::Error> {
    |buffer: &mut [u8], _| {
        let mut done = 0;
        while done < buffer.len() {
            match source.read(&mut buffer[done..]) {
                Ok(0) => break,
                Ok(count) => done += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(done)
    }
}
