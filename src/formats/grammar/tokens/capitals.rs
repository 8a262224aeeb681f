//! `--tokens lex`: the vocabulary of a grammar that names its tokens in capitals, as SPARQL's does.

use bstr::ByteSlice;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::lexer::lexicon::{Action, Rule, Strategy};
use crate::formats::grammar::files::Files;
use crate::formats::grammar::syntax::{Definition, Expr, Name, Syntax};
use crate::formats::grammar::vocabulary::{TokenRule, Vocabulary};
use crate::formats::grammar::write;
use crate::text::symbol_set::SymbolSet;
use crate::text::unit;

type Names<'a> = FxHashSet<&'a [u8]>;

/// SPARQL has five rules for each one in capitals, and XML, which has no tokens, some thirty.
const MOST_RULES_PER_TOKEN: usize = 8;

const WHITESPACE: &[u8] = b"[whitespace]";

/// The tokens that the other rules spell out, in the order in which they first do.
struct Spelled<'a> {
    files: &'a Files,
    has_caseless_keywords: bool,
    known: Names<'a>,
    strings: Vec<Definition<'a>>,
    classes: Vec<Definition<'a>>,
}

/// Gives the strings and classes of the other rules names, and returns the vocabulary.
pub fn divide<'a>(
    source: &mut Syntax<'a>,
    files: &'a Files,
    start: &'a [u8],
    skipped: &[&'a [u8]],
    has_caseless_keywords: bool,
) -> Vocabulary<'a> {
    let (phrases, lexical, tokens) = token_names(source, start, skipped);
    let mut spelled = Spelled {
        files,
        has_caseless_keywords,
        known: Names::default(),
        strings: Vec::new(),
        classes: Vec::new(),
    };
    let mut name_terminals = |are_reached: bool| {
        let all = source.definitions.iter_mut().chain(&mut source.built_in);
        for definition in all.filter(|it| !lexical.contains(it.name.text)) {
            if phrases.contains(definition.name.text) == are_reached {
                spelled.name_terminals(&mut definition.body, definition.at);
            }
        }
        spelled.classes.len()
    };
    let [classes_in_use, _] = [true, false].map(&mut name_terminals);
    // It takes one character at a time and loses ties, so a token may be or start with whitespace.
    let spaces = ('\0'..='\u{3000}').filter(|it| it.is_whitespace()).map(u32::from);
    let whitespace =
        Definition::new(Name { text: WHITESPACE, at: 0 }, Expr::Set(SymbolSet::of(spaces)));

    let names =
        |definitions: &[Definition<'a>]| definitions.iter().map(|it| it.name.text).collect();
    // A class in a rule that nothing leads to, such as a comment's `[^#xA]`, must not claim the spaces.
    let (in_use, unused) = spelled.classes.split_at(classes_in_use);
    let ordered: [Vec<_>; 5] =
        [names(&spelled.strings), tokens, names(in_use), vec![WHITESPACE], names(unused)];
    let rules = ordered.concat().into_iter().map(|name| {
        let action = if name == WHITESPACE { Action::Skip } else { Action::Token(name) };
        TokenRule { name, mode: 0, action: Rule::new(action) }
    });
    source.built_in.extend(spelled.strings.into_iter().chain(spelled.classes).chain([whitespace]));
    let lexical = lexical.into_iter().chain(spelled.known).chain([WHITESPACE]).collect();
    Vocabulary { lexical, rules: rules.collect(), ..Vocabulary::new(Strategy::Longest) }
}

/// The rules of tokens that `start` leads to; the rules that match characters; and in order, those of them that are not just parts of others.
fn token_names<'a>(
    source: &Syntax<'a>,
    start: &'a [u8],
    skipped: &[&'a [u8]],
) -> (Names<'a>, Names<'a>, Vec<&'a [u8]>) {
    let (mut defined, mut uses) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    for Definition { name, body, .. } in source.all_definitions() {
        defined.extend((!uses.contains_key(name.text)).then_some(name.text));
        let used = uses.entry(name.text).or_default();
        body.for_each_name(|it| used.extend((it.text != name.text).then_some(it.text)));
    }
    let reached = |mut pending: Vec<&'a [u8]>, may_pass: &dyn Fn(&[u8]) -> bool| {
        let mut seen = Names::default();
        while let Some(name) = pending.pop() {
            if may_pass(name) && seen.insert(name) {
                pending.extend(uses.get(name).into_iter().flatten());
            }
        }
        seen
    };
    let is_token = |name: &[u8]| is_in_capitals(name) || skipped.contains(&name);
    let phrases = reached(vec![start], &|name| !is_token(name));
    let mut lexical =
        reached(defined.iter().copied().filter(|it| is_token(it)).collect(), &|_| true);
    lexical.retain(|name| !phrases.contains(name) && uses.contains_key(name));

    let used_by = |is_lexical: bool| -> Names {
        let users = uses.iter().filter(|(user, _)| lexical.contains(*user) == is_lexical);
        users.flat_map(|(_, used)| used.iter().copied()).collect()
    };
    let (parts, wanted) = (used_by(true), used_by(false));
    let is_wanted = |name| wanted.contains(name) || name == start || skipped.contains(&name);
    defined.retain(|&name| lexical.contains(name) && (is_wanted(name) || !parts.contains(name)));
    (phrases, lexical, defined)
}

/// SPARQL and Turtle keep the case of `a` and of `@prefix`.
fn is_keyword(text: &[u8]) -> bool {
    matches!(text, [first, _, ..] if first.is_ascii_alphabetic())
}

/// Whether so many rules are named in capitals, though not all, that they are likely meant as tokens.
pub fn seem_tokens(source: &Syntax) -> bool {
    let names: Names = source.definitions.iter().map(|it| it.name.text).collect();
    let capitals = names.iter().filter(|name| name.len() > 1 && is_in_capitals(name)).count();
    !source.has_caseless_names
        && capitals < names.len()
        && capitals * MOST_RULES_PER_TOKEN >= names.len()
}

fn is_in_capitals(name: &[u8]) -> bool {
    name.chars().any(char::is_uppercase) && !name.chars().any(char::is_lowercase)
}

impl<'a> Spelled<'a> {
    fn name_terminals(&mut self, expr: &mut Expr<'a>, at: usize) {
        match expr {
            Expr::Text(text) if self.has_caseless_keywords && is_keyword(text) => {
                *expr = self.words(self.files.keep(&text.to_ascii_uppercase()), Expr::Caseless, at);
            }
            Expr::Text(text) => {
                *expr = self.words(self.files.keep(text), |it| Expr::Text(it.into()), at)
            }
            Expr::Caseless(text) => *expr = self.words(text, Expr::Caseless, at),
            Expr::Set(_) => *expr = self.token(expr.clone(), at),
            _ => expr.children_mut().iter_mut().for_each(|child| self.name_terminals(child, at)),
        }
    }

    /// Each word of a string such as `'INSERT DATA'` is a token.
    fn words(&mut self, text: &'a [u8], string: fn(&'a [u8]) -> Expr<'a>, at: usize) -> Expr<'a> {
        let mut words: Vec<_> = unit::words(text).map(|word| &text[word]).collect();
        words.extend((words.is_empty() && !text.is_empty()).then_some(text));
        let mut tokens: Vec<_> = words.into_iter().map(|it| self.token(string(it), at)).collect();
        if tokens.len() == 1 { tokens.remove(0) } else { Expr::Sequence(tokens) }
    }

    fn token(&mut self, terminal: Expr<'a>, at: usize) -> Expr<'a> {
        let name = Name { text: self.files.keep(write::expression(&terminal).as_bytes()), at };
        if self.known.insert(name.text) {
            let is_class = matches!(&terminal, Expr::Set(set) if set.single().is_none());
            let list = if is_class { &mut self.classes } else { &mut self.strings };
            list.push(Definition::new(name, terminal));
        }
        Expr::Name(name)
    }
}
