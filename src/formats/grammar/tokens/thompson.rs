//! Thompson's construction, from the last state back. A name is a call, so the automaton is linear
//! in the rules but for their counted repetitions.

use bstr::ByteSlice;
use rustc_hash::FxHashMap;

use super::difference::{self, Definitions};
use super::left_recursion;
use crate::algorithms::cyk::lexer::lexicon::Strategy;
use crate::algorithms::cyk::lexer::nfa::{Entry, Look, Nfa, RETURN, State, StateId};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::sets::Sets;
use crate::formats::grammar::syntax::{Definition, Expr, Mark, Syntax, Times};
use crate::formats::grammar::vocabulary::Vocabulary;
use crate::formats::grammar::width::Width;
use crate::text::symbol;
use crate::text::symbol_set::SymbolSet;

/// Characters and operators in all token rules, with counted repetitions written out.
const MAX_PARTS: usize = 1 << 21;

struct Construction<'s, 'a> {
    nfa: Nfa,
    definitions: Definitions<'s, 'a>,
    entries: FxHashMap<&'a [u8], StateId>,
    /// Each rule that is called, in the order in which it is built.
    called: Vec<(&'a [u8], StateId)>,
    sets: FxHashMap<SymbolSet, u32>,
    single_characters: Sets<'s, 'a>,
    parts: usize,
    /// The offset of the alternative that is being built.
    at: usize,
}

pub fn construct<'a>(source: &Syntax<'a>, vocabulary: &Vocabulary<'a>) -> Result<Nfa, Diagnostic> {
    let mut definitions = FxHashMap::<_, Vec<_>>::default();
    source.all_definitions().for_each(|it| definitions.entry(it.name.text).or_default().push(it));
    let is_guided = vocabulary.strategy == Strategy::Guided;
    let modes = match is_guided {
        true => vocabulary.rules.len(),
        false => vocabulary.rules.iter().map(|rule| rule.mode + 1).max().unwrap_or(1),
    };
    let (entries, called, sets, parts, at) = Default::default();
    let (nfa, single_characters) = (Nfa::new(modes), Sets::new(source));
    let mut all =
        Construction { nfa, definitions, entries, called, sets, single_characters, parts, at };
    for (number, rule) in (0..).zip(&vocabulary.rules) {
        let entry = all.entry(rule.name);
        // In a regular expression, the first way to match is the only one.
        let (mode, state) = if is_guided {
            (number as usize, all.add(State::Yield(entry)))
        } else {
            (rule.mode, entry)
        };
        all.nfa.starts[mode].push(Entry { rule: number, state });
    }
    let mut built = 0;
    while let Some(&(name, entry)) = all.called.get(built) {
        all.build_rule(name, entry)?;
        built += 1;
    }
    all.refuse_left_recursion()?;
    Ok(all.nfa)
}

impl<'a> Construction<'_, 'a> {
    fn add(&mut self, state: State) -> StateId {
        self.nfa.states.push(state);
        self.nfa.states.len() as StateId - 1
    }

    fn entry(&mut self, name: &'a [u8]) -> StateId {
        self.entries.get(name).copied().unwrap_or_else(|| {
            let entry = self.add(State::Fork(Vec::new()));
            self.entries.insert(name, entry);
            self.called.push((name, entry));
            entry
        })
    }

    /// `A → A x | y` is built as `y x*`. A name with no rule matches nothing, and is reported later.
    fn build_rule(&mut self, name: &'a [u8], entry: StateId) -> Result<(), Diagnostic> {
        let definitions = self.definitions.get(name).cloned().unwrap_or_default();
        let is_recursive = definitions.iter().any(|it| after_itself(it).is_some());
        let end = if is_recursive { self.add(State::Fork(Vec::new())) } else { RETURN };
        let (mut firsts, mut tails) = (Vec::new(), Vec::new());
        for definition in definitions {
            self.at = definition.at;
            match after_itself(definition) {
                Some(tail) => tails.push(self.sequence(tail, end)?),
                None => firsts.push(self.before(&definition.body, end)?),
            }
        }
        if is_recursive {
            self.nfa.states[end as usize] = State::Fork([tails, vec![RETURN]].concat());
        }
        self.nfa.states[entry as usize] = State::Fork(firsts);
        Ok(())
    }

    /// The state that matches `expr` and goes on to `then`.
    fn before(&mut self, expr: &Expr<'a>, then: StateId) -> Result<StateId, Diagnostic> {
        self.parts += 1;
        if self.parts.max(self.nfa.states.len()) > MAX_PARTS {
            let message = format!("the token rules have more parts than the limit of {MAX_PARTS}");
            return Err(Diagnostic::new(self.at, message));
        }
        // A choice among hundreds of letters is then one thread, and not hundreds.
        if matches!(expr, Expr::Name(_) | Expr::Choice(_) | Expr::Except(..))
            && let Some(set) = self.single_characters.characters(expr)
        {
            return Ok(self.read(&set, then));
        }
        Ok(match expr {
            Expr::Name(name) => {
                let entry = self.entry(name.text);
                self.add(State::Call { entry, then })
            }
            Expr::Text(text) => self.text(text, SymbolSet::clone, then),
            Expr::Caseless(text) => self.text(text, SymbolSet::in_either_ascii_case, then),
            Expr::Set(set) => self.read(set, then),
            Expr::Prose(_) | Expr::Token(_) => self.read(&SymbolSet::default(), then),
            Expr::Except(_, at) => self.difference(expr, *at, then)?,
            Expr::Sequence(items) => self.sequence(items, then)?,
            Expr::Choice(items) => {
                let ways = items.iter().map(|item| self.before(item, then));
                let ways = ways.collect::<Result<_, _>>()?;
                self.add(State::Fork(ways))
            }
            Expr::Repeat(item, times) => self.repeat(item, *times, false, then)?,
            Expr::Marked(marked, Mark::Lazy) => match &**marked {
                Expr::Repeat(item, times) => self.repeat(item, *times, true, then)?,
                other => self.before(other, then)?,
            },
            &Expr::Marked(ref item, Mark::Look { is_behind, is_negated }) => {
                self.look(item, is_behind, is_negated, then)?
            }
        })
    }

    fn difference(
        &mut self,
        expr: &Expr<'a>,
        at: usize,
        then: StateId,
    ) -> Result<StateId, Diagnostic> {
        let (dfa, rules) = difference::automaton(expr, at, &self.definitions)?;
        self.parts += rules;
        let first = self.nfa.states.len() as StateId;
        dfa.edges.iter().for_each(|_| _ = self.add(State::Return));
        for (state, (edges, accepts)) in (first..).zip(dfa.edges.iter().zip(dfa.accepts)) {
            let reads = edges
                .iter()
                .map(|it| self.read(&SymbolSet::new([(it.first, it.last)]), first + it.to));
            self.nfa.states[state as usize] =
                State::Fork(reads.chain(accepts.then_some(then)).collect());
        }
        Ok(first)
    }

    fn sequence(&mut self, items: &[Expr<'a>], then: StateId) -> Result<StateId, Diagnostic> {
        items.iter().rev().try_fold(then, |then, item| self.before(item, then))
    }

    fn text(&mut self, text: &[u8], widen: fn(&SymbolSet) -> SymbolSet, then: StateId) -> StateId {
        let characters: Vec<_> = symbol::all(text).collect();
        characters
            .into_iter()
            .rev()
            .fold(then, |then, it| self.read(&widen(&SymbolSet::of([it])), then))
    }

    fn read(&mut self, members: &SymbolSet, then: StateId) -> StateId {
        let set = self.sets.get(members).copied().unwrap_or_else(|| {
            let set = self.nfa.sets.len() as u32;
            self.nfa.sets.push(members.clone());
            self.sets.insert(members.clone(), set);
            set
        });
        self.add(State::Read { set, then })
    }

    fn repeat(
        &mut self,
        item: &Expr<'a>,
        Times { mut min, max }: Times,
        is_lazy: bool,
        then: StateId,
    ) -> Result<StateId, Diagnostic> {
        let mut first = then;
        if let Some(max) = max {
            for _ in min..max {
                let again = self.before(item, first)?;
                let decision = self.decision(again, then, is_lazy);
                first = self.add(decision);
            }
        } else {
            let back = self.add(State::Return);
            let again = self.before(item, back)?;
            self.nfa.states[back as usize] = self.decision(again, then, is_lazy);
            (first, min) = if min == 0 { (back, 0) } else { (again, min - 1) };
        }
        (0..min).try_fold(first, |then, _| self.before(item, then))
    }

    fn decision(&mut self, again: StateId, done: StateId, is_lazy: bool) -> State {
        match is_lazy {
            true => State::Yield(self.add(State::Fork(vec![done, again]))),
            false => State::Fork(vec![again, done]),
        }
    }

    fn look(
        &mut self,
        item: &Expr<'a>,
        is_behind: bool,
        is_negated: bool,
        then: StateId,
    ) -> Result<StateId, Diagnostic> {
        let Width { most, least } =
            if is_behind { Width::of(item, &|_| Width::default()) } else { Width::default() };
        if most != least {
            return Err(Diagnostic::new(self.at, "a look-behind must have a fixed width"));
        }
        let entry = self.before(item, RETURN)?;
        let state = self.add(State::Yield(entry));
        self.nfa.looks.push(Look { start: self.nfa.starts.len(), behind: least, is_negated });
        self.nfa.starts.push(vec![Entry { rule: 0, state }]);
        Ok(self.add(State::Look { look: self.nfa.looks.len() as u32 - 1, then }))
    }

    fn refuse_left_recursion(&self) -> Result<(), Diagnostic> {
        left_recursion::refuse(&self.nfa, self.called.iter().map(|it| it.1)).map_err(
            |(stuck, cause)| {
                let name = self.called.iter().find(|it| it.1 == stuck).map_or(&b""[..], |it| it.0);
                let at = self.definitions.get(name).map_or(0, |rules| rules[0].name.at);
                Diagnostic::new(at, format!("the token rule {} {cause}", name.as_bstr()))
            },
        )
    }
}

/// The rest of an alternative that starts with its own name.
fn after_itself<'s, 'a>(definition: &'s Definition<'a>) -> Option<&'s [Expr<'a>]> {
    let Expr::Sequence(items) = &definition.body else { return None };
    let (first, rest) = items.split_first()?;
    matches!(first, Expr::Name(name) if name.text == definition.name.text).then_some(rest)
}
