use crate::algorithms::cyk::binary::Binary;
use crate::algorithms::cyk::grammar::{Grammar, Id, Rule, Symbol, Terminal, Tokens};
use crate::algorithms::cyk::textbook::Table;

#[test]
fn a_span_is_derived_from_its_parts() {
    // S → a S b | ε
    let (s, a, b): (Id, Id, Id) = (0, 1, 2);
    let word = |text: &str| Symbol::Terminal(Terminal::Word(text.into()));
    let grammar = Binary::new(&Grammar {
        symbols: vec![Symbol::Named("S".into()), word("a"), word("b")],
        rules: vec![Rule::new(s, vec![a, s, b]), Rule::new(s, vec![])],
        rewrites: vec![],
        start: s,
        tokens: Tokens::Words,
        lexicon: None,
    });
    let table = Table::fill(&grammar, &[&[a], &[a], &[b], &[b]]);
    assert!(table.derives(s, 1, 2) && !table.derives(s, 0, 3));
    assert!(table.accepts());
}
