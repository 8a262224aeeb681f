//! What the REx parser generator adds to the W3C's EBNF: token rules after `<?TOKENS?>`, and
//! whitespace that the other rules leave unsaid.
//!
//! REx's lexer tries only the tokens that can come next, so reading characters comes close to it.
//! What it does not give is the lexer's say in where a token ends, and that gets a warning.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::grammar::syntax::{Expr, Name, Syntax, Times};
use crate::text::symbol_set::SymbolSet;

/// The offsets of the marks that a file has.
#[derive(Default)]
pub struct Marks {
    /// `<?TOKENS?>`
    pub tokens: Option<usize>,
    /// Each `/* ws: definition */`, whose rule is the whitespace.
    pub whitespace: Vec<usize>,
    /// Each `/* ws: explicit */`, whose rule has no more whitespace than it says.
    pub explicit: Vec<usize>,
    /// Each head `Name? ::=`, whose token ends as early as it can.
    pub shortest: Vec<usize>,
}

pub fn apply<'a>(source: &mut Syntax<'a>, marks: &Marks) {
    let Some(tokens_at) = marks.tokens else { return };
    part_tokens_from_rules(source, tokens_at);
    for definition in &mut source.definitions {
        if marks.shortest.binary_search(&definition.name.at).is_ok() {
            let any = Expr::Set(SymbolSet::default().complement());
            let more = Expr::Repeat(Box::new(any), Times::SOME);
            let longer = Expr::Sequence(vec![definition.body.clone(), more]);
            definition.body =
                Expr::Except(Box::new([definition.body.clone(), longer]), definition.at);
        }
    }

    let rule_at = |&at: &usize| {
        let before = source.definitions.partition_point(|it| it.name.at < at);
        Some(source.definitions[before.checked_sub(1)?].name)
    };
    let Some(whitespace) = marks.whitespace.first().and_then(rule_at) else { return };
    let explicit: FxHashSet<_> =
        marks.explicit.iter().filter_map(rule_at).map(|it| it.text).collect();
    let is_spaced = |name: Name| {
        name.at < tokens_at && name.text != whitespace.text && !explicit.contains(name.text)
    };
    let spaced: FxHashSet<_> = source
        .definitions
        .iter()
        .map(|it| it.name)
        .filter(|&it| is_spaced(it))
        .map(|it| it.text)
        .collect();
    for definition in source.definitions.iter_mut().filter(|it| is_spaced(it.name)) {
        add_whitespace(&mut definition.body, whitespace, &spaced);
    }
}

/// `Name^Context` is the token `Name`. Where a rule has that name too, the token keeps the longer one.
fn part_tokens_from_rules<'a>(source: &mut Syntax<'a>, tokens_at: usize) {
    let stem = |name: &'a [u8]| name.split(|&byte| byte == b'^').next().unwrap_or(name);
    let heads = source.definitions.iter().map(|definition| definition.name);
    let rules: FxHashSet<_> =
        heads.filter(|name| name.at < tokens_at).map(|name| name.text).collect();
    let mut tokens = FxHashMap::default();
    for definition in &source.definitions {
        definition.body.for_each_name(|Name { text, .. }| {
            if stem(text) != text && rules.contains(stem(text)) {
                tokens.entry(stem(text)).or_insert(text);
            }
        });
    }
    let rename = |name: &mut Name<'a>| {
        if name.at > tokens_at || stem(name.text) != name.text {
            name.text = tokens.get(stem(name.text)).copied().unwrap_or(stem(name.text));
        }
    };
    for definition in &mut source.definitions {
        rename(&mut definition.name);
        definition.body.walk_mut(&mut |expr| {
            if let Expr::Name(name) = expr {
                rename(name);
            }
        });
    }
}

/// Lets whitespace come before all in `expr` that does not see to that itself.
fn add_whitespace<'a>(expr: &mut Expr<'a>, whitespace: Name<'a>, spaced: &FxHashSet<&[u8]>) {
    match expr {
        Expr::Name(name) if spaced.contains(name.text) => {}
        Expr::Sequence(_) | Expr::Choice(_) | Expr::Repeat(..) => {
            expr.children_mut().iter_mut().for_each(|it| add_whitespace(it, whitespace, spaced));
        }
        _ => {
            let gap = Expr::Repeat(Box::new(Expr::Name(whitespace)), Times::ANY);
            *expr = Expr::Sequence(vec![gap, std::mem::replace(expr, Expr::EMPTY)]);
        }
    }
}
