//! ABNF (RFC 5234 and 7405), as it is pasted from an RFC: `tag = "id" %s"X" 2*3DIGIT [%x21-2F]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Cursor, is_blank, past_unicode};
use super::error::Fault;
use super::expression::{self, Dialect, Token, Tokens};
use super::syntax::{Expr, Source, Times};
use crate::algorithms::cyk::charset::CharSet;
use crate::text::symbol::Symbol;

const DIALECT: Dialect = Dialect {
    example: "name = \"text\"",
    allows_empty_alternatives: false,
    redefinition_hint: Some("use =/ to add alternatives"),
};

/// The core rules. None uses another, so a user's own `cr` or `digit` changes nothing else.
const CORE_RULES: &str = r#"
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *([%x0D.0A] (%x20 / %x09))
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
"#;

pub fn read<'a>(cursor: Cursor<'a>, start: Option<&[u8]>) -> Result<Source<'a>, Fault> {
    let mut core =
        expression::parse(scan(Cursor::new(CORE_RULES.as_bytes(), true))?, DIALECT)?.definitions;
    let mut tokens = scan(cursor)?;

    // Names ignore case, so each takes the spelling of its first rule.
    let heads =
        || (0..tokens.len()).filter_map(|at| Some((expression::head_name(&tokens[at..])?, at)));
    let own = heads().filter(|&(_, at)| matches!(tokens[at + 1].0, Token::Defines));
    let own: FxHashSet<_> = own.map(|(name, _)| name.text.to_ascii_lowercase()).collect();
    core.retain(|rule| !own.contains(&rule.name.text.to_ascii_lowercase()));
    let mut spellings = FxHashMap::default();
    for name in core.iter().map(|rule| rule.name).chain(heads().map(|(name, _)| name)) {
        spellings.entry(name.text.to_ascii_lowercase()).or_insert(name.text);
    }
    let spelling = |name: &[u8]| spellings.get(&name.to_ascii_lowercase()).copied();
    let mut used: FxHashSet<&[u8]> = start.and_then(spelling).into_iter().collect();
    for (token, _) in &mut tokens {
        // Angle brackets around a rule's name are only for clarity.
        if let Token::Atom(atom) = token
            && let Expr::Name(mut name) | Expr::Prose(mut name) = *atom
            && let Some(text) = spelling(name.text)
        {
            name.text = text;
            used.insert(text);
            *atom = Expr::Name(name);
        }
    }
    core.retain(|rule| used.contains(rule.name.text));
    Ok(Source { built_in: core, has_caseless_names: true, ..expression::parse(tokens, DIALECT)? })
}

fn scan(mut cursor: Cursor<'_>) -> Result<Tokens<'_>, Fault> {
    let mut tokens = Vec::new();
    while let Some(next) = cursor.skip_whitespace() {
        let at = cursor.at;
        if next == ';' || sees_page_margin(cursor) {
            cursor.rest_of_line();
        } else {
            tokens.push((token(&mut cursor, next)?, at));
        }
    }
    Ok(tokens)
}

/// The footer `Author   Standards Track   [Page 7]` or the header `RFC 9999   Title   May 2030`.
fn sees_page_margin(mut cursor: Cursor) -> bool {
    if !cursor.starts_line() {
        return false;
    }
    let line = String::from_utf8_lossy(cursor.rest_of_line());
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let page = line.trim_end().strip_suffix(']').and_then(|line| line.rsplit_once("[Page"));
    let mut words = line.split(is_blank);
    page.is_some_and(|(before, page)| is_number(page.trim()) && !before.contains([';', '=']))
        || words.next() == Some("RFC") && words.next().is_some_and(is_number)
}

fn token<'a>(cursor: &mut Cursor<'a>, next: char) -> Result<Token<'a>, Fault> {
    let sign = match next {
        '"' => return Ok(Token::Atom(Expr::Caseless(cursor.quoted()?))),
        '%' => return value(cursor).map(Token::Atom),
        '<' => {
            let prose =
                cursor.bracketed().ok_or_else(|| cursor.unexpected(", which no > closes"))?;
            return Ok(Token::Atom(Expr::Prose(prose)));
        }
        '0'..='9' | '*' => return repeat(cursor).map(Token::Prefix),
        'a'..='z' | 'A'..='Z' => {
            let name =
                cursor.name_while(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'));
            return Ok(Token::Atom(Expr::Name(name)));
        }
        '=' if cursor.eat("=/") => return Ok(Token::Extends),
        '=' => Token::Defines,
        '/' => Token::Bar,
        '(' | '[' => Token::Open(next),
        ')' | ']' => Token::Close(next),
        '|' => return Err(cursor.unexpected("; ABNF separates alternatives with /")),
        '\'' => return Err(cursor.unexpected("; ABNF strings take double quotes")),
        '#' => return Err(cursor.unexpected("; write HTTP's list 1#x as x *(OWS \",\" OWS x)")),
        _ => return Err(cursor.unexpected(" in ABNF")),
    };
    cursor.next_symbol();
    Ok(sign)
}

/// `n`, `*`, `m*`, `*n` or `m*n`.
fn repeat(cursor: &mut Cursor) -> Result<Times, Fault> {
    let (at, min) = (cursor.at, cursor.number(10)?);
    let max = if cursor.eat("*") { cursor.number(10)? } else { min };
    Times::new(min.unwrap_or(0), max, at)
}

/// `%s"text"`, `%i"text"`, or numbers: `%x41`, `%d13.10`, `%b0-1`.
fn value<'a>(cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Fault> {
    let at = cursor.at;
    cursor.eat("%");
    let radix = match (cursor.next_character().map(|it| it.to_ascii_lowercase()), cursor.peek()) {
        (Some('s'), Some('"')) => return Ok(Expr::Text(cursor.quoted()?.into())),
        (Some('i'), Some('"')) => return Ok(Expr::Caseless(cursor.quoted()?)),
        (Some('b'), _) => 2,
        (Some('d'), _) => 10,
        (Some('x'), _) => 16,
        _ => return Err(Fault::new(at, "expected %x, %d, %b, %s\" or %i\"")),
    };
    let number = |cursor: &mut Cursor| {
        let number =
            cursor.number(radix)?.filter(|_| !cursor.peek().is_some_and(|it| it.is_ascii_digit()));
        number.ok_or_else(|| cursor.unexpected(&format!("; expected a digit in base {radix}")))
    };
    let last = u64::from(char::MAX);
    let code =
        |number: u64| if number > last { Err(past_unicode(at)) } else { Ok(number as Symbol) };
    let mut codes = vec![code(number(cursor)?)?];
    if cursor.eat("-") {
        // Older RFCs end their ranges at 7FFFFFFF.
        let end = code(number(cursor)?.min(last))?;
        if end < codes[0] {
            return Err(Fault::new(at, "this range ends before it starts"));
        }
        return Ok(Expr::Set(CharSet::new([(codes[0], end)])));
    }
    while cursor.eat(".") {
        codes.push(code(number(cursor)?)?);
    }
    Ok(Expr::of_symbols(&codes))
}
