//! How Lark shapes its trees, for `--compact`.
//!
//! What belongs to one place in a rule is written there as a *mark*: a name that derives nothing. So it
//! comes out in the right place of any parser's tree.

use super::imports::Module;
use super::statement::{ALIAS, PLACEHOLDER, Rule};
use super::symbols::{Symbols, is_terminal, own_name};
use crate::algorithms::cyk::compact::Shape;
use crate::formats::grammar::syntax::{Expr, Name};
use crate::formats::grammar::vocabulary::Shaping;

const DROPPING: &[u8] = b"{drop}";

fn is_mark(name: &[u8]) -> bool {
    [ALIAS, PLACEHOLDER, DROPPING].iter().any(|mark| name.ends_with(mark))
}

/// Marks the tokens that Lark drops. Strings must not yet stand for the terminals that they equal.
pub fn apply<'a>(module: &mut Module<'a>, symbols: &Symbols<'a>) -> Shaping<'a> {
    let mut shaping = Shaping::default();
    for rule in &mut module.rules {
        let is_phrase = !is_terminal(rule.name.text);
        let shape = match rule.is_optional {
            _ if is_phrase && own_name(rule.name.text).starts_with(b"_") => Shape::Inlined,
            true => Shape::Optional,
            false => Shape::Kept,
        };
        shaping.shapes.insert(rule.name.text, shape);
        if is_phrase {
            mark(rule, symbols);
        }
        for name in rule.names().into_iter().filter(|name| is_mark(name.text)) {
            let shape = match name.text {
                DROPPING => Shape::Dropping,
                text if text.ends_with(ALIAS) => Shape::Alias,
                _ => Shape::Placeholder,
            };
            shaping
                .marks
                .extend(shaping.shapes.insert(name.text, shape).is_none().then_some(name.text));
        }
    }
    shaping
}

fn mark<'a>(rule: &mut Rule<'a>, symbols: &Symbols<'a>) {
    let is_dropped = |name: &[u8]| match symbols.patterns.get(name) {
        _ if rule.keeps_tokens => false,
        Some(_) => symbols.strings.contains(name),
        None => is_terminal(name) && own_name(name).starts_with(b"_"),
    };
    for (body, _) in &mut rule.alternatives {
        mark_within(body, &is_dropped);
        if let Expr::Sequence(items) = body
            && matches!(items.last(), Some(Expr::Name(last)) if last.text.ends_with(ALIAS))
        {
            items.rotate_right(1);
        }
    }
}

/// Returns how many children Lark takes `expr` to have, which is how many placeholders stand for it.
fn mark_within(expr: &mut Expr, is_dropped: &impl Fn(&[u8]) -> bool) -> usize {
    let counts = expr.children_mut().iter_mut().map(|child| mark_within(child, is_dropped));
    let (sum, most) = counts.fold((0, 0), |(sum, most), it| (sum + it, it.max(most)));
    match expr {
        &mut Expr::Name(name) if is_dropped(name.text) => {
            let mark = Name { text: DROPPING, ..name };
            *expr = Expr::Sequence([mark, name].map(Expr::Name).into());
            0
        }
        Expr::Name(name) => {
            usize::from(!is_mark(name.text) && !own_name(name.text).starts_with(b"_"))
        }
        Expr::Choice(items) => {
            if let Some(last) = items.last_mut()
                && matches!(last, Expr::Name(name) if name.text.ends_with(PLACEHOLDER))
            {
                // It only matters whether a node has one child or more.
                *last = Expr::Sequence(vec![last.clone(); most.min(2)]);
            }
            most
        }
        Expr::Repeat(_, times) => most * times.max.map_or(0, |max| max.min(2) as usize),
        _ => sum,
    }
}
