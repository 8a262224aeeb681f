//! `index --words` and `index --suffixes`: reads files and folders as one long text.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::inputs::{Input, Inputs};
use super::settings::Plan;
use super::{sorting, sources};
use crate::algorithms::suffix_array;
use crate::algorithms::trie::sort::MAX_TEXT;
use crate::algorithms::trie::words::Occurrences;
use crate::formats::trie::{Contents, Corpus, Dictionary, IndexedFile, Kind, Origin};
use crate::io::{self, Decoding, messages, names_a_descriptor};
use crate::render::escape;

/// Builds the index from an empty `corpus`, unless an input fails.
pub fn build(
    plan: &Plan,
    corpus: Corpus,
    inputs: &mut Inputs,
    threads: usize,
) -> Result<Option<Contents>> {
    let keeps_text = plan.kind == Kind::Suffixes;
    let limit = if keeps_text { suffix_array::MAX_LEN } else { MAX_TEXT };
    let total = inputs.total_within(limit).map_err(|name| too_large(&name, limit))?;
    let (decoding, unpacks) = (plan.recipe.decoding, plan.recipe.unpacks);
    let mut reader = Reader { corpus, decoding, unpacks, limit, keeps_text };

    if keeps_text {
        let mut whole = Vec::with_capacity(total as usize);
        inputs.read_each(|input| {
            whole.extend(reader.read(input)?);
            // No argument can hold a NUL, so nothing is found across two sources.
            whole.push(0);
            Ok(())
        });
        return Ok((!inputs.has_failed).then(|| {
            let sorted = suffix_array::of_bytes(&whole);
            reader.corpus.finish_suffixes(whole, sorted)
        }));
    }
    let mut occurrences = Occurrences::default();
    inputs.read_each(|input| {
        let (position, name) = (reader.corpus.text_len() as usize, escape::visible(&input.name));
        let added = occurrences.add(&reader.read(input)?, position, plan.folds_case);
        added.map_err(|_| too_large(&name, limit))
    });
    if inputs.has_failed {
        return Ok(None);
    }
    let mut words = Dictionary::new(plan.folds_case);
    let (parts, position) = occurrences.parts();
    sorting::for_each_distinct(parts, threads, |word, entries| {
        words.push_word(word, entries.iter().map(position));
        Ok(())
    })?;
    drop(occurrences);
    Ok(Some(reader.corpus.finish_words(words)))
}

fn too_large(name: &str, limit: usize) -> anyhow::Error {
    anyhow!("{name}: past the limit of {limit} bytes of text for one index of this kind")
}

/// Reads sources, and notes in the corpus how to find each again.
struct Reader {
    corpus: Corpus,
    decoding: Decoding,
    unpacks: bool,
    limit: usize,
    /// Whether the index will hold the decoded text.
    keeps_text: bool,
}

impl Reader {
    /// The text of `input`.
    fn read(&mut self, input: Input) -> Result<Vec<u8>> {
        let (source, text) = match input.kept {
            None => self.read_file(&input.path, input.name)?,
            Some((source @ IndexedFile { origin: Origin::Text, .. }, text)) => (source, text),
            Some((source, stored)) => {
                let (origin, text) =
                    (self.corpus.keep_copy(&stored), source.form.decode(&stored).0);
                (IndexedFile { origin, text_len: text.len() as u64, ..source }, text.into_owned())
            }
        };
        if self.corpus.text_len() as usize + text.len() >= self.limit {
            return Err(too_large(&escape::visible(&source.name), self.limit));
        }
        self.corpus.push(&source, &text);
        Ok(text)
    }

    /// The file at `path`, or stdin for `-`.
    fn read_file(&mut self, path: &Path, given_name: Vec<u8>) -> Result<(IndexedFile, Vec<u8>)> {
        let input = io::Input::open(path)?;
        let name = input.name();
        sources::wait_until_stamp_is_old(&input.metadata);
        let source = io::Source::of_input(&input, self.decoding).unpacked_if(self.unpacks);
        let document = source.limited_to(self.limit).document()?;
        let form = document.form;
        if let Some(format) =
            document.still_packed_as().filter(|_| !self.unpacks && self.decoding != Decoding::Raw)
        {
            messages::warn(format_args!(
                "{name}: warning: is {format} data; --decompress would index what it holds"
            ));
        }
        let origin = if can_be_read_again(&input, document.stored.len()) {
            input.verify_unchanged()?;
            self.corpus.unpacks |= document.was_packed;
            Origin::File(sources::stamp(&input.metadata, &document.stored))
        } else if self.keeps_text && form.is_verbatim() {
            Origin::Text
        } else {
            self.corpus.keep_copy(&document.stored)
        };
        let text = document.into_text();
        let first_nul = memchr::memchr(0, &text);
        if first_nul.is_none() {
            io::check_utf8(&text, &name, self.decoding);
        }
        let source = IndexedFile {
            name: given_name,
            origin,
            form,
            text_len: text.len() as u64,
            first_nul: first_nul.map(|position| position as u64),
        };
        Ok((source, text))
    }
}

/// Whether the name of `input`, which gave `len` bytes, will lead another process to the same bytes.
fn can_be_read_again(input: &io::Input, len: usize) -> bool {
    let is_lasting = |path: &Path| {
        !(names_a_descriptor(path) || path.starts_with("/proc") || path.starts_with("/sys"))
    };
    let is_unsized = input.stored_len().is_none() && len > 0;
    input.metadata.is_file() && !is_unsized && input.path().is_some_and(is_lasting)
}
