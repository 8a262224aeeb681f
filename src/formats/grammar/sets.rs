//! `A - B` in EBNF. Between sets of characters it is a set again, and one leaf in a tree.

use rustc_hash::FxHashMap;

use super::expression::MAX_NESTING;
use super::syntax::{Expr, Syntax};
use crate::text::symbol;
use crate::text::symbol_set::SymbolSet;

pub struct Sets<'s, 'a> {
    bodies: FxHashMap<&'a [u8], Vec<&'s Expr<'a>>>,
    /// The names worked out so far. One that is no set, or is under way, has `None`.
    known: FxHashMap<&'a [u8], Option<SymbolSet>>,
}

impl<'s, 'a> Sets<'s, 'a> {
    pub fn new(source: &'s Syntax<'a>) -> Self {
        let mut bodies = FxHashMap::<_, Vec<_>>::default();
        for definition in source.all_definitions() {
            bodies.entry(definition.name.text).or_default().push(&definition.body);
        }
        Self { bodies, known: FxHashMap::default() }
    }

    /// The characters of `expr`, if it is a set.
    pub fn characters(&mut self, expr: &Expr<'a>) -> Option<SymbolSet> {
        self.of(expr, 0)
    }

    fn of(&mut self, expr: &Expr<'a>, depth: usize) -> Option<SymbolSet> {
        match expr {
            _ if depth > MAX_NESTING => None,
            Expr::Set(set) => Some(set.clone()),
            Expr::Text(text) if !text.is_empty() && !expr.is_word() => {
                Some(SymbolSet::of(symbol::all(text)))
            }
            Expr::Sequence(items) if items.len() == 1 => self.of(&items[0], depth + 1),
            Expr::Choice(items) => self.union(items.iter(), depth),
            Expr::Except(sides, _) => {
                Some(self.of(&sides[0], depth + 1)?.without(&self.of(&sides[1], depth + 1)?))
            }
            Expr::Name(name) => {
                if let Some(known) = self.known.get(name.text) {
                    return known.clone();
                }
                self.known.insert(name.text, None);
                // A name with no rule is reported as that, later.
                let bodies = self.bodies.remove(name.text).unwrap_or_default();
                let set = self.union(bodies.into_iter(), depth);
                self.known.insert(name.text, set.clone());
                set
            }
            _ => None,
        }
    }

    fn union<'e>(
        &mut self,
        items: impl Iterator<Item = &'e Expr<'a>>,
        depth: usize,
    ) -> Option<SymbolSet>
    where
        'a: 'e,
    {
        let mut ranges = Vec::new();
        for item in items {
            ranges.extend(self.of(item, depth + 1)?.ranges());
        }
        Some(SymbolSet::new(ranges))
    }
}
