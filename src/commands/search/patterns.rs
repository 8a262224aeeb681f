//! The patterns, gathered from the command line and from files.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use bstr::ByteSlice;

use super::args::{Args, MatchingArgs};
use crate::formats::regex::perl;
use crate::formats::regex::posix::Dialect;
use crate::io::{Decoding, Source, messages};
use crate::render::escape;

/// The most that the pattern files may hold together. These stop endless input.
const MAX_LISTED_BYTES: usize = 1 << 30;
const MAX_PATTERNS: usize = 50_000_000;

const BATCH_LEN: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Literal,
    Posix(Dialect),
    Perl,
}

impl Syntax {
    /// The syntax that an option names, if one does.
    pub fn chosen(args: &MatchingArgs) -> Result<Option<Self>> {
        let options = [
            (args.fixed_strings, Self::Literal),
            (args.basic_regexp, Self::Posix(Dialect::Basic)),
            (args.extended_regexp, Self::Posix(Dialect::Extended)),
            (args.perl_regexp, Self::Perl),
        ];
        let mut given = options.into_iter().filter_map(|(is_given, it)| is_given.then_some(it));
        let first = given.next();
        ensure!(given.next().is_none(), "conflicting matchers specified");
        Ok(first)
    }
}

pub struct Patterns {
    pub syntax: Syntax,
    /// A line must hold one of these.
    pub main: Alternatives,
    /// Those of each `--and`, with true, and of each `--not`.
    pub conditions: Vec<(Alternatives, bool)>,
    /// Always an extended expression.
    pub record_start: Option<Alternatives>,
}

impl Patterns {
    /// Without `-e` or `-f`, the pattern is the first operand, and is removed from the operands.
    /// Where `may_span_lines`, a newline is part of a pattern and does not separate two.
    pub fn gather(
        args: &mut Args,
        syntax: Syntax,
        may_span_lines: bool,
        decoding: Decoding,
    ) -> Result<Self> {
        let Args { matching, operands, files, .. } = args;
        if !matching.has_patterns() && !files.lists {
            ensure!(!operands.is_empty(), "no pattern given; try `strtool search -h`");
            matching.patterns.push(operands.remove(0));
        }
        let of_arguments = |arguments: &[OsString]| -> Result<Alternatives> {
            let mut gathered = Alternatives { are_hex: matching.hex, ..Alternatives::default() };
            for argument in arguments {
                let mut lines = argument.as_bytes().split(|&byte| byte == b'\n' && !may_span_lines);
                lines.try_for_each(|line| gathered.add(line))?;
            }
            Ok(gathered)
        };
        let mut main = of_arguments(&matching.patterns)?;
        for path in &matching.pattern_files {
            main.add_list(path, decoding)?;
        }
        let mut conditions = Vec::new();
        for (arguments, is_wanted) in [(&matching.and, true), (&matching.not, false)] {
            for argument in arguments.chunks(1) {
                conditions.push((of_arguments(argument)?, is_wanted));
            }
        }
        let record_start =
            matching.record_start.as_ref().map(|start| Alternatives::of(start.as_bytes()));
        Ok(Self { syntax, main, conditions, record_start })
    }

    /// An empty pattern has no offsets to list.
    pub fn drop_empty(&mut self) -> Result<()> {
        let had_some = !self.main.texts.is_empty();
        self.main.texts.retain(|text| !text.is_empty());
        ensure!(
            !had_some || !self.main.texts.is_empty(),
            "the pattern is empty, so it has no offsets to list"
        );
        Ok(())
    }

    /// grep too takes a list's empty line for a pattern, but it is seldom what the list's author meant.
    pub fn warn_of_empty_line(&self) {
        let texts = &self.main.texts;
        let mut empty = (0..texts.len()).filter(|&index| texts[index].is_empty());
        if let Some(place) = empty.find_map(|index| self.main.place(index))
            && texts.iter().any(|text| !text.is_empty())
        {
            messages::warn(format_args!(
                "{place}: warning: an empty line is a pattern that matches anywhere"
            ));
        }
    }

    /// Whether a line matches exactly if it holds the bytes of a main pattern.
    pub fn are_plain(&self) -> bool {
        self.conditions.is_empty() && self.main.are_literal_in(self.syntax)
    }

    /// Whether some pattern has a character that is stored otherwise in a code page.
    pub fn go_beyond_ascii(&self) -> bool {
        let all = self.conditions.iter().map(|(condition, _)| condition).chain([&self.main]);
        all.flat_map(|alternatives| &alternatives.texts).any(|text| {
            str::from_utf8(text).is_ok_and(|text| !text.is_ascii())
                || self.syntax == Syntax::Perl && perl::escapes_beyond_ascii(text)
        })
    }

    /// Whether there are letters to match, and none is a capital. Escapes and names are no letters.
    pub fn are_all_lowercase(&self) -> bool {
        let all = self.conditions.iter().map(|(condition, _)| condition).chain([&self.main]);
        let texts = all.flat_map(|alternatives| &alternatives.texts);
        let letters: String =
            texts.map(|text| literal_characters(&text.to_str_lossy(), self.syntax)).collect();
        letters.chars().any(char::is_lowercase) && !letters.chars().any(char::is_uppercase)
    }

    /// Whether a literal pattern on the command line seems meant as a regular expression.
    pub fn look_like_expressions(&self) -> bool {
        let typed = self.main.lists.first().map_or(self.main.texts.len(), |&(_, first)| first);
        self.syntax == Syntax::Literal
            && !self.main.are_hex
            && self.main.texts.iter().take(typed).any(|text| {
                let has_class = text.find_byte(b'[').is_some_and(|at| text[at..].contains(&b']'));
                let signs = [".*", ".+", "|", r"\.", r"\b", r"\d", r"\s", r"\w", r"\<"];
                text.starts_with(b"^")
                    || text.ends_with(b"$")
                    || has_class
                    || signs.iter().any(|sign| text.contains_str(sign))
            })
    }
}

/// `pattern` without its escapes, the names of its classes and groups, and its flags.
fn literal_characters(mut pattern: &str, syntax: Syntax) -> String {
    let mut literal = String::new();
    while let Some(next) = pattern.chars().next() {
        let through = |ends: &[char]| pattern[2..].find(ends).map_or(2, |end| end + 3);
        let len = match (pattern.as_bytes(), syntax) {
            (_, Syntax::Literal) => 0,
            ([b'\\', b'p' | b'P' | b'x' | b'k', b'{' | b'<', ..], Syntax::Perl) => {
                through(&['}', '>'])
            }
            ([b'\\', b'p' | b'P' | b'c', 0..=0x7F, ..], Syntax::Perl) => 3,
            ([b'\\', b'x', 0..=0x7F, 0..=0x7F, ..], Syntax::Perl) => 4,
            ([b'(', b'?', ..], Syntax::Perl) => through(&['>', ':', ')', '=', '!']),
            ([b'\\', 0..=0x7F, ..], _) => 2,
            ([b'[', b':', ..], _) => through(&[']']),
            _ => 0,
        };
        literal.extend((len == 0).then_some(next));
        pattern = &pattern[len.max(next.len_utf8())..];
    }
    literal
}

/// Patterns of which any one may match.
#[derive(Default)]
pub struct Alternatives {
    pub texts: Vec<Vec<u8>>,
    /// The name of each file that was read, and the index of its first line in `texts`.
    lists: Vec<(String, usize)>,
    are_hex: bool,
    listed_bytes: usize,
}

impl Alternatives {
    pub fn of(text: &[u8]) -> Self {
        Self { texts: vec![text.to_vec()], ..Self::default() }
    }

    /// `FILE:LINE`, unless the pattern at `index` comes from the command line.
    pub fn place(&self, index: usize) -> Option<String> {
        let (name, first) = self.lists.iter().rfind(|&&(_, first)| first <= index)?;
        Some(format!("{name}:{}", index - first + 1))
    }

    pub fn are_literal_in(&self, syntax: Syntax) -> bool {
        match syntax {
            Syntax::Literal => true,
            Syntax::Posix(dialect) => self.texts.iter().all(|text| dialect.is_plain(text)),
            Syntax::Perl => false,
        }
    }

    fn add(&mut self, text: &[u8]) -> Result<()> {
        self.texts.push(if self.are_hex { from_hex(text)? } else { text.to_vec() });
        Ok(())
    }

    fn add_list(&mut self, path: &Path, decoding: Decoding) -> Result<()> {
        let (mut reader, mut batch) =
            (Source::open(path, decoding)?.pattern_lines()?, Default::default());
        self.lists.push((reader.name().to_owned(), self.texts.len()));
        while reader.fill(&mut batch, BATCH_LEN)? {
            let name = reader.name();
            self.listed_bytes += batch.byte_len();
            ensure!(
                self.listed_bytes <= MAX_LISTED_BYTES,
                "{name}: more than the limit of {MAX_LISTED_BYTES} bytes of patterns"
            );
            for (number, line) in batch.numbered() {
                ensure!(
                    self.texts.len() < MAX_PATTERNS,
                    "{name}: more than the limit of {MAX_PATTERNS} patterns"
                );
                self.add(line).with_context(|| format!("{name}:{number}"))?;
            }
        }
        Ok(())
    }
}

/// Reads bytes as `ffd8`, `FF D8`, `ff:d8`, `0xff,0xd8` or `\xff\xd8`.
fn from_hex(text: &[u8]) -> Result<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).unwrap_or(0) as u8;
    let mut bytes = Vec::new();
    let mut rest = text;
    loop {
        rest = match rest {
            [] => return Ok(bytes),
            [b' ' | b'\t' | b'\r' | b'\n' | b':' | b',', rest @ ..] => rest,
            [b'0' | b'\\', b'x' | b'X', rest @ ..] => rest,
            [high, low, rest @ ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                bytes.push(digit(*high) << 4 | digit(*low));
                rest
            }
            _ => {
                bail!("'{}' is not hex: each byte takes two of 0-9 and a-f", escape::visible(text))
            }
        };
    }
}
