//! Text as people save it, turned into UTF-8: byte-order marks, UTF-16 and legacy code pages.
//!
//! Line endings are left as they are. Bytes that should be UTF-8 and are not pass through.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail};
use encoding_rs::{Decoder, Encoding, UTF_8};

use super::{Input, utf16};
use crate::outcome;

/// How much of a file's start [`Decoding::detect`] wants to see.
pub const HEAD_LEN: usize = utf16::SAMPLE_LEN;

const CHUNK_LEN: usize = 64 * 1024;
const UTF_32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// How to read text. A byte-order mark decides in every case but `Raw`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoding {
    /// Bytes as they are, and a CR is no part of a line ending.
    Raw,
    /// UTF-8, or UTF-16 where that is plain to see.
    Detect,
    /// UTF-8. For NUL-separated records, which can look like UTF-16.
    MarkOnly,
    Named(&'static Encoding),
}

/// How one file is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stored {
    /// The length of its byte-order mark, which is not text.
    pub mark_len: usize,
    /// `None` if the bytes after the mark are used as they are.
    pub encoding: Option<&'static Encoding>,
}

impl Decoding {
    /// Judges a file by `head`, its first [`HEAD_LEN`] bytes or all that it has.
    pub fn detect(self, head: &[u8]) -> Result<Stored> {
        if self != Self::Raw && is_utf32_text(head) {
            bail!("is UTF-32, which is not read; convert it with `iconv -f UTF-32 -t UTF-8`");
        }
        let (encoding, mark_len) = match (self, Encoding::for_bom(head)) {
            (Self::Raw, _) | (Self::MarkOnly, None) => (UTF_8, 0),
            (_, Some(marked)) => marked,
            (Self::Detect, None) => (utf16::guess(head).unwrap_or(UTF_8), 0),
            (Self::Named(encoding), None) => (encoding, 0),
        };
        Ok(Stored { mark_len, encoding: (encoding != UTF_8).then_some(encoding) })
    }

    /// Whether more of a live stream could change what [`Decoding::detect`] says of `head`.
    fn wants_more_than(self, head: &[u8]) -> bool {
        let marks = [&b"\xEF\xBB\xBF"[..], b"\xFF\xFE", b"\xFE\xFF"];
        let is_part_of_mark =
            marks.iter().any(|mark| head.len() < mark.len() && mark.starts_with(head));
        match self {
            Self::Raw => false,
            Self::Detect => head.len() < HEAD_LEN && !head.contains(&b'\n'),
            Self::MarkOnly | Self::Named(_) => is_part_of_mark,
        }
    }

    /// Warns, once for each name, if `text` holds a byte that is not UTF-8 and the user has not said
    /// how to read it. Call this where such a byte can change the answer. Returns whether it held one.
    pub fn warn_if_not_utf8(self, name: &str, text: &[u8]) -> bool {
        let is_unexplained = matches!(self, Self::Detect | Self::MarkOnly)
            && Encoding::utf8_valid_up_to(text) < text.len();
        if is_unexplained {
            warn_once(
                name,
                "holds bytes that are not UTF-8; name its code page with --encoding, or use --raw",
            );
        }
        is_unexplained
    }
}

/// A UTF-32 mark and then whole characters. Without the second test, binary files would be refused.
fn is_utf32_text(head: &[u8]) -> bool {
    let Some(order) = UTF_32_MARKS.iter().position(|mark| head.starts_with(mark)) else {
        return false;
    };
    let unit = [u32::from_le_bytes, u32::from_be_bytes][order];
    let (units, _) = head[..head.len().min(HEAD_LEN)].as_chunks();
    units
        .iter()
        .all(|&bytes| char::from_u32(unit(bytes)).is_some_and(|character| character != '\0'))
}

fn warn_once(name: &str, message: &str) {
    static WARNED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if WARNED.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned()) {
        outcome::warn(format_args!("{name}: warning: {message}"));
    }
}

fn warn_of_replacements(name: &str, encoding: &'static Encoding) {
    warn_once(
        name,
        &format!("holds bytes that are not {}, which are read as U+FFFD", encoding.name()),
    );
}

/// Reads a whole file, or stdin for `-`, as text. More than `limit` stored bytes is an error.
pub fn read_text(path: &Path, decoding: Decoding, limit: usize) -> Result<Vec<u8>> {
    let mut input = Input::open(path)?;
    decode_all(input.read_all(limit)?, decoding, &input.name())
}

/// Turns the whole content of the file `name` into text.
pub fn decode_all(mut bytes: Vec<u8>, decoding: Decoding, name: &str) -> Result<Vec<u8>> {
    let stored = decoding.detect(&bytes).with_context(|| name.to_owned())?;
    let Some(encoding) = stored.encoding else {
        bytes.drain(..stored.mark_len);
        return Ok(bytes);
    };
    let (text, replaced) = encoding.decode_without_bom_handling(&bytes[stored.mark_len..]);
    if replaced {
        warn_of_replacements(name, encoding);
    }
    Ok(text.into_owned().into_bytes())
}

/// Decodes a stream as it arrives. Each `read` waits for its source only when it has nothing to give.
pub struct TextReader<R> {
    source: R,
    name: String,
    decoder: Option<Decoder>,
    /// Text that is ready, from `given` on.
    ready: Vec<u8>,
    given: usize,
    undecoded: Vec<u8>,
    ended: bool,
}

impl<R: Read> TextReader<R> {
    /// Reads enough of `source` to tell how it is stored: at most its first line.
    pub fn new(mut source: R, decoding: Decoding, name: String) -> Result<Self> {
        let (mut head, mut ended) = (Vec::new(), false);
        while !ended && decoding.wants_more_than(&head) {
            ended = read_more(&mut source, &mut head, HEAD_LEN).with_context(|| name.clone())? == 0;
        }
        let stored = decoding.detect(&head).with_context(|| name.clone())?;
        head.drain(..stored.mark_len);
        let decoder = stored.encoding.map(Encoding::new_decoder_without_bom_handling);
        let (ready, undecoded) =
            if decoder.is_some() { (Vec::new(), head) } else { (head, Vec::new()) };
        let mut reader = Self { source, name, decoder, ready, given: 0, undecoded, ended };
        reader.decode();
        Ok(reader)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn source(&self) -> &R {
        &self.source
    }

    /// Moves `undecoded` to `ready`, which has all been given.
    fn decode(&mut self) {
        let Some(decoder) = &mut self.decoder else { return };
        let room = decoder.max_utf8_buffer_length(self.undecoded.len()).expect("a chunk is small");
        self.ready.resize(room, 0);
        let (_, _, written, replaced) =
            decoder.decode_to_utf8(&self.undecoded, &mut self.ready, self.ended);
        self.ready.truncate(written);
        self.given = 0;
        self.undecoded.clear();
        if replaced {
            warn_of_replacements(&self.name, decoder.encoding());
        }
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.ready.len() && !self.ended {
            if self.decoder.is_none() {
                return self.source.read(buffer);
            }
            self.ended = read_more(&mut self.source, &mut self.undecoded, CHUNK_LEN)? == 0;
            self.decode();
        }
        let count = (&self.ready[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

/// Appends what one read of at most `most` bytes gives, and returns how many that was.
pub(super) fn read_more(
    source: &mut impl Read,
    bytes: &mut Vec<u8>,
    most: usize,
) -> io::Result<usize> {
    let old_len = bytes.len();
    bytes.try_reserve(most).map_err(|_| ErrorKind::OutOfMemory)?;
    bytes.resize(old_len + most, 0);
    let outcome = source.read(&mut bytes[old_len..]);
    bytes.truncate(old_len + *outcome.as_ref().unwrap_or(&0));
    outcome
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;
    use crate::testing::Trickle;

    /// Decodes whole and as a stream of small reads, which must agree.
    fn decoded(bytes: &[u8], decoding: Decoding) -> Vec<u8> {
        let whole = decode_all(bytes.to_vec(), decoding, "f").unwrap();
        let steps: &[usize] =
            if Encoding::for_bom(bytes).is_some() { &[1, 3, 999] } else { &[2, 999] };
        for &step in steps {
            let mut streamed = Vec::new();
            let mut reader =
                TextReader::new(Trickle { bytes, step }, decoding, "f".into()).unwrap();
            reader.read_to_end(&mut streamed).unwrap();
            assert_eq!(streamed, whole);
        }
        whole
    }

    #[test]
    fn every_form_gives_the_same_text() {
        let text = "café 😀\r\nthé\n";
        for mark in ["", "\u{FEFF}"] {
            let marked = format!("{mark}{text}");
            let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [marked.as_bytes(), &little, &big] {
                assert_eq!(decoded(bytes, Decoding::Detect), text.as_bytes());
                assert_eq!(decoded(bytes, Decoding::Raw), bytes);
            }
        }
    }

    #[test]
    fn a_named_code_page_yields_to_a_mark() {
        assert_eq!(decoded(b"caf\xE9", Decoding::Named(WINDOWS_1252)), "café".as_bytes());
        assert_eq!(
            decoded("\u{FEFF}café".as_bytes(), Decoding::Named(WINDOWS_1252)),
            "café".as_bytes()
        );
    }

    #[test]
    fn stray_bytes_and_nul_separated_records_pass_through() {
        assert_eq!(decoded(b"caf\xE9\xEF", Decoding::Detect), b"caf\xE9\xEF");
        assert_eq!(decoded(b"a\0b\0c\0d\0", Decoding::MarkOnly), b"a\0b\0c\0d\0");
    }

    #[test]
    fn utf32_is_refused_rather_than_misread() {
        let error = Decoding::Detect.detect(b"\xFF\xFE\0\0a\0\0\0").unwrap_err();
        assert!(error.to_string().contains("UTF-32"));
    }
}
