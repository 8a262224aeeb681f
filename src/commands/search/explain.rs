//! `--explain`: runs a textbook algorithm on a small input, and has its work drawn.

use anyhow::{Result, bail, ensure};

use super::haystacks::Origin::{File, Folder, Stream};
use super::haystacks::{Haystack, Item};
use super::settings::Settings;
use crate::algorithms::search::Algorithm;
use crate::algorithms::search::textbook::{self, Outcome};
use crate::io::{Output, Source};
use crate::outcome::Status;
use crate::render::explain::search::{Drawing, Method};
use crate::text::case;
use crate::text::charset::Charset;
use crate::text::symbol::Symbol;

const MAX_TEXT_BYTES: usize = 64 * 1024;
const MAX_PATTERN_LEN: usize = 256;

pub fn run(settings: &Settings, patterns: &[Vec<u8>], output: &mut Output) -> Result<Status> {
    let [pattern] = patterns else { bail!("--explain takes one pattern") };
    let pattern = symbols(pattern, settings);
    ensure!(!pattern.is_empty(), "--explain needs a pattern that is not empty");
    ensure!(
        pattern.len() <= MAX_PATTERN_LEN,
        "the pattern is longer than the limit of {MAX_PATTERN_LEN} symbols for --explain"
    );
    let text = symbols(&read_text(settings)?, settings);
    let (method, mut trace) = match settings.query.algorithm {
        Algorithm::Auto | Algorithm::Kmp => (Method::Kmp, textbook::kmp(&pattern, &text)),
        Algorithm::BoyerMoore => (Method::BoyerMoore, textbook::boyer_moore(&pattern, &text)),
        Algorithm::Naive => (Method::Naive, textbook::naive(&pattern, &text)),
    };
    let mut matches = 0;
    trace.retain(|alignment| {
        let is_wanted = matches < settings.options.max_count;
        matches += u64::from(is_wanted && alignment.outcome == Outcome::Match);
        is_wanted
    });
    let mut picture = Vec::new();
    Drawing { method, pattern: &pattern, text: &text, style: settings.layout.style }
        .draw(&trace, &mut picture);
    output.write(&picture)?;
    Ok(Status::yes_if(matches > 0))
}

/// The one input, without the line ending that `echo` leaves on it.
fn read_text(settings: &Settings) -> Result<Vec<u8>> {
    let mut haystacks = settings.haystacks.all();
    let path = match (haystacks.next(), haystacks.next()) {
        (
            Some(Item::Haystack(Haystack {
                origin: File(path) | Stream(path) | Folder(path), ..
            })),
            None,
        ) => path,
        (Some(Item::Error(error)), None) => return Err(error),
        _ => bail!("--explain takes one input"),
    };
    let source = Source::open(&path, settings.decoding)?.unpacked_if(settings.decompress);
    let text = source.limited_for("--explain", MAX_TEXT_BYTES).document()?.into_text();
    Ok(if settings.offsets { text } else { settings.query.ending.content(&text).to_vec() })
}

/// Characters; but under `--offsets` bytes, so that positions are the offsets it would print.
fn symbols(text: &[u8], settings: &Settings) -> Vec<Symbol> {
    let charset = if settings.offsets { Charset::Bytes } else { settings.query.charset };
    let mut symbols: Vec<Symbol> = charset.symbols(text).collect();
    if settings.query.ignore_case {
        symbols.iter_mut().for_each(|symbol| *symbol = case::fold(*symbol));
    }
    symbols
}
