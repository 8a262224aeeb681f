//! Archives in which each member follows its header.
//!
//! In a plain file, a member is a part of it. From a decoder or a pipe, a small member is read into
//! memory, so that another thread can work on it while this one goes on. A large one borrows the
//! stream, and sends it back when it is dropped. So memory does not grow with a member's size.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, SystemTime};

use super::member::{Kind, Member};
use crate::io::read::stream::{Filter, Stream};
use crate::io::read::unpack::error::Error;

const MAX_HELD_LEN: u64 = 1 << 20;

/// The most that a header may hold of names and other attributes.
const MAX_HEADER_LEN: u64 = 64 << 20;

/// What stands before a member.
pub struct Header {
    pub path: Vec<u8>,
    pub kind: Kind,
    pub mode: Option<u32>,
    pub modified: Option<SystemTime>,
    /// How many bytes follow, without padding.
    pub stored_len: u64,
    pub layout: Layout,
}

pub enum Layout {
    Plain,
    /// The content is in the header.
    Inline(Vec<u8>),
    /// A file of `len` bytes, of which only these offsets and lengths are stored. The rest is zeros.
    Sparse {
        len: u64,
        parts: Vec<(u64, u64)>,
    },
}

pub trait Headers: Send {
    const NAME: &str;
    /// Each header starts at a multiple of this.
    const ALIGNMENT: u64;

    /// Reads the next header. After an error, it is asked again if [`Headers::can_recover`].
    fn next(&mut self, stream: &mut Stream) -> io::Result<Option<Header>>;

    fn can_recover(&self) -> bool {
        false
    }

    /// Reads `len` bytes that belong to a header.
    fn read_part(stream: &mut Stream, len: u64) -> io::Result<Vec<u8>> {
        if len > MAX_HEADER_LEN {
            let cause = format!("a header is longer than the limit of {MAX_HEADER_LEN} bytes");
            return Err(io::Error::other(cause));
        }
        let mut bytes = Vec::new();
        let is_whole = stream.take(len).read_to_end(&mut bytes)? as u64 == len;
        if is_whole { Ok(bytes) } else { Err(Error::Truncated(Self::NAME).into()) }
    }
}

struct Members<H> {
    headers: H,
    stream: Stream,
    lent: Option<Receiver<Stream>>,
    /// Where the last member ends. `None` once the archive does.
    resume_at: Option<u64>,
}

pub fn members(stream: Stream, headers: impl Headers) -> impl Iterator<Item = io::Result<Member>> {
    let stream = stream.extent().map_or(stream, Stream::of_extent);
    let mut members = Members { headers, stream, lent: None, resume_at: Some(0) };
    std::iter::from_fn(move || members.next().transpose())
}

impl<H: Headers> Members<H> {
    fn next(&mut self) -> io::Result<Option<Member>> {
        let Some(end) = self.resume_at.take() else { return Ok(None) };
        if let Some(lent) = self.lent.take() {
            self.stream = lent.recv().unwrap_or_default();
        }
        if !self.stream.skip_to(end)? {
            return Err(Error::Truncated(H::NAME).into());
        }
        self.stream.skip_to(end.next_multiple_of(H::ALIGNMENT))?;
        let header = self.headers.next(&mut self.stream).inspect_err(|_| {
            self.resume_at = self.headers.can_recover().then(|| self.stream.position());
        });
        let Some(Header { path, kind, mode, modified, stored_len, layout }) = header? else {
            return Ok(None);
        };
        self.resume_at = Some(self.stream.position().saturating_add(stored_len));
        let stored = self.take(stored_len);
        let (len, stream) = match layout {
            Layout::Plain => (stored_len, stored),
            Layout::Inline(bytes) => (bytes.len() as u64, Stream::of_memory(bytes)),
            Layout::Sparse { len, mut parts } => {
                parts.push((len, 0));
                parts.reverse();
                (len, Stream::of_filter(Sparse { stored, parts, position: 0 }))
            }
        };
        let mut member = Member::new(path, kind, len, || Ok(stream));
        (member.mode, member.modified, member.holds_archive) =
            (mode, modified, self.lent.is_some());
        Ok(Some(member))
    }

    /// The next `len` bytes.
    fn take(&mut self, len: u64) -> Stream {
        if let Some(part) = self.stream.extent().and_then(|it| it.part(self.stream.position(), len))
        {
            return Stream::of_extent(part);
        }
        // The members of a live pipe are answered one by one, as they come.
        if len > MAX_HELD_LEN || self.stream.is_live() {
            let (back, lent) = mpsc::channel();
            self.lent = Some(lent);
            let stream = std::mem::take(&mut self.stream);
            return Stream::of_filter(Borrowed { stream, left: len, format: H::NAME, back });
        }
        let (mut bytes, start) = (vec![0; len as usize], self.stream.position());
        let outcome = self.stream.fill(&mut bytes);
        bytes.truncate((self.stream.position() - start) as usize);
        match outcome {
            Ok(count) if count as u64 == len => Stream::of_memory(bytes),
            Ok(_) => Stream::failing_after(bytes, Error::Truncated(H::NAME).into()),
            Err(error) => Stream::failing_after(bytes, error),
        }
    }
}

struct Borrowed {
    stream: Stream,
    left: u64,
    format: &'static str,
    back: Sender<Stream>,
}

impl Read for Borrowed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.by_ref().take(self.left).read(buffer)?;
        self.left -= count as u64;
        if count == 0 && self.left > 0 {
            Err(Error::Truncated(self.format).into())
        } else {
            Ok(count)
        }
    }
}

impl Filter for Borrowed {
    fn source(&self) -> &Stream {
        &self.stream
    }

    fn has_more_within(&self, patience: Duration) -> bool {
        self.left == 0 || self.stream.has_more_within(patience)
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        let _ = self.back.send(std::mem::take(&mut self.stream));
    }
}

struct Sparse {
    stored: Stream,
    /// The offsets and lengths that are still to come, last first.
    parts: Vec<(u64, u64)>,
    position: u64,
}

impl Read for Sparse {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.parts.pop_if(|(start, len)| *start + *len <= self.position).is_some() {}
        let count = match self.parts.last() {
            None => 0,
            Some(&(start, _)) if self.position < start => {
                io::repeat(0).take(start - self.position).read(buffer)?
            }
            Some(&(start, len)) => {
                self.stored.by_ref().take(start + len - self.position).read(buffer)?
            }
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Filter for Sparse {
    fn source(&self) -> &Stream {
        &self.stored
    }
}
