//! Lark: `start: WORD ("," WORD)*`, with `%import common.WORD` and `%ignore " "`.
//!
//! [`statement`] reads a file, [`imports`] joins it to those that it names, and [`templates`] writes
//! out their uses. This module then settles what the tokens are.

mod common;
mod imports;
mod regex;
mod shaping;
mod statement;
mod symbols;
mod templates;
mod terminals;

use imports::{Loader, Module};
use rustc_hash::{FxHashMap, FxHashSet};
use statement::Rule;
use symbols::{Symbols, is_terminal};
use templates::Uses;
use terminals::Terminals;

use super::cursor::Cursor;
use super::error::Diagnostic;
use super::files::Files;
use super::options::Options;
use super::syntax::{Definition, Expr, Name, Syntax};
use super::vocabulary::{self, TokenRule, Tool, Vocabulary};
use crate::algorithms::cyk::lexer::lexicon::{self, Action, Strategy};
use crate::text::symbol_set::SymbolSet;

pub fn read<'a>(
    cursor: Cursor<'a>,
    files: &'a Files,
    options: &Options,
) -> Result<Syntax<'a>, Diagnostic> {
    let mut loader = Loader::new(Symbols::new(files, options.is_compact));
    let mut module = loader.load(cursor, "")?;
    let mut symbols = loader.symbols;
    let own = module.rules[..module.own].iter().filter(|rule| rule.parameters.is_empty());
    let own: Vec<_> = own.map(|rule| rule.name).collect();
    let named = |name: &[u8]| module.rule(name).map(|rule| rule.name);
    let first = own.iter().find(|it| !is_terminal(it.text)).or(own.first()).copied();
    let start = options.start.and_then(named).or(named(b"start")).or(first);
    let ignored = name_ignored(&mut module, files)?;

    // As in Lark, the only tokens are those of the rules that the start symbol leads to.
    let mut uses = Uses::default();
    uses.follow(start, &mut module, &mut symbols)?;
    let reached = uses.names.len();
    uses.follow(ignored.iter().copied().chain(own), &mut module, &mut symbols)?;
    let is_lexical = |name: &[u8]| is_terminal(name) || symbols.patterns.contains_key(name);
    let mut vocabulary = Vocabulary::new(Strategy::Guided);
    if options.is_compact {
        vocabulary.shaping = shaping::apply(&mut module, &symbols);
    }
    name_patterns(&mut module, &symbols, &uses.names);
    let phrases = uses.names[..reached].iter().filter(|it| !is_lexical(it.text));
    let phrases = phrases.filter_map(|name| module.rule(name.text));
    let mut tokens: Vec<_> = start.into_iter().chain(phrases.flat_map(Rule::names)).collect();
    let mut seen = FxHashSet::default();
    tokens.retain(|name| is_lexical(name.text) && seen.insert(name.text));
    // Of two tokens that both lead to a parse, a tree has the keyword.
    tokens.sort_by_key(|&name| !only_name(&module, name).unwrap_or(name).text.starts_with(b"\""));

    let priorities = module.rules.iter().map(|rule| (rule.name.text, rule.priority)).collect();
    vocabulary.tool = Some(Tool::Lark { priorities });
    let kept = tokens.iter().map(|&name| (name, Action::Token(name.text)));
    for (name, action) in kept.chain(ignored.iter().map(|&name| (name, Action::Skip))) {
        let priority = module.rule(name.text).map_or(0, |rule| rule.priority);
        let action = lexicon::Rule { priority, ..lexicon::Rule::new(action) };
        vocabulary.rules.push(TokenRule { name: name.text, mode: 0, action });
    }
    let mut terminals = Terminals::new(&mut module, &symbols);
    for &name in uses.names.iter().filter(|it| is_lexical(it.text)) {
        terminals.arrange(name, 0)?;
        vocabulary.lexical.insert(name.text);
    }
    for &name in tokens.iter().chain(&ignored) {
        if terminals.arrange(name, 0)?.0.least == 0 {
            let message = format!("{name} can match the empty string, which Lark does not allow");
            return Err(Diagnostic::new(name.at, message));
        }
    }
    let mut source = definitions(&uses.names, &module, &symbols);
    let marks = vocabulary.shaping.marks.iter().map(|&text| Name { text, at: 0 });
    source.built_in.extend(marks.map(|mark| Definition::new(mark, Expr::EMPTY)));
    Ok(Syntax { start, vocabulary: Some(vocabulary), ..source })
}

/// The terminal of each `%ignore`. What is more than one name gets a rule of its own.
fn name_ignored<'a>(
    module: &mut Module<'a>,
    files: &'a Files,
) -> Result<Vec<Name<'a>>, Diagnostic> {
    let mut names = Vec::new();
    for (number, mut rule) in (1..).zip(std::mem::take(&mut module.ignored)) {
        if let [(Expr::Name(name), _)] = rule.alternatives[..]
            && (is_terminal(name.text) || module.rule(name.text).is_none())
        {
            names.push(name);
            continue;
        }
        rule.name.text = files.keep(format!("%ignore.IGNORED_{number}").as_bytes());
        names.push(rule.name);
        module.define(rule)?;
    }
    Ok(names)
}

/// The one name that is all of the rule for `name`.
fn only_name<'a>(module: &Module<'a>, name: Name<'a>) -> Option<Name<'a>> {
    match module.rule(name.text)?.alternatives[..] {
        [(Expr::Name(only), _)] => Some(only),
        _ => None,
    }
}

/// A pattern in a rule is the terminal that is just that pattern, if there is one.
fn name_patterns<'a>(module: &mut Module<'a>, symbols: &Symbols<'a>, names: &[Name<'a>]) {
    let terminals = names.iter().filter(|it| is_terminal(it.text));
    let aliases = terminals.filter_map(|&name| Some((only_name(module, name)?.text, name.text)));
    let aliases: FxHashMap<_, _> =
        aliases.filter(|it| symbols.patterns.contains_key(it.0)).collect();
    let phrases = module.rules.iter_mut().filter(|it| !is_terminal(it.name.text));
    for (body, _) in phrases.flat_map(|rule| &mut rule.alternatives) {
        body.walk_mut(&mut |expr| {
            if let Expr::Name(name) = expr {
                name.text = aliases.get(name.text).unwrap_or(&name.text);
            }
        });
    }
}

/// The rules of `names`, in the order of the files.
fn definitions<'a>(names: &[Name<'a>], module: &Module<'a>, symbols: &Symbols<'a>) -> Syntax<'a> {
    let mut source = Syntax::default();
    for &name in names {
        let pattern = symbols.patterns.get(name.text);
        source.built_in.extend(pattern.map(|body| Definition::new(name, body.clone())));
    }
    let mut rules: Vec<_> = names.iter().filter_map(|name| module.rule(name.text)).collect();
    rules.sort_by_key(|rule| rule.name.at);
    for &Rule { name, ref alternatives, .. } in rules {
        if alternatives.is_empty() {
            source.built_in.push(Definition::new(name, Expr::Set(SymbolSet::default())));
            source.warnings.push(vocabulary::never_made(name.text, name.at));
        }
        let definition = |&(ref body, at): &(Expr<'a>, usize)| Definition {
            at,
            ..Definition::new(name, body.clone())
        };
        source.definitions.extend(alternatives.iter().map(definition));
    }
    source
}
