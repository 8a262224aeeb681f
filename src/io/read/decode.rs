//! A stream of stored bytes, turned into UTF-8 as it arrives, and the warnings that go with that.
//!
//! Line endings are left as they are. Bytes that should be UTF-8 and are not pass through.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::sync::Mutex;
use std::time::Duration;

use super::stream::{Filter, Stream};
use crate::io::messages;
use crate::io::threads::lock;
use crate::text::detect::{Decoding, Evidence, HEAD_LEN};
use crate::text::encoding::{Decoder, Form};
use crate::text::volatile::Volatile;

/// How long a pipe is given to show that a doubtful first line is half of UTF-16. Longer would keep
/// a program waiting that sends an empty line, and expects its answer.
const UTF16_PATIENCE: Duration = Duration::from_millis(1500);

/// The warning that a file is not UTF-8, unless it has had one, or the user has said how to read it.
pub fn stray_bytes_warning(name: &str, decoding: Decoding) -> Option<String> {
    let message =
        "holds bytes that are not UTF-8; name its code page with --encoding, or use --raw";
    matches!(decoding, Decoding::Detect | Decoding::MarkOnly)
        .then(|| first_warning(name, message))?
}

/// Gives that warning if `text` calls for it. Returns whether it did.
pub fn check_utf8(text: &[u8], name: &str, decoding: Decoding) -> bool {
    let has_stray = decoding != Decoding::Raw && !Volatile::new(text).looks_like_utf8();
    if has_stray {
        stray_bytes_warning(name, decoding).into_iter().for_each(messages::warn);
    }
    has_stray
}

pub fn warn_of_replacements(name: &str, form: Form) {
    if let Some(encoding) = form.encoding {
        let message =
            format!("holds bytes that are not {}, which are read as U+FFFD", encoding.name());
        first_warning(name, &message).into_iter().for_each(messages::warn);
    }
}

fn first_warning(name: &str, message: &str) -> Option<String> {
    static WARNED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    lock(&WARNED).insert(name.to_owned()).then(|| format!("{name}: warning: {message}"))
}

/// The text of `stream`, and how it is stored. Of a live one, it takes about a line to tell.
pub fn text_of(mut stream: Stream, decoding: Decoding, name: String) -> (Stream, Form) {
    let head = stream.look_ahead_while(|stream| {
        let head = stream.ahead();
        decoding != Decoding::Raw
            && head.len() < HEAD_LEN
            && match decoding.evidence(head) {
                Evidence::TooShort => true,
                Evidence::Doubtful => stream.can_read_ahead_within(UTF16_PATIENCE),
                Evidence::Enough => stream.can_read_ahead_within(Duration::ZERO),
            }
    });
    let form = decoding.detect(&head[..head.len().min(HEAD_LEN)]);
    stream.consume(form.mark_len);
    let Some(decoder) = form.encoding.map(|encoding| encoding.decoder()) else {
        return (stream, form);
    };
    let decoded =
        Decoded { stream, name, form, decoder, ready: Vec::new(), given: 0, ended: false };
    (Stream::of_filter(decoded), form)
}

/// Each `read` waits for the stream only when it has nothing to give.
struct Decoded {
    stream: Stream,
    name: String,
    form: Form,
    decoder: Decoder,
    /// Text that is ready, from `given` on.
    ready: Vec<u8>,
    given: usize,
    ended: bool,
}

impl Filter for Decoded {
    fn source(&self) -> &Stream {
        &self.stream
    }

    fn has_more_within(&self, patience: Duration) -> bool {
        self.given < self.ready.len() || self.stream.has_more_within(patience)
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.ready.len() && !self.ended {
            self.ended = self.stream.peek(1)?.is_empty();
            self.ready.clear();
            self.given = 0;
            if self.decoder.decode(self.stream.ahead(), self.ended, &mut self.ready) {
                warn_of_replacements(&self.name, self.form);
            }
            self.stream.consume(self.stream.ahead().len());
        }
        let count = (&self.ready[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::encoding::Encoding;

    /// Decodes whole and as a stream of small reads, which must agree.
    fn decoded(bytes: &[u8], decoding: Decoding) -> Vec<u8> {
        let whole = decoding.detect(bytes).decode(bytes).0.into_owned();
        for step in [1, 2, 3, 5, 999] {
            let mut streamed = Vec::new();
            let (mut reader, _) = text_of(Stream::trickling(bytes, step), decoding, "f".into());
            reader.read_to_end(&mut streamed).unwrap();
            assert_eq!(streamed, whole, "{step} at a time");
        }
        whole
    }

    #[test]
    fn every_form_gives_the_same_text() {
        let text = "café 😀\r\nthé\n";
        for mark in ["", "\u{FEFF}"] {
            let marked = format!("{mark}{text}");
            let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
            let utf32 =
                |order: fn(u32) -> [u8; 4]| marked.chars().flat_map(|c| order(c.into())).collect();
            let mut forms: Vec<Vec<u8>> =
                vec![utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.clone().into()];
            if !mark.is_empty() {
                forms.extend([utf32(u32::to_le_bytes), utf32(u32::to_be_bytes)]);
            }
            for bytes in forms {
                assert_eq!(decoded(&bytes, Decoding::Detect), text.as_bytes());
                assert_eq!(decoded(&bytes, Decoding::Raw), bytes);
            }
        }
    }

    #[test]
    fn a_named_code_page_yields_to_a_mark() {
        let named = Decoding::Named(Encoding::for_label("cp1252").unwrap());
        assert_eq!(decoded(b"caf\xE9", named), "café".as_bytes());
        assert_eq!(decoded("\u{FEFF}café".as_bytes(), named), "café".as_bytes());
    }

    #[test]
    fn stray_bytes_and_nul_separated_records_pass_through() {
        assert_eq!(decoded(b"caf\xE9\xEF", Decoding::Detect), b"caf\xE9\xEF");
        assert_eq!(decoded(b"a\0b\0c\0d\0", Decoding::MarkOnly), b"a\0b\0c\0d\0");
    }
}
