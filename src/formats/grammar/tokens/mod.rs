//! Lowers a grammar that has a vocabulary: its token rules to a lexicon, and the rest to plain
//! rules over the kinds of token.

mod capitals;
mod difference;
mod end;
mod left_recursion;
mod precedence;
mod preference;
#[cfg(test)]
mod tests;
mod thompson;

use std::sync::Arc;

use bstr::ByteSlice;
pub use capitals::seem_tokens;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Diagnostic;
use super::files::Files;
use super::lower;
use super::options::{Options, Unit};
use super::syntax::{Definition, Expr, Name, Syntax};
use super::vocabulary::{TokenRule, Tool, Vocabulary, is_spelling};
use crate::algorithms::cyk::compact::Shape;
use crate::algorithms::cyk::grammar::{Grammar, Id, Symbol, Tokens};
use crate::algorithms::cyk::lexer::lexicon::{Action, Kind, Lexicon, Rule};
use crate::algorithms::cyk::preferred::Preference;
use crate::text::symbol_set::SymbolSet;

/// The kinds of token, numbered in the order in which they are met.
#[derive(Default)]
struct Kinds<'a> {
    names: Vec<&'a [u8]>,
    numbers: FxHashMap<&'a [u8], Kind>,
}

impl<'a> Kinds<'a> {
    fn of(&mut self, name: &'a [u8]) -> Kind {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as Kind - 1
        })
    }

    fn number(&mut self, TokenRule { action, .. }: &TokenRule<'a>) -> Rule {
        let numbered = match action.action {
            Action::Token(name) => Action::Token(self.of(name)),
            Action::Skip => Action::Skip,
            Action::More => Action::More,
            Action::End => Action::End,
        };
        let Rule { is_hidden, priority, .. } = *action;
        Rule { action: numbered, is_hidden, switches: action.switches.clone(), priority }
    }
}

/// Gives `source` the vocabulary that `options` ask for, if any.
pub fn settle<'a>(
    source: &mut Syntax<'a>,
    start: &'a [u8],
    files: &'a Files,
    options: &Options,
) -> Result<(), Diagnostic> {
    let has_lexer_options = !options.skipped.is_empty() || options.has_caseless_keywords;
    let unit = options.unit.or(has_lexer_options.then_some(Unit::Lex)).or(source.unit);
    let refusal = match (unit, source.vocabulary.is_some()) {
        (Some(Unit::Lex), false) if !source.rewrites.is_empty() => {
            "is not context-free, so it cannot have token rules"
        }
        (None | Some(Unit::Lex), true) if options.has_caseless_keywords => {
            "has a lexer of its own, which --ignore-case does not change"
        }
        (Some(Unit::Lex), _) | (None, true) => "",
        (_, true) => "has a lexer of its own, which --tokens does not change",
        _ if has_lexer_options => {
            "is not read by --tokens lex, which --skip and --ignore-case need"
        }
        _ => return Ok(()),
    };
    if !refusal.is_empty() {
        return Err(Diagnostic::of_whole(refusal));
    }
    let skipped = options.skipped.iter().map(|name| source.chosen(name, "--skip"));
    // Some of the W3C's grammars call what is skipped `@pass`.
    let pass = source.chosen(b"@pass", "").ok().map(Ok);
    let skipped = skipped.chain(pass).collect::<Result<Vec<_>, _>>()?;
    let mut vocabulary = source.vocabulary.take().unwrap_or_else(|| {
        capitals::divide(source, files, start, &skipped, options.has_caseless_keywords)
    });
    for name in skipped {
        if !vocabulary.lexical.contains(name) {
            return Err(Diagnostic::of_whole(format!(
                "--skip names {}, which is no token rule",
                name.as_bstr()
            )));
        }
        vocabulary.skip(name);
    }
    source.vocabulary = Some(vocabulary);
    Ok(())
}

/// What a grammar says of its trees, beside its rules.
#[derive(Default)]
pub struct Trees {
    /// Which parse to give, if one is wanted and the grammar's own tool can say.
    pub preference: Option<Preference>,
    /// Why that tool could not.
    pub no_preference: Option<&'static str>,
    /// By symbol, for compact trees.
    pub shapes: Vec<Shape>,
}

pub fn lower<'a>(
    source: &Syntax<'a>,
    vocabulary: &Vocabulary<'a>,
    start: &'a [u8],
    prefers: bool,
) -> Result<(Grammar, Trees), Diagnostic> {
    let mut kinds = Kinds::default();
    // The first kind is for text that is no token.
    kinds.of(b"");
    let rules = vocabulary.rules.iter().map(|rule| kinds.number(rule)).collect();
    let kinds: Vec<_> = kinds.names.iter().map(|name| name.to_str_lossy().into_owned()).collect();
    let phrases = Syntax { orders_by_greed: prefers, ..phrase_rules(source, vocabulary, start) };
    let mut grammar = lower::lower(&phrases, start, Tokens::Lexed)?;

    let Vocabulary { tool, shaping, .. } = vocabulary;
    let shape = |symbol: &Symbol| shaping.shapes.get(symbol.name()?.as_bytes()).copied();
    let shapes = grammar.symbols.iter().map(|it| shape(it).unwrap_or_default()).collect();
    let roles = prefers.then(|| preference::roles(&grammar, &kinds, vocabulary.end));
    let (mut preference, mut obstacle) = (None, None);
    match tool {
        Some(Tool::Antlr { right_associative }) => {
            let recursive = precedence::take_recursive(&mut grammar, &phrases, right_associative);
            if let Some(mut roles) = roles {
                let mut rules = grammar.rules.clone();
                recursive.iter().try_for_each(|it| it.climb(&mut roles, &mut rules))?;
                preference = preference::of_antlr(&grammar, roles, rules, kinds.len())
                    .map(Preference::Ordered);
                obstacle = Some(
                    "ANTLR refuses rules that start with each other, and loops that may read nothing",
                );
            }
            recursive.iter().try_for_each(|it| it.stratify(&mut grammar))?;
        }
        Some(Tool::Lark { priorities }) if prefers => {
            let ranked = roles
                .and_then(|it| preference::of_lark(&grammar, it, &phrases, priorities, shaping));
            preference = ranked.map(Preference::Ranked);
            obstacle = Some("written out as Lark does, its optional parts are past the limit");
        }
        _ => {}
    }
    let trees =
        Trees { no_preference: obstacle.filter(|_| preference.is_none()), preference, shapes };

    hide_spellings(&mut grammar);
    if let Some(end) = vocabulary.end {
        end::erase(&mut grammar, &end.to_str_lossy())?;
    }
    let nfa = thompson::construct(source, vocabulary)?;
    let lexicon = Lexicon::new(vocabulary.strategy, rules, kinds, nfa);
    grammar.lexicon =
        Some(Arc::new(lexicon.map_err(|limit| Diagnostic::of_whole(limit.to_string()))?));
    Ok((grammar, trees))
}

/// The rules that match tokens, and for each token that they use, a rule that matches its kind.
fn phrase_rules<'a>(
    source: &Syntax<'a>,
    vocabulary: &Vocabulary<'a>,
    start: &'a [u8],
) -> Syntax<'a> {
    let phrases = source.all_definitions().filter(|it| !vocabulary.lexical.contains(it.name.text));
    let mut definitions: Vec<Definition> = phrases.cloned().collect();
    let mut used = vec![Name { text: start, at: 0 }];
    definitions.iter().for_each(|it| it.body.for_each_name(|name| used.push(name)));
    let mut unseen = vocabulary.lexical.clone();
    let made: FxHashSet<_> = vocabulary.tokens().collect();
    for name in used.into_iter().filter(|name| unseen.remove(name.text)) {
        let is_made = made.contains(name.text);
        let body = if is_made { Expr::Token(name.text) } else { Expr::Set(SymbolSet::default()) };
        definitions.push(Definition::new(name, body));
    }
    Syntax { definitions, ..Syntax::default() }
}

/// Takes the names that are spellings out of trees. One that stands for one symbol gives way to it.
fn hide_spellings(grammar: &mut Grammar) {
    let is_hidden = |symbol: &Symbol| symbol.name().is_some_and(|it| is_spelling(it.as_bytes()));
    let mut stand_ins = FxHashMap::<Id, Option<Id>>::default();
    for rule in grammar.rules.iter().filter(|it| is_hidden(&grammar.symbols[it.left as usize])) {
        let only = rule.right.first().copied().filter(|_| rule.right.len() == 1);
        stand_ins.entry(rule.left).and_modify(|known| *known = None).or_insert(only);
    }
    for symbol in grammar.rules.iter_mut().flat_map(|rule| &mut rule.right) {
        *symbol = stand_ins.get(symbol).copied().flatten().unwrap_or(*symbol);
    }
    grammar.symbols.iter_mut().filter(|it| is_hidden(it)).for_each(|it| *it = Symbol::Group);
    for symbol in &mut grammar.symbols {
        // The use of a template goes by the template's name.
        if let Symbol::Named(name) = symbol {
            name.truncate(name.find('{').unwrap_or(name.len()));
        }
    }
    lower::merge_identical(&mut grammar.rules);
}
