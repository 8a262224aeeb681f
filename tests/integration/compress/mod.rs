//! `strtool compress` and `strtool decompress`, end to end.

mod archives;
mod damage;
mod explain;
mod files;
mod gzip;
mod holes;
mod ranges;
mod removal;
mod round_trips;
mod specification;

use crate::common::{Random, Scratch};

/// The content of a block at `-1`.
const BLOCK: usize = 256 * 1024;

/// Text of exactly `len` bytes, with words for the higher levels to find.
fn prose(seed: u64, len: usize) -> Vec<u8> {
    let words = ["the ", "quick ", "brown ", "fox ", "naïve ", "jumps ", "over ", "dog.\n", "42 "];
    Random::new(seed).text(&words, len / 3 + 1).as_bytes()[..len].to_vec()
}

/// A table of records that differ only in a counter.
fn counters(count: u16) -> Vec<u8> {
    (0..count).flat_map(|n| [&n.to_be_bytes()[..], b"row"].concat()).collect()
}

/// The numbers from 1 to `count`, as `seq` prints them.
fn lines(count: usize) -> Vec<u8> {
    (1..=count).map(|n| format!("{n}\n")).collect::<String>().into_bytes()
}

/// What `strtool ARGUMENTS…` makes of `input`, which must raise no complaint.
fn filter(arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let done = Scratch::new().strtool(arguments).write_stdin(input).assert().success().stderr("");
    done.get_output().stdout.clone()
}
