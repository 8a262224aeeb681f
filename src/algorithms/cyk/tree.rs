//! A derivation in the binary grammar, read back as a tree in the user's own rules.

use super::binary::RuleId;
use super::grammar::{Id, Symbol};
use super::parser::Language;

/// One step of a walk through a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    Open(&'a str),
    Leaf(&'a [u8]),
    Close,
}

enum Task {
    Expand(Id),
    Close,
    EndLiteral,
}

/// Walks the tree that `derivation` gives `text`. Groups vanish into the node above them.
pub fn events<'a>(
    language: &'a Language,
    derivation: &'a [RuleId],
    text: &'a [u8],
) -> impl Iterator<Item = Event<'a>> {
    let grammar = &language.grammar;
    let (mut rules, mut tokens) = (derivation.iter(), language.alphabet.tokens(text).peekable());
    let mut tasks = vec![Task::Expand(grammar.start)];
    let (mut literal_start, mut end) = (None, 0);
    std::iter::from_fn(move || {
        loop {
            let symbol = match tasks.pop()? {
                Task::Expand(symbol) => &grammar.symbols[symbol as usize],
                Task::Close => return Some(Event::Close),
                Task::EndLiteral => return Some(Event::Leaf(&text[literal_start.take()?..end])),
            };
            match symbol {
                Symbol::Terminal(_) => {
                    let token = tokens.next()?;
                    end = token.end;
                    if literal_start.is_none() {
                        return Some(Event::Leaf(&text[token.start..end]));
                    }
                    continue;
                }
                Symbol::Named(_) => tasks.push(Task::Close),
                Symbol::Literal => {
                    literal_start = Some(tokens.peek()?.start);
                    tasks.push(Task::EndLiteral);
                }
                Symbol::Group | Symbol::Loop => {}
            }
            tasks.extend(grammar.rule(*rules.next()?).body.symbols().rev().map(Task::Expand));
            if let Some(name) = symbol.name() {
                return Some(Event::Open(name));
            }
        }
    })
}
