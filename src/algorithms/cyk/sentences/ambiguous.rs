//! A shortest sentence with two parses, as a text with its trees. The [search](ambiguity) is the
//! sparse parser's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spell::Speller;
use crate::algorithms::cyk::alphabet::Class;
use crate::algorithms::cyk::binary::Binary;
use crate::algorithms::cyk::error::ParseError;
use crate::algorithms::cyk::event::Event;
use crate::algorithms::cyk::forest::Derivation;
use crate::algorithms::cyk::grammar::{Grammar, Id, Terminal};
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::limits::Limit;
use crate::algorithms::cyk::parser::{Parser, Parses};
use crate::algorithms::cyk::sparse::ambiguity::{self, Outcome};
use crate::algorithms::simd::SimdLevel;

/// How many parses are tried for one whose tree looks unlike the first's.
const MOST_COMPARED: usize = 64;

pub struct Ambiguity {
    pub text: Vec<u8>,
    pub parses: [Derivation; 2],
    /// If their trees look alike: the name in whose groups or repetitions they differ.
    pub hidden_in: Option<Id>,
}

pub fn shortest_ambiguous(
    source: &Grammar,
    language: &Language,
    max_len: u64,
    level: SimdLevel,
) -> Result<Outcome<Ambiguity>, Limit> {
    let classes = 0..language.alphabet.classes() as Class;
    let tokens: Vec<_> = classes.clone().map(|class| token_of(language, class)).collect();
    let token = |&class: &Class| tokens[class as usize].as_ref();
    let mut speller = Speller::new(source);
    let is_spelled = |class: &Class| token(class).is_some_and(|it| speller.can_spell(it));
    let classes = without_twins(language, classes.filter(is_spelled));

    let mut parser = Parser::new(language, level);
    ambiguity::search(language, &classes, max_len, |sentence| {
        let terminals: Vec<_> = sentence.iter().filter_map(token).collect();
        let Some(text) = speller.spell(&terminals, None) else { return Ok(None) };
        match parser.parse_all(&text) {
            Ok(parses) => two_of(parses, language, text),
            Err(ParseError::Rejected(_)) => Ok(None),
            Err(ParseError::Limit(limit)) => Err(limit),
        }
    })
}

/// A terminal whose tokens match all the terminals of `class`.
fn token_of(language: &Language, class: Class) -> Option<Terminal> {
    let ids = language.alphabet.terminals(class).iter();
    let terminals = ids.filter_map(|&id| language.grammar.symbols[id as usize].terminal());
    terminals.cloned().reduce(|kept, other| match (&kept, &other) {
        (Terminal::Chars(kept), Terminal::Chars(other)) => {
            Terminal::Chars(kept.without(&other.complement()))
        }
        (_, Terminal::Word(_)) => other,
        _ => kept,
    })
}

/// One of each set of classes that stand in the same places of the same rules, as nouns do.
fn without_twins(language: &Language, classes: impl Iterator<Item = Class>) -> Vec<Class> {
    let mut places = FxHashMap::<Id, Vec<_>>::default();
    for rule in language.grammar.rules() {
        for (side, symbol) in
            rule.body.symbols().enumerate().filter(|&(_, it)| language.grammar.is_terminal(it))
        {
            places.entry(symbol).or_default().push((
                rule.head,
                side,
                rule.body.symbols().nth(1 - side),
            ));
        }
    }
    let mut seen = FxHashSet::default();
    let is_new = |&class: &Class| {
        let terminals = language.alphabet.terminals(class).iter();
        let mut all: Vec<_> = terminals.filter_map(|it| places.get(it)).flatten().collect();
        all.sort_unstable();
        !all.is_empty() && seen.insert(all)
    };
    classes.filter(is_new).collect()
}

/// The first parse and another, which looks different if one can.
fn two_of(
    mut parses: Parses,
    language: &Language,
    text: Vec<u8>,
) -> Result<Option<Ambiguity>, Limit> {
    let Some(first) = parses.next_tree()? else { return Ok(None) };
    let (first_looks, mut alike) = (looks(language, &first, &text), None);
    for _ in 0..2 {
        for _ in 0..MOST_COMPARED {
            let Some(other) = parses.next_tree()? else { break };
            if looks(language, &other, &text) != first_looks {
                return Ok(Some(Ambiguity { text, parses: [first, other], hidden_in: None }));
            }
            alike = alike.or_else(|| Some((parting(&language.grammar, &first, &other)?, other)));
        }
        parses.allow_circling();
    }
    Ok(alike.map(|(name, other)| Ambiguity { text, parses: [first, other], hidden_in: Some(name) }))
}

/// All that a printed tree shows: names, and the bytes of leaves. An empty name closes a node.
fn looks<'a>(
    language: &'a Language,
    derivation: &Derivation,
    text: &[u8],
) -> Vec<(&'a str, usize)> {
    let mut shown = Vec::new();
    let Ok(()) = language.tree(derivation, text).walk::<std::convert::Infallible>(|event| {
        shown.push(match event {
            Event::Open(symbol) => {
                (language.grammar.symbols[symbol as usize].name().unwrap_or_default(), 0)
            }
            Event::Leaf(leaf) => ("", leaf.end),
            Event::Close => ("", 0),
        });
        Ok(())
    });
    shown
}

/// The innermost name at the first rule in which two derivations differ.
fn parting(grammar: &Binary, first: &Derivation, second: &Derivation) -> Option<Id> {
    let mut owners = vec![grammar.start];
    for (id, other) in first.rules().zip(second.rules()) {
        let (rule, above) = (grammar.rule(id), owners.pop()?);
        let owner =
            if grammar.symbols[rule.head as usize].name().is_some() { rule.head } else { above };
        if id != other {
            return Some(owner);
        }
        owners.extend(rule.body.symbols().filter(|&it| !grammar.is_terminal(it)).map(|_| owner));
    }
    None
}
