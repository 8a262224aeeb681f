//! Says why an input was rejected: how far it was viable, and what could have come next.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::job::Job;
use crate::algorithms::cyk::alphabet::UNKNOWN;
use crate::algorithms::cyk::error::{Next, Rejection};
use crate::algorithms::cyk::grammar::{Terminal, Tokens};
use crate::algorithms::cyk::lexer::lexicon::{Lexeme, NO_KIND};
use crate::formats::grammar::write;
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

/// How many expected terminals a message lists. `--json` has them all.
const MOST_LISTED: usize = 16;
/// The widest range of characters that a message takes apart.
const MOST_SPELLED_OUT: Symbol = 32;
/// How many bytes of an unexpected word a message quotes.
const MOST_QUOTED: usize = 60;
/// How many lists of expected terminals are kept for later inputs.
const MOST_REMEMBERED: usize = 256;

pub struct Explainer<'a> {
    job: &'a Job<'a>,
    expected: FxHashMap<Next, Rc<[String]>>,
}

pub struct Explanation {
    /// How many tokens are viable, and the byte at which the next starts.
    pub viable: usize,
    pub offset: usize,
    pub expected: Rc<[String]>,
    pub may_end: bool,
    unit: &'static str,
    found: String,
    hint: &'static str,
}

impl<'a> Explainer<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self { job, expected: FxHashMap::default() }
    }

    pub fn explain(
        &mut self,
        rejection: Rejection,
        text: &[u8],
        lexemes: &[Lexeme],
    ) -> Explanation {
        let Rejection { viable, next } = rejection;
        let (are_words, may_end) = (self.job.grammar.tokens == Tokens::Words, next.may_end);
        let token = self.job.language.alphabet.tokens(text, lexemes).nth(viable);
        let kind = lexemes.get(viable).map(|lexeme| lexeme.kind);
        let name = self
            .job
            .grammar
            .lexicon
            .as_ref()
            .zip(kind)
            .map(|(it, kind)| &it.kinds[kind as usize][..]);
        let found =
            token.map_or("the end".to_owned(), |it| described(&text[it.start..it.end], name));
        let offset = token.map_or(text.len(), |token| token.start);
        let hint = match &text[offset..] {
            b"\n" | b"\r\n" if may_end => " (it fits without its last line ending)",
            [b' ' | b'\t' | b'\r' | b'\n', ..] if self.job.seems_to_have_tokens => {
                " (--tokens lex skips whitespace between tokens)"
            }
            _ if kind == Some(NO_KIND) => " (no token rule matches there)",
            _ if are_words && token.is_some_and(|token| token.class == UNKNOWN) => {
                " (the grammar does not have that word)"
            }
            _ => "",
        };
        if self.expected.len() == MOST_REMEMBERED {
            self.expected.clear();
        }
        let expected = self
            .expected
            .entry(next)
            .or_insert_with_key(|next| spelled(self.job.language.expected(next)));
        let unit = match self.job.grammar.tokens {
            Tokens::Words => "word",
            Tokens::Chars | Tokens::SpacedChars => "character",
            Tokens::Bytes => "byte",
            Tokens::Lexed => "token",
        };
        Explanation { viable, offset, expected: expected.clone(), may_end, unit, found, hint }
    }
}

/// A token's text, after the name of its rule if it has one.
fn described(text: &[u8], name: Option<&str>) -> String {
    let name = name.filter(|name| name.starts_with(|it: char| it.is_alphabetic() || it == '_'));
    match (name, text.len() > MOST_QUOTED) {
        (None, false) => write::text(text),
        (None, true) => format!("a word of {} bytes", text.len()),
        (Some(name), false) => format!("{name} {}", write::text(text)),
        (Some(name), true) => format!("{name} of {} bytes", text.len()),
    }
}

/// Words and tokens in order, then characters.
fn spelled(terminals: Vec<&Terminal>) -> Rc<[String]> {
    let (mut words, mut ranges) = (Vec::new(), Vec::new());
    for terminal in terminals {
        match terminal {
            Terminal::Chars(set) => ranges.extend(set.ranges()),
            Terminal::Word(word) | Terminal::CaselessWord(word) => {
                words.push((&word[..], terminal))
            }
            Terminal::Token(name) => words.push((name.as_bytes(), terminal)),
        }
    }
    words.sort_unstable_by_key(|&(word, _)| word);
    let all = SymbolSet::new(ranges);
    let sets = match all.is_negated() {
        true => vec![all],
        false => all.ranges().iter().flat_map(|&range| readable_pieces(range)).collect(),
    };
    let characters = sets.into_iter().map(|set| write::terminal(&Terminal::Chars(set)));
    words.into_iter().map(|(_, word)| write::terminal(word)).chain(characters).collect()
}

/// A short range as runs of digits or letters and single characters, since `[/-:]` tells nobody much.
fn readable_pieces((first, last): (Symbol, Symbol)) -> Vec<SymbolSet> {
    if last - first >= MOST_SPELLED_OUT {
        return vec![SymbolSet::new([(first, last)])];
    }
    let is_alphanumeric =
        |&symbol: &Symbol| char::from_u32(symbol).is_some_and(char::is_alphanumeric);
    let members: Vec<Symbol> = (first..=last).collect();
    let runs = members.chunk_by(|a, b| is_alphanumeric(a) && is_alphanumeric(b));
    let pieces = runs.flat_map(|run| run.chunks(if run.len() > 3 { run.len() } else { 1 }));
    pieces.map(|piece| SymbolSet::of(piece.iter().copied())).collect()
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { viable, unit, found, hint, .. } = self;
        let more = self
            .expected
            .len()
            .checked_sub(MOST_LISTED + 1)
            .map(|over| format!("{} more", over + 1));
        let listed = self.expected.iter().take(MOST_LISTED).chain(&more).map(String::as_str);
        let options: Vec<&str> = listed.chain(self.may_end.then_some("the end")).collect();
        let Some((last, others)) = options.split_last() else {
            return out.write_str("the grammar accepts nothing; --check says why");
        };
        let (plural, or) =
            (if *viable == 1 { "" } else { "s" }, if others.is_empty() { "" } else { " or " });
        write!(
            out,
            "viable for {viable} {unit}{plural}, then found {found}{hint}; expected {}{or}{last}",
            others.join(", ")
        )
    }
}
