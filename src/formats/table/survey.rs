//! Noticing that a list, whose lines are read whole, plainly has columns or comments.

use std::collections::HashSet;
use std::net::IpAddr;

use memchr::memchr;

use super::consistency;
use super::error::{Error, ErrorKind};
use super::options::{Options, Separator};
use super::rows::trim;
use super::split::Splitter;
use crate::formats::sequence;

/// The shape of a list is judged by this many lines. Fewer than the least show no pattern.
const SAMPLE_LINES: usize = 200;
const LEAST_LINES: usize = 3;
/// No more of a line is kept.
const SAMPLE_LINE_LEN: usize = 4096;

/// What the lines of a list are taken for, which decides what is odd in them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Items {
    /// `KEY` or `KEY⇥VALUE`.
    Keys,
    /// Texts that are printed between tabs.
    Entries,
    /// Likewise, but any shape is as good as another.
    Queries,
    /// `A⇥B`, where a line of another shape is an error.
    Pairs,
    /// Texts that are printed alone, empty ones too.
    Lines,
    /// The rows of a table whose separator was guessed.
    Rows(Separator),
}

/// Looks at the lines of one list, and has at most one warning for it.
pub struct Survey {
    items: Items,
    sample: Vec<(u64, Vec<u8>)>,
    /// The first line that is odd by itself.
    odd: Option<Error>,
    is_judged: bool,
    has_ended: bool,
    has_warned: bool,
}

impl Survey {
    pub fn new(items: Items) -> Self {
        let is_judged = matches!(items, Items::Queries | Items::Pairs);
        Self {
            items,
            sample: Vec::new(),
            odd: None,
            is_judged,
            has_ended: false,
            has_warned: false,
        }
    }

    /// Takes a line, without its ending or comment.
    #[inline]
    pub fn see(&mut self, number: u64, line: &[u8]) {
        if self.odd.is_none() {
            self.odd = self.oddity(line).map(|cause| cause.at(number));
        }
        if !self.is_judged && self.sample.len() < SAMPLE_LINES {
            self.keep(number, line);
        }
    }

    /// Like [`Survey::see`], for a line with no tab. Only its ends can be odd, which is quickly seen.
    #[inline]
    pub fn see_untabbed(&mut self, number: u64, line: &[u8]) {
        let may_be_odd = matches!(line, [b'#' | b'/', ..] | [.., b' '] | [.., 0xC2, 0xA0]);
        if may_be_odd || !self.is_judged {
            self.see(number, line);
        }
    }

    fn keep(&mut self, number: u64, line: &[u8]) {
        if !trim(line).is_empty() && !is_comment(line) {
            self.sample.push((number, line[..line.len().min(SAMPLE_LINE_LEN)].to_vec()));
        }
    }

    /// Takes the end of the lines.
    pub fn finish(&mut self) {
        self.has_ended = true;
    }

    /// The warning that the lines so far earn.
    pub fn verdict(mut self) -> Option<Error> {
        self.finish();
        self.take_warning()
    }

    /// The warning, once the lines so far are enough to give it.
    pub fn take_warning(&mut self) -> Option<Error> {
        let is_due = self.is_judged || self.has_ended || self.sample.len() == SAMPLE_LINES;
        if self.has_warned || !is_due {
            return None;
        }
        self.is_judged = true;
        let sample = std::mem::take(&mut self.sample);
        let lines: Vec<&[u8]> = sample.iter().map(|(_, line)| &line[..]).collect();
        let shape = self.shape(&lines).map(|cause| cause.at(sample[0].0));
        let warning = shape.or_else(|| self.odd.take());
        self.has_warned = warning.is_some();
        warning
    }

    #[inline]
    fn oddity(&self, line: &[u8]) -> Option<ErrorKind> {
        let tab = || memchr(b'\t', line);
        match self.items {
            Items::Entries | Items::Queries if tab().is_some() => Some(ErrorKind::Tab),
            Items::Queries | Items::Pairs => None,
            _ if is_comment(line) => Some(ErrorKind::CommentLine),
            // Few lines have a space, and finding none is quicker than finding where the key ends.
            Items::Keys if line.iter().fold(false, |any, &byte| any | (byte & 0x7F == b' ')) => {
                let key = &line[..tab().unwrap_or(line.len())];
                let is_padded = key.ends_with(b" ") || key.ends_with("\u{A0}".as_bytes());
                is_padded.then_some(ErrorKind::Padded)
            }
            _ => None,
        }
    }

    fn shape(&self, lines: &[&[u8]]) -> Option<ErrorKind> {
        let has_values =
            self.items == Items::Keys && lines.iter().any(|line| line.contains(&b'\t'));
        match self.items {
            _ if lines.is_empty() => None,
            _ if is_hunspell(lines) => Some(ErrorKind::Hunspell),
            Items::Rows(chosen) => misfit(chosen, lines),
            _ if sequence::is_plainly_so(&lines.join(&b'\n')) => Some(ErrorKind::Sequences),
            _ if most(lines, is_host) => Some(ErrorKind::Hosts),
            _ if has_values => None,
            _ if are_counts(lines) => Some(ErrorKind::Counts),
            _ => is_csv(lines).then_some(ErrorKind::Csv),
        }
    }
}

/// What speaks against a separator that only the first row chose.
fn misfit(chosen: Separator, lines: &[&[u8]]) -> Option<ErrorKind> {
    let has_single_quotes = |line: &[u8]| {
        let mut cells = line.split(|&byte| byte == chosen.printed()).map(trim);
        cells.any(|cell| matches!(cell, [b'\'', _, .., b'\''])) && !line.contains(&b'"')
    };
    let width = |line: &[u8]| fields(line).len();
    let is_aligned = |line: &[u8]| {
        width(line) == width(lines[lines.len() / 2])
            && fields(line).into_iter().filter(|it| is_number(it)).count() > 1
    };
    match consistency::better_than(chosen, lines) {
        Some(rival) => Some(ErrorKind::Rival(chosen, rival)),
        None if chosen == Separator::None && most(lines, is_aligned) => {
            Some(ErrorKind::Rival(chosen, Separator::Blanks))
        }
        None => most(lines, has_single_quotes).then_some(ErrorKind::SingleQuotes),
    }
}

/// A remark after `#` or `//`. A hashtag or a colour is one word.
#[inline]
pub fn is_comment(line: &[u8]) -> bool {
    match line {
        [b'#', rest @ ..] => rest.split(|&byte| byte == b'\t').next().is_some_and(|text| {
            text.starts_with(b"##") || text.trim_ascii_end().contains(&b' ') && !is_count(line)
        }),
        _ => line.starts_with(b"// ") && !is_count(line),
    }
}

/// Whether nine lines in ten pass `test`.
fn most(lines: &[&[u8]], test: impl Fn(&[u8]) -> bool) -> bool {
    10 * lines.iter().filter(|line| test(line)).count() >= 9 * lines.len()
}

fn fields(line: &[u8]) -> Vec<&[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty()).collect()
}

pub fn is_number(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_digit)
        && text.iter().all(|byte| byte.is_ascii_digit() || b".,".contains(byte))
}

/// An address and a name. With a tab between, that is a good key and value, unless it leads nowhere.
fn is_host(line: &[u8]) -> bool {
    let [address, _, ..] = fields(line)[..] else { return false };
    let parsed = str::from_utf8(address).ok().and_then(|text| text.parse::<IpAddr>().ok());
    parsed.is_some_and(|ip| ip.is_unspecified() || ip.is_loopback() || !line.contains(&b'\t'))
}

/// A count of the words, and then words of which many have flags after a slash.
fn is_hunspell(lines: &[&[u8]]) -> bool {
    let has_flags = |line: &&&[u8]| memchr(b'/', line).is_some_and(|slash| slash > 0);
    trim(lines[0]).iter().all(u8::is_ascii_digit)
        && 8 * lines[1..].iter().filter(has_flags).count() >= lines.len()
}

fn is_count(line: &[u8]) -> bool {
    matches!(fields(line)[..], [_, count] if is_number(count))
}

/// A word and a number, either way round. A numbered series such as `Room 1` repeats its word.
fn are_counts(lines: &[&[u8]]) -> bool {
    let words = lines.iter().filter_map(|line| match fields(line)[..] {
        [word, count] | [count, word] if is_number(count) && !is_number(word) => Some(word),
        _ => None,
    });
    let words: HashSet<&[u8]> = words.collect();
    words.len() >= LEAST_LINES && 4 * words.len() >= 3 * lines.len()
}

/// Rows that one mark cuts alike. In names and prose a space follows it, and in `1,000` three digits.
fn is_csv(lines: &[&[u8]]) -> bool {
    let is_quoted = |line: &[u8]| matches!(line, [b'"', .., b'"']);
    let is_cut_by = |mark: Separator| {
        let (mut splitter, mut widths) = (Splitter::new(mark, &Options::default()), Vec::new());
        for line in lines {
            let Ok(row) = splitter.push(0, line) else { return false };
            let Some(row) = row else { continue };
            let is_spaced = row.cells().skip(1).all(|cell| cell.starts_with(b" "));
            let is_grouped =
                row.cells().all(is_number) && row.cells().skip(1).all(|c| c.len() == 3);
            widths.push(if is_spaced && row.width() < 3 || is_grouped { 1 } else { row.width() });
        }
        widths.sort_unstable();
        let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
        // A title or two may stand above the rest.
        let alike = widths.iter().filter(|&&width| width == usual).count();
        usual > 1 && alike > 1 && 4 * alike >= 3 * widths.len()
    };
    lines.len() > 1
        && (most(lines, is_quoted) || Separator::MARKS[1..].iter().any(|&m| is_cut_by(m)))
}
