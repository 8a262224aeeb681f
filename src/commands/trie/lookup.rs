//! `get`, `longest` and `fuzzy`: many queries, answered in order on all cores.

use std::ffi::OsString;

use anyhow::{Result, bail};

use super::args::{FuzzyArgs, GetArgs, LongestArgs};
use super::opened::Opened;
use super::rows::{Entry, Rows};
use crate::algorithms::trie::fuzzy::{self, Near, Speller};
use crate::algorithms::trie::query::{self, Prefix};
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::trace;
use crate::formats::trie::StoredTrie;
use crate::io::queries::Queries;
use crate::io::{Answers, Tally};
use crate::outcome::Status;
use crate::render::explain;
use crate::text::volatile::Volatile;

/// How many bytes of queries a thread takes at a time, where each is one descent or a whole search.
const DESCENTS_LEN: usize = 64 * 1024;
const SEARCHES_LEN: usize = 256;

/// Some queries, as they were given and as the keys are stored, and where their answers go.
struct Batch<'a> {
    texts: &'a [&'a [u8]],
    keys: &'a [&'a [u8]],
    rows: Rows,
    answers: &'a mut Answers,
}

pub fn get(opened: &Opened, args: &GetArgs) -> Result<Status> {
    opened.require_keys("get")?;
    if args.explain || opened.index.header.keeps_spelling() {
        return get_by_walking(opened, args);
    }
    let trie = opened.index.trie();
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        let found = query::longest(&trie, keys, trie.has_values() && !args.invert)?;
        for ((text, key), longest) in texts.iter().zip(keys).zip(found) {
            let whole = longest.filter(|prefix| prefix.len == key.len());
            answers.count(Status::yes_if(whole.is_some()));
            let entry = match (whole, args.invert) {
                (Some(Prefix { rank, .. }), false) => Entry::new(key, trie.value(rank)?),
                (None, true) => Entry::new(text, None),
                _ => continue,
            };
            rows.entry(entry, &mut answers.out);
        }
        Ok(())
    };
    answer_all(opened, &args.keys, DESCENTS_LEN, answer).map(Tally::all)
}

/// `get`, where a key may be stored in several spellings, or the way to it is to be shown.
fn get_by_walking(opened: &Opened, args: &GetArgs) -> Result<Status> {
    let (trie, slack) = (opened.index.trie(), opened.slack(0, false));
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        for (text, key) in texts.iter().zip(keys) {
            let found = fuzzy::within(&trie, key, slack)?;
            answers.count(Status::yes_if(!found.is_empty()));
            let out = &mut answers.out;
            let trace = |key: &[u8], value: Option<Option<&[u8]>>, out: &mut Vec<u8>| {
                let steps = trace::look_up(&trie, key);
                steps.map(|steps| explain::trie::look_up(key, &steps, value, rows.style, out))
            };
            if found.is_empty() && args.explain {
                trace(key, None, out)?;
            } else if found.is_empty() && args.invert {
                rows.entry(Entry::new(text, None), out);
            }
            for Near { key, .. } in found.iter().filter(|_| !args.invert) {
                let value = value_of(&trie, key)?;
                match args.explain {
                    true => trace(key, Some(value.map(Volatile::to_vec).as_deref()), out)?,
                    false => rows.entry(Entry::new(key, value), out),
                }
            }
        }
        Ok(())
    };
    answer_all(opened, &args.keys, DESCENTS_LEN, answer).map(Tally::all)
}

/// The value of a `key` that `trie` has.
fn value_of<'f>(trie: &StoredTrie<'f>, key: &[u8]) -> Result<Option<&'f Volatile>, DamageError> {
    if !trie.has_values() {
        return Ok(None);
    }
    trie.value(query::find(trie, key)?.ok_or(DamageError::Reference)?)
}

pub fn longest(opened: &Opened, args: &LongestArgs) -> Result<Status> {
    opened.require_keys("longest")?;
    let trie = opened.index.trie();
    let in_any_case = |Batch { texts, rows, answers, .. }: Batch| {
        for text in texts {
            let found = fuzzy::longest_in_any_case(&trie, text)?;
            answers.count(Status::yes_if(!found.is_empty()));
            for key in &found {
                let entry = Entry { query: Some(text), ..Entry::new(key, value_of(&trie, key)?) };
                rows.entry(entry, &mut answers.out);
            }
        }
        Ok(())
    };
    if opened.index.header.keeps_spelling() {
        return answer_all(opened, &args.texts, DESCENTS_LEN, in_any_case).map(Tally::any);
    }
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        let found = query::longest(&trie, keys, trie.has_values())?;
        for ((text, key), longest) in texts.iter().zip(keys).zip(found) {
            answers.count(Status::yes_if(longest.is_some()));
            if let Some(Prefix { len, rank }) = longest {
                let entry =
                    Entry { query: Some(text), ..Entry::new(&key[..len], trie.value(rank)?) };
                rows.entry(entry, &mut answers.out);
            }
        }
        Ok(())
    };
    answer_all(opened, &args.texts, DESCENTS_LEN, answer).map(Tally::any)
}

pub fn fuzzy(opened: &Opened, args: &FuzzyArgs) -> Result<Status> {
    opened.require_keys("fuzzy")?;
    let trie = opened.index.trie();
    let edits = args.max_errors.unwrap_or(if args.typos { 2 } else { 1 });
    let speller = Speller::new(&trie, opened.slack(edits, args.swaps || args.typos));
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        for (text, key) in texts.iter().zip(keys) {
            let found = match args.top {
                top if args.typos => speller.likeliest(key, top.unwrap_or(usize::MAX)),
                Some(top) => speller.best(key, top),
                None => speller.all(key),
            }?;
            answers.count(Status::yes_if(!found.is_empty()));
            found
                .iter()
                .for_each(|near| rows.near(text, &near.key, near.distance, &mut answers.out));
        }
        Ok(())
    };
    answer_all(opened, &args.words, SEARCHES_LEN, answer).map(Tally::any)
}

/// Has `answer` take the arguments, or else the lines of stdin, in batches of about `batch_len` bytes.
fn answer_all(
    opened: &Opened,
    arguments: &[OsString],
    batch_len: usize,
    answer: impl Fn(Batch) -> Result<(), DamageError> + Sync,
) -> Result<Tally> {
    if arguments.is_empty() && opened.file.path().is_none() {
        bail!("the index and the queries cannot both come from standard input");
    }
    let (mut output, rows) = opened.stdout()?;
    let threads = if arguments.len() == 1 { 1 } else { opened.settings.globals.threads() };
    let queries = Queries::arguments_or_stdin(arguments, opened.settings.decoding)?;
    let tally =
        queries.answer(threads, batch_len, &mut output, |(): &mut (), lines, answers| {
            let texts: Vec<&[u8]> = lines.items().map(|(_, text)| text).collect();
            let folded: Vec<_> = texts.iter().map_while(|text| opened.folded(text)).collect();
            let folded: Vec<&[u8]> = folded.iter().map(Vec::as_slice).collect();
            let keys = if folded.is_empty() { &texts } else { &folded };
            let outcome = answer(Batch { texts: &texts, keys, rows, answers });
            opened.file.verify().inspect_err(|_| answers.out.clear())?;
            Ok(outcome?)
        })?;
    output.finish()?;
    Ok(tally)
}
