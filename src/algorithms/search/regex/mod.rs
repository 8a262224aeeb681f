//! Regular expressions, by Thompson's construction ("Regular expression search algorithm", CACM
//! 11(6), 1968) and the subset construction, done lazily.
//!
//! An [`Expression`] of size m becomes a nondeterministic automaton of O(m) states. The sets of them
//! that a text reaches are the states of a deterministic automaton (DFA), each made on first use. So
//! n bytes take O(nm) at worst, and usually one table look-up each. `textbook` is the definition
//! of a match, with no automaton.
//!
//! | File | Job |
//! |---|---|
//! | [`expression`], [`set`] | The tree that a pattern is read into. |
//! | [`spelling`], [`translate`], [`dfa`] | That tree as a lazy DFA of `regex-automata`. |
//! | [`transitions`] | The DFA's steps over whole lines of text, several lines at a time. |
//! | [`factors`], [`prefilter`] | What every match must hold, and the vector filter for it. |
//! | [`glushkov`] | What takes over where a counted repeat is too much for the DFA. |
//! | [`automata`] | The matcher made of those. |
//! | [`groups`], [`multiline`] | The groups of its matches, and matches across lines. |
//! | [`pcre`], [`as_perl`], [`subject`], [`backtracking`] | The matcher for what no DFA can do: PCRE2, on the lines that one lets through. |
//! | [`choose`] | Which matcher some patterns get. |

mod as_perl;
mod automata;
mod backtracking;
mod choose;
mod dfa;
mod expression;
mod factors;
mod glushkov;
mod groups;
mod multiline;
mod pcre;
mod prefilter;
mod set;
mod spelling;
mod subject;
#[cfg(any(test, feature = "fuzzing"))]
pub mod textbook;
mod transitions;
mod translate;

pub use choose::{Compiled, PerlPattern, for_perl, for_posix};
pub use expression::{Assertion, Expression};
pub use multiline::{Crossings, Cutter};
pub use set::{Kind, Set};
