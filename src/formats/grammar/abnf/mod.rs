//! ABNF (RFC 5234 and 7405), as it is pasted from an RFC: `tag = "id" %s"X" 2*3DIGIT [%x21-2F]`.

mod scan;

use rustc_hash::{FxHashMap, FxHashSet};
use scan::{is_in_name, scan};

use super::cursor::Cursor;
use super::error::Diagnostic;
use super::expression::{self, Dialect};
use super::options::{Options, Unit};
use super::syntax::{Definition, Expr, Syntax};
use super::write;
use crate::text::symbol;

const DIALECT: Dialect = Dialect { example: "name = \"text\"", allows_empty_alternatives: false };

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

pub fn read<'a>(cursor: Cursor<'a>, options: &Options) -> Result<Syntax<'a>, Diagnostic> {
    let mut core =
        expression::parse(scan(Cursor::new(CORE_RULES.as_bytes(), true))?.0, DIALECT)?.definitions;
    let (tokens, extensions) = scan(cursor)?;
    let mut source = expression::parse(tokens, DIALECT)?;
    if options.unit == Some(Unit::Byte) {
        source.definitions.iter_mut().for_each(|it| it.body.walk_mut(&mut numbers_as_bytes));
    }

    // A rule that only points to another document gives way to the real one.
    let is_whole =
        |rule: &&[Definition]| !is_placeholder(rule) && !extensions.contains(&rule[0].name.at);
    let lower = |rule: &Definition| rule.name.text.to_ascii_lowercase();
    let own: FxHashSet<_> =
        rules(&source.definitions).filter(is_whole).map(|it| lower(&it[0])).collect();
    core.retain(|rule| !own.contains(&lower(rule)));
    let real: FxHashSet<_> = own.into_iter().chain(core.iter().map(lower)).collect();
    let needless = rules(&source.definitions)
        .filter(|rule| is_placeholder(rule) && real.contains(&lower(&rule[0])));
    let needless: FxHashSet<_> = needless.map(|rule| rule[0].name.at).collect();

    // Names ignore case, so each takes the spelling of its first rule.
    let mut spellings = FxHashMap::default();
    for rule in core.iter().chain(&source.definitions) {
        spellings.entry(lower(rule)).or_insert(rule.name.text);
    }
    let spelling = |name: &[u8]| spellings.get(&name.to_ascii_lowercase()).copied();
    let mut used: FxHashSet<&[u8]> =
        options.start.iter().chain(options.skipped).filter_map(|name| spelling(name)).collect();
    source.definitions.retain(|it| !needless.contains(&it.name.at));
    for Definition { name: head, body, .. } in &mut source.definitions {
        head.text = spelling(head.text).unwrap_or(head.text);
        used.insert(head.text);
        if matches!(body, Expr::Prose(prose) if prose.text.eq_ignore_ascii_case(head.text)) {
            continue;
        }
        // Angle brackets around a rule's name are only for clarity.
        body.walk_mut(&mut |expr| {
            if let Expr::Name(mut name) | Expr::Prose(mut name) = *expr
                && let Some(text) = spelling(name.text)
            {
                name.text = text;
                used.insert(text);
                *expr = Expr::Name(name);
            }
        });
    }
    core.retain(|rule| used.contains(rule.name.text));
    let flaws = redefinitions(&source.definitions, &extensions);
    Ok(Syntax { built_in: core, has_caseless_names: true, extensions, flaws, ..source })
}

/// The alternatives of each rule as it is written.
fn rules<'s, 'a>(all: &'s [Definition<'a>]) -> impl Iterator<Item = &'s [Definition<'a>]> {
    all.chunk_by(|a, b| a.name.at == b.name.at)
}

fn is_placeholder(rule: &[Definition]) -> bool {
    matches!(rule, [Definition { body: Expr::Prose(_), .. }])
}

/// An RFC gives its rules in the text, and the same ones again in an appendix. These are not the same.
fn redefinitions<'a>(
    all: &[Definition<'a>],
    extensions: &FxHashSet<usize>,
) -> Vec<(&'a [u8], Diagnostic)> {
    let spelled =
        |rule: &[Definition]| rule.iter().map(|it| write::expression(&it.body)).collect::<Vec<_>>();
    let (mut firsts, mut flaws) = (FxHashMap::default(), Vec::new());
    for rule in
        rules(all).filter(|rule| !is_placeholder(rule) && !extensions.contains(&rule[0].name.at))
    {
        let name = rule[0].name;
        let first = *firsts.entry(name.text).or_insert(rule);
        if first[0].name.at != name.at && spelled(first) != spelled(rule) {
            let message = format!("{name} is defined again; use =/ to add alternatives");
            flaws.push((name.text, Diagnostic::new(name.at, message)));
        }
    }
    flaws
}

/// The rule that prose points to: `host` in `<host, see [URI]>` or `<host as defined in RFC 3986>`.
pub fn cited_name(prose: &[u8]) -> Option<&[u8]> {
    let mut cursor = Cursor::new(prose, true);
    let name = cursor.take_while(is_in_name);
    let is_last =
        cursor.skip_whitespace().is_none_or(|next| matches!(next, ',' | ';' | ':' | '[' | '('));
    let next = cursor.take_while(is_in_name);
    let is_cited = is_last
        || ["see", "as", "from", "in", "defined", "per", "rule", "production"]
            .iter()
            .any(|it| it.as_bytes() == next);
    (is_cited && !name.is_empty()).then_some(name)
}

/// ABNF's strings are ASCII, so other text is from numbers such as `%xC3.A9`.
fn numbers_as_bytes(expr: &mut Expr) {
    if let Expr::Text(text) = expr
        && let Some(bytes) =
            symbol::all(text).map(|it| u8::try_from(it).ok()).collect::<Option<Vec<_>>>()
    {
        *text = bytes.into();
    }
}
