//! A regular expression as a tree, whatever syntax it was written in.

use super::set::Set;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expression {
    /// These bytes, in any case if the query ignores it.
    Text(Vec<u8>),
    /// Any one symbol of the set, which already holds the other cases that it should.
    Set(Set),
    Assertion(Assertion),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
    /// Groups are numbered from 1, in the order in which they open.
    Group {
        number: usize,
        body: Box<Expression>,
    },
    BackReference(usize),
}

/// A condition on the place between two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assertion {
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    WordEdge,
    NoWordEdge,
    NoWordBefore,
    NoWordAfter,
}

/// One end of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl Expression {
    pub const EMPTY: Self = Self::Text(Vec::new());

    /// `items` one after another.
    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut joined: Vec<Self> = Vec::new();
        for item in items {
            match (joined.last_mut(), item) {
                (Some(Self::Text(text)), Self::Text(more)) => text.extend(more),
                (_, item) => joined.push(item),
            }
        }
        if joined.len() > 1 { Self::Sequence(joined) } else { joined.pop().unwrap_or(Self::EMPTY) }
    }

    pub fn choice(mut branches: Vec<Self>) -> Self {
        if branches.len() == 1 { branches.remove(0) } else { Self::Choice(branches) }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { body: Box::new(self), min, max }
    }

    /// Any symbols, any number of them.
    pub fn anything() -> Self {
        Self::Set(Set::default().negated()).repeated(0, None)
    }

    /// Stands for a condition that is left out. It always holds, but is known to look around.
    pub fn unknown_condition() -> Self {
        Self::Assertion(Assertion::LineStart).repeated(0, Some(1))
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(children) | Self::Choice(children) => children,
            Self::Repeat { body, .. } | Self::Group { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Whether the expression, or any part of it, passes `test`.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }

    pub fn has_back_reference(&self) -> bool {
        self.has(&|part| matches!(part, Self::BackReference(_)))
    }

    /// Whether this, or a part of it, is a group of that number.
    pub fn has_group(&self, wanted: usize) -> bool {
        self.has(&|part| matches!(*part, Self::Group { number, .. } if number == wanted))
    }

    pub fn may_hold_newline(&self) -> bool {
        self.has(&|part| match part {
            Self::Text(text) => text.contains(&b'\n'),
            Self::Set(set) => set.contains(b'\n'.into()),
            _ => false,
        })
    }

    /// An expression that is found in the same lines, with no more repetitions at its ends than it
    /// needs: `.*a+b{2,}` becomes `ab{2}`.
    pub fn trimmed(&self) -> Self {
        let mut trimmed = self.clone();
        trimmed.trim(End::Front);
        trimmed.trim(End::Back);
        trimmed
    }

    /// Returns whether anything is left.
    fn trim(&mut self, end: End) -> bool {
        match self {
            Self::Repeat { min: 0, .. } => *self = Self::EMPTY,
            Self::Repeat { min, max, .. } => *max = Some(*min),
            Self::Group { body, .. } => return body.trim(end),
            Self::Choice(branches) => branches.iter_mut().for_each(|branch| _ = branch.trim(end)),
            Self::Sequence(items) if end == End::Front => {
                return items.iter_mut().any(|item| item.trim(end));
            }
            Self::Sequence(items) => return items.iter_mut().rev().any(|item| item.trim(end)),
            _ => {}
        }
        *self != Self::EMPTY
    }

    /// Texts of which every match holds one, the shortest as long as can be.
    pub fn keywords(&self) -> Option<Vec<&[u8]>> {
        let shortest = |texts: &Vec<&[u8]>| texts.iter().map(|text| text.len()).min();
        match self {
            Self::Text(text) => Some(vec![text]),
            Self::Choice(branches) => {
                Some(branches.iter().map(Self::keywords).collect::<Option<Vec<_>>>()?.concat())
            }
            Self::Repeat { min: 0, .. } => None,
            _ => self.children().iter().filter_map(Self::keywords).max_by_key(shortest),
        }
    }
}
