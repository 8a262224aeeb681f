//! Rules as text again: for people to read, and in arrow notation that loads.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::syntax::{Expr, Mark, Syntax, Times};
use crate::algorithms::cyk::grammar::{Grammar, Id, Symbol, Terminal, Tokens};
use crate::text::symbol;
use crate::text::symbol_set::SymbolSet;

const EMPTY: &str = "ε";

#[derive(Debug, thiserror::Error)]
#[error("arrow notation cannot spell the word {0}; try --tokens char")]
pub struct Unspellable(String);

/// A terminal, for a person to read.
pub fn terminal(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Chars(set) => set.single().map_or_else(|| class(set), character),
        Terminal::Word(word) => text(word),
        Terminal::Token(name) => name.clone(),
        Terminal::CaselessWord(word) => format!("%i{}", text(word)),
    }
}

/// Text in quotes, with what cannot be seen as `#xN`.
pub fn text(text: &[u8]) -> String {
    if !text.is_empty() && text.iter().all(|&byte| byte.is_ascii_graphic() && byte != b'\'') {
        return ["'", &text.to_str_lossy(), "'"].concat();
    }
    let symbols: Vec<_> = symbol::all(text).collect();
    let runs = symbols.chunk_by(|&a, &b| visible(a).is_some() && visible(b).is_some());
    let pieces =
        runs.map(|run| match run.iter().map(|&it| visible(it)).collect::<Option<String>>() {
            Some(run) if run.contains('\'') => format!("\"{run}\""),
            Some(run) => format!("'{run}'"),
            None => code(run[0]),
        });
    if text.is_empty() { EMPTY.to_owned() } else { pieces.collect::<Vec<_>>().join(" ") }
}

fn character(character: symbol::Symbol) -> String {
    let mut bytes = Vec::new();
    symbol::push(character, &mut bytes);
    if visible(character).is_some() { text(&bytes) } else { code(character) }
}

fn visible(symbol: symbol::Symbol) -> Option<char> {
    let is_escaped = |it: char| it.escape_debug().len() > 1 && !matches!(it, '\'' | '"' | '\\');
    let is_mark =
        |it: char| it.is_alphabetic() || unicode_normalization::char::is_combining_mark(it);
    char::from_u32(symbol).filter(|&it| !is_escaped(it) || is_mark(it))
}

/// A character by its number. A byte that is not UTF-8 is `\xNN`.
fn code(symbol: symbol::Symbol) -> String {
    match symbol.checked_sub(symbol::STRAY_BYTES) {
        Some(byte) => format!("\\x{byte:02X}"),
        None => loadable_code(symbol),
    }
}

fn loadable_code(symbol: symbol::Symbol) -> String {
    format!("#x{symbol:X}")
}

fn class(set: &SymbolSet) -> String {
    let (negation, set) = if set.is_negated() { ("^", &set.complement()) } else { ("", set) };
    let member = |it| {
        visible(it).filter(|it| !" []^-#".contains(*it)).map_or_else(|| code(it), String::from)
    };
    let ranges = set.ranges().iter().map(|&(first, last)| match last - first {
        0 => member(first),
        _ => format!("{}-{}", member(first), member(last)),
    });
    format!("[{negation}{}]", ranges.collect::<String>())
}

/// A line for each run of alternatives of one name.
pub(super) fn source(source: &Syntax) -> Vec<String> {
    let definitions = source.definitions.chunk_by(|a, b| a.name.text == b.name.text).map(|run| {
        let alternatives = run.iter().map(|it| match it.probability {
            Some(probability) => format!("{} [{}]", expression(&it.body), decimal(probability)),
            None => expression(&it.body),
        });
        (run[0].at, format!("{} -> {}", run[0].name, alternatives.collect::<Vec<_>>().join(" | ")))
    });
    let rewrites = source.rewrites.iter();
    let rewrites = rewrites
        .map(|it| (it.at, format!("{} -> {}", joined(&it.left, " "), joined(&it.right, " "))));
    let mut lines: Vec<_> = definitions.chain(rewrites).collect();
    lines.sort_by_key(|&(at, _)| at);
    lines.into_iter().map(|(_, line)| line).collect()
}

pub(super) fn expression(expr: &Expr) -> String {
    let operand = |expr: &Expr| match (expr, expression(expr)) {
        (Expr::Sequence(_) | Expr::Except(..), spelled) => format!("({spelled})"),
        (Expr::Text(bytes), spelled)
            if expr.is_word() && symbol::all(bytes).any(|it| visible(it).is_none()) =>
        {
            format!("({spelled})")
        }
        (_, spelled) => spelled,
    };
    match expr {
        Expr::Name(name) => name.to_string(),
        Expr::Token(name) => name.to_str_lossy().into_owned(),
        Expr::Prose(prose) => {
            format!("<{}>", Vec::from_iter(prose.to_string().split_whitespace()).join(" "))
        }
        Expr::Caseless(bytes) if bytes.iter().any(u8::is_ascii_alphabetic) => {
            format!("%i{}", text(bytes))
        }
        Expr::Caseless(bytes) => text(bytes),
        Expr::Text(bytes) => text(bytes),
        Expr::Set(set) => set.single().map_or_else(|| class(set), character),
        Expr::Sequence(items) if items.is_empty() => EMPTY.to_owned(),
        Expr::Sequence(items) => joined(items, " "),
        Expr::Choice(items) => format!("({})", joined(items, " | ")),
        Expr::Except(sides, _) => format!("{} - {}", operand(&sides[0]), operand(&sides[1])),
        Expr::Repeat(item, times) => operand(item) + &repetition(*times),
        Expr::Marked(item, Mark::Lazy) => expression(item) + "?",
        &Expr::Marked(ref item, Mark::Look { is_behind, is_negated }) => {
            let (side, sign) =
                (if is_behind { "<" } else { "" }, if is_negated { '!' } else { '=' });
            format!("(?{side}{sign} {})", expression(item))
        }
    }
}

fn joined(items: &[Expr], separator: &str) -> String {
    items.iter().map(expression).collect::<Vec<_>>().join(separator)
}

fn repetition(times: Times) -> String {
    match times {
        Times::OPTIONAL => "?".to_owned(),
        Times::ANY => "*".to_owned(),
        Times::SOME => "+".to_owned(),
        Times { min, max: None } => format!("{{{min},}}"),
        Times { min, max: Some(max) } if min == max => format!("{{{min}}}"),
        Times { min, max: Some(max) } => format!("{{{min},{max}}}"),
    }
}

/// Twelve significant digits and no exponent, which NLTK does not read.
fn decimal(probability: f64) -> String {
    let rounded: f64 = format!("{probability:.11e}").parse().expect("a float reads its own form");
    if rounded.fract() == 0.0 { format!("{rounded:.1}") } else { rounded.to_string() }
}

/// A name for each symbol: its own where arrow notation can hold it, else one like it, else `Xn`.
pub fn names(symbols: &[Symbol], is_used: impl Fn(Id) -> bool) -> Vec<String> {
    let mut taken: FxHashSet<String> =
        symbols.iter().filter_map(Symbol::name).map(String::from).collect();
    let mut numbers = 1..;
    let mut numbered = |stem: &str| {
        let mut names = numbers.by_ref().map(|number: u64| format!("{stem}{number}"));
        names.find(|name| taken.insert(name.clone())).expect("the numbers do not end")
    };
    // The copies that a difference makes of a symbol share its name.
    let mut given = FxHashSet::default();
    let name_of = |(id, symbol): (Id, &Symbol)| match symbol {
        _ if !is_used(id) => String::new(),
        Symbol::Terminal(it) => terminal(it),
        Symbol::Named(name)
            if plain_name(name) == *name && name != EMPTY && given.insert(name.clone()) =>
        {
            name.clone()
        }
        Symbol::Named(name) => numbered(&plain_name(name)),
        _ => numbered("X"),
    };
    (0..).zip(symbols).map(name_of).collect()
}

fn plain_name(name: &str) -> String {
    let is_plain =
        |at, it: char| it.is_alphanumeric() || at > 0 && matches!(it, '-' | '/' | '^' | '\'');
    name.char_indices().map(|(at, it)| if is_plain(at, it) { it } else { '_' }).collect()
}

/// A grammar in Chomsky normal form, a rule a line, that reads its input as the original does.
pub fn normal_form(grammar: &Grammar, is_weighted: bool) -> Result<Vec<u8>, Unspellable> {
    let lefts: FxHashSet<Id> = grammar.rules.iter().map(|rule| rule.left).collect();
    let names = names(&grammar.symbols, |symbol| lefts.contains(&symbol));
    let (mut rules, mut has_words) = (Vec::new(), false);
    for rule in &grammar.rules {
        let terminal = rule.right.first().and_then(|&it| grammar.symbols[it as usize].terminal());
        has_words |= matches!(terminal, Some(Terminal::Word(_)));
        let rights = match (terminal, &rule.right[..]) {
            (Some(terminal), _) => loadable(terminal)?,
            (None, &[first, second]) => {
                vec![format!("{} {}", names[first as usize], names[second as usize]).into()]
            }
            (None, _) => vec![EMPTY.into()],
        };
        let probability =
            if is_weighted { format!(" [{}]", decimal(rule.probability)) } else { String::new() };
        for right in rights {
            rules.extend(
                [
                    names[rule.left as usize].as_bytes(),
                    b" -> ",
                    &right,
                    probability.as_bytes(),
                    b"\n",
                ]
                .concat(),
            );
        }
    }
    let directive = match grammar.tokens {
        Tokens::Chars => "%tokens char\n",
        Tokens::Bytes => "%tokens byte\n",
        Tokens::Words if !has_words => "%tokens word\n",
        _ => "",
    };
    Ok([directive.as_bytes(), &rules].concat())
}

/// Alternatives in arrow notation that together match what `spelled` does.
fn loadable(spelled: &Terminal) -> Result<Vec<Vec<u8>>, Unspellable> {
    let range = |&(first, last): &(_, _)| match first == last {
        true if visible(first).is_some() => character(first).into(),
        true => loadable_code(first).into(),
        false => format!("[{}-{}]", loadable_code(first), loadable_code(last)).into(),
    };
    let quoted = match spelled {
        Terminal::Chars(set) => return Ok(set.ranges().iter().map(range).collect()),
        Terminal::Word(word) => [b"'", b"\""]
            .into_iter()
            .find(|quote| !word.contains_str(quote))
            .map(|quote| [quote, &word[..], quote].concat()),
        Terminal::CaselessWord(_) | Terminal::Token(_) => None,
    };
    quoted.map(|word| vec![word]).ok_or_else(|| Unspellable(terminal(spelled)))
}
