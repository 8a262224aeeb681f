//! Arbitrary bytes as a grammar. Nothing here may panic or hang.

use super::{Document, Files, Notation, Options, Unit, write};
use crate::algorithms::cyk::error::ParseError;
use crate::algorithms::cyk::grammar::Grammar;
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::parser::Parser;
use crate::algorithms::cyk::{cnf, textbook};
use crate::algorithms::simd::SimdLevel;

/// Longer inputs are only slower.
const MAX_INPUT_LEN: usize = 80;

/// Reads `data` in every notation, and parses what follows its first NUL with each grammar found.
pub fn fuzz(data: &[u8]) {
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let (text, input) = (parts.next().unwrap_or_default(), parts.next().unwrap_or(b"ab"));
    let input = &input[..input.len().min(MAX_INPUT_LEN)];
    let notations = [
        Notation::Arrow,
        Notation::Bnf,
        Notation::Ebnf,
        Notation::Abnf,
        Notation::Gbnf,
        Notation::Iso,
        Notation::Antlr,
        Notation::Lark,
    ];
    let named =
        notations.map(|notation| Options { notation: Some(notation), ..Options::default() });
    let detected = [
        Options { is_general: true, ..Options::default() },
        Options { unit: Some(Unit::Word), is_raw: true, ..Options::default() },
        Options { unit: Some(Unit::Byte), ..Options::default() },
        Options { unit: Some(Unit::Lex), has_caseless_keywords: true, ..Options::default() },
    ];
    let files = Files::new("", text.to_vec());
    for options in named.iter().chain(&detected) {
        let Ok(document) = Document::read(&files, options) else { continue };
        std::hint::black_box((document.findings(), document.rules_as_read()));
        if document.require_defined().is_ok() && document.grammar.rewrites.is_empty() {
            exercise(&document.grammar, input);
        }
    }
}

/// Holds the fast parsers to the textbook's verdict, and the normal form to the grammar's.
fn exercise(grammar: &Grammar, input: &[u8]) {
    let Ok(language) = Language::new(grammar) else { return };
    let Some(is_accepted) = accepts(&language, input) else { return };
    let mut parser = Parser::new(&language, SimdLevel::current());
    if input.len() <= 8 && parser.cut(input).is_ok() {
        let tokens = language
            .alphabet
            .tokens(input, parser.lexemes())
            .map(|it| language.alphabet.terminals(it.class));
        assert_eq!(
            textbook::Table::fill(&language.grammar, &tokens.collect::<Vec<_>>()).accepts(),
            is_accepted
        );
    }
    // A few rules that repeat the empty string can ask for a tree of any size.
    if is_accepted && grammar.rules.len() < 24 {
        let mut parses = parser.parse_all(input).expect("the input was accepted");
        std::hint::black_box((parses.count().ok(), parses.best().ok()));
        if let Ok(Some(derivation)) = parses.next_tree() {
            assert_eq!(language.tree(&derivation, input).walk(|_| Ok::<_, ()>(())), Ok(()));
        }
    }
    if grammar.lexicon.is_none()
        && let Ok(normal) = cnf::convert(grammar, false)
        && let Ok(text) = write::normal_form(&normal, false)
    {
        let options = Options { notation: Some(Notation::Arrow), ..Options::default() };
        let files = Files::new("", text);
        let reloaded = Document::read(&files, &options).expect("the normal form loads");
        let verdict = Language::new(&reloaded.grammar).ok().and_then(|it| accepts(&it, input));
        assert!(verdict.is_none_or(|verdict| verdict == is_accepted));
    }
}

fn accepts(language: &Language, input: &[u8]) -> Option<bool> {
    match Parser::new(language, SimdLevel::current()).recognize(input) {
        Ok(()) => Some(true),
        Err(ParseError::Rejected(rejection)) => {
            Some(language.expected(&rejection.next)).map(|_| false)
        }
        Err(ParseError::Limit(_)) => None,
    }
}
