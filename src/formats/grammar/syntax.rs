//! What a grammar file says, in the same terms for every notation.

use std::borrow::Cow;
use std::fmt;

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::error::Diagnostic;
use super::options::Unit;
use super::vocabulary::Vocabulary;
use crate::algorithms::cyk::grammar::Tokens;
use crate::text::symbol::{self, Symbol};
use crate::text::symbol_set::SymbolSet;

/// A rule's name, and the offset at which it was written.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

/// How often something repeats. No `max` is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub min: u64,
    pub max: Option<u64>,
}

#[derive(Clone, Debug)]
pub enum Expr<'a> {
    Name(Name<'a>),
    Text(Cow<'a, [u8]>),
    /// Text whose ASCII letters may have either case.
    Caseless(&'a [u8]),
    Set(SymbolSet),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, Times),
    /// What the first matches and the second does not, with the offset of the minus sign.
    Except(Box<[Self; 2]>, usize),
    /// ABNF's `<words for a person to read>`.
    Prose(Name<'a>),
    Marked(Box<Self>, Mark),
    /// The lexer's token of this name.
    Token(&'a [u8]),
}

/// What changes no verdict of a parser, but only what a lexer matches or which parse is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The repetition stops as early as it can.
    Lazy,
    /// The text next to here must match, or must not, and none of it is taken.
    Look { is_behind: bool, is_negated: bool },
}

/// One alternative of a rule, and the offset at which it starts.
#[derive(Clone, Debug)]
pub struct Definition<'a> {
    pub name: Name<'a>,
    pub body: Expr<'a>,
    pub probability: Option<f64>,
    pub at: usize,
}

/// A rule with several symbols on its left, and the offset at which it starts.
#[derive(Debug)]
pub struct Rewrite<'a> {
    pub left: Vec<Expr<'a>>,
    pub right: Vec<Expr<'a>>,
    pub at: usize,
}

#[derive(Debug, Default)]
pub struct Syntax<'a> {
    pub definitions: Vec<Definition<'a>>,
    /// Rules of the notation's own that the definitions use.
    pub built_in: Vec<Definition<'a>>,
    pub rewrites: Vec<Rewrite<'a>>,
    /// The start symbol, if it is not simply the first rule's.
    pub start: Option<Name<'a>>,
    /// The unit that the grammar asks for.
    pub unit: Option<Unit>,
    pub vocabulary: Option<Vocabulary<'a>>,
    pub skips_spaces: bool,
    /// Whether the rules of a [`Mark::Lazy`] repetition are to have the empty one first.
    pub orders_by_greed: bool,
    pub has_caseless_names: bool,
    /// The offsets of the names of rules that only add to another, as with ABNF's `=/`.
    pub extensions: FxHashSet<usize>,
    /// What is wrong with a name's rules, but matters only if a parse could come to them.
    pub flaws: Vec<(&'a [u8], Diagnostic)>,
    /// What was read but cannot be honoured.
    pub warnings: Vec<Diagnostic>,
    /// A sign that the file was written in another notation, and what this one makes of it.
    pub misreading: Option<Diagnostic>,
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.text.as_bstr().fmt(out)
    }
}

impl Times {
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };

    /// The meaning of a postfix `?`, `*` or `+`.
    pub fn of_sign(sign: char) -> Option<Self> {
        match sign {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::ANY),
            '+' => Some(Self::SOME),
            _ => None,
        }
    }

    pub fn new(min: u64, max: Option<u64>, at: usize) -> Result<Self, Diagnostic> {
        match max {
            Some(max) if max < min => Err(Diagnostic::new(
                at,
                format!("nothing repeats at least {min} and at most {max} times"),
            )),
            _ => Ok(Self { min, max }),
        }
    }
}

impl<'a> Expr<'a> {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// The characters with these numbers, one after another.
    pub fn of_symbols(symbols: &[Symbol]) -> Self {
        let as_text: Option<String> = symbols.iter().map(|&it| char::from_u32(it)).collect();
        match as_text {
            Some(text) => Self::Text(text.into_bytes().into()),
            None => {
                Self::Sequence(symbols.iter().map(|&it| Self::Set(SymbolSet::of([it]))).collect())
            }
        }
    }

    /// A number such as `#xE9`, which stays a number where input is read by byte.
    pub fn of_code(code: Symbol) -> Self {
        if matches!(code, 0x80..=0xFF) {
            Self::Set(SymbolSet::of([code]))
        } else {
            Self::of_symbols(&[code])
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(item, _) | Self::Marked(item, _) => std::slice::from_ref(item),
            Self::Except(sides, _) => &sides[..],
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(item, _) | Self::Marked(item, _) => std::slice::from_mut(item),
            Self::Except(sides, _) => &mut sides[..],
            _ => &mut [],
        }
    }

    /// Like [`Self::walk`]. What `visit` puts in an expression's place is walked in turn.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children_mut().iter_mut().for_each(|child| child.walk_mut(visit));
    }

    /// Calls `visit` with this expression and all within it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    pub fn for_each_name(&self, mut visit: impl FnMut(Name<'a>)) {
        self.walk(&mut |expr| {
            if let Self::Name(name) = expr {
                visit(*name);
            }
        });
    }

    /// Whether this is a terminal of several characters.
    pub fn is_word(&self) -> bool {
        matches!(self, Self::Text(text) if symbol::all(text).nth(1).is_some())
    }
}

impl<'a> Definition<'a> {
    pub fn new(name: Name<'a>, body: Expr<'a>) -> Self {
        Self { name, body, probability: None, at: name.at }
    }
}

impl<'a> Syntax<'a> {
    pub fn all_definitions(&self) -> impl Iterator<Item = &Definition<'a>> + Clone {
        self.definitions.iter().chain(&self.built_in)
    }

    /// The name of the rule that `option` names as `chosen`.
    pub fn chosen(&self, chosen: &[u8], option: &str) -> Result<&'a [u8], Diagnostic> {
        let bare = chosen.strip_prefix(b"<").and_then(|name| name.strip_suffix(b">"));
        self.find(chosen).or_else(|| self.find(bare?)).ok_or_else(|| {
            Diagnostic::of_whole(format!(
                "has no rule for {}, which {option} names",
                chosen.as_bstr()
            ))
        })
    }

    fn find(&self, wanted: &[u8]) -> Option<&'a [u8]> {
        let names = || self.all_definitions().map(|definition| definition.name.text);
        let is_alike = |name: &&[u8]| self.has_caseless_names && name.eq_ignore_ascii_case(wanted);
        names().find(|&name| name == wanted).or_else(|| names().find(is_alike))
    }

    /// The name of the start symbol: the `chosen` one, else the declared one, else the first rule's.
    pub fn start(&self, chosen: Option<&[u8]>) -> Result<&'a [u8], Diagnostic> {
        let first = self.definitions.first().ok_or_else(|| Diagnostic::of_whole("has no rules"))?;
        match (chosen, self.start) {
            (Some(chosen), _) => self.chosen(chosen, "--start"),
            (None, Some(declared)) => self.find(declared.text).ok_or_else(|| {
                Diagnostic::new(declared.at, format!("the start symbol {declared} has no rule"))
            }),
            (None, None) => Ok(first.name.text),
        }
    }

    pub fn tokens(&self, chosen: Option<Unit>) -> Tokens {
        match chosen.or(self.unit) {
            Some(Unit::Word) => Tokens::Words,
            Some(Unit::Byte) => Tokens::Bytes,
            _ if self.skips_spaces => Tokens::SpacedChars,
            _ => Tokens::Chars,
        }
    }
}
