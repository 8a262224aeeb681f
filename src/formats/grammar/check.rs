//! Mistakes in a grammar whose syntax is right.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Diagnostic, Place};
use super::files::Files;
use super::syntax::{Expr, Name, Syntax, Times};
use super::write;
use crate::algorithms::cyk::grammar::Grammar;

/// How far from 1 the probabilities of a symbol may add up, as in NLTK.
const PROBABILITY_SLACK: f64 = 0.01;

#[derive(Debug)]
pub struct Finding {
    pub place: Place,
    /// `undefined`, `unreachable`, `unproductive` or `unnormalized`.
    pub problem: &'static str,
    pub name: String,
}

/// Refuses rules that are not context-free, or if `is_general`, those that shorten the string.
pub fn rewrites(source: &Syntax, start: &[u8], is_general: bool) -> Result<(), Diagnostic> {
    let Some(first) = source.rewrites.first() else { return Ok(()) };
    if !is_general {
        let message = "this rule has several symbols on its left, so it is not context-free; --general allows that";
        return Err(Diagnostic::new(first.at, message));
    }
    // The start symbol may derive the empty string, if no derivation comes back to it.
    let mut is_start_used = false;
    for_each_use(source, |name| is_start_used |= name.text == start);
    let empty = source.definitions.iter().filter(|it| it.body.children().is_empty());
    let empty = empty.filter(|it| it.name.text != start || is_start_used).map(|it| it.name.at);
    let shortening =
        source.rewrites.iter().filter(|it| it.right.len() < it.left.len()).map(|it| it.at);
    let message = "this rule shortens the string, which --general does not allow";
    empty.chain(shortening).min().map_or(Ok(()), |at| Err(Diagnostic::new(at, message)))
}

/// Fails at the first name that has no rule or a flawed one, and then at the first prose, if a parse
/// could come to them. If `is_strict`, such a name is an error anywhere.
pub fn defined(source: &Syntax, start: &[u8], is_strict: bool) -> Result<(), Diagnostic> {
    let names = defined_names(source);
    let reachable = LazyCell::new(|| reachable(source, start));
    let matters = |name: &[u8]| is_strict || reachable.contains(name);
    if let Some((_, flaw)) = source.flaws.iter().find(|(name, _)| matters(name)) {
        return Err(Diagnostic { at: flaw.at, message: flaw.message.clone() });
    }
    if let Some(name) = undefined(source, &names).iter().find(|name| matters(name.text)) {
        let alike = names.keys().filter(|other| other.eq_ignore_ascii_case(name.text)).min();
        let hint = match alike {
            Some(alike) => format!("; is {} meant?", String::from_utf8_lossy(alike)),
            None if source.has_caseless_names => "; --with FILE adds rules".to_owned(),
            None => String::new(),
        };
        return Err(Diagnostic::new(name.at, format!("{name} is undefined{hint}")));
    }
    let mut prose =
        source.definitions.iter().filter_map(|it| Some((it.name, first_prose(&it.body)?)));
    prose.find(|(name, _)| reachable.contains(name.text)).map_or(Ok(()), |(_, prose)| {
        let prose_text = write::expression(&Expr::Prose(prose));
        let hint = "write a rule for it, or name a file that has one with --with";
        Err(Diagnostic::new(
            prose.at,
            format!("{prose_text} is prose, which cannot be matched; {hint}"),
        ))
    })
}

pub fn findings(source: &Syntax, start: &[u8], grammar: &Grammar, files: &Files) -> Vec<Finding> {
    let (names, reachable) = (defined_names(source), reachable(source, start));
    let productive = grammar.symbols.iter().zip(grammar.productive());
    let mut is_barren = FxHashMap::default();
    for (name, is_productive) in productive.filter_map(|(it, is)| Some((it.name()?, is))) {
        // Copies of a symbol share its name, and each derives a part of its strings.
        *is_barren.entry(name).or_insert(true) &= !is_productive;
    }
    let mut sums = FxHashMap::<_, f64>::default();
    for definition in &source.definitions {
        if let Some(probability) = definition.probability {
            *sums.entry(definition.name.text).or_default() += probability;
        }
    }

    let mut found: Vec<_> =
        undefined(source, &names).into_iter().map(|name| (name, "undefined")).collect();
    for name in names.into_values().flatten() {
        let problems = [
            (!reachable.contains(name.text), "unreachable"),
            (
                source.rewrites.is_empty() && is_barren.get(&name.to_string()[..]) == Some(&true),
                "unproductive",
            ),
            (
                sums.get(name.text).is_some_and(|sum| (sum - 1.0).abs() > PROBABILITY_SLACK),
                "unnormalized",
            ),
        ];
        found.extend(
            problems.into_iter().filter(|&(has, _)| has).map(|(_, problem)| (name, problem)),
        );
    }
    found.sort_unstable_by_key(|&(name, problem)| (name.at, problem));
    let place = files.places();
    let placed = |(name, problem): (Name, _)| Finding {
        place: place(Some(name.at)),
        problem,
        name: name.to_string(),
    };
    found.into_iter().map(placed).collect()
}

/// Each name that is on a left side, with the first such place unless it is built in.
type Defined<'a> = FxHashMap<&'a [u8], Option<Name<'a>>>;

fn defined_names<'a>(source: &Syntax<'a>) -> Defined<'a> {
    let mut names: Defined = source.built_in.iter().map(|it| (it.name.text, None)).collect();
    let mut add = |name: Name<'a>| _ = names.entry(name.text).or_insert(Some(name));
    source.definitions.iter().for_each(|definition| add(definition.name));
    source
        .rewrites
        .iter()
        .flat_map(|it| &it.left)
        .for_each(|symbol| symbol.for_each_name(&mut add));
    names
}

fn for_each_use<'a>(source: &Syntax<'a>, mut visit: impl FnMut(Name<'a>)) {
    let bodies = source.definitions.iter().map(|definition| &definition.body);
    let rights = source.rewrites.iter().flat_map(|rewrite| &rewrite.right);
    bodies.chain(rights).for_each(|expr| expr.for_each_name(&mut visit));
}

/// The first use of each name that has no rule.
fn undefined<'a>(source: &Syntax<'a>, names: &Defined) -> Vec<Name<'a>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for_each_use(source, |name| {
        if !names.contains_key(name.text) && seen.insert(name.text) {
            found.push(name);
        }
    });
    found
}

/// The names that the start symbol's rule leads to. Unlike the lowered rules, this counts the use
/// of a name in `A - B`.
fn reachable<'a>(source: &Syntax<'a>, start: &'a [u8]) -> FxHashSet<&'a [u8]> {
    let mut bodies = FxHashMap::<_, Vec<_>>::default();
    for definition in source.all_definitions() {
        bodies.entry(definition.name.text).or_default().push(&definition.body);
    }
    for rewrite in &source.rewrites {
        let mut add = |name: Name<'a>| bodies.entry(name.text).or_default().extend(&rewrite.right);
        rewrite.left.iter().for_each(|symbol| symbol.for_each_name(&mut add));
    }
    let (mut seen, mut pending) = (FxHashSet::default(), vec![start]);
    // Each token rule has a say in how the input is cut.
    pending.extend(source.vocabulary.iter().flat_map(|it| &it.rules).map(|rule| rule.name));
    while let Some(name) = pending.pop() {
        seen.insert(name);
        for body in bodies.remove(name).unwrap_or_default() {
            body.for_each_name(|used| pending.push(used.text));
        }
    }
    seen
}

/// Prose that repeats zero times, as in `0<pchar>`, need not be matched.
fn first_prose<'a>(expr: &Expr<'a>) -> Option<Name<'a>> {
    match expr {
        Expr::Prose(prose) => Some(*prose),
        Expr::Repeat(_, Times { max: Some(0), .. }) => None,
        _ => expr.children().iter().find_map(first_prose),
    }
}
