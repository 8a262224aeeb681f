//! Lexing that a parser guides. Each rule has one match at a place, as a regular expression has,
//! and any match of a token that the parser can take may be the next. The search for a way through
//! the text is depth first, and tries no choice twice from the same state of the parser.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::dfa::Dfa;
use super::lexicon::{Action, Kind, Lexeme, Lexicon};
use crate::algorithms::cyk::limits::{self, Limit};
use crate::text::symbol;

/// What it costs, in characters read, to come back to a choice. It may make the parser build states.
const BACKTRACK_WORK: i64 = 1024;

/// A new question to the parser takes time in the size of the grammar. So where more rules than this start
/// alike, as keywords do, they are first held against this many characters.
const FEW_CANDIDATES: usize = 4;
const LOOK_AHEAD: usize = 16;

/// More cuts than this at one place are taken for a sign that several lead to a parse.
const MAX_CUTS_SIDE_BY_SIDE: usize = 64;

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
    /// The rule of each kind of token, and the rules whose matches are skipped.
    rules_of_kinds: Vec<Option<usize>>,
    skipped: Vec<usize>,
    /// Whether the parser had a say in the last cut.
    had_choices: bool,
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
        let (mut rules_of_kinds, mut skipped) = (vec![None; lexicon.kinds.len()], Vec::new());
        for (number, rule) in lexicon.rules.iter().enumerate() {
            match rule.action {
                Action::Token(kind) => rules_of_kinds[kind as usize] = Some(number),
                _ => skipped.push(number),
            }
        }
        let candidates = vec![None; lexicon.characters.classes()];
        Self {
            lexicon,
            candidates,
            starts: Vec::new(),
            rules_of_kinds,
            skipped,
            had_choices: false,
        }
    }

    pub fn cut(
        &mut self,
        dfa: &mut Dfa,
        text: &[u8],
        guide: &mut impl Guide,
    ) -> Result<Vec<Lexeme>, Limit> {
        let only = self.only_way(dfa, text)?;
        self.had_choices = only.is_none();
        only.map_or_else(|| self.search(dfa, text, guide), Ok)
    }

    /// Follows all cuts side by side, and counts those that come to each place in each state.
    pub fn was_only_cut<G: Guide>(
        &mut self,
        dfa: &mut Dfa,
        text: &[u8],
        guide: &mut G,
    ) -> Result<bool, Limit> {
        let (mut live, mut whole) = (BTreeMap::from([((0, G::START), 1usize)]), 0);
        while self.had_choices
            && let Some(((at, state), cuts)) = live.pop_first()
        {
            let go_on = |offer: Offer| {
                let sum = live.entry((offer.lexeme.end as usize, offer.state)).or_default();
                *sum = (*sum + cuts).min(2);
            };
            let reach = self.each_match(dfa, text, at, |kind| guide.after(state, kind), go_on)?;
            if reach == text.len() && guide.may_end(state)? {
                whole += cuts;
            }
            if live.len() > MAX_CUTS_SIDE_BY_SIDE {
                return Ok(false);
            }
        }
        Ok(whole < 2)
    }

    pub fn token_end(
        &self,
        dfa: &mut Dfa,
        kind: Kind,
        text: &[u8],
        at: usize,
    ) -> Result<Option<usize>, Limit> {
        self.rules_of_kinds[kind as usize].map_or(Ok(None), |rule| end_of(dfa, rule, text, at))
    }

    pub fn skipped_ends(&self, dfa: &mut Dfa, text: &[u8], at: usize) -> Result<Vec<usize>, Limit> {
        self.skipped.iter().filter_map(|&rule| end_of(dfa, rule, text, at).transpose()).collect()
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
                let ahead = symbol::all(&text[at..]).take(LOOK_AHEAD);
                if (candidates.len() <= FEW_CANDIDATES || dfa.may_start(rule, ahead)?)
                    && let Some(state) = after(kind)?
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
        rules.extend(dfa.may_start(rule, std::iter::once(first))?.then_some(rule));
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
