//! `get`, `longest` and `fuzzy`: many queries, answered in order on all cores.

use std::ffi::OsString;

use anyhow::{Result, bail};

use super::args::{FuzzyArgs, GetArgs, LongestArgs};
use super::opened::Opened;
use super::rows::{Entry, Rows};
use crate::algorithms::trie::fuzzy;
use crate::algorithms::trie::query::{self, Prefix};
use crate::algorithms::trie::stored::Damage;
use crate::io::queries::{Answers, Queries, Tally};
use crate::outcome::Status;

/// How many bytes of queries a thread takes at a time, where each is one descent or a whole search.
const DESCENTS_LEN: usize = 64 * 1024;
const SEARCHES_LEN: usize = 64;

/// Some queries, as they were given and as the keys are stored, and where their answers go.
struct Batch<'a> {
    texts: &'a [&'a [u8]],
    keys: &'a [&'a [u8]],
    rows: Rows,
    answers: &'a mut Answers,
}

pub fn get(opened: &Opened, args: &GetArgs) -> Result<Status> {
    opened.require_keys("get")?;
    let trie = opened.index.trie();
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        let found = query::longest(&trie, keys, trie.has_values() && !args.invert)?;
        for ((text, key), longest) in texts.iter().zip(keys).zip(found) {
            let whole = longest.filter(|prefix| prefix.len == key.len());
            answers.count(Status::yes_if(whole.is_some()));
            let entry = match (whole, args.invert) {
                (Some(Prefix { rank, .. }), false) => {
                    Entry { query: None, key, value: trie.value(rank)? }
                }
                (None, true) => Entry { query: None, key: text, value: None },
                _ => continue,
            };
            rows.entry(entry, &mut answers.out);
        }
        Ok(())
    };
    answer_all(opened, &args.keys, DESCENTS_LEN, answer).map(Tally::all)
}

pub fn longest(opened: &Opened, args: &LongestArgs) -> Result<Status> {
    opened.require_keys("longest")?;
    let trie = opened.index.trie();
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        let found = query::longest(&trie, keys, trie.has_values())?;
        for ((text, key), longest) in texts.iter().zip(keys).zip(found) {
            answers.count(Status::yes_if(longest.is_some()));
            if let Some(Prefix { len, rank }) = longest {
                let entry = Entry { query: Some(text), key: &key[..len], value: trie.value(rank)? };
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
    let answer = |Batch { texts, keys, rows, answers }: Batch| {
        for (text, key) in texts.iter().zip(keys) {
            let found = fuzzy::within(&trie, key, args.max_errors)?;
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
    answer: impl Fn(Batch) -> Result<(), Damage> + Sync,
) -> Result<Tally> {
    if arguments.is_empty() && opened.file.path().is_none() {
        bail!("the index and the queries cannot both come from standard input");
    }
    let (mut output, rows) = opened.stdout()?;
    let threads = if arguments.len() == 1 { 1 } else { opened.context.globals.threads() };
    let queries = Queries::arguments_or_stdin(arguments, opened.context.decoding)?;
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
