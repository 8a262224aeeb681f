//! The numbers that textbooks print before rules: `1. S -> a`, `(2) S -> b`, `3: S -> c`, `4 | d`.
//!
//! They are blanked before any notation is read, so every offset stays true. The W3C's `[5]` is part of
//! its notation, and is left to that.

use std::ops::Range;

use bstr::ByteSlice;

use super::arrow::ARROWS;

struct Number {
    span: Range<usize>,
    /// Its value, if it has no punctuation. A general grammar's `1 A -> A 1` looks the same.
    bare: Option<u64>,
}

/// Blanks the numbers, if the first rule has one.
pub fn blank(text: &mut [u8]) {
    let (mut numbers, mut is_each_numbered, mut at) = (Vec::new(), true, 0);
    for line in text.split_inclusive(|byte| b"\r\n".contains(byte)) {
        match number_of(line, !numbers.is_empty()) {
            Some(Number { span, bare }) => {
                numbers.push(Number { span: at + span.start..at + span.end, bare });
            }
            None if line.trim_ascii_start().starts_with(b"#") || sign_in(line).is_none() => {}
            None if numbers.is_empty() => return,
            None => is_each_numbered = false,
        }
        at += line.len();
    }
    let counts_up = is_each_numbered
        && numbers.len() > 1
        && numbers.is_sorted_by(|a, b| a.bare.is_some() && a.bare.map(|it| it + 1) == b.bare);
    let numbers = numbers.into_iter().filter(|number| counts_up || number.bare.is_none());
    numbers.for_each(|number| text[number.span].fill(b' '));
}

/// Where the first sign between a rule's sides stands, and whether it is an arrow.
fn sign_in(line: &[u8]) -> Option<(usize, bool)> {
    let arrows = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, true)));
    arrows.chain(line.find("::=").map(|at| (at, false))).min()
}

fn number_of(line: &[u8], may_go_on: bool) -> Option<Number> {
    let start = line.len() - line.trim_ascii_start().len();
    let label = line[start..].fields().next()?;
    let rest = line[start + label.len()..].trim_ascii_start();
    let digits = match label {
        [b'(', inner @ .., b')'] | [inner @ .., b')' | b'.' | b':'] => inner,
        [b'[', inner @ .., b']'] if sign_in(rest)?.1 => inner,
        _ => label,
    };
    let is_number = digits.first()?.is_ascii_digit()
        && digits.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'.')
        && (digits != label || digits.iter().all(|byte| !byte.is_ascii_alphabetic()));
    let has_name = |(at, _)| rest[..at].fields().next().is_some();
    let is_rule =
        is_number && (may_go_on && rest.starts_with(b"|") || sign_in(rest).is_some_and(has_name));
    let bare = label.to_str().ok().and_then(|it| it.parse::<u32>().ok());
    is_rule.then(|| Number { span: start..start + label.len(), bare: bare.map(u64::from) })
}
