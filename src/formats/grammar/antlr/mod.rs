//! ANTLR 4: `list : ID (',' ID)* EOF ;  ID : [a-z]+ ;  WS : ' ' -> skip ;`.
//!
//! [`grammar`] gathers the rules of all its files. This module then settles what the tokens are.

mod characters;
mod code;
mod grammar;
mod header;
mod rule;

use grammar::Grammar;
use header::Sort;
use rule::{Rule, is_token_name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use super::error::Diagnostic;
use super::files::Files;
use super::syntax::{Definition, Expr, Name, Syntax};
use super::vocabulary::{self, TokenRule, Tool, Vocabulary};
use crate::algorithms::cyk::lexer::lexicon::{self, Action, Strategy, Switch};
use crate::algorithms::cyk::lexer::nfa::END;
use crate::text::symbol_set::SymbolSet;

const EOF: Name = Name { text: b"EOF", at: 0 };

/// Tokens that all wildcards together stand for.
const MAX_WILDCARD_TOKENS: usize = 1 << 21;

/// Whether the text starts as an ANTLR grammar must.
pub fn sees_header(mut cursor: Cursor) -> bool {
    header::sort(&mut cursor).is_ok_and(|sort| sort.is_some())
        && code::name(&mut cursor).and_then(|_| code::expect(&mut cursor, ";")).is_ok()
}

pub fn read<'a>(
    cursor: Cursor<'a>,
    files: &'a Files,
    has_start: bool,
) -> Result<Syntax<'a>, Diagnostic> {
    let grammar = Grammar::read(cursor, files)?;
    let start = grammar.parser_rules().next().map(|rule| rule.name);
    if start.is_none() && !has_start && !grammar.rules.is_empty() {
        let hint = "give the grammar that names it in tokenVocab, or a token to --start";
        return Err(Diagnostic::of_whole(format!("has only lexer rules; {hint}")));
    }
    let mut source = Syntax { start, ..Syntax::default() };
    let mut vocabulary = Vocabulary { end: Some(EOF.text), ..Vocabulary::new(Strategy::Longest) };
    let lexical =
        grammar.rules.iter().map(|(rule, _)| rule.name.text).filter(|it| is_token_name(it));
    vocabulary.lexical.extend(lexical.chain([EOF.text]));
    source.built_in.push(Definition::new(EOF, Expr::Set(SymbolSet::of([END]))));

    let aliases = add_strings(&grammar, &mut source, &mut vocabulary)?;
    for (rule, mode) in grammar.lexer_rules() {
        let action = action(rule, &grammar)?;
        vocabulary.rules.push(TokenRule { name: rule.name.text, mode: *mode, action });
    }
    add_tokens_without_rules(&grammar, &mut source, &mut vocabulary);
    add_wildcards(&grammar, &aliases, &mut source, &vocabulary)?;

    let mut right_associative = FxHashSet::default();
    source.warnings.extend(grammar.warnings);
    for (rule, _) in grammar.rules {
        source.definitions.extend(rule.definitions);
        source.warnings.extend(rule.warnings);
        right_associative.extend(rule.right_associative);
    }
    vocabulary.tool = Some(Tool::Antlr { right_associative });
    source.warnings.sort_by_key(|it| it.at);
    Ok(Syntax { vocabulary: Some(vocabulary), ..source })
}

/// The token that each string stands for, if a lexer rule is just that string.
type Aliases<'a> = FxHashMap<&'a [u8], Name<'a>>;

/// A string in a parser rule is a lexer rule's token, or else one of its own that comes before all.
fn add_strings<'a>(
    grammar: &Grammar<'a>,
    source: &mut Syntax<'a>,
    vocabulary: &mut Vocabulary<'a>,
) -> Result<Aliases<'a>, Diagnostic> {
    let is_own_token =
        |rule: &Rule| !rule.commands.iter().any(|it| matches!(it.0.text, b"type" | b"more"));
    let mut rules: Vec<_> = grammar.lexer_rules().map(|(rule, _)| rule).collect();
    rules.sort_by_key(|rule| !is_own_token(rule));
    let (mut aliases, mut seen) = (Aliases::default(), FxHashSet::default());
    for rule in rules {
        rule.strings
            .iter()
            .for_each(|(string, _)| _ = aliases.entry(string.text).or_insert(rule.name));
    }
    let strings = grammar.parser_rules().flat_map(|rule| &rule.strings);
    for &(string, ref symbols) in strings.filter(|(string, _)| seen.insert(string.text)) {
        let body = match aliases.get(string.text) {
            Some(&token) => Expr::Name(token),
            None if grammar.sort == Sort::Parser => {
                return Err(Diagnostic::new(
                    string.at,
                    format!("no rule of the lexer is just {string}"),
                ));
            }
            None => {
                let action = lexicon::Rule::new(Action::Token(string.text));
                vocabulary.rules.push(TokenRule { name: string.text, mode: 0, action });
                vocabulary.lexical.insert(string.text);
                characters::spelled(symbols, grammar.is_caseless)
            }
        };
        source.built_in.push(Definition::new(string, body));
    }
    Ok(aliases)
}

/// What a lexer rule's commands ask for.
fn action<'a>(rule: &Rule<'a>, grammar: &Grammar) -> Result<lexicon::Rule<&'a [u8]>, Diagnostic> {
    let mut action = lexicon::Rule::new(Action::Token(rule.name.text));
    let mode = |name: Name| {
        let mode = grammar.modes.iter().position(|&it| it == name.text);
        let mode = mode.or_else(|| name.to_string().parse().ok());
        let mode = mode.filter(|&mode| grammar.lexer_rules().any(|it| it.1 == mode));
        mode.ok_or_else(|| Diagnostic::new(name.at, format!("the mode {name} has no rules")))
    };
    for &(command, argument) in &rule.commands {
        match (&command.text.to_ascii_lowercase()[..], argument) {
            (b"skip", None) => action.action = Action::Skip,
            (b"more", None) => action.action = Action::More,
            (b"type", Some(token)) if token.text == EOF.text => action.action = Action::End,
            (b"type", Some(token)) => action.action = Action::Token(token.text),
            (b"channel", Some(to)) => {
                action.is_hidden = !matches!(to.text, b"0" | b"DEFAULT_TOKEN_CHANNEL")
            }
            (b"mode", Some(name)) => action.switches.push(Switch::Set(mode(name)?)),
            (b"pushmode", Some(name)) => action.switches.push(Switch::Push(mode(name)?)),
            (b"popmode", None) => action.switches.push(Switch::Pop),
            _ => {
                let known = "skip, more, type(T), channel(C), mode(M), pushMode(M) and popMode";
                return Err(Diagnostic::new(
                    command.at,
                    format!("unknown command; ANTLR has {known}"),
                ));
            }
        }
    }
    Ok(action)
}

/// A token that has no rule, in `tokens { … }` or not, comes from `type(…)` or else from code.
fn add_tokens_without_rules<'a>(
    grammar: &Grammar<'a>,
    source: &mut Syntax<'a>,
    vocabulary: &mut Vocabulary<'a>,
) {
    let made: FxHashSet<_> = vocabulary.tokens().collect();
    let mut used = Vec::new();
    for definition in grammar.parser_rules().flat_map(|rule| &rule.definitions) {
        definition.body.for_each_name(|name| used.extend(is_token_name(name.text).then_some(name)));
    }
    let all =
        used.into_iter().map(|it| (it, true)).chain(grammar.declared.iter().map(|&it| (it, false)));
    for (name, is_used) in all.filter(|(name, _)| vocabulary.lexical.insert(name.text)) {
        source.built_in.push(Definition::new(name, Expr::Set(SymbolSet::default())));
        if is_used && !made.contains(name.text) {
            source.warnings.push(vocabulary::never_made(name.text, name.at));
        }
    }
}

/// A wildcard is a choice of tokens, so that a tree names the one that it matches.
fn add_wildcards<'a>(
    grammar: &Grammar<'a>,
    aliases: &Aliases<'a>,
    source: &mut Syntax<'a>,
    vocabulary: &Vocabulary<'a>,
) -> Result<(), Diagnostic> {
    let (mut seen, mut size) = (FxHashSet::from_iter([EOF.text]), 0);
    let tokens =
        vocabulary.tokens().filter(|&it| vocabulary.lexical.contains(it) && seen.insert(it));
    let tokens: Vec<_> = tokens.collect();
    let wildcards = grammar.parser_rules().flat_map(|rule| &rule.wildcards);
    for &(wildcard, ref left_out) in wildcards.filter(|(wildcard, _)| seen.insert(wildcard.text)) {
        size += tokens.len();
        if size > MAX_WILDCARD_TOKENS {
            let message = format!(
                "the wildcards stand for more tokens than the limit of {MAX_WILDCARD_TOKENS}"
            );
            return Err(Diagnostic::new(wildcard.at, message));
        }
        let left_out = left_out.iter().map(|it| aliases.get(it.text).unwrap_or(it).text);
        let left_out: FxHashSet<_> = left_out.collect();
        let kept = tokens.iter().filter(|it| !left_out.contains(*it));
        let kept = kept.map(|&text| Expr::Name(Name { text, ..wildcard }));
        source.built_in.push(Definition::new(wildcard, Expr::Choice(kept.collect())));
    }
    Ok(())
}
