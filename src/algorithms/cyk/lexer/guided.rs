//! Lexing that a parser guides. Each rule has one match at a place, as a regular expression has,
//! and any match of a token that the parser can take may be the next. The search for a way through
//! the text is depth first, and tries no choice twice from the same state of the parser.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::dfa::Dfa;
use super::lexicon::{Action, Kind, Lexeme, Lexicon};
use crate::algorithms::cyk::limits::{self, Limit};
use crate::text::symbol;

/// What it costs, in characters read, to come back to a choice. It may make the parser build states.
const BACKTRACK_WORK: i64 = 1024;

/// A recognizer, as an automaton over the kinds of token.
pub trait Guide {
    const START: u32;

    /// The state after a token, unless none of that kind can come next.
    fn after(&mut self, state: u32, kind: Kind) -> Result<Option<u32>, Limit>;

    fn may_end(&mut self, state: u32) -> Result<bool, Limit>;
}

pub struct Guided<'a> {
    lexicon: &'a Lexicon,
    /// For each class of character that has been seen, the rules whose matches may start with it.
    candidates: Vec<Option<Vec<usize>>>,
    /// The places at which the next token may start, as skipped text leads there. The least is last.
    starts: Vec<usize>,
}

/// A token that could follow the first `depth` of those taken, and the state that it leads to.
struct Offer {
    lexeme: Lexeme,
    depth: u32,
    state: u32,
    rule: u32,
}

/// The tokens that went furthest, which a rejection is explained by.
#[derive(Default)]
struct Furthest {
    lexemes: Vec<Lexeme>,
    end: Option<usize>,
    /// How many of them the present way starts with.
    shared: usize,
}

impl<'a> Guided<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        Self { lexicon, candidates: vec![None; lexicon.characters.classes()], starts: Vec::new() }
    }

    pub fn cut(
        &mut self,
        dfa: &mut Dfa,
        text: &[u8],
        guide: &mut impl Guide,
    ) -> Result<Vec<Lexeme>, Limit> {
        match self.only_way(dfa, text)? {
            Some(lexemes) => Ok(lexemes),
            None => self.search(dfa, text, guide),
        }
    }

    /// The tokens, if just one matches at each place, as in JSON. The parser then has no say.
    fn only_way(&mut self, dfa: &mut Dfa, text: &[u8]) -> Result<Option<Vec<Lexeme>>, Limit> {
        let (mut taken, mut at) = (Vec::new(), 0);
        loop {
            let before = taken.len();
            limits::reserve(&mut taken, 1)?;
            let reach =
                self.each_match(dfa, text, at, |_| Ok(Some(0)), |it| taken.push(it.lexeme))?;
            match (&taken[before..], reach == text.len()) {
                ([only], false) => at = only.end as usize,
                ([], true) => return Ok(Some(taken)),
                _ => return Ok(None),
            }
        }
    }

    fn search<G: Guide>(
        &mut self,
        dfa: &mut Dfa,
        text: &[u8],
        guide: &mut G,
    ) -> Result<Vec<Lexeme>, Limit> {
        let (mut taken, mut offers) = (Vec::new(), Vec::new());
        let (mut tried, mut furthest) = (FxHashSet::default(), Furthest::default());
        let (mut at, mut state) = (0, G::START);
        loop {
            let (older, depth) = (offers.len(), taken.len() as u32);
            let reach = self.each_match(
                dfa,
                text,
                at,
                |kind| guide.after(state, kind),
                |it| {
                    offers.push(Offer { depth, ..it });
                },
            )?;
            if reach == text.len() && guide.may_end(state)? {
                return Ok(taken);
            }
            if offers[older..].iter().all(|offer| offer.lexeme.end as usize <= reach) {
                furthest.consider(&taken, reach);
            }
            if offers.len() > older + 1 && tried.insert((at as u32, state)) {
                let priority = |offer: &Offer| self.lexicon.rules[offer.rule as usize].priority;
                offers[older..].sort_by_key(|it| (priority(it), it.lexeme.end, Reverse(it.rule)));
                limits::reserve(&mut offers, self.lexicon.rules.len())?;
            } else if offers.len() != older + 1 {
                offers.truncate(older);
                dfa.spend(BACKTRACK_WORK)?;
            }
            let Some(offer) = offers.pop() else { break };
            furthest.shared = furthest.shared.min(offer.depth as usize);
            taken.truncate(offer.depth as usize);
            limits::reserve(&mut taken, 1)?;
            taken.push(offer.lexeme);
            (at, state) = (offer.lexeme.end as usize, offer.state);
        }
        let stop = furthest.end.filter(|&end| end < text.len());
        furthest.lexemes.extend(stop.map(|at| self.unwanted(dfa, text, at)).transpose()?);
        Ok(furthest.lexemes)
    }

    /// Offers each token at `at`, or after skipped text, that `after` has a state for. Returns how
    /// far skipped text reaches.
    #[inline]
    fn each_match(
        &mut self,
        dfa: &mut Dfa,
        text: &[u8],
        mut at: usize,
        mut after: impl FnMut(Kind) -> Result<Option<u32>, Limit>,
        mut offer: impl FnMut(Offer),
    ) -> Result<usize, Limit> {
        self.starts.clear();
        while let Some((first, _)) = symbol::first(&text[at..]) {
            let candidates = &mut self.candidates[self.lexicon.characters.class_of(first) as usize];
            let candidates = match candidates {
                Some(known) => known,
                None => candidates.insert(starting_with(self.lexicon, dfa, first)?),
            };
            for &rule in candidates.iter() {
                let Action::Token(kind) = self.lexicon.rules[rule].action else {
                    if let Some(end) = end_of(dfa, rule, text, at)?
                        && let Err(place) = self.starts.binary_search_by(|it| end.cmp(it))
                    {
                        self.starts.insert(place, end);
                    }
                    continue;
                };
                if let Some(state) = after(kind)?
                    && let Some(end) = end_of(dfa, rule, text, at)?
                {
                    let lexeme = Lexeme::new(kind, at, end);
                    offer(Offer { lexeme, depth: 0, state, rule: rule as u32 });
                }
            }
            let Some(next) = self.starts.pop() else { break };
            at = next;
        }
        Ok(at)
    }

    /// What stands at `at`, where no token that the parser can take does.
    fn unwanted(&mut self, dfa: &mut Dfa, text: &[u8], at: usize) -> Result<Lexeme, Limit> {
        let mut found = Vec::new();
        self.each_match(dfa, text, at, |_| Ok(Some(0)), |offer| found.push(offer.lexeme))?;
        // A rule that is made for another place can match pages of text here.
        let is_on_line = |it: &Lexeme| !text[at..it.end as usize - 1].contains(&b'\n');
        let longest = found.into_iter().filter(is_on_line).min_by_key(|it| Reverse(it.end));
        Ok(longest.unwrap_or_else(|| Lexeme::stray(text, at)))
    }
}

fn starting_with(
    lexicon: &Lexicon,
    dfa: &mut Dfa,
    first: symbol::Symbol,
) -> Result<Vec<usize>, Limit> {
    let mut rules = Vec::new();
    for rule in 0..lexicon.rules.len() {
        rules.extend(dfa.may_start(rule, first)?.then_some(rule));
    }
    Ok(rules)
}

#[inline]
fn end_of(dfa: &mut Dfa, rule: usize, text: &[u8], at: usize) -> Result<Option<usize>, Limit> {
    Ok(dfa.longest(rule, text, at)?.map(|found| found.end).filter(|&end| end > at))
}

impl Furthest {
    fn consider(&mut self, taken: &[Lexeme], end: usize) {
        if Some(end) > self.end {
            self.lexemes.truncate(self.shared);
            self.lexemes.extend_from_slice(&taken[self.shared..]);
            (self.end, self.shared) = (Some(end), taken.len());
        }
    }
}
