//! Sparse files: a long run of zeros is sought past, and so takes no room on disk.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use rustix::fs::{OFlags, fcntl_getfl};

/// Zeros are looked for this many at a time. Fewer would make smaller holes, at two system calls each.
const GRAIN: usize = 32 * 1024;

/// Writes at the end of a regular file.
pub struct Holes {
    /// The zeros that the file still lacks.
    owed: u64,
}

impl Holes {
    /// `None` unless what is sought past in `file` will read as zeros.
    pub fn new(mut file: &File) -> Option<Self> {
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file())?;
        let is_at_end = file.stream_position().ok()? >= metadata.len();
        let appends = fcntl_getfl(file).ok()?.contains(OFlags::APPEND);
        (is_at_end && !appends).then_some(Self { owed: 0 })
    }

    pub fn write(&mut self, file: &File, mut bytes: &[u8]) -> io::Result<()> {
        static ZEROS: [u8; GRAIN] = [0; GRAIN];
        let leading = |bytes: &[u8], is_hole: bool| -> usize {
            let grains =
                bytes.chunks(GRAIN).take_while(|grain| ZEROS.starts_with(grain) == is_hole);
            grains.map(<[u8]>::len).sum()
        };
        while !bytes.is_empty() {
            let (zeros, rest) = bytes.split_at(leading(bytes, true));
            self.owed += zeros.len() as u64;
            let data;
            (data, bytes) = rest.split_at(leading(rest, false));
            self.write_after_hole(file, data)?;
        }
        Ok(())
    }

    /// A hole at the end gets one zero written after it, which gives the file its length.
    pub fn finish(&mut self, file: &File) -> io::Result<()> {
        let Some(hole) = self.owed.checked_sub(1) else { return Ok(()) };
        self.owed = hole;
        self.write_after_hole(file, &[0])
    }

    fn write_after_hole(&mut self, mut file: &File, data: &[u8]) -> io::Result<()> {
        if self.owed > 0 && !data.is_empty() {
            file.seek(SeekFrom::Current(std::mem::take(&mut self.owed) as i64))?;
        }
        file.write_all(data)
    }
}
