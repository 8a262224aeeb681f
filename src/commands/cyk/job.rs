//! What is the same for every input.

use std::sync::OnceLock;

use super::settings::{Format, Question};
use crate::algorithms::cyk::compact::Shape;
use crate::algorithms::cyk::grammar::Grammar;
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::preferred::Preference;
use crate::render::parse::{Form, Printer};
use crate::render::style::Style;

pub struct Job<'a> {
    pub grammar: &'a Grammar,
    pub language: &'a Language,
    pub question: Question,
    pub format: Format,
    pub style: Style,
    pub preference: Option<&'a Preference>,
    /// Under `--compact`.
    pub shapes: Option<&'a [Shape]>,
    pub extraction: Extraction,
    /// Whether to suggest `--tokens lex` when a space is rejected.
    pub seems_to_have_tokens: bool,
    pub printer: OnceLock<Printer>,
}

/// For each symbol, whether `--extract` names it, and whether each `--field` does. A difference or a
/// precedence makes several symbols of one name.
#[derive(Default)]
pub struct Extraction {
    pub is_wanted: Vec<bool>,
    pub fields: Vec<Vec<bool>>,
    pub field_names: Vec<String>,
}

impl Extraction {
    pub fn new(language: &Language, wanted: &str, field_names: Vec<String>) -> Self {
        let symbols = &language.grammar.symbols;
        let is_named = |name: &str| symbols.iter().map(|it| it.name() == Some(name)).collect();
        let fields = field_names.iter().map(|name| is_named(name)).collect();
        Self { is_wanted: is_named(wanted), fields, field_names }
    }
}

impl Job<'_> {
    /// Made when the first tree is printed.
    pub fn printer(&self) -> &Printer {
        let form = if self.format == Format::Json { Form::Json } else { Form::Brackets };
        self.printer.get_or_init(|| Printer::new(&self.language.grammar.symbols, form, self.style))
    }
}
