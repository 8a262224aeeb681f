//! The token stage beside plain statements of what it should do.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::iter::Peekable;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regex_automata::{Anchored, Input, hybrid};

use crate::algorithms::cyk::event::Event;
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::parser::Parser;
use crate::algorithms::cyk::preferred::Preference;
use crate::algorithms::cyk::preferred::descent::{self, Effort};
use crate::algorithms::cyk::tree::Parse;
use crate::algorithms::simd::SimdLevel;
use crate::formats::grammar::{Document, Files, Options, Unit};

fn language(grammar: &str, options: Options) -> Language {
    let files = Files::new("", grammar.into());
    Language::new(&Document::read(&files, &options).unwrap().grammar).unwrap()
}

fn accepts(language: &Language, text: &str) -> bool {
    Parser::new(language, SimdLevel::current()).recognize(text.as_bytes()).is_ok()
}

/// An expression that cannot match the empty string, in what regular expressions share with EBNF.
fn expression(suffixes: &'static [&'static str]) -> impl Strategy<Value = String> {
    select(&["[a]", "[b]", "[c]", "[ab]", "[^a]"][..]).prop_map(String::from).prop_recursive(
        3,
        8,
        2,
        move |inner| {
            (inner.clone(), inner, select(suffixes), any::<bool>()).prop_map(
                |(first, second, suffix, is_choice)| {
                    if is_choice {
                        format!("({first}|{second})")
                    } else {
                        format!("({first}({second}){suffix})")
                    }
                },
            )
        },
    )
}

/// An operator of a left-recursive rule. Its sign is the letter of its place.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fixity {
    Left,
    Right,
    Prefix,
    Suffix,
}

/// Precedence climbing, with the operators up to `loosest` but not that one.
fn climb(input: &mut Peekable<std::str::Chars>, operators: &[Fixity], loosest: usize) -> String {
    let place = |sign: char| sign as usize - 'a' as usize;
    let mut tree = match input.next().unwrap() {
        'x' => "(x)".to_owned(),
        sign => format!("({sign}{})", climb(input, operators, place(sign))),
    };
    while let Some(sign) = input.next_if(|&sign| place(sign) < loosest) {
        let right = match operators[place(sign)] {
            Fixity::Left => climb(input, operators, place(sign)),
            Fixity::Right => climb(input, operators, place(sign) + 1),
            Fixity::Prefix | Fixity::Suffix => String::new(),
        };
        tree = format!("({tree}{sign}{right})");
    }
    tree
}

/// A symbol and its suffix, by their places in these lists.
type Item = (usize, usize);
const SYMBOLS: [&str; 6] = ["r", "s", "t", "'a'", "'b'", "'a'"];
const SUFFIXES: [&str; 9] = ["", "", "", "?", "??", "*", "*?", "+", "+?"];

/// The first tree of `symbol` for each length of a start of `text`, in the order of their choices.
fn parses(rules: &[Vec<Vec<Item>>], symbol: usize, text: &[u8]) -> Vec<(String, usize)> {
    let Some(alternatives) = rules.get(symbol) else {
        let letter = &SYMBOLS[symbol][1..2];
        return Vec::from_iter(text.starts_with(letter.as_bytes()).then(|| (letter.to_owned(), 1)));
    };
    let all = alternatives.iter().flat_map(|items| sequence(rules, items, text));
    firsts(all.map(|(inner, len)| (format!("({}{inner})", SYMBOLS[symbol]), len)))
}

fn sequence(rules: &[Vec<Vec<Item>>], items: &[Item], text: &[u8]) -> Vec<(String, usize)> {
    let [(symbol, suffix), rest @ ..] = items else { return vec![(String::new(), 0)] };
    let (sign, is_lazy) = (SUFFIXES[*suffix].chars().next(), SUFFIXES[*suffix].len() == 2);
    let again = matches!(sign, Some('*' | '+')).then_some((*symbol, 5 + usize::from(is_lazy)));
    let after = Vec::from_iter(again.into_iter().chain(rest.iter().copied()));
    let taking = parses(rules, *symbol, text).into_iter().flat_map(|(first, at)| {
        let others = sequence(rules, &after, &text[at..]).into_iter();
        others.map(move |(other, len)| (first.clone() + &other, at + len))
    });
    let skipping =
        matches!(sign, Some('?' | '*')).then(|| sequence(rules, rest, text)).unwrap_or_default();
    if is_lazy {
        firsts(skipping.into_iter().chain(taking))
    } else {
        firsts(taking.chain(skipping))
    }
}

fn firsts(all: impl Iterator<Item = (String, usize)>) -> Vec<(String, usize)> {
    let mut seen = BTreeSet::new();
    all.filter(|(_, len)| seen.insert(*len)).collect()
}

fn bracketed(language: &Language, parse: &Parse, text: &str) -> String {
    let (tree, mut shown) = (language.tree(parse, text.as_bytes()), String::new());
    let Ok(()) = tree.walk::<Infallible>(|event| {
        match event {
            Event::Open(symbol) => shown += &format!("({}", tree.name(symbol)),
            Event::Leaf(leaf) => shown += &text[leaf],
            Event::Close => shown += ")",
        }
        Ok(())
    });
    shown
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn each_token_is_the_longest_prefix_that_a_rule_derives(
        rules in vec(expression(&["", "?", "*", "+"]), 1..4),
        text in "[abc]{0,12}",
    ) {
        let named: String = (0..).zip(&rules).map(|(at, rule)| format!("\nT{at} ::= {rule}")).collect();
        let lexed = language(&format!("s ::= T0*{named}"), Options { unit: Some(Unit::Lex), ..Options::default() });
        let mut parser = Parser::new(&lexed, SimdLevel::current());
        parser.cut(text.as_bytes()).unwrap();
        let rules: Vec<_> = rules.iter().map(|rule| language(&format!("s ::= {rule}"), Options::default())).collect();
        let mut start = 0;
        for lexeme in parser.lexemes().iter() {
            let matches = |end| Some((rules.iter().position(|it| accepts(it, &text[start..end]))?, end));
            let (kind, end) = (start + 1..=text.len()).rev().find_map(matches).map_or((0, text.len()), |(rule, end)| (rule + 1, end));
            prop_assert_eq!((lexeme.kind as usize, lexeme.start as usize, lexeme.end as usize), (kind, start, end));
            start = end;
        }
        prop_assert!(start == text.len() || parser.lexemes().last().unwrap().kind == 0);
    }

    #[test]
    fn lark_accepts_what_some_choice_of_first_matches_does(
        patterns in vec(expression(&["", "?", "*", "+", "??", "*?", "+?", "{2,3}"]), 3),
        text in "[abc]{0,10}",
    ) {
        let [a, b, gap] = &patterns[..] else { unreachable!() };
        let grammar = format!("start: (A | B A)*\nA: /{a}/\nB: /{b}/\n%ignore /{gap}/");
        let end_of = |pattern: &str, at: usize| {
            let dfa = hybrid::dfa::DFA::new(pattern).unwrap();
            let input = Input::new(&text).range(at..).anchored(Anchored::Yes);
            dfa.try_search_fwd(&mut dfa.create_cache(), &input).unwrap().map(|found| found.offset())
        };
        // For each place: whether it is reached between two items, and within one.
        let mut reached = vec![[false; 2]; text.len() + 1];
        reached[0][0] = true;
        for at in 0..text.len() {
            for (pattern, from, to) in [(a, 0, 0), (b, 0, 1), (a, 1, 0), (gap, 0, 0), (gap, 1, 1)] {
                if reached[at][from] && let Some(end) = end_of(pattern, at) {
                    reached[end][to] = true;
                }
            }
        }
        prop_assert_eq!(accepts(&language(&grammar, Options::default()), &text), reached[text.len()][0]);
    }

    #[test]
    fn the_descent_finds_the_first_parse_of_plain_backtracking(
        rules in vec(vec(vec((0..6usize, 0..9usize), 0..4), 1..4), 3),
        texts in vec("[ab]{0,9}", 24),
        window in 1..4usize,
    ) {
        let item = |&(symbol, suffix): &Item| format!("{}{} ", SYMBOLS[symbol], SUFFIXES[suffix]);
        let rule = |(number, alternatives): (usize, &Vec<Vec<Item>>)| {
            let bodies = alternatives.iter().map(|items| String::from_iter(items.iter().map(item)));
            format!("{} : {} ;", SYMBOLS[number], Vec::from_iter(bodies).join("|"))
        };
        let files = Files::new("", format!("grammar G; {}", String::from_iter(rules.iter().enumerate().map(rule))).into());
        let (grammar, trees) = Document::read(&files, &Options { prefers: true, ..Options::default() }).unwrap().into_parts();
        let starts_with_itself = |(number, all): (usize, &Vec<Vec<Item>>)| all.iter().any(|it| it.first().is_some_and(|it| it.0 == number));
        let Some(preference @ Preference::Ordered(ordered)) = &trees.preference else { return Ok(()) };
        if rules.iter().enumerate().any(starts_with_itself) {
            return Ok(());
        }
        let language = Language::new(&grammar).unwrap();
        let mut parser = Parser::new(&language, SimdLevel::current());
        for text in texts {
            let expected = parses(&rules, 0, text.as_bytes()).into_iter().find(|it| it.1 == text.len()).map(|it| it.0);
            let found = parser.parse_as(preference, text.as_bytes()).ok();
            prop_assert_eq!(&found.map(|it| bracketed(&language, &it, &text)), &expected);
            if let Some(narrow) = descent::first_parse(ordered, parser.lexemes(), Effort { window, work: usize::MAX }).unwrap() {
                prop_assert_eq!(Some(bracketed(&language, &Parse::Descended(narrow), &text)), expected);
            }
        }
    }

    #[test]
    fn the_only_tree_is_that_of_precedence_climbing(
        operators in vec(select(&[Fixity::Left, Fixity::Right, Fixity::Prefix, Fixity::Suffix][..]), 1..6),
        choices in vec(0..6usize, 0..10),
    ) {
        let sign = |at: usize| char::from(b'a' + at as u8);
        let alternatives = operators.iter().enumerate().map(|(at, fixity)| match fixity {
            Fixity::Left => format!("e '{}' e | ", sign(at)),
            Fixity::Right => format!("<assoc=right> e '{}' e | ", sign(at)),
            Fixity::Prefix => format!("'{}' e | ", sign(at)),
            Fixity::Suffix => format!("e '{}' | ", sign(at)),
        });
        let language = language(&format!("grammar G; e : {} 'x' ;", String::from_iter(alternatives)), Options::default());
        let (mut text, mut has_operand) = (String::new(), false);
        for at in choices.into_iter().map(|choice| choice % operators.len()) {
            let is_prefix = operators[at] == Fixity::Prefix;
            text.extend((!is_prefix && !has_operand).then_some('x'));
            if !(is_prefix && has_operand) {
                text.push(sign(at));
                has_operand = operators[at] == Fixity::Suffix;
            }
        }
        text.extend((!has_operand).then_some('x'));

        let (mut parser, mut tree) = (Parser::new(&language, SimdLevel::current()), String::new());
        prop_assert_eq!(parser.count(text.as_bytes()).unwrap().to_string(), "1");
        let derivation = parser.parse_once(text.as_bytes()).unwrap();
        let Ok(()) = language.tree(&derivation, text.as_bytes()).walk::<Infallible>(|event| {
            tree.push_str(match event {
                Event::Open(_) => "(",
                Event::Leaf(leaf) => &text[leaf],
                Event::Close => ")",
            });
            Ok(())
        });
        prop_assert_eq!(tree, climb(&mut text.chars().peekable(), &operators, operators.len()));
    }
}
