//! Lexical analysis: cuts text into the tokens of a grammar that has token rules.
//!
//! The rules become one [`nfa`] by Thompson's construction ("Regular expression search algorithm",
//! CACM 11(6), 1968). Its threads run in order of preference, which gives lazy loops their meaning,
//! and each has a stack, so that a rule may call itself. The [`dfa`] is the subset construction,
//! done only for the states that the text comes to. After those, a character costs one look-up.
//!
//! A [`lexicon::Strategy`] says which match is the next token:
//!
//! - [`longest`] is maximal munch, as in lex and ANTLR.
//! - [`guided`] asks the parser, as Lark's dynamic lexer does.
//!
//! Both read past a token's end and come back, which is quadratic at worst, so the work is bounded.

pub mod dfa;
mod guided;
pub mod lexicon;
mod longest;
pub mod nfa;

use dfa::Dfa;
pub use guided::Guide;
use guided::Guided;
use lexicon::{Kind, Lexemes, Lexicon, Strategy};

use super::limits::Limit;

/// One thread's lexer, with the states that it has built.
pub struct Lexer<'a> {
    lexicon: &'a Lexicon,
    dfa: Dfa<'a>,
    guided: Guided<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        Self { lexicon, dfa: Dfa::new(lexicon), guided: Guided::new(lexicon) }
    }

    /// The tokens of `text`. If it cannot all be cut, the last is one that no parser takes.
    pub fn cut(&mut self, text: &[u8], guide: &mut impl Guide) -> Result<Lexemes, Limit> {
        u32::try_from(text.len()).map_err(|_| Limit::Chart)?;
        self.dfa.allow_work_for(text);
        let lexemes = match self.lexicon.strategy {
            Strategy::Longest => longest::cut(self.lexicon, &mut self.dfa, text),
            Strategy::Guided => self.guided.cut(&mut self.dfa, text, guide),
        };
        Ok(Lexemes(Some(lexemes?.into())))
    }

    /// After a guided [`Self::cut`] of `text`: true only if no other cut leads to a parse.
    pub fn was_only_cut(&mut self, text: &[u8], guide: &mut impl Guide) -> Result<bool, Limit> {
        self.dfa.allow_work_for(text);
        self.guided.was_only_cut(&mut self.dfa, text, guide)
    }

    /// Where the token of `kind` that starts at `at` ends, if one does. For a guided lexicon.
    pub fn token_end(
        &mut self,
        kind: Kind,
        text: &[u8],
        at: usize,
    ) -> Result<Option<usize>, Limit> {
        self.guided.token_end(&mut self.dfa, kind, text, at)
    }

    /// Where each skipped match that starts at `at` ends. For a guided lexicon.
    pub fn skipped_ends(&mut self, text: &[u8], at: usize) -> Result<Vec<usize>, Limit> {
        self.guided.skipped_ends(&mut self.dfa, text, at)
    }
}
