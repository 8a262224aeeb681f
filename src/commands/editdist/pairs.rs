//! `--pairs`: the distance for each line `A⇥B`.

use std::path::Path;

use anyhow::{Result, bail};
use memchr::memchr_iter;

use super::compare::{Pair, Row};
use super::settings::Settings;
use crate::io::Output;
use crate::io::queries::{Queries, Tally};
use crate::outcome::Status;
use crate::text::alphabet::Alphabet;

const BATCH_LEN: usize = 32 * 1024;

/// An alphabet that has grown past this many bytes is begun anew, so a stream may be endless.
const MAX_ALPHABET_SIZE: usize = 32 * 1024;

#[derive(Default)]
struct Scratch {
    alphabet: Option<Alphabet>,
    letters: [Vec<u32>; 2],
}

pub fn run(path: &Path, settings: &Settings, threads: usize, output: &mut Output) -> Result<Tally> {
    let queries = Queries::list(path, settings.reading.decoding)?;
    let name = queries.name().unwrap_or_default().to_owned();
    queries.answer(threads, BATCH_LEN, output, |scratch: &mut Scratch, lines, answers| {
        for (number, line) in lines.items() {
            match compare(line, number, settings, scratch, &mut answers.out) {
                Ok(is_within) => answers.count(Status::yes_if(is_within)),
                Err(error) => return Err(error.context(format!("{name}:{number}"))),
            }
        }
        Ok(())
    })
}

fn compare(
    line: &[u8],
    number: u64,
    settings: &Settings,
    scratch: &mut Scratch,
    out: &mut Vec<u8>,
) -> Result<bool> {
    let mut tabs = memchr_iter(b'\t', line);
    let (Some(tab), None) = (tabs.next(), tabs.next()) else {
        bail!(
            "not a pair: it has {} tabs, and needs one between A and B",
            memchr_iter(b'\t', line).count()
        );
    };
    let (a, b) = (&line[..tab], &line[tab + 1..]);
    let row = Some(Row { fields: [("a", a), ("b", b)], line: number });
    let (a, b) = (settings.reading.prepare(a), settings.reading.prepare(b));
    let texts = [&a[..], &b[..]];

    scratch.alphabet.take_if(|alphabet| alphabet.size() > MAX_ALPHABET_SIZE);
    let alphabet = scratch.alphabet.get_or_insert_with(|| settings.reading.alphabet());
    if let Some((a, b)) = alphabet.as_bytes(&a).zip(alphabet.as_bytes(&b)) {
        return settings.compare(Pair { texts, letters: [&a, &b], distance: None, row }, out);
    }
    let [letters_a, letters_b] = &mut scratch.letters;
    alphabet.learn(&a, letters_a);
    alphabet.learn(&b, letters_b);
    settings.compare(Pair { texts, letters: [letters_a, letters_b], distance: None, row }, out)
}
