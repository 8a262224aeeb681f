//! A text for a sequence of a lexer's tokens. Each is a walk through the automaton of one of its
//! rules, and the lexer confirms that it neither is another token nor runs into the one before.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::characters::member;
use super::random::Random;
use crate::algorithms::cyk::graph::Lists;
use crate::algorithms::cyk::lexer::dfa::Dfa;
use crate::algorithms::cyk::lexer::lexicon::{Action, Lexicon, Modes, Strategy};
use crate::algorithms::cyk::lexer::nfa::{END, Entry, Nfa, RETURN, State, StateId};
use crate::text::symbol;

/// The attempts at one token.
const ATTEMPTS: usize = 24;
/// The most free choices in one match. More give longer names and strings.
const MAX_CHOICES: usize = 24;
/// The most matches before a token that are none themselves, such as the parts of a string.
const MAX_LEAD_IN: usize = 4;
/// One gap between tokens in this many is a comment, or whatever else is skipped.
const COMMENT_ODDS: usize = 40;
/// A rule whose shortest match takes more steps than this has none.
const FAR: u32 = 1 << 16;

/// A rule, with the mode that it is matched in.
type Placed = (usize, Entry);

pub struct TokenSpeller<'a> {
    lexicon: &'a Lexicon,
    dfa: Dfa<'a>,
    /// The fewest steps from each state to the end of its rule.
    distances: Vec<u32>,
    /// The rules that make each token, by its name, and those that make none.
    makers: FxHashMap<&'a str, Vec<Placed>>,
    fillers: Vec<Placed>,
}

/// How far a text has come.
#[derive(Clone, Default)]
struct Progress {
    modes: Modes,
    /// The mode and the start of the last match.
    last: Option<(usize, usize)>,
}

/// The source of choices. If `is_plain`, each character and walk is the plainest.
struct Choices<'r> {
    random: &'r mut Random,
    is_plain: bool,
}

impl<'a> TokenSpeller<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let (distances, mut makers, mut fillers) =
            (distances(&lexicon.nfa), FxHashMap::<_, Vec<_>>::default(), Vec::new());
        let modes = &lexicon.nfa.starts[..lexicon.nfa.starts.len() - lexicon.nfa.looks.len()];
        let all = modes
            .iter()
            .enumerate()
            .flat_map(|(mode, rules)| rules.iter().map(move |&it| (mode, it)));
        for placed in all.filter(|(_, entry)| distances[entry.state as usize] < FAR) {
            let rule = &lexicon.rules[placed.1.rule as usize];
            match rule.action {
                Action::Token(kind) if !rule.is_hidden => {
                    makers.entry(&lexicon.kinds[kind as usize][..]).or_default().push(placed);
                }
                Action::End => {}
                _ => fillers.push(placed),
            }
        }
        Self { lexicon, dfa: Dfa::new(lexicon), distances, makers, fillers }
    }

    pub fn can_spell(&self, token: &str) -> bool {
        self.makers.contains_key(token)
    }

    /// Without `random`, each choice is the plainest that will do.
    pub fn spell(&mut self, tokens: &[&str], random: Option<&mut Random>) -> Option<Vec<u8>> {
        let (mut text, mut progress) = (Vec::new(), Progress::default());
        let (is_plain, mut fixed) = (random.is_none(), Random::new(0));
        let random = random.unwrap_or(&mut fixed);
        for token in tokens {
            let len = text.len();
            self.dfa.allow_work_for(&text);
            progress = (0..ATTEMPTS).find_map(|attempt| {
                text.truncate(len);
                let mut choices = Choices { random, is_plain: is_plain && attempt < ATTEMPTS / 3 };
                self.append(token, attempt, &mut text, progress.clone(), &mut choices)
            })?;
        }
        Some(text)
    }

    /// Appends a gap, the matches that lead to a mode that has `token`, and then that.
    fn append(
        &mut self,
        token: &str,
        attempt: usize,
        text: &mut Vec<u8>,
        mut progress: Progress,
        choices: &mut Choices,
    ) -> Option<Progress> {
        let wants_filler =
            attempt % 2 == 1 || !choices.is_plain && choices.random.below(COMMENT_ODDS) == 0;
        if wants_filler {
            let filler = self.pick(&self.fillers, &progress, choices)?;
            self.append_match(filler, text, &mut progress, choices)?;
        } else if !text.is_empty() && attempt.is_multiple_of(4) {
            self.append_space(text, &mut progress);
        }
        for _ in 0..=MAX_LEAD_IN {
            let maker = self.pick(self.makers.get(token)?, &progress, choices);
            let rule = maker.or_else(|| self.pick(&self.fillers, &progress, choices))?;
            self.append_match(rule, text, &mut progress, choices)?;
            if maker.is_some() {
                return Some(progress);
            }
        }
        None
    }

    fn is_open(&self, (mode, _): Placed, progress: &Progress) -> bool {
        mode == progress.modes.present || self.lexicon.strategy == Strategy::Guided
    }

    /// One of `rules` that can match now.
    fn pick(&self, rules: &[Placed], progress: &Progress, choices: &mut Choices) -> Option<Placed> {
        let mut open = rules.iter().copied().filter(|&it| self.is_open(it, progress));
        open.nth(choices.random.below(open.clone().count()))
    }

    /// Appends a space, if that is simply skipped.
    fn append_space(&mut self, text: &mut Vec<u8>, progress: &mut Progress) {
        for at in 0..self.fillers.len() {
            let (mode, entry) = self.fillers[at];
            let rule = &self.lexicon.rules[entry.rule as usize];
            let is_idle = rule.action != Action::More && rule.switches.is_empty();
            if is_idle
                && self.is_open((mode, entry), progress)
                && let Ok(Some(found)) = self.dfa.longest(mode, b" ", 0)
                && (found.rule, found.end) == (entry.rule as usize, 1)
            {
                text.push(b' ');
                if self.confirm(mode, text.len() - 1, text, progress).is_none() {
                    text.pop();
                }
                return;
            }
        }
    }

    fn append_match(
        &mut self,
        (mode, entry): Placed,
        text: &mut Vec<u8>,
        progress: &mut Progress,
        choices: &mut Choices,
    ) -> Option<()> {
        let (start, rule) = (text.len(), &self.lexicon.rules[entry.rule as usize]);
        self.walk(entry.state, text, choices)?;
        // A rule that looks ahead can only be confirmed by what follows.
        if self.lexicon.nfa.looks.is_empty() {
            let found = self.dfa.longest(mode, text, start).ok()??;
            (found.rule == entry.rule as usize && found.end == text.len()).then_some(())?;
        }
        self.confirm(mode, start, text, progress)?;
        progress.modes.follow(rule)
    }

    /// Takes the match at `start` as the last, if the one before still ends there.
    fn confirm(
        &mut self,
        mode: usize,
        start: usize,
        text: &[u8],
        progress: &mut Progress,
    ) -> Option<()> {
        if let Some((mode, from)) = progress.last {
            self.dfa.longest(mode, text, from).ok()?.filter(|found| found.end == start)?;
        }
        progress.last = Some((mode, start));
        Some(())
    }

    /// Appends what some way from `state` to the end of its rule reads.
    fn walk(&self, state: StateId, text: &mut Vec<u8>, choices: &mut Choices) -> Option<()> {
        let (nfa, distance) =
            (&self.lexicon.nfa, |state: &&StateId| self.distances[**state as usize]);
        let mut free_choices =
            if choices.is_plain { 0 } else { choices.random.below(MAX_CHOICES) + 2 };
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            match *nfa.state(state) {
                State::Return => {}
                State::Read { set, then } => {
                    let set = &nfa.sets[set as usize];
                    let random = (!choices.is_plain).then_some(&mut *choices.random);
                    match member(set, false, random) {
                        Some(character) => symbol::push(character, text),
                        None => set.contains(END).then_some(())?,
                    }
                    pending.push(then);
                }
                State::Fork(ref ways) if free_choices > 0 && ways.len() > 1 => {
                    free_choices -= 1;
                    let mut near = ways.iter().filter(|it| distance(it) < FAR);
                    pending.extend(near.nth(choices.random.below(near.clone().count())));
                }
                State::Fork(ref ways) => pending.extend(ways.iter().min_by_key(distance)),
                State::Yield(then) | State::Look { then, .. } => pending.push(then),
                State::Call { entry, then } => pending.extend([then, entry]),
            }
        }
        Some(())
    }
}

/// Dijkstra's algorithm from the end of the rules back, in Knuth's form, as a call waits for two states.
fn distances(nfa: &Nfa) -> Vec<u32> {
    let steps = (0..).zip(&nfa.states).flat_map(|(from, state): (StateId, _)| {
        let next = match *state {
            State::Return => Vec::new(),
            State::Read { set, .. } if nfa.sets[set as usize].ranges().is_empty() => Vec::new(),
            State::Read { then, .. } | State::Yield(then) | State::Look { then, .. } => vec![then],
            State::Fork(ref ways) => ways.clone(),
            State::Call { entry, then } => vec![entry, then],
        };
        next.into_iter().map(move |to| (to, from))
    });
    let before = Lists::new(nfa.states.len(), steps);
    let (mut distances, mut offers) =
        (vec![FAR; nfa.states.len()], BinaryHeap::from([Reverse((0, RETURN))]));
    while let Some(Reverse((distance, state))) = offers.pop() {
        if distance >= distances[state as usize] {
            continue;
        }
        distances[state as usize] = distance;
        offers.extend(before[state].iter().map(|&from| match *nfa.state(from) {
            State::Call { entry, then } => {
                Reverse((1 + distances[entry as usize] + distances[then as usize], from))
            }
            _ => Reverse((1 + distance, from)),
        }));
    }
    distances
}
