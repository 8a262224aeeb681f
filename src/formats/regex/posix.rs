//! POSIX's basic and extended expressions, with GNU's extensions.
//!
//! The two differ in which operators take a backslash, and in that a basic expression's `^`, `$` and
//! `*` are ordinary characters wherever they would make no sense as operators.

use super::bracket;
use super::cursor::{Cursor, Reading};
use super::error::{Error, ErrorKind, MAX_COUNT, MAX_DEPTH, Warning};
use crate::algorithms::search::regex::{Assertion, Expression, Set};
use crate::text::symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Basic,
    Extended,
}

impl Dialect {
    /// Whether `pattern` has no operator, and so is simply its own bytes.
    pub fn is_plain(self, pattern: &[u8]) -> bool {
        let is_operator = |byte: &u8| match byte {
            b'\\' | b'.' | b'[' | b'*' | b'^' | b'$' => true,
            b'(' | b'|' | b'+' | b'?' | b'{' => self == Self::Extended,
            _ => false,
        };
        !pattern.iter().any(is_operator)
    }
}

pub fn parse(
    pattern: &[u8],
    dialect: Dialect,
    reading: Reading,
    warnings: &mut Vec<Warning>,
) -> Result<Expression, Error> {
    let cursor = Cursor::new(pattern, reading);
    let mut parser = Parser { cursor, dialect, warnings, groups: 0, closed: 0, depth: 0 };
    Ok(parser.choice()?.0)
}

/// An expression, and how deep groups and repetitions nest in it.
type Nested = (Expression, usize);

struct Parser<'a> {
    cursor: Cursor<'a>,
    dialect: Dialect,
    warnings: &'a mut Vec<Warning>,
    /// How many groups have been opened.
    groups: usize,
    /// A bit for each group that a back-reference may name here.
    closed: u16,
    /// How many groups are open.
    depth: usize,
}

impl Parser<'_> {
    /// `operator`, given with its backslash, as this dialect spells it.
    fn spelled(&self, operator: &'static str) -> &'static str {
        &operator[usize::from(self.dialect == Dialect::Extended)..]
    }

    fn sees(&self, operator: &'static str) -> bool {
        self.cursor.sees(self.spelled(operator))
    }

    fn eat(&mut self, operator: &'static str) -> bool {
        self.cursor.eat(self.spelled(operator))
    }

    fn is_at_end_of_branch(&self) -> bool {
        self.cursor.rest().is_empty() || self.sees(r"\|") || (self.depth > 0 && self.sees(r"\)"))
    }

    fn choice(&mut self) -> Result<Nested, Error> {
        let (closed_before, mut closed_after) = (self.closed, 0);
        let (mut branches, mut height) = (Vec::new(), 0);
        while branches.is_empty() || self.eat(r"\|") {
            self.closed = closed_before;
            branches.push(self.branch(&mut height)?);
            closed_after |= self.closed;
        }
        self.closed = closed_after;
        Ok((Expression::choice(branches), height))
    }

    /// Raises `height` to that of the branch.
    fn branch(&mut self, height: &mut usize) -> Result<Expression, Error> {
        let (mut items, mut is_at_start) = (Vec::new(), true);
        if self.dialect == Dialect::Extended {
            self.skip_idle_repetitions()?;
        }
        while !self.is_at_end_of_branch() {
            let (mut item, mut item_height) = self.atom(items.is_empty())?;
            let is_assertion = matches!(item, Expression::Assertion(_));
            is_at_start &= is_assertion;
            while (self.dialect == Dialect::Extended || !is_assertion)
                && let Some((min, max)) = self.repetition(is_at_start)?
            {
                (item, item_height) = (item.repeated(min, max), item_height + 1);
                self.check_depth(item_height)?;
            }
            *height = item_height.max(*height);
            items.push(item);
        }
        Ok(Expression::sequence(items))
    }

    /// In an extended expression, an operator that has nothing to repeat does nothing.
    fn skip_idle_repetitions(&mut self) -> Result<(), Error> {
        let start = self.cursor.offset;
        while self.repetition(true)?.is_some() {}
        // grep takes the bracket after such an operator for an ordinary character.
        let is_bare = matches!(self.cursor.since(start), [.., b'*' | b'+' | b'?']);
        if is_bare && self.depth > 0 && self.sees(r"\)") {
            return Err(ErrorKind::OpenGroup.at(start - 1));
        }
        Ok(())
    }

    fn check_depth(&self, height: usize) -> Result<(), Error> {
        if self.depth + height > MAX_DEPTH {
            Err(ErrorKind::Depth.at(self.cursor.offset))
        } else {
            Ok(())
        }
    }

    fn atom(&mut self, is_first: bool) -> Result<Nested, Error> {
        let (at, is_extended) = (self.cursor.offset, self.dialect == Dialect::Extended);
        if self.eat(r"\(") {
            return self.group(at);
        }
        if !is_extended && self.sees(r"\)") {
            return Err(ErrorKind::UnopenedGroup.at(at));
        }
        self.cursor.symbol();
        let atom = match self.cursor.since(at) {
            b"\\" => self.escape(at)?,
            b"[" => Expression::Set(bracket::read(&mut self.cursor, at)?),
            b"." => Expression::Set(
                self.cursor.reading.set(self.cursor.reading.unmatched_by_dot(), true),
            ),
            b"^" if is_extended || is_first => Expression::Assertion(Assertion::LineStart),
            b"$" if is_extended || self.is_at_end_of_branch() => {
                Expression::Assertion(Assertion::LineEnd)
            }
            text => Expression::Text(text.to_vec()),
        };
        Ok((atom, 0))
    }

    fn group(&mut self, opening: usize) -> Result<Nested, Error> {
        self.check_depth(1)?;
        (self.groups, self.depth) = (self.groups + 1, self.depth + 1);
        let number = self.groups;
        let (body, height) = self.choice()?;
        if !self.eat(r"\)") {
            return Err(ErrorKind::OpenGroup.at(opening));
        }
        self.depth -= 1;
        self.closed |= if number <= 9 { 1 << number } else { 0 };
        Ok((Expression::Group { number, body: Box::new(body) }, height + 1))
    }

    /// Reads what follows the backslash at `at`.
    fn escape(&mut self, at: usize) -> Result<Expression, Error> {
        let escaped = self.cursor.symbol().ok_or(ErrorKind::TrailingBackslash.at(at))?;
        let class = |set, is_negated| Expression::Set(self.cursor.reading.set(set, is_negated));
        Ok(match char::from_u32(escaped).unwrap_or_default() {
            letter @ ('w' | 'W') => class(Set::word(), letter == 'W'),
            letter @ ('s' | 'S') => class(Set::named(b"space").unwrap_or_default(), letter == 'S'),
            '<' => Expression::Assertion(Assertion::WordStart),
            '>' => Expression::Assertion(Assertion::WordEnd),
            'b' => Expression::Assertion(Assertion::WordEdge),
            'B' => Expression::Assertion(Assertion::NoWordEdge),
            '`' => Expression::Assertion(Assertion::LineStart),
            '\'' => Expression::Assertion(Assertion::LineEnd),
            'n' if self.cursor.reading.spans_lines => Expression::Text(vec![b'\n']),
            digit @ '1'..='9' => match digit as usize - '0' as usize {
                number if self.closed >> number & 1 == 1 => Expression::BackReference(number),
                _ => return Err(ErrorKind::BackReference.at(at)),
            },
            other => {
                if "dDtnrxpKAZz".contains(other) {
                    self.warnings.push(Warning::PerlEscape(other));
                }
                Expression::Text(symbol::to_bytes(escaped))
            }
        })
    }

    /// The least and the greatest count of the operator that comes next, if one does.
    fn repetition(&mut self, is_at_start: bool) -> Result<Option<(u32, Option<u32>)>, Error> {
        let at = self.cursor.offset;
        let (name, counts) = if self.cursor.eat("*") {
            ("*", (0, None))
        } else if self.eat(r"\+") {
            ("+", (1, None))
        } else if self.eat(r"\?") {
            ("?", (0, Some(1)))
        } else if self.eat(r"\{") {
            match self.interval() {
                Ok(counts) => ("{...}", counts),
                // An extended expression's brace is an ordinary character unless numbers follow.
                Err(kind) if self.dialect == Dialect::Basic => {
                    let is_closed = self.cursor.eat_through(br"\}").is_some();
                    let is_bad = kind == ErrorKind::OpenInterval && is_closed;
                    return Err(if is_bad { ErrorKind::Interval } else { kind }.at(at));
                }
                Err(kind) if kind == ErrorKind::OpenInterval || is_at_start => {
                    self.cursor.offset = at;
                    return Ok(None);
                }
                Err(kind) => return Err(kind.at(at)),
            }
        } else {
            return Ok(None);
        };
        self.warnings.extend(is_at_start.then_some(Warning::NothingToRepeat(name)));
        Ok(Some(counts))
    }

    /// Reads what follows an opening brace.
    fn interval(&mut self) -> Result<(u32, Option<u32>), ErrorKind> {
        let first = self.cursor.number();
        let has_comma = self.cursor.eat(",");
        let (min, max) = (first.unwrap_or(0), if has_comma { self.cursor.number() } else { first });
        if !self.eat(r"\}") {
            return Err(if self.cursor.sees(",") {
                ErrorKind::Interval
            } else {
                ErrorKind::OpenInterval
            });
        }
        match max.unwrap_or(min) {
            greatest if greatest < min || (first.is_none() && !has_comma) => {
                Err(ErrorKind::Interval)
            }
            greatest if greatest > MAX_COUNT => Err(ErrorKind::Count),
            _ => Ok((min, max)),
        }
    }
}
