//! What the arguments ask for.

use std::os::unix::ffi::OsStrExt;

use super::args::Args;
use crate::formats::grammar::{Options, Unit};
use crate::io::Decoding;
use crate::io::is_dash;

/// What to say about each input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Verdict,
    /// The input itself, if its verdict is `wanted`.
    Filter {
        wanted: bool,
    },
    Count,
    Trees {
        most: u64,
    },
    Best,
    Extract,
    Explain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Plain,
    Json,
    Pretty,
    Dot,
}

impl Args {
    pub fn question(&self) -> Question {
        match self.trees {
            Some(most) => Question::Trees { most: most.get() },
            None if self.best => Question::Best,
            None if self.tree || self.pretty || self.dot || self.compact => {
                Question::Trees { most: 1 }
            }
            None if self.extract.is_some() => Question::Extract,
            None if self.count => Question::Count,
            None if self.explain => Question::Explain,
            None if self.filter || self.invert_match => {
                Question::Filter { wanted: !self.invert_match }
            }
            None => Question::Verdict,
        }
    }

    pub fn format(&self) -> Format {
        let chosen =
            [(self.json, Format::Json), (self.pretty, Format::Pretty), (self.dot, Format::Dot)];
        chosen.into_iter().find(|&(is_set, _)| is_set).map_or(Format::Plain, |(_, format)| format)
    }

    pub fn grammar_options<'a>(&'a self, skipped: &'a [&'a [u8]]) -> Options<'a> {
        Options {
            notation: self.notation,
            borrows: !self.with.is_empty(),
            start: self.start.as_deref().map(OsStrExt::as_bytes),
            unit: self.tokens,
            skipped,
            has_caseless_keywords: self.ignore_case,
            is_general: self.general,
            prefers: !self.ambiguous
                && matches!(self.question(), Question::Trees { most: 1 } | Question::Extract),
            is_compact: self.compact,
            is_raw: self.text.decoding() == Decoding::Raw,
        }
    }

    /// A file that is read by byte keeps every one, a byte-order mark too.
    pub fn file_decoding(&self) -> Decoding {
        match (self.tokens, self.text.decoding()) {
            (Some(Unit::Byte), Decoding::Detect) => Decoding::Raw,
            (_, decoding) => decoding,
        }
    }

    /// Whether some input comes from stdin.
    pub fn reads_stdin(&self) -> bool {
        let takes_input = !(self.cnf || self.check || self.ambiguous || self.generate.is_some());
        takes_input && (self.inputs.is_empty() || self.files && self.inputs.iter().any(is_dash))
    }

    /// What is asked for that only a context-free grammar has, if anything.
    pub fn context_free_need(&self) -> Option<&'static str> {
        match self.question() {
            _ if self.cnf => Some("normal form"),
            _ if self.generate.is_some() => Some("generated sentences"),
            _ if self.ambiguous => Some("trees"),
            Question::Verdict | Question::Filter { .. } | Question::Explain => None,
            Question::Count => Some("counts"),
            Question::Trees { .. } | Question::Best | Question::Extract => Some("trees"),
        }
    }
}
