//! What the user can say about a grammar.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Arrow,
    Bnf,
    Ebnf,
    Abnf,
    Gbnf,
    Iso,
    Antlr,
    Lark,
}

/// What a token of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Word,
    Char,
    Byte,
    /// A match of a token rule.
    Lex,
}

/// Whatever is left out comes from the grammar itself.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub notation: Option<Notation>,
    pub start: Option<&'a [u8]>,
    pub unit: Option<Unit>,
    /// The token rules whose matches are dropped.
    pub skipped: &'a [&'a [u8]],
    /// Whether the words among the strings that are tokens match in any case.
    pub has_caseless_keywords: bool,
    /// Whether a rule may have several symbols on its left.
    pub is_general: bool,
    /// Whether curly quotes are only themselves.
    pub is_raw: bool,
    /// Whether other files supply rules, so that a name without one is no terminal.
    pub borrows: bool,
    /// Whether one parse is wanted, which must then be the one that ANTLR or Lark gives.
    pub prefers: bool,
    /// Whether trees are to be compact, which a Lark grammar says how to do.
    pub is_compact: bool,
}

impl Notation {
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "cfg" | "pcfg" => Some(Self::Arrow),
            "bnf" => Some(Self::Bnf),
            "ebnf" => Some(Self::Ebnf),
            "abnf" => Some(Self::Abnf),
            "gbnf" => Some(Self::Gbnf),
            "iso" | "isoebnf" | "iso-ebnf" => Some(Self::Iso),
            "g4" => Some(Self::Antlr),
            "lark" => Some(Self::Lark),
            _ => None,
        }
    }
}
