//! An [`Expression`] in PCRE2's syntax, for the sake of its back-references.

use std::fmt::Write;

use super::expression::{Assertion, Expression};
use super::set::{Kind, Set};
use super::subject::STAND_INS;
use super::translate::variants;
use crate::algorithms::search::query::Query;
use crate::text::charset::{Charset, symbol_of};
use crate::text::symbol::{STRAY_BYTES, Symbol};

/// Each kind, as far as it lies beyond ASCII. [`Kind::Caseless`] is only listed with the other letters.
const PROPERTIES: [(Kind, &str); 8] = [
    (Kind::Upper, r"\p{Uppercase}"),
    (Kind::Lower, r"\p{Lowercase}"),
    (Kind::Title, r"\p{Lt}"),
    (Kind::Caseless, r"[\p{Alphabetic}\p{Nd}]"),
    (
        Kind::Punctuation,
        r"(?!\p{Alphabetic})[\p{P}\p{S}\p{M}\p{No}\p{Cf}\p{Co}\x{A0}\x{2007}\x{202F}]",
    ),
    (Kind::Blank, r"[\x{1680}\x{2000}-\x{2006}\x{2008}-\x{200A}\x{205F}\x{3000}]"),
    (Kind::Separator, r"[\x{2028}\x{2029}]"),
    (Kind::Control, r"[\x{80}-\x{9F}]"),
];

/// The pattern ends in a callout, and is to be compiled with case respected.
pub fn write(expression: &Expression, query: &Query) -> String {
    let mut writer = Writer { query, out: String::new() };
    writer.expression(expression);
    writer.out + "(?C)"
}

struct Writer<'a> {
    query: &'a Query,
    out: String,
}

impl Writer<'_> {
    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Text(text) => {
                for symbol in self.query.charset.symbols(text) {
                    self.out += &self.set(&variants(symbol, self.query));
                }
            }
            Expression::Set(set) => self.out += &self.set(set),
            Expression::Assertion(assertion) => self.out += &self.assertion(*assertion),
            Expression::Sequence(items) => items.iter().for_each(|item| self.expression(item)),
            Expression::Choice(branches) => self.bracketed("(?:", branches),
            Expression::Group { .. } => self.bracketed("(", expression.children()),
            Expression::Repeat { body, min, max } => {
                match **body {
                    Expression::Set(_) | Expression::Group { .. } => self.expression(body),
                    _ => self.bracketed("(?:", expression.children()),
                }
                let max = max.map_or(String::new(), |max| max.to_string());
                let _ = write!(self.out, "{{{min},{max}}}");
            }
            Expression::BackReference(number) => {
                let flag = if self.query.ignore_case { "i" } else { "" };
                let _ = write!(self.out, r"(?{flag}:\g{{{number}}})");
            }
        }
    }

    fn bracketed(&mut self, opening: &str, branches: &[Expression]) {
        for (index, branch) in branches.iter().enumerate() {
            self.out += if index == 0 { opening } else { "|" };
            self.expression(branch);
        }
        self.out += ")";
    }

    fn assertion(&self, assertion: Assertion) -> String {
        let pattern = match assertion {
            Assertion::LineStart if self.query.spans_lines => r"(?<![^\n])",
            Assertion::LineEnd if self.query.spans_lines => r"(?![^\n])",
            Assertion::LineStart => r"\A",
            Assertion::LineEnd => r"\z",
            Assertion::WordStart => "(?<!W)(?=W)",
            Assertion::WordEnd => "(?<=W)(?!W)",
            Assertion::WordEdge => "(?(?<=W)(?!W)|(?=W))",
            Assertion::NoWordEdge => "(?(?<=W)(?=W)|(?!W))",
            Assertion::NoWordBefore => "(?<!W)",
            Assertion::NoWordAfter => "(?!W)",
        };
        pattern.replace('W', &self.set(&Set::word()))
    }

    fn set(&self, set: &Set) -> String {
        let mut members = String::new();
        let mut list = |first: Symbol, last: Symbol| {
            if first <= last {
                let _ = write!(members, r"\x{{{first:X}}}-\x{{{last:X}}}");
            }
        };
        let is_utf8 = self.query.charset == Charset::Utf8;
        let stand_in = |stray: Symbol| stray - STRAY_BYTES + if is_utf8 { STAND_INS } else { 0 };
        for range in set.ranges() {
            let (first, last) = range.into_inner();
            list(first, last.min(if is_utf8 { char::MAX.into() } else { 0x7F }));
            if last >= STRAY_BYTES {
                list(stand_in(first.max(symbol_of(0x80))), stand_in(last));
            }
        }
        if is_utf8 && set.lists(Kind::Stray) {
            list(stand_in(symbol_of(0x80)), stand_in(symbol_of(0xFF)));
        }
        let listed = PROPERTIES.iter().filter(|(kind, _)| is_utf8 && set.lists(*kind));
        let properties = listed.map(|(_, properties)| *properties).collect::<Vec<_>>().join("|");
        match (members.is_empty(), properties.is_empty(), set.is_negated()) {
            (true, true, true) => r"[\s\S]".to_owned(),
            (true, true, false) => r"[^\s\S]".to_owned(),
            (false, true, true) => format!("[^{members}]"),
            (false, true, false) => format!("[{members}]"),
            (_, false, true) => format!(r"(?:(?![{members}]|(?![\0-\x7F])(?:{properties}))[\s\S])"),
            (_, false, false) => format!(r"(?>[{members}]|(?![\0-\x7F])(?:{properties}))"),
        }
    }
}
