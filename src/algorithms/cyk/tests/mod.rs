//! Random grammars: both parsers against the textbook's CYK, the definitions and each other.

mod oracle;
mod sentences;

use std::collections::BTreeSet;

use oracle::Oracle;
use proptest::collection::vec;
use proptest::prelude::*;

use super::error::ParseError;
use super::forest::{Count, Derivation, Probability};
use super::grammar::{Grammar, Id, Rewrite, Rule, Symbol, Terminal, Tokens};
use super::language::Language;
use super::parser::Parser;
use super::{cnf, general, textbook};
use crate::algorithms::simd::SimdLevel;
use crate::render::parse::{Form, Printer};
use crate::render::style::Style;
use crate::text::symbol_set::SymbolSet;

/// The terminals `a` and `b` are symbols 0 and 1, and these names follow.
const NAMES: [&str; 4] = ["S", "A", "B", "C"];
const START: Id = 2;

fn terminal(byte: u8) -> Terminal {
    Terminal::Chars(SymbolSet::of([byte.into()]))
}

fn grammar_of(sides: Vec<(Id, Vec<Id>, u8)>) -> Grammar {
    let terminals = b"ab".map(|byte| Symbol::Terminal(terminal(byte)));
    let symbols =
        terminals.into_iter().chain(NAMES.map(|name| Symbol::Named(name.into()))).collect();
    let mut seen = BTreeSet::new();
    let sides: Vec<_> =
        sides.into_iter().filter(|(left, right, _)| seen.insert((*left, right.clone()))).collect();
    // Short of 1, so that sums over endless derivations settle quickly.
    let total =
        |of: Id| sides.iter().filter(|it| it.0 == of).map(|it| f64::from(it.2) * 1.25).sum::<f64>();
    let rule = |(left, right, weight): &(Id, Vec<Id>, u8)| Rule {
        left: *left,
        right: right.clone(),
        probability: f64::from(*weight) / total(*left),
    };
    Grammar {
        symbols,
        rules: sides.iter().map(rule).collect(),
        rewrites: Vec::new(),
        start: START,
        tokens: Tokens::Chars,
        lexicon: None,
    }
}

/// Rich in empty rules, cycles and ambiguity.
fn grammars() -> impl Strategy<Value = Grammar> {
    (START + 1..=START + NAMES.len() as Id).prop_flat_map(|end| {
        let symbol = prop_oneof![0..START, START..end];
        vec((START..end, vec(symbol, 0..4), 1..9u8), 1..10).prop_map(grammar_of)
    })
}

/// What `choices` derive: with rules of more names while the text is short, and of fewer after.
fn derived(grammar: &Grammar, choices: Vec<u8>, max_len: usize) -> Vec<u8> {
    let (mut text, mut pending) = (Vec::new(), vec![START]);
    for choice in choices {
        let Some(symbol) = pending.pop() else { break };
        let mut rules: Vec<_> = grammar.rules.iter().filter(|rule| rule.left == symbol).collect();
        if rules.is_empty() {
            text.push(b'a' + (symbol % 2) as u8);
            continue;
        }
        rules.sort_by_key(|rule| rule.right.iter().filter(|&&it| it >= START).count());
        let any = usize::from(choice) % rules.len();
        let chosen = match text.len() + pending.len() < max_len * 2 / 3 {
            true if pending.is_empty() && choice > 9 => rules.len() - 1,
            true => any,
            false => any / 3,
        };
        pending.extend(rules[chosen].right.iter().rev());
    }
    text.truncate(max_len);
    text
}

/// A grammar, and a text that is derived from it and then, now and again, spoiled.
fn cases(max_len: usize) -> impl Strategy<Value = (Grammar, Vec<u8>)> {
    let parts = (grammars(), vec(any::<u8>(), 6 * max_len), 0..4 * max_len);
    parts.prop_map(move |(grammar, choices, spoiled)| {
        let mut text = derived(&grammar, choices, max_len);
        text.get_mut(spoiled).into_iter().for_each(|byte| *byte ^= b'a' ^ b'b');
        (grammar, text)
    })
}

/// The sparse parser, then the dense one at each level.
fn parsers(language: &Language) -> Vec<Parser<'_>> {
    let dense = SimdLevel::supported().into_iter().map(|level| (level, true));
    let parser = |(level, is_dense)| {
        let mut parser = Parser::new(language, level);
        parser.always_dense = Some(is_dense);
        parser
    };
    [(SimdLevel::Portable, false)].into_iter().chain(dense).map(parser).collect()
}

fn textbook_accepts(language: &Language, text: &[u8]) -> bool {
    let tokens =
        language.alphabet.tokens(text, &[]).map(|token| language.alphabet.terminals(token.class));
    textbook::Table::fill(&language.grammar, &tokens.collect::<Vec<_>>()).accepts()
}

fn printed(language: &Language, derivation: &Derivation, text: &[u8]) -> String {
    let mut out = Vec::new();
    let printer = Printer::new(&language.grammar.symbols, Form::Brackets, Style::default());
    printer.append(language.tree(derivation, text), &mut out);
    String::from_utf8(out).unwrap()
}

/// What `derivation` derives. Each of its rules must fit the leftmost name.
fn yield_of(language: &Language, derivation: &Derivation) -> Vec<u8> {
    let (mut text, mut pending, mut rules) = (Vec::new(), vec![START], derivation.rules());
    while let Some(symbol) = pending.pop() {
        if symbol < START {
            text.push(b'a' + symbol as u8);
            continue;
        }
        let rule = language.grammar.rule(rules.next().unwrap());
        assert_eq!(rule.head, symbol);
        pending.extend(rule.body.symbols().rev());
    }
    assert_eq!(rules.next(), None);
    text
}

/// The grammar of the prefixes of what `grammar` derives.
fn prefixes(grammar: &Grammar) -> Grammar {
    let (mut result, productive) = (grammar.clone(), grammar.productive());
    let shift = grammar.symbols.len() as Id;
    result.symbols.extend(grammar.symbols.iter().map(|_| Symbol::Group));
    let mut add =
        |left: Id, right| result.rules.push(Rule { left: left + shift, right, probability: 1.0 });
    for terminal in 0..START {
        add(terminal, vec![terminal]);
        add(terminal, Vec::new());
    }
    for rule in
        grammar.rules.iter().filter(|rule| rule.right.iter().all(|&it| productive[it as usize]))
    {
        add(rule.left, Vec::new());
        (0..rule.right.len()).for_each(|cut| {
            add(rule.left, [&rule.right[..cut], &[rule.right[cut] + shift]].concat())
        });
    }
    Grammar { start: grammar.start + shift, ..result }
}

fn is_near(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.max(b)
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn verdicts_and_rejections_are_the_textbooks((grammar, text) in cases(12)) {
        let language = Language::new(&grammar).unwrap();
        let starts = Language::new(&prefixes(&grammar)).unwrap();
        for mut parser in parsers(&language) {
            // One parser for all, as it learns from each input.
            for text in (0..=text.len()).rev().map(|len| &text[..len]) {
                let outcome = parser.recognize(text);
                prop_assert_eq!(outcome.is_ok(), textbook_accepts(&language, text));
                let Err(ParseError::Rejected(rejection)) = outcome else { continue };
                let viable = &text[..rejection.viable];
                let goes_on = |&next: &u8| textbook_accepts(&starts, &[viable, &[next]].concat());
                prop_assert!(viable.is_empty() || textbook_accepts(&starts, viable));
                prop_assert!(!text.get(viable.len()).is_some_and(goes_on));
                prop_assert_eq!(rejection.next.may_end, textbook_accepts(&language, viable));
                let expected: Vec<_> = b"ab".iter().copied().filter(goes_on).map(terminal).collect();
                prop_assert_eq!(language.expected(&rejection.next), expected.iter().collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn counts_and_trees_are_those_of_the_definitions((grammar, text) in cases(4)) {
        let (language, oracle) = (Language::new(&grammar).unwrap(), Oracle::new(&grammar, &text));
        let (count, best, trees) = (oracle.count(), oracle.best(), oracle.trees());
        prop_assert_eq!(textbook_accepts(&language, &text), count != Some(0.0));
        for mut parser in parsers(&language).into_iter().take(2).filter(|_| count != Some(0.0)) {
            let traced = parser.count(&text).unwrap();
            let mut parses = parser.parse_all(&text).unwrap();
            prop_assert_eq!(traced, parses.count().unwrap());
            match (parses.count().unwrap(), count) {
                (Count::Finite(found), Some(count)) => prop_assert!(is_near(found.to_string().parse().unwrap(), count, 1e-12)),
                (found, count) => prop_assert_eq!((found, count), (Count::Infinite, None)),
            }
            let likeliest = parses.best().unwrap();
            let probability = Probability::of(&likeliest, &language.grammar).to_string();
            prop_assert!(is_near(probability.parse().unwrap(), best, 1e-5));

            let Some(trees) = &trees else { continue };
            let all = std::iter::from_fn(|| parses.next_tree().unwrap()).take(trees.len() + 1);
            let mut found: Vec<_> = all.map(|it| printed(&language, &it, &text)).collect();
            found.sort();
            prop_assert_eq!(found, Vec::from_iter(trees.iter().cloned()));
            let one = parser.parse_once(&text).unwrap();
            prop_assert!([one, likeliest].iter().all(|it| trees.contains(&printed(&language, it, &text))));
        }
    }

    #[test]
    fn the_normal_form_keeps_each_strings_probability((grammar, text) in cases(3)) {
        let normal = cnf::convert(&grammar, true).unwrap();
        let is_terminal = |symbol: Id| normal.symbols[symbol as usize].terminal().is_some();
        let is_inner = |symbol| !is_terminal(symbol) && (symbol != normal.start || normal.rules.len() == 1);
        for rule in &normal.rules {
            prop_assert!(match rule.right[..] {
                [] => rule.left == normal.start,
                [only] => is_terminal(only),
                [first, second] => is_inner(first) && is_inner(second),
                _ => false,
            }, "{:?}", rule);
        }
        let [before, after] = [&grammar, &normal].map(|it| Oracle::new(it, &text).total());
        prop_assert!(is_near(before, after, 1e-9), "{} against {}", before, after);
    }

    #[test]
    fn the_general_search_agrees_on_context_free_grammars((mut grammar, text) in cases(6)) {
        grammar.rules.retain(|rule| !rule.right.is_empty());
        let language = Language::new(&grammar).unwrap();
        grammar.rewrites.push(Rewrite { left: vec![0, 1], right: vec![0, 1] });
        let forms = general::derive(&grammar, &language.alphabet, &text).unwrap();
        prop_assert_eq!(forms.is_some(), textbook_accepts(&language, &text));
        let ends = forms.map(|forms| (forms[0].clone(), forms[forms.len() - 1].len()));
        prop_assert!(ends.is_none_or(|ends| ends == (vec![START], text.len())));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn the_parsers_count_alike_across_words((grammar, text) in cases(100)) {
        let language = Language::new(&grammar).unwrap();
        let mut parsers = parsers(&language);
        let counts = parsers.iter_mut().take(2).map(|it| it.parse_all(&text).ok().map(|it| it.count()));
        let counts: Vec<_> = counts.collect();
        prop_assert_eq!(&counts[0], &counts[1]);
        prop_assert_eq!(parsers[0].count(&text).ok(), counts[0].clone().and_then(Result::ok));
        prop_assert!(parsers[0].parse_once(&text).ok().is_none_or(|it| yield_of(&language, &it) == text));
        prop_assert_eq!(counts[0].is_some(), textbook_accepts(&language, &text));
    }

    #[test]
    fn every_level_agrees_on_rows_of_several_vectors((grammar, text) in cases(1100)) {
        let language = Language::new(&grammar).unwrap();
        let viable = |outcome| match outcome {
            Err(ParseError::Rejected(rejection)) => Some(rejection.viable),
            other => other.map(|()| None).unwrap(),
        };
        let expected = viable(Parser::new(&language, SimdLevel::Portable).recognize(&text));
        for mut parser in parsers(&language).into_iter().skip(1) {
            prop_assert_eq!(viable(parser.recognize(&text)), expected);
        }
    }
}
