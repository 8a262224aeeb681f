//! Templates, such as `list{item}: item ("," item)*`. Each use becomes a rule of its own.

use rustc_hash::FxHashSet;

use super::imports::Module;
use super::statement::Rule;
use super::symbols::Symbols;
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::Name;

/// The names and operators in all the rules that are made from templates.
const MAX_TEMPLATE_PARTS: usize = 1 << 18;

/// The names that some rules lead to.
#[derive(Default)]
pub struct Uses<'a> {
    /// The first use of each.
    pub names: Vec<Name<'a>>,
    seen: FxHashSet<&'a [u8]>,
    parts: usize,
}

impl<'a> Uses<'a> {
    /// Adds all that `roots` lead to, and gives `module` a rule for each use of a template.
    pub fn follow(
        &mut self,
        roots: impl IntoIterator<Item = Name<'a>>,
        module: &mut Module<'a>,
        symbols: &mut Symbols<'a>,
    ) -> Result<(), Diagnostic> {
        let mut next = self.names.len();
        self.add(roots);
        while let Some(&name) = self.names.get(next) {
            next += 1;
            if let Some((template, arguments)) = symbols.uses.get(name.text).cloned() {
                let rule = self.instance(template, &arguments, module, symbols)?;
                module.define(Rule { name, ..rule })?;
            }
            let Some(rule) = module.rule(name.text) else { continue };
            if !rule.parameters.is_empty() {
                return Err(Diagnostic::new(
                    name.at,
                    format!("the template {name} needs arguments"),
                ));
            }
            self.add(rule.names());
        }
        Ok(())
    }

    fn add(&mut self, names: impl IntoIterator<Item = Name<'a>>) {
        self.names.extend(names.into_iter().filter(|name| self.seen.insert(name.text)));
    }

    fn instance(
        &mut self,
        template: Name<'a>,
        arguments: &[Name<'a>],
        module: &Module<'a>,
        symbols: &mut Symbols<'a>,
    ) -> Result<Rule<'a>, Diagnostic> {
        let diagnostic = |cause: String| {
            Diagnostic::new(template.at, format!("the template {template} {cause}"))
        };
        let rule = module.rule(template.text).ok_or_else(|| diagnostic("is undefined".into()))?;
        let (mut rule, parameters) =
            (Rule { parameters: Vec::new(), ..rule.clone() }, &rule.parameters);
        if parameters.len() != arguments.len() {
            return Err(diagnostic(format!(
                "takes {} arguments, not {}",
                parameters.len(),
                arguments.len()
            )));
        }
        let argument = |name: &'a [u8]| {
            parameters.iter().position(|it| it.text == name).map_or(name, |at| arguments[at].text)
        };
        for (body, _) in &mut rule.alternatives {
            body.walk(&mut |_| self.parts += 1);
            symbols.rename_all(body, &argument)?;
        }
        if self.parts > MAX_TEMPLATE_PARTS {
            return Err(diagnostic(format!(
                "makes more parts than the limit of {MAX_TEMPLATE_PARTS}"
            )));
        }
        Ok(rule)
    }
}
