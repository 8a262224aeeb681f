//! The arguments of `lcs`, checked and in the form that the work needs.

use anyhow::{Result, ensure};

use super::args::Args;
use crate::commands::compared::Reading;
use crate::formats::choice::Choice;
use crate::render::style::Style;
use crate::text::unit::Unit;

/// What is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// The longest common substring that starts first in A.
    Longest,
    AllLongest,
    /// Every maximal exact match of at least this length.
    Matches(usize),
    Subsequence,
}

impl Question {
    /// How many of the longest substrings are wanted.
    pub fn most_answers(self) -> usize {
        if self == Self::AllLongest { usize::MAX } else { 1 }
    }
}

/// What is printed of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    /// The text as one line.
    Escaped,
    Length,
    Positions,
    Passages,
    Explain,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub reading: Reading,
    pub question: Question,
    pub form: Form,
    pub is_json: bool,
    pub style: Style,
}

impl Settings {
    pub fn new(args: &Args, style: Style) -> Result<Self> {
        let reading = match args {
            Args { copies: true, .. } => args.compared.reading_by(Unit::Token)?,
            Args { both_strands: true, .. } => args.compared.reading()?.of_sequences()?,
            _ => args.compared.reading()?,
        };
        if !args.copies {
            check_operands(args)?;
        }
        ensure!(!args.passages || args.min_length.is_some(), "--passages needs --min-length");
        let question = match *args {
            Args { min_length: Some(len), .. } => Question::Matches(len),
            Args { subsequence: true, .. } => Question::Subsequence,
            Args { all: true, .. } => Question::AllLongest,
            _ => Question::Longest,
        };
        let form = match args {
            Args { explain: true, .. } => Form::Explain,
            Args { passages: true, .. } => Form::Passages,
            Args { length: true, .. } => Form::Length,
            Args { positions: true, .. } | Args { min_length: Some(_), json: false, .. } => {
                Form::Positions
            }
            Args { all: true, .. } => Form::Escaped,
            _ => Form::Text,
        };
        Ok(Self { reading, question, form, is_json: args.json, style })
    }
}

fn check_operands(args: &Args) -> Result<()> {
    let count = args.operands.len();
    ensure!(count >= 2, "lcs compares two or more inputs, but got one; see --help");
    let of_two = [
        (args.min_length.is_some(), "--min-length"),
        (args.subsequence, "--subsequence"),
        (args.both_strands, "--both-strands"),
    ];
    for (is_given, option) in of_two {
        ensure!(count == 2 || !is_given, "{option} takes two inputs, not {count}");
    }
    let takes_files = args.compared.files || args.both_strands;
    ensure!(takes_files || !args.passages, "--passages needs --files");
    ensure!(args.choice.choice() == Choice::default(), "only --copies chooses among files");
    Ok(())
}
