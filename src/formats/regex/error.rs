//! What can be wrong with an expression. Scripts and their tests look for grep's wording, so it is kept.

/// How deep groups and repetitions may nest, which is also PCRE2's limit.
pub const MAX_DEPTH: usize = 250;

/// The greatest count in `{m,n}`.
pub const MAX_COUNT: u32 = 32767;

#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub offset: usize,
    pub kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ErrorKind {
    #[error("Unmatched ( or \\(")]
    OpenGroup,
    #[error("Unmatched ) or \\)")]
    UnopenedGroup,
    #[error("Unmatched [, [^, [:, [., or [=")]
    OpenBracket,
    #[error("Unmatched \\{{")]
    OpenInterval,
    #[error("Invalid content of \\{{\\}}")]
    Interval,
    #[error("Regular expression too big")]
    Count,
    #[error("Invalid range end")]
    Range,
    #[error("Invalid character class name")]
    ClassName,
    #[error("character class syntax is [[:space:]], not [:space:]")]
    BareClass,
    #[error("Invalid collation character")]
    Collation,
    #[error("Invalid back reference")]
    BackReference,
    #[error("Trailing backslash")]
    TrailingBackslash,
    #[error("groups and repetitions nest deeper than the limit of {MAX_DEPTH}")]
    Depth,
}

impl ErrorKind {
    pub fn at(self, offset: usize) -> Error {
        Error { offset, kind: self }
    }
}

/// What is allowed, but seldom meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error("{0} at start of expression")]
    NothingToRepeat(&'static str),
    #[error("\\{0} is only the letter {0} here; -P reads it as Perl does")]
    PerlEscape(char),
}
