//! The groups of a match that an automaton has found.
//!
//! A DFA knows where a match lies, but not how it came about. So the span alone is matched again, by
//! the engines of `regex-automata` that keep track of groups, in time linear in its length. They take
//! the first way to match all of it.

use regex_automata::meta::{Cache, Regex};
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Dot, Hir, Look};

use super::expression::Expression;
use super::spelling::{self, OTHER_FRAME, WORD_FRAME};
use super::translate::with_groups;
use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::{Finder, Group, LimitError, Matcher, SizeError, Visit};
use crate::algorithms::search::query::Query;
use crate::text::symbol::Symbol;

/// Stands for the edge of a line that may hold newlines. No symbol's spelling has it.
const EDGE: u8 = 0xFE;

pub struct WithGroups {
    matcher: Box<dyn Matcher>,
    /// Matches a span, and then one byte that tells what follows it.
    regex: Regex,
    numbers: Vec<usize>,
    query: Query,
}

impl WithGroups {
    /// `matcher` finds the matches of `expressions`, of which the groups of these `numbers` are wanted.
    pub fn new(
        matcher: Box<dyn Matcher>,
        expressions: &[Expression],
        numbers: Vec<usize>,
        query: Query,
    ) -> Result<Self, SizeError> {
        let whole = |expression| {
            Hir::concat(vec![
                with_groups(expression, &query),
                Hir::dot(Dot::AnyByte),
                Hir::look(Look::End),
            ])
        };
        let config = Regex::config().utf8_empty(false).hybrid(false).auto_prefilter(false);
        let regex = Regex::builder()
            .configure(config.line_terminator(edge(&query)).nfa_size_limit(None))
            .build_many_from_hir(&expressions.iter().map(whole).collect::<Vec<_>>())
            .map_err(|error| SizeError::Groups(error.to_string()))?;
        Ok(Self { matcher, regex, numbers, query })
    }
}

fn edge(query: &Query) -> u8 {
    if query.spans_lines { b'\n' } else { EDGE }
}

impl Matcher for WithGroups {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(GroupFinder {
            matcher: self,
            finder: self.matcher.finder(),
            cache: self.regex.create_cache(),
            captures: self.regex.create_captures(),
            spelled: Vec::new(),
            groups: Vec::new(),
        })
    }
}

struct GroupFinder<'m> {
    matcher: &'m WithGroups,
    finder: Box<dyn Finder + 'm>,
    cache: Cache,
    captures: Captures,
    spelled: Vec<u8>,
    groups: Vec<Group>,
}

impl Finder for GroupFinder<'_> {
    fn for_each_line(&mut self, text: &[u8], visit: Visit) -> Result<(), LimitError> {
        self.finder.for_each_line(text, visit)
    }

    fn for_each_span(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(Span),
    ) -> Result<(), LimitError> {
        self.finder.for_each_span(line, visit)
    }

    fn for_each_capture(
        &mut self,
        line: &[u8],
        visit: &mut dyn FnMut(&[Group]),
    ) -> Result<(), LimitError> {
        let Self {
            matcher: WithGroups { regex, numbers, query, .. },
            finder,
            cache,
            captures,
            spelled,
            groups,
        } = self;
        let (text, charset) = (query.subject(line), query.charset);
        let neighbour = |next: Option<(Symbol, usize)>, is_word| match next {
            Some((symbol, _)) if !query.spans_lines || symbol != Symbol::from(b'\n') => {
                if is_word {
                    WORD_FRAME
                } else {
                    OTHER_FRAME
                }
            }
            _ => edge(query),
        };
        finder.for_each_capture(line, &mut |whole| {
            let span = whole[0].clone().unwrap_or_default();
            let (before, after) = (&text[..span.start], text.get(span.end..).unwrap_or_default());
            let matched = &line[span.clone()];
            spelled.clear();
            spelled.push(neighbour(charset.last(before), charset.ends_in_word(before)));
            charset.symbols(matched).for_each(|symbol| spelling::push(symbol, spelled));
            spelled.push(neighbour(charset.first(after), charset.starts_in_word(after)));
            regex.search_captures_with(
                cache,
                &Input::new(spelled).range(1..).anchored(Anchored::Yes),
                captures,
            );
            let in_line =
                |position| span.start + spelling::unspelled_len(matched, charset, position - 1);
            let group =
                |&number| captures.get_group(number).map(|it| in_line(it.start)..in_line(it.end));
            groups.clear();
            groups.extend([Some(span.clone())].into_iter().chain(numbers.iter().map(group)));
            visit(groups);
        })
    }

    fn has_met_stray_byte(&mut self) -> bool {
        self.finder.has_met_stray_byte()
    }
}
