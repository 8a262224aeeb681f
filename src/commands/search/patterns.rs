//! The patterns, gathered from the command line and from files.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Context, Result, bail, ensure};

use super::args::MatchingArgs;
use crate::io::decode::Decoding;
use crate::io::lines::LineReader;
use crate::render::escape;

/// The most bytes that the pattern files may hold together. It stops endless input.
const MAX_PATTERN_BYTES: usize = 1 << 30;
const BATCH_LEN: usize = 1 << 20;

/// Without `-e` or `-f`, the pattern is the first operand, and is removed from `operands`.
pub fn gather(
    args: &MatchingArgs,
    operands: &mut Vec<OsString>,
    as_bytes: bool,
    decoding: Decoding,
) -> Result<Vec<Vec<u8>>> {
    let mut typed = args.patterns.clone();
    if typed.is_empty() && args.pattern_files.is_empty() {
        ensure!(!operands.is_empty(), "no pattern given; try `strtool search -h`");
        typed.push(operands.remove(0));
    }
    let parse = |text: &[u8]| if args.hex { from_hex(text) } else { Ok(text.to_vec()) };
    let mut patterns = Vec::new();
    for argument in &typed {
        for text in argument.as_bytes().split(|&byte| byte == b'\n' && !as_bytes) {
            patterns.push(parse(text)?);
        }
    }
    let mut total_len = 0;
    for path in &args.pattern_files {
        let (mut reader, mut batch) = (LineReader::open(path, decoding)?, Default::default());
        while reader.fill(&mut batch, BATCH_LEN)? {
            total_len += batch.byte_len();
            if total_len > MAX_PATTERN_BYTES {
                bail!(
                    "{}: more than the limit of {MAX_PATTERN_BYTES} bytes of patterns",
                    reader.name()
                );
            }
            for (number, line) in batch.numbered() {
                patterns.push(parse(line).with_context(|| format!("{}:{number}", reader.name()))?);
            }
        }
    }
    if as_bytes && !patterns.is_empty() {
        patterns.retain(|pattern| !pattern.is_empty());
        ensure!(!patterns.is_empty(), "the pattern is empty, so it has no occurrences to list");
    }
    Ok(patterns)
}

/// Reads bytes as `ffd8`, `FF D8`, `ff:d8`, `0xff,0xd8` or `\xff\xd8`.
fn from_hex(text: &[u8]) -> Result<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|value| value as u8);
    let mut bytes = Vec::new();
    let mut rest = text;
    loop {
        rest = match rest {
            [] => return Ok(bytes),
            [b' ' | b'\t' | b'\r' | b'\n' | b':' | b',', rest @ ..] => rest,
            [b'0' | b'\\', b'x' | b'X', rest @ ..] => rest,
            [high, low, rest @ ..] if let Some((high, low)) = digit(*high).zip(digit(*low)) => {
                bytes.push(high << 4 | low);
                rest
            }
            _ => {
                bail!("'{}' is not hex: each byte takes two of 0-9 and a-f", escape::visible(text))
            }
        };
    }
}
