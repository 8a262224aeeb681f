//! Cuts text into tokens, and sorts tokens into classes that the grammar cannot tell apart.

use rustc_hash::FxHashMap;

use super::charset::CharSet;
use super::grammar::{Grammar, Id, Terminal, Tokens};
use super::limits::{Limit, MAX_CLASS_OVERLAPS};
use crate::text::symbol::{self, Symbol};
use crate::text::unit;

/// The tokens that match the same terminals.
pub type Class = u32;

/// The class of the tokens that match no terminal.
pub const UNKNOWN: Class = 0;

/// A token, and the bytes `start..end` of the text that hold it.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub class: Class,
    pub start: usize,
    pub end: usize,
}

pub struct Alphabet {
    tokens: Tokens,
    /// The terminals that each class matches.
    terminals: Vec<Vec<Id>>,
    /// The first character of each run that has one class, in order, with that class.
    runs: Vec<(Symbol, Class)>,
    ascii: [Class; 128],
    words: FxHashMap<Vec<u8>, Class>,
    caseless_words: FxHashMap<Vec<u8>, Class>,
}

impl Alphabet {
    pub fn new(grammar: &Grammar) -> Result<Self, Limit> {
        let mut alphabet = Self {
            tokens: grammar.tokens,
            terminals: vec![Vec::new()],
            runs: Vec::new(),
            ascii: [UNKNOWN; 128],
            words: FxHashMap::default(),
            caseless_words: FxHashMap::default(),
        };
        let (mut sets, mut words) = (Vec::new(), Vec::new());
        for (id, symbol) in (0..).zip(&grammar.symbols) {
            match symbol.terminal() {
                Some(Terminal::Chars(set)) => sets.push((id, set)),
                Some(Terminal::Word(word)) => words.push((id, &word[..])),
                Some(Terminal::CaselessWord(word)) => {
                    let class = alphabet.add_class(vec![id]);
                    alphabet.caseless_words.insert(word.clone(), class);
                }
                None => {}
            }
        }
        for (id, word) in words {
            let also = alphabet.terminals(alphabet.class_ignoring_case(word));
            let class = alphabet.add_class([&[id], also].concat());
            alphabet.words.insert(word.to_vec(), class);
        }
        alphabet.add_characters(&sets)?;
        Ok(alphabet)
    }

    fn add_class(&mut self, terminals: Vec<Id>) -> Class {
        self.terminals.push(terminals);
        self.terminals.len() as Class - 1
    }

    /// Cuts the characters into runs at each end of a range. Runs in the same sets share a class.
    fn add_characters(&mut self, sets: &[(Id, &CharSet)]) -> Result<(), Limit> {
        let ranges = || {
            sets.iter().flat_map(|&(id, set)| set.ranges().iter().map(move |&range| (id, range)))
        };
        let cuts = ranges().flat_map(|(_, (first, last))| [first, last + 1]);
        let mut cuts: Vec<Symbol> = cuts.chain([0]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let run_at = |character| cuts.partition_point(|&cut| cut < character);
        let runs_of = |(first, last): (Symbol, Symbol)| run_at(first)..run_at(last + 1);
        if ranges().map(|(_, range)| runs_of(range).len()).sum::<usize>() > MAX_CLASS_OVERLAPS {
            return Err(Limit::Classes);
        }
        let mut matches = vec![Vec::new(); cuts.len()];
        for (id, range) in ranges() {
            matches[runs_of(range)].iter_mut().for_each(|terminals| terminals.push(id));
        }
        let mut classes = FxHashMap::from_iter([(&[][..], UNKNOWN)]);
        for (&cut, terminals) in cuts.iter().zip(&matches) {
            let class =
                *classes.entry(terminals).or_insert_with(|| self.add_class(terminals.clone()));
            self.runs.push((cut, class));
        }
        self.ascii = std::array::from_fn(|character| self.class_in_runs(character as Symbol));
        Ok(())
    }

    pub fn classes(&self) -> usize {
        self.terminals.len()
    }

    /// A guess at the length of a token, for estimates.
    pub fn bytes_per_token(&self) -> usize {
        if self.tokens == Tokens::Words { 4 } else { 1 }
    }

    /// The terminals that the tokens of `class` match.
    pub fn terminals(&self, class: Class) -> &[Id] {
        &self.terminals[class as usize]
    }

    pub fn tokens<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Token> + 'a {
        let mut at = 0;
        std::iter::from_fn(move || {
            let token = match self.tokens {
                Tokens::Words => self.next_word(text, at),
                Tokens::Chars | Tokens::SpacedChars => self.next_character(text, at),
            }?;
            at = token.end;
            Some(token)
        })
    }

    #[inline]
    fn next_character(&self, text: &[u8], mut start: usize) -> Option<Token> {
        loop {
            let (character, len) = symbol::first(&text[start..])?;
            let class = self.class_of(character);
            if class != UNKNOWN || self.tokens == Tokens::Chars || !is_space(character) {
                return Some(Token { class, start, end: start + len });
            }
            start += len;
        }
    }

    fn next_word(&self, text: &[u8], from: usize) -> Option<Token> {
        let span = unit::words(&text[from..]).next()?;
        let (start, end) = (from + span.start, from + span.end);
        let word = &text[start..end];
        let class = match symbol::first(word)? {
            (only, len) if len == word.len() => self.class_of(only),
            _ => self.words.get(word).copied().unwrap_or_else(|| self.class_ignoring_case(word)),
        };
        Some(Token { class, start, end })
    }

    #[inline]
    fn class_of(&self, character: Symbol) -> Class {
        self.ascii.get(character as usize).copied().unwrap_or_else(|| self.class_in_runs(character))
    }

    fn class_in_runs(&self, character: Symbol) -> Class {
        self.runs[self.runs.partition_point(|&(first, _)| first <= character) - 1].1
    }

    fn class_ignoring_case(&self, word: &[u8]) -> Class {
        self.caseless_words.get(&word.to_ascii_lowercase()).copied().unwrap_or(UNKNOWN)
    }
}

fn is_space(character: Symbol) -> bool {
    char::from_u32(character).is_some_and(char::is_whitespace)
}
