//! `get`, `longest` and `fuzzy`: many queries, answered in order on all cores.

use std::ffi::OsString;

use anyhow::Result;

use super::args::{FuzzyArgs, GetArgs, LongestArgs};
use super::opened::Opened;
use super::rows::{Entry, Rows};
use crate::algorithms::trie::stored::Damage;
use crate::algorithms::trie::{fuzzy, query};
use crate::formats::trie::StoredTrie;
use crate::io::queries::{Queries, Tally};
use crate::outcome::Status;

/// How many bytes of queries a thread takes at a time, where each is one descent or a whole search.
const DESCENTS_LEN: usize = 64 * 1024;
const SEARCHES_LEN: usize = 64;

/// One query: as it was given, and as the keys are stored.
struct Question<'a> {
    text: &'a [u8],
    key: &'a [u8],
}

pub fn get(opened: &Opened, args: &GetArgs) -> Result<Status> {
    opened.require_keys("get")?;
    let trie = opened.index.trie();
    let tally =
        answer_all(opened, &args.keys, DESCENTS_LEN, |Question { text, key }, rows, out| {
            let is_found = query::contains(&trie, key)?;
            match (is_found, args.invert) {
                (true, false) => {
                    rows.entry(Entry { query: None, key, value: value_of(&trie, key)? }, out)
                }
                (false, true) => rows.entry(Entry { query: None, key: text, value: None }, out),
                _ => {}
            }
            Ok(is_found)
        })?;
    Ok(tally.all())
}

pub fn longest(opened: &Opened, args: &LongestArgs) -> Result<Status> {
    opened.require_keys("longest")?;
    let trie = opened.index.trie();
    let tally =
        answer_all(opened, &args.texts, DESCENTS_LEN, |Question { text, key }, rows, out| {
            let Some(len) = query::longest(&trie, key)? else { return Ok(false) };
            let key = &key[..len];
            rows.entry(Entry { query: Some(text), key, value: value_of(&trie, key)? }, out);
            Ok(true)
        })?;
    Ok(tally.any())
}

pub fn fuzzy(opened: &Opened, args: &FuzzyArgs) -> Result<Status> {
    opened.require_keys("fuzzy")?;
    let trie = opened.index.trie();
    let tally =
        answer_all(opened, &args.words, SEARCHES_LEN, |Question { text, key }, rows, out| {
            let found = fuzzy::within(&trie, key, args.max_errors)?;
            found.iter().for_each(|near| rows.near(text, &near.key, near.distance, out));
            Ok(!found.is_empty())
        })?;
    Ok(tally.any())
}

#[inline]
fn value_of<'f>(trie: &StoredTrie<'f>, key: &[u8]) -> Result<Option<&'f [u8]>, Damage> {
    if trie.has_values() { trie.value(query::rank(trie, key)?) } else { Ok(None) }
}

/// Has `answer` write the rows for each argument, or else each line of stdin, and say yes or no.
fn answer_all(
    opened: &Opened,
    arguments: &[OsString],
    batch_len: usize,
    answer: impl Fn(Question, Rows, &mut Vec<u8>) -> Result<bool, Damage> + Sync,
) -> Result<Tally> {
    if arguments.is_empty() && opened.file.path().is_none() {
        anyhow::bail!("the index and the queries cannot both come from standard input");
    }
    let (mut output, rows) = opened.stdout()?;
    let threads = if arguments.len() == 1 { 1 } else { opened.context.globals.threads() };
    let queries = Queries::arguments_or_stdin(arguments, opened.context.decoding)?;
    let tally = queries.answer(
        threads,
        batch_len,
        &mut output,
        |folded: &mut Vec<u8>, lines, answers| {
            let outcome = lines.items().try_for_each(|(_, text)| {
                let question = Question { text, key: opened.as_key(text, folded) };
                let is_yes = answer(question, rows, &mut answers.out)?;
                answers.count(Status::yes_if(is_yes));
                Ok(())
            });
            opened.file.verify().inspect_err(|_| answers.out.clear()).and(outcome)
        },
    )?;
    output.finish()?;
    Ok(tally)
}
