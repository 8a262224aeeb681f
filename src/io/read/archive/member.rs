//! One member of an archive of any format.

use std::io;
use std::time::SystemTime;

use crate::io::read::stream::Stream;

/// How many archives and layers of compression may lie around a file. A `.deb` in a `.tar.gz` has five.
const MAX_DEPTH: usize = 32;

#[derive(Clone, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    /// Its content is where it leads.
    SymbolicLink,
    /// Another name for the earlier member at this path.
    HardLink(Vec<u8>),
    /// A device or a FIFO.
    Special,
}

type Opener = Box<dyn FnOnce() -> io::Result<Stream> + Send>;

pub struct Member {
    /// `ARCHIVE{PATH}`.
    pub name: Vec<u8>,
    pub path: Vec<u8>,
    pub kind: Kind,
    pub len: u64,
    pub mode: Option<u32>,
    pub modified: Option<SystemTime>,
    /// Whether its bytes are still to come from the archive's own stream, which it has borrowed.
    pub holds_archive: bool,
    pub(super) checksum: Option<u32>,
    pub(in crate::io::read) nesting: Nesting,
    opener: Option<Opener>,
}

/// What lies around a source.
#[derive(Clone, Default)]
pub struct Nesting {
    depth: usize,
    /// The length and checksum of each enclosing member that states them.
    enclosing: Vec<(u64, u32)>,
}

impl Nesting {
    pub(in crate::io::read) fn deeper(&self) -> io::Result<Self> {
        match self.enclosing.split_last() {
            Some((own, outer)) if outer.contains(own) => {
                Err(io::Error::other("is an archive that holds itself, past any limit on nesting"))
            }
            _ if self.depth == MAX_DEPTH => Err(io::Error::other(format!(
                "nested deeper than the limit of {MAX_DEPTH} archives and compressions"
            ))),
            _ => Ok(Self { depth: self.depth + 1, ..self.clone() }),
        }
    }
}

impl Member {
    /// `open` is called by the thread that reads it, and may do all the work of unpacking.
    pub(super) fn new(
        path: Vec<u8>,
        kind: Kind,
        len: u64,
        open: impl FnOnce() -> io::Result<Stream> + Send + 'static,
    ) -> Self {
        Self {
            name: Vec::new(),
            path,
            kind,
            len,
            mode: None,
            modified: None,
            holds_archive: false,
            checksum: None,
            nesting: Nesting::default(),
            opener: Some(Box::new(open)),
        }
    }

    pub(super) fn within(mut self, archive: &[u8], nesting: &Nesting) -> Self {
        self.name = [archive, b"{", &self.path, b"}"].concat();
        self.nesting = nesting.clone();
        self.nesting.enclosing.extend(self.checksum.map(|checksum| (self.len, checksum)));
        self
    }

    pub(in crate::io::read) fn open(&mut self) -> io::Result<Stream> {
        self.opener.take().map_or_else(|| Ok(Stream::default()), |open| open())
    }
}
