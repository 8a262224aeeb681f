//! A parse, read back as a tree in the user's own rules.

use std::ops::Range;

use super::alphabet::Alphabet;
use super::binary::Binary;
use super::compact::{Compaction, Shape, Walk};
use super::event::Event;
use super::forest::Derivation;
use super::grammar::{Id, Symbol};
use super::preferred::descent::Descent;

/// One parse, as the parser that found it holds it.
pub enum Parse<'a> {
    /// In the binary grammar.
    Derived(Derivation),
    Descended(Descent<'a>),
    Listed(Vec<Event>),
}

/// A [`Parse`] that is borrowed, so that a bare derivation can be one too.
#[derive(Clone, Copy)]
pub enum ParseRef<'a> {
    Derived(&'a Derivation),
    Descended(&'a Descent<'a>),
    Listed(&'a [Event]),
}

impl<'a> From<&'a Derivation> for ParseRef<'a> {
    fn from(derivation: &'a Derivation) -> Self {
        Self::Derived(derivation)
    }
}

impl<'a> From<&'a Parse<'a>> for ParseRef<'a> {
    fn from(parse: &'a Parse) -> Self {
        match parse {
            Parse::Derived(derivation) => Self::Derived(derivation),
            Parse::Descended(descent) => Self::Descended(descent),
            Parse::Listed(events) => Self::Listed(events),
        }
    }
}

/// One parse of a text.
#[derive(Clone, Copy)]
pub struct ParseTree<'a> {
    pub(super) grammar: &'a Binary,
    pub(super) alphabet: &'a Alphabet,
    pub(super) visits: &'a [Visit],
    pub(super) parse: ParseRef<'a>,
    pub(super) shapes: Option<&'a [Shape]>,
    pub text: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// Apply the next rule.
    Expand,
    Token,
    Close,
    EndLiteral,
}

/// What a walk does at one rule.
pub(super) struct Visit {
    head: Id,
    /// The first `len` are the tasks that it leaves, last first: the head's end, then its symbols.
    tasks: [Task; 3],
    len: u8,
}

impl Visit {
    pub fn of_rules(grammar: &Binary) -> Vec<Self> {
        let task = |symbol| if grammar.is_terminal(symbol) { Task::Token } else { Task::Expand };
        let visits = grammar.rules().iter().map(|rule| {
            let end = match grammar.symbols[rule.head as usize] {
                Symbol::Named(_) => Some(Task::Close),
                Symbol::Literal => Some(Task::EndLiteral),
                _ => None,
            };
            let mut visit = Self { head: rule.head, tasks: [Task::Expand; 3], len: 0 };
            for task in end.into_iter().chain(rule.body.symbols().rev().map(task)) {
                visit.tasks[usize::from(visit.len)] = task;
                visit.len += 1;
            }
            visit
        });
        visits.collect()
    }
}

impl<'a> ParseTree<'a> {
    /// The same, made [compact](super::compact) if there are `shapes`.
    pub fn shaped(self, shapes: Option<&'a [Shape]>) -> Self {
        Self { shapes, ..self }
    }

    pub fn name(&self, symbol: Id) -> &'a str {
        self.grammar.symbols[symbol as usize].name().unwrap_or_default()
    }

    /// Walks from the root and from left to right. Groups vanish into the node above them.
    #[inline]
    pub fn walk<E>(&self, mut emit: impl FnMut(Event) -> Result<(), E>) -> Result<(), E> {
        if let Some(shapes) = self.shapes {
            let compaction = Compaction::new(shapes, |emit| self.walk_whole(emit));
            return compaction.apply(|emit| self.walk_whole(emit), &mut emit);
        }
        self.walk_parse(emit)
    }

    fn walk_whole<E>(&self, emit: Walk<E>) -> Result<(), E> {
        self.walk_parse(emit)
    }

    #[inline]
    fn walk_parse<E>(&self, emit: impl FnMut(Event) -> Result<(), E>) -> Result<(), E> {
        match self.parse {
            ParseRef::Derived(derivation) => self.walk_derivation(derivation, emit),
            ParseRef::Descended(descent) => descent.walk(emit),
            ParseRef::Listed(events) => events.iter().cloned().try_for_each(emit),
        }
    }

    #[inline]
    fn walk_derivation<E>(
        &self,
        derivation: &Derivation,
        mut emit: impl FnMut(Event) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut tokens = self.alphabet.tokens(self.text, &derivation.lexemes);
        let mut tasks = Vec::new();
        // Within a literal: the bytes of its tokens so far, once there is one.
        let mut literal: Option<Option<Range<usize>>> = None;
        for piece in derivation.pieces() {
            for &rule in piece {
                let visit = &self.visits[rule as usize];
                match visit.tasks[0] {
                    Task::Close => emit(Event::Open(visit.head))?,
                    Task::EndLiteral => literal = Some(None),
                    _ => {}
                }
                // A copy of fixed size is quicker than one of the right size.
                tasks.extend_from_slice(&visit.tasks);
                tasks.truncate(tasks.len() - visit.tasks.len() + usize::from(visit.len));
                loop {
                    let event = match tasks.pop() {
                        None | Some(Task::Expand) => break,
                        Some(Task::Close) => Event::Close,
                        Some(Task::EndLiteral) => {
                            Event::Leaf(literal.take().flatten().expect("a literal has tokens"))
                        }
                        Some(Task::Token) => {
                            let token = tokens.next().expect("the derivation is of this text");
                            let Some(so_far) = &mut literal else {
                                emit(Event::Leaf(token.start..token.end))?;
                                continue;
                            };
                            so_far.get_or_insert(token.start..token.end).end = token.end;
                            continue;
                        }
                    };
                    emit(event)?;
                }
            }
        }
        Ok(())
    }

    /// Gives `emit` the bytes under each outermost node that `is_wanted`, from its first leaf to its
    /// last, and those under the first node inside it of each of `fields`. A node without leaves stands
    /// at the end of the leaf before it.
    pub fn extract<E>(
        &self,
        is_wanted: &[bool],
        fields: &[Vec<bool>],
        mut emit: impl FnMut(Range<usize>, &[Option<Range<usize>>]) -> Result<(), E>,
    ) -> Result<(), E> {
        // The wanted node and its fields, while they are open: the depth of each, and its first byte.
        let mut open: Vec<(Option<usize>, usize, Option<usize>)> = Vec::new();
        let (mut found, mut depth, mut end) = (vec![None; fields.len()], 0, 0);
        self.walk(|event| {
            match event {
                Event::Open(symbol) if open.is_empty() => {
                    depth = 0;
                    open.extend(is_wanted[symbol as usize].then_some((None, depth, None)));
                }
                Event::Open(symbol) => {
                    depth += 1;
                    for (field, is_field) in fields.iter().enumerate() {
                        if is_field[symbol as usize] && found[field].is_none() {
                            found[field] = Some(end..end);
                            open.push((Some(field), depth, None));
                        }
                    }
                }
                Event::Leaf(leaf) => {
                    open.iter_mut().for_each(|(.., start)| *start = start.or(Some(leaf.start)));
                    end = leaf.end;
                }
                Event::Close => {
                    while let Some((field, _, start)) = open.pop_if(|it| it.1 == depth) {
                        let span = start.unwrap_or(end)..end;
                        match field {
                            Some(field) => found[field] = Some(span),
                            None => emit(span, &found).map(|()| found.fill(None))?,
                        }
                    }
                    depth = depth.saturating_sub(1);
                }
            }
            Ok(())
        })
    }
}
