//! `prefix` and `list`: the keys below some nodes, listed, counted, ranked or drawn.

use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, bail};

use super::args::{DrawingArgs, ListArgs, PrefixArgs};
use super::drawing::{self, KeyDrawing};
use super::opened::{Opened, Printer};
use super::rows::Entry;
use crate::algorithms::trie::fuzzy::{self, Completions};
use crate::algorithms::trie::query::{self, Subtree};
use crate::algorithms::trie::stored::DamageError;
use crate::algorithms::trie::top::Heaviest;
use crate::algorithms::trie::walk::Keys;
use crate::formats::trie::{Kind, StoredTrie};
use crate::io::messages;
use crate::outcome::Status;

pub fn prefix(opened: &Opened, args: &PrefixArgs) -> Result<Status> {
    opened.require_keys("prefix")?;
    let trie = opened.index.trie();
    let folded = opened.folded(args.prefix.as_bytes());
    let prefix = folded.as_deref().unwrap_or(args.prefix.as_bytes());
    let found =
        fuzzy::completions(&trie, prefix, opened.slack(args.max_errors.unwrap_or(0), args.swaps))?;
    if args.drawing.explain || args.drawing.dot {
        return draw(opened, found, &args.drawing);
    }
    if args.top.is_some() {
        require_numbers(opened)?;
    }
    let limit = args.top.into_iter().chain(args.max_count).min().unwrap_or(u64::MAX);
    let mut printer = opened.printer()?;
    let print = |entry: Entry| {
        print_entry(Entry { distance: args.max_errors.and(entry.distance), ..entry }, &mut printer)
    };
    let count = match args.top {
        _ if args.count => {
            found.iter().map(|it| count(&trie, it)).sum::<Result<u64, _>>()?.min(limit)
        }
        Some(_) => for_each_heaviest(&trie, &found, limit, print)?,
        None => for_each_in_order(&trie, found, limit, print)?,
    };
    if args.count {
        printer.rows.count(count, &mut printer.out);
    }
    printer.finish()?;
    Ok(Status::yes_if(count > 0))
}

pub fn list(opened: &Opened, args: &ListArgs) -> Result<Status> {
    let all = vec![Completions { distance: 0, subtree: Subtree::WHOLE, is_whole: true }];
    if args.drawing.explain || args.drawing.dot {
        return match opened.index.header.kind {
            Kind::Keys | Kind::Words => draw(opened, all, &args.drawing),
            Kind::Suffixes => drawing::print(opened, drawing::of_suffixes(opened)?, &args.drawing),
        };
    }
    opened.require_keys("list")?;
    let mut printer = opened.printer()?;
    let print = |entry: Entry| print_entry(Entry { distance: None, ..entry }, &mut printer);
    let count = for_each_in_order(&opened.index.trie(), all, u64::MAX, print)?;
    printer.finish()?;
    Ok(Status::yes_if(count > 0))
}

fn count(trie: &StoredTrie, found: &Completions) -> Result<u64, DamageError> {
    if found.is_whole { query::count(trie, found.subtree.address) } else { Ok(1) }
}

/// Gives `visit` the first `limit` entries that were `found`, and returns how many there were.
fn for_each_in_order(
    trie: &StoredTrie,
    found: Vec<Completions>,
    limit: u64,
    mut visit: impl FnMut(Entry) -> Result<()>,
) -> Result<u64> {
    let mut count = 0;
    for Completions { distance, subtree, is_whole } in found {
        let end = if is_whole { limit } else { limit.min(count + 1) };
        let mut rank = if trie.has_values() { query::rank(trie, &subtree.path)? } else { 0 };
        let mut keys = Keys::new(trie, subtree)?;
        while count < end && keys.advance()? {
            visit(Entry { distance: Some(distance), ..Entry::new(keys.key(), trie.value(rank)?) })?;
            (count, rank) = (count + 1, rank + 1);
        }
    }
    Ok(count)
}

/// Likewise, but of equally near entries, those with the greatest values come first.
fn for_each_heaviest(
    trie: &StoredTrie,
    found: &[Completions],
    limit: u64,
    mut visit: impl FnMut(Entry) -> Result<()>,
) -> Result<u64> {
    let mut visited = 0;
    for equally_near in found.chunk_by(|a, b| a.distance == b.distance) {
        let (mut heaviest, distance) = (Heaviest::new(trie, 0..0)?, Some(equally_near[0].distance));
        for completions in equally_near {
            let first = query::rank(trie, &completions.subtree.path)?;
            heaviest.add(first..first + count(trie, completions)?)?;
        }
        while visited < limit
            && let Some(rank) = heaviest.next_rank()?
        {
            visit(Entry {
                distance,
                ..Entry::new(&query::select(trie, rank)?, trie.value(rank)?)
            })?;
            visited += 1;
        }
    }
    Ok(visited)
}

#[inline]
fn print_entry(entry: Entry, printer: &mut Printer) -> Result<()> {
    printer.rows.entry(entry, &mut printer.out);
    if printer.is_full() { printer.print() } else { Ok(()) }
}

/// Refuses to rank keys that have no numbers, and warns of values that were perhaps meant as such.
fn require_numbers(opened: &Opened) -> Result<()> {
    let (header, name) = (&opened.index.header, opened.file.name());
    if header.number_count == 0 && header.key_count > 0 {
        bail!(
            "{name}: --top needs numeric values, and this index has none; index lines of KEY<tab>NUMBER, or give --column twice"
        );
    }
    if header.number_count < header.value_count {
        let others = header.value_count - header.number_count;
        messages::warn(format_args!(
            "{name}: warning: --top puts last the values that are not numbers ({others} in this index)"
        ));
    }
    Ok(())
}

fn draw(opened: &Opened, found: Vec<Completions>, args: &DrawingArgs) -> Result<Status> {
    let mut keys = KeyDrawing::new(opened);
    for_each_in_order(&opened.index.trie(), found, u64::MAX, |it| keys.add(it.key, it.value))?;
    drawing::print(opened, keys.drawing, args)
}
