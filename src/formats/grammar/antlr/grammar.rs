//! The rules of a grammar and of all the files that it names.

use rustc_hash::FxHashSet;

use super::code::{expect, keyword, name, skip_blanks};
use super::header::{Header, Sort};
use super::rule::{Rule, is_token_name};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::files::Files;
use crate::formats::grammar::syntax::Name;

pub struct Grammar<'a> {
    pub sort: Sort,
    pub is_caseless: bool,
    /// Each rule, with its mode.
    pub rules: Vec<(Rule<'a>, usize)>,
    pub modes: Vec<&'a [u8]>,
    /// The names in `tokens { … }`.
    pub declared: Vec<Name<'a>>,
    pub warnings: Vec<Diagnostic>,
    defined: FxHashSet<&'a [u8]>,
}

impl<'a> Grammar<'a> {
    pub fn read(cursor: Cursor<'a>, files: &'a Files) -> Result<Self, Diagnostic> {
        let root = Header::read(cursor)?;
        let (sort, is_caseless, lexer) = (root.sort, is_caseless(&root), root.option("tokenVocab"));
        if sort == Sort::Parser && lexer.is_none() {
            let message = "a parser grammar must name its lexer: options { tokenVocab = NAME; }";
            return Err(Diagnostic::new(root.name.at, message));
        }
        // A lexer's own tokenVocab only gives its tokens their numbers.
        let lexer = lexer.filter(|_| sort != Sort::Lexer).map(|it| beside(cursor, files, it));
        let (rules, declared, warnings, defined) = Default::default();
        let modes = vec![&b"DEFAULT_MODE"[..]];
        let mut grammar = Self { sort, is_caseless, rules, modes, declared, warnings, defined };
        for root in [Some(root), lexer.transpose()?].into_iter().flatten() {
            grammar.add_with_imports(root, files)?;
        }
        Ok(grammar)
    }

    /// Of two rules for a name, the importer's stands, or else that of the earlier import.
    fn add_with_imports(&mut self, root: Header<'a>, files: &'a Files) -> Result<(), Diagnostic> {
        if let Some(class) = root.option("superClass").filter(|_| root.sort == Sort::Lexer) {
            let message = format!(
                "the lexer's class {class} may change tokens, but is code, which is not run"
            );
            self.warnings.push(Diagnostic::new(class.at, message));
        }
        let (is_caseless, mut seen) = (is_caseless(&root), FxHashSet::from_iter([root.name.text]));
        let mut pending = vec![root];
        while let Some(header) = pending.pop() {
            for &import in header.imports.iter().rev().filter(|it| seen.insert(it.text)) {
                pending.push(beside(header.rest, files, import)?);
            }
            self.add(header, files, is_caseless)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        header: Header<'a>,
        files: &'a Files,
        is_caseless: bool,
    ) -> Result<(), Diagnostic> {
        let (mut cursor, mut mode, mut own) = (header.rest, 0, FxHashSet::default());
        self.declared.extend(header.declared);
        while skip_blanks(&mut cursor)?.is_some() {
            if keyword(&mut cursor, "mode", is_name_character)? {
                let name = name(&mut cursor)?.text;
                expect(&mut cursor, ";")?;
                mode = self.modes.iter().position(|&it| it == name).unwrap_or(self.modes.len());
                self.modes.extend((mode == self.modes.len()).then_some(name));
                continue;
            }
            let rule = Rule::read(&mut cursor, files, is_caseless)?;
            let name = rule.name;
            if !own.insert(name.text) {
                return Err(Diagnostic::new(
                    name.at,
                    format!("{name} is defined again; join its alternatives with |"),
                ));
            }
            if self.defined.insert(name.text) {
                self.rules.push((rule, mode));
            }
        }
        Ok(())
    }

    pub fn lexer_rules(&self) -> impl Iterator<Item = &(Rule<'a>, usize)> {
        self.rules.iter().filter(|(rule, _)| is_token_name(rule.name.text) && !rule.is_fragment)
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Rule<'a>> {
        self.rules.iter().map(|(rule, _)| rule).filter(|rule| !is_token_name(rule.name.text))
    }
}

fn is_caseless(header: &Header) -> bool {
    header.option("caseInsensitive").is_some_and(|it| it.text == b"true")
}

/// The header of the grammar that `name` names, which is read as the file of `cursor` is.
fn beside<'a>(
    cursor: Cursor<'a>,
    files: &'a Files,
    name: Name<'a>,
) -> Result<Header<'a>, Diagnostic> {
    Header::read(files.import(&format!("{name}.g4"), name.at, cursor)?)
}
