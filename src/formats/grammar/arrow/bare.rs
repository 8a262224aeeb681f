//! The textbook's spelling: nothing is quoted, so what has a rule is a name and the rest is terminals.
//!
//! The hard part is where symbols end. `aSb` is three of them in a grammar of one-letter names, and
//! one word in a grammar that uses a name such as `Expr`.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::{Line, Spelling, alternatives, is_one_word};
use crate::formats::grammar::cursor::{Cursor, is_name_character};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::syntax::{Expr, Name};

pub struct Bare<'a> {
    names: FxHashSet<&'a [u8]>,
    /// The distinct lengths of `names`, longest first.
    lengths: Vec<usize>,
    /// Whether each character that starts no name is a symbol of its own.
    splits: bool,
    /// Whether `:=` is one terminal. It is where the input is read as words.
    joins_punctuation: bool,
    capitals_are_names: bool,
}

impl<'a> Bare<'a> {
    pub fn new(
        lines: &[Line<'a>],
        wants_words: bool,
        is_general: bool,
    ) -> Result<Self, Diagnostic> {
        let first = lines.first().map(|line| line.left.rest());
        let lefts: FxHashSet<_> = lines.iter().map(|line| line.left.rest()).collect();
        let lefts = || lefts.iter().copied().filter(|left| is_one_word(left));
        let mut whole = Self::with_names(lefts(), false, is_general);
        let rights = whole.rights(lines)?;
        if wants_words || uses_long_name(&rights, &whole.names, first, is_general) {
            whole.joins_punctuation = wants_words || rights.iter().flatten().any(Expr::is_word);
            return Ok(whole);
        }

        // A longer left side is several symbols if a derivation could ever bring them together.
        // Under --general that goes for `A1` too, where `1` is a terminal and no rule shortens it.
        let is_simple = |left: &&[u8]| Some(*left) == first || is_one_letter(left);
        let simple = Self::with_names(lefts().filter(is_simple), true, is_general);
        let rights = simple.rights(lines)?;
        let used: FxHashSet<&[u8]> = rights.iter().flatten().filter_map(spelled).collect();
        let is_name = |left: &&[u8]| match is_simple(left) {
            true => !is_general || Some(*left) == first || !is_swapped_digit(left, lines, &used),
            false => {
                !is_general && !simple.pieces(left).iter().all(|piece| used.contains(&piece[..]))
            }
        };
        Ok(Self::with_names(lefts().filter(is_name), true, is_general))
    }

    fn with_names(names: impl Iterator<Item = &'a [u8]>, splits: bool, is_general: bool) -> Self {
        let names: FxHashSet<_> = names.collect();
        let mut lengths: Vec<usize> = names.iter().map(|name| name.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self { names, lengths, splits, joins_punctuation: false, capitals_are_names: is_general }
    }

    /// The symbols of every alternative, as this spelling reads them.
    fn rights(&self, lines: &[Line<'a>]) -> Result<Vec<Vec<Expr<'a>>>, Diagnostic> {
        let mut rights = Vec::new();
        for line in lines {
            rights.extend(alternatives(line.right, self)?.into_iter().map(|it| it.symbols));
        }
        Ok(rights)
    }

    /// The symbols of `left`, as written.
    fn pieces(&self, left: &'a [u8]) -> Vec<&'a [u8]> {
        let mut cursor = Cursor::new(left, true);
        std::iter::from_fn(|| cursor.peek().map(|_| self.take_symbol(&mut cursor))).collect()
    }

    fn take_symbol(&self, cursor: &mut Cursor<'a>) -> &'a [u8] {
        let at = cursor.at;
        if let Some(len) = self.longest_name(*cursor) {
            cursor.at += len;
        } else if self.splits || !self.take_word(cursor) {
            cursor.next_symbol();
        }
        cursor.since(at)
    }

    fn longest_name(&self, cursor: Cursor) -> Option<usize> {
        let ends_word = |len: usize| {
            let mut end = cursor;
            end.at += len;
            let goes_on = end.peek().is_some_and(|next| is_name_character(next) || next == '\'');
            !(goes_on && end.previous().is_some_and(is_name_character))
        };
        self.lengths.iter().copied().find(|&len| {
            cursor.rest().get(..len).is_some_and(|text| self.names.contains(text))
                && (self.splits || ends_word(len))
        })
    }

    /// Takes letters, digits and primes, or an operator that stands between spaces.
    fn take_word(&self, cursor: &mut Cursor<'a>) -> bool {
        if cursor.peek().is_some_and(is_name_character) {
            cursor.take_while(|it| is_name_character(it) || it == '\'');
            return true;
        }
        if !self.joins_punctuation || !cursor.previous().is_some_and(char::is_whitespace) {
            return false;
        }
        let mut ahead = *cursor;
        let operator = ahead.take_while(|it| it.is_ascii_punctuation() && !"()[]{}|_".contains(it));
        let stands_alone = !operator.is_empty() && ahead.peek().is_none_or(char::is_whitespace);
        if stands_alone {
            *cursor = ahead;
        }
        stands_alone
    }
}

impl<'a> Spelling<'a> for Bare<'a> {
    fn is_name(&self, left: &[u8]) -> bool {
        self.names.contains(left)
    }

    fn symbol(&self, cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic> {
        if cursor.eat("''") || cursor.eat("\"\"") {
            return Ok(Expr::Text(b"".into()));
        }
        let (at, is_capital) = (cursor.at, cursor.peek().is_some_and(char::is_uppercase));
        let text = self.take_symbol(cursor);
        let is_name = self.is_name(text) || self.capitals_are_names && is_capital;
        Ok(if is_name { Expr::Name(Name { text, at }) } else { Expr::Text(text.into()) })
    }

    fn reserves_punctuation(&self) -> bool {
        false
    }
}

fn spelled<'e>(symbol: &'e Expr) -> Option<&'e [u8]> {
    match symbol {
        Expr::Name(name) => Some(name.text),
        Expr::Text(text) => Some(text),
        _ => None,
    }
}

/// One character, or a letter with digits, primes or a subscript: `S`, `A1`, `E'`, `T_a`.
fn is_one_letter(name: &[u8]) -> bool {
    let mut cursor = Cursor::new(name, false);
    if cursor.next_character().is_some_and(char::is_alphabetic) {
        cursor.take_while(|it| it.is_numeric() || it == '\'');
        return cursor.rest().is_empty() || cursor.sees("_");
    }
    cursor.rest().is_empty()
}

/// Whether some right side uses a name of several letters.
///
/// In `CB -> CZ`, `CZ -> WZ` of a general grammar, `CZ` only looks like one. So there a name counts
/// only beside other symbols, or if it is the first. Such a grammar is also known without
/// --general, for the sake of the error, by a left side that is used only within a longer word.
fn uses_long_name(
    rights: &[Vec<Expr>],
    names: &FxHashSet<&[u8]>,
    first: Option<&[u8]>,
    is_general: bool,
) -> bool {
    let is_long = |name: &[u8]| {
        !is_one_letter(name)
            && name.chars().filter(|&it| is_name_character(it) && !it.is_numeric()).count() > 1
    };
    let mut uses = rights
        .iter()
        .flat_map(|right| right.iter().filter_map(spelled).map(move |it| (it, right.len())));
    let used: FxHashSet<&[u8]> = uses.clone().map(|(symbol, _)| symbol).collect();
    let hides_in_word = |name: &&[u8]| {
        let is_within = |word: &&[u8]| !names.contains(word) && word.contains_str(name);
        is_long(name)
            && name.iter().any(u8::is_ascii_uppercase)
            && Some(*name) != first
            && !used.contains(name)
            && used.iter().any(is_within)
    };
    let is_general =
        is_general || rights.iter().all(|right| right.len() < 2) && names.iter().any(hides_in_word);
    uses.any(|(symbol, beside)| {
        names.contains(symbol)
            && is_long(symbol)
            && (!is_general || beside > 1 || Some(symbol) == first)
    })
}

/// Whether `left` is the `A1` of `A1 -> 1A`: its digits are terminals that every alternative keeps.
fn is_swapped_digit(left: &[u8], lines: &[Line], used: &FxHashSet<&[u8]>) -> bool {
    let [_, digits @ ..] = left else { return false };
    let rights = lines.iter().filter(|line| line.left.rest() == left).map(|line| line.right.rest());
    !digits.is_empty()
        && digits.chunks(1).all(|digit| digit[0].is_ascii_digit() && used.contains(digit))
        && rights
            .flat_map(|right| right.split_str("|"))
            .all(|right| right.trim_ascii().len() >= left.len())
}
