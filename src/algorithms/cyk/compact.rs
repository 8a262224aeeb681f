//! A tree without the nodes that say little: chains of single children, or what a grammar asks to hide.

use std::convert::Infallible;

use bitvec::vec::BitVec;

use super::event::Event;
use super::grammar::Id;

/// What becomes of a node. A node that *gives way* leaves its children in its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// Gives way if its only child is a node.
    #[default]
    Link,
    Kept,
    /// Gives way if it has one child: Lark's `?rule`.
    Optional,
    /// Always gives way: Lark's `_rule`.
    Inlined,
    /// A first child, empty, whose name its parent takes.
    Alias,
    /// Empty, and drops the token that follows it.
    Dropping,
    /// Empty, and not shown, but counts as a child.
    Placeholder,
}

/// A walk of a whole tree, which can be made again.
pub type Walk<'a, E> = &'a mut dyn FnMut(Event) -> Result<(), E>;

/// Which nodes of one tree give way, in the order in which they open.
pub struct Compaction<'a> {
    /// By symbol. Those past the end are [`Shape::Link`].
    shapes: &'a [Shape],
    gives_way: BitVec,
}

/// A node whose children are being counted.
#[derive(Default)]
struct Tally {
    number: usize,
    shape: Shape,
    children: usize,
    has_leaf: bool,
    has_alias: bool,
    shows_something: bool,
}

impl<'a> Compaction<'a> {
    /// A node is known to give way only at its end, so this takes a `walk` of its own.
    pub fn new(
        shapes: &'a [Shape],
        walk: impl FnOnce(Walk<Infallible>) -> Result<(), Infallible>,
    ) -> Self {
        let mut this = Self { shapes, gives_way: BitVec::new() };
        let (mut path, mut is_dropping) = (Vec::<Tally>::new(), false);
        let Ok(()) = walk(&mut |event| {
            match event {
                Event::Open(symbol) => {
                    let shape = if is_dropping { Shape::Inlined } else { this.shape(symbol) };
                    is_dropping |= shape == Shape::Dropping;
                    path.push(Tally { number: this.gives_way.len(), shape, ..Tally::default() });
                    this.gives_way.push(false);
                }
                Event::Leaf(_) if is_dropping => is_dropping = false,
                Event::Leaf(_) => {
                    let parent = path.last_mut().expect("a leaf is in a node");
                    parent.children += 1;
                    (parent.has_leaf, parent.shows_something) = (true, true);
                }
                Event::Close => {
                    let node = path.pop().expect("a node is open");
                    this.gives_way.set(node.number, node.close(path.last_mut()));
                }
            }
            Ok(())
        });
        this
    }

    fn shape(&self, symbol: Id) -> Shape {
        self.shapes.get(symbol as usize).copied().unwrap_or_default()
    }

    /// Gives `emit` what is left of another `walk` of that tree.
    pub fn apply<E>(
        &self,
        walk: impl FnOnce(Walk<E>) -> Result<(), E>,
        emit: Walk<E>,
    ) -> Result<(), E> {
        let (mut gives_way, mut is_dropping) = (self.gives_way.iter().by_vals(), false);
        // For each open node, whether its end is shown.
        let mut path = Vec::new();
        walk(&mut |event| {
            let is_shown = match event {
                Event::Open(symbol) => {
                    let is_shown = gives_way.next() == Some(false);
                    is_dropping |= self.shape(symbol) == Shape::Dropping;
                    match (self.shape(symbol), path.last_mut()) {
                        (Shape::Alias, Some(parent)) => {
                            *parent = true;
                            path.push(false);
                        }
                        _ => path.push(is_shown),
                    }
                    is_shown
                }
                Event::Leaf(_) => !std::mem::take(&mut is_dropping),
                Event::Close => path.pop() == Some(true),
            };
            if is_shown { emit(event) } else { Ok(()) }
        })
    }
}

impl Tally {
    /// Counts this node as a child of `parent`, and returns whether it gives way.
    fn close(self, parent: Option<&mut Self>) -> bool {
        let gives_way = match self.shape {
            Shape::Kept | Shape::Alias => false,
            Shape::Link => self.children == 1 && !self.has_leaf,
            Shape::Optional => self.children == 1,
            Shape::Inlined | Shape::Dropping | Shape::Placeholder => true,
        };
        // A tree has one root.
        let Some(parent) = parent else {
            return self.has_alias || gives_way && self.children == 1 && self.shows_something;
        };
        parent.has_alias |= self.shape == Shape::Alias;
        parent.shows_something |= self.shows_something || !gives_way;
        parent.children += match self.shape {
            Shape::Alias | Shape::Dropping => 0,
            Shape::Inlined if !self.has_alias => self.children,
            _ => 1,
        };
        gives_way || self.has_alias
    }
}
