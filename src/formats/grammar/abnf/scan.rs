//! ABNF's tokens, and the layout of an RFC's page.

use rustc_hash::FxHashSet;

use crate::formats::grammar::cursor::{Cursor, is_blank, is_line_end, past_unicode};
use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::expression::{Token, Tokens};
use crate::formats::grammar::syntax::{Expr, Name, Times};
use crate::text::symbol::Symbol;
use crate::text::symbol_set::SymbolSet;

const TAB_WIDTH: usize = 8;
/// How far the end of prose is sought. It bounds the time lost on a `<` that nothing closes.
const MAX_PROSE_LEN: usize = 2000;

/// The tokens, and the offsets of the names before a `=/`.
pub fn scan(mut cursor: Cursor<'_>) -> Result<(Tokens<'_>, FxHashSet<usize>), Diagnostic> {
    let (mut extensions, mut head) = (FxHashSet::default(), None);
    let (mut tokens, mut rule_indent, mut depth) = (Vec::new(), None, 0usize);
    while let Some(next) = cursor.skip_whitespace() {
        let (at, indent) = (cursor.at, indent(cursor));
        if next == ';' || indent.is_some() && sees_page_margin(cursor) {
            cursor.rest_of_line();
            continue;
        }
        let is_extending = cursor.sees("=/");
        let mut token = token(&mut cursor, next)?;
        let is_complete =
            depth == 0 && matches!(tokens.last(), Some((Token::Atom(_) | Token::Close(_), _)));
        match token {
            Token::Atom(Expr::Name(name) | Expr::Prose(name)) if sees_definition(cursor) => {
                (token, rule_indent, depth) = (Token::Atom(Expr::Name(name)), indent, 0);
                head = Some(at);
            }
            // RFC 822 and its heirs write a quotation mark so, and some explain that in a rule.
            Token::Atom(_) if next == '<' && sees_definition(cursor) => {
                cursor.rest_of_line();
                continue;
            }
            Token::Close(_) => depth = depth.saturating_sub(1),
            Token::Defines if is_extending && head != tokens.last().map(|&(_, at)| at) => {
                token = Token::Bar
            }
            Token::Defines => extensions.extend(head.filter(|_| is_extending)),
            Token::Bar => {}
            _ if is_complete && indent.is_some() && indent <= rule_indent => {
                let message =
                    "expected a rule; a line that goes on with the one above must be indented";
                return Err(Diagnostic::new(at, message));
            }
            Token::Open(_) => depth += 1,
            _ => {}
        }
        tokens.push((token, at));
    }
    Ok((tokens, extensions))
}

/// The width of the blanks before this, if it starts its line.
fn indent(cursor: Cursor) -> Option<usize> {
    cursor.starts_line().then(|| {
        let before = cursor.since(0);
        let blanks = &before[memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)..];
        String::from_utf8_lossy(blanks).chars().fold(0, |width, blank| match blank {
            '\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
            '\u{C}' => 0,
            _ => width + 1,
        })
    })
}

/// Whether `=` comes next. A `=/` that starts a line goes on with the rule above, as in RFC 2812,
/// unless the name before it stands alone.
fn sees_definition(mut cursor: Cursor) -> bool {
    let mut name = cursor;
    while cursor.skip_whitespace() == Some(';') {
        cursor.rest_of_line();
    }
    if cursor.sees("=/") && cursor.starts_line() {
        while name.previous().is_some_and(is_in_name) {
            name.at -= 1;
        }
        return name.starts_line();
    }
    cursor.sees("=") || cursor.sees(":=")
}

/// The footer `Author   Standards Track   [Page 7]`, the header `RFC 9999   Title   May 2030`, or a
/// mark of where code begins or ends.
fn sees_page_margin(mut cursor: Cursor) -> bool {
    let line = String::from_utf8_lossy(cursor.rest_of_line());
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let page = line.trim_end().strip_suffix(']').and_then(|line| line.rsplit_once("[Page"));
    let mut words = line.split(is_blank);
    page.is_some_and(|(before, page)| is_number(page.trim()) && !before.contains([';', '=']))
        || words.next() == Some("RFC") && words.next().is_some_and(is_number)
        || line.starts_with("Internet-Draft  ") && !line.contains('=')
        || line.starts_with("<CODE BEGINS>")
        || line.starts_with("<CODE ENDS>")
}

pub fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

fn token<'a>(cursor: &mut Cursor<'a>, next: char) -> Result<Token<'a>, Diagnostic> {
    let sign = match next {
        '"' => return Ok(Token::Atom(Expr::Caseless(cursor.quoted()?))),
        '%' => return value(cursor).map(Token::Atom),
        '<' if skip_quotation_mark(cursor) => return Ok(Token::Atom(Expr::Caseless(b"\""))),
        '<' => return prose(cursor).map(|prose| Token::Atom(Expr::Prose(prose))),
        '0'..='9' | '*' | '#' => return repeat(cursor),
        'a'..='z' | 'A'..='Z' => return Ok(Token::Atom(Expr::Name(cursor.name_while(is_in_name)))),
        '=' | ':' if cursor.eat("=/") || cursor.eat(":=") => return Ok(Token::Defines),
        '=' => Token::Defines,
        '/' | '|' => Token::Bar,
        '(' | '[' => Token::Open(next),
        ')' | ']' => Token::Close(next),
        '\'' => return Err(cursor.unexpected("; ABNF strings take double quotes")),
        _ => return Err(cursor.unexpected(" in ABNF")),
    };
    cursor.next_symbol();
    Ok(sign)
}

/// Skips `<">`, if it comes next.
fn skip_quotation_mark(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    let sees = ahead.eat("<") && ahead.next_character() == Some('"') && ahead.eat(">");
    sees.then(|| *cursor = ahead).is_some()
}

/// Takes `<words>`, which may go on over lines up to the next rule, and may hold `<">`, `">"` or `<a>`.
fn prose<'a>(cursor: &mut Cursor<'a>) -> Result<Name<'a>, Diagnostic> {
    let (at, mut ahead, mut depth, mut end) = (cursor.at, *cursor, 0, None);
    while ahead.at < at + MAX_PROSE_LEN {
        let is_quoted = ["\"<\"", "\">\""].iter().any(|sign| ahead.eat(sign));
        match if is_quoted { Some('"') } else { ahead.next_character() } {
            None => break,
            Some('<') => depth += 1,
            Some('>') if depth == 1 => {
                end = Some(ahead.at);
                break;
            }
            // If the brackets do not pair up, the first `>` ends it, as in RFC 5234.
            Some('>') => (depth, end) = (depth - 1, end.or(Some(ahead.at))),
            Some(next) if is_line_end(next) && sees_rule(ahead) => break,
            Some(_) => {}
        }
    }
    cursor.at = end.ok_or_else(|| cursor.unexpected(", which no > closes"))?;
    let bracketed = cursor.since(at);
    Ok(Name { text: &bracketed[1..bracketed.len() - 1], at })
}

fn sees_rule(mut cursor: Cursor) -> bool {
    cursor.take_while(is_blank);
    !cursor.take_while(is_in_name).is_empty() && sees_definition(cursor)
}

/// `n`, `*`, `m*`, `*n` or `m*n`, or with `#` for the `*`, a list as in HTTP.
fn repeat<'a>(cursor: &mut Cursor) -> Result<Token<'a>, Diagnostic> {
    let (at, min) = (cursor.at, cursor.number(10)?);
    let is_list = cursor.eat("#");
    let max = if is_list || cursor.eat("*") { cursor.number(10)? } else { min };
    Times::new(min.unwrap_or(0), max, at).map(if is_list { Token::List } else { Token::Prefix })
}

/// `%s"text"`, `%i"text"`, or numbers: `%x41`, `%d13.10`, `%b0-1`.
fn value<'a>(cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic> {
    let at = cursor.at;
    cursor.eat("%");
    let radix = match (cursor.next_character().map(|it| it.to_ascii_lowercase()), cursor.peek()) {
        (Some('s'), Some('"')) => return Ok(Expr::Text(cursor.quoted()?.into())),
        (Some('i'), Some('"')) => return Ok(Expr::Caseless(cursor.quoted()?)),
        (Some('b'), _) => 2,
        (Some('d'), _) => 10,
        (Some('x'), _) => 16,
        _ => return Err(Diagnostic::new(at, "expected %x, %d, %b, %s\" or %i\"")),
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
            return Err(Diagnostic::new(at, "this range ends before it starts"));
        }
        return Ok(Expr::Set(SymbolSet::new([(codes[0], end)])));
    }
    while cursor.eat(".") {
        codes.push(code(number(cursor)?)?);
    }
    Ok(Expr::of_symbols(&codes))
}
