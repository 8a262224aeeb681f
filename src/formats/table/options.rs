//! What a user can say about a table.

use std::fmt;
use std::str::FromStr;

use memchr::memchr_iter;

/// A column, by its place from 0 or by its name in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    Place(usize),
    Name(Vec<u8>),
    /// `A+B`: the column of that very name if there is one, and else these together.
    Joined(Vec<u8>, Vec<Column>),
}

impl Column {
    /// Reads a number from 1, or else a name.
    pub fn parse(text: &[u8]) -> Result<Self, &'static str> {
        let parts: Result<Vec<_>, _> =
            text.split(|&byte| byte == b'+').map(Self::parse_one).collect();
        match parts {
            Ok(parts) if parts.len() > 1 => Ok(Self::Joined(text.to_vec(), parts)),
            _ => Self::parse_one(text),
        }
    }

    pub(super) fn parts(&self) -> &[Self] {
        if let Self::Joined(_, parts) = self { parts } else { std::slice::from_ref(self) }
    }

    fn parse_one(text: &[u8]) -> Result<Self, &'static str> {
        let digits = str::from_utf8(text).ok().filter(|_| text.iter().all(u8::is_ascii_digit));
        match digits.map(str::parse::<usize>) {
            _ if super::rows::trim(text).is_empty() => Err("give a name or a number"),
            Some(Ok(0)) => Err("columns are numbered from 1"),
            Some(Ok(number)) => Ok(Self::Place(number - 1)),
            _ => Ok(Self::Name(text.to_vec())),
        }
    }
}

/// What stands between two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// The table has one column.
    None,
}

const NAMED: [(&str, Separator); 6] = [
    ("tab", Separator::TAB),
    ("comma", Separator::Byte(b',')),
    ("semicolon", Separator::Byte(b';')),
    ("bar", Separator::Byte(b'|')),
    ("space", Separator::Blanks),
    ("none", Separator::None),
];

impl Separator {
    pub const TAB: Self = Self::Byte(b'\t');

    /// Those that are detected by their mere presence.
    pub(super) const MARKS: [Self; 4] = [NAMED[0].1, NAMED[1].1, NAMED[2].1, NAMED[3].1];

    /// The byte that is printed between two cells. A single column is a CSV file's.
    pub fn printed(self) -> u8 {
        match self {
            Self::Byte(byte) => byte,
            Self::Blanks => b' ',
            Self::None => b',',
        }
    }
}

impl FromStr for Separator {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            b" " => Ok(Self::Blanks),
            br"\t" => Ok(Self::TAB),
            &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(Self::Byte(byte)),
            _ => (NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)))
                .map(|&(_, separator)| separator)
                .ok_or("give one ASCII character, or tab, comma, semicolon, bar, space or none"),
        }
    }
}

/// As it would be given.
impl fmt::Display for Separator {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match NAMED.iter().find(|(_, separator)| separator == self) {
            Some((name, _)) => out.write_str(name),
            None => write!(out, "'{}'", self.printed().escape_ascii()),
        }
    }
}

/// How a quote is written inside a quoted cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quote {
    Double,
    Backslash,
    /// As `Double`, with `'` in the place of `"`.
    Single,
    /// No cell is quoted.
    None,
}

impl FromStr for Quote {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "double" => Ok(Self::Double),
            "backslash" => Ok(Self::Backslash),
            "single" => Ok(Self::Single),
            "none" => Ok(Self::None),
            _ => Err("give double, backslash, single or none"),
        }
    }
}

/// What starts a comment.
#[derive(Clone, Debug)]
pub struct Comment(Vec<u8>);

impl Comment {
    pub fn new(prefix: &[u8]) -> Result<Self, &'static str> {
        let prefix = prefix.trim_ascii_start();
        if prefix.is_empty() { Err("the prefix is empty") } else { Ok(Self(prefix.to_vec())) }
    }

    /// Whether all of `line` is a comment.
    pub(super) fn fills(&self, line: &[u8]) -> bool {
        line[line.iter().take_while(|&&byte| byte == b' ').count()..].starts_with(&self.0)
    }

    /// Where comments may start inside `line`: at each run of spaces that the prefix follows.
    pub(super) fn starts(&self, line: &[u8]) -> impl Iterator<Item = usize> {
        let starts = memchr_iter(self.0[0], line).filter(|&at| line[at..].starts_with(&self.0));
        starts.filter_map(|prefix| {
            let len = line[..prefix].iter().rev().take_while(|&&byte| byte == b' ').count();
            (len > 0).then_some(prefix - len)
        })
    }

    /// The start of `line` that is no comment, however it is cut into cells.
    pub(super) fn surely_outside<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        &line[..memchr::memmem::find(line, &self.0).unwrap_or(line.len())]
    }

    /// A line that has no cells without its comment, or `None` if that is all of it.
    pub fn strip<'a>(&self, line: &'a [u8]) -> Option<&'a [u8]> {
        (!self.fills(line)).then(|| &line[..self.starts(line).next().unwrap_or(line.len())])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The columns that are wanted. Every row must reach them.
    pub columns: Vec<Column>,
    pub has_header: bool,
    pub separator: Option<Separator>,
    pub comment: Option<Comment>,
    pub quote: Option<Quote>,
    pub sheet: Option<String>,
}

impl Options {
    /// Asks for one more. A name implies a header.
    pub fn push_column(&mut self, column: Option<&Column>) {
        self.columns.extend(column.cloned());
        self.has_header = self.has_header || self.names().next().is_some();
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.columns.iter().flat_map(Column::parts).filter_map(|column| match column {
            Column::Name(name) => Some(&name[..]),
            _ => None,
        })
    }
}
