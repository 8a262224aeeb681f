//! Rules with arrows: `S -> NP VP [0.7] | 'yes' [0.3]` as NLTK writes them, or `S → aSb | ε` as
//! textbooks do. One quoted terminal anywhere in the file makes it the first kind.

mod bare;
mod quoted;

use bstr::ByteSlice;

use super::cursor::{Cursor, is_blank, is_line_end, is_name_character};
use super::ebnf;
use super::error::Diagnostic;
use super::options::{Options, Unit};
use super::syntax::{Definition, Expr, Name, Rewrite, Syntax};
use crate::text::symbol_set::{self, SymbolSet};

/// Where one starts another, the longer comes first.
pub const ARROWS: [&str; 7] = ["-->", "->", "→", "⟶", "=>", "⇒", "–>"];

/// A rule, as a cursor over each side.
#[derive(Clone, Copy)]
struct Line<'a> {
    left: Cursor<'a>,
    right: Cursor<'a>,
}

/// One alternative of a right side, and the offset at which it starts.
struct Alternative<'a> {
    symbols: Vec<Expr<'a>>,
    probability: Option<f64>,
    at: usize,
}

/// How one of the two kinds of file spells its symbols.
trait Spelling<'a> {
    /// Whether a left side is one name, and not several symbols.
    fn is_name(&self, left: &[u8]) -> bool;

    /// Takes the symbol that starts here.
    fn symbol(&self, cursor: &mut Cursor<'a>) -> Result<Expr<'a>, Diagnostic>;

    /// Whether a comment may follow a rule, and any number in brackets is a probability.
    fn reserves_punctuation(&self) -> bool;
}

pub fn read<'a>(cursor: Cursor<'a>, options: &Options) -> Result<Syntax<'a>, Diagnostic> {
    let mut source = Syntax::default();
    let lines = lines(cursor, &mut source)?;
    source.skips_spaces = source.unit != Some(Unit::Char);
    // Only that form leaves a name undefined, for another file to supply.
    if options.borrows || lines.iter().any(|line| has_quoted_terminal(line.right)) {
        add_rules(&lines, &quoted::Quoted::new(&lines), &mut source)?;
    } else {
        let wants_words = options.unit.or(source.unit) == Some(Unit::Word);
        add_rules(&lines, &bare::Bare::new(&lines, wants_words, options.is_general)?, &mut source)?;
    }
    let bodies = source.definitions.iter().flat_map(|definition| definition.body.children());
    let sides =
        source.rewrites.iter().flat_map(|rewrite| rewrite.left.iter().chain(&rewrite.right));
    if source.unit.is_none() && bodies.chain(sides).any(Expr::is_word) {
        source.unit = Some(Unit::Word);
    }
    Ok(source)
}

/// Whether `word`, alone and with no rule, is a sign for the empty string.
pub fn means_empty(word: &[u8]) -> bool {
    let latex = [r"\epsilon", r"\varepsilon", r"\lambda", r"\Lambda"];
    let signs = ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "𝜆", "Λ", "eps", "epsilon"];
    signs.iter().chain(&latex).any(|sign| sign.as_bytes() == word)
}

/// Finds the rules, and notes the directives in `source`.
fn lines<'a>(mut cursor: Cursor<'a>, source: &mut Syntax<'a>) -> Result<Vec<Line<'a>>, Diagnostic> {
    let mut lines: Vec<Line> = Vec::new();
    while let Some(next) = cursor.skip_whitespace() {
        let mut line = cursor;
        while cursor.rest_of_line().trim_ascii_end().ends_with(b"\\") && next != '#' {
            _ = cursor.eat("\r\n") || cursor.next_symbol().is_some();
        }
        line = line.until(cursor.at);
        match (next, lines.last()) {
            ('#', _) => {}
            ('%', _) => directive(line, source)?,
            ('|', Some(&Line { left, .. })) => {
                line.eat("|");
                lines.push(Line { left, right: line });
            }
            _ if sees_features(line) => {
                return Err(Diagnostic::new(
                    line.at,
                    "this is one of NLTK's feature grammars, which are not read",
                ));
            }
            _ => lines.extend(listed_rules(sides(line)?)),
        }
    }
    drop_commas_at_ends(&mut lines);
    Ok(lines)
}

/// The rules on a line such as `S -> AB, A -> a, B -> b`. An arrow that follows no comma and name is a
/// terminal, and then they all are.
fn listed_rules(line: Line) -> Vec<Line> {
    let (mut rules, mut last, mut cursor) = (Vec::new(), line, line.right);
    let sees_arrow = |cursor: &Cursor| ARROWS.iter().any(|arrow| cursor.sees(arrow));
    if line.right.rest().find_byteset(",;").is_none() {
        return vec![line];
    }
    while let Some(next) = cursor.peek() {
        let (at, mut ahead) = (cursor.at, cursor);
        let opens_quote =
            next == '"' || next == '\'' && !cursor.previous().is_some_and(is_name_character);
        if sees_arrow(&cursor) {
            return vec![line];
        } else if opens_quote && ahead.quoted().is_ok() {
            cursor = ahead;
            continue;
        }
        cursor.next_symbol();
        ahead = cursor;
        skip_space(&mut ahead);
        let left = ahead;
        let name = ahead.take_while(|it| is_name_character(it) || it == '\'');
        skip_space(&mut ahead);
        if matches!(next, ',' | ';') && !name.is_empty() && ARROWS.iter().any(|it| ahead.eat(it)) {
            rules.push(Line { right: last.right.until(at), ..last });
            last = Line { left: left.until(left.at + name.len()), right: ahead };
            cursor = ahead;
        }
    }
    rules.push(last);
    rules
}

/// Such a list may run over several lines. A comma that ends each but the last, and stands nowhere else,
/// is no terminal.
fn drop_commas_at_ends(lines: &mut [Line]) {
    let comma_of = |line: &Line| line.right.rest().find_byte(b',');
    let has_last_comma = |line: &Line| {
        let right = line.right.rest().trim_ascii_end();
        right.trim_ascii_start().len() > 1 && comma_of(line) == Some(right.len() - 1)
    };
    let ends_line =
        |line: &Line, next: &Line| next.left.since(line.right.at).find_byteset("\r\n").is_some();
    let is_list = lines.len() > 2
        && lines.last().and_then(comma_of).is_none()
        && lines.is_sorted_by(|line, next| {
            match next.left.at > line.right.at && ends_line(line, next) {
                true => has_last_comma(line),
                false => comma_of(line).is_none(),
            }
        });
    for line in lines.iter_mut().filter(|_| is_list) {
        line.right = comma_of(line).map_or(line.right, |at| line.right.until(line.right.at + at));
    }
}

/// Whether a name with features comes next: `NP[NUM=?n]` or `V[+AUX]`, but not `NP[sg]`.
fn sees_features(mut line: Cursor) -> bool {
    let has_bracket =
        !line.take_while(|it| is_name_character(it) || it == '-').is_empty() && line.eat("[");
    has_bracket && {
        line.take_while(is_blank);
        let is_signed = line.eat("+") || line.eat("-");
        !line.take_while(is_name_character).is_empty()
            && (is_signed || line.skip_whitespace() == Some('='))
    }
}

fn sides(line: Cursor<'_>) -> Result<Line<'_>, Diagnostic> {
    let (mut right, mut left_end) = (line, line.at);
    // A name that NLTK's binarization makes may hold an arrow: `NP|<NN--RRB->`.
    let word = { line }.take_while(|it| !it.is_whitespace());
    if word.ends_with(b"->") && (word.contains_str("|<") || word.contains_str("^<")) {
        right.at += word.len();
        left_end = right.at;
    }
    while let Some(next) = skip_space(&mut right) {
        if !next.is_ascii_alphanumeric() && ARROWS.iter().chain(&["::="]).any(|it| right.eat(it)) {
            if left_end == line.at {
                return Err(Diagnostic::new(line.at, "a name must come before the arrow"));
            }
            return Ok(Line { left: line.until(left_end), right });
        }
        right.next_symbol();
        right.take_while(|it| it.is_ascii_alphanumeric());
        left_end = right.at;
    }
    Err(Diagnostic::new(
        line.at,
        "expected a rule, such as S -> NP VP; a line that goes on must end in \\",
    ))
}

fn directive<'a>(mut line: Cursor<'a>, source: &mut Syntax<'a>) -> Result<(), Diagnostic> {
    let at = line.at;
    line.eat("%");
    let mut word = || {
        skip_space(&mut line);
        line.name_while(|it| !it.is_whitespace())
    };
    let (keyword, argument, extra) = (word().text, word(), word());
    match (keyword, argument.text) {
        _ if !extra.text.is_empty() && extra.text[0] != b'#' => {
            return Err(Diagnostic::new(extra.at, format!("unexpected {extra} after a directive")));
        }
        (b"start", [_, ..]) => source.start = Some(argument),
        (b"tokens", b"char") => source.unit = Some(Unit::Char),
        (b"tokens", b"byte") => source.unit = Some(Unit::Byte),
        (b"tokens", b"word") => source.unit = Some(Unit::Word),
        _ => return Err(Diagnostic::new(at, "expected %start NAME, %tokens char or %tokens word")),
    }
    Ok(())
}

/// Skips whitespace and a `\` that continues the line, and returns the character after them.
#[inline]
fn skip_space(cursor: &mut Cursor) -> Option<char> {
    loop {
        let next = cursor.skip_whitespace()?;
        let mut ahead = *cursor;
        if !ahead.eat("\\") {
            return Some(next);
        }
        ahead.take_while(is_blank);
        if !ahead.peek().is_none_or(is_line_end) {
            return Some(next);
        }
        *cursor = ahead;
    }
}

/// A `'` right after a name is a prime, and opens nothing. Empty quotes are no terminal.
fn has_quoted_terminal(mut right: Cursor) -> bool {
    // Curly quotes start with this byte.
    if memchr::memchr3(b'\'', b'"', 0xE2, right.rest()).is_none() {
        return false;
    }
    let mut is_after_name = false;
    while let Some(next) = right.peek() {
        if (next == '"' || next == '\'' && !is_after_name)
            && let Ok(text) = { right }.quoted()
        {
            if !text.is_empty() {
                return true;
            }
            right.next_symbol();
        }
        is_after_name = is_name_character(next) || is_after_name && next == '\'';
        right.next_symbol();
    }
    false
}

fn add_rules<'a>(
    lines: &[Line<'a>],
    spelling: &impl Spelling<'a>,
    source: &mut Syntax<'a>,
) -> Result<(), Diagnostic> {
    source.definitions.reserve(lines.len());
    for line in lines {
        let name = Name { text: line.left.rest(), at: line.left.at };
        let left = match spelling.is_name(name.text) {
            true => None,
            false => Some(alternative(&mut { line.left }, spelling)?.symbols),
        };
        for Alternative { symbols, probability, at } in alternatives(line.right, spelling)? {
            match &left {
                None => source.definitions.push(Definition {
                    name,
                    body: Expr::Sequence(symbols),
                    probability,
                    at,
                }),
                Some(left) if left.len() < 2 => {
                    return Err(Diagnostic::new(name.at, "a rule must start with a name"));
                }
                Some(left) => source.rewrites.push(Rewrite {
                    left: left.clone(),
                    right: symbols,
                    at: name.at,
                }),
            }
        }
    }
    Ok(())
}

fn alternatives<'a>(
    mut right: Cursor<'a>,
    spelling: &impl Spelling<'a>,
) -> Result<Vec<Alternative<'a>>, Diagnostic> {
    let mut alternatives = vec![alternative(&mut right, spelling)?];
    while right.eat("|") {
        alternatives.push(alternative(&mut right, spelling)?);
    }
    Ok(alternatives)
}

fn alternative<'a>(
    cursor: &mut Cursor<'a>,
    spelling: &impl Spelling<'a>,
) -> Result<Alternative<'a>, Diagnostic> {
    skip_space(cursor);
    let mut found = Alternative { symbols: Vec::new(), probability: None, at: cursor.at };
    let mut ahead = *cursor;
    ahead.eat("\\");
    ahead.take_while(is_name_character);
    let word = ahead.since(cursor.at);
    if means_empty(word) && !spelling.is_name(word) && is_alone(ahead, spelling)? {
        *cursor = ahead;
    }
    while let Some(next) = skip_space(cursor).filter(|&next| next != '|') {
        let is_apart = cursor.at > found.at && cursor.previous().is_some_and(char::is_whitespace);
        if next == '['
            && let Some(probability) = probability(cursor, spelling, is_apart)?
        {
            found.probability = Some(probability);
        } else if matches!(next, '#' | '[')
            && let Some(set) = coded_terminal(cursor)?
        {
            found.symbols.push(Expr::Set(set));
        } else if next == '#' && spelling.reserves_punctuation() {
            cursor.rest_of_line();
        } else {
            found.symbols.push(spelling.symbol(cursor)?);
        }
    }
    found.symbols.retain(|symbol| !matches!(symbol, Expr::Text(text) if text.is_empty()));
    Ok(found)
}

/// Whether no symbol follows in this alternative.
fn is_alone<'a>(mut after: Cursor, spelling: &impl Spelling<'a>) -> Result<bool, Diagnostic> {
    Ok(match skip_space(&mut after) {
        None | Some('|') => true,
        Some('#') => spelling.reserves_punctuation() && !after.sees_code(),
        Some('[') => probability(&mut after, spelling, true)?.is_some() && is_at_end(after),
        Some(_) => false,
    })
}

fn is_at_end(mut cursor: Cursor) -> bool {
    skip_space(&mut cursor).is_none_or(|next| matches!(next, '|' | '#'))
}

/// Takes a number in brackets. Where brackets can also be terminals, it must have a decimal point,
/// or be last and stand apart, so that `a[0]` is four symbols.
fn probability<'a>(
    cursor: &mut Cursor,
    spelling: &impl Spelling<'a>,
    is_apart: bool,
) -> Result<Option<f64>, Diagnostic> {
    let mut ahead = *cursor;
    ahead.eat("[");
    ahead.take_while(is_blank);
    let digits = ahead.take_while(|it| it.is_ascii_digit() || matches!(it, '.' | 'e' | 'E' | '-'));
    ahead.take_while(is_blank);
    let number = str::from_utf8(digits).ok().and_then(|digits| digits.parse::<f64>().ok());
    let is_probability = ahead.eat("]")
        && (spelling.reserves_punctuation()
            || digits.contains(&b'.')
            || is_apart && is_at_end(ahead));
    match number.filter(|_| is_probability) {
        Some(number) if !(0.0..=1.0).contains(&number) => {
            Err(Diagnostic::new(cursor.at, "a probability must be from 0 to 1"))
        }
        number => Ok(number.inspect(|_| *cursor = ahead)),
    }
}

/// Takes `#xN` or `[#xN-#xM]`. Their numbers go past Unicode, to the bytes that are not UTF-8.
fn coded_terminal(cursor: &mut Cursor) -> Result<Option<SymbolSet>, Diagnostic> {
    let mut ahead = *cursor;
    match (ahead.eat("["), ahead.sees_code()) {
        (_, false) => Ok(None),
        (false, true) => Ok(Some(SymbolSet::of([cursor.code(symbol_set::LAST)?]))),
        (true, true) => cursor
            .class(|cursor, opening| ebnf::member(cursor, opening, symbol_set::LAST))
            .map(Some),
    }
}

/// Whether a left side has no whitespace, or is all in `<` and `>`.
fn is_one_word(left: &[u8]) -> bool {
    let mut cursor = Cursor::new(left, true);
    if cursor.bracketed().is_none() {
        cursor.take_while(|it| !it.is_whitespace());
    }
    cursor.rest().is_empty()
}
