//! The rules of a file, together with those that it imports.

use rustc_hash::FxHashMap;

use super::statement::{self, Import, Rule, Verb};
use super::symbols::Symbols;
use super::{common, regex};
use crate::formats::grammar::cursor::Cursor;
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::{Expr, Name};

/// How often files are read in all. That ends a circle of imports, and a tree that doubles.
const MAX_IMPORTS: usize = 200;

#[derive(Default)]
pub struct Module<'a> {
    /// The file's own come first.
    pub rules: Vec<Rule<'a>>,
    pub own: usize,
    pub positions: FxHashMap<&'a [u8], usize>,
    pub ignored: Vec<Rule<'a>>,
}

pub struct Loader<'a> {
    pub symbols: Symbols<'a>,
    imports: usize,
}

impl<'a> Loader<'a> {
    pub fn new(symbols: Symbols<'a>) -> Self {
        Self { symbols, imports: 0 }
    }

    /// Reads a file that is in `folder`, as seen from the grammar's own.
    pub fn load(&mut self, cursor: Cursor<'a>, folder: &str) -> Result<Module<'a>, Diagnostic> {
        let statements = statement::read(cursor, &mut self.symbols)?;
        let (defined, changed): (Vec<_>, _) =
            statements.rules.into_iter().partition(|it| it.0 == Verb::Define);
        let mut module =
            Module { own: defined.len(), ignored: statements.ignored, ..Module::default() };
        defined.into_iter().try_for_each(|(_, rule)| module.define(rule))?;
        let is_extended = |[_, alias]: &[Name; 2]| {
            changed.iter().any(|(verb, rule)| *verb == Verb::Extend && rule.name.text == alias.text)
        };
        for import in merged(statements.imports) {
            let rules = match !import.is_relative && common::has_library(&import.path) {
                true if import.path == "common" && import.names.iter().any(is_extended) => {
                    self.of_composed_library(import)?
                }
                true => self.of_library(&import)?,
                false => self.of_file(&import, cursor, folder)?,
            };
            rules.into_iter().try_for_each(|rule| module.define(rule))?;
        }
        changed.into_iter().try_for_each(|(verb, rule)| module.change(verb, rule))?;
        Ok(module)
    }

    fn of_library(&mut self, import: &Import<'a>) -> Result<Vec<Rule<'a>>, Diagnostic> {
        let rule = |&[name, alias]: &[Name<'a>; 2]| {
            let pattern = common::terminal(&import.path, &name.to_string())
                .ok_or_else(|| lacks(import, name))?;
            let body = regex::read(Cursor::new(pattern.as_bytes(), true), regex::Flags::default())?;
            let pattern = self.symbols.pattern(format!("/{pattern}/").as_bytes(), body, name.at);
            Ok(Rule::new(alias, vec![(Expr::Name(pattern), name.at)]))
        };
        import.names.iter().map(rule).collect()
    }

    /// The same, with terminals that name their parts.
    fn of_composed_library(&mut self, import: Import<'a>) -> Result<Vec<Rule<'a>>, Diagnostic> {
        let mut module = self.load(Cursor::new(common::COMPOSED.as_bytes(), true), "")?;
        for rule in &mut module.rules {
            rule.name.at = import.at;
            for (body, at) in &mut rule.alternatives {
                *at = import.at;
                body.walk_mut(&mut |expr| {
                    if let Expr::Name(name) = expr {
                        name.at = import.at;
                    }
                });
            }
        }
        let (names, others) = import.names.iter().partition(|it| module.rule(it[0].text).is_some());
        let others =
            self.of_library(&Import { names: others, path: import.path.clone(), ..import })?;
        Ok([self.renamed(module, &Import { names, ..import })?, others].concat())
    }

    fn of_file(
        &mut self,
        import: &Import<'a>,
        importer: Cursor,
        folder: &str,
    ) -> Result<Vec<Rule<'a>>, Diagnostic> {
        self.imports += 1;
        if self.imports > MAX_IMPORTS {
            let message =
                format!("the imports go round in a circle, or past the limit of {MAX_IMPORTS}");
            return Err(Diagnostic::new(import.at, message));
        }
        let (files, path) = (self.symbols.files, format!("{folder}{}.lark", import.path));
        let cursor = files.import(&path, import.at, importer)?;
        let module = self.load(cursor, &path[..path.rfind('/').map_or(0, |at| at + 1)])?;
        self.renamed(module, import)
    }

    /// All the rules of `module`. Those that are not asked for are called `file.name`.
    fn renamed(
        &mut self,
        mut module: Module<'a>,
        import: &Import<'a>,
    ) -> Result<Vec<Rule<'a>>, Diagnostic> {
        let files = self.symbols.files;
        if let Some(&[name, _]) =
            import.names.iter().find(|it| !module.positions.contains_key(it[0].text))
        {
            return Err(lacks(import, name));
        }
        let aliases: FxHashMap<_, _> =
            import.names.iter().map(|[name, alias]| (name.text, alias.text)).collect();
        let rename = |name: &'a [u8]| {
            let private = || files.keep(&[import.path.as_bytes(), b".", name].concat());
            aliases.get(name).copied().unwrap_or_else(private)
        };
        for rule in &mut module.rules {
            rule.parameters
                .iter_mut()
                .chain([&mut rule.name])
                .for_each(|it| it.text = rename(it.text));
            rule.alternatives
                .iter_mut()
                .try_for_each(|(body, _)| self.symbols.rename_all(body, &rename))?;
        }
        Ok(module.rules)
    }
}

/// One import for each file, with each name once.
fn merged(mut imports: Vec<Import>) -> Vec<Import> {
    imports.sort_by(|a, b| a.path.cmp(&b.path));
    imports.dedup_by(|next, kept| {
        next.path == kept.path && {
            kept.names.append(&mut next.names);
            true
        }
    });
    for import in &mut imports {
        import.names.sort_by_key(|names| names.map(|name| name.text));
        import.names.dedup_by_key(|names| names.map(|name| name.text));
    }
    imports
}

fn lacks(import: &Import, name: Name) -> Diagnostic {
    Diagnostic::new(name.at, format!("{} has no {name}", import.path))
}

impl<'a> Module<'a> {
    pub fn rule(&self, name: &[u8]) -> Option<&Rule<'a>> {
        self.positions.get(name).map(|&at| &self.rules[at])
    }

    pub fn define(&mut self, rule: Rule<'a>) -> Result<(), Diagnostic> {
        let name = rule.name;
        if self.positions.insert(name.text, self.rules.len()).is_some() {
            let message = format!(
                "{name} is defined twice; %override replaces a rule, and %extend adds to it"
            );
            return Err(Diagnostic::new(name.at, message));
        }
        self.rules.push(rule);
        Ok(())
    }

    fn change(&mut self, verb: Verb, mut rule: Rule<'a>) -> Result<(), Diagnostic> {
        let unknown =
            || Diagnostic::new(rule.name.at, format!("{} has no rule to change", rule.name));
        let old = &mut self.rules[*self.positions.get(rule.name.text).ok_or_else(unknown)?];
        if verb == Verb::Extend {
            // A template's parameters keep the names that its own file gave them.
            for (body, _) in &mut rule.alternatives {
                body.walk_mut(&mut |expr| {
                    if let Expr::Name(name) = expr {
                        let mut pairs = rule.parameters.iter().zip(&old.parameters);
                        name.text = pairs
                            .find(|it| it.0.text == name.text)
                            .map_or(name.text, |it| it.1.text);
                    }
                });
            }
            old.alternatives.splice(..0, rule.alternatives);
        } else {
            *old = rule;
        }
        Ok(())
    }
}
