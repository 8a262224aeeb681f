//! Lark makes one regular expression of a terminal, in which the first alternative to match wins.
//! It puts the widest first, so that `"l" | "ll"` takes both letters.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::imports::Module;
use super::symbols::{Symbols, is_terminal};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::MAX_NESTING;
use crate::formats::grammar::syntax::{Expr, Name};
use crate::formats::grammar::width::Width;

/// The `(?:` and `)` that Lark puts around a choice or a repetition.
const GROUP_LEN: usize = 4;

/// What alternatives are sorted by: their width, and then the length of their regular expression.
pub type Size = (Width, usize);

pub struct Terminals<'s, 'a> {
    module: &'s mut Module<'a>,
    symbols: &'s Symbols<'a>,
    /// One that is under way has `None`.
    sizes: FxHashMap<&'a [u8], Option<Size>>,
}

impl<'s, 'a> Terminals<'s, 'a> {
    pub fn new(module: &'s mut Module<'a>, symbols: &'s Symbols<'a>) -> Self {
        Self { module, symbols, sizes: FxHashMap::default() }
    }

    /// Sorts the alternatives of a terminal, and of those that it uses, `depth` levels down.
    pub fn arrange(&mut self, name: Name<'a>, depth: usize) -> Result<Size, Diagnostic> {
        let diagnostic = |cause: &str| Diagnostic::new(name.at, format!("{name} {cause}"));
        if let Some(pattern) = self.symbols.patterns.get(name.text) {
            return Ok((Width::of(pattern, &|_| Width::default()), name.text.len() - "//".len()));
        }
        if let Some(known) = self.sizes.get(name.text) {
            return known
                .ok_or_else(|| diagnostic("is within itself, so this terminal is not regular"));
        }
        // A name with no rule is reported as that, later.
        let Some(&at) = self.module.positions.get(name.text) else { return Ok(UNKNOWN) };
        if depth > 0 && !is_terminal(name.text) {
            return Err(diagnostic("is a rule, which a terminal cannot use"));
        }
        if depth > MAX_NESTING {
            return Err(diagnostic(&format!("is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.sizes.insert(name.text, None);
        let mut alternatives = std::mem::take(&mut self.module.rules[at].alternatives);
        let size = self.sort(&mut alternatives, |(body, _)| body, depth)?;
        self.module.rules[at].alternatives = alternatives;
        self.sizes.insert(name.text, Some(size));
        Ok(size)
    }

    fn sort<T>(
        &mut self,
        alternatives: &mut Vec<T>,
        body: for<'t> fn(&'t mut T) -> &'t mut Expr<'a>,
        depth: usize,
    ) -> Result<Size, Diagnostic> {
        let sized =
            alternatives.drain(..).map(|mut it| Ok((self.size(body(&mut it), depth + 1)?, it)));
        let mut sized = sized.collect::<Result<Vec<_>, Diagnostic>>()?;
        sized.sort_by_key(|&(size, _)| Reverse(size));
        let either =
            |a: Size, b: Size| (a.0.either(b.0), a.1.saturating_add(b.1).saturating_add(1));
        let (width, len) = sized.iter().map(|it| it.0).reduce(either).unwrap_or(UNKNOWN);
        alternatives.extend(sized.into_iter().map(|it| it.1));
        Ok((width, len.saturating_add(if alternatives.len() > 1 { GROUP_LEN } else { 0 })))
    }

    fn size(&mut self, expr: &mut Expr<'a>, depth: usize) -> Result<Size, Diagnostic> {
        match expr {
            Expr::Name(name) => self.arrange(*name, depth),
            Expr::Choice(items) => self.sort(items, |item| item, depth),
            Expr::Repeat(item, times) => {
                let (width, len) = self.size(item, depth + 1)?;
                Ok((width.repeated(*times), len.saturating_add(GROUP_LEN + 1)))
            }
            _ => expr.children_mut().iter_mut().try_fold(Size::default(), |sum, item| {
                let (width, len) = self.size(item, depth + 1)?;
                Ok((sum.0.then(width), sum.1.saturating_add(len)))
            }),
        }
    }
}

const UNKNOWN: Size = (Width::exactly(1), 0);
