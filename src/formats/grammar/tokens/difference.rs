//! `A - B` within a token rule. A lexer's threads cannot veto each other, so the difference is made
//! a deterministic automaton beforehand.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::grammar::Tokens;
use crate::algorithms::cyk::regular::{Dfa, RegularityError, Rules};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::lower;
use crate::formats::grammar::syntax::{Definition, Expr, Name, Syntax};

/// The alternatives of each name.
pub type Definitions<'s, 'a> = FxHashMap<&'a [u8], Vec<&'s Definition<'a>>>;

/// The automaton of `difference`, whose minus sign is at `at`, and the rules that it took.
pub fn automaton<'a>(
    difference: &Expr<'a>,
    at: usize,
    all: &Definitions<'_, 'a>,
) -> Result<(Dfa, usize), Diagnostic> {
    let name = Name { text: b"-", at };
    let (mut definitions, mut seen) =
        (vec![Definition::new(name, difference.clone())], FxHashSet::default());
    let mut next = 0;
    while let Some(definition) = definitions.get(next) {
        let mut used = Vec::new();
        definition
            .body
            .for_each_name(|it| used.extend(all.get(it.text).filter(|_| seen.insert(it.text))));
        definitions.extend(used.into_iter().flatten().map(|&it| it.clone()));
        next += 1;
    }
    let grammar =
        lower::lower(&Syntax { definitions, ..Syntax::default() }, name.text, Tokens::Chars)?;
    let dfa = Rules::new(&grammar, FxHashMap::default())
        .map_err(RegularityError::from)
        .and_then(|mut it| it.dfa(grammar.start));
    let dfa = dfa.map_err(|refusal| match refusal {
        RegularityError::Recursive(_) => {
            Diagnostic::new(at, "in a token rule, both sides of this - must be regular")
        }
        RegularityError::Limit(limit) => Diagnostic::new(at, limit.to_string()),
    })?;
    Ok((dfa, grammar.rules.len()))
}
