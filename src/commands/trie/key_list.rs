//! Lines of `KEY` or `KEY⇥VALUE`, gathered from lists, tables or arguments and put in order.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Result, anyhow, bail};

use super::sorting;
use crate::algorithms::trie::sort::{self, Entry, MAX_TEXT};
use crate::formats::table::{Items, Options, Rows};
use crate::io::threads::{self, Width};
use crate::io::{Decoding, Progress, Source, dash, messages};
use crate::render::escape;

const BATCH_LEN: usize = 128 * 1024;
/// How much of a key a message quotes.
const QUOTED_LEN: usize = 60;

/// The error for `name`, with which the keys and values come to more than an index takes.
pub fn too_large(name: &str) -> anyhow::Error {
    anyhow!("{name}: past the limit of {MAX_TEXT} bytes of keys and values for one index")
}

#[derive(Default)]
pub struct KeyList {
    /// Each line and a newline.
    text: Vec<u8>,
    entries: Vec<Entry>,
    /// Where each list starts in `text`, and its name.
    lists: Vec<(usize, String)>,
}

impl KeyList {
    /// Appends the lines or rows of a file, or of stdin for `-`.
    pub fn read(
        &mut self,
        path: &Path,
        options: &Options,
        decoding: Decoding,
        threads: usize,
        progress: &Progress,
    ) -> Result<()> {
        let mut table =
            Source::open(path, decoding)?.limited_to(MAX_TEXT).table(options, Items::Keys)?;
        let (name, layout) = (table.name().to_owned(), table.layout().clone());
        self.lists.push((self.text.len(), name.clone()));
        let mut keyless = None;
        let take = |rows: &mut Rows| {
            for row in rows.iter() {
                // A whole line holds its own value.
                let key = &layout.text(row, 0)[..];
                let value = (layout.columns.len() > 1).then(|| layout.text(row, 1));
                let value = value.as_deref();
                if layout.has_cells && !fits_a_line(key, value) {
                    bail!(
                        "{name}:{}: a key cannot hold a tab or newline, nor a value a newline",
                        row.line
                    );
                }
                match key {
                    [] | [b'\t', ..] => keyless = keyless.or(Some(row.line)),
                    _ => self.push(key, value)?,
                }
            }
            progress.advance(rows.byte_len() as u64);
            Ok(ControlFlow::Continue(()))
        };
        // One thread cuts rows while another takes them.
        let fill = |rows: &mut Rows| table.fill(rows, BATCH_LEN);
        threads::ordered(Width::of(threads.min(2)), fill, |(): &mut (), _| Ok(()), take)?;
        if let Some(line) = keyless {
            messages::warn(format_args!(
                "{name}:{line}: warning: rows with an empty key are skipped"
            ));
        }
        Ok(())
    }

    /// A line for each argument, or stdin's if there are none.
    pub fn of_arguments_or_stdin(
        arguments: &[OsString],
        options: &Options,
        decoding: Decoding,
    ) -> Result<Self> {
        let mut list = Self::default();
        if arguments.is_empty() {
            list.read(dash(), options, decoding, 1, &Progress::hidden())?;
        }
        for line in arguments.iter().map(|argument| argument.as_bytes()) {
            if matches!(line, [] | [b'\t', ..]) || line.contains(&b'\n') {
                bail!("{}: a key cannot be empty or hold a newline", quoted(line));
            }
            list.push(line, None)?;
        }
        Ok(list)
    }

    #[inline]
    pub fn push(&mut self, key: &[u8], value: Option<&[u8]>) -> Result<()> {
        self.entries.push(Entry::at(self.text.len() as u32));
        self.text.extend_from_slice(key);
        if let Some(value) = value {
            self.text.push(b'\t');
            self.text.extend_from_slice(value);
        }
        self.text.push(b'\n');
        if self.text.len() > MAX_TEXT {
            return Err(too_large(self.lists.last().map_or("the keys", |(_, name)| name)));
        }
        Ok(())
    }

    pub fn byte_len(&self) -> u64 {
        self.text.len() as u64
    }

    /// Gives `visit` each distinct key in byte order, with the last value given for it.
    pub fn into_sorted(
        self,
        threads: usize,
        mut visit: impl FnMut(&[u8], Option<&[u8]>) -> Result<()> + Send,
    ) -> Result<Conflicts> {
        let Self { text, mut entries, lists } = self;
        let mut conflicts = Conflicts::default();
        sorting::for_each_distinct(sort::parts(&text, &mut entries), threads, |key, equal| {
            let (last, earlier) = equal.split_last().expect("each key has an entry");
            let value_of = |entry: &Entry| value_at(&text[entry.start() + key.len()..]);
            let value = value_of(last);
            if earlier.iter().any(|entry| value_of(entry) != value) {
                conflicts.count += 1;
                let list = lists.iter().rfind(|(start, _)| *start <= last.start());
                let place = || list.map(|(_, name)| format!("{name}: ")).unwrap_or_default();
                conflicts.first.get_or_insert_with(|| (place(), quoted(key)));
            }
            visit(key, value)
        })?;
        Ok(conflicts)
    }
}

fn fits_a_line(key: &[u8], value: Option<&[u8]>) -> bool {
    memchr::memchr2(b'\t', b'\n', key).is_none() && !value.is_some_and(|it| it.contains(&b'\n'))
}

/// The value in `rest`, which follows a key.
#[inline]
fn value_at(rest: &[u8]) -> Option<&[u8]> {
    let rest = rest.strip_prefix(b"\t")?;
    Some(&rest[..memchr::memchr(b'\n', rest)?])
}

/// The keys that came more than once with different values.
#[derive(Default)]
pub struct Conflicts {
    count: u64,
    /// The list in which the first one's last value stood, and that key.
    first: Option<(String, String)>,
}

impl Conflicts {
    pub fn warn(self) {
        let Some((place, key)) = self.first else { return };
        let keys = match self.count {
            1 => format!("the key {key} is"),
            count => format!("{count} keys, such as {key}, are"),
        };
        messages::warn(format_args!(
            "{place}warning: {keys} repeated with different values; the last value stands"
        ));
    }
}

fn quoted(key: &[u8]) -> String {
    let shown = escape::visible(&key[..key.len().min(4 * QUOTED_LEN)]);
    match shown.char_indices().nth(QUOTED_LEN) {
        Some((end, _)) => format!("'{}…'", &shown[..end]),
        None => format!("'{shown}'"),
    }
}
